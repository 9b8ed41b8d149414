package outcome

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"grantplan/internal/account"
	"grantplan/internal/words"
	"grantplan/portfolio"
	"grantplan/report/internal/finance"
	"grantplan/report/internal/phrase"
	"grantplan/report/internal/sheet"
)

// ShortfallsSheet is the name of the diagnosis of a plan that accepts its shortfalls.
const ShortfallsSheet = "Shortfalls"

// diagnosed returns the diagnosis of a result that has no valid plan, or has one only by accepting shortfalls, or nil.
func (x *Explainer) diagnosed() *portfolio.Diagnosis {
	return cmp.Or(x.result.Diagnosis, x.result.Accepted)
}

// sheetName names the sheet that states the trouble in full.
func (x *Explainer) sheetName() string {
	if x.result.Accepted != nil {
		return ShortfallsSheet
	}
	return diagnosisSheet
}

// shortInAll says in a clause how much falls short.
func (x *Explainer) shortInAll() string {
	short, n := 0.0, len(x.diagnosed().Shortfalls)
	for _, b := range x.diagnosed().Shortfalls {
		short += b.Size()
	}
	return fmt.Sprintf("%s %s short, by %s in all",
		words.Count(n, "work package"), words.Agree(n, "falls", "fall"), phrase.AboutHours(short))
}

// acceptedOutcome is the outcome of a plan with accepted shortfalls.
func (x *Explainer) acceptedOutcome() string {
	rest := "Nobody is overloaded and every budget holds."
	if overruns := finance.Overruns(x.ledger); len(overruns) > 0 {
		rest = "Nobody is overloaded, but " + words.List(overruns) + "."
	}
	return fmt.Sprintf("This plan is valid, but %s, within the Accepted shortfall of %s. %s",
		x.shortInAll(), phrase.Percentage(x.ledger.Portfolio.Settings.AcceptedShortfall), rest)
}

// settingAdvice names the settings that would do away with the trouble.
func (x *Explainer) settingAdvice() (lines []string) {
	const mostAdvised = 0.1 // beyond this share, a shortfall is too large to suggest accepting
	d := x.diagnosed()
	if d.PersonMonth > 0 {
		lines = append(lines, fmt.Sprintf("This comes only from rounding: a person-month counts as %s, "+
			"and the input allows for %s. On Settings, set Hours per person-month to %[2]s.",
			words.Amount(x.ledger.Portfolio.Settings.HoursPerPersonMonth, 4, "hour"), words.Number(d.PersonMonth, 2)))
	}
	if x.ledger.Rounded && len(d.Causes) == 0 {
		lines = append(lines, "This comes only from rounding to steps of "+x.step()+". A smaller step may avoid it.")
	}
	share := 0.0
	for _, b := range d.Shortfalls {
		share = max(share, b.Size()/b.Limit)
	}
	if !account.IsValid(x.result) && len(lines)+len(d.Conflicts) == 0 && share <= mostAdvised {
		lines = append(lines, fmt.Sprintf("To plan with this shortfall, set Accepted shortfall to %s on Settings.",
			phrase.Percentage(max(1, math.Ceil(100*share-1e-9))/100)))
	}
	return lines
}

// AcceptedShortfalls states the accepted shortfalls, and what would remove them.
func (x *Explainer) AcceptedShortfalls() []string {
	if x.result.Accepted == nil {
		return nil
	}
	projects := x.shortProjects()
	return slices.Concat(firstLines(projects, len(projects), x.shortfall, ""),
		x.settingAdvice(), x.remedyLines(sheet.SummaryNotes))
}
