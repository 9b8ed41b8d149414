package anneal

import (
	"cmp"
	"context"
	"math"
	"slices"

	"grantplan/internal/companion/pacing"
)

// A rebuilder improves a timetable by ruin and recreate: it lifts a few projects that compete for teams, inserts them
// again in another order, and keeps the outcome by the rule of simulated annealing.
type rebuilder struct {
	inserter
	instance *instance
	sorter   *sorter
	rng      *rng
	chosen   []int
	isChosen []bool
	turns    []float64   // by project: the chosen are inserted from the lowest
	former   []placement // by project: where it was before it was lifted
	scratch  []int       // for perturbation.order
	best     *solution
}

func newRebuilder(ctx context.Context, b *instance, rng *rng) *rebuilder {
	n := len(b.Projects)
	return &rebuilder{
		inserter: newInserter(ctx, b.Set), sorter: newSorter(b.Set), instance: b, rng: rng,
		isChosen: make([]bool, n), turns: make([]float64, n), former: make([]placement, n),
		best: &solution{placements: make([]placement, n), cost: math.Inf(1)},
	}
}

// construct restores a solution and adds the projects that it lacks.
func (r *rebuilder) construct(start *solution) {
	for i := range r.Projects {
		r.restore(&start.placements[i], i)
	}
	r.fillIn(r.instance.priority, unperturbed)
}

// fillIn inserts every project that is not on the timetable, from the lowest turn.
func (r *rebuilder) fillIn(turn func(project int) float64, perturb func(project int) perturbation) {
	for i := range r.Projects {
		if r.ends[i] == 0 {
			r.choose(i)
			r.turns[i] = turn(i)
		}
	}
	r.recreate(math.Inf(1), perturb)
}

func unperturbed(int) perturbation { return perturbation{} }

func (r *rebuilder) anneal(ctx context.Context, steps float64, c pacing.Cooling) {
	cool(ctx, c, &r.steps, steps, func(temperature float64) {
		for i := 0; i < 10 && !r.stopped(); i++ {
			r.step(temperature)
		}
	})
}

// step tries one ruin and recreate at a temperature.
func (r *rebuilder) step(temperature float64) {
	r.ruin()
	r.order()
	meet := 0
	if r.rng.chance(endTogetherChance) {
		meet = r.ends[r.anyChosen()] + r.rng.below(3) - 1
	}
	r.recreate(r.rng.threshold(temperature), func(project int) perturbation { return r.perturbation(project, meet) })
}

// recreate lifts the chosen projects and inserts them in turn. It undoes that if the cost rises past a threshold.
func (r *rebuilder) recreate(threshold float64, perturb func(project int) perturbation) {
	const overhead = 60 // steps for each project, apart from those that the occupancy counts
	slices.SortStableFunc(r.chosen, func(a, b int) int { return cmp.Compare(r.turns[a], r.turns[b]) })
	for _, i := range r.chosen {
		r.save(&r.former[i], &r.Projects[i], r.ends[i], r.costs[i])
		threshold += r.costs[i] - r.instance.alone[i]
		r.lift(i)
		r.steps += overhead
	}
	for _, i := range r.chosen {
		threshold += r.instance.alone[i]
		if !r.insert(i, perturb(i), threshold) {
			r.costs[i] = r.instance.missing[i]
		}
		threshold -= r.costs[i]
		if threshold < 0 {
			break
		}
	}
	if threshold < 0 {
		r.undo()
	} else {
		r.remember()
	}
	for _, i := range r.chosen {
		r.isChosen[i] = false
	}
	r.chosen = r.chosen[:0]
}

func (r *rebuilder) undo() {
	for _, i := range r.chosen {
		r.lift(i)
	}
	for _, i := range r.chosen {
		r.restore(&r.former[i], i)
	}
}

// remember keeps the timetable if it is the best so far.
func (r *rebuilder) remember() {
	total := 0.0
	for _, cost := range r.costs {
		total += cost
	}
	r.steps += int64(len(r.costs))
	if total < r.best.cost-roundoff {
		r.best.cost = total
		for i := range r.Projects {
			r.save(&r.best.placements[i], &r.Projects[i], r.ends[i], r.costs[i])
		}
		r.steps += int64(4 * len(r.Jobs))
	}
}
