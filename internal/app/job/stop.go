package job

import (
	"context"
	"errors"
	"fmt"
	"io"
	"runtime/debug"
	"time"

	"grantplan/internal/app/atomicfile"
)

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
		value, err := contain(step)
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

// contain turns a panic into an error, so that one workbook cannot end a run over many.
func contain[T any](step func() (T, error)) (value T, err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("a fault in grantplan, please report it: %v\n%s", cause, debug.Stack())
		}
	}()
	return step()
}

// WithLimit returns a context that ends after limit, or only with ctx if limit is 0.
func WithLimit(ctx context.Context, limit time.Duration) (context.Context, context.CancelFunc) {
	if limit == 0 {
		return context.WithCancel(ctx)
	}
	return context.WithTimeout(ctx, limit)
}

// Writing returns the context in which to write the job's results: ctx, and the time limit too if they are bulky.
func (j *Job) Writing(ctx context.Context) (context.Context, context.CancelFunc) {
	if j.Outcome == nil || !j.Outcome.Bulky || j.deadline.IsZero() {
		return context.WithCancel(ctx)
	}
	return context.WithDeadline(ctx, j.deadline)
}

// Stage writes the next content of path without putting it in place. The caller commits or discards it.
func Stage(ctx context.Context, path string, write func(io.Writer) error) (*atomicfile.File, error) {
	file, err := atomicfile.Create(path)
	if err != nil {
		return nil, err
	}
	if _, err := Await(ctx, func() (struct{}, error) { return struct{}{}, file.Fill(write) }); err != nil {
		file.Discard()
		return nil, err
	}
	return file, nil
}

// Write replaces the file at path with what write produces, unless ctx ends first.
func Write(ctx context.Context, path string, write func(io.Writer) error) error {
	file, err := Stage(ctx, path, write)
	if err != nil {
		return err
	}
	defer file.Discard()
	return file.Commit()
}
