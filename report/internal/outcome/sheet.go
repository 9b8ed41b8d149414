package outcome

import (
	"fmt"

	"grantplan/internal/account"
	"grantplan/internal/words"
	"grantplan/internal/workbook/layout"
	"grantplan/report/internal/advice"
	"grantplan/report/internal/finance"
	"grantplan/report/internal/sheet"
)

const diagnosisSheet = "No valid plan"

// mostCauses caps the sheet's lists of causes. Shortfalls and remedies are of use only if they are complete.
const mostCauses = 200

// AddDiagnosis adds the sheet on what falls short, why, and what to change, if anything does.
func (x *Explainer) AddDiagnosis(b *sheet.Book) {
	d := x.diagnosed()
	if d == nil {
		return
	}
	title := "Why there is no valid plan"
	if account.IsValid(x.result) {
		title = "Accepted shortfalls"
	}
	page := b.Page(layout.PageSetup{
		Name: x.sheetName(), Title: title,
		About: "What falls short, why, and what to change in the input.",
	})
	page.Say(x.Headline())
	if len(d.Conflicts) > 0 {
		page.Heading("Rules that cannot hold, even with no hours required")
		conflicts := sheet.FirstRows(page, d.Conflicts, mostCauses)
		t := page.Table(sheet.ProseField("Rule"), sheet.TextField("In the input"))
		for _, c := range conflicts {
			t.Add(layout.Str(x.conflict(c)), layout.Str(advice.Place(x.ledger, c.Rule, advice.InAnyCase)))
		}
	}
	x.addShortfalls(page)
	if len(d.Causes) > 0 {
		page.Heading("Why")
		causes := sheet.FirstRows(page, d.Causes, mostCauses)
		t := page.Table(sheet.ProseField("Cause, the strongest first"), sheet.TextField("In the input"))
		for _, rule := range causes {
			t.Add(layout.Str(advice.Obstruction(x.ledger, rule, advice.InAnyCase)+"."),
				layout.Str(advice.Place(x.ledger, rule, advice.InAnyCase)))
		}
	}
	x.addRemedies(page)
}

func (x *Explainer) addShortfalls(page *layout.Page) {
	projects := x.shortProjects()
	if len(projects) == 0 {
		return
	}
	page.Heading("What falls short")
	plan := "Closest plan"
	if account.IsValid(x.result) {
		plan = "This plan"
	}
	page.Note("The plan keeps the other rules and spreads the shortage. " +
		"Work packages that compete for the same money or people could share it differently.")
	hours := func(title string) layout.Field {
		return layout.Field{Title: title, Format: layout.FormatHours, Sum: true}
	}
	t := page.Table(sheet.TextField("Work package"), sheet.TextField("In the input"),
		hours("Required hours"), hours(plan), hours("Short by"))
	for _, project := range projects {
		t.Section()
		for _, s := range project.packages {
			required, short := account.RoundTo(s.Limit, 2), max(account.RoundTo(s.Size(), 2), 0.01) // to add up as printed
			t.Add(layout.Str(advice.SubjectOf(x.ledger, s.Rule)), layout.Str(advice.Place(x.ledger, s.Rule, advice.InAnyCase)),
				layout.Num(required),
				layout.Num(account.RoundTo(required-short, 2)), layout.Num(short).Fill(layout.FillWarn))
		}
		if len(project.packages) > 1 {
			t.Subtotal(layout.Str("Project " + project.name))
		}
	}
}

func (x *Explainer) addRemedies(page *layout.Page) {
	remedies := x.diagnosed().Remedies
	page.Heading("What would fix it")
	for _, advice := range x.settingAdvice() {
		page.Say(advice)
	}
	page.Say(x.remediesFound())
	for i, found := range remedies {
		remedy := x.remedy(found)
		page.Gap()
		t := page.Table(sheet.ProseField(fmt.Sprintf("Remedy %d. %s", i+1, remedy.Summary)), sheet.TextField("In the input"))
		for _, e := range remedy.Edits {
			t.Add(layout.Str(e.Action+"."), layout.Str(e.Where))
		}
	}
}

const missedSheet = "Missed rules"

// OutcomeFill returns the colour of the headline: a warning unless the plan keeps every limit in full.
func (x *Explainer) OutcomeFill() layout.Fill {
	if !account.IsValid(x.result) || len(finance.Overruns(x.ledger)) > 0 || x.result.Accepted != nil {
		return layout.FillWarn
	}
	return layout.FillGood
}

// WhyInvalid returns the paragraphs under the outcome of a plan that may not be used.
func (x *Explainer) WhyInvalid() []string {
	switch {
	case len(x.missed()) > 0:
		return x.MissedRules(sheet.SummaryNotes)
	case !account.HasPlan(x.result) || account.IsValid(x.result):
		return nil
	}
	return []string{
		fmt.Sprintf("The sheet %q says what falls short, why, and what to change in the input.", diagnosisSheet),
		"The figures here are those of the closest plan. They show where the trouble lies; do not use them.",
	}
}

// AddMissedRules lists the rules that rounding misses, if the Summary has no room for them all.
func (x *Explainer) AddMissedRules(b *sheet.Book) {
	if len(x.missed()) <= sheet.SummaryNotes {
		return
	}
	page := b.Page(layout.PageSetup{Name: missedSheet, About: "Every hard rule that the rounded plan misses."})
	figure := func(title string) layout.Field { return layout.Field{Title: title, Format: layout.Decimals(2)} }
	t := page.List(1, layout.Field{Title: "Rule", Format: layout.FormatProse},
		figure("Limit"), figure("In the plan"), figure("Missed by"), sheet.TextField("Unit"))
	for _, m := range x.missed() {
		unit := "Hours"
		if m.Kind.InMoney() {
			unit = b.InCurrency("Money")
		}
		t.Add(layout.Str(words.Capital(x.ledger.Portfolio.Describe(m.Rule))), layout.Num(m.Limit), layout.Num(m.Actual),
			layout.Num(m.Size()).Fill(layout.FillBad), layout.Str(unit))
	}
}
