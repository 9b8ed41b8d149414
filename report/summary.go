package report

import (
	"fmt"

	"grantplan/internal/words"
	"grantplan/internal/workbook/layout"
	"grantplan/portfolio"
)

// The Summary has room for this much. More goes on a sheet of its own.
const (
	summaryProjects = 25
	summaryNotes    = 5
)

const (
	missedSheet   = "Missed rules"
	warningsSheet = "Warnings"
	budgetsSheet  = "Budgets"
)

func (b *book) summarise(page *layout.Page) {
	page.Lead(b.outcome(), b.outcomeFill())
	page.Gap()
	for _, paragraph := range b.overview() {
		if paragraph != "" {
			page.Say(paragraph)
		}
	}
	b.addAccepted(page)
	if b.hasPlan() {
		b.addMetrics(page)
		b.addBudgets(page)
	}
	b.addWarnings(page)
	if len(b.leftOut) > 0 {
		page.Heading("Left out of this workbook")
		for _, sentence := range b.leftOut {
			page.Say(sentence)
		}
	}
	page.Contents()
}

func (b *book) outcomeFill() layout.Fill {
	if !b.valid() || len(b.overruns()) > 0 || b.result.Accepted != nil {
		return layout.FillWarn
	}
	return layout.FillGood
}

// overview returns the paragraphs under the outcome.
func (b *book) overview() []string {
	switch {
	case len(b.missed()) > 0:
		return b.missedRules(summaryNotes)
	case !b.hasPlan():
		return nil
	case !b.valid():
		return []string{
			fmt.Sprintf("The sheet %q says what falls short, why, and what to change in the input.", diagnosisSheet),
			"The figures here are those of the closest plan. They show where the trouble lies; do not use them.",
		}
	}
	paragraphs := []string{b.scope(), b.runningShort(), b.leftUnspent(), b.uncertainty(), b.shortProposals(),
		b.overloadRisk(), b.roundingCost(), b.movement(), b.variance()}
	if scale := b.p.Settings.BudgetScale; scale != 1 {
		paragraphs = append(paragraphs, "Every budget is scaled to "+words.Number(100*scale, 4)+"% of the one in the input.")
	}
	switch {
	case !b.rounded:
		paragraphs = append(paragraphs, "Hours are not rounded, so totals may differ by some cents from the sums of "+
			"the figures shown. For figures that add up as printed, fill in “Round hours to” in the input's Settings.")
	case b.decimals > b.shownDecimals():
		paragraphs = append(paragraphs, "Some hours have more decimals than are shown. Totals and costs use them all.")
	}
	return paragraphs
}

func (b *book) addMetrics(page *layout.Page) {
	metric := func(label string, percent float64, meaning string) layout.Fact {
		return layout.Fact{Label: label, Value: layout.Num(percent / 100).As(layout.FormatPercent.With(2)), Note: meaning}
	}
	m := b.metrics()
	page.Heading("How good the plan is")
	page.Facts(
		metric("Target deviation", m.TargetDeviation, "How far monthly hours are from their targets, on average."),
		metric("Budget residual", m.BudgetResidual, "How much of a project's budget is left unspent, on average."),
		metric("Budget excess", m.BudgetExcess, "How far a project goes over its budget, on average."),
		metric("Dedication residual", m.DedicationResidual, "How far work packages are from their hours, on average."),
		metric("Contracted share", m.ContractedShare, "How much of the planned work contracted staff do."),
	)
	if b.valid() {
		meaning := "Missed targets and budgets, weighed; lower is better."
		if finite(b.result.Bound) != nil && b.result.Bound >= 0.01 && b.result.Accepted == nil {
			meaning += " It is proved that no plan scores under " + score(b.result.Bound) + "."
		}
		page.Facts(layout.Fact{Label: "Score", Value: layout.Num(b.result.Objective).As(layout.Decimals(2)), Note: meaning})
	}
}

// addBudgets sets each project's cost against its budget, or all of them together if they are many.
func (b *book) addBudgets(page *layout.Page) {
	headings := [...]string{"Budget against cost", "Proposals, if they are won", "Work that exists only in scenarios"}
	for c := range classes {
		balances := b.balances(c)
		if len(balances) == 0 {
			continue
		}
		page.Heading(headings[c])
		if len(b.projects) > summaryProjects {
			page.Note("The sheet " + budgetsSheet + " has each project.")
			balances = []balance{together(balances)}
		}
		t := page.Table(b.balanceFields(c == firm && b.booked(), false)...)
		for _, one := range balances {
			b.addBalance(t, one)
		}
		if len(balances) > 1 && c != scenario { // scenarios exclude each other
			t.Total(layout.Str("Total"))
		}
	}
}

// together returns the sum of some balances of one class.
func together(balances []balance) balance {
	name := words.Count(len(balances), "project")
	sum := balance{project: &projectEntry{Project: &portfolio.Project{Name: name}}, class: balances[0].class}
	for _, b := range balances {
		sum.budget += b.budget
		sum.booked.add(b.booked)
		sum.planned.add(b.planned)
	}
	sum.budget = roundTo(sum.budget, 2)
	return sum
}

