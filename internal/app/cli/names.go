package cli

import (
	"strings"

	"github.com/urfave/cli/v2"
)

// namesFlag is a flag that may be repeated. A StringSliceFlag would split a name at its commas.
func namesFlag(name, usage string) cli.Flag {
	return &cli.GenericFlag{Name: name, Usage: usage + "; may be repeated", Value: new(nameList)}
}

type nameList []string

func (l *nameList) String() string { return strings.Join(*l, " ") }

func (l *nameList) Set(name string) error {
	*l = append(*l, name)
	return nil
}

// names reads a namesFlag, if the command has it.
func (s *session) names(flag string) []string {
	if list, ok := s.Generic(flag).(*nameList); ok {
		return *list
	}
	return nil
}
