package formulate

import (
	"cmp"
	"slices"

	"grantplan/portfolio"
)

// A ledger adds up what is booked.
type ledger struct {
	packageHours []float64
	byProject    [][]portfolio.Actual
	byResearcher [][]portfolio.Actual
}

func newLedger(p *portfolio.Portfolio) ledger {
	l := ledger{
		packageHours: make([]float64, len(p.Packages)),
		byProject:    make([][]portfolio.Actual, len(p.Projects)),
		byResearcher: make([][]portfolio.Actual, len(p.Researchers)),
	}
	// Sorted by size, the sums do not depend on the order of rows.
	for _, a := range slices.SortedFunc(slices.Values(p.Actuals), func(a, b portfolio.Actual) int {
		return cmp.Or(cmp.Compare(a.Hours, b.Hours), cmp.Compare(a.Cost, b.Cost))
	}) {
		project := p.Packages[a.Package].Project
		l.packageHours[a.Package] += a.Hours
		l.byProject[project] = append(l.byProject[project], a)
		l.byResearcher[a.Researcher] = append(l.byResearcher[a.Researcher], a)
	}
	return l
}

func (l *ledger) cost(p portfolio.ProjectID, months portfolio.Span) (sum float64) {
	for _, a := range l.byProject[p] {
		if months.Contains(a.Month) {
			sum += a.Cost
		}
	}
	return sum
}

func (l *ledger) hours(r portfolio.ResearcherID, months portfolio.Span, counts func(portfolio.PackageID) bool) float64 {
	sum := 0.0
	for _, a := range l.byResearcher[r] {
		if months.Contains(a.Month) && counts(a.Package) {
			sum += a.Hours
		}
	}
	return sum
}
