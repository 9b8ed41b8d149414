package report

import (
	"grantplan/internal/account"
	"grantplan/internal/rules/shares"
	"grantplan/portfolio"
	"grantplan/report/internal/todo"
)

// A PayrollChange is a month from which a researcher's salary is divided differently.
type PayrollChange struct {
	Researcher string `json:"researcher"`
	Month      string `json:"month"`
	// Before and After give each project's percentage of the researcher's time.
	Before map[string]float64 `json:"before"`
	After  map[string]float64 `json:"after"`
	New    bool               `json:"new,omitempty"` // there is a previous plan, and it lacks this change
}

func (r *Report) payrollChanges(instructions []todo.Instruction) []PayrollChange {
	percentages := func(d shares.Distribution) map[string]float64 {
		byName := map[string]float64{}
		for _, s := range d {
			byName[r.ledger.Projects[s.Project].Name] = account.RoundTo(100*s.Share, 6)
		}
		return byName
	}
	all := make([]PayrollChange, len(instructions))
	for i, in := range instructions {
		all[i] = PayrollChange{
			Researcher: r.ledger.People[in.Researcher].Name, Month: in.Month.String(),
			Before: percentages(in.Before), After: percentages(in.After), New: in.New,
		}
	}
	return all
}

// paysSalaries reports whether the result is a valid plan under the aim salaries.
func (r *Report) paysSalaries() bool {
	return r.valid() && r.ledger.Portfolio.Settings.Aim == portfolio.SalariesAim && r.result.Salaries != nil
}

// Salaries answers the aim salaries. Its own figures are those of the plan as it is written, and amounts are money.
type Salaries struct {
	Paid
	// UnroundedUntil is the best plan's PaidUntil, where rounding or keeping the previous plan has cost some months.
	UnroundedUntil    string  `json:"unrounded_paid_until,omitempty"`
	Gap               float64 `json:"gap"` // the cost of the hours missing from people's Cover
	UnpaidCommitments float64 `json:"unpaid_commitments"`
	FromReserves      float64 `json:"from_reserves"`
	KeptPrevious      bool    `json:"kept_previous,omitempty"`
	CoarseStep        bool    `json:"coarse_step,omitempty"`

	Short   []ShortPerson `json:"short,omitempty"`
	Helps   []Help        `json:"helps,omitempty"`
	WhatIfs []WhatIf      `json:"what_ifs,omitempty"`
}

// Paid says for how long everyone is paid in full.
type Paid struct {
	PaidUntil  string `json:"paid_until,omitempty"`  // empty if someone is short at once
	FirstShort string `json:"first_short,omitempty"` // empty if nobody ever is
	Proved     bool   `json:"proved"`                // that no plan pays everyone for longer
}

// A ShortPerson is someone whose Cover the plan does not pay in full.
type ShortPerson struct {
	Researcher string  `json:"researcher"`
	From       string  `json:"from"`
	Gap        float64 `json:"gap"`
}

// A Help is a change to the input that keeps everyone paid for longer.
type Help struct {
	Money map[string]float64  `json:"money,omitempty"` // to add, by project
	Moves map[string][]string `json:"moves,omitempty"` // the projects to allow, by researcher
	Paid
}

// A WhatIf is the answer with some proposals won, or with a scenario come true.
type WhatIf struct {
	Won      []string         `json:"won,omitempty"`
	Scenario string           `json:"scenario,omitempty"`
	Status   portfolio.Status `json:"status"`
	Paid
}

func paidOf(p portfolio.Paid) Paid {
	stated := Paid{Proved: p.Proved}
	if p.Months.Contains(p.Until) {
		stated.PaidUntil = p.Until.String()
	}
	if p.Months.Len() > 0 && p.Short() {
		stated.FirstShort = (p.Until + 1).String()
	}
	return stated
}

func (r *Report) salaries() *Salaries {
	a, best := r.answer(), r.result.Salaries
	s := &Salaries{
		Paid: paidOf(a.Paid()), Gap: account.RoundTo(a.Written.Gap(), 2), CoarseStep: a.Coarse(),
		UnpaidCommitments: account.RoundTo(a.Written.UnpaidCommitments, 2),
		FromReserves:      account.RoundTo(a.Written.FromReserves, 2),
		KeptPrevious:      r.result.Steady != nil && r.result.Steady.Kept,
	}
	if a.Paid().Until < best.Until {
		s.UnroundedUntil = best.Until.String()
	}
	for _, short := range a.Short {
		s.Short = append(s.Short, ShortPerson{short.Name, short.From.String(), account.RoundTo(short.Cost, 2)})
	}
	for _, help := range best.Helps {
		h := Help{Money: map[string]float64{}, Moves: map[string][]string{}, Paid: paidOf(help.Paid)}
		for _, extra := range help.Money {
			h.Money[r.ledger.Projects[extra.Project].Name] = extra.Amount
		}
		for _, move := range help.Moves {
			who := r.ledger.People[move.Researcher].Name
			h.Moves[who] = append(h.Moves[who], r.ledger.Projects[move.Project].Name)
		}
		s.Helps = append(s.Helps, h)
	}
	for _, w := range best.WhatIfs {
		s.WhatIfs = append(s.WhatIfs, WhatIf{a.Names(w.Won), w.Scenario, w.Status, paidOf(w.Paid)})
	}
	return s
}
