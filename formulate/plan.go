package formulate

import (
	"cmp"
	"slices"

	"grantplan/internal/numeric/parallel"
	"grantplan/portfolio"
)

// plan spreads a solution over months and work packages: each allocation evenly over its stint, and among its pool's
// work packages as the pool is divided.
func (m *model) plan(x []float64) portfolio.Plan {
	lines := make(packageLines, len(m.Packages))
	parallel.Ranges(len(m.projects), 16, func(from, to int) {
		for _, p := range m.projects[from:to] {
			for _, w := range p.packages {
				lines[w] = m.blankLines(w)
			}
			for _, k := range p.pools {
				m.spread(&m.pools[k], x, lines)
			}
		}
	})
	return portfolio.Plan{Lines: slices.Concat(lines...)}
}

// blankLines returns a line without hours for everyone who is on a work package's team in any setup.
func (m *model) blankLines(w portfolio.PackageID) []portfolio.Line {
	var team []portfolio.ResearcherID
	for setup := range m.setups {
		if m.openMonths(setup, w).Len() > 0 {
			team = append(team, m.setups[setup].Packages[w].Team...)
		}
	}
	slices.Sort(team)
	team = slices.Compact(team)
	lines := make([]portfolio.Line, len(team))
	for k, r := range team {
		months := noMonths
		for setup := range m.setups {
			if slices.Contains(m.setups[setup].Packages[w].Team, r) {
				months = months.Hull(m.openMonths(setup, w))
			}
		}
		lines[k] = portfolio.Line{Package: w, Researcher: r, First: months.First, Hours: make([]float64, months.Len())}
	}
	return lines
}

func (m *model) spread(p *pool, x []float64, lines packageLines) {
	shares, total := []float64{1}, 0.0
	if p.divided() {
		shares = x[p.first:][:len(p.packages)]
	}
	for _, share := range shares {
		total += share
	}
	for k, w := range p.packages {
		var line *portfolio.Line
		for _, j := range p.allocations {
			allocation := m.allocations[j]
			hours := x[j] / float64(allocation.months.Len()) * (shares[k] / total)
			if !(hours > negligible) {
				continue
			}
			if line == nil || line.Researcher != allocation.researcher {
				line = lines.find(w, allocation.researcher)
			}
			for month := allocation.months.First; month <= allocation.months.Last; month++ {
				line.Hours[month-line.First] = hours
			}
		}
	}
}

// packageLines are the lines of a plan, by work package.
type packageLines [][]portfolio.Line

func linesByPackage(plan portfolio.Plan, packages int) packageLines {
	lines := make(packageLines, packages)
	for i, l := range plan.Lines {
		lines[l.Package] = plan.Lines[i-len(lines[l.Package]) : i+1]
	}
	return lines
}

// find returns the line of a researcher who is on the work package's team.
func (l packageLines) find(w portfolio.PackageID, r portfolio.ResearcherID) *portfolio.Line {
	at, _ := slices.BinarySearchFunc(l[w], r, func(line portfolio.Line, r portfolio.ResearcherID) int {
		return cmp.Compare(line.Researcher, r)
	})
	return &l[w][at]
}

// hours adds up a line over some of its months.
func (l packageLines) hours(w portfolio.PackageID, r portfolio.ResearcherID, months portfolio.Span) float64 {
	line := l.find(w, r)
	return sumInOrder(line.Hours[months.First-line.First:][:months.Len()])
}

// sumInOrder adds from left to right. The order of floats.Sum depends on where its slice lies in memory.
func sumInOrder(values []float64) (sum float64) {
	for _, v := range values {
		sum += v
	}
	return sum
}
