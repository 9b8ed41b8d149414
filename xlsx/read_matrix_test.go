package xlsx_test

import (
	"fmt"
	"strings"
	"testing"

	"grantplan/internal/dev/booktest"
	"grantplan/xlsx"
)

type staffing struct {
	Packages []struct {
		xlsx.Row
		Name string `col:"Work package,required,key"`
	} `sheet:"Packages"`
	Loads []struct {
		xlsx.Row
		Person  string    `col:"Person,required" list:"People"`
		Package string    `col:"Work package"`
		From    xlsx.When `col:"From"`
		To      xlsx.When `col:"To"`
		Share   *float64  `col:"Share,usual" kind:"share" validate:"lte=1"`
		Hours   *float64  `col:"Hours,usual" kind:"hours" unit:"hours per month"`
		Effort  *float64  `col:"Person-months,usual" alias:"Total PMs" unit:"PM, months"`
		Cost    float64   `col:"Cost" kind:"money"`
	} `sheet:"Loads,required" matrix:"From,To: Share,Hours; Work package: Person-months"`
}

// loadsOf shows each row with the cell of its figure.
func loadsOf(sketch string) (string, *xlsx.Diagnostics) {
	in, d := xlsx.Decode[staffing](xlsx.Load(booktest.Book(
		"== Packages\nWork package\nWP1\n2\nTrials\n== Loads\n" + sketch)))
	var rows []string
	for i := range in.Loads {
		l := &in.Loads[i]
		key, figure, at := l.Package, fmt.Sprint(valueOf(l.Effort), "PM"), l.At(&l.Effort)
		switch {
		case l.From.Ordinal > 0:
			key = fmt.Sprint("M", l.From.Ordinal)
		case l.From.Month > 0 && l.From == l.To && l.From.Day == 0:
			key = l.From.Month.String()
		}
		if l.Share != nil {
			figure, at = fmt.Sprint(100**l.Share, "%"), l.At(&l.Share)
		} else if l.Hours != nil {
			figure, at = fmt.Sprint(*l.Hours, "h"), l.At(&l.Hours)
		}
		rows = append(rows, fmt.Sprint(l.Person, " ", key, " ", figure, " ", strings.TrimPrefix(at.String(), "Loads!")))
	}
	return strings.Join(rows, ", "), d
}

