package rounding

import (
	"cmp"
	"context"
	"slices"

	"grantplan/internal/rules/audit"
	"grantplan/portfolio"
)

type (
	nodeID   int32
	figureID int32
)

// root is where all hours come from and go back to.
const root nodeID = 0

// A node is a sum of figures, and also the edge that joins it to its parent.
//
// The nodes make two trees on one root. Hours come down the supply tree to its leaves, the cells of a span; cross by a
// figure to a leaf of the demand tree, a work package; and go up to the root again. Where only some of the figures of a
// cell or work package exist in a scenario, it has a leaf for each set of setups.
type node struct {
	parent   nodeID
	demand   bool
	project  portfolio.ProjectID // of a leaf
	setups   setID               // of a leaf
	months   int32               // of a cell's span
	children []nodeID
	figures  []figureID // of a leaf
	entries  []entry    // the rules that count this node
}

// A figure is the hours of one researcher on one work package over a span, in steps.
type figure struct {
	cell, work nodeID
	count      int32
	months     int32
	at         int32   // where its first month is among the months of all lines
	ideal      float32 // a month, before rounding
	up, down   float32 // the proximal cost of a step more and of a step less
	goesOn     bool    // the figure before it is of the same line, and the same but for its months
}

// A setID indexes network.sets.
type setID int32

// A network is a plan as a flow.
type network struct {
	grid
	model   *audit.Model
	nodes   []node
	figures []figure
	sets    []string // a byte for each setup: 1 if it belongs to the set

	spans     []spanCells
	lines     []line
	months    int32                 // of all lines
	cells     [][]nodeID            // leaves by audit.CellID, under the first month of their span
	packages  [][]nodeID            // leaves by work package
	projects  []portfolio.ProjectID // those with figures, in order of name
	leaves    [][]nodeID            // by project
	unrounded portfolio.Plan
}

// A line is a line of the plan.
type line struct {
	index int   // in the plan
	at    int32 // where its first month is among the months of all lines
}

// newNetwork makes the leaves and figures. It goes by name, so that the order of the workbook's rows breaks no tie.
// It returns nil if ctx ends.
func newNetwork(ctx context.Context, m *audit.Model, plan portfolio.Plan, g grid, c *spanIndex) *network {
	p := m.Portfolio
	n := &network{
		grid: g, model: m, unrounded: plan,
		nodes:    make([]node, 1, 1+len(m.Cells)),
		cells:    make([][]nodeID, len(m.Cells)),
		packages: make([][]nodeID, len(p.Packages)),
		leaves:   make([][]nodeID, len(p.Projects)),
	}
	for i := range plan.Lines {
		n.lines = append(n.lines, line{index: i})
	}
	slices.SortFunc(n.lines, func(a, b line) int { return compareNames(p, &plan.Lines[a.index], &plan.Lines[b.index]) })
	b := builder{network: n, spanIndex: c, spanAt: make([]int32, len(c.begins))}
	for i := range n.lines {
		if ctx.Err() != nil {
			return nil
		}
		l := &plan.Lines[n.lines[i].index]
		n.lines[i].at = n.months
		b.addLine(l)
		n.months += int32(len(l.Hours))
	}
	b.linkFigures()
	return n
}

type builder struct {
	*network
	*spanIndex
	spanAt   []int32 // by slot: the index of the span that begins there, plus 1
	finished []bool  // by figure: its work package needs no more hours, and it has none
}

func compareNames(p *portfolio.Portfolio, a, b *portfolio.Line) int {
	v, w := &p.Packages[a.Package], &p.Packages[b.Package]
	switch {
	case v == w:
		return cmp.Compare(p.Researchers[a.Researcher].Name, p.Researchers[b.Researcher].Name)
	case v.Project == w.Project:
		return cmp.Compare(v.Name, w.Name)
	}
	return cmp.Compare(p.Projects[v.Project].Name, p.Projects[w.Project].Name)
}

func (b *builder) addLine(l *portfolio.Line) {
	spans := make([]portfolio.Span, len(b.model.Setups))
	for setup := range spans {
		spans[setup] = b.model.OpenMonths(setup, l.Package, l.Researcher)
	}
	project := b.model.Portfolio.Packages[l.Package].Project
	origin := b.model.Origin(l.Package, l.Researcher)
	members := make([]byte, len(spans))
	for k, hours := range l.Hours {
		month := l.First + portfolio.Month(k)
		slot := b.slot(l.Researcher, month)
		if !b.begins[slot] {
			continue
		}
		for setup, span := range spans {
			members[setup] = 0
			if span.Contains(month) {
				members[setup] = 1
			}
		}
		if !slices.Contains(members, 1) {
			continue
		}
		set, s := b.intern(members), b.spanFrom(slot, month)
		f := figure{
			cell:   b.leaf(&b.cells[origin+audit.CellID(month)], project, set, false),
			work:   b.leaf(&b.packages[l.Package], project, set, true),
			months: s.months, at: b.months + int32(k), ideal: float32(max(0, hours) / b.step),
		}
		if cell := &b.nodes[f.cell]; cell.months == 0 {
			cell.months, s.leaves = s.months, append(s.leaves, f.cell)
		}
		if n := len(b.figures); k > 0 && n > 0 && sameHours(hours, l.Hours[k-1]) {
			f.goesOn = b.figures[n-1].at+b.figures[n-1].months == f.at
		}
		b.figures = append(b.figures, f)
		b.finished = append(b.finished, !b.needed[l.Package] && sameHours(hours, 0))
	}
}

