package web

import (
	"testing"

	"grantplan/internal/app/plan"
)

func TestCommandIsSafeToPaste(t *testing.T) {
	u := &upload{workbook: file{name: "-lab 2027.xlsx"}, exports: []file{{name: "März.csv"}}}
	q := question{WhatIf: plan.WhatIf{Won: []string{"$(it's)"}, Lost: []string{"-A"}, Scenario: "Big cut"}, scale: "95%"}
	for system, want := range map[string]string{
		"linux": `grantplan plan './-lab 2027.xlsx' --won '$(it'\''s)' --lost=-A --scenario 'Big cut' ` +
			`--budget-scale 95% --actuals März.csv`,
		"windows": `grantplan plan "./-lab 2027.xlsx" --won '$(it''s)' --lost=-A --scenario "Big cut" ` +
			`--budget-scale 95% --actuals März.csv`,
	} {
		if got := u.command("plan", q, system); got != want {
			t.Errorf("%s:\n got %s\nwant %s", system, got, want)
		}
	}
}
