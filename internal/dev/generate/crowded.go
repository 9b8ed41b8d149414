package generate

import (
	"cmp"
	"math"
	"slices"
	"time"

	"grantplan/portfolio"
)

// Options shape a crowded portfolio.
type Options struct {
	Projects  int // at least 1
	People    int // 0 for twice the projects
	Seed      uint64
	Pending   int  // how many of the projects, counted from the last, are proposals; fewer than Projects
	Rules     bool // add contracts, leave, pay rises, an unpaid visitor, share bounds, caps, funders and period budgets
	Funders   bool // add cover, day ceilings and salary caps; Workbook does not write that
	Booked    bool // make the first nine months Actuals
	Scenarios bool // add a new project, a budget cut, a leaver, an extension and a new colleague
}

// Crowded returns a portfolio whose projects compete for the same people in the same few years, with hard budgets
// and a team per work package.
func Crowded(o Options) *portfolio.Portfolio {
	p, _ := CrowdedWithPlan(o)
	return p
}

// CrowdedWithPlan also returns the plan from which the limits were set. It is in quarter hours and keeps every hard
// rule, even if all proposals are won, but it is not optimal and does nothing about scenarios.
func CrowdedWithPlan(o Options) (*portfolio.Portfolio, portfolio.Plan) {
	g := &crowd{Options: o, p: &portfolio.Portfolio{Settings: settings(1, 1e-5, math.Inf(1))}}
	if o.Booked {
		g.p.Settings.PlanFrom = firstMonth() + 9
	}
	work := newSampler(o.Seed, workStream)
	g.addResearchers(work)
	for range o.Projects {
		g.addProject(work)
	}
	if o.Rules {
		g.addContracts(newSampler(o.Seed, contractStream))
	}
	g.fitToCapacity()
	g.setHoursAndBudgets(work)
	g.markProposals(newSampler(o.Seed, proposalStream))
	if o.Rules {
		g.addLimits(newSampler(o.Seed, limitStream))
	}
	if o.Funders {
		g.addFundersRules()
	}
	g.book()
	if o.Scenarios {
		g.addScenarios(newSampler(o.Seed, scenarioStream))
	}
	return g.p, g.plan()
}

// A crowd is a crowded portfolio in the making. Its lines are a plan, booked months included, that every limit admits.
type crowd struct {
	Options
	p     *portfolio.Portfolio
	lines []portfolio.Line
}

func firstMonth() portfolio.Month { return portfolio.NewMonth(2027, time.January) }

// starts returns the months in which projects begin: fewer in a small portfolio, so that it is crowded too.
func (g *crowd) starts() portfolio.Span { return run(firstMonth(), min(48, 4*g.Projects)) }

func (g *crowd) isProposal(project int) bool { return project >= g.Projects-g.Pending }

func (g *crowd) addResearchers(d sampler) {
	hours := []float64{72, 120, 130, 130, 143}
	for i := range max(4, cmp.Or(g.People, 2*g.Projects)) {
		person := newResearcher(i, d.uniform(18, 60), hours[d.IntN(len(hours))], d.happens(0.4))
		g.p.Researchers = append(g.p.Researchers, person)
	}
}

func (g *crowd) addProject(d sampler) {
	index := len(g.p.Projects)
	start := d.months(1, g.starts()).First
	switch {
	case index == 0:
		start = firstMonth() // so that there is always something to book
	case g.isProposal(index):
		start = max(start, g.p.Settings.PlanFrom)
	}
	months, firstLine := run(start, 12*d.between(2, 4)), len(g.lines)
	team := drawTeam(d, d.between(3, 8), len(g.p.Researchers))
	for i := range d.between(3, 9) {
		w := portfolio.WorkPackage{Project: portfolio.ProjectID(index), Name: packageName(i), Months: months}
		if i > 0 {
			w.Months = d.months(d.between(6, months.Len()/2), months)
		}
		for _, member := range drawTeam(d, d.between(1, 4), len(team)) {
			w.Team = append(w.Team, team[member])
		}
		g.addPackage(d, w)
	}
	project := newProject(index)
	project.Targets = g.drawTargets(d, g.lines[firstLine:], months)
	g.p.Projects = append(g.p.Projects, project)
}

// drawTeam returns up to size different researchers of the first few, in order.
func drawTeam(d sampler, size, few int) (team []portfolio.ResearcherID) {
	for len(team) < min(size, few) {
		if r := portfolio.ResearcherID(d.IntN(few)); !slices.Contains(team, r) {
			team = append(team, r)
		}
	}
	slices.Sort(team)
	return team
}

