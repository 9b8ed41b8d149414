package report

import (
	"fmt"
	"io"
	"slices"

	"grantplan/internal/words"
	"grantplan/internal/workbook/layout"
	"grantplan/portfolio"
)

// A Pack is the part of a plan that one reader may see, as a small workbook of its own.
//
// A project's has no other project, and nobody's rate or cost. A researcher's has no colleague and no money.
// Neither has the work of scenarios, which may be about someone's leaving.
type Pack struct {
	Kind     PackKind
	Subject  string // the name of the project or the researcher
	Workbook func(io.Writer) error
}

// A PackKind says whom a pack is for.
type PackKind string

// The kinds of pack.
const (
	ProjectPack    PackKind = "Project"
	ResearcherPack PackKind = "Researcher"
)

// Packs returns a pack for each project and each researcher, or none if the plan is not valid.
func (r *Report) Packs() (packs []Pack) {
	if r.err != nil || !r.valid() {
		return nil
	}
	for i := range r.projects {
		if project := &r.projects[i]; !r.p.Projects[i].Absent {
			packs = append(packs, Pack{ProjectPack, project.Name, r.pack(project.account, func(b *book) {
				b.projectPack(project.withoutScenarios(r.p), r.homeClass(portfolio.ProjectID(i)))
			})})
		}
	}
	for i := range r.people {
		if !r.p.Researchers[i].Absent {
			packs = append(packs, Pack{ResearcherPack, r.people[i].Name, r.pack(r.people[i].account, func(b *book) {
				b.researcherPack(r.people[i : i+1])
			})})
		}
	}
	return packs
}

// pack returns the writer of a workbook whose totals and notes know of no work but the given.
func (r *Report) pack(work account, fill func(*book)) func(io.Writer) error {
	return func(w io.Writer) error {
		own := *r.ledger
		own.whole = account{firm: work[firm], pending: work[pending]}
		own.horizon = work[firm].extent()
		// The input's name is left out too, as it may name a group or a person.
		stamp := layout.Stamp{Version: r.in.Stamp.Version, Time: r.in.Stamp.Time}
		in := Input{Timesheets: r.in.Timesheets, WhatIfs: r.in.WhatIfs}
		b := newBook(&Report{ledger: &own, in: in, result: r.result}, layout.NewWriter(stamp, r.result.Status))
		fill(b)
		return b.Save(w)
	}
}

func (p projectEntry) withoutScenarios(of *portfolio.Portfolio) projectEntry {
	all := p.packages
	p.packages, p.account[scenario] = nil, nil
	for _, w := range all {
		if own := *w; !of.Packages[w.id].Absent {
			own.account[scenario] = nil
			own.runs = slices.DeleteFunc(slices.Clone(w.runs), func(r *run) bool { return classOf(r.standing) == scenario })
			p.packages = append(p.packages, &own)
		}
	}
	return p
}

func (b *book) projectPack(project projectEntry, c class) {
	summary := b.Page(layout.PageSetup{Name: "Summary", Title: "Project " + project.Name, Portrait: true})
	hours := b.Page(layout.PageSetup{
		Name: "Hours", Title: "Hours on " + project.Name, About: "Who works how many hours on each work package.",
	})
	b.explain(hours, "By work package, researcher and month.")
	b.addHours(hours, []projectEntry{project})
	b.addPackages([]projectEntry{project}, false)

	team := slices.DeleteFunc(slices.Clone(project.posts), func(p *post) bool {
		return p.account[c].sum(portfolio.Always()).hours == 0
	})
	lead := b.hoursSentence(project.account[c], words.Count(len(team), "researcher"))
	if c == pending {
		lead = "This is a proposal. If it is won: " + lead
	}
	b.markWhatIf(summary)
	summary.Lead(lead, layout.FillGood)
	b.addPackBudget(summary, project, c, len(team))
	summary.Heading("Team")
	t := summary.Table(b.packFields("Researcher")...)
	for _, p := range team {
		b.addPackRow(t, b.people[p.who].Name, p.account[c], c)
	}
	b.totalsByClass(t)
	summary.Contents()
}

