package job

import (
	"context"
	"errors"
	"io"
	"os"
	"testing"
	"time"

	"grantplan/internal/planner"
)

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
	if left, _ := os.ReadDir("."); !errors.Is(err, planner.ErrStopped) || len(left) > 0 {
		t.Errorf("got %v, and left %v", err, left)
	}
}
