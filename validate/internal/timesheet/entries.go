package timesheet

import (
	"cmp"
	"fmt"
	"hash/maphash"
	"slices"
	"strings"

	"grantplan/internal/words"
	"grantplan/internal/workbook/parse"
	"grantplan/xlsx"
)

// A row is a line of text or a row of cells. Its slices are overwritten by the next.
type row struct {
	line   int
	fields []string
	stored []bool // by field: it is a number that a workbook holds as one, so its point is a decimal point
}

func (r row) field(column int) string {
	if column < 0 || column >= len(r.fields) {
		return ""
	}
	return strings.TrimSpace(r.fields[column])
}

// An entry is a row, with each of its texts replaced by an index. The same few texts fill a million rows.
type entry struct {
	hash                   uint64 // see hashOf
	line                   int32
	person, work           int32
	when                   int32 // into dates
	time, cost, hourlyCost int32 // into times and amounts; blank is -1
	monthly                bool
}

// entries are the rows below a header.
type entries struct {
	*header
	at       func(line, column int) xlsx.Ref
	problems *xlsx.Diagnostics // once they are added up

	blocks                [][]entry // rather than one slice, which would be copied again and again as it grew
	count                 int
	hasDays               bool // some entry is under a Date
	people                distinct[*Person]
	works                 distinct[*Work]
	dates, times, amounts distinct[spelling]

	key     []byte
	seed    maphash.Seed
	skipped map[omission]*tally
}

func newEntries(h *header, at func(line, column int) xlsx.Ref) entries {
	return entries{header: h, at: at, seed: maphash.MakeSeed(), skipped: map[omission]*tally{}}
}

// A distinct numbers the different values of some columns, in the order of their first rows.
type distinct[T any] struct {
	ids    map[string]int32
	values []T
}

func (d *distinct[T]) id(key []byte, first func() T) int32 {
	id, known := d.ids[string(key)]
	if !known {
		if d.ids == nil {
			d.ids = map[string]int32{}
		}
		id = int32(len(d.values))
		d.ids[string(key)], d.values = id, append(d.values, first())
	}
	return id
}

// A spelling is a date or a figure, with the place where it first appears.
type spelling struct {
	text         string
	stored       bool
	line, column int32
}

// An omission is a reason for which a row is no entry.
type omission struct {
	severity        xlsx.Severity
	code            xlsx.Code
	message, remedy string
}

var (
	totalRow = omission{xlsx.SeverityWarning, xlsx.CodeRowRole,
		"This has hours but no day, and is left out as a total.", "If it is an entry, give it its day and its person."}
	noTime = omission{xlsx.SeverityWarning, xlsx.CodeMissingValue,
		"This entry has no time, and is left out.", "If its timer is still running, stop it and export again."}
	noDay = omission{xlsx.SeverityError, xlsx.CodeMissingValue,
		"This entry has no day.", "Give it one. A blank does not repeat the day above it."}
	noPerson = omission{xlsx.SeverityError, xlsx.CodeMissingValue,
		"This entry has no person.", "Give it one. A blank does not repeat the name above it."}
	notInHours = omission{xlsx.SeverityError, xlsx.CodeUnit,
		"The unit of this entry is not hours.", "Export the time in hours."}
)

// A tally is the rows that share a problem, which is reported once.
type tally struct{ line, column, count int }

// add takes in a row. It fails only at a limit.
func (e *entries) add(r row) error {
	when, monthly := e.column(day), false
	if r.field(when) == "" && (when < 0 || r.field(e.column(month)) != "") {
		when, monthly = e.column(month), true
	}
	date, time := withoutTimeOfDay(r.field(when)), r.field(e.column(duration))
	hasPerson := e.setKey(r, person, firstName, lastName)
	switch {
	case time == "" && (date == "" || !hasPerson): // a blank line, a heading or a footnote
	case time == e.titles[e.column(duration)]: // the header again, on a new page
	case date == "" && (!hasPerson || saysTotal(r)), !hasPerson && saysTotal(r):
		e.skip(totalRow, r.line, e.column(duration))
	case date == "":
		e.skip(noDay, r.line, when)
	case !hasPerson:
		e.skip(noPerson, r.line, e.column(person))
	case time == "":
		e.skip(noTime, r.line, e.column(duration))
	case !isHours(r.field(e.column(unit))):
		e.skip(notInHours, r.line, e.column(unit))
	case e.count == maxEntries:
		return pastLimit(words.Count(maxEntries, "entry"))
	default:
		next := entry{line: int32(r.line), monthly: monthly}
		next.person = e.people.id(e.key, func() *Person { return e.personOf(r) })
		e.setKey(r, project, task)
		next.work = e.works.id(e.key, func() *Work { return e.workOf(r) })
		next.when, next.time = e.spell(&e.dates, r, when, date), e.spell(&e.times, r, e.column(duration), time)
		next.cost = e.spell(&e.amounts, r, e.column(cost), r.field(e.column(cost)))
		next.hourlyCost = e.spell(&e.amounts, r, e.column(hourlyCost), r.field(e.column(hourlyCost)))
		next.hash = e.hashOf(r)
		e.keep(next)
	}
	return nil
}

