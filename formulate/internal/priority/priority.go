// Package priority minimises several goals in turn, each without giving up any of those before it.
//
// Each goal is a linear program. Its multipliers say which variables and rows have a price, and the points that are
// optimal are just those that leave these where they are (complementary slackness). So a goal is kept by holding them
// still, which takes no tolerance on the goal and makes each program smaller than the last.
//
// Most goals need no program of their own. One program with falling weights guesses a point that is best for all of
// them, and a goal whose variables are at their lower bounds there cannot be bettered. A wrong guess costs only time.
package priority

import (
	"context"
	"errors"
	"math"
	"slices"

	"grantplan/lsq"
)

// ErrUnproven says that the hard rows cannot hold, or that the context or rounding error ended the search for a proof.
var ErrUnproven = errors.New("no proof")

// A Goal is a sum of costs times variables, to be made as small as it can be. No cost is negative.
type Goal []lsq.Term

// Value returns the goal's sum at x.
func (g Goal) Value(x []float64) float64 { return (&lsq.Row{Terms: g}).Value(x) }

func (g Goal) largestCost() (cost float64) {
	for _, t := range g {
		cost = max(cost, t.Coefficient)
	}
	return cost
}

// These are in the units of the variables, with the largest cost of a goal scaled to 1.
const (
	atBound    = 1e-7 // a variable that is no further from its bound is there
	leastPrice = 1e-6 // a smaller one is the solver's rounding error
	sameValue  = 1e-8 // the share by which two values of a goal may differ and count as one
)

// A Search narrows a problem down, goal by goal. Until Finish, only its bounds and hard rows count.
type Search struct {
	// Progress, if not nil, is told what share of the goals is done.
	Progress func(done float64)

	kept    int         // goals
	problem lsq.Problem // a copy, as narrowed so far
	rowsOf  [][]int32   // of each variable
	goals   []Goal      // those that are left
	x       []float64   // keeps the hard rows; nil before the first guess
	guessed bool        // x is a guess for the goals that are left
}

// New returns a search on p, which it does not change.
func New(p *lsq.Problem, goals ...Goal) *Search {
	own := lsq.Problem{Variables: slices.Clone(p.Variables), Rows: slices.Clone(p.Rows)}
	return &Search{problem: own, rowsOf: rowsByVariable(p), goals: goals}
}

// Replace puts other goals in the place of those that are left.
func (s *Search) Replace(goals ...Goal) { s.goals = goals }

// An Optimum is the best that can be had of a goal, given those that were kept.
type Optimum struct {
	Value float64
	Bound float64 // proved by the multipliers: no point has a lower value
	// Prices are the rows' multipliers, with the largest cost scaled to 1; nil if the goal needed no program.
	Prices []float64
	X      []float64
	better bool // than the guess
}

// Try minimises the next goal. The search stays at that goal until Keep.
func (s *Search) Try(ctx context.Context) (*Optimum, error) {
	goal := s.goals[0]
	if s.x == nil || !s.guessed && len(s.aboveBounds(goal)) > 0 {
		if err := s.guess(ctx); err != nil {
			return nil, err
		}
	}
	value, above := goal.Value(s.x), s.aboveBounds(goal)
	if len(above) == 0 {
		return &Optimum{Value: value, Bound: value, X: s.x}, nil
	}
	found, err := s.partWith(above).minimise(ctx, s.costs(goal))
	if err != nil {
		return nil, err
	}
	scale, least := goal.largestCost(), goal.Value(found.X)
	bound := least - scale*max(0, found.Objective-found.Bound)
	best := &Optimum{Value: value, Bound: bound, Prices: found.Multipliers, X: s.x}
	if least < value-sameValue*(scale+value) {
		best.Value, best.X, best.better = least, found.X, true
	}
	return best, nil
}

// Keep narrows the problem to the points that are as good as the optimum that Try has just returned, and moves on to
// the next goal.
func (s *Search) Keep(best *Optimum) {
	goal := s.goals[0]
	s.goals, s.x, s.guessed = s.goals[1:], best.X, s.guessed && !best.better
	s.kept++
	if s.Progress != nil {
		s.Progress(float64(s.kept) / float64(s.kept+len(s.goals)+1))
	}
	if len(s.aboveBounds(goal)) > 0 {
		s.holdWhatHasAPrice(goal, best.Prices)
		return
	}
	for _, t := range goal {
		s.hold(t.Variable)
	}
}

// Finish keeps the goals that are left, and then minimises the problem's own objective. The result's X and
// Multipliers are those of the whole problem, but its Objective and Bound leave out what is held still.
func (s *Search) Finish(ctx context.Context) (*lsq.Result, error) {
	for len(s.goals) > 0 {
		best, err := s.Try(ctx)
		if err != nil {
			return nil, err
		}
		s.Keep(best)
	}
	return s.whole().minimise(ctx, nil)
}

// aboveBounds returns the variables of a goal that x has above their lower bounds.
func (s *Search) aboveBounds(goal Goal) (variables []int32) {
	for _, t := range goal {
		if t.Coefficient > 0 && s.x[t.Variable] > s.problem.Variables[t.Variable].Lower+atBound {
			variables = append(variables, t.Variable)
		}
	}
	return variables
}

// guess minimises the sum of the goals that are left, each with less weight than the one before.
func (s *Search) guess(ctx context.Context) error {
	const steepestFall, leastWeight = 0.5, 1e-5 // the solver would not tell smaller weights from 0
	fall := max(steepestFall, math.Pow(leastWeight, 1/float64(len(s.goals))))
	var sum Goal
	weight := 1.0
	for _, goal := range s.goals {
		for _, t := range goal {
			sum = append(sum, lsq.Term{Variable: t.Variable, Coefficient: weight * t.Coefficient})
		}
		weight *= fall
	}
	part := s.whole()
	if s.x != nil {
		part = s.partWith(s.aboveBounds(sum))
	}
	found, err := part.solve(ctx, s.costs(sum)) // a guess needs no proof
	if err != nil {
		return err
	}
	s.x, s.guessed = found.X, true
	return nil
}

// costs returns the cost of every variable in a goal, scaled so that the largest is 1.
func (s *Search) costs(goal Goal) []float64 {
	costs, scale := make([]float64, len(s.problem.Variables)), goal.largestCost()
	for _, t := range goal {
		if t.Coefficient > 0 {
			costs[t.Variable] += t.Coefficient / scale
		}
	}
	return costs
}

// holdWhatHasAPrice fixes each variable and row whose moving would change the goal.
func (s *Search) holdWhatHasAPrice(goal Goal, prices []float64) {
	reduced := s.costs(goal)
	for i, price := range prices {
		if price == 0 {
			continue
		}
		row := &s.problem.Rows[i]
		for _, t := range row.Terms {
			reduced[t.Variable] -= price * t.Coefficient
		}
		if slices.ContainsFunc(row.Terms, func(t lsq.Term) bool { return math.Abs(price*t.Coefficient) > leastPrice }) {
			value := row.Value(s.x)
			row.Lower, row.Upper, row.Below, row.Above = value, value, hard, hard
		}
	}
	for j, cost := range reduced {
		if math.Abs(cost) > leastPrice {
			s.hold(int32(j))
		}
	}
}

func (s *Search) hold(j int32) {
	v := &s.problem.Variables[j]
	if s.x[j] <= v.Lower+atBound {
		s.x[j] = v.Lower
	}
	v.Lower, v.Upper = s.x[j], s.x[j]
}
