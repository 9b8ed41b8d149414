package advice

import (
	"cmp"
	"slices"
	"time"

	"grantplan/internal/account"
	"grantplan/internal/rules/risk"
	"grantplan/internal/trait"
	"grantplan/internal/words"
	"grantplan/internal/workbook/layout"
	"grantplan/portfolio"
	"grantplan/report/internal/sheet"
)

// addTroubles lists every rule that each scenario and proposal breaks, or may break.
func addTroubles(l *account.Ledger, page *layout.Page, events []risk.Event) {
	type row struct {
		event *risk.Event
		risk.Trouble
	}
	var rows []row
	for i := range events {
		for _, t := range events[i].Troubles {
			rows = append(rows, row{&events[i], t})
		}
	}
	if len(rows) == 0 {
		return
	}
	page.Heading("Who and what is at risk, and when")
	combined := slices.ContainsFunc(rows, func(r row) bool { return len(r.With) > 0 })
	note := "Each miss is the total over its months."
	if combined {
		note += " By itself, no further proposal is won; at worst, all are. " +
			"The chance is that of any miss, once the first column has come true."
	}
	page.Note(note)
	rows = sheet.FirstRows(page, rows, mostTroubles)
	t := page.List(1, sheet.TextField("If"), sheet.TextField("Then"), sheet.TextField("Who or what"),
		sheet.OnlyIf(combined, sheet.TextField("Proposals that add to it")), sheet.MonthField("From"), sheet.MonthField("To"),
		sheet.TenthsField("By itself"), sheet.OnlyIf(combined, sheet.TenthsField("At worst")), sheet.TextField("Unit"),
		sheet.OnlyIf(combined, sheet.ShareField("Chance")))
	for _, r := range rows {
		unit, from, to := "hours", layout.MonthCell(r.Months.First), layout.MonthCell(r.Months.Last)
		if r.Kind.InMoney() {
			unit = cmp.Or(l.Portfolio.Settings.Currency, "money")
		}
		if r.Kind.Traits().Period == trait.Whole {
			from, to = layout.Value{}, layout.Value{}
		}
		said := l.Portfolio.Wording(r.Rule, nil)
		t.Add(layout.Str(eventName(r.event)), layout.Str(said.Trouble), layout.Str(said.Subject),
			layout.Str(projectNames(l, r.With)), from, to, layout.Num(account.RoundTo(r.Alone, 2)),
			layout.Num(account.RoundTo(r.Worst, 2)),
			layout.Str(unit), chanceCell(r.Chance))
	}
}

func projectNames(l *account.Ledger, ids []portfolio.ProjectID) string {
	const mostNamed = 5
	names := make([]string, len(ids))
	for i, id := range ids {
		names[i] = l.Projects[id].Name
	}
	return words.Some(names, mostNamed)
}

// chanceCell takes more decimals for a chance that would look like none.
func chanceCell(chance float64) layout.Value {
	decimals := 0
	for decimals < 6 && account.RoundTo(100*chance, decimals) == 0 {
		decimals++
	}
	return layout.Num(account.RoundTo(chance, 9)).As(layout.FormatPercent.With(decimals)).Fill(layout.Heat(chance))
}

// addOverloads adds a heat map of each researcher's chance of overload. Its totals come first, in the sheet's wide
// columns.
func addOverloads(l *account.Ledger, page *layout.Page, overloads []risk.Overload) {
	if len(overloads) == 0 {
		return
	}
	page.Heading("Chance of overload")
	page.Note("The chance that a month's hours exceed capacity, over all scenarios and proposals. " +
		"Months and people without any such chance are left blank or out.")
	fields := []layout.Field{
		sheet.TextField("Researcher"), sheet.TenthsField("Expected hours over"), sheet.TenthsField("Most in a month"),
		sheet.YearField(),
	}
	labels := portfolio.Month(len(fields))
	for m := time.January; m <= time.December; m++ {
		fields = append(fields, sheet.ShareField(m.String()[:3]))
	}
	t := page.Table(fields...)
	for rest := overloads; len(rest) > 0; {
		who, year := rest[0].Researcher, rest[0].Month.Year()
		row := make([]layout.Value, len(fields))
		var expected, worst float64
		for ; len(rest) > 0 && rest[0].Researcher == who && rest[0].Month.Year() == year; rest = rest[1:] {
			row[labels+rest[0].Month%12] = chanceCell(rest[0].Chance)
			expected, worst = expected+rest[0].Expected, max(worst, rest[0].Worst)
		}
		row[0], row[3] = layout.Str(l.People[who].Name), layout.Int(year)
		row[1], row[2] = layout.Num(account.RoundTo(expected, 2)), layout.Num(account.RoundTo(worst, 2))
		t.Add(row...)
	}
}
