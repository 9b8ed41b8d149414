package present

import (
	"fmt"

	"grantplan/internal/overview"
	"grantplan/internal/workbook/layout"
)

// What the pictures draw.
var (
	outsideCost  = overview.Kind{Meaning: "Expected outside cost", Form: overview.Thick, Fill: layout.FillBar}
	budget       = overview.Kind{Meaning: "Budget", Form: overview.Thick, Fill: layout.FillBar}
	together     = overview.Kind{Meaning: "If demands move together", Form: overview.Thin, Fill: layout.FillBarBooked}
	expectedCost = overview.Kind{Meaning: "Expected outside cost", Form: overview.Diamond}
	activityDone = overview.Kind{Meaning: "An activity", Form: overview.Thick, Fill: layout.FillBar}
	openPeriods  = overview.Kind{Meaning: "Open to the project", Form: overview.Thin, Fill: layout.FillBarBooked}
)

// Pictures draws when the outside cost falls, what to budget for it, and the schedule that gives it.
func (r *Result) Pictures() []*overview.Picture {
	if r.Certain() || r.needsNoHelp() {
		return []*overview.Picture{r.periodsPicture(), r.schedulePicture()}
	}
	return []*overview.Picture{r.periodsPicture(), r.budgetsPicture(), r.schedulePicture()}
}

func (r *Result) periodsPicture() *overview.Picture {
	periods := r.byPeriod()
	var total periodFigures
	highest := 0.0
	for _, p := range periods {
		total.add(p)
		highest = max(highest, p.cost)
	}
	picture := &overview.Picture{
		Title: "What outside help costs in each period", Sheet: "Periods", Scale: overview.Amounts(highest),
		Note:   "Demand, and the part of it that is bought outside, are expected days at efficiency 1.",
		Fields: r.periodFields(), Show: []string{"Demand", "Bought outside", r.inCurrency("Expected outside cost")},
	}
	first, last := r.Plan.Schedule.Span()
	for t := first; t <= last; t++ {
		picture.Add(periods[t].row(r.when(t)), outsideCost.Between(0, periods[t].cost))
	}
	picture.Total(total.row(layout.Str("Total"))...)
	return picture
}

func (r *Result) budgetsPicture() *overview.Picture {
	highest := r.Cost
	for _, b := range r.Budgets {
		highest = max(highest, b.Cost, b.Together)
	}
	picture := &overview.Picture{
		Title: "What to budget", Note: budgetNote, Sheet: "Summary", Scale: overview.Amounts(highest),
		Fields: r.budgetFields(),
	}
	for _, b := range r.Budgets {
		picture.Add(budgetRow(b), budget.Between(0, b.Cost), together.Between(0, b.Together), expectedCost.At(r.Cost))
	}
	return picture
}

func (r *Result) schedulePicture() *overview.Picture {
	first, _ := r.Earliest().Span()
	picture := &overview.Picture{
		Title: "When each project runs", Sheet: "Schedule", Fields: r.scheduleFields(),
		Scale: overview.Periods(float64(first), float64(r.Horizon()+1), r.Calendar, "Period"),
	}
	for i, row := range r.scheduleRows() {
		project := r.Projects[i]
		shapes := []overview.Shape{openPeriods.Between(float64(project.Earliest), float64(project.Latest+project.Count))}
		for a := project.First; a < project.First+project.Count; a++ {
			bar := activityDone.Between(float64(r.Plan.Schedule[a]), float64(r.Plan.Schedule[a]+1))
			if bar.Label = r.Activities[a].Name; bar.Label == "" {
				bar.Label = fmt.Sprint(r.Activities[a].Number)
			}
			shapes = append(shapes, bar)
		}
		picture.Add(row, shapes...)
	}
	return picture
}
