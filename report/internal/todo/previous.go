package todo

import (
	"cmp"
	"slices"

	"grantplan/internal/rules/shares"
	"grantplan/portfolio"
	"grantplan/report/internal/changes"
	"grantplan/xlsx"
)

// previousCells returns the planned hours of an earlier plan whose researcher and project p has.
func previousCells(p *portfolio.Portfolio, previous *changes.Previous) map[portfolio.Cell]float64 {
	if previous == nil || previous.Rows == nil {
		return nil
	}
	people, projects := map[string]portfolio.ResearcherID{}, map[string]portfolio.ProjectID{}
	for i := range p.Researchers {
		people[xlsx.Fold(p.Researchers[i].Name)] = portfolio.ResearcherID(i)
	}
	for i := range p.Projects {
		projects[xlsx.Fold(p.Projects[i].Name)] = portfolio.ProjectID(i)
	}
	cells := map[portfolio.Cell]float64{}
	for row := range previous.Rows {
		r, hasPerson := people[xlsx.Fold(row.Researcher)]
		project, hasProject := projects[xlsx.Fold(row.Project)]
		if !hasPerson || !hasProject || row.Standing != portfolio.Committed {
			continue
		}
		for month, hours := range row.Hours {
			cells[portfolio.Cell{Project: project, Researcher: r, Month: month}] += hours
		}
	}
	return cells
}

// byMonth has distributions by researcher, and then by month from the first open one.
type byMonth [][]shares.Distribution

// previousShares returns the distributions of an earlier plan in some months, and those up to its own last month.
// Unlike shares.Planned it keeps hours that today's input would not allow, since payroll was told of them.
func previousShares(
	p *portfolio.Portfolio, cells map[portfolio.Cell]float64, months portfolio.Span,
) (byMonth, portfolio.Span) {
	all, covered := make(byMonth, len(p.Researchers)), portfolio.Span{First: months.First, Last: months.First - 1}
	for r := range all {
		all[r] = make([]shares.Distribution, months.Len())
	}
	for cell, hours := range cells {
		if !months.Contains(cell.Month) {
			continue
		}
		covered.Last = max(covered.Last, cell.Month)
		capacity := p.Researchers[cell.Researcher].Capacity(cell.Month)
		if capacity > 0 && hours > shares.Tolerance*capacity {
			d := &all[cell.Researcher][cell.Month-months.First]
			*d = append(*d, shares.Share{Project: cell.Project, Share: hours / capacity})
			slices.SortFunc(*d, func(a, b shares.Share) int { return cmp.Compare(a.Project, b.Project) })
		}
	}
	return all, covered
}

// changes returns the months in which someone's distribution differs from the one before, as shares.Changes does.
func (all byMonth) changes(
	p *portfolio.Portfolio, months portfolio.Span, today map[portfolio.ResearcherID]shares.Distribution,
) (found []shares.Change) {
	for i, own := range all {
		r, person := portfolio.ResearcherID(i), &p.Researchers[i]
		if !slices.ContainsFunc(own, func(d shares.Distribution) bool { return len(d) > 0 }) {
			continue // that plan may not have had them
		}
		before, known := today[r]
		for month := range months.All() {
			after := own[month-months.First]
			if known && !before.Equal(after) && person.Capacity(month) > 0 && person.Capacity(month-1) > 0 {
				found = append(found, shares.Change{Researcher: r, Month: month, Before: before, After: after})
			}
			before, known = after, true
		}
	}
	return found
}

// has reports whether the distributions, which begin in first, call for the same entry in payroll as an instruction.
func (all byMonth) has(
	in *Instruction, first portfolio.Month, today map[portfolio.ResearcherID]shares.Distribution,
) bool {
	own, before := all[in.Researcher], today[in.Researcher]
	if in.Month > first {
		before = own[in.Month-1-first]
	}
	return own[in.Month-first].Equal(in.After) && (in.Start || !before.Equal(in.After))
}
