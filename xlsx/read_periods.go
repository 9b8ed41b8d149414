package xlsx

import (
	"cmp"
	"fmt"
	"math"
	"reflect"
	"regexp"
	"strconv"
	"time"

	"grantplan/internal/period"
	"grantplan/internal/workbook/grid"
	"grantplan/internal/workbook/parse"
	"grantplan/internal/workbook/schema"
)

// A periodCalendar is what the settings say about the dates of weeks or periods.
type periodCalendar struct {
	period.Calendar
	setting string // that gives the first period's date
	faulty  bool   // one of those settings is at fault, so no date can be judged
}

// readPeriodCalendar reads the settings that date the periods, ahead of the cells that depend on them.
func (r *reader) readPeriodCalendar() {
	for _, s := range r.sources {
		for i := range s.decl.Columns {
			c := &s.decl.Columns[i]
			switch role := c.Field.Tag.Get("calendar"); role {
			case "":
			case "length":
				r.calendar.Length = period.Length(r.peek(s, i).String())
			default:
				r.calendar.setting = c.Header
				r.calendar.Base, _ = strconv.Atoi(role) // 0 or 1
				r.calendar.First, _ = reflect.TypeAssert[time.Time](r.peek(s, i))
			}
		}
	}
}

// peek returns the value of a setting. What is wrong with it is reported later, when the settings are read.
func (r *reader) peek(s *source, i int) reflect.Value {
	c, silent := &s.decl.Columns[i], *r
	silent.Diagnostics = new(Diagnostics)
	value := reflect.New(c.Field.Type).Elem()
	if c.Default != "" {
		value.Set(s.defaultOf(i))
	}
	for _, rec := range s.records {
		if cell := rec.cells[i]; cell != nil && !standsForBlank(c.Kind, cell.Text) {
			f := silent.convert(slot{Cell: cell, source: s, index: i, column: c}, value)
			r.calendar.faulty = r.calendar.faulty || f != nil
		}
	}
	return value
}

// holdsDate reports whether a cell that asks for a week or a period has a date in it.
func (r *reader) holdsDate(s slot) bool {
	n := s.Number
	if s.Kind == grid.Text {
		typed := r.parseNumber(s.Text)
		if typed.Fits == 0 || typed.Unit != "" {
			return r.parseDate(s.Text).Fits != 0
		}
		n = typed.Under(parse.DecimalPoint)
	}
	// Where periods have no dates and no limit, a plain 99999 is a way to say "for good".
	_, limited := s.column.Rule("lte")
	return n >= earliestSerial && (s.Is(grid.AsDate) || limited || r.calendar.Dated())
}

// monthAlone matches a date of two parts, such as 2027-06 or June 2027.
var monthAlone = regexp.MustCompile(`^[^\pL\d]*(?:\d+|\pL+)[^\pL\d]+\d+$`)

// periodOfDate returns the number that a date stands for in a column of weeks or periods.
func (r *reader) periodOfDate(s slot) (float64, *flaw) {
	m, f := r.moment(s)
	calendar, header, shown := &r.calendar, s.column.Header, m.day.Format(time.DateOnly)
	unit := cmp.Or(calendar.Length, period.Week)
	switch {
	case f != nil:
		return 0, f
	case calendar.faulty:
		return 0, followOn
	case !calendar.Dated():
		return 0, &flaw{CodeMissingValue,
			fmt.Sprintf("%s is the date %s, but %s is not set.", header, shown, calendar.setting),
			fmt.Sprintf("Give %s a date on the Settings sheet, or type the number of the %s here.", calendar.setting, unit)}
	case unit == period.Week && monthAlone.MatchString(parse.Tidy(s.Text)):
		return 0, &flaw{CodeAmbiguous, fmt.Sprintf("%s is ambiguous: a month has several weeks.", quoted(s.Text)),
			fmt.Sprintf("Type a day, such as %s.", shown)}
	}
	n := calendar.Position(m.day)
	switch {
	case s.column.Dates != schema.DatesWithin && n < float64(calendar.Base):
		return float64(calendar.Base), nil
	case n < float64(calendar.Base):
		return 0, &flaw{CodeOutOfRange, fmt.Sprintf("%s is %s, which is before %s (%s).", header, shown, calendar.setting,
			calendar.Start(calendar.Base).Format(time.DateOnly)), "Type a later date, or delete the row if it is past."}
	case s.column.Dates == schema.DatesUp:
		n = math.Ceil(n)
	case s.column.Kind == schema.Whole:
		n = math.Floor(n)
	}
	limit, _ := s.column.Rule("lte")
	if last, err := strconv.Atoi(limit); err == nil && n > float64(last) {
		return 0, &flaw{CodeOutOfRange, fmt.Sprintf("%s is %s, which is past the limit of %s %d (%s).",
			header, shown, unit, last, calendar.Start(last).Format(time.DateOnly)), "Check the year."}
	}
	return n, nil
}
