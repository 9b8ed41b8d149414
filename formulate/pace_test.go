package formulate_test

import (
	"fmt"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
	"gonum.org/v1/gonum/floats"

	"grantplan/formulate"
	"grantplan/internal/dev/booktest"
	"grantplan/validate"
	"grantplan/xlsx"
)

func TestTheSplitFollowsTargetsByWorkPackage(t *testing.T) {
	const book = `== Researchers
Researcher | Hourly cost | Hours per month
Ana | 0 | 100
== Projects
Project | Budget | Start | Researchers
SUN | 0 | 2027-01 | Ana
== Work packages
Project | Work package | Start | End | Hours
SUN | A | 1 | 10 | %d
SUN | B | 1 | 10 | %d
SUN | C | 1 | 10 | %d
== Settings
Setting | Value
Split | %s
== Targets
Project | Researcher | Work package | Hours
SUN | Ana | A | 30
SUN | Ana | B | 10
`
	for _, c := range []struct {
		name, more string
		required   [3]int
		want       []float64
	}{
		{"nothing binds", "", [3]int{10, 90, 0}, []float64{300, 100, 0}},
		{"one needs more than its row", "", [3]int{10, 250, 0}, []float64{150, 250, 0}},
		{"one without a row needs hours", "", [3]int{10, 10, 40}, []float64{270, 90, 40}},
		{"a row for the whole goes by pace", "SUN | Ana | | 8", [3]int{10, 10, 20}, []float64{320, 120, 40}},
	} {
		for _, split := range []string{"even", "compact"} {
			text := fmt.Sprintf(book, c.required[0], c.required[1], c.required[2], split) + c.more
			p, problems := validate.Portfolio(xlsx.Load(booktest.Book(text)))
			if problems.HasErrors() {
				t.Fatal(problems.Text(0))
			}
			result, err := formulate.Solve(t.Context(), p, formulate.Options{})
			if err != nil {
				t.Fatal(err)
			}
			var got []float64
			for _, line := range result.Plan.Lines {
				got = append(got, floats.Sum(line.Hours))
			}
			if diff := cmp.Diff(c.want, got, cmpopts.EquateApprox(0, 1e-4)); diff != "" {
				t.Error(c.name, split, diff)
			}
		}
	}
}
