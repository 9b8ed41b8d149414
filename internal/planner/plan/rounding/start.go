package rounding

import (
	"cmp"
	"context"
	"math"
	"slices"

	"grantplan/internal/rules/audit"
	"grantplan/portfolio"
)

// start rounds every cell and every figure either up or down, by largest remainders. It goes through each project's
// months in order and carries what it has gained or lost, so that the totals of the project, of its work packages and
// of its lines stay near what they were. It knows no rules. It returns false if ctx ends.
func (n *network) start(ctx context.Context) bool {
	s := starter{network: n, workCarry: make([]float64, len(n.nodes)), lineCarry: make([]float64, len(n.lines))}
	s.lineOf = make([]int32, len(n.figures))
	for i, l := range n.lines {
		for k := range n.unrounded.Lines[l.index].Hours {
			s.lineOf[int(l.first)+k] = int32(i)
		}
	}
	months := make([]portfolio.Month, len(n.nodes))
	for c, leaves := range n.cells {
		for _, v := range leaves {
			months[v] = n.model.Cells[audit.CellID(c)].Month
		}
	}
	for _, project := range n.projects {
		if ctx.Err() != nil {
			return false
		}
		cells := slices.DeleteFunc(slices.Clone(n.leaves[project]), func(v nodeID) bool { return n.nodes[v].demand })
		slices.SortStableFunc(cells, func(a, b nodeID) int { return cmp.Compare(months[a], months[b]) })
		for carry := 0.0; len(cells) > 0; {
			size := 1
			for size < len(cells) && months[cells[size]] == months[cells[0]] {
				size++
			}
			carry = s.roundCells(cells[:size], carry)
			cells = cells[size:]
		}
	}
	return true
}

type starter struct {
	*network
	lineOf               []int32   // by figure
	workCarry, lineCarry []float64 // steps lost so far, by demand leaf and by line
	claims               []claim
}

// roundCells rounds one month of a project, given the steps carried into it, and returns those carried out.
func (s *starter) roundCells(cells []nodeID, carry float64) float64 {
	claims := make([]claim, len(cells))
	for i, v := range cells {
		var ideal float64
		for _, f := range s.nodes[v].figures {
			ideal += float64(s.figures[f].ideal)
		}
		claims[i] = newClaim(int32(v), ideal, 0)
		carry += ideal
	}
	apportion(claims, int32(math.Round(carry+0.001)))
	slices.SortFunc(claims, func(a, b claim) int { return cmp.Compare(a.id, b.id) })
	for _, c := range claims {
		carry -= s.splitCell(nodeID(c.id), c.count)
	}
	return carry
}

// splitCell shares out a cell's steps among its figures, and returns how many they took.
func (s *starter) splitCell(cell nodeID, steps int32) (taken float64) {
	s.claims = s.claims[:0]
	for _, id := range s.nodes[cell].figures {
		f := &s.figures[id]
		s.claims = append(s.claims, newClaim(int32(id), float64(f.ideal), s.workCarry[f.work]+s.lineCarry[s.lineOf[id]]))
	}
	apportion(s.claims, steps)
	for _, c := range s.claims {
		f := &s.figures[c.id]
		f.count = c.count
		lost := float64(f.ideal) - float64(f.count)
		s.workCarry[f.work] += lost
		s.lineCarry[s.lineOf[c.id]] += lost
		taken += float64(f.count)
	}
	return taken
}

// A claim is a number rounded down, with its priority for being rounded up instead.
type claim struct {
	id, count int32
	priority  int32
}

// wholeAlready is the priority of a number that is whole already.
const wholeAlready = math.MinInt32

// newClaim counts in thousandths of a step, so that the solver's last digits decide nothing.
func newClaim(id int32, ideal, carry float64) claim {
	thousandths := int64(math.Round(1000 * ideal))
	c := claim{id: id, count: int32(thousandths / 1000), priority: wholeAlready}
	if remainder := int32(thousandths % 1000); remainder > 0 {
		c.priority = remainder + int32(math.Round(1000*carry))
	}
	return c
}

// apportion rounds up the best claims, to bring their sum as near to total as it can. It reorders them.
func apportion(claims []claim, total int32) {
	for _, c := range claims {
		total -= c.count
	}
	slices.SortFunc(claims, func(a, b claim) int {
		return cmp.Or(cmp.Compare(b.priority, a.priority), cmp.Compare(a.id, b.id))
	})
	for i := 0; i < min(int(total), len(claims)) && claims[i].priority != wholeAlready; i++ {
		claims[i].count++
	}
}
