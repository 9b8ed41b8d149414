package search

import (
	"math"
	"slices"

	"grantplan/internal/companion/hire/model"
)

// Margins above a Confidence, in standard errors of the difference between the search's estimate and the report's.
// The cheapest plan tends to lie right at a limit, so without a margin the fresh runs would often fail it.
const (
	choiceMargin  = 2.5  // a plan right at the target passes the fresh runs 99 times in 100
	dueWeekMargin = 1.65 // 95 times in 100; a wider margin would ask for later due weeks than are needed
)

// targets returns each project's Confidence with a margin.
func targets(problem *model.Problem, margin float64, searchRuns, reportRuns int) []float64 {
	targets := make([]float64, len(problem.Projects))
	for p, project := range problem.Projects {
		c := project.Confidence
		stdErr := math.Sqrt(c * (1 - c) * (1/float64(searchRuns) + 1/float64(reportRuns)))
		targets[p] = min(c+margin*stdErr, 1)
	}
	return targets
}

// attainable lowers the targets that even the safest plan misses to just under what it reaches. The allowance keeps the
// search from paying any price for one more run on time, and is too small to turn a pass into a failure.
func (e *evaluator) attainable(wanted []float64, safest *trial) []float64 {
	targets := slices.Clone(wanted)
	for p, project := range e.problem.Projects {
		if chance := safest.chance(p); chance < wanted[p] {
			targets[p] = chance - min(0.01, math.Abs(chance-project.Confidence)/10)
		}
	}
	return targets
}

// A goal says which of two plans is better.
type goal interface {
	// prefers simulates rival as far as it takes to tell whether it is better than best, which has had all its runs.
	prefers(rival, best *trial) bool
	// reached reports whether nothing can be better than t.
	reached(t *trial) bool
}

// cheapest is the goal of the lowest cost among plans that meet the targets.
type cheapest struct {
	*evaluator
	targets []float64 // by project: the least chance of being on time
}

func (cheapest) reached(*trial) bool { return false }

func (g cheapest) prefers(rival, best *trial) bool {
	eliminated := func() bool { return g.misses(rival.chanceBound(best)) || significantlyDearer(rival, best) }
	if !g.race(rival, eliminated) || !g.met(rival) {
		return false
	}
	if a, b := math.Round(rival.cost()/model.Cent), math.Round(best.cost()/model.Cent); a != b {
		return a < b
	}
	return slices.Compare(rival.policy.Hire, best.policy.Hire) < 0 // at the same cost, sooner is safer
}

// admits simulates t as far as it takes to tell whether it meets the targets. A reference with more runs helps.
func (g cheapest) admits(t, reference *trial) bool {
	return g.race(t, func() bool { return g.misses(t.chanceBound(reference)) }) && g.met(t)
}

func (g cheapest) met(t *trial) bool { return !g.misses(t.chance) }

func (g cheapest) misses(chance func(project int) float64) bool {
	for p, target := range g.targets {
		if chance(p) < target {
			return true
		}
	}
	return false
}

// mostReliable is the goal of leaving the fewest projects under their Confidence, and then of nearing the targets.
type mostReliable struct {
	*evaluator
	targets []float64 // by project
}

func (g mostReliable) reached(t *trial) bool { return g.shortfall(t.chance) == 0 }

func (g mostReliable) prefers(rival, best *trial) bool {
	toBeat := max(g.shortfall(best.chance)-leastGain(g.runs), 0)
	eliminated := func() bool { return g.shortfall(rival.chanceBound(best)) > toBeat }
	return !g.reached(best) && g.race(rival, eliminated) && g.shortfall(rival.chance) <= toBeat
}

// leastGain returns the greatest standard error of a chance. A smaller gain is as likely to be luck as a better plan.
func leastGain(runs int) float64 { return 0.5 / math.Sqrt(float64(runs)) }

func (g mostReliable) shortfall(chance func(project int) float64) float64 {
	var total float64
	for p, target := range g.targets {
		total += max(target-chance(p), 0)
		if !g.problem.Projects[p].Meets(chance(p)) {
			total++
		}
	}
	return total
}
