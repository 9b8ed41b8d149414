package snapshot

import (
	"fmt"
	"slices"
	"strings"

	"grantplan/portfolio"
)

// format1 lists the columns of the first release. Stored plans hold them by their meaning, not as they were typed:
// M7 as a calendar month, person-months as hours, a blank team as its members. Later columns need nothing here.
var format1 = map[string][]string{
	researchersSheet: {"Researcher", "Hourly cost", "Hours per month", "Type", "From", "To", "Hours per year"},
	projectsSheet:    {"Project", "Budget", "Start", "PI", "Funder", "Probability"},
	packagesSheet:    {"Project", "Work package", "Start", "End", "Hours", "Person-months", "Researchers"},
	scenariosSheet:   {"Probability"},
	settingsSheet: {"Plan from", "Round hours to", "Currency", "Hours per person-month", "Target weight",
		"Underspend weight", "Overspend weight", "Scenario shortfall weight", "Scenario overload weight",
		"Stability weight", "Date order", "Decimal mark"},
	targetsSheet:        {"Share", "Hours", "Minimum share", "Maximum share"},
	"Availability":      {"Hours per month", "Hourly cost"},
	"Period budgets":    {"Budget"},
	"Reporting periods": {"From", "To"},
	"Funders":           {"Hours per year", "Year starts in", "Indirect rate", "Hours per day"},
}

// meaningOf records the columns of format 1. Of a scenario it has the rows that differ from the base setup.
func meaningOf(p *portfolio.Portfolio) Snapshot {
	reworked := withReworkedTargets(p)
	itemsOf := func(s *portfolio.Setup) Snapshot {
		isReworked := func(i Item) bool { return i.Sheet == targetsSheet && reworked[i.Project] }
		return slices.DeleteFunc(setupItems(p, s), isReworked)
	}
	base := itemsOf(&p.Setup)
	all := slices.Concat(settingsItem(p), base, funderItems(p))
	if len(p.Scenarios) > 0 {
		inBase := base.index()
		for i := range p.Scenarios {
			s := &p.Scenarios[i]
			all.add(Key{Sheet: scenariosSheet, Scenario: s.Name}, number("Probability", s.Probability))
			for _, item := range itemsOf(&s.Setup) {
				if figures, ok := inBase[item.Key]; !ok || !slices.Equal(figures, item.Figures) {
					item.Scenario = s.Name
					all = append(all, item)
				}
			}
		}
	}
	return append(all, actualItems(p)...)
}

func settingsItem(p *portfolio.Portfolio) (items Snapshot) {
	s := p.Settings
	overspend := number("Overspend weight", s.OverspendWeight)
	if s.HardBudgets() {
		overspend.Value = "hard"
	}
	items.add(Key{Sheet: settingsSheet},
		number("Target weight", s.TargetWeight), underspendWeight(p), overspend,
		number("Scenario shortfall weight", s.ShortfallWeight), number("Scenario overload weight", s.OverloadWeight),
		number("Stability weight", s.StabilityWeight), number("Hours per person-month", s.HoursPerPersonMonth),
		Figure{"Plan from", month(s.PlanFrom)}, optional("Round hours to", s.RoundTo),
		number("Budget scale", s.BudgetScale), Figure{"Currency", s.Currency})
	return items
}

func setupItems(p *portfolio.Portfolio, s *portfolio.Setup) Snapshot {
	rows := len(s.Researchers) + len(s.Packages)
	for i := range s.Projects {
		rows += 1 + len(s.Projects[i].Targets)
	}
	items := make(Snapshot, 0, rows)
	for i := range s.Researchers {
		if r := &s.Researchers[i]; !r.Absent {
			items.addResearcher(r)
		}
	}
	for i := range s.Projects {
		if q := &s.Projects[i]; !q.Absent {
			items.addProject(p, q)
		}
	}
	for i := range s.Packages {
		if w := &s.Packages[i]; !w.Absent {
			items.addPackage(s, w)
		}
	}
	return items
}

func (s *Snapshot) addResearcher(r *portfolio.Researcher) {
	kind := "permanent"
	if r.Contracted {
		kind = "contracted"
	}
	s.add(Key{Sheet: researchersSheet, Researcher: r.Name},
		append(givenTerms(r.HourlyCost, r.HoursPerMonth, r.Pay), Figure{"Type", kind},
			day("From", r.From), day("To", r.To), number("Hours per year", r.HoursPerYear))...)
	for _, c := range r.Renewals {
		s.add(Key{Sheet: researchersSheet, Researcher: r.Name, Label: renewalLabel(&c)},
			append(givenTerms(c.HourlyCost, c.HoursPerMonth, c.Pay), day("To", c.To))...)
	}

	// Two rows may cover the same months, one for hours and one for cost, so each figure is an item of its own.
	for _, c := range r.Changes {
		key := Key{Sheet: "Availability", Researcher: r.Name}
		if c.HoursPerMonth != nil {
			key.Label = "hours " + during(c.Months)
			s.add(key, number("Hours per month", *c.HoursPerMonth))
		}
		if c.HourlyCost != nil {
			key.Label = "cost " + during(c.Months)
			s.add(key, number("Hourly cost", *c.HourlyCost))
		}
	}
}

