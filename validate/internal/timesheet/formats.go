package timesheet

import (
	"cmp"
	"reflect"
	"slices"
	"strings"

	"grantplan/internal/workbook/parse"
	"grantplan/internal/workbook/schema"
	"grantplan/templates"
)

// A role is what a column says about an entry.
type role int

const (
	person    role = iota // a name, an address or a code
	firstName             // which, with the last name, makes one more name
	lastName
	employeeID
	project     // a name or a code
	projectCode // which is also among the columns of the project
	task
	day
	month
	start // a time of day, a date or both
	end
	endDay
	duration
	unit  // of the duration, row by row
	pause // comes off the time from start to end
	status
	entryID
	cost
	hourlyCost
	currency // of the costs, row by row
	ignored  // by the setting Export columns
	roleCount
)

// headers lists the headers of each role, the better first.
type headers [roleCount][]string

// A format is the detailed report of one timesheet system.
type format struct {
	name    string
	signs   []string // the headers that, together, tell it from the formats after it
	headers headers
}

// formats is the one table of what is recognised. A header that any of them declares is known in every export, after
// that export's own and those of the Actuals sheet.
var formats = []format{
	{"SAP", []string{"WBS Element", "Number (unit)"}, headers{
		person:  {"Name of Employee or Applicant"},
		project: {"WBS Element", "Name"}, day: {"Date"}, duration: {"Number (unit)"},
		unit: {"Int. meas. unit", "Unit of Measure"},
	}},
	{"Clockify", []string{"User", "Start Date", "Duration (h)"}, headers{
		person: {"User", "Email"}, project: {"Project"}, task: {"Task", "Activity"},
		day: {"Start Date"}, start: {"Start Time"}, duration: {"Duration (h)", "Duration (decimal)"},
	}},
	{"Toggl", []string{"Start date", "Start time", "Duration"}, headers{
		person: {"User", "Member", "Email"}, project: {"Project"}, task: {"Task"},
		day: {"Start date"}, start: {"Start time"}, duration: {"Duration"},
	}},
	{"Harvest", []string{"First Name", "Last Name", "Date", "Hours"}, headers{
		firstName: {"First Name"}, lastName: {"Last Name"},
		project: {"Project", "Project Code"}, task: {"Task"}, day: {"Date"}, duration: {"Hours"},
	}},
	{"Kimai", []string{"User", "Activity", "Date", "Duration"}, headers{
		person: {"User", "Username", "Email"}, project: {"Project", "Project number"}, task: {"Activity"},
		day: {"Date"}, start: {"From"}, duration: {"Duration"},
	}},
}

// commonHeaders tell no system from another.
var commonHeaders = headers{
	employeeID: {
		"Employee ID", "Employee number", "Employee No.", "Personnel number", "Pers.No.", "Payroll number", "Staff ID",
		"Staff number",
	},
	start: {"Start", "Begin", "Started at"}, end: {"End time", "End", "To", "Stop time", "Stop", "Ended at"},
	endDay: {"End date", "Stop date"}, pause: {"Break", "Breaks", "Pause"},
	status: {
		"Status", "Approval status", "Approval state", "Approval", "Entry status", "Timesheet status", "Processing status",
		"Rejected", "Cancelled", "Canceled", "Deleted", "Is deleted",
	},
	entryID: {"Entry ID", "Time entry ID", "Worklog ID", "Record ID", "ID"}, currency: {"Currency"},
}

// codeHeaders are those of a project that hold its code.
var codeHeaders = []string{"Project Code", "Project number", "WBS Element"}

// sheetHeaders are those that the Actuals sheet declares.
var sheetHeaders = func() (h headers) {
	roles := map[string]role{
		"Researcher": person, "Project": project, "WorkPackage": task, "Date": day, "Month": month, "Hours": duration,
		"Cost": cost, "HourlyCost": hourlyCost,
	}
	for _, c := range schema.Columns(reflect.TypeFor[templates.Actual]()) {
		if r, ok := roles[c.Field.Name]; ok {
			h[r] = append([]string{c.Header}, c.Aliases...)
		}
	}
	return h
}()

// A need is something that every entry must say.
type need struct {
	what string
	role role
	or   [][]role // other ways to say it, each by all of its roles
}

var needs = []need{
	{"the person, such as User or Researcher", person, [][]role{{lastName}, {employeeID}}},
	{"the project, such as Project or WBS Element", project, nil},
	{"the day, such as Date or Start date", day, [][]role{{month}, {start}}},
	{"the time, such as Hours or Duration", duration, [][]role{{start, end}, {day, endDay}}},
}

// A header is a row that has been given its meaning.
type header struct {
	format  string   // empty if it is none of the formats
	titles  []string // as they are spelt
	columns [roleCount][]int
	named   [roleCount]bool // by the setting Export columns, so that no other column has the role
	rivals  []rival
	perHour float64 // how many of the durations' unit make an hour; 0 if nothing names it
}

