package model

import (
	"cmp"
	"slices"

	"gonum.org/v1/gonum/graph/simple"
	"gonum.org/v1/gonum/graph/topo"
)

// A Part is a set of projects that share no expert with the rest, as a problem of its own.
type Part struct {
	*Problem
	ExpertIDs, ProjectIDs, ActivityIDs []int // their indices in the whole
}

// Parts divides the problem as finely as it can. Projects that need no expert, and experts whom no project needs,
// leave nothing to decide, and go with the first part.
func (p *Problem) Parts() []Part {
	ofExpert, ofProject, count := p.components()
	parts := make([]Part, max(count, 1))
	for i := range parts {
		parts[i].Problem = &Problem{}
	}
	expertAt, projectAt := make([]int, len(p.Experts)), make([]int, len(p.Projects))
	for e, expert := range p.Experts {
		part := &parts[ofExpert[e]]
		expertAt[e], part.ExpertIDs = len(part.ExpertIDs), append(part.ExpertIDs, e)
		part.Experts = append(part.Experts, expert)
	}
	for i, project := range p.Projects {
		part := &parts[ofProject[i]]
		projectAt[i], part.ProjectIDs = len(part.ProjectIDs), append(part.ProjectIDs, i)
		part.Projects = append(part.Projects, project)
	}
	activityAt := make([]int, len(p.Activities))
	for a, activity := range p.Activities {
		part := &parts[ofProject[activity.Project]]
		activityAt[a], part.ActivityIDs = len(part.ActivityIDs), append(part.ActivityIDs, a)
	}
	for _, activity := range p.Activities {
		part := &parts[ofProject[activity.Project]]
		activity.Project, activity.After = projectAt[activity.Project], renumber(activity.After, activityAt)
		if activity.Expert != Nobody {
			activity.Expert = expertAt[activity.Expert]
		}
		part.Activities = append(part.Activities, activity)
	}
	return parts
}

// components numbers the connected components of the graph that joins each expert to their projects.
func (p *Problem) components() (ofExpert, ofProject []int, count int) {
	g, experts := simple.NewUndirectedGraph(), len(p.Experts)
	for _, a := range p.Activities {
		if a.Expert != Nobody {
			g.SetEdge(g.NewEdge(simple.Node(a.Expert), simple.Node(experts+a.Project)))
		}
	}
	var components [][]int
	for _, nodes := range topo.ConnectedComponents(g) {
		var ids []int
		for _, node := range nodes {
			ids = append(ids, int(node.ID()))
		}
		components = append(components, ids)
	}
	slices.SortFunc(components, func(a, b []int) int { return cmp.Compare(slices.Min(a), slices.Min(b)) })
	of := make([]int, experts+len(p.Projects))
	for i, nodes := range components {
		for _, node := range nodes {
			of[node] = i
		}
	}
	return of[:experts], of[experts:], len(components)
}

// Join puts together a policy for each part, all under one rule.
func (p *Problem) Join(parts []Part, policies []Policy) Policy {
	whole := Policy{Hire: make([]int, len(p.Experts)), Rule: policies[0].Rule}
	for i, part := range parts {
		for e, week := range policies[i].Hire {
			whole.Hire[part.ExpertIDs[e]] = week
		}
		whole.Order = append(whole.Order, renumber(policies[i].Order, part.ActivityIDs)...)
	}
	return whole
}

func renumber(ids, to []int) (renumbered []int) {
	for _, id := range ids {
		renumbered = append(renumbered, to[id])
	}
	return renumbered
}
