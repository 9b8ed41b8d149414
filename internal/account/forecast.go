package account

import (
	"cmp"
	"math"
	"slices"

	"grantplan/internal/numeric/parallel"
	"grantplan/internal/rules/funds"
	"grantplan/portfolio"
)

// A Forecast is one project's money month by month, in two courses: under the plan, and as it stands, which is with
// the typed targets followed unchanged. Booked months are the same in both. Amounts are money and not cents, and
// only balances are rounded, so that no error builds up from month to month.
type Forecast struct {
	Project *Project
	Months  []MoneyMonth // those of the project's Fund
	// Planned and AsItStands sum up the two courses. AsItStands is nil if no target of the project is typed.
	Planned, AsItStands *Course
	Start               float64 // the balance before the first open month
}

// A MoneyMonth is what comes in and goes out in one month.
type MoneyMonth struct {
	Month               portfolio.Month
	Instalments         float64
	OtherWithoutRate    float64 // the part of the other costs on which the money pays no indirect costs
	Planned, AsItStands Outgoings
}

// Outgoings are a month's costs in one course, and what they leave.
type Outgoings struct {
	funds.Cost
	Balance float64 // at the end of the month, to the cent
}

// A Course says how a project's balance fares in the open months.
type Course struct {
	End      float64         // the last balance
	RunsOut  portfolio.Month // the first month that ends below 0, or Never
	Lowest   float64         // the lowest balance below 0, or 0
	LowestIn portfolio.Month // the last month that ends with it
}

// Forecasts returns a forecast for each project, by ProjectID. Callers share the slice.
func (l *Ledger) Forecasts() []Forecast { return l.forecasts() }

// A forecaster follows a project's money through the booked months and the open ones.
type forecaster struct {
	people     []Person
	past, open portfolio.Span
}

func findForecasts(l *Ledger) []Forecast {
	all, fc := make([]Forecast, len(l.Projects)), forecaster{l.People, l.Past, l.Open}
	parallel.Each(len(all), func(id int) { all[id] = fc.forecast(&l.Projects[id]) })
	return all
}

func (fc forecaster) forecast(project *Project) Forecast {
	fund := project.Fund
	f := Forecast{Project: project, Months: make([]MoneyMonth, fund.Months.Len())}
	// Pay that is rounded to the cent and then bears further costs could overdraw money that the plan just spends.
	exact := paysMoreForAnHour(project, fc.people)
	for i := range f.Months {
		m := fund.Months.First + portfolio.Month(i)
		month := portfolio.Span{First: m, Last: m}
		other, booked := fund.OtherCosts(month), funds.Cost{}
		if fc.past.Contains(m) && exact {
			booked = fund.Booked(month)
		}
		f.Months[i] = MoneyMonth{Month: m, Instalments: fund.Instalments(month), OtherWithoutRate: other.Other}
		f.Months[i].Planned.Cost, f.Months[i].AsItStands.Cost = other.Plus(booked), other.Plus(booked)
		if fund.IndirectRate > 0 {
			f.Months[i].OtherWithoutRate = RoundTo(other.Other-other.Indirect/fund.IndirectRate, 6)
		}
	}
	fc.addWork(&f, exact)
	f.Planned = fc.follow(&f, func(m *MoneyMonth) *Outgoings { return &m.Planned })
	if project.HasTypedTargets() {
		f.AsItStands = fc.follow(&f, func(m *MoneyMonth) *Outgoings { return &m.AsItStands })
	}
	f.Start = f.BalanceAfter(fc.past.Last)
	return f
}

// addWork adds the cost of hours to both courses: that of the ledger's lines or, if it is to be exact, that of the
// planned hours before any rounding to the cent.
func (fc forecaster) addWork(f *Forecast, exact bool) {
	project, fund := f.Project, f.Project.Fund
	typed, months := project.HasTypedTargets(), fund.Months
	if exact {
		months = months.Intersect(fc.open)
	}
	for _, p := range project.Assignments {
		for m, work := range p.ByClass[project.BudgetFor].Within(months) {
			month := &f.Months[m-fund.Months.First]
			cost := funds.Cost{Pay: work.Cents / 100}
			if exact {
				cost = fund.Hour(p.Researcher, m).Times(work.Hours)
			}
			month.Planned.Cost = month.Planned.Plus(cost)
			if typed && fc.open.Contains(m) {
				cost = funds.Cost{}
				if target := p.Target(fc.people[p.Researcher].Researcher, m); target > 0 {
					cost = fund.Hour(p.Researcher, m).Times(target)
				}
			}
			month.AsItStands.Cost = month.AsItStands.Plus(cost)
		}
	}
}

