package formulate

import (
	"math"
	"slices"

	"grantplan/portfolio"
)

// changes adds the changes that the misses call for to those made so far.
func (m *model) changes(sofar []portfolio.Change, missed []miss) []portfolio.Change {
	for _, ms := range missed {
		c := m.change(ms)
		at := slices.IndexFunc(sofar, func(d portfolio.Change) bool { return sameFigure(c, d) })
		if at < 0 {
			sofar = append(sofar, c)
			continue
		}
		d := &sofar[at]
		if c.Kind == portfolio.Capacity {
			d.Months = d.Months.Hull(c.Months)
		}
		if c.To > d.To != c.Kind.IsFloor() {
			d.To = c.To
		}
	}
	return sofar
}

// sameFigure reports whether the user would make c in the same place as the earlier change d.
func sameFigure(c, d portfolio.Change) bool {
	switch rule := c.Rule; {
	case c.Kind == portfolio.FunderCeiling:
		return d.Kind == c.Kind && d.Funder == c.Funder
	case c.Kind == portfolio.YearlyCap,
		c.Kind == portfolio.Capacity && d.Months.Contains(c.Months.First),
		c.Kind == portfolio.Capacity && d.Months.Last+1 == c.Months.First && d.From == c.From:
		rule.Months = d.Months
		return rule == d.Rule
	}
	return c.Rule == d.Rule
}

// change states a miss as a figure that the user can type, rounded the safe way.
func (m *model) change(ms miss) portfolio.Change {
	means := m.meanings[ms.row]
	c, needed := portfolio.Change{Rule: means.Rule, From: m.figure(baseSetup, means.Rule)}, means.inFull(ms.value)
	switch c.Kind {
	case portfolio.RequiredHours:
		c.To, c.Source = roundDown(needed, 10), m.Packages[c.Package].Source
	case portfolio.Capacity:
		c.To, c.Source = roundUp(needed, 1), m.Researchers[c.Researcher].Source
	case portfolio.YearlyCap:
		c.To = roundUp(needed, 1)
	case portfolio.FunderCeiling:
		c.To, c.Source = roundUp(needed, 1), m.Funders[c.Funder].Source
	case portfolio.MinimumShare, portfolio.MaximumShare:
		t := m.Projects[c.Project].TargetOf(c.Rule)
		share := needed / max(m.Researchers[c.Researcher].Capacity(c.Months.First), negligible)
		c.Months, c.Source = t.Months.Intersect(m.projectMonths(c.Project)), t.Source
		if c.To = roundUp(share, 100); c.Kind.IsFloor() {
			c.To = roundDown(share, 100)
		}
	case portfolio.Budget, portfolio.PeriodCap:
		c.From, c.To = means.inFull(ms.limit), roundUp(needed, 1)
		for setup := range slices.Backward(m.setups) {
			if budget, source := m.setups[setup].Projects[c.Project].BudgetOf(c.Rule); budget != nil && same(*budget, c.From) {
				c.From, c.Source = *budget, source
			}
		}
	}
	return c
}

func (m *model) projectMonths(id portfolio.ProjectID) portfolio.Span {
	return m.projects[slices.IndexFunc(m.projects, func(p project) bool { return p.id == id })].months
}

// roundUp and roundDown round to a multiple of 1/per, except where that would be for rounding error alone.
func roundUp(v, per float64) float64   { return math.Ceil((v-1e-6)*per) / per }
func roundDown(v, per float64) float64 { return max(0, math.Floor((v+1e-6)*per)/per) }

func same(a, b float64) bool { return math.Abs(a-b) <= 1e-12*max(1, math.Abs(a)) }
