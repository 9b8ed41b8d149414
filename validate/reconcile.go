package validate

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"

	"grantplan/internal/words"
	"grantplan/portfolio"
	"grantplan/validate/internal/timesheet"
	"grantplan/xlsx"
)

// A claim is hours that a source says were worked on a project, in a closed month.
type claim struct {
	*timesheet.Sum
	source *source
	cell   portfolio.Cell
	pkg    portfolio.PackageID // may be noPackage
}

// claims sorts the hours of every source into those that are still open, those on no project, and the rest.
func (c *checker) claims(sources []*source) (all []claim) {
	leftOut := map[string]float64{} // by name, without what the workbook lists as no project
	var leftOutAt xlsx.Ref
	for _, from := range sources {
		all = slices.Grow(all, len(from.sums))
		from.Months = portfolio.Span{First: portfolio.Latest}
		elsewhere := map[string]float64{}
		for i := range from.sums {
			s := &from.sums[i]
			from.Entries, from.Read = from.Entries+s.Entries, from.Read+s.Hours
			from.Months = portfolio.Span{First: min(from.Months.First, s.Month), Last: max(from.Months.Last, s.Month)}
			typed := from.typed && s.Monthly
			project, pkg, isProject := c.projectOf(s.Work)
			switch planFrom := c.p.Settings.PlanFrom; {
			case !typed && planFrom != portfolio.Earliest && s.Month >= planFrom:
				from.StillOpen += s.Hours
			case isProject:
				if claim, ok := c.claimOf(s, from, project, pkg); ok {
					all = append(all, claim)
				}
			case c.Incomplete("Projects"):
			case typed && !c.isListedAsNoProject(s.Work):
				c.projects.Find(s.Projects[0], s.ProjectAt)
				c.researcherOf(s, true, "")
			case c.isElsewhere(s.Work):
				name := cmp.Or(slices.Concat(s.Projects, []string{""})...)
				elsewhere[name], from.NotOnProject = elsewhere[name]+s.Hours, from.NotOnProject+s.Hours
				if !c.isListedAsNoProject(s.Work) {
					leftOut[name], leftOutAt = leftOut[name]+s.Hours, cmp.Or(leftOutAt, s.ProjectAt)
				}
			}
		}
		from.Elsewhere = largestFirst(elsewhere)
	}
	c.warnOfLeftOut(largestFirst(leftOut), leftOutAt)
	return all
}

func (c *checker) claimOf(
	s *timesheet.Sum, from *source, project portfolio.ProjectID, pkg portfolio.PackageID,
) (claim, bool) {
	typed := from.typed && s.Monthly
	if !typed && s.Hours == 0 && s.Cost == 0 {
		return claim{}, false // an entry that was taken back
	}
	researcher, hasResearcher := c.researcherOf(s, typed, c.projects.Name(int(project)))
	hasPackage := true
	if pkg == noPackage {
		pkg, hasPackage = c.packageOf(project, s.Work, typed)
	}
	cell := portfolio.Cell{Project: project, Researcher: researcher, Month: s.Month}
	return claim{s, from, cell, pkg}, hasResearcher && hasPackage
}

func largestFirst(hours map[string]float64) (list []portfolio.Elsewhere) {
	for _, name := range slices.Sorted(maps.Keys(hours)) {
		if h := tidy(hours[name]); h != 0 {
			list = append(list, portfolio.Elsewhere{Name: name, Hours: h})
		}
	}
	slices.SortStableFunc(list, func(a, b portfolio.Elsewhere) int { return cmp.Compare(b.Hours, a.Hours) })
	return list
}

// tidy takes the noise of binary fractions off a sum of entries, so that 4.7 + 7.8 is the 12.5 that one would type.
func tidy(sum float64) float64 { return math.Round(sum*1e9)/1e9 + 0 }

// mostNamed is how many names a warning lists before it counts the rest.
const mostNamed = 12

func (c *checker) warnOfLeftOut(list []portfolio.Elsewhere, at xlsx.Ref) {
	var items []string
	for _, e := range list {
		name := timesheet.Quote(e.Name)
		if e.Name == "" {
			name = "entries with no project"
		}
		items = append(items, fmt.Sprintf("%s (%s)", name, words.Hours(e.Hours)))
	}
	if len(items) > 0 {
		c.AddWarning(xlsx.CodeUnused, at, "Time on what is no project is left out: "+words.Some(items, mostNamed)+".",
			"If one is a project, add that name to its Also known as. List the others in the setting Not projects.")
	}
}

// A statement is all that one source claims for a cell.
type statement struct {
	claims                   []claim
	hours, priced, undivided float64
}

// countOnce returns the claims that count. Where several sources speak of one person, project and month, they must
// agree, and the one that says most is taken.
func (c *checker) countOnce(claims []claim) (counted []claim) {
	slices.SortStableFunc(claims, func(a, b claim) int { // the sources stay in their order
		return cmp.Or(cmp.Compare(a.cell.Project, b.cell.Project), cmp.Compare(a.cell.Researcher, b.cell.Researcher),
			cmp.Compare(a.cell.Month, b.cell.Month))
	})
	var rivals []statement
	var differences []difference
	for rest := claims; len(rest) > 0; {
		rivals = rivals[:0]
		for cell := rest[0].cell; len(rest) > 0 && rest[0].cell == cell; {
			s := firstStatement(rest)
			c.checkUnique(s.claims)
			rivals, rest = append(rivals, s), rest[len(s.claims):]
		}
		slices.SortStableFunc(rivals, func(a, b statement) int {
			return cmp.Or(cmp.Compare(tidy(b.priced), tidy(a.priced)), cmp.Compare(tidy(a.undivided), tidy(b.undivided)))
		})
		best := rivals[0]
		counted, best.claims[0].source.Booked = append(counted, best.claims...), best.claims[0].source.Booked+best.hours
		for _, other := range rivals[1:] {
			other.claims[0].source.AlreadyCounted += other.hours
			if d, differ := best.differsFrom(other); differ {
				differences = append(differences, d)
			}
		}
	}
	c.reportDifferences(differences)
	return counted
}

