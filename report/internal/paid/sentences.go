package paid

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"grantplan/internal/account"
	"grantplan/internal/rules/audit"
	"grantplan/internal/rules/salaries"
	"grantplan/internal/words"
	"grantplan/portfolio"
	"grantplan/report/internal/phrase"
)

// mostNamed is how many people or grants a sentence lists.
const mostNamed = 5

func (a *Answer) money(x float64) string { return phrase.AboutMoney(a.ledger, x) }

// WhoIsShort says who is short from when and by how much, and whose contract outlasts every grant.
func (a *Answer) WhoIsShort() (sentences []string) {
	var parts []string
	for _, s := range a.Short {
		parts = append(parts, fmt.Sprintf("%s from %s (%s)", s.Name, s.From, a.money(s.Cost)))
	}
	if len(a.Short) == 1 {
		s := a.Short[0]
		sentences = append(sentences, fmt.Sprintf("%s is short from %s, by %s up to %s.", s.Name, s.From, a.money(s.Cost),
			a.Written.LastShort()))
	} else if len(parts) > 0 {
		sentences = append(sentences, fmt.Sprintf("%s are short, by %s in all up to %s: %s.",
			words.Count(len(parts), "person"), a.money(a.Written.Gap()), a.Written.LastShort(), words.Some(parts, mostNamed)))
	}
	var outlasting []string
	for _, w := range a.ledger.Runways() {
		if a.Written.Months.Len() > 0 && w.Covered() && !w.End().IsZero() && w.Months.Last > a.Written.Months.Last {
			outlasting = append(outlasting, fmt.Sprintf("%s (to %s)", w.Name, w.Months.Last))
		}
	}
	if n := len(outlasting); n > 0 {
		sentences = append(sentences, fmt.Sprintf("No grant runs after %s, but the %s of %s %s.", a.Written.Months.Last,
			words.Agree(n, "contract", "contracts"), words.Some(outlasting, mostNamed), words.Agree(n, "does", "do")))
	}
	return sentences
}

// UnpaidCommitments names the commitments that the plan does not pay in full, the largest first.
func (a *Answer) UnpaidCommitments() string {
	if !a.leavesCommitments() {
		return ""
	}
	var unpaid []Shortage
	for i := range a.ledger.People {
		person := &a.ledger.People[i]
		for _, on := range person.Assignments {
			if s := a.unpaidOf(person, on); s.Months > 0 {
				unpaid = append(unpaid, s)
			}
		}
	}
	slices.SortStableFunc(unpaid, func(s, t Shortage) int { return cmp.Compare(t.Cost, s.Cost) })
	parts := make([]string, len(unpaid))
	for i, s := range unpaid {
		parts[i] = fmt.Sprintf("%s from %s (%s)", s.Name, s.From, a.money(s.Cost))
	}
	return "These commitments are not paid in full: " + words.Some(parts, mostNamed) + "."
}

func (a *Answer) unpaidOf(person *account.Person, on *account.Assignment) Shortage {
	project := &a.ledger.Projects[on.Project]
	s := Shortage{Name: person.Name + " on " + project.Name, From: account.Never}
	for m := range a.Written.Months.Intersect(on.ByClass[account.Firm].Extent()).All() {
		cell := portfolio.Cell{Project: on.Project, Researcher: person.ID, Month: m}
		wanted := salaries.Commitment(a.ledger.Portfolio, cell)
		if cost := (wanted - on.ByClass[account.Firm].At(m).Hours) * person.Rate(m); cost > audit.MoneyTolerance/2 {
			s.From, s.Months, s.Cost = min(s.From, m), s.Months+1, s.Cost+cost
		}
	}
	return s
}

// Lapsing names the money that grants end with.
func (a *Answer) Lapsing() string {
	var parts []string
	sum := 0.0
	for _, left := range a.ledger.Unspent() {
		sum += left.Remaining()
		parts = append(parts, fmt.Sprintf("%s on %s in %s", a.money(left.Remaining()), left.Project.Name,
			left.Project.LastMonth()))
	}
	switch len(parts) {
	case 0:
		return ""
	case 1:
		return "Money will lapse unspent: " + parts[0] + "."
	}
	return fmt.Sprintf("%s will lapse unspent: %s.", a.money(sum), words.Some(parts, mostNamed))
}

