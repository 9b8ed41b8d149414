//go:build !windows

package cli

import "io"

// holdConsole has nothing to do: only Windows opens a window for a program and closes it when the program ends.
func holdConsole(io.Writer) {}

// asTyped has nothing to mend: a shell has split the command line.
func asTyped(args []string) []string { return args }
