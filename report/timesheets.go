package report

import (
	"fmt"
	"slices"
	"strings"

	"grantplan/internal/workbook/layout"
	"grantplan/portfolio"
)

// A task is a researcher's work of one class on one work package.
type task struct {
	project, pkg layout.Value
	calendar
}

func (b *book) timesheets() { b.addTimesheets(b.people, b.in.Timesheets) }

// A pad is printed pages on one sheet, which is added with the first of them.
type pad struct {
	book  *book
	setup layout.PageSetup
	page  *layout.Page
}

func (p *pad) next() *layout.Page {
	if p.page == nil {
		p.page = p.book.Page(p.setup)
	} else {
		p.page.Break()
	}
	return p.page
}

// addTimesheets adds printed pages for each researcher and month, or year, in which they have firm work: a declaration
// for each grant that takes one, and a timesheet of all their hours if there is any other work.
func (b *book) addTimesheets(people []personEntry, period Timesheets) {
	sheets := &pad{book: b, setup: layout.PageSetup{
		Name: "Timesheets", Portrait: period == MonthlyTimesheets,
		About: "A page to print and sign for each researcher and " + string(period) + ".",
	}}
	switch period {
	case NoTimesheets:
	case MonthlyTimesheets:
		b.eachTimesheet(people, period, func(person *personEntry, tasks []task, month portfolio.Span) {
			b.monthlyTimesheet(sheets.next(), person, tasks, month.First)
		}, func(d declaration, month portfolio.Span) { b.monthlyDeclaration(sheets.next(), d, month.First) })
	case YearlyTimesheets:
		// The two forms have quite different columns, so each has a sheet.
		b.eachTimesheet(people, period, func(person *personEntry, tasks []task, year portfolio.Span) {
			b.yearlyTimesheet(sheets.next(), person, tasks, year)
		}, func(declaration, portfolio.Span) {})
		declarations := &pad{book: b, setup: layout.PageSetup{
			Name: "Declarations", Portrait: true, About: "Days on each grant that pays by the day, to sign month by month.",
		}}
		b.eachTimesheet(people, period, func(*personEntry, []task, portfolio.Span) {},
			func(d declaration, year portfolio.Span) { b.yearlyDeclaration(declarations.next(), d, year) })
	}
}

// eachTimesheet visits the pages, by researcher and period.
func (b *book) eachTimesheet(
	people []personEntry, period Timesheets,
	timesheet func(*personEntry, []task, portfolio.Span), declare func(declaration, portfolio.Span),
) {
	for i := range people {
		person := &people[i]
		tasks := b.tasksOf(person, firm)
		for _, months := range timesheetSpans(person.account[firm], period) {
			worked := postsIn(person, months)
			if slices.ContainsFunc(worked, func(p *post) bool { return !b.declares(p.project) }) {
				timesheet(person, tasks, months)
			}
			for _, p := range worked {
				if b.declares(p.project) {
					declare(b.declarationOf(person, p), months)
				}
			}
		}
	}
}

// postsIn returns the posts on which a researcher has firm hours in some months.
func postsIn(person *personEntry, months portfolio.Span) []*post {
	idle := func(p *post) bool { return p.account[firm].sum(months).hours <= 0 }
	return slices.DeleteFunc(slices.Clone(person.posts), idle)
}

func (b *book) tasksOf(person *personEntry, c class) (tasks []task) {
	for _, p := range person.posts {
		tasks = append(tasks, b.tasksOn(p, c)...)
	}
	return tasks
}

func (b *book) tasksOn(p *post, c class) (tasks []task) {
	for k, r := range p.runs {
		if k == 0 || r.pkg != p.runs[k-1].pkg {
			tasks = append(tasks,
				task{project: layout.Str(b.projects[p.project].Name), pkg: layout.Str(b.packages[r.pkg].Name)})
		}
		if classOf(r.standing) == c {
			tasks[len(tasks)-1].add(r)
		}
	}
	return tasks
}

// timesheetSpans returns the months or years in which there are hours.
func timesheetSpans(work calendar, period Timesheets) (spans []portfolio.Span) {
	for m, a := range work.within(portfolio.Always()) {
		span := portfolio.Span{First: m, Last: m}
		if period == YearlyTimesheets {
			span = yearSpan(m.Year())
		}
		if a.hours > 0 && (len(spans) == 0 || spans[len(spans)-1] != span) {
			spans = append(spans, span)
		}
	}
	return spans
}

// leadMonth says whether a month's hours or days are booked or planned. It returns that word, and their look.
func (b *book) leadMonth(page *layout.Page, m portfolio.Month, unit string) (status string, fill layout.Fill) {
	defer page.Gap()
	if b.past.Contains(m) {
		page.Lead("BOOKED "+strings.ToUpper(unit)+", as given in the input.", layout.FillBooked)
		return "Booked", layout.FillBooked
	}
	page.Lead(plannedNotWorked(unit), layout.FillWarn)
	return "Planned", layout.FillNone
}

// leadYear is like leadMonth.
func (b *book) leadYear(page *layout.Page, year portfolio.Span, unit string) {
	warning := plannedNotWorked(unit)
	if year.First < b.open.First && b.booked() {
		warning = fmt.Sprintf("Months before %s are booked (grey italics). Any others are PLANNED, not worked.", b.open.First)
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

func (b *book) monthlyTimesheet(page *layout.Page, person *personEntry, tasks []task, m portfolio.Month) {
	page.Heading(person.Name + ", " + monthInFull(m))
	status, fill := b.leadMonth(page, m, "hours")
	addPersonCodes(page, person)
	t := page.Table(wideField("Project"), wideField("Work package"), b.hoursField(status+" hours"),
		blankField("Hours worked"))
	for _, task := range tasks {
		if a := task.at(m); a.hours > 0 {
			t.Add(task.project, task.pkg, b.hoursCell(a).Fill(fill))
		}
	}
	t.Total(layout.Str("Total"))
	b.endTimesheet(page, person, portfolio.Span{First: m, Last: m})
}

func (b *book) yearlyTimesheet(page *layout.Page, person *personEntry, tasks []task, year portfolio.Span) {
	number := year.First.Year()
	page.Heading(fmt.Sprint(person.Name, ", ", number))
	b.leadYear(page, year, "hours")
	addPersonCodes(page, person)
	fields := b.gridFields(b.hoursField(""), b.booked(), textField("Project"), textField("Work package"))
	g := b.newGrid(page.Table(fields...), 2)
	for _, task := range tasks {
		if y := task.year(number); y != nil && !y.idle() {
			g.addYear(y, portfolio.Committed, b.hoursCell, task.project, task.pkg)
		}
	}
	g.Total(g.subtotal(number, always(layout.FillNone), layout.Str("Total"))...)
	b.endTimesheet(page, person, year)
}

func (b *book) endTimesheet(page *layout.Page, person *personEntry, months portfolio.Span) {
	var projects []projectEntry
	for _, p := range postsIn(person, months) {
		projects = append(projects, b.projects[p.project])
	}
	addProjectCodes(page, projects)
	sign(page)
}

func sign(page *layout.Page) { page.Signatures("Researcher", "Supervisor") }
