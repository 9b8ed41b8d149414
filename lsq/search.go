package lsq

import (
	"context"
	"math"
)

// A search runs the interior point method on one connected problem, and decides when to stop. The method's own
// measures only say when to look: every verdict comes from the problem as it was given.
type search struct {
	*interior
	problem  *Problem
	settings Settings
	best     Result
	steps    int
}

const (
	// surplus is how much closer than required a search goes. A variable's error is the root of the objective's.
	surplus = 1e-4
	// maxIdle is how many steps in a row may bring no progress.
	maxIdle = 15
)

func solvePart(ctx context.Context, p *Problem, settings Settings) Result {
	if ctx.Err() != nil {
		return Result{Status: Cancelled, X: vector(len(p.Variables)), Multipliers: vector(len(p.Rows))}
	}
	s := search{interior: newInterior(newForm(p)), problem: p, settings: settings}
	status := s.run(ctx)
	s.best.Status, s.best.Steps, s.best.Iterations = status, s.steps, s.cg.iterations
	return s.best
}

func (s *search) run(ctx context.Context) Status {
	s.start(ctx)
	first, least := s.estimate(), math.Inf(1)
	for idle := 0; s.steps < s.settings.MaxSteps && idle < maxIdle && ctx.Err() == nil; s.steps++ {
		before := s.measures
		s.step(ctx, s.floor())
		estimate := s.estimate()
		s.settings.Progress(min(1, math.Log(first/estimate)/math.Log(first/surplus)))
		if s.isBlocked(before) && (s.refute(s.dy) || s.refute(s.y)) {
			return Infeasible
		}
		if estimate <= 1 {
			s.consider(s.judge())
		}
		if s.proven() && (estimate <= surplus || s.isSpent(before)) || math.IsNaN(estimate) {
			break
		}
		if idle++; s.doubt() < 0.99*least || s.violation < 0.99*before.violation && s.violation > s.floor() {
			idle, least = 0, s.doubt()
		}
	}
	if !s.proven() {
		s.consider(s.judge())
	}
	if s.proven() || s.estimate() <= 1 {
		s.tidy(ctx)
	}
	switch {
	case s.proven():
		return Optimal
	case ctx.Err() != nil:
		return Cancelled
	}
	return Stalled
}

// estimate guesses Settings.distance from the method's own measures. With large weights it asks for more than
// in proportion, and with small ones for no less, so that the point is as exact whatever they are.
func (s *search) estimate() float64 {
	return s.doubt() / (s.settings.Gap*s.objective + s.settings.AbsoluteGap/max(1, s.weight))
}

// floor is the residual below which rows need not be met.
func (s *search) floor() float64 { return s.settings.Tolerance * surplus }

// isBlocked reports whether the last step did little for the rows, as happens when they cannot be met.
func (s *search) isBlocked(before measures) bool {
	return s.violation > max(before.violation/2, s.floor())
}

// isSpent reports whether the last step gained next to nothing, as happens when only rounding error is left.
func (s *search) isSpent(before measures) bool { return s.doubt() > 0.8*before.doubt() }

// judge scores the current point on the problem itself.
func (s *search) judge() (r Result) {
	r.X, r.Multipliers = s.solution(s.problem, s.v, s.y)
	r.Objective, r.Violation = s.problem.Evaluate(r.X)
	r.Bound = dualBound(s.problem, r.X, r.Multipliers)
	return r
}

// consider keeps r if it is proven, as later points are more exact, or else if it is the nearest to a proof.
func (s *search) consider(r Result) {
	if s.best.X == nil || s.settings.distance(&r) <= max(1, s.settings.distance(&s.best)) {
		s.best = r
	}
}

func (s *search) proven() bool { return s.best.X != nil && s.settings.distance(&s.best) <= 1 }

// refute reports whether some multipliers prove that the hard rows cannot be met, and if so makes them the result.
func (s *search) refute(multipliers []float64) bool {
	x, y := s.solution(s.problem, s.v, multipliers)
	if !provesInfeasible(s.problem, x, y, s.settings.Tolerance/100) {
		return false
	}
	s.best = Result{X: x, Multipliers: y}
	s.best.Objective, s.best.Violation = s.problem.Evaluate(x)
	return true
}

// tidy swaps the best point for one that lies exactly on its bounds, if that is proven too. The first round is a
// last Newton step. It can push other variables over their bounds, so further rounds only restore the rows.
func (s *search) tidy(ctx context.Context) {
	clear(s.force)
	for _, force := range [...][]float64{s.pull, s.force, s.force, s.force} {
		s.settle(ctx, force, s.floor())
		r := s.best
		r.X, _ = s.solution(s.problem, s.v, s.y)
		r.Objective, r.Violation = s.problem.Evaluate(r.X)
		if s.settings.distance(&r) <= 1 {
			if s.best = r; r.Violation <= s.settings.Tolerance/100 {
				return
			}
		}
	}
}
