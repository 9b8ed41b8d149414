package schedule

import (
	"testing"

	"grantplan/internal/dev/booktest"
	"grantplan/internal/planner"
	"grantplan/xlsx"
)

func TestTotalsAreNoTasks(t *testing.T) {
	const book = "== Teams\nTeam | Headcount\nDesign | 3\n== Projects\nProject | Due week\nBuoy | 12\n== Tasks\n" +
		"Project | Task | Team | Effort\\n(person-weeks)\nBuoy | Draw | Design | 4\nBuoy | Build | Design | 6\n"
	for row, tasks := range map[string]int{
		"Yhteensä | | | 10": 2, "Buoy | Razem | Design | 10": 2, "Buoy | Total Buoy | | 10": 2, "| | | 10": 2,
		"Buoy | Total station | Design | 3": 3, "Buoy | Test | Design | 10": 3, "Buoy | Summa | Design | 2": 3,
	} {
		read, d := Planner.Load(planner.Input{Book: xlsx.Load(booktest.Book(book + row))})
		if d.HasErrors() || len(read.(problem).Tasks) != tasks {
			t.Errorf("%q does not give %d tasks:\n%s", row, tasks, d.Text(0))
		}
	}
}
