package validate

import (
	"cmp"
	"slices"

	"grantplan/portfolio"
)

// derivesTargets reports whether a project with no figure on Targets has them derived, rather than set to 0.
func (c *checker) derivesTargets() bool {
	mode := c.in.Settings.MissingTargets
	return mode == "derive" || mode == "" && c.in.Targets == nil
}

// settleTargets turns each setup's aims into targets. It must know all booked hours.
func (c *checker) settleTargets() {
	booked, spent := make([]float64, len(c.p.Packages)), make([]float64, len(c.p.Projects))
	for _, a := range c.p.Actuals {
		booked[a.Package] += a.Hours
		spent[c.p.Packages[a.Package].Project] += a.Cost
	}
	for i, ids := range c.packagesBy {
		slices.SortFunc(ids, func(a, b portfolio.PackageID) int { return cmp.Compare(c.packageNames[a], c.packageNames[b]) })
		for _, v := range c.views {
			s := settler{view: v, project: &v.Projects[i], lifetime: &v.lifetimes[i], rows: v.aims[i]}
			for _, id := range ids {
				if !v.Packages[id].Absent {
					s.work = append(s.work, id)
				}
			}
			s.settle(booked, spent[i])
		}
	}
}

// A settler makes the targets of one project in one setup.
type settler struct {
	*view
	*lifetime
	project *portfolio.Project
	work    []portfolio.PackageID
	rows    []aim
}

func (s *settler) settle(booked []float64, spent float64) {
	aims, partMonths := slices.Clone(s.rows), s.partMonths()
	if s.derivesTargets() && !slices.ContainsFunc(aims, func(a aim) bool { return a.hasFigure() }) {
		aims = append(aims, s.derived(booked)...)
	}
	if partMonths == nil && !slices.ContainsFunc(aims, func(a aim) bool { return a.Origin != portfolio.AsTyped }) {
		for i := range aims {
			s.project.Targets = append(s.project.Targets, aims[i].Target)
		}
		return
	}
	for _, m := range partMonths { // these hold back those who have no target too
		for _, id := range s.work {
			if w := &s.Packages[id]; w.Months.Contains(m) {
				aims = append(aims, forTeam(w, portfolio.Span{First: m, Last: m}, 0, portfolio.Converted)...)
			}
		}
	}
	slices.SortStableFunc(aims, func(a, b aim) int { return cmp.Compare(a.Researcher, b.Researcher) })
	for len(aims) > 0 {
		n := 1
		for n < len(aims) && aims[n].Researcher == aims[0].Researcher {
			n++
		}
		s.addUp(aims[:n], partMonths)
		aims = aims[n:]
	}
	s.spendBudget(spent)
}

// derived spreads what each work package still needs over its team's open months. If none needs any hours at all, it
// only marks the months, and spendBudget finds their share.
func (s *settler) derived(booked []float64) (aims []aim) {
	needsHours := slices.ContainsFunc(s.work, func(id portfolio.PackageID) bool { return s.Packages[id].Hours > 0 })
	for _, id := range s.work {
		w := &s.Packages[id]
		months := s.p.Settings.Open(w.Months)
		if !needsHours {
			aims = append(aims, forTeam(w, months, 0, portfolio.FromBudget)...)
			continue
		}
		rooms := make([]float64, len(w.Team))
		for k, r := range w.Team {
			rooms[k] = s.room(&s.Researchers[r], months)
		}
		var share float64
		if room := sortedSum(rooms); room > 0 {
			share = max(0, w.Hours-booked[id]) / room
		}
		aims = append(aims, forTeam(w, months, share, portfolio.FromHours)...)
	}
	return aims
}

// sortedSum adds values up so that the order of rows cannot change the last digit.
func sortedSum(values []float64) (sum float64) {
	slices.Sort(values)
	for _, value := range values {
		sum += value
	}
	return sum
}

func forTeam(w *portfolio.WorkPackage, months portfolio.Span, share float64, origin portfolio.Origin) []aim {
	aims := make([]aim, len(w.Team))
	for k, r := range w.Team {
		aims[k] = aim{only: anyPackage, Target: portfolio.Target{
			Researcher: r, Months: months, Share: share, MaxShare: unlimited, Origin: origin,
		}}
	}
	return aims
}

// addUp gives one researcher a target for each run of months in which the same aims hold.
func (s *settler) addUp(aims []aim, partMonths []portfolio.Month) {
	var edges []portfolio.Month
	for i := range aims {
		if months := aims[i].Months.Intersect(s.months); months.Len() > 0 {
			edges = append(edges, months.First, months.Last+1)
		}
	}
	for _, m := range partMonths {
		edges = append(edges, m, m+1)
	}
	slices.Sort(edges)
	edges = slices.Compact(edges)
	for k := 1; k < len(edges); k++ {
		t := portfolio.Target{
			Researcher: aims[0].Researcher, Months: portfolio.Span{First: edges[k-1], Last: edges[k] - 1}, MaxShare: unlimited,
		}
		part := s.part(t.Months.First)
		for i := range aims {
			if a := &aims[i]; a.Months.Contains(t.Months.First) {
				s.include(&t, a, part)
			}
		}
		if t.Origin == portfolio.AsTyped { // no aim holds
			continue
		}
		if part < 1 {
			t.Part, t.MinShare = part, min(t.MinShare, part)
			if part < t.MaxShare {
				t.MaxShare, t.MaxSource = part, s.cause(t.Months.First).String()
			}
		}
		s.project.Targets = append(s.project.Targets, t)
	}
}

// include adds an aim to a target. Of several bounds, the tightest holds.
func (s *settler) include(t *portfolio.Target, a *aim, part float64) {
	t.Share, t.Hours = t.Share+a.Share*part, t.Hours+a.Hours*part
	t.Origin, t.Source = max(t.Origin, a.Origin, portfolio.Converted), cmp.Or(t.Source, a.Source)
	if a.MinShare > t.MinShare {
		t.MinShare, t.MinSource = a.MinShare, a.MinSource
	}
	if a.MaxShare < t.MaxShare {
		t.MaxShare, t.MaxSource = a.MaxShare, a.MaxSource
	}
	if a.only != anyPackage && a.Share+a.Hours > 0 {
		s.project.PackageTargets = append(s.project.PackageTargets, portfolio.PackageTarget{
			Package: a.only, Researcher: a.Researcher, Months: t.Months, Share: a.Share * part, Hours: a.Hours * part,
		})
	}
}

// spendBudget finds the share of the targets that come from the budget, if there are any.
func (s *settler) spendBudget(spent float64) {
	var costs []float64
	for i := range s.project.Targets {
		if t := &s.project.Targets[i]; t.Origin == portfolio.FromBudget {
			person, cost := &s.Researchers[t.Researcher], 0.0
			for m := range t.Months.All() {
				cost += person.Capacity(m) * s.part(m) * s.p.Charge(s.project.Funder, person, m)
			}
			costs = append(costs, cost)
		}
	}
	if costs != nil {
		s.project.Spending = portfolio.Spending{Booked: spent, FullTeam: sortedSum(costs)}
		s.project.SpendBudget()
	}
}
