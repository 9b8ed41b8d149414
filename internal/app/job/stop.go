package job

import (
	"context"
	"io"
	"time"

	"grantplan/internal/app/atomicfile"
	"grantplan/internal/planner"
)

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
	if _, err := planner.Await(ctx, func() (struct{}, error) { return struct{}{}, file.Fill(write) }); err != nil {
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
