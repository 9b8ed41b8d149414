package generate

import (
	"math"
	"slices"
	"time"

	"grantplan/portfolio"
)

// Paper returns a portfolio in the style of the experiments of Lera-Leri, Bistaffa and colleagues (PAIS 2024):
// a long succession of projects with up to 25 work packages, one team per project, and soft budgets.
// A thousand projects have about 1,700 researchers and 4 million figures of hours.
func Paper(projects int, seed uint64) *portfolio.Portfolio {
	g := paper{sampler: newSampler(seed, workStream), Portfolio: &portfolio.Portfolio{Settings: settings(0.8, 0.1, 0.1)}}
	start := float64(portfolio.NewMonth(2000, time.January))
	for range projects {
		g.addProject(portfolio.Month(start))
		start += g.exponential(0.18)
	}
	return g.Portfolio
}

type paper struct {
	sampler
	*portfolio.Portfolio
	promises [][]promise // by researcher
}

// A promise is a share of a researcher's time that some project has until a month.
type promise struct {
	share float64
	until portfolio.Month
}

func (g *paper) addProject(start portfolio.Month) {
	packages, hours := make([]portfolio.WorkPackage, g.between(1, 25)), 0.0
	months := run(start, 1)
	for i := range packages {
		packages[i] = portfolio.WorkPackage{
			Project: portfolio.ProjectID(len(g.Projects)),
			Name:    packageName(i),
			Months:  run(start, max(1, int(math.Round(g.normal(38.1, 4.7)))+1)),
			Hours:   math.Ceil(g.exponential(7.6e-4)),
		}
		hours += packages[i].Hours
		months = months.Hull(packages[i].Months)
	}

	project := newProject(len(g.Projects))
	project.Budget = hundredths(hours * g.uniform(26.4, 44.3))
	var team []portfolio.ResearcherID
	for missing := monthlyNeed(packages); missing > 0; {
		share := float64(g.between(1, 1000)) / 1000
		r := g.recruit(team, share, months)
		team = append(team, r)
		project.Targets = append(project.Targets, newTarget(r, portfolio.Always(), share))
		missing -= share * g.Researchers[r].HoursPerMonth
	}
	slices.Sort(team)
	for i := range packages {
		packages[i].Team = team
	}
	g.Projects, g.Packages = append(g.Projects, project), append(g.Packages, packages...)
}

// monthlyNeed returns the least steady effort that finishes work packages with a common start on time.
func monthlyNeed(packages []portfolio.WorkPackage) (need float64) {
	for _, deadline := range packages {
		due := 0.0
		for _, w := range packages {
			if w.Months.Last <= deadline.Months.Last {
				due += w.Hours
			}
		}
		need = max(need, due/float64(deadline.Months.Len()))
	}
	return need
}

// recruit returns a researcher outside the team who has the share to spare: usually a colleague, otherwise a newcomer.
func (g *paper) recruit(team []portfolio.ResearcherID, share float64, months portfolio.Span) portfolio.ResearcherID {
	newcomer := portfolio.ResearcherID(len(g.Researchers))
	r := portfolio.ResearcherID(g.between(0, int(newcomer)))
	if r == newcomer || g.happens(0.23) || slices.Contains(team, r) || g.load(r, months.First)+share > 1 {
		r = newcomer
		person := newResearcher(int(r), g.uniform(17.2, 54), float64(g.between(120, 140)), g.happens(0.5))
		g.Researchers, g.promises = append(g.Researchers, person), append(g.promises, nil)
	}
	g.promises[r] = append(g.promises[r], promise{share, months.Last})
	return r
}

// load returns the share of r that is promised in m. Projects are added in order of start, so no later month has more.
func (g *paper) load(r portfolio.ResearcherID, m portfolio.Month) (share float64) {
	for _, p := range g.promises[r] {
		if p.until >= m {
			share += p.share
		}
	}
	return share
}
