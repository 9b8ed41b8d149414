package search

import (
	"cmp"
	"context"
	"math"
	"slices"
)

// A rebuilder improves a board by ruin and recreate: it lifts a few projects that compete for teams, inserts them
// again in another order, and keeps the outcome by the rule of simulated annealing.
type rebuilder struct {
	inserter
	brief    *brief
	dice     *dice
	chosen   []int
	isChosen []bool
	turns    []float64 // by project: the chosen are inserted from the lowest
	former   []layout  // by project: where it was before it was lifted
	scratch  []int     // for whim.order
	best     *draft
}

func newRebuilder(b *brief, dice *dice) *rebuilder {
	n := len(b.Projects)
	return &rebuilder{
		inserter: inserter{board: newBoard(b.Set)}, brief: b, dice: dice,
		isChosen: make([]bool, n), turns: make([]float64, n), former: make([]layout, n),
		best: &draft{layouts: make([]layout, n), cost: math.Inf(1)},
	}
}

// construct restores a draft and adds the projects that it lacks: first those that cannot wait, then the most urgent.
func (r *rebuilder) construct(start *draft) {
	for i := range r.Projects {
		r.restore(&start.layouts[i], i)
	}
	r.fillIn(func(project int) float64 {
		if r.brief.tied[project] {
			return math.Inf(-1)
		}
		return -r.brief.urgency[project]
	})
}

// fillIn inserts every project that is not on the board, from the lowest turn.
func (r *rebuilder) fillIn(turn func(project int) float64) {
	for i := range r.Projects {
		if r.ends[i] == 0 {
			r.choose(i)
			r.turns[i] = turn(i)
		}
	}
	r.recreate(math.Inf(1), func(int) whim { return whim{} })
}

func (r *rebuilder) anneal(ctx context.Context, steps float64, c cooling) {
	c.run(ctx, &r.steps, steps, func(temperature float64) {
		for range 10 {
			r.step(temperature)
		}
	})
}

// step tries one ruin and recreate at a temperature.
func (r *rebuilder) step(temperature float64) {
	r.ruin()
	r.order()
	meet := 0
	if r.dice.chance(meetChance) {
		meet = r.ends[r.anyChosen()] + r.dice.below(3) - 1
	}
	r.recreate(r.dice.allowance(temperature), func(project int) whim { return r.whim(project, meet) })
}

// recreate lifts the chosen projects and inserts them in turn. It undoes that if the cost rises past an allowance.
func (r *rebuilder) recreate(allowance float64, whimOf func(project int) whim) {
	const overhead = 60 // steps for each project, apart from those on the calendar
	slices.SortStableFunc(r.chosen, func(a, b int) int { return cmp.Compare(r.turns[a], r.turns[b]) })
	for _, i := range r.chosen {
		r.save(&r.former[i], &r.Projects[i], r.ends[i], r.costs[i])
		allowance += r.costs[i] - r.brief.alone[i]
		r.lift(i)
		r.steps += overhead
	}
	for _, i := range r.chosen {
		allowance += r.brief.alone[i]
		if !r.insert(i, whimOf(i), allowance) {
			r.costs[i] = r.brief.missing[i]
		}
		if allowance -= r.costs[i]; allowance < 0 {
			break
		}
	}
	if allowance < 0 {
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

// remember keeps the board if it is the best so far.
func (r *rebuilder) remember() {
	total := 0.0
	for _, cost := range r.costs {
		total += cost
	}
	r.steps += int64(len(r.costs))
	if total < r.best.cost-tiny {
		r.best.cost = total
		for i := range r.Projects {
			r.save(&r.best.layouts[i], &r.Projects[i], r.ends[i], r.costs[i])
		}
		r.steps += int64(4 * len(r.Jobs))
	}
}
