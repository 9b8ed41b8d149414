package formulate

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"grantplan/formulate/internal/priority"
	"grantplan/internal/rules/audit"
	"grantplan/lsq"
	"grantplan/portfolio"
)

// A firstGap is the first month in which no plan pays everyone, as a search through the goals found it.
type firstGap struct {
	portfolio.Paid
	model  model // with the hard rules as eased, if a shortfall is accepted
	goals  *salaryGoals
	prices []float64 // of the goals' rows, for the gap of that month; nil if there is none
	x      []float64 // a point with the least gap in that month
}

// errNoPlan says that the hard rules cannot hold.
var errNoPlan = errors.New("no plan")

// planAgain finds the first gap of a portfolio's grants in hand.
func planAgain(ctx context.Context, p *portfolio.Portfolio) (*firstGap, error) {
	return findFirstGap(ctx, newModel(p.GrantsInHand(), nil))
}

// findFirstGap plans as far as the first gap. That needs no month by itself, so the model may be a fraction of the size
// of a plan's.
func findFirstGap(ctx context.Context, m model) (*firstGap, error) {
	search := func(m model) (*firstGap, error) {
		goals := newSalaryGoals(m)
		return goals.payInFull(ctx, m, priority.New(&goals.Problem, goals.inOrder()...))
	}
	first, err := search(m)
	if !errors.Is(err, errUnproven) || ctx.Err() != nil {
		return first, err
	}
	least, err := ease(ctx, m.problem)
	if err != nil {
		return nil, err
	}
	accepted, err := easeWithin(ctx, m.problem, allowances(m.in.Portfolio, m.problem.meanings), least)
	if accepted == nil {
		return nil, cmp.Or(err, errNoPlan)
	}
	return search(m.with(accepted.problem))
}

// payInFull keeps the commitments and then each month's Cover, until it comes to a month in which someone must be
// short. It leaves the search at that month's goal.
func (g *salaryGoals) payInFull(ctx context.Context, m model, search *priority.Search) (*firstGap, error) {
	unpaid, err := search.Try(ctx)
	if err != nil {
		return nil, err
	}
	search.Keep(unpaid)
	first := &firstGap{Paid: portfolio.Paid{Until: g.months.Last, Months: g.months, Proved: true}, model: m, goals: g}
	for month := range g.months.All() {
		gap, err := search.Try(ctx)
		if err != nil {
			return nil, err
		}
		if gap.Value > audit.MoneyTolerance {
			first.Until, first.Proved, first.prices, first.x = month-1, gap.Bound > leastProvedGap, gap.Prices, gap.X
			if unpaid.Prices != nil {
				first.Proved = g.provesGap(ctx, month, unpaid.Value)
			}
			return first, nil
		}
		search.Keep(gap)
	}
	return first, nil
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
