package present

import (
	"slices"

	"grantplan/internal/companion/schedule/model"
	"grantplan/internal/workbook/layout"
)

// The marks in a column of weeks.
const (
	dueMark         = "◆"
	laterMark       = "→" // the project is due after the last week shown
	maintenanceMark = "M"
)

// ownFields is how many fields stand before the weeks, on the Gantt and on Team load.
const ownFields = 4

// The fields before the weeks.
var (
	ganttFields = []layout.Field{
		{Title: "Project", Format: layout.FormatText},
		{Title: "Task", Format: layout.FormatText},
		{Title: "Team", Format: layout.FormatText},
		{Title: "Person-weeks", Format: layout.FormatCount},
	}
	loadFields = []layout.Field{
		{Title: "Team", Format: layout.FormatText},
		{Title: "Row", Format: layout.FormatText},
		{Title: "Person-weeks", Format: layout.FormatCount},
		{Title: "Load", Format: layout.FormatPercent.With(0)},
	}
)

// weekFields returns a narrow column for each of some weeks. One with a date is headed by its month and first day.
func (r *Result) weekFields(weeks model.Span) (fields []layout.Field) {
	width := 3.3
	if weeks.Last >= 100 || slices.ContainsFunc(r.Teams, func(t model.Team) bool { return t.People >= 100 }) {
		width = 4.6
	}
	for week := weeks.First; week <= weeks.Last; week++ {
		field := layout.Field{Head: layout.Int(week), Over: "Week", Format: layout.FormatID, Width: width}
		if day := r.firstDay(week); r.dated() {
			field.Head, field.Over = layout.Int(day.Day()), day.Format("2006-01")
		}
		fields = append(fields, field)
	}
	return fields
}

// weekNote explains the heads of weekFields.
func (r *Result) weekNote() string {
	if !r.dated() {
		return ""
	}
	return " A week is headed by the day on which it begins."
}

func sumOfWeeks(weeks model.Span) layout.Value {
	return layout.SumOf(ownFields, ownFields+weeks.Last-weeks.First)
}

// ganttWeeks returns the weeks shown, and those up to each due date that is within a quarter of them.
func (r *Result) ganttWeeks() model.Span {
	const quarter = 13
	weeks := r.shown()
	farthest := weeks.Last + quarter
	for _, p := range r.projects {
		if p.due() {
			weeks.Last = max(weeks.Last, min(p.Due(), farthest))
		}
	}
	return weeks
}

func (r *Result) writeGantt(book *layout.Writer) {
	page := book.Page(layout.PageSetup{Name: "Gantt", About: "The people on each task in each week."})
	weeks, note := r.ganttWeeks(), "Each number is the people at work in that week."+r.weekNote()
	if r.MaintenanceWeeks > 0 {
		note += " " + maintenanceMark + " is a maintenance week of the team after the project."
	}
	if r.anyDue() {
		note += " " + dueMark + " is the week in which the project is due."
	}
	page.Note(note)
	if len(r.Fixed) > 0 {
		page.Key(layout.Str("Planned").Fill(layout.FillBar), layout.Str("Fixed").Fill(layout.FillBarBooked))
	}
	table := page.List(2, slices.Concat(ganttFields, r.weekFields(weeks))...)
	var row []layout.Value
	for _, p := range r.projects {
		table.Section()
		for _, task := range p.tasks {
			t := &r.Tasks[task]
			row = append(row[:0], layout.Str(p.Name), layout.Str(t.Name), layout.Str(r.Teams[t.Team].Name), sumOfWeeks(weeks))
			for week := weeks.First; week <= r.MaintenanceAfter(p.span.Last).Last && !p.span.Empty(); week++ {
				row = append(row, r.ganttCell(&p, task, week))
			}
			table.Add(row...)
		}
		if p.due() {
			table.Add(dueRow(&p, weeks)...)
		}
	}
}

