package formulate

import (
	"cmp"
	"encoding/binary"
	"math"
	"slices"

	"grantplan/internal/spans"
	"grantplan/portfolio"
)

// A project is the model's view of one that has open months.
type project struct {
	id       portfolio.ProjectID
	packages []portfolio.PackageID // by name
	months   portfolio.Span
	pools    []int32

	firstRow, endRow int
}

// A seat is a place on a work package's team in one setup.
type seat struct {
	pkg    portfolio.PackageID
	setup  int
	months portfolio.Span
}

// A run is months in which a researcher has hours in a pool. Runs overlap only where they differ in presence.
type run struct {
	months portfolio.Span
	pool   int32
}

// An engagement is a researcher's place in a project.
type engagement struct {
	project portfolio.ProjectID
	runs    []run                 // by month
	targets [][]*portfolio.Target // by setup
}

var noMonths = portfolio.Span{First: 1}

func bySpan(a, b portfolio.Span) int {
	return cmp.Or(cmp.Compare(a.First, b.First), cmp.Compare(a.Last, b.Last))
}

// findPools lists the projects, their pools, and each researcher's engagements.
func (m *model) findPools() {
	m.listProjects()
	people := make([]person, len(m.Researchers))
	finder := poolFinder{model: m, known: map[string]int32{}, in: make([]byte, len(m.setups))}
	m.pools = make([]pool, 0, len(m.Packages))
	var team []portfolio.ResearcherID
	var seats, lastSeats []seat
	for i := range m.projects {
		p := &m.projects[i]
		finder.project, team = p, m.team(team[:0], p.packages...)
		clear(finder.known)
		slices.SortFunc(team, m.byResearcherName)
		var runs []run
		for k, r := range team {
			e := engagement{project: p.id, targets: m.targets(p.id, r)}
			before := finder.pacer
			finder.pacer = m.pacerOf(&e, r)
			seats, lastSeats = m.seats(lastSeats[:0], p, r), seats
			if k == 0 || before != nil || finder.pacer != nil || !slices.Equal(seats, lastSeats) {
				runs = finder.runs(seats)
			}
			e.runs = runs
			people[r].id = r
			people[r].engagements = append(people[r].engagements, e)
		}
	}
	m.people = slices.DeleteFunc(people, func(p person) bool { return len(p.engagements) == 0 })
	slices.SortFunc(m.people, func(a, b person) int {
		return cmp.Or(cmp.Compare(a.firstMonth(), b.firstMonth()), m.byResearcherName(a.id, b.id))
	})
}

func (m *model) byResearcherName(a, b portfolio.ResearcherID) int {
	return cmp.Compare(m.Researchers[a].Name, m.Researchers[b].Name)
}

func (m *model) byProjectName(a, b portfolio.ProjectID) int {
	return cmp.Compare(m.Projects[a].Name, m.Projects[b].Name)
}

// openMonths returns the months of a work package that are to be planned in a setup.
func (m *model) openMonths(setup int, w portfolio.PackageID) portfolio.Span {
	s := &m.setups[setup]
	if pkg := &s.Packages[w]; !pkg.Absent && !s.Projects[pkg.Project].Absent {
		return m.Settings.Open(pkg.Months)
	}
	return noMonths
}

// listProjects orders the projects by date, which keeps those that share people close in memory.
func (m *model) listProjects() {
	all := make([]project, len(m.Projects))
	for i := range all {
		all[i] = project{id: portfolio.ProjectID(i), months: noMonths}
	}
	for i := range m.Packages {
		w, p := portfolio.PackageID(i), &all[m.Packages[i].Project]
		p.packages = append(p.packages, w)
		for setup := range m.setups {
			p.months = p.months.Hull(m.openMonths(setup, w))
		}
	}
	m.projects = slices.DeleteFunc(all, func(p project) bool { return p.months.Len() == 0 })
	slices.SortFunc(m.projects, func(a, b project) int {
		return cmp.Or(cmp.Compare(a.months.First, b.months.First), m.byProjectName(a.id, b.id))
	})
	for _, p := range m.projects {
		slices.SortFunc(p.packages, func(a, b portfolio.PackageID) int {
			return cmp.Compare(m.Packages[a].Name, m.Packages[b].Name)
		})
	}
}

