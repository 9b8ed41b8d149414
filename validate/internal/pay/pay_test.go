package pay_test

import (
	"math"
	"slices"
	"testing"
	"time"

	"grantplan/portfolio"
	"grantplan/templates"
	"grantplan/validate/internal/check"
	"grantplan/validate/internal/pay"
	"grantplan/xlsx"
)

func firstOf(month time.Month) time.Time { return time.Date(2027, month, 1, 0, 0, 0, 0, time.UTC) }

func TestResearcher(t *testing.T) {
	type contracts = []*templates.Researcher
	type changes = []*templates.Availability
	halfTime := contracts{{AnnualSalary: new(36000.0), FTE: new(0.5)}}
	for _, c := range []struct {
		name        string
		settings    templates.Settings
		contracts   contracts
		changes     changes
		hours, cost float64 // in July 2027
		codes       []xlsx.Code
	}{
		{name: "a salary with on-costs", contracts: contracts{{MonthlySalary: new(3000.0), OnCosts: new(0.3)}},
			hours: 150, cost: 26},
		{name: "a full-time salary", settings: templates.Settings{SalariesAre: "full-time"}, contracts: halfTime,
			hours: 75, cost: 20},
		{name: "a salary as paid", settings: templates.Settings{SalariesAre: "as paid"}, contracts: halfTime,
			hours: 75, cost: 40},
		{name: "a salary that may be either", contracts: halfTime,
			hours: 75, cost: 20, codes: []xlsx.Code{xlsx.CodeAmbiguous}},
		{name: "a raise", contracts: contracts{{AnnualSalary: new(36000.0)}},
			settings: templates.Settings{Raise: 0.1, RaiseMonth: time.July, PayAsOf: portfolio.MonthOf(firstOf(1))},
			hours:    150, cost: 22},
		{name: "a renewal listed first", contracts: contracts{
			{From: firstOf(7), HourlyCost: 60, HoursPerMonth: 80}, {To: firstOf(6), HourlyCost: 50, HoursPerMonth: 100},
		}, hours: 80, cost: 60},
		{name: "contracts that overlap", contracts: contracts{
			{To: firstOf(3), HourlyCost: 50, HoursPerMonth: 100}, {From: firstOf(3), HourlyCost: 60, HoursPerMonth: 80},
		}, hours: 80, cost: 60, codes: []xlsx.Code{xlsx.CodeOverlap}},
		{name: "the later change wins", contracts: contracts{{HourlyCost: 50, HoursPerMonth: 100}},
			changes: changes{{From: firstOf(6), HoursPerMonth: new(40.0)}, {From: firstOf(2), HoursPerMonth: new(70.0)}},
			hours:   40, cost: 50},
		{name: "a change that ends before the contract", contracts: contracts{
			{From: firstOf(5), HourlyCost: 50, HoursPerMonth: 100},
		}, changes: changes{{From: firstOf(1), To: firstOf(2), HoursPerMonth: new(40.0)}},
			hours: 100, cost: 50, codes: []xlsx.Code{xlsx.CodeImplausible}},
	} {
		t.Run(c.name, func(t *testing.T) {
			problems := check.NewProblems(&xlsx.Diagnostics{})
			c.settings.FullTimeHours = 1800
			reader := pay.Reader{Problems: problems, Settings: &c.settings, Scale: pay.Scale(&c.settings, problems)}
			pay.OrderContracts(c.contracts, problems)
			r := reader.Researcher("Ana", c.contracts, c.changes)
			reader.WarnOfAvailability(&r, c.changes)

			got := r.Terms(portfolio.MonthOf(firstOf(7)))
			if math.Abs(got.Hours-c.hours) > 1e-9 || math.Abs(got.HourlyCost-c.cost) > 1e-9 {
				t.Errorf("got %g hours at %g, want %g at %g", got.Hours, got.HourlyCost, c.hours, c.cost)
			}
			var codes []xlsx.Code
			for _, d := range problems.List() {
				codes = append(codes, d.Code)
			}
			if !slices.Equal(codes, c.codes) {
				t.Errorf("want %v, got:\n%s", c.codes, problems.Text(0))
			}
		})
	}
}
