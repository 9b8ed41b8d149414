package present

import (
	"fmt"
	"io"
	"strconv"

	"grantplan/internal/companion/hire/assess"
	"grantplan/internal/planner"
	"grantplan/internal/words"
	"grantplan/internal/workbook/layout"
	"grantplan/portfolio"
)

// Estimates are shown no finer than they are known.
var (
	formatWeeks  = layout.Decimals(1)
	formatAmount = layout.Decimals(0)
)

// Workbook writes the plan or, if it misses a Confidence, the closest plan as a diagnosis.
func (r *Result) Workbook(w io.Writer) error {
	book := layout.NewWriter(r.Origin, r.Status())
	if r.Status() != portfolio.Feasible {
		book.Banner = "NOT A VALID PLAN. It falls short of a project's Confidence."
	}
	summary := book.Page(layout.PageSetup{Name: "Summary", Title: "Hiring plan", Portrait: true, OnePage: true})
	r.writeSummary(summary)
	if r.fixed() {
		r.writeOrder(book)
	}
	r.writeExperts(book)
	r.writeProjects(book)
	r.writeCosts(book)
	summary.Charts(r.writeTimeline(book))
	r.writeActivities(book)
	r.writeAbout(book)
	planner.AddWarnings(summary, r.Warnings)
	summary.Contents()
	return book.Save(w)
}

func (r *Result) writeSummary(page *layout.Page) {
	lead, experts := layout.FillGood, "When to hire"
	if r.Status() != portfolio.Feasible {
		lead, experts = layout.FillWarn, "The closest plan"
	}
	page.Lead(r.headline(), lead)
	for _, paragraph := range r.details() {
		page.Say(paragraph)
	}

	if len(r.Problem.Experts) > 0 {
		page.Heading(experts)
		r.writeHires(page)
	}
	page.Heading("Will the projects be on time?")
	r.writeChances(page)
	page.Note(r.runsNote())
}

func (r *Result) runsNote() string {
	return fmt.Sprintf("The figures come from %s that played no part in choosing the plan."+
		r.either("", " Weeks count from week 0."), words.Count(r.Plan.Runs(), "simulated run"))
}

func (r *Result) hireFields() []layout.Field {
	return []layout.Field{
		{Title: "Expert", Format: layout.FormatText},
		r.whenField("Hire on", layout.Field{Title: "Hire in week", Format: layout.FormatCount}),
		r.whenField("Expected release", layout.Field{Title: "Expected release week", Format: formatWeeks}),
		{Title: "Idle weeks", Format: formatWeeks},
		{Title: r.inCurrency("Idle salary"), Format: formatAmount},
	}
}

func (r *Result) hireRow(e int) []layout.Value {
	name, week, stay := r.Problem.Experts[e].Name, r.when(float64(r.Hire[e])).Bold(), r.Plan.Experts[e]
	if r.standing(e) != hired {
		name, week = fmt.Sprintf("%s (%s)", name, r.standing(e)), layout.Value{}
	}
	if r.standing(e) == notNeeded {
		return []layout.Value{layout.Str(name)}
	}
	return []layout.Value{layout.Str(name), week, r.when(stay.Release.Value), mean(stay.Idle), mean(stay.IdleCost)}
}

func (r *Result) writeHires(page *layout.Page) {
	table := page.Table(r.hireFields()...)
	for e := range r.Problem.Experts {
		table.Add(r.hireRow(e)...)
	}
}

func (r *Result) chanceFields() []layout.Field {
	return []layout.Field{
		{Title: "Project", Format: layout.FormatText},
		r.whenField("Due", layout.Field{Title: "Due week"}),
		{Title: "Confidence", Format: layout.FormatPercent},
		{Title: "Chance on time", Format: layout.FormatPercent},
		{Title: r.inCurrency("Expected penalty"), Format: formatAmount},
		r.dueNeededField(),
	}
}

func (r *Result) chanceRow(p int) []layout.Value {
	project := &r.Problem.Projects[p]
	return []layout.Value{
		layout.Str(project.Name), r.when(project.Due), r.chance(project.Confidence, p), r.judged(r.Plan, p),
		mean(r.Plan.Projects[p].Penalty), r.dueNeededCell(p),
	}
}

func (r *Result) writeChances(page *layout.Page) {
	table := page.Table(r.chanceFields()...)
	for p := range r.Problem.Projects {
		table.Add(r.chanceRow(p)...)
	}
}

func (r *Result) writeAbout(book *layout.Writer) {
	count := func(n int) layout.Value { return layout.Str(words.Number(float64(n), 0)) } // text, to line up with the rest
	facts := []layout.Fact{
		{Label: "Runs", Value: count(r.Plan.Runs()), Note: "Fresh runs behind every reported figure."},
		{Label: "Seed", Value: layout.Str(strconv.FormatUint(r.Seed, 10)), Note: "The same seed gives the same result."},
		{Label: "Plans tried", Value: count(r.Tried), Note: "Hiring weeks and work orders."},
		{Label: "Search runs", Value: count(r.SearchRuns), Note: "To choose the plan."},
	}
	if r.dated() {
		facts = append(facts, layout.Fact{Label: "First week", Value: layout.Day(r.FirstWeek), Note: "The start of week 0."})
	}
	if r.Currency != "" {
		facts = append(facts, layout.Fact{Label: "Currency", Value: layout.Str(r.Currency)})
	}
	book.About("hire", facts...)
}

func mean(e assess.Estimate) layout.Value { return layout.Num(e.Value) }

func margin(e assess.Estimate) layout.Value { return layout.Num(e.Margin()).Quiet() }

func (r *Result) inCurrency(title string) string { return words.InUnit(title, r.Currency) }

func (r *Result) chance(chance float64, project int) layout.Value {
	return layout.Num(chance).As(layout.FormatPercent.With(decimalsFor(chance, r.Problem.Projects[project].Confidence)))
}

// judged returns a project's chance of being on time, marked if it misses the Confidence.
func (r *Result) judged(a *assess.Assessment, project int) layout.Value {
	cell := r.chance(a.Projects[project].OnTime.Value, project)
	if !a.Projects[project].Meets {
		return cell.Fill(layout.FillBad)
	}
	return cell
}

func (r *Result) dueNeededField() layout.Field {
	return r.whenField("Due date needed", layout.Field{Title: "Due week needed", Omit: r.DueWeeks == nil})
}

func (r *Result) dueNeededCell(project int) layout.Value {
	if week, needed := r.dueNeeded(project); needed {
		return r.when(week).Bold()
	}
	return layout.Value{}
}
