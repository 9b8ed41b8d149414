package account

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"grantplan/internal/rules/funds"
	"grantplan/portfolio"
)

// halfOfKim is one grant for 2027, with a balance, that is meant to pay half of a salary of 60,000: 2,500 a month.
// The plan gives Kim so many of 100 hours in each month.
func halfOfKim(balance float64, hours ...float64) (*portfolio.Portfolio, *portfolio.Plan) {
	none := math.Inf(1)
	p := &portfolio.Portfolio{
		Setup: portfolio.Setup{
			Researchers: []portfolio.Researcher{{Name: "Kim", HourlyCost: 50, HoursPerMonth: 100, HoursPerYear: none}},
			Projects: []portfolio.Project{{
				Name: "KELP", Balance: &balance, Probability: 1, Funder: portfolio.NoFunder,
				Targets: []portfolio.Target{{Months: months(0, 11), Share: 0.5, MaxShare: none}},
			}},
			Packages: []portfolio.WorkPackage{{Name: "All", Months: months(-12, 11), Team: []portfolio.ResearcherID{0}}},
		},
		Settings: portfolio.Settings{PlanFrom: january, BalancesAsOf: january - 1, BudgetScale: 1},
	}
	hours = append(hours, make([]float64, 12-len(hours))...)
	return p, &portfolio.Plan{Lines: []portfolio.Line{{First: january, Hours: hours}}}
}

func TestBalanceAsItStands(t *testing.T) {
	for name, c := range map[string]struct {
		balance float64
		change  func(*portfolio.Portfolio, *portfolio.Project)
		want    *Course
	}{
		"runs out":   {20_000, nil, &Course{End: -10_000, RunsOut: january + 8, Lowest: -10_000, LowestIn: january + 11}},
		"just lasts": {30_000, nil, &Course{RunsOut: Never}},
		"other costs": {61_000, func(_ *portfolio.Portfolio, kelp *portfolio.Project) {
			kelp.IndirectRate, kelp.IncludesIndirect = new(0.5), true
			kelp.OtherCosts = []portfolio.OtherCost{
				{Months: months(-12, 11), PerMonth: 500, Indirect: true}, {Months: months(2, 2), PerMonth: 6000},
			}
		}, &Course{End: 1000, RunsOut: Never}},
		"instalment": {10_000, func(_ *portfolio.Portfolio, kelp *portfolio.Project) {
			kelp.Instalments = []portfolio.Instalment{{Month: january + 6, Amount: 25_000}}
		}, &Course{End: 5000, RunsOut: january + 4, Lowest: -5000, LowestIn: january + 5}},
		"tuition": {40_000, func(p *portfolio.Portfolio, _ *portfolio.Project) {
			p.Researchers[0].Tuition = 12_000
		}, &Course{End: 4000, RunsOut: Never}},
		"derived targets": {20_000, func(_ *portfolio.Portfolio, kelp *portfolio.Project) {
			kelp.Targets[0].Origin = portfolio.FromBudget
		}, nil},
		"a typed 0": {20_000, func(_ *portfolio.Portfolio, kelp *portfolio.Project) {
			kelp.Targets[0].Share, kelp.ZeroTyped = 0, true
		}, &Course{End: 20_000, RunsOut: Never}},
	} {
		p, plan := halfOfKim(c.balance)
		if c.change != nil {
			c.change(p, &p.Projects[0])
		}
		expect(t, name, New(p, plan, 0).Forecasts()[0].AsItStands, c.want)
	}
}

func TestRoundingToTheCentOverdrawsNothing(t *testing.T) {
	p, plan := halfOfKim(12*1.5*46.265, slices.Repeat([]float64{1}, 12)...)
	p.Researchers[0].HourlyCost = 46.265
	p.Projects[0].IndirectRate, p.Projects[0].IncludesIndirect = new(0.5), true
	l := New(p, plan, 1)
	expect(t, "the plan's course", l.Forecasts()[0].Planned, &Course{RunsOut: Never})
	expect(t, "what remains", l.Balances(Firm)[0].Remaining(), 0)
}

// randomMoney gives halfOfKim every kind of money, with bookings on both sides of the balance's month.
func randomMoney(random *rand.Rand) (*portfolio.Portfolio, *portfolio.Plan) {
	cents := func(most int) float64 { return float64(random.IntN(100*most)) / 100 }
	month := func() portfolio.Month { return january + portfolio.Month(random.IntN(18)-6) }
	p, plan := halfOfKim(cents(90_000) - 5000)
	p.Settings.BalancesAsOf -= portfolio.Month(random.IntN(4))
	p.Researchers[0].HourlyCost, p.Researchers[0].Tuition = cents(90_000)/1720, cents(20_000)
	kelp := &p.Projects[0]
	kelp.IndirectRate, kelp.IncludesIndirect = new(cents(70)/100), random.IntN(3) > 0
	for range random.IntN(4) {
		first := month()
		kelp.OtherCosts = append(kelp.OtherCosts, portfolio.OtherCost{
			Months: portfolio.Span{First: first, Last: max(first, month())}, PerMonth: cents(9000) / 7,
			Indirect: random.IntN(2) == 0,
		})
		kelp.Instalments = append(kelp.Instalments, portfolio.Instalment{Month: month(), Amount: cents(20_000)})
	}
	if random.IntN(4) == 0 {
		kelp.Budget, kelp.Balance, kelp.Instalments = cents(90_000), nil, nil
	}
	for m := range months(-6, -1).All() {
		p.Actuals = append(p.Actuals, portfolio.Actual{Month: m, Hours: cents(100), Cost: cents(4000)})
	}
	for i := range plan.Lines[0].Hours {
		plan.Lines[0].Hours[i] = 100 * random.Float64()
	}
	return p, plan
}

func TestOpeningAndInstalmentsLessCostsIsTheClosingBalance(t *testing.T) {
	const halfACent = 0.005 + 1e-6
	for seed := range uint64(300) {
		p, plan := randomMoney(rand.New(rand.NewPCG(seed, 28)))
		f := New(p, plan, 0).Forecasts()[0]
		check := func(what string, m portfolio.Month, got, want float64) {
			if math.Abs(got-want) > halfACent || got != RoundTo(got, 2) {
				t.Fatalf("seed %d: %s in %s is %v, want %v to the cent", seed, what, m, got, want)
			}
		}
		// The same balances twice: from the forecast's own columns, and from the money that the model is given.
		fund := funds.Of(p, &p.Setup)[0]
		planned, standing := fund.Opening, fund.Opening
		var plannedHours, targetHours float64
		for _, m := range f.Months {
			planned += m.Instalments - m.Planned.Pay - m.Planned.Tuition - m.Planned.Other - m.Planned.Indirect
			standing += m.Instalments - m.AsItStands.Total()
			check("the plan's balance", m.Month, m.Planned.Balance, planned)
			check("the balance as it stands", m.Month, m.AsItStands.Balance, standing)
			if m.Month >= january {
				plannedHours, targetHours = plannedHours+plan.Lines[0].Hours[m.Month-january], targetHours+50
			}
			hour := fund.Hour(0, january).Total()
			check("what the plan leaves", m.Month, m.Planned.Balance, fund.Left(m.Month)-plannedHours*hour)
			check("what the targets leave", m.Month, m.AsItStands.Balance, fund.Left(m.Month)-targetHours*hour)
		}
		check("the start", january, f.Start, fund.Left(january-1))
		check("the end", january+11, f.Planned.End, planned)
		check("the end as it stands", january+11, f.AsItStands.End, standing)
	}
}
