package cli

import (
	"math"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/urfave/cli/v2"

	"grantplan/internal/app/job"
	"grantplan/internal/app/plan"
	"grantplan/internal/planner"
	"grantplan/internal/workbook/shared"
	"grantplan/portfolio"
	"grantplan/report"
	"grantplan/templates"
	"grantplan/xlsx"
)

const acceptShortfall = "accept-shortfall"

// settings lists the flags that override a row of the Settings sheet.
var settings = []struct{ flag, setting, meaning string }{
	{"alpha", "Target weight", "`WEIGHT` on keeping people close to their targets"},
	{"beta", "Underspend weight", "`WEIGHT` on using the budgets up"},
	{"gamma", "Overspend weight", "`WEIGHT` against overspending, or hard to forbid it"},
	{"delta", "Scenario shortfall weight", "`WEIGHT` against work falling short in a scenario"},
	{"rho", "Scenario overload weight", "`WEIGHT` against overloading people in a scenario"},
	{"stability", "Stability weight", "`WEIGHT` on staying close to the previous plan"},
	{acceptShortfall, "Accepted shortfall", "let work fall short by `SHARE`, such as 2%, where no plan exists otherwise"},
	{"round", "Round hours to", "plan in steps of `HOURS`, such as 0.5, or none"},
	{"round-shares", "Round shares to", "under the aim salaries, plan shares in steps of `SHARE`, such as 5%, or none"},
	{"split", "Split", "divide each person's hours among work packages by `METHOD`: even or compact"},
}

// settingFlags are the flags that change the model of a portfolio. planOptions reads them.
func settingFlags() []cli.Flag {
	var flags []cli.Flag
	for _, s := range settings {
		flags = append(flags, &cli.StringFlag{Name: s.flag, Usage: s.meaning + " (overrides " + s.setting + ")"})
	}
	return append(flags,
		&cli.StringFlag{Name: "budget-scale", Usage: "multiply every budget by `FACTOR`, such as 0.95 or 95%"})
}

func aimFlag() cli.Flag {
	return &cli.StringFlag{Name: "aim", Usage: "plan for `AIM`: targets, or salaries to keep people paid (overrides Aim)"}
}

// aim reads aimFlag. It returns "" if that is not given.
func (s *session) aim() (portfolio.Aim, error) {
	var settings templates.Settings
	if s.IsSet("aim") && (xlsx.Set(&settings, "Aim", s.String("aim")) != nil || settings.Aim == "") {
		return "", choiceError("aim", s.String("aim"), []string{string(portfolio.TargetsAim), string(portfolio.SalariesAim)})
	}
	return settings.Aim, nil
}

// overrides reads --plan-from, --aim and the other flags that override a setting: those that are named, or else all.
func (s *session) overrides(only ...string) (plan.Options, error) {
	var o plan.Options
	var err error
	o.PlanFrom, err = s.planFrom()
	if err != nil {
		return o, err
	}
	o.Aim, err = s.aim()
	if err != nil {
		return o, err
	}
	for _, setting := range settings {
		if !s.IsSet(setting.flag) || len(only) > 0 && !slices.Contains(only, setting.flag) {
			continue
		}
		override, err := plan.NewOverride(setting.setting, s.String(setting.flag))
		if err != nil {
			return o, usagef("--%s: %v", setting.flag, err)
		}
		o.Overrides = append(o.Overrides, override)
	}
	return o, nil
}

