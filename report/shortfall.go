package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"grantplan/internal/words"
	"grantplan/portfolio"
)

const shortfallsSheet = "Shortfalls"

// trouble returns the diagnosis of a result that has no valid plan, or has one only by accepting shortfalls, or nil.
func (r *Report) trouble() *portfolio.Diagnosis { return cmp.Or(r.result.Diagnosis, r.result.Accepted) }

// troubleSheet names the sheet that states the trouble in full.
func (r *Report) troubleSheet() string {
	if r.result.Accepted != nil {
		return shortfallsSheet
	}
	return diagnosisSheet
}

// shortInAll says in a clause how much falls short.
func (r *Report) shortInAll() string {
	short, n := 0.0, len(r.trouble().Shortfalls)
	for _, b := range r.trouble().Shortfalls {
		short += b.Size()
	}
	return fmt.Sprintf("%s %s short, by %s in all",
		words.Count(n, "work package"), words.Agree(n, "falls", "fall"), aboutHours(short))
}

// acceptedOutcome is the outcome of a plan with accepted shortfalls.
func (r *Report) acceptedOutcome() string {
	rest := "Nobody is overloaded and every budget holds."
	if overruns := r.overruns(); len(overruns) > 0 {
		rest = "Nobody is overloaded, but " + words.List(overruns) + "."
	}
	return fmt.Sprintf("This plan is valid, but %s, within the Accepted shortfall of %s. %s",
		r.shortInAll(), percentage(r.p.Settings.AcceptedShortfall), rest)
}

func percentage(share float64) string { return words.Number(100*share, 4) + "%" }

// settingAdvice names the settings that would do away with the trouble.
func (r *Report) settingAdvice() (lines []string) {
	const mostAdvised = 0.1 // beyond this share, a shortfall is no detail to be waved through
	d := r.trouble()
	if d.PersonMonth > 0 {
		lines = append(lines, fmt.Sprintf("This comes only from rounding: a person-month counts as %s, "+
			"and the input allows for %s. On Settings, set Hours per person-month to %[2]s.",
			words.Amount(r.p.Settings.HoursPerPersonMonth, 4, "hour"), words.Number(d.PersonMonth, 2)))
	}
	if r.rounded && len(d.Causes) == 0 {
		lines = append(lines, "This comes only from rounding to steps of "+r.step()+". A smaller step may avoid it.")
	}
	share := 0.0
	for _, b := range d.Shortfalls {
		share = max(share, b.Size()/b.Limit)
	}
	if !r.valid() && len(lines)+len(d.Conflicts) == 0 && share <= mostAdvised {
		lines = append(lines, fmt.Sprintf("To plan with this shortfall, set Accepted shortfall to %s on Settings.",
			percentage(max(1, math.Ceil(100*share-1e-9))/100)))
	}
	return lines
}

// acceptedShortfalls states the accepted shortfalls, and what would remove them.
func (r *Report) acceptedShortfalls() []string {
	if r.result.Accepted == nil {
		return nil
	}
	projects := r.shortProjects()
	return slices.Concat(firstLines(projects, len(projects), r.shortfall, ""),
		r.settingAdvice(), r.remedyLines(summaryNotes))
}
