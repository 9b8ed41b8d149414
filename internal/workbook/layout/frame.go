package layout

import (
	"fmt"
	"math"
	"strings"

	"github.com/xuri/excelize/v2"
)

// addSheet has excelize write all of a tab but its rows. The order matters: a stream loses what comes too late, and a
// filter erases the sheet's properties.
func (w *Writer) addSheet(t *tab, page *Page, first bool) {
	if first {
		w.check(w.file.SetSheetName(w.file.GetSheetName(0), t.name))
	} else {
		_, err := w.file.NewSheet(t.name)
		w.check(err)
	}
	const factColumns = 3 // a fact's note is in a column whose width it does not set
	w.check(w.file.SetSheetDimension(t.name, "A1:"+t.address(max(len(t.widths), factColumns)-1, t.row)))
	if l := t.list; l.filters && l.last > l.header {
		w.check(w.file.AutoFilter(t.name, string(t.appendArea(nil, t, 0, l.header, l.columns-1, l.last)), nil))
	}
	if page.setup.Hidden {
		sheets := w.file.WorkBook.Sheets.Sheet
		sheets[len(sheets)-1].State = "hidden" // SetSheetVisible would parse the sheets that are already streamed
	}
	properties := &excelize.SheetPropsOptions{FitToPage: new(true)}
	if page.group > 0 {
		properties.TabColorRGB = new("FF" + seriesColours[(page.group-1)%2])
	}
	w.check(w.file.SetSheetProps(t.name, properties))
	w.setView(t)
	w.setPrinting(t, page.setup)
	for _, link := range t.links {
		w.check(w.file.SetCellHyperLink(t.name, link[0], link[1], "Location"))
	}
	stream, err := w.file.NewStreamWriter(t.name)
	if err != nil {
		w.check(err)
		return
	}
	w.setColumns(stream, t)
	for _, row := range t.breaks {
		w.check(stream.InsertPageBreak(t.address(0, row+1)))
	}
	for _, s := range t.spreads {
		column, row := s[0], s[1]
		if last, _ := t.spreadExtent(column); last > column {
			w.check(stream.MergeCell(t.address(column, row), t.address(last, row)))
		}
	}
	for _, m := range t.merges {
		w.check(stream.MergeCell(m[0], m[1]))
	}
	for _, c := range t.charts {
		w.addChart(t, c)
	}
	w.check(stream.Flush())
}

// setColumns sets the widths, a run of equal ones at a time, out to the edge of the paragraphs.
func (w *Writer) setColumns(stream *excelize.StreamWriter, t *tab) {
	edge, _ := t.spreadExtent(0)
	count := max(len(t.widths), edge+1)
	for to := count; to > 0; { // backwards, because excelize puts each run in front of the last
		from := to - 1
		for from > 0 && t.width(from-1) == t.width(to-1) {
			from--
		}
		w.check(stream.SetColWidth(from+1, to, t.width(from)))
		to = from
	}
}

// setView hides the grid and freezes the main table's header and keys, as far as they leave room to scroll.
func (w *Writer) setView(t *tab) {
	const lowestFrozen, widestFrozen = 12, 90
	w.check(w.file.SetSheetView(t.name, 0, &excelize.ViewOptions{ShowGridLines: new(false)}))
	rows, keys := t.list.header, t.list.keys
	if rows == 0 || rows > lowestFrozen {
		return
	}
	for t.widthOf(keys) > widestFrozen {
		keys--
	}
	pane, corner := "bottomRight", t.address(keys, rows+1)
	if keys == 0 {
		pane = "bottomLeft"
	}
	w.check(w.file.SetPanes(t.name, &excelize.Panes{
		Freeze: true, XSplit: keys, YSplit: rows, TopLeftCell: corner, ActivePane: pane,
		Selection: []excelize.Selection{{SQRef: corner, ActiveCell: corner, Pane: pane}},
	}))
}

// widthOf returns the width of the first so many columns.
func (t *tab) widthOf(columns int) (total float64) {
	for column := range columns {
		total += t.width(column)
	}
	return total
}

// setPrinting fits the tab to the width of A4, or of as many sheets as keep it legible, with its header on each.
func (w *Writer) setPrinting(t *tab, setup PageSetup) {
	const a4, widestLegible, longestName = 9, 270, 80
	orientation, across, down := "landscape", int(math.Ceil(t.widthOf(len(t.widths))/widestLegible)), 0
	if setup.Portrait {
		orientation = "portrait"
	}
	if setup.OnePage && t.row <= mostRowsOnOnePage {
		down = 1
	}
	w.check(w.file.SetPageLayout(t.name, &excelize.PageLayoutOptions{
		Size: new(a4), Orientation: &orientation, FitToWidth: new(max(1, across)), FitToHeight: &down,
	}))
	w.check(w.file.SetPageMargins(t.name, &excelize.PageLayoutMarginsOptions{
		Left: new(0.5), Right: new(0.5), Top: new(0.6), Bottom: new(0.65), Header: new(0.3), Footer: new(0.3),
	}))
	literal := func(s string) string { return strings.ReplaceAll(clipText(s, longestName), "&", "&&") }
	margins := &excelize.HeaderFooterOptions{OddFooter: "&L&8 " + literal(w.stamp.Input) + "&C&8&A&R&8Page &P of &N"}
	if w.Banner != "" {
		margins.OddHeader = "&C&B" + literal(w.Banner)
	}
	w.check(w.file.SetHeaderFooter(t.name, margins))
	w.repeatHeader(t, across > 1)
}

// mostRowsOnOnePage is where shrinking a page to one sheet of paper would start to hurt.
const mostRowsOnOnePage = 90

func (w *Writer) repeatHeader(t *tab, withKeys bool) {
	l := t.list
	if l.header == 0 {
		return
	}
	titles := t.qualify(fmt.Sprintf("$%d:$%d", l.top, l.header))
	if withKeys && l.keys > 0 {
		titles = t.qualify("$A:$"+w.columnName(l.keys-1)) + "," + titles
	}
	w.check(w.file.SetDefinedName(&excelize.DefinedName{Name: "_xlnm.Print_Titles", Scope: t.name, RefersTo: titles}))
}
