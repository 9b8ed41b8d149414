// Package ledger reads what an office's ledger says of a project: its balance, the instalments and other costs still to
// come, whether its money includes indirect costs, and the hours that it has used.
package ledger

import (
	"cmp"
	"fmt"
	"slices"

	"grantplan/portfolio"
	"grantplan/templates"
	"grantplan/validate/internal/check"
	"grantplan/validate/internal/dates"
	"grantplan/xlsx"
)

// Rows are what the money of one project depends on, in one setup.
type Rows struct {
	Settings    *templates.Settings
	Own, Base   *templates.Project // the same, unless a scenario has a row of its own
	Funder      *templates.Funder  // nil if the Funders sheet has no row for it
	OtherCosts  []*templates.OtherCost
	Instalments []*templates.Instalment
	Dates       dates.Project
	Months      portfolio.Span // of its work packages; empty if it has none
	Term        portfolio.Span // from its Start to its End, as far as they are typed; otherwise empty
	// Inherited says that the setup is a scenario, and that the other costs and instalments were written for the
	// project as it is without one. What falls outside the project in the scenario is then left out, and is no error.
	Inherited bool
}

// Read gives a project its money. A scenario's blank cells keep their values.
func (r *Rows) Read(p *portfolio.Project, problems *check.Problems) {
	if r.Months.Len() == 0 {
		r.Months = r.Term
	}
	r.readBalance(p, problems)
	p.Reserve = *cmp.Or(r.Own.Reserve, r.Base.Reserve, new(false))
	r.readIndirect(p, problems)
	for _, row := range r.OtherCosts {
		if cost, ok := r.otherCost(row, problems); ok {
			p.OtherCosts = append(p.OtherCosts, cost)
		}
	}
	for _, row := range r.Instalments {
		if month, ok := r.instalmentMonth(row, p, problems); ok {
			p.Instalments = append(p.Instalments, portfolio.Instalment{Month: month, Amount: row.Amount})
		}
	}
	// Sorted, they add up to the same last digit whatever the order of the rows.
	slices.SortStableFunc(p.OtherCosts, func(a, b portfolio.OtherCost) int {
		return cmp.Or(cmp.Compare(a.Months.First, b.Months.First), cmp.Compare(a.Months.Last, b.Months.Last),
			cmp.Compare(a.PerMonth, b.PerMonth), cmp.Compare(a.Item, b.Item))
	})
	slices.SortFunc(p.Instalments, func(a, b portfolio.Instalment) int {
		return cmp.Or(cmp.Compare(a.Month, b.Month), cmp.Compare(a.Amount, b.Amount))
	})
}

func (r *Rows) readBalance(p *portfolio.Project, problems *check.Problems) {
	row := r.Own
	if row.Balance == nil {
		row = r.Base
	}
	if row.Balance == nil {
		return
	}
	at := row.At(&row.Balance)
	p.Balance, p.BalanceSource = new(*row.Balance), at.String()
	RequireAsOf(r.Settings, "Balance", at, problems)
	switch own := r.Own; {
	case !own.Has(&own.Budget):
		p.Budget = r.Base.Budget
	case own.Balance == nil && own.Budget != r.Base.Budget:
		problems.AddErrorOnce(xlsx.CodeMissingValue, own.At(&own.Balance),
			fmt.Sprintf("This row changes the Budget of %s, but the Balance at %s is what counts.", p.Name, at),
			"Type the Balance that the project would have in this scenario.")
	}
}

// RequireAsOf reports, once, a figure that cannot be understood without the setting Balances as of.
func RequireAsOf(s *templates.Settings, header string, at xlsx.Ref, problems *check.Problems) {
	isBlank := s.BalancesAsOf == portfolio.Earliest && s.OK(&s.BalancesAsOf) && !problems.Incomplete("Settings")
	if isBlank && problems.IsNew(xlsx.CodeMissingValue, xlsx.Ref{Sheet: "Balances as of"}) {
		problems.AddError(xlsx.CodeMissingValue, at,
			fmt.Sprintf("%s is filled in, but the setting Balances as of is blank.", header),
			"On the Settings sheet, set Balances as of to the month at whose end this figure held, such as 2027-03.")
	}
}

func (r *Rows) readIndirect(p *portfolio.Project, problems *check.Problems) {
	p.IndirectRate = cmp.Or(r.Own.IndirectRate, r.Base.IndirectRate)
	p.IncludesIndirect = *cmp.Or(r.Own.IncludesIndirect, r.Base.IncludesIndirect, &r.Settings.IncludeIndirect)
	funderHasRate := r.Funder != nil && (r.Funder.Has(&r.Funder.IndirectRate) || !r.Funder.OK())
	if !p.IncludesIndirect || p.IndirectRate != nil || funderHasRate || !r.Own.OK() || !r.Base.OK() ||
		problems.Incomplete("Funders") {
		return
	}
	// The setting is about grants. Gifts and start-up funds seldom bear indirect costs.
	if p.Reserve && cmp.Or(r.Own.IncludesIndirect, r.Base.IncludesIndirect) == nil {
		p.IncludesIndirect = false
		return
	}
	at := r.Base.At(&r.Base.IndirectRate)
	for _, row := range []*templates.Project{r.Base, r.Own} {
		if row.IncludesIndirect != nil {
			at = row.At(&row.IncludesIndirect)
		}
	}
	problems.AddErrorOnce(xlsx.CodeMissingValue, at,
		fmt.Sprintf("The money of %s includes indirect costs, but neither it nor its funder has an Indirect rate.", p.Name),
		"Type an Indirect rate on Projects or Funders (0 if there are none), or set Includes indirect to no.")
}

