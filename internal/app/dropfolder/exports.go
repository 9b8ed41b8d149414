package dropfolder

import (
	"bytes"
	"context"
	"fmt"
	"path/filepath"
	"slices"
	"time"

	"grantplan/internal/app/job"
	"grantplan/internal/planner"
	"grantplan/internal/workbook/shared"
	"grantplan/xlsx"
)

// stampOfExports returns text that changes with the name, size or time of any of some exports. It is empty for none.
func stampOfExports(paths []string) (stamp string) {
	for _, path := range paths {
		stamp += fmt.Sprintln(filepath.Base(path), stampOf(path))
	}
	return stamp
}

// exportsOf returns the paths of a workbook's exports, or none if the inbox cannot be listed. Opening its job says so.
func exportsOf(path string) []string {
	paths, _ := job.ExportsBeside(path)
	return paths
}

// attachExports gives each input the stamp of its exports, and takes those off the list. An export that has no
// workbook stays, so that someone hears of it. Names are those of all the exports in the inbox.
func (f *Folder) attachExports(inputs []input, names []string) []input {
	owned := map[string]bool{}
	for i := range inputs {
		var paths []string
		for _, name := range names {
			if job.IsExportOf(inputs[i].name, name) {
				paths, owned[name] = append(paths, filepath.Join(f.Inbox, name)), true
			}
		}
		inputs[i].exports = stampOfExports(paths)
	}
	inputs = slices.DeleteFunc(inputs, func(in input) bool { return owned[in.name] })
	for _, name := range names {
		if in := (input{name: name}); !owned[name] && in.rank() < 0 {
			in.fileStamp, in.verdict, in.reason = stampOf(filepath.Join(f.Inbox, name)), Ignored, orphanReason
			inputs = append(inputs, in)
		}
	}
	return inputs
}

const orphanReason = "Its name is that of a timesheet export, but there is no workbook with the name before " +
	job.ExportMark + ", so its hours are booked nowhere."

// isOrphan reports whether a spreadsheet is named as an export, and is not a planner's workbook that happens to be.
func (f *Folder) isOrphan(path string) bool {
	if !job.IsExportName(path) {
		return false
	}
	isInput, _ := planner.Contain(func() (bool, error) {
		book, err := xlsx.Open(path)
		return err == nil && planner.Recognise(book, f.Planners).Match(book) > 1, nil
	})
	return !isInput
}

var errExportCopying = fmt.Errorf("one of its timesheet exports is still being copied, and it %w", errLeft)

// awaitExports sees that a workbook's exports have stood still for the settling time, since text has no end that
// would show it to be whole. For most workbooks that time has passed since the scan.
func (w *workbook) awaitExports(ctx context.Context, scanned string) error {
	stamp, wait := stampOfExports(exportsOf(w.job.Path)), time.Until(w.settled)
	if stamp != scanned {
		wait = w.Settle
	}
	if stamp == "" || wait <= 0 {
		return nil
	}
	select {
	case <-ctx.Done():
		return planner.ErrStopped
	case <-time.After(wait):
	}
	if stampOfExports(exportsOf(w.job.Path)) != stamp {
		return errExportCopying
	}
	return nil
}

// halfCopiedExport reports whether an export looks like the start of one: text, if its last line has no ending.
func halfCopiedExport(path string) bool {
	if !job.IsTextName(path) {
		return halfCopied(path)
	}
	file, err := shared.Open(path)
	if err != nil {
		return shared.InUse(err)
	}
	defer file.Close()
	var end [2]byte // of which, in UTF-16, one is 0
	_, _ = file.ReadAt(end[:], max(0, stampOf(path).size-int64(len(end))))
	last := bytes.TrimRight(end[:], "\x00")
	return !bytes.HasSuffix(last, []byte("\n")) && !bytes.HasSuffix(last, []byte("\r"))
}