// spanFrom returns the span that begins in a slot, adding it if need be.
func (b *builder) spanFrom(slot int32, first portfolio.Month) *spanCells {
	if b.spanAt[slot] == 0 {
		b.spans = append(b.spans, spanCells{first: first, months: b.length(slot)})
		b.spanAt[slot] = int32(len(b.spans))
	}
	return &b.spans[b.spanAt[slot]-1]
}

func (n *network) intern(members []byte) setID {
	for i, set := range n.sets {
		if set == string(members) {
			return setID(i)
		}
	}
	n.sets = append(n.sets, string(members))
	return setID(len(n.sets) - 1)
}

// leaf returns the one of a cell's or work package's leaves that has the given set, adding it if need be.
func (n *network) leaf(among *[]nodeID, project portfolio.ProjectID, set setID, demand bool) nodeID {
	for _, v := range *among {
		if n.nodes[v].setups == set {
			return v
		}
	}
	v := nodeID(len(n.nodes))
	n.nodes = append(n.nodes, node{demand: demand, project: project, setups: set})
	*among = append(*among, v)
	if len(n.leaves[project]) == 0 {
		n.projects = append(n.projects, project)
	}
	n.leaves[project] = append(n.leaves[project], v)
	return v
}

// linkFigures gives each leaf its figures, out of one allocation. It leaves out those of finished work packages,
// which so stay empty, unless the cell has no other.
func (b *builder) linkFigures() {
	degree, hasOther := make([]int, len(b.nodes)), make([]bool, len(b.nodes))
	for i, f := range b.figures {
		degree[f.cell]++
		degree[f.work]++
		hasOther[f.cell] = hasOther[f.cell] || !b.finished[i]
	}
	all := make([]figureID, 2*len(b.figures))
	for v := 1; v < len(b.nodes); v++ {
		b.nodes[v].figures, all = all[:0:degree[v]], all[degree[v]:]
	}
	for i, f := range b.figures {
		if !b.finished[i] || !hasOther[f.cell] {
			b.nodes[f.cell].figures = append(b.nodes[f.cell].figures, figureID(i))
			b.nodes[f.work].figures = append(b.nodes[f.work].figures, figureID(i))
		}
	}
}

// exists reports whether a setup has the figures of a leaf.
func (n *network) exists(leaf nodeID, setup int) bool {
	return n.sets[n.nodes[leaf].setups][setup] == 1
}

// enclose returns the node that sums some leaves, adding it if need be. Any node that was enclosed before must lie
// wholly inside or outside them.
func (n *network) enclose(leaves []nodeID) nodeID {
	var tops []nodeID
	for _, v := range leaves {
		tops = append(tops, n.top(v))
	}
	slices.Sort(tops)
	tops = slices.Compact(tops)
	if len(tops) == 1 {
		return tops[0]
	}
	sum := nodeID(len(n.nodes))
	n.nodes = append(n.nodes, node{demand: n.nodes[tops[0]].demand, children: tops})
	for _, v := range tops {
		n.nodes[v].parent = sum
	}
	return sum
}

// top returns the child of the root that v lies under.
func (n *network) top(v nodeID) nodeID {
	for n.nodes[v].parent != root {
		v = n.nodes[v].parent
	}
	return v
}

func (n *network) eachLeaf(v nodeID, visit func(*node)) {
	if n.nodes[v].figures != nil {
		visit(&n.nodes[v])
	}
	for _, child := range n.nodes[v].children {
		n.eachLeaf(child, visit)
	}
}

// competitors returns, in order of name, the projects that draw on the same people's months or years as some nodes do.
func (n *network) competitors(nodes ...nodeID) []portfolio.ProjectID {
	tops, found := map[nodeID]bool{}, make([]bool, len(n.leaves))
	for _, v := range nodes {
		n.eachLeaf(v, func(leaf *node) {
			for _, f := range leaf.figures {
				tops[n.top(n.figures[f].cell)] = true
			}
		})
	}
	for top := range tops {
		n.eachLeaf(top, func(leaf *node) { found[leaf.project] = true })
	}
	return slices.DeleteFunc(slices.Clone(n.projects), func(p portfolio.ProjectID) bool { return !found[p] })
}

// count returns the steps that a leaf has.
func (n *network) count(leaf nodeID) (steps float64) {
	for _, f := range n.nodes[leaf].figures {
		steps += float64(n.figures[f].count)
	}
	return steps
}
