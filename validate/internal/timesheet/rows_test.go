package timesheet

import (
	"bytes"
	"fmt"
	"io"
	"maps"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"grantplan/internal/dev/booktest"
	"grantplan/internal/workbook/parse"
	"grantplan/internal/workbook/table"
	"grantplan/templates"
	"grantplan/xlsx"
)

var someNames = TermsOf(&templates.Input{
	Researchers:  []templates.Researcher{{Name: "Ana"}, {Name: "Soma Roy"}},
	Projects:     []templates.Project{{Name: "SUN"}, {Name: "SOMA"}},
	WorkPackages: []templates.WorkPackage{{Name: "Total synthesis"}},
}, new(xlsx.Diagnostics))

// booked returns the hours that count in each month, then the diagnostics, and the table.
func booked(data []byte) (string, *Table, *xlsx.Diagnostics) {
	d := new(xlsx.Diagnostics)
	tables := Read("t", func() (io.ReadCloser, error) { return io.NopCloser(bytes.NewReader(data)), nil }, someNames, d)
	hours := map[string]float64{}
	var t *Table
	if len(tables) > 0 {
		t = tables[0]
		sums, _ := t.Sums(&Notation{}, d)
		for _, s := range sums {
			hours[s.Month.String()] += s.Hours
		}
	}
	var parts []string
	for _, month := range slices.Sorted(maps.Keys(hours)) {
		parts = append(parts, fmt.Sprintf("%s %.6g", month, hours[month]))
	}
	for _, p := range d.List() {
		parts = append(parts, fmt.Sprintf("%s %s %d", p.Severity, p.Code, p.Cell.Row))
	}
	return strings.Join(parts, "; "), t, d
}

func TestTotalsHeadersAndMatrices(t *testing.T) {
	const (
		head = "Date,User,Project,Task,Hours,Client\n"
		day  = "2027-03-01,"
		two  = head + day + "Ana,SUN,A,4\n" + day + "Ana,SUN,B,4\n"
	)
	for _, c := range []struct{ name, text, want string }{
		{"a dated subtotal", two + day + "Ana,SUN,Total,8\n", "2027-03 8; warning row-role 4"},
		{"subtotals within subtotals", two + day + "Ana,SUN,Subtotal,8\n" + day + "Ana,MOON,A,1:30\n" +
			day + "Ana,MOON,Total MOON,1:30\n" + day + "Ana,,Total Ana,9.5\n", "2027-03 9.5; warning row-role 4"},
		{"a subtotal of rounded entries", head + strings.Repeat(day+"Ana,SUN,A,0.33\n", 3) + day + "Ana,SUN,Summe,1\n",
			"2027-03 0.99; warning row-role 5"},
		{"a total that does not add up", two + day + "Ana,SUN,Total,7\n", "error ambiguous 4"},
		{"a longer name that adds up", two + day + "Ana,SUN,Total fieldwork,8\n", "error ambiguous 4"},
		{"a known work package", two + day + "Ana,SUN,Total synthesis,8\n", "2027-03 16"},
		{"a known project", two + day + "Ana,SOMA,A,8\n", "2027-03 16"},
		{"a known person", two + day + "Soma,SUN,A,8\n", "2027-03 16"},
		{"a total in a column that is not read", two + day + "Ana,SUN,,8,Total\n", "2027-03 8; warning row-role 4"},
		{"a client called Total", head + strings.Repeat(day+"Ana,SUN,A,4,Total\n", 2) + day + "Ana,SUN,A,8,Total\n",
			"2027-03 16; warning row-role 2"},
		{"SAP's total", two + ",Ana,Result,,8\n", "2027-03 8"},
		{"a second header in another order", two + "Date,Project,User,Task,Hours\n" + day + "SUN,Ana,A,1\n",
			"error header 4"},

		{"a line break in a header", "Date,User,Project,\"Duration\n(minutes)\"\n" + day + "Ana,SUN,18\n", "2027-03 0.3"},
		{"a unit on a line of its own", "Date,User,Project,\"Duration\nminutes\"\n" + day + "Ana,SUN,18\n", "2027-03 0.3"},
		{"a unit after in", "Date,User,Project,Duration in minutes\n" + day + "Ana,SUN,18\n", "2027-03 0.3"},
		{"a row of units", "Date,User,Project,Duration\n,,,(min)\n" + day + "Ana,SUN,18\n", "2027-03 0.3"},
		{"a header of two rows", "Work,User,Project,Hours\ndate,,code,worked\n" + day + "Ana,SUN,2\n", "2027-03 2"},
		{"a title like a header", "User,Ana,Project,SUN,Date,today\nHours,all\n" + two, "2027-03 8"},
		{"CR and a quoted LF", "Date,User,Project,Notes,Hours\r" + day + "Ana,SUN,\"a\nb\",2\r" + day + "Ana,SUN,,1\r",
			"2027-03 3"},

		{"months across", "Project;User;2027-02;Mar 2027;Total hours\nSUN;Ana;;88;88\nMOON;Ana;7,5;-;7,5\n;;7,5;88;95,5\n",
			"2027-02 7.5; 2027-03 88"},
		{"months under years", ",,2026,2027\nProject,User,Dec,Jan\nSUN,Ana,5,6\n", "2026-12 5; 2027-01 6"},
		{"months with no year", "Project,User,Dec,Jan\nSUN,Ana,5,6\n", "error ambiguous 1"},
		{"a total row", "Project,User,2027-02\nSUN,Ana,5\nMOON,Ana,6\nTotal,Ana,11\n", "2027-02 11; warning row-role 4"},
		{"days across", "Project,User,2027-02-27,2027-02-28,2027-03-01\nSUN,Ana,1,1,0.5\n", "2027-02 2; 2027-03 0.5"},
		{"days in an unknown order", "Project,User,01/03/2027,02/03/2027\nSUN,Ana,5,6\n", "error ambiguous 2"},
		{"shares or hours", "Project,User,2027-02,2027-03\nSUN,Ana,0.5,1\n", "error ambiguous 2"},
		{"a stray heading", "Project,User,2027-02,Mrach\nSUN,Ana,5,6\n", "2027-02 5; warning header 1"},
		{"another block of months", "Project,User,Dec 2026\nSUN,Ana,5\nProject,User,Jan 2027\nSUN,Ana,6\n", "error header 3"},
	} {
		if got, _, d := booked([]byte(c.text)); got != c.want {
			t.Errorf("%s gives %q, want %q\n%s", c.name, got, c.want, d.Text(0))
		}
	}
}

