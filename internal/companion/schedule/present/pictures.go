package present

import (
	"fmt"

	"grantplan/internal/companion/schedule/model"
	"grantplan/internal/overview"
	"grantplan/internal/workbook/layout"
)

// What the pictures draw.
var (
	atWork    = overview.Kind{Meaning: "At work", Form: overview.Thick, Fill: layout.FillBar}
	overdue   = overview.Kind{Meaning: "At work after it is due", Form: overview.Medium, Fill: layout.FillBad}
	paused    = overview.Kind{Meaning: "Paused", Form: overview.Thin, Fill: layout.FillBarBooked}
	dueEnd    = overview.Kind{Meaning: "Due", Form: overview.Diamond}
	fixedWork = overview.Kind{Meaning: "Fixed", Form: overview.Thick, Fill: layout.FillBooked}
	atRest    = overview.Kind{Meaning: "Maintenance", Form: overview.Thin, Fill: layout.FillBarBooked}
	overLimit = overview.Kind{Meaning: "Breaks a limit", Form: overview.Medium, Fill: layout.FillBad}
	workload  = overview.Kind{Meaning: "Work to plan", Form: overview.Thick, Fill: layout.FillBar}
	allFree   = overview.Kind{Meaning: "All that is free", Form: overview.Diamond}
)

// Pictures draws the schedule or, if there is none, each team's work against its free time.
func (r *Result) Pictures() []*overview.Picture {
	if r.failed() {
		return []*overview.Picture{failure{r}.workloadPicture()}
	}
	return []*overview.Picture{r.projectsPicture(), r.teamsPicture(), r.tasksPicture()}
}

// weekScale has the weeks of the Gantt sheet. The pictures share it, so that they can be read against each other.
func (r *Result) weekScale() overview.Scale {
	weeks := r.ganttWeeks()
	return overview.Periods(float64(weeks.First), float64(weeks.Last+1), r.Calendar(), "Week")
}

func inWeek(kind overview.Kind, week int) overview.Shape {
	return kind.Between(float64(week), float64(week+1))
}

func (r *Result) projectsPicture() *overview.Picture {
	picture := &overview.Picture{
		Title: "When each project runs", Sheet: "Projects", Scale: r.weekScale(), Fields: r.projectFields(),
		Show: []string{"First day", "Last day", "Due week ends", "Outcome"},
	}
	if !r.dated() {
		picture.Note = "The figures are week numbers."
		picture.Show = []string{"Start", "End", "Finish by", "Deadline", "Outcome"}
	}
	for _, p := range r.projects {
		picture.Add(r.projectRow(&p), p.shapes()...)
	}
	return picture
}

func (p *projectView) shapes() (shapes []overview.Shape) {
	for week := p.span.First; p.span.Contains(week) && !p.span.Empty(); week++ {
		kind := atWork
		if p.work.At(week) == 0 {
			kind = paused
		} else if p.due() && week > p.Due() {
			kind = overdue
		}
		shapes = overview.Extend(shapes, inWeek(kind, week))
	}
	if p.due() {
		shapes = append(shapes, dueEnd.At(float64(p.Due()+1)))
	}
	return shapes
}

func (r *Result) teamsPicture() *overview.Picture {
	picture := &overview.Picture{
		Title: "How busy each team is", Sheet: "Team load", Scale: r.weekScale(),
		Note: "A bar has the number of people at work, and is darker where the team is fuller. " +
			"Load is the share of the available person-weeks that is at work.",
		Fields: loadFields, Show: []string{"Person-weeks", "Load"},
	}
	weeks := r.shown()
	for team, inMaintenance := range r.inMaintenance() {
		var shapes []overview.Shape
		for week := weeks.First; week <= weeks.Last; week++ {
			if shape, drawn := r.loadShape(team, week, inMaintenance[week]); drawn {
				shapes = overview.Extend(shapes, shape)
			}
		}
		worked, share := r.teamLoad(team)
		picture.Add([]layout.Value{layout.Str(r.Teams[team].Name), {}, layout.Int(worked), share}, shapes...)
	}
	return picture
}

func (r *Result) loadShape(team, week int, inMaintenance bool) (shape overview.Shape, drawn bool) {
	load := r.loadIn(team, week)
	people, fill := layout.Field{}.Shown(loadCell(load.People, r.Teams[team].Available(week), inMaintenance))
	switch {
	case fill == layout.FillBad || len(load.Projects) > r.ProjectsPerTeam:
		return inWeek(overLimit, week), true
	case load.People == 0:
		return inWeek(atRest, week), inMaintenance
	}
	shape = inWeek(overview.Kind{Form: overview.Thick, Fill: fill}, week)
	shape.Label = people
	return shape, true
}

func (r *Result) tasksPicture() *overview.Picture {
	picture := &overview.Picture{
		Title: "Task by task", Note: "A bar has the number of people at work.", Sheet: "Gantt", Folded: true,
		Scale: r.weekScale(),
		Fields: []layout.Field{
			{Title: "Task"}, {Title: "Team"}, {Title: "Person-weeks", Format: layout.FormatCount},
			{Title: "First day", Omit: !r.dated()}, {Title: "Last day", Omit: !r.dated()},
			{Title: "Start", Omit: r.dated()}, {Title: "End", Omit: r.dated()},
		},
	}
	for _, p := range r.projects {
		for _, task := range p.tasks {
			t, work := &r.Tasks[task], r.schedule[task]
			row := []layout.Value{
				layout.Str(p.Name + ": " + t.Name), layout.Str(r.Teams[t.Team].Name), layout.Int(work.Total()),
			}
			if span := r.spans[task]; !span.Empty() {
				row = append(row, layout.Day(r.firstDay(span.First)), layout.Day(r.lastDay(span.Last)),
					layout.Int(span.First), layout.Int(span.Last))
			}
			picture.Add(row, taskShapes(work, r.fixed[task])...)
		}
	}
	return picture
}

func taskShapes(work, fixed model.Staffing) (shapes []overview.Shape) {
	for week, people := range work {
		if people == 0 {
			continue
		}
		shape := inWeek(atWork, week)
		if fixed.At(week) > 0 {
			shape.Kind = fixedWork
		}
		shape.Label = fmt.Sprint(people)
		shapes = overview.Extend(shapes, shape)
	}
	return shapes
}

func (f failure) workloadPicture() *overview.Picture {
	teams, highest := f.workloads(), 0
	for _, t := range teams {
		highest = max(highest, t.work, t.free)
	}
	picture := &overview.Picture{
		Title: workloadTitle, Note: workloadNote, Sheet: "Diagnosis", Scale: overview.Amounts(float64(highest)),
		Fields: workloadFields,
	}
	for _, t := range teams {
		picture.Add(t.row(), workload.Between(0, float64(t.work)), allFree.At(float64(t.free)))
	}
	return picture
}
