package xlsx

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
func (r *reader) signsOf(cell *grid.Cell) parse.Unit {
	signs := r.file.Format(cell).Unit
	signs.Percent = signs.Percent || cell.Is(grid.AsPercent)
	return signs
}

// formattedNumber returns the figure in a number cell, and whether its format gives its scale.
func (r *reader) formattedNumber(s slot) (value float64, isFinal bool, f *flaw) {
	format, unit, kind := r.file.Format(s.Cell), r.signsOf(s.Cell), s.column.Kind
	headerPower := s.source.units[s.index].Power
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
		return 0, false, &flaw{CodeAmbiguous,
			fmt.Sprintf("%s is ambiguous: the cell holds %.12g, and its format and its header scale figures differently.",
				quoted(shown()), s.Number), "Format the cell as a plain number, and type the figure in the unit of the header."}
	case kind == schema.Money && isScaled:
		unit.Power = cmp.Or(unit.Power, headerPower)
	case value == s.Number: // 1,500 hours may be shown as 1.5k
		unit.Power = 0
	}
	if f := r.checkUnit(s, unit, shown); f != nil {
		f.remedy = "Format the cell as a plain number. " + f.remedy
		return 0, false, f
	}
	if unit.Percent && !s.Is(grid.AsPercent) { // the sign is only text in the format
		return parse.Shift(format.Shown(s.Number), -2), true, nil
	}
	return value, isScaled || unit.Percent, nil
}

// checkUnit judges the signs beside a figure, whether they are typed or formatted.
func (r *reader) checkUnit(s slot, unit parse.Unit, shown func() string) *flaw {
	kind := s.column.Kind
	measured := parse.Unit{Measure: unit.Measure, InAll: unit.InAll}
	switch {
	case !fits(s.column, measured), unit.Power != 0 && kind != schema.Money,
		kind == schema.Share && unit.Measure&^parse.FullTime != 0,
		unit.Percent && s.column.Counts(),
		unit.Currency != "" && kind != schema.Money && (kind == schema.Share || s.column.Counts()):
		return &flaw{CodeUnit, fmt.Sprintf("%s is not in the unit of %s.", quoted(shown()), s.column.Header),
			strings.TrimSpace("Convert it to a plain figure. " + s.column.Help)}
	case unit.Currency != "" && unit.Power == 0 && s.source.units[s.index].Power != 0:
		return &flaw{CodeAmbiguous,
			fmt.Sprintf("%s is ambiguous: it looks like a whole amount, but its column is in thousands or millions.",
				quoted(shown())), "Type it as a plain figure in the unit of the header."}
	}
	r.noteCurrency(unit.Currency, s.at)
	return nil
}

// A currencyAt is where a currency was seen.
type currencyAt struct {
	code string
	at   Ref
}

func (r *reader) noteCurrency(code string, at Ref) {
	switch first := r.currency.code; {
	case code == "" || code == first || parse.IsSignOf(code, first):
	case first == "" || parse.IsSignOf(first, code):
		r.currency = currencyAt{code, at}
	default:
		r.AddWarning(CodeUnit, at,
			fmt.Sprintf("This is in %s, but %s is in %s. Amounts are not converted.", code, r.currency.at, first),
			"Give all amounts in one currency.")
	}
}

// textOf returns a cell as a name. A number is read as it is shown, so that task 1.10 is not task 1.1.
func (r *reader) textOf(cell *grid.Cell) string {
	switch {
	case cell.Kind != grid.Number:
		return cell.String()
	case cell.Is(grid.AsDate) && cell.Number >= earliestSerial:
		return r.file.Date(cell.Number).Format(time.DateOnly)
	}
	text := r.file.Format(cell).Name(cell)
	r.noteNumeral(text, cell.Number)
	return text
}
