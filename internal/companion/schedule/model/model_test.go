package model_test

import (
	"fmt"
	"math"
	"reflect"
	"strings"
	"testing"

	"grantplan/internal/companion/schedule/model"
	"grantplan/internal/companion/schedule/scheduletest"
)

// workshop has the tasks A / Design (4), A / Build (3), B / Build (2) and C / Build (1).
func workshop() *model.Problem {
	s := scheduletest.New(9,
		model.Team{Name: "Design", People: 2, Order: new(1)}, model.Team{Name: "Build", People: 3, Order: new(2)})
	s.Add("A", "Design", 4)
	s.Add("A", "Build", 3)
	s.Add("B", "Build", 2)
	s.Add("C", "Build", 1)
	return &s.Problem
}

func shifts(bars string) []model.Shift { return scheduletest.Shifts(strings.Fields(bars)...) }

func TestCheck(t *testing.T) {
	const valid = "22 ..3 2 1"
	away := func(p *model.Problem) {
		p.Teams[1].Absence = []model.Absence{
			{Weeks: model.Span{First: 2, Last: 3}, People: 1}, {Weeks: model.Span{First: 3, Last: 3}, People: 1},
		}
	}
	type change = func(p *model.Problem)
	after := func(p *model.Problem) { p.Tasks[1].After = []int{0} }
	from := func(week int) change { return func(p *model.Problem) { p.PlanFrom = week } }
	rest := func(weeks int) change { return func(p *model.Problem) { p.MaintenanceWeeks = weeks } }
	for name, c := range map[string]struct {
		change          func(p *model.Problem)
		schedule, fixed string
		want            string // rule and week of each breach, with a star if it is excused
	}{
		"valid":                  {schedule: valid},
		"too little effort":      {schedule: "22 ..2 2 1", want: "effort 3"},
		"too much effort":        {schedule: "22 ..31 2 1", want: "effort 4"},
		"left out":               {schedule: "22 ..3 2 .", want: "effort 0"},
		"interrupted":            {schedule: "22 ..2.1 2 1", want: "consecutive 3"},
		"ends with the horizon":  {schedule: "22 ..3 2 ........1"},
		"past the horizon":       {schedule: "22 ..3 2 .........1", want: "horizon 10"},
		"too many people":        {schedule: "31 ..3 2 1", want: "team_size 1"},
		"too many together":      {schedule: "22 ..3 ..2 1", want: "team_size 3"},
		"absences add up":        {change: away, schedule: "22 ..21 2 1", want: "team_size 3"},
		"absences end":           {change: away, schedule: "22 ..12 2 1"},
		"three projects":         {schedule: "22 .111 ..11 ...1", want: "projects 4"},
		"starts at 75%":          {schedule: "211 .111 ..11 .....1"},
		"starts at 50%":          {schedule: "112 .111 ..11 .....1", want: "order 2"},
		"ends together":          {schedule: "22 .3 ...2 ...1", want: "order 2"},
		"maintenance":            {schedule: "22 ..3 2 ...1", want: "maintenance 4"},
		"two ends, one week":     {schedule: "22 .12 2 1", want: "maintenance 2, maintenance 2"},
		"no order":               {change: func(p *model.Problem) { p.Teams[0].Order = nil }, schedule: "..22 ..3 2 1"},
		"equal order":            {change: func(p *model.Problem) { p.Teams[0].Order = new(2) }, schedule: "..22 ..3 2 1"},
		"one project, two tasks": {change: func(p *model.Problem) { p.Tasks[3].Project = 1 }, schedule: "22 .111 ..11 ...1"},
		"under way": {
			change: func(p *model.Problem) { p.Tasks[2].Done = 0.5 }, schedule: "22 ..3 ....1 1", want: "continue 5",
		},

		"after":              {change: after, schedule: valid},
		"overlaps after":     {change: after, schedule: "22 .21 ....2 ....1", want: "after 2"},
		"fixed before after": {change: after, schedule: "22 .21 ....2 ....1", fixed: ". .21", want: "after 2*"},
		"most people": {
			change: func(p *model.Problem) { p.Tasks[1].MostPeople = 2 }, schedule: valid, want: "most_people 3",
		},
		"early task": {
			change: func(p *model.Problem) { p.Tasks[0].Earliest = 3 }, schedule: valid, want: "earliest_start 1",
		},
		"early project": {
			change: func(p *model.Problem) { p.Projects[1].Earliest = 2 }, schedule: valid, want: "earliest_start 1",
		},
		"no maintenance":       {change: rest(0), schedule: "22 ..3 2 ...1"},
		"long maintenance":     {change: rest(2), schedule: "22 ..3 ....2 .......1", want: "maintenance 5"},
		"new work in the past": {change: from(2), schedule: valid, fixed: "22 . 2", want: "plan_from 1"},
		"overload in the past": {change: from(2), schedule: "31 ..3 2 1", fixed: "3 . 2 1"},
		"overload now":         {change: from(2), schedule: "13 ..3 2 1", fixed: "13 . 2 1", want: "team_size 2*"},
		"pause in the past":    {change: from(3), schedule: "2.2 ...3 2 1", fixed: "2 . 2 1"},
		"pause goes on":        {change: from(3), schedule: "2..2 ....3 2 1", fixed: "2 . 2 1", want: "consecutive 1*"},
		"disorder in the past": {change: from(5), schedule: "....22 ..3 2 1", fixed: ". ..3 2 1"},

		"fixed row moved":       {schedule: valid, fixed: ". . .2", want: "fixed 2"},
		"fixed overload":        {schedule: "31 ..3 2 1", fixed: "31", want: "team_size 1*"},
		"added to an overload":  {schedule: "22 ..3 ..2 1", fixed: ". ..3", want: "team_size 3"},
		"fixed effort":          {schedule: "22 ..31 2 1", fixed: ". ..31", want: "effort 4*"},
		"fixed and left short":  {schedule: "22 ..2 2 1", fixed: ". ..2", want: "effort 3"},
		"fixed past horizon":    {schedule: "22 ..3 2 .........1", fixed: ". . . .........1", want: "horizon 10*"},
		"fixed too early":       {schedule: "22 .3 ...2 ...1", fixed: ". .3", want: "order 2*"},
		"free task has to wait": {schedule: "22 .3 ...2 ...1", fixed: "22", want: "order 2"},
		"fixed in maintenance":  {schedule: "22 ..3 2 ...1", fixed: ". ..3 . ...1", want: "maintenance 4*"},
		"ends before fixed row": {schedule: "22 ..3 2 ...1", fixed: ". . . ...1", want: "maintenance 4"},
		"works after fixed end": {schedule: "22 ..3 2 ...1", fixed: ". ..3", want: "maintenance 4"},
	} {
		t.Run(name, func(t *testing.T) {
			p := workshop()
			p.Fixed = shifts(c.fixed)
			if c.change != nil {
				c.change(p)
			}
			s := p.ScheduleOf(shifts(c.schedule))
			var got []string
			for _, b := range p.Check(s) {
				got = append(got, fmt.Sprint(b.Rule, " ", b.Week, map[bool]string{true: "*"}[b.Excused]))
			}
			if strings.Join(got, ", ") != c.want {
				t.Errorf("got %q, want %q", got, c.want)
			}
			if err, passes := p.Verify(s), c.want == "" || strings.HasSuffix(c.want, "*"); (err == nil) != passes {
				t.Errorf("Verify gives %v", err)
			}
		})
	}
}

