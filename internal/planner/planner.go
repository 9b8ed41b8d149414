// Package planner is what plan, schedule, staff and hire have in common, so that each command is written once.
//
// A planner loads a workbook into a Problem, and solving the Problem gives an Outcome. A planner touches no file,
// prints nothing and knows no exit code: it hands back functions that write to whatever they are given.
package planner

import (
	"context"
	"errors"
	"io"
	"time"

	"grantplan/internal/overview"
	"grantplan/portfolio"
	"grantplan/report"
)

// A Problem is the checked content of one workbook.
type Problem interface {
	// Describe says what the workbook holds, in a phrase such as "4 teams and 10 projects".
	Describe() string

	// Solve returns within a second of ctx ending, with the best so far or with the status Stopped. Neither that
	// nor infeasibility is an error.
	Solve(ctx context.Context, o Options) (*Outcome, error)
}

// A Reconciler is a Problem that can say what became of the hours in its input.
type Reconciler interface {
	// Reconciliation returns a sentence for each source of hours.
	Reconciliation() []string
}

// An Exporter is a Problem that can state itself for another solver.
type Exporter interface {
	// Export writes the model as MPS.
	Export(w io.Writer, o Options) error
}

// Options are the choices that do not come from the workbook. A planner ignores those that it has no use for.
type Options struct {
	Seed     uint64             // of the search or simulation
	Effort   float64            // multiplies the length of the search; 0 means 1
	Exact    bool               // hand the integer program to an external solver
	Progress func(done float64) // from 0 to 1; may be nil, and is safe to call from any goroutine
	Previous *Previous          // the plan to compare with and to stay close to; may be nil
	Origin   Origin
}

// A Previous is the workbook of an earlier plan.
type Previous struct {
	Name string // to show the user
	Data []byte
}

// ErrPrevious is wrapped by the error of a Problem that cannot use Options.Previous.
var ErrPrevious = errors.New("cannot use the previous plan")

// A UsageError is a mistake in the options, as opposed to one in the workbook.
type UsageError string

func (e UsageError) Error() string { return string(e) }

// An Origin says where a result came from, for the record in its workbook.
type Origin struct {
	Version string    // of the program
	Input   string    // the workbook's file name, without its folder
	SHA256  string    // of the workbook, in hexadecimal
	Time    time.Time // SOURCE_DATE_EPOCH; if zero, no time is recorded, so that the same input gives the same bytes
	Read    string    // what was read and left out: a line for each sheet and export
}

// An Outcome is a solved Problem, ready to be written.
type Outcome struct {
	// Status decides the exit code: 0 if Optimal or Feasible, 4 if Infeasible, 5 if Stopped.
	Status portfolio.Status

	// Message tells the user how it went. Its first line stands alone, as in the summary of a batch.
	Message string

	// NeedsAttention says that a Valid outcome still misses something that was asked for, such as a deadline.
	NeedsAttention bool

	// Workbook writes the result or, if the outcome is not Valid, the diagnosis. It is nil if there is neither.
	Workbook func(w io.Writer) error

	// CSV writes the result's rows. It is called only if the outcome is Valid, and may run alongside Workbook.
	CSV func(w io.Writer) error

	// Summary is what --json holds: a value that encoding/json turns into an object, with "objective" if the
	// outcome is Valid. The command adds "status", "message" and "seconds" where they are missing. It may be nil.
	Summary any

	// Report is the main planner's account of its result, from which packs and pages are made. A companion has none.
	Report *report.Report

	// Pictures draws a companion's result, or its diagnosis, for the page. It is nil if there is nothing to draw.
	Pictures func() []*overview.Picture

	// Bulky says that writing may take long, so the time limit covers it. A search's best so far is never bulky:
	// the limit is what asked for it.
	Bulky bool

	// Reporting is how much of the time of Solve went into adding up the outputs. It counts as writing.
	Reporting time.Duration
}

// Valid reports whether the outcome is a result that keeps every hard rule.
func (o *Outcome) Valid() bool {
	return o.Status == portfolio.Optimal || o.Status == portfolio.Feasible
}
