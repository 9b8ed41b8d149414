package advice

import (
	"fmt"
	"math"
	"slices"

	"grantplan/internal/account"
	"grantplan/internal/words"
	"grantplan/internal/workbook/layout"
	"grantplan/portfolio"
	"grantplan/report/internal/phrase"
	"grantplan/report/internal/sheet"
)

const (
	mostBottlenecks = 100
	mostDetours     = 20_000
)

// AddBottlenecks ranks the rules by what easing them would gain.
func AddBottlenecks(b *sheet.Book, l *account.Ledger, result *portfolio.Result) {
	bottlenecks := slices.DeleteFunc(slices.Clone(result.Bottlenecks), func(neck portfolio.Bottleneck) bool {
		return fullAsMeant(l, neck)
	})
	if len(bottlenecks) == 0 {
		return
	}
	page := b.Page(layout.PageSetup{
		Name: "Bottlenecks", Title: "What holds the plan back",
		About: "The budgets, people and work packages that hold the plan back, ranked.",
	})
	page.Lead(bottleneck(l, bottlenecks[0])+" Easing that would gain the most.", layout.FillGood)
	note := "Each row is one small easing, with all else as it is, and the most that it would take off the score " +
		"(lower is better). A larger easing gains less in proportion, and the gains of several rows do not add up. " +
		"More hours are counted with the targets unchanged in hours."
	if len(bottlenecks) < len(result.Bottlenecks) {
		note += " People who are fully booked because their targets say so are not listed."
	}
	page.Note(note)
	bottlenecks = sheet.FirstRows(page, bottlenecks, mostBottlenecks)
	t := page.List(1, layout.Field{Title: "Rank", Format: layout.FormatID}, sheet.ProseField("Bottleneck"),
		sheet.TextField("Easing"),
		layout.Field{Title: "Gain in score", Format: layout.Decimals(2)},
		layout.Field{Title: "Share of the score", Format: layout.FormatPercent.With(2)}, sheet.TextField("In the input"))
	for i, neck := range bottlenecks {
		t.Add(layout.Int(i+1), layout.Str(bottleneck(l, neck)), layout.Str(easing(l, neck)),
			layout.Num(neck.Gain).Fill(layout.Heat(neck.Gain/bottlenecks[0].Gain)),
			layout.Num(account.Share(neck.Gain, unroundedScore(l, result))), layout.Str(Place(l, neck.Rule, neck.When)))
	}
}

// fullAsMeant reports whether a bottleneck is only that someone's targets take all their time. Targets that ask for
// more than that are a real conflict.
func fullAsMeant(l *account.Ledger, neck portfolio.Bottleneck) bool {
	if neck.Kind != portfolio.Capacity || neck.When != InAnyCase {
		return false
	}
	person := &l.People[neck.Researcher]
	for m := range neck.Months.All() {
		capacity := person.Capacity(m)
		if capacity == 0 || math.Abs(person.FirmTarget(m)-capacity) > account.ShortBy*capacity {
			return false
		}
	}
	return true
}

func bottleneck(l *account.Ledger, neck portfolio.Bottleneck) string {
	return Obstruction(l, neck.Rule, neck.When) + conditionClause(l, neck.Rule, neck.When) + "."
}

// unroundedScore is the objective of the plan from which bottlenecks were found.
func unroundedScore(l *account.Ledger, result *portfolio.Result) float64 {
	if l.Rounded {
		return result.Rounding.Unrounded
	}
	return result.Objective
}

func easing(l *account.Ledger, neck portfolio.Bottleneck) string {
	text := phrase.Quantity(l, neck.Kind, neck.Step) + " more"
	if neck.Kind.IsFloor() {
		text = phrase.Quantity(l, neck.Kind, neck.Step) + " less"
	}
	if neck.Kind.Traits().Monthly() && neck.Months.Len() > 1 {
		text += " each month"
	}
	return text
}

// AddOffTarget gives the reason wherever committed hours are far from their target.
func AddOffTarget(b *sheet.Book, l *account.Ledger, result *portfolio.Result) {
	if len(result.Detours) == 0 {
		return
	}
	page := b.Page(layout.PageSetup{
		Name: "Off target", Title: "Why hours are off target",
		About: "Where someone's hours are far from their target, and the rule that moved them.",
	})
	note := "The largest gaps come first. Hours are a month's, on average. " +
		"Where several rules pull the same way, the strongest is given."
	if l.Rounded {
		note += " Planned hours are those before rounding."
	}
	page.Note(note)
	detours := sheet.FirstRows(page, result.Detours, mostDetours)
	t := page.List(2, sheet.TextField("Researcher"), sheet.TextField("Project"), sheet.MonthField("From"),
		sheet.MonthField("To"),
		sheet.TenthsField("Target"), sheet.TenthsField("Planned"), sheet.TenthsField("Over (+) or under (−)"),
		sheet.ProseField("Why"))
	for _, d := range detours {
		t.Add(layout.Str(l.People[d.Researcher].Name), layout.Str(l.Projects[d.Project].Name),
			layout.MonthCell(d.Months.First), layout.MonthCell(d.Months.Last),
			layout.Num(account.RoundTo(d.Target, 1)), layout.Num(account.RoundTo(d.Planned, 1)),
			layout.Num(account.RoundTo(account.RoundTo(d.Planned, 1)-account.RoundTo(d.Target, 1), 1)).Bold(),
			layout.Str(reason(l, d)))
	}
}

func reason(l *account.Ledger, d portfolio.Detour) string {
	var reason string
	switch {
	case d.Cause.Kind == "" && d.When.Tentative:
		return "A scenario has a different target for these months."
	case d.Cause.Kind == "":
		return "The hours stay near those of the previous plan."
	case d.Cause.Kind == portfolio.Budget && d.Planned > d.Target:
		reason = fmt.Sprintf("The budget of project %s would otherwise be left unspent", SubjectOf(l, d.Cause))
	case d.Cause.Kind == portfolio.RequiredHours:
		reason = fmt.Sprintf("Work package %s needs the hours", SubjectOf(l, d.Cause))
	default:
		reason = Obstruction(l, d.Cause, d.When)
	}
	return reason + conditionClause(l, d.Cause, d.When) + "."
}

// conditionClause ends a sentence that is true only in some worlds.
func conditionClause(l *account.Ledger, rule portfolio.Rule, when portfolio.Condition) string {
	switch {
	case when.Scenario != "":
		return ", in the scenario “" + when.Scenario + "”"
	case rule.Kind == portfolio.Budget && l.Projects[rule.Project].Pending():
		return ", if it is won"
	case when.Tentative:
		return ", " + ifUncertain(l)
	}
	return ""
}

// ifUncertain names the worlds other than the base one.
func ifUncertain(l *account.Ledger) string {
	var cases []string
	if len(l.Portfolio.Scenarios) > 0 {
		cases = append(cases, "in a scenario")
	}
	if len(l.Whole[account.Pending]) > 0 {
		cases = append(cases, "if proposals are won")
	}
	return words.Either(cases)
}
