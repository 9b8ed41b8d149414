package present

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/floats/scalar"

	"grantplan/internal/companion/staff/model"
	"grantplan/internal/numeric/sums"
	"grantplan/internal/words"
	"grantplan/internal/workbook/layout"
)

func (r *Result) scheduleFields() []layout.Field {
	return []layout.Field{
		{Title: "Project", Format: layout.FormatText},
		{Title: "Start", Format: r.whenFormat()},
		{Title: "End", Format: r.whenFormat()},
		{Title: r.inCurrency("Expected outside cost"), Format: layout.FormatMoney, Sum: true},
	}
}

// scheduleRows returns the values of scheduleFields, by project.
func (r *Result) scheduleRows() (rows [][]layout.Value) {
	costs := make([]float64, len(r.Projects))
	for _, c := range r.Demands {
		costs[r.Activities[c.Activity].Project] += r.Skills[c.Skill].Rate * c.Outside()
	}
	for i, project := range r.Projects {
		start, end := r.span(r.Plan.Schedule[project.First : project.First+project.Count].Span())
		rows = append(rows, []layout.Value{layout.Str(project.Name), start, end, layout.Num(costs[i])})
	}
	return rows
}

func (r *Result) writeSchedule(book *layout.Writer) {
	page := book.Page(layout.PageSetup{Name: "Schedule", About: "The period of each activity."})
	page.Note("A dark cell holds the activity that is done in that period. " +
		"A light one is open to the project, but not used.")
	first, _ := r.Earliest().Span()
	last, width := r.Horizon(), 4
	for _, a := range r.Activities {
		width = max(width, min(utf8.RuneCountInString(a.Name), longestInBar)+2)
	}
	table := page.List(1, r.withPeriods(first, last, layout.Field{Format: layout.FormatID, Width: float64(width)},
		r.scheduleFields()...)...)
	rows := r.scheduleRows()
	for i, project := range r.Projects {
		bar, periods := make([]layout.Value, last+1), r.Plan.Schedule[project.First:project.First+project.Count]
		for t := project.Earliest; t < project.Latest+project.Count; t++ {
			bar[t] = bar[t].Fill(layout.FillGood)
		}
		for q, t := range periods {
			bar[t] = r.inBar(project.First + q).Fill(layout.FillBar)
		}
		table.Add(append(rows[i], bar[first:]...)...)
	}
	table.Total(layout.Str("Total"))
}

// activity returns a cell with an activity's name, or else its number.
func (r *Result) activity(a int) layout.Value {
	if name := r.Activities[a].Name; name != "" {
		return layout.Str(name)
	}
	return layout.Int(r.Activities[a].Number)
}

// longestInBar is the most letters of a name that a cell of the schedule shows. Activities has them in full.
const longestInBar = 16

func (r *Result) inBar(a int) layout.Value {
	if name := []rune(r.Activities[a].Name); len(name) > longestInBar {
		return layout.Str(string(name[:longestInBar-1]) + "…")
	}
	return r.activity(a)
}

func (r *Result) writeStaffing(book *layout.Writer) {
	page := book.Page(layout.PageSetup{Name: "Staffing", About: "Days by person, skill and project."})
	page.Note("The days to set aside. Where demand turns out low, some of them will not be needed.")
	first, last := r.Plan.Schedule.Span()
	table := page.List(3, r.withPeriods(first, last, layout.Field{Format: formatDays, Sum: true},
		layout.Field{Title: "Person", Format: layout.FormatText},
		layout.Field{Title: "Skill", Format: layout.FormatText},
		layout.Field{Title: "Project", Format: layout.FormatText},
		layout.Field{Title: "Days", Format: formatDays, Sum: true},
	)...)
	key := func(a model.Assignment) [3]int { return [3]int{a.Person, a.Skill, r.Activities[a.Activity].Project} }
	rest := slices.SortedFunc(slices.Values(r.Plan.Assignments), func(a, b model.Assignment) int {
		return cmp.Or(cmp.Compare(a.Person, b.Person), cmp.Compare(a.Skill, b.Skill), cmp.Compare(a.Activity, b.Activity))
	})
	for len(rest) > 0 {
		head, cells := key(rest[0]), make([]layout.Value, last-first+1)
		for ; len(rest) > 0 && key(rest[0]) == head; rest = rest[1:] {
			days, has := rest[0].Days, r.People[head[0]].Days
			cells[r.Plan.Schedule[rest[0].Activity]-first] = layout.Num(days).Fill(shade(days, has))
		}
		row := []layout.Value{
			layout.Str(r.People[head[0]].Name), layout.Str(r.Skills[head[1]].Name), layout.Str(r.Projects[head[2]].Name),
			layout.SumOf(4, 3+len(cells)),
		}
		table.Add(append(row, cells...)...)
		if len(rest) > 0 && rest[0].Person != head[0] {
			table.Section()
		}
	}
	table.Total(layout.Str("Total"))
}

