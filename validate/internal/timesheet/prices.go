package timesheet

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"grantplan/internal/workbook/parse"
	"grantplan/xlsx"
)

// readPrices returns the value of each of the costs, and of each of the hourly costs. Either is nil if its column
// prices nothing.
func (e *entries) readPrices(n Notation) (costs, hourlyCosts []float64) {
	amounts := slices.Concat(e.costs.values, e.hourlyCosts.values)
	if len(amounts) == 0 {
		return nil, nil
	}
	var proven parse.Convention
	for _, s := range slices.Concat(e.times.values, amounts) {
		if !s.stored && !strings.Contains(s.text, ":") {
			proven |= readNumber(s.text).Evidence()
		}
	}
	mark := cmp.Or(proven%parse.Either, n.Numbers)
	costs, hourlyCosts = e.readAmounts(e.costs.values, mark), e.readAmounts(e.hourlyCosts.values, mark)
	var signs []spelling
	if costs != nil {
		signs = e.currenciesOf(e.costs.values)
	}
	if hourlyCosts != nil {
		signs = append(signs, e.currenciesOf(e.hourlyCosts.values)...)
	}
	if costs != nil || hourlyCosts != nil {
		e.checkCurrencies(append(signs, e.currencies.values...), n.Currency)
	}
	return costs, hourlyCosts
}

// readAmounts returns nil for a column of zeros, which is what a system exports if nobody has set its rates.
func (e *entries) readAmounts(spellings []spelling, mark parse.Convention) []float64 {
	amounts, refuse, zeros := make([]float64, len(spellings)), e.refuser(), 0
	for i, s := range spellings {
		switch n := readNumber(s.text); {
		case n.Fits == 0, n.Percent, parse.ReadUnit(n.Unit).Power != 0, math.Abs(n.Under(mark)) > 1e15:
			refuse(s, xlsx.CodeBadValue, "is not an amount", "Export it as a plain figure, or leave it blank.")
		case n.Under(mark) == 0:
			zeros++
		case s.stored:
			amounts[i] = n.Under(parse.DecimalPoint)
		case n.Ambiguous() && mark == 0:
			refuse(s, xlsx.CodeAmbiguous, "may be a decimal or thousands, and no figure in the export says which",
				`Give the setting "Decimal mark" as point or comma.`)
		default:
			amounts[i] = n.Under(mark)
		}
	}
	if zeros < len(spellings) {
		return amounts
	}
	if zeros > 0 {
		WarnOfZeroCosts(e.titles[spellings[0].column], e.place(spellings[0]), e.problems)
	}
	return nil
}

// WarnOfZeroCosts says that a column is not taken as the price of the hours.
func WarnOfZeroCosts(title string, at xlsx.Ref, d *xlsx.Diagnostics) {
	d.AddWarning(xlsx.CodeUnused, at, title+" is 0 in every entry that has one, and so prices none of them.",
		"If someone really costs nothing, give them an Hourly cost of 0 on the Researchers sheet.")
}

// currenciesOf returns the currencies that a column's header and amounts name.
func (e *entries) currenciesOf(amounts []spelling) (signs []spelling) {
	for i, s := range amounts {
		if code := currencyIn(e.titles[s.column]); i == 0 && code != "" {
			signs = append(signs, spelling{text: code, line: s.line, column: s.column})
		}
		if code := readNumber(s.text).Currency; code != "" {
			signs = append(signs, spelling{text: code, line: s.line, column: s.column})
		}
	}
	return signs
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

// checkCurrencies compares the currencies of the costs with the workbook's or, if it names none, with each other.
func (e *entries) checkCurrencies(signs []spelling, setting string) {
	if len(signs) == 0 {
		return
	}
	codeOf := func(text string) string { return cmp.Or(currencyIn(text), text) }
	want, whose := codeOf(setting), "the workbook is"
	if setting == "" {
		want, whose = codeOf(signs[0].text), fmt.Sprintf("that at %s is", e.place(signs[0]))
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
	if setting == "" {
		e.problems.AddWarning(xlsx.CodeUnit, e.place(signs[0]),
			fmt.Sprintf("The costs are in %s, and the setting Currency is blank. They count as they stand.", want),
			"Set Currency to that of the budgets.")
	}
}
