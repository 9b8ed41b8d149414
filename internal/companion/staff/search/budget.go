package search

import "context"

// A budget ends a piece of search after a count of work, so that it repeats exactly, or when its context ends.
type budget struct {
	done     <-chan struct{}
	work     int64
	progress func(used float64) // may be nil
	reported float64
}

func newBudget(ctx context.Context, work int64, progress func(used float64)) *budget {
	return &budget{done: ctx.Done(), work: work, progress: progress}
}

// used returns the share of the budget that so much work takes.
func (b *budget) used(work int64) float64 { return float64(work) / float64(b.work) }

// spent reports whether a search that has done so much work must stop.
func (b *budget) spent(work int64) bool {
	if used := min(b.used(work), 1); b.progress != nil && used >= b.reported+0.01 {
		b.reported = used
		b.progress(used)
	}
	select {
	case <-b.done:
		return true
	default:
		return work >= b.work
	}
}
