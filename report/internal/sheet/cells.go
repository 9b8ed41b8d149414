package sheet

import (
	"fmt"
	"strconv"
	"strings"

	"grantplan/internal/account"
	"grantplan/internal/words"
	"grantplan/internal/workbook/layout"
	"grantplan/portfolio"
	"grantplan/report/internal/phrase"
)

// Columns that many sheets have.

// TextField is a column of names or other short text.
func TextField(title string) layout.Field {
	return layout.Field{Title: title, Format: layout.FormatText}
}

// MonthField is a column of months.
func MonthField(title string) layout.Field {
	return layout.Field{Title: title, Format: layout.FormatMonth}
}

// ShareField is a column of percentages.
func ShareField(title string) layout.Field {
	return layout.Field{Title: title, Format: layout.FormatPercent}
}

// YearField is the column of a row's year.
func YearField() layout.Field {
	return layout.Field{Title: "Year", Format: layout.FormatID, Year: true}
}

// GroupField is a column of labels by which totals pick their rows.
func GroupField(title string) layout.Field {
	return layout.Field{Title: title, Format: layout.FormatText, Group: true}
}

// HoursField is a column of hours that adds up.
func (b *Book) HoursField(title string) layout.Field {
	return layout.Field{Title: title, Format: layout.FormatHours.With(b.ledger.ShownDecimals()), Sum: true}
}

// MoneyField is a column of money that adds up.
func (b *Book) MoneyField(title string) layout.Field {
	return layout.Field{Title: b.InCurrency(title), Format: layout.FormatMoney, Sum: true}
}

// RateField is the column of hourly costs.
func (b *Book) RateField() layout.Field {
	return layout.Field{Title: b.InCurrency("Hourly cost"), Format: layout.FormatRate}
}

// StatusField holds a row's class. Where all work is firm it would say nothing.
func (b *Book) StatusField() layout.Field {
	return OnlyIf(b.ledger.HasTentative(), GroupField("Status"))
}

// InCurrency adds the currency to a title, if the portfolio has one.
func (b *Book) InCurrency(title string) string {
	return words.InUnit(title, b.ledger.Portfolio.Settings.Currency)
}

// OnlyIf leaves a column out unless it is wanted. Rows still give a cell for it.
func OnlyIf(wanted bool, f layout.Field) layout.Field {
	f.Omit = f.Omit || !wanted
	return f
}

// Cells that many sheets have.

// HoursCell states an amount's hours.
func (b *Book) HoursCell(a account.Amount) layout.Value { return layout.Num(b.ledger.Hours(a.Hours)) }

// MoneyCell states an amount's cost.
func (b *Book) MoneyCell(a account.Amount) layout.Value { return layout.Num(b.ledger.Money(a.Cents)) }

// Difference is the live difference of two fields, whose values are given. Rounding keeps it from showing -0.00.
func Difference(field, less int, x, y float64, decimals int) layout.Value {
	return layout.Formula(fmt.Sprintf("ROUND({%d}-{%d},%d)", field, less, decimals), account.RoundTo(x-y, decimals))
}

// CostCell is the live product of two fields, hours and a rate.
func (b *Book) CostCell(hoursField, rateField int, cost float64) layout.Value {
	product := fmt.Sprintf("{%d}*{%d}", hoursField, rateField)
	if b.ledger.Rounded {
		product = "ROUND(" + product + ",2)"
	}
	return layout.Formula(product, cost)
}

// StatusLabels are what a column Status calls each standing.
var StatusLabels = map[portfolio.Standing]string{
	portfolio.Booked: "Booked", portfolio.Committed: "Committed",
	portfolio.Pending: "Pending", portfolio.ScenarioOnly: "Scenario",
}

// StatusCell names a standing, in its colour.
func StatusCell(s portfolio.Standing) layout.Value {
	return layout.Str(StatusLabels[s]).Fill(FillOf(s))
}

