package timesheet

import (
	"cmp"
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

func (r row) spelling(column int, text string) spelling {
	return spelling{decoded(text), column < len(r.stored) && r.stored[column], int32(r.line), int32(column)}
}

// An entry is a row, with each of its texts replaced by an index. The same few texts fill a million rows.
type entry struct {
	id                    uint64 // a hash of its ID, or 0
	line                  int32
	person, work, verdict int32
	when, until           int32 // into dates and ends; blank is -1, as in the four below
	time, pause           int32 // into times and breaks
	cost, hourlyCost      int32
	start, end            int32 // in seconds after midnight, both in the time zone of the start, or noClock
	monthly, inUTC        bool
}

// hasClocks is false for two midnights, which is how a workbook holds two dates.
func (x *entry) hasClocks() bool {
	return x.start != noClock && x.end != noClock && (x.start != 0 || x.end != 0)
}

// entries are the rows below a header.
type entries struct {
	*header
	at       func(line, column int) xlsx.Ref
	problems *xlsx.Diagnostics // once they are added up

	blocks     [][]entry // rather than one slice, which would be copied again and again as it grew
	count      int
	people     distinct[*Person]
	works      distinct[*Work]
	verdicts   distinct[verdict]
	mismatches distinct[mismatch]

	dates, ends, times, breaks, costs, hourlyCosts, currencies distinct[spelling]

	key           []byte
	seed          maphash.Seed
	headerSaysUTC bool
	tallies       []tally
}

func newEntries(h *header, at func(line, column int) xlsx.Ref) entries {
	saysUTC := func(i int) bool { return slices.Contains(parse.Words(h.titles[i]), "utc") }
	return entries{
		header: h, at: at, seed: maphash.MakeSeed(),
		headerSaysUTC: slices.ContainsFunc(slices.Concat(h.columns[day], h.columns[start]), saysUTC),
	}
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

// The reasons for which a row is no entry.
var (
	totalRow = finding{xlsx.SeverityWarning, xlsx.CodeRowRole,
		"This has hours but no day, and is left out as a total.", "If it is an entry, give it its day and its person."}
	noTime = finding{xlsx.SeverityWarning, xlsx.CodeMissingValue,
		"This entry has no time, and is left out.", "If its timer is still running, stop it and export again."}
	noTimesOfDay = finding{xlsx.SeverityError, xlsx.CodeMissingValue,
		"This entry has no duration, and its start and end do not both have a time of day, such as 17:30.",
		`If a column has the hours, name it in the setting Export columns, as in "Hours = Time worked".`}
	noDay = finding{xlsx.SeverityError, xlsx.CodeMissingValue,
		"This entry has no day.", "Give it one. A blank does not repeat the day above it."}
	noPerson = finding{xlsx.SeverityError, xlsx.CodeMissingValue,
		"This entry has no person.", "Give it one. A blank does not repeat the name above it."}
	notInHours = finding{xlsx.SeverityError, xlsx.CodeUnit,
		"The unit of this entry is not hours.", "Export the time in hours."}
)

// add takes in a row. It fails only at a limit.
func (e *entries) add(r row) error {
	from, when := momentOf(r, e.column(day), e.column(start))
	to, until := momentOf(r, e.column(endDay), e.column(end))
	next := entry{line: int32(r.line), start: from.clock, end: to.clock}
	if text := r.field(e.column(month)); text != "" && r.field(e.column(day)) == "" && from.clock == noClock {
		from.date, when, next.monthly = readMoment(text).date, e.column(month), true
	}
	if from.hasZone && to.hasZone {
		next.end += from.offset - to.offset
	}
	next.inUTC = e.headerSaysUTC || from.hasZone && from.offset == 0
	time := r.field(e.column(duration))
	hasTime, hasPerson := time != "" || next.hasClocks(), e.setKey(r, person, firstName, lastName, employeeID)
	switch {
	case !hasTime && (from.date == "" || !hasPerson): // a blank line, a heading or a footnote
	case r.field(e.timeColumn()) == e.titles[e.timeColumn()]: // the header again, on a new page
	case from.date == "" && (!hasPerson || saysTotal(r)), !hasPerson && saysTotal(r):
		e.skip(totalRow, r.line, e.timeColumn())
	case from.date == "":
		e.skip(noDay, r.line, max(when, e.column(month)))
	case !hasPerson:
		e.skip(noPerson, r.line, e.column(person))
	case !hasTime && !e.has(duration) && r.field(e.timeColumn()) != "":
		e.skip(noTimesOfDay, r.line, e.timeColumn())
	case !hasTime:
		e.noteMismatches(r) // another column may have it
		e.skip(noTime, r.line, e.timeColumn())
	case !isHours(r.field(e.column(unit))):
		e.skip(notInHours, r.line, e.column(unit))
	case e.count == maxEntries:
		return pastLimit(words.Count(maxEntries, "entry"))
	default:
		next.person = e.people.id(e.key, func() *Person { return e.personOf(r) })
		next.when, next.until = e.spell(&e.dates, r, when, from.date), e.spell(&e.ends, r, until, to.date)
		e.fill(&next, r)
		e.keep(next)
	}
	return nil
}

// fill gives an entry all but its person, its start and its end.
func (e *entries) fill(x *entry, r row) {
	spell := func(d *distinct[spelling], of role) int32 { return e.spell(d, r, e.column(of), r.field(e.column(of))) }
	e.setKey(r, project, task)
	x.work = e.works.id(e.key, func() *Work { return e.workOf(r) })
	e.setKey(r, status)
	x.verdict = e.verdicts.id(e.key, func() verdict { return e.verdictOf(r) })
	x.time, x.pause = spell(&e.times, duration), -1
	if x.time < 0 {
		x.pause = spell(&e.breaks, pause)
	}
	x.cost, x.hourlyCost = spell(&e.costs, cost), spell(&e.hourlyCosts, hourlyCost)
	if x.cost >= 0 || x.hourlyCost >= 0 {
		spell(&e.currencies, currency)
	}
	if id := r.field(e.column(entryID)); id != "" {
		x.id = maphash.String(e.seed, id)
	}
	e.noteMismatches(r)
}

func (e *entries) keep(x entry) {
	const blockSize = 1024
	if e.count%blockSize == 0 {
		e.blocks = append(e.blocks, make([]entry, 0, blockSize))
	}
	last := &e.blocks[len(e.blocks)-1]
	*last, e.count = append(*last, x), e.count+1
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
	return d.id(e.key, func() spelling { return r.spelling(column, text) })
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
	p := &Person{Names: e.names(r, person), ID: cmp.Or(e.names(r, employeeID)...)}
	p.PersonAt = e.at(r.line, max(e.column(person), e.column(lastName), e.column(employeeID)))
	if parts := append(e.names(r, firstName), e.names(r, lastName)...); len(parts) > 0 || len(p.Names) == 0 {
		p.Names = slices.Insert(p.Names, 0, cmp.Or(strings.Join(parts, " "), p.ID, "-"))
	}
	return p
}

func (e *entries) workOf(r row) *Work {
	return &Work{
		Projects: e.names(r, project), Tasks: e.names(r, task), Code: cmp.Or(e.names(r, projectCode)...),
		ProjectAt: e.at(r.line, e.column(project)), TaskAt: e.at(r.line, e.column(task)),
	}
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

// skip leaves out a row.
func (e *entries) skip(why finding, line, column int) { e.note(why, line, column) }
