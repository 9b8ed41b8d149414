// Package present turns the result of scheduling into sentences, a workbook, a CSV and a JSON summary.
package present

import (
	"cmp"
	"fmt"
	"slices"
	"time"

	"grantplan/internal/companion/schedule/model"
	"grantplan/internal/workbook/layout"
	"grantplan/xlsx"
)

// A Result is a solved problem, with how it was solved and the figures that several outputs share.
type Result struct {
	*model.Problem
	Found    *model.Result
	Seed     uint64
	Effort   float64 // 0 means 1
	Solver   string  // the name of the outside solver, if one was used
	Stamp    layout.Stamp
	CellOf   func(model.Breach) xlsx.Ref // the Fixed row behind a breach
	Warnings *xlsx.Diagnostics           // about the input

	// If there is a schedule:
	schedule, fixed model.Schedule
	spans           []model.Span // by task
	loads           [][]model.Load
	projects        []projectView // by start; those with no work come last
	first, last     int           // the first week to show, and the last week of work
}

type projectView struct {
	model.Project
	tasks []int // by start
	work  model.Staffing
	span  model.Span
}

// late returns the weeks by which a project misses its Deadline or Finish by, which are negative if it is early.
func (p *projectView) late() int { return p.span.Last - p.Due() }

func (p *projectView) due() bool { return p.Due() > 0 && !p.span.Empty() }

// missed reports whether a project is late, or early for a Deadline.
func (p *projectView) missed() bool { return p.late() > 0 || p.late() < 0 && p.Deadline > 0 }

// NewResult joins a problem with what the search found for it.
func NewResult(p *model.Problem, found *model.Result) *Result {
	s := found.Schedule
	r := &Result{Problem: p, Found: found, schedule: s, first: p.PlanFrom}
	if r.failed() {
		return r
	}
	r.fixed, r.loads = p.FixedSchedule(), p.Loads(s)
	for _, work := range s {
		r.spans = append(r.spans, work.Span())
	}
	for i, tasks := range r.TasksByProject() {
		slices.SortStableFunc(tasks, func(a, b int) int { return compareSpans(r.spans[a], r.spans[b]) })
		work := s.Sum(tasks)
		r.projects = append(r.projects, projectView{r.Projects[i], tasks, work, work.Span()})
		if span := work.Span(); !span.Empty() {
			r.first, r.last = min(r.first, span.First, cmp.Or(r.Projects[i].Due(), span.First)), max(r.last, span.Last)
		}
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

func (r *Result) dated() bool { return r.Calendar().Dated() }

func (r *Result) firstDay(week int) time.Time { return r.Calendar().Start(week) }

func (r *Result) lastDay(week int) time.Time { return r.Calendar().End(week) }

// endOf returns "2027-01-17 (week 2)" or, if weeks have no dates, "the end of week 2".
func (r *Result) endOf(week int) string {
	if r.dated() {
		return fmt.Sprintf("%s (week %d)", r.lastDay(week).Format(time.DateOnly), week)
	}
	return fmt.Sprint("the end of week ", week)
}

// shown returns the weeks of the work and of the maintenance after it.
func (r *Result) shown() model.Span {
	return model.Span{First: r.first, Last: max(r.first, r.MaintenanceAfter(r.last).Last)}
}

// inMaintenance returns, by team and week, whether that is a maintenance week.
func (r *Result) inMaintenance() [][]bool {
	resting := make([][]bool, len(r.Teams))
	for team := range resting {
		resting[team] = make([]bool, r.shown().Last+1)
	}
	for _, p := range r.projects {
		for _, team := range r.TeamsOf(p.tasks) {
			for rest, week := r.MaintenanceAfter(p.span.Last), p.span.Last+1; !p.span.Empty() && rest.Contains(week); week++ {
				resting[team][week] = true
			}
		}
	}
	return resting
}
