package model

import "fmt"

// A Rule is a kind of demand on a schedule. Its values appear in the JSON.
type Rule string

// The rules.
const (
	KeepFixed   Rule = "fixed"          // Fixed rows stay as they are
	Effort      Rule = "effort"         // a task gets the person-weeks that it needs
	Consecutive Rule = "consecutive"    // in weeks that follow each other
	Horizon     Rule = "horizon"        // within the horizon
	Continue    Rule = "continue"       // a partly done task goes on in the first planned week
	TeamSize    Rule = "team_size"      // a team uses at most its available people
	Slots       Rule = "projects"       // on at most ProjectsPerTeam projects
	Order       Rule = "order"          // a task ends before, and is well ahead of, those of later teams
	Maintenance Rule = "maintenance"    // a project's teams rest in the weeks after it
	After       Rule = "after"          // a task starts once those that it comes after have ended
	MostPeople  Rule = "most_people"    // a task has at most so many in a week
	Earliest    Rule = "earliest_start" // and nobody before its own or its project's earliest week
	PlanFrom    Rule = "plan_from"      // only Fixed rows lie in the past
)

// A Breach is one place where a schedule breaks a rule.
type Breach struct {
	Rule       Rule
	Project    int    // whose rule it is
	Task, Week int    // where it shows; the task is one that has Fixed rows if the breach is Excused
	Excused    bool   // it comes from Fixed rows, which stay as they are
	Message    string // a sentence, without its full stop
}

// Check returns every breach in s. The schedule is valid if all of them are Excused. What Fixed rows did
// before the week PlanFrom is the past, and no breach.
func (p *Problem) Check(s Schedule) []Breach {
	fixed := p.FixedSchedule()
	c := checker{Problem: p, s: s, fixed: fixed, loads: p.Loads(s), fixedLoads: p.Loads(fixed)}
	for task := range p.Tasks {
		c.spans, c.pinned = append(c.spans, s[task].Span()), append(c.pinned, fixed[task].Total() > 0)
		c.leadWeeks = append(c.leadWeeks, s[task].Reaches(p.Lead(s[task].Total())))
	}
	c.checkFixed()
	for task := range p.Tasks {
		c.checkTask(task)
		c.checkLimits(task)
		c.checkAfter(task)
	}
	for team := range p.Teams {
		c.checkTeam(team)
	}
	for project, tasks := range p.TasksByProject() {
		for _, a := range tasks {
			for _, b := range tasks {
				c.checkOrder(a, b)
			}
		}
		c.checkMaintenance(project, tasks)
	}
	return c.breaches
}

// Verify returns an error for the first breach in s that Fixed rows do not excuse.
func (p *Problem) Verify(s Schedule) error { return Unexcused(p.Check(s)) }

// Unexcused returns an error for the first of some breaches that Fixed rows do not excuse.
func Unexcused(breaches []Breach) error {
	for _, b := range breaches {
		if !b.Excused {
			return fmt.Errorf("the schedule breaks the %s rule: %s", b.Rule, b.Message)
		}
	}
	return nil
}

type checker struct {
	*Problem
	s, fixed          Schedule
	loads, fixedLoads [][]Load
	spans             []Span // by task, in s
	leadWeeks         []int  // by task: when it is far enough for later teams to start
	pinned            []bool // by task: it has Fixed rows
	breaches          []Breach
}

// add records a breach that happens in some week, unless Fixed rows made it in the past.
func (c *checker) add(happens int, b Breach) {
	if !b.Excused || happens >= c.PlanFrom {
		c.breaches = append(c.breaches, b)
	}
}

// breach adds a breach of a task's own project, which happens in the week in which it shows.
func (c *checker) breach(rule Rule, task, week int, excused bool, format string, args ...any) {
	c.add(week, Breach{rule, c.Tasks[task].Project, task, week, excused, fmt.Sprintf(format, args...)})
}

// worker returns the last task that a team works on in a week.
func (c *checker) worker(team, week int) (task int) {
	for i, t := range c.Tasks {
		if t.Team == team && c.s[i].At(week) > 0 {
			task = i
		}
	}
	return task
}

func (c *checker) checkFixed() {
	for _, f := range c.Fixed {
		if people := c.s[f.Task].At(f.Week); people != f.People {
			c.breach(KeepFixed, f.Task, f.Week, false, "%s has %d at work in %s, but is fixed at %d",
				c.TaskName(f.Task), people, c.WeekName(f.Week), f.People)
		}
	}
}

func (c *checker) checkTask(task int) {
	name, work, fixed := c.TaskName(task), c.s[task], c.fixed[task]
	span := c.spans[task]
	if got, need := work.Total(), c.Need(task); got != need {
		c.breach(Effort, task, span.Last, got > need && got == fixed.Total(),
			"The person-weeks of %s come to %d, but it needs %d", name, got, need)
	}
	for week, worked := span.First+1, span.First; week <= span.Last; week++ {
		// A pause that began in the past is a breach only from the week PlanFrom on.
		if pause := max(worked+1, c.PlanFrom); week == pause && work[week] <= 0 {
			c.add(pause, Breach{
				Consecutive, c.Tasks[task].Project, task, worked, fixed.At(worked) > 0,
				fmt.Sprintf("%s is interrupted in %s", name, c.WeekName(pause)),
			})
		}
		if work[week] > 0 {
			worked = week
		}
	}
	if span.Last > c.Weeks {
		c.breach(Horizon, task, span.Last, work.Total()-work.By(c.Weeks) == fixed.Total()-fixed.By(c.Weeks),
			"%s runs until %s, past the horizon of week %d", name, c.WeekName(span.Last), c.Weeks)
	}
	if c.UnderWay(task) && span.First > c.PlanFrom {
		c.breach(Continue, task, span.First, c.pinned[task], "%s is partly done, but continues in %s and not in %s",
			name, c.WeekName(span.First), c.WeekName(c.PlanFrom))
	}
}

