package schedule

import (
	"fmt"
	"slices"

	"grantplan/internal/planner/schedule/model"
	"grantplan/internal/words"
	"grantplan/xlsx"
)

// checkAbsence looks at a row before it is added to its team.
func (l *loader) checkAbsence(r *absenceRow, team *model.Team) {
	for week := r.From; week <= min(r.To, l.Weeks); week++ {
		if r.People > team.Available(week) {
			l.d.AddWarning(xlsx.CodeOutOfRange, r.At(&r.People),
				fmt.Sprintf("More people are away from %s in week %d than its %d.", team.Name, week, team.People),
				"It has nobody then. Check this row, and any that overlap it.")
			return
		}
	}
}

func (l *loader) checkProjects() {
	for i, r := range l.projectRows {
		switch {
		case len(l.taskIDs[i]) == 0:
			l.d.AddWarning(xlsx.CodeUnused, r.At(&r.Name), r.Name+" has no tasks, so it is left out.",
				"Add them to the Tasks sheet.")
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
	fixed := l.FixedSchedule()
	short := func(task int) bool { return fixed[task].Total() < l.Need(task) }
	for _, b := range l.Check(fixed) {
		undecided := (b.Rule == model.Order || b.Rule == model.Maintenance) &&
			slices.ContainsFunc(l.taskIDs[b.Project], short)
		switch {
		case b.Rule == model.Effort && short(b.Task) && fixed[b.Task].Total() > 0:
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
	for distance := range model.MostWeeks + 1 {
		for _, week := range [2]int{b.Week - distance, b.Week + distance} {
			if r := l.fixedRows[taskWeek{b.Task, week}]; r != nil && (b.Rule == model.Effort || b.Rule == model.TeamSize) {
				return r.At(&r.People)
			} else if r != nil {
				return r.At(&r.Week)
			}
		}
	}
	return xlsx.Ref{}
}
