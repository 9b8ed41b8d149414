package timesheet

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"grantplan/internal/workbook/parse"
	"grantplan/portfolio"
	"grantplan/xlsx"
)

// mostHours are those of the longest month. A row under a Date may stand for a week or a month.
const mostHours = 31 * 24

// Sums adds up the entries in the order of their first rows, reports what is wrong with them to d, and lets go of
// them. It returns false if any could not be read.
func (t *Table) Sums(n Notation, d *xlsx.Diagnostics) (sums []Sum, ok bool) {
	if t.fault != nil {
		report(d, xlsx.Ref{Sheet: t.Name}, t.fault)
		return nil, false
	}
	errorsBefore := d.Count(xlsx.SeverityError)
	e := t.entries
	t.entries, e.problems = entries{}, d
	e.reportSkipped()
	e.warnOfRepeats()
	months, hours, amounts := e.readMonths(n.Dates), e.readHours(), e.readAmounts(n.Numbers)
	if d.Count(xlsx.SeverityError) > errorsBefore {
		return nil, false
	}

	type group struct {
		person, work int32
		month        portfolio.Month
	}
	index := map[group]int32{}
	for x := range e.all {
		g := group{x.person, x.work, months[x.when]}
		i, known := index[g]
		if !known || x.monthly {
			i = int32(len(sums))
			if len(sums) == cap(sums) {
				sums = slices.Grow(sums, len(sums)) // by more than append would
			}
			sums = append(sums, Sum{
				Person: e.people.values[x.person], Work: e.works.values[x.work], Month: g.month, Monthly: x.monthly,
				At: e.at(int(x.line), e.column(duration)), MonthAt: e.at(int(x.line), int(e.dates.values[x.when].column)),
			})
		}
		if !x.monthly {
			index[g] = i
		}
		s, h := &sums[i], hours[x.time]
		s.Entries, s.Hours = s.Entries+1, s.Hours+h
		if x.cost >= 0 {
			s.PricedHours, s.Cost = s.PricedHours+h, s.Cost+amounts[x.cost]
		} else if x.hourlyCost >= 0 {
			s.PricedHours, s.Cost = s.PricedHours+h, s.Cost+h*amounts[x.hourlyCost]
		}
	}
	return sums, true
}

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

