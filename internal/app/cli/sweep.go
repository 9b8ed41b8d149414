package cli

import (
	"cmp"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"grantplan/internal/app/job"
	"grantplan/internal/app/plan"
	"grantplan/internal/app/sweep"
	"grantplan/internal/planner"
	"grantplan/portfolio"
	"grantplan/validate"
	"grantplan/xlsx"
)

const sweepSuffix = ".sweep.xlsx"

// An axis is a flag that lists the values of one side of a sweep's grid.
type axis struct {
	flag, usage string
	values      *[]float64
	parse       func(text string) (float64, error)
}

func axesOf(g *sweep.Grid) []axis {
	weight := func(flag, setting string, values *[]float64, field func(*portfolio.Settings) float64) axis {
		return axis{flag, "try each " + setting + " in `LIST`", values, func(text string) (float64, error) {
			scratch := portfolio.Settings{TargetWeight: 1}
			err := validate.Set(&scratch, setting, text)
			return field(&scratch), err
		}}
	}
	return []axis{
		weight("alpha", "Target weight", &g.Alphas, func(s *portfolio.Settings) float64 { return s.TargetWeight }),
		weight("beta", "Underspend weight", &g.Betas, func(s *portfolio.Settings) float64 { return s.UnderspendWeight }),
		weight("gamma", "Overspend weight", &g.Gammas, func(s *portfolio.Settings) float64 { return s.OverspendWeight }),
		{"budget-scale", "try each factor in `LIST` on every budget", &g.Scales, plan.ParseScale},
	}
}

func sweepCommand() *cli.Command {
	flags := append(resultFlags(), closingFlags()...)
	flags[0] = workbookFlag("write the heat maps to `OUT.xlsx`", "IN"+sweepSuffix)
	for _, a := range axesOf(new(sweep.PaperGrid())) {
		flags = append(flags, &cli.StringSliceFlag{Name: a.flag, Usage: a.usage, DefaultText: sweep.Weights(*a.values)})
	}
	for _, flag := range settingFlags() {
		if flag.Names()[0] == acceptShortfall {
			flags = append(flags, flag)
		}
	}
	return &cli.Command{
		Name:      "sweep",
		Usage:     "plan under many weights and budget levels, and compare them in heat maps",
		ArgsUsage: "IN.xlsx",
		Flags:     flags,
		Action:    action(runSweep),
	}
}

func runSweep(s *session) error {
	operands, err := s.operands("a workbook")
	if err != nil {
		return err
	}
	grid, err := s.grid()
	if err != nil {
		return err
	}
	limit, err := s.duration("time-limit")
	if err != nil {
		return err
	}
	options, err := s.overrides(acceptShortfall)
	if err != nil {
		return err
	}
	input := operands[0]
	to := s.destination(input)
	to.workbook = cmp.Or(s.String("output"), job.Stem(input)+sweepSuffix)
	if err := to.refuseCollisions(operands, ""); err != nil {
		return err
	}
	how := solver{
		planners: []planner.Planner{sweeper(options, grid)}, options: planner.Options{Origin: s.origin}, limit: limit,
	}
	status, err := s.solve(input, how, to)
	if err != nil {
		return err
	}
	return verdict(status)
}

// sweeper returns the main planner, made to sweep a workbook rather than plan it.
func sweeper(o plan.Options, grid sweep.Grid) planner.Planner {
	p := plan.Planner(o)
	load := p.Load
	p.Load = func(in planner.Input) (planner.Problem, *xlsx.Diagnostics) {
		loaded, diagnostics := load(in)
		if loaded == nil {
			return nil, diagnostics
		}
		return sweep.Problem{Portfolio: loaded.(*plan.Problem).Portfolio, Grid: grid}, diagnostics
	}
	return p
}

// grid returns the paper's grid, with each side that a flag gives in its place.
func (s *session) grid() (sweep.Grid, error) {
	grid, points := sweep.PaperGrid(), 1
	for _, a := range axesOf(&grid) {
		if s.IsSet(a.flag) {
			if err := a.set(s.StringSlice(a.flag)); err != nil {
				return grid, err
			}
		}
		points *= len(*a.values)
		if points > sweep.MostPoints {
			return grid, usagef("the lists make more than %d combinations; shorten them", sweep.MostPoints)
		}
	}
	return grid, nil
}

// set takes a flag's items, in ascending order and once each.
func (a axis) set(items []string) error {
	values := make([]float64, len(items))
	for i, item := range items {
		// "0,001" arrives as 0 and 001, which must not pass for 0 and 1.
		if item == "" || len(item) > 1 && item[0] == '0' && item[1] >= '0' && item[1] <= '9' {
			return usagef("--%s is %q, but takes numbers with a decimal point, and commas between them",
				a.flag, strings.Join(items, ","))
		}
		var err error
		values[i], err = a.parse(item)
		if err != nil {
			return usagef("--%s %s: %v", a.flag, item, err)
		}
	}
	slices.Sort(values)
	*a.values = slices.Compact(values)
	return nil
}
