package search

import (
	"context"
	"slices"

	"grantplan/internal/companion/pacing"
	"grantplan/internal/companion/schedule/model"
	"grantplan/internal/companion/schedule/model/jobs"
	"grantplan/internal/numeric/progress"
)

// planGroups makes a valid schedule cheap, one group after another. It stays valid and complete throughout.
func (e *engine) planGroups(ctx context.Context, s model.Schedule) (*model.Result, error) {
	groups, roles := e.openGroups(), e.tiedRoles()
	var rounds []round
	for left := groups; len(left) > 0; left = left[1:] {
		if ctx.Err() != nil { // there is time for one more construction, but not for one in each group
			left = [][]int{slices.Concat(left...)}
		}
		assign(roles, left[0], jobs.Planned)
		turn, cancel := pacing.ShareOfTime(ctx, 1/float64(len(left)))
		done, all := float64(len(rounds)), float64(len(groups))
		r, err := e.planGroup(turn, s, roles, slices.Concat(left[1:]...), progress.Stage(e.Progress, done/all, (done+1)/all))
		cancel()
		if err != nil {
			return nil, err
		}
		s, rounds = r.schedule, append(rounds, r)
		assign(roles, left[0], jobs.Closed)
	}
	return e.accept(s, len(groups), rounds)
}

// planGroup improves s for the Planned projects. They may take any room that later projects can do without.
func (e *engine) planGroup(
	ctx context.Context, s model.Schedule, roles []jobs.Role, later []int, report func(float64),
) (round, error) {
	r, err := e.optimise(ctx, e.reduce(s, roles), s, report)
	if err != nil || len(later) == 0 {
		return r, err
	}
	rest := e.all(jobs.Closed)
	assign(rest, later, jobs.Reserved)
	if after := e.search(ctx, e.reduce(r.schedule, rest), r.schedule, quickEffort, nil); !after.failed() {
		r.schedule = after.schedule
		return r, nil
	}
	assign(roles, later, jobs.Reserved) // for good: the horizon will be no less tight for the next group
	return e.optimise(ctx, e.reduce(s, roles), s, nil)
}

// openGroups returns the groups that have jobs.
func (e *engine) openGroups() [][]int {
	return slices.DeleteFunc(e.Groups(), func(group []int) bool {
		return !slices.ContainsFunc(group, func(project int) bool { return e.open[project] })
	})
}

func assign(roles []jobs.Role, projects []int, role jobs.Role) {
	for _, project := range projects {
		roles[project] = role
	}
}
