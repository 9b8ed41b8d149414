package formulate

import (
	"errors"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/optimize/convex/lp"

	"grantplan/internal/dev/generate"
	"grantplan/internal/dev/long"
	"grantplan/internal/rules/audit"
	"grantplan/internal/rules/funds"
	"grantplan/internal/rules/salaries"
	"grantplan/internal/rules/shares"
	"grantplan/portfolio"
)

// A literalOrder states the aim salaries from audit's terms, for gonum's simplex. Its variables are the cells, and then
// what each commitment and each month of a Cover lacks. Every project must have one work package.
type literalOrder struct {
	variables int
	rows      []map[int]float64 // each is at most its limit
	limits    []float64
	goals     []map[int]float64 // commitments, each month's gap, reserves
}

func (o *literalOrder) add(row map[int]float64, sign, limit float64) {
	signed := map[int]float64{}
	for j, c := range row {
		signed[j] = sign * c
	}
	o.rows, o.limits = append(o.rows, signed), append(o.limits, sign*limit)
}

// want adds to a goal the cost of the hours that some cells lack.
func (o *literalOrder) want(goal int, cells map[int]float64, hours, rate float64) {
	cells[o.variables], o.goals[goal][o.variables] = 1, rate
	o.variables++
	o.add(cells, -1, hours)
}

func stateLiterally(p *portfolio.Portfolio) *literalOrder {
	m, months, money := audit.NewModel(p), shares.Months(p), funds.Of(p, &p.Setup)
	o := &literalOrder{variables: len(m.Cells)}
	for range months.Len() + 2 {
		o.goals = append(o.goals, map[int]float64{})
	}
	cellsWhere := func(keep func(portfolio.Cell) bool) map[int]float64 {
		cells := map[int]float64{}
		for j, c := range m.Cells {
			if keep(c) {
				cells[j] = 1
			}
		}
		return cells
	}
	for t := range m.Terms(0) {
		row := cellsWhere(func(c portfolio.Cell) bool { return t.Kind == portfolio.RequiredHours && c.Project == t.Project })
		for k, c := range t.Cells {
			row[int(c)] = 1
			if t.Rates != nil {
				row[int(c)] = t.Rates[k]
			}
		}
		switch person := &p.Researchers[t.Researcher]; {
		case t.Kind == audit.Target && t.Limit > 0 && (person.Cover == nil || *person.Cover == 0):
			o.want(0, row, t.Limit, person.Rate(t.Months.First))
		case t.Hard && t.Kind.IsFloor():
			o.add(row, -1, t.Limit-t.Booked)
		case t.Hard:
			o.add(row, 1, t.Limit-t.Booked)
		}
	}
	for r := range p.Researchers {
		for month := range months.All() {
			if person := &p.Researchers[r]; person.Cover != nil && *person.Cover*person.Capacity(month) > 0 {
				cells := cellsWhere(func(c portfolio.Cell) bool { return int(c.Researcher) == r && c.Month == month })
				o.want(1+int(month-months.First), cells, *person.Cover*person.Capacity(month), person.Rate(month))
			}
		}
	}
	for j, c := range m.Cells {
		if p.Projects[c.Project].Reserve {
			o.goals[months.Len()+1][j] = money[c.Project].Hour(c.Researcher, c.Month).Total()
		}
	}
	return o
}

// best minimises each goal, and then keeps it by a row.
func (o *literalOrder) best() (values []float64, err error) {
	for _, goal := range o.goals {
		a, costs := mat.NewDense(len(o.rows), o.variables+len(o.rows), nil), make([]float64, o.variables+len(o.rows))
		limits := slices.Clone(o.limits)
		for i, row := range o.rows {
			for j, c := range row {
				a.Set(i, j, c)
			}
			a.Set(i, o.variables+i, 1)
			limits[i] += 1e-8 * (1 + math.Mod(float64(i)*math.Phi, 1)) // gonum's simplex can cycle where rows tie
		}
		for j, c := range goal {
			costs[j] = c
		}
		value, _, err := lp.Simplex(costs, a, limits, 1e-9, nil)
		if err != nil {
			return nil, err
		}
		values = append(values, value)
		o.add(goal, 1, value+1e-5)
	}
	return values, nil
}

func TestSmallGroupsFollowTheOrderOfTheGoals(t *testing.T) {
	groups, compared, short := long.Pick(25, 400), 0, 0
	for seed := range groups {
		p := generate.Group(generate.GroupOptions{People: 3 + seed%2, Months: 4, Seed: uint64(seed), Awkward: true})
		want, err := stateLiterally(p).best()
		if err != nil && !errors.Is(err, lp.ErrInfeasible) {
			continue // the simplex lost its precision
		}
		r, solveErr := Solve(t.Context(), p, Options{})
		status := portfolio.Optimal
		if err != nil {
			status = portfolio.Infeasible
		}
		if solveErr != nil || r.Status != status {
			t.Fatalf("seed %d: result %+v and error %v; the simplex says %v", seed, r, solveErr, err)
		}
		if err != nil {
			continue
		}
		f := salaries.Measure(p, r.Plan)
		got := slices.Concat([]float64{f.UnpaidCommitments}, f.Gaps, []float64{f.FromReserves})
		if floats.Distance(got, want, math.Inf(1)) > 0.05 {
			t.Errorf("seed %d: the goals are %.2f, and at best %.2f", seed, got, want)
		}
		paid := slices.IndexFunc(append(want[1:len(want)-1], 1), func(gap float64) bool { return gap > 0.005 })
		if s := r.Salaries; s.Until != s.Months.First+portfolio.Month(paid)-1 || !s.Proved {
			t.Errorf("seed %d: %+v, but the gaps are at best %.2f", seed, s.Paid, want)
		}
		compared++
		if r.Salaries.Short() {
			short++
		}
	}
	if compared < groups/2 || short < groups/4 || short == compared {
		t.Errorf("of %d groups %d were compared, and %d of those run short: too few of some kind", groups, compared, short)
	}
}
