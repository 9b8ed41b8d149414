package validate_test

import (
	"strings"
	"testing"

	"grantplan/internal/dev/booktest"
	"grantplan/internal/rules/funds"
	"grantplan/internal/store/snapshot"
	"grantplan/portfolio"
	"grantplan/validate"
	"grantplan/xlsx"
)

const (
	withAim   = settings + "Aim | targets\n"
	asOfMarch = withAim + "Balances as of | 2027-03\n"
	balances  = "== Projects\n" +
		"Project | Budget | Start | End | Balance | Indirect rate | Includes indirect | Funder | Scenario\n"
	usedWork = "== Work packages\n" +
		"Project | Work package | Start | End | Hours | Hours used | Person-months used | Scenario\n"
	otherCosts  = "== Other costs\nProject | Item | Amount | Per month | From | To | Indirect\n"
	instalments = "== Instalments\nProject | Month | Amount\n"
	salaried    = "== Researchers\n" +
		"Researcher | Annual salary | Salary months | Tuition | From | To | Monthly salary\nBen | 40000\n"
	newSalaries = "== Availability\nResearcher | From | Annual salary\n"

	// SUN runs through 2027, and has 9,000 and 500 hours left at the end of March.
	inMidCourse = asOfMarch + usedWork + "SUN | WP1 | M1 | M12 | 600 | 100\n" + balances + "SUN | | 2027-01 | | 9000\n"
)

func leftEachMonth(p *portfolio.Portfolio, s *portfolio.Setup) []float64 {
	return monthly(funds.Of(p, s)[0].Left)
}

func TestMoneyBeforeAnyoneIsPlanned(t *testing.T) {
	const includesHalf = balances + "SUN | | 2027-01 | | 9000 | 0.5 | yes\n"
	for name, c := range map[string]struct {
		sheets string
		want   []float64 // from April
	}{
		"per month":             {otherCosts + "SUN | Supplies | | 100", []float64{8900, 8800, 8700, 8600}},
		"in one month":          {otherCosts + "SUN | Laser | 600 | | M5", []float64{9000, 8400, 8400, 8400}},
		"partly in the balance": {otherCosts + "SUN | Fees | 400 | | M2 | M5", []float64{8900, 8800, 8800, 8800}},
		"a refund":              {otherCosts + "SUN | Laser | -600 | | M5", []float64{9000, 9600, 9600, 9600}},
		"instalments":           {instalments + "SUN | M6 | 500\nSUN | 2027-06 | 20", []float64{9000, 9000, 9520, 9520}},
		"with indirect costs": {includesHalf + otherCosts + "SUN | A | | 100\nSUN | B | 600 | | M6 | | no",
			[]float64{8850, 8700, 7950, 7800}},
		"at the funder's rate": {asOfMarch + "Budgets include indirect | yes\n" +
			"== Funders\nFunder | Indirect rate\nEU | 0.25\n" + balances + "SUN | | 2027-01 | | 9000 | | | EU\n" +
			otherCosts + "SUN | A | | 100", []float64{8875, 8750, 8625, 8500}},
		"with indirect costs on top": {balances + "SUN | | 2027-01 | | 9000 | 0.5\n" + otherCosts + "SUN | A | | 100",
			[]float64{8900, 8800, 8700, 8600}},
		"later bookings": {includesHalf + asOfMarch + "Plan from | 2027-05\n" +
			actuals + "SUN | WP1 | Ana | M3 | 100\nSUN | WP1 | Ana | M4 | 10", []float64{8250, 8250, 8250, 8250}},
		"a budget has had all costs": {withAim + wp1 + sun + otherCosts + "SUN | A | | 100",
			[]float64{89600, 89500, 89400, 89300}},
	} {
		p := sound(t, inMidCourse, c.sheets)
		near(t, name, leftEachMonth(p, &p.Setup)[3:7], c.want)
	}
}

func TestAScenarioKeepsTheMoneyThatFallsWithinIt(t *testing.T) {
	p := sound(t, cut, asOfMarch, "== Work packages\n@drop",
		balances+"SUN | | 2027-01 | M12 | 9000\nSUN | | | M6 | 5000 | | | | Cut",
		otherCosts+"SUN | Fees | 400 | | M5 | M8\nSUN | Laser | 600 | | M9", instalments+"SUN | M10 | 500")
	near(t, "without it", leftEachMonth(p, &p.Setup)[11], 8500.0)
	near(t, "in it", leftEachMonth(p, &p.Scenarios[0].Setup)[11], 4800.0)
}

func TestScalingSparesDebtsAndOtherCosts(t *testing.T) {
	for balance, want := range map[string]float64{"9000": 4500 + 10_000 - 900, "-50": -50 + 10_000 - 900} {
		p := sound(t, inMidCourse, balances+"SUN | | 2027-01 | | "+balance,
			instalments+"SUN | M4 | 20000", otherCosts+"SUN | A | | 100")
		before, half := leftEachMonth(p, &p.Setup), p.ScaleBudgets(0.5)
		near(t, balance, leftEachMonth(half, &half.Setup)[11], want)
		near(t, "the original", leftEachMonth(p, &p.Setup), before)
	}
}

