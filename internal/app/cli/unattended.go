package cli

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/urfave/cli/v2"

	"grantplan/internal/app/dropfolder"
)

const folderHelp = `NAME.xlsx gives NAME.plan.xlsx or, if something is wrong, NAME.problems.xlsx.
grantplan-summary.txt says how each workbook stands. Inputs are never changed, and
earlier plans are kept in the folder history. NAME.actuals*.csv, .txt, .xlsx and
.ods are timesheet exports, whose hours are booked in NAME.xlsx's plan.`

func batchCommand() *cli.Command {
	return &cli.Command{
		Name:        "batch",
		Usage:       "solve every new or changed workbook in a folder, once",
		ArgsUsage:   "INBOX",
		Description: folderHelp,
		Flags: folderFlags(
			switchFlag("force", "also solve workbooks that have not changed"),
			durationFlag("wait", "1h", "wait up to `DURATION` for another run on the same folder"),
		),
		Action: action(batch),
	}
}

func watchCommand() *cli.Command {
	return &cli.Command{
		Name:        "watch",
		Usage:       "solve workbooks as they arrive in a folder, until stopped",
		ArgsUsage:   "INBOX",
		Description: folderHelp,
		Flags: folderFlags(
			durationFlag("poll", "2s", "look for changes every `DURATION`, as network shares announce none"),
		),
		Action: action(watch),
	}
}

func folderFlags(own ...cli.Flag) []cli.Flag {
	return slices.Concat(
		[]cli.Flag{
			outputFlag("write the results to the folder `OUTBOX`", "INBOX"),
			&cli.IntFlag{Name: "keep", Value: 10, Usage: "keep `N` earlier plans of each workbook"},
			durationFlag("settle", "1s", "take a file as fully copied once it is unchanged for `DURATION`"),
		},
		own,
		[]cli.Flag{timeLimitFlag(), timesheetsFlag(), packsFlag(), seedFlag(), effortFlag()},
		[]cli.Flag{aimFlag(), planFromFlag()},
		settingFlags(),
	)
}

func batch(s *session) error {
	folder, err := s.folder()
	if err != nil {
		return err
	}
	wait, err := s.duration("wait")
	if err != nil {
		return err
	}
	summary, err := folder.Batch(s.ctx(), wait)
	if err != nil {
		return err
	}
	return verdict(summary.Statuses()...)
}

func watch(s *session) error {
	folder, err := s.folder()
	if err != nil {
		return err
	}
	poll, err := s.duration("poll")
	if err != nil {
		return err
	}
	if poll == 0 || folder.Settle == 0 {
		return usagef("--poll and --settle must be longer than 0")
	}
	return folder.Watch(s.ctx(), poll)
}

func (s *session) folder() (*dropfolder.Folder, error) {
	operands, err := s.operands("a folder")
	if err != nil {
		return nil, err
	}
	how, err := s.solver()
	if err != nil {
		return nil, err
	}
	settle, err := s.duration("settle")
	if err != nil {
		return nil, err
	}
	if s.Int("keep") < 0 {
		return nil, usagef("--keep cannot be negative")
	}
	fingerprint := fmt.Sprintf("%s %+v seed %d", build(), how.settings, how.options.Seed)
	if effort := how.options.Effort; effort != 1 {
		fingerprint += fmt.Sprint(" effort ", effort)
	}
	return &dropfolder.Folder{
		Inbox: operands[0], Outbox: cmp.Or(s.String("output"), operands[0]), Packs: s.String("packs"),
		Planners: how.planners, Options: how.options, TimeLimit: how.limit,
		Settings: fingerprint,
		Force:    s.Bool("force"), Keep: s.Int("keep"), Settle: settle,
		Log: s.log, Progress: s.progress,
	}, nil
}
