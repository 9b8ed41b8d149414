package templates

import "grantplan/portfolio"

// The people and projects of the example for the aim salaries.
const (
	ruth, omar, kim, pavel, noor = "Ruth Fenwick", "Omar Lindqvist", "Kim Adeyemi", "Pavel Moreau", "Noor Castell"
	jonas, mei, tara, leo, ines  = "Jonas Ferro", "Mei Halloran", "Tara Novak", "Leo Sandoval", "Inês Walcott"

	kelp, moss, fern, reed, gift, star = "KELP", "MOSS", "FERN", "REED", "Gift fund", "STAR"
)

func fenLab() *Input {
	return &Input{
		Researchers: fenPeople(),
		Projects:    fenProjects(),
		Targets:     fenTargets(),
		OtherCosts: []OtherCost{
			{Project: kelp, Item: "Supplies", PerMonth: new(600.0), Indirect: true},
			{Project: moss, Item: "Field trips", PerMonth: new(500.0), Indirect: true},
			{Project: fern, Item: "Gas analyser", Amount: new(18_000.0), From: month(2027, 9), Indirect: true},
		},
		Instalments: []Instalment{{Project: fern, Month: month(2028, 1), Amount: 230_000}},
		Settings: Settings{
			Aim: portfolio.SalariesAim, BalancesAsOf: portfolio.NewMonth(2027, 3), RoundSharesTo: 0.05, Currency: "EUR",
			OnCosts: 0.3, SalariesAre: "full-time", Raise: 0.02, PayAsOf: portfolio.NewMonth(2027, 1),
			LaterPayIs: "before raises",
		},
	}
}

func fenPeople() []Researcher {
	const permanent, contracted = "permanent", "contracted"
	return []Researcher{
		{Name: ruth, Type: permanent, AnnualSalary: new(92_000.0), EmployeeID: "00104"},
		{Name: omar, Type: permanent, AnnualSalary: new(74_000.0), EmployeeID: "00231"},
		{Name: kim, Type: contracted, AnnualSalary: new(52_000.0), EmployeeID: "00412", To: day(2029, 6, 30)},
		{Name: pavel, Type: contracted, AnnualSalary: new(50_000.0), EmployeeID: "00457", To: day(2028, 6, 30)},
		{Name: noor, Type: contracted, AnnualSalary: new(49_000.0), EmployeeID: "00468", To: day(2029, 6, 30)},
		{Name: jonas, Type: contracted, AnnualSalary: new(41_000.0), FTE: new(0.8), EmployeeID: "00320"},
		{Name: mei, Type: contracted, AnnualSalary: new(30_000.0), EmployeeID: "00503", To: day(2028, 3, 31)},
		{Name: tara, Type: contracted, AnnualSalary: new(30_000.0), EmployeeID: "00519", To: day(2028, 12, 31)},
		{Name: leo, Type: contracted, AnnualSalary: new(29_000.0), EmployeeID: "00544", To: day(2029, 6, 30)},
		{Name: ines, Type: contracted, AnnualSalary: new(29_000.0), EmployeeID: "00561",
			From: day(2027, 10, 1), To: day(2029, 6, 30)},
	}
}

func fenProjects() []Project {
	start := portfolio.NewMonth
	return []Project{
		{Name: kelp, Balance: new(118_000.0), Start: start(2025, 4), End: month(2028, 3),
			GrantNumber: "WR-24-0117", AccountCode: "0410"},
		{Name: moss, Balance: new(250_000.0), Start: start(2026, 1), End: month(2028, 12),
			GrantNumber: "WR-25-0342", AccountCode: "0420"},
		{Name: fern, Balance: new(135_000.0), Start: start(2026, 7), End: month(2029, 6),
			GrantNumber: "00781245", AccountCode: "0530"},
		{Name: reed, Balance: new(72_000.0), Start: start(2027, 10), End: month(2029, 6),
			GrantNumber: "00790018", AccountCode: "0540"},
		{Name: gift, Balance: new(25_000.0), Start: start(2025, 1), End: month(2029, 6), Reserve: new(true),
			AccountCode: "0900"},
		{Name: star, Budget: 120_000, Probability: new(0.35), Start: start(2028, 7), End: month(2029, 6)},
	}
}

func fenTargets() (targets []Target) {
	today := func(researcher, project string, share float64) {
		targets = append(targets, Target{Researcher: researcher, Project: project, Share: &share})
	}
	couldMove := func(researcher string, projects ...string) {
		for _, project := range projects {
			targets = append(targets, Target{Researcher: researcher, Project: project})
		}
	}
	today(ruth, kelp, 0.1)
	today(ruth, fern, 0.1)
	today(omar, moss, 0.15)
	today(kim, kelp, 0.5)
	today(kim, fern, 0.5)
	couldMove(kim, moss, star)
	today(pavel, kelp, 1)
	couldMove(pavel, moss)
	today(noor, fern, 1)
	couldMove(noor, moss, star)
	today(jonas, moss, 1)
	couldMove(jonas, fern, gift)
	today(mei, kelp, 1)
	today(tara, moss, 1)
	today(leo, fern, 1)
	couldMove(leo, gift)
	today(ines, reed, 1)
	return targets
}
