// Package mark shows the problems of a workbook where its owner will mend them: in a copy, at their cells.
package mark

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"unicode/utf16"

	"github.com/xuri/excelize/v2"

	"grantplan/internal/workbook/grid"
	"grantplan/internal/workbook/layout"
)

// excelize holds a workbook in memory to change it, so a large one is not copied.
const (
	mostBytesTrimmed = 24 << 20
	mostBytesCopied  = 8 << 20
	mostCellsCopied  = 300_000
)

const (
	problemsSheet = "Problems"
	problemsTitle = "Problems that grantplan found"
	problemsRow   = 5 // of the first problem
	markAuthor    = "grantplan"
	notePrefix    = markAuthor + ":\n" // Excel may rename the author of a note, but leaves its text
)

// A Severity is "error" or "warning".
type Severity string

var markColours = map[Severity]string{"error": "F8CBC4", "warning": "FFE8A3"}

// A Cell is a place in a workbook: a whole sheet if Row is 0, or the whole file if it is the zero Cell.
type Cell struct {
	Sheet    string
	Row, Col int // from 1
}

func (c Cell) name() string { return grid.CellName(max(c.Row, 1), max(c.Col, 1)) }

// A Problem is one line of the list.
type Problem struct {
	Cell                  Cell
	Place                 string // the cell as messages name it
	Severity              Severity
	Message, Remedy, Code string
}

// Findings are what is wrong with a workbook.
type Findings struct {
	Problems         []Problem // errors first
	Errors, Warnings int       // listed or not
	PastLimit        bool      // the workbook was refused for its size
}

// Write writes a copy of a workbook with the cells at fault marked, and a Problems sheet that links to each.
// If the book is nil, damaged or very large, it writes the Problems sheet alone.
func Write(w io.Writer, book *grid.File, found Findings) error {
	var out bytes.Buffer
	if err := writeMarkedCopy(&out, book, found); err != nil {
		out.Reset()
		m := &marker{file: layout.NewFile()}
		defer m.file.Close()
		m.check(m.file.SetSheetName(m.file.GetSheetName(0), problemsSheet))
		m.list(problemsSheet, found)
		if err := cmp.Or(m.err, layout.Save(&out, m.file)); err != nil {
			return err
		}
	}
	_, err := out.WriteTo(w)
	return err
}

var errNoCopy = errors.New("the workbook cannot be copied")

func writeMarkedCopy(w io.Writer, book *grid.File, found Findings) (err error) {
	defer func() {
		if recover() != nil { // excelize panics on some malformed files; the list alone must still reach the user
			err = errNoCopy
		}
	}()
	file, err := openCopy(book, found)
	if err != nil {
		return err
	}
	defer file.Close()
	completeStyles(file)
	m := &marker{file: file, isCopy: true, formats: map[painted]int{}}
	m.clearOldMarks()
	m.mark(found.Problems, book.NotesAreNumbered())
	m.list(m.addSheet(), found)
	return cmp.Or(m.err, layout.Save(w, file))
}

func openCopy(book *grid.File, found Findings) (*excelize.File, error) {
	cells := mostCellsCopied
	if found.PastLimit {
		cells /= 6 // a workbook past a limit is refused at once
	}
	if book == nil || book.Unpacked() > mostBytesTrimmed || slices.ContainsFunc(book.Sheets(), isMisnamed) {
		return nil, errNoCopy
	}
	for _, trimmed := range []bool{false, true} {
		plain, err := book.Plain(trimmed)
		if err != nil {
			return nil, err
		}
		if isSmall(plain, cells) {
			return excelize.OpenReader(bytes.NewReader(plain))
		}
	}
	return nil, errNoCopy
}

// isMisnamed holds for a sheet whose name LibreOffice allows and Excel does not.
func isMisnamed(sheet grid.SheetInfo) bool {
	return len(utf16.Encode([]rune(sheet.Name))) > excelize.MaxSheetNameLength ||
		strings.ContainsAny(sheet.Name, `:\/?*[]`) || strings.Trim(sheet.Name, "'") != sheet.Name
}

func isSmall(workbook []byte, mostCells int) bool {
	file, err := grid.Open(workbook, grid.Limits{UnpackedBytes: mostBytesCopied})
	if err != nil {
		return false
	}
	cells, err := file.Extent()
	return err == nil && cells <= mostCells
}

