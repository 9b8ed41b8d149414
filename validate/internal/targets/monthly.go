package targets

import (
	"cmp"
	"math"
	"slices"

	"grantplan/portfolio"
)

// A Derivation is what it takes to derive the targets of a project that has no figure on Targets.
type Derivation struct {
	Booked []float64 // hours, by PackageID
	Spent  float64   // on the project
	// Charge returns what the project pays for an hour of someone's time in a month.
	Charge func(portfolio.ResearcherID, portfolio.Month) float64
}

// SetTargets gives project its Targets, PackageTargets and Spending. If no row has a figure, it derives the targets,
// unless derive is nil.
func (p *Project) SetTargets(project *portfolio.Project, typed []Row, derive *Derivation) {
	rows, partMonths := slices.Clone(typed), p.Lifetime.PartMonths()
	project.ZeroTyped = slices.ContainsFunc(rows, func(row Row) bool {
		return HasFigure(row.Typed) && row.Share+row.Hours == 0
	})
	if derive != nil && !slices.ContainsFunc(rows, func(row Row) bool { return HasFigure(row.Typed) }) {
		rows = append(rows, p.derive(derive.Booked)...)
	}
	if partMonths == nil && !slices.ContainsFunc(rows, func(row Row) bool { return row.Origin != portfolio.AsTyped }) {
		for i := range rows {
			project.Targets = append(project.Targets, rows[i].Target)
		}
		return
	}
	for _, m := range partMonths { // a part month also limits those who have no target
		for _, id := range p.Packages {
			if w := &p.Setup.Packages[id]; w.Months.Contains(m) {
				rows = append(rows, forTeam(w, portfolio.Span{First: m, Last: m}, 0, portfolio.Converted)...)
			}
		}
	}
	slices.SortStableFunc(rows, func(a, b Row) int { return cmp.Compare(a.Researcher, b.Researcher) })
	for len(rows) > 0 {
		n := 1
		for n < len(rows) && rows[n].Researcher == rows[0].Researcher {
			n++
		}
		p.addUp(project, rows[:n], partMonths)
		rows = rows[n:]
	}
	if derive != nil {
		p.spendBudget(project, derive)
	}
}

// addUp gives one researcher a target for each run of months in which the same rows hold.
func (p *Project) addUp(project *portfolio.Project, rows []Row, partMonths []portfolio.Month) {
	var edges []portfolio.Month
	for i := range rows {
		if months := rows[i].Months.Intersect(p.Lifetime.Months); months.Len() > 0 {
			edges = append(edges, months.First, months.Last+1)
		}
	}
	for _, m := range partMonths {
		edges = append(edges, m, m+1)
	}
	slices.Sort(edges)
	edges = slices.Compact(edges)
	for k := 1; k < len(edges); k++ {
		t := portfolio.Target{
			Researcher: rows[0].Researcher, Months: portfolio.Span{First: edges[k-1], Last: edges[k] - 1}, MaxShare: math.Inf(1),
		}
		part := p.Lifetime.Part(t.Months.First)
		for i := range rows {
			if row := &rows[i]; row.Months.Contains(t.Months.First) {
				addRow(project, &t, row, part)
			}
		}
		if t.Origin == portfolio.AsTyped { // no row holds
			continue
		}
		if part < 1 {
			t.Part, t.MinShare = part, min(t.MinShare, part)
			if part < t.MaxShare {
				t.MaxShare, t.MaxSource = part, p.Lifetime.PartMonthCell(t.Months.First).String()
			}
		}
		project.Targets = append(project.Targets, t)
	}
}

// addRow adds a row to a target. Of several bounds, the tightest holds.
func addRow(project *portfolio.Project, t *portfolio.Target, row *Row, part float64) {
	t.Share, t.Hours = t.Share+row.Share*part, t.Hours+row.Hours*part
	t.Origin, t.Source = max(t.Origin, row.Origin, portfolio.Converted), cmp.Or(t.Source, row.Source)
	if row.MinShare > t.MinShare {
		t.MinShare, t.MinSource = row.MinShare, row.MinSource
	}
	if row.MaxShare < t.MaxShare {
		t.MaxShare, t.MaxSource = row.MaxShare, row.MaxSource
	}
	if row.Package != AnyPackage && row.Share+row.Hours > 0 {
		project.PackageTargets = append(project.PackageTargets, portfolio.PackageTarget{
			Package: row.Package, Researcher: row.Researcher, Months: t.Months, Share: row.Share * part, Hours: row.Hours * part,
		})
	}
}
