package risk

import (
	"slices"

	"grantplan/portfolio"
)

// An Event is a scenario coming about, or a proposal being won when no scenario does.
type Event struct {
	Name        string
	Proposal    bool
	Probability float64
	// Troubles of a scenario leave out what would be as bad without it.
	Troubles []Trouble
}

// A Trouble is a rule that an event breaks, or may break. Consecutive months that are alike are one Trouble, and its
// sizes, in hours or money, are their sums.
type Trouble struct {
	portfolio.Rule
	Alone  float64               // the miss if no further proposal is won; 0 if there is none
	Worst  float64               // the miss if all are
	Chance float64               // of a miss, given the event
	With   []portfolio.ProjectID // the further proposals that add to it, in ascending order
}

type eventLog struct {
	events     []Event
	byProposal map[portfolio.ProjectID]int // index of events
	last       map[series]int              // index of that event's Troubles
	without    map[portfolio.Rule]Trouble  // what there is with no scenario
}

// A series is a rule, apart from its months, under an event.
type series struct {
	event int
	rule  portfolio.Rule
}

func newEventLog(p *portfolio.Portfolio) *eventLog {
	log := &eventLog{
		byProposal: map[portfolio.ProjectID]int{}, last: map[series]int{}, without: map[portfolio.Rule]Trouble{},
	}
	for i := range p.Scenarios {
		log.events = append(log.events, Event{Name: p.Scenarios[i].Name, Probability: p.Scenarios[i].Probability})
	}
	for i := range p.Projects {
		if q := &p.Projects[i]; q.Pending() {
			log.byProposal[portfolio.ProjectID(i)] = len(log.events)
			log.events = append(log.events, Event{Name: q.Name, Proposal: true, Probability: q.Probability})
		}
	}
	return log
}

func (log *eventLog) list() []Event { return log.events }

// add records a rule that can be missed under the events that are to blame. Readings of no scenario must come first.
func (log *eventLog) add(r reading) {
	trouble := r.trouble(anyOutcome)
	if r.index > 0 {
		if r.worse(trouble, log.without[r.Rule]) {
			log.record(r.index-1, trouble)
		}
		return
	}
	log.without[r.Rule] = trouble
	if event, ok := log.byProposal[r.Project]; ok && !r.spansProjects() {
		log.record(event, Trouble{Rule: r.Rule, Alone: trouble.Worst, Worst: trouble.Worst, Chance: 1})
	}
	for k, proposal := range r.Proposals {
		if r.counts(r.load.IfWon[k]) {
			log.record(log.byProposal[proposal], r.trouble(k))
		}
	}
}

// trouble states the rule's misses in its setup, given that the proposal at an index of r.Proposals is won.
func (r reading) trouble(given int) Trouble {
	t, alone := Trouble{Rule: r.Rule, Worst: r.worst(), Chance: r.chanceOfMiss(given)}, r.load.Sure
	for k, proposal := range r.Proposals {
		if k == given {
			alone += r.load.IfWon[k]
		} else if r.counts(r.load.IfWon[k]) {
			t.With = append(t.With, proposal)
		}
	}
	if !r.spansProjects() && r.setup.Projects[r.Project].Pending() {
		t.Chance, t.With = r.setup.Projects[r.Project].Probability, []portfolio.ProjectID{r.Project}
	} else if r.counts(r.Miss(alone)) {
		t.Alone = r.Miss(alone)
	}
	slices.Sort(t.With)
	return t
}

func (r reading) worse(t, than Trouble) bool {
	const noise = 1e-9
	return t.Chance > than.Chance+noise || r.counts(t.Alone-than.Alone) || r.counts(t.Worst-than.Worst)
}

// record adds a trouble to an event, as a further month of the one before if it can.
func (log *eventLog) record(event int, t Trouble) {
	if t.Chance == 0 {
		return
	}
	troubles, key := &log.events[event].Troubles, series{event, t.Rule}
	key.rule.Months = portfolio.Span{}
	if i, ok := log.last[key]; ok && continues((*troubles)[i], t) {
		run := &(*troubles)[i]
		run.Months.Last, run.Alone, run.Worst = t.Months.Last, run.Alone+t.Alone, run.Worst+t.Worst
		return
	}
	log.last[key] = len(*troubles)
	*troubles = append(*troubles, t)
}

func continues(run, next Trouble) bool {
	return next.Kind.Traits().Monthly() && run.Months.Last+1 == next.Months.First && run.Chance == next.Chance &&
		slices.Equal(run.With, next.With)
}

// Total returns the sum of the misses of one kind that e causes by itself, and the troubles that make it up.
func (e *Event) Total(kind portfolio.RuleKind) (miss float64, troubles []Trouble) {
	for _, t := range e.Troubles {
		if t.Kind == kind && t.Alone > 0 {
			miss, troubles = miss+t.Alone, append(troubles, t)
		}
	}
	return miss, troubles
}
