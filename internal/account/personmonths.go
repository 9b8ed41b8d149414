package account

import (
	"cmp"
	"slices"

	"grantplan/internal/numeric/controlled"
	"grantplan/portfolio"
)

// PersonMonths returns the booked and the planned person-months of each of a project's assignments on a work package.
func (l *Ledger) PersonMonths(project *Project, w *Package, c Class) []float64 {
	figures := make([]float64, 2*len(project.Assignments))
	for _, r := range w.Runs {
		if ClassOf(r.Standing) != c {
			continue
		}
		k, _ := slices.BinarySearchFunc(project.Assignments, r.Researcher,
			func(p *Assignment, who portfolio.ResearcherID) int {
				return cmp.Compare(p.Researcher, who)
			})
		k *= 2
		if r.Standing != portfolio.Booked {
			k++
		}
		for _, hours := range r.hours {
			figures[k] += hours / l.Portfolio.Settings.HoursPerPersonMonth
		}
	}
	return figures
}

// RoundBothWays rounds the columns of PersonMonths to hundredths, so that they add up by researcher and by work
// package.
func RoundBothWays(columns [][]float64) {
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
