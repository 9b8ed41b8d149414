package job

import (
	"context"
	"io"
	"os"
	"runtime"
	"strings"
	"sync"
	"testing"

	"grantplan/internal/numeric/parallel"
	"grantplan/internal/planner"
	"grantplan/xlsx"
)

// faultyProblem is a Problem that calls a function in place of solving.
type faultyProblem func()

func (faultyProblem) Describe() string { return "a fault" }

func (p faultyProblem) Solve(context.Context, planner.Options) (*planner.Outcome, error) {
	p()
	return &planner.Outcome{}, nil
}

func faultyStep() { panic("out of order") }

// inTwoGoroutines runs step twice at once, so that one of the two is surely outside the caller's goroutine.
func inTwoGoroutines(step func()) {
	var started sync.WaitGroup
	started.Add(2)
	parallel.Each(2, func(int) {
		started.Done()
		started.Wait()
		step()
	})
}

func inGroup(step func()) {
	group := parallel.NewGroup()
	group.Go(func() error {
		step()
		return nil
	})
	_ = group.Wait()
}

func TestAPanicInAnyGoroutineBecomesAnErrorWithItsStack(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(2))
	for name, fault := range map[string]func(){
		"the job's own":     faultyStep,
		"a loop":            func() { inTwoGoroutines(faultyStep) },
		"a group":           func() { inGroup(faultyStep) },
		"a loop in a group": func() { inGroup(func() { inTwoGoroutines(faultyStep) }) },
	} {
		t.Run(name, func(t *testing.T) {
			t.Chdir(t.TempDir())
			j := &Job{Input: planner.Input{Book: xlsx.Load(nil)}, Problem: faultyProblem(fault)}
			solving := j.Solve(t.Context(), planner.Options{})
			writing := Write(t.Context(), "plan.xlsx", func(io.Writer) error {
				fault()
				return nil
			})
			for _, err := range []error{solving, writing} {
				if err == nil {
					t.Fatal("no error")
				}
				summary, stack, _ := strings.Cut(err.Error(), "\n")
				if !strings.HasSuffix(summary, "please report it: out of order") || !strings.Contains(stack, "job.faultyStep") {
					t.Errorf("the error does not say what went wrong and where: %v", err)
				}
			}
			if left, _ := os.ReadDir("."); len(left) > 0 {
				t.Errorf("left %v", left)
			}
		})
	}
}
