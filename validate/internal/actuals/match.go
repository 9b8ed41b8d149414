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
	"grantplan/validate/internal/timesheet"
	"grantplan/xlsx"
)

// A matchedSum is hours that a source gives for a closed month, with its names matched to a person and a project.
type matchedSum struct {
	*timesheet.Sum
	source *source
	cell   portfolio.Cell
	pkg    portfolio.PackageID // may be noPackage
}

// A matcher finds the people and the work that the sources name.
type matcher struct {
	*check.Problems
	names    *directory
	planFrom portfolio.Month
}

// match returns the hours on projects in closed months. It adds the other hours to their source's account, as still
// open or as on no project.
func (m matcher) match(sources []*source) (all []matchedSum) {
	leftOut := map[string]float64{} // by name, without what the workbook lists as no project
	var leftOutAt xlsx.Ref
	for _, from := range sources {
		all = slices.Grow(all, len(from.sums))
		from.Months = portfolio.Span{First: portfolio.Latest}
		elsewhere := map[string]float64{}
		for i := range from.sums {
			s := &from.sums[i]
			from.Entries, from.Read = from.Entries+len(s.Entries), from.Read+s.Hours
			from.Months = portfolio.Span{First: min(from.Months.First, s.Month), Last: max(from.Months.Last, s.Month)}
			typed := from.typed && s.Monthly
			project, pkg, isProject := m.names.projectOf(s.Work)
			switch {
			case !typed && m.planFrom != portfolio.Earliest && s.Month >= m.planFrom:
				from.StillOpen += s.Hours
			case isProject:
				if matched, ok := m.matchSum(s, from, project, pkg); ok {
					all = append(all, matched)
				}
			case m.Incomplete("Projects"):
			case typed && !m.names.isListedAsNoProject(s.Work):
				m.names.projects.Find(s.Projects[0], s.ProjectAt)
				m.names.researcherOf(s, true, "")
			case m.names.canLeaveOut(s.Work):
				name := cmp.Or(slices.Concat(s.Projects, []string{""})...)
				elsewhere[name], from.NotOnProject = elsewhere[name]+s.Hours, from.NotOnProject+s.Hours
				if !m.names.isListedAsNoProject(s.Work) {
					leftOut[name], leftOutAt = leftOut[name]+s.Hours, cmp.Or(leftOutAt, s.ProjectAt)
				}
			}
		}
		from.Elsewhere = largestFirst(elsewhere)
	}
	m.warnOfLeftOut(largestFirst(leftOut), leftOutAt)
	return all
}

func (m matcher) matchSum(
	s *timesheet.Sum, from *source, project portfolio.ProjectID, pkg portfolio.PackageID,
) (matchedSum, bool) {
	typed := from.typed && s.Monthly
	if !typed && s.Hours == 0 && s.Cost == 0 {
		return matchedSum{}, false // an entry that was taken back
	}
	researcher, hasResearcher := m.names.researcherOf(s, typed, m.names.projects.Name(int(project)))
	hasPackage := true
	if pkg == noPackage {
		pkg, hasPackage = m.names.packageOf(project, s.Work, typed)
	}
	cell := portfolio.Cell{Project: project, Researcher: researcher, Month: s.Month}
	return matchedSum{s, from, cell, pkg}, hasResearcher && hasPackage
}

func largestFirst(hours map[string]float64) (list []portfolio.Elsewhere) {
	for _, name := range slices.Sorted(maps.Keys(hours)) {
		if h := roundSum(hours[name]); h != 0 {
			list = append(list, portfolio.Elsewhere{Name: name, Hours: h})
		}
	}
	slices.SortStableFunc(list, func(a, b portfolio.Elsewhere) int { return cmp.Compare(b.Hours, a.Hours) })
	return list
}

// roundSum takes the noise of binary fractions off a sum of entries, so that 4.7 + 7.8 is the 12.5 that one would type.
func roundSum(sum float64) float64 { return math.Round(sum*1e9)/1e9 + 0 }

// mostListed is how many names a warning lists before it counts the rest.
const mostListed = 12

func (m matcher) warnOfLeftOut(list []portfolio.Elsewhere, at xlsx.Ref) {
	var items []string
	for _, e := range list {
		name := timesheet.Quote(e.Name)
		if e.Name == "" {
			name = "entries with no project"
		}
		items = append(items, fmt.Sprintf("%s (%s)", name, words.Hours(e.Hours)))
	}
	if len(items) > 0 {
		m.AddWarning(xlsx.CodeUnused, at, "Time on what is no project is left out: "+words.Some(items, mostListed)+".",
			"If one is a project, add that name to its Also known as. List the others in the setting Not projects.")
	}
}
