package templates

import (
	"io"
	"time"

	"grantplan/portfolio"
	"grantplan/xlsx"
)

// Plan writes the input workbook of the planner of hours: blank, or filled in for a made-up institute.
func Plan(w io.Writer, example bool) error {
	guide := Guide{
		Title: "grantplan: who works on what, month by month",
		Steps: []string{
			"On Researchers, list your people, each with a full-time Annual salary and an FTE.",
			"On Projects, list your grants, each with its personnel Budget, Start, End and Researchers.",
			"On Settings, set On-costs to what you pay on top of salaries. That is enough: the other sheets can stay empty.",
			"Save the workbook and drop it on the grantplan program, or run: grantplan plan NAME.xlsx",
			"Open NAME.plan.xlsx, which appears beside it. If something is wrong, NAME.problems.xlsx says what and where.",
		},
		Notes: []string{
			"With no Targets, each grant's budget is spread evenly over its team and its months. " +
				"Add Targets to say who should do how much, and Work packages to say what must be done when.",
			"Type a month as 2027-03, as a date, or as M7 for the seventh month from the project's Start.",
			"The plan gives every work package its hours, overloads nobody and keeps within the budgets. " +
				"Among all such plans it is the one that best meets your targets and uses the budgets up.",
		},
	}
	if !example {
		guide.OpensOn = "Researchers"
		return Write(w, guide, &Input{Settings: Settings{
			Aim: portfolio.TargetsAim, LaterPayIs: "before raises",
			SalariesAre: "full-time", MissingTargets: "derive", Split: portfolio.CompactSplit, AcceptedShortfall: 0.02,
		}})
	}
	guide.Title = "grantplan example: the Marram Coastal Institute (made up)"
	guide.Notes = append(guide.Notes, "The institute, its people, its funders and all figures are invented. "+
		"It is April 2027 and three months are booked. Aiko will be on parental leave in the autumn, "+
		"Daniel's contract ends "+
		"before his project does, Lucía's is renewed, and two proposals await a decision. PLUME shows how little "+
		"a project needs: it has neither work packages nor targets.")
	return Write(w, guide, marram())
}

func month(year int, m time.Month) xlsx.When { return xlsx.When{Month: portfolio.NewMonth(year, m)} }

func day(year int, m time.Month, d int) time.Time { return time.Date(year, m, d, 0, 0, 0, 0, time.UTC) }

// The people, projects, funders and scenarios of the example.
const (
	ingrid, tomas, aiko, daniel = "Ingrid Halvorsen", "Tomás Ferreira", "Aiko Brandt", "Daniel Okafor"
	lucia, postdoc, visitor     = "Lucía Prats", "Postdoc (to hire)", "Samir Haddad"

	dunes, tidewatch, seagrass, saltmarsh, plume = "DUNES", "TIDEWATCH", "SEAGRASS", "SALTMARSH", "PLUME"

	programme, council = "Ocean Programme", "Science Council"
	cut, extension     = "DUNES is cut", "SEAGRASS is extended"
)

func marram() *Input {
	return &Input{
		Researchers:  marramPeople(),
		Projects:     marramProjects(),
		WorkPackages: marramWork(),
		Targets:      marramTargets(),
		Availability: []Availability{
			{Researcher: aiko, From: day(2027, 9, 1), To: day(2027, 11, 30), FTE: new(0.0), Leave: "parental"},
			{Researcher: aiko, From: day(2027, 12, 1), To: day(2028, 2, 29), FTE: new(0.6)},
			{Researcher: tomas, From: day(2028, 1, 1), AnnualSalary: new(60_500.0)},
		},
		Budgets: []PeriodBudget{
			{Project: dunes, From: month(2027, 1), To: month(2027, 12), Budget: 70_000},
			{Project: dunes, From: month(2028, 1), To: month(2028, 12), Budget: 74_000},
		},
		Periods: []Period{
			{Project: tidewatch, Name: "RP1", From: month(2027, 1), To: month(2027, 12)},
			{Project: tidewatch, Name: "RP2", From: month(2028, 1), To: month(2028, 12)},
			{Project: seagrass, Name: "Interim", From: month(2027, 7), To: month(2028, 3)},
			{Project: seagrass, Name: "Final", From: month(2028, 4), To: month(2029, 3)},
		},
		Funders: []Funder{
			{Name: programme, DaysPerYear: 215, YearStart: time.January, IndirectRate: 0.25, HoursPerDay: 8},
			{Name: council, YearStart: time.January, IndirectRate: 0.21},
		},
		Actuals:   marramActuals(),
		Scenarios: []Scenario{{Name: cut, Probability: 0.15}, {Name: extension, Probability: 0.2}},
		Settings: Settings{
			Aim: portfolio.TargetsAim, LaterPayIs: "before raises",
			PlanFrom: portfolio.NewMonth(2027, 4), RoundTo: 0.5, Split: portfolio.CompactSplit,
			Currency: "EUR", PersonMonth: 140, FullTimeHours: 1680, OnCosts: 0.32, SalariesAre: "full-time",
			Raise: 0.02, PayAsOf: portfolio.NewMonth(2027, 1), MissingTargets: "derive",
		},
	}
}

