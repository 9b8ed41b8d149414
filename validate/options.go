package validate

import (
	"cmp"
	"io"
	"slices"
	"time"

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
	// Aim, unless it is empty, overrides the setting.
	Aim portfolio.Aim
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
	return readSettings(book).PlanFrom == xlsx.ThisMonth
}

// readSettings reads only the Settings sheet.
func readSettings(book *xlsx.Book) templates.Settings {
	in, _ := xlsx.Decode[struct {
		Settings templates.Settings `sheet:"Settings"`
	}](book)
	return in.Settings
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
	termsOfSettings := func() timesheet.Terms { // whose problems are reported below
		return timesheet.TermsOf(&templates.Input{Settings: readSettings(book)}, new(xlsx.Diagnostics))
	}
	if pasted := timesheet.Pasted(book.Bytes(), termsOfSettings); pasted != nil {
		book, tables = book.Without(pasted.Name), append(tables, pasted)
	}
	if o.Aim != "" {
		book = book.Given("Aim")
	}
	in, d = xlsx.Decode[templates.Input](book)
	overrideAim(&in.Settings, o.Aim)
	if o.Edit != nil {
		o.Edit(in)
	}
	terms := timesheet.TermsOf(in, d)
	for _, pasted := range tables {
		pasted.ReadRows(terms)
	}
	byName := func(a, b Export) int { return cmp.Compare(a.Name, b.Name) }
	for _, export := range slices.SortedStableFunc(slices.Values(o.Exports), byName) {
		tables = append(tables, timesheet.Read(export.Name, export.Open, terms, d)...)
	}
	terms.WarnOfUnusedHeaders(tables, d)
	return in, tables, d
}

// planFromPlace says where the first open month was set.
func (o Options) planFromPlace(settings *templates.Settings) string {
	if o.PlanFrom != 0 {
		return "--plan-from"
	}
	if settings.PlanFrom == 0 && settings.BalancesAsOf != 0 {
		return "Plan from, which follows Balances as of at " + settings.At(&settings.BalancesAsOf).String()
	}
	return "Plan from at " + settings.At(&settings.PlanFrom).String()
}