func TestTargetsFromABalanceSpendWhatIsLeftForPeople(t *testing.T) {
	const grant = "== Work packages\n@drop\n== Targets\n@drop\n" +
		"== Projects\nProject | Balance | Start | End | Researchers | Indirect rate | Includes indirect | Reserve\n" +
		"SUN | 20000 | 2027-01 | M12 | Ana | 0.5 | yes | yes\n" + instalments + "SUN | M6 | 13750\n" +
		otherCosts + "SUN | A | | 100"
	// Nine months of Ana take 9 × 96 × 50 × 1.5 = 64,800, and 33,750 − 1,350 is half of that.
	near(t, "share", sound(t, asOfMarch, grant).Projects[0].Targets[0].Share, 0.5)
	p := sound(t, strings.Replace(asOfMarch, "targets", "salaries", 1), grant)
	equal(t, "targets of a reserve", len(p.Projects[0].Targets), 0)
	equal(t, "Underspend weight", p.Settings.UnderspendWeight, 0.0)
}

func TestSalaryMonthsAndLaterPay(t *testing.T) {
	monthlyPay := func(sheets ...string) []float64 {
		p, d := read(sheets...)
		if d.HasErrors() {
			t.Fatal(d.Text(0))
		}
		return monthly(func(m portfolio.Month) float64 { return p.Researchers[1].Terms(m).Cost })[7:9]
	}
	const raises = withAim + "Yearly raise | 3%\nRaise month | 4\nPay as of | 2026-12\n"
	const step = salaried + "Ana | 60000\n" + newSalaries + "Ana | 2027-09 | 61200"
	near(t, "final", monthlyPay(raises, step), []float64{5150, 5100})
	near(t, "before raises", monthlyPay(raises+"Later pay is | before raises", step), []float64{5150, 5253})
	near(t, "nine months", monthlyPay(withAim, salaried+"Ana | 90000 | 9", newSalaries+"Ana | 2027-09 | 99000"),
		[]float64{10_000, 11_000})
}

func TestHoursUsedTakeThePlaceOfBookings(t *testing.T) {
	p, d := read(inMidCourse, actuals+"SUN | WP1 | Ana | M2 | 30")
	equal(t, "warning", places(d), "Work packages!F2 conflict?")
	equal(t, "unbooked", p.Packages[0].Unbooked, 70.0)
}

