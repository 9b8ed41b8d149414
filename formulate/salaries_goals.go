package formulate

import (
	"math"
	"slices"

	"grantplan/formulate/internal/priority"
	"grantplan/internal/rules/shares"
	"grantplan/lsq"
	"grantplan/portfolio"
)

// salaryGoals are what the aim salaries minimises before the score. Their problem is a model's, with variables and
// rows after its own for the hours that each commitment, and each month of someone's Cover, may lack.
//
// The model has no proposal or scenario, so a cell is one allocation. Each month has its own gap, even within a steady
// span: the span's hours can be shared among its months in proportion to what each is paid.
type salaryGoals struct {
	lsq.Problem
	months      portfolio.Span
	commitments priority.Goal
	gaps        []priority.Goal // for each of the months
	reserves    priority.Goal
	needs       []need
}

// A need is the hours of one month that grants should pay someone for.
type need struct {
	researcher portfolio.ResearcherID
	month      portfolio.Month
	cost       float64 // of all those hours
	row        int
	gap        int32 // the variable of the hours that are missing
}

func newSalaryGoals(m model) *salaryGoals {
	g := &salaryGoals{Problem: m.problem.clone().Problem, months: shares.Months(m.in.Portfolio)}
	g.gaps = make([]priority.Goal, g.months.Len())
	g.addCells(m)
	g.addNeeds(m)
	return g
}

// inOrder lists the goals, the most important first.
func (g *salaryGoals) inOrder() []priority.Goal {
	return slices.Concat([]priority.Goal{g.commitments}, g.gaps, []priority.Goal{g.reserves})
}

// addCells adds the commitments and the draw on reserves. It also keeps people without a Cover from going above their
// targets, on every project that needs no more hours.
func (g *salaryGoals) addCells(m model) {
	money, needsHours := m.in.funds[baseSetup], make([]bool, len(m.in.Projects))
	for _, means := range m.problem.meanings {
		if means.Kind == portfolio.RequiredHours {
			needsHours[means.Project] = true
		}
	}
	addCell := func(c cell) {
		person, month, length := &m.in.Researchers[c.researcher], c.months.First, float64(c.months.Len())
		if m.in.Projects[c.project].Reserve {
			draw := money[c.project].Hour(c.researcher, month).Total()
			g.reserves = append(g.reserves, lsq.Term{Variable: c.from, Coefficient: draw})
		}
		if person.Covered() {
			return
		}
		t, capacity := m.in.target(c, baseSetup)
		if v := &g.Variables[c.from]; !needsHours[c.project] {
			v.Upper = min(v.Upper, max(t.At(capacity), t.MinShare*capacity)*length)
		}
		if hours := t.At(capacity) * length; hours > 0 && !t.Origin.Derived() {
			row := atLeast(hours, hard, lsq.Local)
			row.Terms = []lsq.Term{{Variable: c.from, Coefficient: 1}}
			g.commitments = append(g.commitments, lsq.Term{Variable: g.addShortage(&row), Coefficient: person.Rate(month)})
			g.Rows = append(g.Rows, row)
		}
	}
	for i := range m.layout.people {
		for _, s := range m.layout.people[i].steadySpans {
			m.layout.cells(&m.layout.people[i], s, addCell)
		}
	}
}

// addShortage gives a row a new variable, which makes up for what its terms lack.
func (g *salaryGoals) addShortage(row *lsq.Row) (variable int32) {
	variable = int32(len(g.Variables))
	g.Variables = append(g.Variables, lsq.Variable{Upper: math.Inf(1)})
	row.Terms = append(row.Terms, lsq.Term{Variable: variable, Coefficient: 1})
	return variable
}

// A personMonth is a key for the rows on one researcher's month.
type personMonth struct {
	researcher portfolio.ResearcherID
	month      portfolio.Month
}

// addNeeds adds every month of everyone with a Cover, even those in which no project can pay them. The square of each
// gap takes the place of the model's soft row for that Cover.
func (g *salaryGoals) addNeeds(m model) {
	capacityRows := map[personMonth]int{} // by the first month of each steady span
	for i, means := range m.problem.meanings {
		if means.Kind == portfolio.Capacity {
			capacityRows[personMonth{means.Researcher, means.Months.First}] = i
		}
		if means.Kind == portfolio.Cover {
			g.Rows[i].Below = 0
		}
	}
	for _, r := range m.in.coveredPeople() {
		person := &m.in.Researchers[r]
		for month := g.months.First; month <= g.months.Last; {
			span := needSpan{researcher: r, months: portfolio.Span{First: month, Last: month}, capacityRow: noRow}
			if row, hasWork := capacityRows[personMonth{r, month}]; hasWork {
				span.months, span.capacityRow, span.weight = m.problem.meanings[row].Months, row, m.in.Settings.CoverWeight
			}
			if span.hours, span.rate = *person.Cover*person.Capacity(month), person.Rate(month); span.hours > 0 {
				g.addSpan(span)
			}
			month = span.months.Last + 1
		}
	}
}

// A needSpan is months in which someone has the same need, and can be paid by the same projects.
type needSpan struct {
	researcher  portfolio.ResearcherID
	months      portfolio.Span
	hours, rate float64 // of each month
	weight      float64 // of a gap in the score
	capacityRow int     // noRow if no project can
}

const noRow = -1

// addSpan adds one row for a span, with a gap for each of its months.
func (g *salaryGoals) addSpan(s needSpan) {
	row, at := atLeast(s.hours*float64(s.months.Len()), hard, lsq.Local), len(g.Rows)
	if s.capacityRow != noRow {
		capacity := &g.Rows[s.capacityRow]
		row.Terms = slices.Clone(capacity.Terms)
		if capacity.Upper == row.Lower && capacity.Below == 0 { // for a full Cover, one row says both
			row.Upper, row.Above, capacity.Above = row.Lower, hard, 0
		}
	}
	for month := range s.months.All() {
		gap, goal := g.addShortage(&row), &g.gaps[month-g.months.First]
		g.Variables[gap].Weight = s.weight
		if s.months.Len() > 1 {
			g.Variables[gap].Upper = s.hours
		}
		*goal = append(*goal, lsq.Term{Variable: gap, Coefficient: s.rate})
		g.needs = append(g.needs, need{s.researcher, month, s.hours * s.rate, at, gap})
	}
	g.Rows = append(g.Rows, row)
}

// coveredPeople returns those who have a Cover, by name.
func (in *inputs) coveredPeople() (people []portfolio.ResearcherID) {
	for r := range in.Researchers {
		if in.Researchers[r].Covered() {
			people = append(people, portfolio.ResearcherID(r))
		}
	}
	slices.SortFunc(people, in.byResearcherName)
	return people
}
