package timesheet

import (
	"cmp"
	"fmt"
	"hash/maphash"
	"math"
	"slices"

	"grantplan/internal/words"
	"grantplan/xlsx"
)

// The findings on entries that have been read.
var (
	backwards = finding{xlsx.SeverityError, xlsx.CodeOrder,
		"This entry has no duration, and it ends before it starts or is shorter than its break.",
		"Correct it. Write times of day as 17:00 or 5:00 PM, and give a long night's end its date."}
	badEnd = finding{xlsx.SeverityError, xlsx.CodeBadValue,
		"This entry has no duration, and the day of its end is not a date.", "Export dates in a form such as 2027-03-15."}
	tooLong = finding{xlsx.SeverityError, xlsx.CodeOutOfRange,
		"From its start to its end, this entry has more hours than a month has.", "Correct the entry, and export again."}
	overADay = finding{xlsx.SeverityWarning, xlsx.CodeImplausible,
		"This one entry has more than 24 hours. It counts as it stands.",
		"If a timer was left running, correct the entry and export again."}
	overMonthEnd = finding{xlsx.SeverityWarning, xlsx.CodeAmbiguous,
		"This entry runs for several days, past the end of a month. All its hours count in the month in which it starts.",
		"Split it at the end of the month, or export an entry for each day."}
	lateInUTC = finding{xlsx.SeverityWarning, xlsx.CodeAmbiguous,
		"This entry starts late on the last day of a month in UTC, which may be the next month where the work was done. " +
			"It counts in the month as written.", "Export in your own time zone."}
)

// lateInTheDay is the time in UTC from which it is the next day somewhere in Europe.
const lateInTheDay = 21 * 3600

// review finds the entries that cannot be right, and those that count but may be wrong.
func (e *entries) review(v *values) {
	for x := range e.all {
		line, first, last := int(x.line), v.dates[x.when], v.endOf(x)
		if x.time < 0 {
			switch hours := v.hoursOf(x); {
			case x.until >= 0 && v.ends[x.until] == date{}:
				e.note(badEnd, line, int(e.ends.values[x.until].column))
			case hours < 0:
				e.note(backwards, line, e.timeColumn())
			case hours > mostHours:
				e.note(tooLong, line, e.timeColumn())
			}
		}
		if x.monthly || first.day == 0 || e.isRejected(x) {
			continue
		}
		// A row from Monday to Friday, with no times of day, is an entry for each of those days.
		days, isLong := max(1, float64(last.serial-first.serial+1)), last.serial > first.serial
		if x.hasClocks() {
			days, isLong = 1, v.elapsed(x) > secondsPerDay
		} else if x.start > 0 {
			days, isLong = 1, last.serial > first.serial+1 || v.hoursOf(x) > hoursPerDay
		}
		if math.Abs(v.hoursOf(x)) > days*hoursPerDay {
			e.note(overADay, line, e.timeColumn())
		}
		if isLong && last.month > first.month {
			e.note(overMonthEnd, line, max(e.column(end), e.column(endDay), e.column(day)))
		}
		if x.inUTC && x.start >= lateInTheDay && first.isLastOfMonth {
			e.note(lateInUTC, line, int(e.dates.values[x.when].column))
		}
	}
	e.warnOfRepeats(v)
}

// warnOfRepeats tells of entries that are there twice, as they are where two exports were pasted into one file.
// Without an ID or a start time, equal rows may be two stints. A correction repeats what it corrects on purpose.
func (e *entries) warnOfRepeats(v *values) {
	counts := func(x *entry) bool { return !e.isRejected(x) && v.hoursOf(x) > 0 }
	hasRepeatedIDs := !e.areIDsOfPeople() && e.warnOfSame("ID", e.column(entryID), func(x *entry) (uint64, bool) {
		return x.id, x.id != 0 && counts(x)
	})
	if hasRepeatedIDs {
		return
	}
	e.warnOfSame("person, work, day and start time", max(e.column(start), e.column(day)), func(x *entry) (uint64, bool) {
		return maphash.Comparable(e.seed, [...]int32{x.person, x.work, v.dates[x.when].serial, x.start}),
			x.start > 0 && counts(x) // midnight is what a date alone is given
	})
}

