package generate

import (
	"io"
	"math"
	"strings"

	"grantplan/portfolio"
)

// WriteAsOffice writes the people, budgets and work packages of p as an office holds them: in salaries and FTE with a
// yearly raise. Its targets are left out or, if staffEffort is set, are person-months by work package.
// Pay reaches p's hourly costs only at the end, so a plan exists if p has one without its other rules.
func WriteAsOffice(w io.Writer, p *portfolio.Portfolio, staffEffort bool) error {
	const onCosts, raise, fullMonth = 0.3, 0.002, 160.0
	months := portfolio.Span{First: 1}
	for i := range p.Packages {
		months = months.Hull(p.Packages[i].Months)
	}
	in := newInput(p)
	in.addSettings()
	in.settings.add("On-costs", onCosts)
	in.settings.add("Salaries are", "full-time")
	in.settings.add("Full-time hours per year", 12*fullMonth)
	in.settings.add("Yearly raise", raise)
	in.settings.add("Pay as of", month(months.First))

	in.researchers.rows = [][]any{{"Researcher", "Annual salary", "FTE"}}
	growth := math.Pow(1+raise, float64(months.Last.Year()-months.First.Year()))
	for i := range p.Researchers {
		r := &p.Researchers[i]
		in.researchers.add(r.Name, math.Floor(r.HourlyCost*12*fullMonth/(1+onCosts)/growth), r.HoursPerMonth/fullMonth)
	}
	in.projects.rows = [][]any{{"Project", "Budget"}}
	for i := range p.Projects {
		in.projects.add(p.Projects[i].Name, p.Projects[i].Budget)
	}
	in.targets.rows = [][]any{{"Project", "Work package", "Researcher", "Person-months"}}
	for i := range p.Packages {
		work := &p.Packages[i]
		project, names := p.Projects[work.Project].Name, make([]string, len(work.Team))
		for k, r := range work.Team {
			names[k] = p.Researchers[r].Name
			if staffEffort {
				in.targets.add(project, work.Name, names[k], work.Hours/float64(len(names))/p.Settings.HoursPerPersonMonth)
			}
		}
		in.packages.add(project, work.Name, month(work.Months.First), month(work.Months.Last), work.Hours,
			strings.Join(names, "; "))
	}
	return in.write(w)
}
