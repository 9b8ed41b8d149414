package shared

import (
	"errors"
	"io/fs"
	"os"

	"golang.org/x/sys/windows"
)

// Open opens a file for reading, and lets others read, write, rename and delete it meanwhile.
func Open(path string) (*os.File, error) {
	const all = windows.FILE_SHARE_READ | windows.FILE_SHARE_WRITE | windows.FILE_SHARE_DELETE
	file, err := open(path, all)
	if err != nil && !InUse(err) {
		return os.Open(path) // which knows long paths and folders, and words the other errors as usual
	}
	return file, err
}

// Held reports whether any program has the file open, however much it lets others do.
func Held(path string) bool {
	file, err := open(path, 0)
	if err == nil {
		_ = file.Close()
	}
	return InUse(err)
}

func open(path string, share uint32) (*os.File, error) {
	name, err := windows.UTF16PtrFromString(path)
	if err != nil {
		return nil, err
	}
	handle, err := windows.CreateFile(name, windows.GENERIC_READ, share, nil, windows.OPEN_EXISTING,
		windows.FILE_ATTRIBUTE_NORMAL, 0)
	if err != nil {
		return nil, &fs.PathError{Op: "open", Path: path, Err: err}
	}
	return os.NewFile(uintptr(handle), path), nil
}

// InUse reports whether an error of the system means that another program has the file open.
func InUse(err error) bool {
	return errors.Is(err, windows.ERROR_SHARING_VIOLATION) || errors.Is(err, windows.ERROR_LOCK_VIOLATION) ||
		errors.Is(err, windows.ERROR_USER_MAPPED_FILE)
}
