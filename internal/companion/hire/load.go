package hire

import (
	"fmt"

	"grantplan/internal/companion/hire/model"
	"grantplan/internal/companion/hire/present"
	"grantplan/internal/companion/precedence"
	"grantplan/internal/companion/triangular"
	"grantplan/internal/planner"
	"grantplan/internal/words"
	"grantplan/xlsx"
)

// These limits bound the memory that the runs take.
const (
	mostExperts    = 100
	mostProjects   = 500
	mostActivities = 10_000
)

// A loader turns the rows of a workbook into a problem, and reports all that is wrong with them.
type loader struct {
	d       *xlsx.Diagnostics
	problem model.Problem
	dates   present.Dates

	experts, projects *xlsx.Names
	activities        *precedence.Network

	expertRows   []*expertRow // each in the order of the problem
	projectRows  []*projectRow
	activityRows []*activityRow
}

// load returns the problem that the rows describe. It is of no use if d has errors afterwards.
func load(in *input, d *xlsx.Diagnostics) planner.Problem {
	l := loader{
		d:        d,
		dates:    present.Dates{FirstWeek: in.Settings.FirstWeek},
		experts:  xlsx.NewNames(d, "expert", "Experts"),
		projects: xlsx.NewNames(d, "project", "Projects"),
	}
	if !l.withinLimits(in) {
		return nil
	}
	for i := range in.Experts {
		l.addExpert(&in.Experts[i])
	}
	for i := range in.Projects {
		l.addProject(&in.Projects[i])
	}
	l.activities = precedence.New(d, l.projects, "activity", "Activities")
	for i := range in.Activities {
		l.addActivity(&in.Activities[i])
	}
	for a, after := range l.activities.Link() {
		l.problem.Activities[a].After = after
	}
	if !d.HasErrors() { // otherwise a misspelt name would be reported twice
		l.applyDone()
		l.reportUnused()
	}
	return problem{&l.problem, in.Settings, d}
}

func (l *loader) withinLimits(in *input) bool {
	within := true
	check := func(sheet string, rows, most int) {
		if rows > most {
			within = false
			l.d.AddError(xlsx.CodeLimit, xlsx.Ref{Sheet: sheet},
				fmt.Sprintf("The %s sheet has more than %s.", sheet, words.Count(most, "row")),
				"Put projects that share no expert into separate workbooks.")
		}
	}
	check("Experts", len(in.Experts), mostExperts)
	check("Projects", len(in.Projects), mostProjects)
	check("Activities", len(in.Activities), mostActivities)
	return within
}

func (l *loader) addExpert(row *expertRow) {
	if _, ok := l.experts.Define(row.Expert, row.At(&row.Expert)); !ok {
		return
	}
	expert := model.Expert{Name: row.Expert, WeeklyCost: row.WeeklyCost, Employed: row.Employed}
	if row.Employed {
		l.reportIgnored(row)
	} else {
		expert.HiringCost, expert.Earliest, expert.Latest = row.HiringCost, row.Earliest, model.Open
		if row.Latest != nil {
			expert.Latest = *row.Latest
		}
	}
	l.problem.Experts, l.expertRows = append(l.problem.Experts, expert), append(l.expertRows, row)
}

// reportIgnored warns of cells that would change the result, were the expert not already employed.
func (l *loader) reportIgnored(row *expertRow) {
	const remedy = "Clear the cell or, if they have yet to be hired, set Employed to no."
	if row.Earliest > 0 {
		l.d.AddWarning(xlsx.CodeUnused, row.At(&row.Earliest),
			row.Expert+" is already employed, and so starts in week 0 whatever the Earliest hire.", remedy)
	}
	if row.HiringCost > 0 {
		l.d.AddWarning(xlsx.CodeUnused, row.At(&row.HiringCost),
			row.Expert+" is already employed, so the Hiring cost is not counted.", remedy)
	}
}

func (l *loader) addProject(row *projectRow) {
	if _, ok := l.projects.Define(row.Project, row.At(&row.Project)); !ok {
		return
	}
	if row.Has(&row.Due) && row.Due < row.Accepted {
		l.d.AddError(xlsx.CodeOrder, row.At(&row.Due),
			fmt.Sprintf("%s is due %s, before it is accepted %s.", row.Project, l.dates.On(row.Due), l.dates.On(row.Accepted)),
			"Count Due from week 0, not from the week in which the project is accepted.")
	}
	l.problem.Projects = append(l.problem.Projects, model.Project{
		Name: row.Project, Accepted: row.Accepted, Due: row.Due, Confidence: row.Confidence,
		FixedPenalty: row.FixedPenalty, WeeklyPenalty: row.WeeklyPenalty,
	})
	l.projectRows = append(l.projectRows, row)
}

func (l *loader) addActivity(row *activityRow) {
	expert := l.expertOf(row)
	project, ok := l.activities.Add(precedence.Step{
		Project: row.Project, Name: row.Activity, After: row.After,
		ProjectAt: row.At(&row.Project), NameAt: row.At(&row.Activity), AfterAt: row.At(&row.After),
	})
	if !ok {
		return
	}
	l.activityRows = append(l.activityRows, row)
	l.problem.Activities = append(l.problem.Activities, model.Activity{
		Name: row.Activity, Project: project, Expert: expert,
		Duration: triangular.Dist{Min: row.Minimum, Mode: row.Likely, Max: row.Maximum},
	})
}

func (l *loader) expertOf(row *activityRow) int {
	names := precedence.Meant(row.Expert, l.experts)
	if len(names) > 1 {
		l.d.AddError(xlsx.CodeBadValue, row.At(&row.Expert), "An activity can need only one expert.",
			"Split it into an activity for each, and let what follows come after them all.")
	} else if len(names) == 1 {
		if expert, ok := l.experts.Find(names[0], row.At(&row.Expert)); ok {
			return expert
		}
	}
	return model.Nobody
}

func (l *loader) reportUnused() {
	for e, row := range l.expertRows {
		if l.problem.Needed(e) {
			continue
		}
		outcome := "is not hired"
		if row.Employed {
			outcome = "their salary is not counted"
		}
		l.d.AddWarning(xlsx.CodeUnused, row.At(&row.Expert),
			fmt.Sprintf("%s has no activity to do, and so %s.", row.Expert, outcome),
			"If they are needed, name them in the Expert column of the Activities sheet.")
	}
	for p, row := range l.projectRows {
		if len(l.activities.Members(p)) == 0 {
			l.d.AddWarning(xlsx.CodeUnused, row.At(&row.Project),
				row.Project+" has no activity, and so counts as finished as soon as it is accepted.",
				"Add its activities to the Activities sheet, or delete the row.")
		}
	}
}