// givenTerms leaves out what was worked out from a salary or an FTE, as those are recorded themselves.
func givenTerms(cost, hours float64, pay portfolio.Pay) (figures []Figure) {
	if pay.Source == "" {
		figures = append(figures, number("Hourly cost", cost))
	}
	if !pay.ByFTE {
		figures = append(figures, number("Hours per month", hours))
	}
	return figures
}

func renewalLabel(c *portfolio.Contract) string { return "contract from " + day("", c.From).Value }

func (s *Snapshot) addProject(p *portfolio.Portfolio, q *portfolio.Project) {
	budget := func(amount float64) Figure { return number("Budget", amount/p.Settings.BudgetScale) }
	funder := Figure{Name: "Funder"}
	if q.Funder != portfolio.NoFunder {
		funder.Value = p.Funders[q.Funder].Name
	}
	whole := budget(q.Budget)
	if q.Budget == 0 && q.Balance != nil {
		whole.Value = ""
	}
	s.add(Key{Sheet: projectsSheet, Project: q.Name},
		whole, Figure{"PI", q.PI}, funder, number("Probability", q.Probability), partMonths(q))
	for _, t := range q.Targets {
		who := p.Researchers[t.Researcher].Name
		s.add(Key{Sheet: targetsSheet, Project: q.Name, Researcher: who, Label: during(t.Months)},
			optional("Share", t.Share), optional("Hours", t.Hours),
			optional("Minimum share", t.MinShare), number("Maximum share", t.MaxShare))
	}
	for _, b := range q.PeriodBudgets {
		s.add(Key{Sheet: "Period budgets", Project: q.Name, Label: during(b.Months)}, budget(b.Budget))
	}
	for _, period := range q.Periods {
		s.add(Key{Sheet: "Reporting periods", Project: q.Name, Label: period.Name},
			Figure{"From", month(period.Months.First)}, Figure{"To", month(period.Months.Last)})
	}
}

// partMonths stands for the days of the first Start and the last End, which format 1 has as months.
func partMonths(q *portfolio.Project) Figure {
	var parts []string
	for i := range q.Targets {
		if t := &q.Targets[i]; t.Part > 0 {
			parts = append(parts, fmt.Sprintf("%s: %.0f days", t.Months.First, t.Part*float64(t.Months.First.LastDay().Day())))
		}
	}
	slices.Sort(parts)
	return Figure{"Part months", strings.Join(slices.Compact(parts), "; ")}
}

func (s *Snapshot) addPackage(setup *portfolio.Setup, w *portfolio.WorkPackage) {
	team := make([]string, len(w.Team))
	for i, r := range w.Team {
		team[i] = setup.Researchers[r].Name
	}
	slices.Sort(team)
	s.add(Key{Sheet: packagesSheet, Project: setup.Projects[w.Project].Name, Package: w.Name},
		Figure{"Start", month(w.Months.First)}, Figure{"End", month(w.Months.Last)},
		number("Hours", w.Hours), Figure{"Researchers", strings.Join(team, "; ")})
}

func funderItems(p *portfolio.Portfolio) (items Snapshot) {
	for _, f := range p.Funders {
		items.add(Key{Sheet: "Funders", Label: f.Name},
			number("Hours per year", f.HoursPerYear), number("Year starts in", float64(f.YearStart)),
			optional("Indirect rate", f.IndirectRate), optional("Hours per day", f.HoursPerDay))
	}
	return items
}

// actualItems has the total of each booked month before its rows, so that booking a whole month is one change.
func actualItems(p *portfolio.Portfolio) (items Snapshot) {
	var keys []Key
	sums := map[Key]portfolio.Actual{}
	byMonth := func(a, b portfolio.Actual) int { return int(a.Month - b.Month) }
	for _, a := range slices.SortedStableFunc(slices.Values(p.Actuals), byMonth) {
		w, label := &p.Packages[a.Package], a.Month.String()
		for _, key := range []Key{
			{Sheet: actualsSheet, Label: label},
			{actualsSheet, "", p.Projects[w.Project].Name, w.Name, p.Researchers[a.Researcher].Name, label},
		} {
			sum, seen := sums[key]
			if !seen {
				keys = append(keys, key)
			}
			sums[key] = portfolio.Actual{Hours: sum.Hours + a.Hours, Cost: sum.Cost + a.Cost}
		}
	}
	for _, key := range keys {
		items.add(key, number("Hours", sums[key].Hours), number("Cost", sums[key].Cost))
	}
	return items
}
