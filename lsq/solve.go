package lsq

import (
	"cmp"
	"context"
	"fmt"
	"math"

	"grantplan/internal/numeric/parallel"
	"grantplan/internal/numeric/progress"
)

// Settings tune Solve. The zero value gives the defaults.
type Settings struct {
	// A point is optimal if its objective is within Gap × |objective| + AbsoluteGap of the bound. The defaults are
	// 1e-7 and 1e-6. Solve goes on to a ten-thousandth of that where rounding error lets it.
	Gap, AbsoluteGap float64
	// Tolerance is the violation that a hard row may have, as Problem.Evaluate measures it. The default is 1e-6.
	Tolerance float64
	// MaxSteps limits the Newton steps on each independent part of a problem. The default is 200.
	MaxSteps int
	// Progress, if not nil, is called after each step with a rising estimate of the work done, from 0 to 1.
	// Calls do not overlap.
	Progress func(done float64)
}

// The defaults of Settings. The tolerances are a choice, near the root of the rounding error of a float64, which is
// about what an interior point method can reach. The steps are several times what a solve usually takes.
const (
	defaultGap, defaultAbsoluteGap = 1e-7, 1e-6
	defaultTolerance               = 1e-6
	defaultMaxSteps                = 200
)

// Status is the outcome of Solve.
type Status int

// The statuses. A problem of several independent parts has the last in this list that any part has.
const (
	Optimal    Status = iota // X keeps the hard rows, and Bound proves that nothing is better
	Stalled                  // the steps ran out, or rounding error stopped them, without a proof
	Cancelled                // the context ended first
	Infeasible               // no point keeps the hard rows; Multipliers weigh those that conflict
)

func (s Status) String() string {
	return [...]string{"optimal", "stalled", "cancelled", "infeasible"}[s]
}

// A Result is the best point that Solve found, with what is proven about it.
type Result struct {
	Status Status
	X      []float64
	// Multipliers say, for each row, how fast the objective rises with its range: positive where Lower holds the
	// row up, and negative where Upper holds it down.
	Multipliers []float64
	// Objective and Violation are Problem.Evaluate of X, with any costs added.
	Objective, Violation float64
	// Bound is a lower bound on the objective, recomputed from Multipliers. It covers every point, except that
	// variables without weight are taken to stay within a hundred times the largest entry of X.
	// It allows for its own rounding error.
	Bound float64
	// Steps counts the interior point steps of the part that took most, and Iterations all conjugate gradient iterations.
	Steps, Iterations int
}

// Solve minimises p. The error is for a malformed problem only; every other outcome is a Status.
func Solve(ctx context.Context, p *Problem, settings Settings) (*Result, error) {
	return SolveWithCosts(ctx, p, nil, settings)
}

// SolveWithCosts minimises the objective of p plus Σ costs[j]·x[j]. Costs has an entry of either sign for each
// variable, or is nil. The result's Objective and Bound include the costs. A problem without a minimum is Stalled.
func SolveWithCosts(ctx context.Context, problem *Problem, costs []float64, settings Settings) (*Result, error) {
	p := program{problem, costs}
	if err := p.check(); err != nil {
		return nil, err
	}
	if !(settings.Gap >= 0 && settings.AbsoluteGap >= 0 && settings.Tolerance >= 0) || settings.MaxSteps < 0 {
		return nil, fmt.Errorf("lsq: a setting is negative or not a number: %+v", settings)
	}
	settings.Gap = cmp.Or(settings.Gap, defaultGap)
	settings.AbsoluteGap = cmp.Or(settings.AbsoluteGap, defaultAbsoluteGap)
	settings.Tolerance = cmp.Or(settings.Tolerance, defaultTolerance)
	settings.MaxSteps = cmp.Or(settings.MaxSteps, defaultMaxSteps)

	all := solveComponents(ctx, p, settings)
	if costs != nil && all.Status == Optimal && settings.relativeError(all) > 1 {
		// Objectives of opposite signs have cancelled, so the components must share the gap that their sum allows.
		strict := settings
		strict.Gap, strict.AbsoluteGap, strict.Progress = 0, settings.Gap*math.Abs(all.Objective)+settings.AbsoluteGap, nil
		all = solveComponents(ctx, p, strict)
	}
	return all, nil
}

// solveComponents solves the independent parts of a problem side by side.
func solveComponents(ctx context.Context, p program, settings Settings) *Result {
	w := borrowWorkspace()
	defer w.giveBack()
	components, position := split(w, p.Problem)
	all := &Result{X: make([]float64, len(p.Variables)), Multipliers: make([]float64, len(p.Rows))}
	results, meter := make([]Result, len(components)), progress.NewMeter(settings.Progress)
	parallel.Each(len(components), func(k int) {
		share := float64(len(components[k].variables)+1) / float64(len(p.Variables)+len(components))
		own := settings
		own.AbsoluteGap *= share
		own.Progress = meter.Part(share)
		w := borrowWorkspace()
		defer w.giveBack()
		part := newPart(w, p, components[k], position)
		r := solvePart(ctx, w, part.program, own)
		part.restore(w, &r, all.X, all.Multipliers)
		r.X, r.Multipliers = nil, nil // they are the workspace's
		results[k] = r
		own.Progress(1)
	})
	all.addUp(results, settings)
	return all
}

// addUp takes in the figures and statuses of the components.
func (r *Result) addUp(results []Result, settings Settings) {
	for _, c := range results {
		r.Objective += c.Objective
		r.Bound += c.Bound
		r.Iterations += c.Iterations
		r.Status, r.Violation = max(r.Status, c.Status), max(r.Violation, c.Violation)
		r.Steps = max(r.Steps, c.Steps)
	}
	if r.Status == Stalled && settings.relativeError(r) <= 1 { // one component's margin covers another's gap
		r.Status = Optimal
	}
}

// relativeError says how far r is from optimal, as a multiple of what the settings allow: 1 or less is optimal.
func (s *Settings) relativeError(r *Result) float64 {
	d := max(math.Abs(r.Objective-r.Bound)/(s.Gap*math.Abs(r.Objective)+s.AbsoluteGap), r.Violation/s.Tolerance)
	if math.IsNaN(d) {
		return math.Inf(1)
	}
	return d
}
