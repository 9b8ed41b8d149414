package present

import (
	"fmt"

	"grantplan/internal/words"
	"grantplan/xlsx"
)

// writeTimeline draws experts and projects on one axis of weeks, and returns the chart. A chart stacks lengths, so
// the table holds those.
func (r *Result) writeTimeline(book *xlsx.Writer) xlsx.Chart {
	const lengths = "Length of the bar, in weeks"
	page := book.Page(xlsx.PageSetup{
		Name: "Timeline", About: "Experts' stays and projects' likely finishes, on one chart.", OnePage: true,
	})
	page.Note("An expert's bar runs from hiring to the expected release. A project's bar runs from acceptance to the " +
		"weeks by which it is finished with a chance of 50, 80 and 95%, and on to its due week if that is later.")
	table := page.Table(
		xlsx.Field{Title: "Expert or project", Format: xlsx.FormatText},
		xlsx.Field{Title: "Starts in week"},
		xlsx.Field{Title: "Expert on the payroll", Over: lengths, Format: formatWeeks},
		xlsx.Field{Title: "Project, to 50%", Over: lengths, Format: formatWeeks},
		xlsx.Field{Title: "To 80%", Over: lengths, Format: formatWeeks},
		xlsx.Field{Title: "To 95%", Over: lengths, Format: formatWeeks},
		xlsx.Field{Title: "Spare until due", Over: lengths, Format: formatWeeks},
	)
	for e, expert := range r.Study.Experts {
		if week := r.Search.Hire[e]; r.standing(e) != notNeeded {
			table.Add(xlsx.Str(expert.Name), xlsx.Int(week), xlsx.Num(r.Plan.Experts[e].Release.Value-float64(week)))
		}
	}
	for p, project := range r.Study.Projects {
		o := r.Plan.Projects[p]
		table.Add(xlsx.Str(fmt.Sprintf("%s (due %s)", project.Name, words.Number(project.Due, 2))),
			xlsx.Num(project.Accepted), xlsx.Value{}, xlsx.Num(o.Finish50.Value-project.Accepted),
			xlsx.Num(o.Finish80.Value-o.Finish50.Value), xlsx.Num(o.Finish95.Value-o.Finish80.Value),
			xlsx.Num(max(project.Due-o.Finish95.Value, 0)))
	}
	chart := xlsx.Chart{
		Title: "Timeline", Unit: "Week", Categories: table.Range(0),
		Series: []xlsx.Series{
			{Values: table.Range(1), Mark: xlsx.MarkGap},
			{Values: table.Range(2), Mark: xlsx.MarkBar, Fill: xlsx.FillWarn},
			{Values: table.Range(3), Mark: xlsx.MarkBar, Fill: xlsx.FillBar},
			{Values: table.Range(4), Mark: xlsx.MarkBar, Fill: xlsx.Heat(0.8)},
			{Values: table.Range(5), Mark: xlsx.MarkBar, Fill: xlsx.Heat(0.4)},
			{Values: table.Range(6), Mark: xlsx.MarkBar, Fill: xlsx.FillBooked},
		},
	}
	page.Charts(chart)
	return chart
}
