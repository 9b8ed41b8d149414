package whatif

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"grantplan/internal/words"
	"grantplan/internal/workbook/parse"
	"grantplan/portfolio"
	"grantplan/templates"
	"grantplan/xlsx"
)

// addPerson adds a contracted person, all of whose time grants must pay for.
func (ed *editor) addPerson(e Edit) error {
	if slices.ContainsFunc(ed.in.Researchers, func(r templates.Researcher) bool { return same(r.Name, e.name) }) {
		return fmt.Errorf("the workbook already has %s; use another name, or extend their contract", e.name)
	}
	if own := parse.Currency(ed.before.Settings.Currency); own != "" && e.currency != "" && e.currency != own &&
		!parse.IsSignOf(e.currency, own) {
		return fmt.Errorf("the workbook's money is in %s; give the salary in that", ed.before.Settings.Currency)
	}
	months := portfolio.Span{First: portfolio.MonthOf(e.from), Last: portfolio.Latest}
	if !e.to.IsZero() {
		months.Last = portfolio.MonthOf(e.to)
	}
	if err := ed.checkOpen(months.First); err != nil {
		return err
	}
	grants, err := ed.payers(e.grants, months)
	if err != nil {
		return err
	}
	if e.to.IsZero() {
		last := slices.MaxFunc(grants, func(a, b grant) int { return cmp.Compare(a.months.Last, b.months.Last) })
		e.to, months.Last = last.months.Last.LastDay(), last.months.Last
		ed.assume("With no end given, %s stays until %s ends, in %s.", e.name, last.name, months.Last)
	}
	ed.in.Researchers = append(ed.in.Researchers, templates.Researcher{
		Name: e.name, Type: "contracted", Cover: new(1.0), AnnualSalary: &e.salary, FTE: e.fte,
		OnCosts: cmp.Or(e.onCosts, ed.usualOnCosts()), From: e.from, To: e.to,
	})
	if e.fte != nil { // no other salary depends on a blank here, or the workbook would have been refused
		ed.in.Settings.SalariesAre = cmp.Or(ed.in.Settings.SalariesAre, "full-time")
	}
	for _, g := range grants {
		ed.allow(e.name, g, portfolio.Span{})
	}

	terms := "a salary of " + words.Money(e.salary, ed.before.Settings.Currency)
	if e.fte != nil {
		terms += ", an FTE of " + words.Number(*e.fte, 3)
	}
	if e.onCosts != nil {
		terms += ", on-costs of " + words.Percent(*e.onCosts)
	}
	ed.Clauses = append(ed.Clauses, fmt.Sprintf("%s is hired from %s to %s (%s, paid by %s)",
		e.name, firstDayText(e.from), lastDayText(e.to), terms, words.Either(namesOf(grants))))
	ed.Until, ed.added = max(ed.Until, months.Last), append(ed.added, e.name)
	return nil
}

// payers returns the grants of a list, all of which must run in some of the months. An empty list stands for every
// grant in hand that does, other than the reserves.
func (ed *editor) payers(list string, months portfolio.Span) ([]grant, error) {
	grants, err := ed.grantsIn(list)
	if err != nil {
		return nil, err
	}
	for _, g := range grants {
		if g.months.Intersect(months).Len() == 0 {
			return nil, fmt.Errorf("%s does not run in those months; name another grant, or move its end", g.name)
		}
		isPending := func(p portfolio.Project) bool { return p.Name == g.name && p.Pending() }
		if slices.ContainsFunc(ed.before.Projects, isPending) {
			ed.assume("%s is a proposal, so its money does not count unless it is supposed to be won.", g.name)
		}
	}
	if len(grants) > 0 {
		return grants, nil
	}
	for i := range ed.before.Projects {
		p := &ed.before.Projects[i]
		if g, err := ed.grant(p.Name); err == nil && p.Committed() && !p.Reserve && g.months.Intersect(months).Len() > 0 {
			grants = append(grants, g)
		}
	}
	if len(grants) == 0 {
		return nil, fmt.Errorf("no grant in hand runs from %s; start earlier, or move a grant's end", months.First)
	}
	return grants, nil
}

