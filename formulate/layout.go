package formulate

import (
	"grantplan/portfolio"
)

// A layout says which hours are the variables of a problem. It has no rule and no objective.
//
// There is no variable for a researcher, work package and month. Months in which nothing changes for a researcher
// form a steady span, and its hours on one project are an allocation: one variable. Those that can go to the same work
// packages form a pool, and further variables divide the pool's hours among those. Both reductions are exact.
//
// Everything is in an order that follows from names and dates alone, so the order of the workbook's rows cannot show.
type layout struct {
	projects    []project // those with open months
	people      []person  // likewise
	pools       []pool
	allocations []allocation
	shares      int   // the length of a division
	outlets     int32 // how many the pools have in all
}

func newLayout(in *inputs) *layout {
	l := &layout{projects: openProjects(in)}
	l.people, l.pools, l.shares = findPools(in, l.projects)
	for i := range l.projects {
		l.nestPools(&l.projects[i])
		for _, k := range l.projects[i].pools {
			l.numberOutlets(&l.pools[k])
		}
	}
	l.allocations = findAllocations(in, l.people)
	l.fillPools()
	return l
}

// A project is one that has open months.
type project struct {
	id       portfolio.ProjectID
	packages []portfolio.PackageID // by name
	months   portfolio.Span
	pools    []int32
}

// A person is a researcher who has open months.
type person struct {
	id          portfolio.ResearcherID
	assignments []assignment
	steadySpans []steadySpan
}

func (p *person) firstMonth() portfolio.Month { return p.assignments[0].runs[0].months.First }

// An assignment is a researcher's place in a project.
type assignment struct {
	project portfolio.ProjectID
	runs    []run                 // by month
	targets [][]*portfolio.Target // by setup
}

// A run is consecutive months in which a researcher has hours in a pool. Runs overlap only if their pools exist in
// different setups.
type run struct {
	months portfolio.Span
	pool   int32
}

// A steadySpan is consecutive months in which nothing changes for a researcher. By symmetry, an optimal plan gives each
// of them the same hours. Its allocations are consecutive, in the order of the researcher's assignments.
type steadySpan struct {
	months   portfolio.Span
	from, to int32 // its first allocation, and the one after its last
}

// An allocation is the hours of one researcher on one project over a steady span, as far as they belong to one pool.
// Its variable has the same index.
type allocation struct {
	researcher portfolio.ResearcherID
	pool       int32
	months     portfolio.Span
}

// A pool is hours that can go to any of the same work packages, and exist in the same setups.
// division.go explains its outlets.
type pool struct {
	project     portfolio.ProjectID
	setups      setupSet
	packages    []portfolio.PackageID
	allocations []int32
	pace        []float64 // of each package, where targets name them; otherwise nil
	first       int32     // its place in a division

	outlets []int32 // the outlet that takes the hours for each package; nil if there is only one
	inner   *pool   // that it feeds, or nil
	toInner int32   // the outlet that does
	feeds   []int32 // the outlets of other pools that feed it
}

func (p *pool) divided() bool { return len(p.packages) > 1 }

// A cell is a researcher's hours on one project over a steady span: the sum of that span's allocations
// on the project.
type cell struct {
	*assignment
	researcher portfolio.ResearcherID
	steadySpan
}

// cells calls visit for each project that the person has in the steady span.
func (l *layout) cells(p *person, s steadySpan, visit func(cell)) {
	assignments := p.assignments
	for from := s.from; from < s.to; {
		project, to := l.projectOf(from), from+1
		for to < s.to && l.projectOf(to) == project {
			to++
		}
		for assignments[0].project != project {
			assignments = assignments[1:]
		}
		visit(cell{&assignments[0], p.id, steadySpan{s.months, from, to}})
		from = to
	}
}

func (l *layout) projectOf(allocation int32) portfolio.ProjectID {
	return l.pools[l.allocations[allocation].pool].project
}

func (l *layout) exists(allocation int32, setup int) bool {
	return l.pools[l.allocations[allocation].pool].setups.has(setup)
}

// fillPools lists the allocations of each pool.
func (l *layout) fillPools() {
	sizes, all := make([]int, len(l.pools)), make([]int32, len(l.allocations))
	for _, a := range l.allocations {
		sizes[a.pool]++
	}
	for k, size := range sizes {
		l.pools[k].allocations, all = all[:0:size], all[size:]
	}
	for j, a := range l.allocations {
		l.pools[a.pool].allocations = append(l.pools[a.pool].allocations, int32(j))
	}
}