// team fills a slice with everyone who has open months on some work packages in any setup, in ascending order.
func (m *model) team(team []portfolio.ResearcherID, packages ...portfolio.PackageID) []portfolio.ResearcherID {
	for _, w := range packages {
		for setup := range m.setups {
			if m.openMonths(setup, w).Len() > 0 {
				team = append(team, m.setups[setup].Packages[w].Team...)
			}
		}
	}
	slices.Sort(team)
	return slices.Compact(team)
}

// monthsOn returns the open months of a researcher on a work package in a setup.
func (m *model) monthsOn(setup int, w portfolio.PackageID, r portfolio.ResearcherID) portfolio.Span {
	if _, onTeam := slices.BinarySearch(m.setups[setup].Packages[w].Team, r); onTeam {
		return m.openMonths(setup, w)
	}
	return noMonths
}

// seats appends those of a researcher on a project, by work package and setup.
func (m *model) seats(seats []seat, p *project, r portfolio.ResearcherID) []seat {
	for _, w := range p.packages {
		for setup := range m.setups {
			if months := m.monthsOn(setup, w, r); months.Len() > 0 {
				seats = append(seats, seat{w, setup, months})
			}
		}
	}
	return seats
}

func (m *model) targets(p portfolio.ProjectID, r portfolio.ResearcherID) [][]*portfolio.Target {
	targets := make([][]*portfolio.Target, len(m.setups))
	for setup := range m.setups {
		all := m.setups[setup].Projects[p].Targets
		for i := range all {
			if all[i].Researcher == r {
				targets[setup] = append(targets[setup], &all[i])
			}
		}
	}
	return targets
}

// A poolFinder makes the pools of one project after another, as they are needed.
type poolFinder struct {
	*model
	project *project
	known   map[string]int32
	pacer   *pacer // of the researcher at hand, or nil

	// These only keep their memory from one call to the next.
	key, in []byte
	edges   spans.Cuts
	open    []pool
}

// runs cuts a researcher's seats wherever one begins or ends, or the pace changes.
func (f *poolFinder) runs(seats []seat) []run {
	f.edges = f.edges[:0]
	for _, s := range seats {
		f.edges.Around(s.months)
	}
	if f.pacer != nil {
		f.pacer.cut(&f.edges)
	}
	runs := make([]run, 0, len(f.edges)/2)
	for months := range f.edges.Spans() {
		for _, open := range f.openAt(seats, months.First) {
			if f.pacer != nil && open.divided() {
				open.pace = f.pacer.paceOf(&open, months.First)
			}
			runs = append(runs, run{months, f.find(open)})
		}
	}
	return runs
}

// openAt returns the work packages that the seats offer in a month, as pools to be: one for each presence.
// They are overwritten by the next call.
func (f *poolFinder) openAt(seats []seat, month portfolio.Month) []pool {
	in, open := f.in, f.open[:0]
	for k, s := range seats {
		if s.months.Contains(month) {
			in[s.setup] = 1
		}
		if k+1 < len(seats) && seats[k+1].pkg == s.pkg || !slices.Contains(in, 1) {
			continue
		}
		at := slices.IndexFunc(open, func(p pool) bool { return p.in == presence(in) })
		if at < 0 {
			at, open = len(open), slices.Grow(open, 1)[:len(open)+1]
			open[at] = pool{project: f.project.id, in: presence(in), packages: open[at].packages[:0]}
		}
		open[at].packages = append(open[at].packages, s.pkg)
		clear(in)
	}
	f.open = open
	return open
}

func (f *poolFinder) find(p pool) int32 {
	f.key = append(f.key[:0], p.in...)
	for _, w := range p.packages {
		f.key = binary.AppendVarint(f.key, int64(w))
	}
	for _, pace := range p.pace {
		f.key = binary.BigEndian.AppendUint64(append(f.key, 0xFF), math.Float64bits(pace))
	}
	index, ok := f.known[string(f.key)]
	if !ok {
		index, p.packages, p.first = int32(len(f.pools)), slices.Clone(p.packages), int32(f.shares)
		f.shares += len(p.packages)
		f.known[string(f.key)], f.pools, f.project.pools = index, append(f.pools, p), append(f.project.pools, index)
	}
	return index
}