// areIDsOfPeople reports whether a column that is called just ID gives each person one, over several days.
func (e *entries) areIDsOfPeople() bool {
	if !e.has(entryID) || e.named[entryID] || bareKey(e.titles[e.column(entryID)]) != "id" {
		return false
	}
	firsts, hasSeveralDays := make([]*entry, len(e.people.values)), false
	for x := range e.all {
		first := cmp.Or(firsts[x.person], x)
		if first.id != x.id {
			return false
		}
		firsts[x.person], hasSeveralDays = first, hasSeveralDays || first.when != x.when
	}
	return hasSeveralDays
}

// warnOfSame names the first entry that has the hash of an earlier one, and counts the rest.
func (e *entries) warnOfSame(what string, column int, hashOf func(*entry) (uint64, bool)) (found bool) {
	var hashes []uint64
	for x := range e.all {
		if hash, ok := hashOf(x); ok {
			hashes = append(slices.Grow(hashes, e.count-len(hashes)), hash)
		}
	}
	slices.Sort(hashes)
	count, firstLines := 0, map[uint64]int32{} // of what is repeated; 0 until it is met
	for i := 1; i < len(hashes); i++ {
		if hashes[i] == hashes[i-1] {
			count, firstLines[hashes[i]] = count+1, 0
		}
	}
	if count == 0 {
		return false
	}
	for x := range e.all {
		hash, ok := hashOf(x)
		switch first, isRepeated := firstLines[hash]; {
		case !ok || !isRepeated:
		case first == 0:
			firstLines[hash] = x.line
		default:
			e.problems.AddWarning(xlsx.CodeDuplicate, e.at(int(x.line), column),
				fmt.Sprintf("This entry has the same %s as that at %s. In all, %s %s so repeated, and counted.",
					what, e.at(int(first), column), words.Count(count, "entry"), words.Agree(count, "is", "are")),
				"If two exports were put into one file, give them as two files: what they share then counts once.")
			return true
		}
	}
	return false
}

// A finding is something wrong with a row, which many rows may share.
type finding struct {
	severity        xlsx.Severity
	code            xlsx.Code
	message, remedy string
}

// A tally is the rows that share a finding, which is reported once.
type tally struct {
	finding
	column, count, last int
	lines               []int // the first few
}

func (e *entries) note(f finding, line, column int) {
	const mostLines = 6
	i := slices.IndexFunc(e.tallies, func(t tally) bool { return t.finding == f })
	if i < 0 {
		i, e.tallies = len(e.tallies), append(e.tallies, tally{finding: f, column: column})
	}
	t := &e.tallies[i]
	if t.count > 0 && t.last == line { // a row of a matrix has many entries
		return
	}
	t.count, t.last = t.count+1, line
	if len(t.lines) < mostLines {
		t.lines = append(t.lines, line)
	}
}

func (e *entries) reportFindings() {
	slices.SortStableFunc(e.tallies, func(a, b tally) int { return cmp.Compare(a.lines[0], b.lines[0]) })
	for _, t := range e.tallies {
		message, add := t.message, e.problems.AddWarning
		var later []string
		for _, line := range t.lines[1:] {
			later = append(later, fmt.Sprint(line))
		}
		if t.count > len(t.lines) {
			later = append(later, words.Number(float64(t.count-len(t.lines)), 0)+" more")
		}
		if len(later) > 0 {
			message += fmt.Sprintf(" The same goes for %s %s.", words.Agree(t.count-1, "row", "rows"), words.List(later))
		}
		if t.severity == xlsx.SeverityError {
			add = e.problems.AddError
		}
		add(t.code, e.at(t.lines[0], t.column), message, t.remedy)
	}
}
