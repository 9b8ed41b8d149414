package changes

import (
	"cmp"
	"iter"
	"math"
	"slices"

	"grantplan/internal/account"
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

// leastMove is the least change in a month's hours that counts. Any change of input moves most figures a little.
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
	class                    account.Class
}

// personMoves are the moves of one researcher in one class of work.
type personMoves struct {
	Researcher     string
	Class          account.Class
	Before, After  float64
	added, removed float64
	moves          []*move // only those that count
}

// A Comparison is how a plan's hours differ from the previous plan's.
type Comparison struct {
	ByPerson []*personMoves // who moved most, first
	names    nameTable
}

// A nameTable numbers names, as one if they differ only in case, spacing or Unicode form.
type nameTable struct {
	spellings     []string
	known, folded map[string]int32
}

func (t *nameTable) number(name string) int32 {
	n, ok := t.known[name]
	if ok {
		return n
	}
	key := xlsx.Fold(name)
	n, ok = t.folded[key]
	if !ok {
		n, t.spellings = int32(len(t.spellings)), append(t.spellings, name)
	}
	t.known[name], t.folded[key] = n, n
	return n
}

// Compare returns nil unless there are two valid plans. Months that are now booked are not compared.
func Compare(l *account.Ledger, result *portfolio.Result, previous *Previous) *Comparison {
	if previous == nil || !account.IsValid(result) {
		return nil
	}
	c := &Comparison{names: nameTable{known: map[string]int32{}, folded: map[string]int32{}}}
	log := moveLog{names: &c.names, index: map[moveKey]*move{}}
	for run := range l.Runs() { // first, so that today's spellings are the ones shown
		if run.Standing != portfolio.Booked {
			w := &l.Packages[run.Package]
			key := log.key(l.People[run.Researcher].Name, l.Projects[w.Project].Name, w.Name, run.Standing)
			for m, a := range run.All() {
				log.add(key, m, 0, a.Hours)
			}
		}
	}
	for row := range previous.Rows {
		key := log.key(row.Researcher, row.Project, row.Package, row.Standing)
		for m, hours := range row.Hours {
			if l.Open.Contains(m) {
				log.add(key, m, hours, 0)
			}
		}
	}
	c.ByPerson = log.byPerson()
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
	return moveKey{researcher: number(researcher), project: number(project), pkg: number(pkg), class: account.ClassOf(s)}
}

func (log *moveLog) add(key moveKey, m portfolio.Month, before, after float64) {
	key.year = int32(m.Year())
	if log.last == nil || log.last.moveKey != key {
		log.last = log.index[key]
		if log.last == nil {
			log.last = &move{moveKey: key}
			log.index[key], log.moves = log.last, append(log.moves, log.last)
		}
	}
	log.last.before += before
	log.last.after += after
	log.last.by[m%12] += after - before
}

func (log *moveLog) byPerson() (movers []*personMoves) {
	index := map[moveKey]*personMoves{}
	for _, mv := range log.moves {
		key := moveKey{researcher: mv.researcher, class: mv.class}
		if index[key] == nil {
			index[key] = &personMoves{Researcher: log.names.spellings[mv.researcher], Class: mv.class}
			movers = append(movers, index[key])
		}
		index[key].add(mv)
	}
	movers = slices.DeleteFunc(movers, func(m *personMoves) bool { return m.moves == nil })
	slices.SortStableFunc(movers, func(a, b *personMoves) int {
		return cmp.Or(cmp.Compare(a.Class, b.Class), cmp.Compare(b.added+b.removed, a.added+a.removed))
	})
	return movers
}

func (m *personMoves) add(mv *move) {
	m.Before, m.After = m.Before+mv.before, m.After+mv.after
	for _, by := range mv.by {
		m.added, m.removed = m.added+max(0, by), m.removed+max(0, -by)
	}
	if slices.ContainsFunc(mv.by[:], func(by float64) bool { return math.Abs(by) >= leastMove }) {
		m.moves = append(m.moves, mv)
	}
}

// Rows yields the plan as a later one would read it.
func Rows(l *account.Ledger) iter.Seq[PreviousRow] {
	return func(yield func(PreviousRow) bool) {
		for run := range l.Runs() {
			w := &l.Packages[run.Package]
			hours := func(yield func(portfolio.Month, float64) bool) {
				for m, a := range run.All() {
					if !yield(m, a.Hours) {
						return
					}
				}
			}
			if !yield(PreviousRow{l.Projects[w.Project].Name, w.Name, l.People[run.Researcher].Name, run.Standing, hours}) {
				return
			}
		}
	}
}
