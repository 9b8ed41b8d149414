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
