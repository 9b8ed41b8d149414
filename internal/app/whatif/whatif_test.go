package whatif

import (
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"grantplan/internal/dev/booktest"
	"grantplan/portfolio"
	"grantplan/templates"
	"grantplan/validate"
	"grantplan/xlsx"
)

// edit reads a flag and its text, as in "extend Ada, to 2027-12".
func edit(line string) (Edit, error) {
	flag, text, _ := strings.Cut(line, " ")
	return Kinds[slices.IndexFunc(Kinds, func(k *Kind) bool { return k.Flag == flag })].Parse(text)
}

func TestParseRefusesWithTheRemedy(t *testing.T) {
	for line, want := range map[string]string{
		"add-person , salary 52000, from 2028-03":                "the name is missing",
		"add-person A, from 2028-03":                             `needs a comma and then "salary"`,
		"add-person A, salary 52k, from 2028-03":                 "such as 52000",
		"add-person A, salary 52, from 2028-03":                  "such as 52000",
		"add-person A, salary -52000, from 2028-03":              "such as 52000",
		"add-person A, ftee 0.5, salary 52000, from 2028-03":     "is more than a name",
		"add-person A, salary 52000, fte 80, from 2028-03":       "such as 0.8 or 80%",
		"add-person A, salary 52000, on-costs 30, from 2028-03":  "such as 0.3 or 30%",
		"add-person A, salary 52000, from March":                 "such as 2028-03",
		"add-person A, salary 52000, from 03/04/2028":            "no clear date",
		"add-person A, salary 52000, from 2028-03, to 2028-02":   "ends before it starts",
		"add-person A, salary 52000, from 2028-03, from 2028-04": "given twice",
		"extend A, salary 52000, to 2028-03":                     `takes no "salary"`,
		"move-end A, to":                                         "nothing follows",
	} {
		if _, err := edit(line); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", line, err, want)
		}
	}
}

func TestParseReadsFiguresAsOfficesWriteThem(t *testing.T) {
	for _, parts := range []string{
		"salary 52000, fte 0.8, from 2028-03", "SALARY=52,000; FTE=80%; From=Mar 2028",
		"from 03/2028,fte 0,8,salary € 52.000,00", "salary: 52.000, fte: .8, from: 2028-03-01,",
	} {
		e, err := edit("add-person Vidal, Ana, " + parts)
		if err != nil || e.name != "Vidal, Ana" || e.salary != 52000 || *e.fte != 0.8 || firstDayText(e.from) != "2028-03" {
			t.Errorf("%s: got %+v, %v", parts, e, err)
		}
	}
}

func FuzzParse(f *testing.F) {
	for i, k := range Kinds {
		f.Add(uint8(i), k.Example)
	}
	f.Fuzz(func(t *testing.T, kind uint8, text string) {
		e, err := Kinds[int(kind)%len(Kinds)].Parse(text)
		if err == nil && (e.name == "" || e.from.IsZero() && e.to.IsZero() || e.fte != nil && !(*e.fte > 0)) {
			t.Errorf("%q gave %+v", text, e)
		}
	})
}

const lab = `
== Researchers
Researcher | Annual salary | From | To | Type | On-costs | Cover
Ada | 40000 | | 2027-06 | contracted | 0.25
Ada | 44000 | 2027-11 | 2028-12 | contracted | 0.25
Ben | 40000 | | | permanent | 0.1
== Availability
Researcher | From | To | FTE
Ada | 2027-03 | 2027-06 | 0.5
== Projects
Project | Balance | Start | End | Researchers
ORBIT | 90000 | 2027-01 | M12
TIDE | 50000 | 2027-01 | 2027-10 | Ben
== Work packages
Project | Work package | Start | End | Hours | Researchers
ORBIT | WP1 | 2027-01 | 2027-05 | 10 | Ada
ORBIT | WP2 | 2027-02 | 2027-12 | 10
== Targets
Project | Researcher | Share | From | To
ORBIT | Ada | 0.5 | | 2027-06
ORBIT | Ada | 0.4 | 2027-08 | 2027-08
ORBIT | Ben | 0.1 | | 2027-12
== Reporting periods
Project | Period | From | To
ORBIT | RP1 | M1 | M9
ORBIT | RP2 | M10 | M12
== Other costs
Project | Amount | Per month | From | To
ORBIT | | 100 | | M12
ORBIT | 600 | | 2027-07 | 2027-12
== Instalments
Project | Month | Amount
TIDE | M2 | 500
ORBIT | M10 | 1000
== Settings
Setting | Value
Aim | salaries
Balances as of | 2026-12
Salaries are | full-time
`

