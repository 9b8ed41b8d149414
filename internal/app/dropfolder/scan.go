package dropfolder

import (
	"archive/zip"
	"cmp"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"grantplan/internal/app/atomicfile"
	"grantplan/internal/app/job"
	"grantplan/internal/workbook/shared"
)

// An input is a file in the inbox as a scan found it. Two scans give equal inputs if nothing about it changed.
type input struct {
	name string
	fileStamp
	exports string // their stamp

	// verdict is set, with its reason, if the name alone keeps the file from being planned.
	verdict job.Status
	reason  string
}

type fileStamp struct{ size, modified int64 }

func stampOf(path string) fileStamp {
	info, err := os.Stat(path)
	if err != nil {
		return fileStamp{}
	}
	return fileStamp{info.Size(), info.ModTime().UnixNano()}
}

// key is equal for inputs whose results would have the same name.
func (in input) key() string { return atomicfile.Fold(job.Stem(in.name)) }

// extensions are those of spreadsheets, the readable ones first. The others are taken too, so that their owner learns
// what to do with them.
var extensions = []string{".xlsx", ".xlsm", ".ods", ".xls", ".xlsb"}

// ownExtensions is how many of those are the format of the results. A file in any other gives way to one of the same
// name with an earlier extension, which is taken to be its conversion.
const ownExtensions = 2

func (in input) rank() int { return slices.Index(extensions, strings.ToLower(filepath.Ext(in.name))) }

// longestName leaves room, in the 255 bytes that file systems allow, for the endings of a dated copy.
const longestName = 220

// scan lists the workbooks in the inbox, by name. It does not enter folders.
func (f *Folder) scan() ([]input, error) {
	entries, err := os.ReadDir(f.Inbox)
	if err != nil {
		return nil, job.ReadError(f.Inbox, err)
	}
	oneFolder := f.inboxIsOutbox()

	var inputs []input
	var exports []string
	for _, entry := range entries {
		in, path := input{name: entry.Name()}, filepath.Join(f.Inbox, entry.Name())
		if job.IsExportName(in.name) && !entry.IsDir() && !atomicfile.IsStream(path) {
			exports = append(exports, in.name)
		}
		if in.rank() < 0 || job.IsTemporary(in.name) {
			continue
		}
		if _, err := os.Stat(path); err == nil && !atomicfile.IsFile(path) {
			continue // but a file that cannot be looked at is taken, so that someone hears of it
		}
		problems := strings.HasSuffix(atomicfile.Fold(in.name), job.ProblemsSuffix)
		plan := strings.HasSuffix(atomicfile.Fold(in.name), job.PlanSuffix)
		if oneFolder && (problems || plan && job.StatusOf(path) != "") {
			continue // our own output
		}
		switch {
		case problems || oneFolder && plan:
			in.verdict, in.reason = Ignored, "Its name is that of a result. To have it planned, rename it."
		case len(in.name) > longestName:
			in.verdict, in.reason = job.Failed, "Its name is too long to name its results after. Shorten it."
		}
		in.fileStamp = stampOf(path)
		inputs = append(inputs, in)
	}
	inputs = f.attachExports(inputs, exports)
	refuseNameClashes(inputs)
	return inputs, nil
}

// inboxIsOutbox reports whether the inbox is its own outbox.
func (f *Folder) inboxIsOutbox() bool { return atomicfile.SameFile(f.Inbox, f.Outbox) }

// refuseNameClashes sorts inputs, and leaves only one of those that would overwrite each other's results.
func refuseNameClashes(inputs []input) {
	slices.SortFunc(inputs, func(a, b input) int {
		return cmp.Or(cmp.Compare(a.key(), b.key()), cmp.Compare(a.rank(), b.rank()), cmp.Compare(a.name, b.name))
	})
	owners := map[string]string{}
	for i, in := range inputs {
		owner, taken := owners[in.key()]
		switch {
		case in.verdict != "":
		case !taken:
			owners[in.key()] = in.name
		case in.rank() >= ownExtensions:
			inputs[i].verdict, inputs[i].reason = Ignored, fmt.Sprintf("%s is taken instead.", owner)
		default:
			inputs[i].verdict = job.Failed
			inputs[i].reason = fmt.Sprintf("Its plan would have the same name as that of %s. Rename one of them.", owner)
		}
	}
}

// isCompleteZip reports whether the file at path is a zip archive, whose directory is the last thing to be written.
func isCompleteZip(path string) bool {
	return shared.ReadZip(path, func(*zip.Reader) error { return nil }) == nil
}

// halfCopied reports whether the file at path looks like the start of a workbook, or like space reserved for one.
func halfCopied(path string) bool {
	file, err := shared.Open(path)
	if err != nil {
		return false
	}
	defer file.Close()
	var start [2]byte
	_, _ = io.ReadFull(file, start[:])
	return (start == [2]byte{} || start[0] == 'P') && !isCompleteZip(path)
}
