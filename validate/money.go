package validate

import (
	"cmp"
	"fmt"
	"slices"

	"grantplan/portfolio"
	"grantplan/templates"
	"grantplan/validate/internal/ledger"
	"grantplan/xlsx"
)

// startAfterBalances makes the month after the balances the first open one, unless a later one is given.
func (c *checker) startAfterBalances() {
	in, s := &c.in.Settings, &c.p.Settings
	if s.BalancesAsOf == portfolio.Earliest || s.PlanFrom > s.BalancesAsOf {
		return
	}
	if s.PlanFrom != portfolio.Earliest {
		at := in.At(&in.PlanFrom)
		if !in.Has(&in.PlanFrom) { // it comes from a flag
			at = in.At(&in.BalancesAsOf)
		}
		c.AddError(xlsx.CodeOrder, at,
			fmt.Sprintf("The plan would start in %s, but the balances are those at the end of %s.", s.PlanFrom, s.BalancesAsOf),
			fmt.Sprintf("Plan from %s or later, or correct Balances as of.", s.BalancesAsOf+1))
	}
	s.PlanFrom = min(s.BalancesAsOf+1, portfolio.Latest)
}

// linkMoney looks up the projects of other costs and instalments.
func (c *checker) linkMoney() {
	for i := range c.in.OtherCosts {
		row := &c.in.OtherCosts[i]
		if id, ok := c.linkProject(&row.Row, &row.Project); ok {
			add(&c.otherCosts, id, row)
		}
	}
	for i := range c.in.Instalments {
		row := &c.in.Instalments[i]
		if id, ok := c.linkProject(&row.Row, &row.Project); ok {
			add(&c.instalments, id, row)
		}
	}
}

// addMoney gives each project its balance, instalments, other costs and indirect costs.
func (v *view) addMoney() {
	for i := range v.Projects {
		id := portfolio.ProjectID(i)
		row, _ := ownOrBase(v.own.projects, v.base.projects, id)
		if row == nil {
			continue
		}
		rows := ledger.Rows{
			Settings: &v.in.Settings, Own: row, Base: cmp.Or(v.base.projects[id], row),
			OtherCosts: v.otherCosts[id], Instalments: v.instalments[id], Dates: v.dates[id], Months: v.lifetimes[id].Months,
			Term: v.termOf(id), Inherited: v.Scenario != "" && v.base.projects[id] != nil,
		}
		if f := int(v.funderOf[id]); f >= 0 {
			isIt := func(row templates.Funder) bool { return xlsx.Fold(row.Name) == xlsx.Fold(v.funders.Name(f)) }
			if k := slices.IndexFunc(v.in.Funders, isIt); k >= 0 {
				rows.Funder = &v.in.Funders[k]
			}
		}
		rows.Read(&v.Projects[id], v.Problems)
	}
}

// termOf returns the months from a project's Start to its End. They are empty unless both are typed.
func (v *view) termOf(id portfolio.ProjectID) portfolio.Span {
	row, _ := ownOrBase(v.own.projects, v.base.projects, id)
	if row.End == (xlsx.When{}) {
		row = cmp.Or(v.base.projects[id], row)
	}
	term := portfolio.Span{First: v.dates[id].Start, Last: row.End.Month}
	if row.End.Ordinal > 0 {
		term.Last = term.First + portfolio.Month(row.End.Ordinal-1)
	}
	if term.First == 0 || term.Last == 0 {
		return portfolio.Span{First: 1}
	}
	return term
}
