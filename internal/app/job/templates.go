package job

import (
	"io"

	"grantplan/internal/app/plan"
	"grantplan/internal/planner"
	"grantplan/portfolio"
	"grantplan/templates"
)

// A Template is a kind of workbook that is offered to fill in.
type Template struct {
	Name     string // as --kind takes it
	Question string // that it answers
	Command  string // that solves it
	Write    func(w io.Writer, example bool) error
}

// Templates returns one for each planner and, after the main planner's, the one for its aim salaries.
func Templates(planners []planner.Planner) (all []Template) {
	for _, p := range planners {
		all = append(all, Template{p.Name, p.Question, p.Name, p.Template})
		if p.Name == plan.Name {
			all = append(all, Template{
				string(portfolio.SalariesAim), "how long can everyone be paid, and what must change in payroll?", plan.Name,
				templates.Salaries,
			})
		}
	}
	return all
}
