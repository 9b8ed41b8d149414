package timesheet

import (
	"fmt"

	"grantplan/internal/account"
	"grantplan/internal/words"
	"grantplan/internal/workbook/layout"
	"grantplan/portfolio"
	"grantplan/report/internal/sheet"
)

// A funder that pays by the day takes a declaration of days for each person, grant and month, in place of a timesheet.
// The days are not rounded: that happens once, over the whole reporting period.

// A declaration is one person's work on one grant.
type declaration struct {
	person    *account.Person
	project   *account.Project
	funder    portfolio.Funder
	dayLength float64
	tasks     []Task
}

func declarationOf(l *account.Ledger, person *account.Person, p *account.Assignment) declaration {
	project := &l.Projects[p.Project]
	funder := project.FunderRules
	return declaration{person, project, funder, funder.DayLength(person.Researcher), tasksOn(l, p, account.Firm)}
}

func (d *declaration) addFacts(page *layout.Page) {
	sheet.AddFacts(page, [2]string{"Funder", d.funder.Name}, [2]string{"Project", d.project.Name})
	page.Facts(layout.Fact{Label: "Grant number", Value: layout.Str(d.project.GrantNumber)}) // if blank, to write in
	sheet.AddFacts(page, [2]string{"Account code", d.project.AccountCode})
	sheet.AddPersonCodes(page, d.person)
	sheet.AddFacts(page, [2]string{"One day", words.Hours(d.dayLength)})
}

func daysField(title string) layout.Field {
	return layout.Field{Title: title, Format: layout.FormatHours.With(4), Sum: true}
}

// cells returns some hours, for the given field, and their days.
func (d *declaration) cells(hours float64, field int, fill layout.Fill) []layout.Value {
	days := layout.Formula(fmt.Sprintf("{%d}/%v", field, d.dayLength), hours/d.dayLength)
	return []layout.Value{layout.Num(hours).Fill(fill), days.Fill(fill)}
}

func monthlyDeclaration(b *sheet.Book, l *account.Ledger, page *layout.Page, d declaration, m portfolio.Month) {
	page.Heading("Declaration of days: " + d.person.Name + ", " + monthInFull(m))
	status, fill := leadMonth(l, page, m, "days")
	d.addFacts(page)
	t := page.Table(wideField("Work package"), b.HoursField(status+" hours"), daysField(status+" days"),
		blankField("Days worked"))
	for _, task := range d.tasks {
		if a := task.At(m); a.Hours > 0 {
			t.Add(append([]layout.Value{task.Pkg}, d.cells(l.Hours(a.Hours), 1, fill)...)...)
		}
	}
	t.Total(layout.Str("Total"))
	sign(page)
}

// yearlyDeclaration has the months of a year on one page, each with room for its own signatures.
func yearlyDeclaration(b *sheet.Book, l *account.Ledger, page *layout.Page, d declaration, year portfolio.Span) {
	page.Heading(fmt.Sprint("Declaration of days: ", d.person.Name, ", ", year.First.Year()))
	leadYear(l, page, year, "days")
	d.addFacts(page)
	t := page.Table(layout.Field{Title: "Month", Format: layout.FormatMonth}, sheet.TextField("Work package"),
		b.HoursField("Hours"), daysField("Days"), layout.Field{Title: "Days worked"},
		blankField("Researcher: date and signature"), blankField("Supervisor: date and signature"))
	for m := range year.All() {
		fill, before := layout.FillNone, t.Len()
		if l.Past.Contains(m) {
			fill = layout.FillBooked
		}
		for _, task := range d.tasks {
			if a := task.At(m); a.Hours > 0 {
				t.Add(append([]layout.Value{layout.MonthCell(m), task.Pkg}, d.cells(l.Hours(a.Hours), 2, fill)...)...)
			}
		}
		if t.Len() > before {
			t.Subtotal(layout.MonthCell(m), layout.Str("Total"))
		}
	}
}
