package model

import "grantplan/portfolio"

// A Result is a schedule with what is known about it, or the reasons why there is none.
type Result struct {
	Status      portfolio.Status
	Interrupted bool // the context ended before the search did

	// If the status is Optimal or Feasible:
	Schedule     Schedule
	Objective    float64
	Bound        float64  // no schedule costs less; -Inf if nothing is proven
	Groups       int      // that had something to plan
	ProvenGroups int      // those whose schedule is the best, given the groups before
	Loosened     bool     // planned work breaks rules that Fixed rows left no way to keep
	Breaches     []Breach // all excused by Fixed rows

	// Otherwise:
	Obstacles   []Obstacle
	Unplaced    []int // projects that the closest schedule leaves out
	WeeksNeeded int   // a horizon for which a schedule was found; 0 for none
}

// An Obstacle is a reason why there is no schedule.
type Obstacle struct {
	Projects []int  `json:"-"` // of the problem
	Message  string `json:"message"`
	Remedy   string `json:"remedy"`
}
