package formulate

import (
	"math"
	"slices"

	"grantplan/lsq"
	"grantplan/portfolio"
)

// prices returns the solution's multipliers, made meaningful for limits of zero. Any large enough multiplier fits
// a month without capacity; its price is the least, which is what the first hour there would gain.
func (p *problem) prices(solution *lsq.Result) []float64 {
	prices := slices.Clone(solution.Multipliers)
	surplus := make([]float64, len(solution.X)) // how hard each variable is pressed against its bound
	for j, v := range p.Variables {
		surplus[j] = 2 * v.Weight * (solution.X[j] - v.Target)
	}
	for i := range p.Rows {
		for _, t := range p.Rows[i].Terms {
			surplus[t.Variable] -= t.Coefficient * prices[i]
		}
	}
	for i, row := range p.Rows {
		if row.Upper != 0 || row.Above != hard || p.meanings[i].role != ruleRow || prices[i] >= 0 {
			continue
		}
		needless := -prices[i]
		for _, t := range row.Terms {
			needless = min(needless, max(0, surplus[t.Variable]/t.Coefficient))
		}
		for _, t := range row.Terms {
			surplus[t.Variable] -= needless * t.Coefficient
		}
		prices[i] += needless
	}
	return prices
}

// A pressure is a rule with how hard it pushes, summed over its months and worlds.
type pressure struct {
	portfolio.Rule
	when  portfolio.Condition
	force float64
}

// condition says in which worlds a row applies.
func (in *inputs) condition(means *meaning) portfolio.Condition {
	when, setup := portfolio.Condition{Tentative: means.tentative}, int(means.setup)
	if setup != baseSetup && in.figure(setup, means.Rule) != in.figure(baseSetup, means.Rule) {
		when.Scenario = in.setups[setup].Name
	}
	return when
}

// figure returns a rule's limit as the user typed it for a setup, or -1 if the setup does not have the rule.
func (in *inputs) figure(setup int, r portfolio.Rule) float64 {
	if figure := in.LimitOf(r, &in.setups[setup].Setup).Figure; figure != nil {
		return *figure
	}
	return -1
}

// pressures sums the rows' forces by rule, joins adjoining months of monthly rules, and ranks the rules. A limit
// that a scenario sets for itself is a rule of its own, since easing the other would not move it.
func pressures(in *inputs, meanings []meaning, forces []float64) []pressure {
	type identity struct {
		portfolio.Rule
		scenario string
	}
	pushing := 0
	for _, force := range forces {
		if force > 0 {
			pushing++
		}
	}
	all, latest := make([]pressure, 0, pushing), make(map[identity]int, pushing)
	for i, force := range forces {
		means := &meanings[i]
		if force <= 0 || means.Kind == "" {
			continue
		}
		when := in.condition(means)
		key := identity{means.Rule, when.Scenario}
		if key.Kind.Traits().Monthly() {
			key.Months = portfolio.Span{}
		}
		at, ok := latest[key]
		if !ok || all[at].Months.Last+1 < means.Months.First {
			at, latest[key], all = len(all), len(all), append(all, pressure{Rule: means.Rule, when: when})
		}
		all[at].Months.Last = means.Months.Last
		all[at].when.Tentative = all[at].when.Tentative && when.Tentative
		all[at].force += force * means.repeats()
	}
	slices.SortStableFunc(all, func(a, b pressure) int { return compareForces(b.force, a.force) })
	return all
}

// bottlenecks ranks the rules by what a small easing would gain. The easings are of about the same size: an hour in
// each month, or ten hours, or the money for ten hours.
func bottlenecks(in *inputs, p *problem, prices []float64, objective float64) (all []portfolio.Bottleneck) {
	step := func(kind portfolio.RuleKind) float64 {
		if kind.Traits().Monthly() {
			return 1
		}
		return oneDigit(10 * p.unit(kind))
	}
	// A price that would move no cell by a hundredth of an hour is noise.
	noise := 2 * in.Settings.TargetWeight * 0.01
	gains := make([]float64, len(prices))
	for i, price := range prices {
		kind := p.meanings[i].Kind
		if !kind.IsFloor() {
			price = -price
		}
		if price*p.unit(kind) > noise {
			gains[i] = price * step(kind)
		}
	}
	ranked := pressures(in, p.meanings, gains)
	all = slices.Grow(all, len(ranked))
	for _, r := range ranked {
		step := step(r.Kind)
		all = append(all, portfolio.Bottleneck{
			Rule: r.Rule, When: r.when, Price: r.force / step, Step: step, Gain: min(r.force, objective),
		})
	}
	return all
}

// oneDigit rounds v to one significant digit.
func oneDigit(v float64) float64 {
	scale := math.Pow(10, math.Floor(math.Log10(v)))
	return math.Round(v/scale) * scale
}
