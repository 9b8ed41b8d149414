package cli

import (
	"errors"
	"path/filepath"
	"slices"

	"github.com/urfave/cli/v2"

	"grantplan/internal/app/job"
	"grantplan/internal/app/plan"
	"grantplan/internal/app/verify"
	"grantplan/internal/planner"
	"grantplan/internal/store/planfile"
	"grantplan/internal/workbook/shared"
	"grantplan/portfolio"
	"grantplan/xlsx"
)

func verifyCommand() *cli.Command {
	return &cli.Command{
		Name:      "verify",
		Usage:     "check a plan that was edited by hand: broken rules, metrics and distance from the best",
		ArgsUsage: "IN.xlsx PLAN.xlsx",
		Flags: slices.Concat([]cli.Flag{
			jsonFlag(), timeLimitFlag(),
			&cli.StringFlag{Name: "previous", Usage: "count the distance from `EARLIER.xlsx`, by the stability weight"},
		}, closingFlags(), whatIfFlags(), settingFlags()),
		Action: action(verifyPlan),
	}
}

func verifyPlan(s *session) error {
	operands, err := s.operands("the input workbook and the plan", "the plan, after the input workbook")
	if err != nil {
		return err
	}
	how, err := s.solver()
	if err != nil {
		return err
	}
	input, path, summary := operands[0], operands[1], s.String("json")
	inputs := []namedPath{{"the input", input}, {"the plan", path}, {"--previous", s.String("previous")}}
	if err := distinct(inputs, namedPath{"--json", summary}); err != nil {
		return err
	}
	data, err := shared.ReadFile(path)
	if err != nil {
		return job.ReadError(path, err)
	}
	problem := verify.Problem{Name: filepath.Base(path), Data: data, Flags: s.recordedFlags()}
	how.planners = []planner.Planner{verifier(how.settings, problem)}

	j := job.New(input)
	if err := s.work(j, how, destination{json: summary}); errors.Is(err, planner.ErrStopped) {
		j.Outcome = &planner.Outcome{Status: portfolio.Stopped, Message: "Stopped before the plan was checked."}
	} else if err != nil {
		return err
	}
	s.tell(j)
	if summary != "" {
		if err := s.write(summary, j.WriteJSON); err != nil {
			return err
		}
	}
	return verdict(j.Status())
}

// verifier returns the main planner, made to judge a plan for a workbook rather than make one.
func verifier(o plan.Options, problem verify.Problem) planner.Planner {
	p := plan.Planner(o)
	load := p.Load
	p.Load = func(in planner.Input) (planner.Problem, *xlsx.Diagnostics) {
		asMade := o
		loaded, diagnostics := load(in)
		differs := func(check func(portfolio.Settings) bool) bool {
			planned, ok := loaded.(*plan.Problem)
			return !ok || check(planned.Portfolio.Settings)
		}
		// Like the other flags, the aim and the month that a plan of this very workbook was made with are taken over.
		aim, month := planfile.MadeWith(problem.Data, in.Book.Digest())
		if aim != "" && o.Aim == "" && differs(func(s portfolio.Settings) bool { return s.Aim != aim }) {
			asMade.Aim, problem.Adopted = aim, append(problem.Adopted, "--aim "+string(aim))
			loaded, diagnostics = plan.Planner(asMade).Load(in)
		}
		if month != 0 && o.PlanFrom == 0 && differs(func(s portfolio.Settings) bool { return s.PlanFrom != month }) {
			asMade.PlanFrom, problem.Adopted = month, append(problem.Adopted, "--plan-from "+month.String())
			loaded, diagnostics = plan.Planner(asMade).Load(in)
		}
		planned, ok := loaded.(*plan.Problem)
		if !ok {
			return loaded, diagnostics
		}
		problem.Portfolio, problem.WhatIfs = planned.Portfolio, planned.WhatIfs
		return problem, diagnostics
	}
	return p
}

// recordedFlags returns the settingFlags, whose values a plan records.
func (s *session) recordedFlags() (flags []verify.Flag) {
	for _, setting := range settings {
		flags = append(flags, verify.Flag{Name: setting.flag, Setting: setting.setting, Given: s.IsSet(setting.flag)})
	}
	return append(flags, verify.Flag{Name: "budget-scale", Setting: verify.BudgetScale, Given: s.IsSet("budget-scale")})
}
