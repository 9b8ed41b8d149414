package present

import (
	"fmt"
	"io"
	"math"

	"grantplan/internal/planner"
	"grantplan/internal/words"
	"grantplan/internal/workbook/layout"
	"grantplan/portfolio"
)

// Workbook writes the schedule, or why there is none.
func (r *Result) Workbook(w io.Writer) error {
	if r.failed() {
		return failure{r}.writeWorkbook(w)
	}
	book := layout.NewWriter(r.Stamp, r.Found.Status)
	summary := book.Page(layout.PageSetup{Name: "Summary", Title: "Team schedule", Portrait: true, OnePage: true})
	r.writeLead(summary)
	r.writeObjective(summary)
	planner.AddWarnings(summary, r.Warnings)
	r.writeGantt(book)
	r.writeTimeline(summary, r.writeProjects(book))
	r.writeLoad(book)
	r.writeBreaches(book)
	r.writeFixed(book)
	r.writeAbout(book)
	summary.Contents()
	return book.Save(w)
}

func (r *Result) writeLead(page *layout.Page) {
	lead, fill := r.headline()+" "+r.deadlines(), layout.FillGood
	if len(r.Found.Breaches) > 0 {
		lead += " " + r.breachCount()
	}
	if r.anyLate() || len(r.Found.Breaches) > 0 {
		fill = layout.FillWarn
	}
	page.Lead(lead, fill)
	page.Say(r.standing() + " " + r.solverAccount())
	if r.Found.Interrupted {
		page.Say(interrupted)
	}
}

func (r *Result) writeObjective(page *layout.Page) {
	page.Heading("The objective, by term")
	table := page.Table(
		layout.Field{Title: "Term", Format: layout.FormatText},
		layout.Field{Title: "Amount", Format: layout.Decimals(0)},
		layout.Field{Title: "Weight", Format: layout.FormatRate},
		layout.Field{Title: "Cost", Format: layout.Decimals(2), Sum: true},
		layout.Field{Title: "What the amount counts", Format: layout.FormatText},
	)
	add := func(term string, amount, weight float64, meaning string) {
		cell := layout.Num(amount)
		if amount != math.Round(amount) {
			cell = cell.As(layout.FormatRate)
		}
		table.Add(layout.Str(term), cell, layout.Num(weight), layout.Formula("{1}*{2}", amount*weight), layout.Str(meaning))
	}
	amounts, weights := r.Measure(r.schedule), r.Weights
	add("Completion", amounts.Completion, weights.Completion, "Score × end week, without a deadline")
	add("Deadlines", amounts.Deadline, weights.Deadline, "Weeks late or early")
	add("Gaps", amounts.Gaps, weights.Gaps, "Restarts after an idle week")
	add("Early staffing", amounts.EarlyStaffing, weights.EarlyStaffing, "Week number × people")
	add("Task length", amounts.TaskLength, weights.TaskLength, "Weeks after each task's first")
	table.Total(layout.Str("Objective"))
	page.Note("Lower is better. The objective compares schedules of the same work; it is not money.")
}

func (r *Result) writeProjects(book *layout.Writer) *layout.Table {
	page := book.Page(layout.PageSetup{Name: "Projects", About: "Each project's start and end, against its deadline."})
	grouped, due := false, false
	for _, p := range r.projects {
		grouped, due = grouped || p.Group != nil, due || p.Deadline > 0
	}
	table := page.List(1,
		layout.Field{Title: "Project", Format: layout.FormatText},
		layout.Field{Title: "Group", Format: layout.FormatCount, Omit: !grouped},
		layout.Field{Title: "Score"},
		layout.Field{Title: "Person-weeks", Format: layout.FormatCount, Sum: true},
		layout.Field{Title: "Start", Over: "Week", Format: layout.FormatCount},
		layout.Field{Title: "End", Over: "Week", Format: layout.FormatCount},
		layout.Field{Title: "Deadline", Over: "Week", Format: layout.FormatCount, Omit: !due},
		layout.Field{Title: "Outcome", Format: layout.FormatText, Omit: !due},
		layout.Field{Title: "First day", Format: layout.FormatDate, Omit: !r.dated()},
		layout.Field{Title: "Last day", Format: layout.FormatDate, Omit: !r.dated()},
		layout.Field{Title: "Restarts", Format: layout.FormatCount, Sum: true},
		layout.Field{Title: "Waiting", Over: "Weeks of", Format: layout.FormatCount},
		layout.Field{Title: "Running", Over: "Weeks of", Format: layout.FormatCount},
	)
	for _, p := range r.projects {
		table.Add(r.projectRow(&p)...)
	}
	table.Total(layout.Str("Total"))
	return table
}