func (r *Result) writeActivities(book *layout.Writer) {
	page := book.Page(layout.PageSetup{Name: "Activities", About: "Each demand, who covers it, and what is left."})
	page.Note("Covered is staff days times their efficiency. Whatever demand turns out to exceed it is bought outside.")
	table := page.List(2,
		layout.Field{Title: "Project", Format: layout.FormatText},
		layout.Field{Title: "Activity", Format: layout.FormatText},
		r.whenField(),
		layout.Field{Title: "Skill", Format: layout.FormatText},
		layout.Field{Title: "Minimum", Over: "Days of demand", Format: formatDays},
		layout.Field{Title: "Most likely", Over: "Days of demand", Format: formatDays},
		layout.Field{Title: "Maximum", Over: "Days of demand", Format: formatDays},
		layout.Field{Title: "Covered", Over: "Days of demand", Format: formatDays, Sum: true},
		layout.Field{Title: "Chance", Over: "Outside help", Format: layout.FormatPercent.With(0)},
		layout.Field{Title: "Expected days", Over: "Outside help", Format: formatDays, Sum: true},
		layout.Field{Title: r.inCurrency("Expected cost"), Over: "Outside help", Format: layout.FormatMoney, Sum: true},
		layout.Field{Title: "Staff (days)", Format: layout.FormatProse},
	)
	assignments := r.byActivity()
	for i, c := range r.Demands {
		activity, skill := r.Activities[c.Activity], r.Skills[c.Skill]
		if i > 0 && activity.Project != r.Activities[r.Demands[i-1].Activity].Project {
			table.Section()
		}
		chance := c.Days.Survival(c.Covered + 1e-9) // a certain demand that is met but for rounding needs no help
		table.Add(layout.Str(r.Projects[activity.Project].Name), r.activity(c.Activity),
			r.when(r.Plan.Schedule[c.Activity]), layout.Str(skill.Name),
			layout.Num(c.Days.Min), layout.Num(c.Days.Mode), layout.Num(c.Days.Max), layout.Num(c.Covered),
			layout.Num(chance).Fill(shade(chance, 1)), layout.Num(c.Outside()), layout.Num(skill.Rate*c.Outside()),
			layout.Str(r.team(assignments[c.Activity], c.Skill)))
	}
	table.Total(layout.Str("Total"))
}

// team names the people who work on a skill, with their days.
func (r *Result) team(assignments []model.Assignment, skill int) string {
	const most = 8 // Staffing has them all
	var names []string
	for _, a := range assignments {
		if a.Skill == skill {
			names = append(names, fmt.Sprintf("%s (%s)", r.People[a.Person].Name, words.Number(a.Days, 2)))
		}
	}
	if len(names) > most {
		return words.Some(names, most)
	}
	return strings.Join(names, ", ")
}

func (r *Result) writeLoad(book *layout.Writer) {
	page := book.Page(layout.PageSetup{Name: "Load", About: "Each person's days in each period."})
	page.Note("Darker cells are fuller, against the days that the person has after absences. Grey means away.")
	first, last := r.Plan.Schedule.Span()
	table := page.List(1, r.withPeriods(first, last, layout.Field{Format: formatShortDays, Sum: true},
		layout.Field{Title: "Person", Format: layout.FormatText},
		layout.Field{Title: "Available", Format: formatShortDays, Sum: true},
		layout.Field{Title: "Assigned", Format: formatShortDays, Sum: true},
		layout.Field{Title: "Free", Format: formatShortDays, Sum: true},
	)...)
	for i, worked := range r.Worked(r.Plan) {
		var cells []layout.Value
		available := 0.0
		for t := first; t <= last; t++ {
			has := r.People[i].Available(t)
			fill := layout.LoadFill(min(worked[t], has), has)
			if has == 0 {
				fill = layout.FillBooked
			}
			cells, available = append(cells, layout.Num(worked[t]).Fill(fill)), available+has
		}
		row := []layout.Value{
			layout.Str(r.People[i].Name), layout.Num(available), layout.SumOf(4, 3+len(cells)),
			layout.Formula("ROUND({1}-{2},6)", scalar.Round(available-sums.Total(worked), 6)),
		}
		table.Add(append(row, cells...)...)
	}
	table.Total(layout.Str("Total"))
}

