package report

import (
	"cmp"
	"iter"
	"math"
	"slices"

	"grantplan/internal/numeric/money"
	"grantplan/internal/numeric/parallel"
	"grantplan/portfolio"
)

// A run is consecutive lines of one researcher on one work package that have the same standing.
type run struct {
	pkg      portfolio.PackageID
	who      portfolio.ResearcherID
	standing portfolio.Standing
	first    portfolio.Month
	hours    []float64
	cents    []float64             // nil where they are simply the hours at their charges
	charges  []float64             // of an hour; shared by the runs of a post
	rates    *portfolio.Researcher // as in the setup that the work belongs to
	overCap  *run                  // nil if no line is over a salary cap
}

func (r *run) months() portfolio.Span {
	return portfolio.Span{First: r.first, Last: r.first + portfolio.Month(len(r.hours)) - 1}
}

// at returns the ith line.
func (r *run) at(i int) amount {
	if r.cents == nil {
		return amount{r.hours[i], 100 * r.hours[i] * r.charges[i]}
	}
	return amount{r.hours[i], r.cents[i]}
}

func (r *run) all() iter.Seq2[portfolio.Month, amount] {
	return func(yield func(portfolio.Month, amount) bool) {
		for i := range r.hours {
			if !yield(r.first+portfolio.Month(i), r.at(i)) {
				return
			}
		}
	}
}

// A post is one researcher's work on one project.
type post struct {
	project portfolio.ProjectID
	who     portfolio.ResearcherID
	runs    []*run // by work package
	targets []*portfolio.Target
	account
	overCap account
}

// target returns the hours that the post is meant to have in m.
func (p *post) target(who *portfolio.Researcher, m portfolio.Month) float64 {
	for _, t := range p.targets {
		if t.Months.Contains(m) {
			return t.At(who.Capacity(m))
		}
	}
	return 0
}

// The ledger's entries are the portfolio's own, each with its work.
type (
	projectEntry struct {
		*portfolio.Project
		id       portfolio.ProjectID
		packages []*packageEntry
		lines    int     // that are not empty
		posts    []*post // by researcher
		account
		overCap account
	}
	packageEntry struct {
		*portfolio.WorkPackage
		id   portfolio.PackageID
		runs []*run // by researcher and month
		account
		overCap account
	}
	personEntry struct {
		*portfolio.Researcher
		id    portfolio.ResearcherID
		posts []*post // by project
		account
	}
)

// A ledger is the lines of a plan and its booked months, added up by everything that a report shows.
// What exists only in scenarios is described as in the first one that has it.
type ledger struct {
	p        *portfolio.Portfolio
	projects []projectEntry
	packages []packageEntry
	people   []personEntry
	whole    account
	overCap  account

	past, open portfolio.Span // the booked months and the rest, without ends
	horizon    portfolio.Span // from the first month with firm work to the last

	rounded  bool
	decimals int // that the hours of a rounded plan have, booked ones included
	lines    int // that are not empty
}

// finestHours is how many decimals of an hour a workbook keeps. A plan read back from it still keeps every rule.
const finestHours = 9

// newLedger adds up a plan whose hours are multiples of step, or are not rounded if step is 0.
func newLedger(p *portfolio.Portfolio, plan *portfolio.Plan, step float64) *ledger {
	l := &ledger{
		p: p, rounded: step > 0, decimals: finestHours,
		past: portfolio.Span{Last: p.Settings.PlanFrom - 1}, open: p.Settings.Open(portfolio.Always()),
	}
	if l.rounded {
		l.decimals = decimalsOf(step)
		for _, a := range p.Actuals {
			l.decimals = max(l.decimals, decimalsOf(a.Hours))
		}
	}
	l.openEntries()
	l.book()
	lines := make([][]*portfolio.Line, len(l.projects))
	for i := range plan.Lines {
		id := l.packages[plan.Lines[i].Package].Project
		lines[id] = append(lines[id], &plan.Lines[i])
	}
	parallel.Each(len(l.projects), func(id int) {
		prices := priceList{ledger: l, months: nowhere, charges: map[*portfolio.Researcher][]float64{}}
		for _, line := range lines[id] {
			prices.months = prices.months.Hull(line.Months())
		}
		for _, line := range lines[id] {
			l.plan(line, &prices)
		}
		l.addUp(&l.projects[id])
	})
	for i := range l.projects {
		l.carry(&l.projects[i])
	}
	l.horizon = l.whole[firm].extent()
	return l
}

