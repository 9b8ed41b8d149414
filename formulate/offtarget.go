package formulate

import (
	"cmp"
	"math"
	"slices"

	"grantplan/portfolio"
)

// A cell is far from its target if it misses it by both of these.
const (
	farHours = 2    // a month
	farShare = 0.05 // of the month's capacity
)

// A pull is the force of a row on a variable.
type pull struct {
	force float64
	row   int32
}

// beats reports whether p is the stronger. Work packages that share their hours pull equally, but for the solver's last
// digits, and then the earlier row wins.
func (p pull) beats(q pull) bool {
	return cmp.Or(compareForces(p.force, q.force), cmp.Compare(q.row, p.row)) > 0 && p.force > 0
}

// compareForces compares two that are not negative, to about five digits.
func compareForces(a, b float64) int {
	const noise = 36 // of the 52 bits of a fraction
	rounded := func(force float64) uint64 { return (math.Float64bits(force) + 1<<(noise-1)) >> noise }
	return cmp.Compare(rounded(a), rounded(b))
}

// pulls are the strongest pull upwards and the strongest downwards.
type pulls [2]pull

func direction(force float64) int {
	if force < 0 {
		return 1
	}
	return 0
}

// strongestPulls finds the pulls on each variable. A link passes on those of the variables that stand in for
// allocations.
func (p *problem) strongestPulls(prices []float64) []pulls {
	all := make([]pulls, len(p.Variables))
	note := func(variable int32, force float64, row int32) {
		strongest, next := &all[variable][direction(force)], pull{math.Abs(force), row}
		if next.beats(*strongest) {
			*strongest = next
		}
	}
	for i, row := range slices.Backward(p.Rows) { // a link comes before the rows on its stand-ins
		cause := pull{row: int32(i)}
		for _, t := range row.Terms {
			if other := all[t.Variable][direction(prices[i])]; t.Coefficient < 0 && other.beats(cause) {
				cause = other
			}
		}
		for _, t := range row.Terms {
			if t.Coefficient > 0 && p.meanings[cause.row].role != linkRow {
				note(t.Variable, t.Coefficient*prices[i], cause.row)
			}
		}
	}
	return all
}

// A detourFinder says where a solution is far from the targets, and why. Each such place is a portfolio.Detour.
type detourFinder struct {
	in        *inputs
	layout    *layout
	meanings  []meaning // by row
	x         []float64 // the solution
	strongest []pulls   // by variable
}

// detours lists the committed cells that are far from their targets, each with the row that pulls hardest that way.
func (f *detourFinder) detours() (all []portfolio.Detour) {
	for i := range f.layout.people {
		p, latest := &f.layout.people[i], map[portfolio.ProjectID]int{}
		for _, s := range p.steadySpans {
			f.layout.cells(p, s, func(c cell) {
				d, far := f.farFromTarget(c)
				if at, ok := latest[c.project]; far && (!ok || !extend(&all[at], d)) {
					latest[c.project], all = len(all), append(all, d)
				}
			})
		}
	}
	slices.SortStableFunc(all, func(a, b portfolio.Detour) int {
		return cmp.Compare(math.Abs(b.Planned-b.Target), math.Abs(a.Planned-a.Target))
	})
	return all
}

// farFromTarget reports whether a cell of the base world is, and if so describes it.
func (f *detourFinder) farFromTarget(c cell) (d portfolio.Detour, far bool) {
	var allocations []int32
	for j := c.from; j < c.to; j++ {
		if f.layout.exists(j, baseSetup) {
			allocations = append(allocations, j)
		}
	}
	if !f.in.certain(baseSetup, c.project) || len(allocations) == 0 {
		return d, false
	}
	t, capacity := f.in.target(c, baseSetup)
	d = portfolio.Detour{Project: c.project, Researcher: c.researcher, Months: c.months, Target: t.At(capacity)}
	for _, j := range allocations {
		d.Planned += f.x[j] / float64(c.months.Len())
	}
	offset := d.Planned - d.Target
	if math.Abs(offset) < max(farHours, farShare*capacity) {
		return d, false
	}
	// The previous plan, and the targets of scenarios, pull without a row of their own.
	var cause pull
	before, planned := f.in.previousHours(c)
	if force := 2 * f.in.Settings.StabilityWeight * (before - d.Planned); planned && force*offset > 0 {
		cause.force = math.Abs(force)
	}
	d.When.Tentative = cause.force == 0
	for _, j := range allocations {
		if p := f.strongest[j][direction(offset)]; p.force > max(cause.force, 1e-3*f.in.Settings.TargetWeight) {
			cause, d.Cause, d.When = p, f.meanings[p.row].Rule, f.in.condition(&f.meanings[p.row])
		}
	}
	return d, true
}

// extend adds next to d, if it follows straight on, goes the same way and has the same cause.
func extend(d *portfolio.Detour, next portfolio.Detour) bool {
	cause := d.Cause
	if cause.Kind.Traits().Monthly() {
		cause.Months = next.Cause.Months
	}
	if d.Months.Last+1 != next.Months.First || cause != next.Cause || d.When != next.When ||
		d.Planned > d.Target != (next.Planned > next.Target) {
		return false
	}
	d.Months.Last, d.Cause.Months.Last = next.Months.Last, next.Cause.Months.Last
	share := float64(next.Months.Len()) / float64(d.Months.Len())
	d.Target += share * (next.Target - d.Target)
	d.Planned += share * (next.Planned - d.Planned)
	return true
}
