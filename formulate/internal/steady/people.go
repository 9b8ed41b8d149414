package steady

import (
	"cmp"
	"iter"
	"math"
	"slices"

	"grantplan/formulate/internal/steady/anneal"
	"grantplan/internal/rules/audit"
	"grantplan/internal/rules/shares"
	"grantplan/portfolio"
)

// A builder states a task as a problem in whole steps.
type builder struct {
	p       *portfolio.Portfolio
	rules   *audit.Model
	step    float64
	months  portfolio.Span
	problem anneal.Problem

	people []person // as in problem.People, which are in order of name
	places []place  // by audit.CellID

	monthOfHours, monthOfPay float64 // of the mean person: the units of the rows

	needs   []need                  // by work package
	tallied [][]portfolio.PackageID // the sets of work packages whose required hours have a row
}

// A person says what the figures of an anneal.Person stand for.
type person struct {
	id       portfolio.ResearcherID
	months   portfolio.Span        // from the first in which they work to the last
	projects []portfolio.ProjectID // in order of name
	capacity []float64             // by month
	stepCost []float64             // by month: the pay for a step
	best     []shares.Distribution // by month, in the unrounded plan
}

// A place is where a cell stands in the problem. A cell that cannot have hours has none, and the zero value.
type place struct {
	column                 *anneal.Column
	person, project, month int
	hoursPerStep           float64
}

func newBuilder(rules *audit.Model, t Task) *builder {
	p := t.Portfolio
	b := &builder{p: p, rules: rules, step: p.Settings.RoundSharesTo, months: shares.Months(p)}
	b.findPeople(shares.Planned(p, t.Unrounded.Plan))
	today := shares.Today(p, t.Previous)
	previous, _ := openPart(rules, t.PreviousPlan)
	earlier := shares.Planned(p, previous)
	for i := range b.people {
		who := &b.people[i]
		q := b.newPerson(who)
		if distribution, known := today[who.id]; known && who.months.First == b.months.First {
			q.Today = b.wholeSteps(who, distribution)
		}
		if len(t.PreviousPlan.Lines) > 0 {
			for month := range who.months.All() {
				q.Previous = append(q.Previous, b.wholeSteps(who, earlier[who.id][month-b.months.First]))
			}
		}
		b.problem.People = append(b.problem.People, q)
	}
	b.placeCells()
	b.findNeeds(t.Unrounded.Plan)
	if round, whole := inSteps(roundShare, b.step); whole {
		b.problem.Round = round
	}
	return b
}

// roundShare is the share whose multiples are preferred, other things being equal.
const roundShare = 0.05

// findPeople lists everyone who can be given hours.
func (b *builder) findPeople(best [][]shares.Distribution) {
	projects := make([][]portfolio.ProjectID, len(b.p.Researchers))
	for _, c := range b.rules.Cells {
		if !slices.Contains(projects[c.Researcher], c.Project) {
			projects[c.Researcher] = append(projects[c.Researcher], c.Project)
		}
	}
	for r, own := range projects {
		who := person{id: portfolio.ResearcherID(r), months: portfolio.Span{First: 1}, projects: own}
		for month := range b.months.All() {
			if b.p.Researchers[r].Capacity(month) > 0 {
				who.months = who.months.Hull(portfolio.Span{First: month, Last: month})
			}
		}
		if len(own) == 0 || who.months.Len() == 0 {
			continue
		}
		slices.SortFunc(own, func(x, y portfolio.ProjectID) int {
			return cmp.Compare(b.p.Projects[x].Name, b.p.Projects[y].Name)
		})
		for month := range who.months.All() {
			capacity := b.p.Researchers[r].Capacity(month)
			who.capacity = append(who.capacity, capacity)
			who.stepCost = append(who.stepCost, b.step*capacity*b.p.Researchers[r].Rate(month))
			who.best = append(who.best, best[r][month-b.months.First])
		}
		b.people = append(b.people, who)
	}
	slices.SortFunc(b.people, func(x, y person) int {
		return cmp.Compare(b.p.Researchers[x.id].Name, b.p.Researchers[y.id].Name)
	})
	for _, who := range b.people {
		b.monthOfHours += slices.Max(who.capacity) / float64(len(b.people))
		b.monthOfPay += slices.Max(who.stepCost) / b.step / float64(len(b.people))
	}
	b.monthOfHours, b.monthOfPay = cmp.Or(b.monthOfHours, 1), cmp.Or(b.monthOfPay, 1)
}

