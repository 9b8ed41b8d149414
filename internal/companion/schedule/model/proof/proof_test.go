package proof

import (
	"strings"
	"testing"

	"grantplan/internal/companion/schedule/model"
	"grantplan/internal/companion/schedule/model/jobs"
	"grantplan/internal/companion/schedule/scheduletest"
	"grantplan/internal/dev/long"
)

func away(s *scheduletest.Sketch, team, week int) {
	t := &s.Teams[team]
	t.Absence = append(t.Absence, model.Absence{Weeks: model.Span{First: week, Last: week}, People: t.People})
}

func TestEachObstacleIsExplained(t *testing.T) {
	type sketch = *scheduletest.Sketch
	for want, build := range map[string]func(s sketch){
		"The horizon of 5 weeks is too short for A / Design: even with Design to itself, its 11 person-weeks do not fit " +
			"into consecutive weeks.": func(s sketch) { s.Add("A", "Design", 11) },
		"its 5 person-weeks do not fit into consecutive weeks.": func(s sketch) { s.Add("A", "Design", 5); away(s, 0, 3) },
		"after A / Design, which ends in week 5 at the soonest.": func(s sketch) {
			s.Add("A", "Design", 9)
			s.Add("A", "Build", 1)
		},
		"after its project's Fixed rows.": func(s sketch) {
			s.Add("A", "Design", 1)
			s.Add("A", "Build", 1)
			s.Fixed = scheduletest.Shifts("....1")
		},
		"Design has nobody free in the 5 weeks": func(s sketch) { s.Add("A", "Design", 1); s.Teams[0].People = 0 },
		"too short for Design: A and B need 12 person-weeks of it, and it has 10 free.": func(s sketch) {
			s.Add("A", "Design", 6)
			s.Add("B", "Design", 6)
		},
		"A / Design, B / Design and C / Design are partly done and cannot all continue in week 1: each needs a person, " +
			"and Design has 2.": func(s sketch) {
			for _, project := range []string{"A", "B", "C"} {
				s.Add(project, "Design", 2).Done = 0.5
			}
		},
		"Build would work on 3 projects, and Projects per team is 2.": func(s sketch) {
			for _, project := range []string{"A", "B", "C"} {
				s.Add(project, "Build", 2).Done = 0.5
			}
		},
		"need 6 person-weeks, and Design has 4 before it has nobody in week 3, given its Unavailability.": func(s sketch) {
			s.Add("A", "Design", 6).Done = 0.5
			s.Add("B", "Design", 6).Done = 0.5
			away(s, 0, 3)
		},
		"cannot continue in week 1: Design has no room for it, given its Fixed rows.": func(s sketch) {
			s.Add("A", "Design", 2)
			s.Add("B", "Design", 2).Done = 0.5
			s.Fixed = scheduletest.Shifts("2")
		},
		"still running in week 2, when Design has no room for it, as that is the maintenance week": func(s sketch) {
			s.Add("A", "Design", 1)
			s.Add("B", "Design", 4).Done = 0.5
			s.Fixed = scheduletest.Shifts("1")
		},
		"A / Design goes before it and needs 3 person-weeks by then, which takes until week 2.": func(s sketch) {
			s.Add("A", "Design", 4)
			s.Add("A", "Build", 8).Done = 0.5
		},
		"it has to end after A / Design, which takes until week 1.": func(s sketch) {
			s.Add("A", "Design", 2)
			s.Add("A", "Build", 2).Done = 0.5
		},
		"after A / Build, which ends in week 5 at the soonest.": func(s sketch) {
			s.Add("A", "Build", 20)
			s.Add("A", "Build", 1).After = []int{0}
			s.Teams[1].People, s.Tasks[0].MostPeople = 5, 4
		},
		"its 6 person-weeks, at 1 a week, do not fit": func(s sketch) { s.Add("A", "Design", 6).MostPeople = 1 },
		"from its Earliest start, week 5.":            func(s sketch) { s.Add("A", "Design", 3).Earliest = 5 },
		"from Plan from, week 5.":                     func(s sketch) { s.Add("A", "Design", 3); s.PlanFrom = 5 },
		"cannot continue in week 2: the Earliest start for it is week 3.": func(s sketch) {
			s.Add("A", "Design", 2).Done = 0.5
			s.PlanFrom, s.Projects[0].Earliest = 2, 3
		},
		"cannot continue in week 1: it comes after A / Design, with work still to do.": func(s sketch) {
			s.Add("A", "Design", 2)
			s.Add("A", "Design", 2).Done = 0.5
			s.Tasks[1].After = []int{0}
		},
	} {
		s := scheduletest.New(5,
			model.Team{Name: "Design", People: 2, Order: new(1)}, model.Team{Name: "Build", People: 4, Order: new(2)})
		build(s)
		got := Obstacles(jobs.All(&s.Problem))
		if len(got) != 1 || !strings.Contains(got[0].Message, want) || got[0].Remedy == "" {
			t.Errorf("want one obstacle with %q, got %+v", want, got)
		}
	}
}

func TestNoObstacleWhereThereIsASchedule(t *testing.T) {
	proofs := 0
	for seed := range long.Pick[uint64](500, 2000) {
		p := scheduletest.Mixed(scheduletest.Size{Teams: 2, Projects: 2, Tasks: 3, Weeks: 4, MostWork: 5}, seed)
		obstacles := Obstacles(jobs.All(p))
		if obstacles == nil {
			continue
		}
		proofs++
		if scheduletest.BruteForce(p) != nil {
			t.Errorf("seed %d has a schedule, despite %+v", seed, obstacles)
		}
	}
	if proofs < long.Pick(100, 400) {
		t.Errorf("only %d proofs were tried", proofs)
	}
}
