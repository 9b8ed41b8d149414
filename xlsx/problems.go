package xlsx

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/xuri/excelize/v2"

	"grantplan/internal/grid"
	"grantplan/internal/words"
)

// excelize holds a workbook in memory to change it, so a large one is not copied.
const (
	mostBytesCopied = 8 << 20
	mostCellsCopied = 300_000
)

const (
	problemsSheet = "Problems"
	problemsTitle = "Problems that grantplan found"
	problemsRow   = 5 // of the first problem
	markAuthor    = "grantplan"
)

var markColours = map[Severity]string{SeverityError: "F8CBC4", SeverityWarning: "FFE8A3"}

// WriteProblems writes a copy of a workbook with the cells at fault marked, and a Problems sheet that links to each.
// If the book is nil, damaged, very large or not a workbook, it writes the Problems sheet alone.
func WriteProblems(w io.Writer, book *Book, d *Diagnostics) error {
	var out bytes.Buffer
	if err := writeMarkedCopy(&out, book, d); err != nil {
		out.Reset()
		m := &marker{file: excelize.NewFile()}
		defer m.file.Close()
		m.check(m.file.SetSheetName(m.file.GetSheetName(0), problemsSheet))
		m.list(problemsSheet, d)
		if err := cmp.Or(m.err, Save(&out, m.file)); err != nil {
			return err
		}
	}
	_, err := out.WriteTo(w)
	return err
}

var errNoCopy = errors.New("the workbook cannot be copied")

func writeMarkedCopy(w io.Writer, book *Book, d *Diagnostics) (err error) {
	defer func() {
		if recover() != nil { // excelize panics on some malformed files; the list alone must still reach the user
			err = errNoCopy
		}
	}()
	file, err := openCopy(book)
	if err != nil {
		return err
	}
	defer file.Close()
	m := &marker{file: file, isCopy: true}
	m.clearOldMarks()
	m.mark(d.List())
	m.list(m.addSheet(), d)
	return cmp.Or(m.err, Save(w, file))
}

func openCopy(book *Book) (*excelize.File, error) {
	if !book.Readable() || book.file.Unpacked() > mostBytesCopied {
		return nil, errNoCopy
	}
	if cells, err := book.file.Extent(); err != nil || cells > mostCellsCopied {
		return nil, errNoCopy
	}
	plain, err := book.file.Plain()
	if err != nil {
		return nil, err
	}
	return excelize.OpenReader(bytes.NewReader(plain))
}

// A marker changes a workbook, and keeps the first error.
type marker struct {
	file   *excelize.File
	isCopy bool
	err    error
}

func (m *marker) check(err error) { m.err = cmp.Or(m.err, err) }

// clearOldMarks serves those who mend the copy itself and give it as the next input.
func (m *marker) clearOldMarks() {
	for _, sheet := range m.file.GetSheetList() {
		if title, _ := m.file.GetCellValue(sheet, "A1"); title == problemsTitle {
			m.check(m.file.DeleteSheet(sheet))
			continue
		}
		notes, _ := m.file.GetComments(sheet) // a chart sheet has none
		for _, note := range notes {
			if note.Author == markAuthor {
				m.check(m.file.DeleteComment(sheet, note.Cell))
				m.paint(sheet, note.Cell, excelize.Fill{})
			}
		}
	}
}

// mark colours each cell at fault, and gives it the problem as a note unless it has a note already.
func (m *marker) mark(problems []Diagnostic) {
	var cells []Ref
	byCell := map[Ref][]Diagnostic{}
	for _, p := range problems {
		if p.Cell.Row > 0 && byCell[p.Cell] == nil {
			cells = append(cells, p.Cell)
		}
		byCell[p.Cell] = append(byCell[p.Cell], p)
	}
	noted := m.notedCells()
	for _, at := range cells {
		first := byCell[at][0] // an error, if there is one
		m.paint(at.Sheet, at.cell(), solidFill(markColours[first.Severity]))
		var lines []string
		for _, p := range byCell[at] {
			lines = append(lines, p.Message+" "+p.Remedy)
		}
		if text := strings.Join(lines, "\n"); !noted[at.Sheet+"!"+at.cell()] {
			m.check(m.file.AddComment(at.Sheet, excelize.Comment{Cell: at.cell(), Author: markAuthor, Text: text,
				Width: 320, Height: uint(min(400, 40+18*(len(text)/45)))}))
		}
	}
}

func (m *marker) notedCells() map[string]bool {
	noted := map[string]bool{}
	for _, sheet := range m.file.GetSheetList() {
		notes, _ := m.file.GetComments(sheet) // a chart sheet has none
		for _, note := range notes {
			noted[sheet+"!"+note.Cell] = true
		}
	}
	return noted
}

// paint changes the fill of a cell and keeps the rest of its format.
func (m *marker) paint(sheet, cell string, fill excelize.Fill) {
	id, err := m.file.GetCellStyle(sheet, cell)
	m.check(err)
	look, err := m.file.GetStyle(id)
	if err != nil {
		look = &excelize.Style{}
	}
	if look.Fill = fill; look.Font != nil && len(fill.Color) > 0 {
		look.Font.Color, look.Font.ColorTheme, look.Font.ColorIndexed = "000000", nil, 0 // it may be a white header
	}
	m.check(m.file.SetCellStyle(sheet, cell, cell, m.style(look)))
}

