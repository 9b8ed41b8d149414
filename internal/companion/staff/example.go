package staff

import (
	"time"

	"grantplan/templates"
)

var guide = templates.Guide{
	Title: "Staffing and outsourcing under uncertain effort",
	Steps: []string{
		"Choose a period, such as a month. Periods are numbered from 1, and each activity of a project takes one. " +
			"Give First period a date on Settings, and you can type dates for periods.",
		"List your People and the Skills, with the price of a day of each skill when it is bought outside.",
		"On Efficiencies, say who has which skill. An efficiency of 1 is the standard.",
		"List the Projects, each with the first and last period in which it may start.",
		"On Demand, estimate the days of each skill that each activity needs: at least, most likely and at most.",
		"Save the workbook and drop it on grantplan, or run: grantplan staff FILE.xlsx",
	},
}

// example returns a made-up research unit: four people, and four projects whose periods are months.
func example() *input {
	const (
		data, software, field, translation = "Data analysis", "Software", "Field work", "Translation"
		coast, archive, sensors, survey    = "Coast", "Archive", "Sensors", "Survey"
		ana, ben, chen, dara               = "Ana Example", "Ben Example", "Chen Example", "Dara Example"
	)
	can := func(person, skill string, efficiency float64) efficiencyRow {
		return efficiencyRow{Person: person, Skill: skill, Efficiency: efficiency}
	}
	needs := func(project, activity, skill string, minimum, likely, maximum float64) demandRow {
		return demandRow{
			Project: project, Activity: activity, Skill: skill, Minimum: minimum, Likely: likely, Maximum: maximum,
		}
	}
	return &input{
		People: []personRow{{Name: ana, Days: 20}, {Name: ben, Days: 20}, {Name: chen, Days: 20}, {Name: dara, Days: 10}},
		Skills: []skillRow{
			{Name: data, Rate: 800}, {Name: software, Rate: 900}, {Name: field, Rate: 450}, {Name: translation, Rate: 350},
		},
		Efficiencies: []efficiencyRow{
			can(ana, data, 1.2), can(ana, software, 0.7), can(ben, software, 1), can(ben, field, 0.8),
			can(chen, field, 1.1), can(chen, data, 0.6), can(dara, data, 1), can(dara, translation, 1),
		},
		Projects: []projectRow{
			{Name: coast, Earliest: 1, Latest: 2}, {Name: archive, Earliest: 1, Latest: 3},
			{Name: sensors, Earliest: 2, Latest: 3}, {Name: survey, Earliest: 3, Latest: 3},
		},
		Demand: []demandRow{
			needs(coast, "Sampling", field, 18, 24, 40),
			needs(coast, "Second sampling", field, 10, 15, 25),
			needs(coast, "Second sampling", data, 8, 12, 22),
			needs(coast, "Analysis", data, 15, 22, 38),
			needs(coast, "Report", data, 6, 10, 16),
			needs(coast, "Report", translation, 5, 5, 5),
			needs(archive, "Import", software, 12, 18, 34),
			needs(archive, "Import", translation, 6, 8, 14),
			needs(archive, "Catalogue", software, 15, 22, 40),
			needs(archive, "Release", data, 10, 14, 24),
			needs(archive, "Release", software, 4, 6, 12),
			needs(sensors, "Firmware", software, 14, 20, 36),
			needs(sensors, "Installation", field, 12, 18, 28),
			needs(sensors, "Installation", software, 5, 8, 16),
			needs(sensors, "Calibration", field, 8, 12, 20),
			needs(sensors, "Calibration", data, 10, 16, 30),
			needs(sensors, "Dashboard", software, 10, 15, 28),
			needs(survey, "Questionnaire", translation, 8, 10, 12),
			needs(survey, "Questionnaire", data, 4, 6, 10),
			needs(survey, "Interviews", field, 20, 26, 42),
			needs(survey, "Analysis", data, 14, 20, 34),
		},
		Absences: []absenceRow{{Person: ben, From: 4, To: 4, Days: new(10.0)}, {Person: dara, From: 6, To: 6}},
		Settings: settings{
			FirstPeriod: time.Date(2027, time.January, 1, 0, 0, 0, 0, time.UTC), PeriodLength: "month", Currency: "EUR",
		},
	}
}
