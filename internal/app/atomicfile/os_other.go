//go:build !windows

package atomicfile

import (
	"fmt"
	"os"
	"path/filepath"
)

// heldOpen looks for the lock file that Excel or LibreOffice keeps beside an open workbook. The system would allow
// the rename, but the next Save in that window would then put the old content back unnoticed.
func heldOpen(path string) error {
	dir, name := filepath.Split(path)
	for _, lock := range []string{"~$" + name, ".~lock." + name + "#"} {
		if _, err := os.Lstat(dir + lock); err == nil {
			return fmt.Errorf("%w (if nobody has it open, delete %s)", ErrInUse, lock)
		}
	}
	return nil
}

func rename(from, to string) error { return os.Rename(from, to) }

// replace puts a staged file, which already has the permissions of the old one, in its place.
func replace(staged, target string) error { return os.Rename(staged, target) }
