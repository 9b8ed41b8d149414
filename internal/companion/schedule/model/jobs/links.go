package jobs

import (
	"cmp"
	"math"
	"slices"

	"grantplan/internal/companion/schedule/model"
)

// inOrder sorts a project's tasks so that each is behind those that it has to follow. Otherwise they go by their
// team's Order, and those without one come last, so that they fill in around the others.
func inOrder(p *model.Problem, tasks []int) []int {
	rank := func(task int) int {
		if order := p.Teams[p.Tasks[task].Team].Order; order != nil {
			return *order
		}
		return math.MaxInt
	}
	byOrder := slices.SortedStableFunc(slices.Values(tasks), func(a, b int) int { return cmp.Compare(rank(a), rank(b)) })
	if !slices.ContainsFunc(tasks, func(task int) bool { return p.Tasks[task].After != nil }) {
		return byOrder
	}
	sorted, seen := make([]int, 0, len(tasks)), map[int]bool{}
	var visit func(b int)
	visit = func(b int) {
		if seen[b] || p.Need(b) == 0 { // a task with nothing left is in nobody's way
			return
		}
		seen[b] = true
		for _, a := range byOrder {
			if p.Precedes(a, b) {
				visit(a)
			}
		}
		for _, a := range p.Tasks[b].After {
			visit(a)
		}
		sorted = append(sorted, b)
	}
	for _, task := range byOrder {
		visit(task)
	}
	return sorted
}

// orderApplies reports whether task a, which should go before task b, is to be kept so.
func (r *reducer) orderApplies(a, b int, tie Tie) bool {
	cannotWait := r.decided[b].work > 0 || r.decided[a].work > 0 && r.Problem.UnderWay(b)
	return tie == Firm || !cannotWait
}

// order keeps task a ahead of task b of a later team. Each may have Fixed rows, a job, both or neither. What b did in
// the past binds nothing.
func (r *reducer) order(a, b int) {
	first, second := r.decided[a], r.decided[b]
	switch {
	case first.job != nobody && second.job != nobody:
		r.Jobs[first.job].Later = append(r.Jobs[first.job].Later, second.job)
		r.Jobs[second.job].Earlier = append(r.Jobs[second.job].Earlier, first.job)
	case first.job != nobody && second.Last >= r.Problem.PlanFrom:
		r.Jobs[first.job].End.Last = min(r.Jobs[first.job].End.Last, second.Last-1)
	case second.job != nobody:
		r.Jobs[second.job].End.First = max(r.Jobs[second.job].End.First, first.Last+1)
	}
	if first.job != nobody && second.First >= r.Problem.PlanFrom {
		r.Jobs[first.job].LeadBy = min(r.Jobs[first.job].LeadBy, second.First)
	}
	if second.job != nobody && second.Empty() && !first.Empty() {
		lead := r.Problem.Lead(max(first.work, r.Problem.Need(a)))
		r.Jobs[second.job].Start.First = max(r.Jobs[second.job].Start.First, r.Base[a].Reaches(lead))
	}
}

// link has task a end before task b starts, as far as that is still to be decided.
func (r *reducer) link(p *Project, a, b int) {
	first, second := r.decided[a], r.decided[b]
	switch {
	case !second.Empty():
		if first.job != nobody && second.First >= r.Problem.PlanFrom {
			r.Jobs[first.job].End.Last = min(r.Jobs[first.job].End.Last, second.First-1)
		}
	case second.job == nobody:
	case first.job == nobody:
		r.Jobs[second.job].Start.First = max(r.Jobs[second.job].Start.First, first.Last+1)
	default:
		r.Jobs[first.job].Successors = append(r.Jobs[first.job].Successors, second.job)
		r.Jobs[second.job].Predecessors = append(r.Jobs[second.job].Predecessors, first.job)
		p.Linked = true
	}
}
