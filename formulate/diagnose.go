package formulate

import (
	"context"
	"math"
	"slices"

	"grantplan/internal/rules/audit"
	"grantplan/lsq"
	"grantplan/portfolio"
)

// diagnose says what an easing of m misses, why, and what would mend it.
func (m model) diagnose(ctx context.Context, e *easing) (d *portfolio.Diagnosis, err error) {
	causes := e.causes(m.in)
	d = &portfolio.Diagnosis{PersonMonth: typedPersonMonth(ctx, m.in, e.missed, causes)}
	for _, b := range e.problem.breaches(e.missed) {
		if b.Kind == portfolio.RequiredHours {
			d.Shortfalls = append(d.Shortfalls, b)
		} else {
			d.Conflicts = append(d.Conflicts, b)
		}
	}
	for _, cause := range causes {
		d.Causes = append(d.Causes, cause.Rule)
	}
	d.Remedies, err = findRemedies(ctx, m, e)
	return d, err
}

// causes ranks the rules that pushed back, leaving out what is only the solver's noise.
func (e *easing) causes(in *inputs) []pressure {
	noise := 1e-5 * slices.Max(e.resistance)
	resistance := slices.Clone(e.resistance)
	for i := range resistance {
		if resistance[i] <= noise {
			resistance[i] = 0
		}
	}
	return pressures(in, e.problem.meanings, resistance)
}

// typingError is the largest share by which a typed figure is taken to be another one rounded: 143 for 143.33.
const typingError = 0.005

// typedPersonMonth returns the Hours per person-month that would give a plan, where the shortfall comes only from hours
// or budgets that were typed from a rounded one, such as 143.33 for 1,720 ÷ 12. Otherwise it returns 0.
func typedPersonMonth(ctx context.Context, in *inputs, missed []miss, causes []pressure) float64 {
	exact := in.Settings.HoursPerPersonMonth
	var short, converted float64
	for _, ms := range missed {
		short += ms.size()
	}
	for i := range in.Packages {
		if in.Packages[i].InPersonMonths {
			converted += in.Packages[i].Hours
		}
	}
	for _, typed := range roundedPersonMonths(in.Portfolio, causes) {
		if short > converted*(1-typed/exact)+audit.HoursTolerance {
			continue
		}
		p := in.With()
		for i := range p.Packages {
			if p.Packages[i].InPersonMonths {
				p.Packages[i].Hours *= typed / exact
			}
		}
		if _, err := minimise(ctx, &newModel(p, in.previous).problem.Problem, lsq.Settings{}); err == nil {
			return typed
		}
	}
	return 0
}

// roundedPersonMonths lists the figures just below Hours per person-month that the user may have had in mind, the
// nearest first: itself to two decimals, and the full-time hours of those whose capacity is in the way.
func roundedPersonMonths(p *portfolio.Portfolio, causes []pressure) []float64 {
	const postStep = 0.05 // part-time posts are multiples of this
	exact := p.Settings.HoursPerPersonMonth
	all := []float64{exact}
	for _, cause := range causes {
		if cause.Kind == portfolio.Capacity {
			hours := p.Researchers[cause.Researcher].Capacity(cause.Months.First)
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
