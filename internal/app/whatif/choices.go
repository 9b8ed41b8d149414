package whatif

import "grantplan/portfolio"

// A Choice is a contract or a grant whose end can be moved.
type Choice struct {
	Name string
	End  portfolio.Month
}

// Choices returns the people whose last contract has an end, and the projects that have any months.
func Choices(p *portfolio.Portfolio) (contracts, grants []Choice) {
	for i := range p.Researchers {
		if r := &p.Researchers[i]; !r.Absent && !r.End().IsZero() {
			contracts = append(contracts, Choice{r.Name, portfolio.MonthOf(r.End())})
		}
	}
	ends := make([]portfolio.Month, len(p.Projects))
	for i := range p.Packages {
		if w := &p.Packages[i]; !w.Absent {
			ends[w.Project] = max(ends[w.Project], w.Months.Last)
		}
	}
	for i, end := range ends {
		if end != 0 {
			grants = append(grants, Choice{p.Projects[i].Name, end})
		}
	}
	return contracts, grants
}
