package present

import (
	"slices"
	"strings"

	"grantplan/internal/workbook/layout"
)

// writeOrder gives each expert a section to follow, which is kept on one sheet of paper where it fits.
func (r *Result) writeOrder(book *layout.Writer) {
	sequences := r.Problem.Sequences(r.Order)
	if !slices.ContainsFunc(sequences, func(sequence []int) bool { return sequence != nil }) {
		return
	}
	page := book.Page(layout.PageSetup{Name: "Work order", About: "What each expert does, in turn."})
	page.Note("Work down your list. Start each activity as soon as you are free and what it needs is finished. If it " +
		"is not, wait, even if a later one is ready. The order is what counts: the " + r.either("dates", "weeks") +
		" are averages, and will shift.")
	for e, sequence := range sequences {
		if sequence == nil {
			continue
		}
		const headings = 4 // rows above the first activity
		page.KeepTogether(headings + len(sequence))
		heading := r.Problem.Experts[e].Name
		if r.standing(e) == hired {
			heading += ", from " + r.name(float64(r.Hire[e]))
		}
		page.Heading(heading)
		r.writeSequence(page, float64(r.Hire[e]), sequence)
	}
}

func (r *Result) writeSequence(page *layout.Page, free float64, sequence []int) {
	table := page.Table(
		layout.Field{Title: "Turn", Format: layout.FormatText},
		layout.Field{Title: "Project", Format: layout.FormatText},
		layout.Field{Title: "Activity", Format: layout.FormatText},
		r.whenField("Expected start", layout.Field{Title: "Expected start week", Format: formatWeeks}),
		r.whenField("Expected end", layout.Field{Title: "Expected end week", Format: formatWeeks}),
		layout.Field{Title: "Idle weeks before it", Format: formatWeeks},
		layout.Field{Title: "Needs first", Format: layout.FormatProse},
	)
	for turn, a := range sequence {
		activity, times := r.Problem.Activities[a], r.Plan.Activities[a]
		table.Add(layout.Int(turn+1), layout.Str(r.Problem.Projects[activity.Project].Name),
			layout.Str(activity.Name).Bold(), r.when(times.Start), r.when(times.End),
			layout.Num(max(times.Start-free, 0)), layout.Str(r.needs(a)))
		free = times.End
	}
}

// needs says what must happen before an activity can start.
func (r *Result) needs(a int) string {
	activity := r.Problem.Activities[a]
	var needs []string
	for _, before := range activity.After {
		if before := r.Problem.Activities[before]; !before.Finished {
			needs = append(needs, before.Name)
		}
	}
	switch accepted := r.Problem.Projects[activity.Project].Accepted; {
	case activity.UnderWay:
		return "Nothing: it is under way"
	case needs == nil && accepted > 0:
		return "The project's acceptance, " + r.On(accepted)
	default:
		return strings.Join(needs, "; ")
	}
}
