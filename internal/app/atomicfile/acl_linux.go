package atomicfile

import (
	"os"

	"golang.org/x/sys/unix"
)

// aclAttribute holds what setfacl sets.
const aclAttribute = "system.posix_acl_access"

// copyACL gives a file the access control list of the one at model, in place of any that it has from its folder.
func copyACL(model string, file *os.File) {
	const longestAttribute = 64 << 10
	acl, fd := make([]byte, longestAttribute), int(file.Fd())
	_ = unix.Fremovexattr(fd, aclAttribute) // it fails if there is none
	if size, err := unix.Getxattr(model, aclAttribute, acl); err == nil {
		_ = unix.Fsetxattr(fd, aclAttribute, acl[:size], 0)
	}
}
