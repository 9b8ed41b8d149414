package formulate

import (
	"cmp"
	"math"
	"slices"

	"grantplan/lsq"
	"grantplan/portfolio"
)

// A model is a portfolio as a least-squares problem.
//
// It has no variable for a researcher, work package and month. Months in which nothing changes for a researcher
// form a stint, and a stint's hours on one project are an allocation: one variable. Those that can go to the same work
// packages form a pool, and further variables divide the pool's hours among those. Both reductions are exact.
//
// Everything is built in an order that follows from names and dates alone, so the order of rows cannot show.
type model struct {
	*portfolio.Portfolio
	setups   []portfolio.Scenario // the one without a scenario first
	previous map[portfolio.Cell]float64
	booked   bookedWork
	meanCost float64

	problem     lsq.Problem
	constant    float64   // of the objective
	sampled     bool      // some limit has too many proposals to list their outcomes
	meanings    []meaning // of each row
	allocations []allocation
	pools       []pool
	shares      int       // the length of a division
	projects    []project // those with open months
	people      []person  // likewise

	terms, spare []lsq.Term // the row being built, and room for the terms of rows to come
	mergeFrom    int        // first row that the next may be merged with
	situations   []situation
}

// baseSetup is the index of the setup without a scenario.
const baseSetup = 0

// A presence says in which setups some hours exist, with a byte for each.
type presence string

func (p presence) has(setup int) bool { return p[setup] != 0 }

// An allocation is the hours of one researcher on one project over a stint, as far as they belong to one pool.
// Its variable has the same index.
type allocation struct {
	researcher portfolio.ResearcherID
	pool       int32
	months     portfolio.Span
}

// A pool is hours that can go to any of the same work packages, and exist in the same setups.
type pool struct {
	project     portfolio.ProjectID
	in          presence
	packages    []portfolio.PackageID
	allocations []int32
	pace        []float64 // of each package, where targets name them; otherwise nil
	first       int32     // its place in a division

	outlets []int32 // the variable that takes the hours for each package; nil if there is only one
	inner   *pool   // that it feeds, or nil
	toInner int32   // the outlet that does
	feeds   []int32 // the outlets of other pools that feed it
}

func (p *pool) divided() bool { return len(p.packages) > 1 }

// A meaning says what a row stands for.
type meaning struct {
	portfolio.Rule // Kind is empty for a row that is no rule
	role           role
	tentative      bool    // the row does not apply in the base world
	setup          int32   // the first in which the row applies
	booked         float64 // hours or money that the row's limit already allows for
}

// repeats returns the number of months that a row of a monthly rule sums, and otherwise 1.
func (r *meaning) repeats() float64 {
	if r.Kind.Traits().Monthly() {
		return float64(r.Months.Len())
	}
	return 1
}

// inFull restates a value of the row as the user knows it: by month, or with what is booked.
func (r *meaning) inFull(value float64) float64 { return value/r.repeats() + r.booked }

type role uint8

const (
	ruleRow   role = iota
	targetRow      // draws a cell of several allocations to its target
	linkRow        // equates allocations with the variables that stand in for them, whose coefficients are negative
)

var hard = math.Inf(1)

func newModel(p *portfolio.Portfolio, previous map[portfolio.Cell]float64) *model {
	m := &model{Portfolio: p, setups: p.Setups(), previous: previous, booked: sumBooked(p), meanCost: p.MeanHourlyCost()}
	slices.SortFunc(m.setups[1:], func(a, b portfolio.Scenario) int { return cmp.Compare(a.Name, b.Name) })
	m.findPools()
	for i := range m.projects {
		m.nestPools(&m.projects[i])
	}
	m.findAllocations()
	m.reserve()
	for i := range m.people {
		m.addPerson(&m.people[i])
	}
	for i := range m.projects {
		m.addProject(&m.projects[i])
	}
	return m
}

// reserve makes the allocations' variables, and room for most of what follows.
func (m *model) reserve() {
	variables, rows := len(m.allocations), len(m.pools)+len(m.Packages)+len(m.projects)
	for i := range m.pools {
		if variables += len(m.pools[i].packages); m.pools[i].inner != nil {
			variables -= len(m.pools[i].inner.packages) - 1
		}
	}
	for i := range m.people {
		rows += len(m.people[i].stints)
	}
	m.problem = lsq.Problem{Variables: make([]lsq.Variable, 0, variables), Rows: make([]lsq.Row, 0, rows)}
	m.meanings = make([]meaning, 0, rows)
	for range m.allocations {
		m.addVariable()
	}
}

func (m *model) addVariable() int32 {
	m.problem.Variables = append(m.problem.Variables, lsq.Variable{Upper: math.Inf(1)})
	return int32(len(m.problem.Variables) - 1)
}

// term adds to the row being built.
func (m *model) term(variable int32, coefficient float64) {
	m.terms = append(m.terms, lsq.Term{Variable: variable, Coefficient: coefficient})
}

// beginRule starts the rows of one rule. Those that turn out equal in several worlds are merged.
func (m *model) beginRule() { m.mergeFrom = len(m.problem.Rows) }

// addRow ends the row being built.
func (m *model) addRow(row lsq.Row, means meaning) {
	const window = 32 // merging only saves time, so the search for an equal row need not be complete
	terms := m.terms
	m.terms = m.terms[:0]
	if row.Below == 0 && row.Above == 0 {
		return
	}
	for i := m.mergeFrom; i < min(m.mergeFrom+window, len(m.problem.Rows)); i++ {
		if r := &m.problem.Rows[i]; r.Lower == row.Lower && r.Upper == row.Upper && slices.Equal(r.Terms, terms) {
			r.Below += row.Below
			r.Above += row.Above
			return
		}
	}
	if len(terms) > len(m.spare) {
		m.spare = make([]lsq.Term, max(len(terms), min(len(m.allocations), 1<<16)))
	}
	n := copy(m.spare, terms)
	row.Terms, m.spare = m.spare[:n:n], m.spare[n:]
	if n := len(m.meanings); n == cap(m.meanings) { // outcomes multiply the rows, and append would grow them slowly
		m.problem.Rows, m.meanings = slices.Grow(m.problem.Rows, n), slices.Grow(m.meanings, n)
	}
	m.problem.Rows, m.meanings = append(m.problem.Rows, row), append(m.meanings, means)
}

func atLeast(limit, weight float64, block int32) lsq.Row {
	return lsq.Row{Lower: limit, Upper: math.Inf(1), Below: weight, Block: block}
}

func atMost(limit, weight float64, block int32) lsq.Row {
	return lsq.Row{Lower: math.Inf(-1), Upper: limit, Above: weight, Block: block}
}

func exactly(value, weight float64, block int32) lsq.Row {
	return lsq.Row{Lower: value, Upper: value, Below: weight, Above: weight, Block: block}
}

// chance returns the probability that a setup holds and that the project is won in it.
func (m *model) chance(setup int, p portfolio.ProjectID) float64 {
	return m.setups[setup].Probability * m.setups[setup].Projects[p].Probability
}

// certain reports whether the project, as it is in the setup, is part of the base world.
func (m *model) certain(setup int, p portfolio.ProjectID) bool {
	return setup == baseSetup && m.Projects[p].Committed()
}

// strictness returns the weight of a project's rule in a setup: hard in the base world, and soft elsewhere.
func (m *model) strictness(setup int, p portfolio.ProjectID, soft float64) float64 {
	if m.certain(setup, p) {
		return hard
	}
	return soft * m.chance(setup, p)
}
