package generate

import (
	"io"
	"math"
	"time"

	"grantplan/portfolio"
)

// GroupOptions describe a research group that lives on grants.
type GroupOptions struct {
	People int
	Months int // of the plan; 0 means 42
	Seed   uint64
	// Awkward adds at random what makes the order of the goals hard to find: debts, instalments, tuition, indirect
	// costs, leave, part Covers, very unequal salaries, yearly caps, minimum shares and required hours. The hard rules
	// of such a group may contradict each other.
	Awkward bool
}

const (
	groupHours, groupRaise = 1720.0 / 12, 0.03
	professorEvery         = 5 // people
)

// Group returns a portfolio for the aim salaries. Every fifth person is a professor with small commitments. The others
// are contracted: each is paid by one grant today, and could move to one or two more and to a reserve. The money pays
// for about nine tenths of their time.
func Group(o GroupOptions) *portfolio.Portfolio {
	if o.Months == 0 {
		o.Months = 42
	}
	g := group{sampler: newSampler(o.Seed, workStream), months: run(portfolio.NewMonth(2027, time.January), o.Months)}
	g.Settings = settings(1, 0, math.Inf(1))
	g.Settings.Aim, g.Settings.PlanFrom, g.Settings.BalancesAsOf = portfolio.SalariesAim, g.months.First, g.months.First-1
	g.grants = max(2, o.People*2/5)
	for i := range g.grants + (o.People+39)/40 {
		g.addProject(i)
	}
	for i := range o.People {
		g.addPerson(portfolio.ResearcherID(i))
	}
	if o.Awkward {
		g.sampler = newSampler(o.Seed, limitStream)
		g.makePeopleAwkward()
		g.makeProjectsAwkward()
	}
	return &g.Portfolio
}

// A group is a portfolio in the making. Each project has one work package, with the same index.
type group struct {
	sampler
	portfolio.Portfolio
	months portfolio.Span
	grants int // the projects after them are reserves
}

func (g *group) addProject(index int) {
	p, months := newProject(index), g.months
	p.Balance, p.Reserve = new(0.0), index >= g.grants
	if !p.Reserve {
		months.Last -= portfolio.Month(g.IntN(months.Len()/3 + 1))
	}
	if !p.Reserve && g.happens(0.2) {
		months.First += portfolio.Month(g.IntN(months.Len()/3 + 1))
	}
	g.Projects = append(g.Projects, p)
	work := portfolio.WorkPackage{Project: portfolio.ProjectID(index), Name: "All", Months: months}
	g.Packages = append(g.Packages, work)
}

func (g *group) addPerson(id portfolio.ResearcherID) {
	grants := g.Perm(g.grants)[:min(g.grants, g.between(2, 3))]
	if id%professorEvery == 0 {
		g.addResearcher(newResearcher(int(id), g.uniform(65, 90), groupHours, false))
		for _, project := range grants {
			g.assign(id, project, 0.05*float64(g.between(1, 3)), 1)
		}
		return
	}
	r := newResearcher(int(id), g.uniform(24, 58), groupHours*[]float64{0.5, 0.8, 1, 1}[g.IntN(4)], true)
	r.Cover, r.To = new(1.0), (g.months.First + portfolio.Month(g.between(g.months.Len()/3, g.months.Len()+6))).LastDay()
	g.addResearcher(r)
	g.assign(id, grants[0], 1, g.uniform(0.6, 1.3))
	for _, project := range append(grants[1:], g.between(g.grants, len(g.Projects)-1)) {
		g.assign(id, project, 0, 0)
	}
	*g.Projects[g.grants+int(id)/40].Balance += math.Round(1.5 * r.HourlyCost * r.HoursPerMonth)
}

// addResearcher adds someone who gets a raise every January.
func (g *group) addResearcher(r portfolio.Researcher) {
	for k, year := range years(g.months, time.January)[1:] {
		cost := r.HourlyCost * math.Pow(1+groupRaise, float64(k+1))
		r.Changes = append(r.Changes, portfolio.Availability{Months: year, HourlyCost: &cost})
	}
	g.Researchers = append(g.Researchers, r)
}

