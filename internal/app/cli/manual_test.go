package cli

import (
	"fmt"
	"io"
	"regexp"
	"strings"
	"testing"

	"github.com/urfave/cli/v2"

	"grantplan/internal/dev/manual"
	"grantplan/internal/words"
)

func TestTheManualListsEveryCommandAndOption(t *testing.T) {
	const page = "../../../docs/reference/commands.md"
	commands := newApp(io.Discard, io.Discard).VisibleCommands()
	manual.CheckSection(t, page, "commands", commandTable(commands))
	manual.CheckSection(t, page, "options", optionTable(commands))
}

func commandTable(commands []*cli.Command) string {
	table := "| Command | What it does |\n|---|---|\n"
	for _, c := range commands {
		usage := strings.TrimSpace(c.Name + " " + strings.ReplaceAll(c.ArgsUsage, "|", `\|`))
		table += fmt.Sprintf("| `%s` | %s |\n", usage, words.Capital(c.Usage))
	}
	return table
}

// valueName matches the word of a flag's usage that stands for its value.
var valueName = regexp.MustCompile("`[^`]+`")

// optionTable has one row for each option, with the meaning that it has in the first command that takes it.
func optionTable(commands []*cli.Command) string {
	var flags []cli.Flag
	takenBy := map[string][]string{}
	for _, c := range commands {
		for _, f := range c.VisibleFlags() {
			name := f.Names()[0]
			if takenBy[name] == nil {
				flags = append(flags, f)
			}
			takenBy[name] = append(takenBy[name], c.Name)
		}
	}
	table := "| Option | Meaning | Commands |\n|---|---|---|\n"
	for _, f := range flags {
		described := f.(cli.DocGenerationFlag)
		meaning := words.Capital(described.GetUsage())
		spelling := strings.Join(flagNames([]cli.Flag{f}), "`, `")
		if value := valueName.FindString(meaning); value != "" {
			spelling += " " + strings.Trim(value, "`")
		}
		if described.TakesValue() && described.GetDefaultText() != "" {
			meaning += " (default: " + described.GetDefaultText() + ")"
		}
		where := strings.Join(takenBy[f.Names()[0]], ", ")
		if len(takenBy[f.Names()[0]]) == len(commands) {
			where = "all"
		}
		table += fmt.Sprintf("| `%s` | %s | %s |\n", spelling, meaning, where)
	}
	return table
}
