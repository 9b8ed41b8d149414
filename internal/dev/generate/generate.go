// Package generate makes portfolios of any size for tests and benchmarks.
//
// The same options always give the same portfolio, and every portfolio has a plan that keeps its hard rules.
package generate

import (
	"fmt"
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/stat/distuv"

	"grantplan/portfolio"
)

// A sampler draws the figures of one aspect of a portfolio.
type sampler struct{ *rand.Rand }

// Each aspect has a stream of its own, so that switching one on leaves the draws of the others as they were.
const (
	workStream uint64 = iota + 1
	contractStream
	limitStream
	proposalStream
	scenarioStream
)

func newSampler(seed, stream uint64) sampler { return sampler{rand.New(rand.NewPCG(seed, stream))} }

func (d sampler) uniform(low, high float64) float64 {
	return distuv.Uniform{Min: low, Max: high, Src: d.Rand}.Rand()
}

func (d sampler) normal(mean, deviation float64) float64 {
	return distuv.Normal{Mu: mean, Sigma: deviation, Src: d.Rand}.Rand()
}

func (d sampler) exponential(rate float64) float64 {
	return distuv.Exponential{Rate: rate, Src: d.Rand}.Rand()
}

func (d sampler) happens(chance float64) bool {
	return distuv.Bernoulli{P: chance, Src: d.Rand}.Rand() == 1
}

// between returns a whole number from low to high, both included.
func (d sampler) between(low, high int) int { return low + d.IntN(high-low+1) }

// months returns a run of the given length that lies within a span.
func (d sampler) months(length int, within portfolio.Span) portfolio.Span {
	return run(within.First+portfolio.Month(d.between(0, within.Len()-length)), length)
}

func run(first portfolio.Month, length int) portfolio.Span {
	return portfolio.Span{First: first, Last: first + portfolio.Month(length) - 1}
}

func hundredths(x float64) float64 { return math.Round(100*x) / 100 }

func settings(target, underspend, overspend float64) portfolio.Settings {
	return portfolio.Settings{
		TargetWeight: target, UnderspendWeight: underspend, OverspendWeight: overspend,
		ShortfallWeight: 1, OverloadWeight: 1, CoverWeight: 10, HoursPerPersonMonth: 1720.0 / 12, BudgetScale: 1,
	}
}

func newResearcher(index int, cost, hours float64, contracted bool) portfolio.Researcher {
	return portfolio.Researcher{
		Name: fmt.Sprint("R", index+1), Contracted: contracted,
		HourlyCost: hundredths(cost), HoursPerMonth: hours, HoursPerYear: math.Inf(1),
	}
}

func newProject(index int) portfolio.Project {
	return portfolio.Project{Name: fmt.Sprint("P", index+1), Probability: 1, Funder: portfolio.NoFunder}
}

func newTarget(r portfolio.ResearcherID, months portfolio.Span, share float64) portfolio.Target {
	return portfolio.Target{Researcher: r, Months: months, Share: share, MaxShare: math.Inf(1)}
}

func packageName(index int) string { return fmt.Sprint("WP", index+1) }
