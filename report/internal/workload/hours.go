package workload

import (
	"slices"

	"grantplan/internal/account"
	"grantplan/internal/workbook/layout"
	"grantplan/portfolio"
	"grantplan/report/internal/sheet"
)

// targetLabel heads the row of an assignment's targets.
func targetLabel(p *account.Assignment) string {
	if slices.ContainsFunc(p.Targets, func(t *portfolio.Target) bool { return t.Origin.Derived() }) {
		return "Derived target"
	}
	return "Target"
}

// AddPlan is the plan itself, and the only sheet that is read back. Its layout is part of the workbook's format.
func AddPlan(b *sheet.Book, l *account.Ledger) {
	page := b.Page(layout.PageSetup{
		Name: "Plan", Title: "Hours by work package, researcher and month",
		About: "The plan itself: who works how many hours on what. The one sheet to edit.",
	})
	note := "To try a change, edit the hours here and run grantplan verify; the other sheets do not follow."
	if l.AimsAtSalaries() {
		note = "These are the hours behind the percentages, which next month's plan reads back. " + note
	}
	b.Explain(page, note)
	AddHours(b, l, page, l.Projects)
}

// AddHours adds a grid of some projects' hours, by work package, researcher and month.
func AddHours(b *sheet.Book, l *account.Ledger, page *layout.Page, projects []account.Project) {
	labels := []layout.Field{
		sheet.TextField("Project"), sheet.TextField("Work package"), sheet.TextField("Researcher"),
		sheet.GroupField("Status"), sheet.YearField(),
	}
	g := b.NewGrid(page.List(3, b.GridFields(b.HoursField(""), false, labels...)...), len(labels))
	for i := range projects {
		listed := workedCells(&projects[i])
		for _, w := range projects[i].Packages {
			g.Section()
			for runs := w.Runs; len(runs) > 0; {
				end := slices.IndexFunc(runs, func(r *account.Run) bool { return r.Researcher != runs[0].Researcher })
				if end < 0 {
					end = len(runs)
				}
				addPlanRows(b, l, g, runs[:end], listed)
				runs = runs[end:]
			}
		}
	}
	for _, s := range l.Standings() {
		g.AddTotals(sheet.StatusLabels[s], sheet.TotalCell(s))
	}
}

// A cellSet is some of a project's cells: for each researcher, class and year, a bit for each month.
type cellSet map[cellYear]uint16

type cellYear struct {
	who    portfolio.ResearcherID
	class  account.Class
	number int
}

func workedCells(project *account.Project) cellSet {
	cells := cellSet{}
	for _, p := range project.Assignments {
		for c := range account.Classes {
			for i := range p.ByClass[c] {
				y := &p.ByClass[c][i]
				cells[cellYear{p.Researcher, c, y.Number}] = y.Worked()
			}
		}
	}
	return cells
}

// addPlanRows adds the runs of one researcher on one work package. A row of zeros is left out if other rows list its
// cells. Otherwise it stays, since a later plan keeps close only to the cells that this one lists.
func addPlanRows(b *sheet.Book, l *account.Ledger, g *sheet.Grid, runs []*account.Run, listed cellSet) {
	w := &l.Packages[runs[0].Package]
	project, pkg, who := layout.Str(l.Projects[w.Project].Name), layout.Str(w.Name),
		layout.Str(l.People[runs[0].Researcher].Name)
	for _, s := range account.AllStandings {
		g.Scratch = g.Scratch[:0]
		for _, r := range runs {
			if r.Standing == s {
				g.Scratch.Add(r)
			}
		}
		for i := range g.Scratch {
			y := &g.Scratch[i]
			key := cellYear{runs[0].Researcher, account.ClassOf(s), y.Number}
			if y.Empty() && y.Exists&^listed[key] == 0 {
				continue
			}
			listed[key] |= y.Exists
			g.AddYear(y, s, b.HoursCell, project, pkg, who, sheet.StatusCell(s), layout.Int(y.Number))
		}
	}
}

// ByResearcherSheet is the name of the sheet that AddByResearcher adds.
const ByResearcherSheet = "By researcher"

// AddByResearcher adds the sheet of each researcher's hours against their targets and capacity.
func AddByResearcher(b *sheet.Book, l *account.Ledger) {
	if l.Lines > sheet.MostLines {
		b.LeftOut = append(b.LeftOut, "The sheets By researcher and By project would repeat the hours of Plan at "+
			"several times its size. Filter Plan, or use grantplan plan --packs FOLDER for a workbook on each of them.")
		return
	}
	page := b.Page(layout.PageSetup{
		Name: ByResearcherSheet, Title: "Each researcher's hours by month",
		About: "Each researcher's hours on each project, against their targets and capacity.",
	})
	b.Explain(page, "Hours on each project, with the target beneath. A bluer total is a fuller month.")
	g := b.ListGrid(page, b.HoursField(""), sheet.PersonLabels()...)
	for i := range l.People {
		person := &l.People[i]
		for _, number := range person.Years() {
			g.Section()
			if before := g.Len(); addAssignments(b, l, g, person, number, account.Firm) > before {
				AddCapacityRows(l, g, person, number, layout.Str(person.Name), layout.Str("All projects"))
			}
			addAssignments(b, l, g, person, number, account.Pending)
			addAssignments(b, l, g, person, number, account.ScenarioOnly)
		}
	}
}

