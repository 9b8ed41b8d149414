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
	person  *account.Person
	project *account.Project
	funder  portfolio.Funder
	tasks   []Task
}

func declarationOf(l *account.Ledger, person *account.Person, p *account.Assignment) declaration {
	project := &l.Projects[p.Project]
	funder := project.FunderRules
	return declaration{person, project, funder, tasksOn(l, p, account.Firm)}
}

func (d *declaration) dayLength(m portfolio.Month) float64 {
	return d.funder.DayLengthIn(d.person.Researcher, portfolio.Span{First: m, Last: m})
}

// dayInWords gives the length of a day in some months, and says when it changes.
func (d *declaration) dayInWords(months portfolio.Span) string {
	length := d.funder.DayLengthIn(d.person.Researcher, months)
	text := words.Hours(length)
	for m := range months.All() {
		if next := d.dayLength(m); next != length && d.person.Employed(m) > 0 {
			length, text = next, fmt.Sprintf("%s; %s from %s", text, words.Hours(next), m)
		}
	}
	return text
}

func (d *declaration) addFacts(page *layout.Page, months portfolio.Span) {
	sheet.AddFacts(page, [2]string{"Funder", d.funder.Name}, [2]string{"Project", d.project.Name})
	page.Facts(layout.Fact{Label: "Grant number", Value: layout.Str(d.project.GrantNumber)}) // if blank, to write in
	sheet.AddFacts(page, [2]string{"Account code", d.project.AccountCode})
	sheet.AddPersonCodes(page, d.person)
	sheet.AddFacts(page, [2]string{"One day", d.dayInWords(months)})
}

func daysField(title string) layout.Field {
	return layout.Field{Title: title, Format: layout.FormatHours.With(4), Sum: true}
}

// cells returns some hours of a month, for the given field, and their days.
func (d *declaration) cells(m portfolio.Month, hours float64, field int, fill layout.Fill) []layout.Value {
	days := layout.Formula(fmt.Sprintf("{%d}/%v", field, d.dayLength(m)), hours/d.dayLength(m))
	return []layout.Value{layout.Num(hours).Fill(fill), days.Fill(fill)}
}

func monthlyDeclaration(b *sheet.Book, l *account.Ledger, page *layout.Page, d declaration, m portfolio.Month) {
	page.Heading("Declaration of days: " + d.person.Name + ", " + monthInFull(m))
	status, fill := leadMonth(l, page, m, "days")
	d.addFacts(page, portfolio.Span{First: m, Last: m})
	t := page.Table(wideField("Work package"), b.HoursField(status+" hours"), daysField(status+" days"),
		blankField("Days worked"))
	for _, task := range d.tasks {
		if a := task.At(m); a.Hours > 0 {
			t.Add(append([]layout.Value{task.Pkg}, d.cells(m, l.Hours(a.Hours), 1, fill)...)...)
		}
	}
	t.Total(layout.Str("Total"))
	sign(page)
}

// yearlyDeclaration has the months of a year on one page, each with room for its own signatures.
func yearlyDeclaration(b *sheet.Book, l *account.Ledger, page *layout.Page, d declaration, year portfolio.Span) {
	page.Heading(fmt.Sprint("Declaration of days: ", d.person.Name, ", ", year.First.Year()))
	leadYear(l, page, year, "days")
	d.addFacts(page, year)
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
				t.Add(append([]layout.Value{layout.MonthCell(m), task.Pkg}, d.cells(m, l.Hours(a.Hours), 2, fill)...)...)
			}
		}
		if t.Len() > before {
			t.Subtotal(layout.MonthCell(m), layout.Str("Total"))
		}
	}
}
