package timesheet

import (
	"cmp"
	"slices"
	"strings"

	"grantplan/internal/workbook/parse"
	"grantplan/internal/workbook/table"
)

// A header is a row that has been given its meaning.
type header struct {
	format  string   // empty if it is none of the formats
	titles  []string // as they are spelt
	columns [roleCount][]int
	named   [roleCount]bool // by the setting Export columns, so that no other column has the role
	rivals  []rival
	perHour float64 // how many of the durations' unit make an hour; 0 if nothing names it
}

// readHeader gives each column the role that the setting names for it, or else that of its header.
func readHeader(fields []string, terms Terms) *header {
	f := formatOf(fields)
	h := &header{format: f.name}
	for _, field := range fields {
		h.titles = append(h.titles, parse.Tidy(field))
	}
	h.assignNamed(terms.named)
	h.assign(vocabularyOf(knownHeaders(&f.headers)...), fields)
	isWBS := func(i int) bool { return bareKey(h.titles[i]) == "wbselement" } // a code, which may be all there is
	if i := slices.IndexFunc(h.columns[project], isWBS); i >= 0 && !h.has(projectCode) {
		h.columns[projectCode] = []int{h.columns[project][i]}
	} else {
		h.columns[project] = append(h.columns[project], h.columns[projectCode]...)
	}
	if i := h.column(duration); i >= 0 && !h.named[duration] {
		h.perHour, _ = unitOf(h.titles[i])
		if h.perHour == 0 && bareKey(h.titles[i]) != "duration" {
			h.perHour = 1
		}
	}
	h.findRivals()
	return h
}

// assignNamed places the columns that the setting names.
func (h *header) assignNamed(named []namedColumn) {
	for _, c := range named {
		for i, title := range h.titles {
			perHour, isUsable := unitOf(title)
			if !c.matches(title) || slices.Contains(h.columns[c.role], i) || c.role == duration && !isUsable {
				continue
			}
			if c.role == duration && !h.named[duration] {
				h.perHour = cmp.Or(perHour, c.perHour)
			}
			h.columns[c.role], h.named[c.role] = append(h.columns[c.role], i), true
		}
	}
}

// assign places the other columns whose headers are known, the better header first.
func (h *header) assign(v *table.Vocabulary, fields []string) {
	columns := h.unread()
	slices.SortStableFunc(columns, func(a, b int) int { return v.Match(fields[a]).Rank - v.Match(fields[b]).Rank })
	for _, i := range columns {
		heading := v.Match(fields[i])
		if r := role(heading.Column); heading.Likeness < table.TypoName && !h.named[r] && h.fits(r, heading) {
			h.columns[r] = append(h.columns[r], i)
		}
	}
}

// fits leaves out a header whose remark makes it something else, as in "Duration (days)" and "Project hours", and
// Harvest's "Employee?", which is an answer and no name. It also leaves out a system's own rates and costs, which are
// what it bills: in its export only an added Hourly cost prices hours.
func (h *header) fits(r role, heading table.Heading) bool {
	title, measure := heading.Text, heading.Unit.Measure
	switch {
	case strings.HasSuffix(strings.TrimSpace(title), "?"):
		return r == status
	case r == duration, r == pause:
		_, isUsable := unitOf(title)
		return isUsable && measure&^(parse.Hours|parse.Minutes|parse.Seconds) == 0
	case r == cost, r == currency:
		return (h.format == "" || h.named[cost]) && measure&^parse.Months == 0
	case r == hourlyCost:
		return strings.Contains(parse.Key(title), "cost") && measure&^parse.Hours == 0
	case bareKey(title) == "days", bareKey(title) == "months": // which count, and are no date
		return false
	}
	return measure == 0 && !heading.Unit.Percent || table.FirstAside(title) != ""
}

// findRivals leaves the choice to a system's own format, unless two headers differ only in their remarks.
func (h *header) findRivals() {
	for _, r := range []role{day, month, duration, cost, hourlyCost} {
		for n, i := range h.columns[r] {
			isSameName := bareKey(h.titles[i]) == bareKey(h.titles[h.column(r)]) && h.format != "Clockify"
			if n > 0 && (h.format == "" || h.named[r] || isSameName) {
				h.rivals = append(h.rivals, rival{r, i})
			}
		}
	}
}

// unitOf returns how many of the unit that a header names make an hour, or 0 if it names none. It is false for a unit
// that gives no hours, and for hh.mm, whose 7.30 would pass for a decimal.
func unitOf(title string) (perHour float64, ok bool) {
	remark, words := table.FirstAside(title), parse.Words(table.WithoutAsides(title))
	if remark := strings.ToLower(remark); strings.Contains(remark, "h.m") || strings.Contains(remark, "h,m") {
		return 0, false
	}
	for _, word := range parse.Words(remark) {
		if word == "decimal" {
			return 1, true
		} else if perHour := parse.PerHour(word); perHour != 0 {
			return perHour, true
		}
	}
	if n := len(words); n > 0 && len(words[n-1]) > 1 && parse.PerHour(words[n-1]) > 1 { // Duration in minutes
		return parse.PerHour(words[n-1]), true
	}
	u := parse.ReadUnit(remark)
	return 0, u.Measure == 0 && !u.Percent && u.Currency == ""
}

// column returns the best column for a role, or -1.
func (h *header) column(r role) int {
	if len(h.columns[r]) == 0 {
		return -1
	}
	return h.columns[r][0]
}

// timeColumn returns the column that stands for an entry's hours in a diagnostic.
func (h *header) timeColumn() int {
	if i := h.column(duration); i >= 0 {
		return i
	}
	return max(h.column(end), h.column(endDay))
}

func (h *header) has(roles ...role) bool {
	return !slices.ContainsFunc(roles, func(r role) bool { return h.column(r) < 0 })
}

// lacking returns the needs that no column meets.
func (h *header) lacking() (unmet []need) {
	for _, n := range needs {
		if !h.has(n.role) && !slices.ContainsFunc(n.or, func(roles []role) bool { return h.has(roles...) }) {
			unmet = append(unmet, n)
		}
	}
	return unmet
}

// unread returns the columns that have a header and no role.
func (h *header) unread() (columns []int) {
	used := slices.Concat(h.columns[:]...)
	for i, title := range h.titles {
		if title != "" && !slices.Contains(used, i) {
			columns = append(columns, i)
		}
	}
	return columns
}

func (h *header) width() int {
	return len(slices.DeleteFunc(slices.Clone(h.titles), func(title string) bool { return title == "" }))
}

// isPlain reports whether the Actuals sheet's own headers meet every need, and nothing else decides what counts.
func (h *header) isPlain() bool {
	plain := header{titles: h.titles}
	plain.assign(vocabularyOf(&sheetHeaders), h.titles)
	saysMore := h.has(status) || h.has(employeeID) || h.has(entryID) || slices.Contains(h.named[:], true)
	return plain.has(person, project, duration) && (plain.has(month) || plain.has(day) && !saysMore)
}
