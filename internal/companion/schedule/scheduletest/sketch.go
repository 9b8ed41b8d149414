package scheduletest

import (
	"slices"
	"strconv"
	"strings"

	"grantplan/internal/companion/schedule/model"
)

// A Sketch builds a small problem by name, with the default settings.
type Sketch struct{ model.Problem }

// New returns a sketch with a horizon and some teams.
func New(weeks int, teams ...model.Team) *Sketch {
	s := &Sketch{model.Problem{Settings: model.Defaults(), Teams: teams}}
	s.Weeks = weeks
	return s
}

// Add adds a task that is named after its team, and its project, with a score of 10, if that is new. What it returns
// is good until the next call.
func (s *Sketch) Add(project, team string, personWeeks float64) *model.Task {
	i := slices.IndexFunc(s.Projects, func(p model.Project) bool { return p.Name == project })
	if i < 0 {
		i, s.Projects = len(s.Projects), append(s.Projects, model.Project{Name: project, Score: 10})
	}
	s.Tasks = append(s.Tasks, model.Task{
		Name: team, Project: i, PersonWeeks: personWeeks,
		Team: slices.IndexFunc(s.Teams, func(t model.Team) bool { return t.Name == team }),
	})
	return &s.Tasks[len(s.Tasks)-1]
}

// Shifts reads a bar for each task in turn: a digit for the people in each week from week 1, or a dot for nobody.
func Shifts(bars ...string) (shifts []model.Shift) {
	for task, bar := range bars {
		for i, c := range bar {
			if c != '.' {
				shifts = append(shifts, model.Shift{Task: task, Week: i + 1, People: int(c - '0')})
			}
		}
	}
	return shifts
}

// Bars writes a schedule as Shifts reads it, with a space between tasks.
func Bars(s model.Schedule) string {
	bars := make([]string, len(s))
	for task, staffing := range s {
		for week := range staffing.Span().Last {
			bars[task] += strconv.Itoa(staffing[week+1])
		}
	}
	return strings.ReplaceAll(strings.Join(bars, " "), "0", ".")
}
