package xlsx

import (
	"io"

	"grantplan/internal/workbook/grid"
	"grantplan/internal/workbook/mark"
)

// WriteProblems writes a copy of a workbook with the cells at fault marked, and a Problems sheet that links to each.
// If the book is nil, damaged, very large or not a workbook, it writes the Problems sheet alone.
func WriteProblems(w io.Writer, book *Book, d *Diagnostics) error {
	var file *grid.File
	sheets := map[string]bool{}
	if book.readable() {
		file = book.file
		for _, info := range file.Sheets() {
			sheets[info.Name] = true
		}
	}
	found := mark.Findings{Errors: d.Count(SeverityError), Warnings: d.Count(SeverityWarning)}
	for _, p := range d.List() {
		var cell mark.Cell
		if sheets[p.Cell.Sheet] { // and not in another file
			cell = mark.Cell(p.Cell)
		}
		found.PastLimit = found.PastLimit || p.Code == CodeLimit
		found.Problems = append(found.Problems, mark.Problem{
			Cell: cell, Place: p.Cell.String(), Severity: mark.Severity(p.Severity),
			Message: p.Message, Remedy: p.Remedy, Code: string(p.Code),
		})
	}
	return mark.Write(w, file, found)
}
