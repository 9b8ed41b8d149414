package formulate

import (
	"context"
	"errors"
	"slices"

	"grantplan/internal/numeric/parallel"
	"grantplan/portfolio"
)

// addUncertain completes a result for the grants in hand of p. Its plan gets lines without hours for the proposals and
// scenarios, and if the result is to be explained, each of those is planned in its turn.
func addUncertain(ctx context.Context, p *portfolio.Portfolio, result *portfolio.Result, explain bool) {
	if result.Status == portfolio.Stopped && len(result.Plan.Lines) == 0 {
		return
	}
	in := newInputs(p, nil)
	wide := blankPlan(in)
	lines := linesByPackage(wide, len(p.Packages))
	for _, line := range result.Plan.Lines {
		to := lines.find(line.Package, line.Researcher)
		copy(to.Hours[line.First-to.First:], line.Hours)
	}
	result.Plan = wide
	if !explain || result.Salaries == nil {
		return
	}
	all := listWhatIfs(in)
	parallel.Each(len(all), func(k int) {
		switch first, err := planAgain(ctx, comeTrue(p, all[k])); {
		case err == nil:
			all[k].Status, all[k].Paid = portfolio.Optimal, first.Paid
		case errors.Is(err, errNoPlan):
			all[k].Status = portfolio.Infeasible
		default:
			all[k].Status = portfolio.Stopped
		}
	})
	result.Salaries.WhatIfs = all
}

// listWhatIfs lists each proposal, all of them together, and each scenario.
func listWhatIfs(in *inputs) (all []portfolio.WhatIf) {
	var proposals []portfolio.ProjectID
	for i := range in.Projects {
		if in.Projects[i].Pending() {
			proposals = append(proposals, portfolio.ProjectID(i))
		}
	}
	slices.SortFunc(proposals, in.byProjectName)
	for _, project := range proposals {
		all = append(all, portfolio.WhatIf{Won: []portfolio.ProjectID{project}})
	}
	if len(proposals) > 1 {
		all = append(all, portfolio.WhatIf{Won: proposals})
	}
	for _, s := range in.setups[1:] {
		all = append(all, portfolio.WhatIf{Scenario: s.Name})
	}
	return all
}

// comeTrue returns p as it is if a what-if comes true.
func comeTrue(p *portfolio.Portfolio, w portfolio.WhatIf) *portfolio.Portfolio {
	q := *p
	for _, s := range p.Scenarios {
		if s.Name == w.Scenario {
			q.Setup = s.Setup
		}
	}
	q.Projects = slices.Clone(q.Projects)
	for _, project := range w.Won {
		q.Projects[project].Probability = 1
	}
	return &q
}
