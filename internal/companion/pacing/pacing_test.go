package pacing

import (
	"context"
	"math"
	"testing"
	"testing/synctest"
	"time"
)

func TestShareOfTime(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		hour, cancel := context.WithTimeout(t.Context(), time.Hour)
		defer cancel()
		for share, want := range map[float64]time.Duration{0.25: 15 * time.Minute, 1: time.Hour} {
			part, cancel := ShareOfTime(hour, share)
			if deadline, _ := part.Deadline(); time.Until(deadline) != want {
				t.Errorf("%v of an hour is %v", share, time.Until(deadline))
			}
			cancel()
		}
		endless, cancel := ShareOfTime(t.Context(), 0.25)
		defer cancel()
		if _, limited := endless.Deadline(); limited {
			t.Error("a share of unlimited time has a limit")
		}
	})
}

func TestCoolingIsGeometric(t *testing.T) {
	for done, want := range map[float64]float64{0: 100, 0.5: 10, 1: 1} {
		if got := (Cooling{From: 100, To: 1}).At(done); math.Abs(got-want) > 1e-12 {
			t.Errorf("at %v: %v, want %v", done, got, want)
		}
	}
}
