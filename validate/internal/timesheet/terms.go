package timesheet

import (
	"fmt"
	"slices"
	"strings"

	"grantplan/internal/words"
	"grantplan/internal/workbook/parse"
	"grantplan/templates"
	"grantplan/validate/internal/check"
	"grantplan/xlsx"
)

// Terms are what a workbook says that helps to read its exports. The zero value says nothing.
type Terms struct {
	named                 []namedColumn // by the setting Export columns
	namedAt               xlsx.Ref
	dateOrder             parse.Convention
	researchers, projects map[string]bool // folded, with their other names
	otherWork             map[string]bool // likewise: the work packages, and the setting Not projects
	nameParts             map[string]bool // the words in the names of researchers
}

// A meaning is what may stand left of "=" in the setting Export columns.
type meaning struct {
	name    string
	role    role
	perHour float64 // of a length of time whose header names no unit; 0 leaves that open
}

// meanings has each role's usual name first.
var meanings = []meaning{
	{"Researcher", person, 0}, {"First name", firstName, 0}, {"Last name", lastName, 0}, {"Employee ID", employeeID, 0},
	{"Project", project, 0}, {"Project code", projectCode, 0}, {"Work package", task, 0}, {"Task", task, 0},
	{"Date", day, 0}, {"Month", month, 0}, {"Start", start, 0}, {"End", end, 0}, {"End date", endDay, 0},
	{"Hours", duration, 1}, {"Minutes", duration, 60}, {"Seconds", duration, 3600}, {"Duration", duration, 0},
	{"Unit", unit, 0}, {"Break", pause, 0}, {"Status", status, 0}, {"Entry ID", entryID, 0},
	{"Cost", cost, 0}, {"Hourly cost", hourlyCost, 0}, {"Currency", currency, 0}, {"Ignore", ignored, 0},
}

func (r role) String() string {
	return meanings[slices.IndexFunc(meanings, func(m meaning) bool { return m.role == r })].name
}

// meaningOf also takes any header that is known in an export, such as User.
func meaningOf(name string) (meaning, bool) {
	if i := slices.IndexFunc(meanings, func(m meaning) bool { return parse.Key(m.name) == parse.Key(name) }); i >= 0 {
		return meanings[i], true
	}
	h := readHeader([]string{name}, Terms{})
	r := slices.IndexFunc(h.columns[:], func(columns []int) bool { return len(columns) > 0 })
	return meaning{name, role(r), h.perHour}, r >= 0
}

// A namedColumn is one part of the setting Export columns.
type namedColumn struct {
	meaning
	header string
}

func (c namedColumn) matches(title string) bool {
	key := parse.Key(title)
	return key != "" && key == parse.Key(c.header) || parse.Fold(title) == parse.Fold(c.header)
}

// TermsOf reads the terms of a workbook, and reports what is wrong with its setting Export columns.
func TermsOf(in *templates.Input, d *xlsx.Diagnostics) Terms {
	t := Terms{
		namedAt:     in.Settings.At(&in.Settings.ExportColumns),
		researchers: map[string]bool{}, projects: map[string]bool{}, otherWork: map[string]bool{},
		nameParts: map[string]bool{}, dateOrder: conventions[in.Settings.DateOrder],
	}
	for _, part := range check.Listed(in.Settings.ExportColumns) {
		t.addNamed(part, d)
	}
	add := func(set map[string]bool, name string, aliases *[]string) {
		for _, name := range append([]string{name}, check.Listed(aliases)...) {
			set[parse.Fold(name)] = true
		}
	}
	for i := range in.Researchers {
		add(t.researchers, in.Researchers[i].Name, in.Researchers[i].Aliases)
		for _, name := range append([]string{in.Researchers[i].Name}, check.Listed(in.Researchers[i].Aliases)...) {
			for _, word := range parse.Words(name) {
				t.nameParts[word] = true
			}
		}
	}
	for i := range in.Projects {
		add(t.projects, in.Projects[i].Name, in.Projects[i].Aliases)
	}
	for i := range in.WorkPackages {
		add(t.otherWork, in.WorkPackages[i].Name, in.WorkPackages[i].Aliases)
	}
	for _, name := range check.Listed(in.Settings.NotProjects) {
		add(t.otherWork, name, nil)
	}
	return t
}

// isName reports whether text in a field of an entry is a name that the workbook knows, or a part of a person's.
func (t Terms) isName(field role, text string) bool {
	if field == person {
		return !slices.ContainsFunc(parse.Words(text), func(word string) bool { return !t.nameParts[word] })
	}
	return t.otherWork[parse.Fold(text)] || field == project && t.projects[parse.Fold(text)]
}

