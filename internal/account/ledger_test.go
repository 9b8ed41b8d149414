package account

import (
	"fmt"
	"math"
	"testing"

	"grantplan/internal/dev/generate"
	"grantplan/portfolio"
)

func TestTotalsKeepStandingsApart(t *testing.T) {
	l := paperLedger()
	expect(t, "totals", l.Totals(&l.Whole), map[portfolio.Standing]Work{
		portfolio.Booked:    {Hours: 41, Cost: 820},
		portfolio.Committed: {Hours: 160, Cost: 3200},
		portfolio.Pending:   {Hours: 140, Cost: 2800},
	})
	expect(t, "months with firm work", l.Horizon, months(0, 2))
}

func TestBalances(t *testing.T) {
	l := paperLedger()
	grant := l.Balances(Firm)[0]
	expect(t, "left of the grant", grant.Remaining(), 980)
	expect(t, "left of the proposal", l.Balances(Pending)[0].Remaining(), 200)
	expect(t, "grants with money left", l.Unspent(), []Balance{grant})
	march := l.PeriodBalance(grant, portfolio.PeriodBudget{Months: months(2, 2), Budget: 1000})
	expect(t, "left of March's budget", march.Remaining(), -200)
	// 4,020 and a quarter on top are 5,025, of which the funder pays 80%.
	expect(t, "shares", l.SharesOf(0), &Shares{Funder: 4020, Institution: 1005})
}

func TestEachLineOfARoundedPlanIsCostedToTheCent(t *testing.T) {
	p, plan := paperPlan()
	p.Researchers[0].HourlyCost, plan.Lines[0].Hours = 20.004, []float64{1, 1}
	rounded, exact := New(p, plan, 1), New(p, plan, 0)
	expect(t, "rounded", rounded.Totals(&rounded.Whole)[portfolio.Committed].Cost, 40)
	expect(t, "not rounded", exact.Totals(&exact.Whole)[portfolio.Committed].Cost, 40.008)
}

func TestPayOverASalaryCapStandsApart(t *testing.T) {
	p, plan := paperPlan()
	p.SalaryCaps = []portfolio.SalaryCap{{Cap: 0.75 * p.Researchers[0].Terms(january).Salary}}
	l := New(p, plan, 1)
	totals := l.WithOverCap(l.Totals(&l.Whole), &l.OverCap)
	expect(t, "the grant", totals[portfolio.Committed], Work{Hours: 160, Cost: 2400, OverCap: 800})
	expect(t, "the proposal, which has no funder", totals[portfolio.Pending], Work{Hours: 140, Cost: 2800})
}

func TestClaimOfAYear(t *testing.T) {
	// A year's pay of 24,000 over 150 days is 160 a day, and 201 hours are 25 days to the nearest half.
	expect(t, "claims", paperLedger().Claims(), []Claim{{
		Project: "AURORA", Period: "2027", Researcher: "Ada", Status: portfolio.Committed,
		PersonnelCost: 24_000, MaxDays: 150, DailyRate: 160, BookedDays: 5.125, PlannedDays: 20, Days: 25,
		Claim: 4000, Cost: 4020,
	}})
}

func TestRunwayCountsAProposalAtItsChance(t *testing.T) {
	w := paperLedger().Runways()[0]
	expect(t, "first short month", w.FirstShort, january+2)
	expect(t, "first short month if won", w.FirstIfWon, Never)
	expect(t, "gap", w.Gap, Amount{Hours: 140, Cents: 280_000})
	expect(t, "expected gap", w.ExpectedGap, Amount{Hours: 70, Cents: 140_000})
	expect(t, "February", w.StateIn(january+1), Funded)
	expect(t, "March", w.StateIn(january+2), FundedIfWon)
}

func TestTheInstitutionPaysWhatNoGrantDoes(t *testing.T) {
	l := paperLedger()
	var shares [][]float64
	for _, d := range l.Distributions(&l.People[0]) {
		shares = append(shares, d.Shares)
	}
	expect(t, "shares of pay", shares, [][]float64{{4100, 5900}, {10_000, 0}, {6000, 4000}})
}

func TestEffortInPersonMonths(t *testing.T) {
	effort := map[string]float64{}
	for _, e := range paperLedger().Efforts() {
		effort[e.Project] += e.PersonMonths
	}
	expect(t, "person-months", effort, map[string]float64{"AURORA": 2.01, "BOREAL": 1.4})
}

func TestPeopleAndProjectsAddUpToTheWhole(t *testing.T) {
	for seed := range uint64(10) {
		p, plan := generate.CrowdedWithPlan(generate.Options{
			Projects: 4, Seed: seed, Pending: 1, Funders: true, Booked: true, Scenarios: true,
		})
		l := New(p, &plan, 0.25)
		for c := range Classes {
			var people, projects float64
			for i := range l.People {
				people += l.People[i].ByClass[c].Sum(portfolio.Always()).Cents
			}
			for _, b := range l.Balances(c) {
				projects += b.Cents()
			}
			whole := l.Whole[c].Sum(portfolio.Always()).Cents
			expect(t, fmt.Sprintf("seed %d, class %d", seed, c), [2]float64{people, projects}, [2]float64{whole, whole})
		}
	}
}

func TestRoundToAsASpreadsheetDoes(t *testing.T) {
	for x, want := range map[float64]float64{1.005: 1.01, -1.005: -1.01, 2.674: 2.67, 1e20: 1e20} {
		expect(t, fmt.Sprint(x), RoundTo(x, 2), want)
	}
	expect(t, "sign of a rounded zero", math.Signbit(RoundTo(-0.001, 2)), false)
}
