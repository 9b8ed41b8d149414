package search

import (
	"math/rand/v2"
	"slices"

	"grantplan/internal/companion/staff/model"
)

// firstTemperature is the share of a typical rise in cost that a walk puts up with at its start. It falls evenly to 0.
const firstTemperature = 0.2

// A walker is one run of iterated local search.
type walker struct {
	*retimer
	random *rand.Rand
	budget *budget
	order  []int // in which the movable projects take turns
}

func (s *space) newWalker(start model.Schedule, random *rand.Rand, b *budget) *walker {
	return &walker{retimer: s.newRetimer(start), random: random, budget: b, order: slices.Clone(s.movable)}
}

func (w *walker) spent() bool { return w.budget.spent(w.solver.Work) }

// walk returns the best schedule that it meets. It stops when its budget is spent, or at a cost that is low enough.
func (w *walker) walk(enough float64) candidate {
	w.descend(0)
	best := w.now.candidate()
	kept := w.newState(w.solver, best.schedule)
	rise := 0.0 // the typical rise in cost from one local optimum to the next
	for rises := 0; best.cost > enough && !w.spent(); {
		w.perturb()
		w.descend(0)
		cost := w.now.cost()
		if cost < best.cost-w.noise {
			best = w.now.candidate()
		}
		change := cost - kept.cost()
		if change > w.noise {
			rises++
			rise += (change - rise) / float64(min(rises, 100))
		}
		temperature := firstTemperature * (1 - w.budget.used(w.solver.Work))
		if change <= w.noise+temperature*rise*w.random.ExpFloat64() {
			kept.set(w.now)
		} else {
			w.now.set(kept)
		}
	}
	return best
}

// perturb shifts an activity at random. Its project goes to the back, so that the others adapt before it can return.
func (w *walker) perturb() {
	w.random.Shuffle(len(w.order), func(i, j int) { w.order[i], w.order[j] = w.order[j], w.order[i] })
	w.selectProject(w.order[len(w.order)-1])
	q, slack := w.random.IntN(w.project.Count), w.project.Slack()
	w.shift(q, (w.delay(q)+1+w.random.IntN(slack))%(slack+1))
}

// descend improves the projects in turn until none can be improved.
func (w *walker) descend(delayCost float64) {
	for turn, settled := 0, 0; settled < len(w.order) && !w.spent(); turn++ {
		settled++
		if w.improve(w.order[turn%len(w.order)], delayCost) {
			settled = 1
		}
	}
}
