package planfile_test

import (
	"errors"
	"fmt"
	"math"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"grantplan/internal/dev/booktest"
	"grantplan/internal/store/planfile"
	"grantplan/portfolio"
)

const (
	months = "Jan | Feb | Mar | Apr | May | Jun | Jul | Aug | Sep | Oct | Nov | Dec"
	header = "== Plan\nProject | Work package | Researcher | Status | Year | " + months + " | Total\n"
	ada    = "ORBIT | WP1 | Ada | Committed | 2027 | "
	adaHas = "ORBIT, WP1, Ada, committed: "
)

func read(t *testing.T, data []byte) *planfile.File {
	t.Helper()
	f, err := planfile.Read(data)
	if err != nil {
		t.Fatal(err)
	}
	return f
}

func spell(f *planfile.File) (rows []string) {
	for _, r := range f.Rows {
		row := fmt.Sprintf("%s, %s, %s, %s:", r.Project, r.Package, r.Researcher, r.Standing)
		for month, hours := range r.Figures() {
			row += fmt.Sprint(" ", month, " ", hours)
		}
		rows = append(rows, row)
	}
	return rows
}

var readable = []struct {
	name, sketch string
	want         []string
}{
	{"zeros but not blanks", header + ada + "10 | | 0", []string{adaHas + "2027-01 10 2027-03 0"}},
	{"numbers as text", header + ada + "'10 | '12,5 | 7.25 h | -",
		[]string{adaHas + "2027-01 10 2027-02 12.5 2027-03 7.25"}},
	{"formulas", header + ada + "=5*2 -> 10", []string{adaHas + "2027-01 10"}},
	{"formulas saved without values", header + ada + "10 | =F2/4", []string{adaHas + "2027-01 10 2027-02 2.5"}},
	{"hidden rows", header + ada + "10\n@hide 2", []string{adaHas + "2027-01 10"}},
	{"a year as text", header + "ORBIT | WP1 | Ada | Committed | '2028 | 1", []string{adaHas + "2028-01 1"}},
	{"totals, notes and empty rows", header + ada + "10\n\nAsk Ada about May\n" +
		"Total committed | | | | 2027 | =SUM(F2:F2)\n" +
		"Total pasted as values | | | | | 10\nORBIT | WP2 | Ben | | 2027", []string{adaHas + "2027-01 10"}},
	{"columns moved, added and dropped", "== plan\nMy version\n\nYear | Remark | researcher | Work Package | Project | " +
		months + "\n2027 | agreed | Ada | 1 | ORBIT | 10", []string{"ORBIT, 1, Ada, : 2027-01 10"}},
	{"a copy of the sheet", header + ada + "10\n" + strings.Replace(header, "Plan", "Plan (2)", 1) + ada + "20",
		[]string{adaHas + "2027-01 10"}},
}

func TestReads(t *testing.T) {
	for _, c := range readable {
		t.Run(c.name, func(t *testing.T) {
			if diff := cmp.Diff(c.want, spell(read(t, booktest.Book(c.sketch)))); diff != "" {
				t.Error(diff)
			}
		})
	}
}

var unreadable = []struct{ sketch, want string }{
	{header + ada + "1 | some", `Plan!G2: "some" is not a number of hours`},
	{header + ada + "'1,250", `Plan!F2: "1,250" is text that could have a decimal mark or a thousands mark`},
	{header + ada + "'50%", `Plan!F2: "50%" is not a number of hours`},
	{header + ada + "3 days", `Plan!F2: "3 days" is not a number of hours`},
	{header + ada + "0.5 {%}", "Plan!F2: The cell holds a date, a time or a percentage"},
	{header + ada + "0.3125 {time}", "Plan!F2: The cell holds a date, a time or a percentage"},
	{header + ada + "46388 {date}", "Plan!F2: The cell holds a date, a time or a percentage"},
	{header + ada + "#REF!", "Plan!F2: #REF! is not a number of hours"},
	{header + ada + "TRUE", "Plan!F2: TRUE is not a number of hours"},
	{header + ada + "1e300", "Plan!F2: 1e+300 is too large"},
	{header + ada + "=NOSUCH(1)", "Plan!F2: The formula was saved without its value"},
	{header + "ORBIT | WP1 | | | 2027 | 5", "Plan!C2: The row has hours but no researcher"},
	{header + ada + "5\nORBIT | | | | 2027 | 5", "Plan!B3: The row has hours but no work package"},
	{header + ada + "5\n | | | | | 5", "Plan!A3: The row has hours but no project"},
	{header + "ORBIT | WP1 | Ada | | 27 | 5", `Plan!E2: "27" is not a year`},
	{header + strings.Repeat(ada+"x\n", 30), "... and 5 more."},
	{strings.Replace(header, "Mar | ", "", 1), "Plan!A1: The header row lacks Mar"},
	{strings.Replace(header, "Total", "Jan", 1), "Plan!R1: There are two columns called Jan"},
	{"== Plan\n" + ada + "5", "Plan: No row has the headers"},
	{"== Researchers\nResearcher", "no sheet called Plan"},
	{"== About\nStatus | infeasible", "is a diagnosis"},
	{header + "== About\nPlanner | hire", "a result of grantplan hire"},
	{header + "== About\nFormat version | 2", "format version 2, but this grantplan reads up to version 1"},
}

