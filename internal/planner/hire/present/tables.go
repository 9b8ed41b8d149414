package present

import (
	"grantplan/internal/planner/hire/model"
	"grantplan/internal/words"
	"grantplan/xlsx"
)

const marginNote = "± is the margin of error of the figure to its left (95% confidence interval). " +
	"It says how well the average is known, not how far one real outcome may stray from it."

func (r *Result) writeExperts(book *xlsx.Writer) {
	page := book.Page(xlsx.PageSetup{Name: "Experts", About: "Each expert's hiring week, release and idle time."})
	page.Note("An expert is released after their last activity, and until then is idle whenever no work is ready. " +
		marginNote)
	table := page.List(1,
		xlsx.Field{Title: "Expert", Format: xlsx.FormatText},
		xlsx.Field{Title: "Status", Format: xlsx.FormatText},
		xlsx.Field{Title: "Hire in week", Format: xlsx.FormatCount},
		xlsx.Field{Title: "Hire on", Format: xlsx.FormatDate, Omit: r.FirstWeek.IsZero()},
		xlsx.Field{Title: "Expected release week", Format: formatWeeks},
		xlsx.Field{Title: "±", Format: xlsx.Decimals(2)},
		xlsx.Field{Title: "Weeks at work", Format: formatWeeks, Sum: true},
		xlsx.Field{Title: "Idle weeks", Format: formatWeeks, Sum: true},
		xlsx.Field{Title: "±", Format: xlsx.Decimals(2)},
		xlsx.Field{Title: r.inCurrency("Weekly cost"), Format: xlsx.FormatMoney},
		xlsx.Field{Title: r.inCurrency("Idle salary"), Format: formatAmount, Sum: true},
		xlsx.Field{Title: r.inCurrency("Salary at work"), Format: formatAmount, Sum: true},
		xlsx.Field{Title: r.inCurrency("Hiring cost"), Format: formatAmount, Sum: true},
	)
	for e, expert := range r.Study.Experts {
		name, status, stay := xlsx.Str(expert.Name), xlsx.Str(words.Capital(string(r.standing(e)))), r.Plan.Experts[e]
		if r.standing(e) == notNeeded {
			table.Add(name, status)
			continue
		}
		var date xlsx.Value
		if day := r.hireDate(e); !day.IsZero() {
			date = xlsx.Day(day)
		}
		table.Add(name, status, xlsx.Int(r.Search.Hire[e]).Bold(), date, mean(stay.Release), margin(stay.Release),
			xlsx.Num(stay.Work), mean(stay.Idle), margin(stay.Idle), xlsx.Num(expert.WeeklyCost),
			xlsx.Formula("{7}*{9}", stay.IdleCost.Value), xlsx.Formula("{6}*{9}", stay.Work*expert.WeeklyCost),
			xlsx.Num(expert.HiringCost))
	}
	table.Total(xlsx.Str("Total"))
}

func (r *Result) writeProjects(book *xlsx.Writer) {
	const onTime, finished = "Chance on time", "Finished by week, at a chance of"
	page := book.Page(xlsx.PageSetup{Name: "Projects", About: "Each project's chance of being on time, and its finish."})
	page.Note("From and To are the 95% confidence interval of the chance; ± is the widest such margin of the three " +
		"weeks. With no waiting is the chance if experts were always free: no hiring plan can do better.")
	table := page.List(1,
		xlsx.Field{Title: "Project", Format: xlsx.FormatText},
		xlsx.Field{Title: "Due week"},
		xlsx.Field{Title: "Confidence", Format: xlsx.FormatPercent},
		xlsx.Field{Title: "Met", Format: xlsx.FormatText},
		xlsx.Field{Title: "Due week needed", Omit: r.DueWeeks == nil},
		xlsx.Field{Title: "This plan", Over: onTime, Format: xlsx.FormatPercent},
		xlsx.Field{Title: "From", Over: onTime, Format: xlsx.FormatPercent.With(2)},
		xlsx.Field{Title: "To", Over: onTime, Format: xlsx.FormatPercent.With(2)},
		xlsx.Field{Title: "With no waiting", Over: onTime, Format: xlsx.FormatPercent},
		xlsx.Field{Title: "50%", Over: finished, Format: formatWeeks, MinWidth: 9},
		xlsx.Field{Title: "80%", Over: finished, Format: formatWeeks, MinWidth: 9},
		xlsx.Field{Title: "95%", Over: finished, Format: formatWeeks, MinWidth: 9},
		xlsx.Field{Title: "±", Over: finished, Format: formatWeeks},
		xlsx.Field{Title: r.inCurrency("Expected penalty"), Format: formatAmount, Sum: true},
	)
	for p, project := range r.Study.Projects {
		o := r.Plan.Projects[p]
		table.Add(xlsx.Str(project.Name), xlsx.Num(project.Due), r.chance(project.Confidence, p), r.verdict(p),
			r.dueNeededCell(p), r.judged(r.Plan, p).Bold(), xlsx.Num(o.OnTime.Low).Quiet(),
			xlsx.Num(o.OnTime.High).Quiet(), r.chance(r.Unhindered.Projects[p].OnTime.Value, p),
			mean(o.Finish50), mean(o.Finish80), mean(o.Finish95),
			xlsx.Num(max(o.Finish50.Margin(), o.Finish80.Margin(), o.Finish95.Margin())).Quiet(), mean(o.Penalty))
	}
	table.Total(xlsx.Str("Total"))
}

func (r *Result) verdict(project int) xlsx.Value {
	switch {
	case !r.Plan.Projects[project].Meets:
		return xlsx.Str("No").Fill(xlsx.FillBad)
	case r.closeCall(project):
		return xlsx.Str("Only just").Fill(xlsx.FillWarn)
	default:
		return xlsx.Str("Yes")
	}
}

func (r *Result) writeActivities(book *xlsx.Writer) {
	const expected = "Expected week"
	page := book.Page(xlsx.PageSetup{
		Name: "Activities", About: "When each activity is expected to run, and how long it waits.", Portrait: true,
	})
	page.Note("These are averages over the runs, not a schedule: the order of an expert's activities differs from " +
		"run to run, so their averages may overlap. Darker cells wait longer.")
	table := page.List(2,
		xlsx.Field{Title: "Project", Format: xlsx.FormatText},
		xlsx.Field{Title: "Activity", Format: xlsx.FormatText},
		xlsx.Field{Title: "Expert", Format: xlsx.FormatText},
		xlsx.Field{Title: "Ready", Over: expected, Format: formatWeeks},
		xlsx.Field{Title: "Start", Over: expected, Format: formatWeeks},
		xlsx.Field{Title: "End", Over: expected, Format: formatWeeks},
		xlsx.Field{Title: "Weeks waiting for the expert", Format: formatWeeks},
	)
	longest := 1.0
	for _, times := range r.Plan.Activities {
		longest = max(longest, times.Start-times.Ready)
	}
	for a, activity := range r.Study.Activities {
		if a > 0 && activity.Project != r.Study.Activities[a-1].Project {
			table.Section()
		}
		var expert, wait xlsx.Value
		times := r.Plan.Activities[a]
		if weeks := times.Start - times.Ready; activity.Expert != model.Nobody {
			expert = xlsx.Str(r.Study.Experts[activity.Expert].Name)
			wait = xlsx.Formula("{4}-{3}", weeks).Fill(xlsx.Heat(weeks / longest))
		}
		table.Add(xlsx.Str(r.Study.Projects[activity.Project].Name), xlsx.Str(activity.Name), expert,
			xlsx.Num(times.Ready), xlsx.Num(times.Start), xlsx.Num(times.End), wait)
	}
}
