package parallel

import (
	"fmt"
	"runtime/debug"
	"sync/atomic"
)

// A Panic is a recovered panic, with the stack of the goroutine in which it began.
//
// A panic ends the program unless its own goroutine recovers it. So Each and Group recover those of their tasks, and
// panic again with a *Panic in the goroutine that waits for them, whose callers can recover it in turn.
type Panic struct {
	Cause any
	Stack []byte
}

func (p *Panic) String() string { return fmt.Sprintf("%v\n%s", p.Cause, p.Stack) }

// Recovered describes what recover returned. Call it in the deferred function, while the stack still shows the fault.
func Recovered(cause any) *Panic {
	if p, passedOn := cause.(*Panic); passedOn {
		return p
	}
	return &Panic{Cause: cause, Stack: debug.Stack()}
}

// firstPanic keeps the first panic among several tasks.
type firstPanic struct{ kept atomic.Pointer[Panic] }

// catch must be deferred directly, or recover would have no effect.
func (f *firstPanic) catch() {
	if cause := recover(); cause != nil {
		f.kept.CompareAndSwap(nil, Recovered(cause))
	}
}

func (f *firstPanic) raise() {
	if p := f.kept.Load(); p != nil {
		panic(p)
	}
}
