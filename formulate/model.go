package formulate

import (
	"context"
	"errors"

	"grantplan/internal/numeric/parallel"
	"grantplan/internal/rules/audit"
	"grantplan/lsq"
	"grantplan/portfolio"
)

// A model is a problem together with what it was made from. Its methods only call the steps in order.
type model struct {
	in      *inputs
	layout  *layout
	problem *problem
}

func newModel(p *portfolio.Portfolio, previous map[portfolio.Cell]float64) model {
	return modelOf(newInputs(p, previous))
}

func modelOf(in *inputs) model {
	l := newLayout(in)
	return model{in, l, newProblem(in, l)}
}

// monthlyFrom returns the model in which everyone with a Cover is planned month by month, from a month on.
func (m model) monthlyFrom(month portfolio.Month) model {
	in := *m.in
	in.monthlyFrom = month
	return modelOf(&in)
}

// with returns the model with another problem on the same variables.
func (m model) with(p *problem) model { return model{m.in, m.layout, p} }

// A solution is an optimum of the model's problem, with a division that gives the work packages their hours.
type solution struct {
	*lsq.Result
	division division
}

// optimum returns the best point of the model's problem for its aim.
func (m model) optimum(ctx context.Context, progress func(float64)) (*lsq.Result, error) {
	if m.in.paysSalaries() {
		return m.paySalaries(ctx, progress)
	}
	return minimise(ctx, &m.problem.Problem, lsq.Settings{Progress: progress})
}

// solve returns the model's optimal solution, split evenly.
func (m model) solve(ctx context.Context, progress func(float64)) (solution, error) {
	optimum, err := m.optimum(ctx, progress)
	if err != nil {
		return solution{}, err
	}
	even, err := m.evenDivision(ctx, optimum.X)
	return solution{optimum, even}, err
}

func (m model) evenDivision(ctx context.Context, x []float64) (division, error) {
	return splitEvenly(ctx, m.in, m.layout, newSplitTask(m.layout, m.problem, len(m.in.Projects), x))
}

func (m model) plan(x []float64, d division) portfolio.Plan { return m.layout.plan(m.in, x, d) }

// unevenPlan returns the plan of x with the division that x happens to have. It is good enough to check rules on.
func (m model) unevenPlan(x []float64) portfolio.Plan {
	return m.plan(x, m.layout.divide(x[m.problem.firstOutlet:]))
}

func (m model) result(ctx context.Context, o Options) (*portfolio.Result, error) {
	if m.in.paysSalaries() {
		return salariesResult(ctx, m, o)
	}
	return m.bestResult(ctx, o)
}

// bestResult returns the optimal plan or, if the hard rules cannot hold, what comes closest.
func (m model) bestResult(ctx context.Context, o Options) (*portfolio.Result, error) {
	solution, err := m.solve(ctx, o.Progress)
	if errors.Is(err, errUnproven) && ctx.Err() == nil {
		return m.resultIfEased(ctx, o)
	}
	if err != nil {
		return nil, err
	}
	return m.optimal(ctx, solution, o)
}

func (m model) optimal(ctx context.Context, solution solution, o Options) (*portfolio.Result, error) {
	result := &portfolio.Result{
		Status:    portfolio.Optimal,
		Objective: solution.Objective + m.problem.constant,
		Bound:     min(solution.Bound, solution.Objective) + m.problem.constant,
	}
	parallel.Do(func() { result.Plan = m.plan(solution.X, solution.division) }, func() {
		if o.Explain && !m.in.paysSalaries() { // the prices of the score say nothing about the goals before it
			prices := m.problem.prices(solution.Result)
			result.Bottlenecks = bottlenecks(m.in, m.problem, prices, result.Objective)
			finder := detourFinder{m.in, m.layout, m.problem.meanings, solution.X, m.problem.strongestPulls(prices)}
			result.Detours = finder.detours()
		}
	})
	if o.Explain && m.in.Uncertain() {
		unhedged, err := m.unhedged(ctx)
		if err != nil && !errors.Is(err, errUnproven) { // a proven plan stands without its comparison
			return nil, err
		}
		result.Unhedged = unhedged
	}
	return result, nil
}

// resultIfEased deals with hard rules that may not all hold. It eases them as little as it can. If that is by no
// more than rounding error, as with a budget that suffices to the cent, the plan is as good as any other.
func (m model) resultIfEased(ctx context.Context, o Options) (*portfolio.Result, error) {
	least, err := ease(ctx, m.problem)
	if err != nil {
		return nil, err
	}
	if len(least.missed) == 0 {
		return m.easedResult(ctx, least, o)
	}
	accepted, err := easeWithin(ctx, m.problem, allowances(m.in.Portfolio, m.problem.meanings), least)
	switch {
	case err != nil:
		return nil, err
	case accepted != nil:
		return m.shortResult(ctx, accepted, o)
	}
	result := &portfolio.Result{Status: portfolio.Infeasible}
	if !o.Explain {
		return result, nil
	}
	both := parallel.NewGroup() // each takes several solves, so each gets a core
	both.Go(func() (err error) {
		result.Plan, result.Objective, err = m.closest(ctx, least)
		return err
	})
	both.Go(func() (err error) {
		result.Diagnosis, err = m.diagnose(ctx, least)
		return err
	})
	return result, both.Wait()
}

// easedResult returns the best plan under the eased rules.
func (m model) easedResult(ctx context.Context, e *easing, o Options) (*portfolio.Result, error) {
	eased := m.with(e.problem)
	solution, err := eased.solve(ctx, nil)
	if errors.Is(err, errUnproven) && ctx.Err() == nil {
		e.widenBudgets()
		solution, err = eased.solve(ctx, nil)
	}
	if err != nil {
		return nil, err
	}
	result, err := eased.optimal(ctx, solution, o)
	if err == nil {
		restateObjective(m.in, result)
	}
	return result, err
}

// closest returns the best plan under the eased rules, and its objective.
func (m model) closest(ctx context.Context, e *easing) (portfolio.Plan, float64, error) {
	tight := *e.problem
	tight.Problem = *e.withTightRulesFixed()
	solution, err := m.with(&tight).optimum(ctx, nil)
	x := e.x // as close, only further from the targets
	if err == nil {
		x = solution.X
	} else if !errors.Is(err, errUnproven) {
		return portfolio.Plan{}, 0, err
	}
	even, err := m.with(e.problem).evenDivision(ctx, x)
	if err != nil {
		return portfolio.Plan{}, 0, err
	}
	objective, _ := e.problem.Evaluate(x)
	return m.plan(x, even), objective + e.problem.constant, nil
}

// restateObjective gives a result its objective under the rules as they were given, and returns audit's verdict.
// Outside the base world, what was eased has a price. That is the same for every plan with those hours, so a bound
// moves with it.
func restateObjective(in *inputs, result *portfolio.Result) audit.Verdict {
	v := audit.Judge(in.Portfolio, result.Plan, in.previous)
	if result.Bound > 0 {
		result.Bound = max(0, v.Objective-(result.Objective-result.Bound))
	}
	result.Objective = v.Objective
	return v
}
