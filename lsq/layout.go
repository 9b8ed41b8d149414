package lsq

import "math"

// maxGroup is the most variables that Local rows may tie together. A group costs the square of its size:
// half a megabyte at this one. The rows of a larger group stay in the Newton system.
const maxGroup = 256

// A layout orders a problem for elimination. Rows that stay in the Newton system come first. The local rows
// follow, group by group, and each group's variables are consecutive too.
type layout struct {
	sides  []side  // the form's rows
	blocks []int32 // of each row that stays
	groups []group
	column []int32 // position of each variable
	linked int     // variables in groups; the others come after them
}

// A group is local rows and the variables that they share.
type group struct{ firstRow, rows, first, size int32 }

// A side is what one row of the form stands for.
type side struct {
	index int32
	kind  sideKind
}

type sideKind uint8

const (
	bothSides  sideKind = iota // of a row whose range is one point
	lowerSide                  // of any other row
	upperSide                  //
	upperBound                 // of a variable that also has a lower bound
)

// row returns the side as a row whose range is one point.
func (s side) row(p *Problem) Row {
	if s.kind == upperBound {
		upper := p.Variables[s.index].Upper
		return Row{Terms: []Term{{s.index, 1}}, Lower: upper, Upper: upper, Above: math.Inf(1), Block: Local}
	}
	r := p.Rows[s.index]
	switch s.kind {
	case lowerSide:
		r.Upper, r.Above = r.Lower, 0
	case upperSide:
		r.Lower, r.Below = r.Upper, 0
	case bothSides, upperBound:
	}
	return r
}

func listSides(p *Problem) []side {
	sides := make([]side, 0, len(p.Rows))
	for i := range p.Rows {
		r := &p.Rows[i]
		if r.Lower == r.Upper && (r.floor() || r.ceiling()) {
			sides = append(sides, side{int32(i), bothSides})
			continue
		}
		if r.floor() {
			sides = append(sides, side{int32(i), lowerSide})
		}
		if r.ceiling() {
			sides = append(sides, side{int32(i), upperSide})
		}
	}
	for j, v := range p.Variables {
		if isFinite(v.Lower) && isFinite(v.Upper) && v.Lower < v.Upper {
			sides = append(sides, side{int32(j), upperBound})
		}
	}
	return sides
}

func newLayout(p *Problem) layout {
	sides := listSides(p)
	ofVariable, ofSide, count := findGroups(p, sides)
	l := layout{sides: make([]side, 0, len(sides)), column: make([]int32, len(p.Variables))}
	for i, s := range sides {
		if ofSide[i] < 0 {
			l.sides, l.blocks = append(l.sides, s), append(l.blocks, s.row(p).Block)
		}
	}
	variables, rows := bucket(ofVariable, count), bucket(ofSide, count)
	placed := int32(0)
	place := func(k int) {
		for _, j := range variables.of(k) {
			l.column[j] = placed
			placed++
		}
	}
	for k := range count {
		if members := rows.of(k); len(members) > 0 {
			l.groups = append(l.groups, group{int32(len(l.sides)), int32(len(members)), placed, int32(len(variables.of(k)))})
			for _, i := range members {
				l.sides = append(l.sides, sides[i])
			}
			place(k)
		}
	}
	l.linked = int(placed)
	for k := range count {
		if len(rows.of(k)) == 0 {
			place(k)
		}
	}
	return l
}

// findGroups labels the variables that local rows tie together, and those rows. Other rows get -1.
func findGroups(p *Problem, sides []side) (ofVariable, ofSide []int32, count int) {
	linked := newForest(len(p.Variables))
	for i := range p.Rows {
		if p.Rows[i].Block == Local {
			linked.joinTerms(p.Rows[i].Terms)
		}
	}
	ofVariable, count = linked.labels()
	sizes := make([]int32, count)
	for _, k := range ofVariable {
		sizes[k]++
	}
	ofSide = make([]int32, len(sides))
	for i, s := range sides {
		ofSide[i] = -1
		if r := s.row(p); r.Block == Local && len(r.Terms) > 0 {
			if k := ofVariable[r.Terms[0].Variable]; sizes[k] <= maxGroup {
				ofSide[i] = k
			}
		}
	}
	return ofVariable, ofSide, count
}
