package formulate

import (
	"context"
	"math"

	"grantplan/formulate/internal/priority"
	"grantplan/internal/numeric/parallel"
	"grantplan/internal/rules/salaries"
	"grantplan/lsq"
	"grantplan/portfolio"
)

func (in *inputs) paysSalaries() bool { return in.Settings.Aim == portfolio.SalariesAim }

// salariesResult plans a portfolio that has only grants in hand. The result's figures are measured on its plan, and
// the proof of the first gap stands only if they bear it out.
func salariesResult(ctx context.Context, m model, o Options) (result *portfolio.Result, err error) {
	from := portfolio.Earliest
	first, gapErr := findFirstGap(ctx, m) // if that fails, the plan itself will say why
	if gapErr == nil {
		from = first.Until + 1
	}
	var helps []portfolio.Help
	parallel.Do(func() { result, err = m.monthlyFrom(from).bestResult(ctx, o) }, func() {
		if o.Explain && gapErr == nil {
			helps = findHelps(ctx, first)
		}
	})
	if err != nil || result.Status != portfolio.Optimal && result.Status != portfolio.Feasible {
		return result, err
	}
	f := salaries.Measure(m.in.Portfolio, result.Plan)
	paid := portfolio.Paid{Until: f.PaidUntil(), Months: f.Months}
	paid.Proved = !paid.Short() || gapErr == nil && first.Proved && first.Until == paid.Until
	result.Salaries = &portfolio.Salaries{
		Paid: paid, UnpaidCommitments: f.UnpaidCommitments, Gap: f.Gap(), FromReserves: f.FromReserves, Helps: helps,
	}
	return result, nil
}

// paySalaries minimises the goals of the aim salaries in turn, and then the score. The result is in the terms of the
// model's problem, and its Bound covers the plans that are as good in every goal.
func (m model) paySalaries(ctx context.Context, progress func(float64)) (*lsq.Result, error) {
	goals := newSalaryGoals(m)
	search := priority.New(&goals.Problem, goals.inOrder()...)
	search.Progress = progress
	best, err := search.Finish(ctx)
	if err != nil {
		return nil, err
	}
	margin := max(0, best.Objective-best.Bound)
	best.X, best.Multipliers = best.X[:len(m.problem.Variables)], nil
	m.cleanShares(best.X)
	best.Objective, best.Violation = m.problem.Evaluate(best.X)
	best.Bound = max(0, best.Objective-margin)
	return best, nil
}

// cleanShares puts hours that miss a whole percent only by the solver's rounding error exactly on it.
func (m model) cleanShares(x []float64) {
	const noise = 1e-7 // hours; the rules' tolerances allow for thousands of these
	for j, a := range m.layout.allocations {
		percent := m.in.Researchers[a.researcher].Capacity(a.months.First) * float64(a.months.Len()) / 100
		if whole := math.Round(x[j]/percent) * percent; math.Abs(x[j]-whole) <= noise {
			x[j] = whole
		}
	}
}
