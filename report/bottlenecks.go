package report

import (
	"fmt"

	"grantplan/internal/words"
	"grantplan/internal/workbook/layout"
	"grantplan/portfolio"
)

const (
	mostBottlenecks = 100
	mostDetours     = 20_000
)

// bottlenecksSheet ranks the rules by what easing them would gain.
func (b *book) bottlenecksSheet() {
	bottlenecks := b.result.Bottlenecks
	if len(bottlenecks) == 0 {
		return
	}
	page := b.Page(layout.PageSetup{
		Name: "Bottlenecks", Title: "What holds the plan back",
		About: "The budgets, people and work packages that hold the plan back, ranked.",
	})
	page.Lead(b.bottleneck(bottlenecks[0])+" Easing that would gain the most.", layout.FillGood)
	note := "Each row is one small easing, with all else as it is, and the most that it would take off the score " +
		"(lower is better). A larger easing gains less in proportion, and the gains of several rows do not add up. " +
		"More hours are counted with the targets unchanged in hours."
	page.Note(note)
	bottlenecks = capped(page, bottlenecks, mostBottlenecks)
	t := page.List(1, layout.Field{Title: "Rank", Format: layout.FormatID}, proseField("Bottleneck"), textField("Easing"),
		layout.Field{Title: "Gain in score", Format: layout.Decimals(2)},
		layout.Field{Title: "Share of the score", Format: layout.FormatPercent.With(2)}, textField("In the input"))
	for i, neck := range bottlenecks {
		t.Add(layout.Int(i+1), layout.Str(b.bottleneck(neck)), layout.Str(b.easing(neck)),
			layout.Num(neck.Gain).Fill(layout.Heat(neck.Gain/bottlenecks[0].Gain)),
			layout.Num(share(neck.Gain, b.unroundedScore())), layout.Str(b.place(neck.Rule, neck.When)))
	}
}

func (r *Report) bottleneck(neck portfolio.Bottleneck) string {
	return r.pinch(neck.Rule, neck.When) + r.proviso(neck.Rule, neck.When) + "."
}

// unroundedScore is the objective of the plan from which bottlenecks were found.
func (r *Report) unroundedScore() float64 {
	if r.rounded {
		return r.result.Rounding.Unrounded
	}
	return r.result.Objective
}

func (r *Report) easing(neck portfolio.Bottleneck) string {
	phrase := r.quantity(neck.Kind, neck.Step) + " more"
	if neck.Kind.IsFloor() {
		phrase = r.quantity(neck.Kind, neck.Step) + " less"
	}
	if neck.Kind.Traits().Monthly() && neck.Months.Len() > 1 {
		phrase += " each month"
	}
	return phrase
}

// detoursSheet gives the reason wherever committed hours are far from their target.
func (b *book) detoursSheet() {
	if len(b.result.Detours) == 0 {
		return
	}
	page := b.Page(layout.PageSetup{
		Name: "Off target", Title: "Why hours are off target",
		About: "Where someone's hours are far from their target, and the rule that moved them.",
	})
	note := "The largest gaps come first. Hours are a month's, on average. " +
		"Where several rules pull the same way, the strongest is given."
	if b.rounded {
		note += " Planned hours are those before rounding."
	}
	page.Note(note)
	detours := capped(page, b.result.Detours, mostDetours)
	t := page.List(2, textField("Researcher"), textField("Project"), monthField("From"), monthField("To"),
		tenthsField("Target"), tenthsField("Planned"), tenthsField("Over (+) or under (−)"), proseField("Why"))
	for _, d := range detours {
		t.Add(layout.Str(b.people[d.Researcher].Name), layout.Str(b.projects[d.Project].Name),
			layout.MonthCell(d.Months.First), layout.MonthCell(d.Months.Last),
			layout.Num(roundTo(d.Target, 1)), layout.Num(roundTo(d.Planned, 1)),
			layout.Num(roundTo(roundTo(d.Planned, 1)-roundTo(d.Target, 1), 1)).Bold(), layout.Str(b.reason(d)))
	}
}

func (r *Report) reason(d portfolio.Detour) string {
	var reason string
	switch {
	case d.Cause.Kind == "" && d.When.Tentative:
		return "A scenario has a different target for these months."
	case d.Cause.Kind == "":
		return "The hours stay near those of the previous plan."
	case d.Cause.Kind == portfolio.Budget && d.Planned > d.Target:
		reason = fmt.Sprintf("The budget of project %s would otherwise be left unspent", r.subjectOf(d.Cause))
	case d.Cause.Kind == portfolio.RequiredHours:
		reason = fmt.Sprintf("Work package %s needs the hours", r.subjectOf(d.Cause))
	default:
		reason = r.pinch(d.Cause, d.When)
	}
	return reason + r.proviso(d.Cause, d.When) + "."
}

// proviso ends a sentence that is true only in some worlds.
func (r *Report) proviso(rule portfolio.Rule, when portfolio.Condition) string {
	switch {
	case when.Scenario != "":
		return ", in the scenario “" + when.Scenario + "”"
	case rule.Kind == portfolio.Budget && r.projects[rule.Project].Pending():
		return ", if it is won"
	case when.Tentative:
		return ", " + r.ifUncertain()
	}
	return ""
}

// ifUncertain names the worlds other than the base one.
func (r *Report) ifUncertain() string {
	var cases []string
	if len(r.p.Scenarios) > 0 {
		cases = append(cases, "in a scenario")
	}
	if len(r.whole[pending]) > 0 {
		cases = append(cases, "if proposals are won")
	}
	return words.Either(cases)
}
