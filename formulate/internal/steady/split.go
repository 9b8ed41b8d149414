package steady

import (
	"slices"

	"grantplan/internal/rules/audit"
	"grantplan/portfolio"
)

// split divides the share of each cell among its work packages. It also returns, for each project whose work packages
// cannot all get what they need from those hours, the ones that are short.
func (t Task) split(
	rules *audit.Model, shares []float64, needs []need,
) (plan portfolio.Plan, short [][]portfolio.PackageID, err error) {
	hours := make([]float64, len(shares))
	for c, cell := range rules.Cells {
		hours[c] = shares[c] * t.Portfolio.Researchers[cell.Researcher].Capacity(cell.Month)
	}
	plan = rules.Blank()
	shared := scaleTo(rules, plan, hours)
	isOther := func(b portfolio.Breach) bool { return b.Kind != portfolio.RequiredHours }
	if !shared || slices.ContainsFunc(rules.Judge(plan, nil).Breaches, isOther) {
		return plan, nil, nil // there is nothing to divide, or no division could help
	}
	result, err := t.Solve(withFixedCells(rules, shares, needs))
	if err != nil || result.Status != portfolio.Optimal && result.Status != portfolio.Feasible {
		return plan, nil, err
	}
	scaleTo(rules, result.Plan, hours)
	if result.Accepted == nil {
		return result.Plan, nil, nil
	}
	byProject := make([][]portfolio.PackageID, len(t.Portfolio.Projects))
	for _, b := range result.Accepted.Shortfalls {
		byProject[b.Project] = append(byProject[b.Project], b.Package)
	}
	return result.Plan, slices.DeleteFunc(byProject, func(set []portfolio.PackageID) bool { return set == nil }), nil
}

// scaleTo gives each cell of a plan exactly its hours, in the proportions that its lines have, or else in equal parts.
// It reports whether any cell has more than one line.
func scaleTo(rules *audit.Model, plan portfolio.Plan, hours []float64) (shared bool) {
	each := func(visit func(c audit.CellID, figure *float64)) {
		for _, line := range plan.Lines {
			first := rules.Origin(line.Package, line.Researcher) + audit.CellID(line.First)
			for k := range line.Hours {
				visit(first+audit.CellID(k), &line.Hours[k])
			}
		}
	}
	sums, lines := make([]float64, len(hours)), make([]float64, len(hours))
	each(func(c audit.CellID, figure *float64) { sums[c], lines[c] = sums[c]+*figure, lines[c]+1 })
	each(func(c audit.CellID, figure *float64) {
		part := 1 / lines[c]
		if sums[c] > 0 {
			part = *figure / sums[c]
		}
		*figure, shared = part*hours[c], shared || lines[c] > 1
	})
	return shared
}

// withFixedCells returns a portfolio in which each cell must have the given share, so that planning it only divides
// hours. It accepts any shortfall. The least one falls on just those work packages that compete for too few hours.
func withFixedCells(rules *audit.Model, shares []float64, needs []need) *portfolio.Portfolio {
	p := *rules.Portfolio
	s := &p.Settings
	s.Aim, s.RoundSharesTo, s.AcceptedShortfall = portfolio.TargetsAim, 0, 1
	s.UnderspendWeight, s.OverspendWeight, s.CoverWeight = 0, 0, 0
	p.Projects, p.Packages = slices.Clone(p.Projects), slices.Clone(p.Packages)
	for w, n := range needs {
		p.Packages[w].Hours -= n.short
	}
	for i := range p.Projects {
		p.Projects[i].Targets = nil
	}
	for c, cell := range rules.Cells {
		share, targets := shares[c], &p.Projects[cell.Project].Targets
		if n := len(*targets); n > 0 && (*targets)[n-1].Researcher == cell.Researcher && (*targets)[n-1].Share == share {
			(*targets)[n-1].Months.Last = cell.Month
			continue
		}
		*targets = append(*targets, portfolio.Target{
			Researcher: cell.Researcher, Months: portfolio.Span{First: cell.Month, Last: cell.Month},
			Share: share, MinShare: share, MaxShare: share,
		})
	}
	return &p
}