// ganttCell returns a week up to the end of a project's maintenance.
func (r *Result) ganttCell(p *projectView, task, week int) layout.Value {
	switch work := r.schedule[task]; {
	case week > p.span.Last:
		return layout.Str(maintenanceMark).Fill(layout.FillBarLight)
	case work.At(week) == 0:
		return layout.Value{}
	case r.fixed[task].At(week) > 0:
		return layout.Int(work[week]).Fill(layout.FillBarBooked)
	default:
		return layout.Int(work[week]).Fill(layout.FillBar)
	}
}

func dueRow(p *projectView, weeks model.Span) []layout.Value {
	label, mark := "Deadline: ", dueMark
	if p.FinishBy > 0 {
		label = "Finish by: "
	}
	if p.Due() > weeks.Last {
		mark = laterMark
	}
	row := make([]layout.Value, ownFields+min(p.Due(), weeks.Last)-weeks.First+1)
	row[0], row[1] = layout.Str(p.Name), layout.Str(label+p.verdict()).Italic()
	row[len(row)-1] = layout.Str(mark).Fill(p.verdictFill())
	return row
}

func (r *Result) writeLoad(book *layout.Writer) {
	page := book.Page(layout.PageSetup{Name: "Team load", About: "Each team's people and projects in each week."})
	page.Note("Darker weeks are fuller, orange ones break a limit, and " + maintenanceMark + " is a maintenance week. " +
		"Load is the share of the available person-weeks that is at work, in the weeks shown." + r.weekNote())
	resting := r.inMaintenance()
	table := page.List(2, slices.Concat(loadFields, r.weekFields(r.shown()))...)
	for i := range r.Teams {
		table.Section()
		for _, row := range r.loadRows(i, resting[i]) {
			table.Add(row...)
		}
	}
}

// loadRows returns a team's people at work, its people available, and its projects.
func (r *Result) loadRows(team int, resting []bool) [3][]layout.Value {
	t, weeks := &r.Teams[team], r.shown()
	name, total := layout.Str(t.Name), sumOfWeeks(weeks)
	people := []layout.Value{name.Bold(), layout.Str("At work"), total, {}}
	available := []layout.Value{name.Quiet(), layout.Str("Available").Quiet(), total.Quiet(), {}}
	projects := []layout.Value{name.Quiet(), layout.Str("Projects").Quiet(), {}, {}}
	for week := weeks.First; week <= weeks.Last; week++ {
		load, size := r.loadIn(team, week), t.Available(week)
		people = append(people, loadCell(load.People, size, resting[week]))
		available = append(available, sizeCell(size, t.People))
		projects = append(projects, projectsCell(len(load.Projects), r.ProjectsPerTeam))
	}
	_, people[3] = r.teamLoad(team)
	return [3][]layout.Value{people, available, projects}
}

func (r *Result) loadIn(team, week int) model.Load {
	// The last week of loads is past all work, and stands for the maintenance weeks after it too.
	return r.loads[team][min(week, len(r.loads[team])-1)]
}

// teamLoad returns a team's person-weeks in the weeks shown, and their share of those available, if any are.
func (r *Result) teamLoad(team int) (worked int, share layout.Value) {
	weeks, offered := r.shown(), 0
	for week := weeks.First; week <= weeks.Last; week++ {
		worked, offered = worked+r.loadIn(team, week).People, offered+r.Teams[team].Available(week)
	}
	return worked, layout.Num(float64(worked) / float64(offered))
}

func loadCell(people, available int, resting bool) layout.Value {
	switch {
	case resting && people > 0:
		return layout.Int(people).Fill(layout.FillBad)
	case resting:
		return layout.Str(maintenanceMark).Fill(layout.FillBarLight)
	case people > 0:
		return layout.Int(people).Fill(layout.LoadFill(float64(people), float64(available)))
	}
	return layout.Value{}
}

func sizeCell(available, size int) layout.Value {
	if available < size {
		return layout.Int(available).Fill(layout.FillBooked)
	}
	return layout.Int(available).Quiet()
}

func projectsCell(projects, limit int) layout.Value {
	switch {
	case projects > limit:
		return layout.Int(projects).Fill(layout.FillBad)
	case projects > 0:
		return layout.Int(projects).Quiet()
	}
	return layout.Value{}
}
