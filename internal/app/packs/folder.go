package packs

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"

	"grantplan/internal/app/atomicfile"
	"grantplan/internal/app/job"
	"grantplan/internal/numeric/parallel"
	"grantplan/internal/planner"
	"grantplan/internal/words"
	"grantplan/internal/workbook/shared"
	"grantplan/report"
)

// A Delivery is the next content of a folder of packs. No file there changes before Commit.
type Delivery struct {
	folder string
	files  []File
	staged []*atomicfile.File // for each of the files; nil if it is already there
	edited []bool             // for each of the files: its name is taken by something that must be kept
}

// Stage writes a job's packs for a folder, which it creates. It refuses to let one land on the input, or on another
// file that is to be spared. With no folder, no valid plan or a companion's result, there is nothing to deliver.
func Stage(ctx context.Context, j *job.Job, folder string, spare ...string) (*Delivery, error) {
	if folder == "" || !j.Status().Valid() || j.Outcome.Report == nil {
		return &Delivery{folder: folder}, nil
	}
	return stage(ctx, folder, Of(j.Outcome.Report), append(spare, j.Path)...)
}

func stage(ctx context.Context, folder string, files []File, spare ...string) (*Delivery, error) {
	if err := os.MkdirAll(folder, 0o777); err != nil {
		return nil, &atomicfile.Error{Path: folder, Err: errors.Unwrap(err)}
	}
	d := &Delivery{folder, files, make([]*atomicfile.File, len(files)), make([]bool, len(files))}
	group, ctx := parallel.WithContext(ctx)
	group.SetLimit(runtime.GOMAXPROCS(0))
	for i := range files {
		group.Go(func() error { return d.stage(ctx, i, spare) })
	}
	if err := group.Wait(); err != nil {
		d.Discard()
		return nil, err
	}
	return d, nil
}

func (d *Delivery) stage(ctx context.Context, i int, spare []string) error {
	if ctx.Err() != nil {
		return planner.ErrStopped
	}
	name := d.files[i].Name
	path := filepath.Join(d.folder, name)
	if slices.ContainsFunc(spare, func(other string) bool { return other != "" && atomicfile.Same(path, other) }) {
		return &atomicfile.Error{Path: path, Err: errors.New("this run uses that file; give the packs a folder of their own")}
	}
	content, err := planner.Await(ctx, d.files[i].Bytes)
	if err != nil {
		return err
	}
	if atomicfile.IsFile(path) {
		old, _ := shared.ReadFile(path) // what cannot be read cannot be shown to be ours
		if bytes.Equal(old, content) {
			return nil // so that its date tells its reader, and a folder's synchronisation, that nothing is new
		}
		d.edited[i] = !sealed(name, old)
	}
	d.staged[i], err = job.Stage(ctx, path, func(w io.Writer) error {
		_, err := w.Write(content)
		return err
	})
	return err
}

// Discard drops what is not committed. It may be deferred.
func (d *Delivery) Discard() {
	for _, file := range d.staged {
		if file != nil {
			file.Discard()
		}
	}
}

// Commit puts the packs in place and clears away those whose subject has gone. It says what it did, and what
// deserves a look.
func (d *Delivery) Commit() (done string, warnings []string, err error) {
	if len(d.files) == 0 {
		if Present(d.folder) {
			warnings = append(warnings, "The packs in "+d.folder+" are from an earlier run, and are left as they were.")
		}
		return "", warnings, nil
	}
	for i, file := range d.staged {
		if path := filepath.Join(d.folder, d.files[i].Name); d.edited[i] {
			kept := freeName(path)
			if err := os.Rename(path, kept); err != nil {
				return "", warnings, &atomicfile.Error{Path: path, Err: errors.Unwrap(err)}
			}
			warnings = append(warnings, fmt.Sprintf("%s was edited, so it is kept as %s", path, filepath.Base(kept)))
		}
		if file != nil {
			if err := file.Commit(); err != nil {
				return "", warnings, err
			}
		}
	}
	done = fmt.Sprintf("Wrote %s to %s", words.Count(len(d.files), "pack"), d.folder)
	return done, append(warnings, d.removeGone()...), nil
}

// Present reports whether a folder holds any packs.
func Present(folder string) bool {
	entries, _ := os.ReadDir(folder)
	return slices.ContainsFunc(entries, func(e os.DirEntry) bool { return looksLikePack(e.Name()) })
}

const editedMark = " (edited"

func freeName(path string) string {
	name := job.Stem(path) + editedMark + ").xlsx"
	for n := 2; ; n++ {
		if _, err := os.Lstat(name); err != nil {
			return name
		}
		name = fmt.Sprintf("%s%s %d).xlsx", job.Stem(path), editedMark, n)
	}
}

// removeGone removes the sealed packs that are not among the files, and names what looks like one but has to stay.
func (d *Delivery) removeGone() (sentences []string) {
	current := map[string]bool{}
	for _, f := range d.files {
		current[fold(f.Name)] = true
	}
	entries, _ := os.ReadDir(d.folder)
	for _, entry := range entries {
		name := entry.Name()
		path := filepath.Join(d.folder, name)
		if current[fold(name)] || !looksLikePack(name) || !atomicfile.IsFile(path) {
			continue
		}
		content, _ := shared.ReadFile(path)
		if sealed(name, content) && os.Remove(path) == nil || strings.Contains(name, editedMark) {
			continue
		}
		sentences = append(sentences, path+" is no part of this plan. It is edited or in use, so it is left alone.")
	}
	return sentences
}

func looksLikePack(name string) bool {
	kind, _, _ := strings.Cut(name, " - ")
	return filepath.Ext(name) == ".xlsx" &&
		(report.PackKind(kind) == report.ProjectPack || report.PackKind(kind) == report.ResearcherPack)
}
