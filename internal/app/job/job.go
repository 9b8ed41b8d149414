// Package job takes one workbook through a planner, for the commands and the drop folder alike.
//
// Every step gives way to its context within a second, and turns a panic into an error.
package job

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"time"

	"grantplan/internal/planner"
	"grantplan/internal/words"
	"grantplan/internal/workbook/shared"
	"grantplan/portfolio"
	"grantplan/xlsx"
)

// Status says how a job ended. Its values appear in the JSON, and decide the exit code.
type Status string

// The statuses of a planner's outcome, and the two of a job that never got one.
const (
	Optimal    = Status(portfolio.Optimal)
	Feasible   = Status(portfolio.Feasible)
	Infeasible = Status(portfolio.Infeasible)
	Stopped    = Status(portfolio.Stopped)

	Invalid = Status(planner.Invalid) // the workbook has errors
	Failed  = Status("failed")        // a file could not be read or written
)

// Valid reports whether a job with this status has a result that keeps every hard rule.
func (s Status) Valid() bool { return s == Optimal || s == Feasible }

// A Job is one workbook on its way to a result. Open, Load and Solve fill it in, in that order.
type Job struct {
	Path string
	planner.Input

	Planner     planner.Planner
	Diagnostics *xlsx.Diagnostics
	Problem     planner.Problem // nil if the workbook is invalid

	Outcome *planner.Outcome

	seconds  seconds
	deadline time.Time // that Solve had; zero if none
}

// New returns a job for the workbook at path.
func New(path string) *Job { return &Job{Path: path} }

// Clock returns the time at which a run takes place, which SOURCE_DATE_EPOCH may fix.
func Clock(program planner.Origin) time.Time {
	if program.Time.IsZero() {
		return time.Now()
	}
	return program.Time
}

// Open reads the workbook, once: the bytes that are hashed are the bytes that are planned. It finds the exports beside
// the workbook, and adds those that are given.
func (j *Job) Open(ctx context.Context, now time.Time, exports ...string) (err error) {
	defer j.seconds.Read.add(time.Now())
	if info, err := os.Stat(j.Path); err == nil && info.IsDir() {
		return fmt.Errorf("cannot read %s: it is a folder; for those, see grantplan batch --help", j.Path)
	}
	path := j.Path
	j.Input, err = planner.Await(ctx, func() (in planner.Input, err error) {
		in.Book, err = xlsx.Open(path)
		if err != nil {
			return in, ReadError(path, err)
		}
		in.Now = now
		in.Exports, err = openExports(path, exports)
		return in, err
	})
	return err
}

// ReadError words a failure to read path for the user. Other errors, and nil, pass unchanged.
func ReadError(path string, err error) error {
	if shared.InUse(err) {
		return fmt.Errorf("cannot read %s: %w", path, shared.ErrInUse)
	}
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		return fmt.Errorf("cannot read %s: %w", path, pathErr.Err)
	}
	return err
}

// Load checks the workbook for the planner that recognises it. An invalid workbook is not an error.
func (j *Job) Load(ctx context.Context, planners ...planner.Planner) error {
	defer j.seconds.Read.add(time.Now())
	in := j.Input
	loaded, err := planner.Await(ctx, func() (l Job, _ error) {
		l.Planner = planner.Recognise(in.Book, planners)
		l.Problem, l.Diagnostics = l.Planner.Load(in)
		return l, nil
	})
	j.Planner, j.Diagnostics = loaded.Planner, loaded.Diagnostics
	if !j.Diagnostics.HasErrors() {
		j.Problem = loaded.Problem
	}
	return err
}

// Solve solves a loaded, valid workbook. It fills in the part of o.Origin that is about the input.
func (j *Job) Solve(ctx context.Context, o planner.Options) (err error) {
	defer j.seconds.Solve.add(time.Now())
	o.Origin = j.Origin(o.Origin)
	j.deadline, _ = ctx.Deadline()
	j.Outcome, err = planner.Contain(func() (*planner.Outcome, error) { return j.Problem.Solve(ctx, o) })
	if err == nil {
		reporting := stopwatch(j.Outcome.Reporting.Seconds())
		j.seconds.Solve -= reporting
		j.seconds.Write += reporting
	}
	return err
}

// Origin returns program with the name, the hash and the account of the input filled in.
func (j *Job) Origin(program planner.Origin) planner.Origin {
	program.Input, program.SHA256 = filepath.Base(j.Path), j.Book.Digest()
	program.Read = strings.Join(j.Diagnostics.Accounts(), "\n")
	return program
}

// Status returns how far the job got. It is Stopped until there is a verdict.
func (j *Job) Status() Status {
	switch {
	case j.Diagnostics.HasErrors():
		return Invalid
	case j.Outcome == nil:
		return Stopped
	}
	return Status(j.Outcome.Status)
}

// Message says how the job went. Its first line stands alone.
func (j *Job) Message() string {
	switch {
	case j.Diagnostics.HasErrors():
		subject := filepath.Base(j.Path) + " has"
		if n := len(j.Exports); n > 0 {
			subject = fmt.Sprintf("%s and its timesheet %s have", filepath.Base(j.Path), words.Agree(n, "export", "exports"))
		}
		return fmt.Sprintf("%s %s to correct.", subject,
			words.Count(j.Diagnostics.Count(xlsx.SeverityError), "problem"))
	case j.Outcome == nil:
		return "Stopped before a plan was complete."
	}
	return j.Outcome.Message
}

// WriteProblems writes a copy of the workbook with its diagnostics listed and marked.
func (j *Job) WriteProblems(w io.Writer) error { return xlsx.WriteProblems(w, j.Book, j.Diagnostics) }