// otherCost returns false if the row is at fault.
func (r *Rows) otherCost(row *templates.OtherCost, problems *check.Problems) (portfolio.OtherCost, bool) {
	if row.Amount != nil && row.PerMonth != nil {
		problems.AddErrorOnce(xlsx.CodeConflict, row.At(&row.PerMonth), "Both Amount and Per month are filled in.",
			"Keep Amount for a cost in all, or Per month for one that recurs.")
		return portfolio.OtherCost{}, false
	}
	months, ok := r.Dates.Span(dates.Cells{Row: &row.Row, From: &row.From, To: &row.To}, problems)
	hasFrom, hasTo := row.From != xlsx.When{}, row.To != xlsx.When{}
	if !ok || !row.OK() || r.Months.Len() == 0 {
		return portfolio.OtherCost{}, false
	}
	if hasFrom {
		r.checkWithin(months.First, row.At(&row.From), problems)
	} else {
		months.First = min(r.Months.First, months.Last)
	}
	if hasTo {
		r.checkWithin(months.Last, row.At(&row.To), problems)
	}
	switch {
	case hasTo:
	case row.Amount != nil:
		months.Last = months.First
	default:
		months.Last = max(r.Months.Last, months.First)
	}
	cost := portfolio.OtherCost{Item: row.Item, Months: months.Intersect(r.lifetime()), Indirect: row.Indirect}
	cost.PerMonth = check.ValueOr(row.PerMonth, check.ValueOr(row.Amount, 0)/float64(months.Len()))
	if !hasFrom && !hasTo && row.Amount != nil {
		r.warnIfInBalance(row, months.First, problems)
	}
	return cost, cost.Months.Len() > 0
}

// warnIfInBalance tells of an Amount with no dates that falls before the balance, as its author probably meant a cost
// that is still to come.
func (r *Rows) warnIfInBalance(row *templates.OtherCost, month portfolio.Month, problems *check.Problems) {
	at := row.At(&row.Amount)
	if r.Base.Balance != nil && month <= r.Settings.BalancesAsOf && problems.IsNew(xlsx.CodeUnused, at) {
		problems.AddWarning(xlsx.CodeUnused, at,
			fmt.Sprintf("With no From, this Amount falls in %s when %s began, and the Balance already has it.",
				month, r.Dates.Name),
			"If it is still to be paid, type its month under From.")
	}
}

// lifetime returns the months in which the project can have costs and instalments.
func (r *Rows) lifetime() portfolio.Span { return r.Months.Hull(r.Term) }

// checkWithin reports a month that lies outside the project.
func (r *Rows) checkWithin(m portfolio.Month, at xlsx.Ref, problems *check.Problems) {
	if !r.lifetime().Contains(m) && !r.Inherited && !problems.RowsDropped {
		problems.AddErrorOnce(xlsx.CodeOutOfRange, at,
			fmt.Sprintf("%s lies outside project %s, which runs %s.", m, r.Dates.Name, dates.During(r.lifetime())),
			"Correct this month, or the project's dates.")
	}
}

// instalmentMonth returns false if the row is at fault, or does not count.
func (r *Rows) instalmentMonth(row *templates.Instalment, p *portfolio.Project,
	problems *check.Problems) (portfolio.Month, bool) {
	if p.Balance == nil {
		if r.Own.OK() && r.Base.OK() {
			problems.AddErrorOnce(xlsx.CodeConflict, row.At(&row.Project),
				fmt.Sprintf("Project %s has an instalment, but no Balance.", p.Name),
				"Type its Balance on the Projects sheet (0 if nothing has come yet), or delete this row: "+
					"a Budget already has all instalments.")
		}
		return 0, false
	}
	at := row.At(&row.Month)
	month, ok := r.Dates.Month(&row.Row, &row.Month, 0, problems)
	if !ok || !row.OK() || r.Months.Len() == 0 {
		return 0, false
	}
	r.checkWithin(month, at, problems)
	if asOf := r.Settings.BalancesAsOf; month <= asOf {
		if r.lifetime().Contains(month) && problems.IsNew(xlsx.CodeUnused, at) {
			problems.AddWarning(xlsx.CodeUnused, at,
				fmt.Sprintf("This instalment is not added, as the Balance at the end of %s should already have it.", asOf),
				"If it has come, delete this row. If it is late, type the month in which you expect it.")
		}
		return 0, false
	}
	return month, month <= r.lifetime().Last
}
