package parallel

import (
	"runtime"
	"slices"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"
)

func TestReduceCoversEveryItemInOrder(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(4))
	for _, c := range []struct{ n, grain int }{{0, 3}, {3, 3}, {4, 3}, {1000, 7}} {
		items := func(from, to int) (all []int) {
			for i := from; i < to; i++ {
				all = append(all, i)
			}
			return all
		}
		got := Reduce(c.n, c.grain, items, func(a, b []int) []int { return append(a, b...) })
		if !slices.Equal(got, items(0, c.n)) {
			t.Errorf("%+v: got %v", c, got)
		}
	}
}

func TestAPanicEndsTheContextOfItsGroup(t *testing.T) {
	group, ctx := WithContext(t.Context())
	group.Go(func() error { panic("broken") })
	group.Go(func() error {
		<-ctx.Done()
		return ctx.Err()
	})
	defer func() {
		if p, ok := recover().(*Panic); !ok || p.Cause != "broken" {
			t.Errorf("Wait panicked with %v", p)
		}
	}()
	t.Errorf("Wait returned %v", group.Wait())
}

func TestEachPanicsOnlyOnceNoTaskIsRunning(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(4))
	synctest.Test(t, func(t *testing.T) {
		var running atomic.Int32
		defer func() {
			if cause := recover(); cause == nil || running.Load() != 0 {
				t.Errorf("recovered %v with %d tasks running", cause, running.Load())
			}
		}()
		Each(4, func(task int) {
			running.Add(1)
			defer running.Add(-1)
			time.Sleep(time.Duration(task+1) * time.Second) // on a fake clock
			panic(task)
		})
	})
}
