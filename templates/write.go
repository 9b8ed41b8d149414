package templates

import (
	"cmp"
	"io"
	"math"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/xuri/excelize/v2"

	"grantplan/internal/workbook/grid"
	"grantplan/internal/workbook/layout"
	"grantplan/internal/workbook/schema"
	"grantplan/portfolio"
	"grantplan/xlsx"
)

// A Guide is what a template's first sheet says before it lists the other sheets.
type Guide struct {
	Title string
	Steps []string // numbered, in order
	Notes []string // further paragraphs

	OpensOn string // the sheet to show first, if not the instructions
}

// Write writes a workbook that teaches itself: instructions, and each declared sheet with a note on every column,
// drop-downs, checks on what is typed and number formats. It holds the rows of input, in which a nil pointer and the
// zero value of an optional column are left blank. The same arguments give the same bytes.
func Write[T any](w io.Writer, guide Guide, input *T) error {
	return writeSheets(w, guide, schema.Of(reflect.TypeFor[T]()), reflect.ValueOf(input).Elem())
}

// writeSheets is Write for any choice of the sheets and columns that the struct of input declares.
func writeSheets(w io.Writer, guide Guide, sheets []schema.Sheet, input reflect.Value) error {
	b := &builder{file: layout.NewFile(), sheets: sheets}
	defer b.file.Close()
	b.check(b.file.SetDefaultFont(fontName))
	b.addInstructions(guide)
	for i := range b.sheets {
		sheet := &b.sheets[i]
		_, err := b.file.NewSheet(sheet.Name)
		b.check(err)
		if rows := input.Field(sheet.Field); sheet.Settings {
			b.addSettings(sheet, rows)
		} else {
			b.addTable(sheet, rows)
		}
		b.setUp(sheet)
	}
	if index, _ := b.file.GetSheetIndex(guide.OpensOn); index > 0 {
		b.file.SetActiveSheet(index)
	}
	b.check(b.file.SetDocProps(&excelize.DocProperties{Creator: "grantplan", Title: guide.Title}))
	if b.err != nil {
		return b.err
	}
	return layout.Save(w, b.file)
}

// A builder keeps the first error, so that the steps need not check each call.
type builder struct {
	file   *excelize.File
	sheets []schema.Sheet
	err    error
}

func (b *builder) check(err error) { b.err = cmp.Or(b.err, err) }

func (b *builder) style(s *excelize.Style) int {
	id, err := b.file.NewStyle(s)
	b.check(err)
	return id
}

func (b *builder) put(sheet string, row, col int, value any, style int) {
	cell := grid.CellName(row, col)
	if value != nil {
		b.check(b.file.SetCellValue(sheet, cell, value))
	}
	b.check(b.file.SetCellStyle(sheet, cell, cell, style))
}

func (b *builder) setWidth(sheet string, col int, width float64) {
	b.check(b.file.SetColWidth(sheet, grid.ColumnName(col), grid.ColumnName(col), width))
}

// setExtent is for scripts that trust a sheet's stated size, as openpyxl's read-only mode does.
func (b *builder) setExtent(sheet string, rows, columns int) {
	b.check(b.file.SetSheetDimension(sheet, "A1:"+grid.CellName(rows, columns)))
}

func (b *builder) addTable(sheet *schema.Sheet, rows reflect.Value) {
	hasBasics := slices.ContainsFunc(sheet.Columns, func(c schema.Column) bool { return c.Basic })
	for i := range sheet.Columns {
		c, col := &sheet.Columns[i], i+1
		style, width := b.style(entryStyle(c)), max(14, len(c.Header)+5)
		b.check(b.file.SetColStyle(sheet.Name, grid.ColumnName(col), style))
		look := *c
		if hasBasics {
			look.Usual = c.Basic
		}
		b.put(sheet.Name, 1, col, c.Header, b.style(headerStyle(&look)))
		for n := range rows.Len() {
			value := cellValue(c, rows.Index(n))
			b.put(sheet.Name, n+2, col, value, style)
			if text, ok := value.(string); ok {
				width = max(width, len(text)+4)
			}
		}
		if c.Kind == schema.Text || c.Kind == schema.List {
			width = max(width, 18)
		}
		b.setWidth(sheet.Name, col, float64(min(width, 60)))
		if hasBasics && !c.Basic && !c.Required { // one click folds the rarer columns away
			b.check(b.file.SetColOutlineLevel(sheet.Name, grid.ColumnName(col), 1))
		}
		b.addNote(sheet, col, c)
		cells := grid.CellName(2, col) + ":" + grid.CellName(max(checkedRows, rows.Len()+1), col)
		b.addCheck(sheet.Name, cells, c)
		if c.Kind == schema.Month || c.Kind == schema.ProjectMonth {
			b.showDays(sheet.Name, cells)
		}
	}
	b.setExtent(sheet.Name, rows.Len()+1, len(sheet.Columns))
}

