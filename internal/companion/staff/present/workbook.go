package present

import (
	"fmt"
	"io"
	"math"

	"grantplan/internal/companion/staff/assess"
	"grantplan/internal/companion/staff/exact"
	"grantplan/internal/numeric/sums"
	"grantplan/internal/planner"
	"grantplan/internal/words"
	"grantplan/internal/workbook/layout"
)

// The formats of days: in full, and in the narrow columns of periods.
var (
	formatDays      = layout.FormatHours
	formatShortDays = layout.FormatHours.With(1)
)

// Workbook writes the plan.
func (r *Result) Workbook(w io.Writer) error {
	book := layout.NewWriter(r.Origin, r.Status())
	summary := book.Page(layout.PageSetup{
		Name: "Summary", Title: "Staffing and outsourcing", Portrait: true, OnePage: true,
	})
	r.writeFigures(summary)
	r.writeBudgets(summary)
	r.writeMeanPlan(summary)
	summary.Heading("Hiring")
	summary.Say(r.hireAdvice())

	r.writeSchedule(book)
	r.writeStaffing(book)
	r.writeActivities(book)
	r.writeLoad(book)
	r.writeOutside(book)
	summary.Charts(r.writePeriods(book))
	r.writeHiring(book)
	book.About("staff", r.settings()...)
	planner.AddWarnings(summary, r.Warnings)
	summary.Contents()
	return book.Save(w)
}

func (r *Result) writeFigures(page *layout.Page) {
	page.Lead(r.headline()+" "+r.proof(), layout.FillGood)
	if r.Interrupted {
		page.Say(interrupted)
	}
	if r.wideGap() {
		page.Say(weakBound)
	}
	if r.Solver != nil {
		page.Say(r.solverSentence())
	}
	demanded := 0.0
	for _, c := range r.Demands {
		demanded += c.Days.Mean()
	}
	page.Heading("Figures")
	page.Facts(r.amount("Expected outside cost", r.Cost, "The average over all the ways that demand can turn out."))
	if !r.Optimal() {
		page.Facts(r.amount("Lower bound", r.Bound, "Proven: no schedule or staffing is expected to cost less."))
	}
	page.Facts(
		layout.Fact{Label: "Expected demand", Value: layout.Num(demanded).As(formatDays), Note: "Days, at efficiency 1."},
		layout.Fact{Label: "Expected outside days", Value: layout.Num(r.outsideDays()).As(formatDays),
			Note: "The part of that demand which staff do not cover."},
	)
}

const budgetNote = "Confidence is the chance that outside help costs no more than the budget. The budget takes " +
	"demands to vary independently, so that surprises partly cancel. If your estimates tend to be all too low or all " +
	"too high, use the last column."

func (r *Result) budgetFields() []layout.Field {
	return []layout.Field{
		{Title: "Confidence", Format: layout.FormatText},
		{Title: r.inCurrency("Budget"), Format: layout.Decimals(0)},
		{Title: "If demands move together", Format: layout.Decimals(0)},
	}
}

func budgetRow(b assess.Budget) []layout.Value {
	return []layout.Value{
		layout.Str(words.Percent(b.Confidence)), layout.Num(math.Ceil(b.Cost)).Bold(), layout.Num(math.Ceil(b.Together)),
	}
}

func (r *Result) writeBudgets(page *layout.Page) {
	if r.Certain() {
		return
	}
	page.Heading("What to budget")
	table := page.Table(r.budgetFields()...)
	for _, b := range r.Budgets {
		table.Add(budgetRow(b)...)
	}
	page.Note(budgetNote)
}

func (r *Result) writeMeanPlan(page *layout.Page) {
	page.Heading("Against planning for mean demand")
	page.Say(r.meanPlanSentence())
	if r.Certain() {
		return
	}
	saving, _ := r.Mean.Saving(r.Cost)
	page.Facts(
		r.amount("That plan's promise", r.Mean.Promised, "If every demand came out exactly at its mean."),
		r.amount("Its expected cost", r.Mean.Expected, "It holds no days in reserve against high demand."),
		r.amount("With better staffing", r.Mean.Restaffed, "Its schedule, staffed for uncertain demand."),
		r.amount("This plan saves", saving, "Against that plan's expected cost."),
	)
}

func (r *Result) writeHiring(book *layout.Writer) {
	page := book.Page(layout.PageSetup{Name: "Hiring", About: "What one more person would save, by skill."})
	page.Note(fmt.Sprintf("Each row adds one person with only that skill, at efficiency 1, for %s in each of %s, and "+
		"staffs the same schedule again. That frees others, so the saving can exceed the skill's own outside cost. "+
		"The hire pays off if it costs less than the saving per period. Savings do not add up across rows, and a new "+
		"schedule could save more.", days(r.Hiring.Days), r.periods(r.Hiring.Periods)))
	saving := r.inCurrency("Saving from one hire")
	table := page.List(1,
		layout.Field{Title: "Skill", Format: layout.FormatText},
		layout.Field{Title: "People who have it", Format: layout.FormatCount},
		layout.Field{Title: r.inCurrency("External rate"), Format: layout.FormatMoney},
		layout.Field{Title: "Days", Over: "Expected outside", Format: formatDays},
		layout.Field{Title: r.inCurrency("Cost"), Over: "Expected outside", Format: layout.FormatMoney},
		layout.Field{Title: "Over all periods", Over: saving, Format: layout.FormatMoney},
		layout.Field{Title: "Per period", Over: saving, Format: layout.FormatMoney},
	).ForCharts()
	outside := r.outsideBySkill()
	for _, hire := range r.Hiring.Options {
		skill, bought := r.Skills[hire.Skill], sums.Total(outside[hire.Skill])
		table.Add(layout.Str(skill.Name), layout.Int(r.Holders(hire.Skill)), layout.Num(skill.Rate), layout.Num(bought),
			layout.Formula("{2}*{3}", skill.Rate*bought), layout.Num(hire.Saving),
			layout.Formula(fmt.Sprint("{5}/", r.Hiring.Periods), hire.Saving/float64(r.Hiring.Periods)))
	}
	if _, ok := r.Hiring.Best(); ok {
		page.Charts(layout.Chart{
			Title: "Saving from one hire", Unit: r.Currency, Categories: table.Range(0),
			Series: []layout.Series{{Values: table.Range(5), Mark: layout.MarkColumn}},
		})
	}
}

func (r *Result) settings() []layout.Fact {
	method := "Built-in search"
	if r.Solver != nil {
		method += fmt.Sprintf(", then %s over %d samples of each demand", r.Solver.Name, exact.Samples)
	}
	facts := []layout.Fact{
		{Label: "Method", Value: layout.Str(method)},
		{Label: "Seed", Value: layout.Str(fmt.Sprint(r.Seed))},
		{Label: "Simulated outcomes", Value: layout.Str(words.Number(float64(r.Runs), 0))},
	}
	if r.Calendar.Dated() {
		facts = append(facts, layout.Fact{
			Label: "First period", Value: layout.Day(r.Calendar.Start(1)),
			Note: "Each lasts a " + string(r.Calendar.Length) + ".",
		})
	}
	return facts
}

func (r *Result) amount(label string, amount float64, note string) layout.Fact {
	return layout.Fact{Label: r.inCurrency(label), Value: layout.Num(amount).As(layout.Decimals(2)), Note: note}
}

func (r *Result) inCurrency(label string) string { return words.InUnit(label, r.Currency) }
