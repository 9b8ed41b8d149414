package model

import (
	"math"
	"strings"
	"testing"

	"grantplan/internal/companion/triangular"
)

func example() (*Problem, Plan) {
	p := &Problem{
		Skills: []Skill{{"Code", 100}, {"Maps", 10}},
		People: []Person{{
			Name: "Ana", Days: 10, Abilities: []Ability{{0, 2}}, Absences: []Absence{{2, 3, 4}, {3, 3, 7}},
		}},
		Projects: []Project{{Name: "Coast", Earliest: 1, Latest: 2, Count: 2}},
		Activities: []Activity{
			{Number: 1, Demands: []Demand{{0, triangular.Dist{Mode: 10, Max: 20}}, {1, triangular.Exactly(3)}}},
			{Number: 2, Demands: []Demand{{0, triangular.Exactly(13)}}},
		},
	}
	return p, Plan{Schedule{1, 2}, []Assignment{{Activity: 0, Days: 7}, {Activity: 1, Days: 6}}}
}

func TestCost(t *testing.T) {
	p, plan := example()
	for name, c := range map[string]struct{ got, want float64 }{
		"the plan":         {p.Objective(plan), 100*216.0/600 + 10*3 + 100*1},
		"the plan at mean": {p.AtMean().Objective(plan), 10*3 + 100*1},
		"all outside":      {p.AllOutside(), 100*10 + 10*3 + 100*13},
	} {
		if math.Abs(c.got-c.want) > 1e-9 {
			t.Errorf("%s: got %v, want %v", name, c.got, c.want)
		}
	}
	if p.Certain() || !p.AtMean().Certain() {
		t.Error("AtMean must make a certain copy")
	}
}

func TestAbsencesAddUp(t *testing.T) {
	p, _ := example()
	for period, want := range map[int]float64{1: 10, 2: 6, 3: 0, 4: 10} {
		if got := p.People[0].Available(period); got != want {
			t.Errorf("period %d: %v days, want %v", period, got, want)
		}
	}
}

func TestCheckCatchesEachBreach(t *testing.T) {
	p, plan := example()
	if err := p.Check(plan); err != nil {
		t.Fatal(err)
	}
	for want, spoil := range map[string]func(*Plan){
		"1 of 2 activities":             func(p *Plan) { p.Schedule = p.Schedule[:1] },
		"outside periods 2 to 3":        func(p *Plan) { p.Schedule[1] = 4 },
		"does not come after":           func(p *Plan) { p.Schedule[0] = 2 },
		"cannot give 7 days of Maps":    func(p *Plan) { p.Assignments[0].Skill = 1 },
		"cannot give -1 days":           func(p *Plan) { p.Assignments[0].Days = -1 },
		"cannot give NaN days":          func(p *Plan) { p.Assignments[0].Days = math.NaN() },
		"6.001 days in period 2":        func(p *Plan) { p.Assignments[1].Days = 6.001 },
		"6 days in period 3, but has 0": func(p *Plan) { p.Schedule[1] = 3 },
	} {
		p, plan := example()
		spoil(&plan)
		if err := p.Check(plan); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
