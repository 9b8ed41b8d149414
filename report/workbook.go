package report

import (
	"io"

	"grantplan/internal/workbook/layout"
)

// A book is the workbook of a report while it is being written.
type book struct {
	*layout.Writer
	*Report
	leftOut   []string                // sentences for the Summary on what the workbook is too small for
	pages     map[string]*layout.Page // by name, for links
	wholeCost layout.Chart            // that the Summary repeats
}

func newBook(r *Report, stamp layout.Stamp) *book {
	return &book{Writer: layout.NewWriter(stamp, r.result.Status), Report: r, pages: map[string]*layout.Page{}}
}

// Page begins a page, and notes it for links.
func (b *book) Page(setup layout.PageSetup) *layout.Page {
	b.pages[setup.Name] = b.Writer.Page(setup)
	return b.pages[setup.Name]
}

// A need is what a chapter cannot do without.
type need int

const (
	needsNothing need = iota
	needsPlan         // valid or not
	needsValidPlan
)

// chapters are the sheets after the Summary, in order. One that has nothing to say adds none.
// An invalid plan gets no sheets that could be passed on to a finance office or a funder.
var chapters = []struct {
	need  need
	write func(*book)
}{
	{needsNothing, (*book).diagnosisSheet},
	{needsNothing, (*book).missedRulesSheet},
	{needsNothing, (*book).warningsSheet},
	{needsNothing, (*book).changesSheet},
	{needsValidPlan, (*book).movesSheet},
	{needsNothing, (*book).closingSheet},

	{needsPlan, group("Who works on what")},
	{needsPlan, (*book).planSheet},
	{needsPlan, (*book).researchersSheet},
	{needsPlan, (*book).loadSheet},
	{needsPlan, (*book).projectsSheet},
	{needsPlan, (*book).packagesSheet},
	{needsValidPlan, (*book).chartsSheet},

	{needsValidPlan, group("Limits and risks")},
	{needsValidPlan, (*book).bottlenecksSheet},
	{needsValidPlan, (*book).detoursSheet},
	{needsValidPlan, (*book).risksSheet},

	{needsPlan, group("Finance")},
	{needsValidPlan, (*book).fundingSheet},
	{needsPlan, (*book).budgetsSheet},
	{needsPlan, (*book).periodsSheet},
	{needsValidPlan, (*book).payrollSheet},
	{needsValidPlan, (*book).effortSheet},
	{needsValidPlan, (*book).daysSheet},
	{needsValidPlan, (*book).timesheets},
	{needsValidPlan, (*book).linesSheet},

	{needsNothing, group("Background")},
	{needsNothing, (*book).aboutSheet},
	{needsValidPlan, (*book).recordSheet},
}

func group(title string) func(*book) { return func(b *book) { b.Group(title) } }

// Workbook writes the result as a workbook. If the plan is not valid, every sheet says so.
func (r *Report) Workbook(w io.Writer) error {
	if r.err != nil {
		return r.err
	}
	b := newBook(r, r.in.Stamp)
	summary := b.Page(layout.PageSetup{Name: "Summary", Title: "Plan of hours and costs", Portrait: true})
	met := [...]bool{needsNothing: true, needsPlan: r.hasPlan(), needsValidPlan: r.valid()}
	for _, c := range chapters {
		if met[c.need] {
			c.write(b)
		}
	}
	b.summarise(summary) // last, as it lists the others
	return b.Save(w)
}
