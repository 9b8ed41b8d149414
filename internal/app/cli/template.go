package cli

import (
	"bytes"
	"cmp"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"grantplan/internal/app/atomicfile"
	"grantplan/internal/app/job"
	"grantplan/internal/app/plan"
	"grantplan/internal/workbook/shared"
)

func templateCommand() *cli.Command {
	return &cli.Command{
		Name:  "template",
		Usage: "write a workbook to fill in, or an example",
		Flags: []cli.Flag{
			workbookFlag("write the workbook to `FILE`", "portfolio.xlsx, or example.xlsx"),
			switchFlag("example", "fill it in with a made-up example"),
			&cli.StringFlag{Name: "kind", Value: plan.Name, DefaultText: plan.Name,
				Usage: "write it for `KIND`: " + strings.Join(templateKinds(), ", ")},
			switchFlag("force", "replace the file even if it has been filled in"),
		},
		Action: action(template),
	}
}

func template(s *session) error {
	if _, err := s.operands(); err != nil {
		return err
	}
	kind := slices.Index(templateKinds(), s.String("kind"))
	if kind < 0 {
		return choiceError("kind", s.String("kind"), templateKinds())
	}
	p, example := job.Templates(defaultPlanners())[kind], s.Bool("example")
	path := cmp.Or(s.String("output"), job.TemplateName(p.Name, example))
	if atomicfile.IsFile(path) && !s.Bool("force") && !untouched(path) {
		return fmt.Errorf("%s already exists and may hold your work; choose another name with -o, or use --force", path)
	}
	if err := s.write(path, func(w io.Writer) error { return p.Write(w, example) }); err != nil {
		return err
	}
	next := "Fill it in, then run"
	if example {
		next = "To solve it, run"
	}
	s.log.Info(fmt.Sprintf("%s: grantplan %s %s", next, p.Command, path))
	return nil
}

func templateKinds() (names []string) {
	for _, t := range job.Templates(defaultPlanners()) {
		names = append(names, t.Name)
	}
	return names
}

// untouched reports whether the file at path is empty, or is still exactly as this program writes some template.
func untouched(path string) bool {
	content, err := shared.ReadFile(path)
	if err != nil || len(content) == 0 {
		return err == nil
	}
	for _, p := range job.Templates(defaultPlanners()) {
		for _, example := range []bool{false, true} {
			var fresh bytes.Buffer
			if p.Write(&fresh, example) == nil && bytes.Equal(content, fresh.Bytes()) {
				return true
			}
		}
	}
	return false
}
