package lsq

// The constants that steer the steps, in the form's units, where a typical weight and coefficient are 1. None of them
// bears on what a verdict proves, only on how soon one is reached.
//
// The method is Mehrotra's, but the values are empirical unless their comment derives them: they are round numbers
// that solve the planted problems in this package's tests and the random portfolios in formulate's, whose weights span
// twelve powers of ten. Run both after changing one.

// A strategy holds the choices that trade safety for speed.
type strategy struct {
	// startShift is how far the start is moved inside the bounds, as a share of its mean entry.
	startShift float64
	// leastMuWeight is the least weight of a bound on the path; see interior.weighBounds.
	leastMuWeight float64
	// A step that is blocked before separateBelow takes v and the multipliers each as far as they can go. A longer one
	// takes them equally far, as only that reduces the residuals of a quadratic objective in proportion.
	separateBelow float64
	// overreach is how many times its length a step goes that is held up; see interior.isHeldUp. 0 means never.
	overreach float64
	// secondOrderGain × the square of the predictor's length, up to 1, is the share of the second-order term that the
	// corrector uses.
	secondOrderGain float64
	// folding lets groups with many light rows take them in as a fold, which is quicker and less exact.
	folding bool
	// stepShare is how much of Settings.MaxSteps may be used up by the end of the strategy.
	stepShare float64
}

// strategies are tried in turn, until one does not stall. The first is quicker, and the second is the textbook's.
var strategies = [...]strategy{
	{
		startShift: 0.3, leastMuWeight: 1e-4, separateBelow: 0.8, overreach: 3, secondOrderGain: 1000, folding: true,
		stepShare: 0.5,
	},
	{startShift: 1, leastMuWeight: 1, separateBelow: 0, secondOrderGain: 10, stepShare: 1},
}

// largestLinearCost is about the size of the largest cost of a linear program, in the form's units.
const largestLinearCost = 16

// The start.
const (
	// startAccuracy is the residual, as a share of the largest limit and target, at which the least-squares solution
	// is good enough: the start then moves much further than that.
	startAccuracy = 0.01
	// startFill is the largest share of its cap at which an entry starts.
	startFill = 0.7
	// startGap is the first gap, as a share of the objective at the start.
	startGap = 0.03
)

// The forcing terms say how exactly a Newton system is solved, as in any inexact Newton method. Both are below 1, or
// the steps would gain nothing; smaller ones trade more iterations for fewer steps.
const (
	energyForcing   = 1e-3 // accuracy.energy, as a share of the error estimate
	residualForcing = 0.1  // accuracy.largest, as a share of the violation
	// That share follows the fall of the gap, down to this.
	leastResidualForcing = 0.01
	predictorSlack       = 10 // how many times as much the predictor may be off
)

// The step.
const (
	// longestStep caps the ratio test. Any value that still allows a full step after the margin would do.
	longestStep = 2.0
	// A step stops short of the bounds by a share of its length in this range: the smaller, the more the predictor
	// gained. The usual fixed share is 0.01, which would never let the gap fall more than a hundredfold in a step.
	leastBoundaryMargin, mostBoundaryMargin = 1e-4, 0.01
	// A cautious step aims for this share of the gap, and stops short of the bounds by this share of its length. Both
	// are in the usual range of plain path following.
	cautiousCentring, cautiousMargin = 0.2, 0.1
	// A step overreaches if it is shorter than overreachBelow, and more than overreachViolation of the first violation is
	// left. Each entry then goes at most overreachShare of the way to its bound.
	overreachBelow, overreachViolation, overreachShare = 0.8, 0.01, 0.8
	// gapLead is how small the gap may become as a share of the residuals. A point that reaches its bounds before
	// it meets the rows can only take tiny steps.
	gapLead = 0.01
	// wideningShare × μ / multiplier is how far hard rows are widened. That changes the objective by at most this share
	// of the gap, so it stays well below 1.
	wideningShare = 0.1
)

// The proximal terms; see interior.proximalTerm and interior.linearise.
const (
	// The absolute part starts at about the root of the rounding error, and may fall to the regularisation's size.
	firstAbsoluteProximal, leastAbsoluteProximal = 1e-8, 1e-14
	// The range of the relative part, which starts at the least.
	leastRelativeProximal, mostRelativeProximal = 1e-9, 1e-5
	// proximalFactor is how much either part changes at a time.
	proximalFactor = 10
	// dualProximalShare × violation / multiplier is added to every row's diagonal, so that a multiplier can grow by
	// at most the inverse of this share in one step.
	dualProximalShare = 0.01
)

// The signs by which interior.adapt knows a wrong guess.
const (
	shortStep, fullStep = 0.1, 0.9 // lengths below and above which a step counts as blocked, and as whole
	dominance           = 10       // how many times the others a measure must be to count as the cause
	earlyViolation      = 0.1      // while this share of the first violation is left, the start is to blame
)

// A bound is taken to be active at the optimum if v is below both activeRatio × z and activeDistance. The ratio leans
// towards the bound where v and z fall together, and the distance limits the harm of a wrong guess.
const activeRatio, activeDistance = 10, 1e-3
