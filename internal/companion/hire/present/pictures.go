package present

import (
	"grantplan/internal/overview"
	"grantplan/internal/period"
	"grantplan/internal/workbook/layout"
	"grantplan/portfolio"
)

// What the pictures draw.
var (
	onPayroll  = overview.Kind{Meaning: "On the payroll", Form: overview.Thick, Fill: layout.FillBar}
	chanceMet  = overview.Kind{Meaning: "Chance on time", Form: overview.Thick, Fill: layout.FillBar}
	chanceLow  = overview.Kind{Meaning: "Too low a chance", Form: overview.Medium, Fill: layout.FillBad}
	confidence = overview.Kind{Meaning: "Confidence wanted", Form: overview.Diamond}
	finish50   = overview.Kind{Meaning: "Finished at a chance of 50%", Form: overview.Thick, Fill: layout.FillBar}
	finish80   = overview.Kind{Meaning: "80%", Form: overview.Medium, Fill: layout.Heat(0.8)}
	finish95   = overview.Kind{Meaning: "95%", Form: overview.Thin, Fill: layout.Heat(0.8)}
	dueMark    = overview.Kind{Meaning: "Due", Form: overview.Diamond}
)

// Pictures draws the experts' stays and the projects' chances, of the plan or else of the closest one that was found.
func (r *Result) Pictures() []*overview.Picture {
	if r.Status() == portfolio.Feasible {
		return []*overview.Picture{r.hiresPicture("When to hire"), r.chancesPicture(), r.finishesPicture()}
	}
	hires := r.hiresPicture("The closest plan, which is not valid")
	return []*overview.Picture{r.chancesPicture(), r.finishesPicture(), hires}
}

// weekScale serves experts and projects alike, so that they can be read against each other. A Due that is long after
// all the work is left off it.
func (r *Result) weekScale() overview.Scale {
	last := 0.0
	for _, p := range r.Plan.Projects {
		last = max(last, p.Finish95.Value)
	}
	for _, stay := range r.Plan.Experts {
		last = max(last, stay.Release.Value)
	}
	farthest := 2 * last
	for _, project := range r.Problem.Projects {
		if project.Due <= farthest {
			last = max(last, project.Due)
		}
	}
	return overview.Periods(0, last+1, period.Calendar{First: r.FirstWeek, Length: period.Week}, "Week")
}

func (r *Result) hiresPicture(title string) *overview.Picture {
	picture := &overview.Picture{
		Title: title, Sheet: "Summary", Scale: r.weekScale(), Fields: r.hireFields(),
		Note: "A bar runs from hiring to the expected release. Idle weeks are those spent waiting for work.",
	}
	for e := range r.Problem.Experts {
		if r.standing(e) == notNeeded {
			picture.Add(r.hireRow(e))
			continue
		}
		picture.Add(r.hireRow(e), onPayroll.Between(float64(r.Hire[e]), r.Plan.Experts[e].Release.Value))
	}
	return picture
}

func (r *Result) chancesPicture() *overview.Picture {
	picture := &overview.Picture{
		Title: "Will the projects be on time?", Note: r.runsNote(), Sheet: "Summary", Scale: overview.Shares(),
		Fields: r.chanceFields(),
	}
	if r.DueWeeks != nil { // the Due that is needed takes the room of the penalty
		picture.Show = []string{r.either("Due", "Due week"), "Confidence", "Chance on time", r.dueNeededField().Title}
	}
	for p, project := range r.Problem.Projects {
		outcome, kind := r.Plan.Projects[p], chanceMet
		if !outcome.Meets {
			kind = chanceLow
		}
		picture.Add(r.chanceRow(p), kind.Between(0, outcome.OnTime.Value), confidence.At(project.Confidence))
	}
	return picture
}

func (r *Result) finishesPicture() *overview.Picture {
	picture := &overview.Picture{
		Title: "When each project is likely to finish", Sheet: "Projects", Scale: r.weekScale(),
		Note: "A bar runs from acceptance to the " + r.either("dates", "weeks") +
			" by which the project is finished with a chance of 50, 80 and 95%.",
		Fields: r.projectFields(), Show: []string{r.either("Due", "Due week"), "50%", "80%", "95%"},
	}
	for p, project := range r.Problem.Projects {
		o := r.Plan.Projects[p]
		picture.Add(r.projectRow(p), finish50.Between(project.Accepted, o.Finish50.Value),
			finish80.Between(o.Finish50.Value, o.Finish80.Value), finish95.Between(o.Finish80.Value, o.Finish95.Value),
			dueMark.At(project.Due))
	}
	return picture
}
