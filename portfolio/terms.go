package portfolio

import (
	"cmp"
	"iter"
	"time"
)

// A Contract is a stretch of employment. A Researcher holds the first in its own fields, and the rest as Renewals.
type Contract struct {
	From, To      time.Time // first and last day, in UTC; zero if open
	HourlyCost    float64   // before any raise
	HoursPerMonth float64
	Pay           Pay
	Source        string  // of HoursPerMonth, or of the FTE that gives them
	HoursPerDay   float64 // in a day-equivalent at full time; 0 for the researcher's
}

// Pay is what lies behind a contract's hourly cost and hours. The zero value suits a contract that states just those.
type Pay struct {
	FTE     float64 // 0 if it follows from the hours
	OnCosts float64 // as a share of the salary
	Salary  float64 // for twelve months, before any raise
	AsPaid  bool    // Salary is for the contract's FTE, and not for full time
	Source  string  // of Salary; empty if the hourly cost was given instead
	ByFTE   bool    // the hours were not given, and follow from the FTE
}

// A PayScale is what an employer's contracts have in common. The zero value has 1,720 hours a year and no raises.
type PayScale struct {
	FullTimeHours float64    // a year
	Raise         float64    // a year, as a share of pay
	RaiseMonth    time.Month // in which it comes
	AsOf          Month      // pay holds as stated until the first RaiseMonth after this, or after its own start

	BeforeRaises bool // pay that starts after AsOf is stated as of then too, and so has had the raises since
}

// FullMonth returns the hours of a month at full time.
func (s *PayScale) FullMonth() float64 { return cmp.Or(s.FullTimeHours, 1720) / 12 }

// raises counts the raises that pay from one month has had by another.
func (s *PayScale) raises(since, m Month) int {
	if s.BeforeRaises {
		since = Earliest
	}
	return max(0, int(m.YearFrom(s.RaiseMonth).First-max(since, s.AsOf).YearFrom(s.RaiseMonth).First)/12)
}

// Terms are a researcher's time and pay in one month. Hours, FTE and Cost count only the days employed.
type Terms struct {
	Hours      float64 // the capacity
	HourlyCost float64
	FTE        float64 // a part month counts as funders reckon, as if every month had 30 days
	Salary     float64 // a year at full time, before on-costs; where an hourly cost was given, what that comes to
	Cost       float64 // the month's pay with on-costs, which paid leave does not lower
}

// A Working is how the terms under one contract come about in a month, as if it covered all of that month.
type Working struct {
	Terms
	Employed  float64 // the share of the month's days that it does cover
	OnCosts   float64
	Stated    float64 // the yearly salary or, where there is no Source, the hourly cost, before any raise
	StatedFTE float64 // that the salary is for
	Raises    int     // that the pay has had since
	PerFTE    float64 // the hours that a month's full-time pay is spread over
	Source    string  // of the salary; empty if the hourly cost was given
}

// Capacity returns the hours that r can work in m.
func (r *Researcher) Capacity(m Month) (hours float64) {
	if r.Changes == nil && r.Renewals == nil && r.From.IsZero() && r.To.IsZero() {
		return r.HoursPerMonth
	}
	for c := range r.contracts {
		if share := c.employed(m); share > 0 {
			whole, _ := r.timeUnder(&c, m)
			hours += whole * share
		}
	}
	return hours
}

// Rate returns what an hour of r costs in m.
func (r *Researcher) Rate(m Month) float64 {
	if len(r.Renewals) > 0 {
		return r.Terms(m).HourlyCost
	}
	if r.Changes == nil && r.Scale.Raise == 0 {
		return r.HourlyCost
	}
	var w Working
	r.price(&w, new(r.first()), m)
	return w.HourlyCost
}

// Terms returns r's terms in m. Two contracts that share it weigh in by their hours. Outside every contract, the pay
// is that of the last one before, or else of the first.
func (r *Researcher) Terms(m Month) (t Terms) {
	var nearest Working
	var weighted Terms
	working := 0
	for c := range r.contractsIn(m) {
		w := r.working(&c, m)
		hours := w.Hours * w.Employed
		t.Hours, t.FTE, t.Cost = t.Hours+hours, t.FTE+w.FTE*c.thirtieths(m), t.Cost+w.Cost*w.Employed
		weighted.HourlyCost += w.HourlyCost * hours
		weighted.Salary += w.Salary * hours
		if working == 0 {
			nearest = w
		}
		if hours > 0 {
			working++
		}
	}
	t.HourlyCost, t.Salary = nearest.HourlyCost, nearest.Salary
	if working > 1 {
		t.HourlyCost, t.Salary = weighted.HourlyCost/t.Hours, weighted.Salary/t.Hours
	}
	return t
}

// Workings yields the working of each contract that covers some of m or, if none does, of the nearest as in Terms.
func (r *Researcher) Workings(m Month) iter.Seq[Working] {
	return func(yield func(Working) bool) {
		for c := range r.contractsIn(m) {
			if !yield(r.working(&c, m)) {
				return
			}
		}
	}
}

// contractsIn yields each contract that covers some of m or, if none does, the last one before, or else the first.
func (r *Researcher) contractsIn(m Month) iter.Seq[Contract] {
	return func(yield func(Contract) bool) {
		nearest, covered := r.first(), false
		for c := range r.contracts {
			if c.employed(m) > 0 {
				covered = true
				if !yield(c) {
					return
				}
			} else if c.months().First <= m {
				nearest = c
			}
		}
		if !covered {
			yield(nearest)
		}
	}
}

