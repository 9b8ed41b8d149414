package targets

import (
	"fmt"
	"slices"

	"grantplan/internal/words"
	"grantplan/portfolio"
	"grantplan/validate/internal/check"
	"grantplan/validate/internal/dates"
	"grantplan/xlsx"
)

// spreadPersonMonths converts Person-months to an even share of the researcher's capacity. Beside a Share or Hours,
// which they were probably worked out from, they are only checked.
func (p *Project) spreadPersonMonths(row *Row, problems *check.Problems) {
	l, person, at := p.Lifetime, &p.Setup.Researchers[row.Researcher], row.Typed.At(&row.Typed.PersonMonths)
	hours, months := *row.Typed.PersonMonths*p.Settings.HoursPerPersonMonth, row.Months.Intersect(l.Months)
	capacity := l.Capacity(person, months)
	if row.InPersonMonths() {
		row.Origin = portfolio.Converted
		if capacity > 0 {
			row.Share = hours / capacity
		}
	}
	switch {
	case problems.HasErrors() || !problems.OwnsRow(row.Typed.Scenario) || l.Months.Len() == 0:
	case !row.InPersonMonths():
		if typed := p.totalHours(row); !check.Agree(typed, hours) {
			problems.AddWarning(xlsx.CodeConflict, at,
				fmt.Sprintf("These Person-months make %s, but the target at %s makes %s, and that one counts.",
					words.Hours(hours), figureAt(row.Typed), words.Hours(typed)),
				"Keep only one of them.")
		}
	case hours > 0 && capacity == 0:
		problems.AddErrorOnce(xlsx.CodeConflict, at,
			fmt.Sprintf("%s has no hours in the months that this row and its work have in common.", person.Name),
			"Check the row's months and the contract's dates, or give these person-months to someone else.")
	case hours > capacity && !check.Agree(hours, capacity):
		problems.AddWarning(xlsx.CodeOutOfRange, at,
			fmt.Sprintf("These Person-months make %s, but %s has only %s %s.",
				words.Hours(hours), person.Name, words.Hours(capacity), dates.During(months)),
			"Check the figure, or share it with someone else.")
	}
}

// totalHours returns the hours that a row asks for in all, closed months included.
func (p *Project) totalHours(row *Row) (hours float64) {
	if row.InPersonMonths() {
		return *row.Typed.PersonMonths * p.Settings.HoursPerPersonMonth
	}
	l := p.Lifetime
	for m := range row.Months.Intersect(l.Months).All() {
		hours += row.At(p.Setup.Researchers[row.Researcher].Capacity(m)) * l.Part(m)
	}
	return hours
}

// WarnIfOffTeam tells of a row for a work package that its researcher cannot work on, and of person-months that fall
// in months in which they can work on none.
func (p *Project) WarnIfOffTeam(row *Row, problems *check.Problems) {
	if row.Share+row.Hours == 0 || !problems.OwnsRow(row.Typed.Scenario) {
		return
	}
	name := p.Setup.Researchers[row.Researcher].Name
	if row.Package != AnyPackage {
		if w := &p.Setup.Packages[row.Package]; !slices.Contains(w.Team, row.Researcher) {
			problems.AddWarning(xlsx.CodeUnused, row.Typed.At(&row.Typed.WorkPackage),
				fmt.Sprintf("%s is not among the Researchers of %s %s, so these hours cannot go to it.",
					name, p.Dates.Name, w.Name),
				"Add the name to its team, or leave the team blank.")
		}
		return
	}
	if !row.InPersonMonths() {
		return
	}
	var lost []portfolio.Month
	for m := range row.Months.Intersect(p.Lifetime.Months).All() {
		has := func(w portfolio.PackageID) bool { return p.Setup.Has(w, row.Researcher, m) }
		if p.Setup.Researchers[row.Researcher].Capacity(m) > 0 && !slices.ContainsFunc(p.Packages, has) {
			lost = append(lost, m)
		}
	}
	if len(lost) > 0 {
		problems.AddWarning(xlsx.CodeUnused, figureAt(row.Typed),
			fmt.Sprintf("These Person-months are also spread over %s in which %s is on no work package, from %s on.",
				words.Count(len(lost), "month"), name, lost[0]),
			"Give the row a From and To, or a Work package, so that all of them can be planned.")
	}
}

// An Effort is the hours that the rows for one work package add up to.
type Effort struct {
	Hours          float64
	At             xlsx.Ref // of the largest row's figure
	InPersonMonths bool     // the largest row is
}

// EffortOn adds up the rows that name a work package. It returns false if none of them has a figure.
func (p *Project) EffortOn(id portfolio.PackageID, rows []Row) (e Effort, found bool) {
	largest := -1.0
	for i := range rows {
		row := &rows[i]
		if row.Package != id || !HasFigure(row.Typed) {
			continue
		}
		hours := p.totalHours(row)
		e.Hours += hours
		if hours > largest {
			largest, found = hours, true
			e.At, e.InPersonMonths = figureAt(row.Typed), row.InPersonMonths()
		}
	}
	return e, found
}
