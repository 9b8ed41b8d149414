package priority

import (
	"context"
	"math"
	"slices"

	"grantplan/lsq"
)

var hard = math.Inf(1)

// rowTolerance is by how much a point may miss a hard row.
const rowTolerance = 1e-6

// A part is some of the variables that can still move, with their rows. The others stay as they are.
type part struct {
	search          *Search
	variables, rows []bool
}

func (s *Search) newPart() part {
	return part{s, make([]bool, len(s.problem.Variables)), make([]bool, len(s.problem.Rows))}
}

func (s *Search) canMove(j int32) bool {
	return s.problem.Variables[j].Lower < s.problem.Variables[j].Upper
}

// whole returns the part that has everything.
func (s *Search) whole() part {
	p := s.newPart()
	for j := range p.variables {
		p.variables[j] = s.canMove(int32(j))
	}
	for i := range p.rows {
		p.rows[i] = true
	}
	return p
}

// partWith returns some variables with all that hard rows tie to them.
func (s *Search) partWith(variables []int32) part {
	p, waiting := s.newPart(), slices.Clone(variables)
	for _, j := range variables {
		p.variables[j] = true
	}
	for k := 0; k < len(waiting); k++ {
		for _, i := range s.rowsOf[waiting[k]] {
			if p.rows[i] {
				continue
			}
			p.rows[i] = true
			for _, t := range s.problem.Rows[i].Terms {
				if !p.variables[t.Variable] && s.canMove(t.Variable) {
					p.variables[t.Variable], waiting = true, append(waiting, t.Variable)
				}
			}
		}
	}
	return p
}

// rowsByVariable lists the hard rows of each variable.
func rowsByVariable(p *lsq.Problem) [][]int32 {
	rowsOf := make([][]int32, len(p.Variables))
	for i := range p.Rows {
		if row := &p.Rows[i]; row.Below == hard || row.Above == hard {
			for _, t := range row.Terms {
				rowsOf[t.Variable] = append(rowsOf[t.Variable], int32(i))
			}
		}
	}
	return rowsOf
}

// minimise returns the proven optimum of solve.
func (p part) minimise(ctx context.Context, costs []float64) (*lsq.Result, error) {
	found, err := p.solve(ctx, costs)
	if err == nil && found.Status != lsq.Optimal {
		return nil, ErrUnproven
	}
	return found, err
}

// solve solves the part for some costs or, given none, for the problem's own objective. The result's X and
// Multipliers are those of the whole problem. X keeps the hard rows, but need not be proven the best.
func (p part) solve(ctx context.Context, costs []float64) (*lsq.Result, error) {
	whole := &p.search.problem
	var own lsq.Problem
	var ownCosts []float64
	x, position := make([]float64, len(whole.Variables)), make([]int32, len(whole.Variables))
	for j, v := range whole.Variables {
		x[j] = v.Lower
		if !p.variables[j] {
			continue
		}
		if costs != nil {
			v.Weight, ownCosts = 0, append(ownCosts, costs[j])
		}
		position[j], own.Variables = int32(len(own.Variables)), append(own.Variables, v)
	}
	copy(x, p.search.x)
	rows := p.addRows(&own, x, position, costs == nil)

	found, err := lsq.SolveWithCosts(ctx, &own, ownCosts, lsq.Settings{Tolerance: rowTolerance})
	if err != nil {
		return nil, err
	}
	if usable := found.Status == lsq.Optimal || found.Status == lsq.Stalled && found.Violation <= rowTolerance; !usable {
		return nil, ErrUnproven
	}
	for j, moves := range p.variables {
		if moves {
			x[j] = found.X[position[j]]
		}
	}
	multipliers := make([]float64, len(whole.Rows))
	for at, i := range rows {
		multipliers[i] = found.Multipliers[at]
	}
	found.X, found.Multipliers = x, multipliers
	return found, nil
}

// addRows gives own the part's rows on the variables at their positions, and returns the index that each has in the
// whole. The other variables stay at x.
func (p part) addRows(own *lsq.Problem, x []float64, position []int32, withSoftSides bool) (indices []int) {
	var terms []lsq.Term
	for i, row := range p.search.problem.Rows {
		if !withSoftSides {
			dropSoftSides(&row)
		}
		if !p.rows[i] || row.Below == 0 && row.Above == 0 {
			continue
		}
		if p.search.x != nil {
			admit(&row, row.Value(x))
		}
		first, still := len(terms), 0.0
		for _, t := range row.Terms {
			if p.variables[t.Variable] {
				terms = append(terms, lsq.Term{Variable: position[t.Variable], Coefficient: t.Coefficient})
			} else {
				still += t.Coefficient * x[t.Variable]
			}
		}
		row.Terms, row.Lower, row.Upper = terms[first:], row.Lower-still, row.Upper-still
		if len(row.Terms) > 0 || p.search.x == nil {
			own.Rows, indices = append(own.Rows, row), append(indices, i)
		}
	}
	joinBlocks(own.Rows)
	return indices
}

func dropSoftSides(row *lsq.Row) {
	if row.Below != hard {
		row.Below = 0
	}
	if row.Above != hard {
		row.Above = 0
	}
}

// admit moves a hard limit that a value misses by rounding error, so that the search's own point always keeps it.
func admit(row *lsq.Row, value float64) {
	switch missed := value < row.Lower && row.Below == hard || value > row.Upper && row.Above == hard; {
	case missed && row.Lower == row.Upper:
		row.Lower, row.Upper = value, value
	case missed:
		row.Lower, row.Upper = min(row.Lower, value), max(row.Upper, value)
	}
}

// joinBlocks has the rows that are not Local factored as one, if they are few. A linear program ties them too tightly
// for their separate blocks to precondition it well.
func joinBlocks(rows []lsq.Row) {
	const few = 1000
	count := 0
	for i := range rows {
		if rows[i].Block != lsq.Local {
			count++
		}
	}
	for i := 0; i < len(rows) && count <= few; i++ {
		rows[i].Block = min(rows[i].Block, 0)
	}
}
