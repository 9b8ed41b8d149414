package schedule

import (
	"slices"

	"grantplan/internal/companion/precedence"
	"grantplan/internal/companion/schedule/model"
	"grantplan/internal/planner"
	"grantplan/xlsx"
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

	tasks *precedence.Network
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
	l.linkTasks()
	if !d.HasErrors() {
		l.checkPlanFrom()
		l.checkAgainstOrder()
	}
	if !d.HasErrors() {
		l.checkProjects()
		l.checkFixed()
	}
	return problem{&l.Problem, l.cellOf, d}
}

func (l *loader) addSettings(s *settings) {
	l.Settings = model.Settings{
		Weeks: s.Weeks, FirstWeek: s.FirstWeek, ProjectsPerTeam: s.ProjectsPerTeam, Overlap: s.Overlap,
		Efficiency: s.Efficiency, PlanFrom: max(s.PlanFrom, 1),
		Weights: model.Terms{
			Completion: s.Completion, Deadline: s.Deadline, Gaps: s.Gap,
			EarlyStaffing: s.EarlyStaffing, TaskLength: s.TaskLength,
		},
	}
	if s.Maintenance != nil { // else the cell is at fault
		l.MaintenanceWeeks = *s.Maintenance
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
		project := model.Project{
			Name: r.Name, Deadline: r.Deadline, FinishBy: r.FinishBy, Earliest: r.Earliest, Group: r.Group,
		}
		if r.Score != nil {
			project.Score = *r.Score
		}
		l.Projects, l.projectRows = append(l.Projects, project), append(l.projectRows, r)
	}
}

func (l *loader) addTasks() {
	l.tasks = precedence.New(l.d, l.projects, "task", "Tasks")
	for i := range l.in.Tasks {
		r := &l.in.Tasks[i]
		project, ok := l.tasks.Add(precedence.Step{
			Project: r.Project, Name: r.Name, After: r.After,
			ProjectAt: r.At(&r.Project), NameAt: r.At(&r.Name), AfterAt: r.At(&r.After),
		})
		if team, _ := l.teams.Find(r.Team, r.At(&r.Team)); ok {
			l.taskRows = append(l.taskRows, r)
			l.Tasks = append(l.Tasks, model.Task{
				Name: r.Name, Project: project, Team: team, PersonWeeks: r.PersonWeeks, Done: r.Done,
				MostPeople: r.MostPeople, Earliest: r.Earliest,
			})
		}
	}
}

// linkTasks gives each task those that it comes after. A milestone, which takes no work and so has no weeks of its
// own, hands on what it waits for.
func (l *loader) linkTasks() {
	after := l.tasks.Link()
	if l.d.HasErrors() {
		return
	}
	for _, task := range precedence.Order(after) {
		t := &l.Tasks[task]
		for _, before := range after[task] {
			if b := &l.Tasks[before]; b.PersonWeeks == 0 && b.Done < 1 {
				t.After, t.Earliest = append(t.After, b.After...), max(t.Earliest, b.Earliest)
			} else {
				t.After = append(t.After, before)
			}
		}
		slices.Sort(t.After)
		t.After = slices.Compact(t.After)
	}
}

func (l *loader) addFixed() {
	for i := range l.in.Fixed {
		r := &l.in.Fixed[i]
		project, known := l.projects.Find(r.Project, r.At(&r.Project))
		if !known {
			continue
		}
		task, known := l.tasks.Find(project, r.Task, r.At(&r.Task))
		switch {
		case !known || !r.OK():
		case r.People == 0:
			l.d.AddWarning(xlsx.CodeUnused, r.At(&r.People), "A Fixed row with nobody in it has no effect.",
				"To keep a team free in a week, use the Unavailability sheet.")
		default:
			l.Fixed = append(l.Fixed, model.Shift{Task: task, Week: r.Week, People: r.People})
			l.fixedRows[taskWeek{task, r.Week}] = r
		}
	}
}
