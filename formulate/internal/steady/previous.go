package steady

import (
	"math"

	"grantplan/internal/rules/audit"
	"grantplan/internal/rules/salaries"
	"grantplan/internal/rules/shares"
	"grantplan/portfolio"
)

// restOfPrevious returns the open months of the previous plan, and whether they could be the plan but for their cost.
func restOfPrevious(rules *audit.Model, t Task) (rest portfolio.Plan, usable bool) {
	if len(t.PreviousPlan.Lines) == 0 {
		return rest, false
	}
	rest, whole := openPart(rules, t.PreviousPlan)
	return rest, whole && rules.Judge(rest, nil).Valid() && hasProperShares(t.Portfolio, rest, t.Unrounded.Plan)
}

// openPart returns a plan's hours on the grants in hand from Plan from on, as a plan for the portfolio. It also
// reports whether all of those hours have a place in it.
func openPart(rules *audit.Model, plan portfolio.Plan) (part portfolio.Plan, whole bool) {
	type lineKey struct {
		pkg        portfolio.PackageID
		researcher portfolio.ResearcherID
	}
	p, part, lines := rules.Portfolio, rules.Blank(), map[lineKey]portfolio.Line{}
	for _, line := range part.Lines {
		lines[lineKey{line.Package, line.Researcher}] = line
	}
	for _, from := range plan.Lines {
		to := lines[lineKey{from.Package, from.Researcher}]
		for month := range p.Settings.Open(from.Months()).All() {
			switch hours := from.Hours[month-from.First]; {
			case to.Months().Contains(month):
				to.Hours[month-to.First] = hours
			case hours > audit.HoursTolerance && p.Projects[p.Packages[from.Package].Project].Committed():
				return part, false
			}
		}
	}
	return part, true
}

// hasProperShares reports whether every share of a plan is a whole number of steps, and whether nobody without a Cover
// is charged more than they need be, as after a commitment is lowered.
func hasProperShares(p *portfolio.Portfolio, plan, unrounded portfolio.Plan) bool {
	step, first := p.Settings.RoundSharesTo, shares.Months(p).First
	best := shares.Planned(p, unrounded)
	for i, months := range shares.Planned(p, plan) {
		r := portfolio.ResearcherID(i)
		for k, distribution := range months {
			for _, s := range distribution {
				if _, whole := inSteps(s.Share, step); step > 0 && !whole {
					return false
				}
				cell := portfolio.Cell{Project: s.Project, Researcher: r, Month: first + portfolio.Month(k)}
				if p.Researchers[r].Covered() || requiresHours(p, s.Project) {
					continue
				}
				most := max(committedShare(p, cell), best[r][k].Of(s.Project))
				if step > 0 {
					most = step * float64(stepsAtLeast(most, step))
				}
				if s.Share > most+shares.Tolerance {
					return false
				}
			}
		}
	}
	return true
}

// requiresHours reports whether any open work package of a project has required hours.
func requiresHours(p *portfolio.Portfolio, project portfolio.ProjectID) bool {
	for i := range p.Packages {
		if w := &p.Packages[i]; w.Project == project && w.Hours > 0 && p.Settings.Open(w.Months).Len() > 0 {
			return true
		}
	}
	return false
}

// committedShare returns a cell's commitment as a share.
func committedShare(p *portfolio.Portfolio, c portfolio.Cell) float64 {
	if capacity := p.Researchers[c.Researcher].Capacity(c.Month); capacity > 0 {
		return salaries.Commitment(p, c) / capacity
	}
	return 0
}

// inSteps returns the number of steps that is nearest to a share, and whether it is that share.
func inSteps(share, step float64) (steps int, whole bool) {
	nearest := math.Round(share / step)
	return int(nearest), math.Abs(share-nearest*step) <= shares.Tolerance
}
