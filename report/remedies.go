package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"grantplan/internal/words"
	"grantplan/portfolio"
)

// A Remedy is a set of edits to the input that together give a valid plan.
type Remedy struct {
	Summary string `json:"summary"`
	Edits   []Edit `json:"edits"`
}

// An Edit moves one limit. From and To are money, hours or a share, and a budget is the scaled one.
type Edit struct {
	Kind   portfolio.RuleKind `json:"kind"`
	From   float64            `json:"from"`
	To     float64            `json:"to"`
	Action string             `json:"action"`          // what to do, in words
	Where  string             `json:"where,omitempty"` // in the input: a cell, a row or a sheet
}

func (e Edit) sentence() string {
	if e.Where == "" {
		return e.Action + "."
	}
	return e.Where + ": " + e.Action + "."
}

var remedyNames = map[portfolio.RuleKind]string{
	portfolio.Budget: "more money", portfolio.PeriodCap: "more money",
	portfolio.Capacity: "more of people's time", portfolio.YearlyCap: "higher yearly caps",
	portfolio.FunderCeiling: "a higher funder's ceiling", portfolio.RequiredHours: "less work",
	portfolio.MinimumShare: "lower minimum shares", portfolio.MaximumShare: "higher maximum shares",
}

func (r *Report) remedy(found portfolio.Remedy) (remedy Remedy) {
	var names []string
	for _, c := range found.Changes {
		remedy.Edits = append(remedy.Edits, r.edit(c))
		if !slices.Contains(names, remedyNames[c.Kind]) {
			names = append(names, remedyNames[c.Kind])
		}
	}
	remedy.Summary = words.Capital(words.List(names))
	if n := len(found.Changes); n > 1 {
		remedy.Summary += fmt.Sprintf(" (%s changes together)", count(n))
	}
	return remedy
}

func (r *Report) edit(c portfolio.Change) Edit {
	e := Edit{Kind: c.Kind, From: c.From, To: c.To, Where: r.place(c.Rule, inAnyCase)}
	move := fmt.Sprintf("from %s to %s", words.Number(c.From, 2), words.Number(c.To, 2))
	shares := fmt.Sprintf("from %s to %s", words.Percent(c.From), words.Percent(c.To))
	switch n := r.namesIn(c.Rule); c.Kind {
	case portfolio.Budget, portfolio.PeriodCap:
		e.Action, e.Where = r.raiseBudget(c), cmp.Or(c.Source, e.Where) // it may be a scenario's
	case portfolio.RequiredHours:
		// The cell may hold either unit.
		months := math.Floor(1000*c.To/r.p.Settings.HoursPerPersonMonth) / 1000
		e.Action = fmt.Sprintf("Lower %s %s hours (%s)", n.work, move, words.Amount(months, 3, "person-month"))
	case portfolio.Capacity:
		e.Action, e.Where = r.raiseCapacity(c), "Availability"
	case portfolio.YearlyCap:
		e.Action = fmt.Sprintf("Raise the Hours per year of %s %s", n.person, move)
	case portfolio.FunderCeiling:
		e.Action = fmt.Sprintf("Raise the Hours per year of funder %s %s", r.p.Funders[c.Funder].Name, move)
	case portfolio.MinimumShare:
		e.Action = fmt.Sprintf("Lower the Minimum share of %s on %s %s", n.person, n.project, shares)
	case portfolio.MaximumShare:
		e.Action = fmt.Sprintf("Raise the Maximum share of %s on %s %s", n.person, n.project, shares)
	}
	return e
}

// raiseBudget also gives the figure for the cell, where that is not the budget that was planned with.
func (r *Report) raiseBudget(c portfolio.Change) string {
	action := fmt.Sprintf("Raise %s from %s to %s",
		r.p.Describe(c.Rule), r.quantity(c.Kind, c.From), r.quantity(c.Kind, c.To))
	if scale := r.p.Settings.BudgetScale; scale != 1 {
		action += fmt.Sprintf(" (as budgets are scaled to %s%%, type %s)",
			words.Number(100*scale, 4), words.Fixed(math.Ceil(100*c.To/scale)/100, 2))
	}
	return action
}

// raiseCapacity asks for a row of Availability, as Hours per month would change every other month too.
func (r *Report) raiseCapacity(c portfolio.Change) string {
	person := r.people[c.Researcher]
	action := fmt.Sprintf("Give %s %s a month %s (now %s)",
		person.Name, words.Hours(c.To), during(c.Months), words.Number(c.From, 2))
	if r.lookUp(c.Rule, inAnyCase).hasOwnHours() {
		action += ", in place of the hours that its rows now give for that time"
	}
	if person.From.After(c.Months.First.FirstDay()) {
		action += fmt.Sprintf(", and start the contract in %s (%s)", c.Months.First, rowOf(person.Source))
	}
	if !person.To.IsZero() && person.To.Before(c.Months.Last.LastDay()) {
		action += fmt.Sprintf(", and extend the contract to the end of %s (%s)", c.Months.Last, rowOf(person.Source))
	}
	return action
}
