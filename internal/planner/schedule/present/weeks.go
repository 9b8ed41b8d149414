package present

import "grantplan/internal/workbook/layout"

// The marks in a column of weeks.
const (
	deadlineMark    = "◆"
	maintenanceMark = "M"
)

// weekFields returns a narrow column for each week up to last, under its month if weeks have dates.
func (r *Result) weekFields(last int) []layout.Field {
	width := 3.3
	for _, team := range r.Teams {
		if team.People >= 100 || last >= 100 {
			width = 4.6
		}
	}
	fields := make([]layout.Field, last)
	for i := range fields {
		fields[i] = layout.Field{Head: layout.Int(i + 1), Over: "Week", Format: layout.FormatID, Width: width}
		if r.dated() {
			fields[i].Over = r.firstDay(i + 1).Format("2006-01")
		}
	}
	return fields
}

func (r *Result) writeGantt(book *layout.Writer) {
	page := book.Page(layout.PageSetup{Name: "Gantt", About: "The people on each task in each week."})
	last := r.last + 1
	for _, p := range r.projects {
		if p.due() {
			last = max(last, p.Deadline)
		}
	}
	page.Note("Each number is the people at work in that week. " + maintenanceMark +
		" is the team's maintenance week after the project, and " + deadlineMark + " is the project's deadline.")
	if len(r.Fixed) > 0 {
		page.Key(layout.Str("Planned").Fill(layout.FillBar), layout.Str("Fixed").Fill(layout.FillBarBooked))
	}
	table := page.List(2, append([]layout.Field{
		{Title: "Project", Format: layout.FormatText},
		{Title: "Task", Format: layout.FormatText},
		{Title: "Team", Format: layout.FormatText},
		{Title: "Person-weeks", Format: layout.FormatCount},
	}, r.weekFields(last)...)...)
	for _, p := range r.projects {
		table.Section()
		for _, task := range p.tasks {
			t := r.Tasks[task]
			row := []layout.Value{
				layout.Str(p.Name), layout.Str(t.Name), layout.Str(r.Teams[t.Team].Name), layout.SumOf(4, 3+last),
			}
			for week := 1; week <= last; week++ {
				row = append(row, r.ganttCell(&p, task, week))
			}
			table.Add(row...)
		}
		if p.due() {
			row := make([]layout.Value, 4+last)
			row[0], row[1] = layout.Str(p.Name), layout.Str("Deadline: "+p.verdict()).Italic()
			row[3+p.Deadline] = layout.Str(deadlineMark).Fill(p.verdictFill())
			table.Add(row...)
		}
	}
}

func (r *Result) ganttCell(p *projectView, task, week int) layout.Value {
	switch work := r.schedule[task]; {
	case week >= len(work) || p.span.Empty():
	case r.fixed[task][week] > 0:
		return layout.Int(work[week]).Fill(layout.FillBarBooked)
	case work[week] > 0:
		return layout.Int(work[week]).Fill(layout.FillBar)
	case week == p.span.Last+1:
		return layout.Str(maintenanceMark).Fill(layout.FillBarLight)
	}
	return layout.Value{}
}

func (r *Result) writeLoad(book *layout.Writer) {
	page := book.Page(layout.PageSetup{Name: "Team load", About: "Each team's people and projects in each week."})
	page.Note("Darker weeks are fuller, orange ones break a limit, and " + maintenanceMark + " is a maintenance week. " +
		"Load is the share of the available person-weeks that is at work, in the weeks shown.")
	last, resting := r.last+1, r.resting()
	table := page.List(2, append([]layout.Field{
		{Title: "Team", Format: layout.FormatText},
		{Title: "Row", Format: layout.FormatText},
		{Title: "Person-weeks", Format: layout.FormatCount},
		{Title: "Load", Format: layout.FormatPercent.With(0)},
	}, r.weekFields(last)...)...)
	for i := range r.Teams {
		table.Section()
		for _, row := range r.loadRows(i, resting[i]) {
			table.Add(row...)
		}
	}
}

// loadRows returns a team's people at work, its people available, and its projects.
func (r *Result) loadRows(team int, resting []bool) [3][]layout.Value {
	t, last := &r.Teams[team], len(resting)-1
	name, total := layout.Str(t.Name), layout.SumOf(4, 3+last)
	people := []layout.Value{name.Bold(), layout.Str("At work"), total, {}}
	available := []layout.Value{name.Quiet(), layout.Str("Available").Quiet(), total.Quiet(), {}}
	projects := []layout.Value{name.Quiet(), layout.Str("Projects").Quiet(), {}, {}}
	worked, offered := 0, 0
	for week := 1; week <= last; week++ {
		load, size := r.loads[team][week], t.Available(week)
		worked, offered = worked+load.People, offered+size
		people = append(people, loadCell(load.People, size, resting[week]))
		available = append(available, sizeCell(size, t.People))
		projects = append(projects, projectsCell(len(load.Projects), r.ProjectsPerTeam))
	}
	people[3] = layout.Num(float64(worked) / float64(offered)) // blank if nobody is available
	return [3][]layout.Value{people, available, projects}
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
