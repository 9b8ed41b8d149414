// Package compact moves a plan's hours among work packages, so that each person has few of them.
//
// One month of one project is a transportation problem: its people supply their cells, and its work packages take
// the hours that the plan gives them. Every solution has the same score and keeps the same rules. A basic one is a
// forest, and so has at most people + work packages − 1 lines. The months are solved in order, each preferring the
// lines that are in use already (transport.go), and then made a forest (forest.go).
package compact

import (
	"cmp"
	"math"
	"slices"

	"grantplan/internal/numeric/parallel"
	"grantplan/internal/rules/audit"
	"grantplan/internal/spans"
	"grantplan/portfolio"
)

// Split changes plan in place. Previous is an earlier plan whose lines are preferred; it may be empty.
// Hours that a target names a work package for stay where they are.
func Split(p *portfolio.Portfolio, plan, previous portfolio.Plan) {
	history, places := historyOf(p, previous), make([][]int32, len(p.Projects))
	for i := range plan.Lines {
		project := p.Packages[plan.Lines[i].Package].Project
		places[project] = append(places[project], int32(i))
	}
	parallel.Ranges(len(places), 16, func(from, to int) {
		s := splitter{Portfolio: p}
		for _, own := range places[from:to] {
			s.lines = s.lines[:0]
			for _, i := range own {
				s.lines = append(s.lines, history.line(&plan.Lines[i]))
			}
			s.splitProject()
		}
	})
}

// A line is a line of the plan, with its history.
type line struct {
	*portfolio.Line
	previous    *portfolio.Line  // nil if the previous plan has no hours on it
	named       []portfolio.Span // the months in which a target names it, and so decides its hours
	lastUsed    portfolio.Month  // the latest month so far with hours, booked ones included
	person, pkg node
}

// never is the lastUsed of a line that has had no hours.
const never = portfolio.Earliest - 2

// A history is what is known of the lines before they are split.
type history struct {
	had    map[lineKey]*portfolio.Line
	booked map[lineKey]portfolio.Month
	named  map[lineKey][]portfolio.Span
}

type lineKey struct {
	w portfolio.PackageID
	r portfolio.ResearcherID
}

func historyOf(p *portfolio.Portfolio, previous portfolio.Plan) history {
	h := history{map[lineKey]*portfolio.Line{}, map[lineKey]portfolio.Month{}, map[lineKey][]portfolio.Span{}}
	for i := range previous.Lines {
		if l := &previous.Lines[i]; slices.ContainsFunc(l.Hours, func(h float64) bool { return h > 0 }) {
			h.had[lineKey{l.Package, l.Researcher}] = l
		}
	}
	for _, a := range p.Actuals {
		if k := (lineKey{a.Package, a.Researcher}); a.Hours > 0 {
			h.booked[k] = max(h.booked[k], a.Month)
		}
	}
	for _, s := range p.Setups() {
		for i := range s.Projects {
			for _, t := range s.Projects[i].PackageTargets {
				k := lineKey{t.Package, t.Researcher}
				h.named[k] = append(h.named[k], t.Months)
			}
		}
	}
	return h
}

func (h history) line(l *portfolio.Line) line {
	k := lineKey{l.Package, l.Researcher}
	return line{Line: l, previous: h.had[k], named: h.named[k], lastUsed: cmp.Or(h.booked[k], never)}
}

// The cost of giving a line any hours is the sum of two parts. The previous plan outweighs everything else, and an
// unused line is cheaper than a tiny one, of under an hour.
const (
	otherMonthCost = 10 // the previous plan has the line, but not in this month
	notHadCost     = 20 // the previous plan does not have the line

	resumedCost = 1 // the line has had hours, but not last month
	unusedCost  = 3 // the line has had none
	tinyCost    = 4 // on top, for less than an hour
)

func (l *line) cost(month portfolio.Month) (cost int) {
	switch {
	case l.previous == nil:
		cost = notHadCost
	case hoursIn(l.previous, month) <= 0:
		cost = otherMonthCost
	}
	switch {
	case l.lastUsed == never:
		cost += unusedCost
	case l.lastUsed < month-1:
		cost += resumedCost
	}
	return cost
}

func (l *line) isNamed(month portfolio.Month) bool {
	return slices.ContainsFunc(l.named, func(months portfolio.Span) bool { return months.Contains(month) })
}

func hoursIn(l *portfolio.Line, month portfolio.Month) float64 {
	if l == nil || !l.Months().Contains(month) {
		return 0
	}
	return l.Hours[month-l.First]
}

// A splitter goes through one project after another.
type splitter struct {
	*portfolio.Portfolio
	transport
	lines  []line
	solved []solvedMonth
	groups []group
}

// A group is the lines of a month that exist in the same scenarios. Hours move only within it, so that no scenario
// sees a change.
type group struct {
	scenarios string // a byte for each setup; empty if there is only one
	lines     []int32
}

// A solvedMonth is remembered so that an equal month gets the same lines.
type solvedMonth struct {
	month     portfolio.Month
	scenarios string
	lines     int
	totals    []float64 // by node
}

func (s *splitter) splitProject() {
	if len(s.lines) == 0 {
		return
	}
	s.solved = s.solved[:0]
	months := s.lines[0].Months()
	for i := range s.lines {
		months = months.Hull(s.lines[i].Months())
	}
	nodes := s.numberNodes()
	// Even if every node lost this much in every month, a work package would keep its required hours.
	s.reset(nodes, audit.HoursTolerance/5/float64(nodes*months.Len()))
	for span := range s.changes().Within(months) {
		for _, g := range s.groupsIn(span.First) {
			s.splitMonth(span.First, g)
		}
		for i := range s.lines {
			s.lines[i].repeat(span)
		}
	}
}

