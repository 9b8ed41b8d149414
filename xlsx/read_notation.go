package xlsx

import (
	"cmp"
	"fmt"
	"reflect"
	"strconv"
	"time"

	"grantplan/internal/period"
	"grantplan/internal/workbook/grid"
	"grantplan/internal/workbook/parse"
	"grantplan/internal/workbook/table"
)

// A declaration may have these settings, by which a user can answer for the whole workbook.
const (
	decimalMarkSetting = "Decimal mark" // point or comma
	dateOrderSetting   = "Date order"   // day-first or month-first
	currencySetting    = "Currency"     // which amounts must then not contradict
)

// detectNotation weighs the evidence of every number and date that was typed as text.
func (r *reader) detectNotation() {
	for _, s := range r.sources {
		if s.decl.Settings {
			r.readStatedNotation(s)
		}
		for _, rec := range s.records {
			for i, cell := range rec.Fields {
				if cell != nil && cell.Kind == grid.Text {
					r.values.Weigh(&s.decl.Columns[i], cell.Text, s.at(rec.Number, cell))
				}
			}
		}
	}
	r.warnSwappedDayAndMonth()
	r.values.WeighIgnoredCells()
}

// warnSwappedDayAndMonth detects dates that were pasted into an Excel of the other convention. It leaves 31/12/2027 as
// text, and silently turns 01/07/2027 into a date with day and month swapped.
func (r *reader) warnSwappedDayAndMonth() {
	if r.values.Dates.Proven() == 0 {
		return
	}
	var suspect Ref
	var day time.Time
	for at, serial := range r.dateCells {
		d := r.file.Date(serial)
		if d.Day() > 12 {
			return
		}
		if suspect == (Ref{}) && d.Day() != 1 && d.Day() != int(d.Month()) {
			suspect, day = at, d
		}
	}
	if suspect != (Ref{}) {
		r.AddWarning(CodeAmbiguous, suspect,
			fmt.Sprintf("This is read as %s, but Excel may have swapped its day and month: it left %s as text.",
				day.Format(table.LongDate), cmp.Or(r.values.Dates.Proofs[0], r.values.Dates.Proofs[1])),
			"Check the dates that were pasted in, and type them with the year first.")
	}
}

// dateCells yields the dates that are stored as serial numbers.
func (r *reader) dateCells(yield func(Ref, float64) bool) {
	for _, s := range r.sources {
		for _, rec := range s.records {
			for i, cell := range rec.Fields {
				isSerial := cell != nil && cell.Number >= table.EarliestSerial && cell.Number <= table.LatestSerial
				if isSerial && s.decl.Columns[i].TakesDates() && !yield(s.at(rec.Number, cell), cell.Number) {
					return
				}
			}
		}
	}
}

func (r *reader) readStatedNotation(s *source) {
	usages := map[string]*table.Usage{decimalMarkSetting: &r.values.Numbers, dateOrderSetting: &r.values.Dates}
	for name, u := range usages {
		i := matchSetting(s.decl, name)
		if i < 0 {
			continue
		}
		u.Setting = name
		for _, rec := range s.records {
			if rec.Fields[i] != nil {
				u.Stated = parse.Convention(1 + table.ChoiceOf(&s.decl.Columns[i], rec.Fields[i].String()))
			}
		}
	}
}

// readPeriodCalendar reads the settings that date the periods, ahead of the cells that depend on them.
func (r *reader) readPeriodCalendar() {
	for _, s := range r.sources {
		for i := range s.decl.Columns {
			c := &s.decl.Columns[i]
			switch role := c.Field.Tag.Get("calendar"); role {
			case "":
			case "length":
				r.values.Calendar.Length = period.Length(r.peek(s, i).String())
			default:
				r.values.Calendar.Setting = c.Header
				r.values.Calendar.Base, _ = strconv.Atoi(role) // 0 or 1
				r.values.Calendar.First, _ = reflect.TypeAssert[time.Time](r.peek(s, i))
			}
		}
	}
}

// peek returns the value of a setting. What is wrong with it is reported later, when the settings are read.
func (r *reader) peek(s *source, i int) reflect.Value {
	c, silent := &s.decl.Columns[i], newReader(r.file)
	silent.values.Numbers, silent.values.Dates = r.values.Numbers, r.values.Dates
	value := reflect.New(c.Field.Type).Elem()
	if c.Default != "" {
		value.Set(s.defaultOf(i))
	}
	for _, rec := range s.records {
		if cell := rec.Fields[i]; cell != nil && !standsForBlank(c.Kind, cell.Text) {
			f := silent.convert(s.slot(i, cell, Ref{}), value, reflect.Value{})
			r.values.Calendar.Faulty = r.values.Calendar.Faulty || f != nil
		}
	}
	return value
}
