package rounding_test

import (
	"context"
	"fmt"
	"math"
	"runtime"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"

	"grantplan/formulate"
	"grantplan/internal/dev/generate"
	"grantplan/internal/rules/audit"
	"grantplan/portfolio"
)

func options(seed int) generate.Options {
	return generate.Options{
		Projects: 2 + seed%3, Seed: uint64(seed), Pending: seed % 4 / 3,
		Rules: seed%2 == 0, Booked: seed%3 == 0, Scenarios: seed%5 == 0, Funders: seed%4 == 2 || seed%12 == 3,
	}
}

// check holds a rounded result against the audit, whether or not it is valid.
func check(t *testing.T, p *portfolio.Portfolio, got *portfolio.Result) {
	t.Helper()
	step := p.Settings.RoundTo
	for _, line := range got.Plan.Lines {
		for _, h := range line.Hours {
			if h < 0 || math.Abs(math.Remainder(h, step)) > 1e-9 {
				t.Fatalf("%v hours are not in steps of %v", h, step)
			}
		}
	}
	v := audit.NewModel(p).JudgeRounded(got.Plan, nil)
	switch {
	case v.Stray > 0, v.Valid() == (got.Status == portfolio.Stopped), !slices.Equal(v.Breaches, got.Rounding.Missed):
		t.Errorf("the result is %s and misses %v, but the audit finds %+v", got.Status, got.Rounding.Missed, v)
	case v.Objective != got.Objective, v.Valid() && v.Objective < got.Bound*(1-1e-6):
		t.Errorf("the objective is %v with the bound %v, but the audit finds %v", got.Objective, got.Bound, v.Objective)
	}
}

// A generated portfolio has a valid plan in quarter hours, so rounding to those or to hundredths must succeed.
func TestAgreesWithTheAudit(t *testing.T) {
	for seed := range 12 {
		p := generate.Crowded(options(seed))
		res := solve(t, p, nil)
		for _, step := range []float64{0.01, 0.25, 0.5, 1, 4} {
			t.Run(fmt.Sprint(seed, "/", step), func(t *testing.T) {
				p.Settings.RoundTo = step
				got := roundResult(t.Context(), p, res, nil)
				check(t, p, got)
				if step <= 0.25 && got.Status == portfolio.Stopped {
					t.Errorf("missed %v", got.Rounding.Missed)
				}
			})
		}
	}
}

// Rules on hours leave no play at all here: a known plan uses every hour that anyone has, and all are required.
func TestFindsAnExactFit(t *testing.T) {
	for seed := range uint64(20) {
		p, known := generate.CrowdedWithPlan(generate.Options{Projects: 2 + int(seed%5), Seed: seed})
		p.Settings.RoundTo, p.Settings.OverspendWeight = 0.25, 0
		for w := range p.Packages {
			p.Packages[w].Hours = 0
		}
		used := make([]map[portfolio.Month]float64, len(p.Researchers))
		for r := range used {
			used[r] = map[portfolio.Month]float64{}
		}
		for _, line := range known.Lines {
			for k, h := range line.Hours {
				p.Packages[line.Package].Hours += h
				used[line.Researcher][line.First+portfolio.Month(k)] += h
			}
		}
		for r, months := range used {
			for m, h := range months {
				p.Researchers[r].Changes = append(p.Researchers[r].Changes,
					portfolio.Availability{Months: portfolio.Span{First: m, Last: m}, HoursPerMonth: &h})
			}
		}
		got := round(t, p)
		check(t, p, got)
		if got.Status == portfolio.Stopped {
			t.Errorf("seed %d: missed %v", seed, got.Rounding.Missed)
		}
	}
}

// barelyEnough returns p with budgets that are a thousandth above the least for which there is any plan.
func barelyEnough(t *testing.T, p *portfolio.Portfolio) *portfolio.Portfolio {
	t.Helper()
	tooLittle, enough := 0.5, 1.0
	for range 12 {
		scale := (tooLittle + enough) / 2
		res, err := formulate.Solve(t.Context(), p.ScaleBudgets(scale), formulate.Options{})
		if err != nil {
			t.Fatal(err)
		}
		if res.Status == portfolio.Optimal {
			enough = scale
		} else {
			tooLittle = scale
		}
	}
	return p.ScaleBudgets(1.001 * enough)
}

// The search alone jams on these, a little over a budget or a period budget.
func TestKeepsBudgetsThatAreBarelyEnough(t *testing.T) {
	for _, o := range []generate.Options{
		{Projects: 1, Seed: 18}, {Projects: 2, Seed: 27}, {Projects: 1, Seed: 64, Rules: true},
	} {
		p := barelyEnough(t, generate.Crowded(o))
		p.Settings.RoundTo = 0.01
		got := round(t, p)
		check(t, p, got)
		if got.Status == portfolio.Stopped {
			t.Errorf("%+v: missed %v", o, got.Rounding.Missed)
		}
	}
}

