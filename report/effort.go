package report

import (
	"cmp"
	"slices"

	"grantplan/internal/numeric/controlled"
	"grantplan/internal/words"
	"grantplan/internal/workbook/layout"
	"grantplan/portfolio"
)

// effortSheet has a table for each project in the layout of a proposal's summary of staff effort.
func (b *book) effortSheet() {
	page := b.Page(layout.PageSetup{
		Name: "Staff effort", Title: "Person-months by researcher and work package", Portrait: true,
		About: "Person-months by researcher and work package, as in a proposal, and as current and pending support.",
	})
	page.Note("A person-month is " + words.Hours(b.p.Settings.HoursPerPersonMonth) +
		". Each figure is rounded up or down to 0.01 so that the totals are right both ways.")
	for c := range classes {
		for i := range b.projects {
			if project := &b.projects[i]; project.account[c].sum(portfolio.Always()).hours > 0 {
				b.addEffort(page, project, c)
			}
		}
	}
	b.addSupport(page)
}

func (b *book) addEffort(page *layout.Page, project *projectEntry, c class) {
	figure := func(title string) layout.Field {
		return layout.Field{Title: title, Format: layout.FormatHours, Sum: true, MinWidth: 8}
	}
	booked := project.account[c].touches(b.past)
	fields := make([]layout.Field, 0, len(project.packages)+3)
	fields = append(fields, textField("Researcher"), onlyIf(booked, groupField("Status")))
	var columns [][]float64 // for each work package, two figures for each post: booked and planned
	for _, w := range project.packages {
		if len(w.account[c]) > 0 {
			fields, columns = append(fields, figure(w.Name)), append(columns, b.personMonths(project, w, c))
		}
	}
	roundBothWays(columns)
	var listed []int
	for k := range 2 * len(project.posts) {
		if slices.ContainsFunc(columns, func(column []float64) bool { return column[k] != 0 }) {
			listed = append(listed, k)
		}
	}
	const surround = 6 // rows of heading, header and totals
	page.KeepTogether(len(listed) + surround)
	page.Heading(project.Name + [...]string{"", " (pending: if it is won)", " (only in a scenario)"}[c])
	t, row := page.Table(append(fields, figure("Total"))...), make([]layout.Value, 0, len(fields)+1)
	for _, k := range listed {
		s := [...]portfolio.Standing{portfolio.Booked, c.standing()}[k%2]
		row = append(row[:0], layout.Str(b.people[project.posts[k/2].who].Name), statusCell(s))
		for _, column := range columns {
			row = append(row, layout.Num(column[k]).Fill(fillOf(s)))
		}
		t.Add(append(row, layout.SumOf(2, len(row)-1).Fill(fillOf(s)).Bold())...)
	}
	if booked {
		totalOf(t, portfolio.Booked)
		totalOf(t, portfolio.Committed)
	}
	t.Total(layout.Str("Total"))
}

// personMonths returns the booked and the planned person-months of each of a project's posts on a work package.
func (b *book) personMonths(project *projectEntry, w *packageEntry, c class) []float64 {
	figures := make([]float64, 2*len(project.posts))
	for _, r := range w.runs {
		if classOf(r.standing) != c {
			continue
		}
		k, _ := slices.BinarySearchFunc(project.posts, r.who, func(p *post, who portfolio.ResearcherID) int {
			return cmp.Compare(p.who, who)
		})
		if k *= 2; r.standing != portfolio.Booked {
			k++
		}
		for _, hours := range r.hours {
			figures[k] += hours / b.p.Settings.HoursPerPersonMonth
		}
	}
	return figures
}

// roundBothWays rounds the columns of personMonths to hundredths, so that they add up by researcher and by work
// package.
func roundBothWays(columns [][]float64) {
	var figures []controlled.Figure
	for w, column := range columns {
		for k, value := range column {
			if value != 0 {
				figures = append(figures, controlled.Figure{Row: k / 2, Part: k % 2, Column: w, Value: 100 * value})
			}
		}
	}
	controlled.Round(figures)
	for _, f := range figures {
		columns[f.Column][2*f.Row+f.Part] = f.Value / 100
	}
}