func read(t *testing.T, text string, edit func(*templates.Input)) *portfolio.Portfolio {
	t.Helper()
	p, diagnostics := validate.Options{Edit: edit}.Portfolio(xlsx.Load(booktest.Book(text)))
	if p == nil {
		t.Fatal(diagnostics.List())
	}
	return p
}

func TestAnEditEqualsTheSameTypedIn(t *testing.T) {
	// These say which cell a figure came from, and an added row has none.
	ignoreCells := cmp.FilterPath(func(path cmp.Path) bool {
		return strings.HasSuffix(path.Last().String(), "Source") || path.Last().String() == ".Typed"
	}, cmp.Ignore())
	for line, retyped := range map[string][]string{
		"add-person Cy, salary 30000, from 2027-04": {
			"permanent | 0.1", "permanent | 0.1\nCy | 30000 | 2027-04 | 2027-12 | contracted | 0.25 | 1",
			"2027-10 | Ben", "2027-10 | Ben; Cy", "10 | Ada", "10 | Ada; Cy", "== Reporting", "ORBIT | Cy\n== Reporting",
		},
		"extend Ada, to 2027-09": {
			"2027-06 | contracted", "2027-09 | contracted", "2027-06 | 0.5", "2027-09 | 0.5",
			"0.5 | | 2027-06", "0.5 | | 2027-07",
		},
		"extend Ada, to 2029-01": {"2028-12", "2029-01"},
		"extend Ada, to 2027-07, grants TIDE": {
			"2027-06", "2027-07", "2027-10 | Ben", "2027-10 | Ben; Ada",
		},
		"move-end ORBIT, to 2028-03": {
			"M12", "M15", "2027-12 | 10", "2028-03 | 10", "0.1 | | 2027-12", "0.1 | | 2028-03",
		},
		"move-end ORBIT, to 2027-07": {
			"ORBIT | RP2 | M10 | M12\n", "", "ORBIT | M10 | 1000\n", "", "ORBIT | Ada | 0.4 | 2027-08 | 2027-08\n", "",
			"M12", "M7", "M9", "M7", "2027-12", "2027-07",
		},
		"move-end TIDE, to 2027-11-15": {"2027-10 | Ben", "2027-11-15 | Ben"},
	} {
		t.Run(line, func(t *testing.T) {
			e, err := edit(line)
			if err != nil {
				t.Fatal(err)
			}
			before := read(t, lab, nil)
			got := read(t, lab, func(in *templates.Input) { _, err = Apply([]Edit{e}, in, before) })
			if err != nil {
				t.Fatal(err)
			}
			want := read(t, strings.NewReplacer(retyped...).Replace(lab), nil)
			if diff := cmp.Diff(want, got, ignoreCells); diff != "" {
				t.Error(diff)
			}
		})
	}
}

func TestEditsThatDoNotFitAreRefused(t *testing.T) {
	before := read(t, lab, nil)
	for line, want := range map[string]string{
		"extend Ben, to 2030-01":                               "has no end",
		"extend Ada, to 2027-12":                               "already runs until 2028-12",
		"move-end ORBIT, to 2027-01":                           "WP2 of ORBIT starts only in 2027-02",
		"add-person Cy, salary 30000, from 2028-01":            "no grant in hand runs from 2028-01",
		"add-person Cy, salary 900, from 2027-11, grants TIDE": "TIDE does not run in those months",
	} {
		e, err := edit(line)
		if err != nil {
			t.Fatal(err)
		}
		read(t, lab, func(in *templates.Input) { _, err = Apply([]Edit{e}, in, before) })
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", line, err, want)
		}
	}
}
