package formulate

import (
	"cmp"
	"slices"

	"grantplan/internal/numeric/parallel"
	"grantplan/portfolio"
)

// plan spreads a solution over months and work packages: each allocation evenly over its stint, and among its pool's
// work packages as the pool is divided.
func (m *model) plan(x []float64, d division) portfolio.Plan {
	plan := m.blankPlan()
	lines := linesByPackage(plan, len(m.Packages))
	parallel.Ranges(len(m.projects), projectGrain, func(from, to int) {
		for _, p := range m.projects[from:to] {
			for _, k := range p.pools {
				m.spread(&m.pools[k], x, d.of(&m.pools[k]), lines)
			}
		}
	})
	return plan
}

// projectGrain is how many projects are worth handing to another core.
const projectGrain = 8

// blankPlan has a line without hours for everyone who is on a work package's team in any setup.
func (m *model) blankPlan() portfolio.Plan {
	seats, figures := 0, 0
	for i := range m.Packages {
		seats += len(m.Packages[i].Team)
	}
	lines, lengths := make([]portfolio.Line, 0, seats), make([]int, 0, seats)
	var team []portfolio.ResearcherID
	for w := range portfolio.PackageID(len(m.Packages)) {
		team = m.team(team[:0], w)
		for _, r := range team {
			months := noMonths
			for setup := range m.setups {
				months = months.Hull(m.monthsOn(setup, w, r))
			}
			lines = append(lines, portfolio.Line{Package: w, Researcher: r, First: months.First})
			lengths, figures = append(lengths, months.Len()), figures+months.Len()
		}
	}
	hours := make([]float64, figures)
	for i, n := range lengths {
		lines[i].Hours, hours = hours[:n:n], hours[n:]
	}
	return portfolio.Plan{Lines: lines}
}

func (m *model) spread(p *pool, x, shares []float64, lines packageLines) {
	at := 0 // teams are often alike, so a researcher's line is likely to be where the last one was
	for _, j := range p.allocations {
		allocation := m.allocations[j]
		monthly := x[j] / float64(allocation.months.Len())
		for k, w := range p.packages {
			hours := monthly * shares[k]
			if !(hours > negligible) {
				continue
			}
			if at >= len(lines[w]) || lines[w][at].Researcher != allocation.researcher {
				at = lines.place(w, allocation.researcher)
			}
			line := &lines[w][at]
			stint := line.Hours[allocation.months.First-line.First:][:allocation.months.Len()]
			for month := range stint {
				stint[month] = hours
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
	return &l[w][l.place(w, r)]
}

func (l packageLines) place(w portfolio.PackageID, r portfolio.ResearcherID) int {
	at, _ := slices.BinarySearchFunc(l[w], r, func(line portfolio.Line, r portfolio.ResearcherID) int {
		return cmp.Compare(line.Researcher, r)
	})
	return at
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
