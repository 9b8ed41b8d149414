package lsq

import (
	"context"
	"math"
)

// A search runs the interior point method on one connected problem, and decides when to stop. The method's own
// measures only say when to look: every verdict comes from the problem as it was given.
type search struct {
	*interior
	problem        *prover
	settings       Settings
	best           Result
	tightest       Result // the one with the highest bound
	trial          Result // scratch space for a proof of infeasibility
	steps          int
	stepLimit      int     // counts the steps of earlier strategies too
	idle           int     // steps since the last that made progress
	lastProgress   float64 // the error estimate after that step
	leastViolation float64 // after any that did
}

// solvePart solves one connected problem. The slices of the result are the workspace's.
func solvePart(ctx context.Context, w *workspace, p program, settings Settings) Result {
	r := minimise(ctx, w, p, settings)
	if r.Status == Stalled {
		if repaired, ok := repairRows(ctx, w, p, settings, r); ok {
			return repaired
		}
	}
	return r
}

// minimise tries one method after another, the quickest first.
func minimise(ctx context.Context, w *workspace, p program, settings Settings) Result {
	if ctx.Err() != nil {
		return Result{Status: Cancelled, X: w.vector(len(p.Variables)), Multipliers: w.vector(len(p.Rows))}
	}
	problem := newProver(w, p, settings.Tolerance/toleranceMargin)
	system := newNewton(newForm(w, p), strategies[0].folding)
	if r, ok := tryActiveSet(ctx, system, problem, settings); ok {
		return r
	}
	var best Result
	for k, how := range strategies {
		if k > 0 {
			system = newNewton(newForm(w, p), how.folding)
		}
		s := search{interior: newInterior(system, how), problem: problem, settings: settings}
		s.best, s.steps, s.lastProgress, s.leastViolation = best, best.Steps, math.Inf(1), math.Inf(1)
		s.stepLimit = int(how.stepShare * float64(settings.MaxSteps))
		status := s.run(ctx)
		s.best.Status, s.best.Steps, s.best.Iterations = status, s.steps, best.Iterations+s.cg.iterations
		best = s.best
		if status != Stalled {
			break
		}
	}
	return best
}

func (s *search) run(ctx context.Context) Status {
	s.start(ctx)
	first := s.estimatedError()
	for ; !s.isOutOfSteps() && !s.hasStagnated() && ctx.Err() == nil; s.steps++ {
		before := s.measures
		s.step(ctx, s.residualFloor(), s.isCircling())
		s.settings.Progress(min(1, math.Log(first/s.estimatedError())/math.Log(first/aim)))
		if s.isBlocked(before) && s.certifyInfeasible() {
			return Infeasible
		}
		if s.estimatedError() <= 1 {
			s.keepBest(s.evaluate())
		}
		if s.hasConverged(before) || s.hasBrokenDown() {
			break
		}
		s.noteProgress()
	}
	if !s.isProven() {
		s.keepBest(s.evaluate())
	}
	if s.isProven() || s.estimatedError() <= 1 {
		s.polish(ctx)
	}
	if !s.isProven() { // there is a bound without multipliers, for when tight rows make them useless
		s.keepBest(Result{
			X: s.best.X, Objective: s.best.Objective, Violation: s.best.Violation, Multipliers: s.vector(len(s.problem.Rows)),
			Bound: s.problem.leastCost(),
		})
	}
	switch {
	case s.isProven():
		return Optimal
	case ctx.Err() != nil:
		return Cancelled
	}
	return Stalled
}

// evaluate scores the current point.
func (s *search) evaluate() Result { return s.problem.score(s.form, s.v, s.y) }

// keepBest keeps r if it is proven, as later points are more exact, or else if it is the nearest to a proof.
// Any multipliers bound every point, so an unproven one may borrow the best so far.
func (s *search) keepBest(r Result) {
	if s.tightest.X == nil || r.Bound > s.tightest.Bound {
		s.tightest = r
	} else if s.settings.relativeError(&r) > 1 {
		r.Multipliers, r.Bound = s.tightest.Multipliers, s.tightest.Bound
	}
	if s.best.X == nil || s.settings.relativeError(&r) <= max(1, s.settings.relativeError(&s.best)) {
		s.best = r
	}
}

// certifyInfeasible reports whether the multipliers, or their last step, prove that the hard rows cannot be met, and
// if so makes them the result.
func (s *search) certifyInfeasible() bool {
	r := &s.trial
	if r.X == nil {
		r.X, r.Multipliers = s.vector(s.n), s.vector(len(s.problem.Rows))
	}
	s.solution(r.X, s.problem.Problem, s.v)
	for _, y := range [...][]float64{s.dy, s.y} {
		s.multipliers(r.Multipliers, s.problem.Problem, y)
		if s.problem.provesInfeasible(r.X, r.Multipliers) {
			r.Objective, r.Violation = s.problem.Evaluate(r.X)
			s.best = *r
			return true
		}
	}
	return false
}

// polish swaps the best point for one that lies exactly on its bounds, if that is proven too. The first round is a
// last Newton step. It can push other variables over their bounds, so up to three more only restore the rows.
func (s *search) polish(ctx context.Context) {
	zero := s.barrier[:len(s.descent)]
	clear(zero)
	for _, dual := range [...][]float64{s.descent, zero, zero, zero} {
		s.fixActive(ctx, dual, s.residualFloor())
		r := s.best
		if !s.isProven() {
			r = s.tightest
		}
		r.X = s.vector(s.n)
		s.solution(r.X, s.problem.Problem, s.v)
		r.Objective, r.Violation = s.problem.Evaluate(r.X)
		if s.settings.relativeError(&r) <= 1 {
			s.best = r
			if r.Violation <= s.settings.Tolerance/toleranceMargin {
				return
			}
		}
	}
}
