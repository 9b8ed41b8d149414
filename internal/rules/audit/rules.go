package audit

import (
	"cmp"
	"encoding/binary"
	"iter"
	"math"
	"slices"
	"time"

	"grantplan/internal/rules/chance"
	"grantplan/portfolio"
)

// Terms yields every rule and goal of a setup, which indexes m.Setups: first those of each work package, then of each
// project, then of each researcher. So a rule on some cells comes before any rule on hours that includes them all.
// What has no open month has no terms. A term and its slices are overwritten by the next.
func (m *Model) Terms(setup int) iter.Seq[*Term] {
	return func(yield func(*Term) bool) {
		s := m.newStatement(setup)
		s.yield = yield
		s.stateWork()
		s.statePeople()
	}
}

func (s *statement) stateWork() {
	for w := range s.Packages {
		s.stateRequiredHours(portfolio.PackageID(w))
	}
	for project := range s.Projects {
		s.stateProject(portfolio.ProjectID(project))
	}
}

func (s *statement) statePeople() {
	for r := range s.Researchers {
		s.stateResearcher(portfolio.ResearcherID(r))
	}
}

// StabilityTerms yields a term for each cell that is open in some setup and that a previous plan has too. These
// belong to no setup: they hold in every world, and count all of a cell's hours.
func (m *Model) StabilityTerms(previous map[portfolio.Cell]float64) iter.Seq[*Term] {
	return func(yield func(*Term) bool) {
		weight := m.Portfolio.Settings.StabilityWeight
		if weight == 0 || len(previous) == 0 {
			return
		}
		open := make([]bool, len(m.Cells))
		for setup := range m.Setups {
			m.markOpen(setup, open)
		}
		t := Term{Cells: make([]CellID, 1), Weight: weight, Chance: 1, Outcomes: certain}
		for c, cell := range m.Cells {
			if hours, ok := previous[cell]; ok && open[c] {
				t.Rule, t.Limit, t.Cells[0] = cellRule(Stability, cell), hours, CellID(c)
				if !yield(&t) {
					return
				}
			}
		}
	}
}

// certain is the one outcome of no proposals.
var certain = chance.Outcomes(nil)

// A statement is the rules of one setup in the course of being yielded.
type statement struct {
	*Model
	*portfolio.Scenario
	settings portfolio.Settings
	setup    int
	open     []bool  // by cell
	targets  []int32 // by cell: 1 + the index among its project's targets, or 0
	outcomes map[string][]chance.Outcome

	term    Term
	rates   []float64 // of the latest term on money
	yield   func(*Term) bool
	stopped bool
}

func (m *Model) newStatement(setup int) *statement {
	s := &statement{
		Model: m, Scenario: &m.Setups[setup], settings: m.Portfolio.Settings, setup: setup,
		open:     make([]bool, len(m.Cells)),
		targets:  make([]int32, len(m.Cells)),
		outcomes: map[string][]chance.Outcome{}, // only people have terms across projects
	}
	m.markOpen(setup, s.open)
	for project := range s.Projects {
		for i := range s.Projects[project].Targets {
			target := &s.Projects[project].Targets[i]
			assignment := m.assignmentOf(portfolio.ProjectID(project), target.Researcher)
			for month := range assignment.months.Intersect(target.Months).All() {
				s.targets[assignment.origin+CellID(month)] = int32(i + 1)
			}
		}
	}
	return s
}

func (m *Model) markOpen(setup int, open []bool) {
	m.eachLine(setup, func(w portfolio.PackageID, r portfolio.ResearcherID, months portfolio.Span) {
		cells := open[m.Origin(w, r)+CellID(months.First):][:months.Len()]
		for i := range cells {
			cells[i] = true
		}
	})
}

// begin starts the next term, in the memory of the last.
func (s *statement) begin(rule portfolio.Rule, limit float64, cells []CellID) *Term {
	s.term = Term{Rule: rule, Limit: limit, Cells: cells, Outcomes: certain}
	return &s.term
}

func (s *statement) emit(t *Term) {
	s.stopped = s.stopped || !s.yield(t)
}

// soft emits a term of a project that is paid for in every world that has the project.
func (s *statement) soft(t *Term, weight float64) {
	t.Weight, t.Chance = weight, s.Probability*s.Projects[t.Project].Probability
	s.emit(t)
}

// hardInBase emits a term of a project that is hard in the base world, and paid for in the others.
func (s *statement) hardInBase(t *Term, weight float64) {
	if s.setup == 0 && s.Projects[t.Project].Committed() {
		t.Hard, t.HardChance = true, s.baseChance
	}
	s.soft(t, weight)
}

