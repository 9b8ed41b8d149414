package anneal

import (
	"math"

	"grantplan/internal/companion/schedule/model/jobs"
)

// How often each variation is drawn. The results change little if any of these is halved or doubled.
const (
	wideChance        = 0.05 // lift three times as many projects
	farChance         = 0.2  // look for a neighbour at some other time
	maintenanceChance = 0.3  // look for one beside a maintenance week
	endTogetherChance = 0.15 // have projects end together, so that they share a maintenance week
	lateChance        = 0.1  // perturbation.late
	waitChance        = 0.1  // perturbation.delay
	laterChance       = 0.05 // end no earlier than before
	shuffleChance     = 0.6  // perturbation.order
	crewChance        = 0.03 // leave a job some people short
	tiedChance        = 0.3  // the same in a tied project, which cannot make way by waiting
)

func (r *rebuilder) choose(project int) {
	r.chosen, r.isChosen[project] = append(r.chosen, project), true
}

func (r *rebuilder) anyChosen() int { return r.rng.pick(r.chosen) }

// ruin chooses the projects to lift: one at random, and then neighbours of those chosen, on a team and in time.
func (r *rebuilder) ruin() {
	r.choose(r.rng.below(len(r.Projects)))
	count := 2 + r.rng.below(5)
	if r.rng.chance(wideChance) {
		count *= 3
	}
	for tries := 2 * count; len(r.chosen) < count && tries > 0; tries-- {
		if next := r.nearest(r.placeNear(r.anyChosen())); next >= 0 {
			r.choose(next)
		}
	}
}

// placeNear returns one of a project's teams, and some weeks in which the project is or might be.
func (r *rebuilder) placeNear(project int) (team int, weeks span) {
	p, end := &r.Projects[project], r.ends[project]
	j := r.rng.pick(p.Jobs)
	team = r.Jobs[j].Team
	switch {
	case end == 0 || r.rng.chance(farChance):
		week := r.spans[r.rng.pick(r.Teams[team].Jobs)].First
		return team, span{First: week, Last: week}
	case r.rng.chance(maintenanceChance):
		return r.rng.pick(p.Teams), span{First: end, Last: end + 1}
	}
	return team, r.spans[j]
}

// nearest returns the project, not yet chosen, whose job on a team is about the closest to some weeks, or -1.
func (r *rebuilder) nearest(team int, weeks span) int {
	nearest, least := -1, math.MaxInt
	r.steps += int64(4 * len(r.Teams[team].Jobs))
	for _, j := range r.Teams[team].Jobs {
		project := r.Jobs[j].Project
		if r.isChosen[project] {
			continue
		}
		distance := 0
		if s := r.spans[j]; r.ends[project] > 0 {
			distance = max(0, s.First-weeks.Last, weeks.First-s.Last)
		}
		if blurred := (distance + 1) * (8 + r.rng.below(24)); blurred < least {
			nearest, least = project, blurred
		}
	}
	return nearest
}

// order gives the chosen projects their turns: at random, by urgency, or as they end now. The first that was chosen
// then moves next to any other.
func (r *rebuilder) order() {
	way := r.rng.unit()
	for _, i := range r.chosen {
		switch noise := r.rng.unit(); {
		case way < 0.5:
			r.turns[i] = noise
		case way < 0.7:
			r.turns[i] = -r.instance.urgency[i] * (0.5 + noise)
		default:
			r.turns[i] = float64(r.ends[i]) + 2*noise
		}
	}
	r.turns[r.chosen[0]] = r.turns[r.anyChosen()] + float64(r.rng.sign())*roundoff
}

// perturbation draws how a project is inserted this time. If it ended near the week meet, it will likely end no sooner.
func (r *rebuilder) perturbation(project, meet int) perturbation {
	const near = 3
	former, w := &r.former[project], perturbation{late: r.rng.chance(lateChance)}
	switch {
	case meet > 0 && max(former.end-meet, meet-former.end) <= near && r.rng.chance(0.8):
		w.endFrom = meet
	case r.rng.chance(laterChance):
		w.endFrom = former.end + r.rng.below(2)
	}
	if former.end > 0 && r.rng.chance(waitChance) {
		w.delay = former.spans[0].First + r.rng.below(3)
	}
	p, chance := &r.Projects[project], crewChance
	if r.instance.tied[project] {
		chance = tiedChance
	}
	if p.Linked {
		w.order, chance = r.reorderedByStart(p, former), min(chance, 1/float64(len(p.Jobs)))
	} else if r.instance.sharesTeam[project] && r.rng.chance(shuffleChance) {
		w.order = r.shuffled(p.Jobs)
	}
	for _, j := range p.Jobs {
		r.crews[j] = wholeTeam
		if r.rng.chance(chance) {
			r.crews[j] = int32(1 + r.rng.below(max(1, r.Teams[r.Jobs[j].Team].People-1)))
		}
	}
	return w
}

// reorderedByStart returns the jobs of a Linked project in the order in which they started, but for a few that take the
// place of another job of their team. A full shuffle would throw away all that the search has learnt of that order.
func (r *rebuilder) reorderedByStart(p *jobs.Project, former *placement) []int {
	ranks := r.sorter.ranks
	for i, j := range p.Jobs {
		ranks[j] = r.rng.unit()
		if former.end > 0 {
			ranks[j] += float64(former.spans[i].First)
		}
	}
	for r.rng.chance(shuffleChance) {
		j := r.rng.pick(p.Jobs)
		for range len(p.Jobs) {
			if rival := r.rng.pick(p.Jobs); rival != j && r.Jobs[rival].Team == r.Jobs[j].Team {
				ranks[j] = ranks[rival] + float64(r.rng.sign())*roundoff
				break
			}
		}
	}
	r.steps += int64(30 * len(p.Jobs))
	return r.sorter.sort(p.Jobs)
}

// shuffled returns a project's jobs with those of each team in a random order, which decides who gets its people first.
func (r *rebuilder) shuffled(jobs []int) []int {
	r.scratch = append(r.scratch[:0], jobs...)
	order := r.scratch
	for i, j := range jobs {
		other, rivals := i, 1
		for k := range i {
			if r.Jobs[order[k]].Team == r.Jobs[j].Team {
				rivals++
				if r.rng.below(rivals) == 0 {
					other = k
				}
			}
		}
		order[i], order[other] = order[other], order[i]
	}
	r.steps += int64(len(jobs) * len(jobs))
	return order
}
