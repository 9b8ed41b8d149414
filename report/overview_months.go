package report

import (
	"strconv"
	"time"

	"grantplan/internal/overview"
	"grantplan/internal/words"
	"grantplan/internal/workbook/layout"
	"grantplan/portfolio"
)

// A monthsTable is the hours of one person or project while they are laid out: year by year, a row for each work
// package and whatever it is shared with.
type monthsTable struct {
	overview.Table
	*ledger
}

func (l *ledger) newMonthsTable(subject string, labels ...string) *monthsTable {
	header := append([]string{"Year"}, labels...)
	t := &monthsTable{overview.Table{Title: "Hours of " + subject, Labels: len(header)}, l}
	for m := time.January; m <= time.December; m++ {
		header = append(header, m.String()[:3])
	}
	header = append(header, "Total")
	t.Header, t.Note = header, "Grey is booked, and cream is for a proposal. Totals leave proposals out."
	return t
}

func (t *monthsTable) add(y *year, total bool, fill func(portfolio.Month) layout.Fill, labels ...string) {
	if y == nil || y.idle() {
		return
	}
	row := overview.Row{Total: total, Cells: []overview.Cell{{Text: strconv.Itoa(y.number)}}}
	for _, label := range labels {
		row.Cells = append(row.Cells, overview.Cell{Text: label})
	}
	figure := func(hours float64) string { return words.Number(t.hours(hours), t.shownDecimals()) }
	for m := range y.span().All() {
		cell := overview.Cell{}
		if hours := y.months[m%12].hours; hours > 0 {
			if cell.Text, cell.Fill = figure(hours), fill(m); m < t.open.First {
				cell.Fill = layout.FillBooked
			}
		}
		row.Cells = append(row.Cells, cell)
	}
	row.Cells = append(row.Cells, overview.Cell{Text: figure(calendar{*y}.sum(y.span()).hours)})
	t.Rows = append(t.Rows, row)
}

// addPost adds a row for each work package of a post that has hours of one class in a year.
func (t *monthsTable) addPost(p *post, c class, number int, label string) {
	for runs := p.runs; len(runs) > 0; {
		pkg, work := runs[0].pkg, calendar{}
		for ; len(runs) > 0 && runs[0].pkg == pkg; runs = runs[1:] {
			if classOf(runs[0].standing) == c {
				work.add(runs[0])
			}
		}
		t.add(work.year(number), false, always(fillOf(c.standing())), label, t.packages[pkg].Name)
	}
}

func (t *monthsTable) fill(
	work *account, posts []*post, label func(*post) string, total func(portfolio.Month) layout.Fill,
) overview.Table {
	for _, number := range work.years() {
		for c := range scenario {
			for _, p := range posts {
				t.addPost(p, c, number, label(p))
			}
			if c == firm {
				t.add(work[firm].year(number), true, total, "Total", "")
			}
		}
	}
	return t.Table
}

func (l *ledger) personMonthsTable(id int) overview.Table {
	if id < 0 || id >= len(l.people) {
		return overview.Table{}
	}
	person := &l.people[id]
	load := func(m portfolio.Month) layout.Fill {
		return layout.LoadFill(person.account[firm].at(m).hours, person.Capacity(m))
	}
	return l.newMonthsTable(person.Name, "Project", "Work package").
		fill(&person.account, person.posts, func(p *post) string { return l.projects[p.project].Name }, load)
}

func (l *ledger) projectMonthsTable(id int) overview.Table {
	if id < 0 || id >= len(l.projects) {
		return overview.Table{}
	}
	project := &l.projects[id]
	return l.newMonthsTable(project.Name, "Researcher", "Work package").
		fill(&project.account, project.posts, func(p *post) string { return l.people[p.who].Name }, always(layout.FillNone))
}
