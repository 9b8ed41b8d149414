package mip

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"time"

	"grantplan/portfolio"
)

// ErrNoSolver is what Find returns if no solver is installed.
var ErrNoSolver = errors.New("--exact needs an integer programming solver, and neither cbc nor highs is on the PATH. " +
	"Install CBC with \"apt install coinor-cbc\" (Debian, Ubuntu) or \"brew install cbc\" (macOS); on Windows, " +
	"unzip it from https://github.com/coin-or/Cbc/releases and add the folder of cbc.exe to the PATH. " +
	"Or leave out --exact: the built-in search needs no install")

// The files of one run, in a folder of their own.
const (
	modelFile    = "model.mps"
	startFile    = "start.sol"
	optionsFile  = "options.txt"
	solutionFile = "result.sol"
)

const (
	// solverShare is the part of the time left that a solver is told to use. It needs the rest to write its answer.
	solverShare = 0.9
	// grace is how long an interrupted solver has to write its answer before it is killed.
	grace = 700 * time.Millisecond
)

// A Solver is an installed program that solves integer programs.
type Solver struct {
	Name    string // "CBC" or "HiGHS"
	path    string
	dialect dialect
}

// A dialect is how one program is called and understood.
type dialect interface {
	// arguments writes whatever else the program needs into dir, and returns its command line. Zero seconds is no limit.
	arguments(dir string, m *Model, o Options, seconds float64) ([]string, error)
	// read returns the status and values in a solution file.
	read(solution string, vars int) (portfolio.Status, []float64, error)
	// bound returns the last lower bound in the program's log, or -Inf.
	bound(log []byte) float64
}

// Options are the settings of one run. The time limit is the context's deadline.
type Options struct {
	Start []float64 // a solution to begin from, with a value for every variable; nil for none
	Gap   float64   // relative gap at which a solution counts as optimal; 0 asks for a full proof
	Nodes int       // most branch-and-bound nodes, a limit that repeats exactly; 0 for no limit
}

// A Result is what a solver found.
type Result struct {
	Status    portfolio.Status // Stopped if it ended with neither a solution nor a proof that there is none
	Values    []float64        // by Var, if Optimal or Feasible; integers are exact
	Objective float64          // at Values
	Bound     float64          // no solution has a lower objective; -Inf if the solver got to none
}

// Find returns the first of CBC and HiGHS that is on the PATH, or ErrNoSolver.
func Find() (*Solver, error) {
	for _, s := range []Solver{{"CBC", "cbc", cbc{}}, {"HiGHS", "highs", highs{}}} {
		if path, err := exec.LookPath(s.path); err == nil {
			s.path = path
			return &s, nil
		}
	}
	return nil, ErrNoSolver
}

// Solve minimises m, whose objective must be linear. When ctx ends, Solve returns what the solver has by then, which
// may be worse than the start or nothing at all. An error means that the solver could not be run or understood.
func (s *Solver) Solve(ctx context.Context, m *Model, o Options) (Result, error) {
	if len(m.products) > 0 {
		return Result{}, fmt.Errorf("%s cannot solve a program with a quadratic objective", s.Name)
	}
	if o.Start != nil && len(o.Start) != m.Vars() {
		return Result{}, fmt.Errorf("the start has %d values for %d variables", len(o.Start), m.Vars())
	}
	dir, err := os.MkdirTemp("", "grantplan-mip-")
	if err != nil {
		return Result{}, err
	}
	defer func() { _ = os.RemoveAll(dir) }()

	// Solvers differ on whether the bounds in their logs include the constant, so they are not given it.
	err = writeFile(dir, modelFile, func(w io.Writer) error { return m.write(contextWriter{ctx, w}, 0) })
	if ctx.Err() != nil {
		return Result{Status: portfolio.Stopped, Bound: math.Inf(-1)}, nil
	}
	if err != nil {
		return Result{}, err
	}
	began, seconds := time.Now(), secondsLeft(ctx)
	args, err := s.dialect.arguments(dir, m, o, seconds)
	if err != nil {
		return Result{}, err
	}
	log, runErr := s.run(ctx, dir, args)
	result, err := s.answer(dir, m, log)
	cutShort := ctx.Err() != nil || seconds > 0 && time.Since(began).Seconds() >= seconds
	switch {
	case err == nil && result.Status == portfolio.Infeasible && cutShort:
		// CBC also says "infeasible" when it is stopped while preprocessing, so this is no proof.
		return Result{Status: portfolio.Stopped, Bound: math.Inf(-1)}, nil
	case err == nil:
		return result.tightened(o.Gap), nil
	case cutShort:
		return Result{Status: portfolio.Stopped, Bound: s.dialect.bound(log) + m.Constant}, nil
	}
	return Result{}, fmt.Errorf("%s gave no answer (%w); it last said: %s", s.Name, cmp.Or(runErr, err), lastLine(log))
}

