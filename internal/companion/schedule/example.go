package schedule

import (
	"time"

	"grantplan/templates"
)

var guide = templates.Guide{
	Title: "When can our teams do these projects?",
	Steps: []string{
		"List your Teams. Give an Order to those that have to follow each other, such as design before building.",
		"List the Projects, each with a Score for how much it matters to finish soon, and any date to Finish by.",
		"On Tasks, say how many person-weeks each project needs from each team, and what is already done. " +
			"Under After, name the tasks that it has to wait for.",
		"Enter holidays and other duties on Unavailability. Weeks are numbered from 1; " +
			"once Settings has a First week, you can type a date for any week.",
		"Save the workbook and drop it on grantplan, or run: grantplan schedule FILE.xlsx",
	},
	Notes: []string{
		"To add projects later without moving the old ones, copy the rows of the result's Fixed sheet to Fixed here.",
		"When you plan again, set Plan from to the coming week, so that no new work lands in the past.",
	},
}

// example returns a made-up instrument workshop: four teams, and six projects of which one is under way.
func example() *input {
	const (
		design, build, test, manuals               = "Design", "Workshop", "Testing", "Manuals"
		buoy, camera, drone, logger, probe, filter = "Buoy", "Camera", "Drone", "Logger", "Probe", "Filter"
	)
	task := func(project, name, team string, personWeeks float64) taskRow {
		return taskRow{Project: project, Name: name, Team: team, PersonWeeks: personWeeks}
	}
	// A date in a column of weeks is written as Excel stores it, by its days since the end of 1899.
	date := func(month time.Month, day int) int {
		const endOf2026 = 46_387
		return endOf2026 + time.Date(2027, month, day, 0, 0, 0, 0, time.UTC).YearDay()
	}
	return &input{
		Teams: []teamRow{
			{Name: design, People: 3, Order: new(1)}, {Name: build, People: 4, Order: new(2)},
			{Name: test, People: 2, Order: new(3)}, {Name: manuals, People: 1},
		},
		Projects: []projectRow{
			{Name: buoy, Score: new(40.0)}, {Name: camera, Score: new(30.0), FinishBy: date(time.March, 14)},
			{Name: drone, Score: new(10.0), FinishBy: date(time.May, 23), Earliest: date(time.February, 1)},
			{Name: logger, Score: new(20.0)}, {Name: probe, Score: new(10.0)}, {Name: filter, Score: new(15.0)},
		},
		Tasks: []taskRow{
			{Project: buoy, Name: "Build the hull", Team: build, PersonWeeks: 20, Done: 0.5},
			task(buoy, "Sea trial", test, 4),
			task(camera, "Draw the housing", design, 8), task(camera, "Machine it", build, 10),
			task(camera, "Pressure test", test, 3),
			task(drone, "Draw the frame", design, 12), task(drone, "Assemble", build, 16),
			task(drone, "Flight test", test, 6),
			{Project: drone, Name: "Pilot's manual", Team: manuals, PersonWeeks: 4, After: []string{"Draw the frame"}},
			{Project: logger, Name: "Lay out the board", Team: design, PersonWeeks: 6, MostPeople: 2},
			{Project: logger, Name: "User guide", Team: manuals, PersonWeeks: 2, After: []string{"Lay out the board"}},
			task(probe, "Repair", build, 7), task(probe, "Calibrate", test, 4),
			task(filter, "Acceptance test", test, 3),
		},
		Absences: []absenceRow{{Team: build, From: 7, To: 8, People: 2}, {Team: test, From: 13, To: 13, People: 2}},
		Fixed: []fixedRow{
			{Project: filter, Task: "Acceptance test", Week: 1, People: 2},
			{Project: filter, Task: "Acceptance test", Week: 2, People: 1},
		},
		Settings: settings{Weeks: 30, FirstWeek: time.Date(2027, time.January, 4, 0, 0, 0, 0, time.UTC)},
	}
}
