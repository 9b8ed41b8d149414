package timesheet

import (
	"cmp"
	"hash/maphash"
	"slices"
	"strings"

	"grantplan/internal/words"
	"grantplan/internal/workbook/grid"
	"grantplan/internal/workbook/parse"
	"grantplan/internal/workbook/table"
	"grantplan/xlsx"
)

// A row is a line of text or a row of cells. Its slices are overwritten by the next.
type row struct {
	line    int
	fields  []string
	numbers []*grid.Cell // by field: the cell, if a workbook holds it as a number, so that its point is a decimal point
}

func (r row) field(column int) string {
	if column < 0 || column >= len(r.fields) {
		return ""
	}
	return r.fields[column]
}

func (r row) number(column int) *grid.Cell {
	if column >= len(r.numbers) {
		return nil
	}
	return r.numbers[column]
}

// spelling moves a minus sign that comes last, as SAP's does, to the front.
func (r row) spelling(column int, text string) spelling {
	s := spelling{text: strings.Clone(text), line: int32(r.line), column: int32(column)}
	if figure, ok := strings.CutSuffix(s.text, "-"); ok && strings.TrimRight(figure, "0123456789") != figure {
		s.text = "-" + figure
	}
	if cell := r.number(column); cell != nil {
		s.number = new(*cell)
	}
	return s
}

// An entry is a row, with each of its texts replaced by an index. The same few texts fill a million rows.
type entry struct {
	id                    uint64 // a hash of its ID, or 0
	line                  int32
	person, work, verdict int32
	when, until           int32 // into dates and ends; blank is -1, as in the four below
	time, pause           int32 // into times and breaks
	cost, hourlyCost      int32
	start, end            int32 // in seconds after midnight, both in the time zone of the start, or parse.NoClock
	monthly, inUTC        bool
}

// hasClocks is false for two midnights, which is how a workbook holds two dates.
func (x *entry) hasClocks() bool {
	return x.start != parse.NoClock && x.end != parse.NoClock && (x.start != 0 || x.end != 0)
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
	units      distinct[bool] // whether it allows hours

	dates, ends, times, breaks, costs, hourlyCosts, currencies distinct[spelling]

	key           []byte
	seed          maphash.Seed
	headerSaysUTC bool
	isMatrix      bool
	areWeeks      bool // each entry is for seven days
	unreadColumns []int
	file          *grid.File // whose number formats the costs may have
	tallies       []tally
}

func newEntries(h *header, at func(line, column int) xlsx.Ref) entries {
	saysUTC := func(i int) bool { return slices.Contains(parse.Words(h.titles[i]), "utc") }
	return entries{
		header: h, at: at, seed: maphash.MakeSeed(), unreadColumns: h.unread(),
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
	number       *grid.Cell // nil if it was text
	line, column int32
}

// The reasons for which a row is no entry.
var (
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

// ByStatus is why an account leaves out an entry whose status says that it does not count.
const ByStatus = "rejected, cancelled or deleted"

// The reasons in an account that only exports have.
var (
	withoutTime = table.Reason{Role: table.Excluded, Why: "no time"}
	byStatus    = table.Reason{Role: table.Excluded, Why: ByStatus}
)

// add takes in a row that is no total or note, and returns what became of it. It fails only at a limit.
func (e *entries) add(r row) (table.Reason, error) {
	from, when := momentOf(r, e.column(day), e.column(start))
	to, until := momentOf(r, e.column(endDay), e.column(end))
	next := entry{line: int32(r.line), start: from.Clock, end: to.Clock}
	if text := r.field(e.column(month)); text != "" && r.field(e.column(day)) == "" && from.Clock == parse.NoClock {
		from.Date, when, next.monthly = parse.ReadMoment(text).Date, e.column(month), true
	}
	if from.HasZone && to.HasZone {
		next.end += from.Offset - to.Offset
	}
	next.inUTC = e.headerSaysUTC || from.HasZone && from.Offset == 0
	time := r.field(e.column(duration))
	hasTime, hasPerson := time != "" || next.hasClocks(), e.setKey(r, person, firstName, lastName, employeeID)
	switch {
	case !hasTime && (from.Date == "" || !hasPerson):
		return table.NoteOrHeading, nil
	case from.Date == "":
		return e.skip(noDay, r.line, max(when, e.column(month))), nil
	case !hasPerson:
		return e.skip(noPerson, r.line, e.column(person)), nil
	case !hasTime && !e.has(duration) && r.field(e.timeColumn()) != "":
		return e.skip(noTimesOfDay, r.line, e.timeColumn()), nil
	case !hasTime:
		e.noteMismatches(r) // another column may have it
		return e.skip(noTime, r.line, e.timeColumn()), nil
	case !e.isInHours(r):
		return e.skip(notInHours, r.line, e.column(unit)), nil
	case e.count == maxEntries:
		return table.AfterError, pastLimit(words.Count(maxEntries, "entry"))
	}
	next.person = e.people.id(e.key, func() *Person { return e.personOf(r) })
	next.when, next.until = e.spell(&e.dates, r, when, from.Date), e.spell(&e.ends, r, until, to.Date)
	e.fill(&next, r)
	e.keep(next)
	if e.isRejected(&next) {
		return byStatus, nil
	}
	return table.Read, nil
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
		e.noteUnreadTimes(r)
	}
	x.cost, x.hourlyCost = spell(&e.costs, cost), spell(&e.hourlyCosts, hourlyCost)
	if x.cost >= 0 || x.hourlyCost >= 0 {
		spell(&e.currencies, currency)
	}
	if id := r.field(e.column(entryID)); id != "" {
		x.id = maphash.String(e.seed, id)
	}
	e.noteMismatches(r)
	e.noteUnreadRejection(r)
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
	e.key = append(e.key[:0], text...)
	if r.number(column) != nil {
		e.key = append(e.key, 0)
	}
	return d.id(e.key, func() spelling { return r.spelling(column, text) })
}

func (e *entries) names(r row, of role) (names []string) {
	for _, column := range e.columns[of] {
		if name := parse.Tidy(strings.Clone(r.field(column))); name != "" {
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

// isInHours accepts a blank, and SAP's codes for the hour. Elsewhere a column Unit may hold a part of the institute,
// so only a unit of time counts against an entry there.
func (e *entries) isInHours(r row) bool {
	text := r.field(e.column(unit))
	if text == "" {
		return true
	}
	id := e.units.id([]byte(text), func() bool {
		measure := parse.ReadSigns("", strings.ToLower(text), false).Measure
		return measure == parse.Hours || strings.EqualFold(text, "HUR") ||
			measure == 0 && e.format != "SAP" && !e.named[unit]
	})
	return e.units.values[id]
}

// skip leaves out a row, with a diagnostic.
func (e *entries) skip(why finding, line, column int) table.Reason {
	e.note(why, line, column)
	if why == noTime {
		return withoutTime
	}
	return table.AfterError
}

// momentOf reads the columns of a day and of its time. Either may be missing, and either may hold both.
// It also returns the column that gave the date.
func momentOf(r row, dayColumn, timeColumn int) (m parse.Moment, column int) {
	onDay := parse.ReadMoment(r.field(dayColumn))
	if timeColumn < 0 {
		return onDay, dayColumn
	}
	m = parse.ReadMoment(r.field(timeColumn))
	if onDay.Date == "" && (dayColumn < 0 || m.Date != "" && m.Clock != parse.NoClock) {
		return m, timeColumn
	}
	m.Date = onDay.Date
	return m, dayColumn
}
