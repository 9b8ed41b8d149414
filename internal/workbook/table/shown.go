package table

import (
	"cmp"
	"fmt"
	"strings"
	"time"

	"grantplan/internal/workbook/grid"
	"grantplan/internal/workbook/parse"
	"grantplan/internal/workbook/schema"
)

// What a cell shows is what its author sees, and so what they mean. A number format is therefore evidence, and the
// signs that it puts beside a figure count as if they were typed.

// signsOf returns what the format of a number cell shows beside it. Words that are no unit are left aside.
func (v *Values) signsOf(cell *grid.Cell) parse.Unit {
	signs := v.File.Format(cell).Unit
	signs.Percent = signs.Percent || cell.Is(grid.AsPercent)
	return signs
}

// formattedNumber returns the figure in a number cell, and whether its format gives its scale.
func (v *Values) formattedNumber(s Slot) (value float64, isFinal bool, f *Flaw) {
	format, unit, kind := v.File.Format(s.Cell), v.signsOf(s.Cell), s.Column.Kind
	headerPower := s.Unit.Power
	value, isScaled, ok := format.Value(s.Number, headerPower)
	isMonths := kind != schema.Money && kind != schema.Hours && strings.EqualFold(strings.TrimSpace(format.After), "m")
	if s.Number == 0 || isMonths || unit == (parse.Unit{}) && !isScaled { // nothing is nothing in any unit
		return s.Number, unit.Percent, nil
	}
	shown := func() string {
		if s.Is(grid.AsPercent) {
			return fmt.Sprintf("%.12g%%", 100*s.Number)
		}
		return fmt.Sprintf("%s%.12g%s", format.Before, format.Shown(s.Number), format.After)
	}
	switch {
	case !ok:
		return 0, false, &Flaw{CodeAmbiguous,
			fmt.Sprintf("%s is ambiguous: the cell holds %.12g, and its format and its header scale figures differently.",
				Quote(shown()), s.Number), "Format the cell as a plain number, and type the figure in the unit of the header."}
	case kind == schema.Money && isScaled:
		unit.Power = cmp.Or(unit.Power, headerPower)
	case value == s.Number: // 1,500 hours may be shown as 1.5k
		unit.Power = 0
	}
	if f := v.checkUnit(s, unit, shown); f != nil {
		f.Remedy = "Format the cell as a plain number. " + f.Remedy
		return 0, false, f
	}
	if unit.Percent && !s.Is(grid.AsPercent) { // the sign is only text in the format
		return parse.Shift(format.Shown(s.Number), -2), true, nil
	}
	return value, isScaled || unit.Percent, nil
}

// checkUnit judges the signs beside a figure, whether they are typed or formatted.
func (v *Values) checkUnit(s Slot, unit parse.Unit, shown func() string) *Flaw {
	kind := s.Column.Kind
	measured := parse.Unit{Measure: unit.Measure, InAll: unit.InAll}
	switch {
	case !Fits(s.Column, measured), unit.Power != 0 && kind != schema.Money,
		kind == schema.Share && unit.Measure&^parse.FullTime != 0,
		unit.Percent && s.Column.Counts(),
		unit.Currency != "" && kind != schema.Money && (kind == schema.Share || s.Column.Counts()):
		return &Flaw{CodeUnit, fmt.Sprintf("%s is not in the unit of %s.", Quote(shown()), s.Column.Header),
			strings.TrimSpace("Convert it to a plain figure. " + s.Column.Help)}
	case unit.Currency != "" && unit.Power == 0 && s.Unit.Power != 0:
		return &Flaw{CodeAmbiguous,
			fmt.Sprintf("%s is ambiguous: it looks like a whole amount, but its column is in thousands or millions.",
				Quote(shown())), "Type it as a plain figure in the unit of the header."}
	}
	v.NoteCurrency(unit.Currency, s.At)
	return nil
}

// A currencyAt is where a currency was seen.
type currencyAt struct {
	code string
	at   Ref
}

// NoteCurrency warns of a currency that differs from the first that was seen.
func (v *Values) NoteCurrency(code string, at Ref) {
	switch first := v.currency.code; {
	case code == "" || code == first || parse.IsSignOf(code, first):
	case first == "" || parse.IsSignOf(first, code):
		v.currency = currencyAt{code, at}
	default:
		v.Warn(CodeUnit, at,
			fmt.Sprintf("This is in %s, but %s is in %s. Amounts are not converted.", code, v.currency.at, first),
			"Give all amounts in one currency.")
	}
}

// TextOf returns a cell as a name. A number is read as it is shown, so that task 1.10 is not task 1.1.
func (v *Values) TextOf(cell *grid.Cell) string {
	switch {
	case cell.Kind != grid.Number:
		return cell.String()
	case cell.Is(grid.AsDate) && cell.Number >= EarliestSerial:
		return v.File.Date(cell.Number).Format(time.DateOnly)
	}
	text := v.File.Format(cell).Name(cell)
	if v.OnNumeral != nil {
		v.OnNumeral(text, cell.Number)
	}
	return text
}
