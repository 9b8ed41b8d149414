// Package sim plays out a hiring policy with durations drawn at random.
//
// The durations of a run depend only on the seed, the stream and the run's number. Policies that are played on the
// same runs therefore meet the same luck (common random numbers), on any number of cores.
package sim

import (
	"context"
	"math/rand/v2"
	"runtime"
	"sync"
	"sync/atomic"

	"grantplan/internal/companion/hire/model"
	"grantplan/internal/numeric/parallel"
)

// A Stream is an endless series of runs, independent of every other stream.
type Stream uint64

// The streams.
const (
	Search      Stream = iota // for choosing a policy
	Report                    // for judging the one that was chosen
	forecasting               // the scenarios that the pairwise rule forecasts with
)

// A Run is one way in which things turn out.
type Run struct {
	Ready, Start, End []float64 // by activity; from Ready to Start it waits for its expert
	Finish            []float64 // by project
	Release, Idle     []float64 // by expert; both 0 for one who is not needed
	Cost              float64   // idle salary and penalties
}

// batchSize is the number of runs that are played side by side before they are handed over in order.
const batchSize = 128

// A Simulator plays one problem. It uses every core, and is not itself safe for concurrent use.
type Simulator struct {
	problem *model.Problem
	seed    uint64
	engines []*engine // one for each core
	runs    [batchSize]*Run
}

// New returns a simulator whose every draw follows from the seed.
func New(problem *model.Problem, seed uint64) *Simulator {
	s := &Simulator{problem: problem, seed: seed}
	net := newNetwork(problem)
	scenarios := sync.OnceValue(func() []*scenarioSet { return drawByPart(problem, seed) }) // only Pairwise needs them
	for range min(runtime.GOMAXPROCS(0), batchSize) {
		s.engines = append(s.engines, newEngine(net, scenarios))
	}
	for i := range s.runs {
		s.runs[i] = newRun(problem)
	}
	return s
}

// drawByPart draws the scenarios so that a part meets the same forecasts alone as it does in the whole.
func drawByPart(problem *model.Problem, seed uint64) []*scenarioSet {
	scenarios := make([]*scenarioSet, len(problem.Activities))
	for _, part := range problem.Parts() {
		for a, drawn := range drawScenarios(newNetwork(part.Problem), rand.New(source(seed, forecasting, 0))) {
			scenarios[part.ActivityIDs[a]] = drawn
		}
	}
	return scenarios
}

// Play returns the run in which the activities take the given numbers of weeks.
func (s *Simulator) Play(policy model.Policy, durations []float64) *Run {
	run, e := newRun(s.problem), s.engines[0]
	copy(e.durations, durations)
	e.play(policy, run)
	return run
}

// Worst returns the run in which every activity takes as long as it can.
func (s *Simulator) Worst(policy model.Policy) *Run {
	durations := make([]float64, len(s.problem.Activities))
	for a, activity := range s.problem.Activities {
		durations[a] = activity.Duration.Max
	}
	return s.Play(policy, durations)
}

// Each plays the runs of a stream from number first up to, but without, number end. It calls visit with each in
// turn, on the caller's goroutine; a Run is valid only during that call. Its only error is that of ctx.
func (s *Simulator) Each(
	ctx context.Context, policy model.Policy, stream Stream, first, end int, visit func(*Run),
) error {
	if s.problem.Certain() && first < end {
		only := s.Worst(policy)
		for ; first < end && ctx.Err() == nil; first++ {
			visit(only)
		}
		return ctx.Err()
	}
	for ; first < end; first += batchSize {
		runs := s.runs[:min(batchSize, end-first)]
		s.playBatch(ctx, policy, stream, first, runs)
		if err := ctx.Err(); err != nil {
			return err
		}
		for _, run := range runs {
			visit(run)
		}
	}
	return nil
}

func (s *Simulator) playBatch(ctx context.Context, policy model.Policy, stream Stream, first int, runs []*Run) {
	var taken atomic.Int64
	work := func(e *engine) {
		for i := int(taken.Add(1)) - 1; i < len(runs) && ctx.Err() == nil; i = int(taken.Add(1)) - 1 {
			s.draw(e.durations, stream, first+i)
			e.play(policy, runs[i])
		}
	}
	parallel.Each(len(s.engines), func(k int) { work(s.engines[k]) })
}

func (s *Simulator) draw(durations []float64, stream Stream, run int) {
	random := source(s.seed, stream, run)
	for a := range durations {
		uniform := float64(random.Uint64()>>11) / (1 << 53)
		durations[a] = s.problem.Activities[a].Duration.Quantile(uniform)
	}
}

// source returns the generator of one run. Its state is scrambled by another generator first, because generators
// whose states are neighbours give related numbers.
func source(seed uint64, stream Stream, run int) *rand.PCG {
	scrambler := rand.NewPCG(seed, uint64(stream)<<48|uint64(run))
	return rand.NewPCG(scrambler.Uint64(), scrambler.Uint64())
}

func newRun(problem *model.Problem) *Run {
	activities, experts := len(problem.Activities), len(problem.Experts)
	return &Run{
		Ready:   make([]float64, activities),
		Start:   make([]float64, activities),
		End:     make([]float64, activities),
		Finish:  make([]float64, len(problem.Projects)),
		Release: make([]float64, experts),
		Idle:    make([]float64, experts),
	}
}
