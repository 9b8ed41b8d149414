package report

import (
	"slices"

	"grantplan/internal/workbook/layout"
	"grantplan/portfolio"
)

var standings = [...]portfolio.Standing{
	portfolio.Booked, portfolio.Committed, portfolio.Pending, portfolio.ScenarioOnly,
}

// planSheet is the plan itself, and the only sheet that is read back. Its layout is part of the workbook's format.
func (b *book) planSheet() {
	page := b.Page(layout.PageSetup{
		Name: "Plan", Title: "Hours by work package, researcher and month",
		About: "The plan itself: who works how many hours on what. The one sheet to edit.",
	})
	b.explain(page, "To try a change, edit the hours here and run grantplan verify; the other sheets do not follow.")
	b.addHours(page, b.projects)
}

func (b *book) addHours(page *layout.Page, projects []projectEntry) {
	labels := []layout.Field{
		textField("Project"), textField("Work package"), textField("Researcher"), groupField("Status"), yearField(),
	}
	g := b.newGrid(page.List(3, b.gridFields(b.hoursField(""), false, labels...)...), len(labels))
	for i := range projects {
		listed := workedCells(&projects[i])
		for _, w := range projects[i].packages {
			g.Section()
			for runs := w.runs; len(runs) > 0; {
				end := slices.IndexFunc(runs, func(r *run) bool { return r.who != runs[0].who })
				if end < 0 {
					end = len(runs)
				}
				b.addPlanRows(g, runs[:end], listed)
				runs = runs[end:]
			}
		}
	}
	for _, s := range b.standings() {
		g.totalsOf(statusLabels[s], totalCell(s))
	}
}

// A cellSet is some of a project's cells: for each researcher, class and year, a bit for each month.
type cellSet map[cellYear]uint16

type cellYear struct {
	who    portfolio.ResearcherID
	class  class
	number int
}

func workedCells(project *projectEntry) cellSet {
	cells := cellSet{}
	for _, p := range project.posts {
		for c := range classes {
			for i := range p.account[c] {
				y := &p.account[c][i]
				cells[cellYear{p.who, c, y.number}] = y.worked()
			}
		}
	}
	return cells
}

// addPlanRows adds the runs of one researcher on one work package. A row of zeros is left out if other rows list its
// cells. Otherwise it stays, since a later plan keeps close only to the cells that this one lists.
func (b *book) addPlanRows(g *grid, runs []*run, listed cellSet) {
	w := &b.packages[runs[0].pkg]
	project, pkg, who := layout.Str(b.projects[w.Project].Name), layout.Str(w.Name), layout.Str(b.people[runs[0].who].Name)
	for _, s := range standings {
		g.scratch = g.scratch[:0]
		for _, r := range runs {
			if r.standing == s {
				g.scratch.add(r)
			}
		}
		for i := range g.scratch {
			y := &g.scratch[i]
			key := cellYear{runs[0].who, classOf(s), y.number}
			if y.idle() && y.exists&^listed[key] == 0 {
				continue
			}
			listed[key] |= y.exists
			g.addYear(y, s, b.hoursCell, project, pkg, who, statusCell(s), layout.Int(y.number))
		}
	}
}

// standings returns those that any of the plan's work has.
func (b *book) standings() (present []portfolio.Standing) {
	totals := b.totals(&b.whole)
	for _, s := range standings {
		if _, there := totals[s]; there {
			present = append(present, s)
		}
	}
	return present
}

// years returns the years, in order, in which an account has work of any class.
func (a *account) years() (numbers []int) {
	for _, c := range a {
		for i := range c {
			numbers = append(numbers, c[i].number)
		}
	}
	slices.Sort(numbers)
	return slices.Compact(numbers)
}

func (b *book) researchersSheet() {
	if b.lines > mostLines {
		b.leftOut = append(b.leftOut, "The sheets By researcher and By project would repeat the hours of Plan at "+
			"several times its size. Filter Plan, or use grantplan plan --packs FOLDER for a workbook on each of them.")
		return
	}
	page := b.Page(layout.PageSetup{
		Name: "By researcher", Title: "Each researcher's hours by month",
		About: "Each researcher's hours on each project, against their targets and capacity.",
	})
	b.explain(page, "Hours on each project, with the target beneath. A bluer total is a fuller month.")
	g := b.listGrid(page, b.hoursField(""), personLabels()...)
	for i := range b.people {
		person := &b.people[i]
		for _, number := range person.years() {
			g.Section()
			if before := g.Len(); b.addPosts(g, person, number, firm) > before {
				b.addLoad(g, person, number, layout.Str(person.Name), layout.Str("All projects"))
			}
			b.addPosts(g, person, number, pending)
			b.addPosts(g, person, number, scenario)
		}
	}
}

