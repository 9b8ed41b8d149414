package anneal

import (
	"context"
	"math"
	"slices"
)

// Steps are by person, month and project.
type Steps [][][]int

// Solve returns the best steps that it finds: those that exceed the rows least, rank by rank, and then cost least.
// If ctx ends, it returns at once with the best so far.
func Solve(ctx context.Context, p *Problem) Steps {
	var start Steps
	for i := range p.People {
		start = append(start, p.People[i].start())
	}
	s := newSearch(p, start)
	s.rows.setWeights(heavyWeight) // to find steps near the start that keep the rows, however often they change
	s.mend(ctx)
	s.improve(ctx)
	if excess := s.best.excess; excess[Hard] == 0 && excess != [ranks]float64{} {
		s.raiseLimits()
		s.improve(ctx)
	}
	return s.best.steps()
}

// Mend is a quicker Solve, for steps that were found before the problem had some of its rows.
func Mend(ctx context.Context, p *Problem, start Steps) Steps {
	s := newSearch(p, start)
	s.rows.setWeights(lightWeight)
	s.mend(ctx)
	s.polish(ctx)
	return s.best.steps()
}

// A stage is some rounds of moves at a temperature that falls from hottest to coldest, counted in changes. After each
// round, the weight of an exceeded row is multiplied by rise, and that of any other by fall.
type stage struct {
	rounds           int
	hottest, coldest float64
	rise, fall       float64
}

// The stages and how often they are run. These figures were tuned on generated groups of 10 to 400 people.
var (
	exploring = stage{rounds: 400, hottest: 0.3, coldest: 0.15, rise: 1.03, fall: 0.97}
	mending   = stage{rounds: 50, hottest: 0.12, coldest: 0.12, rise: 1.25, fall: 1}
	polishing = stage{rounds: 100, hottest: 0.05, coldest: 0.002, rise: 1, fall: 1}
)

const (
	movesPerPerson = 30 // in a round
	explorations   = 4
	mostMendings   = 6
)

type search struct {
	people []person
	rows   rows
	mover  mover
	round  []bool  // by count of steps: it is a round number
	cost   float64 // of the schedules and the rows' prices
	best   record
}

// A record is a state of the search, with what it is judged by.
type record struct {
	schedules []schedule
	excess    [ranks]float64
	cost      float64
}

func (r *record) steps() (all Steps) {
	for i := range r.schedules {
		all = append(all, r.schedules[i].byMonth())
	}
	return all
}

func newSearch(p *Problem, start Steps) *search {
	s := &search{}
	s.mover.random.Seed(1, 1)
	for _, r := range p.Rows {
		s.rows.all = append(s.rows.all, row{Row: r})
	}
	for i := range p.People {
		s.people = append(s.people, newPerson(&p.People[i]))
		s.best.schedules = append(s.best.schedules, newSchedule(start[i]))
		for n := len(s.round); n <= p.People[i].Total.Most[0]; n++ {
			s.round = append(s.round, p.Round == 0 || n%p.Round == 0)
		}
	}
	s.returnToBest()
	return s
}

// improve explores a few times, each from where the last ended, and then polishes the best that it has seen.
func (s *search) improve(ctx context.Context) {
	for range explorations {
		s.rows.setWeights(lightWeight)
		s.run(ctx, exploring)
		s.mend(ctx)
	}
	s.polish(ctx)
}

// mend raises the weights until every row is kept. Those of the kept rows rise too, though slowly: among hundreds with
// light weights, some move would always have just exceeded one.
func (s *search) mend(ctx context.Context) {
	for range mostMendings {
		if kept := s.run(ctx, mending); kept {
			return
		}
		s.rows.reweigh(2, 2)
	}
}

// polish takes the best state to the nearest one that no move improves.
func (s *search) polish(ctx context.Context) {
	s.returnToBest()
	s.rows.weighByRank()
	s.run(ctx, polishing)
}

// raiseLimits gives up on the rows that the best state exceeds, so that the search can turn to the changes. A soft
// row also gets a tenth of its excess to spare, since the last bit of it is not worth many changes.
func (s *search) raiseLimits() {
	s.returnToBest()
	for i := range s.rows.all {
		row := &s.rows.all[i]
		switch excess := row.excess(); {
		case excess == 0:
		case row.Rank == Soft:
			row.Limit += 1.1*excess + resolution
		default:
			row.Limit += excess + resolution
		}
	}
	s.returnToBest()
}

// returnToBest makes the best state the current one, and adds everything up afresh.
func (s *search) returnToBest() {
	s.cost, s.rows.exceeded = 0, 0
	for i := range s.rows.all {
		s.rows.all[i].amount = 0
	}
	for i := range s.people {
		p := &s.people[i]
		p.schedule.copyFrom(&s.best.schedules[i])
		p.cost = p.schedule.cost(p.Person, s.round)
		p.count(&s.rows)
		s.cost += p.cost
	}
	for i := range s.rows.all {
		row := &s.rows.all[i]
		s.cost += row.Price * row.amount
		if row.excess() > 0 {
			s.rows.exceeded++
		}
	}
	s.best.excess, s.best.cost = s.rows.excess(), s.cost
}

// run goes through a stage, and reports whether every row was kept at some time in it.
func (s *search) run(ctx context.Context, st stage) (kept bool) {
	const worthCopying = 0.5 // a smaller gain is recorded only at the end of a round
	for round := 0; round < st.rounds && ctx.Err() == nil; round++ {
		temperature := st.hottest * math.Pow(st.coldest/st.hottest, float64(round)/float64(st.rounds))
		for i := range s.people {
			for range movesPerPerson {
				s.try(&s.people[i], temperature)
			}
			if s.rows.exceeded == 0 && (!kept || s.cost < s.best.cost-worthCopying) {
				kept = true
				s.recordIfBest()
			}
		}
		s.recordIfBest()
		s.rows.reweigh(st.rise, st.fall)
	}
	return kept
}

// try draws a move for a person, and makes it if it costs little enough for the temperature.
func (s *search) try(p *person, temperature float64) {
	const hopeless = 15 // e to the minus this is less than one in a million
	if !s.mover.move(p) {
		return
	}
	next := &s.mover.next
	cost := next.cost(p.Person, s.round)
	p.propose(&s.rows, &p.schedule, next)
	price, penalty := s.rows.effect()
	more := cost - p.cost + price
	worse := (more + penalty) / temperature
	if worse <= 0 || worse < hopeless && s.mover.fraction() < math.Exp(-worse) {
		s.rows.accept()
		p.schedule.copyFrom(next)
		p.cost, s.cost = cost, s.cost+more
	}
	s.rows.clear()
}

func (s *search) recordIfBest() {
	excess := s.rows.excess()
	if order := slices.Compare(excess[:], s.best.excess[:]); order > 0 || order == 0 && s.cost >= s.best.cost {
		return
	}
	s.best.excess, s.best.cost = excess, s.cost
	for i := range s.people {
		s.best.schedules[i].copyFrom(&s.people[i].schedule)
	}
}
