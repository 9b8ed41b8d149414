package xlsx_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"grantplan/internal/dev/booktest"
	"grantplan/internal/workbook/table"
	"grantplan/xlsx"
)

type grants struct {
	Grants []grant `sheet:"Grants,required"`
	Shares []share `sheet:"Shares"`
}

type grant struct {
	xlsx.Row
	Name   string    `col:"Grant,required,key"`
	Budget float64   `col:"Budget,required" kind:"money"`
	Start  xlsx.When `col:"Start"`
	Funder string    `col:"Funder"`
}

type share struct {
	xlsx.Row
	Grant string  `col:"Grant,required" list:"Grants"`
	Hours float64 `col:"Hours,required" kind:"hours"`
}

func TestAGrantMayBeCalledLikeATotal(t *testing.T) {
	const one = "== Grants\nGrant | Budget | Start | Funder\nMOSS | 300 | 2027-03\n"
	const two = one + "KELP | 100 | 2027-03\n"
	for _, c := range []reading{
		{"with the budget of the row above", one + "SOMA | 300 | 2027-03", "MOSS SOMA", "", ""},
		{"called Total", one + "Total | 300 | 2027-03", "MOSS Total", "Grants!A3 row-role?", "read as data"},
		{"used on another sheet", one + "Total | 300 | 2027-03\n== Shares\nGrant | Hours\nMOSS | 5\nTotal | 5",
			"MOSS Total MOSS Total", "Grants!A3 row-role?", "read as data"},
		{"with nothing to tell it from a total", one + "SOMA | 300", "MOSS", "Grants!A3 row-role?", "not read"},
		{"filled in, and the sum of two", two + "SOMA | 400 | 2027-03", "", "Grants!A4 ambiguous", "also the sum"},
		{"a total with a formula and a date", two + "Total | =SUM(B2:B3) -> 400 | 2027-03", "MOSS KELP",
			"Grants!A4 row-role?", "not read"},
		{"a longer name", one + "Total synthesis | 300 | 2027-03", "MOSS Total synthesis", "", ""},
		{"a funder", one + "OIL | 300 | | Total", "MOSS OIL", "", ""},
		{"a total that lacks a budget", two + "Total | | | 2 funders", "MOSS KELP", "", ""},
		{"a note with a budget", one + "Source: | 20", "MOSS", "Grants!A3 row-role?", "note"},
	} {
		t.Run(c.name, func(t *testing.T) {
			in, d := xlsx.Decode[grants](xlsx.Load(booktest.Book(c.sketch)))
			var names []string
			for _, g := range in.Grants {
				names = append(names, g.Name)
			}
			for _, s := range in.Shares {
				names = append(names, s.Grant)
			}
			if got := places(d); got != c.problems || !strings.Contains(d.Text(0), c.says) {
				t.Errorf("got %q, want %q that say %q:\n%s", got, c.problems, c.says, d.Text(0))
			}
			if got := strings.Join(names, " "); !d.HasErrors() && got != c.rows {
				t.Errorf("got rows %q, want %q", got, c.rows)
			}
		})
	}
}

func TestTheAccountOfAWorkbook(t *testing.T) {
	_, d := xlsx.Decode[office](xlsx.Load(booktest.Book(`== People
Staff list
Person | Hourly cost | Room | Rate
       | €/h
Ana    | 50          | B1   | 50   | ask HR
Ben    | 40
       | 90
Note: from HR
       | 0
== Log
Anything
== Settings
Setting | Value | Remark
Weeks   | 52    | a year
First day`)))
	want := []string{
		`People: 2 rows read. Left out: row 1 (above the header); row 6 (a total); row 7 (a note or a heading); ` +
			`row 8 (nothing entered in the columns that are read). Columns not read: C "Room" (unknown header); ` +
			`D "Rate" (another column is read for the same thing); E (no header).`,
		"Log: not read, as it is none of this planner's sheets.",
		`Settings: 1 row read. Left out: row 3 (no value, so the default holds). ` +
			`Columns not read: C "Remark" (unknown header).`,
	}
	if got := d.Accounts(); !slices.Equal(got, want) {
		t.Errorf("got\n%s\nwant\n%s", strings.Join(got, "\n"), strings.Join(want, "\n"))
	}
}

// A sketchedRow is a row of a random table.
type sketchedRow struct {
	text    string
	isWhole bool // it has a name and a budget
}

// randomRows mixes data with totals, notes and headers, and with data that resembles those.
func randomRows(random *rand.Rand) (rows []sketchedRow) {
	pick := func(among ...string) string { return among[random.IntN(len(among))] }
	sum, last := 0, 100
	for i := range 1 + random.IntN(12) {
		name := pick(fmt.Sprint("G", i), fmt.Sprint("G", i), "Total", "SOMA", "Sum", "Subtotal", "Grand total",
			fmt.Sprint("Total synthesis ", i), fmt.Sprint("*G", i), fmt.Sprint("G", i, ":"), "Note:", "Grant")
		budget := []int{100 * (1 + random.IntN(3)), last, max(sum, 1)}[random.IntN(3)]
		figure := pick(fmt.Sprint(budget), fmt.Sprint(budget), fmt.Sprintf("=SUM(B2:B%d) -> %d", i+1, budget))
		details := pick("", " | 2027-03", " | 2027-03 | EU", " | | Total")
		if random.IntN(3) > 0 {
			rows = append(rows, sketchedRow{name + " | " + figure + details, true})
			sum, last = sum+budget, budget
			continue
		}
		rows = append(rows, sketchedRow{text: pick("", name, " | "+figure, "Grant | Budget", "Note: see HR", " | 0",
			"Postdocs {bold}", " | | | | beside", name+" | "+details)})
	}
	return rows
}

// Every filled row is read or is listed with why not, and one that could be data never goes without a diagnostic.
func TestEveryRowIsAccountedFor(t *testing.T) {
	seen := map[table.Role]int{}
	for seed := range uint64(600) {
		rows, sketch := randomRows(rand.New(rand.NewPCG(seed, 26))), "== Grants\nGrant | Budget | Start | Funder"
		for _, row := range rows {
			sketch += "\n" + row.text
		}
		in, d := xlsx.Decode[grants](xlsx.Load(booktest.Book(sketch)))
		isRead, isNamed := map[int]bool{}, map[int]bool{}
		for i := range in.Grants {
			isRead[in.Grants[i].At(&in.Grants[i].Name).Row] = true
		}
		for _, p := range d.List() {
			isNamed[p.Cell.Row] = true
		}
		for i, row := range rows {
			number := i + 2
			why, isListed := d.AccountOf("Grants").ReasonOf(number)
			seen[why.Role]++
			switch isData := isListed && why.Role == table.Data; {
			case isListed != (row.text != ""), isListed && why.Why == "":
				t.Fatalf("seed %d: row %d is listed as %v in\n%s", seed, number, why, sketch)
			case isData != isRead[number] && (!isData || !d.HasErrors()):
				t.Fatalf("seed %d: row %d is listed as %v, but read is %v in\n%s", seed, number, why, isRead[number], sketch)
			case row.isWhole && !isRead[number] && !isNamed[number]:
				t.Fatalf("seed %d: row %d is dropped in silence as %v from\n%s", seed, number, why, sketch)
			}
		}
	}
	for _, role := range []table.Role{table.Data, table.Repeated, table.Note, table.Total, table.Blank, table.Unsettled} {
		if seen[role] < 5 {
			t.Errorf("only %d rows had the role %d", seen[role], role)
		}
	}
}