// readMonths returns the month of each of the dates. The table's own evidence on their order comes before the setting,
// which is for the workbook and may not hold for what another system wrote.
func (e *entries) readMonths(stated parse.Convention) []portfolio.Month {
	dates := make([]parse.Date, len(e.dates.values))
	var proven parse.Convention
	var proofs [2]spelling
	for i, s := range e.dates.values {
		dates[i] = readDate(s.text)
		if c := dates[i].Evidence(); c&^proven != 0 {
			proven, proofs[c-1] = proven|c, s
		}
	}
	months, refuse := make([]portfolio.Month, len(dates)), e.refuser()
	if proven == parse.Either {
		refuse(proofs[1], xlsx.CodeAmbiguous, fmt.Sprintf("has the month first, but %s at %s has the day first",
			Quote(proofs[0].text), e.place(proofs[0])), "Export the file again, and do not save it from Excel.")
		return months
	}
	for i, date := range dates {
		order := cmp.Or(proven, stated)
		if proven == 0 && date.Dotted {
			order = parse.DayFirst
		}
		if order == 0 && date.Ambiguous() {
			const layout = "2 January 2006"
			refuse(e.dates.values[i], xlsx.CodeAmbiguous, fmt.Sprintf("may be %s or %s, and no date in the export says which",
				date.Under(parse.DayFirst).Format(layout), date.Under(parse.MonthFirst).Format(layout)),
				`Give the setting "Date order" as day-first or month-first.`)
			break
		}
		if year := date.Under(order).Year(); date.Fits == 0 || year < 1950 || date.ShortYear && year >= 2050 {
			refuse(e.dates.values[i], xlsx.CodeBadValue, "is not a date", "Export dates in a form such as 2027-03-15.")
		}
		months[i] = portfolio.MonthOf(date.Under(order))
	}
	return months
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

// readHours returns the hours of each of the times.
func (e *entries) readHours() []float64 {
	hours, refuse := make([]float64, len(e.times.values)), e.refuser()
	perHour, ok := e.unitOfTimes(refuse)
	for i, s := range e.times.values {
		h, isClock := readClock(s.text)
		if !isClock && ok {
			h, isClock = readFigure(s.text, perHour)
		}
		switch {
		case !ok:
		case !isClock:
			refuse(s, xlsx.CodeBadValue, "is not a length of time", "Export times as hours, such as 7.5, or as 7:30.")
		case math.Abs(h) > mostHours:
			refuse(s, xlsx.CodeOutOfRange, "is more hours than a month has", "Correct the entry, and export again.")
		}
		hours[i] = h
	}
	return hours
}

// unitOfTimes returns how many of the unit of a plain figure make an hour. Under a bare Duration, whole numbers alone
// are seconds if the longest could not be a day's minutes, and hours if it could be a day's hours.
func (e *entries) unitOfTimes(refuse func(spelling, xlsx.Code, string, string)) (perHour float64, ok bool) {
	if e.perHour != 0 {
		return e.perHour, true
	}
	var longest spelling
	var most int
	for _, s := range e.times.values {
		text := s.text
		if whole, fraction, _ := strings.Cut(text, "."); s.stored && strings.Trim(fraction, "0") == "" {
			text = whole // the zeros are only its format
		}
		n, err := strconv.Atoi(text)
		if err != nil {
			return 1, true
		}
		n = max(n, -n)
		if n > most {
			longest, most = s, n
		}
	}
	switch {
	case most <= 24, most <= mostHours && !e.hasDays:
		return 1, true
	case most > 24*60:
		return 3600, true
	}
	refuse(longest, xlsx.CodeAmbiguous, "may be in hours, minutes or seconds",
		"Head the column Duration (h), Duration (minutes) or Duration (seconds).")
	return 0, false
}

// readClock reads 7:30 and -07:30:15 as hours.
func readClock(text string) (hours float64, ok bool) {
	digits, negative := strings.CutPrefix(text, "-")
	parts := strings.SplitN(digits, ":", 3)
	var seconds uint64
	for i, part := range parts {
		n, err := strconv.ParseUint(part, 10, 32)
		if err != nil || len(parts) == 1 || i > 0 && (len(part) != 2 || n > 59) {
			return 0, false
		}
		seconds += n * [...]uint64{3600, 60, 1}[i]
	}
	hours = float64(seconds) / 3600
	if negative {
		hours = -hours
	}
	return hours, true
}

// readFigure reads a number of hours, minutes or seconds as hours. No entry has a thousand hours, so 7.500 and 7,500
// are both seven and a half of those; in the smaller units they are thousands.
func readFigure(text string, perHour float64) (hours float64, ok bool) {
	n := readNumber(text)
	if u := parse.ReadUnit(n.Unit); n.Fits == 0 || n.Percent || n.Currency != "" ||
		n.Unit != "" && (u != parse.Unit{Measure: parse.Hours} || perHour != 1) {
		return 0, false
	}
	small, large := n.Under(parse.DecimalPoint), n.Under(parse.DecimalComma)
	if math.Abs(small) > math.Abs(large) {
		small, large = large, small
	}
	if perHour == 1 {
		return small, true
	}
	return large / perHour, true
}

// readNumber also reads SAP's minus sign, which comes last.
func readNumber(text string) parse.Number {
	if digits, ok := strings.CutSuffix(text, "-"); ok && digits != "" && digits[len(digits)-1] >= '0' {
		text = "-" + digits
	}
	return parse.ReadNumber(text)
}

// readAmounts returns the value of each of the amounts of money.
func (e *entries) readAmounts(stated parse.Convention) []float64 {
	if len(e.amounts.values) == 0 {
		return nil
	}
	var proven parse.Convention
	for _, s := range slices.Concat(e.times.values, e.amounts.values) {
		if !s.stored && !strings.Contains(s.text, ":") {
			proven |= readNumber(s.text).Evidence()
		}
	}
	mark := cmp.Or(proven%parse.Either, stated)
	amounts, refuse := make([]float64, len(e.amounts.values)), e.refuser()
	for i, s := range e.amounts.values {
		switch n := readNumber(s.text); {
		case n.Fits == 0, n.Percent, parse.ReadUnit(n.Unit).Power != 0, math.Abs(n.Under(mark)) > 1e15:
			refuse(s, xlsx.CodeBadValue, "is not an amount", "Export it as a plain figure, or leave it blank.")
		case s.stored:
			amounts[i] = n.Under(parse.DecimalPoint)
		case n.Ambiguous() && mark == 0:
			refuse(s, xlsx.CodeAmbiguous, "may be a decimal or thousands, and no figure in the export says which",
				`Give the setting "Decimal mark" as point or comma.`)
		default:
			amounts[i] = n.Under(mark)
		}
	}
	return amounts
}
