package timesheet

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"time"

	"grantplan/internal/workbook/parse"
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
func Quote(text string) string {
	const longest = 120
	if runes := []rune(text); len(runes) > longest {
		text = string(runes[:longest]) + "…"
	}
	return `"` + parse.Tidy(text) + `"`
}

// A date is a day, or a month that was given without one.
type date struct {
	month         portfolio.Month
	serial        int32 // days since 1970
	day           uint8 // of the month, or 0
	isLastOfMonth bool
}

func dateOf(text string, t time.Time) date {
	d := date{portfolio.MonthOf(t), int32(t.Unix() / secondsPerDay), uint8(t.Day()), t.AddDate(0, 0, 1).Day() == 1}
	if d.day == 1 && len(parse.Words(text)) < 3 && !hasDayInDigits(text) {
		d.day = 0
	}
	return d
}

func hasDayInDigits(text string) bool {
	_, _, digits := cutDigits(text)
	return digits == len("20270301")
}

// readDates returns the day on which entries start, and end, for each spelling. An end that is no date is zero.
// The table's own evidence on the order of day and month comes before the setting, which is for the workbook and may
// not hold for what another system wrote.
func (e *entries) readDates(stated parse.Convention) (starts, ends []date) {
	spellings := slices.Concat(e.dates.values, e.ends.values)
	dates := make([]parse.Date, len(spellings))
	var proven parse.Convention
	var proofs [2]spelling
	for i, s := range spellings {
		dates[i] = readDate(s.text)
		if c := dates[i].Evidence(); c&^proven != 0 {
			proven, proofs[c-1] = proven|c, s
		}
	}
	days, refuse := make([]date, len(dates)), e.refuser()
	starts, ends = days[:len(e.dates.values)], days[len(e.dates.values):]
	if proven == parse.Either {
		refuse(proofs[1], xlsx.CodeAmbiguous, fmt.Sprintf("has the month first, but %s at %s has the day first",
			Quote(proofs[0].text), e.place(proofs[0])), "Export the file again, and do not save it from Excel.")
		return starts, ends
	}
	for i, date := range dates {
		order := cmp.Or(proven, stated)
		if proven == 0 && date.Dotted {
			order = parse.DayFirst
		}
		if order == 0 && date.Ambiguous() {
			const layout = "2 January 2006"
			refuse(spellings[i], xlsx.CodeAmbiguous, fmt.Sprintf("may be %s or %s, and no date in the export says which",
				date.Under(parse.DayFirst).Format(layout), date.Under(parse.MonthFirst).Format(layout)),
				`Give the setting "Date order" as day-first or month-first.`)
			break
		}
		if year := date.Under(order).Year(); date.Fits != 0 && year >= 1950 && (!date.ShortYear || year < 2050) {
			days[i] = dateOf(spellings[i].text, date.Under(order))
		} else if i < len(starts) {
			refuse(spellings[i], xlsx.CodeBadValue, "is not a date", "Export dates in a form such as 2027-03-15.")
		}
	}
	return starts, ends
}

// readDate also reads 20270315 and 202703, as finance systems write them.
func readDate(text string) parse.Date {
	for _, layout := range []string{"20060102", "200601"} {
		if day, err := time.Parse(layout, text); err == nil && day.Year() < 2200 {
			text = day.Format(time.DateOnly)
		}
	}
	return parse.ReadDate(text)
}

// readNumber also reads SAP's minus sign, which comes last.
func readNumber(text string) parse.Number {
	if digits, ok := strings.CutSuffix(text, "-"); ok && digits != "" && digits[len(digits)-1] >= '0' {
		text = "-" + digits
	}
	return parse.ReadNumber(text)
}
