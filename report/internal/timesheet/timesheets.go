package timesheet

import (
	"fmt"
	"slices"
	"strings"

	"grantplan/internal/account"
	"grantplan/internal/workbook/layout"
	"grantplan/portfolio"
	"grantplan/report/internal/sheet"
)

// Timesheets says which timesheets a workbook has. The zero value means none.
type Timesheets string

// The choices of timesheets.
const (
	NoTimesheets      Timesheets = "none"
	MonthlyTimesheets Timesheets = "month" // a page for each researcher and month
	YearlyTimesheets  Timesheets = "year"  // a page for each researcher and calendar year
)

// A Task is a researcher's work of one class on one work package.
type Task struct {
	Project, Pkg layout.Value
	account.Monthly
}

// printedPages are the pages of one sheet, which is added with the first of them.
type printedPages struct {
	book  *sheet.Book
	setup layout.PageSetup
	page  *layout.Page
}

func (p *printedPages) next() *layout.Page {
	if p.page == nil {
		p.page = p.book.Page(p.setup)
	} else {
		p.page.Break()
	}
	return p.page
}

// Add adds printed pages for each researcher and month, or year, in which they have firm work: a declaration
// for each grant that takes one, and a timesheet of all their hours if there is any other work.
func Add(b *sheet.Book, l *account.Ledger, people []account.Person, period Timesheets) {
	sheets := &printedPages{book: b, setup: layout.PageSetup{
		Name: "Timesheets", Portrait: period == MonthlyTimesheets,
		About: "A page to print and sign for each researcher and " + string(period) + ".",
	}}
	switch period {
	case NoTimesheets:
	case MonthlyTimesheets:
		eachTimesheet(l, people, period, func(person *account.Person, tasks []Task, month portfolio.Span) {
			monthlyTimesheet(b, l, sheets.next(), person, tasks, month.First)
		}, func(d declaration, month portfolio.Span) { monthlyDeclaration(b, l, sheets.next(), d, month.First) })
	case YearlyTimesheets:
		// The two forms have quite different columns, so each has a sheet.
		eachTimesheet(l, people, period, func(person *account.Person, tasks []Task, year portfolio.Span) {
			yearlyTimesheet(b, l, sheets.next(), person, tasks, year)
		}, func(declaration, portfolio.Span) {})
		declarations := &printedPages{book: b, setup: layout.PageSetup{
			Name: "Declarations", Portrait: true, About: "Days on each grant that pays by the day, to sign month by month.",
		}}
		eachTimesheet(l, people, period, func(*account.Person, []Task, portfolio.Span) {},
			func(d declaration, year portfolio.Span) { yearlyDeclaration(b, l, declarations.next(), d, year) })
	}
}

// eachTimesheet visits the pages, by researcher and period.
func eachTimesheet(l *account.Ledger,
	people []account.Person, period Timesheets,
	timesheet func(*account.Person, []Task, portfolio.Span), declare func(declaration, portfolio.Span),
) {
	for i := range people {
		person := &people[i]
		tasks := TasksOf(l, person, account.Firm)
		for _, months := range timesheetSpans(person.ByClass[account.Firm], period) {
			worked := assignmentsIn(person, months)
			if slices.ContainsFunc(worked, func(p *account.Assignment) bool { return !l.Projects[p.Project].ClaimsDays() }) {
				timesheet(person, tasks, months)
			}
			for _, p := range worked {
				if l.Projects[p.Project].ClaimsDays() {
					declare(declarationOf(l, person, p), months)
				}
			}
		}
	}
}

// assignmentsIn returns the assignments on which a researcher has firm hours in some months.
func assignmentsIn(person *account.Person, months portfolio.Span) []*account.Assignment {
	idle := func(p *account.Assignment) bool { return p.ByClass[account.Firm].Sum(months).Hours <= 0 }
	return slices.DeleteFunc(slices.Clone(person.Assignments), idle)
}

// TasksOf returns a researcher's work of one class, by project and work package.
func TasksOf(l *account.Ledger, person *account.Person, c account.Class) (tasks []Task) {
	for _, p := range person.Assignments {
		tasks = append(tasks, tasksOn(l, p, c)...)
	}
	return tasks
}