// planOptions reads settingFlags and timesheetsFlag, as far as the command has them.
func (s *session) planOptions() (plan.Options, error) {
	o, err := s.overrides()
	if err != nil {
		return o, err
	}
	o.WhatIf, err = s.whatIf()
	if err != nil {
		return o, err
	}
	if s.IsSet("budget-scale") {
		o.BudgetScale, err = plan.ParseScale(s.String("budget-scale"))
		if err != nil {
			return o, usagef("--budget-scale %s: %v", s.String("budget-scale"), err)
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

func outputFlag(usage, byDefault string) *cli.StringFlag {
	return &cli.StringFlag{Name: "output", Aliases: []string{"o"}, Usage: usage, DefaultText: byDefault}
}

// workbookFlag is an outputFlag that refuses a name under which Excel would not open a workbook.
func workbookFlag(usage, byDefault string) cli.Flag {
	flag := outputFlag(usage, byDefault)
	flag.Action = func(_ *cli.Context, path string) error {
		if hasExtension(path, ".csv", ".json", ".mps", ".pdf", ".txt", ".xlsm", ".xls", ".xlsb", ".ods") {
			return usagef("-o writes a workbook, so end its name in .xlsx rather than %s", filepath.Ext(path))
		}
		return nil
	}
	return flag
}

// forText makes a flag refuse the name of a workbook. Otherwise "--json a.xlsx b.xlsx", typed by someone who takes
// --json for a switch, would destroy a.xlsx.
func forText(flag *cli.StringFlag) cli.Flag {
	flag.Action = func(_ *cli.Context, path string) error {
		if hasExtension(path, ".xlsx", ".xlsm", ".xls", ".xlsb", ".ods") {
			return usagef("--%s writes a text file, but %s is the name of a workbook; choose another", flag.Name, path)
		}
		return nil
	}
	return flag
}

func hasExtension(path string, extensions ...string) bool {
	return slices.Contains(extensions, strings.ToLower(filepath.Ext(path)))
}

func switchFlag(name, usage string) cli.Flag {
	return &cli.BoolFlag{Name: name, Usage: usage, DisableDefaultText: true}
}

func timesheetsFlag() cli.Flag {
	return &cli.StringFlag{Name: "timesheets", Usage: "add a page to sign per researcher and `PERIOD`: month or year"}
}

func packsFlag() cli.Flag {
	return &cli.StringFlag{Name: "packs", Usage: "also write a workbook for each project and each researcher to `FOLDER`"}
}

func previousFlag() cli.Flag {
	return &cli.StringFlag{Name: "previous", Usage: "compare with, and stay close to, the plan in `PLAN.xlsx`"}
}

func jsonFlag() cli.Flag {
	return forText(&cli.StringFlag{Name: "json", Usage: "also write a summary to `FILE` (- for standard output)"})
}

const defaultSeed = 1

func seedFlag() cli.Flag {
	return &cli.Uint64Flag{
		Name: "seed", Value: defaultSeed, Usage: "vary the search; the same `N` always gives the same result",
	}
}

// mostEffort makes a search of ten seconds last a day.
const mostEffort = 10_000

func effortFlag() cli.Flag {
	return &cli.Float64Flag{
		Name: "effort", Value: 1, Usage: "search `N` times as long, such as 5, or 0.1 for a quick look",
	}
}

func exactFlag() cli.Flag {
	return switchFlag("exact", "also look for a proof with the solver CBC or HiGHS, which must be installed; may be slow")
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

// solveOptions reads seedFlag, effortFlag, exactFlag and previousFlag, as far as the command has them.
func (s *session) solveOptions() (planner.Options, error) {
	o := planner.Options{Seed: defaultSeed, Effort: 1, Exact: s.Bool("exact"), Origin: s.origin}
	if s.IsSet("seed") {
		o.Seed = s.Uint64("seed")
	}
	if s.IsSet("effort") {
		o.Effort = s.Float64("effort")
		if !(o.Effort > 0 && o.Effort <= mostEffort) {
			return o, usagef("--effort is %g, but must be above 0 and at most %d, such as 5", o.Effort, mostEffort)
		}
	}
	if path := s.String("previous"); path != "" {
		data, err := shared.ReadFile(path)
		if err != nil {
			return o, job.ReadError(path, err)
		}
		o.Previous = &planner.Previous{Name: filepath.Base(path), Data: data}
	}
	return o, nil
}