// paysMoreForAnHour reports whether an hour can take more than its pay from a project's money.
func paysMoreForAnHour(project *Project, people []Person) bool {
	return project.Fund.IndirectRate > 0 ||
		slices.ContainsFunc(project.Assignments, func(p *Assignment) bool { return people[p.Researcher].Tuition > 0 })
}

// follow fills in the balances of one course of a forecast, and sums it up.
func (fc forecaster) follow(f *Forecast, of func(*MoneyMonth) *Outgoings) *Course {
	balance := f.Project.Fund.Opening
	c := &Course{End: roundBalance(balance), RunsOut: Never}
	for i := range f.Months {
		month := &f.Months[i]
		balance += month.Instalments - of(month).Total()
		c.End = roundBalance(balance)
		of(month).Balance = c.End
		if c.End < 0 && c.End <= c.Lowest && fc.open.Contains(month.Month) {
			c.RunsOut, c.Lowest, c.LowestIn = min(c.RunsOut, month.Month), c.End, month.Month
		}
	}
	return c
}

// roundBalance rounds a long sum as it would be on paper, where half a cent is exactly that.
func roundBalance(sum float64) float64 { return RoundTo(RoundTo(sum, 6), 2) }

// Sum returns the instalments of some months, and their costs under the plan.
func (f *Forecast) Sum(months portfolio.Span) (instalments float64, costs funds.Cost) {
	for i := range f.Months {
		if m := &f.Months[i]; months.Contains(m.Month) {
			instalments, costs = instalments+m.Instalments, costs.Plus(m.Planned.Cost)
		}
	}
	return instalments, costs
}

// FirstBelowZero returns the first open month that ends below 0 in either course, or Never.
func (f *Forecast) FirstBelowZero() portfolio.Month {
	if f.AsItStands == nil {
		return f.Planned.RunsOut
	}
	return min(f.Planned.RunsOut, f.AsItStands.RunsOut)
}

// BalanceAfter returns the plan's balance at the end of a month. It is NaN before the month of a Balance.
func (f *Forecast) BalanceAfter(m portfolio.Month) float64 {
	months := f.Project.Fund.Months
	if passed := months.Intersect(portfolio.Span{Last: m}).Len(); passed > 0 {
		return f.Months[passed-1].Planned.Balance
	}
	if f.Project.Balance != nil && m < months.First-1 {
		return math.NaN()
	}
	return roundBalance(f.Project.Fund.Opening)
}

// RunningOut returns the forecasts of the grants that run out as things stand, the first to do so first.
func (l *Ledger) RunningOut() (out []*Forecast) {
	all := l.Forecasts()
	for i := range all {
		if f := &all[i]; f.Project.BudgetFor == Firm && f.AsItStands != nil && f.AsItStands.RunsOut != Never {
			out = append(out, f)
		}
	}
	slices.SortFunc(out, func(a, b *Forecast) int {
		return cmp.Or(cmp.Compare(a.AsItStands.RunsOut, b.AsItStands.RunsOut),
			cmp.Compare(a.AsItStands.Lowest, b.AsItStands.Lowest), cmp.Compare(a.Project.Name, b.Project.Name))
	})
	return out
}

// HasTypedTargets reports whether the user gave a figure for any of the project's targets.
func (p *Project) HasTypedTargets() bool {
	return p.ZeroTyped || slices.ContainsFunc(p.Targets, func(t portfolio.Target) bool {
		return !t.Origin.Derived() && t.Share+t.Hours > 0
	})
}

// Tuition returns the tuition that goes with a line.
func (l *Ledger) Tuition(r *Run, m portfolio.Month, a Amount) Amount {
	return Amount{Cents: 100 * a.Hours * funds.TuitionPerHour(r.rates, m)}
}
