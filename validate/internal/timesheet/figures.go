package timesheet

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"grantplan/internal/workbook/parse"
	"grantplan/internal/workbook/schema"
	"grantplan/internal/workbook/table"
	"grantplan/portfolio"
	"grantplan/xlsx"
)

func (e *entries) place(s spelling) xlsx.Ref { return e.at(int(s.line), int(s.column)) }

// mostBadValues is how many of a table's unreadable dates, times or amounts are named. One fault tends to explain all.
const mostBadValues = 5

// refuser returns a function that reports the first few spellings that it is given.
func (e *entries) refuser() func(s spelling, code xlsx.Code, complaint, remedy string) {
	count := 0
	return func(s spelling, code xlsx.Code, complaint, remedy string) {
		count++
		if count <= mostBadValues {
			e.problems.AddError(code, e.place(s), fmt.Sprintf("%s %s %s.", e.titles[s.column], Quote(s.text), complaint), remedy)
		}
	}
}

// Quote sets off a table's text in a message.
func Quote(text string) string { return table.Quote(text) }

// A date is a day, or a month that was given without one.
type date struct {
	month         portfolio.Month
	serial        int32 // days since 1970
	day           uint8 // of the month, or 0
	isLastOfMonth bool
}

func dateOf(text string, t time.Time) date {
	d := date{portfolio.MonthOf(t), int32(t.Unix() / secondsPerDay), uint8(t.Day()), t.AddDate(0, 0, 1).Day() == 1}
	isCompactDay := len(text) >= len("20270301") && strings.Trim(text[:len("20270301")], "0123456789") == ""
	if d.day == 1 && len(parse.Words(text)) < 3 && !isCompactDay {
		d.day = 0
	}
	return d
}

// readDates returns the day on which entries start, and end, for each spelling. An end that is no date is zero.
// The table's own evidence on the order of day and month comes before the setting, which is for the workbook and may
// not hold for what another system wrote.
func (e *entries) readDates(stated parse.Convention) (starts, ends []date) {
	spellings := slices.Concat(e.dates.values, e.ends.values)
	values := table.Values{Dates: table.Usage{File: "export"}}
	for _, s := range spellings {
		stated = cmp.Or(table.OrderNamedIn(e.titles[s.column]), stated)
		values.Dates.Note(values.ParseDate(s.text).Evidence(), e.place(s))
	}
	days, refuse := make([]date, len(spellings)), e.refuser()
	starts, ends = days[:len(e.dates.values)], days[len(e.dates.values):]
	if proofs := values.Dates.Proofs; values.Dates.Proven() == parse.Either {
		e.problems.AddError(xlsx.CodeAmbiguous, proofs[1],
			fmt.Sprintf("This date has the month first, but that at %s has the day first.", proofs[0]),
			"Export the file again, and do not save it from Excel.")
		return starts, ends
	}
	column := &schema.Column{Kind: schema.Day}
	for i, s := range spellings {
		values.Dates.Stated = 0
		if values.Dates.Proven() == 0 && !values.ParseDate(s.text).Dotted {
			values.Dates.Stated = stated
		}
		m, f := values.Moment(table.Slot{Cell: table.TextCell(s.text), Column: column})
		switch {
		case f == nil && m.Day.Year() >= 1950:
			days[i] = dateOf(s.text, m.Day)
		case f != nil && values.ParseDate(s.text).Ambiguous():
			e.problems.AddError(xlsx.Code(f.Code), e.place(s), f.Message,
				`Give the setting "Date order" as day-first or month-first.`)
			return starts, ends
		case i < len(starts):
			refuse(s, xlsx.CodeBadValue, "is not a date", "Export dates in a form such as 2027-03-15.")
		}
	}
	return starts, ends
}

// readDate also reads 20270315 and 202703, as finance systems write them.
func readDate(text string) parse.Date {
	n, _ := strconv.Atoi(text) // 0 is no date
	if day, ok := table.CompactDate(float64(n)); ok {
		text = day.Format(time.DateOnly)
	}
	return parse.ReadDate(text)
}
