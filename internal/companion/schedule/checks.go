package schedule

import (
	"fmt"
	"slices"
	"strings"

	"grantplan/internal/companion/precedence"
	"grantplan/internal/companion/schedule/model"
	"grantplan/internal/words"
	"grantplan/xlsx"
)

// The limits on a workbook, which keep a run within memory and its time limit.
const (
	mostTasks           = 5000
	mostTasksPerProject = 200
)

func (l *loader) checkSize() {
	if len(l.Tasks) > mostTasks {
		r := l.taskRows[mostTasks]
		l.d.AddError(xlsx.CodeLimit, r.At(&r.Name),
			fmt.Sprintf("There are %s, and the limit is %s.", words.Count(len(l.Tasks), "task"), words.Number(mostTasks, 0)),
			"Plan teams that share no project in separate workbooks.")
	}
	for project, tasks := range l.TasksByProject() {
		if len(tasks) > mostTasksPerProject {
			r := l.taskRows[tasks[mostTasksPerProject]]
			l.d.AddError(xlsx.CodeLimit, r.At(&r.Name),
				fmt.Sprintf("%s has %d tasks, and the limit is %d.", l.Projects[project].Name, len(tasks), mostTasksPerProject),
				"Merge tasks that one team does.")
		}
	}
}

func (l *loader) checkPlanFrom() {
	if s := &l.in.Settings; l.PlanFrom > l.Weeks {
		l.d.AddError(xlsx.CodeOrder, s.At(&s.PlanFrom),
			fmt.Sprintf("Plan from is %s, past the horizon of %s.", l.WeekName(l.PlanFrom), words.Count(l.Weeks, "week")),
			"Raise Weeks, which counts from week 1 and not from Plan from.")
	}
}

// checkAgainstOrder reports tasks that come after others which the Order of their teams puts later.
func (l *loader) checkAgainstOrder() {
	for _, tasks := range l.TasksByProject() {
		tasks = slices.DeleteFunc(tasks, func(task int) bool { return l.Need(task) == 0 })
		if !slices.ContainsFunc(tasks, func(task int) bool { return l.Tasks[task].After != nil }) {
			continue
		}
		follows := make([][]int, len(tasks))
		for i, b := range tasks {
			for k, a := range tasks {
				if l.Precedes(a, b) || slices.Contains(l.Tasks[b].After, a) {
					follows[i] = append(follows[i], k)
				}
			}
		}
		for _, cycle := range precedence.Cycles(follows) {
			for i := range cycle {
				cycle[i] = tasks[cycle[i]]
			}
			l.reportAgainstOrder(cycle)
		}
	}
}

// reportAgainstOrder explains a cycle in which each task follows the next.
func (l *loader) reportAgainstOrder(cycle []int) {
	var links []string
	var at xlsx.Ref
	for i, b := range cycle {
		a, r := cycle[(i+1)%len(cycle)], l.taskRows[b]
		link := r.Name + " comes after " + l.Tasks[a].Name
		if slices.Contains(l.Tasks[b].After, a) {
			at = r.At(&r.After)
		} else {
			link += fmt.Sprintf(" because %s has a higher Order than %s",
				l.Teams[l.Tasks[b].Team].Name, l.Teams[l.Tasks[a].Team].Name)
		}
		links = append(links, link)
	}
	l.d.AddError(xlsx.CodeCycle, at,
		fmt.Sprintf("Tasks of %s wait for each other in a cycle: %s.",
			l.Projects[l.Tasks[cycle[0]].Project].Name, strings.Join(links, "; ")),
		"Remove the link from After, or clear Order on the Teams sheet and give the whole sequence in After.")
}

// checkAbsence looks at a row before it is added to its team.
func (l *loader) checkAbsence(r *absenceRow, team *model.Team) {
	for week := r.From; week <= min(r.To, l.Weeks); week++ {
		if r.People > team.Available(week) {
			l.d.AddWarning(xlsx.CodeOutOfRange, r.At(&r.People),
				fmt.Sprintf("More people are away from %s in %s than its %d.", team.Name, l.WeekName(week), team.People),
				"It has nobody then. Check this row, and any that overlap it.")
			return
		}
	}
}

func (l *loader) checkProjects() {
	for i, r := range l.projectRows {
		switch {
		case len(l.tasks.Members(i)) == 0:
			l.d.AddWarning(xlsx.CodeUnused, r.At(&r.Name), r.Name+" has no tasks, so it is left out.",
				"Add them to the Tasks sheet.")
		case r.FinishBy > 0 && l.Projects[i].Score == 0:
			l.d.AddWarning(xlsx.CodeUnused, r.At(&r.Score),
				fmt.Sprintf("With a Score of 0, it costs nothing for %s to miss its Finish by.", r.Name),
				"Give it a Score above 0.")
		case r.Deadline > l.Weeks:
			l.d.AddWarning(xlsx.CodeOutOfRange, r.At(&r.Deadline),
				fmt.Sprintf("The deadline of %s lies past the horizon of %s, so it will end early.",
					r.Name, words.Count(l.Weeks, "week")),
				fmt.Sprintf("Raise Weeks to %d or more on the Settings sheet.", r.Deadline))
		}
	}
}

// checkFixed warns of the rules that Fixed rows break whatever else is planned.
func (l *loader) checkFixed() {
	if len(l.Fixed) == 0 {
		return
	}
	fixed := l.FixedSchedule()
	short := func(task int) bool { return fixed[task].Total() < l.Need(task) }
	for _, b := range l.Check(fixed) {
		undecided := (b.Rule == model.Order || b.Rule == model.Maintenance) &&
			slices.ContainsFunc(l.tasks.Members(b.Project), short)
		switch {
		case b.Rule == model.Effort && short(b.Task) && b.Week >= l.PlanFrom: // past rows are expected to fall short
			l.d.AddWarning(xlsx.CodeBrokenRule, l.cellOf(b),
				fmt.Sprintf("The Fixed rows of %s cover %d of its %s.",
					l.TaskName(b.Task), fixed[b.Task].Total(), words.Count(l.Need(b.Task), "person-week")),
				"The rest is planned after them. If that is not meant, lower its Person-weeks or add rows.")
		case b.Excused && !undecided:
			l.d.AddWarning(xlsx.CodeBrokenRule, l.cellOf(b), b.Message+".",
				"The Fixed rows stay as they are, and the rest is planned around them.")
		}
	}
}

// cellOf returns the Fixed row of a breach's task that is nearest to its week.
func (l *loader) cellOf(b model.Breach) xlsx.Ref {
	ofPeople := b.Rule == model.Effort || b.Rule == model.TeamSize || b.Rule == model.MostPeople
	for distance := range model.MostWeeks + 1 {
		for _, week := range [2]int{b.Week - distance, b.Week + distance} {
			if r := l.fixedRows[taskWeek{b.Task, week}]; r != nil && ofPeople {
				return r.At(&r.People)
			} else if r != nil {
				return r.At(&r.Week)
			}
		}
	}
	return xlsx.Ref{}
}
