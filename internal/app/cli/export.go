package cli

import (
	"cmp"
	"io"
	"slices"

	"github.com/urfave/cli/v2"

	"grantplan/internal/app/job"
	"grantplan/internal/planner"
)

func exportCommand() *cli.Command {
	return &cli.Command{
		Name:      "export",
		Usage:     "write a workbook's model as MPS, to check it with another solver",
		ArgsUsage: "IN.xlsx",
		Flags: slices.Concat([]cli.Flag{
			forText(outputFlag("write the model to `MODEL.mps` (- for standard output)", "IN.mps")), previousFlag(),
		}, closingFlags(), settingFlags()),
		Action: action(export),
	}
}

func export(s *session) error {
	operands, err := s.operands("a workbook")
	if err != nil {
		return err
	}
	how, err := s.solver()
	if err != nil {
		return err
	}
	input := operands[0]
	output := cmp.Or(s.String("output"), job.Stem(input)+".mps")
	inputs := []namedPath{{"the input", input}, {"--previous", s.String("previous")}}
	if err := distinct(inputs, namedPath{"the output", output}); err != nil {
		return err
	}

	if err := s.protectExports(input, output); err != nil {
		return err
	}

	j, err := s.load(input, how.planners...)
	if err != nil {
		return err
	}
	exporter, ok := j.Problem.(planner.Exporter)
	if !ok {
		return usagef("%s is a workbook for grantplan %s, which has no model to export", input, j.Planner.Name)
	}
	return s.write(output, func(w io.Writer) error { return exporter.Export(w, how.options) })
}