func (s *statement) stateRequiredHours(w portfolio.PackageID) {
	if pkg := &s.Packages[w]; s.packageMonths(s.setup, w).Len() > 0 {
		rule := portfolio.Rule{Kind: portfolio.RequiredHours, Project: pkg.Project, Package: w}
		t := s.begin(rule, pkg.Hours, nil)
		t.Booked, t.Allowance = s.booked.byPackage[w], s.settings.AcceptedShortfall*pkg.Hours
		s.hardInBase(t, s.settings.ShortfallWeight)
	}
}

func (s *statement) stateProject(project portfolio.ProjectID) {
	cells := filterCells(s.byProject[project], func(c CellID) bool { return s.open[c] })
	if len(cells) == 0 {
		return
	}
	for i := range cells {
		s.stateCell(cells[i : i+1])
	}

	s.stateMoney(project, cells)
}

// stateCell emits the target and the share bounds of the one cell in cells.
func (s *statement) stateCell(cells []CellID) {
	cell, at := s.Cells[cells[0]], s.targets[cells[0]]
	term := func(kind portfolio.RuleKind, limit float64) *Term { return s.begin(cellRule(kind, cell), limit, cells) }
	if at == 0 {
		s.soft(term(Target, 0), s.settings.TargetWeight)
		return
	}
	target, capacity := &s.Projects[cell.Project].Targets[at-1], s.Researchers[cell.Researcher].Capacity(cell.Month)
	s.soft(term(Target, target.At(capacity)), s.settings.TargetWeight)
	if least := target.MinShare * capacity; least > 0 {
		s.hardInBase(term(portfolio.MinimumShare, least), s.settings.ShortfallWeight)
	}
	if !math.IsInf(target.MaxShare, 1) {
		s.hardInBase(term(portfolio.MaximumShare, target.MaxShare*capacity), s.settings.OverloadWeight)
	}
}

func cellRule(kind portfolio.RuleKind, c portfolio.Cell) portfolio.Rule {
	return portfolio.Rule{Kind: kind, Project: c.Project, Researcher: c.Researcher, Months: oneMonth(c.Month)}
}

func oneMonth(m portfolio.Month) portfolio.Span { return portfolio.Span{First: m, Last: m} }

func (s *statement) stateResearcher(r portfolio.ResearcherID) {
	person := &s.Researchers[r]
	cells := filterCells(s.byPerson[r], func(c CellID) bool { return s.open[c] })
	for months, run := range s.byPeriod(cells, oneMonth) {
		rule := portfolio.Rule{Kind: portfolio.Capacity, Researcher: r, Months: months}
		s.ceiling(s.begin(rule, person.Capacity(months.First), run))
		rule.Kind = portfolio.Cover
		if person.Cover != nil {
			s.cover(s.begin(rule, *person.Cover*person.Capacity(months.First), run))
		}
	}
	if hours := person.HoursPerYear; !math.IsInf(hours, 1) {
		s.stateYears(portfolio.Rule{Kind: portfolio.YearlyCap, Researcher: r}, time.January, cells, always(hours))
	}
	for f := range s.Portfolio.Funders {
		s.stateFunder(r, portfolio.FunderID(f), cells)
	}
}

// stateFunder emits a funder's ceilings on a researcher.
func (s *statement) stateFunder(r portfolio.ResearcherID, f portfolio.FunderID, cells []CellID) {
	person, funder := &s.Researchers[r], &s.Portfolio.Funders[f]
	if math.IsInf(funder.HoursPerYear, 1) && funder.DaysPerYear == 0 {
		return
	}
	cells = filterCells(cells, func(c CellID) bool { return s.Funds(f, s.Cells[c].Project) })
	rule := portfolio.Rule{Kind: portfolio.FunderCeiling, Researcher: r, Funder: f}
	if !math.IsInf(funder.HoursPerYear, 1) {
		s.stateYears(rule, funder.YearStart, cells, always(funder.HoursPerYear))
	}
	if funder.DaysPerYear == 0 {
		return
	}
	hours := func(months portfolio.Span) float64 {
		return funder.MaxDays(person, months) * funder.DayLengthIn(person, months)
	}
	rule.Kind = portfolio.YearlyDays
	s.stateYears(rule, funder.YearStart, cells, hours)

	for rule.Kind = portfolio.PeriodDays; len(cells) > 0; {
		rule.Project = s.Cells[cells[0]].Project
		for _, period := range s.Projects[rule.Project].Periods {
			rule.Months = period.Months
			within := filterCells(cells, func(c CellID) bool {
				return s.Cells[c].Project == rule.Project && period.Months.Contains(s.Cells[c].Month)
			})
			if len(within) > 0 {
				s.hardInBase(s.withBooked(rule, hours(period.Months), within), s.settings.OverloadWeight)
			}
		}
		cells = filterCells(cells, func(c CellID) bool { return s.Cells[c].Project != rule.Project })
	}
}

func always(hours float64) func(portfolio.Span) float64 {
	return func(portfolio.Span) float64 { return hours }
}

