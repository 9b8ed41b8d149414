package audit

import (
	"cmp"
	"slices"
	"sort"

	"grantplan/internal/rules/funds"
	"grantplan/portfolio"
)

// A CellID indexes Model.Cells.
type CellID int32

// A Model is a portfolio indexed for stating its rules. It is safe for concurrent use.
type Model struct {
	Portfolio *portfolio.Portfolio
	Setups    []portfolio.Scenario // as Portfolio.Setups gives them: "no scenario" first
	// Cells are in order of project, researcher and month. They run without gaps from a researcher's first open month
	// on a project to the last, so a setup has only some of them.
	Cells []portfolio.Cell

	assignments [][]assignment // by project, each in order of researcher
	byProject   [][]CellID
	byPerson    [][]CellID // each in order of month
	booked      actualsIndex
	funds       [][]funds.Fund // by setup and project
	funded      [][]bool       // by funder and project
	baseChance  float64        // of no scenario and no proposal won
	meanCost    float64
}

// An assignment is one researcher's run of cells on one project.
type assignment struct {
	who    portfolio.ResearcherID
	months portfolio.Span
	origin CellID // the cell of a month is origin + month
}

// findAssignment returns where a researcher's assignment is, or would be, among those of a project.
func findAssignment(assignments []assignment, r portfolio.ResearcherID) (at int, found bool) {
	at = sort.Search(len(assignments), func(i int) bool { return assignments[i].who >= r })
	return at, at < len(assignments) && assignments[at].who == r
}

// assignmentOf returns a researcher's assignment on a project, which has no months if there is none.
func (m *Model) assignmentOf(project portfolio.ProjectID, r portfolio.ResearcherID) assignment {
	if at, found := findAssignment(m.assignments[project], r); found {
		return m.assignments[project][at]
	}
	return assignment{who: r, months: noMonths}
}

// noMonths is an empty span. The zero Span is not: it holds month 0.
var noMonths = portfolio.Span{First: 1}

// NewModel indexes p, which must not change afterwards.
func NewModel(p *portfolio.Portfolio) *Model {
	m := &Model{Portfolio: p, Setups: p.Setups(), booked: indexActuals(p), meanCost: p.MeanHourlyCost()}
	for i := range m.Setups {
		m.funds = append(m.funds, funds.Of(p, &m.Setups[i].Setup))
	}
	m.findAssignments()
	m.layOutCells()
	m.findFunded()
	m.baseChance = m.Setups[0].Probability
	for i := range p.Projects {
		if q := &p.Projects[i]; q.Pending() {
			m.baseChance *= 1 - q.Probability
		}
	}
	return m
}

// OpenMonths returns the months in which r can be given hours on w in a setup. The span may be empty.
func (m *Model) OpenMonths(setup int, w portfolio.PackageID, r portfolio.ResearcherID) portfolio.Span {
	if _, onTeam := slices.BinarySearch(m.Setups[setup].Packages[w].Team, r); !onTeam {
		return noMonths
	}
	return m.packageMonths(setup, w)
}

// packageMonths returns the open months of w in a setup.
func (m *Model) packageMonths(setup int, w portfolio.PackageID) portfolio.Span {
	pkg := &m.Setups[setup].Packages[w]
	if pkg.Absent || m.Setups[setup].Projects[pkg.Project].Absent {
		return noMonths
	}
	return m.Portfolio.Settings.Open(pkg.Months)
}

// Origin returns the number to which an open month of r on w is added to give its cell.
func (m *Model) Origin(w portfolio.PackageID, r portfolio.ResearcherID) CellID {
	return m.assignmentOf(m.Portfolio.Packages[w].Project, r).origin
}

// eachLine visits every researcher on every work package that has open months in a setup.
func (m *Model) eachLine(setup int, visit func(portfolio.PackageID, portfolio.ResearcherID, portfolio.Span)) {
	for i := range m.Portfolio.Packages {
		w := portfolio.PackageID(i)
		if months := m.packageMonths(setup, w); months.Len() > 0 {
			for _, r := range m.Setups[setup].Packages[w].Team {
				visit(w, r, months)
			}
		}
	}
}

