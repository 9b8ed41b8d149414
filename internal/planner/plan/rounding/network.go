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
// The nodes make two trees on one root. Hours come down the supply tree to its leaves, the cells; cross by a figure
// to a leaf of the demand tree, a work package; and go up to the root again. Where only some of the figures of a cell
// or work package exist in a scenario, it has a leaf for each set of setups.
type node struct {
	parent   nodeID
	demand   bool
	project  portfolio.ProjectID // of a leaf
	setups   setID               // of a leaf
	children []nodeID
	figures  []figureID // of a leaf
	entries  []entry    // the rules that count this node
}

// A figure is the hours of one researcher on one work package in one month, in steps.
type figure struct {
	cell, work nodeID // both root if no setup has the figure
	count      int32
	ideal      float32 // before rounding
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

	lines     []line
	cells     [][]nodeID            // leaves by audit.CellID
	packages  [][]nodeID            // leaves by work package
	projects  []portfolio.ProjectID // those with figures, in order of name
	leaves    [][]nodeID            // by project
	unrounded portfolio.Plan
}

// A line is a run of figures that make up a line of the plan.
type line struct {
	index int // in the plan
	first figureID
}

// newNetwork makes the leaves and figures. It goes by name, so that the order of the workbook's rows breaks no tie.
// It returns nil if ctx ends.
func newNetwork(ctx context.Context, m *audit.Model, plan portfolio.Plan, g grid) *network {
	p := m.Portfolio
	n := &network{
		grid: g, model: m, unrounded: plan,
		nodes:    make([]node, 1, 1+2*len(m.Cells)),
		cells:    make([][]nodeID, len(m.Cells)),
		packages: make([][]nodeID, len(p.Packages)),
		leaves:   make([][]nodeID, len(p.Projects)),
	}
	figures := 0
	for i, l := range plan.Lines {
		n.lines = append(n.lines, line{index: i})
		figures += len(l.Hours)
	}
	slices.SortFunc(n.lines, func(a, b line) int { return compareNames(p, &plan.Lines[a.index], &plan.Lines[b.index]) })
	n.figures = make([]figure, 0, figures)
	for i := range n.lines {
		if ctx.Err() != nil {
			return nil
		}
		n.lines[i].first = figureID(len(n.figures))
		n.addLine(&plan.Lines[n.lines[i].index])
	}
	n.linkFigures()
	return n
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

func (n *network) addLine(l *portfolio.Line) {
	spans := make([]portfolio.Span, len(n.model.Setups))
	for setup := range spans {
		spans[setup] = n.model.OpenMonths(setup, l.Package, l.Researcher)
	}
	project := n.model.Portfolio.Packages[l.Package].Project
	origin := n.model.Origin(l.Package, l.Researcher)
	members := make([]byte, len(spans))
	for k, hours := range l.Hours {
		month := l.First + portfolio.Month(k)
		for setup, span := range spans {
			members[setup] = 0
			if span.Contains(month) {
				members[setup] = 1
			}
		}
		if !slices.Contains(members, 1) {
			n.figures = append(n.figures, figure{})
			continue
		}
		set := n.intern(members)
		n.figures = append(n.figures, figure{
			cell:  n.leaf(&n.cells[origin+audit.CellID(month)], project, set, false),
			work:  n.leaf(&n.packages[l.Package], project, set, true),
			ideal: float32(max(0, hours) / n.step),
		})
	}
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

// linkFigures gives each leaf its figures, out of one allocation.
func (n *network) linkFigures() {
	degree := make([]int, len(n.nodes))
	for _, f := range n.figures {
		degree[f.cell]++
		degree[f.work]++
	}
	all := make([]figureID, 2*len(n.figures))
	for v := 1; v < len(n.nodes); v++ {
		n.nodes[v].figures, all = all[:0:degree[v]], all[degree[v]:]
	}
	for i, f := range n.figures {
		if f.cell != root {
			n.nodes[f.cell].figures = append(n.nodes[f.cell].figures, figureID(i))
			n.nodes[f.work].figures = append(n.nodes[f.work].figures, figureID(i))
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
	if tops = slices.Compact(tops); len(tops) == 1 {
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

// plan returns the figures as they stand.
func (n *network) plan() portfolio.Plan {
	hours := make([]float64, len(n.figures))
	for i, f := range n.figures {
		hours[i] = n.hours(f.count)
	}
	lines := slices.Clone(n.unrounded.Lines)
	for _, l := range n.lines {
		length := len(lines[l.index].Hours)
		lines[l.index].Hours = hours[l.first:][:length:length]
	}
	return portfolio.Plan{Lines: lines}
}
