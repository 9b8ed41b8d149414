package present

import (
	"io"
	"time"

	"grantplan/internal/companion/staff/model"
	"grantplan/internal/numeric/sums"
	"grantplan/internal/workbook/layout"
)

// CSV writes a row for each assignment, and one with no person for an activity that has none.
func (r *Result) CSV(w io.Writer) error {
	columns := []string{"project", "activity", "period", "skill", "person", "days"}
	if r.Calendar.Dated() {
		columns = append(columns, "period_start")
	}
	csv := layout.NewCSV(w, columns...)
	for a, assignments := range r.byActivity() {
		activity := r.Activities[a]
		row := func(skill, person string, days float64) {
			csv.Text(r.Projects[activity.Project].Name).Text(activity.Label()).Int(r.Plan.Schedule[a])
			csv.Text(skill).Text(person).Num(days)
			if r.Calendar.Dated() {
				csv.Text(r.Calendar.Start(r.Plan.Schedule[a]).Format(time.DateOnly))
			}
			csv.End()
		}
		for _, work := range assignments {
			row(r.Skills[work.Skill].Name, r.People[work.Person].Name, work.Days)
		}
		if len(assignments) == 0 {
			row("", "", 0)
		}
	}
	return csv.Flush()
}

func (r *Result) byActivity() [][]model.Assignment {
	grouped := make([][]model.Assignment, len(r.Activities))
	for _, work := range r.Plan.Assignments {
		grouped[work.Activity] = append(grouped[work.Activity], work)
	}
	return grouped
}

func (r *Result) outsideDays() float64 {
	total := 0.0
	for _, c := range r.Demands {
		total += c.Outside()
	}
	return total
}

// outsideBySkill returns the expected outside days by skill, and then by period.
func (r *Result) outsideBySkill() [][]float64 {
	outside, horizon := make([][]float64, len(r.Skills)), r.Horizon()
	for skill := range outside {
		outside[skill] = make([]float64, horizon+1)
	}
	for _, c := range r.Demands {
		outside[c.Skill][r.Plan.Schedule[c.Activity]] += c.Outside()
	}
	return outside
}

// A Summary is the JSON of a result. Its field names are promised for good.
type Summary struct {
	Objective     float64        `json:"objective"`
	Bound         float64        `json:"bound"`
	ScheduleBound float64        `json:"schedule_bound"`
	Interrupted   bool           `json:"interrupted"`
	OutsideDays   float64        `json:"outside_days"`
	Budgets       []budgetEntry  `json:"budgets"`
	MeanPlan      meanPlanEntry  `json:"mean_plan"`
	BestHire      *string        `json:"best_hire"`
	Skills        []skillEntry   `json:"skills"`
	Solver        *solverSummary `json:"solver,omitempty"`
}

type budgetEntry struct {
	Confidence float64 `json:"confidence"`
	Cost       float64 `json:"cost"`
	Together   float64 `json:"cost_if_correlated"`
}

type meanPlanEntry struct {
	Promised       float64 `json:"promised"`
	Expected       float64 `json:"expected"`
	Understatement float64 `json:"understatement"`
	Saving         float64 `json:"saving"`
}

type skillEntry struct {
	Skill       string  `json:"skill"`
	OutsideDays float64 `json:"outside_days"`
	OutsideCost float64 `json:"outside_cost"`
	HireSaving  float64 `json:"hire_saving"`
}

type solverSummary struct {
	Name      string   `json:"name"`
	Finished  bool     `json:"finished"`
	Objective *float64 `json:"objective"`
	Bound     float64  `json:"bound"`
}

// Summary returns what --json holds.
func (r *Result) Summary() Summary {
	saving, _ := r.Mean.Saving(r.Cost)
	s := Summary{
		Objective: r.Cost, Bound: r.Bound, ScheduleBound: r.ScheduleBound, Interrupted: r.Interrupted,
		OutsideDays: r.outsideDays(),
		MeanPlan:    meanPlanEntry{r.Mean.Promised, r.Mean.Expected, r.Mean.Understatement(), saving},
	}
	for _, b := range r.Budgets {
		s.Budgets = append(s.Budgets, budgetEntry(b))
	}
	if best, ok := r.Hiring.Best(); ok {
		s.BestHire = &r.Skills[best.Skill].Name
	}
	outside := r.outsideBySkill()
	for _, hire := range r.Hiring.Options {
		skill, days := r.Skills[hire.Skill], sums.Total(outside[hire.Skill])
		s.Skills = append(s.Skills, skillEntry{skill.Name, days, days * skill.Rate, hire.Saving})
	}
	if run := r.Solver; run != nil {
		s.Solver = &solverSummary{Name: run.Name, Finished: run.Finished, Bound: run.Bound}
		if run.Schedule != nil {
			s.Solver.Objective = &run.Cost
		}
	}
	return s
}
