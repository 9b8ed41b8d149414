package report

import (
	"io"
	"maps"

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

func newBook(r *Report, w *layout.Writer) *book {
	return &book{Writer: w, Report: r, pages: map[string]*layout.Page{}}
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

// A chapter adds a sheet, or none if it has nothing to say.
type chapter struct {
	need  need
	write func(*book)
}

// groups are the sheets after the Summary, in order. They are written side by side.
// An invalid plan gets no sheets that could be passed on to a finance office or a funder.
var groups = []struct {
	title    string
	chapters []chapter
}{
	{"", []chapter{
		{needsNothing, (*book).diagnosisSheet},
		{needsNothing, (*book).missedRulesSheet},
		{needsNothing, (*book).warningsSheet},
		{needsNothing, (*book).changesSheet},
		{needsValidPlan, (*book).movesSheet},
		{needsNothing, (*book).closingSheet},
	}},
	{"Who works on what", []chapter{
		{needsPlan, (*book).planSheet},
		{needsPlan, (*book).researchersSheet},
		{needsPlan, (*book).loadSheet},
		{needsPlan, (*book).projectsSheet},
		{needsPlan, (*book).packagesSheet},
		{needsValidPlan, (*book).chartsSheet},
	}},
	{"Limits and risks", []chapter{
		{needsValidPlan, (*book).bottlenecksSheet},
		{needsValidPlan, (*book).detoursSheet},
		{needsValidPlan, (*book).risksSheet},
	}},
	{"Finance", []chapter{
		{needsValidPlan, (*book).fundingSheet},
		{needsPlan, (*book).budgetsSheet},
		{needsPlan, (*book).periodsSheet},
		{needsValidPlan, (*book).payrollSheet},
		{needsValidPlan, (*book).effortSheet},
		{needsValidPlan, (*book).daysSheet},
		{needsValidPlan, (*book).timesheets},
	}},
	{"Background", []chapter{
		{needsValidPlan, (*book).linesSheet},
		{needsNothing, (*book).aboutSheet},
		{needsValidPlan, (*book).recordSheet},
	}},
}

// Workbook writes the result as a workbook. If the plan is not valid, every sheet says so.
func (r *Report) Workbook(w io.Writer) error {
	if r.err != nil {
		return r.err
	}
	b := newBook(r, layout.NewWriter(r.in.Stamp, r.result.Status))
	summary := b.Page(layout.PageSetup{Name: "Summary", Title: "Plan of hours and costs", Portrait: true})
	met := [...]bool{needsNothing: true, needsPlan: r.hasPlan(), needsValidPlan: r.valid()}
	parts := make([]*book, len(groups))
	layout.InParts(b.Writer, len(groups), func(i int, to *layout.Writer) {
		parts[i] = newBook(r, to)
		if title := groups[i].title; title != "" {
			to.Group(title)
		}
		for _, c := range groups[i].chapters {
			if met[c.need] {
				c.write(parts[i])
			}
		}
	})
	for _, part := range parts {
		b.leftOut = append(b.leftOut, part.leftOut...)
		maps.Copy(b.pages, part.pages)
		if part.wholeCost.Series != nil {
			b.wholeCost = part.wholeCost
		}
	}
	b.summarise(summary) // last, as it lists the others
	return b.Save(w)
}
