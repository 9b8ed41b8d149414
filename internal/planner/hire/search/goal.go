package search

import (
	"math"
	"slices"

	"grantplan/internal/planner/hire/model"
)

// Margins above a Confidence, in standard errors of the difference between the search's estimate and the report's.
// The cheapest plan tends to lie right at a limit, so without a margin the fresh runs would often fail it.
const (
	choiceMargin = 2.5  // a plan right at the aim passes the fresh runs 99 times in 100
	remedyMargin = 1.65 // 95 times in 100; a wider margin would ask for later due weeks than are needed
)

// cent is the least difference in cost that counts.
const cent = 0.01

// aims returns each project's Confidence with a margin.
func aims(study *model.Study, margin float64, searchRuns, reportRuns int) []float64 {
	aims := make([]float64, len(study.Projects))
	for p, project := range study.Projects {
		c := project.Confidence
		stdErr := math.Sqrt(c * (1 - c) * (1/float64(searchRuns) + 1/float64(reportRuns)))
		aims[p] = min(c+margin*stdErr, 1)
	}
	return aims
}

// attainable lowers the aims that even the safest plan misses to just under what it reaches. The allowance keeps the
// search from paying any price for one more run on time, and is too small to turn a pass into a failure.
func (b *bench) attainable(aims []float64, safest *trial) []float64 {
	targets := slices.Clone(aims)
	for p, project := range b.study.Projects {
		if chance := safest.chance(p); chance < aims[p] {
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
	*bench
	targets []float64 // by project: the least chance of being on time
}

func (cheapest) reached(*trial) bool { return false }

func (g cheapest) prefers(rival, best *trial) bool {
	hopeless := func() bool { return g.misses(rival.chanceAtBest(best)) || clearlyDearer(rival, best) }
	if !g.race(rival, hopeless) || !g.met(rival) {
		return false
	}
	if a, b := math.Round(rival.cost()/cent), math.Round(best.cost()/cent); a != b {
		return a < b
	}
	return slices.Compare(rival.policy.Hire, best.policy.Hire) < 0 // at the same cost, sooner is safer
}

// admits simulates t as far as it takes to tell whether it meets the targets. A reference with more runs helps.
func (g cheapest) admits(t, reference *trial) bool {
	return g.race(t, func() bool { return g.misses(t.chanceAtBest(reference)) }) && g.met(t)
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

// surest is the goal of leaving the fewest projects under their Confidence, and then of coming closest to the aims.
type surest struct {
	*bench
	aims []float64 // by project
}

func (g surest) reached(t *trial) bool { return g.shortfall(t.chance) == 0 }

func (g surest) prefers(rival, best *trial) bool {
	// Less than a standard error is as likely to be luck as a better plan.
	gain := 0.5 / math.Sqrt(float64(g.runs))
	toBeat := max(g.shortfall(best.chance)-gain, 0)
	hopeless := func() bool { return g.shortfall(rival.chanceAtBest(best)) > toBeat }
	return !g.reached(best) && g.race(rival, hopeless) && g.shortfall(rival.chance) <= toBeat
}

func (g surest) shortfall(chance func(project int) float64) float64 {
	var total float64
	for p, aim := range g.aims {
		total += max(aim-chance(p), 0)
		if !g.study.Projects[p].Meets(chance(p)) {
			total++
		}
	}
	return total
}
