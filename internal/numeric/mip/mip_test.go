package mip

import (
	"context"
	"errors"
	"io"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"grantplan/portfolio"
)

var inf = math.Inf(1)

// mixed has every kind of bound and row. Its optimum is a=1, n=3, free=-2.5, low=-4, fixed=2.
func mixed() *Model {
	m := &Model{Name: "every kind", Constant: 100}
	a, b := m.Binary("take ä", -5), m.Binary("take ä", -4)
	n := m.Integer("1st", 0, inf, -1)
	free := m.Continuous("", -inf, inf, 2)
	low := m.Continuous("low", -inf, -1, 1)
	fixed := m.Continuous("fixed", 2, 2, 1)
	m.Continuous("unused", 0, inf, 0)
	m.AtMost("either", 1, a.Times(1), b.Times(1))
	m.Between("range", 1, 7, n.Times(1), n.Times(1), b.Times(1), b.Times(-1))
	m.Equal("link", -0.5, free.Times(1), fixed.Times(1))
	m.AtLeast("floor", -4, low.Times(1))
	return m
}

var mixedOptimum = []float64{1, 0, 3, -2.5, -4, 2, 0}

func installed(t *testing.T, program string) string {
	t.Helper()
	path, err := exec.LookPath(program)
	if err != nil {
		t.Skipf("%s is not installed", program)
	}
	return path
}

func eachSolver(t *testing.T, test func(*testing.T, *Solver)) {
	for _, s := range []Solver{{"CBC", "cbc", cbc{}}, {"HiGHS", "highs", highs{}}} {
		t.Run(s.Name, func(t *testing.T) {
			s.path = installed(t, s.path)
			test(t, &s)
		})
	}
}

func TestSolveFindsTheOptimumFromAStart(t *testing.T) {
	eachSolver(t, func(t *testing.T, s *Solver) {
		got, err := s.Solve(t.Context(), mixed(), Options{Start: []float64{0, 1, 1, -2.5, -1, 2, 0}})
		want := Result{Status: portfolio.Optimal, Values: mixedOptimum, Objective: 85, Bound: 85}
		if diff := cmp.Diff(want, got); err != nil || diff != "" {
			t.Error(err, diff)
		}
	})
}

func TestSolveProvesThatThereIsNoSolution(t *testing.T) {
	eachSolver(t, func(t *testing.T, s *Solver) {
		m := &Model{}
		m.Equal("odd", 3, m.Integer("n", 0, 9, 1).Times(2))
		if got, err := s.Solve(t.Context(), m, Options{}); err != nil || got.Status != portfolio.Infeasible {
			t.Errorf("got %+v, %v", got, err)
		}
	})
}

func TestSolveStopsWithItsContext(t *testing.T) {
	eachSolver(t, func(t *testing.T, s *Solver) {
		ctx, cancel := context.WithCancel(t.Context())
		cancel()
		got, err := s.Solve(ctx, mixed(), Options{})
		if diff := cmp.Diff(Result{Status: portfolio.Stopped, Bound: -inf}, got); err != nil || diff != "" {
			t.Error(err, diff)
		}
	})
}

func TestFindSaysHowToInstall(t *testing.T) {
	t.Setenv("PATH", t.TempDir())
	if _, err := Find(); !errors.Is(err, ErrNoSolver) || !strings.Contains(err.Error(), "coinor-cbc") {
		t.Errorf("got %v", err)
	}
}

func TestClpReadsAQuadraticObjective(t *testing.T) {
	clp := installed(t, "clp")
	// (x-3)² + (y+2)² + xy + 10 over 3 ≤ x+y ≤ 4 is least at x = 6.5, y = -3.5.
	m := &Model{Constant: 23}
	x, y := m.Continuous("x", 0, inf, -6), m.Continuous("y", -inf, inf, 4)
	m.AddProduct(y, y, 1)
	m.AddProduct(y, x, 1)
	m.AddProduct(x, x, 0.25)
	m.AddProduct(x, x, 0.75)
	m.Between("sum", 3, 4, x.Times(1), y.Times(1))
	dir := t.TempDir()
	if err := writeFile(dir, modelFile, m.WriteMPS); err != nil {
		t.Fatal(err)
	}
	log, err := exec.CommandContext(t.Context(), clp, filepath.Join(dir, modelFile), "-primalS").CombinedOutput()
	got, want := lastNumber(regexp.MustCompile(`Optimal objective (\S+)`), log), m.Objective([]float64{6.5, -3.5})
	if err != nil || want != 1.75 || math.Abs(got-want) > 1e-6 {
		t.Errorf("objective %g, want %g: %v\n%s", got, want, err, log)
	}
}

