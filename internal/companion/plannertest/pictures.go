package plannertest

import (
	"bytes"
	"slices"
	"testing"

	"github.com/xuri/excelize/v2"

	"grantplan/internal/overview"
	"grantplan/internal/planner"
)

// CheckPictures fails unless each row of each picture stands on the sheet that the picture names, with every figure
// under the same title and in the same words as a spreadsheet shows. It skips the pictures with the titles given, and
// returns all of them by title.
func CheckPictures(t testing.TB, outcome *planner.Outcome, skip ...string) map[string]*overview.Picture {
	t.Helper()
	var file bytes.Buffer
	if err := outcome.Workbook(&file); err != nil {
		t.Fatal(err)
	}
	book, err := excelize.OpenReader(&file)
	if err != nil {
		t.Fatal(err)
	}
	byTitle := map[string]*overview.Picture{}
	for _, picture := range outcome.Pictures() {
		byTitle[picture.Title] = picture
		sheet, err := book.GetRows(picture.Sheet)
		if err != nil {
			t.Fatal(err)
		}
		for _, row := range picture.Rows {
			if !slices.Contains(skip, picture.Title) && !sheetHolds(sheet, picture.Fields[0].Title, row) {
				t.Errorf("%s: the sheet %s lacks %s %v:\n%q", picture.Title, picture.Sheet, row.Name, row.Figures, sheet)
			}
		}
	}
	return byTitle
}

// sheetHolds reports whether a table whose header begins with a title has the row.
func sheetHolds(sheet [][]string, title string, row overview.PictureRow) bool {
	var header []string
	for _, cells := range sheet {
		differs := func(f overview.LabelledCell) bool {
			column := slices.Index(header, f.Label)
			want := f.Text
			if want == "–" {
				want = "0.00" // excelize ignores the part of a format that shows 0 as a dash
			}
			return column < 0 || cellAt(cells, column) != want
		}
		switch first := cellAt(cells, 0); {
		case first == title:
			header = cells
		case first == row.Name && len(row.Figures) > 0 && !slices.ContainsFunc(row.Figures, differs):
			return true
		}
	}
	return false
}

func cellAt(cells []string, column int) string {
	if column >= len(cells) {
		return ""
	}
	return cells[column]
}
