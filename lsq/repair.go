package lsq

import (
	"context"
	"slices"
)

// repairRows takes a point whose objective matches its bound but which breaks some hard rows, and moves it to the
// nearest point that keeps them. It reports whether the same bound proves the new point optimal.
//
// Where weights are far apart and rows only just admit a point, the multipliers are so large that rounding error keeps
// every step from meeting the rows. Finding the nearest point is a problem without any of those weights.
func repairRows(ctx context.Context, w *workspace, p program, settings Settings, r Result) (Result, bool) {
	const weight = 1e6 // makes the default gap one of a millionth in the variables
	if asIfKept := (Result{Objective: r.Objective, Bound: r.Bound}); settings.relativeError(&asIfKept) > 1 {
		return r, false
	}
	nearest := &Problem{slices.Clone(p.Variables), slices.Clone(p.Rows)}
	for j, x := range r.X {
		nearest.Variables[j].Target, nearest.Variables[j].Weight = x, weight
	}
	for i := range nearest.Rows {
		for _, side := range [...]*float64{&nearest.Rows[i].Below, &nearest.Rows[i].Above} {
			if !isHard(*side) {
				*side = 0
			}
		}
	}
	own := settings
	own.AbsoluteGap = defaultAbsoluteGap
	r.X = minimise(ctx, w, program{Problem: nearest}, own).X
	r.Objective, r.Violation = p.Evaluate(r.X)
	r.Status = Optimal
	return r, settings.relativeError(&r) <= 1
}