// addPackage adds w, with a steady effort for each member of its team.
func (g *crowd) addPackage(d sampler, w portfolio.WorkPackage) {
	for _, r := range w.Team {
		effort := d.uniform(0.08, 0.4) * g.p.Researchers[r].HoursPerMonth
		g.lines = append(g.lines, portfolio.Line{
			Package: portfolio.PackageID(len(g.p.Packages)), Researcher: r,
			First: w.Months.First, Hours: slices.Repeat([]float64{effort}, w.Months.Len()),
		})
	}
	g.p.Packages = append(g.p.Packages, w)
}

// drawTargets gives each member of a project a share per calendar year, near their mean effort.
func (g *crowd) drawTargets(d sampler, lines []portfolio.Line, months portfolio.Span) (targets []portfolio.Target) {
	for _, own := range splitBy(lines, func(l *portfolio.Line) portfolio.ResearcherID { return l.Researcher }) {
		r := own[0].Researcher
		for _, year := range years(months, time.January) {
			busy := 0
			for m := range year.All() {
				if hoursIn(own, run(m, 1)) > 0 {
					busy++
				}
			}
			if busy > 0 {
				share := hoursIn(own, year) / float64(busy) / g.p.Researchers[r].HoursPerMonth
				targets = append(targets, newTarget(r, year, hundredths(min(1, share*d.uniform(0.6, 1.3)))))
			}
		}
	}
	return targets
}

// fitToCapacity cuts every researcher's efforts in proportion where a month is too full, and down to quarter hours.
func (g *crowd) fitToCapacity() {
	for _, own := range g.byResearcher() {
		person := &g.p.Researchers[own[0].Researcher]
		for m := range hull(own).All() {
			load := hoursIn(own, run(m, 1))
			for _, l := range own {
				if l.Months().Contains(m) {
					l.Hours[m-l.First] = math.Floor(4*l.Hours[m-l.First]*min(1, person.Capacity(m)/load)) / 4
				}
			}
		}
	}
}

func (g *crowd) setHoursAndBudgets(d sampler) {
	for _, own := range splitBy(g.lines, func(l *portfolio.Line) portfolio.PackageID { return l.Package }) {
		g.p.Packages[own[0].Package].Hours = math.Floor(hoursIn(own, portfolio.Always()) * d.uniform(0.95, 1))
	}
	for i, own := range g.byProject() {
		g.p.Projects[i].Budget = math.Floor(g.costIn(own, portfolio.Always())*d.uniform(1, 1.12)) + 1
	}
}

func (g *crowd) markProposals(d sampler) {
	for i := range g.p.Projects {
		if g.isProposal(i) {
			g.p.Projects[i].Probability = hundredths(d.uniform(0.1, 0.8))
		}
	}
}

// book turns the hours before PlanFrom into actuals.
func (g *crowd) book() {
	for _, l := range g.lines {
		for m := l.First; m < g.p.Settings.PlanFrom && l.Months().Contains(m); m++ {
			if hours := l.Hours[m-l.First]; hours > 0 {
				g.p.Actuals = append(g.p.Actuals, portfolio.Actual{
					Package: l.Package, Researcher: l.Researcher, Month: m,
					Hours: hours, Cost: hours * g.p.Researchers[l.Researcher].Rate(m),
				})
			}
		}
	}
}

// plan returns the open months of the lines, widened with zeros to what the scenarios add.
func (g *crowd) plan() (plan portfolio.Plan) {
	type key struct {
		portfolio.PackageID
		portfolio.ResearcherID
	}
	drawn := map[key][]portfolio.Line{}
	for i, l := range g.lines {
		drawn[key{l.Package, l.Researcher}] = g.lines[i : i+1]
	}
	setups := g.p.Setups()
	for w := range portfolio.PackageID(len(g.p.Packages)) {
		months, team := run(0, 0), []portfolio.ResearcherID(nil)
		for _, s := range setups {
			if pkg := &s.Packages[w]; !pkg.Absent {
				months, team = months.Hull(g.p.Settings.Open(pkg.Months)), append(team, pkg.Team...)
			}
		}
		slices.Sort(team)
		for _, r := range slices.Compact(team) {
			line := portfolio.Line{Package: w, Researcher: r, First: months.First}
			for m := range months.All() {
				line.Hours = append(line.Hours, hoursIn(drawn[key{w, r}], run(m, 1)))
			}
			plan.Lines = append(plan.Lines, line)
		}
	}
	return plan
}