func (m *Model) findAssignments() {
	m.assignments = make([][]assignment, len(m.Portfolio.Projects))
	for setup := range m.Setups {
		m.eachLine(setup, func(w portfolio.PackageID, r portfolio.ResearcherID, months portfolio.Span) {
			assignments := &m.assignments[m.Portfolio.Packages[w].Project]
			if at, found := findAssignment(*assignments, r); found {
				(*assignments)[at].months = (*assignments)[at].months.Hull(months)
			} else {
				*assignments = slices.Insert(*assignments, at, assignment{who: r, months: months})
			}
		})
	}
}

func (m *Model) layOutCells() {
	cells, ofPerson := 0, make([]int, len(m.Portfolio.Researchers))
	for _, assignments := range m.assignments {
		for _, s := range assignments {
			cells += s.months.Len()
			ofPerson[s.who] += s.months.Len()
		}
	}
	m.Cells, m.byProject = make([]portfolio.Cell, 0, cells), make([][]CellID, len(m.assignments))
	for _, count := range ofPerson {
		m.byPerson = append(m.byPerson, make([]CellID, 0, count))
	}
	ids := make([]CellID, 0, cells)
	for project, assignments := range m.assignments {
		first := len(ids)
		for k, s := range assignments {
			assignments[k].origin = CellID(len(ids)) - CellID(s.months.First)
			for month := range s.months.All() {
				m.byPerson[s.who], ids = append(m.byPerson[s.who], CellID(len(ids))), append(ids, CellID(len(ids)))
				m.Cells = append(m.Cells, portfolio.Cell{Project: portfolio.ProjectID(project), Researcher: s.who, Month: month})
			}
		}
		m.byProject[project] = ids[first:]
	}
	for _, cells := range m.byPerson {
		slices.SortFunc(cells, func(a, b CellID) int {
			return cmp.Or(cmp.Compare(m.Cells[a].Month, m.Cells[b].Month), cmp.Compare(a, b))
		})
	}
}

// Funds reports whether a project counts towards a funder's ceiling. One that does in any setup does in all.
func (m *Model) Funds(f portfolio.FunderID, project portfolio.ProjectID) bool {
	return m.funded[f][project]
}

func (m *Model) findFunded() {
	m.funded = make([][]bool, len(m.Portfolio.Funders))
	for f := range m.funded {
		m.funded[f] = make([]bool, len(m.Portfolio.Projects))
		for _, s := range m.Setups {
			for i := range s.Projects {
				if q := &s.Projects[i]; !q.Absent && q.Funder == portfolio.FunderID(f) {
					m.funded[f][i] = true
				}
			}
		}
	}
}

// Blank returns the plan that has every line a plan for the portfolio should have, and no hours.
func (m *Model) Blank() portfolio.Plan {
	type lineKey struct {
		w portfolio.PackageID
		r portfolio.ResearcherID
	}
	spans := map[lineKey]portfolio.Span{}
	for setup := range m.Setups {
		m.eachLine(setup, func(w portfolio.PackageID, r portfolio.ResearcherID, months portfolio.Span) {
			if known, ok := spans[lineKey{w, r}]; ok {
				months = months.Hull(known)
			}
			spans[lineKey{w, r}] = months
		})
	}
	lines := make([]portfolio.Line, 0, len(spans))
	for key, s := range spans {
		lines = append(lines,
			portfolio.Line{Package: key.w, Researcher: key.r, First: s.First, Hours: make([]float64, s.Len())})
	}
	slices.SortFunc(lines, func(a, b portfolio.Line) int {
		return cmp.Or(cmp.Compare(a.Package, b.Package), cmp.Compare(a.Researcher, b.Researcher))
	})
	return portfolio.Plan{Lines: lines}
}

// An actualsIndex finds the booked work of a work package, project or researcher.
type actualsIndex struct {
	byPackage []float64 // hours
	byProject [][]*portfolio.Actual
	byPerson  [][]*portfolio.Actual
}

func indexActuals(p *portfolio.Portfolio) actualsIndex {
	x := actualsIndex{
		byPackage: make([]float64, len(p.Packages)),
		byProject: make([][]*portfolio.Actual, len(p.Projects)),
		byPerson:  make([][]*portfolio.Actual, len(p.Researchers)),
	}
	for w := range p.Packages {
		x.byPackage[w] = p.Packages[w].Unbooked
	}
	for i := range p.Actuals {
		a := &p.Actuals[i]
		project := p.Packages[a.Package].Project
		x.byPackage[a.Package] += a.Hours
		x.byProject[project] = append(x.byProject[project], a)
		x.byPerson[a.Researcher] = append(x.byPerson[a.Researcher], a)
	}
	return x
}