// addNamed takes in text such as "Hours = Stunden gesamt".
func (t *Terms) addNamed(part string, d *xlsx.Diagnostics) {
	name, header, _ := strings.Cut(part, "=")
	name, header = strings.TrimSpace(name), strings.Trim(header, ` "“”„`)
	m, isKnown := meaningOf(name)
	_, isTurned := meaningOf(header)
	earlier := slices.IndexFunc(t.named, func(c namedColumn) bool { return c.matches(header) })
	switch {
	case header == "", header == unknownHeader, strings.Contains(header, "="):
		d.AddError(xlsx.CodeBadValue, t.namedAt, fmt.Sprintf("In Export columns, %s does not name one header.", Quote(part)),
			`Write what each column holds, "=" and its header, with semicolons between: "Date = Datum; Hours = Stunden".`)
	case !isKnown:
		var names []string
		for _, m := range meanings {
			names = append(names, m.name)
		}
		remedy := `Left of "=", write ` + words.Either(names) + "."
		if isTurned {
			remedy = fmt.Sprintf("Turn it round: %s.", Quote(header+" = "+name))
		}
		d.AddError(xlsx.CodeBadValue, t.namedAt,
			fmt.Sprintf("In Export columns, %s is nothing that an export's column can hold.", Quote(name)), remedy)
	case earlier >= 0 && (t.named[earlier].role != m.role || t.named[earlier].perHour != m.perHour):
		d.AddError(xlsx.CodeConflict, t.namedAt,
			fmt.Sprintf("In Export columns, %s is both %s and %s.", Quote(header), t.named[earlier].name, m.name),
			"Keep one of the two.")
	default:
		t.named = append(t.named, namedColumn{m, header})
	}
}

// WarnOfUnusedHeaders tells of headers in Export columns that none of the tables has, as they may be misspelt.
func (t Terms) WarnOfUnusedHeaders(tables []*Table, d *xlsx.Diagnostics) {
	var unused []string
	for _, c := range t.named {
		if !slices.ContainsFunc(tables, func(table *Table) bool { return slices.ContainsFunc(table.titles, c.matches) }) {
			unused = append(unused, Quote(c.header))
		}
	}
	if len(unused) > 0 && len(tables) > 0 && !d.HasErrors() {
		d.AddWarning(xlsx.CodeUnused, t.namedAt,
			fmt.Sprintf("Export columns names %s, which no export has.", words.List(unused)),
			"Spell each header as the export does, or take it out of the setting.")
	}
}

// unknownHeader stands in a proposed setting for a header that the user must fill in.
const unknownHeader = "?"

// settingFor words a value of Export columns that names one column.
func settingFor(name, title string) string { return Quote(name + " = " + title) }

// propose returns a remedy with the value of Export columns that would complete a header. Samples are rows below it.
func (t Terms) propose(h *header, samples [][]string) string {
	var parts, others []string
	for _, c := range t.named { // so that the value can replace the present one
		parts = append(parts, c.name+" = "+c.header)
	}
	unread, isComplete := h.unread(), true
	for _, n := range h.lacking() {
		title := unknownHeader
		fitting := slices.DeleteFunc(slices.Clone(unread), func(i int) bool { return !t.holds(n.role, samples, i) })
		if len(fitting) == 1 {
			title = h.titles[fitting[0]]
			unread = slices.DeleteFunc(unread, func(i int) bool { return i == fitting[0] })
		}
		parts, isComplete = append(parts, n.role.String()+" = "+title), isComplete && title != unknownHeader
	}
	line := `set "Export columns" on the Settings sheet to "` + strings.Join(parts, "; ") + `"`
	for _, i := range unread {
		others = append(others, Quote(h.titles[i]))
	}
	switch {
	case isComplete:
		return "If that is what its columns hold, " + line + "."
	case len(others) == 0:
		return "Export the detailed report, with a row for each entry. If it has headers of its own, " + line +
			", with a header in place of each question mark."
	}
	return "Name its headers: " + line + ", with a header in place of each question mark. Those not yet read are " +
		words.Some(others, 12) + "."
}

// holds reports whether a column looks as if it had a role: it has a known name, or mostly dates, or mostly times.
func (t Terms) holds(r role, samples [][]string, column int) bool {
	var filled, fitting int
	for _, fields := range samples {
		text := strings.TrimSpace(fields[column])
		if text == "" {
			continue
		}
		last, first, _ := strings.Cut(text, ",")
		isResearcher := t.researchers[parse.Fold(text)] || t.researchers[parse.Fold(first+" "+last)]
		if r == person && isResearcher || r == project && t.projects[parse.Fold(text)] {
			return true
		}
		hours, isLength := parse.ReadLength(text, 1)
		isLength = isLength && hours <= hoursPerDay
		filled++
		if r == duration && isLength || r == day && !isLength && readDate(parse.ReadMoment(text).Date).Fits != 0 {
			fitting++
		}
	}
	return 2*fitting > filled
}
