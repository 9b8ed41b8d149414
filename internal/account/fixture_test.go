package account

import (
	"math"
	"reflect"
	"testing"
	"time"

	"grantplan/portfolio"
)

var january = portfolio.NewMonth(2027, time.January)

func months(first, last portfolio.Month) portfolio.Span {
	return portfolio.Span{First: january + first, Last: january + last}
}

// paperPlan can be checked by hand. Ada works full time, 100 hours a month at 20 an hour, and January is booked.
// The grant AURORA runs to March, and the proposal BOREAL, with a chance of a half, in March and April.
func paperPlan() (*portfolio.Portfolio, *portfolio.Plan) {
	none, team := math.Inf(1), []portfolio.ResearcherID{0}
	p := &portfolio.Portfolio{
		Setup: portfolio.Setup{
			Researchers: []portfolio.Researcher{
				{
					Name: "Ada", HourlyCost: 20, HoursPerMonth: 100, HoursPerYear: none, Contracted: true, Cover: new(1.0),
					Scale: portfolio.PayScale{FullTimeHours: 1200},
				},
			},
			Projects: []portfolio.Project{
				{Name: "AURORA", Budget: 5000, Probability: 1},
				{Name: "BOREAL", Budget: 3000, Probability: 0.5, Funder: portfolio.NoFunder},
			},
			Packages: []portfolio.WorkPackage{
				{Project: 0, Name: "WP1", Months: months(0, 2), Hours: 200, Team: team},
				{Project: 1, Name: "WP1", Months: months(2, 3), Hours: 140, Team: team},
			},
		},
		Funders: []portfolio.Funder{{
			Name: "Council", HoursPerYear: none, YearStart: 1, IndirectRate: 0.25, FundingRate: 0.8,
			DaysPerYear: 150, HoursPerDay: 8,
		}},
		Actuals:  []portfolio.Actual{{Month: january, Hours: 41, Cost: 820}},
		Settings: portfolio.Settings{HoursPerPersonMonth: 100, PlanFrom: january + 1, RoundTo: 1, BudgetScale: 1},
	}
	return p, &portfolio.Plan{Lines: []portfolio.Line{
		{Package: 0, First: january + 1, Hours: []float64{100, 60}},
		{Package: 1, First: january + 2, Hours: []float64{40, 100}},
	}}
}

func paperLedger() *Ledger {
	p, plan := paperPlan()
	return New(p, plan, 1)
}

func expect[T any](t *testing.T, what string, got, want T) {
	t.Helper()
	if !reflect.DeepEqual(got, want) {
		t.Errorf("%s: got %+v, want %+v", what, got, want)
	}
}
