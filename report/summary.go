package report

import (
	"fmt"
	"slices"

	"grantplan/internal/words"
	"grantplan/internal/workbook/layout"
)

// The Summary has room for this much. More goes on a sheet of its own.
const (
	summaryProjects = 25
	summaryNotes    = 5
)

const (
	missedSheet   = "Missed rules"
	warningsSheet = "Warnings"
)

func (b *book) summarise(page *layout.Page) {
	if assumed := b.assumed(); assumed != "" {
		page.Lead(assumed, layout.FillTentative)
	}
	page.Lead(b.outcome(), b.outcomeFill())
	for _, paragraph := range b.whyInvalid() {
		page.Say(paragraph)
	}
	b.addDecisions(page)
	b.addWarnings(page)
	if b.hasPlan() {
		b.addBudgets(page)
		page.KeepTogether(layout.ChartRows)
		page.Charts(b.wholeCost)
		b.addMetrics(page)
	}
	addSection(page, "About this plan", b.background())
	addSection(page, "Left out of this workbook", b.leftOut)
	page.Contents()
}

func addSection(page *layout.Page, heading string, paragraphs []string) {
	if len(paragraphs) > 0 {
		page.KeepTogether(2 * (1 + len(paragraphs)))
		page.Heading(heading)
	}
	for _, paragraph := range paragraphs {
		page.Say(paragraph)
	}
}

func (b *book) addDecisions(page *layout.Page) {
	if !b.valid() {
		return
	}
	page.Heading("What needs a decision")
	decisions := b.decisions()
	if len(decisions) == 0 {
		page.Say("Nothing: no funding runs out, no money is left over, no work falls short and nobody is at risk.")
	}
	for _, d := range decisions {
		page.Facts(layout.Fact{Label: d.topic, More: b.pages[d.sheet], Value: layout.Str(d.sentences[0])})
		for _, sentence := range d.sentences[1:] {
			page.Facts(layout.Fact{Value: layout.Str(sentence)})
		}
	}
}

func (b *book) outcomeFill() layout.Fill {
	if !b.valid() || len(b.overruns()) > 0 || b.result.Accepted != nil {
		return layout.FillWarn
	}
	return layout.FillGood
}

// whyInvalid returns the paragraphs under the outcome of a plan that may not be used.
func (b *book) whyInvalid() []string {
	switch {
	case len(b.missed()) > 0:
		return b.missedRules(summaryNotes)
	case !b.hasPlan() || b.valid():
		return nil
	}
	return []string{
		fmt.Sprintf("The sheet %q says what falls short, why, and what to change in the input.", diagnosisSheet),
		"The figures here are those of the closest plan. They show where the trouble lies; do not use them.",
	}
}

// background returns what is worth knowing about a valid plan, and asks for no decision.
func (b *book) background() []string {
	if !b.valid() {
		return nil
	}
	paragraphs := []string{b.scope(), b.salaryCaps(), b.salaryBasis(), b.derivedTargets(),
		b.uncertainty(), b.roundingCost(), b.movement(), b.variance()}
	switch {
	case !b.rounded:
		paragraphs = append(paragraphs, "Hours are not rounded, so totals may differ by some cents from the sums of "+
			"the figures shown. For figures that add up as printed, fill in “Round hours to” in the input's Settings.")
	case b.decimals > b.shownDecimals():
		paragraphs = append(paragraphs, "Some hours have more decimals than are shown. Totals and costs use them all.")
	}
	return slices.DeleteFunc(paragraphs, func(s string) bool { return s == "" })
}

func (b *book) addMetrics(page *layout.Page) {
	metric := func(label string, percent float64, meaning string) layout.Fact {
		return layout.Fact{Label: label, Value: layout.Num(percent / 100).As(layout.FormatPercent.With(2)), Note: meaning}
	}
	m := b.metrics()
	page.KeepTogether(8)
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
