package report_test

import "testing"

func TestStatesTheRoundingOfTheResultAndNotOfTheSettings(t *testing.T) {
	in := smallPlan()
	open(t, in).wantRows("About", "Round hours to | 0.01")
	in.Result.Rounding = nil
	open(t, in).wantRows("About", "Round hours to | none")
	if in.Portfolio.Settings.RoundTo != 0.01 {
		t.Error("the caller's portfolio was changed")
	}
}
