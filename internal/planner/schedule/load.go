package schedule

import (
	"fmt"
	"slices"

	"grantplan/internal/planner"
	"grantplan/internal/planner/schedule/model"
	"grantplan/internal/words"
	"grantplan/xlsx"
)

// The limits on a workbook, which keep a run within memory and its time limit.
const (
	mostTasks           = 5000
	mostTasksPerProject = 200
)

// A loader turns the rows of a workbook into a problem, and reports all that is wrong with them.
type loader struct {
	model.Problem
	in              *input
	d               *xlsx.Diagnostics
	teams, projects *xlsx.Names

	// Where each was read from.
	projectRows []*projectRow
	taskRows    []*taskRow
	fixedRows   map[taskWeek]*fixedRow

	taskNames  []*xlsx.Names // by project
	taskIDs    [][]int       // by project, then as in taskNames
	strayTasks bool          // some row of Tasks has no known project or no name
}

type taskWeek struct{ task, week int }

// load returns the problem that the rows describe. It is of no use if d has errors afterwards.
func load(in *input, d *xlsx.Diagnostics) planner.Problem {
	l := &loader{
		in: in, d: d, fixedRows: map[taskWeek]*fixedRow{},
		teams: xlsx.NewNames(d, "team", "Teams"), projects: xlsx.NewNames(d, "project", "Projects"),
	}
	l.addSettings(&in.Settings)
	l.addTeams()
	l.addAbsences()
	l.addProjects()
	l.addTasks()
	l.addFixed()
	l.checkSize()
	if !d.HasErrors() {
		l.checkProjects()
		l.checkFixed()
	}
	return problem{&l.Problem, l.cellOf, d}
}

func (l *loader) addSettings(s *settings) {
	l.Settings = model.Settings{
		Weeks: s.Weeks, FirstWeek: s.FirstWeek, ProjectsPerTeam: s.ProjectsPerTeam, Overlap: s.Overlap,
		Efficiency: s.Efficiency,
		Weights: model.Terms{
			Completion: s.Completion, Deadline: s.Deadline, Gaps: s.Gap,
			EarlyStaffing: s.EarlyStaffing, TaskLength: s.TaskLength,
		},
	}
}

func (l *loader) addTeams() {
	for i := range l.in.Teams {
		r := &l.in.Teams[i]
		if _, ok := l.teams.Define(r.Name, r.At(&r.Name)); ok {
			l.Teams = append(l.Teams, model.Team{Name: r.Name, People: r.People, Order: r.Order})
		}
	}
}

func (l *loader) addAbsences() {
	sound := !l.d.HasErrors() // else a team's size, or the horizon, may be unread
	for i := range l.in.Absences {
		r := &l.in.Absences[i]
		id, known := l.teams.Find(r.Team, r.At(&r.Team))
		if !known || !r.OK() {
			continue
		}
		team := &l.Teams[id]
		if sound {
			l.checkAbsence(r, team)
		}
		team.Absence = append(team.Absence, model.Absence{Weeks: model.Span{First: r.From, Last: r.To}, People: r.People})
	}
}

func (l *loader) addProjects() {
	for i := range l.in.Projects {
		r := &l.in.Projects[i]
		if _, ok := l.projects.Define(r.Name, r.At(&r.Name)); !ok {
			continue
		}
		project := model.Project{Name: r.Name, Deadline: r.Deadline, Group: r.Group}
		if r.Score != nil {
			project.Score = *r.Score
		}
		l.Projects, l.projectRows = append(l.Projects, project), append(l.projectRows, r)
		l.taskNames = append(l.taskNames, xlsx.NewNames(l.d, "task of "+r.Name, "Tasks"))
	}
	l.taskIDs = make([][]int, len(l.Projects))
}

func (l *loader) addTasks() {
	for i := range l.in.Tasks {
		r := &l.in.Tasks[i]
		project, known := l.projects.Find(r.Project, r.At(&r.Project))
		team, _ := l.teams.Find(r.Team, r.At(&r.Team))
		if !known || r.Name == "" {
			l.strayTasks = true
			continue
		}
		if _, ok := l.taskNames[project].Define(r.Name, r.At(&r.Name)); ok {
			l.taskIDs[project], l.taskRows = append(l.taskIDs[project], len(l.Tasks)), append(l.taskRows, r)
			l.Tasks = append(l.Tasks,
				model.Task{Name: r.Name, Project: project, Team: team, PersonWeeks: r.PersonWeeks, Done: r.Done})
		}
	}
}

func (l *loader) addFixed() {
	for i := range l.in.Fixed {
		r := &l.in.Fixed[i]
		project, known := l.projects.Find(r.Project, r.At(&r.Project))
		if !known || l.strayTasks { // the stray row may be the very task
			continue
		}
		id, known := l.taskNames[project].Find(r.Task, r.At(&r.Task))
		switch {
		case !known || !r.OK():
		case r.People == 0:
			l.d.AddWarning(xlsx.CodeUnused, r.At(&r.People), "A Fixed row with nobody in it has no effect.",
				"To keep a team free in a week, use the Unavailability sheet.")
		default:
			task := l.taskIDs[project][id]
			l.Fixed = append(l.Fixed, model.Shift{Task: task, Week: r.Week, People: r.People})
			l.fixedRows[taskWeek{task, r.Week}] = r
		}
	}
}

func (l *loader) checkSize() {
	if len(l.Tasks) > mostTasks {
		r := l.taskRows[mostTasks]
		l.d.AddError(xlsx.CodeLimit, r.At(&r.Name),
			fmt.Sprintf("There are %s, and the limit is %s.", words.Count(len(l.Tasks), "task"), words.Number(mostTasks, 0)),
			"Plan teams that share no project in separate workbooks.")
	}
	for project, tasks := range l.taskIDs {
		if len(tasks) > mostTasksPerProject {
			r := l.taskRows[tasks[mostTasksPerProject]]
			l.d.AddError(xlsx.CodeLimit, r.At(&r.Name),
				fmt.Sprintf("%s has %d tasks, and the limit is %d.", l.Projects[project].Name, len(tasks), mostTasksPerProject),
				"Merge tasks that one team does.")
		}
	}
}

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
