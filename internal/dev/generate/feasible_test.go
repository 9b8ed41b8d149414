package generate_test

import (
	"testing"
	"testing/quick"

	"grantplan/internal/dev/generate"
	"grantplan/internal/rules/audit"
)

func TestCrowdedIsFeasibleWithAnyOptions(t *testing.T) {
	feasible := func(seed uint64, size, pending uint8, rules, booked, scenarios bool) bool {
		o := generate.Options{Projects: 1 + int(size%12), Seed: seed, Rules: rules, Booked: booked, Scenarios: scenarios}
		o.Pending = int(pending) % o.Projects
		p, plan := generate.CrowdedWithPlan(o)
		verdict := audit.Judge(p, plan, nil)
		if !verdict.Valid() {
			t.Logf("%+v: %+v", o, verdict)
		}
		return verdict.Valid() && booked == (len(p.Actuals) > 0)
	}
	if err := quick.Check(feasible, &quick.Config{MaxCount: 200}); err != nil {
		t.Error(err)
	}
}
