package todo

import (
	"math"
	"slices"

	"grantplan/internal/account"
	"grantplan/internal/rules/shares"
	"grantplan/portfolio"
)

// A step is what an instruction does to the share of one project.
type step struct {
	*Instruction
	project *account.Project
	person  *account.Person
	ledger  *account.Ledger
}

// reasons are tried in order, each on the projects whose share falls or on those whose share rises. Each checks a fact
// in the input or the plan, and returns "" unless it holds. So a change that only makes room for others has no reason.
var reasons = []struct {
	projects func(*Instruction) []portfolio.ProjectID
	clause   func(step) string
}{
	{(*Instruction).falling, step.projectEnds},
	{(*Instruction).falling, step.rowEnds},
	{(*Instruction).falling, step.targetChanges},
	{(*Instruction).rising, step.targetChanges},
	{(*Instruction).falling, step.moneyIsUsedUp},
	{(*Instruction).rising, step.projectStarts},
	{(*Instruction).rising, step.instalmentArrives},
	{(*Instruction).falling, step.sparesReserve},
	{(*Instruction).falling, step.moneyWouldNotLast},
	{(*Instruction).rising, step.usesMoneyThatEndsSooner},
	{(*Instruction).rising, step.fillsCover},
}

// reason returns a clause on why an instruction is given, or "".
func (list *List) reason(in *Instruction) string {
	l := list.ledger
	person := &l.People[in.Researcher]
	if in.Start {
		return whyStart(person, in.Month)
	}
	for _, reason := range reasons {
		for _, project := range reason.projects(in) {
			if clause := reason.clause(step{in, &l.Projects[project], person, l}); clause != "" {
				return clause
			}
		}
	}
	return ""
}

func whyStart(person *account.Person, month portfolio.Month) string {
	const longestLeave = 120 // months
	if person.Capacity(month-1) > 0 {
		return "unless payroll does so already"
	}
	for m := range (portfolio.Span{First: month - longestLeave, Last: month - 1}).All() {
		if person.Capacity(m) > 0 {
			return "on returning to work"
		}
	}
	return "when the contract starts"
}

func when(holds bool, clause string) string {
	if holds {
		return clause
	}
	return ""
}

// months returns those in which the project can pay anyone.
func (s step) months() portfolio.Span {
	months := account.NoMonths
	for _, w := range s.project.Packages {
		if !w.Absent {
			months = months.Hull(w.Months)
		}
	}
	return months
}

func (s step) target(m portfolio.Month) *portfolio.Target {
	return s.project.TargetOf(portfolio.Rule{Researcher: s.Researcher, Months: portfolio.Span{First: m, Last: m}})
}

// typedShare returns the person's typed target on the project in a month in which they work.
func (s step) typedShare(m portfolio.Month) float64 {
	if t := s.target(m); t != nil && !t.Origin.Derived() {
		return t.At(s.person.Capacity(m)) / s.person.Capacity(m)
	}
	return 0
}

// costOfKeeping returns what the project would pay more in a month if its share had not fallen.
func (s step) costOfKeeping(m portfolio.Month) float64 {
	hours := (s.Before.Of(s.project.ID) - s.After.Of(s.project.ID)) * s.person.Capacity(m)
	return hours * s.project.Fund.Hour(s.Researcher, m).Total()
}

func (s step) balanceAfter(m portfolio.Month) float64 {
	return s.ledger.Forecasts()[s.project.ID].BalanceAfter(m)
}

func (s step) projectEnds() string {
	return when(s.months().Last < s.Month, "because "+s.project.Name+" ends")
}

func (s step) projectStarts() string {
	return when(s.months().First == s.Month && s.Before.Of(s.project.ID) == 0, "because "+s.project.Name+" starts")
}

func (s step) rowEnds() string {
	t := s.target(s.Month)
	return when(t != nil && t.Barred, "because the row for "+s.project.Name+" on Targets ends")
}

func (s step) targetChanges() string {
	typed := s.typedShare(s.Month)
	return when(math.Abs(typed-s.typedShare(s.Month-1)) > shares.Tolerance &&
		math.Abs(typed-s.After.Of(s.project.ID)) <= shares.Tolerance, "as Targets has it for "+s.project.Name)
}

func (s step) moneyIsUsedUp() string {
	if !(s.balanceAfter(s.Month) < s.costOfKeeping(s.Month)) {
		return ""
	}
	return "because " + s.project.Name + " has too little money left" +
		when(s.project.Fund.Instalments(portfolio.Span{First: s.Month + 1, Last: portfolio.Latest}) > 0,
			" until its next instalment")
}

func (s step) instalmentArrives() string {
	return when(s.project.Fund.Instalments(portfolio.Span{First: s.Month, Last: s.Month}) > 0,
		"because "+s.project.Name+" gets an instalment")
}

func (s step) sparesReserve() string {
	toReserve := slices.ContainsFunc(s.rising(), func(p portfolio.ProjectID) bool { return s.ledger.Projects[p].Reserve })
	return when(s.project.Reserve && !toReserve && len(s.rising()) > 0, "to spare the reserve "+s.project.Name)
}

// moneyWouldNotLast holds if the old share, kept while this instruction holds and with the rest of the plan as it is,
// would take the project's balance below 0.
func (s step) moneyWouldNotLast() string {
	extra := 0.0
	for m := s.Month; m <= s.months().Last; m++ {
		if m <= s.Until {
			extra += s.costOfKeeping(m)
		}
		if s.balanceAfter(m) < extra {
			return "because " + s.project.Name + " would otherwise run out"
		}
	}
	return ""
}

func (s step) usesMoneyThatEndsSooner() string {
	end := s.months().Last
	endsLater := func(p portfolio.ProjectID) bool { return step{project: &s.ledger.Projects[p]}.months().Last > end }
	return when(slices.ContainsFunc(s.falling(), endsLater),
		"to use "+s.project.Name+"'s money before it ends in "+end.String())
}

func (s step) fillsCover() string {
	return when(s.person.Covered() && *s.person.Cover-total(s.Before) > shares.Tolerance &&
		total(s.After)-total(s.Before) > shares.Tolerance, "to pay for time that had no grant")
}
