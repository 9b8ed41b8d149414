package dropfolder

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"time"

	"grantplan/internal/app/atomicfile"
	"grantplan/internal/app/job"
)

// A copy in the history is named like its original, with the time at which that was made and, for all but the first
// of one second, a number: budget.plan.2027-03-01T020000Z.xlsx, budget.plan.2027-03-01T020000Z-2.xlsx.
const historyLayout = "2006-01-02T150405Z"

var historyName = regexp.MustCompile(`^(.*)\.(\d{4}-\d\d-\d\dT\d{6}Z)(?:-(\d+))?\.xlsx$`)

type datedCopy struct {
	path, date string
	number     int
}

// history returns the copies of the workbook at path, the oldest first.
func (f *Folder) history(path string) (copies []datedCopy) {
	stem := atomicfile.Fold(job.Stem(filepath.Base(path)))
	entries, _ := os.ReadDir(f.path(historyDir))
	for _, entry := range entries {
		if parts := historyName.FindStringSubmatch(entry.Name()); parts != nil && atomicfile.Fold(parts[1]) == stem {
			number, _ := strconv.Atoi(parts[3])
			copies = append(copies, datedCopy{f.path(historyDir, entry.Name()), parts[2], max(number, 1)})
		}
	}
	slices.SortFunc(copies, func(a, b datedCopy) int {
		return cmp.Or(cmp.Compare(a.date, b.date), cmp.Compare(a.number, b.number))
	})
	return copies
}

// archive copies the workbook at path into the history, unless a run that was then killed has already done so.
func (f *Folder) archive(path string, made time.Time) error {
	date, suffix := made.UTC().Format(historyLayout), ""
	for _, c := range f.history(path) {
		if c.date != date {
			continue
		}
		if hashFile(c.path) == hashFile(path) {
			return nil
		}
		suffix = fmt.Sprint("-", c.number+1)
	}
	if err := os.MkdirAll(f.path(historyDir), 0o777); err != nil {
		return err
	}
	return atomicfile.Copy(path, f.path(historyDir, job.Stem(filepath.Base(path))+"."+date+suffix+".xlsx"))
}

func (w *workbook) archivePlan() error {
	if w.Keep == 0 {
		return nil
	}
	return w.archive(w.plan, w.planMade())
}

// planMade returns when the plan in the outbox was made or, if the state cannot say, last saved.
func (w *workbook) planMade() time.Time {
	if !w.Plan.Time.IsZero() {
		return w.Plan.Time
	}
	return time.Unix(0, stampOf(w.plan).modified).UTC()
}

// archiveProblems keeps a problems workbook only if someone has edited it: it is a copy of their input, and they may
// have made their corrections there.
func (w *workbook) archiveProblems() error {
	if hashFile(w.problems) == w.Problems {
		return nil
	}
	return w.archive(w.problems, w.now())
}

// pinned returns the path of the previous plan for the attempts with a fingerprint.
func (f *Folder) pinned(fingerprint string) string { return f.path(previousDir, fingerprint+".xlsx") }

func (w *workbook) pinPrevious(fingerprint string) error {
	if atomicfile.IsFile(w.plan) {
		return atomicfile.Copy(w.plan, w.pinned(fingerprint))
	}
	return remove(w.pinned(fingerprint))
}

// unpin removes the previous plans of attempts that the state has forgotten.
func (o *outbox) unpin() {
	needed := map[string]bool{}
	for _, r := range o.state.Workbooks {
		needed[r.Last.Fingerprint], needed[r.Plan.Fingerprint] = true, true
	}
	entries, _ := os.ReadDir(o.path(previousDir))
	for _, entry := range entries {
		if !needed[job.Stem(entry.Name())] {
			_ = os.Remove(o.path(previousDir, entry.Name())) // or else the next run does
		}
	}
}

// tidy removes, once there is a current plan, the problems workbook and the oldest copies. What it cannot remove now,
// because someone has it open, it tries again in the next run.
func (w *workbook) tidy() {
	if !w.Last.Status.Valid() {
		return
	}
	err := errors.Join(w.retireProblems(), w.prune(w.plan, w.Keep), w.prune(w.problems, max(w.Keep, 1)))
	if err != nil {
		w.Log.Warn("An earlier result could not be removed: "+err.Error(), "input", filepath.Base(w.job.Path))
	}
}

func (w *workbook) retireProblems() error {
	if !atomicfile.IsFile(w.problems) {
		return nil
	}
	if err := atomicfile.Check(w.problems); err != nil {
		return err
	}
	if err := w.archiveProblems(); err != nil {
		return err
	}
	return remove(w.problems)
}

// prune removes all but the newest keep copies of the workbook at path.
func (f *Folder) prune(path string, keep int) (err error) {
	copies := f.history(path)
	for _, c := range copies[:max(0, len(copies)-keep)] {
		err = errors.Join(err, remove(c.path))
	}
	return err
}