// readHeader gives each column the role that the setting names for it, or else that of the first known header it has.
func readHeader(fields []string, terms Terms) *header {
	h := &header{titles: make([]string, len(fields))}
	for i, field := range fields {
		h.titles[i] = parse.Tidy(field)
	}
	keys := keysOf(h.titles)
	known := []*headers{&sheetHeaders}
	for i := range formats {
		f := &formats[i]
		lacks := func(sign string) bool { return !slices.ContainsFunc(keys, func(k key) bool { return k.is(sign) }) }
		if h.format == "" && !slices.ContainsFunc(f.signs, lacks) {
			h.format, known = f.name, slices.Insert(known, 0, &f.headers)
		} else {
			known = append(known, &f.headers)
		}
	}
	h.assignNamed(terms.named, keys)
	for _, list := range append(known, &commonHeaders) {
		h.assign(list, keys)
	}
	h.columns[project] = append(h.columns[project], h.columns[projectCode]...)
	for _, i := range h.columns[project] {
		if slices.ContainsFunc(codeHeaders, keysOf(h.titles[i : i+1])[0].is) {
			h.columns[projectCode] = append(h.columns[projectCode], i)
		}
	}
	if i := h.column(duration); i >= 0 && !h.named[duration] {
		h.perHour = h.unitOfColumn(i)
	}
	h.findRivals()
	return h
}

// assignNamed places the columns that the setting names, and strikes them from keys.
func (h *header) assignNamed(named []namedColumn, keys []key) {
	for _, c := range named {
		for i, title := range h.titles {
			if !c.matches(title) || slices.Contains(h.columns[c.role], i) {
				continue
			}
			if c.role == duration && !h.named[duration] {
				own, _ := unitOf(title)
				h.perHour = cmp.Or(own, c.perHour)
			}
			if isInUsableUnit(c.role, title) {
				h.columns[c.role], h.named[c.role], keys[i] = append(h.columns[c.role], i), true, key{}
			}
		}
	}
}

// assign places the columns that list knows, and strikes them from keys.
func (h *header) assign(list *headers, keys []key) {
	for r, names := range list {
		for _, name := range names {
			for i := range keys {
				if keys[i].is(name) && !h.named[r] && h.fits(role(r), h.titles[i]) {
					h.columns[r], keys[i] = append(h.columns[r], i), key{}
				}
			}
		}
	}
}

// fits leaves out a system's own rates and costs, which are what it bills: in its export only an added Hourly cost
// prices hours. It also leaves out Harvest's "Employee?", which is an answer and no name.
func (h *header) fits(r role, title string) bool {
	switch {
	case strings.HasSuffix(title, "?") && r != status,
		(r == cost || r == currency) && h.format != "" && !h.named[cost],
		r == hourlyCost && !strings.Contains(parse.Key(title), "cost"):
		return false
	}
	return isInUsableUnit(r, title)
}

// isInUsableUnit keeps "Duration (days)" and "Cost (k€)" from being read as hours and as whole amounts.
func isInUsableUnit(r role, title string) bool {
	if r == duration {
		_, ok := unitOf(title)
		return ok
	}
	return r != cost && r != hourlyCost || parse.ReadUnit(title).Power == 0
}

// unitOfColumn returns how many of the unit of a column with a known header make an hour, or 0 for a bare Duration.
func (h *header) unitOfColumn(i int) float64 {
	if perHour, _ := unitOf(h.titles[i]); perHour != 0 || keysOf(h.titles[i : i+1])[0].is("Duration") {
		return perHour
	}
	return 1
}

// findRivals leaves the choice to a system's own format, unless two headers differ only in their remarks.
func (h *header) findRivals() {
	keys := keysOf(h.titles)
	for _, r := range []role{day, month, duration, cost, hourlyCost} {
		for n, i := range h.columns[r] {
			isSameName := keys[i].bare == keys[h.column(r)].bare && h.format != "Clockify"
			if n > 0 && (h.format == "" || h.named[r] || isSameName) {
				h.rivals = append(h.rivals, rival{r, i})
			}
		}
	}
}

// A key is a header's letters and digits, with and without a remark in brackets.
type key struct{ whole, bare string }

func keysOf(titles []string) []key {
	keys := make([]key, len(titles))
	for i, title := range titles {
		name, _ := cutRemark(title)
		if gap := strings.LastIndexByte(name, ' '); gap > 0 && parse.Currency(name[gap+1:]) != "" { // Cost in SEK
			name = strings.TrimSuffix(name[:gap], " in")
		}
		keys[i] = key{parse.Key(title), parse.Key(name)}
	}
	return keys
}

func (k key) is(name string) bool {
	if k.whole == "" {
		return false
	}
	name = parse.Key(name)
	return k.whole == name || k.bare == name
}

func cutRemark(title string) (name, remark string) {
	if i := strings.IndexAny(title, "(["); i >= 0 {
		return title[:i], title[i:]
	}
	return title, ""
}

// unitOf returns how many of the unit that a header names make an hour, or 0 if it names none.
func unitOf(title string) (perHour float64, ok bool) {
	_, remark := cutRemark(title)
	for _, word := range parse.Words(remark) {
		if word == "decimal" {
			return 1, true
		} else if perHour := perHourOf(word); perHour != 0 {
			return perHour, true
		}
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
	plain.assign(&sheetHeaders, keysOf(h.titles))
	saysMore := h.has(status) || h.has(employeeID) || h.has(entryID) || slices.Contains(h.named[:], true)
	return len(plain.lacking()) == 0 && (plain.has(month) || !saysMore)
}
