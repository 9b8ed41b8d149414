package verify

import (
	"fmt"

	"grantplan/internal/rules/audit"
	"grantplan/internal/store/planfile"
	"grantplan/internal/trait"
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
		if b.Kind.Traits().Per(trait.Project) {
			rows = byProject[b.Project]
		}
		f := Finding{Kind: Kind(b.Kind), Source: p.LimitBehind(b).Source, Miss: &Miss{b.Limit, b.Actual}}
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
		ofGrant := t.Kind.Traits().IsBudget() && r.Portfolio.Projects[t.Project].Committed()
		if ofGrant && t.Miss(load.Sure) > audit.MoneyTolerance {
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
	return fmt.Sprintf("%s %s %s: %s%s, against %s %s.", words.Capital(amount(p, b.Kind, b.Size())), side,
		p.Describe(b.Rule), amount(p, b.Kind, b.Actual), whatIsCounted(p, b.Rule), amount(p, b.Kind, b.Limit), limit)
}

// whatIsCounted explains an amount of money that is more than the sum of the plan's costs, or less.
func whatIsCounted(p *portfolio.Portfolio, r portfolio.Rule) string {
	if r.Kind != portfolio.Budget && r.Kind != portfolio.Balance {
		return ""
	}
	switch project := &p.Projects[r.Project]; {
	case project.Instalments != nil:
		return " in all costs less instalments"
	case project.OtherCosts != nil || project.IncludesIndirect:
		return " in all costs"
	}
	return ""
}

// cellsUnder returns the cells of a row in which a rule can be mended: all that it counts if it asks for more, and
// those with hours if it asks for less.
func (r *reading) cellsUnder(rule portfolio.Rule, row *planfile.Row, ids planfile.IDs) []string {
	span := audit.MonthsOf(rule).Intersect(row.Months())
	if span.Len() == 0 || !r.Counts(rule, ids.Package, ids.Researcher) {
		return nil
	}
	// A hard rule counts committed hours, unless it is the budget of a project that is not committed.
	tentative := rule.Kind.Traits().IsBudget() && !r.Portfolio.Projects[rule.Project].Committed()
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
