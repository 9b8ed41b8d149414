package dropfolder

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"grantplan/internal/app/atomicfile"
	"grantplan/internal/app/job"
	"grantplan/internal/app/packs"
	"grantplan/internal/planner"
	"grantplan/internal/words"
	"grantplan/internal/workbook/shared"
	"grantplan/xlsx"
)

// A workbook is one input with its files in the outbox.
type workbook struct {
	*outbox
	*record
	job *job.Job

	plan, problems string
	packs          string // a folder; empty if none are wanted
	notice         string // exists while the plan is out of date
}

// process brings the outbox up to date for one input, as far as it can, and says how that went.
func (o *outbox) process(ctx context.Context, in input) Report {
	path, stem := filepath.Join(o.Inbox, in.name), job.Stem(in.name)
	switch {
	case in.verdict != "":
		return Report{Input: in.name, Status: in.verdict, Message: in.reason}
	case ctx.Err() != nil:
		return Report{Input: in.name, Status: job.Stopped, Message: "The run was stopped before it came to this workbook."}
	case job.StatusOf(path) != "":
		return Report{Input: in.name, Status: Ignored, Message: "It is a result of grantplan, not an input."}
	case o.isOrphan(path):
		return Report{Input: in.name, Status: Ignored, Message: orphanReason}
	}

	w := &workbook{
		outbox: o, record: o.state.record(in), job: job.New(path),
		plan:     o.path(stem + job.PlanSuffix),
		problems: o.path(stem + job.ProblemsSuffix),
		notice:   o.path(stem + ".plan.OUT-OF-DATE.txt"),
	}
	if o.Packs != "" {
		w.packs = filepath.Join(o.Packs, stem)
	}
	if w.planNameIsTaken() {
		reason := fmt.Sprintf("Its plan would replace %s, which grantplan did not write. Rename one of them.",
			filepath.Base(w.plan))
		return Report{Input: in.name, Status: job.Failed, Message: reason}
	}
	skipped, err := w.update(ctx, in)
	if err != nil {
		w.fail(err)
	}
	w.tidy()
	if err := w.save(); err != nil && w.Last.Status != job.Failed {
		w.fail(err)
	}
	return w.report(skipped)
}

// planNameIsTaken reports whether the plan's name is taken by a workbook that someone put into the inbox.
func (w *workbook) planNameIsTaken() bool {
	return w.inboxIsOutbox() && w.Plan.Output == "" && isCompleteZip(w.plan) && job.StatusOf(w.plan) == ""
}

// update plans the workbook unless its result is already there.
//
// The previous plan is no part of the fingerprint. If it were, each night's plan would be the next night's previous
// one, and under a stability weight an untouched workbook would creep towards the plan that has none.
func (w *workbook) update(ctx context.Context, in input) (skipped bool, err error) {
	if err := w.awaitCopy(ctx); err != nil {
		return false, err
	}
	if err := w.awaitExports(ctx, in.exports); err != nil {
		return false, err
	}
	if err := w.job.Open(ctx, job.Clock(w.Options.Origin)); err != nil {
		return false, err
	}
	digest, err := planner.Await(ctx, func() (string, error) { return w.job.Digest(w.Planners...) })
	if err != nil {
		return false, err
	}
	fingerprint := fmt.Sprintf("%x", sha256.Sum256(fmt.Appendf(nil, "%s\n%s\n%v\n%s",
		digest, filepath.Base(w.job.Path), w.TimeLimit, w.Settings)))

	switch {
	case w.Force, w.Plan.Fingerprint == fingerprint && w.lacksPacks():
	case w.Last.Fingerprint == fingerprint && w.Last.Output != "" && isCompleteZip(w.output()):
		return true, nil
	case w.Plan.Fingerprint == fingerprint && w.Plan.Output == hashFile(w.plan):
		w.Last = w.Plan // a bad edit was undone
		return true, nil
	}
	return false, w.attempt(ctx, fingerprint)
}

