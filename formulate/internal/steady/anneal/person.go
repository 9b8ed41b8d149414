package anneal

import "slices"

// A person is a Person in the course of a search.
type person struct {
	*Person
	projects []column
	total    column
	schedule schedule
	cost     float64 // of schedule
}

func newPerson(p *Person) person {
	q := person{Person: p, total: newColumn(&p.Total)}
	for i := range p.Projects {
		q.projects = append(q.projects, newColumn(&p.Projects[i]))
	}
	return q
}

// propose tells the rows that the person would go from one schedule to another.
func (p *person) propose(r *rows, before, after *schedule) {
	for from, i, j := 0, 0, 0; i < before.spells(); {
		to, is := min(before.ends[i], after.ends[j]), after.of(j)
		totalWas, totalIs := 0, 0
		for k, was := range before.of(i) {
			totalWas, totalIs = totalWas+was, totalIs+is[k]
			if was != is[k] {
				p.projects[k].propose(r, from, to, was, is[k])
			}
		}
		if totalWas != totalIs {
			p.total.propose(r, from, to, totalWas, totalIs)
		}
		if before.ends[i] == to {
			i++
		}
		if after.ends[j] == to {
			j++
		}
		from = to
	}
}

// count adds the person's whole schedule to the amounts of the rows.
func (p *person) count(r *rows) {
	for spell := range p.schedule.ends {
		from, to := p.schedule.months(spell)
		steps := p.schedule.of(spell)
		for k, n := range steps {
			p.projects[k].count(r, from, to, n)
		}
		p.total.count(r, from, to, sum(steps))
	}
}

// start returns the person's steps in the previous plan, or else those of Start, brought within their bounds.
func (p *Person) start() (byMonth [][]int) {
	for m, steps := range p.Start {
		if p.Previous != nil && p.Previous[m] != nil {
			steps = p.Previous[m]
		}
		steps = slices.Clone(steps)
		for k, column := range p.Projects {
			steps[k] = min(max(steps[k], column.Least[m]), column.Most[m])
		}
		for k, column := range p.Projects {
			steps[k] = max(column.Least[m], steps[k]-max(0, sum(steps)-p.Total.Most[m]))
		}
		byMonth = append(byMonth, steps)
	}
	return byMonth
}
