package hire

import (
	"time"

	"grantplan/templates"
)

var guide = templates.Guide{
	Title: "When should each scarce expert start?",
	Steps: []string{
		"Count time in weeks from week 0, the start of the plan. Give First week a date on Settings, and you can " +
			"type dates for weeks.",
		"On Experts, list the people who are hard to get and costly to keep waiting.",
		"On Projects, give each project's due week and how sure you need to be of meeting it.",
		"On Activities, break each project into steps. Say what each comes after, which expert it needs, if any, " +
			"and how many weeks it takes at least, most likely and at most. For work that has begun, fill in Done.",
		"Save the workbook and drop it on grantplan, or run: grantplan hire FILE.xlsx",
	},
}

// example returns three made-up projects that share three experts.
func example() *input {
	const steward, microscopist, statistician = "Data steward", "Microscopist", "Biostatistician"
	step := func(project, activity, expert string, minimum, likely, maximum float64, after ...string) activityRow {
		return activityRow{
			Project: project, Activity: activity, After: after, Expert: expert,
			Minimum: minimum, Likely: likely, Maximum: maximum,
		}
	}
	return &input{
		Experts: []expertRow{
			{Expert: steward, WeeklyCost: 1200, Employed: true},
			{Expert: microscopist, WeeklyCost: 2100, Earliest: 6, HiringCost: 8000},
			{Expert: statistician, WeeklyCost: 1800, Earliest: 8, Latest: new(52), HiringCost: 5000},
		},
		Projects: []projectRow{
			{Project: "ALGAE", Due: 50, Confidence: 0.9, FixedPenalty: 20000, WeeklyPenalty: 1500},
			{Project: "BONE", Due: 58, Confidence: 0.8, FixedPenalty: 5000, WeeklyPenalty: 2000},
			{Project: "COHORT", Accepted: 8, Due: 62, Confidence: 0.8, WeeklyPenalty: 1000},
		},
		Activities: []activityRow{
			step("ALGAE", "Data plan", steward, 2, 3, 5),
			step("ALGAE", "Grow cultures", "", 12, 16, 26),
			step("ALGAE", "Imaging", microscopist, 6, 8, 13, "Data plan", "Grow cultures"),
			step("ALGAE", "Analysis", statistician, 4, 6, 10, "Imaging"),
			step("ALGAE", "Report", "", 3, 4, 7, "Analysis"),
			step("BONE", "Data plan", steward, 2, 3, 5),
			step("BONE", "Ethics approval", "", 6, 9, 16),
			step("BONE", "Collect samples", "", 10, 14, 22, "Data plan", "Ethics approval"),
			step("BONE", "Imaging", microscopist, 8, 10, 15, "Collect samples"),
			step("BONE", "Analysis", statistician, 3, 5, 8, "Imaging"),
			step("BONE", "Report", "", 4, 4, 4, "Analysis"),
			step("COHORT", "Build database", steward, 5, 7, 12),
			step("COHORT", "Recruit", "", 14, 20, 32),
			step("COHORT", "Analysis", statistician, 6, 8, 12, "Build database", "Recruit"),
			step("COHORT", "Report", "", 3, 5, 8, "Analysis"),
		},
		Settings: settings{
			Runs: 10000, FirstWeek: time.Date(2027, time.January, 4, 0, 0, 0, 0, time.UTC), WorkOrder: "best",
			Currency: "EUR",
		},
	}
}