func TestRefuses(t *testing.T) {
	for _, c := range unreadable {
		_, err := planfile.Read(booktest.Book(c.sketch))
		if _, ok := errors.AsType[*planfile.Error](err); !ok || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got the error %v, want %q", err, c.want)
		}
	}
}

func TestReadValidRefusesADiagnosis(t *testing.T) {
	for status, valid := range map[string]bool{"optimal": true, "feasible": true, "infeasible": false, "stopped": false} {
		if _, err := planfile.ReadValid(booktest.Book(header, "== About\nStatus | "+status)); (err == nil) != valid {
			t.Errorf("%s: got the error %v", status, err)
		}
	}
}

func TestCellsOfARow(t *testing.T) {
	row := read(t, booktest.Book(strings.Replace(header, "Mar", "Remark | Mar", 1)+ada+"1")).Rows[0]
	jan := row.Months().First
	if diff := cmp.Diff([]string{"Plan!F2:G2", "Plan!I2", "Plan!R2"}, row.Cells(jan, jan+1, jan+2, jan+11)); diff != "" {
		t.Error(diff)
	}
}

func TestCellsOfAPortfolio(t *testing.T) {
	p := &portfolio.Portfolio{Setup: portfolio.Setup{
		Researchers: []portfolio.Researcher{{Name: "Ada"}}, Projects: []portfolio.Project{{Name: "ORBIT"}},
		Packages: []portfolio.WorkPackage{{Name: "WP1"}},
	}}
	f := read(t, booktest.Book(header+`ORBIT | WP1     | Ada | Booked    | 2027 | 99
		ORBIT | WP1     | Ada | Committed | 2027 |   | 10 | 0
		orbit | renamed | ADA | Committed | 2027 |   | 5
		ORBIT | WP1     | Ben | Committed | 2027 |   | 99
		GONE  | WP1     | Ada | Committed | 2027 |   | 99`))
	february := portfolio.NewMonth(2027, time.February)
	want := map[portfolio.Cell]float64{{Month: february}: 15, {Month: february + 1}: 0}
	if diff := cmp.Diff(want, f.Cells(p)); diff != "" {
		t.Error(diff)
	}
}

func TestANumberMatchesTheNameThatShowsIt(t *testing.T) {
	p := &portfolio.Portfolio{Setup: portfolio.Setup{
		Researchers: []portfolio.Researcher{{Name: "007"}}, Projects: []portfolio.Project{{Name: "ORBIT"}},
		Packages: []portfolio.WorkPackage{{Name: "1.1"}, {Name: "1.10"}, {Name: "2.00"}},
	}}
	f := read(t, booktest.Book(header+`ORBIT | '1.1 | '7 | | 2027 | 1
		ORBIT | '1.10 | '7 | | 2027 | 1
		ORBIT | '2    | '7 | | 2027 | 1`))
	if diff := cmp.Diff([]planfile.IDs{{Package: 0}, {Package: 1}, {Package: 2}}, f.Match(p)); diff != "" {
		t.Error(diff)
	}
}

// FuzzRead varies what the sheets say. The packing of a workbook is package grid's to withstand.
func FuzzRead(f *testing.F) {
	for _, c := range readable {
		f.Add(c.sketch)
	}
	for _, c := range unreadable {
		f.Add(c.sketch)
	}
	f.Fuzz(func(t *testing.T, sketch string) {
		file, err := planfile.Read(booktest.Book(sketch))
		if err != nil {
			if e, ok := errors.AsType[*planfile.Error](err); !ok || len(e.Faults) == 0 {
				t.Fatalf("the error %#v lists no fault", err)
			}
			return
		}
		for _, row := range file.Rows {
			for month, hours := range row.Figures() {
				named := row.Project != "" && row.Package != "" && row.Researcher != ""
				if !named || !(math.Abs(hours) <= 1e9) || month.Year() != row.Year || len(row.Cells(month)) != 1 {
					t.Fatalf("read %v hours in %s from %+v", hours, month, row)
				}
			}
		}
	})
}