// addAssignments adds a researcher's hours and targets for one class of work in a year, and returns the table's new
// length.
func addAssignments(
	b *sheet.Book, l *account.Ledger, g *sheet.Grid, person *account.Person, number int, c account.Class,
) int {
	for _, p := range person.Assignments {
		y := p.ByClass[c].Year(number)
		if y == nil {
			continue
		}
		var targets account.Year
		for m := range p.ByClass[c].Within(y.Span().Intersect(l.Open)) {
			if c != account.ScenarioOnly { // each scenario has targets of its own
				targets.Months[m%12].Hours = l.GivenHours(p.Target(person.Researcher, m))
			}
		}
		if y.Empty() && targets.Empty() {
			continue
		}
		who, when, project := layout.Str(person.Name), layout.Int(number), layout.Str(l.Projects[p.Project].Name)
		g.AddYear(y, c.Standing(), b.HoursCell, who, when, project, sheet.FigureCell("Hours", c))
		if !targets.Empty() {
			g.Add(g.SummedRow(number, layout.Value.Quiet, func(m portfolio.Month) layout.Value {
				if !y.Has(int(m%12)) || m < l.Open.First {
					return layout.Value{}
				}
				return layout.Num(targets.Months[m%12].Hours)
			}, who.Quiet(), when.Quiet(), project.Quiet(), layout.Str(sheet.Qualified(targetLabel(p), c)).Quiet())...)
		}
	}
	return g.Len()
}

// AddCapacityRows adds a researcher's capacity in a year, and the total of their firm hours, with a label on either
// side of
// the year.
func AddCapacityRows(l *account.Ledger, g *sheet.Grid, person *account.Person, number int, who, all layout.Value) {
	when := layout.Int(number)
	g.Add(g.SummedRow(number, layout.Value.Quiet, func(m portfolio.Month) layout.Value {
		if !l.Horizon.Contains(m) {
			return layout.Value{}
		}
		return layout.Num(l.GivenHours(person.Capacity(m)))
	}, who.Quiet(), when.Quiet(), all.Quiet(), layout.Str("Capacity").Quiet())...)
	g.SubtotalOf("Hours", g.SubtotalRow(number, func(m portfolio.Month) layout.Fill {
		return layout.LoadFill(person.ByClass[account.Firm].At(m).Hours, person.Capacity(m))
	}, who, when, all, layout.Str("Total hours"))...)
}

// AddLoad is a heat map of everyone's firm hours over their capacity.
func AddLoad(b *sheet.Book, l *account.Ledger) {
	page := b.Page(layout.PageSetup{
		Name: "Load", Title: "How full each researcher's months are", Portrait: true,
		About: "How full each researcher's months are, at a glance.",
	})
	note := "Hours as a share of capacity: the deeper the blue, the fuller. A blank month has no capacity."
	if l.HasTentative() {
		note += " Proposals and scenarios are not counted."
	}
	if l.HasBooked() {
		note += " Grey italics are booked."
	}
	page.Note(note)
	g := b.ListGrid(page, layout.Field{Format: layout.FormatPercent.With(0)}, sheet.TextField("Researcher"),
		sheet.YearField())
	for i := range l.People {
		person := &l.People[i]
		g.Section()
		for k := range person.ByClass[account.Firm] {
			if y := &person.ByClass[account.Firm][k]; !y.Empty() {
				g.Add(g.SharesRow(y, person.Researcher, l.Horizon, func(hours, capacity float64) layout.Value {
					return layout.Num(account.Share(hours, capacity)).Fill(layout.LoadFill(hours, capacity))
				}, layout.Str(person.Name), layout.Int(y.Number))...)
			}
		}
	}
}

// AddByProject adds the sheet of each project's hours by work package.
func AddByProject(b *sheet.Book, l *account.Ledger) {
	if l.Lines > sheet.MostLines { // see AddByResearcher
		return
	}
	page := b.Page(layout.PageSetup{
		Name: "By project", Title: "Each project's hours by month",
		About: "Each project's hours by work package and month.",
	})
	b.Explain(page, "Hours of the whole team on each work package.")
	g := b.ListGrid(page, b.HoursField(""), sheet.TextField("Project"), sheet.YearField(),
		sheet.TextField("Work package"), b.StatusField())
	for i := range l.Projects {
		project := &l.Projects[i]
		for _, number := range project.Years() {
			for c := range account.Classes {
				if y := project.ByClass[c].Year(number); y != nil && !y.Empty() {
					addProjectYear(b, g, project, number, c.Standing())
				}
			}
		}
	}
}

func addProjectYear(b *sheet.Book, g *sheet.Grid, project *account.Project, number int, s portfolio.Standing) {
	name, when := layout.Str(project.Name), layout.Int(number)
	for _, w := range project.Packages {
		if y := w.ByClass[account.ClassOf(s)].Year(number); y != nil {
			g.AddYear(y, s, b.HoursCell, name, when, layout.Str(w.Name), sheet.StatusCell(s))
		}
	}
	if !project.HasPackages() { // its one row is its total
		g.Section()
		return
	}
	g.Subtotal(g.SubtotalRow(number, sheet.SameFill(sheet.FillOf(s)), name, when, layout.Str("All work packages"),
		sheet.StatusCell(s))...)
}
