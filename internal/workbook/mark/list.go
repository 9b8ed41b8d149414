package mark

import (
	"cmp"
	"strings"

	"github.com/xuri/excelize/v2"

	"grantplan/internal/words"
	"grantplan/internal/workbook/grid"
	"grantplan/internal/workbook/layout"
)

var problemColumns = []struct {
	header string
	width  float64
}{{"Cell", 24}, {"Severity", 11}, {"Problem", 58}, {"What to do", 52}, {"Code", 17}}

func (m *marker) list(sheet string, found Findings) {
	put := func(row, col int, text string, look *excelize.Style) {
		cell := grid.CellName(row, col)
		m.check(m.file.SetCellStr(sheet, cell, text))
		m.check(m.file.SetCellStyle(sheet, cell, cell, m.style(look)))
	}
	const navy = "1F3A5F"
	title, advice := listStyle("").Font, listStyle("").Font
	title.Size, title.Bold, title.Color = 16, true, navy
	put(1, 1, problemsTitle, &excelize.Style{Font: title})
	put(2, 1, m.advice(found), &excelize.Style{Font: advice})
	header := listStyle(navy)
	header.Font.Bold, header.Font.Color = true, "FFFFFF"
	for i, c := range problemColumns {
		put(problemsRow-1, i+1, c.header, header)
		m.check(m.file.SetColWidth(sheet, grid.ColumnName(i+1), grid.ColumnName(i+1), c.width))
	}
	problems := found.Problems
	for i, p := range problems {
		row, place := problemsRow+i, listStyle("")
		if m.isCopy && p.Cell.Sheet != "" {
			place.Font.Underline, place.Font.Color = "single", "0B5CAD"
			target := "'" + strings.ReplaceAll(p.Cell.Sheet, "'", "''") + "'!" + p.Cell.name()
			m.check(m.file.SetCellHyperLink(sheet, grid.CellName(row, 1), target, "Location"))
		}
		put(row, 1, cmp.Or(p.Place, "Whole file"), place)
		put(row, 2, string(p.Severity), listStyle(markColours[p.Severity]))
		for j, text := range []string{p.Message, p.Remedy, p.Code} {
			put(row, 3+j, text, listStyle(""))
		}
		lines := max(layout.LineCount(p.Message, problemColumns[2].width-4),
			layout.LineCount(p.Remedy, problemColumns[3].width-4))
		m.check(m.file.SetRowHeight(sheet, row, float64(min(400, 8+15*lines))))
	}
	m.check(m.file.SetSheetDimension(sheet, "A1:"+grid.CellName(problemsRow+len(problems)-1, len(problemColumns))))
	m.setUp(sheet)
}

func (m *marker) advice(found Findings) string {
	count := words.Count(found.Errors, "error")
	if found.Warnings > 0 {
		count += " and " + words.Count(found.Warnings, "warning")
	}
	if !m.isCopy {
		return count + ". No plan was made. Mend your own file and run grantplan again; it could not be copied here."
	}
	return count + ". No plan was made. This is a copy with the cells marked: click a cell's name to see it. " +
		"Mend your own workbook and run grantplan again."
}

func listStyle(fill string) *excelize.Style {
	look := &excelize.Style{Font: &excelize.Font{Family: "Calibri", Size: 11},
		Alignment: &excelize.Alignment{Horizontal: "left", Indent: 1, Vertical: "center", WrapText: true},
		Border:    []excelize.Border{{Type: "bottom", Style: 1, Color: "D5DBE3"}}}
	if fill != "" {
		look.Fill = layout.SolidFill(fill)
	}
	return look
}

func (m *marker) setUp(sheet string) {
	m.check(m.file.SetRowHeight(sheet, 1, 28))
	m.check(m.file.SetRowHeight(sheet, problemsRow-1, 22))
	m.check(m.file.SetPanes(sheet, &excelize.Panes{Freeze: true, YSplit: problemsRow - 1,
		TopLeftCell: grid.CellName(problemsRow, 1), ActivePane: "bottomLeft"}))
	m.check(m.file.SetSheetView(sheet, 0, &excelize.ViewOptions{ShowGridLines: new(false)}))
	m.check(m.file.SetSheetProps(sheet, &excelize.SheetPropsOptions{TabColorRGB: new("FFD55E00"), FitToPage: new(true)}))
	m.check(m.file.SetPageLayout(sheet, &excelize.PageLayoutOptions{
		Orientation: new("landscape"), FitToWidth: new(1), FitToHeight: new(0)}))
}
