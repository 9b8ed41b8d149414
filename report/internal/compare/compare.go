// Package compare words what a what-if's edits change: whether they can be afforded, until when everyone is paid, and
// which grants run out.
package compare

import (
	"fmt"
	"math"

	"grantplan/internal/account"
	"grantplan/internal/rules/afford"
	"grantplan/internal/rules/salaries"
	"grantplan/internal/words"
	"grantplan/portfolio"
	"grantplan/report/internal/phrase"
)

// A Difference is a verdict with the plans that it rests on, added up.
type Difference struct {
	afford.Verdict
	Grants []Grant // those that run out in another month than without the edits

	ledger *account.Ledger // of the plan that is written
}

// A Grant says when a project's money runs out with the edits and without them.
type Grant struct {
	Name string
	// UsedUp is under the best plan, and AsItStands with the typed targets followed unchanged.
	UsedUp, AsItStands Months
}

// Months are when something happens with the edits and without them. Either may be account.Never.
type Months struct{ With, Without portfolio.Month }

// Differ reports whether the edits move it.
func (m Months) Differ() bool { return m.With != m.Without }

// New completes a verdict on the plan that l adds up.
func New(l *account.Ledger, v afford.Verdict) *Difference {
	d := &Difference{Verdict: v, ledger: l}
	if !v.With.Valid() || !v.Without.Valid() {
		return d
	}
	with := account.New(v.With.Portfolio, &v.With.Result.Plan, 0).Forecasts()
	without := account.New(v.Without.Portfolio, &v.Without.Result.Plan, 0).Forecasts()
	lastWith, lastWithout := lastPaying(v.With), lastPaying(v.Without)
	for i := range with {
		a, b := &with[i], &without[i]
		g := Grant{a.Project.Name, Months{usedUp(a, lastWith[i]), usedUp(b, lastWithout[i])}, Months{runsOut(a), runsOut(b)}}
		if v.With.Portfolio.Projects[i].Committed() && (g.UsedUp.Differ() || g.AsItStands.Differ()) {
			d.Grants = append(d.Grants, g)
		}
	}
	return d
}

// lastPaying returns, by project, the last month in which it pays anyone who depends on grants, or 0. What it keeps
// back for commitments and other costs is of no use to them.
func lastPaying(b afford.Best) []portfolio.Month {
	p := b.Portfolio
	last := make([]portfolio.Month, len(p.Projects))
	for _, line := range b.Result.Plan.Lines {
		person, project := &p.Researchers[line.Researcher], p.Packages[line.Package].Project
		for m := range line.Months().All() {
			if person.Covered() && line.Hours[m-line.First]*person.Rate(m) >= afford.Trifle {
				last[project] = max(last[project], m)
			}
		}
	}
	return last
}

func usedUp(f *account.Forecast, lastPaying portfolio.Month) portfolio.Month {
	if f.Planned.End >= afford.Trifle || lastPaying == 0 {
		return account.Never
	}
	return lastPaying
}

func runsOut(f *account.Forecast) portfolio.Month {
	if f.AsItStands == nil {
		return account.Never
	}
	return f.AsItStands.RunsOut
}

func (d *Difference) money(x float64) string { return phrase.AboutMoney(d.ledger, math.Round(x)) }

// Headline answers whether the edits can be afforded.
func (d *Difference) Headline() string {
	switch {
	case d.Answer == afford.Unknown && d.With.Result.Status == portfolio.Infeasible:
		return "It is not known whether this can be afforded: with it or without it, no plan keeps the hard rules " +
			"within the budgets."
	case d.Answer == afford.Unknown:
		return "It is not known whether this can be afforded: the search stopped first."
	case !d.With.Valid():
		return "No, this cannot be afforded: with it, no plan keeps the hard rules within the budgets."
	case d.Answer == afford.No:
		return d.no()
	}
	return d.yes()
}

func (d *Difference) shortAnyway() bool {
	return d.Without.Valid() && isShort(d.Without.Result.Salaries)
}

func isShort(s *portfolio.Salaries) bool { return s.Gap+s.UnpaidCommitments > afford.Trifle }

