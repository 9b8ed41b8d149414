package formulate

import (
	"testing"

	"grantplan/internal/dev/generate"
	"grantplan/portfolio"
)

// staggered is one project whose work packages all begin together and end a month apart, with one person for all.
// The hours that they require together are more than the target.
func staggered(packages int) *portfolio.Portfolio {
	p := generate.Paper(1, 1)
	w, project := p.Packages[0], &p.Projects[0]
	w.Team, w.Hours, p.Packages = w.Team[:1], 80, nil
	project.Targets, p.Settings.UnderspendWeight, p.Settings.OverspendWeight = nil, 0, 0
	for k := range packages {
		w.Name, w.Months.Last = string(rune('A'+k)), w.Months.First+portfolio.Month(k+1)
		p.Packages = append(p.Packages, w)
	}
	return p
}

func TestOverlappingWorkPackagesNeedFewVariables(t *testing.T) {
	const packages = 24
	p := staggered(packages)
	if l := newLayout(newInputs(p, nil)); l.outlets > 2*packages+3 {
		t.Errorf("%d outlets for %d work packages", l.outlets, packages)
	}
	// The hours are spread evenly over all months, as even the first work package has two.
	hours, months := 80.0*packages, packages+1.0
	r := mustSolve(t, p, Options{})
	if want := p.Settings.TargetWeight * hours * hours / months; r.Objective < want-1e-6 || r.Objective > want+1e-6 {
		t.Errorf("objective %v, want %v", r.Objective, want)
	}
}

// All the work packages pull equally, so the solver's last digits must not choose which one is named.
func TestEqualCausesKeepTheOrderOfTheirNames(t *testing.T) {
	p := staggered(8)
	r := mustSolve(t, p, Options{Explain: true})
	if len(r.Bottlenecks) != len(p.Packages) {
		t.Fatalf("bottlenecks %v", r.Bottlenecks)
	}
	for k, b := range r.Bottlenecks {
		if int(b.Package) != k {
			t.Errorf("bottleneck %d is %s", k, p.Describe(b.Rule))
		}
	}
	for _, d := range r.Detours {
		if open := max(0, d.Months.Last-p.Packages[0].Months.Last); d.Cause.Package != portfolio.PackageID(open) {
			t.Errorf("%v is put down to %s", d.Months, p.Describe(d.Cause))
		}
	}
}
