// Package parallel spreads loops over the cores. How a loop is cut never depends on their number, and results are
// combined in a fixed order, so neither does the answer.
package parallel

import (
	"runtime"
	"sync"
	"sync/atomic"
)

// Each calls do(0) to do(tasks-1), several at a time, and returns when all are done. If a task panics, so does
// Each, once no task is running: see Panic.
func Each(tasks int, do func(task int)) {
	helpers := min(tasks, runtime.GOMAXPROCS(0)) - 1
	if helpers <= 0 {
		for task := range tasks {
			do(task)
		}
		return
	}
	// The caller works too and waits for tasks, not helpers, so a helper that is slow to wake costs nothing.
	q := &queue{tasks: tasks, do: do}
	q.pending.Add(tasks)
	for range helpers {
		go q.work()
	}
	q.work()
	q.pending.Wait()
	q.panics.raise()
}

// A queue hands out the tasks of one call of Each.
type queue struct {
	tasks   int
	do      func(task int)
	next    atomic.Int64
	pending sync.WaitGroup
	panics  firstPanic
}

func (q *queue) work() {
	for task := int(q.next.Add(1)) - 1; task < q.tasks; task = int(q.next.Add(1)) - 1 {
		q.run(task)
	}
}

func (q *queue) run(task int) {
	defer q.pending.Done()
	defer q.panics.catch()
	q.do(task)
}

// Do runs some tasks side by side, and returns when all are done.
func Do(tasks ...func()) { Each(len(tasks), func(k int) { tasks[k]() }) }

// Ranges covers [0, n) with calls do(from, to) of at most grain items each.
func Ranges(n, grain int, do func(from, to int)) {
	if n <= grain {
		do(0, n)
		return
	}
	Each((n+grain-1)/grain, func(task int) { do(task*grain, min(n, (task+1)*grain)) })
}

// Reduce is Ranges for calls that return a result. It folds the results with join, from left to right.
func Reduce[T any](n, grain int, do func(from, to int) T, join func(a, b T) T) T {
	if n <= grain {
		return do(0, n)
	}
	results := make([]T, (n+grain-1)/grain)
	Ranges(n, grain, func(from, to int) { results[from/grain] = do(from, to) })
	total := results[0]
	for _, r := range results[1:] {
		total = join(total, r)
	}
	return total
}

// Sum is Reduce with addition.
func Sum(n, grain int, do func(from, to int) float64) float64 {
	return Reduce(n, grain, do, func(a, b float64) float64 { return a + b })
}