func (d *Difference) no() string {
	sentence := fmt.Sprintf("No, this cannot be afforded: it leaves %s of salaries unpaid, from %s.",
		d.money(d.Short), d.From)
	if d.Commitments >= afford.Trifle {
		sentence += " Of that, " + d.money(d.Commitments) + " is commitments."
	}
	if last := d.With.Result.Salaries.Months.Last; d.Last > last && last >= d.With.Result.Salaries.Months.First {
		sentence += fmt.Sprintf(" That counts the months up to %s, and no grant runs after %s.", d.Last, last)
	}
	if !d.Without.Valid() {
		sentence += " Without it, no plan keeps the hard rules."
	}
	if d.shortAnyway() {
		s := d.Without.Result.Salaries
		sentence += fmt.Sprintf(" It comes on top of the %s that is unpaid anyway.", d.money(s.Gap+s.UnpaidCommitments))
	}
	return sentence
}

func (d *Difference) yes() string {
	sentence := "Yes, this can be afforded"
	switch s := d.With.Result.Salaries; {
	case !d.Without.Valid():
		sentence += ", and without it no plan keeps the hard rules."
	case d.Saved >= afford.Trifle:
		sentence += ": with it, " + d.money(d.Saved) + " more of salaries is paid."
	case isShort(s) || d.Last > s.Months.Last:
		sentence += ": no more is unpaid with it than without it."
	default:
		sentence += ": no salary is left unpaid."
	}
	if s := d.With.Result.Salaries; isShort(s) {
		sentence += fmt.Sprintf(" The group is short anyway: with it, by %s up to %s.",
			d.money(s.Gap+s.UnpaidCommitments), salaries.Measure(d.With.Portfolio, d.With.Result.Plan).LastUnpaid())
	}
	if d.Reserves >= afford.Trifle {
		sentence += " It takes " + d.money(d.Reserves) + " more from reserves."
	}
	return sentence
}

// PaidUntil compares for how long the best plans pay everyone.
func (d *Difference) PaidUntil() string {
	if !d.With.Valid() || !d.Without.Valid() {
		return ""
	}
	with, without := paidText(d.With.Result.Salaries.Paid), paidText(d.Without.Result.Salaries.Paid)
	if with == without {
		return "At best, " + with + ", as without it."
	}
	return "At best, " + with + ". Without it, " + without + "."
}

func paidText(p portfolio.Paid) string {
	switch {
	case p.Months.Len() == 0:
		return "no grant has a month left"
	case p.Until < p.Months.First:
		return fmt.Sprintf("someone is short even in %s", p.Months.First)
	case !p.Short():
		return fmt.Sprintf("everyone is paid in full until the last grant ends in %s", p.Until)
	}
	return fmt.Sprintf("everyone is paid in full until %s", p.Until)
}

// RunningOut says which grants run out in another month than without the edits.
func (d *Difference) RunningOut() (sentences []string) {
	const mostNamed = 5
	var planned, standing []string
	for _, g := range d.Grants {
		if g.UsedUp.Differ() {
			planned = append(planned, g.UsedUp.clause(g.Name, "is used up", "has money left"))
		}
		if g.AsItStands.Differ() {
			standing = append(standing, g.AsItStands.clause(g.Name, "runs out", "does not run out"))
		}
	}
	if len(planned) > 0 {
		sentences = append(sentences, "Under the best plan, "+words.Some(planned, mostNamed)+".")
	}
	if len(standing) > 0 {
		sentences = append(sentences, "With today's shares, "+words.Some(standing, mostNamed)+".")
	}
	if len(sentences) == 0 && d.With.Valid() && d.Without.Valid() {
		return []string{"No grant runs out sooner or later for it."}
	}
	return sentences
}

func (m Months) clause(grant, happens, doesNot string) string {
	switch {
	case m.With == account.Never:
		return fmt.Sprintf("%s %s (without it, it %s in %s)", grant, doesNot, happens, m.Without)
	case m.Without == account.Never:
		return fmt.Sprintf("%s %s in %s (without it, it %s)", grant, happens, m.With, doesNot)
	}
	return fmt.Sprintf("%s %s in %s (without it, in %s)", grant, happens, m.With, m.Without)
}

// Basis says why the plan that is written may pay less than the one that the answer rests on.
func (d *Difference) Basis() string {
	switch s := &d.ledger.Portfolio.Settings; {
	case s.Aim != portfolio.SalariesAim:
		return "The answer rests on the plan that pays everyone for longest from the grants in hand, as the aim " +
			"salaries makes it. The plan that is written keeps to the targets, and may pay less."
	case s.RoundSharesTo > 0:
		return "The answer rests on unrounded shares. The plan that is written has steps of " +
			phrase.Percentage(s.RoundSharesTo) + ", and may pay a little less."
	}
	return ""
}
