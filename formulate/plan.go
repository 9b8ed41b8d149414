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
	plan := portfolio.Plan{Lines: m.listLines()}
	lines := linesByPackage(plan, len(m.Packages))
	parallel.Ranges(len(m.projects), projectGrain, func(from, to int) {
		for i := from; i < to; i++ {
			m.addMonths(&m.projects[i], lines)
			for _, k := range m.projects[i].pools {
				m.spread(&m.pools[k], x, lines)
			}
		}
	})
	return plan
}

// projectGrain is how many projects are worth handing to another core.
const projectGrain = 8

// listLines returns a line without months for everyone who is on a work package's team in any setup.
func (m *model) listLines() []portfolio.Line {
	seats := 0
	for i := range m.Packages {
		seats += len(m.Packages[i].Team)
	}
	lines := make([]portfolio.Line, 0, seats)
	var team []portfolio.ResearcherID
	for w := range portfolio.PackageID(len(m.Packages)) {
		team = m.team(team[:0], w)
		for _, r := range team {
			lines = append(lines, portfolio.Line{Package: w, Researcher: r})
		}
	}
	return lines
}

// addMonths gives each line of a project the months that it has in any setup, without hours.
func (m *model) addMonths(p *project, lines packageLines) {
	var spans []portfolio.Span
	figures := 0
	for _, w := range p.packages {
		for _, line := range lines[w] {
			months := noMonths
			for setup := range m.setups {
				months = months.Hull(m.monthsOn(setup, w, line.Researcher))
			}
			spans, figures = append(spans, months), figures+months.Len()
		}
	}
	hours := make([]float64, figures)
	for _, w := range p.packages {
		for k := range lines[w] {
			n := spans[0].Len()
			lines[w][k].First, lines[w][k].Hours = spans[0].First, hours[:n:n]
			spans, hours = spans[1:], hours[n:]
		}
	}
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
