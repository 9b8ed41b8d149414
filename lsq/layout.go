package lsq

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
	bothSides sideKind = iota // of a row whose range is one point
	lowerSide                 // of any other row
	upperSide
)

// row returns the side as a row whose range is one point.
func (s side) row(p *Problem) Row {
	r := p.Rows[s.index]
	switch s.kind {
	case lowerSide:
		r.Upper, r.Above = r.Lower, 0
	case upperSide:
		r.Lower, r.Below = r.Upper, 0
	case bothSides:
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
	return sides
}

func newLayout(w *workspace, p *Problem) layout {
	sides := listSides(p)
	ofVariable, ofSide, count := findGroups(w, p, sides)
	l := layout{sides: make([]side, 0, len(sides)), blocks: w.list(len(sides))[:0], column: w.list(len(p.Variables))}
	for i, s := range sides {
		if ofSide[i] < 0 {
			l.sides, l.blocks = append(l.sides, s), append(l.blocks, p.Rows[s.index].Block)
		}
	}
	variables, rows := bucket(w, ofVariable, count), bucket(w, ofSide, count)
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
func findGroups(w *workspace, p *Problem, sides []side) (ofVariable, ofSide []int32, count int) {
	linked := newForest(w, len(p.Variables))
	for i := range p.Rows {
		if p.Rows[i].Block == Local {
			linked.joinTerms(p.Rows[i].Terms)
		}
	}
	ofVariable, count = linked.labels()
	sizes := w.list(count)
	for _, k := range ofVariable {
		sizes[k]++
	}
	ofSide = w.list(len(sides))
	for i, s := range sides {
		ofSide[i] = -1
		if r := &p.Rows[s.index]; r.Block == Local && len(r.Terms) > 0 {
			if k := ofVariable[r.Terms[0].Variable]; sizes[k] <= maxGroup {
				ofSide[i] = k
			}
		}
	}
	return ofVariable, ofSide, count
}