// firstStatement gathers the first claims, as far as they have one cell and one source.
func firstStatement(claims []claim) (s statement) {
	for i, x := range claims {
		if x.cell != claims[0].cell || x.source != claims[0].source {
			break
		}
		s.claims, s.hours, s.priced = claims[:i+1], s.hours+x.Hours, s.priced+math.Abs(x.PricedHours)
		if x.pkg == noPackage {
			s.undivided += math.Abs(x.Hours)
		}
	}
	return s
}

// checkUnique reports a row under a Month, which states the whole month, beside other hours for the same work.
// Corrections may stand beside anything.
func (c *checker) checkUnique(claims []claim) {
	type work struct {
		pkg  portfolio.PackageID
		task string // that is no work package
	}
	var first map[work]claim
	for _, x := range claims {
		if len(claims) == 1 || x.Hours < 0 {
			continue
		}
		w := work{pkg: x.pkg}
		if x.pkg == noPackage && len(x.Tasks) > 0 {
			w.task = xlsx.Fold(x.Tasks[0])
		}
		switch earlier, seen := first[w]; {
		case !seen:
			put(&first, w, x)
		case x.Monthly || earlier.Monthly:
			c.AddError(xlsx.CodeDuplicate, x.At,
				fmt.Sprintf("The hours of %s on %s in %s are already booked at %s.", c.researchers.Name(int(x.cell.Researcher)),
					c.workName(x.cell.Project, x.pkg), x.Month, earlier.At),
				"Delete one of the two rows if it is a repeat, or add them up in one row. Rows under a Date add up.")
		}
	}
}

func (c *checker) workName(project portfolio.ProjectID, pkg portfolio.PackageID) string {
	if pkg == noPackage {
		return c.projects.Name(int(project))
	}
	return c.projects.Name(int(project)) + " " + c.packageNames[pkg]
}

// A difference is two sources at odds about a cell.
type difference struct {
	taken, other statement
	inTotal      bool // and not only in how the hours are spread over work packages
}

// sameHours lets one source round to a hundredth of an hour.
func sameHours(a, b float64) bool { return math.Abs(a-b) <= 0.005+1e-9 }

func (s statement) differsFrom(other statement) (difference, bool) {
	if !sameHours(s.hours, other.hours) {
		return difference{s, other, true}, true
	}
	if s.undivided+other.undivided > 0 {
		return difference{}, false
	}
	byPackage := map[portfolio.PackageID]float64{}
	for _, x := range s.claims {
		byPackage[x.pkg] += x.Hours
	}
	for _, x := range other.claims {
		byPackage[x.pkg] -= x.Hours
	}
	return difference{s, other, false}, slices.ContainsFunc(slices.Collect(maps.Values(byPackage)),
		func(gap float64) bool { return !sameHours(gap, 0) })
}

// reportDifferences names the first few of each pair of sources, and counts the rest: a month that was exported
// twice, once before its end, differs for everyone.
func (c *checker) reportDifferences(differences []difference) {
	const most = 5
	type pair struct {
		a, b    *source
		inTotal bool
	}
	pairOf := func(d difference) pair { return pair{d.taken.claims[0].source, d.other.claims[0].source, d.inTotal} }
	counts, shown := map[pair]int{}, map[pair]int{}
	for _, d := range differences {
		counts[pairOf(d)]++
	}
	for _, d := range differences {
		p, a, b := pairOf(d), d.taken.claims[0], d.other.claims[0]
		if shown[p]++; shown[p] > most {
			continue
		}
		more := ""
		if shown[p] == most && counts[p] > most {
			more = fmt.Sprintf(" The two differ so in %s.", words.Count(counts[p]-most, "more case"))
		}
		who, project := c.researchers.Name(int(a.cell.Researcher)), c.projects.Name(int(a.cell.Project))
		if d.inTotal {
			c.AddError(xlsx.CodeConflict, b.At, fmt.Sprintf("%s has %s on %s in %s by %s, but %s by %s (from %s).%s",
				who, words.Hours(d.other.hours), project, a.Month, p.b.Name, words.Hours(d.taken.hours), p.a.Name, a.At, more),
				"Two sources are never added up. Keep the one that has the whole month as it now stands, and take that "+
					"month out of the other.")
		} else {
			c.AddWarning(xlsx.CodeConflict, b.At,
				fmt.Sprintf("%s has the same hours on %s in %s by %s, but on other work packages. Those of %[4]s count.%s",
					who, project, a.Month, p.a.Name, more), "Take that month out of the source that is out of date.")
		}
	}
}

// account returns what became of a source's hours.
func (s *source) account() portfolio.Source {
	a := s.Source
	for _, hours := range []*float64{&a.Read, &a.Booked, &a.StillOpen, &a.NotOnProject, &a.AlreadyCounted} {
		*hours = tidy(*hours)
	}
	return a
}
