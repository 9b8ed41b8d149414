package formulate

import (
	"context"
	"slices"

	"grantplan/portfolio"
)

// unhedged returns the plan of an office that ignores uncertainty: it plans its committed work as if nothing else
// could happen, and then fits the rest around that as well as it can.
func (m model) unhedged(ctx context.Context) (*portfolio.Plan, error) {
	certain := *m.in.Portfolio
	certain.Scenarios, certain.Projects = nil, slices.Clone(m.in.Projects)
	for i := range certain.Projects {
		certain.Projects[i].Absent = !certain.Projects[i].Committed()
	}
	alone := newModel(&certain, m.in.previous)
	solution, err := alone.solve(ctx, nil)
	if err != nil {
		return nil, err
	}
	committed := linesByPackage(alone.plan(solution.X, solution.division), len(m.in.Packages))

	around := m.with(fixCommitted(m.in, m.layout, m.problem, committed))
	solution, err = around.solve(ctx, nil)
	if err != nil {
		return nil, err
	}
	plan := around.plan(solution.X, solution.division)
	for _, line := range plan.Lines {
		for k := range line.Hours {
			month := line.First + portfolio.Month(k)
			if m.in.Standing(line.Package, line.Researcher, month) == portfolio.Committed {
				line.Hours[k] = committed.hours(line.Package, line.Researcher, portfolio.Span{First: month, Last: month})
			}
		}
	}
	return &plan, nil
}

// fixCommitted returns a copy of a problem in which the base world's variables are fixed at the given hours,
// and its hard rules, which those keep, are dropped.
func fixCommitted(in *inputs, l *layout, given *problem, committed packageLines) *problem {
	fixed := given.clone()
	values := make([]float64, len(fixed.Variables))
	add := func(j int32, hours float64) {
		values[j] += hours
		fixed.Variables[j].Lower, fixed.Variables[j].Upper = values[j], values[j]
	}
	for _, p := range l.pools {
		if !p.setups.has(baseSetup) || !in.certain(baseSetup, p.project) {
			continue
		}
		for _, j := range p.allocations {
			for _, w := range p.packages {
				hours := committed.hours(w, l.allocations[j].researcher, l.allocations[j].months)
				add(j, hours)
				p.route(w, func(outlet int32) { add(fixed.firstOutlet+outlet, hours) })
			}
		}
	}
	for i := range fixed.Rows {
		row, means := &fixed.Rows[i], &fixed.meanings[i]
		fixedLink := means.role == linkRow && fixed.isFixed(row.Terms[len(row.Terms)-1].Variable)
		if means.Kind != "" && !means.tentative || fixedLink {
			for _, side := range [...]*float64{&row.Below, &row.Above} {
				if *side == hard {
					*side = 0
				}
			}
		}
	}
	return fixed
}
