package cli

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/agnivade/levenshtein"
	"github.com/urfave/cli/v2"
)

// reorderArgs puts a command line in the only order that urfave/cli understands: command, flags, "--", operands.
// Without it, flags after a file name would be ignored. A line that starts with a file gets the drop command.
func reorderArgs(app *cli.App, args []string) ([]string, error) {
	flags, operands, err := split(app, args)
	if err != nil {
		return nil, err
	}
	help := hasFlag(flags, cli.HelpFlag)
	if len(operands) > 0 && (operands[0] == "help" || operands[0] == "/?") {
		help, operands = true, operands[1:]
	}

	switch {
	case hasFlag(flags, cli.VersionFlag), slices.Equal(operands, []string{"version"}):
		return []string{"--version"}, nil
	case len(operands) == 0 && help:
		return []string{"--help"}, nil
	case len(operands) == 0:
		return nil, usagef("name a command or a workbook; see grantplan --help")
	}

	command := dropName
	if c := app.Command(operands[0]); c != nil && !c.Hidden {
		command, operands = c.Name, operands[1:]
	} else if !looksLikeFile(operands[0]) {
		return nil, usagef("unknown command %q%s; see grantplan --help",
			operands[0], didYouMean(operands[0], commandNames(app)))
	}
	if help {
		return []string{command, "--help"}, nil
	}
	operands, err = expand(operands)
	return slices.Concat([]string{command}, flags, []string{"--"}, operands), err
}

// split separates flags from operands. Each flag comes back as one word, with its value after "=".
func split(app *cli.App, args []string) (flags, operands []string, err error) {
	for i := 0; i < len(args); i++ {
		switch arg := args[i]; {
		case arg == "--":
			return flags, append(operands, args[i+1:]...), nil
		case arg == "-" || !strings.HasPrefix(arg, "-"):
			operands = append(operands, arg)
		case !takesValue(app, arg):
			flags = append(flags, arg)
		case i+1 == len(args) || strings.HasPrefix(args[i+1], "--") || isFlag(app, args[i+1]):
			return nil, nil, usagef("%s needs a value", arg)
		default:
			i++
			flags = append(flags, arg+"="+args[i])
		}
	}
	return flags, operands, nil
}

// isFlag reports whether word is a flag of any command.
func isFlag(app *cli.App, word string) bool {
	return slices.ContainsFunc(app.Commands, func(c *cli.Command) bool { return hasKnownFlag(c, word) })
}

func hasKnownFlag(c *cli.Command, word string) bool { return slices.Contains(flagNames(c.Flags), word) }

// takesValue reports whether word is a flag, of any command, that is followed by its value.
func takesValue(app *cli.App, word string) bool {
	for _, c := range app.Commands {
		for _, f := range c.Flags {
			if described, ok := f.(cli.DocGenerationFlag); ok && hasFlag([]string{word}, f) {
				return described.TakesValue()
			}
		}
	}
	return false
}

func hasFlag(words []string, f cli.Flag) bool {
	return slices.ContainsFunc(words, func(word string) bool {
		return strings.HasPrefix(word, "-") && slices.Contains(f.Names(), strings.TrimLeft(word, "-"))
	})
}

func looksLikeFile(word string) bool {
	_, err := os.Lstat(word)
	return err == nil || filepath.Ext(word) != "" || filepath.Base(word) != word
}

func commandNames(app *cli.App) (names []string) {
	for _, c := range app.VisibleCommands() {
		names = append(names, c.Name)
	}
	return names
}

// flagNames returns the flags as they are typed.
func flagNames(flags []cli.Flag) (names []string) {
	for _, f := range flags {
		for _, name := range f.Names() {
			names = append(names, dashed(name))
		}
	}
	return names
}

func dashed(name string) string {
	if len(name) == 1 {
		return "-" + name
	}
	return "--" + name
}

// badNumber is how package flag refuses a value. The only flags whose values it parses are counts.
var badNumber = regexp.MustCompile(`^invalid value (".*") for flag -([\w-]+):`)

// flagError rewords an error of package flag as a usage error.
func flagError(c *cli.Context, err error, _ bool) error {
	message := err.Error()
	if name, unknown := strings.CutPrefix(message, "flag provided but not defined: -"); unknown {
		message = "unknown option " + dashed(name) + didYouMean(dashed(name), flagNames(c.Command.Flags))
	}
	if parts := badNumber.FindStringSubmatch(message); parts != nil {
		message = fmt.Sprintf("--%s is %s, but must be a whole number, 0 or more", parts[2], parts[1])
	}
	return usagef("%s; see %s --help", message, c.Command.HelpName)
}

// didYouMean returns a parenthesis that suggests the nearest of the known words, or "" if none is near.
func didYouMean(word string, known []string) string {
	suggestion, least := "", min(3, len(word)/2)
	for _, k := range known {
		if d := levenshtein.ComputeDistance(strings.ToLower(word), k); d < least || d == least && suggestion == "" {
			suggestion, least = fmt.Sprintf(" (did you mean %s?)", k), d
		}
	}
	return suggestion
}
