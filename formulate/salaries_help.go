package formulate

import (
	"cmp"
	"context"
	"math"
	"slices"

	"grantplan/formulate/internal/priority"
	"grantplan/internal/numeric/parallel"
	"grantplan/internal/rules/audit"
	"grantplan/internal/rules/funds"
	"grantplan/lsq"
	"grantplan/portfolio"
)

// A helpFinder looks for changes that put off the first gap. The prices of that gap say which are worth trying, and
// planning again says what each one gives.
type helpFinder struct {
	model
	first *firstGap
	money []funds.Fund
}

const (
	mostTried  = 2    // single grants, and single moves
	leastPrice = 1e-6 // a smaller multiplier is the solver's rounding error
)

// findHelps returns the help of more money and that of moves, the longest first. Where no single grant or move is
// enough, as when two groups run short in one month, it tries several together.
func findHelps(ctx context.Context, first *firstGap) []portfolio.Help {
	if !first.Short() || first.prices == nil {
		return nil
	}
	f := helpFinder{first.model, first, first.model.in.funds[baseSetup]}
	spent := f.spentGrants()
	singleMoves, allMoves := f.promisingMoves(spent)
	var ofMoney, ofMoves []portfolio.Help
	parallel.Do(func() { ofMoney = tryEachThenAll(ctx, spent, spent, f.tryMoney) },
		func() { ofMoves = tryEachThenAll(ctx, singleMoves, allMoves, f.tryMoves) })
	helps := slices.Concat(ofMoves, ofMoney) // of two that last as long, the one that costs nothing comes first
	slices.SortStableFunc(helps, func(a, b portfolio.Help) int { return cmp.Compare(b.Paid.Until, a.Paid.Until) })
	return helps
}

func tryEachThenAll[T any](
	ctx context.Context, each, all []T, try func(context.Context, []T) []portfolio.Help,
) []portfolio.Help {
	found := make([][]portfolio.Help, min(len(each), mostTried))
	parallel.Each(len(found), func(k int) { found[k] = try(ctx, each[k:k+1]) })
	if helps := slices.Concat(found...); len(helps) > 0 || len(all) < 2 {
		return helps
	}
	return try(ctx, all)
}

// check plans a changed portfolio, and returns the help if everyone is then paid for longer.
func (f helpFinder) check(ctx context.Context, changed *portfolio.Portfolio, help portfolio.Help) []portfolio.Help {
	again, err := planAgain(ctx, changed)
	if err != nil || again.Until <= f.first.Until {
		return nil
	}
	help.Paid = again.Paid
	return []portfolio.Help{help}
}

// limitsMoney reports whether a row keeps a project within its Balance or Budget.
func limitsMoney(means *meaning) bool {
	return means.Kind.InMoney() && means.Kind != portfolio.PeriodCap
}

// spentGrants returns the projects whose money has a price. Those come first that could pay for most from the first
// gap on.
func (f helpFinder) spentGrants() (projects []portfolio.ProjectID) {
	for i := range f.problem.meanings {
		means := &f.problem.meanings[i]
		if limitsMoney(means) && -f.first.prices[i]*f.in.meanCost > leastPrice && !slices.Contains(projects, means.Project) {
			projects = append(projects, means.Project)
		}
	}
	reach := make([]float64, len(f.in.Projects))
	for j, a := range f.layout.allocations {
		if person := &f.in.Researchers[a.researcher]; person.Covered() {
			later := a.months.Intersect(portfolio.Span{First: f.first.Until + 1, Last: portfolio.Latest})
			pay := person.Capacity(a.months.First) * person.Rate(a.months.First)
			reach[f.layout.projectOf(int32(j))] += pay * float64(later.Len())
		}
	}
	slices.SortStableFunc(projects, func(a, b portfolio.ProjectID) int { return cmp.Compare(reach[b], reach[a]) })
	return projects
}

// tryMoney finds how long more money on some projects can pay everyone, and the least that does so.
func (f helpFinder) tryMoney(ctx context.Context, projects []portfolio.ProjectID) []portfolio.Help {
	goals := newSalaryGoals(f.model)
	var extra priority.Goal
	for _, project := range projects {
		extra = append(extra, f.addExtraMoney(goals, project))
	}
	search := priority.New(&goals.Problem, append(goals.inOrder(), extra)...)
	first, err := goals.payInFull(ctx, f.model, search)
	if err != nil || first.Until <= f.first.Until {
		return nil
	}
	search.Replace(extra)
	least, err := search.Try(ctx)
	if err != nil {
		return nil
	}
	var help portfolio.Help
	changed := f.in.With()
	for k, project := range projects {
		if amount := extra[k : k+1].Value(least.X); amount > audit.MoneyTolerance {
			help.Money = append(help.Money, portfolio.ExtraMoney{Project: project, Amount: roundUp(amount)})
			figure, _ := changed.Projects[project].BudgetOf(portfolio.Rule{Kind: portfolio.Budget})
			*figure += roundUp(amount)
		}
	}
	return f.check(ctx, changed, help)
}

