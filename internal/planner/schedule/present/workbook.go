package present

import (
	"fmt"
	"io"
	"math"

	"grantplan/internal/planner"
	"grantplan/internal/words"
	"grantplan/portfolio"
	"grantplan/xlsx"
)

// Workbook writes the schedule, or why there is none.
func (r *Result) Workbook(w io.Writer) error {
	if r.failed() {
		return failure{r}.writeWorkbook(w)
	}
	book := xlsx.NewWriter(r.Stamp, r.Found.Status)
	summary := book.Page(xlsx.PageSetup{Name: "Summary", Title: "Team schedule", Portrait: true, OnePage: true})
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

func (r *Result) writeLead(page *xlsx.Page) {
	lead, fill := r.headline()+" "+r.deadlines(), xlsx.FillGood
	if len(r.Found.Breaches) > 0 {
		lead += " " + r.breachCount()
	}
	if r.anyLate() || len(r.Found.Breaches) > 0 {
		fill = xlsx.FillWarn
	}
	page.Lead(lead, fill)
	page.Say(r.standing() + " " + r.solverAccount())
	if r.Found.Interrupted {
		page.Say(interrupted)
	}
}

func (r *Result) writeObjective(page *xlsx.Page) {
	page.Heading("The objective, by term")
	table := page.Table(
		xlsx.Field{Title: "Term", Format: xlsx.FormatText},
		xlsx.Field{Title: "Amount", Format: xlsx.Decimals(0)},
		xlsx.Field{Title: "Weight", Format: xlsx.FormatRate},
		xlsx.Field{Title: "Cost", Format: xlsx.Decimals(2), Sum: true},
		xlsx.Field{Title: "What the amount counts", Format: xlsx.FormatText},
	)
	add := func(term string, amount, weight float64, meaning string) {
		cell := xlsx.Num(amount)
		if amount != math.Round(amount) {
			cell = cell.As(xlsx.FormatRate)
		}
		table.Add(xlsx.Str(term), cell, xlsx.Num(weight), xlsx.Formula("{1}*{2}", amount*weight), xlsx.Str(meaning))
	}
	amounts, weights := r.Measure(r.schedule), r.Weights
	add("Completion", amounts.Completion, weights.Completion, "Score × end week, without a deadline")
	add("Deadlines", amounts.Deadline, weights.Deadline, "Weeks late or early")
	add("Gaps", amounts.Gaps, weights.Gaps, "Restarts after an idle week")
	add("Early staffing", amounts.EarlyStaffing, weights.EarlyStaffing, "Week number × people")
	add("Task length", amounts.TaskLength, weights.TaskLength, "Weeks after each task's first")
	table.Total(xlsx.Str("Objective"))
	page.Note("Lower is better. The objective compares schedules of the same work; it is not money.")
}

func (r *Result) writeProjects(book *xlsx.Writer) *xlsx.Table {
	page := book.Page(xlsx.PageSetup{Name: "Projects", About: "Each project's start and end, against its deadline."})
	grouped, due := false, false
	for _, p := range r.projects {
		grouped, due = grouped || p.Group != nil, due || p.Deadline > 0
	}
	table := page.List(1,
		xlsx.Field{Title: "Project", Format: xlsx.FormatText},
		xlsx.Field{Title: "Group", Format: xlsx.FormatCount, Omit: !grouped},
		xlsx.Field{Title: "Score"},
		xlsx.Field{Title: "Person-weeks", Format: xlsx.FormatCount, Sum: true},
		xlsx.Field{Title: "Start", Over: "Week", Format: xlsx.FormatCount},
		xlsx.Field{Title: "End", Over: "Week", Format: xlsx.FormatCount},
		xlsx.Field{Title: "Deadline", Over: "Week", Format: xlsx.FormatCount, Omit: !due},
		xlsx.Field{Title: "Outcome", Format: xlsx.FormatText, Omit: !due},
		xlsx.Field{Title: "First day", Format: xlsx.FormatDate, Omit: !r.dated()},
		xlsx.Field{Title: "Last day", Format: xlsx.FormatDate, Omit: !r.dated()},
		xlsx.Field{Title: "Restarts", Format: xlsx.FormatCount, Sum: true},
		xlsx.Field{Title: "Waiting", Over: "Weeks of", Format: xlsx.FormatCount},
		xlsx.Field{Title: "Running", Over: "Weeks of", Format: xlsx.FormatCount},
	)
	for _, p := range r.projects {
		table.Add(r.projectRow(&p)...)
	}
	table.Total(xlsx.Str("Total"))
	return table
}

// writeTimeline draws the table of projects, unless its bars would crowd the rest off the page.
func (r *Result) writeTimeline(page *xlsx.Page, projects *xlsx.Table) {
	const mostBars, waiting, running = 60, 11, 12
	if r.last == 0 || len(r.projects) > mostBars {
		return
	}
	page.Charts(xlsx.Chart{
		Title: "When each project runs", Unit: "Weeks", Categories: projects.Range(0),
		Series: []xlsx.Series{
			{Values: projects.Range(waiting), Mark: xlsx.MarkGap}, {Values: projects.Range(running), Mark: xlsx.MarkBar},
		},
	})
}

func (r *Result) projectRow(p *projectView) []xlsx.Value {
	var group, score, deadline, outcome xlsx.Value
	if p.Group != nil {
		group = xlsx.Int(*p.Group)
	}
	if p.Deadline == 0 {
		score = xlsx.Num(p.Score)
	}
	row := []xlsx.Value{xlsx.Str(p.Name), group, score, xlsx.Int(p.work.Total())}
	if p.span.Empty() {
		return row
	}
	if p.due() {
		deadline, outcome = xlsx.Int(p.Deadline), xlsx.Str(p.verdict()).Fill(p.verdictFill())
	}
	first, last := p.span.First, p.span.Last
	return append(row, xlsx.Int(first), xlsx.Int(last), deadline, outcome,
		xlsx.Day(r.firstDay(first)), xlsx.Day(r.lastDay(last)), xlsx.Int(p.work.Restarts()),
		xlsx.Formula("{4}-1", float64(first-1)).Quiet(), xlsx.Formula("{5}-{4}+1", float64(last-first+1)))
}

func (p *projectView) verdictFill() xlsx.Fill {
	switch {
	case p.late() > 0:
		return xlsx.FillBad
	case p.late() < 0:
		return xlsx.FillTentative
	}
	return xlsx.FillGood
}

func (r *Result) writeBreaches(book *xlsx.Writer) {
	if len(r.Found.Breaches) == 0 {
		return
	}
	page := book.Page(xlsx.PageSetup{Name: "Broken rules", About: "Where Fixed rows break a rule.", Portrait: true})
	page.Note("Fixed rows stay as they are. Change or delete them in the input to have these rules kept.")
	table := page.List(1,
		xlsx.Field{Title: "Input cell", Format: xlsx.FormatText},
		xlsx.Field{Title: "What is wrong", Format: xlsx.FormatProse},
	)
	for _, b := range r.Found.Breaches {
		table.Add(xlsx.Str(r.CellOf(b).String()), xlsx.Str(b.Message+"."))
	}
}

// writeFixed lists the schedule in the columns of the input's sheet of that name, and with nothing else in them.
func (r *Result) writeFixed(book *xlsx.Writer) {
	page := book.Page(xlsx.PageSetup{
		Name: "Fixed", Title: "The schedule as Fixed rows", Portrait: true,
		About: "Rows to copy back, to keep this schedule.",
	})
	page.Note("To add projects without moving these, copy the rows to the Fixed sheet of your input. Keep First week " +
		"and Done as they are.")
	table := page.List(2,
		xlsx.Field{Title: "Project", Format: xlsx.FormatText},
		xlsx.Field{Title: "Task", Format: xlsx.FormatText},
		xlsx.Field{Title: "Week", Format: xlsx.FormatCount},
		xlsx.Field{Title: "People", Format: xlsx.FormatCount},
	)
	for _, shift := range r.schedule.Shifts() {
		task := r.Tasks[shift.Task]
		table.Add(xlsx.Str(r.Projects[task.Project].Name), xlsx.Str(task.Name), xlsx.Int(shift.Week), xlsx.Int(shift.People))
	}
}

func (r *Result) writeAbout(book *xlsx.Writer) {
	method, p := "Built-in search", r.Problem
	if r.Solver != "" {
		method += ", then " + r.Solver
	}
	facts := []xlsx.Fact{
		{Label: "Method", Value: xlsx.Str(method)},
		{Label: "Seed", Value: xlsx.Str(fmt.Sprint(r.Seed))},
		{Label: "Weeks", Value: xlsx.Int(p.Weeks)},
		{Label: "Projects per team", Value: xlsx.Int(p.ProjectsPerTeam)},
		{Label: "Overlap", Value: xlsx.Str(words.Percent(p.Overlap))},
		{Label: "Efficiency", Value: xlsx.Str(words.Percent(p.Efficiency))},
	}
	if !p.FirstWeek.IsZero() {
		facts = append(facts, xlsx.Fact{Label: "First week", Value: xlsx.Day(p.FirstWeek).As(xlsx.FormatDate)})
	}
	if r.Found.Status == portfolio.Feasible && r.Found.Groups > 1 {
		facts = append(facts, xlsx.Fact{Label: "Groups planned in turn", Value: xlsx.Int(r.Found.Groups)})
	}
	book.About("schedule", facts...)
}
