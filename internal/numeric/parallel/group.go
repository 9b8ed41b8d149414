package parallel

import (
	"context"
	"errors"

	"golang.org/x/sync/errgroup"
)

// A Group is an errgroup.Group that passes a task's panic on to the caller of Wait.
type Group struct {
	tasks  *errgroup.Group
	panics firstPanic
}

// NewGroup returns a Group whose tasks run to their end, whatever becomes of the others.
func NewGroup() *Group { return &Group{tasks: new(errgroup.Group)} }

// WithContext returns a Group, and a context that ends when a task fails or panics, or when Wait returns.
func WithContext(ctx context.Context) (*Group, context.Context) {
	tasks, ctx := errgroup.WithContext(ctx)
	return &Group{tasks: tasks}, ctx
}

// SetLimit makes Go wait while n tasks are running. Without it, every task starts at once.
func (g *Group) SetLimit(n int) { g.tasks.SetLimit(n) }

var errPanicked = errors.New("a task panicked")

// Go starts a task in a goroutine of its own.
func (g *Group) Go(task func() error) {
	g.tasks.Go(func() (err error) {
		defer g.panics.catch()
		// This error stays only if the task does not return, and then ends the group's context.
		err = errPanicked //nolint:wastedassign // a recovered panic returns it
		return task()
	})
}

// Wait returns the first error once every task has ended. If a task panicked, Wait panics with a *Panic instead.
func (g *Group) Wait() error {
	err := g.tasks.Wait()
	g.panics.raise()
	return err
}

// AllAtOnce is like Each, but starts every task at once, however few the cores. Searches that run until a time limit
// then all get their share of it.
func AllAtOnce(tasks int, do func(task int)) {
	group := NewGroup()
	for task := range tasks {
		group.Go(func() error {
			do(task)
			return nil
		})
	}
	_ = group.Wait() // no task returns an error
}
