package model

import "testing"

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
