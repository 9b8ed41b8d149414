package actuals

import (
	"fmt"
	"math"

	"grantplan/internal/words"
	"grantplan/portfolio"
	"grantplan/xlsx"
)

// A difference is two sources that disagree about a person and a project, on a day or in a month.
type difference struct {
	cell         portfolio.Cell
	day          uint8 // 0 for the month as a whole
	taken, other total
	inPackages   bool // they differ only in how the hours are spread over work packages
}

// A total is the hours that a source gives for a day or a month.
type total struct {
	source  *source
	hours   float64
	entries int
	at      xlsx.Ref // of the first entry; zero if there is none
}

// sameHours lets one source round each of some figures to a hundredth of an hour.
func sameHours(a, b float64, figures int) bool {
	return math.Abs(a-b) <= 0.005*float64(figures)+1e-9
}

// compareDays returns the first of the days that both speak for on which they differ.
func compareDays(taken, other statement) (difference, bool) {
	shared := taken.days & other.days
	if shared == 0 {
		return difference{}, false
	}
	a, b := taken.byDay(), other.byDay()
	for day := range uint8(len(a)) {
		if shared.has(day) && !sameHours(a[day].hours, b[day].hours, max(a[day].entries, b[day].entries)) {
			return difference{cell: taken.cell, day: day, taken: a[day], other: b[day]}, true
		}
	}
	return comparePackages(taken.on(shared), other.on(shared))
}

func compareMonths(taken, other statement) (difference, bool) {
	if a, b := taken.total(), other.total(); !sameHours(a.hours, b.hours, 1) {
		return difference{cell: taken.cell, taken: a, other: b}, true
	}
	return comparePackages(taken, other)
}

// comparePackages takes two statements that have the same hours.
func comparePackages(taken, other statement) (difference, bool) {
	gaps := map[portfolio.PackageID]float64{}
	for _, x := range taken.sums {
		gaps[x.pkg] += x.Hours
	}
	for _, x := range other.sums {
		gaps[x.pkg] -= x.Hours
	}
	if _, isUnclear := gaps[noPackage]; isUnclear {
		return difference{}, false
	}
	d := difference{cell: taken.cell, taken: taken.total(), other: other.total(), inPackages: true}
	for _, gap := range gaps {
		if !sameHours(gap, 0, max(d.taken.entries, d.other.entries)) {
			return d, true
		}
	}
	return difference{}, false
}

// reportDifferences names the first few of each pair of sources, and counts the rest: an export that is out of date
// may differ for everyone.
func (r *reconciler) reportDifferences() {
	const most = 5
	type pair struct {
		a, b       *source
		inPackages bool
	}
	pairOf := func(d difference) pair {
		if d.other.source.Name < d.taken.source.Name {
			return pair{d.other.source, d.taken.source, d.inPackages}
		}
		return pair{d.taken.source, d.other.source, d.inPackages}
	}
	counts, shown := map[pair]int{}, map[pair]int{}
	for _, d := range r.differences {
		counts[pairOf(d)]++
	}
	for _, d := range r.differences {
		p := pairOf(d)
		shown[p]++
		if shown[p] == most && counts[p] > most {
			r.report(d, fmt.Sprintf(" The two differ so in %s.", words.Count(counts[p]-most, "more case")))
		} else if shown[p] <= most {
			r.report(d, "")
		}
	}
}

func (r *reconciler) report(d difference, more string) {
	who, project := r.names.researchers.Name(int(d.cell.Researcher)), r.names.projects.Name(int(d.cell.Project))
	if d.inPackages {
		r.AddWarning(xlsx.CodeConflict, d.other.at,
			fmt.Sprintf("%s has the same hours on %s in %s by %s, but on other work packages. Those of %[4]s count.%s",
				who, project, d.cell.Month, d.taken.source.Name, more), "Take those days out of the source that is out of date.")
		return
	}
	here, there := d.other, d.taken
	if here.entries == 0 {
		here, there = there, here
	}
	when := "in " + d.cell.Month.String()
	if d.day > 0 {
		when = "on " + date{d.cell.Month, d.day}.String()
	}
	theirs := fmt.Sprintf("%s by %s (from %s)", words.Hours(there.hours), there.source.Name, there.at)
	if there.entries == 0 {
		theirs = fmt.Sprintf("none by %s, which covers that person, project and time too", there.source.Name)
	}
	r.AddError(xlsx.CodeConflict, here.at,
		fmt.Sprintf("%s has %s on %s %s by %s, but %s.%s",
			who, words.Hours(here.hours), project, when, here.source.Name, theirs, more),
		"Sources that cover the same days must agree. Replace the one that is out of date, or take those days out of it. "+
			"If both are right and add up, put their entries into one file.")
}
