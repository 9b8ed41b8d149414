package account

import (
	"cmp"
	"math"
	"slices"
	"sync"

	"grantplan/internal/numeric/money"
	"grantplan/internal/numeric/parallel"
	"grantplan/internal/rules/funds"
	"grantplan/portfolio"
)

// New adds up a plan whose hours are multiples of step, or are not rounded if step is 0.
func New(p *portfolio.Portfolio, plan *portfolio.Plan, step float64) *Ledger {
	l := &Ledger{
		Portfolio: p, Rounded: step > 0, Decimals: FinestHours,
		Past: portfolio.Span{Last: p.Settings.PlanFrom - 1}, Open: p.Settings.Open(portfolio.Always()),
	}
	if l.Rounded {
		l.Decimals = DecimalsOf(step)
		for _, a := range p.Actuals {
			l.Decimals = max(l.Decimals, DecimalsOf(a.Hours))
		}
	}
	l.addEntries()
	l.enterBooked()
	lines := make([][]*portfolio.Line, len(l.Projects))
	for i := range plan.Lines {
		id := l.Packages[plan.Lines[i].Package].Project
		lines[id] = append(lines[id], &plan.Lines[i])
	}
	parallel.Each(len(l.Projects), func(id int) {
		prices := priceList{ledger: l, months: NoMonths, charges: map[*portfolio.Researcher][]float64{}}
		for _, line := range lines[id] {
			prices.months = prices.months.Hull(line.Months())
		}
		for _, line := range lines[id] {
			l.enterPlanned(line, &prices)
		}
		l.addUp(&l.Projects[id])
	})
	for i := range l.Projects {
		l.addToTotals(&l.Projects[i])
	}
	l.Horizon = l.Whole[Firm].Extent()
	l.runways, l.efforts = sync.OnceValue(l.findRunways), sync.OnceValue(l.effortByPeriod)
	l.forecasts = sync.OnceValue(func() []Forecast { return findForecasts(l) })
	return l
}

func (l *Ledger) addEntries() {
	setups := l.Portfolio.Setups()
	l.People, l.Projects = make([]Person, 0, len(l.Portfolio.Researchers)), make([]Project, 0, len(l.Portfolio.Projects))
	for i := range l.Portfolio.Researchers {
		in := firstWith(setups, func(s *portfolio.Setup) bool { return !s.Researchers[i].Absent })
		l.People = append(l.People, Person{Researcher: &in.Researchers[i], ID: portfolio.ResearcherID(i)})
	}
	fundsIn := map[*portfolio.Setup][]funds.Fund{}
	for i := range l.Portfolio.Projects {
		in := firstWith(setups, func(s *portfolio.Setup) bool { return !s.Projects[i].Absent })
		if fundsIn[in] == nil {
			fundsIn[in] = funds.Of(l.Portfolio, in)
		}
		project := Project{Project: &in.Projects[i], ID: portfolio.ProjectID(i), Fund: &fundsIn[in][i]}
		project.BudgetFor = budgetClass(&l.Portfolio.Projects[i])
		if project.Funder != portfolio.NoFunder {
			project.FunderRules = l.Portfolio.Funders[project.Funder]
		}
		l.Projects = append(l.Projects, project)
	}
	l.Packages = make([]Package, len(l.Portfolio.Packages))
	for i := range l.Packages {
		in := firstWith(setups, func(s *portfolio.Setup) bool { return !s.Packages[i].Absent })
		project := &l.Projects[in.Packages[i].Project]
		l.Packages[i] = Package{WorkPackage: &in.Packages[i], RequiredFor: project.BudgetFor, id: portfolio.PackageID(i)}
		if l.Portfolio.Packages[i].Absent {
			l.Packages[i].RequiredFor = ScenarioOnly
		}
		project.Packages = append(project.Packages, &l.Packages[i])
	}
}

// budgetClass returns the class of work that the budget of a project of the base setup is for.
func budgetClass(project *portfolio.Project) Class {
	switch {
	case project.Absent:
		return ScenarioOnly
	case project.Pending():
		return Pending
	}
	return Firm
}

// firstWith returns the first setup that passes the test, or the very first.
func firstWith(setups []portfolio.Scenario, test func(*portfolio.Setup) bool) *portfolio.Setup {
	for i := range setups {
		if test(&setups[i].Setup) {
			return &setups[i].Setup
		}
	}
	return &setups[0].Setup
}

// enterBooked enters the actuals, a run for each month.
func (l *Ledger) enterBooked() {
	actuals := slices.Clone(l.Portfolio.Actuals)
	order := func(a, b portfolio.Actual) int {
		return cmp.Or(cmp.Compare(a.Package, b.Package), cmp.Compare(a.Researcher, b.Researcher), int(a.Month-b.Month))
	}
	slices.SortStableFunc(actuals, order)
	for len(actuals) > 0 {
		a := actuals[0]
		for actuals = actuals[1:]; len(actuals) > 0 && order(a, actuals[0]) == 0; actuals = actuals[1:] {
			a.Hours, a.Cost = a.Hours+actuals[0].Hours, a.Cost+actuals[0].Cost
		}
		r := &Run{
			Package: a.Package, Researcher: a.Researcher, Standing: portfolio.Booked,
			first: a.Month, hours: []float64{a.Hours}, cents: []float64{100 * a.Cost}, rates: l.People[a.Researcher].Researcher,
		}
		if l.Rounded {
			r.cents[0] = math.Round(100 * money.Booked(a.Hours, a.Cost, l.charge(r, a.Month)))
		}
		l.Packages[a.Package].Runs = append(l.Packages[a.Package].Runs, r)
	}
}

