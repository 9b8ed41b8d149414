package formulate

import (
	"context"
	"errors"
	"slices"

	"grantplan/internal/rules/audit"
	"grantplan/internal/trait"
	"grantplan/portfolio"
)

// A lever chooses the rules that a remedy may change. It is told whether a rule allows anything at all so far.
type lever func(r portfolio.Rule, open bool) bool

// remedies proposes more money, more hours, both if neither is enough, and less work. Each comes with a plan, and is
// kept only if audit accepts that plan for the portfolio so changed.
func (m *model) remedies(ctx context.Context, e *easing) ([]portfolio.Remedy, error) {
	key := e.keyPeople()
	money := func(r portfolio.Rule, _ bool) bool { return r.Kind.InMoney() }
	hours := func(r portfolio.Rule, _ bool) bool { return !r.Kind.InMoney() }
	atWork := func(r portfolio.Rule, open bool) bool { return hours(r, open) && open }
	few := func(r portfolio.Rule, open bool) bool { return atWork(r, open) && key[r.Researcher] }
	both := func(r portfolio.Rule, open bool) bool { return open || r.Kind.InMoney() }

	f := remedyFinder{model: m}
	f.firstOf(ctx, money)
	if f.canHelp(ctx, hours) {
		f.firstOf(ctx, few, atWork, hours)
	}
	if len(f.found) == 0 {
		f.firstOf(ctx, both, func(portfolio.Rule, bool) bool { return true })
	}
	f.try(m.changes(nil, e.missed), e.plan(e.x, e.divide(e.x)))
	return f.found, f.err
}

// keyPeople picks, for each project that falls short, the one researcher whose hours hold it back most.
func (e *easing) keyPeople() map[portfolio.ResearcherID]bool {
	best := map[portfolio.ProjectID]int{}
	for i, means := range e.meanings {
		if e.blame[i] == 0 || !means.Kind.Traits().Per(trait.Researcher) || e.problem.Rows[i].Upper == 0 {
			continue
		}
		for _, t := range e.problem.Rows[i].Terms {
			if int(t.Variable) >= len(e.allocations) {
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
	for _, l := range levers {
		if f.pull(ctx, l) {
			return
		}
	}
}

// canHelp reports whether there would be a plan without any of the lever's limits. Without those on people's hours,
// projects share nothing, so that is quickly settled.
func (f *remedyFinder) canHelp(ctx context.Context, l lever) bool {
	_, err := f.stretch(ctx, func(int) bool { return false }, f.rowsOf(l))
	return f.succeeded(err)
}

// rowsOf returns a test for the rows that a lever may raise.
func (m *model) rowsOf(l lever) func(row int) bool {
	return func(i int) bool {
		rule, row := m.meanings[i].Rule, &m.problem.Rows[i]
		shareOfNothing := rule.Kind == portfolio.MaximumShare && row.Upper <= 0 && !m.isAtWork(rule)
		return rule.Kind != "" && row.Above == hard && !shareOfNothing && l(rule, row.Upper > 0)
	}
}

// pull raises the lever's limits as little as it can. More capacity raises minimum shares with it, so that may
// have to be done again.
func (f *remedyFinder) pull(ctx context.Context, l lever) (worked bool) {
	const rounds = 5
	var changes []portfolio.Change
	m := f.model
	for range rounds {
		chosen := m.rowsOf(l)
		solution, err := m.stretch(ctx, chosen, m.rowsOfKind())
		if !f.succeeded(err) {
			return false
		}
		var missed []miss
		for i, row := range m.problem.Rows {
			if value := row.Value(solution.X); chosen(i) && value > row.Upper+audit.HoursTolerance/10 {
				missed = append(missed, miss{i, row.Upper, value})
			}
		}
		if changes = m.changes(changes, missed); f.try(changes, m.plan(solution.X, m.divide(solution.X))) {
			return true
		}
		m = newModel(f.With(changes...), f.previous)
	}
	return false
}

func (m *model) isAtWork(r portfolio.Rule) bool {
	return m.Researchers[r.Researcher].Capacity(r.Months.First) > 0
}

// try adds the remedy of the changes, if they make the plan valid without any shortfall.
func (f *remedyFinder) try(changes []portfolio.Change, plan portfolio.Plan) (worked bool) {
	if slices.ContainsFunc(f.found, func(r portfolio.Remedy) bool { return slices.Equal(r.Changes, changes) }) {
		return true
	}
	verdict := audit.Judge(f.With(changes...), plan, nil)
	if worked = verdict.Valid() && len(verdict.Shortfalls) == 0; worked && len(changes) > 0 {
		f.found = append(f.found, portfolio.Remedy{Changes: changes})
	}
	return worked
}

func (f *remedyFinder) succeeded(err error) bool {
	if err != nil && !errors.Is(err, errUnproven) {
		f.err = err
	}
	return err == nil
}
