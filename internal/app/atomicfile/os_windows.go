package atomicfile

import (
	"errors"
	"io/fs"
	"os"
	"strings"
	"time"
	"unsafe"

	"golang.org/x/sys/windows"

	"grantplan/internal/workbook/shared"
)

// heldOpen reports a file that any program has open. Even one that only reads it keeps it from being replaced.
func heldOpen(path string) error {
	if !retryBriefly(func() bool { return !shared.Held(path) }) {
		return ErrInUse
	}
	return nil
}

// copyAccess gives a file the access control list of the one at model, where the file system has such lists.
// ReplaceFile does that too, but not for a copy, and only once the content has been written.
func copyAccess(model string, file *os.File) {
	old, err := windows.GetNamedSecurityInfo(model, windows.SE_FILE_OBJECT, windows.DACL_SECURITY_INFORMATION)
	if err != nil {
		return
	}
	acl, _, err := old.DACL()
	if err != nil {
		return
	}
	var inheritance windows.SECURITY_INFORMATION = windows.UNPROTECTED_DACL_SECURITY_INFORMATION
	if control, _, _ := old.Control(); control&windows.SE_DACL_PROTECTED != 0 {
		inheritance = windows.PROTECTED_DACL_SECURITY_INFORMATION // it takes nothing from its folder
	}
	_ = windows.SetNamedSecurityInfo(file.Name(), windows.SE_FILE_OBJECT,
		windows.DACL_SECURITY_INFORMATION|inheritance, nil, nil, acl, nil)
}

func rename(from, to string) error {
	return whenFree(to, func() error { return os.Rename(from, to) })
}

// replace puts a staged file in the place of the old one, whose access control list and attributes it takes over.
func replace(staged, target string) error {
	// Without a name for the old file, ReplaceFile may delete it and then fail.
	backup := strings.TrimSuffix(staged, tempSuffix) + "-old" + tempSuffix
	return whenFree(target, func() error {
		err := replaceFile(target, staged, backup)
		switch {
		case err == nil:
			_ = os.Remove(backup)
		case errors.Is(err, windows.ERROR_UNABLE_TO_MOVE_REPLACEMENT_2): // the old file has already left its place
			_ = os.Rename(backup, target)
		case errors.Is(err, fs.ErrNotExist), errors.Is(err, errors.ErrUnsupported),
			errors.Is(err, windows.ERROR_INVALID_FUNCTION), errors.Is(err, windows.ERROR_ACCESS_DENIED):
			return os.Rename(staged, target) // there is no old file, or this drive allows only a rename
		}
		return err
	})
}

var replaceFileW = windows.NewLazySystemDLL("kernel32.dll").NewProc("ReplaceFileW")

func replaceFile(target, staged, backup string) (err error) {
	var names [3]*uint16
	for i, name := range []string{target, staged, backup} {
		names[i], err = windows.UTF16PtrFromString(name)
		if err != nil {
			return err
		}
	}
	const ignoreMergeErrors = 0x2 // as on a share where the user may write files, but not set their permissions
	done, _, err := replaceFileW.Call(uintptr(unsafe.Pointer(names[0])), uintptr(unsafe.Pointer(names[1])),
		uintptr(unsafe.Pointer(names[2])), ignoreMergeErrors, 0, 0)
	if done == 0 {
		return err
	}
	return nil
}

// whenFree repeats a move to a path for as long as another program may be holding one of the files briefly.
func whenFree(to string, move func() error) (err error) {
	settled := retryBriefly(func() bool {
		err = move()
		return !shared.InUse(err) && !errors.Is(err, windows.ERROR_ACCESS_DENIED) &&
			!errors.Is(err, windows.ERROR_UNABLE_TO_REMOVE_REPLACED) &&
			!errors.Is(err, windows.ERROR_UNABLE_TO_MOVE_REPLACEMENT) &&
			!errors.Is(err, windows.ERROR_UNABLE_TO_MOVE_REPLACEMENT_2)
	})
	if !settled && shared.Held(to) { // for which Windows only says "Access is denied"
		return ErrInUse
	}
	return err
}

// retryBriefly tries for about a second, because virus scanners, indexers and OneDrive briefly hold files that were
// just written.
func retryBriefly(try func() (done bool)) bool {
	for pause := 10 * time.Millisecond; !try(); pause *= 2 {
		if pause > 400*time.Millisecond {
			return false
		}
		time.Sleep(pause)
	}
	return true
}
