//go:build !windows

package atomicfile

import (
	"io/fs"
	"os"
	"syscall"
)

// copyAccess gives a file the owner, group and permissions of the one at model, as far as the system allows. Only root
// may give a file away, only a member may give it to a group, and some network shares have nothing to set.
func copyAccess(model string, file *os.File) {
	old, err := os.Stat(model)
	if err != nil {
		return
	}
	const unchanged = -1
	owner, group := ownersOf(old)
	_ = file.Chown(unchanged, group)
	copyACL(model, file)

	mode := old.Mode().Perm() | 0o200 // a copy of a read-only file must be replaceable in its turn
	if staged, err := file.Stat(); err == nil {
		if _, given := ownersOf(staged); given != group {
			mode = withoutGroupRights(mode)
		}
	}
	_ = file.Chmod(mode)
	_ = file.Chown(owner, unchanged) // last, as only the owner may do the rest
}

func ownersOf(info fs.FileInfo) (user, group int) {
	stat := info.Sys().(*syscall.Stat_t)
	return int(stat.Uid), int(stat.Gid)
}

// withoutGroupRights leaves the group only what everyone may do, so that one group's rights never pass to another.
func withoutGroupRights(mode fs.FileMode) fs.FileMode {
	const groupBits, otherBits = 0o070, 0o007
	return mode&^groupBits | mode&((mode&otherBits)<<3)
}
