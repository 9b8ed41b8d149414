package search

import (
	"context"
	"math"
	"slices"

	"grantplan/internal/companion/hire/model"
	"grantplan/internal/companion/hire/search/order"
	"grantplan/internal/companion/pacing"
	"grantplan/internal/numeric/parallel"
	"grantplan/internal/numeric/progress"
)

// orderShare is the part of the search for a fixed order, in progress and in any time limit, that goes to the order.
// The rest goes to its hiring weeks.
const orderShare = 0.8

// A candidate is the best policy that was found under one rule.
type candidate struct {
	problem *model.Problem
	parts   []model.Part
	choices []choice // by part
}

// findCandidates returns one for each rule, the best first. All parts and rules are searched side by side, so that a
// time limit is shared fairly among them.
func findCandidates(ctx context.Context, p *model.Problem, settings Settings) []*candidate {
	parts := p.Parts()
	var candidates []*candidate
	for range settings.Rules {
		candidates = append(candidates, &candidate{problem: p, parts: parts, choices: make([]choice, len(parts))})
	}
	searches, meter := len(settings.Rules)*len(parts), progress.NewMeter(settings.Progress)
	parallel.AllAtOnce(searches, func(search int) {
		rule, part := search/len(parts), search%len(parts)
		own := settings
		own.Progress = meter.Part(1 / float64(searches))
		candidates[rule].choices[part] = choose(ctx, parts[part].Problem, settings.Rules[rule], own)
	})
	if len(candidates) > 1 && candidates[1].beats(candidates[0]) {
		slices.Reverse(candidates)
	}
	return candidates
}

// choose searches one part under one rule.
func choose(ctx context.Context, p *model.Problem, rule model.Rule, settings Settings) choice {
	if rule != model.FixedOrder {
		start := model.Policy{Hire: p.Earliest(), Rule: rule}
		if ctx.Err() != nil {
			return choice{best: start, safest: start} // even one run of a large problem takes a while
		}
		return chooseWeeks(ctx, p, start, settings)
	}
	ordering, cancel := pacing.ShareOfTime(ctx, orderShare)
	defer cancel()
	start, tried := order.Find(ordering, p, order.Settings{
		Seed: settings.Seed, Effort: settings.Effort, Targets: targets(p, choiceMargin, refiningRuns, settings.ReportRuns),
		Progress: progress.Stage(settings.Progress, 0, orderShare),
	})
	ordered := ordering.Err() == nil
	settings.Progress = progress.Stage(settings.Progress, orderShare, 1)
	c := chooseWeeks(ctx, p, start, settings)
	c.tried, c.finished = c.tried+tried, c.finished && ordered
	return c
}

// policy joins the choices of the parts.
func (c *candidate) policy() model.Policy {
	var policies []model.Policy
	for _, choice := range c.choices {
		policies = append(policies, choice.best)
	}
	return c.problem.Join(c.parts, policies)
}

// total adds up the choices of the parts. It has no policy.
func (c *candidate) total() choice {
	sum := choice{runs: math.MaxInt, finished: true}
	for _, part := range c.choices {
		sum.cost, sum.shortfall, sum.tried = sum.cost+part.cost, sum.shortfall+part.shortfall, sum.tried+part.tried
		sum.runs, sum.finished = min(sum.runs, part.runs), sum.finished && part.finished
	}
	return sum
}

// beats reports whether c is clearly more reliable than another or, if neither is, cheaper.
func (c *candidate) beats(other *candidate) bool {
	a, b := c.total(), other.total()
	switch {
	case a.runs == 0 || b.runs == 0:
		return a.runs > 0
	case math.Abs(a.shortfall-b.shortfall) > leastGain(min(a.runs, b.runs)):
		return a.shortfall < b.shortfall
	default:
		return a.cost < b.cost-model.Cent
	}
}
