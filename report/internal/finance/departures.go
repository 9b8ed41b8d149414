package finance

import (
	"fmt"
	"slices"

	"grantplan/internal/account"
	"grantplan/internal/words"
	"grantplan/report/internal/phrase"
)

// BelowTarget names those whom the plan puts a quarter or more below a typed target: all of them, and again without
// the cut that RunsOut states.
func BelowTarget(l *account.Ledger) (all, besidesRunsOut []string) {
	say := func(cuts []account.Departure) []string {
		return firstDepartures(l, cuts, "Also a quarter or more below target", func(d *account.Departure) string {
			return fmt.Sprintf("%s's share of %s falls %s, and %s.", l.People[d.Researcher].Name, l.Projects[d.Project].Name,
				fall(d), destination(l, d))
		})
	}
	cuts := account.Departures(l).DeepCuts()
	all = say(cuts)
	if out := l.RunningOut(); len(out) > 0 {
		if stated := earlyCuts(l, out[0]); len(stated) > 0 {
			cuts = slices.DeleteFunc(cuts, func(d account.Departure) bool {
				return d.Assignment == stated[0].Assignment && slices.Equal(d.Months, stated[0].Months)
			})
		}
	}
	return all, say(cuts)
}

// OutsideRows names those whom the plan charges to a grant in months outside their rows on Targets.
func OutsideRows(l *account.Ledger) []string {
	outside := account.Departures(l).OutsideRows()
	return firstDepartures(l, outside, "Also outside their rows on Targets", func(d *account.Departure) string {
		amount := phrase.AboutHours(d.Planned) + " in all"
		if d.Capacity > 0 {
			amount = words.Percent(d.Planned/d.Capacity) + onAverage(d)
		}
		return fmt.Sprintf("%s is charged to %s %s, at %s, though Targets has no row for that.",
			l.People[d.Researcher].Name, l.Projects[d.Project].Name, when(d), amount)
	})
}

// firstDepartures gives the largest a sentence each, and names the next ones after the given words.
func firstDepartures(
	l *account.Ledger, all []account.Departure, also string, sentence func(*account.Departure) string,
) (said []string) {
	const mostInFull, mostNamed = 3, 12
	var others []string
	for i := range all {
		if d := &all[i]; i < mostInFull {
			said = append(said, sentence(d))
		} else {
			others = append(others, l.People[d.Researcher].Name+" on "+l.Projects[d.Project].Name)
		}
	}
	if len(others) > 0 {
		said = append(said, also+": "+words.Some(others, mostNamed)+".")
	}
	return said
}

// fall says how far and when a share falls: "from 50% to 20% between 2027-03 and 2027-12".
func fall(d *account.Departure) string {
	if d.Capacity > 0 {
		before, after := words.Percent(d.Target/d.Capacity), words.Percent(d.Planned/d.Capacity)
		if before != after {
			return fmt.Sprintf("from %s to %s%s %s", before, after, onAverage(d), when(d))
		}
	}
	return fmt.Sprintf("by %s in all %s", phrase.AboutHours(d.Target-d.Planned), when(d))
}

func onAverage(d *account.Departure) string {
	if d.Steady {
		return ""
	}
	return " on average"
}

func when(d *account.Departure) string {
	months := d.Span()
	switch {
	case months.Len() == 1:
		return "in " + months.String()
	case len(d.Months) < months.Len():
		return fmt.Sprintf("in %d of the months from %s", len(d.Months), months)
	}
	return fmt.Sprintf("between %s and %s", months.First, months.Last)
}

// destination says in a clause where the time of a cut goes.
func destination(l *account.Ledger, cut *account.Departure) string {
	const all, mostNamed = 0.99, 2
	grants, share := account.Departures(l).MovedTo(cut)
	names := make([]string, len(grants))
	for i, grant := range grants {
		names[i] = grant.Name
	}
	switch {
	case len(names) == 0 || share < 1-all:
		return "no other grant takes that time over"
	case share >= all:
		return "that time moves to " + words.Some(names, mostNamed)
	}
	return fmt.Sprintf("%s%% of that time moves to %s", words.Number(100*share, 0), words.Some(names, mostNamed))
}
