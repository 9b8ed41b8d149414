package cli

import (
	"errors"
	"fmt"
	"slices"

	"grantplan/internal/app/job"
	"grantplan/internal/planner"
)

// The exit codes.
const (
	exitDone       = 0
	exitFile       = 1 // a file could not be read or written
	exitUsage      = 2
	exitInvalid    = 3 // the workbook has errors
	exitInfeasible = 4 // no plan can meet the hard rules
	exitStopped    = 5 // stopped without a proven plan
)

const exitHelp = `
EXIT CODES:
   0  done                                   3  the workbook has errors
   1  a file could not be read or written    4  no plan can meet the hard rules
   2  the command was mistyped               5  stopped without a proven plan
`

// A reportedError ends a command with an exit code once the user has been told what went wrong.
type reportedError int

func (e reportedError) Error() string { return fmt.Sprintf("exit code %d", int(e)) }

func usagef(format string, args ...any) error {
	return planner.UsageError(fmt.Sprintf(format, args...))
}

// exitCode is the one place where errors become exit codes.
func exitCode(err error) int {
	if code, ok := errors.AsType[reportedError](err); ok {
		return int(code)
	}
	if _, ok := errors.AsType[planner.UsageError](err); ok {
		return exitUsage
	}
	switch {
	case err == nil:
		return exitDone
	case errors.Is(err, planner.ErrStopped):
		return exitStopped
	}
	return exitFile
}

// verdict returns the error that ends a command whose jobs had these statuses, or nil if all are valid.
// Of several faults it takes the one that comes first on a workbook's way.
func verdict(statuses ...job.Status) error {
	for _, fault := range []struct {
		status job.Status
		code   reportedError
	}{
		{job.Failed, exitFile}, {job.Invalid, exitInvalid}, {job.Infeasible, exitInfeasible}, {job.Stopped, exitStopped},
	} {
		if slices.Contains(statuses, fault.status) {
			return fault.code
		}
	}
	return nil
}