func (e *entries) keep(x entry) {
	const blockSize = 1024
	if e.count%blockSize == 0 {
		e.blocks = append(e.blocks, make([]entry, 0, blockSize))
	}
	last := &e.blocks[len(e.blocks)-1]
	*last, e.count, e.hasDays = append(*last, x), e.count+1, e.hasDays || !x.monthly
}

// all yields the entries in the order of their rows.
func (e *entries) all(yield func(*entry) bool) {
	for _, block := range e.blocks {
		for i := range block {
			if !yield(&block[i]) {
				return
			}
		}
	}
}

// setKey joins the fields of some roles in e.key, and reports whether any is filled.
func (e *entries) setKey(r row, roles ...role) (filled bool) {
	e.key = e.key[:0]
	for _, role := range roles {
		for _, column := range e.columns[role] {
			text := r.field(column)
			e.key, filled = append(append(e.key, text...), 0), filled || text != ""
		}
	}
	return filled
}

func (e *entries) spell(d *distinct[spelling], r row, column int, text string) int32 {
	if text == "" {
		return -1
	}
	stored := r.stored != nil && r.stored[column]
	e.key = append(e.key[:0], text...)
	if stored {
		e.key = append(e.key, 0)
	}
	return d.id(e.key, func() spelling { return spelling{decoded(text), stored, int32(r.line), int32(column)} })
}

func (e *entries) names(r row, of role) (names []string) {
	for _, column := range e.columns[of] {
		if name := parse.Tidy(decoded(r.field(column))); !parse.IsPlaceholder(name) {
			names = append(names, name)
		}
	}
	return names
}

func (e *entries) personOf(r row) *Person {
	p := &Person{Names: e.names(r, person), PersonAt: e.at(r.line, max(e.column(person), e.column(lastName)))}
	if parts := append(e.names(r, firstName), e.names(r, lastName)...); len(parts) > 0 || len(p.Names) == 0 {
		p.Names = slices.Insert(p.Names, 0, cmp.Or(strings.Join(parts, " "), "-"))
	}
	return p
}

func (e *entries) workOf(r row) *Work {
	return &Work{e.names(r, project), e.names(r, task), e.at(r.line, e.column(project)), e.at(r.line, e.column(task))}
}

// withoutTimeOfDay cuts "2027-01-04 09:15:02" down to its date, so that the different dates stay few.
func withoutTimeOfDay(text string) string {
	if colon := strings.IndexByte(text, ':'); colon >= 0 {
		if gap := strings.LastIndexAny(text[:colon], " T"); gap > 0 && colon-gap <= len(" 09") {
			return strings.TrimRight(text[:gap], ", ")
		}
	}
	return text
}

func saysTotal(r row) bool {
	return slices.ContainsFunc(r.fields, func(field string) bool {
		return slices.ContainsFunc(parse.Words(field), func(word string) bool {
			return slices.Contains([]string{"total", "totals", "subtotal", "sum", "summe", "gesamt", "result"}, word)
		})
	})
}

// isHours accepts a blank, and SAP's codes for the hour.
func isHours(unit string) bool {
	return unit == "" || unit == "H" || parse.ReadUnit(unit).Measure == parse.Hours || strings.EqualFold(unit, "HUR")
}

func (e *entries) skip(why omission, line, column int) {
	if e.skipped[why] == nil {
		e.skipped[why] = &tally{line: line, column: column}
	}
	e.skipped[why].count++
}

func (e *entries) reportSkipped() {
	for _, why := range []omission{noDay, noPerson, notInHours, totalRow, noTime} {
		t := e.skipped[why]
		if t == nil {
			continue
		}
		message, add := why.message, e.problems.AddWarning
		if t.count > 1 {
			message += fmt.Sprintf(" The same goes for %s.", words.Count(t.count-1, "later row"))
		}
		if why.severity == xlsx.SeverityError {
			add = e.problems.AddError
		}
		add(why.code, e.at(t.line, t.column), message, why.remedy)
	}
}
