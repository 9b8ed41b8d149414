package timesheet

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"grantplan/internal/workbook/parse"
	"grantplan/internal/workbook/schema"
	"grantplan/internal/workbook/table"
	"grantplan/xlsx"
)

// readPrices returns the value of each of the costs, and of each of the hourly costs. Either is nil if its column
// prices nothing.
func (e *entries) readPrices(n *Notation) (costs, hourlyCosts []float64) {
	if len(e.costs.values)+len(e.hourlyCosts.values) == 0 {
		return nil, nil
	}
	values := &table.Values{
		File: e.file, Numbers: table.Usage{File: "export", Setting: "Decimal mark"},
		Warn: func(table.Code, xlsx.Ref, string, string) {}, // of currencies, which checkCurrencies refuses
	}
	for _, s := range slices.Concat(e.times.values, e.costs.values, e.hourlyCosts.values) {
		if s.number == nil && !strings.Contains(s.text, ":") {
			values.Numbers.Note(values.ParseNumber(s.text).Evidence(), e.place(s))
		}
	}
	values.Numbers.Stated = cmp.Or(values.Numbers.Convention(), n.Numbers)
	costs, signs := e.readAmounts(e.costs.values, values)
	hourlyCosts, more := e.readAmounts(e.hourlyCosts.values, values)
	if costs != nil || hourlyCosts != nil {
		e.checkCurrencies(slices.Concat(signs, more, e.currencies.values), n)
	}
	return costs, hourlyCosts
}

// readAmounts also returns the currencies that a column's header and amounts name. It returns nothing for a column of
// zeros, which is what a system exports if nobody has set its rates.
func (e *entries) readAmounts(spellings []spelling, values *table.Values) (amounts []float64, signs []spelling) {
	if len(spellings) == 0 {
		return nil, nil
	}
	first, flaws := spellings[0], 0
	column := &schema.Column{Header: e.titles[first.column], Kind: schema.Money, Unit: "per hour"}
	unit := parse.Unit{Power: parse.ReadUnit(column.Header).Power}
	noteSign := func(s spelling, code string) {
		if code != "" {
			signs = append(signs, spelling{text: code, line: s.line, column: s.column})
		}
	}
	noteSign(first, currencyIn(column.Header))
	for _, s := range spellings {
		amount, f := values.Number(table.Slot{Cell: cmp.Or(s.number, table.TextCell(s.text)), Column: column, Unit: unit})
		if f != nil && flaws < mostBadValues {
			flaws++
			e.problems.AddError(xlsx.Code(f.Code), e.place(s), f.Message, f.Remedy)
		}
		amounts = append(amounts, amount)
		noteSign(s, values.ParseNumber(s.text).Currency)
	}
	if flaws == 0 && !slices.ContainsFunc(amounts, func(amount float64) bool { return amount != 0 }) {
		WarnOfZeroCosts(column.Header, e.place(first), e.problems)
		return nil, nil
	}
	return amounts, signs
}

// WarnOfZeroCosts says that a column is not taken as the price of the hours.
func WarnOfZeroCosts(title string, at xlsx.Ref, d *xlsx.Diagnostics) {
	d.AddWarning(xlsx.CodeUnused, at, title+" is 0 in every entry that has one, and so prices none of them.",
		"If someone really costs nothing, give them an Hourly cost of 0 on the Researchers sheet.")
}

// currencyIn returns the currency that some text names, as "Cost (SEK)" and "sek" do, or "".
func currencyIn(text string) string {
	if code := cmp.Or(parse.Currency(text), parse.Currency(strings.ToUpper(text))); code != "" {
		return code
	}
	for _, word := range strings.FieldsFunc(text, func(r rune) bool { return strings.ContainsRune(" ()[]/,_", r) }) {
		if code := parse.Currency(word); code != "" {
			return code
		}
	}
	return parse.ReadUnit(text).Currency
}

// checkCurrencies compares the currencies of the costs with the workbook's or, if it names none, with the first that
// any export has.
func (e *entries) checkCurrencies(signs []spelling, n *Notation) {
	codeOf := func(text string) string { return cmp.Or(currencyIn(text), text) }
	if n.Currency == "" && len(signs) > 0 {
		n.Currency, n.currencyAt = codeOf(signs[0].text), e.place(signs[0])
		e.problems.AddWarning(xlsx.CodeUnit, n.currencyAt,
			fmt.Sprintf("The costs are in %s, and the setting Currency is blank. They count as they stand.", n.Currency),
			"Set Currency to that of the budgets.")
	}
	want, whose := codeOf(n.Currency), "the workbook is"
	if n.currencyAt != (xlsx.Ref{}) {
		whose = fmt.Sprintf("that at %s is", n.currencyAt)
	}
	for _, s := range signs {
		if code := codeOf(s.text); code != want && !parse.IsSignOf(code, want) && !parse.IsSignOf(want, code) {
			e.problems.AddError(xlsx.CodeUnit, e.place(s),
				fmt.Sprintf("This cost is in %s, but %s in %s. Amounts are not converted.", code, whose, want),
				fmt.Sprintf("Export the costs in %s. To use the workbook's own hourly costs instead, add %s to the setting "+
					"Export columns.", want, settingFor(ignored.String(), e.titles[max(e.column(cost), e.column(hourlyCost))])))
			return
		}
	}
}
