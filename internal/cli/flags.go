package cli

import (
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/urfave/cli/v2"

	"grantplan/internal/job"
	"grantplan/internal/plan"
	"grantplan/internal/planner"
	"grantplan/report"
)

// settings lists the flags that override a row of the Settings sheet.
var settings = []struct{ flag, setting, value string }{
	{"alpha", "Target weight", "`WEIGHT`"},
	{"beta", "Underspend weight", "`WEIGHT`"},
	{"gamma", "Overspend weight", "`WEIGHT`, or hard,"},
	{"delta", "Scenario shortfall weight", "`WEIGHT`"},
	{"rho", "Scenario overload weight", "`WEIGHT`"},
	{"stability", "Stability weight", "`WEIGHT`"},
	{"round", "Round hours to", "`HOURS`, or none,"},
}

// settingFlags are the flags that change the model of a portfolio. planOptions reads them.
func settingFlags() []cli.Flag {
	var flags []cli.Flag
	for _, s := range settings {
		flags = append(flags, &cli.StringFlag{Name: s.flag, Usage: "use " + s.value + " for the setting " + s.setting})
	}
	return append(flags,
		&cli.Float64Flag{Name: "budget-scale", Value: 1, Usage: "multiply every budget by `FACTOR`, such as 0.95"})
}

// planOptions reads settingFlags and timesheetsFlag, as far as the command has them.
func (s *session) planOptions() (plan.Options, error) {
	var o plan.Options
	for _, setting := range settings {
		if !s.IsSet(setting.flag) {
			continue
		}
		override, err := plan.NewOverride(setting.setting, s.String(setting.flag))
		if err != nil {
			return o, usagef("--%s: %v", setting.flag, err)
		}
		o.Overrides = append(o.Overrides, override)
	}
	if s.IsSet("budget-scale") {
		if o.BudgetScale = s.Float64("budget-scale"); !(o.BudgetScale > 0 && o.BudgetScale <= 100) {
			return o, usagef("--budget-scale must be above 0 and at most 100; 0.95 stands for 95%%")
		}
	}
	if s.IsSet("timesheets") {
		period := s.String("timesheets")
		if !slices.Contains(timesheetPeriods, period) {
			return o, choiceError("timesheets", period, timesheetPeriods)
		}
		o.Timesheets = report.Timesheets(period)
	}
	return o, nil
}

var timesheetPeriods = []string{string(report.MonthlyTimesheets), string(report.YearlyTimesheets)}

func choiceError(flag, value string, choices []string) error {
	return usagef("--%s is %q, but must be one of: %s", flag, value, strings.Join(choices, ", "))
}

func outputFlag(usage, byDefault string) cli.Flag {
	return &cli.StringFlag{Name: "output", Aliases: []string{"o"}, Usage: usage, DefaultText: byDefault}
}

func switchFlag(name, usage string) cli.Flag {
	return &cli.BoolFlag{Name: name, Usage: usage, DisableDefaultText: true}
}

func timesheetsFlag() cli.Flag {
	return &cli.StringFlag{Name: "timesheets", Usage: "add a page to sign per researcher and `PERIOD`: month or year"}
}

func previousFlag() cli.Flag {
	return &cli.StringFlag{Name: "previous", Usage: "compare with, and stay close to, the plan in `PLAN.xlsx`"}
}

func jsonFlag() cli.Flag {
	return &cli.StringFlag{Name: "json", Usage: "also write a summary to `FILE` (- for standard output)"}
}

func seedFlag() cli.Flag {
	return &cli.Uint64Flag{Name: "seed", Value: 1, Usage: "start the search or simulation from the number `N`"}
}

func exactFlag() cli.Flag {
	return switchFlag("exact", "hand the integer program to CBC or HiGHS, which must be on the PATH")
}

func timeLimitFlag() cli.Flag {
	return durationFlag("time-limit", "", "stop working on a workbook after `DURATION`, such as 90s or 5m")
}

// durationFlag is a flag that session.duration reads.
func durationFlag(name, byDefault, usage string) cli.Flag {
	return &cli.StringFlag{Name: name, Value: byDefault, DefaultText: byDefault, Usage: usage}
}

// duration reads a flag such as 90s, 5m or 1h30m. A bare number is seconds, and no value is 0.
func (s *session) duration(flag string) (time.Duration, error) {
	text := s.String(flag)
	if text == "" {
		return 0, nil
	}
	spelt := text
	if n, err := strconv.ParseFloat(text, 64); err == nil && !math.IsNaN(n) {
		spelt = strconv.FormatFloat(n, 'f', -1, 64) + "s"
	}
	d, err := time.ParseDuration(spelt)
	if err != nil || d < 0 {
		return 0, usagef("--%s is %q, but must be a length of time such as 90s, 5m or 1h", flag, text)
	}
	return d, nil
}

// solveOptions reads seedFlag, exactFlag and previousFlag, as far as the command has them.
func (s *session) solveOptions() (planner.Options, error) {
	o := planner.Options{Seed: s.Uint64("seed"), Exact: s.Bool("exact"), Origin: s.origin}
	if path := s.String("previous"); path != "" {
		data, err := os.ReadFile(path)
		if err != nil {
			return o, job.ReadError(path, err)
		}
		o.Previous = &planner.Previous{Name: filepath.Base(path), Data: data}
	}
	return o, nil
}
