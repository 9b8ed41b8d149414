package atomicfile

import (
	"errors"
	"os"
	"time"

	"golang.org/x/sys/windows"
)

// heldOpen has nothing to look for: Windows itself refuses to open a workbook that Excel holds.
func heldOpen(string) error { return nil }

func sharingViolation(err error) bool {
	return errors.Is(err, windows.ERROR_SHARING_VIOLATION) || errors.Is(err, windows.ERROR_LOCK_VIOLATION)
}

// rename tries for about a second, because virus scanners and indexers briefly hold files that were just written.
func rename(from, to string) error {
	for pause := 10 * time.Millisecond; ; pause *= 2 {
		err := os.Rename(from, to)
		busy := sharingViolation(err) || errors.Is(err, windows.ERROR_ACCESS_DENIED)
		if !busy || pause > 400*time.Millisecond {
			return err
		}
		time.Sleep(pause)
	}
}
