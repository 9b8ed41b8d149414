package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"

	"grantplan/internal/numeric/money"
	"grantplan/internal/workbook/layout"
	"grantplan/portfolio"
)

// periodsOf returns periods that take in all of a project's work of one class exactly once: its reporting periods,
// with further ones for any work that they miss, or else calendar years.
func periodsOf(project *projectEntry, c class) (periods []portfolio.ReportingPeriod) {
	work := project.account[c]
	if len(project.Periods) == 0 {
		extent := work.extent()
		for i := range work {
			months := work[i].span().Intersect(extent)
			periods = append(periods, portfolio.ReportingPeriod{Name: strconv.Itoa(work[i].number), Months: months})
		}
		return periods
	}
	rest := portfolio.Always()
	addGap := func(last portfolio.Month) {
		if gap := (portfolio.Span{First: rest.First, Last: last}); work.sum(gap) != (amount{}) {
			periods = append(periods, portfolio.ReportingPeriod{Name: "In no period", Months: gap.Intersect(work.extent())})
		}
	}
	for _, period := range project.Periods {
		addGap(period.Months.First - 1)
		if period.Months = period.Months.Intersect(rest); period.Months.Len() > 0 {
			periods, rest.First = append(periods, period), period.Months.Last+1
		}
	}
	addGap(rest.Last)
	return periods
}

// periodCell keeps a calendar year a number, which a spreadsheet would otherwise flag.
func periodCell(name string) layout.Value {
	if number, err := strconv.Atoi(name); err == nil && len(name) == 4 && number >= 1000 {
		return layout.Int(number).As(layout.FormatID)
	}
	return layout.Str(name)
}

// funder returns a project's funder, or one without rules.
func (l *ledger) funder(project *projectEntry) portfolio.Funder {
	if project.Funder == portfolio.NoFunder {
		return portfolio.Funder{}
	}
	return l.p.Funders[project.Funder]
}

// The fields of the sheet of periods that its formulas use.
const (
	periodBudget = iota + 5
	periodBooked
	periodPlanned
	periodCost
	periodRemaining
	periodIndirectRate
	periodIndirect
	periodWithIndirect
	periodFundingRate
	periodFunders
)

const periodsSheet = "Periods"

// periodsSheet has the cost by reporting period and the period budgets. An invalid plan gets only the second, which
// may be what is wrong with it.
func (b *book) periodsSheet() {
	limited := slices.ContainsFunc(b.projects, func(p projectEntry) bool { return len(p.PeriodBudgets) > 0 })
	if !limited && !b.valid() {
		return
	}
	page := b.Page(layout.PageSetup{
		Name: periodsSheet, Title: "Cost by project and period",
		About: "Each project's cost by reporting period, against its budget and any period budgets.",
	})
	if b.valid() {
		b.addReportingPeriods(page)
	}
	if limited {
		b.addPeriodBudgets(page)
	}
}

func (b *book) addReportingPeriods(page *layout.Page) {
	indirect := slices.ContainsFunc(b.p.Funders, func(f portfolio.Funder) bool { return f.IndirectRate > 0 })
	note := "Each period starts with the budget that the one before left."
	if indirect {
		note += " Indirect costs are paid on top of the budget, so they stand apart."
	}
	shared := slices.ContainsFunc(b.p.Funders, func(f portfolio.Funder) bool { return f.FundingRate > 0 })
	if shared {
		note += " The funding rate divides cost and indirect costs between the funder and the institution."
	}
	b.explain(page, note+b.overCapNote())
	running := func(title string) layout.Field {
		return layout.Field{Title: b.inCurrency(title), Format: layout.FormatMoney}
	}
	t := page.List(2, textField("Project"), textField("Period"), groupField("Status"),
		monthField("From"), monthField("To"),
		running("Budget at start"), onlyIf(b.booked(), b.moneyField("Booked")), b.moneyField("Planned"),
		onlyIf(b.booked(), b.moneyField("Cost")), running("Remaining"),
		onlyIf(indirect, b.fundersRateField("Indirect rate", func(f portfolio.Funder) float64 { return f.IndirectRate })),
		onlyIf(indirect, b.moneyField("Indirect costs")), onlyIf(indirect, b.moneyField("With indirect costs")),
		onlyIf(shared, b.fundersRateField("Funding rate", fundingRate)), onlyIf(shared, b.moneyField("Funder's part")),
		onlyIf(shared, b.moneyField("Institution's part")), b.overCapField())
	var there []portfolio.Standing
	for c := range classes {
		for _, whole := range b.balances(c) {
			b.addPeriods(t, whole)
			there = append(there, c.standing())
		}
	}
	for _, s := range slices.Compact(there) {
		totalOf(t, s)
	}
}

// fundersRateField has the decimals that it takes to show every funder's rate in full, as a percentage.
func (b *book) fundersRateField(title string, rate func(portfolio.Funder) float64) layout.Field {
	decimals := 0
	for _, f := range b.p.Funders {
		decimals = max(decimals, decimalsOf(100*rate(f)))
	}
	return layout.Field{Title: title, Format: layout.FormatPercent.With(decimals)}
}

func fundingRate(f portfolio.Funder) float64 { return cmp.Or(f.FundingRate, 1) }