// reversed returns p, which has no scenarios or actuals, with its people and work in the opposite order.
func reversed(p *portfolio.Portfolio) *portfolio.Portfolio {
	q := *p
	q.Researchers, q.Projects, q.Packages = slices.Clone(p.Researchers), slices.Clone(p.Projects), slices.Clone(p.Packages)
	slices.Reverse(q.Researchers)
	slices.Reverse(q.Projects)
	slices.Reverse(q.Packages)
	last := portfolio.ResearcherID(len(p.Researchers) - 1)
	for i := range q.Projects {
		targets := slices.Clone(q.Projects[i].Targets)
		for k := range targets {
			targets[k].Researcher = last - targets[k].Researcher
		}
		q.Projects[i].Targets = targets
	}
	for i := range q.Packages {
		w := &q.Packages[i]
		w.Project, w.Team = portfolio.ProjectID(len(p.Projects)-1)-w.Project, slices.Clone(w.Team)
		for k := range w.Team {
			w.Team[k] = last - w.Team[k]
		}
		slices.Sort(w.Team)
	}
	return &q
}

func byName(p *portfolio.Portfolio, plan portfolio.Plan) map[[3]string][]float64 {
	lines := map[[3]string][]float64{}
	for _, l := range plan.Lines {
		w := &p.Packages[l.Package]
		lines[[3]string{p.Projects[w.Project].Name, w.Name, p.Researchers[l.Researcher].Name}] = l.Hours
	}
	return lines
}

func TestIgnoresRowOrderAndCores(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	for seed := range 12 {
		p := generate.Crowded(generate.Options{Projects: 4, Seed: uint64(seed), Rules: seed%2 == 0, Pending: seed % 3 / 2})
		p.Settings.RoundTo = []float64{0.01, 0.25, 1}[seed/4]
		q := reversed(p)
		runtime.GOMAXPROCS(1)
		want := byName(p, round(t, p).Plan)
		runtime.GOMAXPROCS(4)
		if !cmp.Equal(want, byName(q, round(t, q).Plan)) {
			t.Errorf("seed %d: the plans differ", seed)
		}
	}
}

// An expiringContext is a context that ends once it has been asked so many times.
type expiringContext struct {
	context.Context
	left int
}

func (f *expiringContext) Err() error {
	f.left--
	if f.left < 0 {
		return context.Canceled
	}
	return nil
}

// Wherever it is cut short, the result is a valid plan or none: never one whose misses are blamed on the step.
func TestGivesWayToItsContext(t *testing.T) {
	p := generate.Crowded(generate.Options{Projects: 3, Seed: 2, Rules: true})
	p.Settings.RoundTo = 0.25
	res := solve(t, p, nil)
	whole := &expiringContext{t.Context(), math.MaxInt}
	roundResult(whole, p, res, nil)
	asked, seen := math.MaxInt-whole.left, map[portfolio.Status]bool{}
	for i := range 21 {
		ctx := &expiringContext{t.Context(), (asked - 1) * i / 20}
		got := roundResult(ctx, p, res, nil)
		seen[got.Status] = true
		if got.Status != portfolio.Stopped {
			check(t, p, got)
		} else if got.Rounding != nil || len(got.Plan.Lines) > 0 {
			t.Errorf("cut short at %d of 20, it left an invalid plan", i)
		}
		if ctx.left < -20 {
			t.Errorf("cut short at %d of 20, it went on for %d more steps", i, -ctx.left)
		}
	}
	if !seen[portfolio.Stopped] || !seen[portfolio.Feasible] {
		t.Errorf("the results were %v, want none at first and valid ones later", seen)
	}
}

func BenchmarkRound(b *testing.B) {
	crowded := func(projects int) func() *portfolio.Portfolio {
		return func() *portfolio.Portfolio {
			return generate.Crowded(generate.Options{Projects: projects, Seed: 1, Rules: true})
		}
	}
	for _, c := range []struct {
		name  string
		build func() *portfolio.Portfolio
	}{
		{"crowded-30", crowded(30)}, {"crowded-300", crowded(300)}, {"crowded-1000", crowded(1000)},
		{"paper-1000", func() *portfolio.Portfolio { return generate.Paper(1000, 1) }},
	} {
		b.Run(c.name, func(b *testing.B) {
			p := c.build()
			p.Settings.RoundTo = 0.25
			res := solve(b, p, nil)
			for b.Loop() {
				got := roundResult(b.Context(), p, res, nil)
				if got.Status == portfolio.Stopped {
					b.Fatalf("missed %v", got.Rounding.Missed)
				}
				b.ReportMetric(100*(got.Objective/res.Objective-1), "%cost")
			}
		})
	}
}
