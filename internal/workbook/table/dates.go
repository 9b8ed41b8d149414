package table

import (
	"fmt"
	"math"
	"regexp"
	"strconv"
	"time"

	"grantplan/internal/workbook/grid"
	"grantplan/internal/workbook/parse"
	"grantplan/internal/workbook/schema"
)

// A number in a column of dates is told apart by its size.
const (
	LastProjectMonth = 1200
	firstYear        = 1900
	lastYear         = 9999
	EarliestSerial   = grid.EarliestSerial
	LatestSerial     = 2_958_465
)

// LongDate is the layout of a date in a message.
const LongDate = "2 January 2006"

// A Moment is a day, or a month of a project.
type Moment struct {
	Day     time.Time
	Ordinal int
}

// LaterDay returns 0 for the first of a month, since that is how Excel stores a month with no day.
func (m Moment) LaterDay() int32 {
	if m.Day.Day() == 1 {
		return 0
	}
	return int32(m.Day.Day())
}

// MonthOfYear reads the number or the name of a month, or takes it from a date.
func (v *Values) MonthOfYear(s Slot) (time.Month, *Flaw) {
	month := parse.MonthOfYear(s.String())
	if s.Kind == grid.Number && s.Is(grid.AsDate) && s.Number >= EarliestSerial && s.Number <= LatestSerial {
		month = v.File.Date(s.Number).Month()
	}
	if month == 0 {
		return 0, s.Bad()
	}
	return month, nil
}

// Moment reads a date, a month, or a month of a project.
func (v *Values) Moment(s Slot) (Moment, *Flaw) {
	switch s.Kind {
	case grid.Number:
		return v.numberedMoment(s, s.Number)
	case grid.Text:
		return v.typedMoment(s)
	default:
		return Moment{}, s.Bad()
	}
}

var wholeNumber = regexp.MustCompile(`^(\d{1,9})(?:[.,]00?)?$`)

func (v *Values) typedMoment(s Slot) (Moment, *Flaw) {
	d := v.ParseDate(s.Text)
	if d.Fits == 0 {
		if n, ok := parse.ProjectMonth(s.Text); ok {
			return s.projectMonth(n)
		}
		if m := wholeNumber.FindStringSubmatch(parse.Tidy(s.Text)); m != nil {
			n, _ := strconv.ParseFloat(m[1], 64) // of digits only
			return v.numberedMoment(s, n)
		}
		return Moment{}, s.Bad()
	}
	if year := d.Under(parse.DayFirst).Year(); d.ShortYear && year >= 2050 {
		return Moment{}, &Flaw{CodeAmbiguous,
			fmt.Sprintf("%s is ambiguous: it may be in %d or %d.", Quote(s.Text), year-100, year), "Type the year in full."}
	}
	order := v.Dates.Convention()
	if order == 0 && d.Dotted && v.Dates.Proven() == 0 {
		order = parse.DayFirst
	}
	if order == 0 && d.Ambiguous() {
		return Moment{}, v.Dates.ambiguity(s.Text, d.Under(parse.DayFirst).Format(LongDate)+" (day first)",
			d.Under(parse.MonthFirst).Format(LongDate)+" (month first)",
			fmt.Sprintf("Type it with the year first, such as %s", d.Under(parse.DayFirst).Format(time.DateOnly)))
	}
	return Moment{Day: d.Under(order)}, nil
}

