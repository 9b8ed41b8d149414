// Package model holds the plain types of a hiring problem: scarce experts, and projects whose activities need them.
//
// Time is in weeks since week 0, and need not be whole. Only hiring happens in whole weeks.
package model

import (
	"math"
	"slices"

	"grantplan/internal/companion/triangular"
)

// Instant is the gap, in weeks, below which two moments count as one. Without it, activities of 0.1 and 0.2 weeks
// would miss a due week of 0.3.
const Instant = 1e-9

// Cent is the least difference in cost that counts.
const Cent = 0.01

// Nobody is the Expert of an activity that other staff can do.
const Nobody = -1

// Open is the Latest week of an expert who can be hired at any time.
const Open = math.MaxInt32

// A Problem is everything that decides when experts should start. Its parts refer to each other by index.
type Problem struct {
	Experts    []Expert
	Projects   []Project
	Activities []Activity // without a cycle
}

// An Expert does one activity at a time, and is paid from their hiring week to the end of their last activity.
type Expert struct {
	Name             string
	WeeklyCost       float64
	HiringCost       float64 // 0 if Employed
	Employed         bool
	Earliest, Latest int // the weeks in which they can be hired; both 0 if Employed
}

// A Project is on time if its last activity ends by Due.
type Project struct {
	Name          string
	Accepted, Due float64
	Confidence    float64 // the least acceptable chance of being on time
	FixedPenalty  float64
	WeeklyPenalty float64
}

// An Activity starts once its project is accepted, its predecessors are done and its expert is free.
type Activity struct {
	Name     string
	Project  int
	Expert   int             // or Nobody
	After    []int           // activities of the same project
	Duration triangular.Dist // of what is left to do
	Finished bool            // before week 0; it then has no expert and takes no time

	// UnderWay says that it goes on from week 0, before any other activity of its expert. Its project is accepted and
	// its expert employed by then, and nothing that it comes after takes any time.
	UnderWay bool
}

// Late reports whether finishing at that time misses the due week.
func (p *Project) Late(finish float64) bool { return finish > p.Due+Instant }

// Penalty returns the cost of finishing at that time.
func (p *Project) Penalty(finish float64) float64 {
	if !p.Late(finish) {
		return 0
	}
	return p.FixedPenalty + p.WeeklyPenalty*(finish-p.Due)
}

// Meets reports whether a chance of being on time is enough.
func (p *Project) Meets(chance float64) bool {
	const roundoff = 1e-12 // 70 × 0.01 is more than 7000/10000
	return chance >= p.Confidence-roundoff
}

// Needed reports whether the expert has any activity. One who has none is not hired and costs nothing.
func (p *Problem) Needed(expert int) bool {
	return slices.ContainsFunc(p.Activities, func(a Activity) bool { return a.Expert == expert })
}

// Hireable returns the experts whose week is to be chosen.
func (p *Problem) Hireable() (experts []int) {
	for e, expert := range p.Experts {
		if expert.Earliest < expert.Latest && p.Needed(e) {
			experts = append(experts, e)
		}
	}
	return experts
}

// Certain reports whether every duration is known exactly.
func (p *Problem) Certain() bool {
	return !slices.ContainsFunc(p.Activities, func(a Activity) bool { return !a.Duration.Certain() })
}

// HiringCost returns the hiring costs of the experts who are needed. No choice of weeks changes it.
func (p *Problem) HiringCost() float64 {
	var total float64
	for e, expert := range p.Experts {
		if p.Needed(e) {
			total += expert.HiringCost
		}
	}
	return total
}

// Earliest returns the first week in which each expert can start.
func (p *Problem) Earliest() []int {
	weeks := make([]int, len(p.Experts))
	for e, expert := range p.Experts {
		weeks[e] = expert.Earliest
	}
	return weeks
}

// DueWeeks returns each project's due week.
func (p *Problem) DueWeeks() []float64 {
	weeks := make([]float64, len(p.Projects))
	for i, project := range p.Projects {
		weeks[i] = project.Due
	}
	return weeks
}

// WithDue returns the problem with other due weeks, one for each project.
func (p *Problem) WithDue(due []float64) *Problem {
	changed := *p
	changed.Projects = slices.Clone(p.Projects)
	for i := range changed.Projects {
		changed.Projects[i].Due = due[i]
	}
	return &changed
}

// WithoutExperts returns the problem as it would be if no activity ever waited for an expert.
// No plan finishes a project sooner.
func (p *Problem) WithoutExperts() *Problem {
	changed := *p
	changed.Activities = slices.Clone(p.Activities)
	for a := range changed.Activities {
		changed.Activities[a].Expert = Nobody
	}
	return &changed
}
