package actuals

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"grantplan/internal/words"
	"grantplan/portfolio"
	"grantplan/templates"
	"grantplan/validate/internal/check"
	"grantplan/validate/internal/dates"
	"grantplan/validate/internal/timesheet"
	"grantplan/xlsx"
)

// A source is the Actuals sheet or an export while its hours are accounted for.
type source struct {
	portfolio.Source
	sums     []timesheet.Sum
	typed    bool // its rows under a Month were typed for this workbook, so none of them may be left out
	covers   coverage
	leftOut  map[*timesheet.Sum]string      // why, for the sums that are rejected, still open or on no project
	leaveOut func(why func(row int) string) // lists rows as left out in its account
	// firstWithID holds, by researcher, who was first taken for them beside an Employee ID that the workbook lacks.
	firstWithID map[int]*timesheet.Person
}

// readSources returns the sources that could be read, the Actuals sheet first.
func readSources(in Input, names *directory, problems *check.Problems) (all []*source) {
	if len(in.Rows.Actuals) > 0 {
		all = append(all, sheetReader{problems, names, in.Dates}.source(in.Rows.Actuals))
	}
	notation := timesheet.NotationOf(&in.Rows.Settings, in.Portfolio.Settings.Currency)
	for _, t := range in.Tables {
		if sums, ok := t.Sums(notation, problems.Diagnostics); ok {
			all = append(all, &source{
				Source: portfolio.Source{Name: t.Name, Format: t.Format, SHA256: t.SHA256}, sums: sums,
				firstWithID: map[int]*timesheet.Person{}, leaveOut: t.LeaveOut,
			})
		}
	}
	return all
}

// listUncounted lists the rows that book nothing in their source's account. A row of a matrix has many entries, and is
// read if any of them counts. While there are errors, it is not known which of the other rows will count.
func (s *source) listUncounted(counted []matchedSum, hasErrors bool) {
	lastRow := 0
	for i := range s.sums {
		entries := s.sums[i].Entries
		lastRow = max(lastRow, int(entries[len(entries)-1].Line))
	}
	reasons := make([]string, lastRow+1)
	note := func(sum *timesheet.Sum, why string) {
		for _, x := range sum.Entries {
			reasons[x.Line] = why
		}
	}
	for i := range s.sums {
		sum := &s.sums[i]
		if why := s.leftOut[sum]; why != "" || hasErrors {
			note(sum, why)
		} else {
			note(sum, "counted from another source, or adding up to 0")
		}
	}
	for _, x := range counted {
		if x.source == s {
			note(x.Sum, "")
		}
	}
	s.leaveOut(func(row int) string {
		if row > lastRow {
			return ""
		}
		return reasons[row]
	})
}

// A sheetReader reads the rows that are typed on the Actuals sheet.
type sheetReader struct {
	*check.Problems
	names *directory
	dates []dates.Project // by ProjectID
}

func (r sheetReader) source(rows []templates.Actual) *source {
	first := &rows[0]
	s := &source{Source: portfolio.Source{Name: first.At(&first.Hours).Sheet}, typed: true}
	s.leaveOut = func(why func(row int) string) { r.LeaveOut(s.Name, why) }
	isPriced := r.hasPrices(rows)
	for i := range rows {
		if sum, ok := r.sumOf(&rows[i], isPriced); ok {
			s.sums = append(s.sums, sum)
		}
	}
	timesheet.WarnOfUnclearStatuses(s.sums, `If they should not count, delete them. If the column is not about approval, `+
		`start its header with "Note:".`, r.Diagnostics)
	if i := slices.IndexFunc(s.sums, isOverADay); i >= 0 {
		r.AddWarning(xlsx.CodeImplausible, s.sums[i].At, "This one entry has more than 24 hours. It counts as it stands.",
			"Correct it or, if it is all the hours of a month, move its date to the column Month.")
	}
	return s
}

// isOverADay passes over the first of a month, which is how a cell holds the month itself.
func isOverADay(s timesheet.Sum) bool { return s.Entries[0].Day > 1 && s.Hours > 24 }

