// Package pacing has what the companions' searches share: how a time limit is divided among their stages, and how
// simulated annealing cools. Their moves and costs have nothing in common, so each has its own loop.
package pacing

import (
	"context"
	"math"
	"time"
)

// ShareOfTime returns a context that ends after a share of the time that ctx has left, if that is limited.
func ShareOfTime(ctx context.Context, share float64) (context.Context, context.CancelFunc) {
	deadline, limited := ctx.Deadline()
	if !limited || share >= 1 {
		return context.WithCancel(ctx)
	}
	return context.WithTimeout(ctx, time.Duration(share*float64(time.Until(deadline))))
}

// A Cooling is a temperature that falls geometrically during a search.
type Cooling struct{ From, To float64 }

// At returns the temperature when a share of the search is done.
func (c Cooling) At(done float64) float64 { return math.Pow(c.From, 1-done) * math.Pow(c.To, done) }