func (m *marker) style(look *excelize.Style) int {
	id, err := m.file.NewStyle(look)
	m.check(err)
	return id
}

// addSheet adds the Problems sheet as the first and the one that opens, beside any of the user's with that name.
func (m *marker) addSheet() string {
	name := problemsSheet
	for n := 2; ; n++ {
		if i, _ := m.file.GetSheetIndex(name); i < 0 {
			break
		}
		name = fmt.Sprintf("%s %d", problemsSheet, n)
	}
	_, err := m.file.NewSheet(name)
	m.check(err)
	m.check(m.file.MoveSheet(name, m.file.GetSheetName(0)))
	m.file.SetActiveSheet(0)
	if defined := m.file.WorkBook.DefinedNames; defined != nil { // filters and print areas know their sheet by position
		for _, n := range defined.DefinedName {
			if n.LocalSheetID != nil {
				*n.LocalSheetID++
			}
		}
	}
	return name
}

var problemColumns = []struct {
	header string
	width  float64
}{{"Cell", 24}, {"Severity", 10}, {"Problem", 62}, {"What to do", 56}, {"Code", 16}}

func (m *marker) list(sheet string, d *Diagnostics) {
	put := func(row, col int, text string, look *excelize.Style) {
		cell := grid.CellName(row, col)
		m.check(m.file.SetCellStr(sheet, cell, text))
		m.check(m.file.SetCellStyle(sheet, cell, cell, m.style(look)))
	}
	put(1, 1, problemsTitle, &excelize.Style{Font: &excelize.Font{Family: "Calibri", Size: 16, Bold: true, Color: "1F3A5F"}})
	put(2, 1, m.advice(d), &excelize.Style{Font: listStyle("").Font})
	header := listStyle("1F3A5F")
	header.Font.Bold, header.Font.Color = true, "FFFFFF"
	for i, c := range problemColumns {
		put(problemsRow-1, i+1, c.header, header)
		m.check(m.file.SetColWidth(sheet, grid.ColumnName(i+1), grid.ColumnName(i+1), c.width))
	}
	for i, p := range d.List() {
		row, place := problemsRow+i, listStyle("")
		if m.isCopy && p.Cell.Sheet != "" {
			place.Font.Underline, place.Font.Color = "single", "0B5CAD"
			target := "'" + strings.ReplaceAll(p.Cell.Sheet, "'", "''") + "'!" + p.Cell.cell()
			m.check(m.file.SetCellHyperLink(sheet, grid.CellName(row, 1), target, "Location"))
		}
		put(row, 1, cmp.Or(p.Cell.String(), "Whole file"), place)
		put(row, 2, string(p.Severity), listStyle(markColours[p.Severity]))
		for j, text := range []string{p.Message, p.Remedy, string(p.Code)} {
			put(row, 3+j, text, listStyle(""))
		}
		lines := max(lineCount(p.Message, problemColumns[2].width), lineCount(p.Remedy, problemColumns[3].width))
		m.check(m.file.SetRowHeight(sheet, row, float64(min(400, 6+14*lines))))
	}
	m.setUp(sheet)
}

func (m *marker) advice(d *Diagnostics) string {
	found := words.Count(d.Count(SeverityError), "error")
	if n := d.Count(SeverityWarning); n > 0 {
		found += " and " + words.Count(n, "warning")
	}
	if !m.isCopy {
		return found + ". No plan was made. Mend your own file and run grantplan again; it could not be copied here."
	}
	return found + ". No plan was made. This is a copy with the cells marked: click a cell's name to see it. " +
		"Mend your own workbook and run grantplan again."
}

func listStyle(fill string) *excelize.Style {
	look := &excelize.Style{Font: &excelize.Font{Family: "Calibri", Size: 10},
		Alignment: &excelize.Alignment{Vertical: "center", WrapText: true},
		Border:    []excelize.Border{{Type: "bottom", Style: 1, Color: "D5DBE3"}}}
	if fill != "" {
		look.Fill = solidFill(fill)
	}
	return look
}

func (m *marker) setUp(sheet string) {
	m.check(m.file.SetRowHeight(sheet, 1, 28))
	m.check(m.file.SetPanes(sheet, &excelize.Panes{Freeze: true, YSplit: problemsRow - 1,
		TopLeftCell: grid.CellName(problemsRow, 1), ActivePane: "bottomLeft"}))
	m.check(m.file.SetSheetView(sheet, 0, &excelize.ViewOptions{ShowGridLines: new(false)}))
	m.check(m.file.SetSheetProps(sheet, &excelize.SheetPropsOptions{TabColorRGB: new("FFD55E00"), FitToPage: new(true)}))
	m.check(m.file.SetPageLayout(sheet, &excelize.PageLayoutOptions{Orientation: new("landscape"), FitToWidth: new(1), FitToHeight: new(0)}))
}
