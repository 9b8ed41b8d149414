package report

import (
	"cmp"
	"math"
	"slices"

	"grantplan/internal/words"
	"grantplan/internal/workbook/layout"
	"grantplan/portfolio"
)

// effortSheet has a table for each project in the layout of a proposal's summary of staff effort.
func (b *book) effortSheet() {
	page := b.Page(layout.PageSetup{
		Name: "Staff effort", Title: "Person-months by researcher and work package", Portrait: true,
		About: "Person-months by researcher and work package, laid out as in a proposal.",
	})
	page.Note("A person-month is " + words.Hours(b.p.Settings.HoursPerPersonMonth) +
		". Each figure is rounded up or down to 0.01 so that a work package's total is right.")
	for c := range classes {
		for i := range b.projects {
			if project := &b.projects[i]; project.account[c].sum(portfolio.Always()).hours > 0 {
				b.addEffort(page, project, c)
			}
		}
	}
}

func (b *book) addEffort(page *layout.Page, project *projectEntry, c class) {
	figure := func(title string) layout.Field {
		return layout.Field{Title: title, Format: layout.FormatHours, Sum: true, MinWidth: 8}
	}
	booked := project.account[c].touches(b.past)
	fields := []layout.Field{textField("Researcher"), onlyIf(booked, groupField("Status"))}
	var columns [][]float64 // for each work package, two figures for each post: booked and planned
	for _, w := range project.packages {
		if len(w.account[c]) > 0 {
			fields, columns = append(fields, figure(w.Name)), append(columns, b.personMonths(project, w, c))
		}
	}
	var rows [][]layout.Value
	for k := range 2 * len(project.posts) {
		s := [...]portfolio.Standing{portfolio.Booked, c.standing()}[k%2]
		if !slices.ContainsFunc(columns, func(column []float64) bool { return column[k] != 0 }) {
			continue
		}
		row := []layout.Value{layout.Str(b.people[project.posts[k/2].who].Name), statusCell(s)}
		for _, column := range columns {
			row = append(row, layout.Num(column[k]).Fill(fillOf(s)))
		}
		rows = append(rows, append(row, layout.SumOf(2, len(row)-1).Fill(fillOf(s)).Bold()))
	}
	const surround = 6 // rows of heading, header and totals
	page.KeepTogether(len(rows) + surround)
	page.Heading(project.Name + [...]string{"", " (pending: if it is won)", " (only in a scenario)"}[c])
	t := page.Table(append(fields, figure("Total"))...)
	for _, row := range rows {
		t.Add(row...)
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
	apportion(figures)
	return figures
}

// apportion rounds figures to hundredths so that they add up to their rounded sum, by the largest remainders.
func apportion(figures []float64) {
	remainders, order, spare := make([]float64, len(figures)), make([]int, len(figures)), 0.0
	for i, x := range figures {
		hundredths := roundTo(100*x, 6)
		figures[i] = math.Floor(hundredths)
		remainders[i], order[i] = hundredths-figures[i], i
		spare += remainders[i]
	}
	slices.SortStableFunc(order, func(i, j int) int { return cmp.Compare(remainders[j], remainders[i]) })
	for _, i := range order[:int(math.Round(spare))] {
		figures[i]++
	}
	for i := range figures {
		figures[i] /= 100
	}
}
