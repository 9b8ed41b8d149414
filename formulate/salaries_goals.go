package formulate

import (
	"math"
	"slices"

	"grantplan/formulate/internal/priority"
	"grantplan/internal/rules/funds"
	"grantplan/internal/rules/shares"
	"grantplan/lsq"
	"grantplan/portfolio"
)

// salaryGoals are what the aim salaries minimises before the score. Their problem is a model's, with a variable and a
// row after its own for the hours that each commitment, and each month of someone's Cover, may lack.
//
// The model has no proposal or scenario, so a cell is one allocation. Someone with a Cover has a steady span for each
// month, as earlier months come first.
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
	money, needsHours := funds.Of(m.in.Portfolio, &m.in.Setup), make([]bool, len(m.in.Projects))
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
			g.Rows = append(g.Rows, atLeast(hours, hard, lsq.Local))
			unpaid := g.addShortage(len(g.Rows)-1, []lsq.Term{{Variable: c.from, Coefficient: 1}})
			g.commitments = append(g.commitments, lsq.Term{Variable: unpaid, Coefficient: person.Rate(month)})
		}
	}
	for i := range m.layout.people {
		for _, s := range m.layout.people[i].steadySpans {
			m.layout.cells(&m.layout.people[i], s, addCell)
		}
	}
}

// addShortage gives a row some terms and a new variable, which makes up for what they lack.
func (g *salaryGoals) addShortage(row int, terms []lsq.Term) (variable int32) {
	variable = int32(len(g.Variables))
	g.Variables = append(g.Variables, lsq.Variable{Upper: math.Inf(1)})
	g.Rows[row].Terms = append(slices.Clip(terms), lsq.Term{Variable: variable, Coefficient: 1})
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
	capacityRows := map[personMonth]int{}
	for i, means := range m.problem.meanings {
		if means.Kind == portfolio.Capacity {
			capacityRows[personMonth{means.Researcher, means.Months.First}] = i
		} else if means.Kind == portfolio.Cover {
			g.Rows[i].Below = 0
		}
	}
	for _, r := range m.in.coveredPeople() {
		person := &m.in.Researchers[r]
		for month := range g.months.All() {
			hours := *person.Cover * person.Capacity(month)
			if hours <= 0 {
				continue
			}
			n := need{researcher: r, month: month, cost: hours * person.Rate(month), row: len(g.Rows)}
			var terms []lsq.Term
			capacity, hasWork := capacityRows[personMonth{r, month}]
			if hasWork {
				terms = g.Rows[capacity].Terms
			}
			if hasWork && g.Rows[capacity].Upper == hours && g.Rows[capacity].Below == 0 {
				n.row, g.Rows[capacity] = capacity, exactly(hours, hard, lsq.Local) // for a full Cover, one row says both
			} else {
				g.Rows = append(g.Rows, atLeast(hours, hard, lsq.Local))
			}
			n.gap = g.addShortage(n.row, terms)
			if hasWork {
				g.Variables[n.gap].Weight = m.in.Settings.CoverWeight
			}
			gaps := &g.gaps[month-g.months.First]
			*gaps, g.needs = append(*gaps, lsq.Term{Variable: n.gap, Coefficient: person.Rate(month)}), append(g.needs, n)
		}
	}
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
