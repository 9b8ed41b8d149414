package targets

import (
	"math"
	"slices"

	"grantplan/internal/numeric/sums"
	"grantplan/portfolio"
)

// derive spreads what each work package still needs over its team's open months. If none needs any hours at all, it
// only marks the months, and spendBudget finds their share.
func (p *Project) derive(booked []float64) (rows []Row) {
	hasHours := func(id portfolio.PackageID) bool { return p.Setup.Packages[id].Hours > 0 }
	needsHours := slices.ContainsFunc(p.Packages, hasHours)
	for _, id := range p.Packages {
		w := &p.Setup.Packages[id]
		months := p.Settings.Open(w.Months)
		if !needsHours {
			rows = append(rows, forTeam(w, months, 0, portfolio.FromBudget)...)
			continue
		}
		capacities := make([]float64, len(w.Team))
		for k, r := range w.Team {
			capacities[k] = p.Lifetime.Capacity(&p.Setup.Researchers[r], months)
		}
		var share float64
		if capacity := sortedSum(capacities); capacity > 0 {
			share = max(0, w.Hours-booked[id]) / capacity
		}
		rows = append(rows, forTeam(w, months, share, portfolio.FromHours)...)
	}
	return rows
}

// sortedSum adds values up so that the order of rows cannot change the last digit.
func sortedSum(values []float64) float64 {
	slices.Sort(values)
	return sums.Total(values)
}

func forTeam(w *portfolio.WorkPackage, months portfolio.Span, share float64, origin portfolio.Origin) []Row {
	rows := make([]Row, len(w.Team))
	for k, r := range w.Team {
		rows[k] = Row{Package: AnyPackage, Target: portfolio.Target{
			Researcher: r, Months: months, Share: share, MaxShare: math.Inf(1), Origin: origin,
		}}
	}
	return rows
}

// spendBudget finds the share of the targets that come from the budget, if there are any.
func (p *Project) spendBudget(project *portfolio.Project, d *Derivation) {
	var costs []float64
	for i := range project.Targets {
		if t := &project.Targets[i]; t.Origin == portfolio.FromBudget {
			person, cost := &p.Setup.Researchers[t.Researcher], 0.0
			for m := range t.Months.All() {
				cost += person.Capacity(m) * p.Lifetime.Part(m) * d.Charge(t.Researcher, m)
			}
			costs = append(costs, cost)
		}
	}
	if costs != nil {
		project.Spending = portfolio.Spending{Booked: d.Spent, FullTeam: sortedSum(costs)}
		project.SpendBudget()
	}
}
