//go:build !linux && !windows

package atomicfile

import "os"

// copyACL does nothing, because these systems offer their access control lists only through C libraries.
func copyACL(string, *os.File) {}
