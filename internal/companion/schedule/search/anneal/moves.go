package anneal

// propose draws a move, and lists its changes.
func (r *refiner) propose() {
	j := r.rng.below(len(r.Jobs))
	project, s, by := r.Jobs[j].Project, r.spans[j], r.rng.sign()
	if r.rng.chance(0.2) {
		by *= 2 + r.rng.below(3)
	}
	switch move := r.rng.below(20); {
	case move < 3:
		r.change(j, span{First: s.First + by, Last: s.Last})
	case move < 6:
		r.change(j, span{First: s.First, Last: s.Last + by})
	case move < 9:
		r.shift(j, by)
	case move < 11:
		r.shiftProject(project, by)
	case move < 13:
		r.moveEnd(project, by)
	case move < 15:
		r.trade(j, r.rival(j), by)
	case move < 17:
		r.swap(j, r.rival(j))
	case move < 18:
		r.shiftProject(project, r.ends[r.Jobs[r.rival(j)].Project]-r.ends[project])
	case move < 19:
		r.swapProjects(project, r.Jobs[r.rival(j)].Project)
	default:
		r.moveSharedEnd(project, by)
	}
}

// change gives a job another span, unless the move has already changed it.
func (r *refiner) change(j int, s span) {
	s = r.confine(&r.Jobs[j], s)
	if s == r.spans[j] {
		return
	}
	for _, c := range r.changes {
		if c.job == j {
			return
		}
	}
	r.changes = append(r.changes, change{j, s})
}

func (r *refiner) shift(j, by int) {
	r.change(j, span{First: r.spans[j].First + by, Last: r.spans[j].Last + by})
}

func (r *refiner) shiftProject(project, by int) {
	for _, j := range r.Projects[project].Jobs {
		r.shift(j, by)
	}
}

// moveEnd moves a project's end by drawing out or shifting the jobs that are in the way.
func (r *refiner) moveEnd(project, by int) {
	end := r.ends[project]
	for _, j := range r.Projects[project].Jobs {
		if s := r.spans[j]; s.Last == end || s.Last > end+by {
			if r.rng.chance(0.5) {
				s.First += end + by - s.Last
			}
			r.change(j, span{First: min(s.First, end+by), Last: end + by})
		}
	}
}

// moveSharedEnd moves the end of a project and of those that share a maintenance week with it.
func (r *refiner) moveSharedEnd(project, by int) {
	for _, team := range r.Projects[project].Teams {
		for _, j := range r.Teams[team].Jobs {
			if other := r.Jobs[j].Project; r.ends[other] == r.ends[project] {
				r.moveEnd(other, by)
			} else if r.spans[j].First == r.Problem.MaintenanceAfter(r.ends[project]).Last+1 {
				r.shift(j, by)
			}
		}
	}
}

// rival returns a job of the same team as j, most often one that is next to it in time.
func (r *refiner) rival(j int) int {
	jobs := r.byStart[r.Jobs[j].Team]
	if r.rng.chance(0.6) {
		for i, other := range jobs {
			if other == j {
				return jobs[min(max(i+r.rng.sign(), 0), len(jobs)-1)]
			}
		}
	}
	return jobs[r.rng.below(len(jobs))]
}

// trade moves an edge of each of two jobs, so that one can have people that the other gives up.
func (r *refiner) trade(a, b, by int) {
	for _, j := range [2]int{a, b} {
		s := r.spans[j]
		switch r.rng.below(3) {
		case 0:
			s.First += by
		case 1:
			s.Last += by
		default:
			s.First, s.Last = s.First+by, s.Last+by
		}
		r.change(j, s)
		by *= r.rng.sign()
	}
}

// swap lets the later of two jobs start when the earlier did, and the earlier end when the later did.
func (r *refiner) swap(a, b int) {
	if r.spans[a].First > r.spans[b].First {
		a, b = b, a
	}
	r.shift(a, r.spans[b].Last-r.spans[a].Last)
	r.shift(b, r.spans[a].First-r.spans[b].First)
}

func (r *refiner) swapProjects(a, b int) {
	by := r.ends[b] - r.ends[a]
	r.shiftProject(a, by)
	r.shiftProject(b, -by)
}
