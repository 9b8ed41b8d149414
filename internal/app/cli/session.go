package cli

import (
	"context"
	"fmt"
	"io"
	"log/slog"
	"os"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/urfave/cli/v2"

	"grantplan/internal/app/atomicfile"
	"grantplan/internal/app/job"
	"grantplan/internal/planner"
	"grantplan/xlsx"
)

// A session is one run of a command.
type session struct {
	*cli.Context
	log    *slog.Logger   // everything that is said goes through it, to standard error
	origin planner.Origin // the version, and SOURCE_DATE_EPOCH
}

// action adapts the body of a command to urfave/cli.
func action(run func(*session) error) cli.ActionFunc {
	return func(c *cli.Context) (err error) {
		s := &session{Context: c, origin: planner.Origin{Version: Version()}}
		s.log, err = newLogger(c)
		if err != nil {
			return err
		}
		s.origin.Time, err = sourceDate()
		if err != nil {
			return err
		}
		return s.reportError(run(s))
	}
}

// reportError tells the user of err, unless that has been done, and returns an error that only carries its exit code.
func (s *session) reportError(err error) error {
	if err == nil {
		return nil
	}
	code := reportedError(exitCode(err))
	if err != error(code) { //nolint:errorlint // only a bare reportedError has nothing to add
		s.log.Error(programName + ": " + err.Error())
	}
	return code
}

// ctx ends on Ctrl-C or SIGTERM.
func (s *session) ctx() context.Context { return s.Context.Context }

// sourceDate returns the time that SOURCE_DATE_EPOCH sets, or the zero time.
func sourceDate() (time.Time, error) {
	text := os.Getenv("SOURCE_DATE_EPOCH")
	if text == "" {
		return time.Time{}, nil
	}
	seconds, err := strconv.ParseInt(text, 10, 64)
	date := time.Unix(seconds, 0).UTC()
	if err != nil || seconds < 0 || date.Year() > 9999 {
		return time.Time{}, usagef("SOURCE_DATE_EPOCH is %q, but must be a whole number of seconds since 1970", text)
	}
	return date, nil
}

// operands returns the command's operands, which must be as many as it has names for.
func (s *session) operands(names ...string) ([]string, error) {
	given := s.Args().Slice()
	switch {
	case len(given) < len(names):
		return nil, usagef("%s needs %s; see %s --help", s.Command.Name, names[len(given)], s.Command.HelpName)
	case len(given) > len(names):
		return nil, usagef("%s does not expect %q; see %s --help", s.Command.Name, given[len(names)], s.Command.HelpName)
	}
	return given, nil
}

// A namedPath is a file with the part that it plays, such as "the input" or "--csv".
type namedPath struct{ role, path string }

// distinct refuses an output that would land on an input or on another output.
func distinct(inputs []namedPath, outputs ...namedPath) error {
	taken := slices.Clone(inputs)
	for _, out := range outputs {
		if out.path == "" || atomicfile.IsStream(out.path) {
			continue
		}
		for _, other := range taken {
			if other.path != "" && atomicfile.Same(out.path, other.path) {
				return usagef("%s and %s are the same file, %s; choose another name", other.role, out.role, out.path)
			}
		}
		taken = append(taken, out)
	}
	return nil
}

// load reads and checks the workbook at path, and tells the user of its errors and warnings.
// An invalid workbook ends the command.
func (s *session) load(path string, planners ...planner.Planner) (*job.Job, error) {
	j := job.New(path)
	if err := s.read(s.ctx(), j, planners); err != nil {
		return nil, err
	}
	if j.Problem == nil {
		s.tell(j)
		return nil, verdict(job.Invalid)
	}
	return j, nil
}

// read opens and loads a job, and lists its diagnostics.
func (s *session) read(ctx context.Context, j *job.Job, planners []planner.Planner) error {
	if err := s.open(ctx, j); err != nil {
		return err
	}
	if err := j.Load(ctx, planners...); err != nil {
		return err
	}
	s.listDiagnostics(j)
	return s.refuseUnusedClosing(j.Planner)
}

// listDiagnostics shows as many diagnostics as fit a screen.
func (s *session) listDiagnostics(j *job.Job) {
	const most = 25
	list := j.Diagnostics.List()
	for _, d := range list[:min(most, len(list))] {
		level := slog.LevelWarn
		if d.Severity == xlsx.SeverityError {
			level = slog.LevelError
		}
		s.log.Log(s.ctx(), level, d.String(), "input", j.Path, "code", d.Code, "cell", d.Cell.String())
	}
	if len(list) > most {
		s.log.Warn(fmt.Sprintf("... and %d more; --json lists them.", len(list)-most), "input", j.Path)
	}
}

// tell says how a job ended, as an error unless it has a valid result.
func (s *session) tell(j *job.Job) {
	message := strings.TrimSpace(j.Message())
	if j.Status() == job.Invalid {
		message += wrongKindHint(j)
	}
	s.note(j, message, "status", j.Status())
}

// wrongKindHint returns a further sentence if a workbook is invalid because it is of another kind.
func wrongKindHint(j *job.Job) string {
	if job.StatusOf(j.Path) != "" {
		return " It is a result of grantplan: give the workbook that it was made from."
	}
	if job.IsExportName(j.Path) && j.Planner.Match(j.Book) == 0 {
		return " Its name is that of a timesheet export: give the workbook that it belongs to."
	}
	likely := planner.Recognise(j.Book, append([]planner.Planner{j.Planner}, defaultPlanners()...))
	if likely.Name != j.Planner.Name {
		return " It looks like a workbook for: grantplan " + likely.Name
	}
	return ""
}

// note says something about a job. With --quiet it is said only if the job needs attention.
func (s *session) note(j *job.Job, message string, attrs ...any) {
	level := slog.LevelInfo
	if !j.Status().Valid() {
		level = slog.LevelError
	}
	s.log.With("input", j.Path).Log(s.ctx(), level, message, attrs...)
}

// standardOutput is the file name that stands for standard output.
const standardOutput = "-"

// write replaces the file at path, all at once or not at all, and says so.
func (s *session) write(path string, write func(io.Writer) error) error {
	if path == standardOutput {
		return write(s.App.Writer)
	}
	if err := job.Write(s.ctx(), path, write); err != nil {
		return err
	}
	s.log.Info("Wrote "+path, "output", path)
	return nil
}
