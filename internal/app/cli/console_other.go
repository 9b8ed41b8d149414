//go:build !windows

package cli

import "io"

// ownsConsole is false: elsewhere, a program with no arguments was started from a shell.
func ownsConsole() bool { return false }

// holdConsole has nothing to do: only Windows opens a window for a program and closes it when the program ends.
func holdConsole(io.Writer) {}

// asTyped has nothing to mend: a shell has split the command line.
func asTyped(args []string) []string { return args }
