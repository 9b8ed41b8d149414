package plan_test

import (
	"bytes"
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"slices"
	"sort"
	"testing"

	"grantplan/formulate"
	"grantplan/internal/app/plan"
	"grantplan/internal/dev/generate"
	"grantplan/internal/planner"
	"grantplan/portfolio"
	"grantplan/validate"
	"grantplan/xlsx"
)

// An institute works roughly as it is told, and exports its timesheets each month.
type institute struct {
	random  *rand.Rand
	exports []validate.Export
	worked  float64 // on projects, so far
}

// work adds the export of a month. People miss their hours by some 10%, and in one month of twenty they are away for
// half of it. One line in five names no task, and each is spread over some days.
func (in *institute) work(p *portfolio.Portfolio, planned portfolio.Plan, m portfolio.Month) {
	const days = 4
	export := []byte("User,Project,Task,Start date,Start time,Duration\n")
	presence := make([]float64, len(p.Researchers))
	for r := range presence {
		presence[r] = 1
		if in.random.IntN(20) == 0 {
			presence[r] = 0.5
			export = fmt.Appendf(export, "%s,Sick leave,,%s-01,09:00:00,70:00:00\n", p.Researchers[r].Name, m)
		}
	}
	for _, line := range planned.Lines {
		if !line.Months().Contains(m) {
			continue
		}
		w := &p.Packages[line.Package]
		hours := line.Hours[m-line.First] * presence[line.Researcher] * (1 + 0.1*in.random.NormFloat64())
		task, minutes := w.Name, int(math.Round(hours*60/days))
		if in.random.IntN(5) == 0 {
			task = ""
		}
		for day := 1; day <= days && minutes > 0; day++ {
			export = fmt.Appendf(export, "%s,%s,%s,%s-%02d,09:00:00,%02d:%02d:00\n",
				p.Researchers[line.Researcher].Name, p.Projects[w.Project].Name, task, m, 7*day, minutes/60, minutes%60)
			in.worked += float64(minutes) / 60
		}
	}
	in.exports = append(in.exports, validate.Export{
		Name: m.String() + ".csv", Open: func() (io.ReadCloser, error) { return io.NopCloser(bytes.NewReader(export)), nil },
	})
}

// leastScale returns the whole percentage of the budgets with which the work can only just be done, so that a bad
// month matters.
func leastScale(t *testing.T, p *portfolio.Portfolio) float64 {
	return float64(sort.Search(100, func(percent int) bool {
		result, err := formulate.Solve(t.Context(), p.ScaleBudgets(float64(percent)/100), formulate.Options{})
		return err == nil && result.Status == portfolio.Optimal
	})) / 100
}

func TestThreeYearsAreClosedMonthByMonth(t *testing.T) {
	shortfall, err := plan.NewOverride("Accepted shortfall", "2%")
	if err != nil {
		t.Fatal(err)
	}
	accepted := 0
	for seed := range uint64(2) {
		start := generate.Crowded(generate.Options{Projects: 6, Seed: seed + 1})
		options := plan.Options{
			Overrides: []plan.Override{shortfall}, BudgetScale: leastScale(t, start), PlanFrom: xlsx.ThisMonth,
		}
		var workbook bytes.Buffer
		if err := generate.Write(&workbook, start); err != nil {
			t.Fatal(err)
		}
		first := slices.MinFunc(start.Packages, func(a, b portfolio.WorkPackage) int {
			return int(a.Months.First - b.Months.First)
		}).Months.First

		in := institute{random: rand.New(rand.NewPCG(seed, 0))}
		for m := first; m <= first+36; m++ {
			loaded, d := plan.Planner(options).
				Load(planner.Input{Book: xlsx.Load(workbook.Bytes()), Exports: in.exports, Now: m.FirstDay()})
			if loaded == nil {
				t.Fatalf("seed %d, %s:\n%s", seed, m, d.Text(5))
			}
			p, unaccounted := loaded.(*plan.Problem).Portfolio, in.worked
			for _, a := range p.Actuals {
				unaccounted -= a.Hours
			}
			if math.Abs(unaccounted) > 1e-4 {
				t.Fatalf("seed %d, %s: %v hours were worked and are not booked", seed, m, unaccounted)
			}
			result, err := formulate.Plan(t.Context(), p, formulate.Options{})
			if err != nil || result.Status != portfolio.Optimal && result.Status != portfolio.Feasible {
				t.Fatalf("seed %d: there is no plan from %s; the error is %v", seed, m, err)
			}
			if result.Accepted != nil {
				accepted++
			}
			in.work(p, result.Plan, m)
		}
	}
	if accepted == 0 {
		t.Error("no month needs a shortfall, so this tests too little")
	}
}
