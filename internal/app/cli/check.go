package cli

import (
	"cmp"
	"fmt"
	"io"
	"strings"

	"github.com/urfave/cli/v2"

	"grantplan/internal/app/job"
	"grantplan/internal/planner"
)

func checkCommand() *cli.Command {
	return &cli.Command{
		Name:      "check",
		Usage:     "list a workbook's errors and warnings, without solving it",
		ArgsUsage: "IN.xlsx",
		Flags: append([]cli.Flag{
			workbookFlag("if there are errors, write a copy with them marked to `FILE`", "IN"+job.ProblemsSuffix),
			jsonFlag(),
		}, closingFlags()...),
		Action: action(check),
	}
}

// checked is what check writes as JSON.
type checked struct {
	job.Verdict
	Read []string `json:"read"` // the account of each sheet and export
}

func check(s *session) error {
	operands, err := s.operands("a workbook")
	if err != nil {
		return err
	}
	j, summary := job.New(operands[0]), s.String("json")
	problems := cmp.Or(s.String("output"), job.Stem(j.Path)+job.ProblemsSuffix)
	outputs := []namedPath{{"the problems copy", problems}, {"--json", summary}}
	if err := distinct([]namedPath{{"the input", j.Path}}, outputs...); err != nil {
		return err
	}
	if err := s.protectExports(j.Path, problems, summary); err != nil {
		return err
	}
	options, err := s.overrides()
	if err != nil {
		return err
	}
	if err := s.read(s.ctx(), j, planners(options)); err != nil {
		return err
	}

	v := checked{j.Verdict(), append([]string{}, j.Diagnostics.Accounts()...)}
	if len(v.Read) > 0 {
		s.log.Info("What was read:\n  "+strings.Join(v.Read, "\n  "), "input", j.Path)
	}
	if v.Status == job.Invalid {
		s.tell(j)
		s.writeProblems(j, problems)
	} else {
		v.Status = "valid"
		v.Message = fmt.Sprintf("%s is valid for grantplan %s: %s.", j.Path, j.Planner.Name, j.Problem.Describe())
		if r, ok := j.Problem.(planner.Reconciler); ok {
			v.Message = strings.Join(append([]string{v.Message}, r.Reconciliation()...), "\n")
		}
		s.log.Info(v.Message, "input", j.Path, "status", v.Status)
	}
	if summary != "" {
		if err := s.write(summary, func(w io.Writer) error { return job.EncodeJSON(w, v) }); err != nil {
			return err
		}
	}
	return verdict(v.Status)
}
