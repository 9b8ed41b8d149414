package cli

import (
	"context"
	"errors"
	"io"
	"path/filepath"
	"time"

	"grantplan/internal/app/atomicfile"
	"grantplan/internal/app/job"
	"grantplan/internal/app/packs"
	"grantplan/internal/numeric/parallel"
	"grantplan/internal/planner"
)

// A destination is where the results of one workbook go. The CSV and the JSON may be empty, or standardOutput.
type destination struct {
	workbook, problems, csv, json string
	packs                         string // a folder; may be empty
}

func (s *session) destination(input string) destination {
	to := destination{workbook: s.String("output"), csv: s.String("csv"), json: s.String("json"), packs: s.String("packs")}
	problems := job.Stem(filepath.Base(input)) + job.ProblemsSuffix
	to.problems = filepath.Join(folderOf(to.workbook, filepath.Dir(input)), problems)
	if to.workbook == "" {
		to.workbook = job.Stem(input) + job.PlanSuffix
	}
	return to
}

// folderOf returns the folder of an output, or otherwise if it has none.
func folderOf(output, otherwise string) string {
	if !onDisk(output) {
		return otherwise
	}
	return filepath.Dir(output)
}

func onDisk(path string) bool {
	return path != "" && path != standardOutput && !atomicfile.IsStream(path)
}

// backupName returns the name under which a good result is kept when a run has none to replace it with.
func backupName(path string) string {
	if !onDisk(path) {
		return ""
	}
	return job.Stem(path) + ".earlier" + filepath.Ext(path)
}

// refuseCollisions refuses a destination at which any file that a run may write is an input, or is another of those
// files. A new plan may replace the previous one, though: that is the usual way to run from day to day.
func (to destination) refuseCollisions(inputs []string, previous string) error {
	if to.workbook == standardOutput {
		return usagef("a workbook cannot go to standard output; give -o a file name")
	}
	var read []namedPath
	for _, input := range inputs {
		read = append(read, namedPath{"the input", input})
	}
	tables := []namedPath{{"--csv", to.csv}, {"--json", to.json}, {"the earlier CSV", backupName(to.csv)}}
	workbooks := []namedPath{
		{"the output", to.workbook}, {"the problems copy", to.problems}, {"the earlier plan", backupName(to.workbook)},
	}
	if err := distinct(read, append(workbooks, tables...)...); err != nil {
		return err
	}
	return distinct([]namedPath{{"--previous", previous}}, tables...)
}

// check reports a result that could not be written, before any time goes into solving.
func (to destination) check() error {
	for _, path := range []string{to.workbook, to.csv, to.json} {
		if onDisk(path) {
			if err := atomicfile.Check(path); err != nil {
				return err
			}
		}
	}
	return nil
}

// deliver writes what a job has to show. If it is interrupted, the job counts as stopped.
func (s *session) deliver(j *job.Job, to destination) error {
	ctx := s.ctx()
	if ctx.Err() != nil && j.Status() == job.Feasible {
		ctx = context.WithoutCancel(ctx) // the signal asked for this: the best result so far
	}
	ctx, cancel := j.Writing(ctx)
	defer cancel()
	if j.Status() == job.Invalid {
		s.writeProblems(j, to.problems)
	}
	err := s.replaceResults(ctx, j, to)
	if errors.Is(err, planner.ErrStopped) {
		if errors.Is(ctx.Err(), context.DeadlineExceeded) {
			s.note(j, "The time limit was reached while the result was being written. Allow more time.")
		}
		j.Outcome = nil
		s.tell(j)
		err = s.replaceResults(ctx, j, to)
	}
	if err != nil && j.Status() == job.Invalid {
		_ = s.reportError(err) // the workbook is invalid all the same, and that is what the exit code is for
		return nil
	}
	if err == nil && j.Status().Valid() && atomicfile.IsFile(to.problems) {
		s.note(j, to.problems+" is from an earlier run, and can be deleted.")
	}
	return err
}

