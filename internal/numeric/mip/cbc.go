package mip

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"

	"grantplan/portfolio"
)

// cbc is the dialect of COIN-OR's CBC. Its arguments are commands, carried out in order.
type cbc struct{}

func (cbc) arguments(dir string, m *Model, o Options, seconds float64) ([]string, error) {
	args := []string{modelFile, "-ratioGap", decimal(o.Gap)}
	if seconds > 0 {
		args = append(args, "-timeMode", "elapsed", "-seconds", decimal(seconds))
	}
	if o.Nodes > 0 {
		args = append(args, "-maxNodes", strconv.Itoa(o.Nodes))
	}
	if o.Start != nil {
		var start []byte
		for v, x := range o.Start {
			start = fmt.Appendf(start, "%d %s %s\n", v, m.appendVar(nil, Var(v)), decimal(x))
		}
		if err := os.WriteFile(filepath.Join(dir, startFile), start, 0o600); err != nil {
			return nil, err
		}
		// Preprocessing can lose the start. Without one it stays on, or CBC 2.10 crashes on some infeasible programs.
		args = append(args, "-preprocess", "off", "-mipStart", startFile)
	}
	return append(args, "-solve", "-solution", solutionFile), nil
}

// read parses a verdict, then a line "index name value cost" for each variable that is not zero.
func (cbc) read(solution string, vars int) (portfolio.Status, []float64, error) {
	verdict, body, _ := strings.Cut(solution, "\n")
	var status portfolio.Status
	switch {
	case strings.HasPrefix(verdict, "Optimal"):
		status = portfolio.Optimal
	case strings.HasPrefix(verdict, "Infeasible"), strings.HasPrefix(verdict, "Integer infeasible"):
		return portfolio.Infeasible, nil, nil
	case strings.Contains(verdict, "no integer solution"):
		return portfolio.Stopped, nil, nil
	case strings.HasPrefix(verdict, "Stopped"):
		status = portfolio.Feasible
	default:
		return "", nil, fmt.Errorf("the verdict is %q", verdict)
	}
	values := make([]float64, vars)
	for line := range strings.Lines(body) {
		fields := strings.Fields(strings.TrimPrefix(line, "**")) // stars mark a value a little out of bounds
		if len(fields) < 3 {
			return "", nil, fmt.Errorf("the solution has the line %q", line)
		}
		if err := setValue(values, fields[1], fields[2]); err != nil {
			return "", nil, err
		}
	}
	return status, values, nil
}

// cbcBound matches the closing summary, and the progress lines that are all there is if CBC was killed.
var cbcBound = regexp.MustCompile(`(?:Lower bound:|best possible|Continuous objective value is)\s+([-+.\de]+)`)

func (cbc) bound(log []byte) float64 { return lastNumber(cbcBound, log) }
