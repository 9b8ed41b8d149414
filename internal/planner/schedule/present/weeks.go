package present

import (
	"grantplan/xlsx"
)

// The marks in a column of weeks.
const (
	deadlineMark    = "◆"
	maintenanceMark = "M"
)

// weekFields returns a narrow column for each week up to last, under its month if weeks have dates.
func (r *Result) weekFields(last int) []xlsx.Field {
	width := 3.3
	for _, team := range r.Teams {
		if team.People >= 100 || last >= 100 {
			width = 4.6
		}
	}
	fields := make([]xlsx.Field, last)
	for i := range fields {
		fields[i] = xlsx.Field{Head: xlsx.Int(i + 1), Over: "Week", Format: xlsx.FormatID, Width: width}
		if r.dated() {
			fields[i].Over = r.firstDay(i + 1).Format("2006-01")
		}
	}
	return fields
}

func (r *Result) writeGantt(book *xlsx.Writer) {
	page := book.Page(xlsx.PageSetup{Name: "Gantt", About: "The people on each task in each week."})
	last := r.last + 1
	for _, p := range r.projects {
		if p.due() {
			last = max(last, p.Deadline)
		}
	}
	page.Note("Each number is the people at work in that week. " + maintenanceMark +
		" is the team's maintenance week after the project, and " + deadlineMark + " is the project's deadline.")
	if len(r.Fixed) > 0 {
		page.Key(xlsx.Str("Planned").Fill(xlsx.FillBar), xlsx.Str("Fixed").Fill(xlsx.FillBarBooked))
	}
	table := page.List(2, append([]xlsx.Field{
		{Title: "Project", Format: xlsx.FormatText},
		{Title: "Task", Format: xlsx.FormatText},
		{Title: "Team", Format: xlsx.FormatText},
		{Title: "Person-weeks", Format: xlsx.FormatCount},
	}, r.weekFields(last)...)...)
	for _, p := range r.projects {
		table.Section()
		for _, task := range p.tasks {
			t := r.Tasks[task]
			row := []xlsx.Value{
				xlsx.Str(p.Name), xlsx.Str(t.Name), xlsx.Str(r.Teams[t.Team].Name), xlsx.SumOf(4, 3+last),
			}
			for week := 1; week <= last; week++ {
				row = append(row, r.ganttCell(&p, task, week))
			}
			table.Add(row...)
		}
		if p.due() {
			row := make([]xlsx.Value, 4+last)
			row[0], row[1] = xlsx.Str(p.Name), xlsx.Str("Deadline: "+p.verdict()).Italic()
			row[3+p.Deadline] = xlsx.Str(deadlineMark).Fill(p.verdictFill())
			table.Add(row...)
		}
	}
}

func (r *Result) ganttCell(p *projectView, task, week int) xlsx.Value {
	switch work := r.schedule[task]; {
	case week >= len(work) || p.span.Empty():
	case r.fixed[task][week] > 0:
		return xlsx.Int(work[week]).Fill(xlsx.FillBarBooked)
	case work[week] > 0:
		return xlsx.Int(work[week]).Fill(xlsx.FillBar)
	case week == p.span.Last+1:
		return xlsx.Str(maintenanceMark).Fill(xlsx.FillBarLight)
	}
	return xlsx.Value{}
}

func (r *Result) writeLoad(book *xlsx.Writer) {
	page := book.Page(xlsx.PageSetup{Name: "Team load", About: "Each team's people and projects in each week."})
	page.Note("Darker weeks are fuller, orange ones break a limit, and " + maintenanceMark + " is a maintenance week. " +
		"Load is the share of the available person-weeks that is at work, in the weeks shown.")
	last, resting := r.last+1, r.resting()
	table := page.List(2, append([]xlsx.Field{
		{Title: "Team", Format: xlsx.FormatText},
		{Title: "Row", Format: xlsx.FormatText},
		{Title: "Person-weeks", Format: xlsx.FormatCount},
		{Title: "Load", Format: xlsx.FormatPercent.With(0)},
	}, r.weekFields(last)...)...)
	for i := range r.Teams {
		table.Section()
		for _, row := range r.loadRows(i, resting[i]) {
			table.Add(row...)
		}
	}
}

// loadRows returns a team's people at work, its people available, and its projects.
func (r *Result) loadRows(team int, resting []bool) [3][]xlsx.Value {
	t, last := &r.Teams[team], len(resting)-1
	name, total := xlsx.Str(t.Name), xlsx.SumOf(4, 3+last)
	people := []xlsx.Value{name.Bold(), xlsx.Str("At work"), total, {}}
	available := []xlsx.Value{name.Quiet(), xlsx.Str("Available").Quiet(), total.Quiet(), {}}
	projects := []xlsx.Value{name.Quiet(), xlsx.Str("Projects").Quiet(), {}, {}}
	worked, offered := 0, 0
	for week := 1; week <= last; week++ {
		load, size := r.loads[team][week], t.Available(week)
		worked, offered = worked+load.People, offered+size
		people = append(people, loadCell(load.People, size, resting[week]))
		available = append(available, sizeCell(size, t.People))
		projects = append(projects, projectsCell(len(load.Projects), r.ProjectsPerTeam))
	}
	people[3] = xlsx.Num(float64(worked) / float64(offered)) // blank if nobody is available
	return [3][]xlsx.Value{people, available, projects}
}

func loadCell(people, available int, resting bool) xlsx.Value {
	switch {
	case resting && people > 0:
		return xlsx.Int(people).Fill(xlsx.FillBad)
	case resting:
		return xlsx.Str(maintenanceMark).Fill(xlsx.FillBarLight)
	case people > 0:
		return xlsx.Int(people).Fill(xlsx.LoadFill(float64(people), float64(available)))
	}
	return xlsx.Value{}
}

func sizeCell(available, size int) xlsx.Value {
	if available < size {
		return xlsx.Int(available).Fill(xlsx.FillBooked)
	}
	return xlsx.Int(available).Quiet()
}

func projectsCell(projects, limit int) xlsx.Value {
	switch {
	case projects > limit:
		return xlsx.Int(projects).Fill(xlsx.FillBad)
	case projects > 0:
		return xlsx.Int(projects).Quiet()
	}
	return xlsx.Value{}
}