func (s *Solver) run(ctx context.Context, dir string, args []string) (log []byte, err error) {
	cmd := exec.CommandContext(ctx, s.path, args...)
	cmd.Dir = dir
	cmd.WaitDelay = grace
	cmd.Cancel = func() error {
		if cmd.Process.Signal(os.Interrupt) != nil { // as on Windows
			return cmd.Process.Kill()
		}
		return nil
	}
	return cmd.CombinedOutput()
}

func (s *Solver) answer(dir string, m *Model, log []byte) (Result, error) {
	solution, err := os.ReadFile(filepath.Join(dir, solutionFile))
	if err != nil {
		return Result{}, err
	}
	status, values, err := s.dialect.read(string(solution), m.Vars())
	if err != nil {
		return Result{}, err
	}
	result := Result{Status: status, Values: values, Bound: s.dialect.bound(log) + m.Constant}
	if values != nil {
		for v, c := range m.columns {
			if c.integer {
				values[v] = math.Round(values[v])
			}
		}
		result.Objective = m.Objective(values)
	}
	return result, nil
}

// tightened makes the bound, which the log gives to a few digits or not at all, agree with the status.
func (r Result) tightened(gap float64) Result {
	if r.Status == portfolio.Optimal {
		r.Bound = max(r.Bound, r.Objective-gap*math.Abs(r.Objective))
	}
	if r.Values != nil {
		r.Bound = min(r.Bound, r.Objective)
	}
	return r
}

func secondsLeft(ctx context.Context) float64 {
	deadline, limited := ctx.Deadline()
	if !limited {
		return 0
	}
	return max(0.01, solverShare*time.Until(deadline).Seconds())
}

func writeFile(dir, name string, write func(io.Writer) error) error {
	f, err := os.Create(filepath.Join(dir, name))
	if err != nil {
		return err
	}
	return errors.Join(write(f), f.Close())
}

// A contextWriter fails once its context has ended, since a large model takes seconds to write.
type contextWriter struct {
	ctx context.Context
	w   io.Writer
}

func (c contextWriter) Write(p []byte) (int, error) {
	if err := c.ctx.Err(); err != nil {
		return 0, err
	}
	return c.w.Write(p)
}

// setValue stores a value under the index that ends a variable's name.
func setValue(values []float64, name, value string) error {
	v, err := strconv.Atoi(name[strings.LastIndexByte(name, '_')+1:])
	if err != nil || v < 0 || v >= len(values) {
		return fmt.Errorf("the solution has the unknown variable %q", name)
	}
	values[v], err = strconv.ParseFloat(value, 64)
	if err != nil || math.IsNaN(values[v]) || math.IsInf(values[v], 0) {
		return fmt.Errorf("the solution gives %s the value %q", name, value)
	}
	return nil
}

// lastNumber returns the number that pattern captures where it last matches, or -Inf. Solvers write 1e50 for "none".
func lastNumber(pattern *regexp.Regexp, log []byte) float64 {
	if all := pattern.FindAllSubmatch(log, -1); all != nil {
		if x, err := strconv.ParseFloat(string(all[len(all)-1][1]), 64); err == nil && math.Abs(x) < 1e30 {
			return x
		}
	}
	return math.Inf(-1)
}

func lastLine(log []byte) []byte {
	log = bytes.TrimSpace(log)
	return log[bytes.LastIndexByte(log, '\n')+1:]
}

func decimal(x float64) string { return strconv.FormatFloat(x, 'f', -1, 64) }
