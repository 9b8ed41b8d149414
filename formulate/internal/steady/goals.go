package steady

import (
	"math"

	"grantplan/formulate/internal/steady/anneal"
	"grantplan/internal/rules/audit"
	"grantplan/internal/rules/funds"
	"grantplan/internal/rules/shares"
	"grantplan/portfolio"
)

// What the search pays for one month's pay, counted in changes. These are low, so they mostly choose among plans with
// equally few changes: an allowance is used only where it saves something.
const (
	chargePrice        = 0.002 // that any project is charged
	reservePrice       = 0.005 // more, that a reserve is
	gapPrice           = 0.02  // that is missing from someone's Cover
	lastPaidMonthPrice = 0.2   // more, if the unrounded plan pays everyone in that month
	unpaidPrice        = 0.2   // that is missing from a commitment
)

// usable is the part of the allowance that the search may use. The rest is for the unrounded plan's own error.
const usable = 0.99

// addGoals keeps the commitments, the gaps and the draw on reserves within an allowance of the unrounded plan's.
func (b *builder) addGoals(a allowance) {
	a.part *= usable
	b.addCommitments(a)
	b.addGaps(a)

	charged := b.addMoneyRow(math.Inf(1), chargePrice)
	drawn := b.addMoneyRow(a.best.FromReserves+a.money(), reservePrice)
	money := funds.Of(b.p, &b.p.Setup)
	for c, cell := range b.rules.Cells {
		b.count(audit.CellID(c), charged, b.p.Researchers[cell.Researcher].Rate(cell.Month)/b.monthOfPay)
		if b.p.Projects[cell.Project].Reserve {
			b.count(audit.CellID(c), drawn, money[cell.Project].Hour(cell.Researcher, cell.Month).Total()/b.monthOfPay)
		}
	}
}

func (b *builder) addMoneyRow(limit, price float64) int {
	return b.addRow(anneal.Row{Limit: limit + audit.MoneyTolerance, Rank: anneal.Soft, Price: price}, b.monthOfPay)
}

// addOwnRow adds a row on something of which one person may lack nothing. With one such row for everyone, a single
// person who is hard to pay would raise its weight until nobody else could move.
func (b *builder) addOwnRow(rank anneal.Rank) int {
	return b.addRow(anneal.Row{Limit: audit.MoneyTolerance / float64(len(b.people)), Rank: rank}, b.monthOfPay)
}

// wanted returns a share in steps, which need not be whole.
func (b *builder) wanted(share float64) float64 {
	if whole := math.Round(share / b.step); math.Abs(share-whole*b.step) <= noise {
		return whole
	}
	return share / b.step
}

// addCommitments asks for the commitments that the unrounded plan pays in full, and for about as much of the others.
// It also keeps people without a Cover from being charged more than they need be.
func (b *builder) addCommitments(a allowance) {
	others := b.addMoneyRow(a.best.UnpaidCommitments+a.money(), unpaidPrice)
	committed := map[portfolio.Cell]float64{} // a target may outlast its project, so only cells with a place count
	for c, cell := range b.rules.Cells {
		if b.places[c].column != nil && !b.p.Researchers[cell.Researcher].Covered() {
			committed[cell] = committedShare(b.p, cell)
		}
	}
	for i := range b.people {
		if who := &b.people[i]; !b.p.Researchers[who.id].Covered() {
			paid := b.addOwnRow(anneal.Firm)
			for k, project := range who.projects {
				b.addCommitment(who, project, &b.problem.People[i].Projects[k], committed, paid, others)
			}
		}
	}
}

func (b *builder) addCommitment(
	who *person, project portfolio.ProjectID, column *anneal.Column, byCell map[portfolio.Cell]float64, paid, others int,
) {
	committed, above := make([]float64, len(who.best)), 0.0
	for m, best := range who.best {
		cell := portfolio.Cell{Project: project, Researcher: who.id, Month: who.months.First + portfolio.Month(m)}
		committed[m] = byCell[cell]
		above = max(above, best.Of(project)-committed[m])
	}
	if !requiresHours(b.p, project) {
		above = 0
	}
	column.Wanted = make([]float64, len(committed))
	for m, share := range committed {
		if who.capacity[m] == 0 {
			continue
		}
		column.Most[m] = max(column.Least[m], min(column.Most[m], stepsAtLeast(share+above, b.step)))
		column.Wanted[m] = b.wanted(share)
		row := others
		if who.best[m].Of(project) >= share-shares.Tolerance {
			row, column.Wanted[m] = paid, min(column.Wanted[m], float64(column.Most[m]))
		}
		perStep(column, &column.Lacks, row)[m] = who.stepCost[m] / b.monthOfPay
	}
}

// addGaps asks for everyone's Cover in the months that may have no gap, and limits the gap up to each of the others.
func (b *builder) addGaps(a allowance) {
	unavoidable := b.wantCover()
	for i := range b.people {
		b.countGap(i, b.addOwnRow(anneal.Medium), func(month int) float64 { // a gap that must be counts for less if later
			return oneIf(!a.mayHaveGap(month)) * (3 - 2*float64(month)/float64(b.months.Len()))
		})
	}
	b.addGapRow(math.Inf(1), gapPrice, func(int) float64 { return 1 })
	b.addGapRow(math.Inf(1), lastPaidMonthPrice, func(month int) float64 { return oneIf(!a.hasGap(month)) })
	limit := a.money()
	for last, gap := range a.best.Gaps {
		limit += gap - unavoidable[last]
		if a.mayHaveGap(last) {
			b.addGapRow(max(0, limit), 0, func(month int) float64 { return oneIf(month <= last) })
		}
	}
}

func oneIf(condition bool) float64 {
	if condition {
		return 1
	}
	return 0
}

// wantCover asks for as much of each person's Cover as their bounds have room for. It returns the cost of the rest,
// by month.
func (b *builder) wantCover() (unavoidable []float64) {
	unavoidable = make([]float64, b.months.Len())
	for r := range b.p.Researchers {
		researcher := &b.p.Researchers[r]
		for k := 0; k < len(unavoidable) && researcher.Covered(); k++ {
			month := b.months.First + portfolio.Month(k)
			unavoidable[k] += *researcher.Cover * researcher.Capacity(month) * researcher.Rate(month)
		}
	}
	for i := range b.people {
		who, q := &b.people[i], &b.problem.People[i]
		if !b.p.Researchers[who.id].Covered() {
			continue
		}
		for m := range who.capacity {
			room := 0
			for _, column := range q.Projects {
				room += column.Most[m]
			}
			wanted := min(b.wanted(*b.p.Researchers[who.id].Cover), float64(min(room, q.Total.Most[m])))
			q.Total.Wanted = append(q.Total.Wanted, wanted)
			unavoidable[int(who.months.First-b.months.First)+m] -= wanted * who.stepCost[m]
		}
	}
	return unavoidable
}

// addGapRow adds a soft row on the cost of the Cover that everyone lacks.
func (b *builder) addGapRow(limit, price float64, weight func(month int) float64) {
	row := b.addMoneyRow(limit, price)
	for i := range b.people {
		b.countGap(i, row, weight)
	}
}

// countGap adds the cost of the Cover that a person lacks to a row. Each month, counted from the plan's first, has a
// weight.
func (b *builder) countGap(person, row int, weight func(month int) float64) {
	who, total := &b.people[person], &b.problem.People[person].Total
	if total.Wanted == nil {
		return
	}
	cost := perStep(total, &total.Lacks, row)
	for m := range cost {
		cost[m] = weight(int(who.months.First-b.months.First)+m) * who.stepCost[m] / b.monthOfPay
	}
}
