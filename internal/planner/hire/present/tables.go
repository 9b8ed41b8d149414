package present

import (
	"grantplan/internal/planner/hire/model"
	"grantplan/internal/words"
	"grantplan/internal/workbook/layout"
)

const marginNote = "± is the margin of error of the figure to its left (95% confidence interval). " +
	"It says how well the average is known, not how far one real outcome may stray from it."

func (r *Result) writeExperts(book *layout.Writer) {
	page := book.Page(layout.PageSetup{Name: "Experts", About: "Each expert's hiring week, release and idle time."})
	page.Note("An expert is released after their last activity, and until then is idle whenever no work is ready. " +
		marginNote)
	table := page.List(1,
		layout.Field{Title: "Expert", Format: layout.FormatText},
		layout.Field{Title: "Status", Format: layout.FormatText},
		layout.Field{Title: "Hire in week", Format: layout.FormatCount},
		layout.Field{Title: "Hire on", Format: layout.FormatDate, Omit: r.FirstWeek.IsZero()},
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
		if day := r.hireDate(e); !day.IsZero() {
			date = layout.Day(day)
		}
		table.Add(name, status, layout.Int(r.Hire[e]).Bold(), date, mean(stay.Release), margin(stay.Release),
			layout.Num(stay.Work), mean(stay.Idle), margin(stay.Idle), layout.Num(expert.WeeklyCost),
			layout.Formula("{7}*{9}", stay.IdleCost.Value), layout.Formula("{6}*{9}", stay.Work*expert.WeeklyCost),
			layout.Num(expert.HiringCost))
	}
	table.Total(layout.Str("Total"))
}

func (r *Result) writeProjects(book *layout.Writer) {
	const onTime, finished = "Chance on time", "Finished by week, at a chance of"
	page := book.Page(layout.PageSetup{Name: "Projects", About: "Each project's chance of being on time, and its finish."})
	page.Note("From and To are the 95% confidence interval of the chance; ± is the widest such margin of the three " +
		"weeks. With no waiting is the chance if experts were always free: no hiring plan can do better.")
	table := page.List(1,
		layout.Field{Title: "Project", Format: layout.FormatText},
		layout.Field{Title: "Due week"},
		layout.Field{Title: "Confidence", Format: layout.FormatPercent},
		layout.Field{Title: "Met", Format: layout.FormatText},
		layout.Field{Title: "Due week needed", Omit: r.DueWeeks == nil},
		layout.Field{Title: "This plan", Over: onTime, Format: layout.FormatPercent},
		layout.Field{Title: "From", Over: onTime, Format: layout.FormatPercent.With(2)},
		layout.Field{Title: "To", Over: onTime, Format: layout.FormatPercent.With(2)},
		layout.Field{Title: "With no waiting", Over: onTime, Format: layout.FormatPercent},
		layout.Field{Title: "50%", Over: finished, Format: formatWeeks, MinWidth: 9},
		layout.Field{Title: "80%", Over: finished, Format: formatWeeks, MinWidth: 9},
		layout.Field{Title: "95%", Over: finished, Format: formatWeeks, MinWidth: 9},
		layout.Field{Title: "±", Over: finished, Format: formatWeeks},
		layout.Field{Title: r.inCurrency("Expected penalty"), Format: formatAmount, Sum: true},
	)
	for p, project := range r.Problem.Projects {
		o := r.Plan.Projects[p]
		table.Add(layout.Str(project.Name), layout.Num(project.Due), r.chance(project.Confidence, p), r.verdict(p),
			r.dueNeededCell(p), r.judged(r.Plan, p).Bold(), layout.Num(o.OnTime.Low).Quiet(),
			layout.Num(o.OnTime.High).Quiet(), r.chance(r.Unconstrained.Projects[p].OnTime.Value, p),
			mean(o.Finish50), mean(o.Finish80), mean(o.Finish95),
			layout.Num(max(o.Finish50.Margin(), o.Finish80.Margin(), o.Finish95.Margin())).Quiet(), mean(o.Penalty))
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
	page.Note("These are averages over the runs, not a schedule: the order of an expert's activities differs from " +
		"run to run, so their averages may overlap. Darker cells wait longer.")
	table := page.List(2,
		layout.Field{Title: "Project", Format: layout.FormatText},
		layout.Field{Title: "Activity", Format: layout.FormatText},
		layout.Field{Title: "Expert", Format: layout.FormatText},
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
			wait = layout.Formula("{4}-{3}", weeks).Fill(layout.Heat(weeks / longest))
		}
		table.Add(layout.Str(r.Problem.Projects[activity.Project].Name), layout.Str(activity.Name), expert,
			layout.Num(times.Ready), layout.Num(times.Start), layout.Num(times.End), wait)
	}
}
