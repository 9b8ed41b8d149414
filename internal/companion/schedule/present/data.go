package present

import (
	"io"
	"time"

	"grantplan/internal/companion/schedule/model"
	"grantplan/internal/workbook/layout"
	"grantplan/xlsx"
)

// CSV writes a row for each task and week with anyone at work.
func (r *Result) CSV(w io.Writer) error {
	csv := layout.NewCSV(w, "project", "task", "week", "people")
	for _, shift := range r.schedule.Shifts() {
		task := r.Tasks[shift.Task]
		csv.Text(r.Projects[task.Project].Name).Text(task.Name).Int(shift.Week).Int(shift.People).End()
	}
	return csv.Flush()
}

// A summary is the JSON of a valid schedule.
type summary struct {
	Objective   float64          `json:"objective"`
	Bound       *float64         `json:"bound,omitempty"`
	Terms       model.Terms      `json:"terms"`
	LastWeek    int              `json:"last_week"`
	LastDay     string           `json:"last_day,omitempty"`
	Projects    []projectSummary `json:"projects"`
	BrokenRules []brokenRule     `json:"broken_rules"`
	Seed        uint64           `json:"seed"`
	Solver      string           `json:"solver,omitempty"`
	Interrupted bool             `json:"interrupted"`
}

type projectSummary struct {
	Project   string `json:"project"`
	FirstDay  string `json:"first_day,omitempty"`
	LastDay   string `json:"last_day,omitempty"`
	Start     int    `json:"start,omitempty"`
	End       int    `json:"end,omitempty"`
	Deadline  int    `json:"deadline,omitempty"`
	FinishBy  int    `json:"finish_by,omitempty"`
	WeeksLate *int   `json:"weeks_late,omitempty"`
	Restarts  int    `json:"restarts"`
}

type brokenRule struct {
	Rule    model.Rule `json:"rule"`
	Cell    xlsx.Ref   `json:"cell"`
	Message string     `json:"message"`
}

// Summary returns what the JSON holds.
func (r *Result) Summary() any {
	if r.failed() {
		return failure{r}.summary()
	}
	s := summary{
		Objective: r.Found.Objective, Terms: r.Measure(r.schedule).Times(r.Weights), LastWeek: r.last,
		BrokenRules: []brokenRule{}, Seed: r.Seed, Solver: r.Solver, Interrupted: r.Found.Interrupted,
	}
	if r.bounded() {
		s.Bound = &r.Found.Bound
	}
	for _, p := range r.projects {
		entry := projectSummary{
			Project: p.Name, Start: p.span.First, End: p.span.Last, Deadline: p.Deadline, FinishBy: p.FinishBy,
			Restarts: p.work.Restarts(),
		}
		if r.dated() && !p.span.Empty() {
			entry.FirstDay = r.firstDay(p.span.First).Format(time.DateOnly)
			entry.LastDay = r.lastDay(p.span.Last).Format(time.DateOnly)
			s.LastDay = max(s.LastDay, entry.LastDay)
		}
		if p.due() {
			entry.WeeksLate = new(p.late())
		}
		s.Projects = append(s.Projects, entry)
	}
	for _, b := range r.Found.Breaches {
		s.BrokenRules = append(s.BrokenRules, brokenRule{b.Rule, r.CellOf(b), b.Message + "."})
	}
	return s
}
