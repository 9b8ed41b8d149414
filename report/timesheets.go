package report

import (
	"fmt"

	"grantplan/internal/workbook/layout"
	"grantplan/portfolio"
)

// A task is a researcher's work of one class on one work package.
type task struct {
	project, pkg layout.Value
	calendar
}

func (b *book) timesheets() { b.addTimesheets(b.people, b.in.Timesheets) }

// addTimesheets adds a printed page for each researcher and month, or year, in which they have firm work.
func (b *book) addTimesheets(people []personEntry, period Timesheets) {
	if period != MonthlyTimesheets && period != YearlyTimesheets || b.whole[firm].sum(b.horizon).hours == 0 {
		return
	}
	page := b.Page(layout.PageSetup{
		Name: "Timesheets", Portrait: period == MonthlyTimesheets,
		About: "A page to print and sign for each researcher and " + string(period) + ".",
	})
	begun := false
	for i := range people {
		person := &people[i]
		tasks := b.tasksOf(person, firm)
		for _, months := range timesheetSpans(person.account[firm], period) {
			if begun {
				page.Break()
			}
			begun = true
			if period == MonthlyTimesheets {
				b.monthlyTimesheet(page, person, tasks, months.First)
			} else {
				b.yearlyTimesheet(page, person, tasks, months.First.Year())
			}
		}
	}
}

func (b *book) tasksOf(person *personEntry, c class) (tasks []task) {
	for _, p := range person.posts {
		for k, r := range p.runs {
			if k == 0 || r.pkg != p.runs[k-1].pkg {
				tasks = append(tasks,
					task{project: layout.Str(b.projects[p.project].Name), pkg: layout.Str(b.packages[r.pkg].Name)})
			}
			if classOf(r.standing) == c {
				tasks[len(tasks)-1].add(r)
			}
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

const plannedNotWorked = "PLANNED HOURS: this is not a record of hours worked."

func (b *book) monthlyTimesheet(page *layout.Page, person *personEntry, tasks []task, m portfolio.Month) {
	page.Heading(person.Name + ", " + m.FirstDay().Format("January 2006"))
	title, fill := "Planned hours", layout.FillNone
	if m < b.open.First {
		title, fill = "Booked hours", layout.FillBooked
		page.Lead("BOOKED HOURS, as given in the input.", fill)
	} else {
		page.Lead(plannedNotWorked, layout.FillWarn)
	}
	page.Gap()
	const wide, roomToWrite = 26, 22
	t := page.Table(
		layout.Field{Title: "Project", Format: layout.FormatText, MinWidth: wide},
		layout.Field{Title: "Work package", Format: layout.FormatText, MinWidth: wide},
		b.hoursField(title), layout.Field{Title: "Hours worked", MinWidth: roomToWrite})
	for _, task := range tasks {
		if a := task.at(m); a.hours > 0 {
			t.Add(task.project, task.pkg, b.hoursCell(a).Fill(fill))
		}
	}
	t.Total(layout.Str("Total"))
	sign(page)
}

func (b *book) yearlyTimesheet(page *layout.Page, person *personEntry, tasks []task, number int) {
	page.Heading(fmt.Sprint(person.Name, ", ", number))
	warning := plannedNotWorked
	if yearSpan(number).First < b.open.First && b.booked() {
		warning = fmt.Sprintf("Months before %s are booked (grey italics). Any others are PLANNED, not worked.", b.open.First)
	}
	page.Lead(warning, layout.FillWarn)
	page.Gap()
	fields := b.gridFields(b.hoursField(""), b.booked(), textField("Project"), textField("Work package"))
	g := b.newGrid(page.Table(fields...), 2)
	for _, task := range tasks {
		if y := task.year(number); y != nil && !y.idle() {
			g.addYear(y, portfolio.Committed, b.hoursCell, task.project, task.pkg)
		}
	}
	g.Total(g.subtotal(number, always(layout.FillNone), layout.Str("Total"))...)
	sign(page)
}

func sign(page *layout.Page) { page.Signatures("Researcher", "Supervisor") }
