package formulate

import (
	"context"
	"errors"
	"slices"

	"grantplan/internal/rules/audit"
	"grantplan/internal/trait"
	"grantplan/portfolio"
)

// A ruleChoice chooses the rules that a remedy may change. It is told whether a rule allows anything at all so far.
type ruleChoice func(r portfolio.Rule, open bool) bool

// findRemedies proposes more money, more hours, both if neither is enough, and less work. Each comes with a plan, and
// is kept only if audit accepts that plan for the portfolio so changed.
func findRemedies(ctx context.Context, m model, e *easing) ([]portfolio.Remedy, error) {
	key := e.keyPeople(m.layout)
	money := func(r portfolio.Rule, _ bool) bool { return r.Kind.InMoney() }
	hours := func(r portfolio.Rule, _ bool) bool { return !r.Kind.InMoney() }
	atWork := func(r portfolio.Rule, open bool) bool { return hours(r, open) && open }
	few := func(r portfolio.Rule, open bool) bool { return atWork(r, open) && key[r.Researcher] }
	both := func(r portfolio.Rule, open bool) bool { return open || r.Kind.InMoney() }

	f := remedyFinder{given: m}
	f.firstOf(ctx, money)
	if f.canHelp(ctx, hours) {
		f.firstOf(ctx, few, atWork, hours)
	}
	if len(f.found) == 0 {
		f.firstOf(ctx, both, func(portfolio.Rule, bool) bool { return true })
	}
	lessWork := addChanges(m.in.Portfolio, m.layout.projects, nil, e.problem.breaches(e.missed))
	f.try(lessWork, m.unevenPlan(e.x))
	return f.found, f.err
}

// keyPeople picks, for each project that falls short, the one researcher whose hours hold it back most.
func (e *easing) keyPeople(l *layout) map[portfolio.ResearcherID]bool {
	best := map[portfolio.ProjectID]int{}
	for i, means := range e.problem.meanings {
		if e.resistance[i] == 0 || !means.Kind.Traits().Per(trait.Researcher) || e.problem.Rows[i].Upper == 0 {
			continue
		}
		for _, t := range e.problem.Rows[i].Terms {
			if int(t.Variable) >= len(l.allocations) {
				continue
			}
			if at, ok := best[l.projectOf(t.Variable)]; !ok || e.resistance[i] > e.resistance[at]*(1+1e-6) {
				best[l.projectOf(t.Variable)] = i
			}
		}
	}
	key := map[portfolio.ResearcherID]bool{}
	for _, ms := range e.missed {
		if i, ok := best[e.problem.meanings[ms.row].Project]; ok {
			key[e.problem.meanings[i].Researcher] = true
		}
	}
	return key
}

// A remedyFinder collects the remedies for a model that has no plan.
type remedyFinder struct {
	given model
	found []portfolio.Remedy
	err   error
}

// firstOf adds the remedy of the first choice of rules that has one.
func (f *remedyFinder) firstOf(ctx context.Context, choices ...ruleChoice) {
	for _, choice := range choices {
		if f.raiseLimits(ctx, choice) {
			return
		}
	}
}

// canHelp reports whether there would be a plan without any of the chosen limits. Without those on people's hours,
// projects share nothing, so that is quickly settled.
func (f *remedyFinder) canHelp(ctx context.Context, choice ruleChoice) bool {
	p := f.given.problem
	_, err := p.leastMiss(ctx, func(int) bool { return false }, chosenRows(f.given.in, p, choice))
	return f.succeeded(err)
}

// chosenRows returns a test for the rows that a choice allows to be raised.
func chosenRows(in *inputs, p *problem, choice ruleChoice) func(row int) bool {
	return func(i int) bool {
		rule, row := p.meanings[i].Rule, &p.Rows[i]
		shareOfNothing := rule.Kind == portfolio.MaximumShare && row.Upper <= 0 &&
			in.Researchers[rule.Researcher].Capacity(rule.Months.First) <= 0
		return rule.Kind != "" && row.Above == hard && !shareOfNothing && choice(rule, row.Upper > 0)
	}
}

// raiseLimits raises the chosen limits as little as it can. More capacity raises minimum shares with it, so that may
// have to be done again.
func (f *remedyFinder) raiseLimits(ctx context.Context, choice ruleChoice) (worked bool) {
	const rounds = 5
	var changes []portfolio.Change
	m := f.given
	for range rounds {
		chosen := chosenRows(m.in, m.problem, choice)
		solution, err := m.problem.leastMiss(ctx, chosen, m.problem.rowsOfKind())
		if !f.succeeded(err) {
			return false
		}
		var missed []miss
		for i, row := range m.problem.Rows {
			if value := row.Value(solution.X); chosen(i) && value > row.Upper+audit.HoursTolerance/10 {
				missed = append(missed, miss{i, row.Upper, value})
			}
		}
		changes = addChanges(m.in.Portfolio, m.layout.projects, changes, m.problem.breaches(missed))
		if f.try(changes, m.unevenPlan(solution.X)) {
			return true
		}
		m = newModel(f.given.in.With(changes...), f.given.in.previous)
	}
	return false
}

// try adds the remedy of the changes, if they make the plan valid without any shortfall.
func (f *remedyFinder) try(changes []portfolio.Change, plan portfolio.Plan) (worked bool) {
	if slices.ContainsFunc(f.found, func(r portfolio.Remedy) bool { return slices.Equal(r.Changes, changes) }) {
		return true
	}
	verdict := audit.Judge(f.given.in.With(changes...), plan, nil)
	worked = verdict.Valid() && len(verdict.Shortfalls) == 0
	if worked && len(changes) > 0 {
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
