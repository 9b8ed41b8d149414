package search

import (
	"context"
	"math"
	"slices"

	"grantplan/internal/companion/hire/model"
	"grantplan/internal/numeric/progress"
)

// A choice is the best policy for one part under one rule, on the runs of the search.
type choice struct {
	best      model.Policy
	safest    model.Policy // came closest to keeping every Confidence, whatever its cost
	cost      float64      // of best, but for hiring costs
	shortfall float64      // of best, as mostReliable counts it
	runs      int          // on which best was chosen; 0 if there was no time
	tried     int          // the number of policies that were simulated
	finished  bool         // false if ctx ended first
}

const (
	exploringRuns = 256
	refiningRuns  = 2048

	// stageEffort is the number of simulated activities after which a stage settles for what it has. Unlike a time
	// limit, it gives the same result on every machine.
	stageEffort = 150_000_000
)

// confirmingRuns returns the runs of the last stage: twice those of the report, or more where runs are cheap.
func confirmingRuns(problem *model.Problem, reportRuns int) int {
	cheap := min(300_000/max(len(problem.Activities), 1), 100_000)
	return max(2*reportRuns, cheap, refiningRuns)
}

// A searcher is the state of one search. Once its evaluator has stopped, its steps return at once with what they have.
type searcher struct {
	*evaluator
	free    []int // the experts whose week is to be chosen
	horizon int   // the last week that a scan tries
	budget  int   // the effort after which a stage settles

	report func(done float64) // takes the progress of this stage
}

// chooseWeeks changes the hiring weeks of a policy by cyclic coordinate descent, with moves of several experts at once
// for where that stalls. It runs in stages on ever more runs, until it is done or ctx ends. If no weeks keep every
// Confidence, it returns the cheapest that come about as close as any.
func chooseWeeks(ctx context.Context, problem *model.Problem, start model.Policy, settings Settings) choice {
	s := &searcher{
		evaluator: newEvaluator(ctx, problem, start, settings.Seed), free: problem.Hireable(),
		budget: int(settings.Effort * stageEffort),
	}
	safety := mostReliable{s.evaluator, targets(problem, choiceMargin, settings.confirming, settings.ReportRuns)}
	safest, best := s.trial(problem.Earliest()), s.trial(start.Hire)
	s.horizon = int(math.Ceil(slices.Max(s.simulator.Worst(safest.policy).Finish)))

	result := choice{best: best.policy, safest: safest.policy}
	keep := func() {
		result = choice{
			best: best.policy, safest: safest.policy, cost: best.cost(), shortfall: safety.shortfall(best.chance),
			runs: best.runs(),
		}
	}
	if start.Rule == model.FixedOrder { // it is quick to simulate, so it gets its runs even if time is up
		s.ctx = context.WithoutCancel(ctx)
		s.extend(best, exploringRuns)
		s.ctx = ctx
		keep()
	}
	done := 0.0
	for _, stage := range s.stages(settings.confirming) {
		s.startStage(stage.runs)
		s.report = progress.Stage(settings.Progress, done, stage.done)
		done = stage.done
		// Hiring early is not always safest: an expert who is there takes whatever is ready, and may then be busy
		// when urgent work arrives.
		safest = s.descend(safest, safety, stage.safer)
		wanted := targets(problem, choiceMargin, stage.runs, settings.ReportRuns)
		goal := cheapest{s.evaluator, s.attainable(wanted, safest)}
		best = s.descend(s.moveTowardsSafest(best, safest, goal), goal, stage.cheaper)
		if best.runs() < stage.runs || !goal.met(best) {
			break // stopped before this stage had anything to show
		}
		keep()
		s.report(1)
	}
	result.tried, result.finished = len(s.trials), s.err == nil
	return result
}

// A stage looks for a safer plan and then for a cheaper one. The more runs it has, the smaller its margins and moves.
type stage struct {
	runs           int
	safer, cheaper []moves
	done           float64 // the progress at its end
}

func (s *searcher) stages(confirming int) []stage {
	wide := []moves{s.scan, s.shiftOne(8)}
	return []stage{
		{exploringRuns, wide, []moves{s.scan, s.shiftOne(64), s.shiftAll(8), s.shiftPairs(4)}, 0.25},
		{refiningRuns, wide, []moves{s.shiftOne(8), s.shiftAll(2), s.shiftPairs(2)}, 0.6},
		{confirming, []moves{s.shiftOne(1)}, []moves{s.shiftOne(2), s.shiftAll(1), s.shiftPairs(1)}, 1},
	}
}

// moveTowardsSafest moves a plan towards the safest, in growing steps, until it meets the goal. A plan that met it on
// fewer runs may have been lucky.
func (s *searcher) moveTowardsSafest(t, safest *trial, goal cheapest) *trial {
	for step := 1; t != safest && s.err == nil && !goal.admits(t, safest); step *= 2 {
		weeks := slices.Clone(t.policy.Hire)
		for e, week := range safest.policy.Hire {
			weeks[e] = min(max(week, weeks[e]-step), weeks[e]+step)
		}
		t = s.trial(weeks)
	}
	return t
}

// descend takes moves that the goal prefers until there is none. It turns to a later kind of move only when the
// earlier kinds are used up.
func (s *searcher) descend(best *trial, goal goal, kinds []moves) *trial {
	s.extend(best, s.runs)
	for kind := 0; kind < len(kinds) && !goal.reached(best); {
		before := best
		for line := range kinds[kind] {
			best = s.bestOn(line, best, goal)
			s.report(min(float64(s.effort)/float64(s.budget), 0.99))
		}
		kind++
		if best != before {
			kind = 0
		}
	}
	return best
}

// bestOn returns the best plan on a line through from.
func (s *searcher) bestOn(l line, from *trial, goal goal) *trial {
	best := from
	for _, weeks := range l(from.policy.Hire) {
		if s.err != nil || s.effort > s.budget {
			break
		}
		if !s.allowed(weeks) {
			continue
		}
		if rival := s.trial(weeks); rival != best && goal.prefers(rival, best) {
			best = rival
		}
	}
	return best
}

func (s *searcher) allowed(weeks []int) bool {
	for e, week := range weeks {
		if expert := s.problem.Experts[e]; week < expert.Earliest || week > expert.Latest {
			return false
		}
	}
	return true
}