// newPerson returns a person who can have no steps yet, except in months of leave, in which steps are no hours.
func (b *builder) newPerson(who *person) anneal.Person {
	months, full := who.months.Len(), stepsAtMost(1, b.step)
	q := anneal.Person{Total: anneal.Column{Least: make([]int, months), Most: slices.Repeat([]int{full}, months)}}
	for range who.projects {
		q.Projects = append(q.Projects, anneal.Column{Least: make([]int, months), Most: make([]int, months)})
	}
	for m, capacity := range who.capacity {
		before := b.p.Researchers[who.id].Capacity(who.months.First + portfolio.Month(m) - 1)
		q.Free = append(q.Free, capacity == 0 || before == 0)
		start := make([]int, len(who.projects))
		for k, project := range who.projects {
			start[k] = stepsAtMost(who.best[m].Of(project), b.step)
			if capacity == 0 {
				q.Projects[k].Most[m] = full
			}
		}
		q.Start = append(q.Start, start)
	}
	return q
}

// wholeSteps returns a distribution in steps of a person's projects, or nil if it cannot be put so.
func (b *builder) wholeSteps(who *person, d shares.Distribution) []int {
	steps := make([]int, len(who.projects))
	for _, s := range d {
		k := slices.Index(who.projects, s.Project)
		n, whole := inSteps(s.Share, b.step)
		if k < 0 || !whole {
			return nil
		}
		steps[k] = n
	}
	return steps
}

// placeCells gives a place, and room for all of a person's steps, to each cell that some work package has.
func (b *builder) placeCells() {
	index := map[portfolio.ResearcherID]int{}
	for i, who := range b.people {
		index[who.id] = i
	}
	b.places = make([]place, len(b.rules.Cells))
	for w := range portfolio.PackageID(len(b.p.Packages)) {
		for c := range b.cellsOf(w) {
			cell := b.rules.Cells[c]
			i, works := index[cell.Researcher]
			if !works || b.p.Researchers[cell.Researcher].Capacity(cell.Month) == 0 {
				continue
			}
			who, q := &b.people[i], &b.problem.People[i]
			k, month := slices.Index(who.projects, cell.Project), int(cell.Month-who.months.First)
			q.Projects[k].Most[month] = q.Total.Most[month]
			b.places[c] = place{&q.Projects[k], i, k, month, b.step * who.capacity[month]}
		}
	}
}

// cellsOf yields the cells that can give hours to a work package.
func (b *builder) cellsOf(w portfolio.PackageID) iter.Seq[audit.CellID] {
	return func(yield func(audit.CellID) bool) {
		for _, r := range b.p.Packages[w].Team {
			for month := range b.rules.OpenMonths(0, w, r).All() {
				if !yield(b.rules.Origin(w, r) + audit.CellID(month)) {
					return
				}
			}
		}
	}
}

// sharesOf returns the share that some steps give each cell.
func (b *builder) sharesOf(steps anneal.Steps) []float64 {
	all := make([]float64, len(b.places))
	for c, at := range b.places {
		if at.column != nil {
			all[c] = float64(steps[at.person][at.month][at.project]) * b.step
		}
	}
	return all
}

// noise is the share by which arithmetic may be off. In hours it is far less than audit's tolerance.
const noise = 1e-7

// stepsAtMost and stepsAtLeast return the whole steps that keep a ceiling and a floor on a share.
func stepsAtMost(share, step float64) int  { return int(math.Floor((share + noise) / step)) }
func stepsAtLeast(share, step float64) int { return int(math.Ceil((share - noise) / step)) }