func tasksOn(l *account.Ledger, p *account.Assignment, c account.Class) (tasks []Task) {
	for k, r := range p.Runs {
		if k == 0 || r.Package != p.Runs[k-1].Package {
			tasks = append(tasks,
				Task{Project: layout.Str(l.Projects[p.Project].Name), Pkg: layout.Str(l.Packages[r.Package].Name)})
		}
		if account.ClassOf(r.Standing) == c {
			tasks[len(tasks)-1].Add(r)
		}
	}
	return tasks
}

// timesheetSpans returns the months or years in which there are hours.
func timesheetSpans(work account.Monthly, period Timesheets) (spans []portfolio.Span) {
	for m, a := range work.Within(portfolio.Always()) {
		span := portfolio.Span{First: m, Last: m}
		if period == YearlyTimesheets {
			span = account.YearSpan(m.Year())
		}
		if a.Hours > 0 && (len(spans) == 0 || spans[len(spans)-1] != span) {
			spans = append(spans, span)
		}
	}
	return spans
}

// leadMonth says whether a month's hours or days are booked or planned. It returns that word, and their look.
func leadMonth(l *account.Ledger, page *layout.Page, m portfolio.Month, unit string) (status string, fill layout.Fill) {
	defer page.Gap()
	if l.Past.Contains(m) {
		page.Lead("BOOKED "+strings.ToUpper(unit)+", as given in the input.", layout.FillBooked)
		return "Booked", layout.FillBooked
	}
	page.Lead(plannedNotWorked(unit), layout.FillWarn)
	return "Planned", layout.FillNone
}

// leadYear is like leadMonth.
func leadYear(l *account.Ledger, page *layout.Page, year portfolio.Span, unit string) {
	warning := plannedNotWorked(unit)
	if year.First < l.Open.First && l.HasBooked() {
		warning = fmt.Sprintf("Months before %s are booked (grey italics). Any others are PLANNED, not worked.", l.Open.First)
	}
	page.Lead(warning, layout.FillWarn)
	page.Gap()
}

func plannedNotWorked(unit string) string {
	return fmt.Sprintf("PLANNED %s: this is not a record of %s worked.", strings.ToUpper(unit), unit)
}

func monthInFull(m portfolio.Month) string { return m.FirstDay().Format("January 2006") }

func wideField(title string) layout.Field {
	return layout.Field{Title: title, Format: layout.FormatText, MinWidth: 26}
}

// blankField is a column to write in.
func blankField(title string) layout.Field { return layout.Field{Title: title, MinWidth: 22} }

func monthlyTimesheet(
	b *sheet.Book, l *account.Ledger, page *layout.Page, person *account.Person, tasks []Task, m portfolio.Month,
) {
	page.Heading(person.Name + ", " + monthInFull(m))
	status, fill := leadMonth(l, page, m, "hours")
	sheet.AddPersonCodes(page, person)
	t := page.Table(wideField("Project"), wideField("Work package"), b.HoursField(status+" hours"),
		blankField("Hours worked"))
	for _, task := range tasks {
		if a := task.At(m); a.Hours > 0 {
			t.Add(task.Project, task.Pkg, b.HoursCell(a).Fill(fill))
		}
	}
	t.Total(layout.Str("Total"))
	endTimesheet(l, page, person, portfolio.Span{First: m, Last: m})
}

func yearlyTimesheet(
	b *sheet.Book, l *account.Ledger, page *layout.Page, person *account.Person, tasks []Task, year portfolio.Span,
) {
	number := year.First.Year()
	page.Heading(fmt.Sprint(person.Name, ", ", number))
	leadYear(l, page, year, "hours")
	sheet.AddPersonCodes(page, person)
	fields := b.GridFields(b.HoursField(""), l.HasBooked(), sheet.TextField("Project"), sheet.TextField("Work package"))
	g := b.NewGrid(page.Table(fields...), 2)
	for _, task := range tasks {
		if y := task.Year(number); y != nil && !y.Empty() {
			g.AddYear(y, portfolio.Committed, b.HoursCell, task.Project, task.Pkg)
		}
	}
	g.Total(g.SubtotalRow(number, sheet.SameFill(layout.FillNone), layout.Str("Total"))...)
	endTimesheet(l, page, person, year)
}

func endTimesheet(l *account.Ledger, page *layout.Page, person *account.Person, months portfolio.Span) {
	var projects []account.Project
	for _, p := range assignmentsIn(person, months) {
		projects = append(projects, l.Projects[p.Project])
	}
	sheet.AddProjectCodes(page, projects)
	sign(page)
}

func sign(page *layout.Page) { page.Signatures("Researcher", "Supervisor") }
