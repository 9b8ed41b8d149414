package cli

import (
	"context"
	"path/filepath"
	"slices"

	"github.com/urfave/cli/v2"

	"grantplan/internal/app/atomicfile"
	"grantplan/internal/app/job"
	"grantplan/internal/app/plan"
	"grantplan/internal/planner"
	"grantplan/portfolio"
	"grantplan/templates"
	"grantplan/xlsx"
)

// closingFlags say which months are closed, where their hours are and, by the aim, whether balances are read.
func closingFlags() []cli.Flag {
	return []cli.Flag{aimFlag(), planFromFlag(),
		namesFlag("actuals", "book the hours in the timesheet export `FILE`, as in any IN"+job.ExportMark+"*.csv")}
}

func planFromFlag() cli.Flag {
	return &cli.StringFlag{
		Name: "plan-from", Usage: "plan from `MONTH`, such as 2027-09 or \"this month\" (overrides Plan from)",
	}
}

// planFrom reads planFromFlag. It returns 0 if that is not given.
func (s *session) planFrom() (portfolio.Month, error) {
	if !s.IsSet("plan-from") {
		return 0, nil
	}
	var settings templates.Settings
	text := s.String("plan-from")
	if err := xlsx.Set(&settings, "Plan from", text); err != nil || settings.PlanFrom == 0 {
		return 0, usagef(`--plan-from is %q, but must be a month such as 2027-09, or "this month"`, text)
	}
	return settings.PlanFrom, nil
}

// actuals returns the files that --actuals names.
func (s *session) actuals() ([]string, error) { return expand(s.names("actuals")) }

// open opens a job with the exports and the clock of the command line.
func (s *session) open(ctx context.Context, j *job.Job) error {
	actuals, err := s.actuals()
	if err != nil {
		return err
	}
	return j.Open(ctx, job.Clock(s.origin), actuals...)
}

// refuseUnusedClosing refuses flags that only plan uses if the workbook is for another planner.
func (s *session) refuseUnusedClosing(p planner.Planner) error {
	if s.IsSet("actuals") && p.Name != plan.Name {
		return usagef("--actuals is for grantplan plan, but this is a workbook for grantplan %s", p.Name)
	}
	return nil
}

// protectExports refuses an output that would land on an export, or be taken for one by the next run.
func (s *session) protectExports(input string, outputs ...string) error {
	actuals, err := s.actuals()
	if err != nil {
		return err
	}
	beside, _ := job.ExportsBeside(input) // opening the job reports a fault
	for _, output := range slices.DeleteFunc(outputs, func(path string) bool { return !onDisk(path) }) {
		isNamedSo := job.IsExportOf(input, output) && atomicfile.SameFile(filepath.Dir(input), filepath.Dir(output))
		isOutput := func(export string) bool { return atomicfile.Same(export, output) }
		if isNamedSo || slices.ContainsFunc(slices.Concat(actuals, beside), isOutput) {
			return usagef("%s is, or would be taken for, a timesheet export; choose another name", output)
		}
	}
	return nil
}

// withoutExports leaves out the files that are exports of others among them, as *.xlsx or a whole folder may give.
func withoutExports(paths []string) []string {
	return slices.DeleteFunc(slices.Clone(paths), func(path string) bool {
		return job.IsExportName(path) && slices.ContainsFunc(paths, func(workbook string) bool {
			return job.IsExportOf(workbook, path) && atomicfile.SameFile(filepath.Dir(workbook), filepath.Dir(path))
		})
	})
}
