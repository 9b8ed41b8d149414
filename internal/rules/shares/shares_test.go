package shares

import (
	"reflect"
	"testing"

	"grantplan/portfolio"
)

const (
	kelp, moss portfolio.ProjectID = 0, 1
	first      portfolio.Month     = 2027 * 12
)

// oneSalary has Kim, with 100 hours a month, who is all on KELP today and could move to MOSS.
func oneSalary() *portfolio.Portfolio {
	months, kim := portfolio.Span{First: first - 6, Last: first + 3}, []portfolio.ResearcherID{0}
	return &portfolio.Portfolio{
		Settings: portfolio.Settings{PlanFrom: first},
		Setup: portfolio.Setup{
			Researchers: []portfolio.Researcher{{Name: "Kim", HoursPerMonth: 100}},
			Projects: []portfolio.Project{
				{Name: "KELP", Probability: 1, Targets: []portfolio.Target{{Months: months, Share: 1}}},
				{Name: "MOSS", Probability: 1},
			},
			Packages: []portfolio.WorkPackage{
				{Project: kelp, Months: months, Team: kim}, {Project: moss, Months: months, Team: kim},
			},
		},
	}
}

func TestChanges(t *testing.T) {
	onKelp, onMoss := Distribution{{kelp, 1}}, Distribution{{moss, 1}}
	second := func(hours float64) func(*portfolio.Portfolio) {
		return func(p *portfolio.Portfolio) {
			p.Researchers[0].Changes = []portfolio.Availability{
				{Months: portfolio.Span{First: first + 1, Last: first + 1}, HoursPerMonth: &hours},
			}
		}
	}
	stays, moves := [2][]float64{{100, 100, 100, 100}, {0, 0, 0, 0}}, [2][]float64{{0, 0, 0, 0}, {100, 100, 100, 100}}
	for name, c := range map[string]struct {
		edit     func(*portfolio.Portfolio)
		hours    [2][]float64
		previous map[portfolio.Cell]float64
		want     []Change
	}{
		"as today":      {hours: stays},
		"moves at once": {hours: moves, want: []Change{{0, first, onKelp, onMoss}}},
		"ends unpaid": {
			hours: [2][]float64{{100, 100, 100, 0}, {0, 0, 0, 0}}, want: []Change{{0, first + 3, onKelp, nil}},
		},
		"fewer hours":       {edit: second(50), hours: [2][]float64{{100, 50, 100, 100}, {0, 0, 0, 0}}},
		"moves after leave": {edit: second(0), hours: [2][]float64{{100, 0, 0, 0}, {0, 0, 100, 100}}},
		"derived targets are not today's": {
			edit: func(p *portfolio.Portfolio) { p.Projects[kelp].Targets[0].Origin = portfolio.FromBudget }, hours: moves,
		},
		"the previous plan is today's": {
			hours: stays, previous: map[portfolio.Cell]float64{{Project: moss, Month: first - 1}: 100},
			want: []Change{{0, first, onMoss, onKelp}},
		},
		"the previous plan lacks the month": {
			hours: stays, previous: map[portfolio.Cell]float64{{Project: moss, Month: first}: 100},
		},
	} {
		p := oneSalary()
		if c.edit != nil {
			c.edit(p)
		}
		plan := portfolio.Plan{Lines: []portfolio.Line{
			{Package: 0, First: first, Hours: c.hours[kelp]}, {Package: 1, First: first, Hours: c.hours[moss]},
		}}
		if got := Changes(p, plan, c.previous); !reflect.DeepEqual(got, c.want) {
			t.Errorf("%s: got %v, want %v", name, got, c.want)
		}
	}
}