func (l *ledger) openEntries() {
	setups := l.p.Setups()
	l.people, l.projects = make([]personEntry, 0, len(l.p.Researchers)), make([]projectEntry, 0, len(l.p.Projects))
	for i := range l.p.Researchers {
		in := firstWith(setups, func(s *portfolio.Setup) bool { return !s.Researchers[i].Absent })
		l.people = append(l.people, personEntry{Researcher: &in.Researchers[i], id: portfolio.ResearcherID(i)})
	}
	for i := range l.p.Projects {
		in := firstWith(setups, func(s *portfolio.Setup) bool { return !s.Projects[i].Absent })
		l.projects = append(l.projects, projectEntry{Project: &in.Projects[i], id: portfolio.ProjectID(i)})
	}
	l.packages = make([]packageEntry, len(l.p.Packages))
	for i := range l.packages {
		in := firstWith(setups, func(s *portfolio.Setup) bool { return !s.Packages[i].Absent })
		l.packages[i] = packageEntry{WorkPackage: &in.Packages[i], id: portfolio.PackageID(i)}
		project := &l.projects[in.Packages[i].Project]
		project.packages = append(project.packages, &l.packages[i])
	}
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

// book enters the actuals, a run for each month.
func (l *ledger) book() {
	actuals := slices.Clone(l.p.Actuals)
	order := func(a, b portfolio.Actual) int {
		return cmp.Or(cmp.Compare(a.Package, b.Package), cmp.Compare(a.Researcher, b.Researcher), int(a.Month-b.Month))
	}
	slices.SortStableFunc(actuals, order)
	for len(actuals) > 0 {
		a := actuals[0]
		for actuals = actuals[1:]; len(actuals) > 0 && order(a, actuals[0]) == 0; actuals = actuals[1:] {
			a.Hours, a.Cost = a.Hours+actuals[0].Hours, a.Cost+actuals[0].Cost
		}
		r := &run{
			pkg: a.Package, who: a.Researcher, standing: portfolio.Booked,
			first: a.Month, hours: []float64{a.Hours}, cents: []float64{100 * a.Cost}, rates: l.people[a.Researcher].Researcher,
		}
		if l.rounded {
			r.cents[0] = math.Round(100 * money.Booked(a.Hours, a.Cost, l.charge(r, a.Month)))
		}
		l.packages[a.Package].runs = append(l.packages[a.Package].runs, r)
	}
}

// plan enters a line of the plan, cut where it passes from one setup's work to another's.
func (l *ledger) plan(line *portfolio.Line, prices *priceList) {
	for rest := l.open.Intersect(line.Months()); rest.Len() > 0; {
		setup, months := l.setupOf(line, rest)
		r := &run{
			pkg: line.Package, who: line.Researcher, first: months.First,
			standing: l.p.Standing(line.Package, line.Researcher, months.First),
			hours:    line.Hours[months.First-line.First:][:months.Len()],
			rates:    l.people[line.Researcher].Researcher,
		}
		if setup != nil {
			r.rates = &setup.Researchers[line.Researcher]
		}
		if r.charges = prices.of(r); l.rounded {
			l.roundLines(r)
		}
		if setup != nil || slices.Max(r.hours) > 0 {
			l.packages[line.Package].runs = append(l.packages[line.Package].runs, r)
		}
		rest.First = months.Last + 1
	}
}

// setupOf returns the first setup that has the line's work in the first of some months, and the months from there
// in which that stays so. The setup is nil in a month that none has.
func (l *ledger) setupOf(line *portfolio.Line, months portfolio.Span) (*portfolio.Setup, portfolio.Span) {
	if l.p.Has(line.Package, line.Researcher, months.First) {
		return &l.p.Setup, months.Intersect(l.p.Packages[line.Package].Months)
	}
	months.Last = months.First
	for i := range l.p.Scenarios {
		if s := &l.p.Scenarios[i].Setup; s.Has(line.Package, line.Researcher, months.First) {
			return s, months
		}
	}
	return nil, months
}

// A priceList has what one project is charged for an hour of each researcher, in the months of its plan.
type priceList struct {
	*ledger
	months  portfolio.Span
	charges map[*portfolio.Researcher][]float64
}

func (p *priceList) of(r *run) []float64 {
	charges := p.charges[r.rates]
	if charges == nil {
		charges = make([]float64, p.months.Len())
		for i := range charges {
			charges[i] = p.charge(r, p.months.First+portfolio.Month(i))
		}
		p.charges[r.rates] = charges
	}
	return charges[r.first-p.months.First:][:len(r.hours)]
}

// roundLines costs each line of a run to the cent.
func (l *ledger) roundLines(r *run) {
	r.hours, r.cents = slices.Clone(r.hours), make([]float64, len(r.hours))
	for i, hours := range r.hours {
		r.hours[i] = l.hours(hours)
		r.cents[i] = math.Round(100 * money.Cost(r.hours[i], r.charges[i]))
	}
}

// addUp enters a project's runs in its own accounts.
func (l *ledger) addUp(project *projectEntry) {
	posts := map[portfolio.ResearcherID]*post{}
	for _, w := range project.packages {
		slices.SortFunc(w.runs, func(a, b *run) int { return cmp.Or(int(a.who-b.who), int(a.first-b.first)) })
		for _, r := range w.runs {
			p := posts[r.who]
			if p == nil {
				p = &post{project: project.id, who: r.who}
				posts[r.who], project.posts = p, append(project.posts, p)
			}
			p.runs = append(p.runs, r)
			p.add(r)
			w.add(r)
			if r.overCap = l.overCapOf(r); r.overCap != nil {
				p.overCap.add(r.overCap)
				w.overCap.add(r.overCap)
			}
			for i := range r.hours {
				if r.at(i) != (amount{}) {
					project.lines++
				}
			}
		}
		project.merge(&w.account)
		project.overCap.merge(&w.overCap)
	}
	slices.SortFunc(project.posts, func(a, b *post) int { return int(a.who - b.who) })
	for i, t := range project.Targets {
		if p := posts[t.Researcher]; p != nil {
			p.targets = append(p.targets, &project.Targets[i])
		}
	}
}

// carry adds a project's totals to those of its people and of the whole.
func (l *ledger) carry(project *projectEntry) {
	for _, p := range project.posts {
		person := &l.people[p.who]
		person.posts = append(person.posts, p)
		person.merge(&p.account)
	}
	l.whole.merge(&project.account)
	l.overCap.merge(&project.overCap)
	l.lines += project.lines
}

// runs yields every run, by project, work package, researcher and month.
func (l *ledger) runs() iter.Seq[*run] {
	return func(yield func(*run) bool) {
		for i := range l.projects {
			for _, w := range l.projects[i].packages {
				for _, r := range w.runs {
					if !yield(r) {
						return
					}
				}
			}
		}
	}
}

// booked reports whether any work is booked.
func (l *ledger) booked() bool { return l.whole[firm].touches(l.past) }

// tentative reports whether any work may not happen.
func (l *ledger) tentative() bool { return len(l.whole[pending])+len(l.whole[scenario]) > 0 }