// writeOutside writes the expected outside days, and then their cost, by skill and period.
func (r *Result) writeOutside(book *layout.Writer) {
	outside := r.outsideBySkill()
	page := book.Page(layout.PageSetup{Name: "Outside days", About: "Expected outside days by skill and period."})
	page.Note("The average number of days to buy, over all the ways that demand can turn out.")
	r.writeBySkill(page, outside, formatShortDays)

	for skill, periods := range outside {
		floats.Scale(r.Skills[skill].Rate, periods)
	}
	page = book.Page(layout.PageSetup{
		Name: "Outside cost", Title: r.inCurrency("Outside cost"), About: "Expected outside cost by skill and period.",
	})
	page.Note("Expected outside days times the external rate.")
	r.writeBySkill(page, outside, layout.FormatMoney.With(0))
}

func (r *Result) writeBySkill(page *layout.Page, values [][]float64, format layout.Format) {
	first, last := r.Plan.Schedule.Span()
	highest, total := 0.0, 0.0
	for _, periods := range values {
		highest, total = max(highest, slices.Max(periods)), total+sums.Total(periods)
	}
	width := float64(len(words.Fixed(total, 1)) + 2) // the same for every period, so that equal cells look equal
	table := page.List(1, r.withPeriods(first, last, layout.Field{Format: format, Sum: true, Width: width},
		layout.Field{Title: "Skill", Format: layout.FormatText},
		layout.Field{Title: "Total", Format: format, Sum: true},
	)...)
	for skill, periods := range values {
		row := []layout.Value{layout.Str(r.Skills[skill].Name), layout.SumOf(2, 2+last-first)}
		for _, v := range periods[first : last+1] {
			row = append(row, layout.Num(v).Fill(shade(v, highest)))
		}
		table.Add(row...)
	}
	table.Total(layout.Str("Total"))
}

func (r *Result) periodFields() []layout.Field {
	return []layout.Field{
		r.whenField(),
		{Title: "Demand", Format: formatDays, Sum: true},
		{Title: "Met by staff", Format: formatDays, Sum: true},
		{Title: "Bought outside", Format: formatDays, Sum: true},
		{Title: r.inCurrency("Expected outside cost"), Format: layout.FormatMoney, Sum: true},
	}
}

// periodFigures are the expected days of demand, those of them that are bought outside, and what they cost.
type periodFigures struct{ demand, outside, cost float64 }

func (p *periodFigures) add(more periodFigures) {
	p.demand, p.outside, p.cost = p.demand+more.demand, p.outside+more.outside, p.cost+more.cost
}

// row returns the values of periodFields.
func (p *periodFigures) row(label layout.Value) []layout.Value {
	return []layout.Value{
		label, layout.Num(p.demand), layout.Formula("{1}-{3}", p.demand-p.outside),
		layout.Num(p.outside), layout.Num(p.cost),
	}
}

func (r *Result) byPeriod() []periodFigures {
	_, last := r.Plan.Schedule.Span()
	periods := make([]periodFigures, last+1)
	for _, c := range r.Demands {
		cost := r.Skills[c.Skill].Rate * c.Outside()
		periods[r.Plan.Schedule[c.Activity]].add(periodFigures{c.Days.Mean(), c.Outside(), cost})
	}
	return periods
}

// writePeriods returns its chart.
func (r *Result) writePeriods(book *layout.Writer) layout.Chart {
	page := book.Page(layout.PageSetup{Name: "Periods", About: "Demand met inside and outside, period by period."})
	page.Note("Expected days of demand, at efficiency 1.")
	table := page.List(1, r.periodFields()...).ForCharts()
	first, last := r.Plan.Schedule.Span()
	periods := r.byPeriod()
	for t := first; t <= last; t++ {
		table.Add(periods[t].row(r.when(t))...)
	}
	table.Total(layout.Str("Total"))
	chart := layout.Chart{Title: "Demand by period", Unit: "Days", Categories: table.Range(0), Series: []layout.Series{
		{Values: table.Range(2), Mark: layout.MarkColumn}, {Values: table.Range(3), Mark: layout.MarkColumn},
	}}
	page.Charts(chart)
	return chart
}

// shade returns the colour of a value on a scale up to highest, and none for one that is next to nothing.
func shade(value, highest float64) layout.Fill {
	if value <= 0.005*highest {
		return layout.FillNone
	}
	return layout.Heat(value / highest)
}
