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
	return t
}

func (t *monthsTable) add(y *account.Year, total bool, fill func(portfolio.Month) layout.Fill, labels ...string) {
	if y == nil || y.Empty() {
		return
	}
	row := overview.Row{Total: total, Cells: []overview.Cell{{Text: strconv.Itoa(y.Number)}}}
	for _, label := range labels {
		row.Cells = append(row.Cells, overview.Cell{Text: label})
	}
	figure := func(hours float64) string { return words.Number(t.ledger.Hours(hours), t.ledger.ShownDecimals()) }
	for m := range y.Span().All() {
		cell := overview.Cell{}
		if hours := y.Months[m%12].Hours; hours > 0 {
			cell.Text, cell.Fill = figure(hours), fill(m)
			if m < t.ledger.Open.First {
				cell.Fill = layout.FillBooked
			}
		}
		row.Cells = append(row.Cells, cell)
	}
	row.Cells = append(row.Cells, overview.Cell{Text: figure(account.Monthly{*y}.Sum(y.Span()).Hours)})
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
		t.add(work.Year(number), false, sheet.SameFill(sheet.FillOf(c.Standing())), label, t.ledger.Packages[pkg].Name)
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
				t.add(work[account.Firm].Year(number), true, total, "Total", "")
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