func (v *Values) numberedMoment(s Slot, n float64) (Moment, *Flaw) {
	whole := n == math.Floor(n)
	if day, ok := CompactDate(n); ok && (!s.Is(grid.AsDate) || n > LatestSerial) {
		return Moment{Day: day}, nil
	}
	switch {
	case v.File == nil: // so nothing says from when days are counted
	case n >= EarliestSerial && n < LatestSerial+1 && v.File.Date(n).Year() <= lastYear:
		v.warnYearTakenAsDay(s, v.File.Date(n))
		return Moment{Day: v.File.Date(n)}, nil
	case whole && n >= firstYear && n <= lastYear:
		return Moment{}, &Flaw{CodeBadValue, fmt.Sprintf("%s is %.0f, which is a year and not a month.", s.Column.Header, n),
			fmt.Sprintf("Add the month, such as %.0f-01 for its start or %.0f-12 for its end.", n, n)}
	case whole && n >= 1 && n <= 12 && s.YearAt.Row > 0:
		return Moment{}, &Flaw{CodeAmbiguous,
			fmt.Sprintf("%s is ambiguous: %.0f may be a month of the project, or of the year in the column at %s.",
				s.Column.Header, n, s.YearAt),
			fmt.Sprintf("Type the month with its year, such as 2027-%02.0f, or M%.0f for a month of the project.", n, n)}
	case whole && n >= 0 && n < firstYear:
		return s.projectMonth(int(n))
	}
	return Moment{}, s.Bad()
}

// warnYearTakenAsDay detects a typed "Mar-27" that Excel took for the 27th of March of the year in which it was typed.
func (v *Values) warnYearTakenAsDay(s Slot, day time.Time) {
	if s.Is(grid.Yearless) && day.Day() >= 20 {
		v.Warn(CodeAmbiguous, s.At,
			fmt.Sprintf("This shows no year, and is read as %s.", day.Format(LongDate)),
			fmt.Sprintf("If %s 20%d is meant, type 20%[2]d-%02d.", day.Month(), day.Day(), int(day.Month())))
	}
}

// CompactDate reads 202703 and 20270315, as finance systems export them.
func CompactDate(n float64) (time.Time, bool) {
	if n != math.Floor(n) || !(n >= 1950_01 && n <= 2199_12 || n >= 1950_01_01 && n <= 2199_12_31) {
		return time.Time{}, false
	}
	digits := strconv.Itoa(int(n))
	if len(digits) == len("202703") {
		digits += "01"
	}
	day, err := time.Parse("20060102", digits)
	return day, err == nil
}

func (s Slot) projectMonth(n int) (Moment, *Flaw) {
	switch {
	case n >= 1 && n <= LastProjectMonth:
		return Moment{Ordinal: n}, nil
	case s.Column.Kind != schema.ProjectMonth:
		return Moment{}, s.Bad()
	case n == 0:
		return Moment{}, &Flaw{CodeOutOfRange,
			s.Column.Header + " cannot be month 0: the month of the project's Start is month 1.",
			"If this table counts from 0, add 1 to each of its months, so that 0 to 11 becomes 1 to 12. " +
				"If only its starts do, as in 0 to 12 and 12 to 24, add 1 to those alone."}
	}
	return Moment{}, &Flaw{CodeOutOfRange, fmt.Sprintf("%s cannot be month %d of the project.", s.Column.Header, n),
		fmt.Sprintf("Count from M1, the month of the project's Start, up to the limit of M%d.", LastProjectMonth)}
}

// DayIn returns the day in a cell, with its time. It is zero for anything else.
func (v *Values) DayIn(cell *grid.Cell) time.Time {
	switch {
	case cell == nil:
	case cell.Kind == grid.Text:
		if d := v.ParseDate(cell.Text); d.Fits != 0 {
			return d.Under(v.Dates.Convention()).Add(d.Clock)
		}
	case cell.Kind == grid.Number && cell.Number >= EarliestSerial && cell.Number <= LatestSerial:
		if _, isCompact := CompactDate(cell.Number); !isCompact || cell.Is(grid.AsDate) {
			return v.File.Date(cell.Number).Add(grid.TimeOfDay(cell.Number))
		}
	}
	return time.Time{}
}

// IsDate reports whether a cell holds a date or a month of a project.
func (v *Values) IsDate(cell *grid.Cell) bool {
	_, isOrdinal := parse.ProjectMonth(cell.Text)
	return isOrdinal || cell.Is(grid.AsDate) || v.ParseDate(cell.Text).Fits != 0
}
