package verify

import (
	"fmt"

	"grantplan/internal/planner/plan/planfile"
	"grantplan/internal/rules/audit"
	"grantplan/internal/words"
	"grantplan/portfolio"
)

// explain turns broken rules into findings that point at their cells.
func (r *reading) explain(breaches []portfolio.Breach) (findings []Finding) {
	if len(breaches) == 0 {
		return nil
	}
	p := r.Portfolio
	byProject, byPerson := make([][]int, len(p.Projects)), make([][]int, len(p.Researchers))
	for i, ids := range r.ids {
		if ids.Known() {
			byProject[ids.Project] = append(byProject[ids.Project], i)
			byPerson[ids.Researcher] = append(byPerson[ids.Researcher], i)
		}
	}
	for _, b := range breaches {
		rows := byPerson[b.Researcher]
		if b.Kind == portfolio.RequiredHours || b.Kind.InMoney() {
			rows = byProject[b.Project]
		}
		f := Finding{Kind: Kind(b.Kind), Source: r.source(b), Miss: &Miss{b.Limit, b.Actual}}
		for _, i := range rows {
			f.Cells = append(f.Cells, r.cellsUnder(b.Rule, &r.file.Rows[i], r.ids[i])...)
		}
		f.Message = describe(p, b, f.Source)
		findings = append(findings, f)
	}
	return findings
}

// overspending returns the budgets of grants that the plan exceeds where that is no hard rule.
func (r *reading) overspending() []Finding {
	if r.Portfolio.Settings.HardBudgets() {
		return nil
	}
	var breaches []portfolio.Breach
	for t, load := range r.Readings(r.plan, 0) {
		if t.Kind.InMoney() && r.Portfolio.Projects[t.Project].Committed() && t.Miss(load.Sure) > audit.MoneyTolerance {
			breaches = append(breaches, portfolio.Breach{Rule: t.Rule, Limit: t.Limit, Actual: load.Sure})
		}
	}
	return r.explain(breaches)
}

func describe(p *portfolio.Portfolio, b portfolio.Breach, source string) string {
	side, limit := "over", "allowed"
	if b.Kind.IsFloor() {
		side, limit = "short of", "needed"
	}
	if source != "" {
		limit += " by " + source + " of the input"
	}
	return fmt.Sprintf("%s %s %s: %s, against %s %s.", words.Capital(amount(p, b.Kind, b.Size())), side,
		p.Describe(b.Rule), amount(p, b.Kind, b.Actual), amount(p, b.Kind, b.Limit), limit)
}

// cellsUnder returns the cells of a row in which a rule can be mended: all that it counts if it asks for more, and
// those with hours if it asks for less.
func (r *reading) cellsUnder(rule portfolio.Rule, row *planfile.Row, ids planfile.IDs) []string {
	span := rule.Months
	if rule.Kind == portfolio.RequiredHours || rule.Kind == portfolio.Budget {
		span = portfolio.Always()
	}
	if span = span.Intersect(row.Months()); span.Len() == 0 || !r.covers(rule, ids) {
		return nil
	}
	// A hard rule counts committed hours, unless it is the budget of a project that is not committed.
	tentative := rule.Kind.InMoney() && !r.Portfolio.Projects[rule.Project].Committed()
	var months []portfolio.Month
	for month, h := range row.Figures() {
		counted := r.Portfolio.Standing(ids.Package, ids.Researcher, month) == portfolio.Committed ||
			tentative && r.isOpen(ids, month)
		if counted && span.Contains(month) && (rule.Kind.IsFloor() || h > audit.HoursTolerance) {
			months = append(months, month)
		}
	}
	return row.Cells(months...)
}

// covers reports whether a rule concerns a row of its own project or researcher.
func (r *reading) covers(rule portfolio.Rule, ids planfile.IDs) bool {
	switch rule.Kind {
	case portfolio.RequiredHours:
		return ids.Package == rule.Package
	case portfolio.MinimumShare, portfolio.MaximumShare:
		return ids.Project == rule.Project
	case portfolio.FunderCeiling:
		return r.Funds(rule.Funder, ids.Project)
	}
	return true
}

// source returns the cell of the input that sets a rule's limit, where that is known for sure.
func (r *reading) source(b portfolio.Breach) string {
	p, rule := r.Portfolio, b.Rule
	switch rule.Kind {
	case portfolio.Budget, portfolio.PeriodCap:
		return r.budgetSource(b)
	case portfolio.RequiredHours:
		return p.Packages[rule.Package].Source
	case portfolio.Capacity:
		if person := &p.Researchers[rule.Researcher]; person.Capacity(rule.Months.First) == person.HoursPerMonth {
			return person.Source
		}
	case portfolio.FunderCeiling:
		return p.Funders[rule.Funder].Source
	case portfolio.MinimumShare, portfolio.MaximumShare:
		if t := p.Projects[rule.Project].TargetOf(rule); t != nil {
			return t.Source
		}
	}
	return ""
}

// budgetSource returns the cell of the budget that a breach is of, in whichever setup that is.
func (r *reading) budgetSource(b portfolio.Breach) string {
	same := func(budget float64) bool { return max(budget-b.Limit, b.Limit-budget) <= audit.MoneyTolerance }
	for _, setup := range r.Setups {
		project := &setup.Projects[b.Project]
		if budget, source := project.BudgetOf(b.Rule); budget != nil && !project.Absent && same(*budget) {
			return source
		}
	}
	return ""
}