// hasPrices is false, with a warning, for entries whose costs are all 0, as those pasted from a system with no rates
// are. A 0 under a Month was typed on purpose.
func (r sheetReader) hasPrices(rows []templates.Actual) bool {
	var zero xlsx.Ref
	for i := range rows {
		row := &rows[i]
		switch {
		case row.Cost == nil && row.HourlyCost == nil:
		case !row.Has(&row.Date), check.ValueOr(row.Cost, 0) != 0, check.ValueOr(row.HourlyCost, 0) != 0:
			return true
		case row.Cost != nil:
			zero = cmp.Or(zero, row.At(&row.Cost))
		default:
			zero = cmp.Or(zero, row.At(&row.HourlyCost))
		}
	}
	if zero != (xlsx.Ref{}) {
		timesheet.WarnOfZeroCosts("The cost", zero, r.Diagnostics)
	}
	return false
}

// sumOf turns a row of the Actuals sheet into what an export gives.
func (r sheetReader) sumOf(row *templates.Actual, isPriced bool) (s timesheet.Sum, ok bool) {
	s = timesheet.Sum{
		Person: &timesheet.Person{Names: []string{row.Researcher}, PersonAt: row.At(&row.Researcher)},
		Work: &timesheet.Work{
			Projects: []string{row.Project}, ProjectAt: row.At(&row.Project), TaskAt: row.At(&row.WorkPackage),
		},
		Hours: row.Hours, At: row.At(&row.Hours),
	}
	if row.WorkPackage != "" {
		s.Tasks = []string{row.WorkPackage}
	}
	s.SetStatus(row.Status)
	if isPriced {
		r.setCost(row, &s)
	}
	ok = r.setMonth(row, &s)
	entry := timesheet.Entry{
		Hours: s.Hours, Cost: s.Cost, Line: int32(s.At.Row), Priced: s.PricedHours != 0 || s.Cost != 0,
	}
	if !s.Monthly && row.Date.Ordinal == 0 {
		entry.Day = uint8(max(1, row.Date.Day))
	}
	s.Entries = []timesheet.Entry{entry}
	return s, ok && row.OK(&row.Project, &row.WorkPackage, &row.Researcher)
}

func (r sheetReader) setCost(row *templates.Actual, s *timesheet.Sum) {
	if row.Cost == nil && row.HourlyCost == nil {
		return
	}
	atRate := row.Hours * check.ValueOr(row.HourlyCost, 0)
	s.PricedHours, s.Cost = row.Hours, check.ValueOr(row.Cost, atRate)
	switch {
	case !row.OK():
	case s.Cost*row.Hours < 0:
		r.AddWarning(xlsx.CodeConflict, row.At(&row.Cost), "Of Hours and Cost, one is negative and the other is not.",
			"A correction takes off both hours and cost. They count as they stand.")
	case row.HourlyCost != nil && math.Abs(s.Cost-atRate) > max(0.01, 0.005*math.Abs(atRate)):
		r.AddWarning(xlsx.CodeConflict, row.At(&row.Cost),
			fmt.Sprintf("Cost is %s, but Hours times Hourly cost is %s. Cost counts.",
				words.Fixed(s.Cost, 2), words.Fixed(atRate, 2)), "Keep only the one that is right.")
	}
}

// setMonth gives a row its month. A row with a Date is one entry among others. If it also has a different Month,
// it states that whole month, and the Date is taken for the day on which the row was written.
func (r sheetReader) setMonth(row *templates.Actual, s *timesheet.Sum) bool {
	cell := &row.Date
	s.Monthly = row.Has(&row.Month) && (!row.Has(&row.Date) || row.Month.Month != row.Date.Month || row.Month.Ordinal > 0)
	if s.Monthly || !row.Has(&row.Date) {
		cell = &row.Month
	}
	s.MonthAt, s.Month = row.At(cell), cell.Month
	if !row.Has(cell) && row.OK(&row.Month, &row.Date) {
		r.AddError(xlsx.CodeMissingValue, s.MonthAt, "Both Month and Date are blank.", "Fill in one of them.")
	}
	if cell.Ordinal == 0 {
		return row.Has(cell)
	}
	project, ok := r.names.projects.lookup(row.Project)
	if !ok {
		r.names.projects.Find(row.Project, row.At(&row.Project))
		return false
	}
	s.Month, ok = r.dates[project].Month(&row.Row, cell, 0, r.Problems)
	return ok
}

// account returns what became of a source's hours.
func (s *source) account() portfolio.Source {
	a := s.Source
	for _, hours := range []*float64{&a.Read, &a.Booked, &a.StillOpen, &a.NotOnProject, &a.AlreadyCounted, &a.Rejected} {
		*hours = roundSum(*hours)
	}
	return a
}
