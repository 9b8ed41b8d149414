package lsq

import (
	"fmt"
	"math"
)

// A program is a problem with a linear cost on each variable, or with nil for none.
type program struct {
	*Problem
	costs []float64
}

func (p program) cost(j int) float64 {
	if p.costs == nil {
		return 0
	}
	return p.costs[j]
}

// Evaluate is Problem.Evaluate with the costs.
func (p program) Evaluate(x []float64) (objective, violation float64) {
	objective, violation = p.Problem.Evaluate(x)
	for j, cost := range p.costs {
		objective += cost * x[j]
	}
	return objective, violation
}

// leastCost returns the least that the costs can come to within the variables' bounds. As no square is negative, that
// bounds the objective.
func (p program) leastCost() (least float64) {
	for j, cost := range p.costs {
		if cost != 0 {
			least += min(cost*p.Variables[j].Lower, cost*p.Variables[j].Upper)
		}
	}
	return least
}

// largestCost returns the size of the largest cost of a variable that can move.
func (p program) largestCost() (size float64) {
	for j, cost := range p.costs {
		if v := &p.Variables[j]; v.Lower < v.Upper {
			size = max(size, math.Abs(cost))
		}
	}
	return size
}

func (p program) check() error {
	if p.costs != nil && len(p.costs) != len(p.Variables) {
		return fmt.Errorf("lsq: %d costs for %d variables", len(p.costs), len(p.Variables))
	}
	for j, cost := range p.costs {
		if !isFinite(cost) {
			return fmt.Errorf("lsq: variable %d has the cost %v", j, cost)
		}
	}
	return p.Problem.check()
}
