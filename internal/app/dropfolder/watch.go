package dropfolder

import (
	"context"
	"math"
	"path/filepath"
	"slices"
	"time"

	"github.com/fsnotify/fsnotify"

	"grantplan/internal/app/atomicfile"
	"grantplan/internal/app/job"
	"grantplan/internal/words"
	"grantplan/portfolio"
)

const (
	// stalledAfter is how many settling times an incomplete file may stand still before it counts as damaged.
	stalledAfter = 10
	// longestPause is the longest wait before trying again a workbook whose files could not be read or written.
	longestPause = time.Minute
	// gather is how long to wait after a notification, since they come in bursts.
	gather = 50 * time.Millisecond
)

// Watch plans workbooks as they arrive or change, until ctx ends. It scans the inbox when the system reports a change
// and also every poll, because network shares report none. Only a fault at the start is an error.
func (f *Folder) Watch(ctx context.Context, poll time.Duration) error {
	w := &watcher{Folder: f, poll: poll, files: map[string]*watched{}, summaryStale: true}
	events, faults, stop := f.notifications()
	defer stop()
	if err := w.step(ctx); err != nil && ctx.Err() == nil {
		return err
	}
	f.Log.Info("Watching "+f.Inbox, "inbox", f.Inbox, "outbox", f.Outbox)

	for next := w.nextStep(); ; {
		select {
		case <-ctx.Done():
			f.Log.Info("Stopped watching.")
			return nil
		case event := <-events:
			w.touched(event)
			next = earliest(next, time.Now().Add(gather))
		case err := <-faults:
			f.Log.Warn("Some changes will be found only by the next poll: " + err.Error())
		case <-time.After(time.Until(next)):
			w.logFault(ctx, w.step(ctx))
			next = w.nextStep()
		}
	}
}

// notifications returns the system's reports on the inbox, or channels that stay silent if it has none to give.
func (f *Folder) notifications() (events <-chan fsnotify.Event, faults <-chan error, stop func()) {
	notifier, err := fsnotify.NewWatcher()
	if err != nil {
		f.Log.Warn("Changes are found by polling only: " + err.Error())
		return nil, nil, func() {}
	}
	if err := notifier.Add(f.Inbox); err != nil {
		f.Log.Warn("Changes are found by polling only: " + err.Error())
	}
	return notifier.Events, notifier.Errors, func() { _ = notifier.Close() }
}

type watcher struct {
	*Folder
	poll         time.Duration
	files        map[string]*watched // by name
	month        portfolio.Month     // of the last step
	summaryStale bool
	fault        string // of the last step
}

// A watched is an input with what the watcher knows of it.
type watched struct {
	input
	changed time.Time     // when it was last seen to change
	due     time.Time     // when to process it; zero if that is done
	pause   time.Duration // before the current retry
	report  Report        // the latest; its Input is empty if there is none
}

func (w *watcher) restart(file *watched) {
	file.changed, file.pause = time.Now(), 0
	file.due = file.changed.Add(w.Settle)
}

// touched notes a change that may show in neither the size nor the time of a file.
func (w *watcher) touched(event fsnotify.Event) {
	if !event.Has(fsnotify.Create | fsnotify.Write) {
		return
	}
	name := filepath.Base(event.Name)
	for _, file := range w.files {
		if file.name == name || file.exports != "" && job.IsExportOf(file.name, name) {
			w.restart(file)
		}
	}
}

func (w *watcher) nextStep() time.Time {
	next := time.Now().Add(w.poll)
	for _, file := range w.files {
		if !file.due.IsZero() && w.fault == "" {
			next = earliest(next, file.due)
		}
	}
	return next
}

func earliest(a, b time.Time) time.Time {
	if b.Before(a) {
		return b
	}
	return a
}

// logFault logs a fault of the folders when it begins and when it ends, rather than at every poll.
func (w *watcher) logFault(ctx context.Context, err error) {
	switch {
	case ctx.Err() != nil:
	case err != nil && err.Error() != w.fault:
		w.fault = err.Error()
		w.Log.Error(words.Sentence(err.Error()) + " Still watching.")
	case err == nil && w.fault != "":
		w.fault = ""
		w.Log.Info("The folders can be used again.")
	}
}

// step scans the inbox and processes what is due. It holds the lock only if there is something to do, so that a batch
// can run on the same folders.
func (w *watcher) step(ctx context.Context) error {
	inputs, err := w.scan()
	if err != nil {
		return err
	}
	due := w.observe(inputs)
	if len(due) == 0 && !w.summaryStale {
		return nil
	}
	return w.withOutbox(ctx, math.MaxInt64, func(o *outbox) error {
		for _, in := range o.state.inSafeOrder(due) {
			// A file that changed while earlier ones were planned must settle again; the next scan sees to that.
			if ctx.Err() == nil && in.fileStamp == stampOf(filepath.Join(w.Inbox, in.name)) {
				w.handled(ctx, w.files[in.name], o.process(ctx, in))
			}
		}
		return w.updateSummary(o)
	})
}

// observe takes in a scan, and returns the inputs that are due.
func (w *watcher) observe(inputs []input) (due []input) {
	// In a new month each workbook is looked at again. Those that do not follow the clock are then found unchanged.
	month := portfolio.MonthOf(job.Clock(w.Options.Origin))
	isNewMonth := month != w.month
	w.month = month

	before := w.files
	w.files = make(map[string]*watched, len(inputs))
	for _, in := range inputs {
		file := before[in.name]
		if file == nil {
			file = &watched{}
		}
		delete(before, in.name)
		w.files[in.name] = file

		lost := file.due.IsZero() && file.report.Output != "" && !atomicfile.IsFile(w.path(file.report.Output))
		if file.input != in || lost || isNewMonth {
			file.input = in
			w.restart(file)
		}
		if w.ready(file) {
			due = append(due, in)
		}
	}
	w.summaryStale = w.summaryStale || len(before) > 0 // some were taken away
	return due
}

// ready reports whether a file is due. One that is due but incomplete is given more time.
func (w *watcher) ready(file *watched) bool {
	if file.due.IsZero() || time.Now().Before(file.due) {
		return false
	}
	if time.Since(file.changed) < stalledAfter*w.Settle && w.incomplete(file.input) {
		file.due = time.Now().Add(w.Settle)
		return false
	}
	return true
}

func (w *watcher) incomplete(in input) bool {
	path := filepath.Join(w.Inbox, in.name)
	return in.rank() >= 0 && halfCopied(path) || in.exports != "" && slices.ContainsFunc(exportsOf(path), halfCopiedExport)
}

// handled logs a report, unless it only repeats the last, and decides whether to try again.
func (w *watcher) handled(ctx context.Context, file *watched, r Report) {
	repeated := r.Status == file.report.Status && r.Message == file.report.Message && (r.Skipped || file.pause > 0)
	if !repeated {
		w.logReport(ctx, r)
	}
	file.report, file.due, w.summaryStale = r, time.Time{}, true
	if r.Status == job.Failed && file.verdict == "" {
		file.pause = min(max(2*file.pause, w.Settle, gather), longestPause)
		file.due = time.Now().Add(file.pause)
	}
}

// updateSummary writes the summary, but keeps that of an earlier run while the first workbooks are still settling.
func (w *watcher) updateSummary(o *outbox) error {
	var reports []Report
	for _, file := range w.files {
		if file.report.Input != "" {
			reports = append(reports, file.report)
		}
	}
	if len(reports) > 0 || len(w.files) == 0 {
		if err := o.writeSummary(w.summarise(reports)); err != nil {
			return err
		}
	}
	w.summaryStale = false
	return nil
}
