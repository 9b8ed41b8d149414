package report

import "grantplan/internal/account"

// A Balance says how the money of a grant or a proposal fares. All amounts are to the cent.
type Balance struct {
	Project string  `json:"project"`
	Start   float64 `json:"start"` // before the first open month
	End     float64 `json:"end"`   // under the plan
	// EndAsItStands is the last balance if the typed targets were followed unchanged. It is nil if none is typed.
	EndAsItStands *float64 `json:"end_as_it_stands,omitempty"`
	// RunsOut is the first open month, such as 2028-09, that would then end below 0. It is empty if none would.
	RunsOut string `json:"runs_out,omitempty"`
}

// balances states the forecasts for the JSON.
func (r *Report) balances() (all []Balance) {
	for _, f := range r.ledger.Forecasts() {
		if f.Project.BudgetFor == account.ScenarioOnly {
			continue
		}
		b := Balance{Project: f.Project.Name, Start: f.Start, End: f.Planned.End}
		if standing := f.AsItStands; standing != nil {
			b.EndAsItStands, b.RunsOut = new(standing.End), monthOrNone(standing.RunsOut)
		}
		all = append(all, b)
	}
	return all
}
