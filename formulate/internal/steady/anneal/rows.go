package anneal

import "math"

// A row is a Row in the course of a search.
type row struct {
	Row
	amount   float64
	weight   float64 // what a unit above the limit costs
	proposed float64 // what the move in hand would add to amount
	touched  bool    // by that move
}

func (r *row) excess() float64 { return positive(r.amount - r.Limit) }

func positive(x float64) float64 {
	if x > 0 {
		return x
	}
	return 0
}

// rows are all of them, with the move in hand.
type rows struct {
	all      []row
	touched  []int
	exceeded int // how many are above their limits
}

func (r *rows) propose(i int, more float64) {
	row := &r.all[i]
	row.proposed += more
	if !row.touched {
		row.touched, r.touched = true, append(r.touched, i)
	}
}

// effect returns what the move in hand adds to the rows' prices, and to the penalties for exceeding them.
func (r *rows) effect() (price, penalty float64) {
	for _, i := range r.touched {
		row := &r.all[i]
		price += row.Price * row.proposed
		penalty += row.weight * (positive(row.amount+row.proposed-row.Limit) - row.excess())
	}
	return price, penalty
}

// accept makes the move in hand.
func (r *rows) accept() {
	for _, i := range r.touched {
		row := &r.all[i]
		if row.excess() > 0 {
			r.exceeded--
		}
		row.amount += row.proposed
		if row.excess() > 0 {
			r.exceeded++
		}
	}
}

// clear forgets the move in hand.
func (r *rows) clear() {
	for _, i := range r.touched {
		r.all[i].proposed, r.all[i].touched = 0, false
	}
	r.touched = r.touched[:0]
}

// Weights, in changes for a unit above the limit.
const lightWeight, heavyWeight, mostWeight = 1, 100, 1e15

var (
	leastWeight = [ranks]float64{Hard: 0.02, Firm: 1, Medium: 1, Soft: 0.002}
	// Under rankWeight each rank outweighs the next, and the last outweighs any change.
	rankWeight = [ranks]float64{Hard: mostWeight, Firm: 1e12, Medium: 1e8, Soft: 1e4}
)

func (r *rows) setWeights(weight float64) {
	for i := range r.all {
		r.all[i].weight = weight
	}
}

func (r *rows) weighByRank() {
	for i := range r.all {
		r.all[i].weight = rankWeight[r.all[i].Rank]
	}
}

// reweigh multiplies the weight of each exceeded row by one factor, and that of the others by another.
func (r *rows) reweigh(exceeded, kept float64) {
	for i := range r.all {
		row, factor := &r.all[i], kept
		if row.excess() > 0 {
			factor = exceeded
		}
		row.weight = min(max(row.weight*factor, leastWeight[row.Rank]), mostWeight)
	}
}

// resolution is more than the error that adding up moves leaves in an amount.
const resolution = 1e-8

// excess returns by how much the rows of each rank are exceeded, in whole multiples of resolution.
func (r *rows) excess() (byRank [ranks]float64) {
	for i := range r.all {
		byRank[r.all[i].Rank] += math.Ceil(r.all[i].excess() / resolution)
	}
	return byRank
}