// changes returns the months in which anything changes about a line. The months between two have the same problem.
func (s *splitter) changes() (cuts spans.Cuts) {
	for i := range s.lines {
		l := &s.lines[i]
		cuts.Around(l.Months())
		for _, named := range l.named {
			cuts.Around(named)
		}
		cuts.Around(s.Packages[l.Package].Months)
		for k := range s.Scenarios {
			cuts.Around(s.Scenarios[k].Packages[l.Package].Months)
		}
		for k := 1; k < len(l.Hours); k++ {
			if l.Hours[k] != l.Hours[k-1] {
				cuts = append(cuts, l.First+portfolio.Month(k))
			}
		}
	}
	return cuts
}

// repeat gives every month of a span the hours of its first.
func (l *line) repeat(span portfolio.Span) {
	if !l.Months().Contains(span.First) {
		return
	}
	hours := l.Hours[span.First-l.First:][:span.Len()]
	for k := range hours {
		hours[k] = hours[0]
	}
	if hours[0] > 0 {
		l.lastUsed = span.Last
	}
}

// numberNodes orders the lines and their nodes by name, so that the order of the workbook's rows breaks no tie.
// People come first. It returns the number of nodes.
func (s *splitter) numberNodes() int {
	var people []portfolio.ResearcherID
	var packages []portfolio.PackageID
	for _, l := range s.lines {
		people, packages = append(people, l.Researcher), append(packages, l.Package)
	}
	person := numberByName(people, 0, func(r portfolio.ResearcherID) string { return s.Researchers[r].Name })
	pkg := numberByName(packages, len(person), func(w portfolio.PackageID) string { return s.Packages[w].Name })
	for i := range s.lines {
		l := &s.lines[i]
		l.person, l.pkg = person[l.Researcher], pkg[l.Package]
	}
	slices.SortFunc(s.lines, func(a, b line) int { return int(cmp.Or(a.pkg-b.pkg, a.person-b.person)) })
	s.people = node(len(person))
	return len(person) + len(pkg)
}

func numberByName[ID ~int32](ids []ID, first int, name func(ID) string) map[ID]node {
	slices.Sort(ids)
	ids = slices.Compact(ids)
	slices.SortFunc(ids, func(a, b ID) int { return cmp.Compare(name(a), name(b)) })
	nodes := make(map[ID]node, len(ids))
	for i, id := range ids {
		nodes[id] = node(first + i)
	}
	return nodes
}

// groupsIn returns the lines whose hours may move in a month.
func (s *splitter) groupsIn(month portfolio.Month) []group {
	for i := range s.groups {
		s.groups[i].lines = s.groups[i].lines[:0]
	}
	for i := range s.lines {
		l := &s.lines[i]
		if !l.Months().Contains(month) || l.isNamed(month) {
			continue
		}
		scenarios := s.scenariosOf(l.Line, month)
		at := slices.IndexFunc(s.groups, func(g group) bool { return g.scenarios == scenarios })
		if at < 0 {
			at, s.groups = len(s.groups), append(s.groups, group{scenarios: scenarios})
		}
		s.groups[at].lines = append(s.groups[at].lines, int32(i))
	}
	return s.groups
}

func (s *splitter) scenariosOf(l *portfolio.Line, month portfolio.Month) string {
	if len(s.Scenarios) == 0 {
		return ""
	}
	in := make([]byte, 1+len(s.Scenarios))
	if s.Has(l.Package, l.Researcher, month) {
		in[0] = 1
	}
	for i := range s.Scenarios {
		if s.Scenarios[i].Has(l.Package, l.Researcher, month) {
			in[1+i] = 1
		}
	}
	return string(in)
}

func (s *splitter) splitMonth(month portfolio.Month, g group) {
	if len(g.lines) < 2 {
		return
	}
	now := solvedMonth{month, g.scenarios, len(g.lines), make([]float64, len(s.left))}
	for _, i := range g.lines {
		l := &s.lines[i]
		hours := l.Hours[month-l.First]
		now.totals[l.person] += hours
		now.totals[l.pkg] += hours
	}
	twin := slices.IndexFunc(s.solved, now.equals)
	if twin < 0 {
		s.solved = append(s.solved, now)
	}
	hadAny := slices.ContainsFunc(g.lines, func(i int32) bool { return hoursIn(s.lines[i].previous, month) > 0 })

	s.arcs = s.arcs[:0]
	for _, i := range g.lines {
		l := &s.lines[i]
		a := arc{person: l.person, pkg: l.pkg, cost: l.cost(month)}
		switch {
		case twin >= 0:
			a.preferred = hoursIn(l.Line, s.solved[twin].month)
			if a.preferred > 0 {
				a.cost = -1
			}
		case hadAny:
			a.preferred = hoursIn(l.previous, month)
		default:
			a.preferred = hoursIn(l.Line, month-1)
		}
		s.arcs = append(s.arcs, a)
	}
	s.solve(now.totals)
	s.makeForest()
	if twin < 0 {
		s.enlargeTinyLines()
	}
	for k, i := range g.lines {
		l, a := &s.lines[i], &s.arcs[k]
		if twin >= 0 && math.Abs(a.hours-a.preferred) < 1e-12 { // the last digit too
			a.hours = a.preferred
		}
		l.Hours[month-l.First] = a.hours
	}
}

// equals reports whether two months differ by no more than the solver's last digits.
func (m *solvedMonth) equals(other solvedMonth) bool {
	near := func(a, b float64) bool { return math.Abs(a-b) <= audit.HoursTolerance/10 }
	return m.lines == other.lines && m.scenarios == other.scenarios && slices.EqualFunc(m.totals, other.totals, near)
}
