package planner

import (
	"context"
	"errors"
	"fmt"
	"time"

	"grantplan/internal/numeric/parallel"
	"grantplan/portfolio"
)

// Invalid is the status of an outcome whose input cannot be used.
const Invalid portfolio.Status = "invalid"

// grace is how long a step that knows no context may go on after its context has ended. It is enough to read a small
// workbook or to write a search's best result so far, and short enough to stop within a second.
const grace = 500 * time.Millisecond

// ErrStopped means that a step was given up, on a signal or at the time limit.
var ErrStopped = errors.New("stopped before the work was complete")

// Await runs a step that knows no context, and abandons it shortly after ctx ends. An abandoned step runs on in the
// background, so it must hand over all that it makes through its result.
func Await[T any](ctx context.Context, step func() (T, error)) (T, error) {
	type result struct {
		value T
		err   error
	}
	done := make(chan result, 1)
	go func() {
		value, err := Contain(step)
		done <- result{value, err}
	}()

	select {
	case r := <-done:
		return r.value, r.err
	case <-ctx.Done():
	}
	select {
	case r := <-done:
		return r.value, r.err
	case <-time.After(grace):
		var nothing T
		return nothing, ErrStopped
	}
}

// Contain turns a panic into an error, so that one workbook cannot end a run over many. That includes a panic
// in any goroutine that the step starts through the package parallel.
func Contain[T any](step func() (T, error)) (value T, err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("a fault in grantplan, please report it: %v", parallel.Recovered(cause))
		}
	}()
	return step()
}
