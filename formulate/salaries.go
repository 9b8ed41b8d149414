package formulate

import (
	"context"
	"errors"
	"math"
	"slices"

	"grantplan/formulate/internal/priority"
	"grantplan/internal/rules/audit"
	"grantplan/internal/rules/salaries"
	"grantplan/lsq"
	"grantplan/portfolio"
)

func (in *inputs) paysSalaries() bool { return in.Settings.Aim == portfolio.SalariesAim }

// A firstGap is the first month in which no plan pays everyone, as a search through the goals found it.
type firstGap struct {
	portfolio.Paid
	goals  *salaryGoals
	prices []float64 // of the goals' rows, for the gap of that month; nil if there is none
	x      []float64 // a point with the least gap in that month
}

// findFirstGap keeps the commitments and then each month's Cover, until it comes to a month in which someone must be
// short. It leaves the search at that month's goal, and returns its optimum, or nil if there is no such month.
func (g *salaryGoals) findFirstGap(ctx context.Context, search *priority.Search) (*firstGap, *priority.Optimum, error) {
	unpaid, err := search.Try(ctx)
	if err != nil {
		return nil, nil, err
	}
	search.Keep(unpaid)
	first := &firstGap{Paid: portfolio.Paid{Until: g.months.Last, Months: g.months, Proved: true}, goals: g}
	for month := range g.months.All() {
		gap, err := search.Try(ctx)
		if err != nil {
			return nil, nil, err
		}
		if gap.Value > audit.MoneyTolerance {
			first.Until, first.Proved, first.prices, first.x = month-1, gap.Bound > leastProvedGap, gap.Prices, gap.X
			if unpaid.Prices != nil {
				first.Proved = g.provesGap(ctx, month, unpaid.Value)
			}
			return first, gap, nil
		}
		search.Keep(gap)
	}
	return first, nil, nil
}

// leastProvedGap is the money that a bound on a gap must exceed, so that it is not the solver's rounding error.
const leastProvedGap = audit.MoneyTolerance / 10

// provesGap reports whether a dual bound shows that every plan has a gap by some month, unless it leaves more of the
// commitments unpaid. The search's own bound shows that only if all commitments are paid: otherwise it has kept them
// by their prices, which are not exact.
func (g *salaryGoals) provesGap(ctx context.Context, month portfolio.Month, unpaid float64) bool {
	row := atMost(unpaid*(1+1e-9)+leastProvedGap, hard, 0)
	row.Terms = g.commitments
	p := lsq.Problem{Variables: g.Variables, Rows: append(slices.Clip(g.Rows), row)}
	least, err := priority.New(&p, slices.Concat(g.gaps[:month-g.months.First+1]...)).Try(ctx)
	return err == nil && least.Bound > leastProvedGap
}

// paySalaries minimises the goals of the aim salaries in turn, and then the score. The result is in the terms of the
// model's problem, and its Bound covers the plans that are as good in every goal.
func (m model) paySalaries(ctx context.Context, progress func(float64)) (*lsq.Result, *firstGap, error) {
	goals := newSalaryGoals(m)
	search := priority.New(&goals.Problem, goals.inOrder()...)
	search.Progress = progress
	first, gap, err := goals.findFirstGap(ctx, search)
	if err != nil {
		return nil, nil, err
	}
	if gap != nil {
		search.Keep(gap)
	}
	best, err := search.Finish(ctx)
	if err != nil {
		return nil, nil, err
	}
	margin := max(0, best.Objective-best.Bound)
	best.X, best.Multipliers = best.X[:len(m.problem.Variables)], nil
	m.cleanShares(best.X)
	best.Objective, best.Violation = m.problem.Evaluate(best.X)
	best.Bound = max(0, best.Objective-margin)
	return best, first, nil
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

// salariesOf measures a plan. It claims no proof.
func salariesOf(p *portfolio.Portfolio, plan portfolio.Plan) *portfolio.Salaries {
	f := salaries.Measure(p, plan)
	return &portfolio.Salaries{
		Paid:              portfolio.Paid{Until: f.PaidUntil(), Months: f.Months},
		UnpaidCommitments: f.UnpaidCommitments, Gap: f.Gap(), FromReserves: f.FromReserves,
	}
}

// paidUntil plans the grants in hand of a portfolio as far as their first gap.
func paidUntil(ctx context.Context, p *portfolio.Portfolio) (portfolio.Paid, portfolio.Status) {
	m := newModel(p.GrantsInHand(), nil)
	plan := func(rules *problem) (*firstGap, error) {
		goals := newSalaryGoals(m.with(rules))
		first, _, err := goals.findFirstGap(ctx, priority.New(&goals.Problem, goals.inOrder()...))
		return first, err
	}
	first, err := plan(m.problem)
	if errors.Is(err, errUnproven) && ctx.Err() == nil {
		var accepted *easing
		accepted, err = m.acceptedEasing(ctx)
		switch {
		case err != nil:
		case accepted == nil:
			return portfolio.Paid{}, portfolio.Infeasible
		default:
			first, err = plan(accepted.problem)
		}
	}
	if err != nil {
		return portfolio.Paid{}, portfolio.Stopped
	}
	return first.Paid, portfolio.Optimal
}

// acceptedEasing returns the hard rules as eased within Accepted shortfall, or nil if that is not enough.
func (m model) acceptedEasing(ctx context.Context) (*easing, error) {
	least, err := ease(ctx, m.problem)
	if err != nil {
		return nil, err
	}
	return easeWithin(ctx, m.problem, allowances(m.in.Portfolio, m.problem.meanings), least)
}