func TestMatrices(t *testing.T) {
	const ana, anas = "\nAna | 10 | 20", "Ana 2027-01 10h B2, Ana 2027-02 20h C2"
	for _, c := range []reading{
		{"dates", "Person | 46388 {date} | 46446 | Total" + ana + " | 30\nTotal | 10 | 20 | 30", anas,
			"Loads!A3 row-role?", ""},
		{"typed", "Person | Jan-27 | 2027-02" + ana + "\n | =SUM(B2:B2) -> 10 | =SUM(C2:C2) -> 20\nNote: draft",
			anas, "", ""},
		{"in the one order that makes months", "Person | 01/01/2027 | 01/02/2027" + ana, anas, "", ""},
		{"worked out", "Person | 46388 {date} | =EDATE(B1,1) {date}" + ana, anas, "", ""},
		{"of the project", "Person | M1 | M2" + ana, "Ana M1 10h B2, Ana M2 20h C2", "", ""},
		{"under their years", " | 2027 | 2028\nPerson | Dec | Jan" + ana, "Ana 2027-12 10h B3, Ana 2028-01 20h C3", "", ""},
		{"below the header", "Person | 2027\n | Jan | Feb" + ana, "Ana 2027-01 10h B3, Ana 2027-02 20h C3", "", ""},
		{"a block for each year", "Person | 2027-01\nAna | 10\n\nPerson | 2028-01\nAna | 20",
			"Ana 2027-01 10h B2, Ana 2028-01 20h B5", "", ""},
		{"shares, blanks and zeros", "Person | M1 | M2 | M3 | M4\nAna | 0.5 {%} | - | 0 | 25%\nBen\nTotal | | | | 2",
			"Ana M1 50% B2, Ana M3 0h D2, Ana M4 25% E2", "Loads!A4 row-role?", ""},
		{"merged", "Person | M1 | M2\nAna | 0.5 {%}\n@merge B2:C2", "Ana M1 50% B2, Ana M2 50% C2", "", ""},
		{"merged hours", "Person | M1 | M2\nAna | 9\n@merge B2:C2", "Ana M1 9h B2, Ana M2 9h C2", "Loads!B2 merged?", ""},
		{"small hours", "Person | M1\nAna | 0.5 h", "Ana M1 0.5h B2", "", ""},
		{"work packages", "Person | WP1 | WP 2: Tools | trials | WP9 | Total PMs\nAna | 1 | 0.5 | 2 | 0 | 3.5",
			"Ana WP1 1PM B2, Ana 2 0.5PM C2, Ana trials 2PM D2", "", ""},

		{"shares or hours", "Person | M1 | M2\nAna | 0.5 | 1\nBen | 1 | 1\nTotal | 1.5 | 2", "",
			"Loads!B2 ambiguous, Loads!A4 row-role?", ""},
		{"a bad figure", "Person | M1 | M2\nAna | 2 {%} | leave", "", "Loads!B2 out-of-range, Loads!C2 bad-value", ""},
		{"no name", "Person | M1 | M2" + ana + "\n | 5 | 6", "", "Loads!A3 missing-value", ""},
		{"no year", "Person | Jan | Feb" + ana, "", "Loads!B1 ambiguous", "no year"},
		{"into the next year", " | 2027\nPerson | Dec | Jan" + ana, "", "Loads!C2 ambiguous", "no year"},
		{"years", "Person | 2027 | 2028" + ana, "", "Loads!B1 missing-column, Loads!C1 header?", ""},
		{"a percent of a work package", "Person | WP1\nAna | 0.5 {%}", "", "Loads!B2 unit", ""},
		{"another second table", "Person | M1\nAna | 9\nPerson | Rank\nAna | 2", "", "Loads!A3 header", ""},
		{"a stray heading", "Person | WP1 | Trails" + ana, "Ana WP1 10PM B2", "Loads!C1 header?", "not read"},
		{"no heading", "Person | M1" + ana, "Ana M1 10h B2", "Loads!C1 header?", "no heading"},
		{"a unit in the title", "Effort in %\nPerson | M1\nAna | 50", "Ana M1 50h B3", "Loads!A1 unit?", "as Hours"},
		{"an ordinary table", "Person | Hours | M1" + ana, "Ana  10h B2", "Loads!C1 header?", "only where"},
		{"an amount beside it", "Person | Cost | M1" + ana, "Ana  0PM A2", "Loads!C1 header?", ""},

		{"a year to the day",
			"Person | From | To | Hours\nAna | 2026-04-02 | 46478 {date} | 9\nBen | 2026-04-02 | 2027-04 | 9",
			"Ana  9h D2, Ben  9h D3", "Loads!C2 ambiguous?", "type 2027-04-30. If it ends on the 1st, type 2027-03-31"},
	} {
		t.Run(c.name, func(t *testing.T) {
			rows, d := loadsOf(c.sketch)
			if got := places(d); got != c.problems || !strings.Contains(d.Text(0), c.says) {
				t.Errorf("got %q, want %q that say %q:\n%s", got, c.problems, c.says, d.Text(0))
			}
			if !d.HasErrors() && rows != c.rows {
				t.Errorf("got rows %q, want %q", rows, c.rows)
			}
		})
	}
}

// BenchmarkMatrix reads 3,000 rows of 24 months.
func BenchmarkMatrix(b *testing.B) {
	sketch := "== Loads\nPerson"
	for month := range 24 {
		sketch += fmt.Sprintf(" | %d-%02d", 2027+month/12, 1+month%12)
	}
	book := booktest.Book(sketch + strings.Repeat("\nAna"+strings.Repeat(" | 0.5 {%}", 24), 3000))
	for b.Loop() {
		if in, d := xlsx.Decode[staffing](xlsx.Load(book)); len(in.Loads) != 72_000 {
			b.Fatal(d.Text(3))
		}
	}
}

// FuzzMatrix wants every problem of any matrix to have a cell and a remedy.
func FuzzMatrix(f *testing.F) {
	f.Add("Person | 2027\n | Jan | Feb\nAna | 0.5 {%}\n@merge B3:C3\nPerson | M1\nBen | 9")
	f.Add("Person | WP1 | 2 | Total\nAna | 1 | =B2 | 2")
	f.Fuzz(func(t *testing.T, sketch string) {
		_, d := loadsOf(sketch)
		for _, p := range d.List() {
			if p.Remedy == "" || p.Cell.Row > 0 && p.Cell.Col < 1 {
				t.Fatalf("%#v", p)
			}
		}
	})
}
