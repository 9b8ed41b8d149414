package formulate

import (
	"context"
	"errors"
	"math"
	"slices"

	"grantplan/internal/audit"
	"grantplan/portfolio"
)

// A lever chooses the rows that a remedy may change.
type lever func(row int) bool

// remedies proposes more money, more hours, both if neither is enough, and less work. It keeps those that give a
// plan when they are applied to the portfolio and solved afresh.
func (m *model) remedies(ctx context.Context, e *easing) ([]portfolio.Remedy, error) {
	money := func(i int) bool { return m.meanings[i].Kind.InMoney() }
	hours := func(i int) bool { kind := m.meanings[i].Kind; return kind != "" && !kind.InMoney() && !kind.IsFloor() }
	atWork := func(i int) bool { return hours(i) && m.problem.Rows[i].Upper > 0 }
	key := e.keyPeople()
	few := func(i int) bool { return atWork(i) && key[m.meanings[i].Researcher] }

	f := remedyFinder{model: m}
	f.firstOf(ctx, money)
	f.firstOf(ctx, few, atWork, hours)
	if len(f.found) == 0 {
		f.firstOf(ctx, func(i int) bool { return money(i) || atWork(i) }, func(i int) bool { return money(i) || hours(i) })
	}
	f.try(ctx, e.missed)
	return f.found, f.err
}

// keyPeople picks, for each project that falls short, the one researcher whose hours hold it back most.
func (e *easing) keyPeople() map[portfolio.ResearcherID]bool {
	best := map[portfolio.ProjectID]int{}
	for i, means := range e.meanings {
		if e.blame[i] == 0 || means.Kind.InMoney() || e.problem.Rows[i].Upper == 0 {
			continue
		}
		for _, t := range e.problem.Rows[i].Terms {
			if int(t.Variable) >= len(e.parts) {
				continue
			}
			if at, ok := best[e.projectOf(t.Variable)]; !ok || e.blame[i] > e.blame[at]*(1+1e-6) {
				best[e.projectOf(t.Variable)] = i
			}
		}
	}
	key := map[portfolio.ResearcherID]bool{}
	for _, ms := range e.missed {
		if i, ok := best[e.meanings[ms.row].Project]; ok {
			key[e.meanings[i].Researcher] = true
		}
	}
	return key
}

type remedyFinder struct {
	*model
	found []portfolio.Remedy
	err   error
}

// firstOf adds the remedy of the first lever that has one.
func (f *remedyFinder) firstOf(ctx context.Context, levers ...lever) {
	for _, chosen := range levers {
		solution, err := f.stretch(ctx, chosen)
		if !f.succeeded(err) {
			continue
		}
		var missed []miss
		for i := range f.problem.Rows {
			row := &f.problem.Rows[i]
			if value := row.Value(solution.X); chosen(i) && row.Above == hard && value > row.Upper+audit.HoursTolerance/10 {
				missed = append(missed, miss{i, row.Upper, value})
			}
		}
		if f.try(ctx, missed) {
			return
		}
	}
}

// try adds the remedy that moves the missed limits, if it works.
func (f *remedyFinder) try(ctx context.Context, missed []miss) bool {
	var changes []portfolio.Change
	for _, ms := range missed {
		changes = mergeChange(changes, f.change(ms))
	}
	_, err := minimise(ctx, &newModel(apply(f.Portfolio, changes), f.previous).problem, nil)
	if f.succeeded(err) {
		f.found = append(f.found, portfolio.Remedy{Changes: changes})
	}
	return err == nil
}

func (f *remedyFinder) succeeded(err error) bool {
	if err != nil && !errors.Is(err, errUnproven) {
		f.err = err
	}
	return err == nil
}

// change states a miss as a figure that the user can type, rounded the safe way.
func (m *model) change(ms miss) portfolio.Change {
	means := m.meanings[ms.row]
	c, needed := portfolio.Change{Rule: means.Rule}, means.inFull(ms.value)
	switch c.Kind {
	case portfolio.RequiredHours:
		c.From, c.To, c.Source = m.Packages[c.Package].Hours, roundDown(needed, 10), m.Packages[c.Package].Source
	case portfolio.Capacity:
		r := &m.Researchers[c.Researcher]
		c.From, c.To, c.Source = r.Capacity(c.Months.First), roundUp(needed, 1), r.Source
	case portfolio.YearlyCap:
		c.From, c.To = m.yearlyHours(baseSetup, c.Rule), roundUp(needed, 1)
	case portfolio.FunderCeiling:
		c.From, c.To, c.Source = m.yearlyHours(baseSetup, c.Rule), roundUp(needed, 1), m.Funders[c.Funder].Source
	case portfolio.MinimumShare, portfolio.MaximumShare:
		t := targetOf(&m.Setup, c.Rule)
		share := needed / max(m.Researchers[c.Researcher].Capacity(c.Months.First), negligible)
		c.Months, c.Source = t.Months.Intersect(m.projectMonths(c.Project)), t.Source
		if c.From, c.To = t.MaxShare, roundUp(share, 100); c.Kind.IsFloor() {
			c.From, c.To = t.MinShare, roundDown(share, 100)
		}
	case portfolio.Budget, portfolio.PeriodCap:
		c.From, c.To = means.inFull(ms.limit), roundUp(needed, 1)
		for setup := range slices.Backward(m.setups) {
			if budget, source := budgetOf(&m.setups[setup].Setup, c.Rule); budget != nil && same(*budget, c.From) {
				c.From, c.Source = *budget, source
			}
		}
	}
	return c
}

func (m *model) projectMonths(id portfolio.ProjectID) portfolio.Span {
	return m.projects[slices.IndexFunc(m.projects, func(p project) bool { return p.id == id })].months
}

// roundUp and roundDown round to a multiple of 1/per, except where that would be for rounding error alone.
func roundUp(v, per float64) float64   { return math.Ceil((v-1e-6)*per) / per }
func roundDown(v, per float64) float64 { return max(0, math.Floor((v+1e-6)*per)/per) }

func same(a, b float64) bool { return math.Abs(a-b) <= 1e-12*max(1, math.Abs(a)) }

// mergeChange adds c to changes, as part of an earlier one if they set the same figure or adjoining months of it.
func mergeChange(changes []portfolio.Change, c portfolio.Change) []portfolio.Change {
	at := slices.IndexFunc(changes, func(d portfolio.Change) bool {
		rule := d.Rule
		if c.Kind == portfolio.Capacity && d.Months.Last+1 == c.Months.First || c.Kind == portfolio.YearlyCap {
			rule.Months = c.Months
		}
		return d.From == c.From && (rule == c.Rule || c.Kind == portfolio.FunderCeiling && d.Kind == c.Kind && d.Funder == c.Funder)
	})
	if at < 0 {
		return append(changes, c)
	}
	if c.Kind == portfolio.Capacity {
		c.Months = changes[at].Months.Hull(c.Months)
		changes[at].Months = c.Months
	}
	if (c.To > changes[at].To) != c.Kind.IsFloor() {
		changes[at] = c
	}
	return changes
}
