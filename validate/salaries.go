package validate

import (
	"cmp"
	"slices"

	"grantplan/internal/spans"
	"grantplan/portfolio"
	"grantplan/templates"
	"grantplan/validate/internal/check"
	"grantplan/validate/internal/targets"
)

// applySalariesAim gives contracted people their Cover, and keeps people to the months of their rows on Targets.
// The targets must have been set.
func (v *view) applySalariesAim() {
	if v.settings.Aim != portfolio.SalariesAim {
		return
	}
	for i := range v.Researchers {
		if r := &v.Researchers[i]; r.Contracted && r.Cover == nil {
			r.Cover = new(1.0)
		}
	}
	named := v.namedOnTeams()
	for i := range v.Projects {
		project, rowsOf := portfolio.ProjectID(i), map[portfolio.ResearcherID][]targets.Row{}
		for _, row := range v.targets[i].rows {
			if !named[assignment{project, row.Researcher}] {
				rowsOf[row.Researcher] = append(rowsOf[row.Researcher], row)
			}
		}
		for _, a := range v.targets[i].assignments { // in order, unlike the map
			barOtherMonths(&v.Projects[i], v.settings.Open(v.lifetimes[i].Months), rowsOf[a.Researcher])
			delete(rowsOf, a.Researcher)
		}
	}
}

// namedOnTeams returns who is on a project by name, in a Researchers cell, and not only through Targets.
func (v *view) namedOnTeams() map[assignment]bool {
	named := map[assignment]bool{}
	lists := func(row *templates.Project) bool { return row != nil && len(check.Listed(row.Researchers)) > 0 }
	for i := range v.Packages {
		p := &v.Packages[i]
		row, _ := ownOrBase(v.own.packages, v.base.packages, portfolio.PackageID(i))
		if p.Absent || len(row.Researchers) == 0 && !lists(v.own.projects[p.Project]) && !lists(v.base.projects[p.Project]) {
			continue
		}
		for _, r := range p.Team {
			named[assignment{p.Project, r}] = true
		}
	}
	return named
}

// barOtherMonths bars one researcher from a project in those of some months that none of their rows has.
func barOtherMonths(p *portfolio.Project, months portfolio.Span, rows []targets.Row) {
	if len(rows) == 0 || months.Len() == 0 {
		return
	}
	var edges spans.Cuts
	edges.Around(months)
	for _, row := range rows {
		edges.Around(row.Months.Intersect(months))
	}
	for run := range edges.Spans() {
		distance := func(row targets.Row) portfolio.Month {
			return max(0, row.Months.First-run.Last, run.First-row.Months.Last)
		}
		nearest := slices.MinFunc(rows, func(a, b targets.Row) int { return cmp.Compare(distance(a), distance(b)) })
		if distance(nearest) > 0 {
			barred := portfolio.Target{Researcher: nearest.Researcher, Months: run, Source: nearest.Source, Barred: true}
			p.Targets = append(without(p.Targets, barred.Researcher, run), barred)
		}
	}
}

// without returns targets less some months of one researcher, which derived targets and part months may have filled.
func without(all []portfolio.Target, r portfolio.ResearcherID, months portfolio.Span) (left []portfolio.Target) {
	for _, t := range all {
		if t.Researcher != r || t.Months.Intersect(months).Len() == 0 {
			left = append(left, t)
			continue
		}
		before, after := t, t
		before.Months.Last, after.Months.First = months.First-1, months.Last+1
		for _, part := range [...]portfolio.Target{before, after} {
			if part.Months.Len() > 0 {
				left = append(left, part)
			}
		}
	}
	return left
}