func TestProblemsOfMoney(t *testing.T) {
	const sunWith = inMidCourse + balances + "SUN | | 2027-01 | "
	const cost, instalment = inMidCourse + otherCosts + "SUN | A | ", inMidCourse + instalments + "SUN | "
	const used = inMidCourse + usedWork + "SUN | WP1 | "
	const raises = withAim + "Yearly raise | 3%\nRaise month | 4\nPay as of | 2026-12\n"
	checkProblems(t, []problem{
		{"in mid-course", inMidCourse, "", ""},
		{"no month", withAim + balances + "SUN | | 2027-01 | | 9000", "Projects!E2 missing-value", "Balances as of"},
		{"no month for hours", withAim + usedWork + "SUN | WP1 | M1 | M12 | 600 | 5", "Work packages!F2 missing-value", ""},
		{"no money", sunWith, "Projects!B2 missing-value", "Budget and Balance"},
		{"too early", inMidCourse + asOfMarch + "Plan from | 2027-03", "Settings!B4 order", "2027-04 or later"},
		{"balances left behind", inMidCourse + asOfMarch + "Plan from | 2027-06", "Projects!E2 unbooked?",
			"2027-04 to 2027-05"},
		{"a budget still needs bookings", inMidCourse + sun, "Projects!A2 unbooked?", "2027-01 to 2027-03"},
		{"no rate", sunWith + " | 9000 | | yes", "Projects!G2 missing-value", "Indirect rate"},
		{"no rate for the setting", inMidCourse + asOfMarch + "Budgets include indirect | yes",
			"Projects!F2 missing-value", ""},
		{"a gift needs no rate", inMidCourse + asOfMarch + "Budgets include indirect | yes\n" +
			"== Projects\nProject | Balance | Start | Reserve\nSUN | 9000 | 2027-01 | yes", "", ""},
		{"a rate of 0", sunWith + " | 9000 | 0 | yes", "", ""},
		{"notes are not spared", sunWith + " | ask Kim", "Projects!E2 bad-value", ""},
		{"in debt", sunWith + " | -50", "Projects!E2 broken-rule?", "by up to 50.00"},
		{"a cut of what is only shown", cut + sunWith + " | 9000\nSUN | 5000 | | | | | | | Cut", "Projects!E3 missing-value",
			"is what counts"},

		{"both figures", cost + "5 | 5", "Other costs!D2 conflict", "Both Amount and Per month"},
		{"neither figure", cost, "Other costs!C2 missing-value", "Per month"},
		{"a cost before the project", cost + "5 | | 2026-12", "Other costs!E2 out-of-range", "2027-01 to 2027-12"},
		{"a cost after it", cost + " | 5 | M4 | M13", "Other costs!F2 out-of-range", ""},
		{"a cost after the work", cost + "5 | | M14\n" + balances + "SUN | | 2027-01 | M14 | 9000", "", ""},
		{"a cost that ends first", cost + "5 | | M6 | M5", "Other costs!F2 order", ""},
		{"an undated amount", cost + "5", "Other costs!C2 unused?", "already has it"},
		{"costs use it up", cost + " | 4000 | M4 | M6\n" + instalments + "SUN | M8 | 5000", "Projects!E2 broken-rule?",
			"nothing is left for people before 2027-08"},
		{"another project's cost", inMidCourse + otherCosts + "SUNN | A | 5 | | M5", "Other costs!A2 unknown-name", ""},

		{"an instalment of a budget", withAim + instalments + "SUN | M5 | 5", "Instalments!A2 conflict", "no Balance"},
		{"an instalment too late", instalment + "M13 | 5", "Instalments!B2 out-of-range", ""},
		{"an instalment that has come", instalment + "M3 | 5", "Instalments!B2 unused?", "not added"},

		{"nothing known of the past", used + "M1 | M12 | 600", "Work packages!C2 unbooked?", "600 hours"},
		{"nor of work that has ended", used + "M1 | M2 | 600\nSUN | WP2 | M4 | M9 | 5",
			"Work packages!C2 missing-value?", ""},
		{"ended with its hours", used + "M1 | M2 | 600 | 600\nSUN | WP2 | M4 | M9 | 5", "", ""},
		{"two figures used", used + "M1 | M12 | 600 | 100 | 2", "Work packages!F2 conflict", "286.7"},
		{"used before it starts", used + "M5 | M12 | 600 | 100", "Work packages!F2 implausible?", ""},
		{"another past", cut + used + "M1 | M12 | 600 | 100\nSUN | WP1 | M1 | M12 | 500 | 50 | | Cut",
			"Work packages!F3 unused?", "scenario"},
		{"used beside work packages", inMidCourse +
			"== Projects\nProject | Balance | Start | Hours used\nSUN | 9000 | 2027-01 | 5",
			"Projects!D2 unused?", "100 hours"},

		{"a step that lowers pay", raises + salaried + "Ana | 60000\n" + newSalaries + "Ana | 2027-09 | 61200",
			"Availability!B2 ambiguous?", "from 61,800 to 61,200"},
		{"a cut that is meant", raises + salaried + "Ana | 60000\n" + newSalaries + "Ana | 2027-09 | 50000", "", ""},
		{"nine months' pay twice", withAim + salaried + "Ana | 90000 | 9 | | | | 10000", "", ""},
		{"a renewal without its months", withAim + salaried + "Ana | 45000 | 9 | | | 2027-06\nAna | 45000 | | | 2027-07",
			"Researchers!C4 missing-value?", "12 months"},

		{"shares under the aim targets", withAim + "Round shares to | 5%", "Settings!B3 conflict", "aim salaries"},
		{"soft budgets under the aim salaries", settings + "Aim | salaries\nOverspend weight | 1", "Settings!B3 unused?", ""},
		{"no such aim", settings + "Aim | money", "Settings!B2 bad-value", "salaries"},
	})
}

func TestWithoutAnAimTheWorkbookKeepsItsOwnColumns(t *testing.T) {
	own := []string{
		"== Projects\nProject | Budget | Start | Balance | Reserve\nSUN | 90000 | 2027-01 | #REF!",
		"== Other costs\nWhat | When\nCoffee | often", instalments, settings + "Balances as of | 2027-03",
	}
	p, d := read(own...)
	equal(t, "portfolio", p, sound(t))
	equal(t, "warnings", places(d), "Projects!D1 unused?")
	equal(t, "message", d.List()[0].Message, "The setting Aim is blank, so Balance at Projects!D1, "+
		`Balances as of at Settings!B2 and the sheet "Other costs" are not read.`)

	book := xlsx.Load(booktest.Book(append([]string{anaAndBen, wp1, halves}, own...)...))
	_, d = validate.Options{Aim: portfolio.TargetsAim}.Portfolio(book)
	if got := places(d); !strings.Contains(got, "Projects!D2 formula") {
		t.Errorf("with the aim given, the problems are %s", got)
	}
}

func TestTheRecordShowsOnlyTrueChangesOfMoney(t *testing.T) {
	record := func(costs ...string) snapshot.Snapshot {
		const twoInJune = instalments + "SUN | M6 | 5\nSUN | M6 | 7"
		return snapshot.Of(sound(t, inMidCourse, otherCosts+strings.Join(costs, "\n"), twoInJune))
	}
	const small, large = "SUN | Travel | | 10", "SUN | Travel | | 20"
	equal(t, "rows in another order", len(snapshot.Diff(record(small, large), record(large, small))), 0)
	equal(t, "a row less", snapshot.Diff(record(small, large), record(large)), []snapshot.Difference{{
		Key:    snapshot.Key{Sheet: "Other costs", Project: "SUN", Label: "Travel, throughout"},
		Action: snapshot.Changed, Figure: "Per month", Before: "10 + 20", After: "20",
	}})
}