// Reserves says what the plan takes from reserves, if there are any.
func (a *Answer) Reserves() string {
	var left []string
	for _, f := range a.ledger.Forecasts() {
		if f.Project.Reserve && f.Project.BudgetFor == account.Firm {
			left = append(left, a.money(f.Planned.End)+" on "+f.Project.Name)
		}
	}
	switch {
	case len(left) == 0:
		return ""
	case a.Written.FromReserves <= audit.MoneyTolerance:
		return "No salary is drawn from reserves, which leaves " + words.Some(left, mostNamed) + "."
	}
	return fmt.Sprintf("Salaries draw %s from reserves, which leaves %s.", a.money(a.Written.FromReserves),
		words.Some(left, mostNamed))
}

// Helps says what would keep everyone paid for longer, a sentence each.
func (a *Answer) Helps() (sentences []string) {
	for _, help := range a.best.Helps {
		sentences = append(sentences, fmt.Sprintf("%s, %s.", words.Capital(a.condition(help)), clause("everyone", help.Paid)))
	}
	if len(sentences) > 0 && a.steady != nil && a.steady.Step > 0 {
		sentences = append(sentences, "That is with unrounded shares: steps of "+phrase.Percentage(a.steady.Step)+
			" may take more money.")
	}
	return sentences
}

// FirstHelp says in one line the first thing that would help, if anything does.
func (a *Answer) FirstHelp() string {
	all := a.Helps()
	if len(all) == 0 {
		return ""
	}
	return strings.Join(append(all[:1], all[len(a.best.Helps):]...), " ")
}

// condition states a help, as in "with 5,000 more on KELP".
func (a *Answer) condition(help portfolio.Help) string {
	var money, moves []string
	for _, extra := range help.Money {
		money = append(money, a.money(math.Ceil(extra.Amount))+" more on "+a.ledger.Projects[extra.Project].Name)
	}
	movers := make([][]string, len(a.ledger.Projects))
	for _, move := range help.Moves {
		movers[move.Project] = append(movers[move.Project], a.ledger.People[move.Researcher].Name)
	}
	for project, names := range movers {
		if len(names) > 0 {
			moves = append(moves, words.Some(names, mostNamed)+" may work on "+a.ledger.Projects[project].Name)
		}
	}
	if len(money) > 0 {
		return "with " + words.List(money)
	}
	return "if " + words.Some(moves, mostNamed)
}

// WhatIfs answers each proposal and scenario, a sentence each.
func (a *Answer) WhatIfs() (sentences []string) {
	for _, w := range a.best.WhatIfs {
		condition := "If the scenario “" + w.Scenario + "” happens"
		if n := len(w.Won); n > 0 {
			condition = "If " + words.Some(a.Names(w.Won), mostNamed) + words.Agree(n, " is", " are") + " won"
		}
		outcome := clause("everyone", w.Paid)
		switch {
		case w.Status == portfolio.Infeasible:
			outcome = "the hard rules cannot all hold"
		case w.Status == portfolio.Stopped:
			outcome = "the answer is not known: the search stopped first"
		case w.Paid.Until == a.best.Until && w.Paid.Short():
			outcome += ": the same as otherwise"
		}
		sentences = append(sentences, condition+", "+outcome+".")
	}
	return sentences
}

// Names returns the names of some projects.
func (a *Answer) Names(projects []portfolio.ProjectID) (names []string) {
	for _, project := range projects {
		names = append(names, a.ledger.Projects[project].Name)
	}
	return names
}

// GrantsInHand says what the plan leaves out, if the input has proposals or scenarios.
func (a *Answer) GrantsInHand() string {
	if !a.ledger.Portfolio.Uncertain() {
		return ""
	}
	return "The plan is for the grants in hand, so proposals have no hours in it. Each proposal and scenario is " +
		"answered by planning again, with unrounded shares."
}

// Steadiness says that shares are rounded or that the previous plan is kept, and what that costs.
func (a *Answer) Steadiness() string {
	s := a.steady
	if s == nil {
		return ""
	}
	sentence := "Shares are in steps of " + phrase.Percentage(s.Step) + "."
	if s.Kept {
		sentence = "The rest of the previous plan is still good, and is kept as it is."
	}
	var costs []string
	for _, c := range []struct {
		amount float64
		what   string
	}{{s.Unpaid, "of commitments unpaid"}, {s.Gap, "of salaries unpaid"}, {s.Reserves, "drawn from reserves"}} {
		if c.amount >= 1 {
			costs = append(costs, a.money(c.amount)+" more "+c.what)
		}
	}
	if len(costs) > 0 {
		sentence += " Against the best unrounded plan, that means up to " + words.List(costs) + "."
	}
	if s.Coarse {
		sentence += " The step is coarse for this money: try a smaller one beside “Round shares to” in Settings."
	}
	return sentence
}

// Coarse reports whether the step of the shares costs enough to call for a decision.
func (a *Answer) Coarse() bool { return a.steady != nil && a.steady.Coarse }