// assign puts someone on a project with a share, and gives the project some part of what that share costs.
func (g *group) assign(id portfolio.ResearcherID, project int, share, part float64) {
	p, w, cost := &g.Projects[project], &g.Packages[project], 0.0
	w.Team, p.Targets = append(w.Team, id), append(p.Targets, newTarget(id, w.Months, share))
	for m := range w.Months.All() {
		cost += share * g.Researchers[id].Capacity(m) * g.Researchers[id].Rate(m)
	}
	*p.Balance += math.Ceil(part * cost)
}

func (g *group) makePeopleAwkward() {
	for i := range g.Researchers {
		r := &g.Researchers[i]
		if g.happens(0.15) {
			r.HourlyCost, r.Changes = r.HourlyCost*[]float64{0, 0.01, 20}[g.IntN(3)], nil
		}
		if g.happens(0.3) {
			r.Tuition = math.Round(g.uniform(5000, 60000))
		}
		if g.happens(0.2) {
			leave := g.sampler.months(g.between(1, (g.months.Len()+2)/3), g.months)
			r.Changes = append(r.Changes, portfolio.Availability{Months: leave, HoursPerMonth: new(0.0)})
		}
		if r.Contracted && g.happens(0.2) {
			r.Cover = new(0.25 * float64(g.between(0, 3)))
		}
		if g.happens(0.1) {
			r.HoursPerYear = math.Round(g.uniform(0.3, 1) * r.HoursPerMonth * float64(min(12, g.months.Len())))
		}
	}
}

func (g *group) makeProjectsAwkward() {
	for i := range g.Projects {
		p, w := &g.Projects[i], &g.Packages[i]
		*p.Balance *= []float64{-0.1, 0, 0.3, 1, 1, 1, 1, 2, 2, 100}[g.IntN(10)]
		if g.happens(0.3) {
			p.IncludesIndirect, p.IndirectRate = true, new(hundredths(g.uniform(0.1, 0.6)))
		}
		if g.happens(0.3) {
			later := portfolio.Instalment{Month: g.sampler.months(1, w.Months).First, Amount: math.Abs(*p.Balance) / 2}
			p.Instalments, *p.Balance = append(p.Instalments, later), *p.Balance/2
		}
		if len(w.Team) == 0 {
			continue
		}
		if g.happens(0.25) {
			w.Hours = math.Round(g.uniform(0.05, 0.6) * groupHours * float64(w.Months.Len()))
		}
		switch t := &p.Targets[g.IntN(len(p.Targets))]; g.IntN(10) {
		case 0:
			t.MinShare = 0.1
		case 1, 2:
			t.MaxShare = 0.5
		}
	}
}

// WriteGroup writes a Group that is not Awkward as its office holds it, with shares in steps of 1%.
func WriteGroup(w io.Writer, p *portfolio.Portfolio) error {
	in := newInput(p)
	in.settings.add("Aim", string(portfolio.SalariesAim))
	in.settings.add("Round shares to", 0.01)
	in.settings.add("Balances as of", month(p.Settings.BalancesAsOf))
	in.settings.add("Salaries are", "full-time")
	in.settings.add("Yearly raise", groupRaise)
	in.settings.add("Pay as of", month(p.Settings.PlanFrom))
	in.researchers.rows = [][]any{{"Researcher", "Annual salary", "Type", "FTE", "To"}}
	for i := range p.Researchers {
		r := &p.Researchers[i]
		salary := hundredths(r.HourlyCost * 12 * groupHours) // if rounded up, a grant could not pay its commitments
		if r.Contracted {
			fte := hundredths(r.HoursPerMonth / groupHours)
			in.researchers.add(r.Name, salary, "contracted", fte, month(portfolio.MonthOf(r.To)))
		} else {
			in.researchers.add(r.Name, salary, "permanent")
		}
	}
	in.projects.rows = [][]any{{"Project", "Balance", "Start", "End", "Reserve"}}
	in.targets.rows = [][]any{{"Project", "Researcher", "Share"}}
	for i := range p.Projects {
		q, months := &p.Projects[i], p.Packages[i].Months
		if len(q.Targets) == 0 {
			continue
		}
		reserve := map[bool]string{false: "no", true: "yes"}[q.Reserve]
		in.projects.add(q.Name, *q.Balance, month(months.First), month(months.Last), reserve)
		for _, t := range q.Targets {
			in.targets.add(q.Name, p.Researchers[t.Researcher].Name, t.Share)
		}
	}
	return in.write(w)
}
