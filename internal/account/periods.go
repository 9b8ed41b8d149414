package account

import (
	"cmp"
	"math"
	"strconv"

	"grantplan/internal/numeric/money"
	"grantplan/internal/rules/funds"
	"grantplan/portfolio"
)

// Shares divide a project's cost and indirect costs, booked and planned, by its funder's funding rate.
type Shares struct {
	Funder      float64 `json:"funder"`
	Institution float64 `json:"institution"`
}

// PeriodsOf returns periods that take in all of a project's work of one class exactly once: its reporting periods,
// with further ones for any work that they miss, or else calendar years.
func PeriodsOf(project *Project, c Class) (periods []portfolio.ReportingPeriod) {
	work := project.ByClass[c]
	if len(project.Periods) == 0 {
		extent := work.Extent()
		for i := range work {
			months := work[i].Span().Intersect(extent)
			periods = append(periods, portfolio.ReportingPeriod{Name: strconv.Itoa(work[i].Number), Months: months})
		}
		return periods
	}
	rest := portfolio.Always()
	addGap := func(last portfolio.Month) {
		if gap := (portfolio.Span{First: rest.First, Last: last}); work.Sum(gap) != (Amount{}) {
			periods = append(periods, portfolio.ReportingPeriod{Name: "In no period", Months: gap.Intersect(work.Extent())})
		}
	}
	for _, period := range project.Periods {
		addGap(period.Months.First - 1)
		period.Months = period.Months.Intersect(rest)
		if period.Months.Len() > 0 {
			periods, rest.First = append(periods, period), period.Months.Last+1
		}
	}
	addGap(rest.Last)
	return periods
}

// FundingRate returns the share of the costs that a funder pays, which is all of them if it states none.
func FundingRate(f portfolio.Funder) float64 { return cmp.Or(f.FundingRate, 1) }

// A Statement is a period's cost as it is stated to the funder.
type Statement struct{ Indirect, Whole, Funders, Institutions float64 }

// IndirectRate returns a project's own rate, or else its funder's.
func (l *Ledger) IndirectRate(p *Project) float64 { return funds.IndirectRate(l.Portfolio, p.Project) }

// StatementOf adds indirect costs to a period's cost, and divides the sum between funder and institution.
func (l *Ledger) StatementOf(part Balance) (s Statement) {
	funder, cost := part.Project.FunderRules, l.Money(part.Cents())
	s.Indirect = money.Times(cost, l.IndirectRate(part.Project))
	s.Whole = l.Money(100 * (cost + s.Indirect))
	s.Funders = money.Times(s.Whole, FundingRate(funder))
	s.Institutions = RoundTo(s.Whole-s.Funders, 2)
	return s
}

// SharesOf adds up the periods of a project whose funder has a funding rate.
func (l *Ledger) SharesOf(id portfolio.ProjectID) *Shares {
	whole, sum := Balance{Project: &l.Projects[id], Class: l.Projects[id].BudgetFor}, Shares{}
	if whole.Project.FunderRules.FundingRate == 0 {
		return nil
	}
	for _, period := range PeriodsOf(whole.Project, whole.Class) {
		s := l.StatementOf(l.PeriodBalance(whole, portfolio.PeriodBudget{Months: period.Months}))
		sum = Shares{Funder: RoundTo(sum.Funder+s.Funders, 2), Institution: RoundTo(sum.Institution+s.Institutions, 2)}
	}
	return &sum
}

// PeriodBalance returns the pay of some months, against a budget for them.
func (l *Ledger) PeriodBalance(whole Balance, limit portfolio.PeriodBudget) Balance {
	work, part := whole.Project.ByClass[whole.Class], whole
	part.Booked, part.Planned = work.Sum(l.Past.Intersect(limit.Months)), work.Sum(l.Open.Intersect(limit.Months))
	part.BesidesPay, part.OverCap = 0, whole.Project.OverCap[whole.Class].Sum(limit.Months)
	if !math.IsNaN(whole.Budget) {
		part.Budget = l.GivenMoney(limit.Budget)
	}
	return part
}
