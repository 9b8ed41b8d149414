package portfolio

import "slices"

// A Plan says who works how many hours on what in each open month. Booked months are in Portfolio.Actuals.
//
// It has a Line for each work package and each member of its team in any setup, sorted by package and then by
// researcher. One plan serves every world; a world sees only the hours that exist in it (see Setup.Has).
type Plan struct{ Lines []Line }

// A Line is one researcher's hours on one work package, month by month from First.
type Line struct {
	Package    PackageID
	Researcher ResearcherID
	First      Month
	Hours      []float64
}

// Months returns the span that l.Hours covers.
func (l *Line) Months() Span { return Span{l.First, l.First + Month(len(l.Hours)) - 1} }

// Has reports whether r may work on w in m under s, if w's project is won.
func (s *Setup) Has(w PackageID, r ResearcherID, m Month) bool {
	pkg := &s.Packages[w]
	if pkg.Absent || !pkg.Months.Contains(m) {
		return false
	}
	_, onTeam := slices.BinarySearch(pkg.Team, r)
	return onTeam
}

// Standing says how sure some hours are. Its values appear in the CSV.
type Standing string

// The standings, from the surest.
const (
	Booked       Standing = "booked"    // already worked
	Committed    Standing = "committed" // planned for a grant
	Pending      Standing = "pending"   // planned for a proposal, if it is won
	ScenarioOnly Standing = "scenario"  // planned for work that exists only in some scenario
)

// Standing returns how sure the hours of r on w in m are.
func (p *Portfolio) Standing(w PackageID, r ResearcherID, m Month) Standing {
	switch {
	case m < p.Settings.PlanFrom:
		return Booked
	case !p.Has(w, r, m):
		return ScenarioOnly
	case p.Projects[p.Packages[w].Project].Pending():
		return Pending
	}
	return Committed
}

// A Cell is one researcher's month on one project, summed over its work packages. Targets apply to cells.
type Cell struct {
	Project    ProjectID
	Researcher ResearcherID
	Month      Month
}
