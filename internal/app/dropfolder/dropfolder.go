// Package dropfolder plans every workbook in an inbox, once or as files arrive, with nobody watching.
//
// The inbox is only ever read. All that a run does in the outbox it does under a lock, file by file and each file
// atomically, in an order from which the next run can go on wherever this one was killed (see outbox.attempt).
package dropfolder

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"os"
	"path/filepath"
	"slices"
	"time"

	"github.com/gofrs/flock"

	"grantplan/internal/app/atomicfile"
	"grantplan/internal/planner"
)

// A Folder is an inbox and its outbox, which may be the same, with how to plan what arrives.
type Folder struct {
	Inbox, Outbox string
	Packs         string // gets a folder of packs for each workbook; may be empty

	Planners  []planner.Planner
	Options   planner.Options // Previous and Progress are supplied for each workbook
	TimeLimit time.Duration   // for each workbook; 0 means none

	// Settings spells out all that decides a result apart from the workbook: the program and its flags.
	Settings string
	Force    bool          // plan even what is unchanged
	Keep     int           // earlier plans of each workbook
	Settle   time.Duration // for which a file must stay unchanged to count as fully copied

	Log      *slog.Logger
	Progress func(label string) (update func(done float64), finish func())
}

// Batch plans each workbook in the inbox that needs it. If another run is at work, it waits its turn for up to wait.
// The error is about the run as a whole; how each workbook fared is in the summary.
func (f *Folder) Batch(ctx context.Context, wait time.Duration) (summary *Summary, err error) {
	if _, err := f.scan(); err != nil { // before a mistyped command creates an outbox
		return nil, err
	}
	err = f.withOutbox(ctx, wait, func(o *outbox) error {
		inputs, err := f.scan()
		if err != nil {
			return err
		}
		o.settled = time.Now().Add(f.Settle)
		var reports []Report
		for _, in := range o.state.inSafeOrder(inputs) {
			report := o.process(ctx, in)
			f.logReport(ctx, report)
			reports = append(reports, report)
		}
		summary = f.summarise(reports)
		f.Log.Info(summary.headline(), "summary", o.path(summaryText))
		return o.writeSummary(summary)
	})
	return summary, err
}

// The outbox's own files.
const (
	privateDir  = ".grantplan"
	lockFile    = privateDir + "/lock"
	stateFile   = privateDir + "/state.json"
	previousDir = privateDir + "/previous"
	historyDir  = "history"
	summaryText = "grantplan-summary.txt"
	summaryJSON = "grantplan-summary.json"
)

// An outbox is a Folder whose lock is held.
type outbox struct {
	*Folder
	state *state
	// settled is when the exports that the scan found, if they are unchanged, count as fully copied.
	settled time.Time
}

func (f *Folder) path(parts ...string) string {
	return filepath.Join(slices.Insert(parts, 0, f.Outbox)...)
}

// withOutbox takes the lock, clears up after any run that was killed, and calls work.
func (f *Folder) withOutbox(ctx context.Context, wait time.Duration, work func(*outbox) error) error {
	if err := os.MkdirAll(f.path(previousDir), 0o777); err != nil {
		return fmt.Errorf("cannot write to %s: %w", f.Outbox, err)
	}
	lock, err := f.lock(ctx, wait)
	if err != nil {
		return err
	}
	defer lock.Close()

	for _, dir := range []string{".", privateDir, previousDir, historyDir} {
		atomicfile.RemoveLeftovers(f.path(dir))
	}
	state, err := readState(f.path(stateFile))
	if errors.Is(err, errDamagedState) {
		f.Log.Warn("The record of earlier runs is damaged, so every workbook is planned again.", "path", f.path(stateFile))
	} else if err != nil {
		return err
	}
	o := &outbox{Folder: f, state: state}
	if err := work(o); err != nil {
		return err
	}
	o.unpin()
	return nil
}

// lock takes the outbox's lock. The system releases it when a process dies, so it is never stale.
func (f *Folder) lock(ctx context.Context, wait time.Duration) (*flock.Flock, error) {
	lock := flock.New(f.path(lockFile), flock.SetPermissions(0o666))
	held, err := lock.TryLock()
	if err == nil && !held {
		f.Log.Info("Waiting for another run on this folder to finish.", "outbox", f.Outbox)
		patience, cancel := context.WithTimeout(ctx, wait)
		defer cancel()
		_, err = lock.TryLockContext(patience, 50*time.Millisecond)
	}
	switch {
	case err == nil:
		return lock, nil
	case ctx.Err() != nil:
		return nil, planner.ErrStopped
	case errors.Is(err, context.DeadlineExceeded):
		return nil, fmt.Errorf("another run is still working on %s after %v", f.Outbox, wait)
	}
	return nil, fmt.Errorf("cannot write to %s: %w", f.Outbox, err)
}

// now returns the time to record, which SOURCE_DATE_EPOCH may fix.
func (f *Folder) now() time.Time {
	if fixed := f.Options.Origin.Time; !fixed.IsZero() {
		return fixed
	}
	return time.Now().UTC().Truncate(time.Second)
}