func (b *book) balanceFields(booked, status bool) []layout.Field {
	return []layout.Field{
		textField("Project"), onlyIf(status, b.statusField()), b.moneyField("Budget"),
		onlyIf(booked, b.moneyField("Booked")), onlyIf(booked, b.moneyField("Planned")), b.moneyField("Cost"),
		b.moneyField("Remaining"), shareField("Budget used"),
		onlyIf(booked, b.hoursField("Booked hours")), b.hoursField("Planned hours"),
	}
}

func (b *book) addBalance(t *layout.Table, of balance) {
	const budget, booked, planned, cost = 2, 3, 4, 5
	total := b.moneyCell(of.booked.plus(of.planned))
	if of.class == firm && b.booked() {
		total = layout.SumOf(booked, planned)
	}
	t.Add(layout.Str(of.project.Name).Fill(fillOf(of.class.standing())), statusCell(of.class.standing()),
		layout.Num(of.budget), asBooked(b.moneyCell(of.booked)), b.moneyCell(of.planned), total,
		b.remainingCell(budget, cost, of), layout.Num(share(of.cents()/100, of.budget)),
		asBooked(b.hoursCell(of.booked)), b.hoursCell(of.planned))
}

// budgetsSheet takes the projects that the Summary has no room for.
func (b *book) budgetsSheet() {
	if len(b.projects) <= summaryProjects {
		return
	}
	page := b.Page(layout.PageSetup{
		Name: budgetsSheet, Title: "Budget against cost", About: "Each project's budget, cost and what remains.",
	})
	b.explain(page, "Budgets and costs are for personnel alone.")
	t := page.List(1, b.balanceFields(b.booked(), true)...)
	for c := range classes {
		for _, one := range b.balances(c) {
			b.addBalance(t, one)
		}
	}
	b.totalsByClass(t)
}

func (b *book) addWarnings(page *layout.Page) {
	warnings := b.in.Warnings
	if len(warnings) == 0 {
		return
	}
	page.Heading("Worth a look in the input")
	for _, w := range warnings[:min(len(warnings), summaryNotes)] {
		if w.Cell != "" {
			w.Message = w.Cell + ": " + w.Message
		}
		page.Say(w.Message + " " + w.Remedy)
	}
	if more := len(warnings) - summaryNotes; more > 0 {
		page.Note(fmt.Sprintf("The sheet %s has %s more.", warningsSheet, count(more)))
	}
}

func (b *book) warningsSheet() {
	if len(b.in.Warnings) <= summaryNotes {
		return
	}
	page := b.Page(layout.PageSetup{Name: warningsSheet, About: "Everything in the input that is worth a look."})
	t := page.List(1, textField("Cell"),
		layout.Field{Title: "What", Format: layout.FormatProse},
		layout.Field{Title: "What to do", Format: layout.FormatProse})
	for _, w := range b.in.Warnings {
		t.Add(layout.Str(w.Cell), layout.Str(w.Message), layout.Str(w.Remedy))
	}
}

func (b *book) missedRulesSheet() {
	if len(b.missed()) <= summaryNotes {
		return
	}
	page := b.Page(layout.PageSetup{Name: missedSheet, About: "Every hard rule that the rounded plan misses."})
	figure := func(title string) layout.Field { return layout.Field{Title: title, Format: layout.Decimals(2)} }
	t := page.List(1, layout.Field{Title: "Rule", Format: layout.FormatProse},
		figure("Limit"), figure("In the plan"), figure("Missed by"), textField("Unit"))
	for _, m := range b.missed() {
		unit := "Hours"
		if m.Kind.InMoney() {
			unit = b.inCurrency("Money")
		}
		t.Add(layout.Str(words.Capital(b.p.Describe(m.Rule))), layout.Num(m.Limit), layout.Num(m.Actual),
			layout.Num(m.Size()).Fill(layout.FillBad), layout.Str(unit))
	}
}

// aboutSheet records the settings that were used, flags included, under the input's own labels.
func (b *book) aboutSheet() {
	s, none := b.p.Settings, layout.Str("none")
	number := func(label string, x float64) layout.Fact { return layout.Fact{Label: label, Value: layout.Num(x)} }
	unless := func(unset bool, instead layout.Value, f layout.Fact) layout.Fact {
		if unset {
			f.Value = instead
		}
		return f
	}
	settings := []layout.Fact{
		number("Target weight", s.TargetWeight),
		number("Underspend weight", s.UnderspendWeight),
		unless(s.HardBudgets(), layout.Str("hard"), number("Overspend weight", s.OverspendWeight)),
		number("Scenario shortfall weight", s.ShortfallWeight),
		number("Scenario overload weight", s.OverloadWeight),
		number("Cover weight", s.CoverWeight),
		number("Stability weight", s.StabilityWeight),
		number("Hours per person-month", s.HoursPerPersonMonth),
		unless(s.PlanFrom == portfolio.Earliest, none, layout.Fact{Label: "Plan from", Value: layout.MonthCell(s.PlanFrom)}),
		unless(s.RoundTo == 0, none, number("Round hours to", s.RoundTo)),
		number("Accepted shortfall", s.AcceptedShortfall),
		unless(s.Currency == "", none, layout.Fact{Label: "Currency", Value: layout.Str(s.Currency)}),
		number("Budget scale", s.BudgetScale),
	}
	page := b.About("plan", settings...)
	if b.valid() || len(b.missed()) > 0 {
		page.Heading("Score")
		page.Facts(number("Objective", b.result.Objective), number("Bound", b.result.Bound))
	}
}
