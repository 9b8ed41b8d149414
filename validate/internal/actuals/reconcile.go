package actuals

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"

	"grantplan/internal/words"
	"grantplan/portfolio"
	"grantplan/validate/internal/check"
	"grantplan/xlsx"
)

// A reconciler compares the sources, so that no hour counts twice.
type reconciler struct {
	*check.Problems
	names *directory
}

// A sourceTotal is all the hours that one source gives for a person, project and month.
type sourceTotal struct {
	sums                          []matchedSum
	hours, priced, withoutPackage float64
}

// countOnce returns the sums that count. Where several sources give one person, project and month, they must
// agree. The one with the most costs is taken, or else the one that names the most work packages.
func (r reconciler) countOnce(sums []matchedSum) (counted []matchedSum) {
	slices.SortStableFunc(sums, func(a, b matchedSum) int { // the sources stay in their order
		return cmp.Or(cmp.Compare(a.cell.Project, b.cell.Project), cmp.Compare(a.cell.Researcher, b.cell.Researcher),
			cmp.Compare(a.cell.Month, b.cell.Month))
	})
	var totals []sourceTotal
	var differences []difference
	for rest := sums; len(rest) > 0; {
		totals = totals[:0]
		for cell := rest[0].cell; len(rest) > 0 && rest[0].cell == cell; {
			s := firstSourceTotal(rest)
			r.checkUnique(s.sums)
			totals, rest = append(totals, s), rest[len(s.sums):]
		}
		slices.SortStableFunc(totals, func(a, b sourceTotal) int {
			return cmp.Or(cmp.Compare(roundSum(b.priced), roundSum(a.priced)),
				cmp.Compare(roundSum(a.withoutPackage), roundSum(b.withoutPackage)))
		})
		best := totals[0]
		counted = append(counted, best.sums...)
		best.sums[0].source.Booked += best.hours
		for _, other := range totals[1:] {
			other.sums[0].source.AlreadyCounted += other.hours
			if d, differ := best.differsFrom(other); differ {
				differences = append(differences, d)
			}
		}
	}
	r.reportDifferences(differences)
	return counted
}

// firstSourceTotal adds up the leading sums that have the same person, project, month and source.
func firstSourceTotal(sums []matchedSum) (s sourceTotal) {
	for i, x := range sums {
		if x.cell != sums[0].cell || x.source != sums[0].source {
			break
		}
		s.sums, s.hours, s.priced = sums[:i+1], s.hours+x.Hours, s.priced+math.Abs(x.PricedHours)
		if x.pkg == noPackage {
			s.withoutPackage += math.Abs(x.Hours)
		}
	}
	return s
}

// checkUnique reports a row under a Month, which states the whole month, beside other hours for the same work.
// Corrections may stand beside anything.
func (r reconciler) checkUnique(sums []matchedSum) {
	type work struct {
		pkg  portfolio.PackageID
		task string // that is no work package
	}
	if len(sums) == 1 {
		return
	}
	first := map[work]matchedSum{}
	for _, x := range sums {
		if x.Hours < 0 {
			continue
		}
		w := work{pkg: x.pkg}
		if x.pkg == noPackage && len(x.Tasks) > 0 {
			w.task = xlsx.Fold(x.Tasks[0])
		}
		switch earlier, seen := first[w]; {
		case !seen:
			first[w] = x
		case x.Monthly || earlier.Monthly:
			r.AddError(xlsx.CodeDuplicate, x.At,
				fmt.Sprintf("The hours of %s on %s in %s are already booked at %s.",
					r.names.researchers.Name(int(x.cell.Researcher)), r.names.workName(x.cell.Project, x.pkg), x.Month, earlier.At),
				"Delete one of the two rows if it is a repeat, or add them up in one row. Rows under a Date add up.")
		}
	}
}

// A difference is two sources that disagree about a person, project and month.
type difference struct {
	taken, other sourceTotal
	inTotal      bool // and not only in how the hours are spread over work packages
}

// sameHours lets one source round to a hundredth of an hour.
func sameHours(a, b float64) bool { return math.Abs(a-b) <= 0.005+1e-9 }

func (s sourceTotal) differsFrom(other sourceTotal) (difference, bool) {
	if !sameHours(s.hours, other.hours) {
		return difference{s, other, true}, true
	}
	if s.withoutPackage+other.withoutPackage > 0 {
		return difference{}, false
	}
	byPackage := map[portfolio.PackageID]float64{}
	for _, x := range s.sums {
		byPackage[x.pkg] += x.Hours
	}
	for _, x := range other.sums {
		byPackage[x.pkg] -= x.Hours
	}
	return difference{s, other, false}, slices.ContainsFunc(slices.Collect(maps.Values(byPackage)),
		func(gap float64) bool { return !sameHours(gap, 0) })
}

// reportDifferences names the first few of each pair of sources, and counts the rest: a month that was exported
// twice, once before its end, differs for everyone.
func (r reconciler) reportDifferences(differences []difference) {
	const most = 5
	type pair struct {
		a, b    *source
		inTotal bool
	}
	pairOf := func(d difference) pair { return pair{d.taken.sums[0].source, d.other.sums[0].source, d.inTotal} }
	counts, shown := map[pair]int{}, map[pair]int{}
	for _, d := range differences {
		counts[pairOf(d)]++
	}
	for _, d := range differences {
		p, a, b := pairOf(d), d.taken.sums[0], d.other.sums[0]
		shown[p]++
		if shown[p] > most {
			continue
		}
		more := ""
		if shown[p] == most && counts[p] > most {
			more = fmt.Sprintf(" The two differ so in %s.", words.Count(counts[p]-most, "more case"))
		}
		who, project := r.names.researchers.Name(int(a.cell.Researcher)), r.names.projects.Name(int(a.cell.Project))
		if d.inTotal {
			r.AddError(xlsx.CodeConflict, b.At, fmt.Sprintf("%s has %s on %s in %s by %s, but %s by %s (from %s).%s",
				who, words.Hours(d.other.hours), project, a.Month, p.b.Name, words.Hours(d.taken.hours), p.a.Name, a.At, more),
				"Two sources are never added up. Keep the one that has the whole month as it now stands, and take that "+
					"month out of the other.")
		} else {
			r.AddWarning(xlsx.CodeConflict, b.At,
				fmt.Sprintf("%s has the same hours on %s in %s by %s, but on other work packages. Those of %[4]s count.%s",
					who, project, a.Month, p.a.Name, more), "Take that month out of the source that is out of date.")
		}
	}
}

// checkCorrections reports a person who is left with negative hours on a project. The sums must be sorted by
// project and person.
func (r reconciler) checkCorrections(sums []matchedSum) {
	for len(sums) > 0 && !r.HasErrors() { // a row at fault may be the one that is corrected
		var hours float64
		var correction xlsx.Ref
		cell := sums[0].cell
		for ; len(sums) > 0 && sums[0].cell.Project == cell.Project &&
			sums[0].cell.Researcher == cell.Researcher; sums = sums[1:] {
			hours += sums[0].Hours
			if sums[0].Hours < 0 {
				correction = sums[0].At
			}
		}
		if hours < -check.Noticeable {
			r.AddError(xlsx.CodeOutOfRange, correction,
				fmt.Sprintf("Corrections take off %s more than %s has booked on %s.", words.Hours(-hours),
					r.names.researchers.Name(int(cell.Researcher)), r.names.projects.Name(int(cell.Project))),
				"Check the sign, or add the months that are corrected.")
		}
	}
}