// usualOnCosts returns nil for the setting On-costs. If that is blank, it returns the rate that most rows have.
func (ed *editor) usualOnCosts() *float64 {
	counts := map[float64]int{}
	for i := range ed.in.Researchers {
		if row := &ed.in.Researchers[i]; row.OnCosts != nil && row.At(&row.Name) != (xlsx.Ref{}) {
			counts[*row.OnCosts]++
		}
	}
	if ed.in.Settings.OnCosts > 0 || len(counts) == 0 {
		return nil
	}
	return new(slices.MaxFunc(slices.Collect(maps.Keys(counts)), func(a, b float64) int {
		return cmp.Or(counts[a]-counts[b], cmp.Compare(a, b))
	}))
}

// allow lets a grant pay someone in some months, or in all if they are zero. They join each team that is listed by
// name. Unless the project itself lists one, they also get a row on Targets with no figure.
func (ed *editor) allow(person string, g grant, months portfolio.Span) {
	join := func(team *[]string) {
		if len(*team) > 0 && !slices.ContainsFunc(*team, func(name string) bool { return same(name, person) }) {
			*team = append(slices.Clip(*team), person)
		}
	}
	for i := range ed.in.WorkPackages {
		if w := &ed.in.WorkPackages[i]; same(w.Project, g.name) {
			join(&w.Researchers)
		}
	}
	listed := false
	for i := range ed.in.Projects {
		if p := &ed.in.Projects[i]; same(p.Name, g.name) && p.Researchers != nil {
			join(p.Researchers)
			listed = listed || len(*p.Researchers) > 0 && ed.holds(p.Scenario)
		}
	}
	hasRow := slices.ContainsFunc(ed.in.Targets, func(t templates.Target) bool {
		isOver := t.To != xlsx.When{} && g.month(t.To) < months.First
		return same(t.Researcher, person) && same(t.Project, g.name) && ed.holds(t.Scenario) && !isOver
	})
	if !listed && !hasRow {
		ed.in.Targets = append(ed.in.Targets, templates.Target{
			Project: g.name, Researcher: person, Scenario: g.scenario, Share: ed.noTarget(g),
			From: xlsx.When{Month: months.First}, To: xlsx.When{Month: months.Last},
		})
	}
}

// noTarget returns the Share of someone who only helps out. It is 0 beside typed figures under the aim targets, which
// warns of a blank there. Elsewhere it is blank, since a 0 would end the deriving of the grant's targets.
func (ed *editor) noTarget(g grant) *float64 {
	hasFigure := func(t templates.Target) bool {
		return same(t.Project, g.name) && t.Scenario == "" && cmp.Or(t.Share, t.Hours, t.PersonMonths) != nil
	}
	if ed.before.Settings.Aim == portfolio.SalariesAim || !slices.ContainsFunc(ed.in.Targets, hasFigure) {
		return nil
	}
	return new(0.0)
}

// extend lengthens the last of someone's contracts that has begun by the new end. Later ones stay as they are.
func (ed *editor) extend(e Edit) error {
	people, _ := namesIn(ed.before)
	name, err := find("person", e.name, people)
	if err != nil {
		return err
	}
	contract, err := ed.contractToExtend(name, e)
	if err != nil {
		return err
	}
	old, until := contract.To, portfolio.MonthOf(e.to)
	ended := portfolio.MonthOf(old)
	for i := range ed.in.Researchers { // a scenario's row follows, unless it has an end of its own
		if row := &ed.in.Researchers[i]; same(row.Name, name) && row.To.Equal(old) {
			row.To = e.to
		}
	}
	var moved tally
	moved.add(ed.extendTargets(name, ended, until), "Targets")
	moved.add(ed.extendAvailability(name, ended, until), "Availability")

	clause := fmt.Sprintf("the contract of %s runs until %s", name, lastDayText(e.to))
	if e.grants != "" {
		months := portfolio.Span{First: min(ended+1, until), Last: until}
		grants, err := ed.payers(e.grants, months)
		if err != nil {
			return err
		}
		for _, g := range grants {
			ed.allow(name, g, months)
		}
		clause += " (also paid by " + words.Either(namesOf(grants)) + ")"
	}
	ed.Clauses, ed.Until = append(ed.Clauses, clause), max(ed.Until, until)
	ed.assume("After %s, %s keeps the terms of the contract that ended then, with any yearly raises.", ended, name)
	if len(moved) > 0 {
		ed.assume("What ended with that contract is extended too: %s.", words.List(moved))
	}
	if slices.ContainsFunc(ed.before.Researchers, func(r portfolio.Researcher) bool {
		return r.Name == name && !r.Covered() && (!r.Contracted || r.Cover != nil)
	}) {
		ed.assume("%s does not depend on grants, so only their typed targets have to be paid.", name)
	}
	return nil
}

