package formulate

import (
	"cmp"
	"math"
	"slices"

	"grantplan/internal/rules/funds"
	"grantplan/portfolio"
)

// inputs are what a plan is made from, with the questions that several steps ask of it.
type inputs struct {
	*portfolio.Portfolio
	setups   []portfolio.Scenario // the one without a scenario first, and then by name
	previous map[portfolio.Cell]float64
	booked   bookedWork
	funds    [][]funds.Fund // by setup and project
	meanCost float64        // of an hour

	// monthlyFrom is, under the aim salaries, the month from which everyone with a Cover is planned month by month.
	monthlyFrom portfolio.Month
}

func newInputs(p *portfolio.Portfolio, previous map[portfolio.Cell]float64) *inputs {
	in := &inputs{Portfolio: p, setups: p.Setups(), previous: previous, booked: sumBooked(p), meanCost: p.MeanHourlyCost()}
	in.monthlyFrom = portfolio.Latest
	slices.SortFunc(in.setups[1:], func(a, b portfolio.Scenario) int { return cmp.Compare(a.Name, b.Name) })
	for i := range in.setups {
		in.funds = append(in.funds, funds.Of(p, &in.setups[i].Setup))
	}
	return in
}

// lows returns the months, before a project's last, that must not end below 0 in a setup.
func (in *inputs) lows(setup int, p portfolio.ProjectID) []portfolio.Month {
	if !in.Settings.HardBudgets() {
		return nil
	}
	return in.funds[setup][p].Lows()
}

// baseSetup is the index of the setup without a scenario.
const baseSetup = 0

// A setupSet says in which setups some hours exist, with a byte for each.
type setupSet string

func (p setupSet) has(setup int) bool { return p[setup] != 0 }

// chance returns the probability that a setup holds and that the project is won in it.
func (in *inputs) chance(setup int, p portfolio.ProjectID) float64 {
	return in.setups[setup].Probability * in.setups[setup].Projects[p].Probability
}

// certain reports whether the project, as it is in the setup, is part of the base world.
func (in *inputs) certain(setup int, p portfolio.ProjectID) bool {
	return setup == baseSetup && in.Projects[p].Committed()
}

// strictness returns the weight of a project's rule in a setup: hard in the base world, and soft elsewhere.
func (in *inputs) strictness(setup int, p portfolio.ProjectID, soft float64) float64 {
	if in.certain(setup, p) {
		return hard
	}
	return soft * in.chance(setup, p)
}

func (in *inputs) byResearcherName(a, b portfolio.ResearcherID) int {
	return cmp.Compare(in.Researchers[a].Name, in.Researchers[b].Name)
}

func (in *inputs) byProjectName(a, b portfolio.ProjectID) int {
	return cmp.Compare(in.Projects[a].Name, in.Projects[b].Name)
}

var noMonths = portfolio.Span{First: 1}

// openMonths returns the months of a work package that are to be planned in a setup.
func (in *inputs) openMonths(setup int, w portfolio.PackageID) portfolio.Span {
	s := &in.setups[setup]
	if pkg := &s.Packages[w]; !pkg.Absent && !s.Projects[pkg.Project].Absent {
		return in.Settings.Open(pkg.Months)
	}
	return noMonths
}

// team fills a slice with everyone who has open months on some work packages in any setup, in ascending order.
func (in *inputs) team(team []portfolio.ResearcherID, packages ...portfolio.PackageID) []portfolio.ResearcherID {
	for _, w := range packages {
		for setup := range in.setups {
			if in.openMonths(setup, w).Len() > 0 {
				team = append(team, in.setups[setup].Packages[w].Team...)
			}
		}
	}
	slices.Sort(team)
	return slices.Compact(team)
}

// monthsOn returns the open months of a researcher on a work package in a setup.
func (in *inputs) monthsOn(setup int, w portfolio.PackageID, r portfolio.ResearcherID) portfolio.Span {
	if _, onTeam := slices.BinarySearch(in.setups[setup].Packages[w].Team, r); onTeam {
		return in.openMonths(setup, w)
	}
	return noMonths
}

// noTarget applies to a cell that no row of targets covers.
var noTarget = portfolio.Target{MaxShare: math.Inf(1)}

// target returns the cell's target in a setup, and the researcher's capacity in each of its months.
func (in *inputs) target(c cell, setup int) (*portfolio.Target, float64) {
	capacity := in.setups[setup].Researchers[c.researcher].Capacity(c.months.First)
	for _, t := range c.targets[setup] {
		if t.Months.Contains(c.months.First) {
			return t, capacity
		}
	}
	return &noTarget, capacity
}

// previousHours returns the cell's hours a month in the previous plan, if they count.
func (in *inputs) previousHours(c cell) (hours float64, ok bool) {
	if in.Settings.StabilityWeight > 0 {
		hours, ok = in.previous[portfolio.Cell{Project: c.project, Researcher: c.researcher, Month: c.months.First}]
	}
	return hours, ok
}
