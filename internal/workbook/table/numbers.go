package table

import (
	"fmt"
	"math"

	"grantplan/internal/workbook/grid"
	"grantplan/internal/workbook/parse"
	"grantplan/internal/workbook/schema"
)

// largestNumber keeps squares and sums of the figures well inside what a float64 holds exactly enough.
const largestNumber = 1e15

// Number reads a figure in the unit of its column.
func (v *Values) Number(s Slot) (float64, *Flaw) {
	if s.Column.Kind == schema.Weight && parse.Key(s.Text) == "hard" {
		return math.Inf(1), nil
	}
	n, isFinal, f := v.figure(s)
	if f == nil && !isFinal {
		n, f = v.scale(s, n)
	}
	switch {
	case f != nil:
		return 0, f
	case math.Abs(n) > largestNumber, s.Column.Kind == schema.Whole && math.Abs(n) > math.MaxInt32:
		return 0, &Flaw{CodeOutOfRange, fmt.Sprintf("%s is too large: %g.", s.Column.Header, n), "Correct it."}
	case s.Column.Kind != schema.Whole:
		return n + 0, nil // adding 0 turns -0 into 0
	case math.Abs(n-math.Round(n)) > 1e-9:
		return 0, s.Bad()
	}
	return math.Round(n), nil
}

// figure returns the figure in a cell, and whether the cell gives its own scale, as 50% and 150 k€ do.
func (v *Values) figure(s Slot) (n float64, isFinal bool, f *Flaw) {
	switch {
	case s.Column.Dates != "" && v.holdsDate(s):
		n, f = v.periodOfDate(s)
		return n, true, f
	case s.Kind == grid.Text:
		return v.typedNumber(s)
	case s.Kind == grid.Bool:
		return 0, false, s.Bad()
	case s.Is(grid.AsDuration) && s.Column.Kind == schema.Hours && s.Number != 0:
		return 0, false, &Flaw{CodeAmbiguous,
			fmt.Sprintf("%s is ambiguous: it is formatted as a time, so it shows %.6g hours but holds the number %.6g.",
				s.Column.Header, 24*s.Number, s.Number), "Format the cell as a number, and type the hours."}
	case s.Is(grid.AsDate) && s.Number >= EarliestSerial:
		v.Warn(CodeBadValue, s.At,
			fmt.Sprintf("%s is formatted as a date, and is read as the number %s.", s.Column.Header, s.Cell),
			"If Excel turned what you typed into a date, format the cell as a number and type it again.")
	}
	return v.formattedNumber(s)
}

func (v *Values) typedNumber(s Slot) (value float64, isFinal bool, f *Flaw) {
	n := v.ParseNumber(s.Text)
	unit := n.Signs()
	if n.Fits == 0 && s.Column.Kind == schema.Hours {
		if hours, ok := parse.ReadLength(s.Text, 1); ok { // 7:30 or 7h 30m
			return hours, true, nil
		}
	}
	if n.Fits == 0 || unit.Other || unit.Percent != n.Percent || n.Unit != "" && unit.Measure == 0 && unit.Power == 0 {
		return 0, false, s.Bad()
	}
	if f := v.checkUnit(s, unit, func() string { return s.Text }); f != nil {
		return 0, false, f
	}
	if n.Ambiguous() && v.Numbers.Convention() == 0 {
		return 0, false, v.Numbers.ambiguity(s.Text, describeFigure(n.Under(parse.DecimalPoint)),
			describeFigure(n.Under(parse.DecimalComma)), "Type it as a number, without a thousands separator")
	}
	value = n.Under(v.Numbers.Convention())
	if unit.Power != 0 {
		return parse.Shift(value, unit.Power), true, nil
	}
	return value, n.Percent, nil
}

// describeFigure tells apart the two meanings of 1.250 for readers of either convention.
func describeFigure(n float64) string {
	if math.Abs(n) < 1000 {
		return fmt.Sprintf("a decimal (about %.0f)", n)
	}
	return fmt.Sprintf("thousands (%.0f)", n)
}

// scale applies what the header says of a plain figure.
func (v *Values) scale(s Slot, n float64) (float64, *Flaw) {
	unit, kind := s.Unit, s.Column.Kind
	switch {
	case unit.Power != 0:
		return parse.Shift(n, unit.Power), nil
	case !unit.Percent || n == 0 || kind != schema.Share && kind != schema.Number:
		return n, nil
	case !s.InPercent && n > 0:
		return 0, &Flaw{CodeAmbiguous,
			fmt.Sprintf("%g is ambiguous: the header says %%, but no figure under it is above 1, so it may be %g%% or %g%%.",
				n, n, parse.Shift(n, 2)), "Type it with a percent sign, or take the % out of the header."}
	case n > 0 && n < 1:
		v.Warn(CodeAmbiguous, s.At, fmt.Sprintf("%g is read as %g%%, because the header says %%.", n, n),
			fmt.Sprintf("If you mean %g%%, type that.", parse.Shift(n, 2)))
	}
	return parse.Shift(n, -2), nil
}

// FigureIn returns the value of a cell with the unit that is typed or shown beside it.
func (v *Values) FigureIn(cell *grid.Cell) (float64, parse.Unit) {
	if cell.Kind != grid.Text {
		return cell.Number, v.signsOf(cell)
	}
	n := v.ParseNumber(cell.Text)
	return min(n.Under(parse.DecimalPoint), n.Under(parse.DecimalComma)), n.Signs()
}

// IsShare reports whether a figure is typed or shown as a percentage or as an FTE.
func (v *Values) IsShare(cell *grid.Cell) bool {
	_, unit := v.FigureIn(cell)
	return unit.Percent || unit.Measure == parse.FullTime
}

// IsQuantity reports whether a cell holds a number that is no date.
func (v *Values) IsQuantity(cell *grid.Cell) bool {
	return cell.Kind == grid.Number && !cell.Is(grid.AsDate) || v.ParseNumber(cell.Text).Fits != 0
}

// Figure returns the number in a cell as far as it can be told, and otherwise 0. It reports nothing.
func (v *Values) Figure(cell *grid.Cell) float64 {
	if cell.Kind == grid.Text {
		return v.ParseNumber(cell.Text).Under(v.Numbers.Convention())
	}
	return cell.Number
}