// FillOf returns the colour of work of a standing.
func FillOf(s portfolio.Standing) layout.Fill {
	switch s {
	case portfolio.Booked:
		return layout.FillBooked
	case portfolio.Committed:
		return layout.FillNone
	default:
		return layout.FillTentative
	}
}

// AsBooked marks a figure in a column of booked work.
func AsBooked(v layout.Value) layout.Value { return v.Fill(layout.FillBooked) }

// TotalsByClass ends a table that has a StatusField with a total for each class, never one for all.
func (b *Book) TotalsByClass(t *layout.Table) {
	if !b.ledger.HasTentative() {
		t.Total(layout.Str("Total"))
		return
	}
	for c := range account.Classes {
		if len(b.ledger.Whole[c]) > 0 {
			TotalOf(t, c.Standing())
		}
	}
}

// TotalOf adds the total of a table's rows that have a standing.
func TotalOf(t *layout.Table, s portfolio.Standing) {
	t.TotalOf(StatusLabels[s], TotalCell(s))
}

// TotalCell is the label of such a total.
func TotalCell(s portfolio.Standing) layout.Value {
	return layout.Str("Total " + string(s)).Fill(FillOf(s))
}

// Explain adds a note on a sheet, followed by what its colours mean.
func (b *Book) Explain(page *layout.Page, note string) {
	notes := []string{note}
	if b.ledger.HasBooked() {
		notes = append(notes, fmt.Sprintf("Grey italics are booked, before %s.", b.ledger.Open.First))
	}
	if b.ledger.HasTentative() {
		notes = append(notes, "Cream is tentative (a proposal or a scenario), and is never added to committed work.")
	}
	page.Note(strings.Join(notes, " "))
}

// Qualified returns the name of a figure for a class of work, such as "Cost if won".
func Qualified(figure string, c account.Class) string {
	return figure + [...]string{account.Firm: "", account.Pending: " if won", account.ScenarioOnly: " in a scenario"}[c]
}

// BothCell is a balance's cost: the live sum of its booked and planned fields, if the table shows them.
func (b *Book) BothCell(of account.Balance, bookedField, plannedField int) layout.Value {
	if b.ledger.HasBooked() {
		return layout.SumOf(bookedField, plannedField)
	}
	return b.MoneyCell(of.Planned)
}

// OverCapLabel names the pay over a funder's salary cap.
const OverCapLabel = "Over the cap"

// OverCapField is the column of that pay. It is left out if there is none.
func (b *Book) OverCapField() layout.Field {
	return OnlyIf(b.ledger.HasOverCap(), b.MoneyField(OverCapLabel))
}

// OverCapNote explains an OverCapField.
func (b *Book) OverCapNote() string {
	if !b.ledger.HasOverCap() {
		return ""
	}
	return " Costs are what projects are charged. Pay over a funder's salary cap is the institution's, and stands apart."
}

// PeriodCell keeps a calendar year a number, which a spreadsheet would otherwise flag.
func PeriodCell(name string) layout.Value {
	if number, err := strconv.Atoi(name); err == nil && len(name) == 4 && number >= 1000 {
		return layout.Int(number).As(layout.FormatID)
	}
	return layout.Str(name)
}

// ProseField is a wide column of sentences.
func ProseField(title string) layout.Field {
	return layout.Field{Title: title, Format: layout.FormatProse}
}

// TenthsField is a column of hours with one decimal.
func TenthsField(title string) layout.Field {
	return layout.Field{Title: title, Format: layout.FormatHours.With(1)}
}

// FirstRows returns the first so many items of a list, and says on the page if there are more.
func FirstRows[T any](page *layout.Page, items []T, most int) []T {
	if len(items) > most {
		page.Note(fmt.Sprintf("Only the first %s of %s are listed.", phrase.Count(most), phrase.Count(len(items))))
	}
	return items[:min(len(items), most)]
}
