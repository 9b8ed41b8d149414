package report

import (
	"slices"

	"grantplan/internal/words"
)

// assumed says in what the plan departs from its input, if it does.
func (r *Report) assumed() string {
	assumptions := r.in.WhatIfs
	if scale := r.p.Settings.BudgetScale; scale != 1 {
		assumptions = append(slices.Clip(assumptions), "every budget is scaled to "+percentage(scale))
	}
	if len(assumptions) == 0 {
		return ""
	}
	return "This is a what-if. Unlike the input, it assumes that " + words.List(assumptions) + "."
}

// A decision is something in a valid plan that someone has to act on, with the sheet that has the details.
type decision struct {
	topic, sheet string
	sentences    []string
}

// decisions returns what needs one, the most pressing first.
func (r *Report) decisions() []decision {
	if !r.valid() {
		return nil
	}
	overload := ""
	if o := r.outlook(); o != nil && len(o.Overloads) > 0 {
		overload = r.overloadRisk()
	}
	overspent := ""
	if overruns := r.overruns(); len(overruns) > 0 {
		overspent = words.Capital(words.List(overruns)) + "."
	}
	all := []decision{
		{"Funding runs out", fundingSheet, []string{r.runningShort()}},
		{"Money unspent", fundingSheet, []string{r.leftUnspent()}},
		{"Over budget", periodsSheet, []string{overspent}},
		{"Claims too high", daysSheet, []string{r.claimsOverBudget()}},
		{"Shortfalls", shortfallsSheet, r.acceptedShortfalls()},
		{"Proposals short", risksSheet, []string{r.shortProposals()}},
		{"Risk of overload", risksSheet, []string{overload}},
	}
	return slices.DeleteFunc(all, func(d decision) bool { return len(d.sentences) == 0 || d.sentences[0] == "" })
}