// lacksPacks reports whether packs are wanted that the last plan did not give, or that have been taken away since.
func (w *workbook) lacksPacks() bool {
	return w.packs != "" && (w.Plan.Packs != w.packs || w.Plan.Packed && !packs.Present(w.packs))
}

var (
	errLeft    = errors.New("is left for the next run")
	errCopying = fmt.Errorf("it is still being copied, and %w", errLeft)
)

// awaitCopy gives an incomplete file a moment to show whether it is damaged or still growing.
func (w *workbook) awaitCopy(ctx context.Context) error {
	before := stampOf(w.job.Path)
	if !halfCopied(w.job.Path) {
		return nil
	}
	select {
	case <-ctx.Done():
		return planner.ErrStopped
	case <-time.After(w.Settle):
	}
	if stampOf(w.job.Path) != before && halfCopied(w.job.Path) {
		return errCopying
	}
	return nil
}

// attempt plans the workbook. It first pins the previous plan and records that it has begun, and only then touches a
// result. So an attempt that is killed at any point is repeated from the same previous plan, with the same outcome.
func (w *workbook) attempt(ctx context.Context, fingerprint string) error {
	if fingerprint != w.Last.Fingerprint && fingerprint != w.Plan.Fingerprint {
		if err := w.pinPrevious(fingerprint); err != nil {
			return err
		}
	}
	w.Last = attempt{Fingerprint: fingerprint, Status: running, Time: w.now(),
		Message: "A new plan is being made, or the run that was making it was cut off."}
	if err := w.save(); err != nil {
		return err
	}

	if err := w.solve(ctx); err != nil {
		return err
	}
	if ctx.Err() != nil {
		return planner.ErrStopped // what a signal cut short must not count as this workbook's plan
	}
	ctx, cancel := w.job.Writing(ctx)
	defer cancel()
	return w.publish(ctx)
}

func (w *workbook) solve(ctx context.Context) error {
	ctx, cancel := job.WithLimit(ctx, w.TimeLimit)
	defer cancel()
	if err := w.job.Load(ctx, w.Planners...); err != nil || w.job.Problem == nil {
		return err
	}
	if err := atomicfile.Check(w.plan); err != nil {
		return err
	}

	options := w.Options
	if data, err := os.ReadFile(w.pinned(w.Last.Fingerprint)); err == nil {
		options.Previous = &planner.Previous{Name: filepath.Base(w.plan), Data: data}
	}
	update, finish := w.Progress(filepath.Base(w.job.Path))
	defer finish()
	options.Progress = update

	err := w.job.Solve(ctx, options)
	if errors.Is(err, planner.ErrPrevious) {
		w.Last.Details = append(w.Last.Details, "Planned afresh: "+err.Error())
		options.Previous = nil
		err = w.job.Solve(ctx, options)
	}
	return err
}

// outcomeFirst returns a job's message with its outcome on the first line, which is all that a log has room for.
// A terminal may lead with something else, such as a grant that would run out without the plan.
func outcomeFirst(j *job.Job) string {
	message := strings.TrimSpace(j.Message())
	if !j.Status().Valid() || j.Outcome.Report == nil {
		return message
	}
	outcome := j.Outcome.Report.Overview(nil).Outcome
	if before, after, found := strings.Cut(message, "\n"+outcome); found {
		return outcome + "\n" + before + after
	}
	return message
}

