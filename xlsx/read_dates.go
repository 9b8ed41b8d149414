package xlsx

import (
	"fmt"
	"math"
	"reflect"
	"regexp"
	"strconv"
	"time"

	"grantplan/internal/workbook/grid"
	"grantplan/internal/workbook/parse"
	"grantplan/internal/workbook/schema"
	"grantplan/portfolio"
)

// A number in a column of dates is told apart by its size.
const (
	lastProjectMonth = 1200
	firstYear        = 1900
	lastYear         = 9999
	earliestSerial   = 18_264 // 1950-01-01
	latestSerial     = 2_958_465
)

// ThisMonth stands for the words "this month", which only someone with a clock can turn into a month.
const ThisMonth portfolio.Month = -1

// A moment is a day, or a month of a project.
type moment struct {
	day     time.Time
	ordinal int
}

// laterDay returns 0 for the first of a month, since that is how Excel stores a month with no day.
func (m moment) laterDay() int32 {
	if m.day.Day() == 1 {
		return 0
	}
	return int32(m.day.Day())
}

func (r *reader) convertDate(s slot, field reflect.Value) *flaw {
	if s.column.Kind == schema.MonthOfYear {
		return r.convertMonthOfYear(s, field)
	}
	if key := parse.Key(s.Text); s.column.Rolling && (key == "thismonth" || key == "currentmonth") {
		field.SetInt(int64(ThisMonth))
		return nil
	}
	m, f := r.moment(s)
	switch kind := s.column.Kind; {
	case f != nil:
		return f
	case m.ordinal > 0 && kind != schema.ProjectMonth:
		return &flaw{CodeBadValue, fmt.Sprintf("%s cannot be %s: there is no project start to count from here.",
			s.column.Header, quoted(s.String())), fmt.Sprintf("Type %s.", s.column.Accepts())}
	case m.ordinal > 0:
		field.Set(reflect.ValueOf(When{Ordinal: int32(m.ordinal)}))
	case kind == schema.ProjectMonth:
		field.Set(reflect.ValueOf(When{Month: portfolio.MonthOf(m.day), Day: m.laterDay()}))
	case kind == schema.Month:
		field.SetInt(int64(portfolio.MonthOf(m.day)))
		if s.day.IsValid() {
			s.day.SetInt(int64(m.laterDay()))
		}
	default:
		field.Set(reflect.ValueOf(m.day))
	}
	return nil
}

func (r *reader) convertMonthOfYear(s slot, field reflect.Value) *flaw {
	month := parse.MonthOfYear(s.String())
	if s.Kind == grid.Number && s.Is(grid.AsDate) && s.Number >= earliestSerial && s.Number <= latestSerial {
		month = r.file.Date(s.Number).Month()
	}
	if month == 0 {
		return s.bad()
	}
	field.SetInt(int64(month))
	return nil
}

func (r *reader) moment(s slot) (moment, *flaw) {
	switch s.Kind {
	case grid.Number:
		return r.numberedMoment(s, s.Number)
	case grid.Text:
		return r.typedMoment(s)
	default:
		return moment{}, s.bad()
	}
}

var wholeNumber = regexp.MustCompile(`^(\d{1,9})(?:[.,]00?)?$`)

func (r *reader) typedMoment(s slot) (moment, *flaw) {
	d := r.parseDate(s.Text)
	if d.Fits == 0 {
		if n, ok := parse.ProjectMonth(s.Text); ok {
			return s.projectMonth(n)
		}
		if m := wholeNumber.FindStringSubmatch(parse.Tidy(s.Text)); m != nil && r.file != nil {
			n, _ := strconv.ParseFloat(m[1], 64) // of digits only
			return r.numberedMoment(s, n)
		}
		return moment{}, s.bad()
	}
	if year := d.Under(parse.DayFirst).Year(); d.ShortYear && year >= 2050 {
		return moment{}, &flaw{CodeAmbiguous,
			fmt.Sprintf("%s is ambiguous: it may be in %d or %d.", quoted(s.Text), year-100, year), "Type the year in full."}
	}
	order := r.dates.convention()
	if order == 0 && d.Dotted && r.dates.proven() == 0 {
		order = parse.DayFirst
	}
	if order == 0 && d.Ambiguous() {
		return moment{}, r.dates.ambiguity(s.Text, d.Under(parse.DayFirst).Format(longDate)+" (day first)",
			d.Under(parse.MonthFirst).Format(longDate)+" (month first)",
			fmt.Sprintf("Type it with the year first, such as %s", d.Under(parse.DayFirst).Format(time.DateOnly)))
	}
	return moment{day: d.Under(order)}, nil
}

func (r *reader) numberedMoment(s slot, n float64) (moment, *flaw) {
	whole := n == math.Floor(n)
	if day, ok := compactDate(n); ok && (!s.Is(grid.AsDate) || n > latestSerial) {
		return moment{day: day}, nil
	}
	switch {
	case n >= earliestSerial && n < latestSerial+1 && r.file.Date(n).Year() <= lastYear:
		r.warnYearTakenAsDay(s, r.file.Date(n))
		return moment{day: r.file.Date(n)}, nil
	case whole && n >= firstYear && n <= lastYear:
		return moment{}, &flaw{CodeBadValue, fmt.Sprintf("%s is %.0f, which is a year and not a month.", s.column.Header, n),
			fmt.Sprintf("Add the month, such as %.0f-01 for its start or %.0f-12 for its end.", n, n)}
	case whole && n >= 1 && n <= 12 && s.source.yearAt.Row > 0:
		return moment{}, &flaw{CodeAmbiguous,
			fmt.Sprintf("%s is ambiguous: %.0f may be a month of the project, or of the year in the column at %s.",
				s.column.Header, n, s.source.yearAt),
			fmt.Sprintf("Type the month with its year, such as 2027-%02.0f, or M%.0f for a month of the project.", n, n)}
	case whole && n >= 0 && n < firstYear:
		return s.projectMonth(int(n))
	}
	return moment{}, s.bad()
}

// warnYearTakenAsDay detects a typed "Mar-27" that Excel took for the 27th of March of the year in which it was typed.
func (r *reader) warnYearTakenAsDay(s slot, day time.Time) {
	if s.Is(grid.Yearless) && day.Day() >= 20 {
		r.AddWarning(CodeAmbiguous, s.at,
			fmt.Sprintf("This shows no year, and is read as %s.", day.Format(longDate)),
			fmt.Sprintf("If %s 20%d is meant, type 20%[2]d-%02d.", day.Month(), day.Day(), int(day.Month())))
	}
}

// compactDate reads 202703 and 20270315, as finance systems export them.
func compactDate(n float64) (time.Time, bool) {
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

func (s slot) projectMonth(n int) (moment, *flaw) {
	switch {
	case n >= 1 && n <= lastProjectMonth:
		return moment{ordinal: n}, nil
	case s.column.Kind != schema.ProjectMonth:
		return moment{}, s.bad()
	case n == 0:
		return moment{}, &flaw{CodeOutOfRange,
			s.column.Header + " cannot be month 0: the month of the project's Start is month 1.",
			"If this table counts from 0, add 1 to each of its months, so that 0 to 11 becomes 1 to 12. " +
				"If only its starts do, as in 0 to 12 and 12 to 24, add 1 to those alone."}
	}
	return moment{}, &flaw{CodeOutOfRange, fmt.Sprintf("%s cannot be month %d of the project.", s.column.Header, n),
		fmt.Sprintf("Count from M1, the month of the project's Start, up to the limit of M%d.", lastProjectMonth)}
}
