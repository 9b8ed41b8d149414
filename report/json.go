package report

import (
	"grantplan/internal/account"
	"grantplan/portfolio"
	"grantplan/report/internal/changes"
)

// A Summary is a result in brief, for encoding as JSON. Figures that a result does not have are left out.
type Summary struct {
	Status    portfolio.Status `json:"status"`
	Objective *float64         `json:"objective,omitempty"`
	Bound     *float64         `json:"bound,omitempty"`   // no plan that keeps the hard rules has a lower objective
	Sampled   bool             `json:"sampled,omitempty"` // the outcomes of some proposals were sampled
	Metrics   *Metrics         `json:"metrics,omitempty"`
	Currency  string           `json:"currency,omitempty"`

	Totals    map[portfolio.Standing]Work `json:"totals,omitempty"`
	Projects  []ProjectTotal              `json:"projects,omitempty"`
	Rounding  *RoundingSummary            `json:"rounding,omitempty"`
	Diagnosis *Diagnosis                  `json:"diagnosis,omitempty"`

	// Of a valid plan: the shortfalls that it accepts, and the alternatives that would remove them.
	Shortfalls []Shortfall `json:"shortfalls,omitempty"`
	Remedies   []Remedy    `json:"remedies,omitempty"`

	Sources []portfolio.Source    `json:"sources,omitempty"` // of the booked hours
	Closed  *BookedAgainstPlanned `json:"booked_against_planned,omitempty"`

	// A valid plan has these.
	Balances []Balance `json:"balances,omitempty"`
	Funding  []Funding `json:"funding,omitempty"` // the most urgent first
	Unspent  []Unspent `json:"unspent,omitempty"` // the first to end first
	Claims   []Claim   `json:"claims,omitempty"`
	Effort   []Effort  `json:"effort,omitempty"`

	// A valid plan under the aim salaries has these. Both lists are in order of month, and then of name.
	Salaries         *Salaries       `json:"salaries,omitempty"`
	PayrollChanges   []PayrollChange `json:"payroll_changes,omitzero"`
	WithdrawnChanges []PayrollChange `json:"withdrawn_changes,omitempty"` // of the previous plan

	Afford *Affordability `json:"afford,omitempty"` // if a what-if edits people or grants
}

// A ProjectTotal is a project's budget, and its work by standing.
type ProjectTotal struct {
	Project string                      `json:"project"`
	Budget  float64                     `json:"budget"`
	Totals  map[portfolio.Standing]Work `json:"totals"`
	Shares  *Shares                     `json:"shares,omitempty"` // if its funder has a funding rate
}

// A RoundingSummary says what rounding cost.
type RoundingSummary struct {
	Step      float64      `json:"step"`
	Unrounded float64      `json:"unrounded_objective"`
	Missed    []MissedRule `json:"missed,omitempty"`

	// SmallerStep is, if any are missed, a step that was tried and gave a valid plan.
	SmallerStep float64 `json:"smaller_step,omitempty"`
}

// Summary returns the result in brief.
func (r *Report) Summary() Summary {
	if r.err != nil {
		return Summary{Status: portfolio.Stopped}
	}
	s := Summary{Status: r.result.Status, Sampled: r.result.Sampled, Afford: r.affordability()}
	if d := r.explainer.Diagnosis(); r.result.Accepted != nil {
		s.Shortfalls, s.Remedies = d.Shortfalls, d.Remedies
	} else {
		s.Diagnosis = d
	}
	s.Sources, s.Closed = r.ledger.Portfolio.Sources, changes.Summarise(r.closing())
	if !r.hasPlan() || r.result.Status == portfolio.Infeasible {
		return s
	}
	s.Objective, s.Bound, s.Metrics = account.Finite(r.result.Objective), account.Finite(r.result.Bound), new(r.metrics())
	s.Currency, s.Totals = r.ledger.Portfolio.Settings.Currency,
		r.ledger.WithOverCap(r.ledger.Totals(&r.ledger.Whole), &r.ledger.OverCap)
	for i := range r.ledger.Projects {
		p := &r.ledger.Projects[i]
		s.Projects = append(s.Projects, ProjectTotal{
			Project: p.Name, Budget: r.ledger.GivenMoney(p.Budget),
			Totals: r.ledger.WithOverCap(r.ledger.Totals(&p.ByClass), &p.OverCap),
			Shares: r.ledger.SharesOf(portfolio.ProjectID(i)),
		})
	}
	if r.valid() {
		s.Balances, s.Claims, s.Effort = r.balances(), r.ledger.Claims(), r.efforts()
		s.Funding, s.Unspent = r.fundingFigures()
	}
	if r.paysSalaries() {
		s.Salaries = r.salaries()
		s.PayrollChanges, s.WithdrawnChanges = r.payrollChanges(r.toDo().Changes()), r.payrollChanges(r.toDo().Withdrawn)
	}
	if rounding := r.result.Rounding; rounding != nil {
		s.Rounding = &RoundingSummary{Step: rounding.Step, Unrounded: rounding.Unrounded, SmallerStep: rounding.SmallerStep}
		for _, b := range rounding.Missed {
			s.Rounding.Missed = append(s.Rounding.Missed, MissedRule{
				Kind: b.Kind, Rule: r.ledger.Portfolio.Describe(b.Rule), Limit: b.Limit, Actual: b.Actual,
			})
		}
	}
	return s
}
