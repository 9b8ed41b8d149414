package report

import (
	"fmt"
	"slices"

	"grantplan/internal/account"
	"grantplan/internal/overview"
	"grantplan/internal/rules/afford"
	"grantplan/internal/words"
	"grantplan/internal/workbook/layout"
	"grantplan/portfolio"
	"grantplan/report/internal/compare"
	"grantplan/report/internal/todo"
)

// A Comparison sets a what-if that edits people or grants against the plan without those edits. It is for grantplan's
// own commands: the type of its Verdict is internal, and may change from release to release.
type Comparison struct {
	Without *Report // its portfolio has the same projects, and the same researchers but for those added at the end
	Verdict afford.Verdict
	Assumed []string // sentences
}

// A difference is a Comparison, worked out.
type difference struct {
	*compare.Difference
	// These are the payroll instructions that the edits cause, and those that they make needless.
	added, dropped []todo.Instruction
	hasPayroll     bool
}

func (r *Report) findDifference() *difference {
	c := r.in.Comparison
	if c == nil {
		return nil
	}
	d := &difference{Difference: compare.New(r.ledger, c.Verdict)}
	d.hasPayroll = r.paysSalaries() && c.Without.err == nil && c.Without.paysSalaries()
	if d.hasPayroll {
		d.added, d.dropped = r.toDo().With(r.result.Plan).Against(c.Without.toDo().With(c.Without.result.Plan))
	}
	return d
}

// How many of a what-if's payroll changes are spelt out.
const mostChangesOnTerminal, mostChangesOnSummary = 5, 20

// answerLines returns the comparison for a terminal, where it stands before what is said of every plan.
func (r *Report) answerLines() []string {
	if r.difference() == nil {
		return nil
	}
	a := r.whatIfAnswer(mostChangesOnTerminal)
	lines := []string{a.Lead.Text}
	for _, section := range a.Sections {
		lines = append(lines, section.Sentences...)
	}
	return append(lines, "The plan with it:")
}

// whatIfAnswer words the comparison, with at most so many payroll changes. It is empty if there is no comparison.
func (r *Report) whatIfAnswer(mostChanges int) overview.Answer {
	d := r.difference()
	if d == nil {
		return overview.Answer{}
	}
	a := overview.Answer{Lead: overview.Cell{Text: d.Headline(), Fill: layout.FillWarn}}
	if d.Answer == afford.Yes {
		a.Lead.Fill = layout.FillGood
	}
	add := func(heading string, sentences ...string) {
		if sentences = withoutBlanks(sentences); len(sentences) > 0 {
			a.Sections = append(a.Sections, overview.Section{Heading: heading, Sentences: sentences})
		}
	}
	add("Paid until", d.PaidUntil())
	add("Grants", d.RunningOut()...)
	if d.hasPayroll {
		add("Changes for it", r.causedChanges(d, mostChanges)...)
	}
	add("Assumed", append(slices.Clone(r.in.Comparison.Assumed), d.Basis())...)
	return a
}

func (r *Report) causedChanges(d *difference, most int) (sentences []string) {
	for _, in := range d.added {
		in.New = false // that is said of a previous plan
		sentences = append(sentences, r.toDo().Sentence(&in))
	}
	for i := range d.dropped {
		sentences = append(sentences, r.in.Comparison.Without.toDo().Unneeded(&d.dropped[i]))
	}
	if len(sentences) == 0 {
		sentences = []string{"Payroll is the same as without it."}
	}
	if more := len(sentences) - most; more > 0 {
		sentences = append(sentences[:most], fmt.Sprintf("It makes %s to payroll. The sheet %s has the whole plan's changes.",
			words.Count(more, "further difference"), todo.Sheet))
	}
	if r.ledger.Portfolio.Settings.RoundSharesTo == 0 {
		sentences = append(sentences, "Differences under "+words.Percent(todo.LeastDifference)+
			" of someone's time are left out.")
	}
	return sentences
}

// Affordability is the answer to a what-if that edits people or grants. Its own figures are those of the best plans
// with unrounded shares, and amounts are money.
type Affordability struct {
	Answer    string  `json:"answer"`               // yes, no or unknown
	ShortFrom string  `json:"short_from,omitempty"` // the first month by which more is unpaid than without the edits
	ShortBy   float64 `json:"short_by"`             // the most by which that is so, up to any month
	Saved     float64 `json:"saved"`                // by how much less is unpaid in the end
	Reserves  float64 `json:"more_from_reserves"`
	Sentence  string  `json:"sentence"`
	With      *Paid   `json:"with,omitempty"` // either is left out if no plan keeps the hard rules
	Without   *Paid   `json:"without,omitempty"`

	Grants  []GrantDifference `json:"grants,omitempty"`
	Changes []PayrollChange   `json:"changes,omitempty"`  // that the plan without the edits lacks, starts included
	Dropped []PayrollChange   `json:"unneeded,omitempty"` // that only the plan without the edits has
	Edits   []string          `json:"suppositions"`
	Assumed []string          `json:"assumed"`
}

// A GrantDifference is a grant that runs out in another month with the edits. A month is empty for never.
type GrantDifference struct {
	Project        string `json:"project"`
	UsedUp         string `json:"used_up,omitempty"` // under the best plan
	UsedUpWithout  string `json:"used_up_without,omitempty"`
	RunsOut        string `json:"runs_out,omitempty"` // as it stands
	RunsOutWithout string `json:"runs_out_without,omitempty"`
}

func (r *Report) affordability() *Affordability {
	d := r.difference()
	if d == nil {
		return nil
	}
	month := func(m portfolio.Month) string {
		if m == 0 || m == account.Never {
			return ""
		}
		return m.String()
	}
	paid := func(b afford.Best) *Paid {
		if !b.Valid() {
			return nil
		}
		return new(paidOf(b.Result.Salaries.Paid))
	}
	a := &Affordability{
		Answer: string(d.Answer), Sentence: d.Headline(), ShortFrom: month(d.From), ShortBy: account.RoundTo(d.Short, 2),
		Saved: account.RoundTo(d.Saved, 2), Reserves: account.RoundTo(d.Reserves, 2),
		With: paid(d.With), Without: paid(d.Without), Changes: r.payrollChanges(d.added),
		Dropped: r.payrollChanges(d.dropped), Edits: r.in.WhatIfs, Assumed: r.in.Comparison.Assumed,
	}
	for _, g := range d.Grants {
		a.Grants = append(a.Grants, GrantDifference{
			Project: g.Name, UsedUp: month(g.UsedUp.With), UsedUpWithout: month(g.UsedUp.Without),
			RunsOut: month(g.AsItStands.With), RunsOutWithout: month(g.AsItStands.Without),
		})
	}
	return a
}
