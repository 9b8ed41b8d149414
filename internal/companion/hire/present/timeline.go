package present

import (
	"fmt"

	"grantplan/internal/words"
	"grantplan/internal/workbook/layout"
)

// writeTimeline draws experts and projects on one axis of weeks, and returns the chart. A chart stacks lengths, so
// the table holds those.
func (r *Result) writeTimeline(book *layout.Writer) layout.Chart {
	const lengths = "Length of the bar, in weeks"
	page := book.Page(layout.PageSetup{
		Name: "Timeline", About: "Experts' stays and projects' likely finishes, on one chart.", OnePage: true,
	})
	page.Note("An expert's bar runs from hiring to the expected release. A project's bar runs from acceptance to the " +
		"weeks by which it is finished with a chance of 50, 80 and 95%, and on to its due week if that is later.")
	table := page.Table(
		layout.Field{Title: "Expert or project", Format: layout.FormatText},
		layout.Field{Title: "Starts in week"},
		layout.Field{Title: "Expert on the payroll", Over: lengths, Format: formatWeeks},
		layout.Field{Title: "Project, to 50%", Over: lengths, Format: formatWeeks},
		layout.Field{Title: "To 80%", Over: lengths, Format: formatWeeks},
		layout.Field{Title: "To 95%", Over: lengths, Format: formatWeeks},
		layout.Field{Title: "Spare until due", Over: lengths, Format: formatWeeks},
	).ForCharts()
	for e, expert := range r.Problem.Experts {
		if week := r.Hire[e]; r.standing(e) != notNeeded {
			table.Add(layout.Str(expert.Name), layout.Int(week), layout.Num(r.Plan.Experts[e].Release.Value-float64(week)))
		}
	}
	for p, project := range r.Problem.Projects {
		o := r.Plan.Projects[p]
		// A label with a date in it would wrap, and push its neighbours off the chart.
		table.Add(layout.Str(r.either(project.Name, fmt.Sprintf("%s (due %s)", project.Name, words.Number(project.Due, 2)))),
			layout.Num(project.Accepted), layout.Value{}, layout.Num(o.Finish50.Value-project.Accepted),
			layout.Num(o.Finish80.Value-o.Finish50.Value), layout.Num(o.Finish95.Value-o.Finish80.Value),
			layout.Num(max(project.Due-o.Finish95.Value, 0)))
	}
	chart := layout.Chart{
		Title: "Timeline", Unit: r.either("Weeks from "+r.iso(0), "Week"), Categories: table.Range(0),
		Series: []layout.Series{
			{Values: table.Range(1), Mark: layout.MarkGap},
			{Values: table.Range(2), Mark: layout.MarkBar, Fill: layout.FillWarn},
			{Values: table.Range(3), Mark: layout.MarkBar, Fill: layout.FillBar},
			{Values: table.Range(4), Mark: layout.MarkBar, Fill: layout.Heat(0.8)},
			{Values: table.Range(5), Mark: layout.MarkBar, Fill: layout.Heat(0.4)},
			{Values: table.Range(6), Mark: layout.MarkBar, Fill: layout.FillBooked},
		},
	}
	page.Charts(chart)
	return chart
}
