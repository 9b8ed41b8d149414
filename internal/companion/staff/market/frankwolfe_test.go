package market_test

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"

	"grantplan/internal/companion/staff/market"
	"grantplan/internal/companion/staff/model"
	"grantplan/internal/companion/staff/stafftest"
)

// frankWolfe staffs the earliest schedule by the published method, to within a relative gap in each period.
// It shares nothing with the market, so it serves as a second opinion and as the yardstick for speed.
func frankWolfe(p *model.Problem, gap float64) (cost, bound float64) {
	schedule, byPeriod := p.Earliest(), make([][]model.Demand, p.Horizon()+1)
	for a, activity := range p.Activities {
		byPeriod[schedule[a]] = append(byPeriod[schedule[a]], activity.Demands...)
	}
	for period, demands := range byPeriod {
		n := len(demands)
		covered, corner, gradient := make([]float64, n), make([]float64, n), make([]float64, n)
		high, low := math.Inf(1), 0.0
		for i := 0; i == 0 || high-low > gap*high+0.005; i++ {
			high = 0
			for j, d := range demands {
				high += p.Skills[d.Skill].Rate * d.Days.Excess(covered[j])
				gradient[j] = p.Skills[d.Skill].Rate * d.Days.Survival(covered[j])
			}
			bestCorner(p, period, demands, gradient, corner)
			floats.Sub(corner, covered)
			low = max(low, high-floats.Dot(gradient, corner))
			floats.AddScaled(covered, 2/float64(i+2), corner)
		}
		cost, bound = cost+high, bound+low
	}
	return cost, bound
}

// bestCorner sets the covers that result if everyone gives all their days to the demand where they save most.
func bestCorner(p *model.Problem, period int, demands []model.Demand, gradient, corner []float64) {
	dearest := make([]int, len(p.Skills)) // one more than its index
	for j, d := range demands {
		if best := dearest[d.Skill]; best == 0 || gradient[j] > gradient[best-1] {
			dearest[d.Skill] = j + 1
		}
	}
	clear(corner)
	for _, person := range p.People {
		best, efficiency := 0, 0.0
		for _, a := range person.Abilities {
			if j := dearest[a.Skill] - 1; j >= 0 && a.Efficiency*gradient[j] > efficiency*gradient[best] {
				best, efficiency = j, a.Efficiency
			}
		}
		if efficiency > 0 {
			corner[best] += efficiency * person.Available(period)
		}
	}
}

var twentyProjects = stafftest.Size{Projects: 20, Activities: 6, Slack: 2, People: 10, Skills: 10}

func TestAgreesWithFrankWolfe(t *testing.T) {
	for seed := range uint64(3) {
		p := stafftest.Typical(twentyProjects, seed)
		plan, _ := market.New(p).Staff(p.Earliest())
		if high, low := frankWolfe(p, 1e-4); p.Objective(plan) > high+1e-6 || p.Objective(plan) < low-1e-6 {
			t.Errorf("seed %d: cost %v, want %v to %v", seed, p.Objective(plan), low, high)
		}
	}
}

// BenchmarkStaffSchedule staffs every period of one schedule from nothing.
func BenchmarkStaffSchedule(b *testing.B) {
	p := stafftest.Typical(twentyProjects, 1)
	b.Run("market, exactly", func(b *testing.B) {
		for b.Loop() {
			market.New(p).Staff(p.Earliest())
		}
	})
	b.Run("Frank-Wolfe, to 0.1%", func(b *testing.B) {
		for b.Loop() {
			frankWolfe(p, 1e-3)
		}
	})
}