func TestObjective(t *testing.T) {
	p := workshop()
	p.Projects[1].Deadline, p.Projects[2].Deadline = 5, 6
	s := p.ScheduleOf(shifts("22 ....21 2 .......1"))
	want := model.Terms{
		Completion:    10 * 6,
		Deadline:      4 + 2, // early counts like late
		Gaps:          1,
		EarlyStaffing: (2 + 4) + (10 + 6) + 2 + 8,
		TaskLength:    1 + 1,
	}
	if got := p.Measure(s); got != want {
		t.Errorf("got %+v, want %+v", got, want)
	}
	if got, want := p.Objective(s), 60+600+100+0.32+0.2; math.Abs(got-want) > 1e-9 {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestFinishByKeepsTheCompletionTerm(t *testing.T) {
	p := workshop()
	p.Projects[0].FinishBy, p.Projects[1].FinishBy = 1, 9
	got := p.Measure(p.ScheduleOf(shifts("22 ..3 2 1")))
	if got.Completion != 10*(3+1+1) || got.Deadline != 10*2 {
		t.Errorf("got %+v", got)
	}
}

func TestNeed(t *testing.T) {
	for _, c := range []struct {
		personWeeks, done, efficiency float64
		want                          int
	}{
		{10, 0, 1, 10}, {10, 0.7, 1, 3}, {9, 0.2, 1, 8}, {10, 0, 0.8, 13}, {10, 0.5, 1.25, 4},
		{2.1, 0, 0.7, 3}, {0.1, 0, 1, 1}, {0, 0, 1, 0}, {10, 1, 1, 0},
	} {
		p := model.Problem{Tasks: []model.Task{{PersonWeeks: c.personWeeks, Done: c.done}}}
		p.Efficiency = c.efficiency
		if p.Need(0) != c.want {
			t.Errorf("%+v: got %d", c, p.Need(0))
		}
	}
}

func TestLead(t *testing.T) {
	for _, c := range []struct {
		overlap           float64
		personWeeks, want int
	}{{0.25, 4, 3}, {0.25, 5, 4}, {0.7, 10, 3}, {0, 7, 7}, {1, 7, 0}} {
		p := model.Problem{Settings: model.Settings{Overlap: c.overlap}}
		if got := p.Lead(c.personWeeks); got != c.want {
			t.Errorf("%+v: got %d", c, got)
		}
	}
}

func TestProjectsWithoutAGroupComeLast(t *testing.T) {
	p := model.Problem{Projects: []model.Project{{}, {Group: new(7)}, {Group: new(0)}, {Group: new(7)}}}
	if got, want := p.Groups(), [][]int{{2}, {1, 3}, {0}}; !reflect.DeepEqual(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}
