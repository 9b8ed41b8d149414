package report

import (
	"fmt"
	"slices"

	"grantplan/internal/words"
	"grantplan/internal/workbook/layout"
	"grantplan/portfolio"
)

// inAnyCase is the condition of a rule of the base world.
var inAnyCase portfolio.Condition

// setupOf returns the scenario that a condition names, or nil.
func (r *Report) setupOf(when portfolio.Condition) *portfolio.Setup {
	if at := slices.IndexFunc(r.p.Scenarios, func(s portfolio.Scenario) bool { return s.Name == when.Scenario }); at >= 0 {
		return &r.p.Scenarios[at].Setup
	}
	return nil
}

// subjectOf says whom or what a rule is about.
func (r *Report) subjectOf(rule portfolio.Rule) string { return r.p.Wording(rule, nil).Subject }

// pinch says in a clause how a rule gets in the way.
func (r *Report) pinch(rule portfolio.Rule, when portfolio.Condition) string {
	return r.p.Wording(rule, r.setupOf(when)).Pinch
}

// place says where in the input a rule is set: a cell such as Projects!B3, a row, or a sheet.
func (r *Report) place(rule portfolio.Rule, when portfolio.Condition) string {
	return r.p.LimitOf(rule, r.setupOf(when)).Place
}

// quantity states an amount in the unit of a kind of rule.
func (r *Report) quantity(kind portfolio.RuleKind, x float64) string {
	if kind.InMoney() {
		return r.inMoney(x)
	}
	return hoursOf(x)
}

// aboutHours states hours to one decimal, unless they would then look like none.
func aboutHours(hours float64) string {
	if hours > 0 && hours < 0.1 {
		return hoursOf(hours)
	}
	return words.Amount(hours, 1, "hour")
}

func proseField(title string) layout.Field {
	return layout.Field{Title: title, Format: layout.FormatProse}
}
func tenthsField(title string) layout.Field {
	return layout.Field{Title: title, Format: layout.FormatHours.With(1)}
}

// capped returns the first so many items of a list, and says on the page if there are more.
func capped[T any](page *layout.Page, items []T, most int) []T {
	if len(items) > most {
		page.Note(fmt.Sprintf("Only the first %s of %s are listed.", count(most), count(len(items))))
	}
	return items[:min(len(items), most)]
}
