// Package shares says how a plan divides each salary among projects, and when payroll must change that.
// It looks at the grants in hand only: proposals and scenarios have no shares.
package shares

import (
	"cmp"
	"math"
	"slices"

	"grantplan/portfolio"
)

// Tolerance is the difference between two shares that counts as none.
const Tolerance = 1e-5

// A Share is the part of a person's time in a month, from 0 to 1, that a project pays for.
type Share struct {
	Project portfolio.ProjectID
	Share   float64
}

// A Distribution has a person's shares above 0 in one month, in order of project.
type Distribution []Share

// Of returns a project's share.
func (d Distribution) Of(project portfolio.ProjectID) float64 {
	for _, s := range d {
		if s.Project == project {
			return s.Share
		}
	}
	return 0
}

// Equal reports whether payroll could not tell d from e.
func (d Distribution) Equal(e Distribution) bool {
	differs := func(s Share) bool { return math.Abs(d.Of(s.Project)-e.Of(s.Project)) > Tolerance }
	return !slices.ContainsFunc(d, differs) && !slices.ContainsFunc(e, differs)
}

func (d Distribution) plus(project portfolio.ProjectID, share float64) Distribution {
	at, found := slices.BinarySearchFunc(d, project, func(s Share, p portfolio.ProjectID) int {
		return cmp.Compare(s.Project, p)
	})
	if !found {
		d = slices.Insert(d, at, Share{Project: project})
	}
	d[at].Share += share
	return d
}

func (d Distribution) withoutZeros() Distribution {
	return slices.DeleteFunc(d, func(s Share) bool { return s.Share <= Tolerance })
}

// A Change is a month in which a person's shares differ from those of the month before.
type Change struct {
	Researcher    portfolio.ResearcherID
	Month         portfolio.Month
	Before, After Distribution
}

// Changes returns what payroll must change to follow a plan, in order of month and then of name. The first month is
// compared with Today. The start and end of a contract or of leave are no changes. Previous may be nil.
func Changes(p *portfolio.Portfolio, plan portfolio.Plan, previous map[portfolio.Cell]float64) []Change {
	var changes []Change
	first, today := Months(p).First, Today(p, previous)
	for i, months := range Planned(p, plan) {
		r, person := portfolio.ResearcherID(i), &p.Researchers[i]
		before, known := today[r]
		for k, after := range months {
			month := first + portfolio.Month(k)
			if known && !before.Equal(after) && person.Capacity(month) > 0 && person.Capacity(month-1) > 0 {
				changes = append(changes, Change{r, month, before, after})
			}
			before, known = after, true
		}
	}
	slices.SortFunc(changes, func(a, b Change) int {
		return cmp.Or(cmp.Compare(a.Month, b.Month),
			cmp.Compare(p.Researchers[a.Researcher].Name, p.Researchers[b.Researcher].Name))
	})
	return changes
}

// Months returns the open months from the first to the last in which a grant can pay anyone. It may be empty.
func Months(p *portfolio.Portfolio) portfolio.Span {
	months := portfolio.Span{First: 1}
	for i := range p.Packages {
		if open := openMonths(p, &p.Packages[i]); open.Len() > 0 {
			months = months.Hull(open)
		}
	}
	return months
}

func openMonths(p *portfolio.Portfolio, w *portfolio.WorkPackage) portfolio.Span {
	if w.Absent || len(w.Team) == 0 || !p.Projects[w.Project].Committed() {
		return portfolio.Span{First: 1}
	}
	return p.Settings.Open(w.Months)
}

// Planned returns a plan's distributions, by researcher and then by month of Months.
func Planned(p *portfolio.Portfolio, plan portfolio.Plan) [][]Distribution {
	months := Months(p)
	all := make([][]Distribution, len(p.Researchers))
	for r := range all {
		all[r] = make([]Distribution, months.Len())
	}
	for _, line := range plan.Lines {
		w, own := &p.Packages[line.Package], all[line.Researcher]
		for month := range openMonths(p, w).Intersect(line.Months()).All() {
			hours, capacity := line.Hours[month-line.First], p.Researchers[line.Researcher].Capacity(month)
			if hours > 0 && capacity > 0 && p.Has(line.Package, line.Researcher, month) {
				own[month-months.First] = own[month-months.First].plus(w.Project, hours/capacity)
			}
		}
	}
	for _, own := range all {
		for k := range own {
			own[k] = own[k].withoutZeros()
		}
	}
	return all
}

// Today returns the distributions that the first of Months is compared with. A person's is that of the previous
// plan in the month before, if that plan has them in that month, and else that of their typed targets in the first
// month. Someone with neither is left out.
func Today(p *portfolio.Portfolio, previous map[portfolio.Cell]float64) map[portfolio.ResearcherID]Distribution {
	first := Months(p).First
	today := typed(p, first)
	for r, d := range inPrevious(p, previous, first-1) {
		today[r] = d
	}
	return today
}

func typed(p *portfolio.Portfolio, month portfolio.Month) map[portfolio.ResearcherID]Distribution {
	type assignment struct {
		project    portfolio.ProjectID
		researcher portfolio.ResearcherID
	}
	open := map[assignment]bool{}
	for i := range p.Packages {
		if w := &p.Packages[i]; openMonths(p, w).Contains(month) {
			for _, r := range w.Team {
				open[assignment{w.Project, r}] = true
			}
		}
	}
	found := map[portfolio.ResearcherID]Distribution{}
	for i := range p.Projects {
		project := portfolio.ProjectID(i)
		for _, t := range p.Projects[i].Targets {
			if t.Origin.Derived() || !t.Months.Contains(month) || !open[assignment{project, t.Researcher}] {
				continue
			}
			if capacity := p.Researchers[t.Researcher].Capacity(month); capacity > 0 && t.At(capacity) > 0 {
				found[t.Researcher] = found[t.Researcher].plus(project, t.At(capacity)/capacity)
			}
		}
	}
	return found
}

// inPrevious returns the distributions of a month in the previous plan. Someone who is in that plan, but on no project
// in that month, has an empty one. If the plan lacks the month, nobody has any.
func inPrevious(
	p *portfolio.Portfolio, previous map[portfolio.Cell]float64, month portfolio.Month,
) map[portfolio.ResearcherID]Distribution {
	found, hasMonth := map[portfolio.ResearcherID]Distribution{}, false
	for cell, hours := range previous {
		if !p.Projects[cell.Project].Committed() {
			continue
		}
		d := found[cell.Researcher]
		if cell.Month == month {
			hasMonth = true
			if capacity := p.Researchers[cell.Researcher].Capacity(month); capacity > 0 && hours > Tolerance*capacity {
				d = d.plus(cell.Project, hours/capacity)
			}
		}
		found[cell.Researcher] = d
	}
	if !hasMonth {
		return nil
	}
	return found
}
