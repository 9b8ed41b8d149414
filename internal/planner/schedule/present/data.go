package present

import (
	"io"

	"grantplan/internal/planner/schedule/model"
	"grantplan/xlsx"
)

func (v *view) writeCSV(w io.Writer) error {
	csv := xlsx.NewCSV(w, "project", "task", "week", "people")
	for _, shift := range v.schedule.Shifts() {
		task := v.Tasks[shift.Task]
		csv.Text(v.Projects[task.Project].Name).Text(task.Name).Int(shift.Week).Int(shift.People).End()
	}
	return csv.Flush()
}

// A summary is the JSON of a valid schedule.
type summary struct {
	Objective   float64          `json:"objective"`
	Bound       *float64         `json:"bound,omitempty"`
	Terms       model.Terms      `json:"terms"`
	LastWeek    int              `json:"last_week"`
	Projects    []projectSummary `json:"projects"`
	BrokenRules []brokenRule     `json:"broken_rules"`
	Seed        uint64           `json:"seed"`
	Solver      string           `json:"solver,omitempty"`
	Interrupted bool             `json:"interrupted"`
}

type projectSummary struct {
	Project   string `json:"project"`
	Start     int    `json:"start,omitempty"`
	End       int    `json:"end,omitempty"`
	Deadline  int    `json:"deadline,omitempty"`
	WeeksLate *int   `json:"weeks_late,omitempty"`
	Restarts  int    `json:"restarts"`
}

type brokenRule struct {
	Rule    model.Rule `json:"rule"`
	Cell    xlsx.Ref   `json:"cell"`
	Message string     `json:"message"`
}

func (v *view) summary() summary {
	s := summary{
		Objective: v.Result.Objective, Terms: v.Measure(v.schedule).Times(v.Weights), LastWeek: v.last,
		BrokenRules: []brokenRule{}, Seed: v.Seed, Solver: v.Solver, Interrupted: v.Result.Interrupted,
	}
	if v.bounded() {
		s.Bound = &v.Result.Bound
	}
	for _, p := range v.projects {
		entry := projectSummary{
			Project: p.Name, Start: p.span.First, End: p.span.Last, Deadline: p.Deadline, Restarts: p.work.Restarts(),
		}
		if p.due() {
			entry.WeeksLate = new(p.late())
		}
		s.Projects = append(s.Projects, entry)
	}
	for _, b := range v.Result.Breaches {
		s.BrokenRules = append(s.BrokenRules, brokenRule{b.Rule, v.CellOf(b), b.Message + "."})
	}
	return s
}
