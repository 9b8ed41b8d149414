package timesheet

import (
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
	project // a name or a code
	task
	day
	month
	duration
	unit      // of the duration, row by row
	startTime // tells a repeated line from a second stint on the same day
	cost
	hourlyCost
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
		person:  {"Name of Employee or Applicant", "Personnel Number", "Pers.No."},
		project: {"WBS Element", "Name"}, day: {"Date"}, duration: {"Number (unit)"},
		unit: {"Int. meas. unit", "Unit of Measure"},
	}},
	{"Clockify", []string{"User", "Start Date", "Duration (h)"}, headers{
		person: {"User", "Email"}, project: {"Project"}, task: {"Task", "Activity"},
		day: {"Start Date"}, startTime: {"Start Time"}, duration: {"Duration (h)", "Duration (decimal)"},
	}},
	{"Toggl", []string{"Start date", "Start time", "Duration"}, headers{
		person: {"User", "Member", "Email"}, project: {"Project"}, task: {"Task"},
		day: {"Start date"}, startTime: {"Start time"}, duration: {"Duration"},
	}},
	{"Harvest", []string{"First Name", "Last Name", "Date", "Hours"}, headers{
		firstName: {"First Name"}, lastName: {"Last Name"}, person: {"Employee ID"},
		project: {"Project", "Project Code"}, task: {"Task"}, day: {"Date"}, duration: {"Hours"},
	}},
	{"Kimai", []string{"User", "Activity", "Date", "Duration"}, headers{
		person: {"User", "Username", "Email"}, project: {"Project", "Project number"}, task: {"Activity"},
		day: {"Date"}, startTime: {"From"}, duration: {"Duration"},
	}},
}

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

// needs are the things that every entry must say, each by any one of its roles.
var needs = []struct {
	what  string
	roles []role
}{
	{"the person, such as User or Researcher", []role{person, lastName}},
	{"the project, such as Project or WBS Element", []role{project}},
	{"the day, such as Date or Start date", []role{day, month}},
	{"the time, such as Hours or Duration", []role{duration}},
}

// A header is a row that has been given its meaning.
type header struct {
	format  string   // empty if it is none of the formats
	titles  []string // as they are spelt
	columns [roleCount][]int
	perHour float64 // how many of the durations' unit make an hour; 0 if the header names none
}

// readHeader gives each column the role of the first known header that it has.
func readHeader(fields []string) *header {
	h := &header{titles: make([]string, len(fields))}
	for i, field := range fields {
		h.titles[i] = parse.Tidy(decoded(field))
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
	for _, list := range known {
		h.assign(list, keys)
	}
	if i := h.column(duration); i >= 0 {
		h.perHour, _ = unitOf(h.titles[i])
	}
	return h
}

// assign places the columns that list knows, and strikes them from keys.
func (h *header) assign(list *headers, keys []key) {
	for r, names := range list {
		for _, name := range names {
			for i := range keys {
				if keys[i].is(name) && h.fits(role(r), h.titles[i]) {
					h.columns[r], keys[i] = append(h.columns[r], i), key{}
				}
			}
		}
	}
}

// fits keeps "Duration (days)" and "Cost (k€)" from being read as hours and as whole amounts. A system's own rates
// and costs are what it bills, or are 0 where nobody set them, so in its export only an added Hourly cost prices hours.
func (h *header) fits(r role, title string) bool {
	switch r {
	case duration:
		_, ok := unitOf(title)
		return ok
	case cost, hourlyCost:
		isOwn := r == cost && h.format != "" || !strings.Contains(parse.Key(title), "cost")
		return !isOwn && parse.ReadUnit(title).Power == 0
	default:
		return true
	}
}

// A key is a header's letters and digits, with and without a remark in brackets.
type key struct{ whole, bare string }

func keysOf(titles []string) []key {
	keys := make([]key, len(titles))
	for i, title := range titles {
		if !strings.HasSuffix(title, "?") { // Harvest's "Employee?" is an answer, and no name
			name, _ := cutRemark(title)
			keys[i] = key{parse.Key(title), parse.Key(name)}
		}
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
	switch parse.Key(remark) {
	case "min", "mins", "minutes":
		return 60, true
	case "s", "sec", "secs", "seconds":
		return 3600, true
	case "":
		if parse.Key(title) == "duration" {
			return 0, true
		}
	}
	u := parse.ReadUnit(remark)
	return 1, u.Measure&^parse.Hours == 0 && !u.Percent && u.Currency == ""
}

// column returns the best column for a role, or -1.
func (h *header) column(r role) int {
	if len(h.columns[r]) == 0 {
		return -1
	}
	return h.columns[r][0]
}

// lacking returns the needs that no column meets.
func (h *header) lacking() (whats []string) {
	for _, need := range needs {
		if !slices.ContainsFunc(need.roles, func(r role) bool { return h.column(r) >= 0 }) {
			whats = append(whats, need.what)
		}
	}
	return whats
}

// isPlain reports whether the Actuals sheet's own headers meet every need.
func (h *header) isPlain() bool {
	plain := header{titles: h.titles}
	plain.assign(&sheetHeaders, keysOf(h.titles))
	return len(plain.lacking()) == 0
}

// mostTitleRows bounds the rows above a header, and mostColumns the width of a row that is tried as one.
const mostTitleRows, mostColumns = 50, 500

// A headerSearch goes through the first rows of a table.
type headerSearch struct {
	tried    int
	best     *header // lacks the least so far
	bestLine int
}

// try returns the header if r is it.
func (s *headerSearch) try(r row) *header {
	s.tried++
	h := readHeader(r.fields[:min(len(r.fields), mostColumns)])
	if s.best == nil || len(h.lacking()) < len(s.best.lacking()) {
		s.best, s.bestLine = h, r.line
	}
	if len(h.lacking()) > 0 {
		return nil
	}
	return h
}

func (s *headerSearch) isOver() bool { return s.tried >= mostTitleRows }
