package model

import "fmt"

// A Rule is a kind of demand on a schedule. Its values appear in the JSON.
type Rule string

// The rules.
const (
	KeepFixed   Rule = "fixed"       // Fixed rows stay as they are
	Effort      Rule = "effort"      // a task gets the person-weeks that it needs
	Consecutive Rule = "consecutive" // in weeks that follow each other
	Horizon     Rule = "horizon"     // within the horizon
	Continue    Rule = "continue"    // a partly done task goes on in week 1
	TeamSize    Rule = "team_size"   // a team uses at most its available people
	Slots       Rule = "projects"    // on at most ProjectsPerTeam projects
	Order       Rule = "order"       // a task ends before, and is well ahead of, those of later teams
	Maintenance Rule = "maintenance" // a project's teams rest in the week after it
)

// A Breach is one place where a schedule breaks a rule.
type Breach struct {
	Rule       Rule
	Project    int    // whose rule it is
	Task, Week int    // where it shows; the task is one that has Fixed rows if the breach is Excused
	Excused    bool   // it comes from Fixed rows, which stay as they are
	Message    string // a sentence, without its full stop
}

// Check returns every breach in s. The schedule is valid if all of them are Excused.
func (p *Problem) Check(s Schedule) []Breach {
	fixed := p.FixedSchedule()
	c := checker{Problem: p, s: s, fixed: fixed, loads: p.Loads(s), fixedLoads: p.Loads(fixed)}
	for task := range p.Tasks {
		c.spans, c.pinned = append(c.spans, s[task].Span()), append(c.pinned, fixed[task].Total() > 0)
	}
	c.checkFixed()
	for task := range p.Tasks {
		c.checkTask(task)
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
func (p *Problem) Verify(s Schedule) error {
	for _, b := range p.Check(s) {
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
	pinned            []bool // by task: it has Fixed rows
	breaches          []Breach
}

func (c *checker) breach(rule Rule, task, week int, excused bool, format string, args ...any) {
	c.breaches = append(c.breaches, Breach{rule, c.Tasks[task].Project, task, week, excused, fmt.Sprintf(format, args...)})
}

// worker returns the last task that a team works on in a week.
func (c *checker) worker(team, week int) (task int) {
	for i, t := range c.Tasks {
		if t.Team == team && c.s[i][week] > 0 {
			task = i
		}
	}
	return task
}

func (c *checker) checkFixed() {
	for _, f := range c.Fixed {
		if people := c.s[f.Task][f.Week]; people != f.People {
			c.breach(KeepFixed, f.Task, f.Week, false, "%s has %d at work in week %d, but is fixed at %d",
				c.TaskName(f.Task), people, f.Week, f.People)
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
	for week := span.First + 1; week <= span.Last; week++ {
		if work[week] <= 0 && work[week-1] > 0 {
			c.breach(Consecutive, task, week-1, fixed[week-1] > 0, "%s is interrupted in week %d", name, week)
		}
	}
	if span.Last > c.Weeks {
		c.breach(Horizon, task, span.Last, work.Total()-work.By(c.Weeks) == fixed.Total()-fixed.By(c.Weeks),
			"%s runs until week %d, past the horizon of week %d", name, span.Last, c.Weeks)
	}
	if c.UnderWay(task) && span.First > 1 {
		c.breach(Continue, task, span.First, c.pinned[task],
			"%s is partly done, but continues in week %d and not in week 1", name, span.First)
	}
}

func (c *checker) checkTeam(team int) {
	t := &c.Teams[team]
	for week, load := range c.loads[team] {
		fixed := c.fixedLoads[team][week]
		if load.People > t.Available(week) {
			c.breach(TeamSize, c.worker(team, week), week, load.People == fixed.People,
				"%s has %d at work in week %d, but %d available", t.Name, load.People, week, t.Available(week))
		}
		if n := len(load.Projects); n > c.ProjectsPerTeam {
			c.breach(Slots, c.worker(team, week), week, n == len(fixed.Projects),
				"%s works on %d projects in week %d, but the limit is %d", t.Name, n, week, c.ProjectsPerTeam)
		}
	}
}

func (c *checker) checkOrder(a, b int) {
	first, second := c.spans[a], c.spans[b]
	if !c.Precedes(a, b) || first.Empty() || second.Empty() {
		return
	}
	// A later task that is free to move has to wait. One that is fixed, or has to go on in week 1, cannot.
	task, week, excused := b, second.First, c.pinned[b]
	if !excused && c.pinned[a] && c.UnderWay(b) {
		task, week, excused = a, first.First, true
	}
	if done, total := c.s[a].By(second.First), c.s[a].Total(); done < c.Lead(total) {
		c.breach(Order, task, week, excused, "%s starts in week %d, when %s has had %d of its %d person-weeks, not %d",
			c.TaskName(b), second.First, c.Tasks[a].Name, done, total, c.Lead(total))
	}
	if first.Last >= second.Last {
		c.breach(Order, task, week, excused, "%s ends in week %d, which is not after the end of %s in week %d",
			c.TaskName(b), second.Last, c.Tasks[a].Name, first.Last)
	}
}

func (c *checker) checkMaintenance(project int, tasks []int) {
	end := c.s.Sum(tasks).Span().Last
	if end == 0 || end > c.LastWeek() { // the latter is a breach of the horizon
		return
	}
	fixedEnd, week := c.fixed.Sum(tasks).Span().Last, end+1
	for _, team := range c.TeamsOf(tasks) {
		if busy := c.loads[team][week].People; busy > 0 {
			c.breach(Maintenance, c.worker(team, week), week, end == fixedEnd && busy == c.fixedLoads[team][week].People,
				"%s works in week %d, its maintenance week after %s", c.Teams[team].Name, week, c.Projects[project].Name)
			c.breaches[len(c.breaches)-1].Project = project
		}
	}
}