func (r *Researcher) working(c *Contract, m Month) Working {
	w := Working{Employed: c.employed(m), OnCosts: c.Pay.OnCosts, PerFTE: r.hoursPerFTE(c)}
	w.Hours, w.FTE = r.timeUnder(c, m)
	r.price(&w, c, m)
	w.Salary = w.HourlyCost * 12 * w.PerFTE / (1 + w.OnCosts)
	w.Cost = w.HourlyCost * max(w.Hours, w.FTE*w.PerFTE)
	return w
}

func (r *Researcher) fteOf(c *Contract) float64 {
	return cmp.Or(c.Pay.FTE, min(1, c.HoursPerMonth/r.Scale.FullMonth()))
}

func (r *Researcher) hoursPerFTE(c *Contract) float64 {
	if c.HoursPerMonth == 0 {
		return r.Scale.FullMonth()
	}
	return c.HoursPerMonth / r.fteOf(c)
}

// timeUnder returns the hours and FTE of a whole month. Leave with an end holds whatever FTE comes during it.
func (r *Researcher) timeUnder(c *Contract, m Month) (hours, fte float64) {
	hours, fte = c.HoursPerMonth, r.fteOf(c)
	onLeave := false
	for i := range r.Changes {
		change := &r.Changes[i]
		if !change.Months.Contains(m) {
			continue
		}
		if change.FTE != nil {
			fte = *change.FTE
			if !onLeave {
				hours = fte * r.hoursPerFTE(c)
			}
		}
		if change.HoursPerMonth != nil {
			hours, onLeave = *change.HoursPerMonth, change.Months.Last != Latest
		}
	}
	return hours, fte
}

// price fills in the hourly cost of a working, and the pay that it comes from.
func (r *Researcher) price(w *Working, c *Contract, m Month) {
	var pay *Availability
	for i := range r.Changes {
		if change := &r.Changes[i]; (change.HourlyCost != nil || change.Salary != nil) && change.Months.Contains(m) {
			pay = change
		}
	}
	w.StatedFTE = 1
	switch {
	case pay == nil:
		w.HourlyCost, w.Stated, w.Source = c.HourlyCost, c.HourlyCost, c.Pay.Source
		if w.Source != "" {
			w.Stated = c.Pay.Salary
		}
		if c.Pay.AsPaid {
			w.StatedFTE = cmp.Or(r.fteOf(c), 1)
		}
	case pay.HourlyCost != nil:
		w.HourlyCost, w.Stated = *pay.HourlyCost, *pay.HourlyCost
	default:
		w.Stated, w.Source = *pay.Salary, pay.SalarySource
		if pay.AsPaid {
			w.StatedFTE = cmp.Or(*cmp.Or(pay.FTE, new(0.0)), r.fteOf(c), 1)
		}
		w.HourlyCost = w.Stated / w.StatedFTE * (1 + c.Pay.OnCosts) / (12 * r.hoursPerFTE(c))
	}
	if r.Scale.Raise == 0 {
		return
	}
	since := c.months().First
	if pay != nil {
		since = pay.Months.First
	}
	w.Raises = r.Scale.raises(since, m)
	for range w.Raises {
		w.HourlyCost *= 1 + r.Scale.Raise
	}
}

// Employed returns the share of m's days that r's contracts cover.
func (r *Researcher) Employed(m Month) (share float64) {
	for c := range r.contracts {
		share += c.employed(m)
	}
	return share
}

// End returns the last day of r's last contract, or zero if that is open.
func (r *Researcher) End() time.Time {
	if n := len(r.Renewals); n > 0 {
		return r.Renewals[n-1].To
	}
	return r.To
}

// Breaks returns months in which r's terms may differ from those of the month before. It has all that lie within
// the span, and perhaps others, in no order.
func (r *Researcher) Breaks(within Span) (breaks []Month) {
	for i := range r.Changes {
		breaks = append(breaks, r.Changes[i].Months.First, r.Changes[i].Months.Last+1)
	}
	for c := range r.contracts {
		for _, day := range [...]time.Time{c.From, c.To} {
			if !day.IsZero() {
				breaks = append(breaks, MonthOf(day), MonthOf(day)+1)
			}
		}
	}
	if s := &r.Scale; s.Raise != 0 {
		for m := max(within.First, s.AsOf).YearFrom(s.RaiseMonth).First + 12; m <= within.Last; m += 12 {
			breaks = append(breaks, m)
		}
	}
	return breaks
}

func (r *Researcher) first() Contract {
	return Contract{r.From, r.To, r.HourlyCost, r.HoursPerMonth, r.Pay, r.Source, r.HoursPerDay}
}

// contracts yields them in the order of their dates.
func (r *Researcher) contracts(yield func(Contract) bool) {
	for i, more := 0, yield(r.first()); more && i < len(r.Renewals); i++ {
		more = yield(r.Renewals[i])
	}
}

func (c *Contract) months() Span {
	months := Always()
	if !c.From.IsZero() {
		months.First = MonthOf(c.From)
	}
	if !c.To.IsZero() {
		months.Last = MonthOf(c.To)
	}
	return months
}

// employed returns the share of m's days that c covers.
func (c *Contract) employed(m Month) float64 {
	switch months := c.months(); {
	case !months.Contains(m):
		return 0
	case months.First < m && m < months.Last:
		return 1
	}
	first, last := m.FirstDay(), m.LastDay()
	days := last.Day()
	if c.From.After(first) {
		first = c.From
	}
	if !c.To.IsZero() && c.To.Before(last) {
		last = c.To
	}
	return float64(max(0, last.Day()-first.Day()+1)) / float64(days)
}
