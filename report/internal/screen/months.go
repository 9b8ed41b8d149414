package screen

import (
	"strconv"
	"time"

	"grantplan/internal/account"
	"grantplan/internal/overview"
	"grantplan/internal/words"
	"grantplan/internal/workbook/layout"
	"grantplan/portfolio"
	"grantplan/report/internal/sheet"
)

// A monthsTable is the hours of one person or project while they are laid out: year by year, a row for each work
// package and whatever it is shared with.
type monthsTable struct {
	overview.Table
	ledger *account.Ledger
}

func newMonthsTable(l *account.Ledger, subject string, labels ...string) *monthsTable {
	header := append([]string{"Year"}, labels...)
	t := &monthsTable{overview.Table{Title: "Hours of " + subject, Labels: len(header)}, l}
	for m := time.January; m <= time.December; m++ {
		header = append(header, m.String()[:3])
	}
	header = append(header, "Total")
	t.Header, t.Note = header, "Grey is booked, and cream is for a proposal. Totals leave proposals out."
	if l.AimsAtSalaries() {
		t.Title = "Effort and cost of " + subject
		t.Note = "Percentages are of each person's own time, and totals are cost. Grey is booked."
	}
	return t
}

// figure states the work of some months: in hours or, under the aim salaries, as a share of one person's time.
// A total is nobody's, and is then money.
func (t *monthsTable) figure(y *account.Year, months portfolio.Span, who *account.Person) string {
	l, work := t.ledger, account.Monthly{*y}.Sum(months)
	switch {
	case !l.AimsAtSalaries():
		return words.Number(l.Hours(work.Hours), l.ShownDecimals())
	case who == nil:
		return words.Fixed(l.Money(work.Cents), 0)
	}
	capacity := 0.0
	for m := range months.All() {
		capacity += who.Capacity(m)
	}
	if capacity == 0 { // as for hours that are booked in a month of leave
		return words.Hours(work.Hours)
	}
	return words.Percent(work.Hours / capacity)
}

// add adds a year of one person's work, or of a total if who is nil.
func (t *monthsTable) add(
	y *account.Year, who *account.Person, fill func(portfolio.Month) layout.Fill, labels ...string,
) {
	if y == nil || y.Empty() {
		return
	}
	row := overview.Row{Total: who == nil, Cells: []overview.Cell{{Text: strconv.Itoa(y.Number)}}}
	for _, label := range labels {
		row.Cells = append(row.Cells, overview.Cell{Text: label})
	}
	for m := range y.Span().All() {
		cell := overview.Cell{}
		if y.Months[m%12].Hours > 0 {
			cell.Text, cell.Fill = t.figure(y, portfolio.Span{First: m, Last: m}, who), fill(m)
			if m < t.ledger.Open.First {
				cell.Fill = layout.FillBooked
			}
		}
		row.Cells = append(row.Cells, cell)
	}
	row.Cells = append(row.Cells, overview.Cell{Text: t.figure(y, y.Extent(), who)})
	t.Rows = append(t.Rows, row)
}

// addAssignment adds a row for each work package of an assignment that has hours of one class in a year.
func (t *monthsTable) addAssignment(p *account.Assignment, c account.Class, number int, label string) {
	for runs := p.Runs; len(runs) > 0; {
		pkg, work := runs[0].Package, account.Monthly{}
		for ; len(runs) > 0 && runs[0].Package == pkg; runs = runs[1:] {
			if account.ClassOf(runs[0].Standing) == c {
				work.Add(runs[0])
			}
		}
		t.add(work.Year(number), &t.ledger.People[p.Researcher], sheet.SameFill(sheet.FillOf(c.Standing())),
			label, t.ledger.Packages[pkg].Name)
	}
}

func (t *monthsTable) fill(
	work *account.ByClass, assignments []*account.Assignment, label func(*account.Assignment) string,
	total func(portfolio.Month) layout.Fill,
) overview.Table {
	for _, number := range work.Years() {
		for c := range account.ScenarioOnly {
			for _, p := range assignments {
				t.addAssignment(p, c, number, label(p))
			}
			if c == account.Firm {
				t.add(work[account.Firm].Year(number), nil, total, "Total", "")
			}
		}
	}
	return t.Table
}

// PersonMonthsTable returns a researcher's hours by month, or an empty table if nobody has that ID.
func PersonMonthsTable(l *account.Ledger, id int) overview.Table {
	if id < 0 || id >= len(l.People) {
		return overview.Table{}
	}
	person := &l.People[id]
	load := func(m portfolio.Month) layout.Fill {
		return layout.LoadFill(person.ByClass[account.Firm].At(m).Hours, person.Capacity(m))
	}
	return newMonthsTable(l, person.Name, "Project", "Work package").
		fill(&person.ByClass, person.Assignments, func(p *account.Assignment) string { return l.Projects[p.Project].Name },
			load)
}

// ProjectMonthsTable returns a project's hours by month, or an empty table if no project has that ID.
func ProjectMonthsTable(l *account.Ledger, id int) overview.Table {
	if id < 0 || id >= len(l.Projects) {
		return overview.Table{}
	}
	project := &l.Projects[id]
	return newMonthsTable(l, project.Name, "Researcher", "Work package").
		fill(&project.ByClass, project.Assignments,
			func(p *account.Assignment) string { return l.People[p.Researcher].Name }, sheet.SameFill(layout.FillNone))
}
