package formulate

import (
	"cmp"
	"slices"

	"grantplan/portfolio"
)

// bookedWork adds up the hours and costs of the closed months.
type bookedWork struct {
	packageHours []float64
	byProject    [][]portfolio.Actual
	byResearcher [][]portfolio.Actual
}

func sumBooked(p *portfolio.Portfolio) bookedWork {
	b := bookedWork{
		packageHours: make([]float64, len(p.Packages)),
		byProject:    make([][]portfolio.Actual, len(p.Projects)),
		byResearcher: make([][]portfolio.Actual, len(p.Researchers)),
	}
	for w := range p.Packages {
		b.packageHours[w] = p.Packages[w].Unbooked
	}
	// Sorted by size, the sums do not depend on the order of rows.
	for _, a := range slices.SortedFunc(slices.Values(p.Actuals), func(a, b portfolio.Actual) int {
		return cmp.Or(cmp.Compare(a.Hours, b.Hours), cmp.Compare(a.Cost, b.Cost))
	}) {
		project := p.Packages[a.Package].Project
		b.packageHours[a.Package] += a.Hours
		b.byProject[project] = append(b.byProject[project], a)
		b.byResearcher[a.Researcher] = append(b.byResearcher[a.Researcher], a)
	}
	return b
}

func (b *bookedWork) cost(p portfolio.ProjectID, months portfolio.Span) (sum float64) {
	for _, a := range b.byProject[p] {
		if months.Contains(a.Month) {
			sum += a.Cost
		}
	}
	return sum
}

// hours adds up a researcher's hours in some months, each times its weight.
func (b *bookedWork) hours(
	r portfolio.ResearcherID, months portfolio.Span, weight func(portfolio.Actual) float64,
) float64 {
	sum := 0.0
	for _, a := range b.byResearcher[r] {
		if months.Contains(a.Month) {
			sum += a.Hours * weight(a)
		}
	}
	return sum
}
