package rounding

import (
	"cmp"
	"context"
	"math"
	"slices"

	"grantplan/portfolio"
)

// start gives every figure the same steps in each month of its span. It rounds each cell to the nearest step, and
// shares those out by largest remainders. A figure that goes on from the span before stays as it was if it can.
// Otherwise a work package that has lost steps so far comes first. It knows no rules, and returns false if ctx ends.
func (n *network) start(ctx context.Context) bool {
	s := starter{network: n, carry: make([]float64, len(n.nodes))}
	months := make([]portfolio.Month, len(n.nodes))
	for c, leaves := range n.cells {
		for _, v := range leaves {
			months[v] = n.model.Cells[c].Month
		}
	}
	for _, project := range n.projects {
		if ctx.Err() != nil {
			return false
		}
		cells := slices.DeleteFunc(slices.Clone(n.leaves[project]), func(v nodeID) bool { return n.nodes[v].demand })
		slices.SortStableFunc(cells, func(a, b nodeID) int { return cmp.Compare(months[a], months[b]) })
		for _, v := range cells {
			s.roundCell(v)
		}
	}
	return true
}

type starter struct {
	*network
	carry  []float64 // by demand leaf: the steps lost so far
	claims []claim
}

// steadiness is a priority, in steps, that no carry reaches.
const steadiness = 1e5

func (s *starter) roundCell(cell nodeID) {
	s.claims = s.claims[:0]
	var ideal float64
	for _, id := range s.nodes[cell].figures {
		f := &s.figures[id]
		priority := s.carry[f.work] / float64(f.months)
		if f.goesOn {
			priority = math.Copysign(steadiness, s.figures[id-1].mean()-float64(f.ideal))
		}
		s.claims = append(s.claims, newClaim(int32(id), float64(f.ideal), priority))
		ideal += float64(f.ideal)
	}
	apportion(s.claims, int32(math.Round(ideal+0.001)))
	for _, c := range s.claims {
		f := &s.figures[c.id]
		f.count = c.count * f.months
		s.carry[f.work] += float64(f.ideal)*float64(f.months) - float64(f.count)
	}
}

// A claim is a number rounded down, with its priority for being rounded up instead.
type claim struct {
	id, count int32
	priority  int32
}

// wholeAlready is the priority of a number that is whole already.
const wholeAlready = math.MinInt32

// newClaim counts in thousandths of a step, so that the solver's last digits decide nothing.
func newClaim(id int32, ideal, priority float64) claim {
	thousandths := int64(math.Round(1000 * ideal))
	c := claim{id: id, count: int32(thousandths / 1000), priority: wholeAlready}
	if remainder := int32(thousandths % 1000); remainder > 0 {
		c.priority = remainder + int32(math.Round(1000*priority))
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
