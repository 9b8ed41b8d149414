package audit_test

import (
	"math"
	"time"

	"grantplan/internal/rules/audit"
	"grantplan/portfolio"
)

// everyWorld states the model a second time, in the slowest and plainest way: world by world, figure by figure.
// It returns the objective and the miss of each broken hard rule.
func everyWorld(p *portfolio.Portfolio, plan portfolio.Plan) (objective float64, misses map[portfolio.Rule]float64) {
	misses = map[portfolio.Rule]float64{}
	for i, setup := range p.Setups() {
		var pending []int
		for k := range setup.Projects {
			if setup.Projects[k].Pending() {
				pending = append(pending, k)
			}
		}
		for wins := range 1 << len(pending) {
			w := world{p: p, Setup: &setup.Setup, base: i == 0 && wins == 0, lost: map[portfolio.ProjectID]bool{}}
			chance := setup.Probability
			for bit, k := range pending {
				if q := setup.Projects[k].Probability; wins>>bit&1 == 1 {
					chance *= q
				} else {
					chance, w.lost[portfolio.ProjectID(k)] = chance*(1-q), true
				}
			}
			objective += chance * w.cost(plan, misses)
		}
	}
	return objective, misses
}

type world struct {
	*portfolio.Setup
	p    *portfolio.Portfolio
	base bool
	lost map[portfolio.ProjectID]bool
}

type sum struct{ planned, booked, limit float64 }

// counts calls add for each rule that counts some hours.
func (w world) counts(pkg portfolio.PackageID, r portfolio.ResearcherID, m portfolio.Month, hours, cost float64,
	add func(rule portfolio.Rule, amount, limit float64),
) {
	type rule = portfolio.Rule
	id, person := w.Packages[pkg].Project, &w.Researchers[r]
	project, month, capacity := &w.Projects[id], portfolio.Span{First: m, Last: m}, person.Capacity(m)
	add(rule{Kind: portfolio.RequiredHours, Project: id, Package: pkg}, hours, w.Packages[pkg].Hours)
	add(rule{Kind: portfolio.Capacity, Researcher: r, Months: month}, hours, capacity)
	if person.Cover != nil {
		add(rule{Kind: portfolio.Cover, Researcher: r, Months: month}, hours, *person.Cover*capacity)
	}
	add(rule{Kind: portfolio.YearlyCap, Researcher: r, Months: m.YearFrom(time.January)}, hours, person.HoursPerYear)
	if f := project.Funder; f != portfolio.NoFunder {
		year := m.YearFrom(w.p.Funders[f].YearStart)
		add(rule{Kind: portfolio.FunderCeiling, Researcher: r, Funder: f, Months: year}, hours, w.p.Funders[f].HoursPerYear)
		days := func(r rule) {
			if funder := &w.p.Funders[f]; funder.DaysPerYear > 0 && r.Months.Contains(m) {
				add(r, hours, funder.MaxDays(person, r.Months)*funder.DayLength(person))
			}
		}
		days(rule{Kind: portfolio.YearlyDays, Researcher: r, Funder: f, Months: year})
		for _, period := range project.Periods {
			days(rule{Kind: portfolio.PeriodDays, Project: id, Researcher: r, Funder: f, Months: period.Months})
		}
	}
	add(rule{Kind: portfolio.Budget, Project: id}, cost, project.Budget)
	add(rule{Kind: audit.Underspend, Project: id}, cost, project.Budget)
	for _, period := range project.PeriodBudgets {
		if period.Months.Contains(m) {
			add(rule{Kind: portfolio.PeriodCap, Project: id, Months: period.Months}, cost, period.Budget)
		}
	}
	target := portfolio.Target{MaxShare: inf}
	for _, t := range project.Targets {
		if t.Researcher == r && t.Months.Contains(m) {
			target = t
		}
	}
	add(rule{Kind: audit.Target, Project: id, Researcher: r, Months: month}, hours, target.At(capacity))
	add(rule{Kind: portfolio.MinimumShare, Project: id, Researcher: r, Months: month}, hours, target.MinShare*capacity)
	if target.MaxShare < inf {
		add(rule{Kind: portfolio.MaximumShare, Project: id, Researcher: r, Months: month}, hours, target.MaxShare*capacity)
	}
}

func (w world) sums(plan portfolio.Plan) map[portfolio.Rule]sum {
	sums := map[portfolio.Rule]sum{}
	for _, line := range plan.Lines {
		for k, hours := range line.Hours {
			m := line.First + portfolio.Month(k)
			if w.Has(line.Package, line.Researcher, m) && !w.lost[w.Packages[line.Package].Project] {
				funder := w.Projects[w.Packages[line.Package].Project].Funder
				w.counts(line.Package, line.Researcher, m, hours, hours*w.p.Charge(funder, &w.Researchers[line.Researcher], m),
					func(r portfolio.Rule, amount, limit float64) { sums[r] = sum{sums[r].planned + amount, 0, limit} })
			}
		}
	}
	for _, a := range w.p.Actuals {
		w.counts(a.Package, a.Researcher, a.Month, a.Hours, a.Cost, func(r portfolio.Rule, amount, _ float64) {
			if s, open := sums[r]; open {
				sums[r] = sum{s.planned, s.booked + amount, s.limit}
			}
		})
	}
	return sums
}

func (w world) cost(plan portfolio.Plan, misses map[portfolio.Rule]float64) (cost float64) {
	set := w.p.Settings
	for rule, s := range w.sums(plan) {
		over := s.planned + s.booked - s.limit
		miss, weight, hard := max(0, over), set.OverloadWeight, w.base
		switch rule.Kind {
		case portfolio.Capacity, portfolio.MaximumShare: // as set above
		case audit.Target:
			miss, weight, hard = over, set.TargetWeight, false
		case audit.Underspend:
			miss, weight, hard = max(0, -over), set.UnderspendWeight, false
		case portfolio.Cover:
			miss, weight, hard = max(0, -over), set.CoverWeight, false
		case portfolio.RequiredHours, portfolio.MinimumShare:
			miss, weight = max(0, -over), set.ShortfallWeight
		case portfolio.YearlyCap, portfolio.FunderCeiling, portfolio.YearlyDays, portfolio.PeriodDays:
			miss = min(miss, s.planned)
		case portfolio.Budget, portfolio.Balance, portfolio.PeriodCap:
			weight, hard = set.OverspendWeight, false
			if set.HardBudgets() {
				weight = set.ShortfallWeight / math.Pow(w.p.MeanHourlyCost(), 2)
				hard = w.base || !w.p.Projects[rule.Project].Committed()
			}
		}
		if !hard {
			cost += weight * miss * miss
		} else if miss > audit.Tolerance(rule.Kind) {
			misses[rule] = max(misses[rule], miss)
		}
	}
	return cost
}