// checkLimits looks at each week of a task. Of the weeks that are too early, it names the first fixed and planned one.
func (c *checker) checkLimits(task int) {
	most, earliest := c.Tasks[task].MostPeople, c.Earliest(task)
	named := map[bool]bool{}
	for week := c.spans[task].First; week <= c.spans[task].Last; week++ {
		people := c.s[task].At(week)
		fixed := people == c.fixed[task].At(week)
		switch {
		case people == 0:
		case week < c.PlanFrom && !fixed:
			c.breach(PlanFrom, task, week, false, "%s has new work in %s, but the plan starts in %s",
				c.TaskName(task), c.WeekName(week), c.WeekName(c.PlanFrom))
		case week >= c.PlanFrom && week < earliest && !named[fixed]:
			named[fixed] = true
			c.breach(Earliest, task, week, fixed, "%s has work in %s, but its Earliest start is %s",
				c.TaskName(task), c.WeekName(week), c.WeekName(earliest))
		}
		if most > 0 && people > most {
			c.breach(MostPeople, task, week, fixed, "%s has %d at work in %s, but its Most people is %d",
				c.TaskName(task), people, c.WeekName(week), most)
		}
	}
}

func (c *checker) checkTeam(team int) {
	t := &c.Teams[team]
	for week, load := range c.loads[team] {
		fixed := c.fixedLoads[team][week]
		if load.People > t.Available(week) {
			c.breach(TeamSize, c.worker(team, week), week, load.People == fixed.People,
				"%s has %d at work in %s, but %d available", t.Name, load.People, c.WeekName(week), t.Available(week))
		}
		if n := len(load.Projects); n > c.ProjectsPerTeam {
			c.breach(Slots, c.worker(team, week), week, n == len(fixed.Projects),
				"%s works on %d projects in %s, but the limit is %d", t.Name, n, c.WeekName(week), c.ProjectsPerTeam)
		}
	}
}

// tooEarly adds a breach by which task b is ahead of task a in some week. A later task that is free to move has to
// wait. One that is fixed, or has to go on at once, cannot.
func (c *checker) tooEarly(rule Rule, a, b, happens int, format string, args ...any) {
	task, excused := b, c.pinned[b]
	if !excused && c.pinned[a] && c.UnderWay(b) {
		task, excused = a, true
	}
	c.add(happens, Breach{rule, c.Tasks[b].Project, task, c.spans[task].First, excused, fmt.Sprintf(format, args...)})
}

func (c *checker) checkAfter(b int) {
	for _, a := range c.Tasks[b].After {
		if first, second := c.spans[a], c.spans[b]; !second.Empty() && second.First <= first.Last {
			c.tooEarly(After, a, b, second.First, "%s starts in %s, but comes after %s, which ends in %s",
				c.TaskName(b), c.WeekName(second.First), c.Tasks[a].Name, c.WeekName(first.Last))
		}
	}
}

func (c *checker) checkOrder(a, b int) {
	first, second := c.spans[a], c.spans[b]
	if !c.Precedes(a, b) || first.Empty() || second.Empty() {
		return
	}
	if second.First < c.leadWeeks[a] {
		total := c.s[a].Total()
		c.tooEarly(Order, a, b, second.First, "%s starts in %s, when %s has had %d of its %d person-weeks, not %d",
			c.TaskName(b), c.WeekName(second.First), c.Tasks[a].Name, c.s[a].By(second.First), total, c.Lead(total))
	}
	if first.Last >= second.Last {
		c.tooEarly(Order, a, b, second.Last, "%s ends in %s, which is not after the end of %s in %s",
			c.TaskName(b), c.WeekName(second.Last), c.Tasks[a].Name, c.WeekName(first.Last))
	}
}

func (c *checker) checkMaintenance(project int, tasks []int) {
	end := c.s.Sum(tasks).Span().Last
	if end == 0 {
		return
	}
	fixedEnd, maintenance := c.fixed.Sum(tasks).Span().Last, c.MaintenanceAfter(end)
	for _, team := range c.TeamsOf(tasks) {
		for i, load := range Within(c.loads[team], maintenance) {
			if week := maintenance.First + i; load.People > 0 {
				c.add(week, Breach{
					Maintenance, project, c.worker(team, week), week,
					end == fixedEnd && load.People == c.fixedLoads[team][week].People,
					fmt.Sprintf("%s works in %s, its maintenance week after %s",
						c.Teams[team].Name, c.WeekName(week), c.Projects[project].Name),
				})
			}
		}
	}
}
