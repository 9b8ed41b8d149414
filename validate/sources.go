package validate

import (
	"cmp"
	"fmt"
	"io"
	"math"
	"slices"
	"time"

	"grantplan/internal/words"
	"grantplan/internal/workbook/parse"
	"grantplan/portfolio"
	"grantplan/templates"
	"grantplan/validate/internal/timesheet"
	"grantplan/xlsx"
)

// Options say what goes into a portfolio besides the workbook's own sheets. The zero value adds nothing.
type Options struct {
	// Exports book hours as the Actuals sheet does. Their order does not matter.
	Exports []Export
	// PlanFrom, unless it is zero, overrides the setting. It may be xlsx.ThisMonth.
	PlanFrom portfolio.Month
	// Now says which month "this month" is. If it is zero, the clock does.
	Now time.Time
	// Edit, if it is not nil, changes the rows that were read before they are checked, to try a what-if.
	Edit func(*templates.Input)
}

// An Export is a file from a timesheet system, as CSV or as a workbook.
type Export struct {
	Name string                        // for diagnostics and the reconciliation
	Open func() (io.ReadCloser, error) // may be called twice
}

// FollowsTheClock reports whether Plan from is "this month", so that the same files give a new portfolio each month.
// It reads only the Settings sheet.
func (o Options) FollowsTheClock(book *xlsx.Book) bool {
	if o.PlanFrom != 0 {
		return o.PlanFrom == xlsx.ThisMonth
	}
	in, _ := xlsx.Decode[struct {
		Settings templates.Settings `sheet:"Settings"`
	}](book)
	return in.Settings.PlanFrom == xlsx.ThisMonth
}

// planFrom returns the first open month, given the one on the Settings sheet.
func (o Options) planFrom(typed portfolio.Month) portfolio.Month {
	if month := cmp.Or(o.PlanFrom, typed); month != xlsx.ThisMonth {
		return month
	}
	if o.Now.IsZero() {
		return portfolio.MonthOf(time.Now())
	}
	return portfolio.MonthOf(o.Now)
}

// decode reads the workbook's sheets, and then the exports: first one that is pasted on the Actuals sheet.
func (o Options) decode(book *xlsx.Book) (in *templates.Input, tables []*timesheet.Table, d *xlsx.Diagnostics) {
	if pasted := timesheet.Pasted(book.Bytes()); pasted != nil {
		book, tables = book.Without(pasted.Name), append(tables, pasted)
	}
	in, d = xlsx.Decode[templates.Input](book)
	if o.Edit != nil {
		o.Edit(in)
	}
	byName := func(a, b Export) int { return cmp.Compare(a.Name, b.Name) }
	for _, export := range slices.SortedStableFunc(slices.Values(o.Exports), byName) {
		tables = append(tables, timesheet.Read(export.Name, export.Open, d)...)
	}
	return in, tables, d
}

// A source is the Actuals sheet or an export while its hours are accounted for.
type source struct {
	portfolio.Source
	sums  []timesheet.Sum
	typed bool // its rows under a Month were typed for this workbook, so none of them may be left out
}

// conventions are the choices of the settings Date order and Decimal mark.
var conventions = map[string]parse.Convention{
	"day-first": parse.DayFirst, "month-first": parse.MonthFirst,
	"point": parse.DecimalPoint, "comma": parse.DecimalComma,
}

// sources returns those that could be read, the sheet first.
func (c *checker) sources() (all []*source) {
	if len(c.in.Actuals) > 0 {
		all = append(all, c.typedSource())
	}
	settings := &c.in.Settings
	notation := timesheet.Notation{Dates: conventions[settings.DateOrder], Numbers: conventions[settings.DecimalMark]}
	for _, t := range c.tables {
		if sums, ok := t.Sums(notation, c.Diagnostics); ok {
			all = append(all, &source{Source: portfolio.Source{Name: t.Name, Format: t.Format, SHA256: t.SHA256}, sums: sums})
		}
	}
	return all
}

func (c *checker) typedSource() *source {
	first := &c.in.Actuals[0]
	s := &source{Source: portfolio.Source{Name: first.At(&first.Hours).Sheet}, typed: true}
	for i := range c.in.Actuals {
		if sum, ok := c.sumOf(&c.in.Actuals[i]); ok {
			s.sums = append(s.sums, sum)
		}
	}
	return s
}

// sumOf turns a row of the Actuals sheet into what an export gives.
func (c *checker) sumOf(row *templates.Actual) (s timesheet.Sum, ok bool) {
	s = timesheet.Sum{
		Person: &timesheet.Person{Names: []string{row.Researcher}, PersonAt: row.At(&row.Researcher)},
		Work: &timesheet.Work{
			Projects: []string{row.Project}, ProjectAt: row.At(&row.Project), TaskAt: row.At(&row.WorkPackage),
		},
		Entries: 1, Hours: row.Hours, At: row.At(&row.Hours),
	}
	if row.WorkPackage != "" {
		s.Tasks = []string{row.WorkPackage}
	}
	c.price(row, &s)
	return s, c.date(row, &s) && row.OK(&row.Project, &row.WorkPackage, &row.Researcher)
}

func (c *checker) price(row *templates.Actual, s *timesheet.Sum) {
	if row.Cost == nil && row.HourlyCost == nil {
		return
	}
	atRate := row.Hours * valueOr(row.HourlyCost, 0)
	s.PricedHours, s.Cost = row.Hours, valueOr(row.Cost, atRate)
	switch {
	case !row.OK():
	case s.Cost*row.Hours < 0:
		c.AddWarning(xlsx.CodeConflict, row.At(&row.Cost), "Of Hours and Cost, one is negative and the other is not.",
			"A correction takes off both hours and cost. They count as they stand.")
	case row.HourlyCost != nil && math.Abs(s.Cost-atRate) > max(0.01, 0.005*math.Abs(atRate)):
		c.AddWarning(xlsx.CodeConflict, row.At(&row.Cost),
			fmt.Sprintf("Cost is %s, but Hours times Hourly cost is %s. Cost counts.",
				words.Fixed(s.Cost, 2), words.Fixed(atRate, 2)), "Keep only the one that is right.")
	}
}

// date gives a row its month. A Date makes it an entry, unless a Month beside it is another: the Date is then when
// the row was written.
func (c *checker) date(row *templates.Actual, s *timesheet.Sum) bool {
	cell := &row.Date
	s.Monthly = row.Has(&row.Month) && (!row.Has(&row.Date) || row.Month.Month != row.Date.Month || row.Month.Ordinal > 0)
	if s.Monthly || !row.Has(&row.Date) {
		cell = &row.Month
	}
	s.MonthAt, s.Month = row.At(cell), cell.Month
	if !row.Has(cell) && row.OK(&row.Month, &row.Date) {
		c.AddError(xlsx.CodeMissingValue, s.MonthAt, "Both Month and Date are blank.", "Fill in one of them.")
	}
	if cell.Ordinal == 0 {
		return row.Has(cell)
	}
	project, ok := c.directory.projects.lookup(row.Project)
	if !ok {
		c.linkProject(&row.Row, &row.Project)
		return false
	}
	s.Month, ok = c.base.month(portfolio.ProjectID(project), &row.Row, cell, 0)
	return ok
}