// addPackBudget gives the cost as one figure. Costs by month or by work package, set against the hours, would give
// away what each person earns, and so would the one figure where there is only one person.
func (b *book) addPackBudget(page *layout.Page, project projectEntry, c class, people int) {
	work := project.account[c]
	whole := balance{project: &project, budget: b.givenMoney(project.Budget), planned: work.sum(portfolio.Always())}
	shown := people != 1
	page.Heading("Budget for personnel")
	const budget, cost = 1, 2
	page.Table(textField("Project"), b.moneyField("Budget"), onlyIf(shown, b.moneyField("Cost")),
		onlyIf(shown, b.moneyField("Remaining")), onlyIf(shown, shareField("Budget used"))).
		Add(layout.Str(project.Name), layout.Num(whole.budget), b.moneyCell(whole.planned),
			b.remainingCell(budget, cost, whole), layout.Num(share(whole.cents()/100, whole.budget)))
	if !shown {
		page.Note("The cost is left out, as it is one person's.")
	}
}

// researcherPack takes its subject as a list of one.
func (b *book) researcherPack(people []personEntry) {
	person := &people[0]
	summary := b.Page(layout.PageSetup{Name: "Summary", Title: person.Name, Portrait: true})
	b.addOwnHours(person)
	period := b.in.Timesheets
	if period != YearlyTimesheets {
		period = MonthlyTimesheets
	}
	b.addTimesheets(people, period)

	projects := 0
	for _, p := range person.posts {
		if p.account[firm].sum(b.open).hours > 0 {
			projects++
		}
	}
	b.markWhatIf(summary)
	summary.Lead(b.hoursSentence(person.account[firm], words.Count(projects, "project")), layout.FillGood)
	summary.Heading("Projects")
	t := summary.Table(b.packFields("Project")...)
	for c := range scenario {
		for _, p := range person.posts {
			b.addPackRow(t, b.projects[p.project].Name, p.account[c], c)
		}
	}
	b.totalsByClass(t)
	summary.Contents()
}

// markWhatIf does not say what is assumed, which may be about others.
func (b *book) markWhatIf(page *layout.Page) {
	if b.assumed() != "" {
		page.Lead("This is from a what-if, and not the plan to follow.", layout.FillWarn)
	}
}

func (b *book) hoursSentence(work calendar, over string) string {
	planned := work.sum(b.open)
	if planned.hours == 0 {
		return "No hours are planned."
	}
	return fmt.Sprintf("The plan has %s, for %s, %s.", b.amountOfHours(planned), over, during(work.worked(b.open)))
}

func (b *book) packFields(subject string) []layout.Field {
	return []layout.Field{
		textField(subject), b.statusField(), monthField("From"), monthField("To"),
		onlyIf(b.booked(), b.hoursField("Booked hours")), b.hoursField("Planned hours"),
	}
}

func (b *book) addPackRow(t *layout.Table, subject string, work calendar, c class) {
	if months := work.worked(portfolio.Always()); months.Len() > 0 {
		t.Add(layout.Str(subject), statusCell(c.standing()), layout.MonthCell(months.First), layout.MonthCell(months.Last),
			asBooked(b.hoursCell(work.sum(b.past))), b.hoursCell(work.sum(b.open)))
	}
}

// addOwnHours adds a researcher's months, year by year: each work package, the total and the capacity, and then
// any proposals.
func (b *book) addOwnHours(person *personEntry) {
	page := b.Page(layout.PageSetup{
		Name: "Hours", Title: "Hours of " + person.Name, About: "The hours on each work package, month by month.",
	})
	b.explain(page, "By project, work package and month. A bluer total is a fuller month.")
	g := b.listGrid(page, b.hoursField(""), textField("Project"), yearField(), textField("Work package"),
		groupField("Figure"))
	tasks := [...][]task{firm: b.tasksOf(person, firm), pending: b.tasksOf(person, pending)}
	for _, number := range b.whole.years() {
		g.Section()
		for c := range scenario {
			before := g.Len()
			for _, t := range tasks[c] {
				if y := t.year(number); y != nil && !y.idle() {
					g.addYear(y, c.standing(), b.hoursCell, t.project, layout.Int(number), t.pkg, figureCell("Hours", c))
				}
			}
			if c == firm && g.Len() > before {
				b.addLoad(g, person, number, layout.Str("All projects"), layout.Value{})
			}
		}
	}
}
