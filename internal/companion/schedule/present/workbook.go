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

// NeedsAttention reports whether a project is late or Fixed rows break a rule.
func (r *Result) NeedsAttention() bool { return r.anyLate() || len(r.Found.Breaches) > 0 }

func (r *Result) writeLead(page *layout.Page) {
	lead, fill := r.headline()+" "+r.deadlines(), layout.FillGood
	if len(r.Found.Breaches) > 0 {
		lead += " " + r.breachCount()
	}
	if r.NeedsAttention() {
		fill = layout.FillWarn
	}
	page.Lead(lead, fill)
	page.Say(r.standing() + " " + r.solverSentence())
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
	add("Completion", amounts.Completion, weights.Completion, "Score × end week, without a Deadline")
	add("Deadlines", amounts.Deadline, weights.Deadline, "Weeks off a Deadline; Score × weeks late")
	add("Gaps", amounts.Gaps, weights.Gaps, "Restarts after an idle week")
	add("Early staffing", amounts.EarlyStaffing, weights.EarlyStaffing, "Week number × people")
	add("Task length", amounts.TaskLength, weights.TaskLength, "Weeks after each task's first")
	table.Total(layout.Str("Objective"))
	page.Note("Lower is better. The objective compares schedules of the same work; it is not money.")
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
		layout.Field{Title: "Week", Format: layout.FormatCount, Omit: r.dated()},
		layout.Field{Title: "Week", Format: layout.FormatDate, Omit: !r.dated()},
		layout.Field{Title: "People", Format: layout.FormatCount},
	)
	for _, shift := range r.schedule.Shifts() {
		task := r.Tasks[shift.Task]
		table.Add(layout.Str(r.Projects[task.Project].Name), layout.Str(task.Name),
			layout.Int(shift.Week),
			layout.Day(r.firstDay(shift.Week)), layout.Int(shift.People))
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
		{Label: "Maintenance weeks", Value: layout.Int(p.MaintenanceWeeks)},
		{Label: "Overlap", Value: layout.Str(words.Percent(p.Overlap))},
		{Label: "Efficiency", Value: layout.Str(words.Percent(p.Efficiency))},
	}
	if !p.FirstWeek.IsZero() {
		facts = append(facts, layout.Fact{Label: "First week", Value: layout.Day(p.FirstWeek).As(layout.FormatDate)})
	}
	if p.PlanFrom > 1 {
		facts = append(facts, layout.Fact{Label: "Plan from", Value: layout.Str(words.Capital(p.WeekName(p.PlanFrom)))})
	}
	if r.Effort != 0 && r.Effort != 1 {
		facts = append(facts, layout.Fact{Label: "Effort", Value: layout.Str(fmt.Sprint(r.Effort))})
	}
	if r.Found.Status == portfolio.Feasible && r.Found.Groups > 1 {
		facts = append(facts, layout.Fact{Label: "Groups planned in turn", Value: layout.Int(r.Found.Groups)})
	}
	book.About("schedule", facts...)
}
