package mip

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"

	"grantplan/portfolio"
)

// highs is the dialect of HiGHS, from version 1.7.
type highs struct{}

func (highs) arguments(dir string, m *Model, o Options, seconds float64) ([]string, error) {
	options := fmt.Appendf(nil, "mip_rel_gap = %s\n", decimal(o.Gap))
	if seconds > 0 {
		options = fmt.Appendf(options, "time_limit = %s\n", decimal(seconds))
	}
	if o.Nodes > 0 {
		options = fmt.Appendf(options, "mip_max_nodes = %d\n", o.Nodes)
	}
	if err := os.WriteFile(filepath.Join(dir, optionsFile), options, 0o600); err != nil {
		return nil, err
	}
	args := []string{"--model_file", modelFile, "--options_file", optionsFile, "--solution_file", solutionFile}
	if o.Start == nil {
		return args, nil
	}
	start := fmt.Appendf(nil, "Model status\nUnknown\n\n# Primal solution values\nFeasible\nObjective %s\n# Columns %d\n",
		decimal(m.Objective(o.Start)-m.Constant), m.Vars())
	for v, x := range o.Start {
		start = fmt.Appendf(start, "%s %s\n", m.appendVar(nil, Var(v)), decimal(x))
	}
	return append(args, "--read_solution_file", startFile), os.WriteFile(filepath.Join(dir, startFile), start, 0o600)
}

// read parses the layout in which arguments writes the start. Sections after the columns are not needed.
func (highs) read(solution string, vars int) (portfolio.Status, []float64, error) {
	const verdictLine, primalLine, firstColumnLine = 1, 4, 7
	lines := strings.Split(strings.ReplaceAll(solution, "\r", ""), "\n")
	switch {
	case len(lines) <= primalLine || lines[0] != "Model status":
		return "", nil, errors.New("the solution has no model status")
	case lines[verdictLine] == "Infeasible":
		return portfolio.Infeasible, nil, nil
	case strings.Contains(strings.ToLower(lines[verdictLine]), "unbounded"):
		return "", nil, fmt.Errorf("the verdict is %q", lines[verdictLine])
	case lines[primalLine] != "Feasible":
		return portfolio.Stopped, nil, nil
	case len(lines) < firstColumnLine+vars:
		return "", nil, errors.New("the solution is cut short")
	}
	values := make([]float64, vars)
	for _, line := range lines[firstColumnLine : firstColumnLine+vars] {
		name, value, _ := strings.Cut(line, " ")
		if err := setValue(values, name, strings.TrimSpace(value)); err != nil {
			return "", nil, err
		}
	}
	if lines[verdictLine] == "Optimal" {
		return portfolio.Optimal, values, nil
	}
	return portfolio.Feasible, values, nil
}

var highsBound = regexp.MustCompile(`Dual bound\s+(\S+)`)

func (highs) bound(log []byte) float64 { return lastNumber(highsBound, log) }