func (b *builder) addSettings(sheet *schema.Sheet, values reflect.Value) {
	columns := []schema.Column{
		{Header: "Setting", Required: true}, {Header: "Value", Required: true, Kind: schema.Number},
		{Header: schema.HelpHeader},
	}
	for i, width := range []float64{30, 16, proseWidth} {
		b.put(sheet.Name, 1, i+1, columns[i].Header, b.style(headerStyle(&columns[i])))
		b.setWidth(sheet.Name, i+1, width)
	}
	for i := range sheet.Columns {
		c, row := &sheet.Columns[i], i+2
		value := cellValue(c, values)
		if value == nil && c.Default != "" {
			value = c.Default
			if n, err := strconv.ParseFloat(c.Default, 64); err == nil {
				value = n
			}
		}
		b.put(sheet.Name, row, 1, c.Header, b.style(proseStyle(inkColour)))
		b.put(sheet.Name, row, 2, value, b.style(settingStyle(c)))
		b.put(sheet.Name, row, 3, c.Help, b.style(proseStyle(quietColour)))
		b.fitProse(sheet.Name, row, c.Help, proseWidth)
		b.addCheck(sheet.Name, grid.CellName(row, 2), c)
	}
	b.setExtent(sheet.Name, len(sheet.Columns)+1, 3)
}

// cellValue returns what excelize should write for a column of a row, or nil for a blank.
func cellValue(c *schema.Column, row reflect.Value) any {
	field := row.FieldByIndex(c.Field.Index)
	others := strings.Fields(c.Field.Tag.Get("unless"))
	isNeeded := c.Required || len(others) > 0 &&
		!slices.ContainsFunc(others, func(name string) bool { return !row.FieldByName(name).IsZero() })
	if field.IsZero() && (!isNeeded || field.Kind() == reflect.Pointer || c.Kind.IsDate() || c.Kind.IsText()) {
		return nil
	}
	switch value := reflect.Indirect(field).Interface().(type) {
	case []string:
		return strings.Join(value, "; ")
	case bool:
		if value {
			return "yes"
		}
		return "no"
	case time.Month:
		return int(value)
	case portfolio.Month:
		if day := c.DayIn(row); day.IsValid() && day.Int() > 0 {
			return value.FirstDay().AddDate(0, 0, int(day.Int())-1)
		}
		return value.FirstDay()
	case xlsx.When:
		if value.Ordinal > 0 {
			return "M" + strconv.Itoa(int(value.Ordinal))
		}
		return value.Month.FirstDay().AddDate(0, 0, max(0, int(value.Day)-1))
	case float64:
		if math.IsInf(value, 1) {
			return "hard"
		}
		return value
	default:
		return value
	}
}

// setUp freezes the header, colours the tab, and fits the sheet to the width of a page.
func (b *builder) setUp(sheet *schema.Sheet) {
	b.check(b.file.SetRowHeight(sheet.Name, 1, 22))
	b.check(b.file.SetPanes(sheet.Name,
		&excelize.Panes{Freeze: true, YSplit: 1, TopLeftCell: "A2", ActivePane: "bottomLeft",
			Selection: []excelize.Selection{{SQRef: "A2", ActiveCell: "A2", Pane: "bottomLeft"}}}))
	colour := optionalColour
	if sheet.Needed() {
		colour = requiredColour
	}
	b.setPage(sheet.Name, colour, 0)
}

// setPage takes 0 pages for as many as are needed.
func (b *builder) setPage(sheet, tabColour string, pages int) {
	const a4 = 9
	b.check(b.file.SetSheetProps(sheet,
		&excelize.SheetPropsOptions{TabColorRGB: new("FF" + tabColour), FitToPage: new(true)}))
	b.check(b.file.SetPageLayout(sheet, &excelize.PageLayoutOptions{
		Size: new(a4), Orientation: new("landscape"), FitToWidth: new(1), FitToHeight: &pages}))
	b.check(b.file.SetHeaderFooter(sheet, &excelize.HeaderFooterOptions{OddHeader: "&L&A"}))
}
