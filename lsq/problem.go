// Package lsq solves sparse bounded least-squares problems:
//
//	minimise  Σ Weight·(x − Target)²  +  Σ Below·max(0, Lower − a·x)²  +  Σ Above·max(0, a·x − Upper)²
//
// The first sum is over variables, each of which stays within its bounds. The others are over rows a. A side of a
// row whose weight is infinite is a constraint. SolveWithCosts adds Σ cost·x, and so solves linear programs.
//
// The method is a primal-dual interior point with Mehrotra's corrector (SIAM J. Optim. 2, 1992), whose Newton
// systems are solved by preconditioned conjugate gradients. A part whose rows form one block, and whose variables all
// have weight, first gets a few rounds of an active set method. The result does not depend on the number of cores.
//
// The files follow the method: components.go and presolve.go cut a problem into parts, form.go scales each to
// standard form, interior.go and step.go take the steps, newton.go solves for each, search.go and stopping.go decide
// when to stop, and proof.go checks the verdict. The short cut is in activeset.go, and the last
// resort in repair.go.
package lsq

import (
	"errors"
	"fmt"
	"math"
)

// A Problem is what Solve minimises.
type Problem struct {
	Variables []Variable
	Rows      []Row
}

// A Variable is an unknown that is drawn towards a target.
type Variable struct {
	Lower, Upper float64 // hard bounds; may be infinite
	Target       float64
	Weight       float64 // finite and not negative; 0 leaves the variable to the rows
}

// A Term is one coefficient of a row.
type Term struct {
	Variable    int32 // index in Problem.Variables
	Coefficient float64
}

// A Row asks for the sum of its terms to lie in a range.
type Row struct {
	Terms        []Term
	Lower, Upper float64 // may be infinite
	Below, Above float64 // weights on missing the range on each side: 0 ignores a side and +Inf forbids it

	// Block affects speed only. Give one number, 0 or more, to rows that share many variables: they are factored
	// together to precondition the rest. Or give Local.
	Block int32
}

// Local is the Block of rows that, with all Local rows that they share variables with, involve only a few
// variables. They are eliminated exactly, however many they are.
const Local int32 = -1

// Value returns the sum of r's terms at x.
func (r *Row) Value(x []float64) (sum float64) {
	for _, t := range r.Terms {
		sum += t.Coefficient * x[t.Variable]
	}
	return sum
}

// floor and ceiling report whether each side of the row has any effect.
func (r *Row) floor() bool   { return r.Below > 0 && !math.IsInf(r.Lower, -1) }
func (r *Row) ceiling() bool { return r.Above > 0 && !math.IsInf(r.Upper, 1) }

func (r *Row) hasEffect() bool { return r.floor() || r.ceiling() }

// miss returns how far value lies outside the range, with the limit and the weight of that side.
func (r *Row) miss(value float64) (distance, limit, weight float64) {
	switch {
	case value < r.Lower:
		return r.Lower - value, r.Lower, r.Below
	case value > r.Upper:
		return value - r.Upper, r.Upper, r.Above
	}
	return 0, 0, 0
}

// Evaluate returns the objective at x, and the largest violation of a bound or a hard row. Violations are in the
// row's own units, except that a limit beyond a million counts as a million, as it has fewer decimals to meet.
func (p *Problem) Evaluate(x []float64) (objective, violation float64) {
	for j, v := range p.Variables {
		objective += v.Weight * square(x[j]-v.Target)
		violation = max(violation, v.Lower-x[j], x[j]-v.Upper)
	}
	for i := range p.Rows {
		distance, limit, weight := p.Rows[i].miss(p.Rows[i].Value(x))
		if isHard(weight) {
			violation = max(violation, distance/toleranceScale(limit))
		} else {
			objective += weight * square(distance)
		}
	}
	return objective, violation
}

// toleranceScale is the factor by which a large limit widens the tolerance.
func toleranceScale(limit float64) float64 {
	// Beyond this the tolerance is relative. The default is then 1e-12 of the limit, which leaves a float64 four
	// digits for the rounding error of a long sum.
	const largeLimit = 1e6
	return max(1, math.Abs(limit)/largeLimit)
}

// check reports the first thing that makes p malformed.
func (p *Problem) check() error {
	for j, v := range p.Variables {
		if !isRange(v.Lower, v.Upper) || !isFinite(v.Target) || !isFinite(v.Weight) || v.Weight < 0 {
			return fmt.Errorf("lsq: variable %d has crossed bounds, or an unusable target or weight: %+v", j, v)
		}
	}
	for i := range p.Rows {
		if err := p.Rows[i].check(len(p.Variables)); err != nil {
			return fmt.Errorf("lsq: row %d: %w", i, err)
		}
	}
	return nil
}

func (r *Row) check(variables int) error {
	switch {
	case !isRange(r.Lower, r.Upper):
		return fmt.Errorf("%v to %v is not a range", r.Lower, r.Upper)
	case !(r.Below >= 0 && r.Above >= 0):
		return errors.New("a weight is negative or not a number")
	case r.Block < Local:
		return fmt.Errorf("block %d is negative", r.Block)
	}
	for _, t := range r.Terms {
		if t.Variable < 0 || int(t.Variable) >= variables || !isFinite(t.Coefficient) {
			return fmt.Errorf("term %+v has no such variable, or no finite coefficient", t)
		}
	}
	return nil
}

func isRange(lower, upper float64) bool {
	return lower <= upper && !math.IsInf(lower, 1) && !math.IsInf(upper, -1)
}

func isFinite(v float64) bool    { return math.Abs(v) <= math.MaxFloat64 }
func isHard(weight float64) bool { return weight > math.MaxFloat64 }
