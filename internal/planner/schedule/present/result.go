// Package present turns the result of scheduling into sentences, a workbook, a CSV and a JSON summary.
package present

import (
	"slices"
	"time"

	"grantplan/internal/planner/schedule/model"
	"grantplan/internal/workbook/layout"
	"grantplan/xlsx"
)

// A Result is a solved problem, with how it was solved and the figures that several outputs share.
type Result struct {
	*model.Problem
	Found    *model.Result
	Seed     uint64
	Solver   string // the name of the outside solver, if one was used
	Stamp    layout.Stamp
	CellOf   func(model.Breach) xlsx.Ref // the Fixed row behind a breach
	Warnings *xlsx.Diagnostics           // about the input

	// If there is a schedule:
	schedule, fixed model.Schedule
	loads           [][]model.Load
	projects        []projectView // by start; those with no work come last
	last            int           // the last week of work
}

type projectView struct {
	model.Project
	tasks []int // by start
	work  model.Staffing
	span  model.Span
}

// late returns the weeks by which a project misses its deadline, which are negative if it is early.
func (p *projectView) late() int { return p.span.Last - p.Deadline }

func (p *projectView) due() bool { return p.Deadline > 0 && !p.span.Empty() }

// NewResult joins a problem with what the search found for it.
func NewResult(p *model.Problem, found *model.Result) *Result {
	s := found.Schedule
	r := &Result{Problem: p, Found: found, schedule: s}
	if r.failed() {
		return r
	}
	r.fixed, r.loads = p.FixedSchedule(), p.Loads(s)
	for i, tasks := range r.TasksByProject() {
		slices.SortStableFunc(tasks, func(a, b int) int { return compareSpans(s[a].Span(), s[b].Span()) })
		work := s.Sum(tasks)
		r.projects = append(r.projects, projectView{r.Projects[i], tasks, work, work.Span()})
		r.last = max(r.last, work.Span().Last)
	}
	slices.SortStableFunc(r.projects, func(a, b projectView) int { return compareSpans(a.span, b.span) })
	return r
}

func (r *Result) failed() bool { return r.schedule == nil }

// compareSpans orders spans by start and then by end, with empty ones last.
func compareSpans(a, b model.Span) int {
	switch {
	case a.Empty() || b.Empty():
		return b.First - a.First
	case a.First != b.First:
		return a.First - b.First
	}
	return a.Last - b.Last
}

func (r *Result) dated() bool { return !r.FirstWeek.IsZero() }

func (r *Result) firstDay(week int) time.Time { return r.FirstWeek.AddDate(0, 0, 7*(week-1)) }

func (r *Result) lastDay(week int) time.Time { return r.firstDay(week).AddDate(0, 0, 6) }

// resting returns, by team and week, whether that is a maintenance week.
func (r *Result) resting() [][]bool {
	resting := make([][]bool, len(r.Teams))
	for team := range resting {
		resting[team] = make([]bool, r.last+2)
	}
	for _, p := range r.projects {
		for _, team := range r.TeamsOf(p.tasks) {
			resting[team][p.span.Last+1] = resting[team][p.span.Last+1] || !p.span.Empty()
		}
	}
	return resting
}