func TestWriteMPSRejectsWhatItCannotSay(t *testing.T) {
	for want, spoil := range map[string]func(*Model){
		"variable v_7 has the bounds": func(m *Model) { m.Continuous("v", 1, 0, 0) },
		"row r_4 has the bounds":      func(m *Model) { m.Between("", 1, 0) },
		"low_4 objective is NaN":      func(m *Model) { m.AddCost(4, math.NaN()) },
	} {
		m := mixed()
		spoil(m)
		if err := m.WriteMPS(io.Discard); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestCheckNamesWhatIsMissed(t *testing.T) {
	if err := mixed().Check(mixedOptimum, 1e-9); err != nil {
		t.Error(err)
	}
	for want, x := range map[string][]float64{
		"row either_0 is 2":    {1, 1, 3, -2.5, -4, 2, 0},
		"is 2.5, not whole":    {1, 0, 2.5, -2.5, -4, 2, 0},
		"low_4 is 0, outside":  {1, 0, 3, -2.5, 0, 2, 0},
		"1 values for 7 varia": {1},
	} {
		if err := mixed().Check(x, 1e-9); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

const highsHead = "Model status\n%\n\n# Primal solution values\n"

var solutions = []struct {
	dialect dialect
	file    string
	status  portfolio.Status // empty for an error
	values  []float64
}{
	{cbc{}, "Stopped on time - objective value 4\n**  1 b_1  2.5  0\n", portfolio.Feasible, []float64{0, 2.5}},
	{cbc{}, "Stopped on time (no integer solution - continuous used) - objective value 4\n", portfolio.Stopped, nil},
	{cbc{}, "Optimal - objective value 4\n 7 b_7 1 0\n", "", nil},
	{cbc{}, "Unbounded - objective value 0\n", "", nil},
	{highs{}, highsSolution("Optimal", "Feasible\nObjective 4\n# Columns 2\na_0 1\nb_1 3\n# Rows 0\n"),
		portfolio.Optimal, []float64{1, 3}},
	{highs{}, highsSolution("Time limit reached", "Feasible\nObjective 4\n# Columns 2\na_0 1\nb_1 3\n"),
		portfolio.Feasible, []float64{1, 3}},
	{highs{}, highsSolution("Time limit reached", "None\n"), portfolio.Stopped, nil},
	{highs{}, highsSolution("Infeasible", "None\n"), portfolio.Infeasible, nil},
	{highs{}, highsSolution("Optimal", "Feasible\nObjective 4\n# Columns 2\n"), "", nil},
}

func highsSolution(verdict, rest string) string {
	return strings.Replace(highsHead, "%", verdict, 1) + rest
}

func TestReadSolution(t *testing.T) {
	for _, c := range solutions {
		status, values, err := c.dialect.read(c.file, 2)
		if status != c.status || !cmp.Equal(values, c.values) || (err != nil) != (c.status == "") {
			t.Errorf("%q gave %q, %v, %v", c.file, status, values, err)
		}
	}
}

func FuzzReadSolution(f *testing.F) {
	for _, c := range solutions {
		f.Add(c.file)
	}
	f.Fuzz(func(t *testing.T, file string) {
		for _, d := range []dialect{cbc{}, highs{}} {
			status, values, _ := d.read(file, 2)
			if solved := status == portfolio.Optimal || status == portfolio.Feasible; solved != (len(values) == 2) {
				t.Errorf("status %q with the values %v", status, values)
			}
		}
	})
}

func TestBoundComesFromTheLastLine(t *testing.T) {
	for _, c := range []struct {
		dialect dialect
		log     string
		want    float64
	}{
		{cbc{}, "Continuous objective value is 3.5 - 0.1 seconds\n9 best solution, best possible 4.25 (1 seconds)", 4.25},
		{cbc{}, "best possible 4.25\nLower bound:     4.500\n", 4.5},
		{cbc{}, "best possible -1.7976931e+308", -inf},
		{highs{}, "  Primal bound      9\n  Dual bound        4.5\n", 4.5},
		{highs{}, "  Dual bound        -inf\n", -inf},
	} {
		if got := c.dialect.bound([]byte(c.log)); got != c.want {
			t.Errorf("%q gave %g, want %g", c.log, got, c.want)
		}
	}
}

func TestHiGHSStartIsASolutionFile(t *testing.T) {
	dir := t.TempDir()
	if _, err := (highs{}).arguments(dir, mixed(), Options{Start: mixedOptimum}, 0); err != nil {
		t.Fatal(err)
	}
	start, _ := os.ReadFile(filepath.Join(dir, startFile))
	if _, values, err := (highs{}).read(string(start), 7); err != nil || !cmp.Equal(values, mixedOptimum) {
		t.Errorf("read back %v, %v", values, err)
	}
}

func BenchmarkWriteMPS(b *testing.B) {
	const vars, perRow = 1_000_000, 10
	m := &Model{}
	for range vars {
		v := m.Continuous("hours", 0, 140, 1)
		m.AddProduct(v, v, 1)
	}
	terms := make([]Term, perRow)
	for i := range 3 * vars / perRow {
		for k := range terms {
			terms[k] = Var((i + k*99991) % vars).Times(31.25)
		}
		m.AtMost("capacity", 140, terms...)
	}
	for b.Loop() {
		if err := m.WriteMPS(io.Discard); err != nil {
			b.Fatal(err)
		}
	}
}
