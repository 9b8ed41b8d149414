package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"time"

	"github.com/urfave/cli/v2"

	"grantplan/internal/app/job"
	"grantplan/internal/app/plan"
	"grantplan/internal/planner"
)

// solveCommands returns a command for each planner.
func solveCommands() (commands []*cli.Command) {
	for i, p := range defaultPlanners() {
		flags := append(resultFlags(), switchFlag("example", "write the example workbook, unless it is there, and solve it"))
		if p.Name == plan.Name {
			flags = slices.Concat(flags, []cli.Flag{previousFlag(), timesheetsFlag(), packsFlag()},
				closingFlags(),
				whatIfFlags(), settingFlags())
		} else {
			flags = append(flags, seedFlag(), effortFlag())
		}
		if p.Exact {
			flags = append(flags, exactFlag())
		}
		commands = append(commands, &cli.Command{
			Name: p.Name, Usage: p.Question, ArgsUsage: "IN.xlsx", Flags: flags,
			Description: fmt.Sprintf("To try it:        grantplan %s --example\n"+
				"To start yours:   grantplan template --kind %[1]s", p.Name),
			Action: action(func(s *session) error { return solveOne(s, i) }),
		})
	}
	return commands
}

func resultFlags() []cli.Flag {
	return []cli.Flag{
		workbookFlag("write the result to `OUT.xlsx`", "IN"+job.PlanSuffix),
		jsonFlag(),
		forText(&cli.StringFlag{Name: "csv", Usage: "also write the result's rows to `FILE` (- for standard output)"}),
		timeLimitFlag(),
	}
}

// dropName is the command that a line without one stands for.
const dropName = "IN.xlsx"

func dropCommand() *cli.Command {
	return &cli.Command{
		Name: dropName, Hidden: true, Usage: "solve each workbook with the planner that recognises it",
		UsageText: "grantplan [options] IN.xlsx...",
		Flags: slices.Concat(resultFlags(),
			[]cli.Flag{previousFlag(), timesheetsFlag(), packsFlag(), seedFlag(), effortFlag()},
			closingFlags(), settingFlags()),
		Action: action(solveDropped),
	}
}

// A solver is what the flags say about how to solve.
type solver struct {
	settings plan.Options
	planners []planner.Planner
	options  planner.Options
	limit    time.Duration
}

func (s *session) solver() (solver, error) {
	o, err := s.planOptions()
	if err != nil {
		return solver{}, err
	}
	limit, err := s.duration("time-limit")
	if err != nil {
		return solver{}, err
	}
	options, err := s.solveOptions()
	return solver{o, planners(o), options, limit}, err
}

// solveOne is the command of the planner with the given index.
func solveOne(s *session, index int) error {
	how, err := s.solver()
	if err != nil {
		return err
	}
	how.planners = how.planners[index : index+1]
	input, err := s.input(how.planners[0])
	if err != nil {
		return err
	}
	to := s.destination(input)
	if err := to.refuseCollisions([]string{input}, s.String("previous")); err != nil {
		return err
	}
	status, err := s.solve(input, how, to)
	if err != nil {
		return err
	}
	return verdict(status)
}

// input returns the workbook that the command line names, which may be the example.
func (s *session) input(p planner.Planner) (string, error) {
	if !s.Bool("example") {
		operands, err := s.operands("a workbook, or --example")
		if err != nil {
			return "", err
		}
		return operands[0], nil
	}
	if _, err := s.operands(); err != nil {
		return "", err
	}
	path := filepath.Join(folderOf(s.String("output"), "."), job.TemplateName(p.Name, true))
	if _, err := os.Lstat(path); err == nil {
		s.log.Info("Using "+path+", which is already there.", "input", path)
		return path, nil
	}
	if err := s.destination(path).refuseCollisions([]string{path}, ""); err != nil {
		return "", err
	}
	return path, s.write(path, func(w io.Writer) error { return p.Template(w, true) })
}

// solveDropped solves each of the files that were dropped on the program. One that fails does not stop the others.
func solveDropped(s *session) error {
	how, err := s.solver()
	if err != nil {
		return err
	}
	inputs := withoutExports(s.Args().Slice())
	destinations, err := s.destinations(inputs)
	if err != nil {
		return err
	}
	var statuses []job.Status
	for i, input := range inputs {
		if s.ctx().Err() != nil {
			return planner.ErrStopped
		}
		if len(inputs) > 1 {
			s.log.Info("== "+input, "input", input)
		}
		status, err := s.solve(input, how, destinations[i])
		if s.reportError(err) != nil {
			status = job.Failed
		}
		statuses = append(statuses, status)
	}
	return verdict(statuses...)
}

// destinations returns where the results of several inputs go, having made sure that none lands on another file.
func (s *session) destinations(inputs []string) ([]destination, error) {
	for _, flag := range []string{"output", "json", "csv", "previous", "actuals", "packs"} {
		if len(inputs) > 1 && s.IsSet(flag) {
			return nil, usagef("--%s names one file, so it takes one workbook; for a folder, see grantplan batch", flag)
		}
	}
	var all []destination
	var results []namedPath
	for _, input := range inputs {
		to := s.destination(input)
		if err := to.refuseCollisions(inputs, s.String("previous")); err != nil {
			return nil, err
		}
		all, results = append(all, to), append(results, namedPath{"the plan for " + input, to.workbook})
	}
	return all, distinct(nil, results...)
}

// solve takes one workbook to its results, and tells the user how it went.
func (s *session) solve(input string, how solver, to destination) (job.Status, error) {
	j := job.New(input)
	if err := s.work(j, how, to); err != nil && !errors.Is(err, planner.ErrStopped) {
		return job.Failed, err
	}
	s.tell(j)
	err := s.deliver(j, to)
	return j.Status(), err
}

// work takes a job as far as it goes within the time limit.
func (s *session) work(j *job.Job, how solver, to destination) error {
	ctx, cancel := job.WithLimit(s.ctx(), how.limit)
	defer cancel()
	if err := s.protectExports(j.Path, to.workbook, backupName(to.workbook), to.problems, to.csv, backupName(to.csv),
		to.json); err != nil {
		return err
	}
	if err := s.read(ctx, j, how.planners); err != nil || j.Problem == nil {
		return err
	}
	if err := to.check(); err != nil {
		return err
	}

	update, finish := s.progress("Solving")
	how.options.Progress = update
	err := j.Solve(ctx, how.options)
	finish()
	if errors.Is(ctx.Err(), context.DeadlineExceeded) && j.Status() != job.Optimal {
		s.note(j, "The time limit of "+how.limit.String()+" was reached.")
	}
	return err
}