// enterPlanned enters a line of the plan, cut where it passes from one setup's work to another's.
func (l *Ledger) enterPlanned(line *portfolio.Line, prices *priceList) {
	for rest := l.Open.Intersect(line.Months()); rest.Len() > 0; {
		setup, months := setupOf(l.Portfolio, line, rest)
		r := &Run{
			Package: line.Package, Researcher: line.Researcher, first: months.First,
			Standing: l.Portfolio.Standing(line.Package, line.Researcher, months.First),
			hours:    line.Hours[months.First-line.First:][:months.Len()],
			rates:    l.People[line.Researcher].Researcher,
		}
		if setup != nil {
			r.rates = &setup.Researchers[line.Researcher]
		}
		r.charges = prices.of(r)
		if l.Rounded {
			l.roundLines(r)
		}
		if setup != nil && l.Plans(ClassOf(r.Standing)) || slices.Max(r.hours) > 0 {
			l.Packages[line.Package].Runs = append(l.Packages[line.Package].Runs, r)
		}
		rest.First = months.Last + 1
	}
}

// setupOf returns the first setup that has the line's work in the first of some months, and the months from there
// in which that stays so. The setup is nil in a month that none has.
func setupOf(p *portfolio.Portfolio, line *portfolio.Line, months portfolio.Span) (*portfolio.Setup, portfolio.Span) {
	if p.Has(line.Package, line.Researcher, months.First) {
		return &p.Setup, months.Intersect(p.Packages[line.Package].Months)
	}
	months.Last = months.First
	for i := range p.Scenarios {
		if s := &p.Scenarios[i].Setup; s.Has(line.Package, line.Researcher, months.First) {
			return s, months
		}
	}
	return nil, months
}

// A priceList has what one project is charged for an hour of each researcher, in the months of its plan.
type priceList struct {
	ledger  *Ledger
	months  portfolio.Span
	charges map[*portfolio.Researcher][]float64
}

func (p *priceList) of(r *Run) []float64 {
	charges := p.charges[r.rates]
	if charges == nil {
		charges = make([]float64, p.months.Len())
		for i := range charges {
			charges[i] = p.ledger.charge(r, p.months.First+portfolio.Month(i))
		}
		p.charges[r.rates] = charges
	}
	return charges[r.first-p.months.First:][:len(r.hours)]
}

// roundLines costs each line of a run to the cent.
func (l *Ledger) roundLines(r *Run) {
	r.hours, r.cents = slices.Clone(r.hours), make([]float64, len(r.hours))
	for i, hours := range r.hours {
		r.hours[i] = l.Hours(hours)
		r.cents[i] = math.Round(100 * money.Cost(r.hours[i], r.charges[i]))
	}
}

// addUp adds a project's runs to its own totals, and to those of its work packages and assignments.
func (l *Ledger) addUp(project *Project) {
	assignments := map[portfolio.ResearcherID]*Assignment{}
	for _, w := range project.Packages {
		slices.SortFunc(w.Runs, func(a, b *Run) int { return cmp.Or(int(a.Researcher-b.Researcher), int(a.first-b.first)) })
		for _, r := range w.Runs {
			p := assignments[r.Researcher]
			if p == nil {
				p = &Assignment{Project: project.ID, Researcher: r.Researcher}
				assignments[r.Researcher], project.Assignments = p, append(project.Assignments, p)
			}
			p.Runs = append(p.Runs, r)
			p.add(r)
			w.add(r)
			r.overCap = l.overCapOf(r)
			if r.overCap != nil {
				p.OverCap.add(r.overCap)
				w.OverCap.add(r.overCap)
			}
			for i := range r.hours {
				if r.at(i) != (Amount{}) {
					project.lines++
				}
			}
		}
		project.merge(&w.ByClass)
		project.OverCap.merge(&w.OverCap)
	}
	slices.SortFunc(project.Assignments, func(a, b *Assignment) int { return int(a.Researcher - b.Researcher) })
	project.PlainMoney = project.Balance == nil && len(project.OtherCosts) == 0 && !paysMoreForAnHour(project, l.People)
	for i, t := range project.Targets {
		if p := assignments[t.Researcher]; p != nil {
			p.Targets = append(p.Targets, &project.Targets[i])
		}
	}
}

// addToTotals adds a project's totals to those of its people and of the whole.
func (l *Ledger) addToTotals(project *Project) {
	for _, p := range project.Assignments {
		person := &l.People[p.Researcher]
		person.Assignments = append(person.Assignments, p)
		person.merge(&p.ByClass)
	}
	l.Whole.merge(&project.ByClass)
	l.OverCap.merge(&project.OverCap)
	l.Lines += project.lines
}
