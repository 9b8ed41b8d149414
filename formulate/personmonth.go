package formulate

import (
	"context"
	"math"
	"slices"

	"grantplan/internal/rules/audit"
	"grantplan/lsq"
	"grantplan/portfolio"
)

// typingError is the largest share by which a typed figure is taken to be another one rounded: 143 for 143.33.
const typingError = 0.005

// typedPersonMonth returns the Hours per person-month that would give a plan, where the shortfall comes only from hours
// or budgets that were typed from a rounded one, such as 143.33 for 1,720 ÷ 12. Otherwise it returns 0.
func (m *model) typedPersonMonth(ctx context.Context, e *easing) float64 {
	exact := m.Settings.HoursPerPersonMonth
	var short, converted float64
	for _, ms := range e.missed {
		short += ms.size()
	}
	for i := range m.Packages {
		if m.Packages[i].InPersonMonths {
			converted += m.Packages[i].Hours
		}
	}
	for _, typed := range e.roundedPersonMonths() {
		if short > converted*(1-typed/exact)+audit.HoursTolerance {
			continue
		}
		p := m.With()
		for i := range p.Packages {
			if p.Packages[i].InPersonMonths {
				p.Packages[i].Hours *= typed / exact
			}
		}
		if _, err := minimise(ctx, &newModel(p, m.previous).problem, lsq.Settings{}); err == nil {
			return typed
		}
	}
	return 0
}

// roundedPersonMonths lists the figures just below Hours per person-month that the user may have had in mind, the
// nearest first: itself to two decimals, and the full-time hours of those whose capacity is in the way.
func (e *easing) roundedPersonMonths() []float64 {
	const postStep = 0.05 // part-time posts are multiples of this
	exact := e.Settings.HoursPerPersonMonth
	all := []float64{exact}
	for _, cause := range e.causes() {
		if cause.Kind == portfolio.Capacity {
			hours := e.Researchers[cause.Researcher].Capacity(cause.Months.First)
			all = append(all, hours/(math.Round(hours/exact/postStep)*postStep))
		}
	}
	for i, hours := range all {
		all[i] = math.Floor(100*hours+1e-6) / 100
	}
	all = slices.DeleteFunc(all, func(hours float64) bool { return !(hours < exact && hours > exact*(1-typingError)) })
	slices.Sort(all)
	slices.Reverse(all)
	return slices.Compact(all)
}