// writeTimeline draws the table of projects, unless its bars would crowd the rest off the page.
func (r *Result) writeTimeline(page *layout.Page, projects *layout.Table) {
	const mostBars, waiting, running = 60, 11, 12
	if r.last == 0 || len(r.projects) > mostBars {
		return
	}
	page.Charts(layout.Chart{
		Title: "When each project runs", Unit: "Weeks", Categories: projects.Range(0),
		Series: []layout.Series{
			{Values: projects.Range(waiting), Mark: layout.MarkGap}, {Values: projects.Range(running), Mark: layout.MarkBar},
		},
	})
}

func (r *Result) projectRow(p *projectView) []layout.Value {
	var group, score, deadline, outcome layout.Value
	if p.Group != nil {
		group = layout.Int(*p.Group)
	}
	if p.Deadline == 0 {
		score = layout.Num(p.Score)
	}
	row := []layout.Value{layout.Str(p.Name), group, score, layout.Int(p.work.Total())}
	if p.span.Empty() {
		return row
	}
	if p.due() {
		deadline, outcome = layout.Int(p.Deadline), layout.Str(p.verdict()).Fill(p.verdictFill())
	}
	first, last := p.span.First, p.span.Last
	return append(row, layout.Int(first), layout.Int(last), deadline, outcome,
		layout.Day(r.firstDay(first)), layout.Day(r.lastDay(last)), layout.Int(p.work.Restarts()),
		layout.Formula("{4}-1", float64(first-1)).Quiet(), layout.Formula("{5}-{4}+1", float64(last-first+1)))
}

func (p *projectView) verdictFill() layout.Fill {
	switch {
	case p.late() > 0:
		return layout.FillBad
	case p.late() < 0:
		return layout.FillTentative
	}
	return layout.FillGood
}

func (r *Result) writeBreaches(book *layout.Writer) {
	if len(r.Found.Breaches) == 0 {
		return
	}
	page := book.Page(layout.PageSetup{Name: "Broken rules", About: "Where Fixed rows break a rule.", Portrait: true})
	page.Note("Fixed rows stay as they are. Change or delete them in the input to have these rules kept.")
	table := page.List(1,
		layout.Field{Title: "Input cell", Format: layout.FormatText},
		layout.Field{Title: "What is wrong", Format: layout.FormatProse},
	)
	for _, b := range r.Found.Breaches {
		table.Add(layout.Str(r.CellOf(b).String()), layout.Str(b.Message+"."))
	}
}

// writeFixed lists the schedule in the columns of the input's sheet of that name, and with nothing else in them.
func (r *Result) writeFixed(book *layout.Writer) {
	page := book.Page(layout.PageSetup{
		Name: "Fixed", Title: "The schedule as Fixed rows", Portrait: true,
		About: "Rows to copy back, to keep this schedule.",
	})
	page.Note("To add projects without moving these, copy the rows to the Fixed sheet of your input. Keep First week " +
		"and Done as they are.")
	table := page.List(2,
		layout.Field{Title: "Project", Format: layout.FormatText},
		layout.Field{Title: "Task", Format: layout.FormatText},
		layout.Field{Title: "Week", Format: layout.FormatCount},
		layout.Field{Title: "People", Format: layout.FormatCount},
	)
	for _, shift := range r.schedule.Shifts() {
		task := r.Tasks[shift.Task]
		table.Add(layout.Str(r.Projects[task.Project].Name), layout.Str(task.Name),
			layout.Int(shift.Week), layout.Int(shift.People))
	}
}

func (r *Result) writeAbout(book *layout.Writer) {
	method, p := "Built-in search", r.Problem
	if r.Solver != "" {
		method += ", then " + r.Solver
	}
	facts := []layout.Fact{
		{Label: "Method", Value: layout.Str(method)},
		{Label: "Seed", Value: layout.Str(fmt.Sprint(r.Seed))},
		{Label: "Weeks", Value: layout.Int(p.Weeks)},
		{Label: "Projects per team", Value: layout.Int(p.ProjectsPerTeam)},
		{Label: "Overlap", Value: layout.Str(words.Percent(p.Overlap))},
		{Label: "Efficiency", Value: layout.Str(words.Percent(p.Efficiency))},
	}
	if !p.FirstWeek.IsZero() {
		facts = append(facts, layout.Fact{Label: "First week", Value: layout.Day(p.FirstWeek).As(layout.FormatDate)})
	}
	if r.Found.Status == portfolio.Feasible && r.Found.Groups > 1 {
		facts = append(facts, layout.Fact{Label: "Groups planned in turn", Value: layout.Int(r.Found.Groups)})
	}
	book.About("schedule", facts...)
}