func (ed *editor) contractToExtend(name string, e Edit) (*templates.Researcher, error) {
	var rows []*templates.Researcher
	for _, scenario := range []string{ed.scenario(), ""} { // the rows of a scenario replace the others
		for i := range ed.in.Researchers {
			row := &ed.in.Researchers[i]
			if same(row.Name, name) && same(row.Scenario, scenario) && !row.From.After(e.to) {
				rows = append(rows, row)
			}
		}
		if len(rows) > 0 {
			break
		}
	}
	if len(rows) == 0 {
		return nil, fmt.Errorf("%s has not started by then; give a later month", name)
	}
	contract := slices.MaxFunc(rows, func(a, b *templates.Researcher) int { return a.From.Compare(b.From) })
	lastDay := contract.To
	if lastDay.Day() == 1 {
		lastDay = portfolio.MonthOf(lastDay).LastDay()
	}
	switch {
	case contract.To.IsZero():
		return nil, fmt.Errorf("the contract of %s has no end, so there is nothing to extend; leave this out", name)
	case !e.to.After(lastDay):
		return nil, fmt.Errorf("the contract of %s already runs until %s; give a later month", name, lastDayText(lastDay))
	}
	return contract, ed.checkOpen(portfolio.MonthOf(e.to))
}

// extendTargets lengthens someone's rows that ended with their contract, as far as each grant runs, and counts them.
func (ed *editor) extendTargets(name string, ended, until portfolio.Month) (count int) {
	var ofFixedEffort []grant
	for i := range ed.in.Targets {
		row := &ed.in.Targets[i]
		if !same(row.Researcher, name) {
			continue
		}
		g, err := ed.grant(row.Project)
		switch {
		case err != nil || g.month(row.To) != ended || min(until, g.months.Last) <= ended:
			continue
		case row.PersonMonths != nil: // a longer row would thin out its earlier months
			ofFixedEffort = append(ofFixedEffort, g)
		default:
			ed.lengthenTarget(row, g, xlsx.When{Month: min(until, g.months.Last)})
		}
		count++
	}
	for _, g := range ofFixedEffort {
		ed.allow(name, g, portfolio.Span{First: ended + 1, Last: min(until, g.months.Last)})
	}
	return count
}

// extendAvailability lengthens someone's part time and pay that ended with their contract, but no leave.
func (ed *editor) extendAvailability(name string, ended, until portfolio.Month) (count int) {
	isZero := func(figure *float64) bool { return figure != nil && *figure == 0 }
	for i := range ed.in.Availability {
		row := &ed.in.Availability[i]
		isLeave := row.Leave != "" || isZero(row.FTE) || isZero(row.HoursPerMonth)
		if !same(row.Researcher, name) || isLeave || portfolio.MonthOf(row.To) != ended || until == ended {
			continue
		}
		last := until
		for j := range ed.in.Availability {
			next := &ed.in.Availability[j]
			if first := portfolio.MonthOf(next.From); first > ended && same(next.Researcher, name) &&
				same(next.Scenario, row.Scenario) {
				last = min(last, first-1)
			}
		}
		if last > ended {
			row.To = last.LastDay()
			count++
		}
	}
	return count
}

// Costs says what each added person costs in the portfolio that the edits gave, so that a misread salary shows.
func (a Account) Costs(p *portfolio.Portfolio) (sentences []string) {
	for i := range p.Researchers {
		r := &p.Researchers[i]
		if !slices.Contains(a.added, r.Name) {
			continue
		}
		months := portfolio.Span{First: portfolio.MonthOf(r.From), Last: portfolio.MonthOf(r.To)}
		cost := 0.0
		for m := range months.All() {
			cost += r.Capacity(m) * r.Rate(m)
		}
		basis := "for full time"
		if r.Pay.AsPaid {
			basis = "as paid"
		}
		sentences = append(sentences, fmt.Sprintf(
			"%s costs %s over %s: the salary is read %s, with on-costs of %s and any yearly raises.",
			r.Name, words.Money(cost, p.Settings.Currency), words.Count(months.Len(), "month"), basis,
			words.Percent(r.Pay.OnCosts)))
	}
	return sentences
}