// addExtraMoney adds a variable for money that a project has from the start, and returns its term in money. Unlike the
// project's own rows, these do not forgive a debt: new money pays that off first.
func (f helpFinder) addExtraMoney(goals *salaryGoals, project portfolio.ProjectID) lsq.Term {
	extra, unit := int32(len(goals.Variables)), f.in.meanCost // in hours' worth, like the other variables
	goals.Variables = append(goals.Variables, lsq.Variable{Upper: math.Inf(1)})
	for i := range f.problem.meanings {
		means, row := &f.problem.meanings[i], &goals.Rows[i]
		if !limitsMoney(means) || means.Project != project {
			continue
		}
		until := portfolio.Latest
		if means.Kind != portfolio.Budget {
			until = means.Months.Last
		}
		terms := append(slices.Clip(row.Terms), lsq.Term{Variable: extra, Coefficient: -unit})
		*row = atMost(f.money[project].Left(until), hard, row.Block)
		row.Terms = terms
	}
	return lsq.Term{Variable: extra, Coefficient: unit}
}

// roundUp returns the next amount with three digits that count, or the next whole one.
func roundUp(amount float64) float64 {
	step := max(1, math.Pow(10, math.Floor(math.Log10(amount))-2))
	return step * math.Ceil((amount-audit.MoneyTolerance/10)/step)
}

// A candidate is a move with an estimate of the money that it frees.
type candidate struct {
	portfolio.Move
	gain float64
}

// promisingMoves returns the best move to each project that has money to spare, the best first. It also returns a set
// of moves that gives everyone who is short in the first gap somewhere else to go.
func (f helpFinder) promisingMoves(spent []portfolio.ProjectID) (singles, together []portfolio.Move) {
	short := map[portfolio.ResearcherID]bool{}
	for _, n := range f.first.goals.needs {
		if n.month == f.first.Until+1 && f.first.x[n.gap] > audit.HoursTolerance {
			short[n.researcher] = true
		}
	}
	var all []candidate
	for i, spare := range f.spareMoney() {
		if p := &f.layout.projects[i]; spare > audit.MoneyTolerance && !slices.Contains(spent, p.id) {
			all = append(all, f.movesTo(p, spare)...)
		}
	}
	slices.SortStableFunc(all, func(a, b candidate) int { return cmp.Compare(b.gain, a.gain) })
	for _, c := range all {
		if !slices.ContainsFunc(singles, func(m portfolio.Move) bool { return m.Project == c.Project }) {
			singles = append(singles, c.Move)
		}
		if short[c.Researcher] {
			together, short[c.Researcher] = append(together, c.Move), false
		}
	}
	return singles, together
}

// spareMoney returns what each of the layout's projects has left at the first gap.
func (f helpFinder) spareMoney() []float64 {
	month, drawn := f.first.Until+1, make([]float64, len(f.in.Projects))
	for j, a := range f.layout.allocations {
		project, sofar := f.layout.projectOf(int32(j)), a.months.Intersect(portfolio.Span{Last: month})
		hours := f.first.x[j] * float64(sofar.Len()) / float64(a.months.Len())
		drawn[project] += hours * f.money[project].Hour(a.researcher, a.months.First).Total()
	}
	spare := make([]float64, len(f.layout.projects))
	for i, p := range f.layout.projects {
		spare[i] = f.money[p.id].Left(month) - drawn[p.id]
	}
	return spare
}

// movesTo lists those whose pay has a price in months in which a project could pay it, but may not.
func (f helpFinder) movesTo(p *project, spare float64) (moves []candidate) {
	for _, n := range f.first.goals.needs { // by researcher
		if f.first.prices[n.row] <= leastPrice || !p.months.Contains(n.month) || f.mayWork(n, p) {
			continue
		}
		move := portfolio.Move{Researcher: n.researcher, Project: p.id}
		if moves == nil || moves[len(moves)-1].Move != move {
			moves = append(moves, candidate{Move: move})
		}
		moves[len(moves)-1].gain += n.cost
	}
	slices.SortStableFunc(moves, func(a, b candidate) int { return cmp.Compare(b.gain, a.gain) })
	for k := range moves {
		moves[k].gain = min(moves[k].gain, spare)
	}
	return moves
}

func (f helpFinder) mayWork(n need, p *project) bool {
	rule := portfolio.Rule{Researcher: n.researcher, Months: portfolio.Span{First: n.month, Last: n.month}}
	if !slices.ContainsFunc(p.packages, func(w portfolio.PackageID) bool { return f.in.Has(w, n.researcher, n.month) }) {
		return false
	}
	t := f.in.Projects[p.id].TargetOf(rule)
	return t == nil || !t.Barred
}

// tryMoves puts people on the teams of all of a project's work packages, in all months.
func (f helpFinder) tryMoves(ctx context.Context, moves []portfolio.Move) []portfolio.Help {
	changed := f.in.With()
	for _, move := range moves {
		project := &changed.Projects[move.Project]
		project.Targets = slices.DeleteFunc(project.Targets, func(t portfolio.Target) bool {
			return t.Barred && t.Researcher == move.Researcher
		})
		for i := range changed.Packages {
			w := &changed.Packages[i]
			if at, onTeam := slices.BinarySearch(w.Team, move.Researcher); w.Project == move.Project && !onTeam {
				w.Team = slices.Insert(slices.Clone(w.Team), at, move.Researcher)
			}
		}
	}
	return f.check(ctx, changed, portfolio.Help{Moves: moves})
}
