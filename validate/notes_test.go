package validate_test

import (
	"strings"
	"testing"

	"grantplan/portfolio"
)

const (
	notedPeople   = "== Researchers\nResearcher | Hourly cost | Hours per month | "
	notedProjects = "== Projects\nProject | Budget | Start | "
)

// peopleWith returns the usual researchers with further columns.
func peopleWith(headers, ana, ben string) string {
	return notedPeople + headers + "\nAna | 50 | 96 | " + ana + "\nBen | 30 | 140 | " + ben
}

func sunWith(headers, cells string) string {
	return notedProjects + headers + "\nSUN | 90000 | 2027-01 | " + cells
}

// figures returns what the plan of the small workbook depends on.
func figures(p *portfolio.Portfolio) (all []any) {
	for i := range p.Researchers {
		r := &p.Researchers[i]
		all = append(all, monthly(r.Capacity), monthly(r.Rate), r.Cover)
	}
	return append(all, p.Packages, len(p.Projects[0].Targets), p.SalaryCaps)
}

func TestNotesUnderLaterHeadersLeaveThePortfolioAsItWas(t *testing.T) {
	want := figures(sound(t))
	for _, c := range []problem{
		{"beside a cost", peopleWith("Annual salary | FTE | On-costs", "secret | 80 | 17500", ""),
			"Researchers!D2 bad-value?, Researchers!E2 out-of-range?, Researchers!F2 out-of-range?", "not read"},
		{"another unit", peopleWith("On-costs (€)", "17500", "900"), "Researchers!D1 unit?", `column "On-costs (€)"`},
		{"mostly words", peopleWith("Cover", "Ben", "0.5") + "\nCai | 0 | 0 | Ana",
			"Researchers!D2 bad-value?", `column "Cover"`},
		{"two headers", sunWith("End date | Project end", "2027-12 | 2028-06"), "Projects!E1 header?", "not read"},
		{"no names", sunWith("Researchers", "two students"), "Projects!D2 unknown-name?", "not read"},
		{"hours in words", sunWith("Hours", "see annex"), "Projects!D2 bad-value?", "not read"},
		{"no work package", "== Targets\nProject | Researcher | Share | WP\nSUN | Ana | 0.5 | field work\nSUN | Ben | 0.5",
			"Targets!D2 unknown-name?", "not read"},
		{"another table", "== Salary caps\nGrade | Ceiling\nA | 90000", "Salary caps!A1 missing-header?", "sheet is taken"},
	} {
		t.Run(c.name, func(t *testing.T) {
			p, d := read(c.sheets)
			if p == nil || places(d) != c.want || !strings.Contains(d.Text(0), c.says) {
				t.Fatalf("want %q that says %q, got\n%s", c.want, c.says, d.Text(0))
			}
			got := figures(p)
			equal(t, "people", got[:6], want[:6])
			equal(t, "work", got[len(got)-3:], want[6:])
		})
	}
}

func TestOneNoteLeavesTheRestOfItsColumn(t *testing.T) {
	p, d := read(peopleWith("Cover", "ask her", "0.5"))
	equal(t, "warnings", places(d), "Researchers!D2 bad-value?")
	equal(t, "cover", []*float64{p.Researchers[0].Cover, p.Researchers[1].Cover}, []*float64{nil, new(0.5)})
}

func TestWhatIsMeantIsNoNote(t *testing.T) {
	checkProblems(t, []problem{
		{"a slip", sunWith("Researchers", "Anna; two students"),
			"Projects!D2 unknown-name, Projects!D2 unknown-name", "Did you mean"},
		{"a later setting", peopleWith("Cover", "80", "") + "\n" + settings + "Split", "Researchers!D2 out-of-range", "80%"},
		{"beside salaries", peopleWith("Cover | Annual salary", "80", "") + "\nCai | | 150 | | 500",
			"Researchers!D2 out-of-range", "80%"},
		{"the only month", fromApril + "== Actuals\nProject | WP | Researcher | Date | Hours\nSUN | WP1 | Ana | soon | 5",
			"Actuals!D2 bad-value", "soon"},
		{"a cap in doubt", sunWith("Funder", "NIH") + "\n== Salary caps\nFunder | Cap\nNIH | '199,700",
			"Salary caps!B2 ambiguous", "without a thousands separator"},
	})
}
