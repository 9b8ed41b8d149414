package actuals

import (
	"fmt"
	"slices"

	"grantplan/internal/words"
	"grantplan/portfolio"
	"grantplan/validate/internal/check"
	"grantplan/validate/internal/timesheet"
	"grantplan/xlsx"
)

// A portion is a work package's share of hours that name none.
type portion struct {
	pkg   portfolio.PackageID
	share float64
}

// divide shares a cell's hours among the person's work packages that run in its month, in proportion to the hours
// that each requires in a month. Failing those it takes the project's that run, and failing those the nearest in time.
func divide(cell portfolio.Cell, ids []portfolio.PackageID, packages []portfolio.WorkPackage) (portions []portion) {
	var least, total float64
	for _, id := range ids {
		w := &packages[id]
		if w.Absent || w.Months.Len() == 0 {
			continue
		}
		distance := float64(max(0, w.Months.First-cell.Month, cell.Month-w.Months.Last))
		if _, onTeam := slices.BinarySearch(w.Team, cell.Researcher); !onTeam {
			distance += 0.5 // less than a month, so that it only breaks ties
		}
		if len(portions) == 0 || distance < least {
			least, total, portions = distance, 0, portions[:0]
		}
		if pace := w.Hours / float64(w.Months.Len()); distance == least {
			total, portions = total+pace, append(portions, portion{id, pace})
		}
	}
	if total > 0 {
		portions = slices.DeleteFunc(portions, func(p portion) bool { return p.share == 0 })
	}
	for i := range portions {
		if total > 0 {
			portions[i].share /= total
		} else {
			portions[i].share = 1 / float64(len(portions))
		}
	}
	return portions
}

// A dividedHours is the hours that had to be divided, for the one warning on them.
type dividedHours struct {
	hours float64
	at    xlsx.Ref
	tasks []string // that are no work package
	seen  map[string]bool
}

func (g *dividedHours) add(x matchedSum) {
	g.hours += x.Hours
	if g.at == (xlsx.Ref{}) {
		g.at = x.TaskAt
	}
	if len(x.Tasks) > 0 && !g.seen[x.Tasks[0]] {
		g.tasks = append(g.tasks, timesheet.Quote(x.Tasks[0]))
		g.seen[x.Tasks[0]] = true
	}
}

func (g *dividedHours) warn(problems *check.Problems) {
	if g.at == (xlsx.Ref{}) {
		return
	}
	what, remedy := "no work package", "To book them exactly, give each entry its work package as its task."
	if len(g.tasks) > 0 {
		what += ", or only a task that is none (" + words.Some(g.tasks, mostListed) + ")"
		remedy = "To book a task on one work package, add its name to that one's Also known as."
	}
	problems.AddWarning(xlsx.CodeMissingValue, g.at,
		fmt.Sprintf("Entries of %s in all name %s. They are divided among the person's work packages that run in the "+
			"month, in proportion to the hours that each requires in a month.", words.Hours(g.hours), what), remedy)
}