// addPosts adds a researcher's hours and targets for one class of work in a year, and returns the table's new length.
func (b *book) addPosts(g *grid, person *personEntry, number int, c class) int {
	for _, p := range person.posts {
		y := p.account[c].year(number)
		if y == nil {
			continue
		}
		var targets year
		for m := range p.account[c].within(y.span().Intersect(b.open)) {
			if c != scenario { // each scenario has targets of its own
				targets.months[m%12].hours = b.givenHours(p.target(person.Researcher, m))
			}
		}
		if y.idle() && targets.idle() {
			continue
		}
		who, when, project := layout.Str(person.Name), layout.Int(number), layout.Str(b.projects[p.project].Name)
		g.addYear(y, c.standing(), b.hoursCell, who, when, project, figureCell("Hours", c))
		if !targets.idle() {
			g.Add(g.summed(number, layout.Value.Quiet, func(m portfolio.Month) layout.Value {
				if !y.has(int(m%12)) || m < b.open.First {
					return layout.Value{}
				}
				return layout.Num(targets.months[m%12].hours)
			}, who.Quiet(), when.Quiet(), project.Quiet(), layout.Str(qualified(p.targetLabel(), c)).Quiet())...)
		}
	}
	return g.Len()
}

// personLabels are the labels of a grid with several figures for each researcher and project.
func personLabels() []layout.Field {
	return []layout.Field{textField("Researcher"), yearField(), textField("Project"), groupField("Figure")}
}

func figureCell(figure string, c class) layout.Value {
	return layout.Str(qualified(figure, c)).Fill(fillOf(c.standing()))
}

// addLoad adds a researcher's capacity in a year, and the total of their firm hours, with a label on either side of
// the year.
func (b *book) addLoad(g *grid, person *personEntry, number int, who, all layout.Value) {
	when := layout.Int(number)
	g.Add(g.summed(number, layout.Value.Quiet, func(m portfolio.Month) layout.Value {
		if !b.horizon.Contains(m) {
			return layout.Value{}
		}
		return layout.Num(b.givenHours(person.Capacity(m)))
	}, who.Quiet(), when.Quiet(), all.Quiet(), layout.Str("Capacity").Quiet())...)
	g.SubtotalOf("Hours", g.subtotal(number, func(m portfolio.Month) layout.Fill {
		return layout.LoadFill(person.account[firm].at(m).hours, person.Capacity(m))
	}, who, when, all, layout.Str("Total hours"))...)
}

// loadSheet is a heat map of everyone's firm hours over their capacity.
func (b *book) loadSheet() {
	page := b.Page(layout.PageSetup{
		Name: "Load", Title: "How full each researcher's months are", Portrait: true,
		About: "How full each researcher's months are, at a glance.",
	})
	note := "Hours as a share of capacity: the deeper the blue, the fuller. A blank month has no capacity."
	if b.tentative() {
		note += " Proposals and scenarios are not counted."
	}
	if b.booked() {
		note += " Grey italics are booked."
	}
	page.Note(note)
	g := b.listGrid(page, layout.Field{Format: layout.FormatPercent.With(0)}, textField("Researcher"), yearField())
	for i := range b.people {
		person := &b.people[i]
		g.Section()
		for k := range person.account[firm] {
			if y := &person.account[firm][k]; !y.idle() {
				g.Add(g.shares(y, person.Researcher, b.horizon, func(hours, capacity float64) layout.Value {
					return layout.Num(share(hours, capacity)).Fill(layout.LoadFill(hours, capacity))
				}, layout.Str(person.Name), layout.Int(y.number))...)
			}
		}
	}
}

func (b *book) projectsSheet() {
	if b.lines > mostLines { // see researchersSheet
		return
	}
	page := b.Page(layout.PageSetup{
		Name: "By project", Title: "Each project's hours by month",
		About: "Each project's hours by work package and month.",
	})
	b.explain(page, "Hours of the whole team on each work package.")
	g := b.listGrid(page, b.hoursField(""), textField("Project"), yearField(), textField("Work package"), b.statusField())
	for i := range b.projects {
		project := &b.projects[i]
		for _, number := range project.years() {
			for c := range classes {
				if y := project.account[c].year(number); y != nil && !y.idle() {
					b.addProjectYear(g, project, number, c.standing())
				}
			}
		}
	}
}

func (b *book) addProjectYear(g *grid, project *projectEntry, number int, s portfolio.Standing) {
	name, when := layout.Str(project.Name), layout.Int(number)
	for _, w := range project.packages {
		if y := w.account[classOf(s)].year(number); y != nil {
			g.addYear(y, s, b.hoursCell, name, when, layout.Str(w.Name), statusCell(s))
		}
	}
	g.Subtotal(g.subtotal(number, always(fillOf(s)), name, when, layout.Str("All work packages"), statusCell(s))...)
}
