// Package atomicfile replaces files so that a reader, a crash or a full disk sees either the old content or the new.
//
// New content is staged in a hidden file beside its target, flushed to the disk, and then renamed over the target.
package atomicfile

import (
	"bufio"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"syscall"

	"grantplan/internal/workbook/shared"
)

const tempPrefix, tempSuffix = ".grantplan-", ".tmp"

// An Error is a failure to write the file at Path. Unlike the errors of package os, it never names a staging file.
type Error struct {
	Path string
	Err  error
}

func (e *Error) Error() string { return fmt.Sprintf("cannot write %s: %v", e.Path, e.Err) }

func (e *Error) Unwrap() error { return e.Err }

// failure returns err as an Error for path, or nil.
func failure(path string, err error) error {
	if err == nil {
		return nil
	}
	if cause, ok := errors.AsType[syscall.Errno](err); ok {
		err = cause
	}
	switch {
	case errors.Is(err, fs.ErrNotExist):
		err = errors.New("its folder does not exist")
	case shared.InUse(err):
		err = ErrInUse
	}
	return &Error{path, err}
}

// A File is the next content of a path. Nothing at that path changes before Commit.
type File struct {
	path   string // as the caller spelt it
	target string // with links followed; empty if file is the device or pipe itself
	file   *os.File
}

// Create starts a replacement for path. It fails now, rather than at Commit, wherever that can be foreseen.
// A symbolic link is followed, and whoever may read an existing file may read its replacement, and nobody else.
// A device or pipe, which a rename would destroy, is written directly.
func Create(path string) (*File, error) { return create(path, path) }

// create gives the new file the owner, group and permissions of the file at model, if there is one.
func create(path, model string) (*File, error) {
	old, err := os.Stat(path)
	exists := err == nil
	if exists && old.IsDir() {
		return nil, &Error{path, errors.New("it is a folder")}
	}
	if exists && isStream(old.Mode()) {
		file, err := os.OpenFile(path, os.O_WRONLY, 0)
		if err != nil {
			return nil, failure(path, err)
		}
		return &File{path: path, file: file}, nil
	}

	target := resolve(path)
	if exists {
		if err := replaceable(target); err != nil {
			return nil, failure(path, err)
		}
	}
	temp := filepath.Join(filepath.Dir(target), tempPrefix+rand.Text()+tempSuffix)
	hasModel, mode := IsFile(model), fs.FileMode(0o666)
	if hasModel {
		mode = 0o600 // whoever opened it before it has the model's permissions could go on reading it
	}
	file, err := os.OpenFile(temp, os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode)
	if err != nil {
		return nil, failure(path, err)
	}
	if hasModel {
		copyAccess(model, file)
	}
	return &File{path: path, target: target, file: file}, nil
}

// Fill has write produce the whole content, and flushes it to the disk.
func (f *File) Fill(write func(io.Writer) error) error {
	buffered := bufio.NewWriterSize(f.file, 1<<16)
	err := write(buffered)
	if err == nil {
		err = buffered.Flush()
	}
	if err == nil && f.target != "" {
		err = f.file.Sync()
	}
	if err == nil {
		err = f.file.Close()
	}
	if other, ok := errors.AsType[*fs.PathError](err); ok && other.Path != f.file.Name() {
		return &Error{f.path, err} // write failed on a file of its own, which the user needs to hear of
	}
	return failure(f.path, err)
}

// Commit puts the content that Fill wrote in place.
func (f *File) Commit() error {
	if f.target == "" {
		return nil
	}
	if err := replace(f.file.Name(), f.target); err != nil {
		return failure(f.path, err)
	}
	// Best effort: Windows and some shares cannot sync a folder, and either name leads to a whole file.
	if dir, err := os.Open(filepath.Dir(f.target)); err == nil {
		_ = dir.Sync()
		_ = dir.Close()
	}
	return nil
}

// Discard drops the content unless it is committed. It may be deferred, and may be called while Fill runs.
func (f *File) Discard() {
	_ = f.file.Close()
	if f.target != "" {
		_ = os.Remove(f.file.Name())
	}
}

// Write replaces the file at path with what write produces.
func Write(path string, write func(io.Writer) error) error { return writeLike(path, path, write) }

func writeLike(path, model string, write func(io.Writer) error) error {
	f, err := create(path, model)
	if err != nil {
		return err
	}
	defer f.Discard()
	if err := f.Fill(write); err != nil {
		return err
	}
	return f.Commit()
}

// WriteBytes replaces the file at path with data.
func WriteBytes(path string, data []byte) error {
	return Write(path, func(w io.Writer) error {
		_, err := w.Write(data)
		return err
	})
}

// Copy replaces the file at to with the content of the file at from. The copy has the same readers as the original.
func Copy(from, to string) error {
	source, err := shared.Open(from)
	if err != nil {
		return err
	}
	defer source.Close()
	return writeLike(to, from, func(w io.Writer) error {
		_, err := io.Copy(w, source)
		return err
	})
}

// Move renames a file, and replaces any that has the new name.
func Move(from, to string) error {
	return failure(to, rename(from, to))
}

// Check reports what would keep path from being written, so that a long computation need not be wasted.
func Check(path string) error {
	if IsStream(path) {
		return nil // opening and closing a pipe would end it for its reader
	}
	f, err := Create(path)
	if err == nil {
		f.Discard()
	}
	return err
}

// RemoveLeftovers deletes the staging files that killed processes left in dir. Nobody else may be writing there.
func RemoveLeftovers(dir string) {
	entries, _ := os.ReadDir(dir)
	for _, e := range entries {
		if strings.HasPrefix(e.Name(), tempPrefix) && strings.HasSuffix(e.Name(), tempSuffix) {
			_ = os.Remove(filepath.Join(dir, e.Name()))
		}
	}
}
