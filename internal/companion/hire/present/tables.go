package present

import (
	"grantplan/internal/companion/hire/model"
	"grantplan/internal/words"
	"grantplan/internal/workbook/layout"
)

const marginNote = "± is the margin of error of the figure to its left (95% confidence interval). " +
	"It says how well the average is known, not how far one real outcome may stray from it."

func (r *Result) writeExperts(book *layout.Writer) {
	page := book.Page(layout.PageSetup{Name: "Experts", About: "Each expert's hiring week, release and idle time."})
	page.Note("An expert is released after their last activity, and until then is idle whenever they wait for work. " +
		marginNote)
	table := page.List(1,
		layout.Field{Title: "Expert", Format: layout.FormatText},
		layout.Field{Title: "Status", Format: layout.FormatText},
		r.dateField("Hire on", ""),
		layout.Field{Title: "Hire in week", Format: layout.FormatCount},
		r.dateField("Expected release", ""),
		layout.Field{Title: "Expected release week", Format: formatWeeks},
		layout.Field{Title: "±", Format: layout.Decimals(2)},
		layout.Field{Title: "Weeks at work", Format: formatWeeks, Sum: true},
		layout.Field{Title: "Idle weeks", Format: formatWeeks, Sum: true},
		layout.Field{Title: "±", Format: layout.Decimals(2)},
		layout.Field{Title: r.inCurrency("Weekly cost"), Format: layout.FormatMoney},
		layout.Field{Title: r.inCurrency("Idle salary"), Format: formatAmount, Sum: true},
		layout.Field{Title: r.inCurrency("Salary at work"), Format: formatAmount, Sum: true},
		layout.Field{Title: r.inCurrency("Hiring cost"), Format: formatAmount, Sum: true},
	)
	for e, expert := range r.Problem.Experts {
		name, status, stay := layout.Str(expert.Name), layout.Str(words.Capital(string(r.standing(e)))), r.Plan.Experts[e]
		if r.standing(e) == notNeeded {
			table.Add(name, status)
			continue
		}
		var date layout.Value
		if r.standing(e) == hired {
			date = r.when(float64(r.Hire[e])).Bold()
		}
		table.Add(name, status, date, layout.Int(r.Hire[e]).Bold(),
			r.when(stay.Release.Value), mean(stay.Release), margin(stay.Release),
			layout.Num(stay.Work), mean(stay.Idle), margin(stay.Idle), layout.Num(expert.WeeklyCost),
			layout.Formula("{8}*{10}", stay.IdleCost.Value), layout.Formula("{7}*{10}", stay.Work*expert.WeeklyCost),
			layout.Num(expert.HiringCost))
	}
	table.Total(layout.Str("Total"))
}

func (r *Result) projectFields() []layout.Field {
	const onTime = "Chance on time"
	finished := r.either("Finished by, at a chance of", "Finished by week, at a chance of")
	finish := func(chance string) layout.Field {
		return r.whenField(chance, layout.Field{Title: chance, Over: finished, Format: formatWeeks, MinWidth: 9})
	}
	return []layout.Field{
		{Title: "Project", Format: layout.FormatText},
		r.whenField("Due", layout.Field{Title: "Due week"}),
		{Title: "Confidence", Format: layout.FormatPercent},
		{Title: "Met", Format: layout.FormatText},
		r.dueNeededField(),
		{Title: "This plan", Over: onTime, Format: layout.FormatPercent},
		{Title: "From", Over: onTime, Format: layout.FormatPercent.With(2)},
		{Title: "To", Over: onTime, Format: layout.FormatPercent.With(2)},
		{Title: "With no waiting", Over: onTime, Format: layout.FormatPercent},
		finish("50%"), finish("80%"), finish("95%"),
		{Title: r.either("± weeks", "±"), Over: finished, Format: formatWeeks},
		{Title: r.inCurrency("Expected penalty"), Format: formatAmount, Sum: true},
	}
}

