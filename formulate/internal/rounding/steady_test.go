package rounding_test

import (
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"grantplan/formulate"
	"grantplan/internal/dev/generate"
	"grantplan/portfolio"
)

// switches returns how often a rounded line changes in each run of months that were equal before rounding.
func switches(unrounded, rounded []float64) (runs []int) {
	for k := range rounded {
		switch {
		case k == 0 || unrounded[k]-unrounded[k-1] > 1e-5 || unrounded[k-1]-unrounded[k] > 1e-5:
			runs = append(runs, 0)
		case rounded[k] != rounded[k-1]:
			runs[len(runs)-1]++
		}
	}
	return runs
}

// team is three people who are at capacity for two years, on work packages that need every step.
func team(step float64) *portfolio.Portfolio {
	p := solo(step)
	p.Researchers = slices.Repeat(p.Researchers, 3)
	p.Projects[0].Budget, p.Projects[0].Targets, p.Packages = 1e6, nil, nil
	for i, hours := range []float64{1001, 2503, 3696} {
		name := string(rune('A' + i))
		p.Researchers[i].Name = name
		p.Packages = append(p.Packages, portfolio.WorkPackage{
			Name: name, Months: portfolio.Span{First: january, Last: january + 23}, Hours: hours,
			Team: []portfolio.ResearcherID{0, 1, 2},
		})
	}
	return p
}

func TestALineChangesAtMostTwiceInEqualMonths(t *testing.T) {
	for _, split := range []portfolio.Split{portfolio.EvenSplit, portfolio.CompactSplit} {
		p := team(1)
		p.Settings.Split = split
		got := round(t, p)
		check(t, p, got)
		if got.Status == portfolio.Stopped {
			t.Fatalf("%s: missed %v", split, got.Rounding.Missed)
		}
		for _, l := range got.Plan.Lines {
			if n := switches(make([]float64, 24), l.Hours)[0]; n > 2 || slices.Max(l.Hours)-slices.Min(l.Hours) > 1 {
				t.Errorf("%s: a line has %v", split, l.Hours)
			}
		}
	}
}

func TestMostLinesNeverChangeAndNoneIsAdded(t *testing.T) {
	var runs, changed, restless, added int
	for seed := range 8 {
		p := generate.Crowded(options(seed))
		p.Settings.RoundTo, p.Settings.Split = 0.25, portfolio.CompactSplit
		res := solve(t, p, nil)
		for i, l := range roundResult(t.Context(), p, res, nil).Plan.Lines {
			unrounded := res.Plan.Lines[i].Hours
			for _, n := range switches(unrounded, l.Hours) {
				runs, changed, restless = runs+1, changed+min(n, 1), restless+min(n/3, 1)
			}
			for k, h := range l.Hours {
				if h > 0 && unrounded[k] == 0 {
					added++
				}
			}
		}
	}
	if changed > runs/5 || restless > runs/200 || added > runs/200 {
		t.Errorf("of %d runs, %d change and %d more than twice; %d figures were added", runs, changed, restless, added)
	}
}

// The minimum share needs a step more in each month, which either work package could take.
func TestAFinishedWorkPackageStaysEmpty(t *testing.T) {
	p := solo(1)
	p.Projects[0].Targets[0].MinShare = 0.401
	p.Packages = append(p.Packages, p.Packages[0])
	p.Packages[0].Hours, p.Packages[1].Name = 0, "WP2"
	lines := round(t, p).Plan.Lines
	if slices.Max(lines[0].Hours) > 0 || slices.Min(lines[1].Hours) != 41 {
		t.Errorf("got %v", lines)
	}
}

func TestNamesASmallerStepThatWorks(t *testing.T) {
	for _, c := range []struct{ capacity, required, step, want float64 }{
		{35, 100, 4, 2}, {35, 105, 7.5, 1}, {33.4, 100, 4, 0.1}, {100.0 / 3, 100, 1, 0},
	} {
		p := solo(c.step)
		p.Researchers[0].HoursPerMonth, p.Packages[0].Hours = c.capacity, c.required
		got := round(t, p)
		if got.Status != portfolio.Stopped || got.Rounding.SmallerStep != c.want {
			t.Errorf("%+v: the status is %s, and the step %v", c, got.Status, got.Rounding.SmallerStep)
		}
		p.Settings.RoundTo = c.want
		if c.want > 0 && round(t, p).Status == portfolio.Stopped {
			t.Errorf("%+v: the step does not work", c)
		}
	}
}

func TestUsesAnAcceptedShortfallOnlyWhereItMust(t *testing.T) {
	for _, c := range []struct {
		name                       string
		capacity, required, budget float64
		want                       float64 // hours in all; 0 for no valid plan
	}{
		{"not needed", 100, 101, 5000, 104},
		{"for capacity", 35, 100, 5000, 96},
		{"for a budget", 100, 101, 1020, 100},
		{"short before rounding", 100, 100, 985, 96},
		{"not enough", 35, 102, 5000, 0},
	} {
		p := solo(4)
		p.Settings.AcceptedShortfall = 0.05
		p.Researchers[0].HoursPerMonth, p.Packages[0].Hours, p.Projects[0].Budget = c.capacity, c.required, c.budget
		got, err := formulate.Plan(t.Context(), p, formulate.Options{})
		if err != nil {
			t.Fatal(err)
		}
		var hours float64
		if got.Status != portfolio.Stopped {
			hours = floats.Sum(got.Plan.Lines[0].Hours)
		}
		if short := hours > 0 && hours < c.required; hours != c.want || short != (got.Accepted != nil) {
			t.Errorf("%s: %v hours, want %v; accepted: %+v", c.name, hours, c.want, got.Accepted)
		}
	}
}
