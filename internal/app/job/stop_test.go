package job

import (
	"context"
	"errors"
	"io"
	"os"
	"testing"
	"testing/synctest"
	"time"

	"grantplan/internal/planner"
)

func TestAwaitGivesAStepAMomentAndNoMore(t *testing.T) {
	for _, c := range []struct {
		takes time.Duration
		want  error
	}{{time.Second + grace/2, nil}, {time.Hour, ErrStopped}} {
		synctest.Test(t, func(t *testing.T) {
			ctx, cancel := WithLimit(t.Context(), time.Second)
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

func TestTheTimeLimitCoversWritingOnlyIfThatIsBulky(t *testing.T) {
	for bulky, want := range map[bool]error{true: context.DeadlineExceeded, false: nil} {
		j := &Job{Outcome: &planner.Outcome{Bulky: bulky}, deadline: time.Unix(0, 0)}
		ctx, cancel := j.Writing(t.Context())
		if !errors.Is(ctx.Err(), want) {
			t.Errorf("bulky is %v, and the context has the error %v", bulky, ctx.Err())
		}
		cancel()
	}
}

func TestAbandonedWriteLeavesNothing(t *testing.T) {
	t.Chdir(t.TempDir())
	ctx, interrupt := context.WithCancel(t.Context())
	err := Write(ctx, "plan.xlsx", func(w io.Writer) error {
		_, err := w.Write(make([]byte, 1<<20))
		interrupt()
		<-t.Context().Done()
		return err
	})
	if left, _ := os.ReadDir("."); !errors.Is(err, ErrStopped) || len(left) > 0 {
		t.Errorf("got %v, and left %v", err, left)
	}
}