func (r *Result) projectRow(p int) []layout.Value {
	project, o := &r.Problem.Projects[p], r.Plan.Projects[p]
	return []layout.Value{
		layout.Str(project.Name), r.when(project.Due), r.chance(project.Confidence, p), r.verdict(p),
		r.dueNeededCell(p), r.judged(r.Plan, p).Bold(), layout.Num(o.OnTime.Low).Quiet(),
		layout.Num(o.OnTime.High).Quiet(), r.chance(r.Unconstrained.Projects[p].OnTime.Value, p),
		r.when(o.Finish50.Value), r.when(o.Finish80.Value), r.when(o.Finish95.Value),
		layout.Num(max(o.Finish50.Margin(), o.Finish80.Margin(), o.Finish95.Margin())).Quiet(), mean(o.Penalty),
	}
}

func (r *Result) writeProjects(book *layout.Writer) {
	page := book.Page(layout.PageSetup{Name: "Projects", About: "Each project's chance of being on time, and its finish."})
	page.Note("From and To are the 95% confidence interval of the chance; ± is the widest such margin of the three " +
		"finishes. With no waiting is the chance if experts were always free: no hiring plan can do better.")
	table := page.List(1, r.projectFields()...)
	for p := range r.Problem.Projects {
		table.Add(r.projectRow(p)...)
	}
	table.Total(layout.Str("Total"))
}

func (r *Result) verdict(project int) layout.Value {
	switch {
	case !r.Plan.Projects[project].Meets:
		return layout.Str("No").Fill(layout.FillBad)
	case r.closeCall(project):
		return layout.Str("Only just").Fill(layout.FillWarn)
	default:
		return layout.Str("Yes")
	}
}

func (r *Result) writeActivities(book *layout.Writer) {
	const expected = "Expected week"
	page := book.Page(layout.PageSetup{
		Name: "Activities", About: "When each activity is expected to run, and how long it waits.", Portrait: true,
	})
	note := "These are averages over the runs, not a schedule"
	if !r.fixed() {
		note += ": the order of an expert's activities differs from run to run, so their averages may overlap"
	}
	page.Note(note + ". Darker cells wait longer.")
	table := page.List(2,
		layout.Field{Title: "Project", Format: layout.FormatText},
		layout.Field{Title: "Activity", Format: layout.FormatText},
		layout.Field{Title: "Expert", Format: layout.FormatText},
		r.dateField("Start", "Expected date"),
		r.dateField("End", "Expected date"),
		layout.Field{Title: "Ready", Over: expected, Format: formatWeeks},
		layout.Field{Title: "Start", Over: expected, Format: formatWeeks},
		layout.Field{Title: "End", Over: expected, Format: formatWeeks},
		layout.Field{Title: "Weeks waiting for the expert", Format: formatWeeks},
	)
	longest := 1.0
	for _, times := range r.Plan.Activities {
		longest = max(longest, times.Start-times.Ready)
	}
	for a, activity := range r.Problem.Activities {
		if a > 0 && activity.Project != r.Problem.Activities[a-1].Project {
			table.Section()
		}
		var expert, wait layout.Value
		times := r.Plan.Activities[a]
		if weeks := times.Start - times.Ready; activity.Expert != model.Nobody {
			expert = layout.Str(r.Problem.Experts[activity.Expert].Name)
			wait = layout.Formula("{6}-{5}", weeks).Fill(layout.Heat(weeks / longest))
		}
		project := layout.Str(r.Problem.Projects[activity.Project].Name)
		if activity.Finished {
			table.Add(project, layout.Str(activity.Name+" (finished)").Quiet())
			continue
		}
		table.Add(project, layout.Str(activity.Name), expert, r.when(times.Start), r.when(times.End),
			layout.Num(times.Ready), layout.Num(times.Start), layout.Num(times.End), wait)
	}
}