// stateYears emits a limit on a researcher's hours in each year that has any of the cells.
func (s *statement) stateYears(
	rule portfolio.Rule, start time.Month, cells []CellID, limit func(year portfolio.Span) float64,
) {
	for year, run := range s.byPeriod(cells, func(m portfolio.Month) portfolio.Span { return m.YearFrom(start) }) {
		rule.Months = year
		s.ceiling(s.withBooked(rule, limit(year), run))
	}
}

// withBooked returns a term on a researcher's hours. Where booked hours already exceed the limit, it allows those and
// no more.
func (s *statement) withBooked(rule portfolio.Rule, limit float64, cells []CellID) *Term {
	var booked float64
	for _, a := range s.booked.byPerson[rule.Researcher] {
		if rule.Months.Contains(a.Month) && s.Counts(rule, a.Package, a.Researcher) {
			booked += a.Hours * s.hourWeight(rule, a.Month)
		}
	}
	t := s.begin(rule, max(limit, booked), cells)
	t.Booked = booked
	if slices.ContainsFunc(cells, func(c CellID) bool { return s.hourWeight(rule, s.Cells[c].Month) != 1 }) {
		for _, c := range cells {
			t.Rates = append(t.Rates, s.hourWeight(rule, s.Cells[c].Month))
		}
	}
	return t
}

// hourWeight returns what an hour of a month counts for. Under a ceiling on days, that depends on the month's day.
func (s *statement) hourWeight(rule portfolio.Rule, m portfolio.Month) float64 {
	if rule.Kind != portfolio.YearlyDays && rule.Kind != portfolio.PeriodDays {
		return 1
	}
	return s.Portfolio.Funders[rule.Funder].HourWeight(&s.Researchers[rule.Researcher], rule.Months, m)
}

// ceiling emits a limit on a researcher's hours that spans projects, some of which may be proposals.
func (s *statement) ceiling(t *Term) {
	t.Weight, t.Chance = s.settings.OverloadWeight, s.Probability
	if s.setup == 0 {
		t.Hard, t.HardChance = true, s.baseChance
	}
	s.acrossProjects(t)
}

// cover emits the hours of a researcher's month that grants should pay for. It is soft in every world.
func (s *statement) cover(t *Term) {
	t.Weight, t.Chance = s.settings.CoverWeight, s.Probability
	t.OnlyIfWon = !slices.ContainsFunc(t.Cells, func(c CellID) bool { return s.Projects[s.Cells[c].Project].Committed() })
	if t.Limit > 0 {
		s.acrossProjects(t)
	}
}

// acrossProjects emits a term with the proposals among its cells.
func (s *statement) acrossProjects(t *Term) {
	for _, c := range t.Cells {
		if project := s.Cells[c].Project; s.Projects[project].Pending() && !slices.Contains(t.Proposals, project) {
			t.Proposals = append(t.Proposals, project)
		}
	}
	if len(t.Proposals) > 0 {
		slices.SortFunc(t.Proposals, func(a, b portfolio.ProjectID) int {
			return cmp.Compare(s.Projects[a].Name, s.Projects[b].Name)
		})
		t.Outcomes = s.outcomesOf(t.Proposals)
	}
	s.emit(t)
}

// outcomesOf lists outcomes once for all the rules whose proposals have the same chances.
func (s *statement) outcomesOf(proposals []portfolio.ProjectID) []chance.Outcome {
	var key []byte
	chances := make([]float64, len(proposals))
	for i, project := range proposals {
		chances[i] = s.Projects[project].Probability
		key = binary.LittleEndian.AppendUint64(key, math.Float64bits(chances[i]))
	}
	outcomes, ok := s.outcomes[string(key)]
	if !ok {
		outcomes = chance.Outcomes(chances)
		s.outcomes[string(key)] = outcomes
	}
	return outcomes
}

// byPeriod cuts cells, which are in order of month, into those that lie in the same period.
func (m *Model) byPeriod(
	cells []CellID, period func(portfolio.Month) portfolio.Span,
) iter.Seq2[portfolio.Span, []CellID] {
	return func(yield func(portfolio.Span, []CellID) bool) {
		for rest := cells; len(rest) > 0; {
			months, n := period(m.Cells[rest[0]].Month), 1
			for n < len(rest) && months.Contains(m.Cells[rest[n]].Month) {
				n++
			}
			if !yield(months, rest[:n]) {
				return
			}
			rest = rest[n:]
		}
	}
}

// filterCells returns the cells that pass a test. If all do, as is usual, that is the same slice.
func filterCells(cells []CellID, keep func(CellID) bool) []CellID {
	drop := func(c CellID) bool { return !keep(c) }
	if slices.ContainsFunc(cells, drop) {
		return slices.DeleteFunc(slices.Clone(cells), drop)
	}
	return cells
}
