package search

import (
	"cmp"
	"context"
	"slices"

	"grantplan/internal/companion/pacing"
	"grantplan/internal/companion/schedule/model"
	"grantplan/internal/companion/schedule/model/jobs"
	"grantplan/internal/companion/schedule/search/anneal"
	"grantplan/internal/numeric/progress"
)

// A search of very many projects at once finds their rough order, but seldom gets every stretch of time right in the
// same schedule. So part of its effort goes to windows: a few projects that end close together, planned again with
// all others closed.
const (
	windowShare = 0.7 // of the effort
	windowJobs  = 60
)

// searchInWindows is search for a set whose projects all have places in start, with windows on its large parts.
func (e *engine) searchInWindows(
	ctx context.Context, set *jobs.Set, start model.Schedule, effort float64, report func(float64),
) round {
	var large []*jobs.Set
	largeJobs := 0
	if len(set.Jobs) > anneal.LargeJobs {
		for _, part := range set.Split(1) {
			if len(part.Jobs) > anneal.LargeJobs && len(part.Projects) > 2 {
				large, largeJobs = append(large, part), largeJobs+len(part.Jobs)
			}
		}
	}
	if large == nil {
		return e.search(ctx, set, start, effort, report)
	}
	kept := windowShare * float64(largeJobs) / float64(len(set.Jobs))
	first, cancel := pacing.ShareOfTime(ctx, 0.5)
	r := e.search(first, set, start, (1-kept)*effort, progress.Stage(report, 0, 1-kept))
	cancel()

	var windows [][]*jobs.Project
	for _, part := range large {
		windows = append(windows, windowsOf(part, r.schedule)...)
	}
	steps := kept * effort * anneal.Budget(len(set.Jobs)) / float64(len(windows))
	for i, window := range windows {
		if ctx.Err() != nil {
			e.interrupted = true
			break
		}
		// A project that is Absent has only its Fixed rows in the schedule, so it may as well be Closed.
		roles := e.all(jobs.Closed)
		for _, p := range window {
			roles[p.Index] = p.Role
		}
		open := e.reduce(r.schedule, roles)
		turn, cancel := pacing.ShareOfTime(ctx, 1/float64(len(windows)-i))
		if next := e.search(turn, open, r.schedule, steps/anneal.Budget(len(open.Jobs)), nil); !next.failed() {
			r = next
		}
		cancel()
		progress.Stage(report, 1-kept, 1)(float64(i+1) / float64(len(windows)))
	}
	return r
}

// windowsOf returns runs of projects by their Deadline, or else their end in a schedule. Each has at least two, and
// overlaps the next by half.
func windowsOf(set *jobs.Set, s model.Schedule) (windows [][]*jobs.Project) {
	var projects []*jobs.Project
	ends := map[*jobs.Project]int{}
	for i := range set.Projects {
		p := &set.Projects[i]
		projects = append(projects, p)
		for _, j := range p.Jobs {
			ends[p] = max(ends[p], s[set.Jobs[j].Task].Span().Last)
		}
		ends[p] = cmp.Or(p.Deadline, ends[p])
	}
	slices.SortStableFunc(projects, func(a, b *jobs.Project) int { return ends[a] - ends[b] })
	for from, to := 0, 0; to < len(projects); from = (from + to) / 2 {
		to = from
		for count := 0; to < len(projects) && (count < windowJobs || to < from+2); to++ {
			count += len(projects[to].Jobs)
		}
		windows = append(windows, projects[from:to])
	}
	return windows
}
