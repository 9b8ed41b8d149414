package model

import (
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"
)

func linked(after ...[]int) []Activity {
	activities := make([]Activity, len(after))
	for a := range after {
		activities[a].After = after[a]
	}
	return activities
}

func TestCycles(t *testing.T) {
	tests := map[string]struct{ after, want [][]int }{
		"a diamond has none":    {[][]int{{}, {0}, {0}, {1, 2}}, nil},
		"after itself":          {[][]int{{}, {0, 1}}, [][]int{{1}}},
		"three in a ring":       {[][]int{{2}, {0}, {1}}, [][]int{{0, 2, 1}}},
		"followers are not on":  {[][]int{{1}, {2}, {1}, {0}}, [][]int{{1, 2}}},
		"the shortest of a few": {[][]int{{1, 3}, {2}, {0}, {0}}, [][]int{{0, 3}}},
		"two knots":             {[][]int{{1}, {0}, {3, 0}, {2}}, [][]int{{0, 1}, {2, 3}}},
	}
	for name, test := range tests {
		if diff := cmp.Diff(test.want, Cycles(linked(test.after...))); diff != "" {
			t.Errorf("%s (-want +got):\n%s", name, diff)
		}
	}
}

func TestOrderPutsPredecessorsFirst(t *testing.T) {
	problem := Problem{Activities: linked([]int{3}, []int{0, 2}, []int{0}, nil)}
	if got, want := problem.Order(), []int{3, 0, 2, 1}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestPenalty(t *testing.T) {
	project := Project{Due: 10, FixedPenalty: 500, WeeklyPenalty: 100}
	for finish, want := range map[float64]float64{9: 0, 10: 0, 10 + 1e-12: 0, 10.5: 550, 13: 800} {
		if got := project.Penalty(finish); got != want {
			t.Errorf("finishing at %v costs %v, want %v", finish, got, want)
		}
	}
}

func TestMeetsForgivesOnlyRoundoff(t *testing.T) {
	percent := 0.01
	project := Project{Confidence: 70 * percent}
	if !project.Meets(7000.0/10000) || project.Meets(699_999.0/1_000_000) {
		t.Errorf("a Confidence of %v should be met by 70%% and by nothing less", project.Confidence)
	}
}

func TestAnExpertWithoutActivitiesCostsNothingToHire(t *testing.T) {
	problem := Problem{Experts: []Expert{{HiringCost: 700}, {HiringCost: 20}}, Activities: []Activity{{Expert: 1}}}
	if got := problem.HiringCost(); got != 20 {
		t.Errorf("got %v, want 20", got)
	}
}
