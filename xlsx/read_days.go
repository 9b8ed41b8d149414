package xlsx

import (
	"fmt"
	"slices"
	"time"

	"grantplan/internal/words"
	"grantplan/internal/workbook/grid"
	"grantplan/internal/workbook/schema"
	"grantplan/internal/workbook/table"
	"grantplan/portfolio"
)

// warnDatesOffByADay warns of the dates of a sheet that may be a day off from what was meant, where that day is a
// month.
func (s *source) warnDatesOffByADay(records []table.Record) {
	for i := range s.decl.Columns {
		if s.decl.Columns[i].TakesDates() && s.has(i) {
			s.warnTimeZoneShift(records, i)
		}
	}
	if from, to := s.dateColumn("From", "Start"), s.dateColumn("To", "End"); from >= 0 && to >= 0 {
		for _, rec := range records {
			s.warnEndOnFirstOfMonth(rec, rec.Fields[from], rec.Fields[to])
		}
	}
}

func (s *source) dateColumn(headers ...string) int {
	return slices.IndexFunc(s.decl.Columns, func(c schema.Column) bool {
		return c.Kind.IsDate() && slices.Contains(headers, c.Header)
	})
}

// warnTimeZoneShift detects midnights that an export moved into another time zone: 1 January in Madrid is 23:00 on
// 31 December in UTC. A column that has times of day too, as timesheets do, holds real times.
func (s *source) warnTimeZoneShift(records []table.Record, column int) {
	const evening = 20 // o'clock
	var late []Ref
	var first time.Time
	for _, rec := range records {
		switch day := s.values.DayIn(rec.Fields[column]); {
		case day.Hour() >= evening:
			late = append(late, s.at(rec.Number, rec.Fields[column]))
			if len(late) == 1 {
				first = day
			}
		case day.Hour() > 0:
			return
		}
	}
	if late == nil {
		return
	}
	message := fmt.Sprintf("This is read as %s, but its time of %s suggests midnight of %s in another time zone.",
		first.Format(table.LongDate), first.Format("15:04"), first.AddDate(0, 0, 1).Format(table.LongDate))
	if more := len(late) - 1; more > 0 {
		message += fmt.Sprintf(" So it is with %s in this column.", words.Count(more, "more date"))
	}
	s.AddWarning(CodeAmbiguous, late[0], message, "Type the day that is meant, without a time.")
}

// warnEndOnFirstOfMonth detects a year from 2 April to 1 April. The first of a month stands for all of it, because
// Excel stores a typed month that way; but beside a real day it is most likely a real day too.
func (s *source) warnEndOnFirstOfMonth(rec table.Record, from, to *grid.Cell) {
	first, last := s.values.DayIn(from), s.values.DayIn(to)
	if first.Day() == 1 || last.IsZero() || last.Day() != 1 || table.IsMonthAlone(to.Text) {
		return
	}
	end := portfolio.MonthOf(last).LastDay()
	s.AddWarning(CodeAmbiguous, s.at(rec.Number, to),
		fmt.Sprintf("%s is read as the whole month, up to %s, although the row starts in mid-month, on %s.",
			last.Format(table.LongDate), end.Format(table.LongDate), first.Format(table.LongDate)),
		fmt.Sprintf("If the whole month is meant, type %s. If it ends on the 1st, type %s.",
			end.Format(time.DateOnly), last.AddDate(0, 0, -1).Format(time.DateOnly)))
}