func marramPeople() []Researcher {
	const permanent, contracted = "permanent", "contracted"
	return []Researcher{
		{Name: ingrid, EmployeeID: "00112", AnnualSalary: new(73_000.0), FTE: new(0.7), Type: permanent,
			HoursPerYear: new(900.0)},
		{Name: tomas, EmployeeID: "00347", AnnualSalary: new(58_000.0), FTE: new(0.85), Type: permanent},
		{Name: aiko, EmployeeID: "00409", AnnualSalary: new(52_000.0), FTE: new(0.9), Type: permanent},
		{Name: daniel, EmployeeID: "00516", AnnualSalary: new(40_400.0), FTE: new(1.0), Type: contracted,
			To: day(2028, 9, 30)},
		{Name: lucia, EmployeeID: "00583", AnnualSalary: new(27_300.0), FTE: new(1.0), Type: contracted,
			To: day(2027, 12, 31)},
		{Name: lucia, EmployeeID: "00583", AnnualSalary: new(29_200.0), FTE: new(1.0), Type: contracted,
			From: day(2028, 1, 1)},
		{Name: postdoc, AnnualSalary: new(39_000.0), FTE: new(1.0), Type: contracted, From: day(2027, 7, 1)},
		{Name: visitor, HourlyCost: 0, HoursPerMonth: 60, Type: contracted, From: day(2028, 2, 1), To: day(2028, 7, 31)},
	}
}

func marramProjects() []Project {
	start, end := portfolio.NewMonth, month(2028, 12)
	return []Project{
		{Name: dunes, Budget: 140_000, Start: start(2027, 1), End: end, PI: ingrid, Funder: council,
			GrantNumber: "SC-26-0417", AccountCode: "0410"},
		{Name: tidewatch, Budget: 195_000, Start: start(2027, 1), End: end, PI: tomas, Funder: programme,
			GrantNumber: "001234567", AccountCode: "0520"},
		{Name: seagrass, Budget: 98_000, Start: start(2027, 7), End: end, PI: aiko, Funder: programme,
			GrantNumber: "001234890", AccountCode: "0521"},
		{Name: saltmarsh, Budget: 40_000, Start: start(2028, 1), End: end, PI: aiko, Funder: council,
			Probability: new(0.4)},
		{Name: plume, Budget: 16_000, Start: start(2028, 4), End: end, PI: tomas, Funder: programme,
			Probability: new(0.25), Researchers: &[]string{tomas}, PersonMonths: new(2.3)},
		{Name: dunes, Budget: 134_000, Scenario: cut},
		{Name: seagrass, Budget: 115_000, End: month(2029, 3), Scenario: extension},
	}
}

func marramWork() []WorkPackage {
	work := func(project, name string, start, end xlsx.When, personMonths float64, team ...string) WorkPackage {
		return WorkPackage{Project: project, Name: name, Start: start, End: end,
			PersonMonths: &personMonths, Researchers: team}
	}
	return []WorkPackage{
		work(dunes, "WP1 Coordination", month(2027, 1), month(2028, 12), 2, ingrid),
		work(dunes, "WP2 Field surveys", month(2027, 1), month(2028, 3), 15),
		work(dunes, "WP3 Erosion model", month(2027, 10), month(2028, 12), 13),
		work(tidewatch, "WP1 Coordination", month(2027, 1), month(2028, 12), 3, tomas),
		work(tidewatch, "WP2 Sensors", month(2027, 1), month(2027, 12), 15.5),
		work(tidewatch, "WP3 Forecasts", month(2027, 10), month(2028, 12), 17),
		work(seagrass, "WP1 Mapping", month(2027, 7), month(2028, 3), 8),
		work(seagrass, "WP2 Replanting", month(2028, 2), month(2028, 12), 14),
		work(saltmarsh, "WP1 Carbon stocks", month(2028, 1), month(2028, 12), 6),
		{Project: seagrass, Name: "WP2 Replanting", Start: month(2028, 2), End: month(2029, 3), PersonMonths: new(17.5),
			Scenario: extension},
	}
}

func marramTargets() []Target {
	share := func(project, researcher string, share float64) Target {
		return Target{Project: project, Researcher: researcher, Share: &share}
	}
	return []Target{
		{Project: dunes, Researcher: ingrid, Share: new(0.3), Minimum: new(0.2)},
		share(dunes, aiko, 0.25),
		share(dunes, lucia, 1),
		{Project: tidewatch, Researcher: tomas, To: month(2027, 12), Share: new(0.5)},
		{Project: tidewatch, Researcher: tomas, From: month(2028, 1), Share: new(0.6), Maximum: new(0.7)},
		{Project: tidewatch, Researcher: ingrid, Hours: new(20.0)},
		share(tidewatch, daniel, 1),
		share(seagrass, aiko, 0.4),
		share(seagrass, postdoc, 0.85),
		share(seagrass, visitor, 1),
		{Project: saltmarsh, Researcher: aiko, PersonMonths: new(4.5)},
		{Project: saltmarsh, Researcher: postdoc, PersonMonths: new(1.8)},
		{Project: saltmarsh, Researcher: ingrid, PersonMonths: new(0.8)},
	}
}

func marramActuals() (actuals []Actual) {
	book := func(project, workPackage, researcher string, hours ...float64) {
		for i, h := range hours {
			actuals = append(actuals, Actual{Project: project, WorkPackage: workPackage, Researcher: researcher,
				Month: month(2027, time.Month(i+1)), Hours: h})
		}
	}
	book(dunes, "WP1 Coordination", ingrid, 16, 12, 10)
	book(dunes, "WP2 Field surveys", ingrid, 12, 18, 22)
	book(dunes, "WP2 Field surveys", aiko, 24, 36, 34.5)
	book(dunes, "WP2 Field surveys", lucia, 126, 140, 140)
	book(tidewatch, "WP1 Coordination", tomas, 24, 18, 16)
	book(tidewatch, "WP2 Sensors", tomas, 32, 44, 45.5)
	book(tidewatch, "WP2 Sensors", ingrid, 16, 20, 22)
	book(tidewatch, "WP2 Sensors", daniel, 133, 140, 140)
	return actuals
}
