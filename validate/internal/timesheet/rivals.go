package timesheet

import (
	"fmt"
	"math"

	"grantplan/internal/workbook/parse"
	"grantplan/xlsx"
)

// A rival is a second column that could have a role of which an entry has only one, as Hours (actual) beside
// Hours (planned). It does no harm as long as the two agree.
type rival struct {
	role   role
	column int
}

// A mismatch is a row in which a rival is spelt differently from the column that is read.
type mismatch struct {
	role        role
	read, other spelling
}

func (e *entries) noteMismatches(r row) {
	for i, v := range e.rivals {
		column := e.column(v.role)
		read, other := r.field(column), r.field(v.column)
		if v.role == day {
			read, other = parse.ReadMoment(read).Date, parse.ReadMoment(other).Date
		}
		if read == other || other == "" {
			continue
		}
		e.key = append(append(append(append(e.key[:0], byte(i)), read...), 0), other...)
		e.mismatches.id(e.key, func() mismatch {
			return mismatch{v.role, r.spelling(column, read), r.spelling(v.column, other)}
		})
	}
}

// refuseRivals asks, once for each role, which of two columns that disagree is meant.
func (e *entries) refuseRivals() (refused bool) {
	var asked [roleCount]bool
	for _, m := range e.mismatches.values {
		if asked[m.role] || !e.disagree(m) {
			continue
		}
		asked[m.role], refused = true, true
		first, second := e.titles[m.read.column], e.titles[m.other.column]
		remedy := fmt.Sprintf("Say which: add %s or %s to the setting Export columns.",
			settingFor(m.role.String(), first), settingFor(m.role.String(), second))
		if first == second {
			remedy = "Delete one of the two columns, or give it another header."
		}
		e.problems.AddError(xlsx.CodeHeader, e.place(m.other),
			fmt.Sprintf("The columns %s and %s could both be the %s, and here one has %s and the other %s.",
				Quote(first), Quote(second), m.role, Quote(m.read.text), Quote(m.other.text)), remedy)
	}
	return refused
}

// disagree is false for 1:30 and 1.5, and where the rival holds something else, as a Day that holds Monday.
func (e *entries) disagree(m mismatch) bool {
	switch m.role {
	case duration:
		perHour, _ := unitOf(e.titles[m.other.column])
		a, _ := parse.ReadLength(m.read.text, max(e.perHour, 1))
		b, ok := parse.ReadLength(m.other.text, max(perHour, 1))
		return ok && math.Abs(a-b) > 1.0/60
	case day, month:
		a, b := readDate(m.read.text), readDate(m.other.text)
		return b.Fits != 0 && !a.Under(parse.DayFirst).Equal(b.Under(parse.DayFirst)) &&
			!a.Under(parse.MonthFirst).Equal(b.Under(parse.MonthFirst))
	default:
		a, b := parse.ReadNumber(m.read.text), parse.ReadNumber(m.other.text)
		return b.Fits != 0 && a.Reading != b.Reading
	}
}
