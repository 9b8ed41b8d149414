package schedule

import (
	"cmp"
	"fmt"
	"maps"
	"testing"
	"time"

	"grantplan/internal/companion/plannertest"
	"grantplan/internal/companion/schedule/model"
	"grantplan/internal/companion/schedule/present"
	"grantplan/internal/companion/schedule/scheduletest"
	"grantplan/internal/companion/schedule/search"
	"grantplan/internal/overview"
	"grantplan/xlsx"
)

// A namedWeek is a week in the row of a project or task.
type namedWeek struct {
	name string
	week int
}

// weeksAtWork returns the label of each week that a picture draws as work, or "work" if it has none.
func weeksAtWork(picture *overview.Picture) map[namedWeek]string {
	weeks := map[namedWeek]string{}
	for _, row := range picture.Rows {
		for _, s := range row.Shapes {
			for week := s.From; week < s.To && s.Meaning != "Paused"; week++ {
				weeks[namedWeek{row.Name, int(week)}] = cmp.Or(s.Label, "work")
			}
		}
	}
	return weeks
}

func TestPicturesShowTheWorkbooksFiguresAndTheWeeksOfTheCSV(t *testing.T) {
	valid := map[bool]int{}
	for seed := range uint64(16) {
		p := scheduletest.Mixed(scheduletest.Size{Teams: 3, Projects: 4, Tasks: 8, Weeks: 16, MostWork: 7}, seed)
		if seed%2 == 0 {
			p.FirstWeek = time.Date(2027, time.January, 4, 0, 0, 0, 0, time.UTC)
		}
		r := present.NewResult(p, must(search.Solve(t.Context(), p, search.Settings{Effort: 0.001})))
		r.CellOf = func(model.Breach) xlsx.Ref { return xlsx.Ref{} }
		o := outputsOf(t, outcome(r))
		pictures := plannertest.CheckPictures(t, o.Outcome, "Task by task") // the Gantt has its weeks as columns
		valid[o.Valid()]++
		if !o.Valid() {
			if teams := pictures["Person-weeks within the horizon"].Rows; len(teams) != len(p.Teams) {
				t.Errorf("seed %d: the diagnosis has %d teams", seed, len(teams))
			}
			continue
		}
		projects, tasks := map[namedWeek]string{}, map[namedWeek]string{}
		for _, row := range o.rows {
			week := int(number(row[2]))
			projects[namedWeek{row[0], week}] = "work"
			tasks[namedWeek{fmt.Sprintf("%s: %s", row[0], row[1]), week}] = row[3]
		}
		for title, want := range map[string]map[namedWeek]string{"When each project runs": projects, "Task by task": tasks} {
			if got := weeksAtWork(pictures[title]); !maps.Equal(got, want) {
				t.Errorf("seed %d: %s draws %v, want %v", seed, title, got, want)
			}
		}
	}
	if valid[true] == 0 || valid[false] == 0 {
		t.Errorf("%d problems had a schedule and %d had none; both kinds are needed", valid[true], valid[false])
	}
}
