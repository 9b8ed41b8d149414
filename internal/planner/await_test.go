package planner

import (
	"context"
	"errors"
	"testing"
	"testing/synctest"
	"time"
)

func TestAwaitGivesAStepAMomentAndNoMore(t *testing.T) {
	for _, c := range []struct {
		takes time.Duration
		want  error
	}{{time.Second + grace/2, nil}, {time.Hour, ErrStopped}} {
		synctest.Test(t, func(t *testing.T) {
			ctx, cancel := context.WithTimeout(t.Context(), time.Second)
			defer cancel()
			start := time.Now()
			_, err := Await(ctx, func() (int, error) {
				time.Sleep(c.takes)
				return 1, nil
			})
			if took := time.Since(start); !errors.Is(err, c.want) || took >= 2*time.Second {
				t.Errorf("a step of %v gave %v after %v", c.takes, err, took)
			}
			time.Sleep(c.takes) // the clock is a fake one, and no goroutine may outlive it
		})
	}
}
