package anneal

import (
	"cmp"
	"slices"
)

// cross fills an empty timetable from two solutions. The mother gives the projects of some teams that work together, or
// all that end by some week. The others keep their place in either parent if it is free, or are inserted anew.
func (r *rebuilder) cross(mother, father *solution) {
	inherits := r.onLinkedTeams()
	if r.rng.chance(0.3) {
		cut := mother.placements[r.rng.below(len(r.Projects))].end
		inherits = func(project int) bool { return mother.placements[project].end <= cut }
	}
	for i := range r.Projects {
		if inherits(i) || r.instance.tied[i] && !r.rng.chance(0.5) {
			r.restore(&mother.placements[i], i)
		}
	}
	for _, parent := range []*solution{father, mother} {
		for i := range r.Projects {
			if r.ends[i] == 0 {
				r.restoreIfFree(&parent.placements[i], i)
			}
		}
	}
	r.fillIn(func(project int) float64 { return float64(father.placements[project].end) },
		func(project int) (w perturbation) {
			if p := &r.Projects[project]; p.Linked {
				w.order = r.reorderedByStart(p, &father.placements[project])
			}
			return w
		})
}

// onLinkedTeams draws up to half of the teams, linked by projects, and returns a test for being mostly on those.
func (r *rebuilder) onLinkedTeams() func(project int) bool {
	drawn := make([]bool, len(r.Teams))
	drawn[r.Jobs[r.rng.below(len(r.Jobs))].Team] = true
	for more, tries := r.rng.below(len(r.Teams)/2+1), 20*len(r.Teams); more > 0 && tries > 0; tries-- {
		teams := r.Projects[r.rng.below(len(r.Projects))].Teams
		if from, to := r.rng.pick(teams), r.rng.pick(teams); drawn[from] && !drawn[to] {
			drawn[to] = true
			more--
		}
	}
	return func(project int) bool {
		teams, count := r.Projects[project].Teams, 0
		for _, team := range teams {
			if drawn[team] {
				count++
			}
		}
		return 2*count >= len(teams)
	}
}

// survivors returns n of the solutions, the cheapest first. It passes over those within some distance of a cheaper one
// for as long as there are others, because a population of near copies has nothing to exchange.
func survivors(solutions []*solution, n, apart int) (kept []*solution) {
	slices.SortStableFunc(solutions, func(a, b *solution) int { return cmp.Compare(a.cost, b.cost) })
	for taken := make([]bool, len(solutions)); len(kept) < n; apart = apart * 3 / 4 {
		for i, d := range solutions {
			crowds := func(k *solution) bool { return k.distance(d) < apart }
			if len(kept) < n && !taken[i] && !slices.ContainsFunc(kept, crowds) {
				kept, taken[i] = append(kept, d), true
			}
		}
	}
	return kept
}
