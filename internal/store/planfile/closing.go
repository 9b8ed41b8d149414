package planfile

import (
	"slices"
	"strconv"

	"grantplan/internal/workbook/grid"
	"grantplan/portfolio"
)

// ClosingSheet is the sheet that compares booked hours with planned ones.
const ClosingSheet = "Closing"

// VarianceTitles are the headers of that comparison's columns, as far as they are read back.
var VarianceTitles = struct{ Project, Researcher, From, Planned string }{"Project", "Researcher", "From", "Planned"}

// A Planned is what an earlier plan had for a researcher on a project, in months that this one has as closed.
type Planned struct {
	Project, Researcher string
	Hours               float64
}

// MadeWith returns the aim and the first open month of a plan that was made from the input with the given hash. Both
// are zero for any other file. Only the sheet About is read.
func MadeWith(data []byte, inputSHA256 string) (aim portfolio.Aim, planFrom portfolio.Month) {
	f := &File{facts: map[string]string{}}
	book, err := grid.Open(data, limits)
	if err != nil || f.readAbout(book) != nil || f.InputSHA256 != inputSHA256 {
		return "", portfolio.Earliest
	}
	if text, _ := f.Fact("Aim"); text == string(portfolio.TargetsAim) || text == string(portfolio.SalariesAim) {
		aim = portfolio.Aim(text)
	}
	return aim, f.planFrom(book)
}

func (f *File) planFrom(book *grid.File) portfolio.Month {
	text, _ := f.Fact("Plan from")
	serial, _ := strconv.ParseFloat(text, 64) // it may be "none"
	return monthOf(book, serial)
}

// readClosing reads the first open month, and what was planned for the months that were closed last.
func (f *File) readClosing(book *grid.File) error {
	f.PlanFrom = f.planFrom(book)
	var columns []int // of VarianceTitles, once their row is found
	return scan(book, ClosingSheet, func(r grid.Row) error {
		if columns == nil {
			t := VarianceTitles
			columns = columnsOf(r, t.Project, t.Researcher, t.From, t.Planned)
			return nil
		}
		project, researcher, from, planned := r.Cell(columns[0]), r.Cell(columns[1]), r.Cell(columns[2]), r.Cell(columns[3])
		if project != nil && researcher != nil && from != nil && planned != nil {
			if hours, complaint := hoursOf(planned); complaint == "" {
				f.ComparedFrom = monthOf(book, from.Number)
				f.Compared = append(f.Compared, Planned{project.String(), researcher.String(), hours})
			}
		}
		return nil
	})
}

// columnsOf returns where some titles are in a row, or nil unless it has them all.
func columnsOf(r grid.Row, titles ...string) (columns []int) {
	for _, title := range titles {
		i := slices.IndexFunc(r.Cells, func(c grid.Cell) bool { return c.Text == title })
		if i < 0 {
			return nil
		}
		columns = append(columns, int(r.Cells[i].Col))
	}
	return columns
}

// monthOf returns the month of a date's serial number, or Earliest for a number that is none.
func monthOf(book *grid.File, serial float64) portfolio.Month {
	const lastSerial = 2_958_465 // 9999-12-31
	if !(serial >= 1 && serial <= lastSerial) {
		return portfolio.Earliest
	}
	return portfolio.MonthOf(book.Date(serial))
}
