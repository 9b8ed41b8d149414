package job

import (
	"bytes"
	"cmp"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"grantplan/internal/app/atomicfile"
	"grantplan/internal/planner"
	"grantplan/internal/workbook/shared"
	"grantplan/validate"
)

// ExportMark follows a workbook's name, without its extension, in the names of its timesheet exports.
const ExportMark = ".actuals"

var (
	// textExtensions include that of Excel's Unicode Text.
	textExtensions = []string{".csv", ".tsv", ".txt"}

	// exportExtensions include some that cannot be read, so that their owner hears of it and no hours go missing unseen.
	exportExtensions = slices.Concat(textExtensions, []string{".xlsx", ".xlsm", ".ods", ".xls", ".xlsb"})
)

// IsTextName reports whether a file's name is that of a table in plain text, which can only be an export.
func IsTextName(name string) bool {
	return slices.Contains(textExtensions, strings.ToLower(filepath.Ext(name)))
}

// IsExportName reports whether a file's name is that of some workbook's export, such as lab.actuals-2027-03.csv.
func IsExportName(name string) bool {
	name = atomicfile.Fold(filepath.Base(name))
	return strings.Contains(Stem(name), ExportMark) && slices.Contains(exportExtensions, filepath.Ext(name)) &&
		!IsTemporary(name) && !IsResultName(name)
}

// IsExportOf reports whether a file in a workbook's folder is, by its name, one of that workbook's exports.
func IsExportOf(workbook, name string) bool {
	prefix := atomicfile.Fold(Stem(filepath.Base(workbook))) + ExportMark
	return strings.HasPrefix(atomicfile.Fold(filepath.Base(name)), prefix) && IsExportName(name)
}

// ExportsBeside returns the paths of the exports in a workbook's folder. A fault in listing it is an error,
// since to plan without them would give a wrong plan; but a folder that is not meant to be listed holds none.
func ExportsBeside(workbook string) (paths []string, err error) {
	if !atomicfile.IsFile(workbook) {
		return nil, nil // a pipe has no folder
	}
	dir, _ := filepath.Split(workbook)
	entries, err := os.ReadDir(dir + ".")
	if err != nil && !errors.Is(err, fs.ErrPermission) {
		return nil, ReadError(dir+".", err)
	}
	for _, entry := range entries {
		if IsExportOf(workbook, entry.Name()) && !entry.IsDir() && !atomicfile.IsStream(dir+entry.Name()) {
			paths = append(paths, dir+entry.Name())
		}
	}
	return paths, nil
}

// openExports returns the exports that are given and those beside the workbook, each once.
// They are read as they are needed, because a year's entries can be larger than all else together.
func openExports(workbook string, given []string) (exports []validate.Export, err error) {
	beside, err := ExportsBeside(workbook)
	if err != nil {
		return nil, err
	}
	var paths []string
	names := map[string]int{}
	for _, path := range slices.Concat(beside, given) {
		if !slices.ContainsFunc(paths, func(other string) bool { return atomicfile.SameFile(path, other) }) {
			paths = append(paths, path)
			names[filepath.Base(path)]++
		}
	}
	for _, path := range paths {
		export := validate.Export{Name: filepath.Base(path)}
		if names[export.Name] > 1 {
			export.Name = path
		}
		export.Open, err = opener(path)
		if err != nil {
			return nil, ReadError(path, err)
		}
		exports = append(exports, export)
	}
	return exports, nil
}

// opener fails now if the file cannot be read, so that this is no fault of the workbook.
func opener(path string) (func() (io.ReadCloser, error), error) {
	if !atomicfile.IsFile(path) { // a pipe can be read only once, and of anything else this says what is wrong
		data, err := shared.ReadFile(path)
		return func() (io.ReadCloser, error) { return io.NopCloser(bytes.NewReader(data)), nil }, err
	}
	file, err := shared.Open(path)
	if err != nil {
		return nil, err
	}
	return func() (io.ReadCloser, error) { return shared.Open(path) }, file.Close()
}

// Digest returns text that changes with everything that an opened job reads: the workbook, its exports, and the month
// if the workbook follows the clock. For a workbook alone it is the SHA-256.
func (j *Job) Digest(planners ...planner.Planner) (string, error) {
	digest := j.Book.Digest()
	for _, export := range j.Exports {
		file, err := export.Open()
		if err != nil {
			return "", ReadError(export.Name, err)
		}
		hash := sha256.New()
		_, err = io.Copy(hash, file)
		err = cmp.Or(err, file.Close())
		if err != nil {
			return "", ReadError(export.Name, err)
		}
		digest += fmt.Sprintf("\n%s %x", export.Name, hash.Sum(nil))
	}
	if p := planner.Recognise(j.Book, planners); p.FollowsTheClock != nil && p.FollowsTheClock(j.Book) {
		digest += j.Now.Format("\n2006-01")
	}
	return digest, nil
}
