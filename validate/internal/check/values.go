package check

import (
	"grantplan/internal/words"
	"grantplan/xlsx"
)

// WholeProject is the name of the work package that a project has if it is given none.
const WholeProject = words.WholeProject

// ShortestDay is the fewest hours that a working day at full time plausibly has.
const ShortestDay = 6

// Noticeable is the least excess or shortfall worth a warning, in hours or money.
const Noticeable = 0.005

// Agree reports whether two figures for the same thing differ by no more than rounding explains.
func Agree(a, b float64) bool { return max(a-b, b-a) <= max(0.5, 0.005*a) }

// ValueOr returns the number in a cell, or blank if there is none.
func ValueOr(value *float64, blank float64) float64 {
	if value == nil {
		return blank
	}
	return *value
}

// Listed returns the names in a cell that may be blank.
func Listed(names *[]string) []string {
	if names == nil {
		return nil
	}
	return *names
}

// SourceOf returns the cell of an optional field, or nothing if it is blank.
func SourceOf(row *xlsx.Row, field any) string {
	if !row.Has(field) {
		return ""
	}
	return row.At(field).String()
}
