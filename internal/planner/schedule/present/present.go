// Package present turns the result of scheduling into sentences, a workbook, a CSV and a JSON summary.
package present

import (
	"slices"
	"time"

	"grantplan/internal/planner"
	"grantplan/internal/planner/schedule/engine"
	"grantplan/internal/planner/schedule/model"
	"grantplan/xlsx"
)

// A Report is a solved problem, with how it was solved.
type Report struct {
	Problem  *model.Problem
	Result   *engine.Result
	Seed     uint64
	Solver   string // the name of the outside solver, if one was used
	Stamp    xlsx.Stamp
	CellOf   func(model.Breach) xlsx.Ref // the Fixed row behind a breach
	Warnings *xlsx.Diagnostics           // about the input
}

// Outcome returns the report in the forms that the command line writes.
func (r Report) Outcome() *planner.Outcome {
	if r.Result.Schedule == nil {
		f := failure{r}
		return &planner.Outcome{
			Status: r.Result.Status, Message: f.message(), Workbook: f.writeWorkbook, Summary: f.summary(),
		}
	}
	v := newView(r)
	return &planner.Outcome{
		Status: r.Result.Status, Message: v.message(), Workbook: v.writeWorkbook, CSV: v.writeCSV, Summary: v.summary(),
	}
}

// A view is a valid schedule with the figures that several outputs share.
type view struct {
	Report
	*model.Problem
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

func newView(r Report) *view {
	s := r.Result.Schedule
	v := &view{Report: r, Problem: r.Problem, schedule: s, fixed: r.Problem.FixedSchedule(), loads: r.Problem.Loads(s)}
	for i, tasks := range v.TasksByProject() {
		slices.SortStableFunc(tasks, func(a, b int) int { return compareSpans(s[a].Span(), s[b].Span()) })
		work := s.Sum(tasks)
		v.projects = append(v.projects, projectView{v.Projects[i], tasks, work, work.Span()})
		v.last = max(v.last, work.Span().Last)
	}
	slices.SortStableFunc(v.projects, func(a, b projectView) int { return compareSpans(a.span, b.span) })
	return v
}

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

func (v *view) dated() bool { return !v.FirstWeek.IsZero() }

func (v *view) firstDay(week int) time.Time { return v.FirstWeek.AddDate(0, 0, 7*(week-1)) }

func (v *view) lastDay(week int) time.Time { return v.firstDay(week).AddDate(0, 0, 6) }

// resting returns, by team and week, whether that is a maintenance week.
func (v *view) resting() [][]bool {
	resting := make([][]bool, len(v.Teams))
	for team := range resting {
		resting[team] = make([]bool, v.last+2)
	}
	for _, p := range v.projects {
		for _, team := range v.TeamsOf(p.tasks) {
			resting[team][p.span.Last+1] = resting[team][p.span.Last+1] || !p.span.Empty()
		}
	}
	return resting
}
