package xlsx

import (
	"fmt"
	"slices"
	"time"

	"grantplan/internal/words"
	"grantplan/internal/workbook/grid"
	"grantplan/internal/workbook/parse"
	"grantplan/internal/workbook/schema"
	"grantplan/portfolio"
)

const longDate = "2 January 2006"

// warnDatesOffByADay warns of the dates of a sheet that may be a day off from what was meant, where that day is a
// month.
func (r *reader) warnDatesOffByADay(s *source, records []record) {
	for i := range s.decl.Columns {
		if s.decl.Columns[i].TakesDates() && s.has(i) {
			r.warnTimeZoneShift(s, records, i)
		}
	}
	if from, to := s.dateColumn("From", "Start"), s.dateColumn("To", "End"); from >= 0 && to >= 0 {
		for _, rec := range records {
			r.warnEndOnFirstOfMonth(s, rec, rec.cells[from], rec.cells[to])
		}
	}
}

func (s *source) dateColumn(headers ...string) int {
	return slices.IndexFunc(s.decl.Columns, func(c schema.Column) bool {
		return c.Kind.IsDate() && slices.Contains(headers, c.Header)
	})
}

// dayIn returns the day in a cell, with its time. It is zero for anything else.
func (r *reader) dayIn(cell *grid.Cell) time.Time {
	switch {
	case cell == nil:
	case cell.Kind == grid.Text:
		if d := r.parseDate(cell.Text); d.Fits != 0 {
			return d.Under(r.dates.convention()).Add(d.Clock)
		}
	case cell.Kind == grid.Number && cell.Number >= earliestSerial && cell.Number <= latestSerial:
		if _, isCompact := compactDate(cell.Number); !isCompact || cell.Is(grid.AsDate) {
			return r.file.Date(cell.Number).Add(grid.TimeOfDay(cell.Number))
		}
	}
	return time.Time{}
}

// warnTimeZoneShift detects midnights that an export moved into another time zone: 1 January in Madrid is 23:00 on
// 31 December in UTC. A column that has times of day too, as timesheets do, holds real times.
func (r *reader) warnTimeZoneShift(s *source, records []record, column int) {
	const evening = 20 // o'clock
	var late []Ref
	var first time.Time
	for _, rec := range records {
		switch day := r.dayIn(rec.cells[column]); {
		case day.Hour() >= evening:
			late = append(late, s.at(rec.Number, rec.cells[column]))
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
		first.Format(longDate), first.Format("15:04"), first.AddDate(0, 0, 1).Format(longDate))
	if more := len(late) - 1; more > 0 {
		message += fmt.Sprintf(" So it is with %s in this column.", words.Count(more, "more date"))
	}
	r.AddWarning(CodeAmbiguous, late[0], message, "Type the day that is meant, without a time.")
}

// warnEndOnFirstOfMonth detects a year from 2 April to 1 April. The first of a month stands for all of it, because
// Excel stores a typed month that way; but beside a real day it is most likely a real day too.
func (r *reader) warnEndOnFirstOfMonth(s *source, rec record, from, to *grid.Cell) {
	first, last := r.dayIn(from), r.dayIn(to)
	if first.Day() == 1 || last.IsZero() || last.Day() != 1 || monthAlone.MatchString(parse.Tidy(to.Text)) {
		return
	}
	end := portfolio.MonthOf(last).LastDay()
	r.AddWarning(CodeAmbiguous, s.at(rec.Number, to),
		fmt.Sprintf("%s is read as the whole month, up to %s, although the row starts in mid-month, on %s.",
			last.Format(longDate), end.Format(longDate), first.Format(longDate)),
		fmt.Sprintf("If the whole month is meant, type %s. If it ends on the 1st, type %s.",
			end.Format(time.DateOnly), last.AddDate(0, 0, -1).Format(time.DateOnly)))
}
