package formulate

import (
	"cmp"
	"slices"

	"grantplan/internal/numeric/parallel"
	"grantplan/internal/numeric/sums"
	"grantplan/portfolio"
)

// plan spreads the hours x over months and work packages: each allocation evenly over its span, and among its pool's
// work packages as the pool is divided.
func (l *layout) plan(in *inputs, x []float64, d division) portfolio.Plan {
	plan := blankPlan(in)
	lines := linesByPackage(plan, len(in.Packages))
	parallel.Ranges(len(l.projects), projectGrain, func(from, to int) {
		for _, p := range l.projects[from:to] {
			for _, k := range p.pools {
				l.spread(&l.pools[k], x, d.of(&l.pools[k]), lines)
			}
		}
	})
	return plan
}

// projectGrain is how many projects are worth handing to another core.
const projectGrain = 8

// blankPlan has a line without hours for everyone who is on a work package's team in any setup.
func blankPlan(in *inputs) portfolio.Plan {
	members, figures := 0, 0
	for i := range in.Packages {
		members += len(in.Packages[i].Team)
	}
	lines, lengths := make([]portfolio.Line, 0, members), make([]int, 0, members)
	var team []portfolio.ResearcherID
	for w := range portfolio.PackageID(len(in.Packages)) {
		team = in.team(team[:0], w)
		for _, r := range team {
			months := noMonths
			for setup := range in.setups {
				months = months.Hull(in.monthsOn(setup, w, r))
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

func (l *layout) spread(p *pool, x, shares []float64, lines packageLines) {
	at := 0 // teams are often alike, so a researcher's line is likely to be where the last one was
	for _, j := range p.allocations {
		allocation := l.allocations[j]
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
			months := line.Hours[allocation.months.First-line.First:][:allocation.months.Len()]
			for month := range months {
				months[month] = hours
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
	return sums.Total(line.Hours[months.First-line.First:][:months.Len()])
}
