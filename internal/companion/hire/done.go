package hire

import (
	"fmt"
	"slices"

	"grantplan/internal/companion/hire/model"
	"grantplan/internal/companion/triangular"
	"grantplan/xlsx"
)

// applyDone leaves of each activity what is still to do. One that is finished takes no time and needs no expert. One
// that is partly done goes on from week 0 or, if something is in its way, waits for its turn like any other.
func (l *loader) applyDone() {
	p := &l.problem
	pending := make([]int, len(p.Activities))              // by activity: an unfinished one that it waits for
	busyWith := slices.Repeat([]int{none}, len(p.Experts)) // by expert: the activity that is under way
	for _, a := range p.Order() {
		pending[a] = none
		for _, before := range p.Activities[a].After {
			if l.activityRows[before].Done < 1 {
				pending[a] = before
			} else if pending[a] == none {
				pending[a] = pending[before]
			}
		}
	}
	for a, row := range l.activityRows {
		activity, left := &p.Activities[a], 1-row.Done
		if row.Done == 0 {
			continue
		}
		activity.Duration = triangular.Dist{Min: left * row.Minimum, Mode: left * row.Likely, Max: left * row.Maximum}
		if left == 0 {
			activity.Expert, activity.Finished = model.Nobody, true
		}
		if obstacle, remedy := l.obstacle(activity, pending[a], busyWith); obstacle != "" {
			l.reportPaused(row, obstacle, remedy)
		} else if activity.Expert != model.Nobody {
			activity.UnderWay, busyWith[activity.Expert] = true, a
		}
	}
}

// none stands where an activity's index could.
const none = -1

// obstacle says what keeps an activity that has begun from going on in week 0, if anything does.
func (l *loader) obstacle(activity *model.Activity, pending int, busyWith []int) (obstacle, remedy string) {
	p, expert := &l.problem, activity.Expert
	switch project := p.Projects[activity.Project]; {
	case pending != none:
		return fmt.Sprintf("it comes after %s, which is not finished", p.Activities[pending].Name),
			"If that is finished, set its Done to 100%. If the two can overlap, take the link out of After."
	case project.Accepted > 0:
		return project.Name + " is accepted only after week 0", "If the project is under way, clear its Accepted."
	case expert == model.Nobody:
		return "", ""
	case !p.Experts[expert].Employed:
		return p.Experts[expert].Name + " is not employed", "If they are at work on it, set their Employed to yes."
	case busyWith[expert] != none:
		other := p.Activities[busyWith[expert]]
		return fmt.Sprintf("%s goes on with %s of %s", p.Experts[expert].Name, other.Name, p.Projects[other.Project].Name),
			"An expert does one activity at a time. Put the row of the one that goes on first."
	}
	return "", ""
}

func (l *loader) reportPaused(row *activityRow, obstacle, remedy string) {
	message := fmt.Sprintf("%s is partly done, but %s. So the rest of it waits.", row.Activity, obstacle)
	if row.Done == 1 {
		message = fmt.Sprintf("%s is finished, but %s. So what comes after it still waits.", row.Activity, obstacle)
	}
	l.d.AddWarning(xlsx.CodeOrder, row.At(&row.Done), message, remedy)
}