// writeProblems writes the marked copy of an invalid workbook. The copy is optional, so a failure is only logged.
func (s *session) writeProblems(j *job.Job, path string) {
	if err := job.Write(s.ctx(), path, j.WriteProblems); err != nil {
		s.note(j, "There is no copy with the problems marked: "+err.Error())
		return
	}
	s.note(j, "The problems are listed and marked in "+path, "output", path)
}

// A result is one of a job's files.
type result struct {
	path   string
	write  func(io.Writer) error
	staged *atomicfile.File // nil for standard output
}

// results returns the files that a job has content for, apart from the JSON.
func results(j *job.Job, to destination) (list []*result) {
	if j.Outcome != nil && j.Outcome.Workbook != nil {
		list = append(list, &result{path: to.workbook, write: j.Outcome.Workbook})
	}
	if to.csv != "" && j.Status().Valid() {
		list = append(list, &result{path: to.csv, write: j.Outcome.CSV})
	}
	return list
}

// stage writes results side by side, without putting them in place.
func stage(ctx context.Context, list ...*result) error {
	group := parallel.NewGroup()
	for _, r := range list {
		if r.path != standardOutput {
			group.Go(func() (err error) {
				r.staged, err = job.Stage(ctx, r.path, r.write)
				return err
			})
		}
	}
	return group.Wait()
}

// replaceResults stages every file before it replaces any, so that a full disk cannot leave a mixed set.
func (s *session) replaceResults(ctx context.Context, j *job.Job, to destination) error {
	list := results(j, to)
	defer func() {
		for _, r := range list {
			if r.staged != nil {
				r.staged.Discard()
			}
		}
	}()

	start := time.Now()
	if err := stage(ctx, list...); err != nil {
		return err
	}
	delivery, err := packs.Stage(ctx, j, to.packs, to.workbook, s.String("previous"))
	if err != nil {
		return err
	}
	defer delivery.Discard()
	j.Wrote(start)
	if to.json != "" {
		summary := &result{path: to.json, write: j.WriteJSON}
		list = append(list, summary)
		if err := stage(context.WithoutCancel(ctx), summary); err != nil {
			return err
		}
	}
	if err := s.commitPacks(j, delivery); err != nil {
		return err
	}
	return s.commit(j, to, list)
}

func (s *session) commitPacks(j *job.Job, delivery *packs.Delivery) error {
	done, warnings, err := delivery.Commit()
	if done != "" {
		s.note(j, done)
	}
	for _, warning := range warnings {
		s.log.Warn(warning, "input", j.Path)
	}
	return err
}

// commit puts staged results in place, and prints the one, if any, that goes to standard output.
func (s *session) commit(j *job.Job, to destination, list []*result) error {
	if !j.Status().Valid() {
		if err := s.setAside(j, to); err != nil {
			return err
		}
	}
	for _, r := range list {
		if r.staged == nil {
			continue
		}
		if err := r.staged.Commit(); err != nil {
			return err
		}
		s.note(j, "Wrote "+r.path, "output", r.path)
	}
	for _, r := range list { // last, since a reader that has seen enough, such as head, ends the process
		if r.staged == nil {
			return r.write(s.App.Writer)
		}
	}
	return nil
}

// setAside keeps an earlier result under its backup name when a run has no valid one, so that it is neither lost nor
// mistaken for current.
func (s *session) setAside(j *job.Job, to destination) error {
	if onDisk(to.csv) && atomicfile.IsFile(to.csv) {
		if err := atomicfile.Move(to.csv, backupName(to.csv)); err != nil {
			return err
		}
		s.note(j, "The earlier CSV is kept as "+backupName(to.csv), "output", backupName(to.csv))
	}
	if !atomicfile.IsFile(to.workbook) {
		return nil
	}
	if j.Outcome == nil || j.Outcome.Workbook == nil {
		s.note(j, to.workbook+" is from an earlier run, and is left as it was.")
		return nil
	}
	if status := job.StatusOf(to.workbook); status == job.Infeasible || status == job.Stopped {
		return nil // one diagnosis replaces another, and the plan that the first one set aside stays
	}
	if err := atomicfile.Copy(to.workbook, backupName(to.workbook)); err != nil {
		return err
	}
	s.note(j, "The earlier plan is kept as "+backupName(to.workbook), "output", backupName(to.workbook))
	return nil
}
