//go:build !windows

package shared

import "os"

// Open opens a file for reading.
func Open(path string) (*os.File, error) { return os.Open(path) }

// InUse reports whether an error of the system means that another program has the file open. Only Windows says so.
func InUse(error) bool { return false }
