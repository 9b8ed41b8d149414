package atomicfile

import (
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"golang.org/x/text/unicode/norm"

	"grantplan/internal/workbook/shared"
)

// ErrInUse means that a file cannot be replaced because someone has it open.
var ErrInUse = shared.ErrInUse

// Same reports whether two paths may lead to one file, now or once it is written: through links of either kind, or
// by names that differ only in case or Unicode form. Whether those differ depends on the file system and cannot be
// asked of a file that does not exist yet, so they count as the same everywhere.
func Same(a, b string) bool {
	if SameFile(a, b) {
		return true
	}
	a, b = resolve(a), resolve(b)
	return Fold(filepath.Base(a)) == Fold(filepath.Base(b)) && SameFile(filepath.Dir(a), filepath.Dir(b))
}

// SameFile reports whether two paths lead to one existing file or folder.
func SameFile(a, b string) bool {
	infoA, errA := os.Stat(a)
	infoB, errB := os.Stat(b)
	return errA == nil && errB == nil && os.SameFile(infoA, infoB)
}

// Fold returns a file name in a form that is equal for names which Windows or macOS would not tell apart.
func Fold(name string) string { return strings.ToLower(norm.NFC.String(name)) }

// IsFile reports whether path leads to an ordinary file.
func IsFile(path string) bool {
	info, err := os.Stat(path)
	return err == nil && isFile(info.Mode())
}

// IsStream reports whether path leads to a device, a pipe or a socket.
func IsStream(path string) bool {
	info, err := os.Stat(path)
	return err == nil && isStream(info.Mode())
}

// isFile does not ask for a regular file, because Go calls those that OneDrive keeps irregular.
func isFile(mode fs.FileMode) bool { return !mode.IsDir() && !isStream(mode) }

func isStream(mode fs.FileMode) bool {
	return mode&(fs.ModeDevice|fs.ModeCharDevice|fs.ModeNamedPipe|fs.ModeSocket) != 0
}

// resolve follows the symbolic links in path, even if the last one leads to a file that does not exist yet.
func resolve(path string) string {
	const mostLinks = 40
	for range mostLinks {
		dir, name := filepath.Split(path) // not Dir, which would shorten "link/.." without following the link
		if followed, err := filepath.EvalSymlinks(dir); err == nil {
			dir = followed + string(filepath.Separator)
			path = filepath.Join(dir, name)
		}
		next, err := os.Readlink(path)
		if err != nil {
			break
		}
		path = next
		if !filepath.IsAbs(next) {
			path = dir + next
		}
	}
	return path
}

// replaceable reports why an existing file must be left alone: it is write-protected, or someone has it open.
func replaceable(path string) error {
	if err := heldOpen(path); err != nil {
		return err
	}
	file, err := os.OpenFile(path, os.O_WRONLY, 0)
	if err != nil {
		return err
	}
	return file.Close()
}
