package staff

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"grantplan/internal/companion/staff/model"
	"grantplan/internal/companion/triangular"
	"grantplan/xlsx"
)

// mostActivities limits those of one project.
const mostActivities = 1000

// A step is the Demand rows of one activity.
type step struct {
	rows     []*demandRow
	numbered bool
	number   float64 // a whole one, if numbered
}

func (s step) name() string { return s.rows[0].Activity }

func (s step) cell() xlsx.Ref { return s.rows[0].At(&s.rows[0].Activity) }

// addActivities gathers the Demand rows into projects. A project without any is left out.
func (l *loader) addActivities() {
	rows := make([][]*demandRow, len(l.projectRows)) // by project
	allPlaced := true                                // else a row that is astray may be the one that fills a gap
	for i := range l.in.Demand {
		r := &l.in.Demand[i]
		project, known := l.projects.Find(r.Project, r.At(&r.Project))
		l.skills.Find(r.Skill, r.At(&r.Skill))
		if known && r.Has(&r.Activity) {
			rows[project] = append(rows[project], r)
		} else {
			allPlaced = false
		}
	}
	if !allPlaced || len(l.in.Demand) == 0 {
		return
	}
	for project, r := range l.projectRows {
		if rows[project] == nil {
			l.d.AddWarning(xlsx.CodeUnused, r.At(&r.Name), fmt.Sprintf("%s has no demand, so it is left out.", r.Name),
				"Add its activities to the Demand sheet.")
			continue
		}
		l.addProject(r, gather(rows[project]))
	}
}

// gather returns a project's activities in the order of their first rows. 1 and 01 are the same.
func gather(rows []*demandRow) (steps []step) {
	places := map[string]int{}
	for _, r := range rows {
		key := xlsx.Fold(r.Activity)
		number, err := strconv.ParseFloat(key, 64)
		numbered := err == nil && number == math.Trunc(number) && !strings.ContainsFunc(key, unicode.IsLetter)
		if numbered {
			key = fmt.Sprint(number)
		}
		if _, known := places[key]; !known {
			places[key], steps = len(steps), append(steps, step{numbered: numbered, number: number})
		}
		steps[places[key]].rows = append(steps[places[key]].rows, r)
	}
	return steps
}

func (l *loader) addProject(r *projectRow, steps []step) {
	if len(steps) > mostActivities {
		l.d.AddError(xlsx.CodeLimit, steps[mostActivities].cell(),
			fmt.Sprintf("%s has more than %d activities.", r.Name, mostActivities), "Use longer periods.")
		return
	}
	named := slices.ContainsFunc(steps, func(s step) bool { return !s.numbered })
	if named {
		l.checkNames(r.Name, steps)
	} else {
		slices.SortFunc(steps, func(a, b step) int { return cmp.Compare(a.number, b.number) })
		l.checkNumbers(r.Name, steps)
	}
	p := &l.problem
	p.Projects = append(p.Projects, model.Project{
		Name: r.Name, Earliest: r.Earliest, Latest: r.Latest, First: len(p.Activities), Count: len(steps),
	})
	for i, s := range steps {
		activity := model.Activity{Project: len(p.Projects) - 1, Number: i + 1, Demands: l.demands(s)}
		if named {
			activity.Name = s.name()
		}
		p.Activities = append(p.Activities, activity)
	}
}

func (l *loader) demands(s step) (demands []model.Demand) {
	for i, r := range s.rows {
		// The reader reports a row that is repeated as it is, but cannot know that 1 and 01 are the same.
		twin := slices.IndexFunc(s.rows[:i], func(other *demandRow) bool {
			return other.Activity != r.Activity && xlsx.Fold(other.Skill) == xlsx.Fold(r.Skill)
		})
		if twin >= 0 && r.OK() {
			l.d.AddError(xlsx.CodeDuplicate, r.At(&r.Activity),
				fmt.Sprintf("Activity %s of %s already needs %s, at %s.", s.name(), r.Project, r.Skill,
					s.rows[twin].At(&s.rows[twin].Skill)), "Delete one of the rows, or add them up.")
		}
		skill, _ := l.skills.Lookup(r.Skill)
		days := triangular.Dist{Min: r.Minimum, Mode: r.Likely, Max: r.Maximum}
		demands = append(demands, model.Demand{Skill: skill, Days: days})
	}
	return demands
}

// checkNumbers reports numbers that are out of range or, if there are none, each gap between them.
func (l *loader) checkNumbers(project string, steps []step) {
	inRange := true
	for _, s := range steps {
		if s.number < 1 || s.number > mostActivities {
			inRange = false
			l.d.AddError(xlsx.CodeOutOfRange, s.cell(),
				fmt.Sprintf("Activity is %s, but a number must be from 1 to %d.", s.name(), mostActivities),
				"Number the project's activities 1, 2, 3 and so on, or give them names.")
		}
	}
	for i, next := 0, 1; i < len(steps) && inRange; i++ {
		number, missing := int(steps[i].number), fmt.Sprintf("activity %d", next)
		if number > next+1 {
			missing = fmt.Sprintf("activities %d to %d", next, number-1)
		}
		if number > next {
			l.d.AddError(xlsx.CodeOrder, steps[i].cell(),
				fmt.Sprintf("%s has an activity %d but no %s.", project, number, missing),
				"Number its activities 1, 2, 3 and so on. For a period without work, add a row whose three estimates are 0.")
		}
		next = number + 1
	}
}

// checkNames warns of what may be a typing error, since that would make an activity of its own.
func (l *loader) checkNames(project string, steps []step) {
	if slices.ContainsFunc(steps, func(s step) bool { return s.numbered }) {
		s := steps[slices.IndexFunc(steps, func(s step) bool { return !s.numbered })]
		l.d.AddWarning(xlsx.CodeOrder, s.cell(),
			fmt.Sprintf("%s has both numbers and names, such as %s, so its activities follow the order of their rows.",
				project, s.name()), "Give them all numbers, or all names.")
	}
	earlier := xlsx.NewNames(l.d, "activity", "Demand")
	for _, s := range steps {
		if like := earlier.Suggest(s.name()); like != "" && differInALongWord(like, s.name()) {
			l.d.AddWarning(xlsx.CodeUnknownName, s.cell(),
				fmt.Sprintf("%q and %q count as two activities of %s, each with a period of its own.", like, s.name(), project),
				"If they are one, spell them alike.")
		}
		earlier.Define(s.name(), s.cell())
	}
}

// differInALongWord tells a typing slip in "Analysis" from "Phase 2" beside "Phase 1", or "Survey B" beside "Survey".
func differInALongWord(a, b string) bool {
	const long = 5
	these, those := strings.Fields(a), strings.Fields(b)
	return slices.EqualFunc(these, those, func(x, y string) bool {
		return strings.EqualFold(x, y) || min(len(x), len(y)) >= long && !strings.ContainsFunc(x+y, unicode.IsDigit)
	})
}
