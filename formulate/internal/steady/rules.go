package steady

import (
	"slices"

	"grantplan/formulate/internal/steady/anneal"
	"grantplan/internal/rules/audit"
	"grantplan/portfolio"
)

// addRow adds a row whose limit is in hours or money, and returns its index.
func (b *builder) addRow(row anneal.Row, unit float64) int {
	row.Limit /= unit
	b.problem.Rows = append(b.problem.Rows, row)
	return len(b.problem.Rows) - 1
}

// perStep returns, by month, what a column's step adds to a row, and lists the row among its uses if it is new.
func perStep(column *anneal.Column, uses *[]anneal.Use, row int) []float64 {
	at := slices.IndexFunc(*uses, func(u anneal.Use) bool { return u.Row == row })
	if at < 0 {
		at, *uses = len(*uses), append(*uses, anneal.Use{Row: row, PerStep: make([]float64, len(column.Most))})
	}
	return (*uses)[at].PerStep
}

// count lets each hour of a cell add something to a row.
func (b *builder) count(c audit.CellID, row int, perHour float64) {
	if at := b.places[c]; at.column != nil {
		perStep(at.column, &at.column.Uses, row)[at.month] = perHour * at.hoursPerStep
	}
}

// addRules states the hard rules, as audit has them.
func (b *builder) addRules() {
	for t := range b.rules.Terms(0) {
		switch {
		case !t.Hard, t.Kind == portfolio.Capacity, t.Kind == portfolio.RequiredHours:
		case t.Kind == portfolio.MinimumShare, t.Kind == portfolio.MaximumShare:
			b.addBound(t)
		default:
			b.addCeiling(t)
		}
	}
	byProject := make([][]portfolio.PackageID, len(b.p.Projects))
	for i, n := range b.needs {
		if w, project := portfolio.PackageID(i), b.p.Packages[i].Project; n.hours > 0 {
			b.addRequiredHours([]portfolio.PackageID{w})
			byProject[project] = append(byProject[project], w)
		}
	}
	for _, packages := range byProject {
		if len(packages) > 1 {
			b.addRequiredHours(packages)
		}
	}
}

// addBound narrows the steps of one cell. If no step lies between its bounds, the minimum is missed.
func (b *builder) addBound(t *audit.Term) {
	at := b.places[t.Cells[0]]
	if at.column == nil {
		return
	}
	least, most, share := &at.column.Least[at.month], &at.column.Most[at.month], b.step*t.Limit/at.hoursPerStep
	if t.Kind.IsFloor() {
		*least = stepsAtLeast(share, b.step)
	} else {
		*most = min(*most, stepsAtMost(min(share, 1), b.step))
	}
	*least = min(*least, *most)
}

// addCeiling adds the row of a limit on the hours or the cost of some cells.
func (b *builder) addCeiling(t *audit.Term) {
	unit := b.monthOfHours
	if t.Kind.InMoney() {
		unit = b.monthOfPay
	}
	row := b.addRow(anneal.Row{Limit: t.Limit - t.Booked + audit.Tolerance(t.Kind)/2}, unit)
	for i, c := range t.Cells {
		rate := 1.0
		if t.Rates != nil {
			rate = t.Rates[i]
		}
		b.count(c, row, rate/unit)
	}
}

// A need is the hours that a work package must still get.
type need struct {
	hours float64 // in the unrounded plan, which may have accepted a shortfall
	short float64 // that shortfall
	least float64 // with the largest shortfall that can be accepted
}

func (b *builder) findNeeds(unrounded portfolio.Plan) {
	b.needs = make([]need, len(b.p.Packages))
	for t, load := range b.rules.Readings(unrounded, 0) {
		if t.Hard && t.Kind == portfolio.RequiredHours {
			left, short := t.Limit-t.Booked, min(t.Miss(load.Sure), t.Allowance)
			b.needs[t.Package] = need{hours: left - short, short: short, least: left - t.Allowance}
		}
	}
}

// addRequiredHours asks that the cells which can give hours to some work packages have as many as those need together.
// Where that holds for every set of work packages, the hours can be divided among them: Hall's theorem.
func (b *builder) addRequiredHours(packages []portfolio.PackageID) {
	b.tallied = append(b.tallied, packages)
	var all need
	for _, w := range packages {
		all.hours, all.least = all.hours+b.needs[w].hours, all.least+max(0, b.needs[w].least)
	}
	atLeast := func(hours float64, rank anneal.Rank) {
		row := b.addRow(anneal.Row{Limit: audit.HoursTolerance/2 - hours, Rank: rank}, b.monthOfHours)
		for _, w := range packages {
			for c := range b.cellsOf(w) {
				b.count(c, row, -1/b.monthOfHours)
			}
		}
	}
	atLeast(all.least, anneal.Hard)
	if all.hours > all.least {
		atLeast(all.hours, anneal.Firm)
	}
}

// knows reports whether a set of work packages has its row already.
func (b *builder) knows(packages []portfolio.PackageID) bool {
	return slices.ContainsFunc(b.tallied, func(known []portfolio.PackageID) bool { return slices.Equal(known, packages) })
}
