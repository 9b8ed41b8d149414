package validate_test

import (
	"math"
	"testing"

	"grantplan/portfolio"
)

const (
	grants = "== Projects\nProject | Budget | Start | End | Researchers | Hours | Person-months | Scenario\n"
	effort = "== Targets\nProject | Researcher | Work package | Person-months | Share | Hours | From | Min share | " +
		"Max share | Scenario\n"
	noWork, noTargets = "== Work packages\n@drop\n", "== Targets\n@drop\n"

	// Ana has 96 hours a month at 50 and Ben 140 at 30, so all their hours in a month cost 9,000.
	twoSheets = noWork + noTargets + grants + "SUN | 45000 | 2027-01 | 2027-10 | Ana; Ben"
	derive    = settings + "Missing targets | derive\n"
	hundred   = settings + "Hours per person-month | 100\n"
)

// targetOf returns the target of a researcher on the first project in a month.
func targetOf(s *portfolio.Setup, who portfolio.ResearcherID, when string) portfolio.Target {
	months := portfolio.Span{First: month(when), Last: month(when)}
	if t := s.Projects[0].TargetOf(portfolio.Rule{Researcher: who, Months: months}); t != nil {
		return *t
	}
	return portfolio.Target{MaxShare: math.Inf(1)}
}

// anasHours returns Ana's targets on the first project in some months.
func anasHours(s *portfolio.Setup, months ...string) (hours []float64) {
	for _, m := range months {
		t := targetOf(s, 0, m)
		hours = append(hours, t.At(s.Researchers[0].Capacity(month(m))))
	}
	return hours
}

func TestTargets(t *testing.T) {
	const twoPackages = work + "SUN | WP1 | M1 | M10 | 472 | | Ana; Ben\nSUN | WP2 | M4 | M5 | 48 | | Ana\n"
	const booked = fromApril + actuals +
		"SUN | All | Ana | M1 | 100\nSUN | All | Ana | M2 | 100\nSUN | All | Ana | M3 | 70\n"
	for _, c := range []struct {
		name, sheets string
		want         []float64 // Ana's in January, April and October
	}{
		{"the budget", twoSheets, []float64{48, 48, 48}},
		{"a budget to spare", noWork + noTargets + grants + "SUN | 1e6 | 2027-01 | M10 | Ana; Ben", []float64{96, 96, 96}},
		{"what is left of the budget", twoSheets + "\n" + booked, []float64{0, 48, 48}},
		{"a salary cap", noWork + noTargets + "== Projects\nProject | Budget | Start | End | Researchers | Funder\n" +
			"SUN | 19200 | 2027-01 | M10 | Ana | NIH\n" + funders + "NIH\n== Salary caps\nFunder | Cap\nNIH | 68800\n" +
			"== Researchers\nResearcher | Hourly cost | Hours per month | On-costs\nAna | 50 | 96 | 0",
			[]float64{48, 48, 48}}, // 40 of Ana's 50 an hour
		{"the hours", twoSheets + " | 590", []float64{24, 24, 24}},
		{"the hours that are left", twoSheets + " | 683\n" + booked, []float64{0, 24, 24}},
		{"each work package", noTargets + twoPackages, []float64{19.2, 43.2, 19.2}},
		{"a team on Targets", derive + targets + "SUN | Ana\n", []float64{50, 50, 50}},
		{"an empty sheet", targets + twoPackages, []float64{0, 0, 0}},
		{"one figure is enough", derive + targets + "SUN | Ben | | | 1\n" + twoPackages, []float64{0, 0, 0}},
		{"person-months follow capacity", hundred + effort + "SUN | Ana | | 2.3\n" + changes + "Ana | 2027-04 | 2027-04 | 48",
			[]float64{20, 10, 20}},
		{"rows add up", hundred + twoPackages + effort + "SUN | Ana | WP1 | 1\nSUN | Ana | 2 | | | 7\nSUN | Ana | | | 0.25",
			[]float64{34, 41, 34}},
		{"part months", work + "SUN | WP1 | 2027-04-16 | 2027-10-31 | 1\n", []float64{0, 24, 48}},
		{"a budget in part months", noWork + noTargets + grants + "SUN | 29250 | 2027-04-16 | 2027-10 | Ana; Ben",
			[]float64{0, 24, 48}},
	} {
		near(t, c.name, anasHours(&sound(t, c.sheets).Setup, "2027-01", "2027-04", "2027-10"), c.want)
	}
}

func TestDerivedTargetsFollowTheBudget(t *testing.T) {
	p := sound(t, cut, twoSheets+"\nSUN | 18000 | | M8 | | | | Cut")
	hours := func(p *portfolio.Portfolio) []float64 {
		return append(anasHours(&p.Setup, "2027-08"), anasHours(&p.Scenarios[0].Setup, "2027-08", "2027-09")...)
	}
	near(t, "halved", hours(p.ScaleBudgets(0.5)), []float64{24, 12, 0})
	near(t, "past all the hours and back", hours(p.ScaleBudgets(10).ScaleBudgets(0.1)), []float64{48, 24, 0})
	near(t, "the original", hours(p), []float64{48, 24, 0})
}

