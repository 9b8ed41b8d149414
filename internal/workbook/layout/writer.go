package layout

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"
	"time"

	"github.com/xuri/excelize/v2"

	"grantplan/portfolio"
)

// formatVersion numbers the layout of result workbooks. It changes only when an older release would misread one.
const formatVersion = 1

// A Stamp says where a workbook came from.
type Stamp struct {
	Version string    // of the program
	Input   string    // the input's file name
	SHA256  string    // of the input, in hexadecimal
	Time    time.Time // if zero, no time is recorded
	Read    string    // what was read and left out: a line for each sheet and export
}

// A Writer builds a result workbook out of pages, each of them a sheet that is filled from the top down. Pages stand
// in the order in which they were begun, and can be filled in any order. Widths, frozen headers, print set-up and
// continuation past a spreadsheet's limits are taken care of, and the same calls give the same bytes.
//
// Its methods report no errors; Save reports the first. It is not safe for concurrent use.
type Writer struct {
	// Banner heads every sheet and printed page of a result that is not valid. Reword it before the first page.
	Banner string

	stamp  Stamp
	status portfolio.Status
	file   *excelize.File
	packer *packer
	pages  []*Page
	groups []string
	err    error

	taken   map[string]bool // sheet names, in lower case
	styles  *styleBook
	columns []string // their letters
	charted chartCache

	maxRows, maxColumns int
}

// NewWriter returns an empty workbook for a result with that status.
func NewWriter(stamp Stamp, status portfolio.Status) *Writer {
	banner := ""
	if status == portfolio.Infeasible || status == portfolio.Stopped {
		banner = "NOT A VALID PLAN. Do not use these figures."
	}
	return &Writer{
		Banner: banner, stamp: stamp, status: status, file: NewFile(), packer: newPacker(),
		taken:  map[string]bool{"history": true}, // Excel keeps this name for itself
		styles: newStyleBook(), charted: chartCache{},
		maxRows: excelize.TotalRows, maxColumns: excelize.MaxColumns,
	}
}

// About adds the page that records how the workbook was made: by which planner, from what, with which settings,
// and which rows and columns were read.
func (w *Writer) About(planner string, settings ...Fact) *Page {
	page := w.Page(PageSetup{
		Name: "About", Title: "About this workbook", Portrait: true,
		About: "The program's version, the input's fingerprint, the settings used and what was read.",
	})
	record := []Fact{
		{Label: "Made by", Value: Str(strings.TrimSpace("grantplan " + w.stamp.Version))},
		{Label: "Planner", Value: Str(planner)},
		{Label: "Status", Value: Str(string(w.status))},
		{Label: "Input", Value: Str(w.stamp.Input)},
		{Label: "Input SHA-256", Value: Str(w.stamp.SHA256)},
		{Label: "Format version", Value: Int(formatVersion)},
	}
	if !w.stamp.Time.IsZero() {
		record = append(record, Fact{Label: "Made on", Value: Str(w.stamp.Time.UTC().Format(time.DateTime + " UTC"))})
	}
	page.Facts(record...)
	if len(settings) > 0 {
		page.Heading("Settings")
		page.Facts(settings...)
	}
	if w.stamp.Read != "" {
		page.Heading("What was read")
		for line := range strings.SplitSeq(w.stamp.Read, "\n") {
			page.Say(line)
		}
	}
	return page
}

// Save writes the workbook. The Writer cannot be used afterwards.
func (w *Writer) Save(out io.Writer) (err error) {
	defer func() { err = errors.Join(err, w.file.Close()) }()
	if len(w.pages) == 0 {
		return errors.New("a workbook needs a page")
	}
	w.addStyles()
	tabs := map[string]*tab{} // by the name of their part
	for _, page := range w.pages {
		for _, t := range page.tabs {
			t.flushRows()
			w.addSheet(t, page, len(tabs) == 0)
			tabs[fmt.Sprintf("xl/worksheets/sheet%d.xml", len(tabs)+1)] = t
		}
	}
	w.addProperties()
	parts, err := takeParts(w.file)
	if err := cmp.Or(w.err, err); err != nil {
		return err
	}
	return writeZip(out, parts, func(name string, content []byte) ([]*chunk, error) {
		if t := tabs[name]; t != nil {
			return t.splice(content)
		}
		if strings.HasPrefix(name, "xl/charts/chart") {
			content = w.charted.fill(content)
		}
		return []*chunk{w.packer.pack(content)}, nil
	})
}

func (w *Writer) addProperties() {
	made := ""
	if !w.stamp.Time.IsZero() {
		made = w.stamp.Time.UTC().Format(time.RFC3339)
	}
	// Starting from no properties drops the dates in excelize's blank workbook.
	w.file.Pkg.Store("docProps/core.xml", []byte(
		`<coreProperties xmlns="http://schemas.openxmlformats.org/package/2006/metadata/core-properties"/>`))
	w.check(w.file.SetDocProps(&excelize.DocProperties{
		Creator: "grantplan", Title: w.pages[0].setup.Title, Version: strconv.Itoa(formatVersion),
		ContentStatus: string(w.status), Created: made, Modified: made,
	}))
	w.check(w.file.SetAppProps(&excelize.AppProperties{Application: "grantplan"}))
	view := &w.file.WorkBook.BookViews.WorkBookView[0]
	view.WindowWidth, view.WindowHeight, view.TabRatio = 28000, 16000, 850 // room for the tabs
}

func (w *Writer) check(err error) { w.err = cmp.Or(w.err, err) }

// columnName returns the letters of a column, counted from 0.
func (w *Writer) columnName(column int) string {
	for len(w.columns) <= column {
		name, err := excelize.ColumnNumberToName(len(w.columns) + 1)
		w.check(err)
		w.columns = append(w.columns, name)
	}
	return w.columns[column]
}

// tabName returns a sheet name as close to the wanted one as is allowed and free: "Plan", then "Plan (2)".
func (w *Writer) tabName(wanted string) string {
	wanted = cmp.Or(strings.TrimSpace(strings.Map(func(r rune) rune {
		if r < ' ' || strings.ContainsRune(`:\/?*[]'`, r) {
			return ' '
		}
		return r
	}, wanted)), "Sheet")
	for n, suffix := 1, ""; ; n, suffix = n+1, fmt.Sprintf(" (%d)", n+1) {
		name := clipText(wanted, excelize.MaxSheetNameLength-len(suffix)) + suffix
		if key := strings.ToLower(name); !w.taken[key] {
			w.taken[key] = true
			return name
		}
	}
}
