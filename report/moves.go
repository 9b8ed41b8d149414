package report

import (
	"cmp"
	"iter"
	"math"
	"slices"

	"grantplan/portfolio"
	"grantplan/xlsx"
)

// Previous is an earlier plan to compare with.
type Previous struct {
	Name   string // of its file
	Rows   iter.Seq[PreviousRow]
	Record []string // the cells of its hidden sheet that records its input; may be nil

	PlanFrom portfolio.Month // its first open month; Earliest if it had none, or if that is not known
	// Variances are its own comparison of booked with planned hours, for the months from ComparedFrom; may be nil.
	Variances    []Variance
	ComparedFrom portfolio.Month
}

// A PreviousRow is some hours of an earlier plan, under the names that it used. Rows for the same hours add up.
type PreviousRow struct {
	Project, Package, Researcher string
	Standing                     portfolio.Standing
	Hours                        iter.Seq2[portfolio.Month, float64]
}

// leastMove is the least change in a month's hours that counts. Any change of input stirs most figures a trifle.
const leastMove = 0.05

// A move is how a researcher's hours of one class on a work package changed in the open months of a year.
type move struct {
	moveKey
	before, after float64
	by            [12]float64
}

// A moveKey has names as indices of a nameTable.
type moveKey struct {
	researcher, project, pkg int32
	year                     int32
	class                    class
}

// A mover is the moves of one researcher in one class of work.
type mover struct {
	researcher     string
	class          class
	before, after  float64
	added, removed float64
	moves          []*move // only those that count
}

// A comparison is how a plan's hours differ from the previous plan's.
type comparison struct {
	movers []*mover // who moved most, first
	names  nameTable
}

// A nameTable numbers names, as one if they differ only in case, spacing or Unicode form.
type nameTable struct {
	spelt         []string
	known, folded map[string]int32
}

func (t *nameTable) number(name string) int32 {
	n, ok := t.known[name]
	if ok {
		return n
	}
	key := xlsx.Fold(name)
	if n, ok = t.folded[key]; !ok {
		n, t.spelt = int32(len(t.spelt)), append(t.spelt, name)
	}
	t.known[name], t.folded[key] = n, n
	return n
}

// compare returns nil unless there are two valid plans. Months that are now booked are not compared.
func (r *Report) compare() *comparison {
	if r.in.Previous == nil || !r.valid() {
		return nil
	}
	c := &comparison{names: nameTable{known: map[string]int32{}, folded: map[string]int32{}}}
	log := moveLog{names: &c.names, index: map[moveKey]*move{}}
	for run := range r.runs() { // first, so that today's spellings are the ones shown
		if run.standing != portfolio.Booked {
			w := &r.packages[run.pkg]
			key := log.key(r.people[run.who].Name, r.projects[w.Project].Name, w.Name, run.standing)
			for m, a := range run.all() {
				log.add(key, m, 0, a.hours)
			}
		}
	}
	for row := range r.in.Previous.Rows {
		key := log.key(row.Researcher, row.Project, row.Package, row.Standing)
		for m, hours := range row.Hours {
			if r.open.Contains(m) {
				log.add(key, m, hours, 0)
			}
		}
	}
	c.movers = log.movers()
	return c
}

type moveLog struct {
	names *nameTable
	index map[moveKey]*move
	moves []*move
	last  *move // saves a look-up for most months
}

func (log *moveLog) key(researcher, project, pkg string, s portfolio.Standing) moveKey {
	number := log.names.number
	return moveKey{researcher: number(researcher), project: number(project), pkg: number(pkg), class: classOf(s)}
}

func (log *moveLog) add(key moveKey, m portfolio.Month, before, after float64) {
	if key.year = int32(m.Year()); log.last == nil || log.last.moveKey != key {
		if log.last = log.index[key]; log.last == nil {
			log.last = &move{moveKey: key}
			log.index[key], log.moves = log.last, append(log.moves, log.last)
		}
	}
	log.last.before += before
	log.last.after += after
	log.last.by[m%12] += after - before
}

func (log *moveLog) movers() (movers []*mover) {
	index := map[moveKey]*mover{}
	for _, mv := range log.moves {
		key := moveKey{researcher: mv.researcher, class: mv.class}
		if index[key] == nil {
			index[key] = &mover{researcher: log.names.spelt[mv.researcher], class: mv.class}
			movers = append(movers, index[key])
		}
		index[key].add(mv)
	}
	movers = slices.DeleteFunc(movers, func(m *mover) bool { return m.moves == nil })
	slices.SortStableFunc(movers, func(a, b *mover) int {
		return cmp.Or(cmp.Compare(a.class, b.class), cmp.Compare(b.added+b.removed, a.added+a.removed))
	})
	return movers
}

func (m *mover) add(mv *move) {
	m.before, m.after = m.before+mv.before, m.after+mv.after
	for _, by := range mv.by {
		m.added, m.removed = m.added+max(0, by), m.removed+max(0, -by)
	}
	if slices.ContainsFunc(mv.by[:], func(by float64) bool { return math.Abs(by) >= leastMove }) {
		m.moves = append(m.moves, mv)
	}
}