// completeStyles completes the bare styles that some scripts write. excelize numbers a new style by the counts that the
// file states, and panics in AddComment if the first font has no name.
func completeStyles(file *excelize.File) {
	styles, usual := file.Styles, excelize.NewFile().Styles
	if styles.Fonts == nil || len(styles.Fonts.Font) == 0 {
		styles.Fonts = usual.Fonts
	}
	first := styles.Fonts.Font[0]
	first.Name = cmp.Or(first.Name, usual.Fonts.Font[0].Name)
	styles.Fills, styles.Borders = cmp.Or(styles.Fills, usual.Fills), cmp.Or(styles.Borders, usual.Borders)
	if styles.Dxfs != nil {
		for _, format := range styles.Dxfs.Dxfs {
			format.ExtLst = nil // as a table of tick boxes has; excelize writes it back against the schema
		}
	}
	styles.Fonts.Count = len(styles.Fonts.Font)
	styles.Fills.Count = len(styles.Fills.Fill)
	styles.Borders.Count = len(styles.Borders.Border)
}

// A marker changes a workbook, and keeps the first error.
type marker struct {
	file    *excelize.File
	isCopy  bool
	formats map[painted]int
	err     error
}

func (m *marker) check(err error) { m.err = cmp.Or(m.err, err) }

// clearOldMarks removes the marks of an earlier run, for users who correct the marked copy and use it as input.
func (m *marker) clearOldMarks() {
	for _, sheet := range m.file.GetSheetList() {
		if title, _ := m.file.GetCellValue(sheet, "A1"); title == problemsTitle {
			m.check(m.file.DeleteSheet(sheet))
			m.clearColours()
			continue
		}
		notes, _ := m.file.GetComments(sheet) // a chart sheet has none
		for _, note := range notes {
			if isOurs(note) {
				m.check(m.file.DeleteComment(sheet, note.Cell))
			}
		}
	}
}

func isOurs(note excelize.Comment) bool {
	text := note.Text
	for _, run := range note.Paragraph {
		text += run.Text
	}
	return note.Author == markAuthor || strings.HasPrefix(strings.ReplaceAll(text, "\r", ""), notePrefix)
}

// clearColours takes the colours of the marks out of every format, since their cells may have moved.
func (m *marker) clearColours() {
	for _, fill := range m.file.Styles.Fills.Fill {
		for _, colour := range markColours {
			if p := fill.PatternFill; p != nil && p.FgColor != nil && strings.HasSuffix(p.FgColor.RGB, colour) {
				p.PatternType, p.FgColor = "none", nil
			}
		}
	}
}

// mark colours each cell at fault and, if it may, gives it the problem as a note unless it has a note already.
func (m *marker) mark(problems []Problem, mayNote bool) {
	var cells []Cell
	byCell := map[Cell][]Problem{}
	for _, p := range problems {
		if p.Cell.Row > 0 && byCell[p.Cell] == nil {
			cells = append(cells, p.Cell)
		}
		byCell[p.Cell] = append(byCell[p.Cell], p)
	}
	noted := m.notedCells()
	for _, at := range cells {
		m.paint(at, byCell[at][0].Severity) // an error, if there is one
		var lines []string
		for _, p := range byCell[at] {
			lines = append(lines, p.Message+" "+p.Remedy)
		}
		if text := notePrefix + strings.Join(lines, "\n"); mayNote && !noted[at.Sheet+"!"+at.name()] {
			m.check(m.file.AddComment(at.Sheet, excelize.Comment{Cell: at.name(), Author: markAuthor, Text: text,
				Width: 320, Height: uint(min(400, 58+18*(len(text)/45)))}))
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

// A painted is a cell format with the colour of a severity.
type painted struct {
	format   int
	severity Severity
}

// paint changes the fill of a cell and keeps the rest of its format. It copies that format as it is stored, because
// excelize's GetStyle and NewStyle lose parts of it, and write colours that are not valid.
func (m *marker) paint(at Cell, severity Severity) {
	id, err := m.file.GetCellStyle(at.Sheet, at.name())
	m.check(err)
	styles, key := m.file.Styles, painted{id, severity}
	if m.formats[key] == 0 {
		mark := m.style(&excelize.Style{Fill: layout.SolidFill(markColours[severity])})
		formats := styles.CellXfs
		format := formats.Xf[min(max(id, 0), len(formats.Xf)-1)]
		format.FillID, format.ApplyFill = formats.Xf[mark].FillID, new(true)
		if font := format.FontID; font != nil && *font >= 0 && *font < len(styles.Fonts.Font) {
			black := *styles.Fonts.Font[*font] // it may be the white of a header
			black.Color = nil
			format.FontID, styles.Fonts.Font = new(len(styles.Fonts.Font)), append(styles.Fonts.Font, &black)
			styles.Fonts.Count++
		}
		m.formats[key], formats.Xf = len(formats.Xf), append(formats.Xf, format)
		formats.Count = len(formats.Xf)
	}
	m.check(m.file.SetCellStyle(at.Sheet, at.name(), at.name(), m.formats[key]))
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
	// MoveSheet panics on a chart sheet, and on a sheet that has no view.
	tabs := m.file.WorkBook.Sheets.Sheet
	m.file.WorkBook.Sheets.Sheet = slices.Concat(tabs[len(tabs)-1:], tabs[:len(tabs)-1])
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
