package timesheet

import (
	"cmp"
	"fmt"
	"slices"
	"time"

	"grantplan/portfolio"
	"grantplan/xlsx"
)

// A Sum is a person's entries on one project and task in one month.
type Sum struct {
	*Person
	*Work
	Month    portfolio.Month
	Monthly  bool   // it is a single row under a Month, which states the whole month
	Rejected string // the status for which it does not count, such as Cancelled; empty if it counts
	unclear  string // a status with which it counts, though that is not known to mean approved
	Entries  []Entry

	Hours             float64
	PricedHours, Cost float64  // of the entries that give a cost
	At, MonthAt       xlsx.Ref // of the first entry's hours, and of its day
}

// An Entry is one row of a Sum.
type Entry struct {
	Hours, Cost float64
	Line        int32
	Day         uint8 // of the month; 0 if it is for the whole month
	Priced      bool
}

// Add adds an entry to the sum.
func (s *Sum) Add(x Entry) {
	s.Entries, s.Hours = append(s.Entries, x), s.Hours+x.Hours
	if x.Priced {
		s.PricedHours, s.Cost = s.PricedHours+x.Hours, s.Cost+x.Cost
	}
}

// Without returns the sum without some of its entries.
func (s *Sum) Without(leaveOut func(Entry) bool) *Sum {
	if !slices.ContainsFunc(s.Entries, leaveOut) {
		return s
	}
	rest := *s
	rest.Entries, rest.Hours, rest.PricedHours, rest.Cost = nil, 0, 0, 0
	for _, x := range s.Entries {
		if !leaveOut(x) {
			rest.Add(x)
		}
	}
	return &rest
}

// values are what the different spellings of a table's entries mean, by their index.
type values struct {
	dates, ends        []date
	hours, breaks      []float64
	costs, hourlyCosts []float64 // nil if the column prices nothing
	areWeeks           bool
}

// Sums adds up the entries in the order of their first rows, reports what is wrong with them to d, and lets go of
// them. It returns false if any could not be read.
func (t *Table) Sums(n *Notation, d *xlsx.Diagnostics) (sums []Sum, ok bool) {
	d.AddAccount(&t.account)
	if t.fault != nil {
		report(d, xlsx.Ref{Sheet: t.Name}, t.fault)
		return nil, false
	}
	errorsBefore := d.Count(xlsx.SeverityError)
	e := t.entries
	t.entries, e.problems = entries{}, d
	if e.refuseRivals() {
		return nil, false
	}
	v := values{areWeeks: e.areWeeks}
	v.dates, v.ends = e.readDates(n.Dates)
	if perHour, ok := e.unitOfTimes(); ok {
		v.hours = e.readLengths(e.times.values, perHour)
	}
	e.refuseSmallFigures()
	v.breaks = e.readBreaks()
	v.costs, v.hourlyCosts = e.readPrices(n)
	if d.Count(xlsx.SeverityError) == errorsBefore {
		e.review(&v)
	}
	e.reportFindings()
	if d.Count(xlsx.SeverityError) > errorsBefore {
		return nil, false
	}
	return e.addUp(&v), true
}

func (e *entries) addUp(v *values) []Sum {
	type group struct {
		person, work, verdict int32
		month                 portfolio.Month
	}
	// The entries are counted first, so that each sum is given just the room that it needs.
	index, sumOf := map[group]int32{}, make([]int32, 0, e.count)
	var sizes []int
	for x := range e.all {
		g := group{x.person, x.work, x.verdict, v.dates[x.when].month}
		i, known := index[g]
		if !known || x.monthly {
			i, sizes = int32(len(sizes)), append(sizes, 0)
		}
		if !known && !x.monthly {
			index[g] = i
		}
		sumOf = append(sumOf, i)
		sizes[i]++
	}
	sums := make([]Sum, len(sizes))
	for x := range e.all {
		s, next := &sums[sumOf[0]], v.entryOf(x)
		if s.Entries == nil {
			*s = e.newSum(x, v.dates[x.when].month, sizes[sumOf[0]])
		}
		s.Add(next)
		sumOf = sumOf[1:]
	}
	if i := slices.IndexFunc(e.verdicts.values, func(v verdict) bool { return v.standing == unclear }); i >= 0 {
		WarnOfUnclearStatuses(sums, fmt.Sprintf("If they should not count, export without them. If the column is not "+
			"about approval, add %s to the setting Export columns.",
			settingFor(ignored.String(), e.titles[e.verdicts.values[i].column])), e.problems)
	}
	return sums
}

func (e *entries) newSum(first *entry, m portfolio.Month, size int) Sum {
	line := int(first.line)
	s := Sum{
		Person: e.people.values[first.person], Work: e.works.values[first.work], Month: m, Monthly: first.monthly,
		Entries: make([]Entry, 0, size),
		At:      e.at(line, e.timeColumn()), MonthAt: e.at(line, int(e.dates.values[first.when].column)),
	}
	if v := e.verdicts.values[first.verdict]; v.standing != accepted {
		s.SetStatus(v.text)
	}
	return s
}

func (v *values) entryOf(x *entry) Entry {
	next := Entry{Hours: v.hoursOf(x), Line: x.line}
	if !x.monthly {
		next.Day = v.dates[x.when].day
	}
	if x.cost >= 0 && v.costs != nil {
		next.Cost, next.Priced = v.costs[x.cost], true
	} else if x.hourlyCost >= 0 && v.hourlyCosts != nil {
		next.Cost, next.Priced = next.Hours*v.hourlyCosts[x.hourlyCost], true
	}
	return next
}

// hoursOf returns an entry's duration or, if it has none, the time from its start to its end, less its break.
func (v *values) hoursOf(x *entry) float64 {
	if x.time >= 0 {
		return v.hours[x.time]
	}
	hours := float64(v.elapsed(x)) / 3600
	if x.pause >= 0 {
		hours -= v.breaks[x.pause]
	}
	return hours
}

// longestNight bounds an entry that passes midnight with no date for its end. 9:00 to 5:00 more likely lacks a PM.
const longestNight = 12 * 3600

// elapsed returns the seconds from start to end of an entry that has both times of day.
func (v *values) elapsed(x *entry) int64 {
	seconds := int64(x.end - x.start)
	if x.until < 0 && seconds < 0 && seconds+secondsPerDay <= longestNight {
		return seconds + secondsPerDay
	}
	return seconds + secondsPerDay*int64(v.endOf(x).serial-v.dates[x.when].serial)
}

// endOf returns the day on which an entry ends, which is that of its start unless it says otherwise.
func (v *values) endOf(x *entry) date {
	if v.areWeeks {
		return dateOf(time.DateOnly, time.Unix(int64(v.dates[x.when].serial+6)*secondsPerDay, 0).UTC())
	}
	if x.until < 0 {
		return v.dates[x.when]
	}
	return cmp.Or(v.ends[x.until], v.dates[x.when])
}
