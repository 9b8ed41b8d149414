package xlsx

import (
	"io"
	"time"

	"github.com/xuri/excelize/v2"

	"grantplan/internal/workbook/layout"
	"grantplan/portfolio"
)

// The kit that results are written with lives in internal/workbook/layout, where its methods are documented. These
// names keep it within reach of other programs; grantplan itself uses that package.
type (
	// A Writer builds a result workbook out of pages.
	Writer = layout.Writer
	// A Stamp says where a workbook came from.
	Stamp = layout.Stamp
	// A Page is a sheet that is being written, from the top down.
	Page = layout.Page
	// A PageSetup names a page and says how it prints.
	PageSetup = layout.PageSetup
	// A Fact is a labelled figure or text.
	Fact = layout.Fact
	// A Table is rows under a header.
	Table = layout.Table
	// A Field is a column of a Table.
	Field = layout.Field
	// A Value is the content of a cell to be written.
	Value = layout.Value
	// A Format says how a cell shows its value.
	Format = layout.Format
	// A Fill is a cell's colour, chosen by meaning.
	Fill = layout.Fill
	// A Chart is a native chart of some columns of tables.
	Chart = layout.Chart
	// A Series is one column in a chart.
	Series = layout.Series
	// A Mark is how a series is drawn.
	Mark = layout.Mark
	// A Range is some rows of one field of a table.
	Range = layout.Range
	// A CSV writes rows that are safe to open in a spreadsheet.
	CSV = layout.CSV
)

// The formats. See also Decimals.
const (
	FormatCount   = layout.FormatCount
	FormatHours   = layout.FormatHours
	FormatMoney   = layout.FormatMoney
	FormatPercent = layout.FormatPercent
	FormatText    = layout.FormatText
	FormatProse   = layout.FormatProse
	FormatMonth   = layout.FormatMonth
	FormatDate    = layout.FormatDate
	FormatID      = layout.FormatID
	FormatRate    = layout.FormatRate
)

// The fills. See also Heat and LoadFill.
const (
	FillNone      = layout.FillNone
	FillGood      = layout.FillGood
	FillWarn      = layout.FillWarn
	FillBad       = layout.FillBad
	FillBooked    = layout.FillBooked
	FillTentative = layout.FillTentative
	FillBar       = layout.FillBar
	FillBarBooked = layout.FillBarBooked
	FillBarLight  = layout.FillBarLight
)

// The marks.
const (
	MarkLine   = layout.MarkLine
	MarkDashed = layout.MarkDashed
	MarkColumn = layout.MarkColumn
	MarkBar    = layout.MarkBar
	MarkGap    = layout.MarkGap
)

// NewWriter returns an empty workbook for a result with that status.
func NewWriter(stamp Stamp, status portfolio.Status) *Writer { return layout.NewWriter(stamp, status) }

// NewCSV starts a CSV with its header.
func NewCSV(w io.Writer, header ...string) *CSV { return layout.NewCSV(w, header...) }

// Save writes a workbook that was built with excelize itself. The same content gives the same bytes.
func Save(w io.Writer, f *excelize.File) error { return layout.Save(w, f) }

// Str returns text. It stays text whatever it looks like.
func Str(s string) Value { return layout.Str(s) }

// Num returns a number. NaN and the infinities give a blank.
func Num(x float64) Value { return layout.Num(x) }

// Int returns a whole number.
func Int(n int) Value { return layout.Int(n) }

// Day returns a date.
func Day(t time.Time) Value { return layout.Day(t) }

// MonthCell returns a month, as the date of its first day.
func MonthCell(m portfolio.Month) Value { return layout.MonthCell(m) }

// Formula returns a live formula, without its "=", and the result that readers see until it is recalculated.
// In a table, {3} stands for the cell of field 3 (from 0) in the same row. Never build one from a user's text.
func Formula(formula string, result float64) Value { return layout.Formula(formula, result) }

// SumOf returns the live sum of the fields from..to, both included, of the table row in which it stands.
func SumOf(from, to int) Value { return layout.SumOf(from, to) }

// Link returns text that leads to the top of a page when it is clicked.
func Link(text string, to *Page) Value { return layout.Link(text, to) }

// Decimals returns the format with thousands separators and n decimals.
func Decimals(n int) Format { return layout.Decimals(n) }

// Heat returns a blue that deepens as level goes from 0 to 1.
func Heat(level float64) Fill { return layout.Heat(level) }

// LoadFill returns the colour for using so much of a capacity.
func LoadFill(used, capacity float64) Fill { return layout.LoadFill(used, capacity) }
