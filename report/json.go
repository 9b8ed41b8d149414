package report

import (
	"math"

	"grantplan/portfolio"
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
	Funding []Funding `json:"funding,omitempty"` // the most urgent first
	Unspent []Unspent `json:"unspent,omitempty"` // the first to end first
	Claims  []Claim   `json:"claims,omitempty"`
	Effort  []Effort  `json:"effort,omitempty"`
}

// Work is some hours and what they cost.
type Work struct {
	Hours float64 `json:"hours"`
	Cost  float64 `json:"cost"` // as charged to projects

	OverCap float64 `json:"over_cap,omitempty"` // pay over funders' salary caps, which is not in Cost
}

// A ProjectTotal is a project's budget, and its work by standing.
type ProjectTotal struct {
	Project string                      `json:"project"`
	Budget  float64                     `json:"budget"`
	Totals  map[portfolio.Standing]Work `json:"totals"`
	Shares  *Shares                     `json:"shares,omitempty"` // if its funder has a funding rate
}

// Shares divide a project's cost and indirect costs, booked and planned, by its funder's funding rate.
type Shares struct {
	Funder      float64 `json:"funder"`
	Institution float64 `json:"institution"`
}

// A RoundingSummary says what rounding cost.
type RoundingSummary struct {
	Step      float64      `json:"step"`
	Unrounded float64      `json:"unrounded_objective"`
	Missed    []MissedRule `json:"missed,omitempty"`

	// SmallerStep is, if any are missed, a step that was tried and gave a valid plan.
	SmallerStep float64 `json:"smaller_step,omitempty"`
}

// A MissedRule is a hard rule that a plan does not keep.
type MissedRule struct {
	Kind   portfolio.RuleKind `json:"kind"`
	Rule   string             `json:"rule"` // in words
	Limit  float64            `json:"limit"`
	Actual float64            `json:"actual"`
}

// Summary returns the result in brief.
func (r *Report) Summary() Summary {
	if r.err != nil {
		return Summary{Status: portfolio.Stopped}
	}
	s := Summary{Status: r.result.Status, Sampled: r.result.Sampled}
	if d := r.diagnosis(); r.result.Accepted != nil {
		s.Shortfalls, s.Remedies = d.Shortfalls, d.Remedies
	} else {
		s.Diagnosis = d
	}
	s.Sources, s.Closed = r.p.Sources, r.bookedAgainstPlanned()
	if !r.hasPlan() || r.result.Status == portfolio.Infeasible {
		return s
	}
	s.Objective, s.Bound, s.Metrics = finite(r.result.Objective), finite(r.result.Bound), new(r.metrics())
	s.Currency, s.Totals = r.p.Settings.Currency, r.withOverCap(r.totals(&r.whole), &r.overCap)
	for i := range r.projects {
		p := &r.projects[i]
		s.Projects = append(s.Projects, ProjectTotal{
			Project: p.Name, Budget: r.givenMoney(p.Budget), Totals: r.withOverCap(r.totals(&p.account), &p.overCap),
			Shares: r.sharesOf(portfolio.ProjectID(i)),
		})
	}
	if r.valid() {
		s.Claims, s.Effort = r.claims(), r.efforts()
		s.Funding, s.Unspent = r.fundingFigures()
	}
	if rounding := r.result.Rounding; rounding != nil {
		s.Rounding = &RoundingSummary{Step: rounding.Step, Unrounded: rounding.Unrounded, SmallerStep: rounding.SmallerStep}
		for _, b := range rounding.Missed {
			s.Rounding.Missed = append(s.Rounding.Missed, MissedRule{b.Kind, r.p.Describe(b.Rule), b.Limit, b.Actual})
		}
	}
	return s
}

// totals states an account by standing. Committed work is always there, and the rest if there is any.
func (l *ledger) totals(a *account) map[portfolio.Standing]Work {
	totals := map[portfolio.Standing]Work{}
	state := func(s portfolio.Standing, sum amount) {
		if sum != (amount{}) || s == portfolio.Committed {
			totals[s] = Work{Hours: l.hours(sum.hours), Cost: l.money(sum.cents)}
		}
	}
	state(portfolio.Booked, a[firm].sum(l.past))
	for c := range classes {
		state(c.standing(), a[c].sum(l.open))
	}
	return totals
}

// finite returns x, or nil if JSON cannot hold it.
func finite(x float64) *float64 {
	if math.IsNaN(x) || math.IsInf(x, 0) {
		return nil
	}
	return &x
}
