// Package funds is the arithmetic of a project's money: what an hour of someone's time takes from it, and what is
// left of it in each month before any planned hour is paid for.
//
// All amounts are in the money that the user typed as Balance or Budget. If that includes indirect costs, so do they.
package funds

import (
	"cmp"
	"slices"

	"grantplan/portfolio"
)

// A Cost is what something takes from a project's money, by kind.
type Cost struct {
	Pay      float64 // as the project is charged for it, under any salary cap
	Tuition  float64
	Other    float64
	Indirect float64 // 0 unless the money includes indirect costs
}

// Total returns the sum of all kinds.
func (c Cost) Total() float64 { return c.Pay + c.Tuition + c.Other + c.Indirect }

// Plus returns the sum of two costs.
func (c Cost) Plus(d Cost) Cost {
	return Cost{c.Pay + d.Pay, c.Tuition + d.Tuition, c.Other + d.Other, c.Indirect + d.Indirect}
}

// Times returns c multiplied by n.
func (c Cost) Times(n float64) Cost {
	return Cost{c.Pay * n, c.Tuition * n, c.Other * n, c.Indirect * n}
}

// A Fund is the money of one project in one setup.
type Fund struct {
	// Opening is the money before the first of Months: the Balance, or else the Budget.
	Opening float64
	// Months are those whose costs come off Opening. They run from the first month with work, a cost or an
	// instalment to the last, but begin just after a Balance. They are empty if the project ended before that.
	Months portfolio.Span
	// IndirectRate is the rate at which indirect costs come out of the money; 0 if they are paid on top.
	IndirectRate float64

	portfolio *portfolio.Portfolio
	setup     *portfolio.Setup
	project   *portfolio.Project
	since     portfolio.Month    // earlier costs are already in the Balance
	bookings  []portfolio.Actual // from since on
}

// Of returns the funds of a setup of p, by ProjectID. Neither may change afterwards.
func Of(p *portfolio.Portfolio, s *portfolio.Setup) []Fund {
	all := make([]Fund, len(s.Projects))
	for i := range all {
		project := &s.Projects[i]
		f := Fund{Opening: project.Budget, Months: portfolio.Span{First: 1}, portfolio: p, setup: s, project: project}
		if project.Balance != nil {
			f.Opening, f.since = *project.Balance, p.Settings.BalancesAsOf+1
		}
		if project.IncludesIndirect {
			f.IndirectRate = IndirectRate(p, project)
		}
		for _, c := range project.OtherCosts {
			f.Months = f.Months.Hull(c.Months)
		}
		for _, instalment := range project.Instalments {
			f.Months = f.Months.Hull(portfolio.Span{First: instalment.Month, Last: instalment.Month})
		}
		all[i] = f
	}
	for i := range s.Packages {
		if w := &s.Packages[i]; !w.Absent {
			all[w.Project].Months = all[w.Project].Months.Hull(w.Months)
		}
	}
	for _, a := range p.Actuals {
		if f := &all[p.Packages[a.Package].Project]; a.Month >= f.since {
			f.bookings = append(f.bookings, a)
			f.Months = f.Months.Hull(portfolio.Span{First: a.Month, Last: a.Month})
		}
	}
	for i := range all {
		f := &all[i]
		if f.project.Balance != nil {
			f.Months.First = f.since
		}
		slices.SortFunc(f.bookings, func(a, b portfolio.Actual) int { // so that no sum depends on the order of rows
			return cmp.Or(cmp.Compare(a.Hours, b.Hours), cmp.Compare(a.Cost, b.Cost))
		})
	}
	return all
}

// IndirectRate returns a project's own rate or else its funder's, whether or not its money includes indirect costs.
func IndirectRate(p *portfolio.Portfolio, project *portfolio.Project) float64 {
	switch {
	case project.IndirectRate != nil:
		return *project.IndirectRate
	case project.Funder != portfolio.NoFunder:
		return p.Funders[project.Funder].IndirectRate
	}
	return 0
}

// TuitionPerHour returns the tuition that goes with an hour of r in m: a twelfth of a year's, over the month's hours.
func TuitionPerHour(r *portfolio.Researcher, m portfolio.Month) float64 {
	if r.Tuition == 0 {
		return 0
	}
	if hours := r.Capacity(m); hours > 0 {
		return r.Tuition / 12 / hours
	}
	return 0
}

// Hour returns what an hour of a researcher takes from the money in m. It can change only in the researcher's Breaks,
// and where a salary cap begins.
func (f *Fund) Hour(r portfolio.ResearcherID, m portfolio.Month) Cost {
	person := &f.setup.Researchers[r]
	pay := f.portfolio.Charge(f.project.Funder, person, m)
	return Cost{Pay: pay, Tuition: TuitionPerHour(person, m), Indirect: pay * f.IndirectRate}
}

// Booking returns what booked work on the project takes from the money: nothing, if the Balance already has it.
func (f *Fund) Booking(a portfolio.Actual) Cost {
	if a.Month < f.since {
		return Cost{}
	}
	tuition := a.Hours * TuitionPerHour(&f.setup.Researchers[a.Researcher], a.Month)
	return Cost{Pay: a.Cost, Tuition: tuition, Indirect: a.Cost * f.IndirectRate}
}

// Booked returns what the bookings of some months take from the money.
func (f *Fund) Booked(months portfolio.Span) (sum Cost) {
	for _, a := range f.bookings {
		if months.Contains(a.Month) {
			sum = sum.Plus(f.Booking(a))
		}
	}
	return sum
}

// OtherCosts returns what the other costs of some months take from the money.
func (f *Fund) OtherCosts(months portfolio.Span) (sum Cost) {
	months.First = max(months.First, f.since)
	for _, c := range f.project.OtherCosts {
		amount := c.PerMonth * float64(c.Months.Intersect(months).Len())
		sum.Other += amount
		if c.Indirect {
			sum.Indirect += amount * f.IndirectRate
		}
	}
	return sum
}

// Instalments returns the awards that come in some months.
func (f *Fund) Instalments(months portfolio.Span) (sum float64) {
	for _, instalment := range f.project.Instalments {
		if instalment.Month >= f.since && months.Contains(instalment.Month) {
			sum += instalment.Amount
		}
	}
	return sum
}

// Taken returns the bookings and other costs up to the end of m, less the instalments.
func (f *Fund) Taken(m portfolio.Month) float64 {
	months := portfolio.Span{Last: m}
	return f.Booked(months).Total() + f.OtherCosts(months).Total() - f.Instalments(months)
}

// Left returns the money at the end of m if no hour is planned. It may be negative. Left(PlanFrom-1) is what a plan
// starts with, and Left(portfolio.Latest) all that there is for planned hours.
func (f *Fund) Left(m portfolio.Month) float64 { return f.Opening - f.Taken(m) }

// Lows returns the open months that money follows: the last before each instalment or refund. Spending only grows,
// so a plan that overdraws neither these months nor the project's end overdraws no month.
func (f *Fund) Lows() (lows []portfolio.Month) {
	for _, instalment := range f.project.Instalments {
		lows = append(lows, instalment.Month-1)
	}
	for _, c := range f.project.OtherCosts {
		if c.PerMonth < 0 {
			for m := range c.Months.All() {
				lows = append(lows, m-1)
			}
		}
	}
	open := f.portfolio.Settings.Open(f.Months)
	lows = slices.DeleteFunc(lows, func(m portfolio.Month) bool { return !open.Contains(m) })
	slices.Sort(lows)
	return slices.Compact(lows)
}
