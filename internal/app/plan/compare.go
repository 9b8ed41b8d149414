package plan

import (
	"cmp"
	"context"
	"maps"
	"math"
	"slices"

	"grantplan/formulate"
	"grantplan/internal/app/whatif"
	"grantplan/internal/numeric/parallel"
	"grantplan/internal/planner"
	"grantplan/internal/rules/afford"
	"grantplan/portfolio"
	"grantplan/report"
)

// edited is what a problem knows of its what-if's edits.
type edited struct {
	whatif.Account
	without *portfolio.Portfolio // has every other what-if and option
	known   *portfolio.Result    // for without, if it is planned already
}

// compare plans without the edits, and judges whether they can be afforded. Where shares are rounded, it makes that
// plan the previous one in the options, so that the plan with the edits differs only where they call for it.
func (e *edited) compare(
	ctx context.Context, p *portfolio.Portfolio, given *planner.Previous, o *formulate.Options,
) (*report.Comparison, error) {
	before, err := readPrevious(ctx, e.without, given)
	if err != nil {
		return nil, err
	}
	plain := e.known
	var with, without afford.Best
	var errs [3]error
	parallel.Do(
		func() {
			if plain == nil {
				plain, errs[0] = formulate.Plan(ctx, e.without, before.options())
			}
		},
		func() { with, errs[1] = bestPaid(ctx, p) },
		func() { without, errs[2] = bestPaid(ctx, e.without) },
	)
	if err := cmp.Or(errs[:]...); err != nil {
		return nil, err
	}
	if plain.Salaries != nil && p.Settings.RoundSharesTo > 0 {
		o.PreviousPlan, o.Previous = carryOver(plain.Plan, e.without, p, before.hours)
		if plain.Steady != nil {
			o.PreviousMoney = plain.Steady.StartingMoney
		}
	}
	return &report.Comparison{
		Without: report.New(report.Input{Portfolio: e.without, Result: plain, Previous: before.changes}),
		Verdict: afford.Compare(with, without, e.Until), Assumed: slices.Concat(e.Costs(p), e.Assumed),
	}, nil
}

// bestPaid finds the unrounded plan that pays everyone for longest from the grants in hand, whatever the aim of p.
func bestPaid(ctx context.Context, p *portfolio.Portfolio) (afford.Best, error) {
	p = p.GrantsInHand()
	s := &p.Settings
	s.Aim, s.OverspendWeight, s.UnderspendWeight, s.RoundTo = portfolio.SalariesAim, math.Inf(1), 0, 0
	// The aim salaries has given its Covers. Under the other, a post with no end needs only its targets.
	p.Researchers = slices.Clone(p.Researchers)
	for i := range p.Researchers {
		if r := &p.Researchers[i]; r.Contracted && r.Cover == nil && !r.End().IsZero() {
			r.Cover = new(1.0)
		}
	}
	result, err := formulate.Solve(ctx, p, formulate.Options{})
	return afford.Best{Portfolio: p, Result: result}, err
}

// carryOver states a plan for one portfolio as a previous plan for another, which has the same projects and at least
// the same researchers. Of the hours of an earlier plan, it keeps those that say how people are paid today.
func carryOver(
	plan portfolio.Plan, from, to *portfolio.Portfolio, earlier map[portfolio.Cell]float64,
) (portfolio.Plan, map[portfolio.Cell]float64) {
	type name struct {
		project portfolio.ProjectID
		pkg     string
	}
	ids := map[name]portfolio.PackageID{}
	for i := range to.Packages {
		ids[name{to.Packages[i].Project, to.Packages[i].Name}] = portfolio.PackageID(i)
	}
	hours := map[portfolio.Cell]float64{}
	maps.Copy(hours, earlier)
	maps.DeleteFunc(hours, func(c portfolio.Cell, _ float64) bool { return c.Month >= to.Settings.PlanFrom })
	var carried portfolio.Plan
	for _, line := range plan.Lines {
		w := &from.Packages[line.Package]
		id, found := ids[name{w.Project, w.Name}]
		if !found {
			continue
		}
		line.Package = id
		carried.Lines = append(carried.Lines, line)
		for m := range line.Months().All() {
			hours[portfolio.Cell{Project: w.Project, Researcher: line.Researcher, Month: m}] += line.Hours[m-line.First]
		}
	}
	return carried, hours
}
