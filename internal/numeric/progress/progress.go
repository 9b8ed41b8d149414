// Package progress combines the progress of the parts of a task. Progress is the share that is done, from 0 to 1, and
// is passed to a function. Every function here accepts nil for it, and returns one that is safe to call.
package progress

import "sync"

// Stage returns a function that reports the progress of one stage as the range from..to of the whole.
func Stage(report func(done float64), from, to float64) func(done float64) {
	return func(done float64) {
		if report != nil {
			report(from + done*(to-from))
		}
	}
}

// A Meter adds up the progress of parts that run side by side. Its total never falls, and never passes 1.
type Meter struct {
	report func(done float64)
	mu     sync.Mutex
	done   float64
}

// NewMeter returns a meter that passes its total to report, one call at a time.
func NewMeter(report func(done float64)) *Meter { return &Meter{report: report} }

// Part returns the function to which one part reports. The shares of all parts should add up to 1.
func (m *Meter) Part(share float64) func(done float64) {
	counted := 0.0
	return func(done float64) {
		if m.report == nil {
			return
		}
		m.mu.Lock()
		defer m.mu.Unlock()
		if done > counted {
			m.done += share * (done - counted)
			counted = done
			m.report(min(1, m.done))
		}
	}
}
