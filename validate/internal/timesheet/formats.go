package timesheet

import (
	"reflect"
	"slices"

	"grantplan/internal/workbook/parse"
	"grantplan/internal/workbook/schema"
	"grantplan/internal/workbook/table"
	"grantplan/templates"
)

// A role is what a column says about an entry.
type role int

// The first five are those by which package table tells an entry from a total or a note.
const (
	person  role = iota // a name, an address or a code
	project             // a name or a code
	task
	day
	duration
	firstName // which, with the last name, makes one more name
	lastName
	employeeID
	projectCode // which is also among the columns of the project
	month
	start // a time of day, a date or both
	end
	endDay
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
		project: {"Project"}, projectCode: {"Project Code"},
		task: {"Task"}, day: {"Date"}, duration: {"Hours"},
	}},
	{"Kimai", []string{"User", "Activity", "Date", "Duration"}, headers{
		person: {"User", "Username", "Email"}, project: {"Project"}, projectCode: {"Project number"},
		task: {"Activity"}, day: {"Date"}, start: {"From"}, duration: {"Duration"},
	}},
}

// commonHeaders tell no system from another.
var commonHeaders = headers{
	employeeID: {
		"Employee ID", "Employee number", "Employee No.", "Personnel number", "Pers.No.", "Payroll number", "Staff ID",
		"Staff number",
	},
	start: {"Start", "Begin", "Started at"}, end: {"End time", "End", "To", "Stop time", "Stop", "Ended at"},
	endDay: {"End date", "Stop date"},
	pause:  {"Break", "Break time", "Break duration", "Lunch", "Lunch break", "Pause", "Pausa", "Pauze"},
	task:   {"Task name", "Activity name"}, duration: {"Minutes", "Duration min"}, unit: {"Unit", "UoM"},
	status: {
		"Approval state", "Entry status", "Timesheet status", "Processing status",
		"Workflow status", "State", "Genehmigungsstatus", "Statut", "Estado", "Stato",
		"Rejected", "Cancelled", "Canceled", "Deleted", "Is deleted",
	},
	entryID: {"Entry ID", "Time entry ID", "Worklog ID", "Record ID", "ID"}, currency: {"Currency"},
}

// sheetHeaders are those that the Actuals sheet declares.
var sheetHeaders = func() (h headers) {
	roles := map[string]role{
		"Researcher": person, "Project": project, "WorkPackage": task, "Date": day, "Month": month, "Hours": duration,
		"Cost": cost, "HourlyCost": hourlyCost, "Status": status,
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

// vocabularyOf declares a column for each role, with the headers of some lists. A header means what the first list
// that has it says.
func vocabularyOf(lists ...*headers) *table.Vocabulary {
	columns := make([]schema.Column, roleCount)
	copy(columns, []schema.Column{
		person: {Required: true, List: "Researchers"}, project: {List: "Projects"},
		day: {Required: true, Kind: schema.Day}, duration: {Required: true, Kind: schema.Hours},
	})
	seen := map[string]bool{}
	for r := range roleCount {
		columns[r].Header = r.String()
	}
	for _, list := range lists {
		for r, names := range list {
			for _, name := range names {
				if key := parse.Key(name); !seen[key] {
					columns[r].Aliases, seen[key] = append(columns[r].Aliases, name), true
				}
			}
		}
	}
	for i := range columns {
		if c := &columns[i]; c.Aliases != nil { // the best header has to be the column's own
			c.Header = c.Aliases[0]
		}
	}
	return table.NewVocabulary(&schema.Sheet{Columns: columns})
}

// knownHeaders returns every list of headers, the given one first.
func knownHeaders(first *headers) []*headers {
	lists := []*headers{first, &sheetHeaders}
	for i := range formats {
		lists = append(lists, &formats[i].headers)
	}
	return append(lists, &commonHeaders)
}

// formatOf returns the format whose signs are among some headers, or the zero format.
func formatOf(titles []string) format {
	lacks := func(sign string) bool {
		return !slices.ContainsFunc(titles, func(title string) bool {
			return parse.Key(title) == parse.Key(sign) || bareKey(title) == parse.Key(sign)
		})
	}
	for _, f := range formats {
		if !slices.ContainsFunc(f.signs, lacks) {
			return f
		}
	}
	return format{}
}

// bareKey returns a header's letters and digits, without its remark in brackets.
func bareKey(title string) string { return parse.Key(table.WithoutAsides(title)) }
