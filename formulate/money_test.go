package formulate

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"grantplan/internal/dev/generate"
	"grantplan/internal/dev/long"
	"grantplan/lsq"
	"grantplan/portfolio"
)

// withBalances returns a portfolio in which a part of each budget is still to come, beside other costs, tuition and
// indirect costs. The money is multiplied by plenty.
func withBalances(seed uint64, plenty float64) *portfolio.Portfolio {
	p, random := generate.Crowded(generate.Options{Projects: 3, Seed: seed, Booked: true}), rand.New(rand.NewPCG(seed, 1))
	p.Settings.Aim, p.Settings.BalancesAsOf = portfolio.TargetsAim, p.Settings.PlanFrom-2
	p.Settings.OverspendWeight = math.Inf(1)
	for i := range p.Researchers {
		p.Researchers[i].Tuition = float64(3000 * random.IntN(2))
	}
	lives := make([]portfolio.Span, len(p.Projects))
	for i := range lives {
		lives[i] = noMonths
	}
	for _, w := range p.Packages {
		lives[w.Project] = lives[w.Project].Hull(p.Settings.Open(w.Months))
	}
	for i, life := range lives {
		q := &p.Projects[i]
		if life.Len() == 0 {
			continue
		}
		q.IncludesIndirect, q.IndirectRate = random.IntN(3) > 0, new(0.25)
		money := plenty * 1.3 * q.Budget
		q.Balance = new(math.Round(0.3 * money))
		for _, part := range []int{1, 2} {
			month := life.First + portfolio.Month(part*life.Len()/3)
			q.Instalments = append(q.Instalments, portfolio.Instalment{Month: month, Amount: math.Round(0.35 * money)})
		}
		q.OtherCosts = []portfolio.OtherCost{
			{Months: life, PerMonth: 50, Indirect: true},
			{Months: portfolio.Span{First: life.Last, Last: life.Last}, PerMonth: float64(random.IntN(900) - 300)},
		}
	}
	return p
}

// lowestBalance keeps the books of every project with a balance, month by month and without package funds.
func lowestBalance(p *portfolio.Portfolio, plan portfolio.Plan) float64 {
	lowest := math.Inf(1)
	for id := range p.Projects {
		q, flows, load := &p.Projects[id], map[portfolio.Month]float64{}, 1.0
		if q.Balance == nil {
			continue
		}
		if q.IncludesIndirect {
			load += *q.IndirectRate
		}
		work := func(w portfolio.PackageID, r portfolio.ResearcherID, m portfolio.Month, hours, pay float64) {
			if who := &p.Researchers[r]; int(p.Packages[w].Project) == id && who.Capacity(m) > 0 {
				flows[m] -= pay*load + who.Tuition/12*hours/who.Capacity(m)
			}
		}
		for _, a := range p.Actuals {
			work(a.Package, a.Researcher, a.Month, a.Hours, a.Cost)
		}
		for _, l := range plan.Lines {
			for m := range l.Months().All() {
				work(l.Package, l.Researcher, m, l.Hours[m-l.First], l.Hours[m-l.First]*p.Researchers[l.Researcher].Rate(m))
			}
		}
		for _, instalment := range q.Instalments {
			flows[instalment.Month] += instalment.Amount
		}
		for _, c := range q.OtherCosts {
			for m := range c.Months.All() {
				flows[m] -= c.PerMonth * map[bool]float64{false: 1, true: load}[c.Indirect]
			}
		}
		for m, balance := p.Settings.BalancesAsOf+1, *q.Balance; m <= q.OtherCosts[0].Months.Last; m++ {
			balance += flows[m]
			lowest = min(lowest, balance)
		}
	}
	return lowest
}

func TestNoMonthEndsBelowZero(t *testing.T) {
	heldBack := 0 // plans that wait for an instalment
	for seed := range long.Pick[uint64](4, 30) {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			p := withBalances(seed, 1.2)
			p.Settings.UnderspendWeight = 1 // so that the money binds
			for i := range p.Packages {
				p.Packages[i].Hours /= 2
			}
			got := mustSolve(t, p, Options{Explain: true})
			if lowest := lowestBalance(p, got.Plan); lowest < -0.005 {
				t.Errorf("the lowest balance is %v", lowest)
			}
			if slices.ContainsFunc(got.Bottlenecks, func(b portfolio.Bottleneck) bool { return b.Kind == portfolio.Balance }) {
				heldBack++
			}
			want, err := minimise(t.Context(), &newLiteral(p, nil).problem, lsq.Settings{})
			if err != nil || math.Abs(got.Objective-want.Objective) > 2e-7*want.Objective {
				t.Errorf("objective %v; the model with a variable for each month has %+v, error %v", got.Objective, want, err)
			}

			p.Settings.RoundTo = 0.5
			rounded, err := Plan(t.Context(), p, Options{})
			if err != nil || rounded.Status == portfolio.Stopped {
				t.Fatalf("rounding gives %v, error %v", rounded, err)
			}
			if lowest := lowestBalance(p, rounded.Plan); lowest < -0.005 {
				t.Errorf("rounded, the lowest balance is %v", lowest)
			}
		})
	}
	if heldBack < 2 {
		t.Errorf("only %d plans wait for an instalment, so the rule is hardly tried", heldBack)
	}
}

func TestMoreMoneyIsAdvisedAsABalance(t *testing.T) {
	p := withBalances(1, 0.5)
	result, err := Solve(t.Context(), p, Options{Explain: true})
	if err != nil || result.Status != portfolio.Infeasible {
		t.Fatalf("result %v, error %v", result, err)
	}
	changes, seen := result.Diagnosis.Remedies[0].Changes, map[portfolio.ProjectID]bool{}
	for _, c := range changes {
		if c.From != *p.Projects[c.Project].Balance || seen[c.Project] {
			t.Errorf("%+v is not the one change of its project's balance", c)
		}
		seen[c.Project] = true
	}
	mended := p.With(changes...)
	if lowest := lowestBalance(mended, mustSolve(t, mended, Options{}).Plan); lowest < -0.005 || lowest > 1 {
		t.Errorf("with the remedy, the lowest balance is %v", lowest)
	}
}
