package report

import (
	"cmp"
	"slices"
	"time"

	"grantplan/internal/rules/risk"
	"grantplan/internal/rules/trait"
	"grantplan/internal/words"
	"grantplan/portfolio"
	"grantplan/xlsx"
)

// troublesSheet lists every rule that each scenario and proposal breaks, or may break.
func (b *book) troublesSheet() {
	type row struct {
		event *risk.Event
		risk.Trouble
	}
	var rows []row
	if o := b.outlook(); o != nil {
		for i := range o.Events {
			for _, t := range o.Events[i].Troubles {
				rows = append(rows, row{&o.Events[i], t})
			}
		}
	}
	if len(rows) == 0 {
		return
	}
	page := b.Page(xlsx.PageSetup{
		Name: troublesSheet, Title: "Who and what is at risk, and when",
		About: "For each scenario and proposal: who would be overloaded, when, and which work would fall short.",
	})
	combined := slices.ContainsFunc(rows, func(r row) bool { return len(r.With) > 0 })
	note := "Each miss is the total over its months."
	if combined {
		note += " By itself, no further proposal is won; at worst, all are. " +
			"The chance is that of any miss, once the first column has come true."
	}
	page.Note(note)
	rows = capped(page, rows, mostTroubles)
	t := page.List(1, textField("If"), textField("Then"), textField("Who or what"), monthField("From"), monthField("To"),
		tenthsField("By itself"), onlyIf(combined, tenthsField("At worst")), textField("Unit"),
		onlyIf(combined, shareField("Chance")), onlyIf(combined, textField("Proposals that add to it")))
	for _, r := range rows {
		unit, from, to := "hours", xlsx.MonthCell(r.Months.First), xlsx.MonthCell(r.Months.Last)
		if r.Kind.InMoney() {
			unit = cmp.Or(b.p.Settings.Currency, "money")
		}
		if r.Kind.Traits().Period == trait.Whole {
			from, to = xlsx.Value{}, xlsx.Value{}
		}
		said := b.p.Wording(r.Rule, nil)
		t.Add(xlsx.Str(eventName(r.event)), xlsx.Str(said.Trouble), xlsx.Str(said.Subject), from, to,
			xlsx.Num(roundTo(r.Alone, 2)), xlsx.Num(roundTo(r.Worst, 2)), xlsx.Str(unit),
			chanceCell(r.Chance), xlsx.Str(b.projectNames(r.With)))
	}
}

func (r *Report) projectNames(ids []portfolio.ProjectID) string {
	const mostNamed = 5
	names := make([]string, len(ids))
	for i, id := range ids {
		names[i] = r.projects[id].Name
	}
	return words.Some(names, mostNamed)
}

// chanceCell takes more decimals for a chance that would look like none.
func chanceCell(chance float64) xlsx.Value {
	decimals := 0
	for decimals < 6 && roundTo(100*chance, decimals) == 0 {
		decimals++
	}
	return xlsx.Num(roundTo(chance, 9)).As(xlsx.FormatPercent.With(decimals)).Fill(xlsx.Heat(chance))
}

// overloadSheet is a heat map of each researcher's chance of overload.
func (b *book) overloadSheet() {
	o := b.outlook()
	if o == nil || len(o.Overloads) == 0 {
		return
	}
	page := b.Page(xlsx.PageSetup{
		Name: "Chance of overload", Title: "Each researcher's chance of overload", Portrait: true,
		About: "Each researcher's chance of having more hours than capacity, month by month.",
	})
	page.Note("The chance that a month's hours exceed capacity, over all scenarios and proposals. " +
		"Months and people without any such chance are left blank or out. " + method(o.Sampled))
	fields := []xlsx.Field{textField("Researcher"), yearField()}
	const labels = 2
	for m := time.January; m <= time.December; m++ {
		fields = append(fields, shareField(m.String()[:3]))
	}
	fields = append(fields, tenthsField("Expected hours over"), tenthsField("Most in a month"))
	t := page.List(labels, fields...)
	for rest := o.Overloads; len(rest) > 0; {
		who, year := rest[0].Researcher, rest[0].Month.Year()
		row := make([]xlsx.Value, len(fields))
		row[0], row[1] = xlsx.Str(b.people[who].Name), xlsx.Int(year)
		var expected, worst float64
		for ; len(rest) > 0 && rest[0].Researcher == who && rest[0].Month.Year() == year; rest = rest[1:] {
			row[labels+rest[0].Month%12] = chanceCell(rest[0].Chance)
			expected, worst = expected+rest[0].Expected, max(worst, rest[0].Worst)
		}
		row[labels+12], row[labels+13] = xlsx.Num(roundTo(expected, 2)), xlsx.Num(roundTo(worst, 2))
		t.Add(row...)
	}
}
