package plan

import (
	"errors"
	"strconv"
	"strings"

	"grantplan/internal/planner"
	"grantplan/portfolio"
	"grantplan/report"
	"grantplan/validate"
)

// Options are what the command line adds to a workbook. The zero value adds nothing.
type Options struct {
	Overrides   []Override
	BudgetScale float64         // multiplies every budget; 0 stands for 1
	PlanFrom    portfolio.Month // as in validate.Options
	Aim         portfolio.Aim   // likewise
	WhatIf      WhatIf
	Timesheets  report.Timesheets
	// Unedited, if it is not nil, is the solved problem of the same input and options without the what-if's edits.
	// It only saves planning that again.
	Unedited *Problem
}

// An Override is a value that a setting is known to accept, to be used instead of the workbook's.
type Override struct{ setting, text string }

// NewOverride checks text by the rules of the named row of the Settings sheet.
func NewOverride(setting, text string) (Override, error) {
	return Override{setting, text}, validate.Set(new(portfolio.Settings), setting, text)
}

// apply returns the portfolio that the options make of p, which it may change. The error is for an override that
// does not go with the aim.
func (o Options) apply(p *portfolio.Portfolio) (*portfolio.Portfolio, error) {
	for _, override := range o.Overrides {
		_ = validate.Set(&p.Settings, override.setting, override.text) // NewOverride has checked it
	}
	switch s := &p.Settings; {
	case s.RoundSharesTo > 0 && s.Aim != portfolio.SalariesAim:
		return nil, planner.UsageError("--round-shares needs the aim salaries; add --aim salaries, or use --round for hours")
	case s.Aim == portfolio.SalariesAim && !s.HardBudgets():
		return nil, planner.UsageError("under the aim salaries budgets are hard; leave out --gamma, or add --aim targets")
	case s.Aim == portfolio.SalariesAim && s.RoundTo > 0:
		return nil, planner.UsageError("under the aim salaries shares are rounded, not hours; " +
			"use --round-shares in place of --round")
	}
	if o.BudgetScale != 0 {
		return p.ScaleBudgets(o.BudgetScale), nil
	}
	return p, nil
}

// ParseScale reads a factor on budgets. The limit catches a percentage that lacks its sign.
func ParseScale(text string) (float64, error) {
	digits, percent := strings.CutSuffix(text, "%")
	scale, err := strconv.ParseFloat(digits, 64)
	if err == nil && percent {
		scale /= 100
	}
	if err != nil || !(scale > 0 && scale <= 10) {
		return 0, errors.New("a factor must be above 0 and at most 10, such as 0.95 or 95%")
	}
	return scale, nil
}