func TestAPartMonthHoldsEveryoneBack(t *testing.T) {
	p := sound(t, work+"SUN | WP1 | 2027-04-16 | 2027-06-06 | 1 | | Ana; Ben",
		targets+"SUN | Ana | | | 0.3 | | 0.25 | 0.4")
	bounds := func(who portfolio.ResearcherID, when string) []any {
		target := targetOf(&p.Setup, who, when)
		return []any{target.MinShare, target.MaxShare, target.MaxSource}
	}
	near(t, "a lower maximum stays", bounds(0, "2027-04"), []any{0.25, 0.4, "Targets!H2"})
	near(t, "a minimum gives way", bounds(0, "2027-06"), []any{0.2, 0.2, "Work packages!D2"})
	near(t, "without a row", bounds(1, "2027-04"), []any{0.0, 0.5, "Work packages!C2"})
	equal(t, "a whole month", bounds(1, "2027-05"), []any{0.0, math.Inf(1), ""})
}

func TestRowsGiveAWorkPackageItsTeamAndHours(t *testing.T) {
	p := sound(t, hundred, work+"SUN | WP1 Survey | M1 | M6\nSUN | 2 | M7 | M8",
		effort+"SUN | Ana | WP1 | 1.5\nSUN | Ben | WP2 | | 0.5\nSUN | Ana | WP2 | 1")
	var got []any
	for _, w := range p.Packages {
		got = append(got, w.Hours, w.Team, w.Source)
	}
	equal(t, "packages", got, []any{
		150.0, []portfolio.ResearcherID{0}, "Targets!D2", 240.0, []portfolio.ResearcherID{0, 1}, "Targets!E3",
	})
}

func TestProblemsOfTargets(t *testing.T) {
	const alone = noWork + noTargets + grants
	checkProblems(t, []problem{
		{"no End", alone + "SUN | 1 | 2027-01 | | Ana", "Projects!D2 missing-value", "no End"},
		{"no Start", alone + "SUN | 1 | | M9 | Ana", "Projects!C2 missing-value", "no Start"},
		{"no team", alone + "SUN | 1 | 2027-01 | M9", "Projects!E2 missing-value", "Nobody can work on SUN:"},
		{"misspelt in the team", alone + "SUN | 1 | 2027-01 | M9 | Anna", "Projects!E2 unknown-name", `"Ana"`},
		{"ends first", alone + "SUN | 1 | 2027-05 | 2027-04 | Ana", "Projects!D2 order", "Projects!C2"},
		{"ends first by days", alone + "SUN | 1 | 2027-05-20 | 2027-05-10 | Ana", "Projects!D2 order", "day 20"},
		{"two efforts", twoSheets + " | 10 | 1", "Projects!F2 conflict", "Projects!G2"},
		{"an End that is not needed", grants + "SUN | 1 | 2027-01 | to be agreed", "Projects!D2 bad-value?", "not read"},
		{"an idle row stays idle", grants + "SUN | 1 | 2027-01\nMOON | 1 | 2027-01 | M9", "Projects!A3 unused?", ""},
		{"hours beside work packages", grants + "SUN | 1 | 2027-01 | | | 700", "Projects!F2 unused?", "600 hours"},
		{"an empty sheet is not derived", twoSheets + "\n" + targets, "Projects!A2 missing-value?", "Missing targets"},
		{"a sheet by another name", noTargets + "== Targets 2027\nProject | Researcher | Share\nSUN | Ana | 1",
			"Targets 2027 sheet-name?", "is read as"},
		{"unknown work package", effort + "SUN | Ana | WP11 | 1", "Targets!C2 unknown-name", `"WP1"`},
		{"two rows for a work package", effort + "SUN | Ana | WP1 | 1\nSUN | Ana | 1 | 2", "Targets!G3 duplicate", "on WP1"},
		{"nobody there", effort + "SUN | Ana | | 1 | | | 2028-01", "Targets!D2 conflict", "no hours"},
		{"more than there is", effort + "SUN | Ana | | 9", "Targets!D2 out-of-range?", "1,152 hours"},
		{"person-months beside a share", effort + "SUN | Ana | | 1 | 0.5", "Targets!D2 conflict?", "that one counts"},
		{"off the team", work + "SUN | WP1 | M1 | M2 | 1 | | Ben\nSUN | WP2 | M1 | M2 | 1\n" + effort +
			"SUN | Ana | WP1 | 1\nSUN | Ana | WP2 | 0", "Targets!C2 unused?", "not among"},
		{"months without work", wp1 + "SUN | WP2 | 2028-01 | 2028-02 | 1 | | Ben\n" + effort + "SUN | Ana | | 1",
			"Targets!D2 unused?", "2 months"},
		{"days that do not count", wp1 + "SUN | WP2 | 2027-02-10 | 2027-03-20 | 1", "Work packages!C3 unit?", "1 other date"},
		{"which person-month", settings + "Full-time hours per year | 1650\n" + effort + "SUN | Ana | | 1",
			"Settings!B2 unit?", "Hours per person-month"},
	})
}
