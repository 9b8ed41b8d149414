package changes

import (
	"slices"
	"strings"
	"testing"

	"grantplan/internal/account"
	"grantplan/internal/dev/generate"
	"grantplan/portfolio"
)

func TestMovementAgainstTheSamePlanAndAgainstNone(t *testing.T) {
	p, plan := generate.CrowdedWithPlan(generate.Options{Projects: 2, Seed: 1})
	l, result := account.New(p, &plan, 0), &portfolio.Result{Status: portfolio.Feasible, Plan: plan}
	same := Movement(Compare(l, result, &Previous{Rows: Rows(l)}))
	if want := "No hours have moved since the previous plan."; same != want {
		t.Errorf("against itself: %q, want %q", same, want)
	}
	fromNothing := Movement(Compare(l, result, &Previous{Rows: slices.Values([]PreviousRow{})}))
	if want := " added and 0 hours removed."; !strings.HasSuffix(fromNothing, want) {
		t.Errorf("against an empty plan: %q, want it to end in %q", fromNothing, want)
	}
}
