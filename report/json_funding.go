package report

import (
	"slices"

	"grantplan/internal/account"
	"grantplan/portfolio"
)

// Funding says how far grants pay for a researcher who depends on them: one who has a Cover, or is contracted.
// It looks at the open months up to the end of their contract, or of the plan if the contract has none.
type Funding struct {
	Researcher string `json:"researcher"`
	// FirstShort is the first month, such as 2027-07, in which committed work falls short of the need. It is empty if
	// there is none. FirstShortIfWon is the same with every proposal won.
	FirstShort      string  `json:"first_short,omitempty"`
	FirstShortIfWon string  `json:"first_short_if_won,omitempty"`
	Cover           float64 `json:"cover"`          // the percentage of the needed hours that committed work gives
	ExpectedCover   float64 `json:"expected_cover"` // the same with proposals at their chances
	GapCost         float64 `json:"gap_cost"`       // what the hours that it does not give cost
	ExpectedGapCost float64 `json:"expected_gap_cost"`
}

// An Unspent is a grant that will end with money left.
type Unspent struct {
	Project string  `json:"project"`
	Ends    string  `json:"ends"` // its last month
	Amount  float64 `json:"amount"`
}

// fundingFigures states the runways and the unspent grants for the JSON.
func (r *Report) fundingFigures() (people []Funding, grants []Unspent) {
	for _, w := range r.ledger.Runways() {
		people = append(people, Funding{
			Researcher: w.Name, FirstShort: monthOrNone(w.FirstShort), FirstShortIfWon: monthOrNone(w.FirstIfWon),
			Cover:         account.RoundTo(100*w.ShareCovered(w.Gap), 4),
			ExpectedCover: account.RoundTo(100*w.ShareCovered(w.ExpectedGap), 4),
			GapCost:       account.ToCent(w.Gap), ExpectedGapCost: account.ToCent(w.ExpectedGap),
		})
	}
	for _, b := range r.ledger.Unspent() {
		grants = append(grants, Unspent{b.Project.Name, b.Project.LastMonth().String(), b.Remaining()})
	}
	return people, grants
}

func monthOrNone(m portfolio.Month) string {
	if m == account.Never {
		return ""
	}
	return m.String()
}

// efforts states the efforts for the JSON.
func (r *Report) efforts() []Effort {
	all := slices.Grow([]Effort(nil), len(r.ledger.Efforts()))
	for _, s := range r.ledger.Efforts() {
		all = append(all, s.Effort)
	}
	return all
}
