package lsq

import "math"

// The rules that end a search. Their constants are empirical, like those in tuning.go, and like them cannot make a
// verdict wrong: Optimal and Infeasible are each checked on the problem as it was given.
const (
	// aim is the share of the allowed error that a search tries to get below. A variable's error is the root of the
	// objective's, so this gives the variables two more digits.
	aim = 1e-4
	// toleranceMargin is how many times tighter than Settings.Tolerance the rows are held by a polished point, and
	// by a proof that they cannot be met.
	toleranceMargin = 100
	// A step makes progress if it takes the error estimate or the violation below this share of what it was.
	progressRatio = 0.99
	// maxIdle is how many steps in a row may make no progress.
	maxIdle = 15
	// After this many of those, the steps turn cautious.
	cautiousAfter = 3
	// A step that leaves more than this share of the error estimate has met rounding error. A sound one near the
	// optimum leaves a tenth or less.
	roundingRatio = 0.8
	// A step that leaves more than this share of the violation is a reason to look for a proof of infeasibility.
	blockedRatio = 0.5
)

// isProven reports whether the best point is optimal.
func (s *search) isProven() bool { return s.best.X != nil && s.settings.relativeError(&s.best) <= 1 }

// hasConverged reports whether the best point is optimal, and no more digits are wanted or to be had.
func (s *search) hasConverged(before measures) bool {
	return s.isProven() && (s.estimatedError() <= aim || s.isAtRoundingError(before))
}

// isAtRoundingError reports whether the last step gained next to nothing.
func (s *search) isAtRoundingError(before measures) bool {
	return s.errorEstimate() > roundingRatio*before.errorEstimate()
}

// isBlocked reports whether the last step did little for the rows, and their residual outweighs the gap, as happens
// when they cannot be met.
func (s *search) isBlocked(before measures) bool {
	return s.violation > max(blockedRatio*before.violation, s.residualFloor()) && s.primalResidual > s.gap
}

// hasBrokenDown reports whether the arithmetic has overflowed.
func (s *search) hasBrokenDown() bool { return math.IsNaN(s.estimatedError()) }

// isOutOfSteps reports whether the strategy has had its share of Settings.MaxSteps.
func (s *search) isOutOfSteps() bool { return s.steps >= s.stepLimit }

// isCircling reports whether the last few steps made no progress, though it is not the rows that hold them up.
func (s *search) isCircling() bool { return s.idle >= cautiousAfter && s.gap > s.primalResidual }

// hasStagnated reports whether too many steps have gone by without progress.
func (s *search) hasStagnated() bool { return s.idle >= maxIdle }

// noteProgress counts the last step towards hasStagnated, or starts the count anew.
func (s *search) noteProgress() {
	s.idle++
	closer := s.errorEstimate() < progressRatio*s.lastProgress
	if closer || s.violation < progressRatio*s.leastViolation && s.violation > s.residualFloor() {
		s.idle, s.lastProgress, s.leastViolation = 0, s.errorEstimate(), min(s.leastViolation, s.violation)
	}
}

// estimatedError guesses Settings.relativeError from the method's own measures. With large weights it asks for more
// than in proportion, and with small ones for no less, so that the point is as exact whatever they are.
func (s *search) estimatedError() float64 {
	return s.errorEstimate() / (s.settings.Gap*math.Abs(s.objective) + s.settings.AbsoluteGap/max(1, s.weight))
}

// residualFloor is the residual below which rows need not be met.
func (s *search) residualFloor() float64 { return s.settings.Tolerance * aim }
