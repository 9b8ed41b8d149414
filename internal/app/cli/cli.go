// Package cli is grantplan's command line: its commands and flags, what it says, and its exit codes.
package cli

import (
	"context"
	"errors"
	"io"
	"os"
	"os/signal"
	"slices"
	"syscall"

	"github.com/urfave/cli/v2"
)

// commands returns every command, in the order of the help.
func commands() []*cli.Command {
	return slices.Concat(
		solveCommands(),
		[]*cli.Command{
			templateCommand(),
			checkCommand(),
			sweepCommand(),
			verifyCommand(),
			exportCommand(),
			batchCommand(),
			watchCommand(),
			serveCommand(),
			completionCommand(),
			dropCommand(),
		},
	)
}

// Run carries out the command line args, which leave out the program's name, and returns the exit code.
func Run(args []string, stdout, stderr io.Writer) int {
	ctx, restore := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer restore()
	context.AfterFunc(ctx, restore) // a second Ctrl-C ends the process at once

	app := newApp(stdout, stderr)
	if words, ok := completing(args); ok {
		complete(app, words)
		return exitDone
	}
	if len(args) == 0 && ownsConsole() { // a double click
		args = []string{serveName}
	}
	if len(args) == 0 {
		app.Writer = stderr
		_ = app.Run([]string{app.Name, "--help"})
		return exitUsage
	}

	args, err := reorderArgs(app, asTyped(args))
	if err == nil {
		if args[0] == dropName {
			defer holdConsole(stderr)
		}
		err = app.RunContext(ctx, append([]string{app.Name}, args...))
	}
	if _, reported := errors.AsType[reportedError](err); err != nil && !reported {
		newPlainLogger(stderr, false).Error(programName + ": " + err.Error())
	}
	return exitCode(err)
}

const programName = "grantplan"

func newApp(stdout, stderr io.Writer) *cli.App {
	app := &cli.App{
		Name:    programName,
		Usage:   "plan researchers' hours over grants and proposals, from workbook to workbook",
		Version: Version(),
		UsageText: "grantplan COMMAND [options] FILE...\n" +
			"grantplan IN.xlsx...   (or drop the files on the program: writes IN.plan.xlsx beside each)",
		Description: "To try it:        grantplan plan --example\n" +
			"In a browser:     grantplan serve\n" +
			"To start yours:   grantplan template\n" +
			"For more:         grantplan COMMAND --help",
		CustomAppHelpTemplate: cli.AppHelpTemplate + exitHelp,
		Commands:              commands(),
		Flags:                 messageFlags(),
		HideHelpCommand:       true,
		Writer:                stdout,
		ErrWriter:             stderr,
		ExitErrHandler:        func(*cli.Context, error) {}, // the default exits the process
		OnUsageError:          flagError,
	}
	for _, c := range app.Commands {
		c.Flags = append(c.Flags, messageFlags()...)
		c.HideHelpCommand = true // or a file called "help" could not be planned
		c.OnUsageError = flagError
	}
	return app
}
