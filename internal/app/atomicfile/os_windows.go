package atomicfile

import (
	"errors"
	"os"
	"time"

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

func rename(from, to string) (err error) {
	settled := retryBriefly(func() bool {
		err = os.Rename(from, to)
		return !shared.InUse(err) && !errors.Is(err, windows.ERROR_ACCESS_DENIED)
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