func TestAMatrixInAWorkbook(t *testing.T) {
	got, _, d := booked(booktest.Book("== Hours\nProject | User | 46419 {date} | 46447 {date}\nSUN | Ana | | 88\n" +
		"MOON | Ana | 2 | 0\nTotal | | =SUM(C2:C3) -> 2 | =SUM(D2:D3) -> 88"))
	if want := "2027-02 2; 2027-03 88"; got != want {
		t.Errorf("got %q, want %q\n%s", got, want, d.Text(0))
	}
}

func TestTheAccountOfAnExport(t *testing.T) {
	_, _, d := booked([]byte("Report\nDate,User,Project,Hours,Status,Tags\n2027-03-01,Ana,SUN,4,Approved,x\n" +
		"2027-03-02,Ana,SUN,4,Rejected\n2027-03-03,Ana,SUN,\nTotal,,,8\nPrinted today\n"))
	want := []string{`t: 1 row read. Left out: row 1 (above the header); row 4 (rejected, cancelled or deleted); ` +
		`row 5 (no time); row 6 (a total); row 7 (a note or a heading). Columns not read: F "Tags" (unknown header).`}
	if got := d.Accounts(); !slices.Equal(got, want) {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}

// Every filled line is booked or is listed with why not, and a whole entry never goes without a diagnostic.
func TestEveryLineIsAccountedFor(t *testing.T) {
	const head = "Date,User,Project,Task,Hours,Client"
	seen := map[table.Role]int{}
	for seed := range uint64(300) {
		random := rand.New(rand.NewPCG(seed, 26))
		pick := func(among ...string) string { return among[random.IntN(len(among))] }
		lines, hours, sum := []string{head}, map[int]float64{}, 0 // hours are those of the whole entries, by line
		for len(lines) < 7 {
			h := []int{4, 4, 8, max(sum, 1)}[random.IntN(4)]%24 + 1 - random.IntN(2)
			line := pick("", head, fmt.Sprint(",,,,", h), fmt.Sprint("Total,,,,", h), "Printed today", ",,,,,beside")
			if random.IntN(4) > 0 {
				line = fmt.Sprintf("2027-03-01,%s,%s,%s,%d,%s", pick("Ana", "Ana", "Soma"), pick("SUN", "SUN", "SOMA"),
					pick("A", "A", "A", "", "Note: late", "Total", "Total synthesis"), h, pick("", "", "", "", "Total"))
				hours[len(lines)+1], sum = float64(h), sum+h
			}
			lines = append(lines, line)
		}
		text := strings.Join(lines, "\n") + "\n"
		got, read, d := booked([]byte(text))
		total := 0.0
		for i, line := range lines {
			why, isListed := read.account.ReasonOf(i + 1)
			seen[why.Role]++
			h, isWhole := hours[i+1]
			switch {
			case isListed != (line != ""):
				t.Fatalf("seed %d: line %d is listed as %v in\n%s", seed, i+1, why, text)
			case why == table.Read:
				total += h
			case isWhole && !isNamedIn(d, i+1):
				t.Fatalf("seed %d: line %d is dropped in silence as %v from\n%s", seed, i+1, why, text)
			}
		}
		if want := fmt.Sprintf("2027-03 %.6g;", total); !d.HasErrors() && total > 0 && !strings.HasPrefix(got+";", want) {
			t.Fatalf("seed %d: got %q, but the lines that are listed as read give %q in\n%s", seed, got, want, text)
		}
	}
	for _, role := range []table.Role{table.Data, table.Repeated, table.Note, table.Total, table.Blank, table.Unsettled} {
		if seen[role] < 5 {
			t.Errorf("only %d lines had the role %d", seen[role], role)
		}
	}
}

// isNamedIn reports whether a diagnostic is at a line, or lists it.
func isNamedIn(d *xlsx.Diagnostics, line int) bool {
	return slices.ContainsFunc(d.List(), func(p xlsx.Diagnostic) bool {
		_, later, _ := strings.Cut(p.Message, "The same goes for")
		return p.Cell.Row == line || slices.Contains(parse.Words(later), strconv.Itoa(line))
	})
}

func BenchmarkAMillionEntries(b *testing.B) {
	text := bytes.NewBufferString("Project,Client,Description,Task,User,Email,Start Date,Start Time,Duration (h)\n")
	for i := range 1_000_000 {
		fmt.Fprintf(text,
			"P%d,University,Some work on sample %d,WP%d,Person %d,p%[4]d@example.org,2027-%02d-%02d,%02d:00,0:%02d\n",
			i%20, i, i%3, i%100, 1+i/90_000, 1+i/3300%28, 7+i/300%11, 10+i%50)
	}
	for b.Loop() {
		if _, _, d := booked(text.Bytes()); d.HasErrors() {
			b.Fatal(d.Text(3))
		}
	}
}
