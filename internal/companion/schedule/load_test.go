package schedule

import (
	"fmt"
	"strings"
	"testing"

	"grantplan/internal/companion/plannertest"
	"grantplan/internal/companion/schedule/model"
	"grantplan/internal/dev/booktest"
	"grantplan/internal/dev/manual"
	"grantplan/internal/planner"
	"grantplan/templates"
	"grantplan/xlsx"
)

func TestExampleIsClean(t *testing.T) {
	p := plannertest.Clean(t, Planner, example())
	if got, want := p.Describe(), "4 teams and 6 projects with 14 tasks"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestWorkbookAsTyped(t *testing.T) {
	read, d := Planner.Load(planner.Input{Book: xlsx.Load(booktest.Book(`
		== teams
		Our teams
		Team name | Headcount | Notes
		Design    | '3        | upstairs

		== PROJECTS
		Acronym | Due week
		Buoy    | 12

		== Tasks
		Project | Task | Team   | Effort (person-weeks) | Progress
		buoy    | Draw | DESIGN | =2*5 -> 10            | '40%

		== Holidays
		Team   | From week | To week | Away
		Design | 2         | 3       | 1`))})
	if d.HasErrors() {
		t.Fatal(d.Text(10))
	}
	p := read.(problem)
	if p.Settings != model.Defaults() || p.Need(0) != 6 || p.Projects[0].Deadline != 12 || p.Teams[0].Available(3) != 2 {
		t.Errorf("got %+v", p.Problem)
	}
}

func TestLinksAndDatesAsTyped(t *testing.T) {
	read, d := Planner.Load(planner.Input{Book: xlsx.Load(booktest.Book(`
		== Teams
		Team | People
		Lab  | 3

		== Projects
		Project | Score | Finish by  | Earliest start
		Buoy    | 5     | 2027-06-30 | 2026-01-01

		== Tasks
		Project | Task  | Team | Person-weeks | Depends on  | Max people | Earliest start
		Buoy    | Test  | Lab  | 2            | ready
		Buoy    | Draw  | Lab  | 4            | none        | 2
		Buoy    | Buy   | Lab  | 1
		Buoy    | Ready | Lab  | 0            | Draw, Buy   |            | '15/03/2027

		== Unavailability
		Team | From       | To         | People
		Lab  | 2026-12-21 | 2027-01-12 | 1

		== Fixed
		Project | Task | Week       | People
		Buoy    | Draw | 2027-01-11 | 3

		== Settings
		Setting           | Value
		First week        | 2027-01-04
		Plan from         | 2027-02-03
		Maintenance weeks | 0`))})
	if len(d.List()) > 0 { // the Fixed row breaks two rules, but in the past
		t.Fatal(d.Text(10))
	}
	p := read.(problem)
	got := fmt.Sprint(p.Projects[0].FinishBy, p.Projects[0].Earliest, p.Tasks[0].After, p.Tasks[0].Earliest,
		p.Tasks[1].MostPeople, p.Teams[0].Absence[0].Weeks, p.Fixed[0].Week, p.PlanFrom, p.MaintenanceWeeks)
	if want := "26 1 [1 2] 11 2 weeks 1 to 2 2 5 0"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

// Each case spoils the example, and must give exactly one diagnostic.
func TestDiagnostics(t *testing.T) {
	const bad, doubtful = xlsx.SeverityError, xlsx.SeverityWarning
	for name, c := range map[string]struct {
		spoil      func(in *input)
		severity   xlsx.Severity
		cell, says string
	}{
		"team twice":             {func(in *input) { in.Teams = append(in.Teams, in.Teams[0]) }, bad, "Teams!A6", "Design"},
		"negative people":        {func(in *input) { in.Teams[1].People = -1 }, bad, "Teams!B3", "People"},
		"no score, no deadline":  {func(in *input) { in.Projects[0].Score = nil }, bad, "Projects!B2", "Deadline"},
		"misspelt team":          {func(in *input) { in.Tasks[0].Team = "Workshp" }, bad, "Tasks!C2", "Workshop"},
		"misspelt fixed project": {func(in *input) { in.Tasks[13].Project = "Filtre" }, bad, "Tasks!A15", "Filter"},
		"task twice":             {func(in *input) { in.Tasks = append(in.Tasks, in.Tasks[0]) }, bad, "Tasks!A16", "2"},
		"more than done":         {func(in *input) { in.Tasks[0].Done = 1.5 }, bad, "Tasks!E2", "Done"},
		"absence back to front":  {func(in *input) { in.Absences[0].To = 6 }, bad, "Unavailability!C2", "From"},
		"another project's task": {func(in *input) { in.Fixed[0].Task = "Repair" }, bad, "Fixed!B2", "task of Filter"},
		"fixed twice":            {func(in *input) { in.Fixed[1].Week = 1 }, bad, "Fixed!A3", "2"},
		"endless horizon":        {func(in *input) { in.Settings.Weeks = 2000 }, bad, "Settings!B2", "Weeks"},
		"too many tasks": {func(in *input) {
			for i := range mostTasksPerProject {
				in.Tasks = append(in.Tasks, taskRow{Project: "Filter", Name: fmt.Sprint("T", i), Team: "Design", PersonWeeks: 1})
			}
		}, bad, "Tasks!B215", "limit is 200"},

		"unknown predecessor":   {func(in *input) { in.Tasks[1].After = []string{"Build the hul"} }, bad, "Tasks!F3", "hull"},
		"another's predecessor": {func(in *input) { in.Tasks[1].After = []string{"Repair"} }, bad, "Tasks!F3", "of Probe"},
		"cycle": {func(in *input) { in.Tasks[5].After = []string{"Pilot's manual"} },
			bad, "Tasks!F7", "cycle"},
		"cycle with Order": {func(in *input) { in.Tasks[2].After = []string{"Machine it"} }, bad, "Tasks!F4",
			"Machine it comes after Draw the housing because Workshop has a higher Order than Design"},
		"both kinds of date":     {func(in *input) { in.Projects[1].Deadline = 9 }, bad, "Projects!C3", "only one"},
		"plan from past the end": {func(in *input) { in.Settings.PlanFrom = 31 }, bad, "Settings!B4", "Raise Weeks"},
		"due before week 1": {func(in *input) { in.Projects[1].FinishBy = 46_000 },
			bad, "Projects!C3", "before First week"},

		"due, no score":  {func(in *input) { in.Projects[1].Score = new(0.0) }, doubtful, "Projects!B3", "Finish by"},
		"fixed crowd":    {func(in *input) { in.Tasks[13].MostPeople = 1 }, doubtful, "Fixed!D2", "Most people is 1"},
		"fixed too soon": {func(in *input) { in.Projects[5].Earliest = 3 }, doubtful, "Fixed!C2", "Earliest start"},
		"too many away":  {func(in *input) { in.Absences[0].People = 5 }, doubtful, "Unavailability!D2", "than its 4"},
		"late deadline":  {func(in *input) { in.Projects[3].Deadline = 31 }, doubtful, "Projects!E5", "Raise Weeks to 31"},
		"no tasks":       {func(in *input) { in.Tasks, in.Fixed = in.Tasks[:13], nil }, doubtful, "Projects!A7", "left out"},
		"fixed in part":  {func(in *input) { in.Fixed = in.Fixed[:1] }, doubtful, "Fixed!D2", "cover 2 of its 3"},
		"fixed too much": {func(in *input) { in.Fixed[1].People = 2 }, doubtful, "Fixed!D3", "come to 4, but it needs 3"},
		"fixed apart":    {func(in *input) { in.Fixed[1].Week = 3 }, doubtful, "Fixed!C2", "01-11 (week 2)"},
		"fixed overload": {func(in *input) { in.Teams[2].People, in.Absences = 1, nil }, doubtful, "Fixed!D2", "1 available"},
		"fixed nobody": {func(in *input) {
			in.Fixed = append(in.Fixed, fixedRow{Project: "Probe", Task: "Repair", Week: 4})
		}, doubtful, "Fixed!D4", "no effect"},
	} {
		t.Run(name, func(t *testing.T) {
			in := example()
			c.spoil(in)
			p, d := plannertest.Reread(t, Planner, in)
			list := d.List()
			if len(list) != 1 || list[0].Severity != c.severity || list[0].Cell.String() != c.cell ||
				!strings.Contains(list[0].String(), c.says) {
				t.Errorf("want one diagnostic at %s with %q, got:\n%s", c.cell, c.says, d.Text(10))
			}
			if (p == nil) != (c.severity == bad) {
				t.Errorf("got the problem %v", p)
			}
		})
	}
}

func TestManualHasTheReference(t *testing.T) {
	manual.CheckSection(t, "../../../docs/reference/schedule.md", "sheets", templates.Reference[input]())
}
