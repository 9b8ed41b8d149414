package audit

import (
	"cmp"
	"slices"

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

	seats      map[seatKey]seat
	byProject  [][]CellID
	byPerson   [][]CellID // each in order of month
	booked     actualsIndex
	funded     [][]bool // by funder and project
	baseChance float64  // of no scenario and no proposal won
	meanCost   float64
}

// A seat is one researcher's run of cells on one project.
type seat struct {
	months portfolio.Span
	origin CellID // the cell of a month is origin + month
}

type seatKey struct {
	project    portfolio.ProjectID
	researcher portfolio.ResearcherID
}

// noMonths is an empty span. The zero Span is not: it holds month 0.
var noMonths = portfolio.Span{First: 1}

// NewModel indexes p, which must not change afterwards.
func NewModel(p *portfolio.Portfolio) *Model {
	m := &Model{Portfolio: p, Setups: p.Setups(), booked: indexActuals(p), meanCost: p.MeanHourlyCost()}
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
	return m.seats[seatKey{m.Portfolio.Packages[w].Project, r}].origin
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

func (m *Model) layOutCells() {
	p := m.Portfolio
	m.seats = map[seatKey]seat{}
	var keys []seatKey
	for setup := range m.Setups {
		m.eachLine(setup, func(w portfolio.PackageID, r portfolio.ResearcherID, months portfolio.Span) {
			key := seatKey{p.Packages[w].Project, r}
			if s, ok := m.seats[key]; ok {
				months = months.Hull(s.months)
			} else {
				keys = append(keys, key)
			}
			m.seats[key] = seat{months: months}
		})
	}
	slices.SortFunc(keys, func(a, b seatKey) int {
		return cmp.Or(cmp.Compare(a.project, b.project), cmp.Compare(a.researcher, b.researcher))
	})

	m.byProject, m.byPerson = make([][]CellID, len(p.Projects)), make([][]CellID, len(p.Researchers))
	cells := 0
	for _, s := range m.seats {
		cells += s.months.Len()
	}
	m.Cells = slices.Grow(m.Cells, cells)
	for _, key := range keys {
		months := m.seats[key].months
		m.seats[key] = seat{months, CellID(len(m.Cells)) - CellID(months.First)}
		for month := range months.All() {
			m.byProject[key.project] = append(m.byProject[key.project], CellID(len(m.Cells)))
			m.byPerson[key.researcher] = append(m.byPerson[key.researcher], CellID(len(m.Cells)))
			m.Cells = append(m.Cells, portfolio.Cell{Project: key.project, Researcher: key.researcher, Month: month})
		}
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
	for i := range p.Actuals {
		a := &p.Actuals[i]
		project := p.Packages[a.Package].Project
		x.byPackage[a.Package] += a.Hours
		x.byProject[project] = append(x.byProject[project], a)
		x.byPerson[a.Researcher] = append(x.byPerson[a.Researcher], a)
	}
	return x
}
