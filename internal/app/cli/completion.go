package cli

import (
	"embed"
	"fmt"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"
)

//go:embed completion
var completionScripts embed.FS

var shells = []string{"bash", "zsh", "fish", "powershell"}

func completionCommand() *cli.Command {
	return &cli.Command{
		Name:      "completion",
		Usage:     "print the script that lets a shell complete commands and options",
		ArgsUsage: strings.Join(shells, "|"),
		Action: action(func(s *session) error {
			operands, err := s.operands("a shell")
			if err != nil {
				return err
			}
			script, err := completionScripts.ReadFile("completion/" + operands[0])
			if err != nil {
				return usagef("there is no completion for %q, only for: %s", operands[0], strings.Join(shells, ", "))
			}
			_, err = s.App.Writer.Write(script)
			return err
		}),
	}
}

// completing reports whether a completion script is asking, and for which words. The protocol is urfave/cli's, but
// not the answer: the library runs the command when the words hold "--", and knows no values of flags.
func completing(args []string) (words []string, ok bool) {
	if len(args) == 0 || args[len(args)-1] != "--generate-bash-completion" {
		return nil, false
	}
	return args[:len(args)-1], true
}

// complete prints what may follow words, which end in "-" if a flag is being typed.
// The shell picks those that fit, and offers files if there are none.
func complete(app *cli.App, words []string) {
	for _, candidate := range candidates(app, words) {
		fmt.Fprintln(app.Writer, candidate)
	}
}

func candidates(app *cli.App, words []string) []string {
	if len(words) == 0 {
		return commandNames(app)
	}
	last, command := words[len(words)-1], app.Command(words[0])
	switch {
	case slices.Contains(words[:len(words)-1], "--"):
		return nil
	case last == "--kind":
		return templateKinds()
	case last == "--timesheets":
		return timesheetPeriods
	case last == "--log-format":
		return logFormats
	case last == "completion":
		return shells
	case !strings.HasPrefix(last, "-") || takesValue(app, last):
		return nil
	case command == nil:
		return append(flagNames(app.Flags), "--help", "--version")
	case hasKnownFlag(command, last):
		return nil
	}
	return append(flagNames(command.Flags), "--help")
}
