package formulate

import (
	"context"
	"math"
	"slices"

	"grantplan/lsq"
	"grantplan/portfolio"
)

// A problem is the least-squares problem for a layout, with what each row stands for. Its variables are the layout's
// allocations, then any subtotals, and then the layout's outlets.
type problem struct {
	lsq.Problem
	meanings    []meaning // of each row
	constant    float64   // of the objective
	firstOutlet int32     // the variable of outlet 0
	meanCost    float64   // of an hour, by which rows of money compare with rows of hours
	sampled     bool      // some limit has too many proposals to list their outcomes
}

// clone returns a copy whose variables and rows can be changed, apart from the rows' terms and meanings.
func (p *problem) clone() *problem {
	c := *p
	c.Variables, c.Rows = slices.Clone(p.Variables), slices.Clone(p.Rows)
	return &c
}

func (p *problem) isFixed(variable int32) bool {
	return p.Variables[variable].Lower == p.Variables[variable].Upper
}

// rowsOfKind returns a test for the rows of some kinds of rule.
func (p *problem) rowsOfKind(kinds ...portfolio.RuleKind) func(row int) bool {
	return func(i int) bool { return slices.Contains(kinds, p.meanings[i].Kind) }
}

// unit returns what an hour comes to in the terms of a kind of rule.
func (p *problem) unit(kind portfolio.RuleKind) float64 {
	if kind.InMoney() {
		return p.meanCost
	}
	return 1
}

// A meaning says what a row stands for.
type meaning struct {
	portfolio.Rule // Kind is empty for a row that is no rule
	role           role
	tentative      bool    // the row does not apply in the base world
	setup          int32   // the first in which the row applies
	booked         float64 // hours or money that the row's limit already allows for
}

// repeats returns the number of months that a row of a monthly rule sums, and otherwise 1.
func (r *meaning) repeats() float64 {
	if r.Kind.Traits().Monthly() {
		return float64(r.Months.Len())
	}
	return 1
}

// inFull restates a value of the row as the user knows it: by month, or with what is booked.
func (r *meaning) inFull(value float64) float64 { return value/r.repeats() + r.booked }

type role uint8

const (
	ruleRow   role = iota
	targetRow      // draws a cell of several allocations to its target
	linkRow        // equates allocations with the variables that stand in for them, whose coefficients are negative
)

var hard = math.Inf(1)

func atLeast(limit, weight float64, block int32) lsq.Row {
	return lsq.Row{Lower: limit, Upper: math.Inf(1), Below: weight, Block: block}
}

func atMost(limit, weight float64, block int32) lsq.Row {
	return lsq.Row{Lower: math.Inf(-1), Upper: limit, Above: weight, Block: block}
}

func exactly(value, weight float64, block int32) lsq.Row {
	return lsq.Row{Lower: value, Upper: value, Below: weight, Above: weight, Block: block}
}

// minimise returns a proven optimum, or errUnproven.
func minimise(ctx context.Context, p *lsq.Problem, settings lsq.Settings) (*lsq.Result, error) {
	solution, err := lsq.Solve(ctx, p, settings)
	if err == nil && solution.Status != lsq.Optimal {
		return nil, errUnproven
	}
	return solution, err
}