// A statement is a period's cost as it is stated to the funder.
type statement struct{ indirect, whole, funders, institutions float64 }

func (l *ledger) statementOf(part balance) (s statement) {
	funder, cost := l.funder(part.project), l.money(part.cents())
	s.indirect = money.Times(cost, funder.IndirectRate)
	s.whole = l.money(100 * (cost + s.indirect))
	s.funders = money.Times(s.whole, fundingRate(funder))
	s.institutions = roundTo(s.whole-s.funders, 2)
	return s
}

// sharesOf adds up the periods of a project whose funder has a funding rate.
func (l *ledger) sharesOf(id portfolio.ProjectID) *Shares {
	whole, sum := balance{project: &l.projects[id], class: l.homeClass(id)}, Shares{}
	if l.funder(whole.project).FundingRate == 0 {
		return nil
	}
	for _, period := range periodsOf(whole.project, whole.class) {
		s := l.statementOf(l.periodBalance(whole, portfolio.PeriodBudget{Months: period.Months}))
		sum = Shares{Funder: roundTo(sum.Funder+s.funders, 2), Institution: roundTo(sum.Institution+s.institutions, 2)}
	}
	return &sum
}

// addPeriods adds a project's periods and their subtotal.
func (b *book) addPeriods(t *layout.Table, whole balance) {
	costField := periodPlanned
	if b.booked() {
		costField = periodCost
	}
	project, left, s := whole.project, whole.budget, whole.class.standing()
	funder, both := b.funder(project), fmt.Sprintf("{%d}+{%d}", costField, periodIndirect)
	for _, period := range periodsOf(project, whole.class) {
		part := b.periodBalance(whole, portfolio.PeriodBudget{Months: period.Months, Budget: left})
		stated := b.statementOf(part)
		t.Add(layout.Str(project.Name), periodCell(period.Name), statusCell(s),
			monthOrOpen(period.Months.First), monthOrOpen(period.Months.Last), layout.Num(left),
			asBooked(b.moneyCell(part.booked)), b.moneyCell(part.planned), layout.SumOf(periodBooked, periodPlanned),
			b.remainingCell(periodBudget, costField, part), layout.Num(funder.IndirectRate),
			layout.Formula(fmt.Sprintf("ROUND({%d}*{%d},2)", costField, periodIndirectRate), stated.indirect),
			layout.Formula(both, stated.whole), layout.Num(fundingRate(funder)),
			layout.Formula(fmt.Sprintf("ROUND((%s)*{%d},2)", both, periodFundingRate), stated.funders),
			layout.Formula(fmt.Sprintf("ROUND(%s-{%d},2)", both, periodFunders), stated.institutions),
			b.moneyCell(part.overCap))
		left = b.money(100*left - part.cents())
	}
	subtotal := make([]layout.Value, periodRemaining+1)
	subtotal[0], subtotal[1] = layout.Str(project.Name).Fill(fillOf(s)), layout.Str("All periods")
	subtotal[periodBudget], subtotal[periodBooked] = layout.Num(whole.budget), asBooked(layout.Value{})
	subtotal[periodRemaining] = b.remainingCell(periodBudget, costField, whole)
	t.Subtotal(subtotal...)
}

// monthOrOpen leaves the open end of a span blank.
func monthOrOpen(m portfolio.Month) layout.Value {
	if m == portfolio.Earliest || m == portfolio.Latest {
		return layout.Value{}
	}
	return layout.MonthCell(m)
}

// periodBalance returns the part of a balance that falls in some months, against a budget for them.
func (l *ledger) periodBalance(whole balance, limit portfolio.PeriodBudget) balance {
	work, part := whole.project.account[whole.class], whole
	part.booked, part.planned = work.sum(l.past.Intersect(limit.Months)), work.sum(l.open.Intersect(limit.Months))
	part.overCap = whole.project.overCap[whole.class].sum(limit.Months)
	if !math.IsNaN(whole.budget) {
		part.budget = l.givenMoney(limit.Budget)
	}
	return part
}

// addPeriodBudgets has the same columns as the reporting periods above it.
func (b *book) addPeriodBudgets(page *layout.Page) {
	page.Heading("Period budgets")
	page.Note("Each limit on a project's cost in some months. The limits may overlap, so they have no total.")
	t := page.Table(textField("Project"), textField("Period"), groupField("Status"), monthField("From"), monthField("To"),
		b.moneyField("Budget"), onlyIf(b.booked(), b.moneyField("Booked")), onlyIf(b.booked(), b.moneyField("Planned")),
		b.moneyField("Cost"), b.moneyField("Remaining"))
	for c := range classes {
		for _, whole := range b.balances(c) {
			for _, limit := range whole.project.PeriodBudgets {
				if part := b.periodBalance(whole, limit); !math.IsNaN(part.budget) {
					t.Add(layout.Str(part.project.Name), layout.Str("Period budget"), statusCell(c.standing()),
						monthOrOpen(limit.Months.First), monthOrOpen(limit.Months.Last), layout.Num(part.budget),
						asBooked(b.moneyCell(part.booked)), b.moneyCell(part.planned), b.bothCell(part, periodBooked, periodPlanned),
						b.remainingCell(periodBudget, periodCost, part))
				}
			}
		}
	}
}
