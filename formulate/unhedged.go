package formulate

import (
	"context"
	"slices"

	"grantplan/lsq"
	"grantplan/portfolio"
)

// unhedged returns the plan of an office that ignores uncertainty: it plans its committed work as if nothing else
// could happen, and then fits the rest around that as well as it can.
func (m *model) unhedged(ctx context.Context) (*portfolio.Plan, error) {
	certain := *m.Portfolio
	certain.Scenarios, certain.Projects = nil, slices.Clone(m.Projects)
	for i := range certain.Projects {
		certain.Projects[i].Absent = !certain.Projects[i].Committed()
	}
	alone := newModel(&certain, m.previous)
	solution, err := alone.solve(ctx, nil)
	if err != nil {
		return nil, err
	}
	committed := linesByPackage(alone.plan(solution.X, solution.division), len(m.Packages))

	around := m.withCommitted(committed)
	if solution, err = around.solve(ctx, nil); err != nil {
		return nil, err
	}
	plan := around.plan(solution.X, solution.division)
	for _, line := range plan.Lines {
		for k := range line.Hours {
			month := line.First + portfolio.Month(k)
			if m.Standing(line.Package, line.Researcher, month) == portfolio.Committed {
				line.Hours[k] = committed.hours(line.Package, line.Researcher, portfolio.Span{First: month, Last: month})
			}
		}
	}
	return &plan, nil
}

// withCommitted returns a copy of m in which the base world's variables are fixed at the given hours, and its hard
// rules, which those keep, are dropped.
func (m *model) withCommitted(committed packageLines) *model {
	fixed := *m
	fixed.problem = lsq.Problem{Variables: slices.Clone(m.problem.Variables), Rows: slices.Clone(m.problem.Rows)}
	values := make([]float64, len(m.problem.Variables))
	add := func(j int32, hours float64) {
		values[j] += hours
		fixed.problem.Variables[j].Lower, fixed.problem.Variables[j].Upper = values[j], values[j]
	}
	for _, p := range m.pools {
		if !p.in.has(baseSetup) || !m.certain(baseSetup, p.project) {
			continue
		}
		for _, j := range p.allocations {
			for _, w := range p.packages {
				hours := committed.hours(w, m.allocations[j].researcher, m.allocations[j].months)
				add(j, hours)
				p.route(w, func(outlet int32) { add(outlet, hours) })
			}
		}
	}
	for i := range fixed.problem.Rows {
		row, means := &fixed.problem.Rows[i], &m.meanings[i]
		fixedLink := means.role == linkRow && fixed.isFixed(row.Terms[len(row.Terms)-1].Variable)
		if means.Kind != "" && !means.tentative || fixedLink {
			for _, side := range [...]*float64{&row.Below, &row.Above} {
				if *side == hard {
					*side = 0
				}
			}
		}
	}
	return &fixed
}
