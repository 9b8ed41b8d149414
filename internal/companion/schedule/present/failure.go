package present

import (
	"fmt"
	"io"

	"grantplan/internal/companion/schedule/model"
	"grantplan/internal/companion/schedule/model/jobs"
	"grantplan/internal/words"
	"grantplan/internal/workbook/layout"
	"grantplan/portfolio"
)

// A failure is a result without a schedule.
type failure struct{ *Result }

func (f failure) headline() string {
	switch found := f.Found; {
	case found.Status == portfolio.Infeasible && found.Unplaced != nil:
		return "No schedule can keep the rules, as " + f.Solver + " proved."
	case found.Status == portfolio.Infeasible:
		return "No schedule can keep the rules."
	case found.Interrupted:
		return "The search was stopped before it had a schedule for every project."
	}
	return "No schedule was found, though there is no proof that none exists."
}

// advice says what to try next, beyond the remedy of each obstacle.
func (f failure) advice() (lines []string) {
	found := f.Found
	if found.WeeksNeeded > 0 {
		lines = append(lines, fmt.Sprintf("Everything fits into a longer horizon: set Weeks to %d on the Settings sheet, "+
			"or higher to leave more choice.", found.WeeksNeeded))
	}
	if found.Status == portfolio.Stopped && !found.Interrupted && f.Solver == "" {
		lines = append(lines, "With --exact, a solver looks for a schedule or for a proof that there is none.")
	}
	return lines
}

func (f failure) message() string {
	lines, obstacles := []string{f.headline()}, f.Found.Obstacles
	for _, o := range obstacles[:min(len(obstacles), mostShown)] {
		lines = append(lines, "  "+o.Message+" "+o.Remedy)
	}
	if len(obstacles) > mostShown {
		lines = append(lines, "  The workbook lists "+words.Count(len(obstacles)-mostShown, "more reason")+".")
	}
	return paragraph(append(lines, f.advice()...))
}

// A failureSummary is the JSON of a run without a schedule.
type failureSummary struct {
	Reasons     []model.Obstacle `json:"reasons"`
	Unplaced    []string         `json:"unplaced,omitempty"`
	WeeksNeeded int              `json:"weeks_needed,omitempty"`
}

func (f failure) summary() failureSummary {
	s := failureSummary{Reasons: f.Found.Obstacles, WeeksNeeded: f.Found.WeeksNeeded}
	for _, project := range f.Found.Unplaced {
		s.Unplaced = append(s.Unplaced, f.Projects[project].Name)
	}
	return s
}

func (f failure) writeWorkbook(w io.Writer) error {
	book := layout.NewWriter(f.Stamp, f.Found.Status)
	book.Banner = "NO VALID SCHEDULE"
	page := book.Page(layout.PageSetup{Name: "Diagnosis", Title: "Why no schedule was found", Portrait: true})
	page.Lead(f.headline(), layout.FillWarn)
	for _, advice := range f.advice() {
		page.Say(advice)
	}
	page.Heading("What stands in the way")
	for _, o := range f.Found.Obstacles {
		page.Say(o.Message)
		page.Note(o.Remedy)
		page.Gap()
	}
	f.writeWorkload(page)
	f.writeAbout(book)
	return book.Save(w)
}

const (
	workloadTitle = "Person-weeks within the horizon"
	workloadNote  = "Free is what Unavailability and Fixed rows leave. Maintenance weeks and waiting for other teams " +
		"take some of it, so a load well below 100% can already be too much."
)

var workloadFields = []layout.Field{
	{Title: "Team", Format: layout.FormatText},
	{Title: "Work to plan", Format: layout.FormatCount},
	{Title: "Free", Format: layout.FormatCount},
	{Title: "Load", Format: layout.FormatPercent.With(0)},
}

// A teamWorkload is the person-weeks that a team must work, and those that it has.
type teamWorkload struct {
	name       string
	work, free int
}

func (t teamWorkload) row() []layout.Value {
	return []layout.Value{layout.Str(t.name), layout.Int(t.work), layout.Int(t.free), load(t.work, t.free)}
}

func (f failure) workloads() (teams []teamWorkload) {
	set := jobs.All(f.Problem)
	for i := range set.Teams {
		teams = append(teams, teamWorkload{f.Teams[i].Name, set.Work(set.Teams[i].Jobs), set.Teams[i].Room.Total()})
	}
	return teams
}

func (f failure) writeWorkload(page *layout.Page) {
	page.Heading(workloadTitle)
	table := page.Table(workloadFields...)
	for _, t := range f.workloads() {
		table.Add(t.row()...)
	}
	page.Note(workloadNote)
}

// load returns the share of field 2 that field 1 takes.
func load(used, available int) layout.Value {
	if available == 0 {
		return layout.Value{}
	}
	share := layout.Formula("{1}/{2}", float64(used)/float64(available))
	return share.Fill(layout.LoadFill(float64(used), float64(available)))
}
