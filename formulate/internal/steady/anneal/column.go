package anneal

// A column is a Column arranged so that a spell takes no longer to look up than a month.
type column struct {
	*Column
	alikeUntil  []int // by month: the next one in which Least, Most or Wanted differs
	uses, lacks []runningSum
}

// A runningSum has the sum of a Use over the months before each month.
type runningSum struct {
	row    int
	before []float64
}

func newColumn(c *Column) column {
	months := len(c.Most)
	until := make([]int, months)
	for m := months - 1; m >= 0; m-- {
		until[m] = m + 1
		if m+1 < months && c.Least[m] == c.Least[m+1] && c.Most[m] == c.Most[m+1] &&
			(c.Wanted == nil || c.Wanted[m] == c.Wanted[m+1]) {
			until[m] = until[m+1]
		}
	}
	return column{c, until, runningSums(c.Uses), runningSums(c.Lacks)}
}

func runningSums(uses []Use) []runningSum {
	sums := make([]runningSum, len(uses))
	for i, use := range uses {
		before := make([]float64, len(use.PerStep)+1)
		for m, amount := range use.PerStep {
			before[m+1] = before[m] + amount
		}
		sums[i] = runningSum{use.Row, before}
	}
	return sums
}

// bounds returns the least and the most steps that all the months [from, to) allow.
func (c *column) bounds(from, to int) (least, most int) {
	least, most = c.Least[from], c.Most[from]
	for m := c.alikeUntil[from]; m < to; m = c.alikeUntil[m] {
		least, most = max(least, c.Least[m]), min(most, c.Most[m])
	}
	return least, most
}

// propose tells the rows that the months [from, to) would go from one number of steps to another.
func (c *column) propose(r *rows, from, to, before, after int) {
	for _, use := range c.uses {
		r.propose(use.row, float64(after-before)*(use.before[to]-use.before[from]))
	}
	if len(c.lacks) == 0 {
		return
	}
	for m := from; m < to; m = c.alikeUntil[m] {
		more := max(0, c.Wanted[m]-float64(after)) - max(0, c.Wanted[m]-float64(before))
		if more == 0 {
			continue
		}
		end := min(to, c.alikeUntil[m])
		for _, lack := range c.lacks {
			r.propose(lack.row, more*(lack.before[end]-lack.before[m]))
		}
	}
}

// count adds the steps of the months [from, to) to the amounts of the rows.
func (c *column) count(r *rows, from, to, steps int) {
	for m := from; m < to; m++ {
		for _, use := range c.Uses {
			r.all[use.Row].amount += float64(steps) * use.PerStep[m]
		}
		for _, lack := range c.Lacks {
			r.all[lack.Row].amount += max(0, c.Wanted[m]-float64(steps)) * lack.PerStep[m]
		}
	}
}
