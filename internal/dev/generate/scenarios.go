package generate

import (
	"math"
	"slices"

	"grantplan/portfolio"
)

// addScenarios adds one scenario of each kind. None can make a plan impossible, because outside the base world only
// the budgets of new projects are hard, and no hours at all keep those.
func (g *crowd) addScenarios(d sampler) {
	p := g.p
	colleague := portfolio.ResearcherID(len(p.Researchers))
	project, pkg := portfolio.ProjectID(len(p.Projects)), portfolio.PackageID(len(p.Packages))
	p.Researchers = append(p.Researchers, portfolio.Researcher{Name: "Newcomer", Absent: true})
	p.Projects = append(p.Projects, portfolio.Project{Name: "Extra", Absent: true, Funder: portfolio.NoFunder})
	p.Packages = append(p.Packages, portfolio.WorkPackage{Project: project, Name: packageName(0), Absent: true})

	add := func(name string, probability float64) *portfolio.Setup {
		p.Scenarios = append(p.Scenarios, portfolio.Scenario{Name: name, Probability: probability, Setup: portfolio.Setup{
			Researchers: slices.Clone(p.Researchers), Projects: slices.Clone(p.Projects), Packages: slices.Clone(p.Packages),
		}})
		return &p.Scenarios[len(p.Scenarios)-1].Setup
	}
	winExtra(d, add("New project", 0.15), pkg)
	cutBudget(add("Cut", 0.1), portfolio.ProjectID(d.IntN(max(1, g.Projects-g.Pending))))
	loseResearcher(d, add("Leaver", 0.15))
	extend(add("Extension", 0.2))
	hire(d, add("Hire", 0.05), colleague)
}

// The scenarios turn on the first work package, which is committed, lasts at least two years, and stays open.
const pivot portfolio.PackageID = 0

func secondYear(s *portfolio.Setup) portfolio.Span { return run(s.Packages[pivot].Months.First+12, 12) }

// winExtra fills in an absent work package and its project, which want much of the pivot's team.
func winExtra(d sampler, s *portfolio.Setup, w portfolio.PackageID) {
	pkg := &s.Packages[w]
	pkg.Absent, pkg.Months, pkg.Team = false, secondYear(s), s.Packages[pivot].Team
	project := &s.Projects[pkg.Project]
	project.Absent, project.Probability = false, 1
	for _, r := range pkg.Team {
		share := hundredths(d.uniform(0.3, 0.7))
		hours := math.Floor(share * s.Researchers[r].HoursPerMonth * float64(pkg.Months.Len()))
		project.Targets = append(project.Targets, newTarget(r, portfolio.Always(), share))
		project.Budget += math.Floor(1.1*hours*s.Researchers[r].HourlyCost) + 1
		pkg.Hours += hours
	}
}

func cutBudget(s *portfolio.Setup, project portfolio.ProjectID) {
	s.Projects[project].Budget = math.Ceil(0.85 * s.Projects[project].Budget)
}

func loseResearcher(d sampler, s *portfolio.Setup) {
	team := s.Packages[pivot].Team
	s.Researchers[team[d.IntN(len(team))]].To = (secondYear(s).First + 5).LastDay()
}

func extend(s *portfolio.Setup) {
	pkg := &s.Packages[pivot]
	pkg.Months.Last += 6
	pkg.Hours = math.Ceil(1.1 * pkg.Hours)
}

func hire(d sampler, s *portfolio.Setup, r portfolio.ResearcherID) {
	name := s.Researchers[r].Name
	s.Researchers[r] = newResearcher(int(r), d.uniform(18, 30), 130, true)
	s.Researchers[r].Name, s.Researchers[r].From = name, secondYear(s).First.FirstDay()
	pkg := &s.Packages[pivot]
	pkg.Team = append(slices.Clip(pkg.Team), r)
	project := &s.Projects[pkg.Project]
	project.Targets = append(slices.Clip(project.Targets), newTarget(r, secondYear(s), 0.3))
}
