package jobs

import "slices"

// Split returns parts of s that share no team, and so can be planned apart. Small ones are joined until they have some
// number of jobs. Jobs, projects and teams are numbered afresh in each part.
func (s *Set) Split(leastJobs int) (parts []*Set) {
	projectsOf := make([][]int, len(s.Teams))
	for i, p := range s.Projects {
		for _, team := range p.Teams {
			projectsOf[team] = append(projectsOf[team], i)
		}
	}
	var part []int
	taken, jobs := make([]bool, len(s.Projects)), 0
	var take func(i int)
	take = func(i int) {
		if taken[i] {
			return
		}
		taken[i], part, jobs = true, append(part, i), jobs+len(s.Projects[i].Jobs)
		for _, team := range s.Projects[i].Teams {
			neighbours := projectsOf[team]
			projectsOf[team] = nil
			for _, next := range neighbours {
				take(next)
			}
		}
	}
	for i := range s.Projects {
		take(i)
		if jobs >= leastJobs || jobs > 0 && i == len(s.Projects)-1 {
			slices.Sort(part)
			parts, part, jobs = append(parts, s.subset(part)), nil, 0
		}
	}
	return parts
}

// subset returns the set of some projects that have their teams to themselves.
func (s *Set) subset(projects []int) *Set {
	sub := &Set{Problem: s.Problem, Base: s.Base, Weeks: s.Weeks}
	teams, seats := map[int]int{}, map[int]int{}
	for _, i := range projects {
		p := s.Projects[i]
		p.Teams = slices.Clone(p.Teams)
		for k, team := range p.Teams {
			p.Teams[k] = renumber(teams, team, func() {
				t := s.Teams[team]
				t.Jobs = nil
				sub.Teams = append(sub.Teams, t)
			})
		}
		by := len(sub.Jobs) - p.Jobs[0]
		for _, j := range p.Jobs {
			job := s.Jobs[j]
			job.Project, job.Team = len(sub.Projects), teams[job.Team]
			job.Seat = renumber(seats, job.Seat, func() { sub.Seats = append(sub.Seats, s.Seats[job.Seat]) })
			job.Earlier, job.Later = shifted(job.Earlier, by), shifted(job.Later, by)
			job.Predecessors, job.Successors = shifted(job.Predecessors, by), shifted(job.Successors, by)
			sub.Jobs, sub.Teams[job.Team].Jobs = append(sub.Jobs, job), append(sub.Teams[job.Team].Jobs, j+by)
		}
		p.Jobs = shifted(p.Jobs, by)
		sub.Projects = append(sub.Projects, p)
	}
	return sub
}

// renumber returns the new number of an old one. It calls add when it gives out a number.
func renumber(numbers map[int]int, old int, add func()) int {
	if _, known := numbers[old]; !known {
		numbers[old] = len(numbers)
		add()
	}
	return numbers[old]
}

func shifted(jobs []int, by int) []int {
	jobs = slices.Clone(jobs)
	for i := range jobs {
		jobs[i] += by
	}
	return jobs
}
