package schedule

import (
	"fmt"
	"testing"

	"grantplan/internal/dev/booktest"
	"grantplan/internal/planner"
	"grantplan/xlsx"
)

func TestNotesUnderLaterHeaders(t *testing.T) {
	for _, c := range []struct{ header, cell, want string }{
		{"After", "the parts arrive", "warning unknown-name"},
		{"Not before", "2027-04-17", "warning missing-value"},
		{"Most people", "ask Ana", "warning bad-value"},
		{"After", "Drawn", "error unknown-name"},
		{"After", "Build", "error cycle"},
	} {
		_, d := Planner.Load(planner.Input{Book: xlsx.Load(booktest.Book(
			"== Teams\nTeam | People\nLab | 3", "== Projects\nProject | Score\nBuoy | 5",
			"== Tasks\nProject | Task | Team | Effort | "+c.header+
				"\nBuoy | Draw | Lab | 2\nBuoy | Build | Lab | 2 | "+c.cell))})
		list := d.List()
		if len(list) != 1 || fmt.Sprint(list[0].Cell, " ", list[0].Severity, " ", list[0].Code) != "Tasks!E3 "+c.want {
			t.Errorf("%s %q: want one %s, got\n%s", c.header, c.cell, c.want, d.Text(0))
		}
	}
}
