package report

import (
	"fmt"
	"strings"

	"grantplan/internal/words"
	"grantplan/internal/workbook/layout"
	"grantplan/portfolio"
)

// Columns that many sheets have.

func textField(title string) layout.Field {
	return layout.Field{Title: title, Format: layout.FormatText}
}
func monthField(title string) layout.Field {
	return layout.Field{Title: title, Format: layout.FormatMonth}
}
func shareField(title string) layout.Field {
	return layout.Field{Title: title, Format: layout.FormatPercent}
}
func yearField() layout.Field {
	return layout.Field{Title: "Year", Format: layout.FormatID, Year: true}
}

func groupField(title string) layout.Field {
	return layout.Field{Title: title, Format: layout.FormatText, Group: true}
}

func (b *book) hoursField(title string) layout.Field {
	return layout.Field{Title: title, Format: layout.FormatHours.With(b.shownDecimals()), Sum: true}
}

func (b *book) moneyField(title string) layout.Field {
	return layout.Field{Title: b.inCurrency(title), Format: layout.FormatMoney, Sum: true}
}

func (b *book) rateField() layout.Field {
	return layout.Field{Title: b.inCurrency("Hourly cost"), Format: layout.FormatRate}
}

// statusField holds a row's class. Where all work is firm it would say nothing.
func (b *book) statusField() layout.Field { return onlyIf(b.tentative(), groupField("Status")) }

func (b *book) inCurrency(title string) string { return words.InUnit(title, b.p.Settings.Currency) }

func onlyIf(wanted bool, f layout.Field) layout.Field {
	f.Omit = f.Omit || !wanted
	return f
}

// Cells that many sheets have.

func (b *book) hoursCell(a amount) layout.Value { return layout.Num(b.hours(a.hours)) }
func (b *book) moneyCell(a amount) layout.Value { return layout.Num(b.money(a.cents)) }

// difference is the live difference of two fields, whose values are given. Rounding keeps it from showing -0.00.
func difference(field, less int, x, y float64, decimals int) layout.Value {
	return layout.Formula(fmt.Sprintf("ROUND({%d}-{%d},%d)", field, less, decimals), roundTo(x-y, decimals))
}

// remainingCell is the live difference of a budget and a cost, marked if it is overspent.
func (b *book) remainingCell(budgetField, costField int, of balance) layout.Value {
	v := difference(budgetField, costField, of.budget, b.money(of.cents()), 2)
	if of.remaining() < 0 {
		return v.Fill(layout.FillBad)
	}
	return v
}

// costCell is the live product of two fields, hours and a rate.
func (b *book) costCell(hoursField, rateField int, cost float64) layout.Value {
	product := fmt.Sprintf("{%d}*{%d}", hoursField, rateField)
	if b.rounded {
		product = "ROUND(" + product + ",2)"
	}
	return layout.Formula(product, cost)
}

var statusLabels = map[portfolio.Standing]string{
	portfolio.Booked: "Booked", portfolio.Committed: "Committed",
	portfolio.Pending: "Pending", portfolio.ScenarioOnly: "Scenario",
}

func statusCell(s portfolio.Standing) layout.Value {
	return layout.Str(statusLabels[s]).Fill(fillOf(s))
}

func fillOf(s portfolio.Standing) layout.Fill {
	switch s {
	case portfolio.Booked:
		return layout.FillBooked
	case portfolio.Committed:
		return layout.FillNone
	default:
		return layout.FillTentative
	}
}

// asBooked marks a figure in a column of booked work.
func asBooked(v layout.Value) layout.Value { return v.Fill(layout.FillBooked) }

// totalsByClass ends a table that has a statusField with a total for each class, never one for all.
func (b *book) totalsByClass(t *layout.Table) {
	if !b.tentative() {
		t.Total(layout.Str("Total"))
		return
	}
	for c := range classes {
		if len(b.whole[c]) > 0 {
			totalOf(t, c.standing())
		}
	}
}

func totalOf(t *layout.Table, s portfolio.Standing) {
	t.TotalOf(statusLabels[s], totalCell(s))
}

func totalCell(s portfolio.Standing) layout.Value {
	return layout.Str("Total " + string(s)).Fill(fillOf(s))
}

// explain adds a note on a sheet, followed by what its colours mean.
func (b *book) explain(page *layout.Page, note string) {
	notes := []string{note}
	if b.booked() {
		notes = append(notes, fmt.Sprintf("Grey italics are booked, before %s.", b.open.First))
	}
	if b.tentative() {
		notes = append(notes, "Cream is tentative (a proposal or a scenario), and is never added to committed work.")
	}
	page.Note(strings.Join(notes, " "))
}

// qualified returns the name of a figure for a class of work, such as "Cost if won".
func qualified(figure string, c class) string {
	return figure + [...]string{firm: "", pending: " if won", scenario: " in a scenario"}[c]
}

func count(n int) string { return words.Number(float64(n), 0) }

// bothCell is a balance's cost: the live sum of its booked and planned fields, if the table shows them.
func (b *book) bothCell(of balance, bookedField, plannedField int) layout.Value {
	if b.booked() {
		return layout.SumOf(bookedField, plannedField)
	}
	return b.moneyCell(of.planned)
}