// publish writes the job's workbook, if it has one, and records the attempt as complete.
func (w *workbook) publish(ctx context.Context) (err error) {
	const mostDetails = 10
	j, done := w.job, w.Last
	done.Status, done.Message = j.Status(), outcomeFirst(j)
	list := j.Diagnostics.List()
	if done.Status.Valid() {
		pressing := slices.DeleteFunc(slices.Clone(list), func(d xlsx.Diagnostic) bool { return !d.Code.NeedsAttention() })
		others := slices.DeleteFunc(list, func(d xlsx.Diagnostic) bool { return d.Code.NeedsAttention() })
		list, done.Warnings = slices.Concat(pressing, others), len(pressing)
	}
	for _, d := range list[:min(len(list), mostDetails)] {
		done.Details = append(done.Details, d.String())
	}
	if len(list) > mostDetails {
		done.Details = append(done.Details, fmt.Sprintf("... and %d more", len(list)-mostDetails))
	}

	delivery, err := packs.Stage(ctx, j, w.packs)
	if err != nil {
		return err
	}
	defer delivery.Discard()

	switch {
	case done.Status.Valid():
		done.Output, err = w.replace(ctx, w.plan, j.Outcome.Workbook, w.archivePlan)
		if err != nil {
			return err
		}
		written, warnings, err := delivery.Commit()
		if err != nil {
			return err
		}
		done.Packs, done.Packed, done.Details = w.packs, written != "", append(done.Details, warnings...)
		w.Last, w.Plan = done, done
		return nil
	case done.Status == job.Invalid:
		done.Output, err = w.replace(ctx, w.problems, j.WriteProblems, w.archiveProblems)
	case j.Outcome.Workbook != nil:
		done.Output, err = w.replace(ctx, w.problems, j.Outcome.Workbook, w.archiveProblems)
	default:
		w.Last = done
		return nil
	}
	if err == nil {
		w.Last, w.Problems = done, done.Output
	}
	return err
}

// replace puts a new workbook at path, and returns its hash. It calls archive between staging and committing, unless
// there is nothing to lose.
func (w *workbook) replace(
	ctx context.Context, path string, write func(io.Writer) error, archive func() error,
) (hash string, err error) {
	if atomicfile.SameFile(path, w.job.Path) {
		return "", fmt.Errorf("cannot write %s: it is a link to the input", path)
	}
	hasher := sha256.New()
	file, err := job.Stage(ctx, path, func(to io.Writer) error { return write(io.MultiWriter(to, hasher)) })
	if err != nil {
		return "", err
	}
	defer file.Discard()

	hash = fmt.Sprintf("%x", hasher.Sum(nil))
	if atomicfile.IsFile(path) && hashFile(path) != hash {
		if err := archive(); err != nil {
			return "", err
		}
	}
	return hash, file.Commit()
}

// fail records why the last attempt has no output. It keeps the fingerprint, and with it the pinned previous plan.
func (w *workbook) fail(err error) {
	w.Last = attempt{
		Fingerprint: w.Last.Fingerprint, Status: job.Failed, Time: w.now(), Message: words.Sentence(err.Error()),
	}
	if errors.Is(err, planner.ErrStopped) || errors.Is(err, errLeft) {
		w.Last.Status = job.Stopped
	}
}

// output returns the path of the workbook that the last attempt gave.
func (w *workbook) output() string {
	if w.Last.Status.Valid() {
		return w.plan
	}
	return w.problems
}

func (w *workbook) outOfDate() bool { return !w.Last.Status.Valid() && atomicfile.IsFile(w.plan) }

// save makes the last attempt known: to people by the notice beside the plan, and to the next run by the state.
func (w *workbook) save() error {
	if !w.outOfDate() {
		return errors.Join(w.state.write(w.path(stateFile)), remove(w.notice))
	}
	// Not atomically: on a full disk even an empty file of this name says what matters.
	return errors.Join(os.WriteFile(w.notice, w.noticeText(), 0o666), w.state.write(w.path(stateFile)))
}

func remove(path string) error {
	if err := os.Remove(path); !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	return nil
}

// hashFile returns the SHA-256 of a file, or "" if it cannot be read.
func hashFile(path string) string {
	file, err := shared.Open(path)
	if err != nil {
		return ""
	}
	defer file.Close()
	hasher := sha256.New()
	if _, err := io.Copy(hasher, file); err != nil {
		return ""
	}
	return fmt.Sprintf("%x", hasher.Sum(nil))
}
