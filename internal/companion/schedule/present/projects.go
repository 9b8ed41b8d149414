package present

import (
	"fmt"
	"slices"
	"time"

	"grantplan/internal/workbook/layout"
)

// The fields of the Projects sheet that the timeline draws.
const (
	waitingField = 13 + iota
	runningField
	lateField
	spareField
	labelField
)

func (r *Result) some(test func(p projectView) bool) bool {
	return slices.ContainsFunc(r.projects, test)
}

func (r *Result) anyDue() bool { return r.some(func(p projectView) bool { return p.due() }) }

func (r *Result) anyLate() bool {
	return r.some(func(p projectView) bool { return p.due() && p.late() > 0 })
}

func (r *Result) projectFields() []layout.Field {
	grouped := r.some(func(p projectView) bool { return p.Group != nil })
	finishBy := r.some(func(p projectView) bool { return p.FinishBy > 0 })
	deadline := r.some(func(p projectView) bool { return p.Deadline > 0 })
	due, dated := r.anyDue(), r.dated()
	return []layout.Field{
		{Title: "Project", Format: layout.FormatText},
		{Title: "Group", Format: layout.FormatCount, Omit: !grouped},
		{Title: "Score"},
		{Title: "Person-weeks", Format: layout.FormatCount, Sum: true},
		{Title: "First day", Format: layout.FormatDate, Omit: !dated},
		{Title: "Last day", Format: layout.FormatDate, Omit: !dated},
		{Title: "Due week ends", Format: layout.FormatDate, Omit: !dated || !due},
		{Title: "Start", Over: "Week", Format: layout.FormatCount},
		{Title: "End", Over: "Week", Format: layout.FormatCount},
		{Title: "Finish by", Over: "Week", Format: layout.FormatCount, Omit: !finishBy},
		{Title: "Deadline", Over: "Week", Format: layout.FormatCount, Omit: !deadline},
		{Title: "Outcome", Format: layout.FormatText, Omit: !due},
		{Title: "Restarts", Format: layout.FormatCount, Sum: true},
		{Title: "Waiting", Over: "Weeks of", Format: layout.FormatCount},
		{Title: "Running", Over: "Weeks of", Format: layout.FormatCount},
		{Title: "Running late", Over: "Weeks of", Format: layout.FormatCount, Omit: !r.anyLate()},
		{Title: "Time until due", Over: "Weeks of", Format: layout.FormatCount, Omit: !due},
		{Title: "On the timeline", Format: layout.FormatText, Omit: !due},
	}
}

func (r *Result) writeProjects(book *layout.Writer) *layout.Table {
	page := book.Page(layout.PageSetup{Name: "Projects", About: "Each project's start and end, and when it is due."})
	table := page.List(1, r.projectFields()...).ForCharts()
	for _, p := range r.projects {
		table.Add(r.projectRow(&p)...)
	}
	table.Total(layout.Str("Total"))
	return table
}

func (r *Result) projectRow(p *projectView) []layout.Value {
	var group, score, dueDay, outcome, late, spare layout.Value
	if p.Group != nil {
		group = layout.Int(*p.Group)
	}
	if p.Deadline == 0 {
		score = layout.Num(p.Score)
	}
	row, label := []layout.Value{layout.Str(p.Name), group, score, layout.Int(p.work.Total())}, p.Name
	if p.span.Empty() {
		return append(append(row, make([]layout.Value, labelField-len(row))...), layout.Str(label).Quiet())
	}
	first, last := p.span.First, p.span.Last
	running := last - first + 1
	if p.due() {
		dueDay, outcome = layout.Day(r.lastDay(p.Due())), layout.Str(p.verdict()).Fill(p.verdictFill())
		overdue := min(max(p.late(), 0), running)
		running, late, spare = running-overdue, positive(overdue), positive(-p.late())
		label = fmt.Sprintf("%s (due in week %d)", p.Name, p.Due())
		if r.dated() {
			label = fmt.Sprintf("%s (due in the week to %s)", p.Name, r.lastDay(p.Due()).Format(time.DateOnly))
		}
	}
	return append(row, layout.Day(r.firstDay(first)), layout.Day(r.lastDay(last)), dueDay,
		layout.Int(first), layout.Int(last), positive(p.FinishBy), positive(p.Deadline), outcome,
		layout.Int(p.work.Restarts()), layout.Int(first-r.first).Quiet(), layout.Int(running), late, spare,
		layout.Str(label).Quiet())
}

// positive leaves a count blank unless it is above zero.
func positive(n int) layout.Value {
	if n <= 0 {
		return layout.Value{}
	}
	return layout.Int(n)
}

func (p *projectView) verdictFill() layout.Fill {
	switch {
	case p.late() > 0:
		return layout.FillBad
	case p.missed():
		return layout.FillTentative
	}
	return layout.FillGood
}

// writeTimeline draws the table of projects, unless its bars would crowd the rest off the page. A due date is where
// the pale bar of time to spare ends, or the bar of lateness begins.
func (r *Result) writeTimeline(page *layout.Page, projects *layout.Table) {
	const mostBars = 60
	if r.last == 0 || len(r.projects) > mostBars {
		return
	}
	bar := func(field int, fill layout.Fill) layout.Series {
		return layout.Series{Values: projects.Range(field), Mark: layout.MarkBar, Fill: fill}
	}
	chart := layout.Chart{
		Title: "When each project runs", Unit: "Weeks", Categories: projects.Range(0),
		Series: []layout.Series{
			{Values: projects.Range(waitingField), Mark: layout.MarkGap}, bar(runningField, layout.FillNone),
		},
	}
	if r.anyLate() {
		chart.Series = append(chart.Series, bar(lateField, layout.FillBad))
	}
	if r.anyDue() {
		chart.Categories = projects.Range(labelField)
		chart.Series = append(chart.Series, bar(spareField, layout.FillBarLight))
	}
	if r.dated() {
		chart.Unit = "Weeks from " + r.firstDay(r.first).Format(time.DateOnly)
	} else if r.first > 1 {
		chart.Unit = fmt.Sprint("Weeks from the start of week ", r.first)
	}
	page.Charts(chart)
}
