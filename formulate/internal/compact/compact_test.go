package compact_test

import (
	"fmt"
	"math"
	"slices"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"grantplan/formulate"
	"grantplan/formulate/internal/compact"
	"grantplan/internal/dev/generate"
	"grantplan/internal/rules/audit"
	"grantplan/portfolio"
)

var january = portfolio.NewMonth(2027, time.January)

// off stands for the hours of someone who is not on a work package's team.
const off = -1

// A table is one month's hours, by work package and person.
type table [][]float64

// planOf returns a project and its plan, with a month for each table.
func planOf(months ...table) (*portfolio.Portfolio, portfolio.Plan) {
	p := &portfolio.Portfolio{Setup: portfolio.Setup{Projects: []portfolio.Project{{Name: "ORBIT"}}}}
	for r := range months[0][0] {
		p.Researchers = append(p.Researchers, portfolio.Researcher{Name: fmt.Sprint("R", r)})
	}
	var plan portfolio.Plan
	for w, row := range months[0] {
		p.Packages = append(p.Packages, portfolio.WorkPackage{Name: fmt.Sprint("WP", w)})
		for r := range row {
			l := portfolio.Line{Package: portfolio.PackageID(w), Researcher: portfolio.ResearcherID(r), First: january}
			for _, month := range months {
				l.Hours = append(l.Hours, month[w][r])
			}
			if row[r] != off {
				plan.Lines = append(plan.Lines, l)
			}
		}
	}
	return p, plan
}

func TestSplit(t *testing.T) {
	var (
		even     = table{{20, 20}, {20, 20}}
		straight = table{{40, 0}, {0, 40}}
		crossed  = table{{0, 40}, {40, 0}}
	)
	for _, c := range []struct {
		name                  string
		given, previous, want []table
		booked                []portfolio.Actual
		named                 []portfolio.PackageTarget
	}{
		{name: "one work package each", given: []table{even, even}, want: []table{straight, straight}},
		{name: "as in the previous plan", given: []table{even}, previous: []table{crossed}, want: []table{crossed}},
		{name: "and on after its end", given: []table{even, {{25, 25}, {25, 25}}}, previous: []table{crossed},
			want: []table{crossed, {{0, 50}, {50, 0}}}},
		{name: "as booked", given: []table{even}, want: []table{crossed},
			booked: []portfolio.Actual{{Package: 1, Researcher: 0, Month: january - 1, Hours: 5}}},
		{name: "someone makes room for a person with one work package",
			given: []table{{{5, 40}, {25, off}}}, want: []table{{{5, 40}, {25, off}}}},
		{name: "targets by work package come first", given: []table{even, even}, want: []table{even, straight},
			named: []portfolio.PackageTarget{{Months: portfolio.Span{First: january, Last: january}, Hours: 20}}},
		{name: "teams", given: []table{{{10, 30, off}, {20, 10, 5}}}, want: []table{{{0, 40, off}, {30, 0, 5}}}},
		{name: "no tiny line", given: []table{{{30.5, 10}, {9.5, 10}}}, want: []table{{{20.5, 20}, {19.5, 0}}}},
		{name: "equal months apart", given: []table{even, {{5, 35}, {0, 0}}, even},
			want: []table{straight, {{5, 35}, {0, 0}}, straight}},
	} {
		t.Run(c.name, func(t *testing.T) {
			p, got := planOf(c.given...)
			p.Actuals, p.Projects[0].PackageTargets = c.booked, c.named
			var previous portfolio.Plan
			if c.previous != nil {
				_, previous = planOf(c.previous...)
			}
			compact.Split(p, got, previous)
			_, want := planOf(c.want...)
			if diff := cmp.Diff(want, got); diff != "" {
				t.Error(diff)
			}
		})
	}
}

func evenPlan(tb testing.TB, p *portfolio.Portfolio) portfolio.Plan {
	tb.Helper()
	res, err := formulate.Solve(tb.Context(), p, formulate.Options{})
	if err != nil || res.Status != portfolio.Optimal {
		tb.Fatalf("the result is %+v, with the error %v", res, err)
	}
	return res.Plan
}

func compacted(p *portfolio.Portfolio, even, previous portfolio.Plan) portfolio.Plan {
	plan := portfolio.Plan{Lines: slices.Clone(even.Lines)}
	for i := range plan.Lines {
		plan.Lines[i].Hours = slices.Clone(plan.Lines[i].Hours)
	}
	compact.Split(p, plan, previous)
	return plan
}

// totals returns each cell's and each work package's hours in each month of each setup.
func totals(p *portfolio.Portfolio, plan portfolio.Plan) map[string]float64 {
	sums := map[string]float64{}
	for i, s := range p.Setups() {
		for _, l := range plan.Lines {
			for k, h := range l.Hours {
				if m := l.First + portfolio.Month(k); s.Has(l.Package, l.Researcher, m) {
					sums[fmt.Sprint(i, m, " cell ", p.Packages[l.Package].Project, l.Researcher)] += h
					sums[fmt.Sprint(i, m, " package ", l.Package)] += h
				}
			}
		}
	}
	return sums
}

// spareLines returns the most by which a project's month has more lines than people + work packages − 1.
func spareLines(p *portfolio.Portfolio, plan portfolio.Plan) int {
	spare, seen, most := map[string]int{}, map[string]bool{}, math.MinInt
	for _, l := range plan.Lines {
		for k, h := range l.Hours {
			if h == 0 {
				continue
			}
			month := fmt.Sprint(p.Packages[l.Package].Project, " ", l.First+portfolio.Month(k))
			spare[month]++
			for _, end := range []string{fmt.Sprint(month, " r", l.Researcher), fmt.Sprint(month, " w", l.Package)} {
				if !seen[end] {
					seen[end] = true
					spare[month]--
				}
			}
		}
	}
	for _, n := range spare {
		most = max(most, n+1)
	}
	return most
}

func TestKeepsEveryTotalWithFewLines(t *testing.T) {
	for seed := range 12 {
		p := generate.Crowded(generate.Options{
			Projects: 3, Seed: uint64(seed), Pending: seed % 2, Rules: seed%3 == 0, Booked: seed%4 == 0, Scenarios: seed > 7,
		})
		if seed%6 == 5 {
			p = generate.Paper(2, uint64(seed))
		}
		even := evenPlan(t, p)
		got := compacted(p, even, portfolio.Plan{})
		if diff := cmp.Diff(totals(p, even), totals(p, got), cmpopts.EquateApprox(0, 1e-6)); diff != "" {
			t.Errorf("seed %d: %s", seed, diff)
		}
		if v := audit.Judge(p, got, nil); !v.Valid() || v.Stray > 0 {
			t.Errorf("seed %d: the audit finds %+v", seed, v)
		}
		for _, plan := range []portfolio.Plan{got, compacted(p, even, even)} {
			if spare := spareLines(p, plan); spare > 0 && len(p.Scenarios) == 0 {
				t.Errorf("seed %d: a month has %d lines too many", seed, spare)
			}
		}
		if diff := cmp.Diff(got, compacted(p, even, got), cmpopts.EquateApprox(0, 1e-6)); diff != "" {
			t.Errorf("seed %d: the plan moved from itself: %s", seed, diff)
		}
	}
}

func BenchmarkSplit(b *testing.B) {
	p := generate.Paper(1000, 1)
	even := evenPlan(b, p)
	for b.Loop() {
		compacted(p, even, portfolio.Plan{})
	}
}
