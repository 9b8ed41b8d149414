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

// A tally is hours that are left out, by the name under which they are listed.
type tally struct {
	hours map[string]float64
	at    xlsx.Ref // of the first
}

func (t *tally) add(name string, hours float64, at xlsx.Ref) {
	if t.hours == nil {
		t.hours, t.at = map[string]float64{}, at
	}
	t.hours[name] += hours
}

// match returns the hours on projects in closed months. It adds the other hours to their source's account, as still
// open, as rejected or as on no project.
func (m matcher) match(sources []*source) (all []matchedSum) {
	var unlisted tally // on no project, and not under Not projects
	for _, from := range sources {
		all = slices.Grow(all, len(from.sums))
		from.Months = portfolio.Span{First: portfolio.Latest}
		var elsewhere, rejected tally
		from.leftOut = map[*timesheet.Sum]string{}
		for i := range from.sums {
			s := &from.sums[i]
			from.Entries, from.Read = from.Entries+len(s.Entries), from.Read+s.Hours
			from.Months = portfolio.Span{First: min(from.Months.First, s.Month), Last: max(from.Months.Last, s.Month)}
			typed := from.typed && s.Monthly
			project, pkg, isProject := m.names.projectOf(s.Work)
			if !typed && m.planFrom != portfolio.Earliest && s.Month >= m.planFrom {
				from.StillOpen += s.Hours
				from.leftOut[s] = "in a month that is still open"
				continue
			}
			if s.Rejected != "" {
				from.Rejected += s.Hours
				from.leftOut[s] = timesheet.ByStatus
				rejected.add(s.Rejected, s.Hours, s.At)
				continue
			}
			switch listed := m.listedName(s.Work, project, isProject); {
			case listed != "":
				from.NotOnProject += s.Hours
				from.leftOut[s] = "not on a project"
				elsewhere.add(listed, s.Hours, s.ProjectAt)
			case isProject:
				m.names.warnOfCode(s.Work, project)
				if matched, ok := m.matchSum(s, from, project, pkg); ok {
					all = append(all, matched)
				}
			case m.Incomplete("Projects"):
			case typed:
				m.names.projects.Find(s.Projects[0], s.ProjectAt)
				m.names.researcherOf(s, from, "")
			case m.names.canLeaveOut(s.Work):
				from.NotOnProject += s.Hours
				from.leftOut[s] = "not on a project"
				elsewhere.add(cmp.Or(s.Projects...), s.Hours, s.ProjectAt)
				unlisted.add(cmp.Or(s.Projects...), s.Hours, s.ProjectAt)
			}
		}
		from.Elsewhere = largestFirst(elsewhere.hours)
		m.warnOf(rejected, "Entries are left out for their status: ",
			"If they should count, have them approved and export again.")
	}
	m.warnOf(unlisted, "Time on what is no project is left out: ",
		"If one is a project, add that name to its Also known as. List the others in the setting Not projects.")
	return all
}

// listedName returns the name under which work is left out because of Not projects, or "".
func (m matcher) listedName(w *timesheet.Work, project portfolio.ProjectID, isProject bool) string {
	switch {
	case isProject:
		return m.names.taskOnNoProject(w, project)
	case m.names.listedAsNoProject(w.Projects) != "":
		return w.Projects[0]
	}
	return m.names.listedAsNoProject(w.Tasks)
}

func (m matcher) matchSum(
	s *timesheet.Sum, from *source, project portfolio.ProjectID, pkg portfolio.PackageID,
) (matchedSum, bool) {
	typed := from.typed && s.Monthly
	if !typed && s.Hours == 0 && s.Cost == 0 {
		return matchedSum{}, false // an entry that was taken back
	}
	researcher, hasResearcher := m.names.researcherOf(s, from, m.names.projects.Name(int(project)))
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

func (m matcher) warnOf(t tally, opening, remedy string) {
	var items []string
	for _, e := range largestFirst(t.hours) {
		name := timesheet.Quote(e.Name)
		if e.Name == "" {
			name = "entries with no project"
		}
		items = append(items, fmt.Sprintf("%s (%s)", name, words.Hours(e.Hours)))
	}
	if len(items) > 0 {
		m.AddWarning(xlsx.CodeUnused, t.at, opening+words.Some(items, mostListed)+".", remedy)
	}
}
