// Package anneal gives each person whole steps of some projects in each month, so that sums over those steps keep
// their limits and the steps seldom change. It knows nothing of money or hours.
//
// The method is simulated annealing (Kirkpatrick, Gelatt and Vecchi, Science 220, 1983). A person's months are held
// as a few spells with equal steps (schedule.go), and a move rewrites one or two of them (moves.go). A row may be
// exceeded on the way, at a weight that rises while it is and falls while it is not (rows.go). The work is a count of
// moves from a fixed seed, so the same problem always has the same answer (search.go).
package anneal

// A Problem is what Solve searches.
type Problem struct {
	People []Person
	Rows   []Row
	// Round is a count of steps whose multiples are preferred, such as 5 for steps of 1%. 0 prefers none.
	Round int
}

// A Person has steps to give to projects. Each slice by month has the same length, which is at least 1.
type Person struct {
	Projects []Column
	Total    Column // the sum over Projects. Its Least is ignored, and its Most must be the same in all months.

	// Today are the steps, by project, that the first month is compared with; nil if it is not.
	Today []int
	// Free says, by month, that other steps than in the month before are no change.
	Free []bool
	// Start has the steps to start from, by month and project. They need not keep any bound or row.
	Start [][]int
	// Previous has those of an earlier plan, whose changes are preferred to new ones. It, or any month, may be nil.
	Previous [][]int
}

// A Column is a number of steps in each month.
type Column struct {
	Least, Most []int
	Uses        []Use // count each step

	Wanted []float64 // may be nil if there are no Lacks
	Lacks  []Use     // count each step that is missing from Wanted
}

// A Use adds to the amount of a row.
type Use struct {
	Row     int
	PerStep []float64 // by month
}

// A Row is an amount that should stay at or below a limit. Its unit should be about one person's month.
type Row struct {
	Limit float64 // may be +Inf
	Rank  Rank
	Price float64 // what a unit costs, counted in changes, even within the limit
}

// A Rank says which rows give way where not all can be kept.
type Rank int

// The ranks. No row gives way for the sake of a later one.
const (
	Hard Rank = iota
	Firm
	Medium
	Soft
	ranks
)
