package dropfolder

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"log/slog"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"grantplan/internal/app/atomicfile"
	"grantplan/internal/app/job"
	"grantplan/internal/words"
)

// Ignored is the status of a spreadsheet in the inbox that is not an input.
const Ignored job.Status = "ignored"

// A Summary is the account of a run. It is also what the summary's JSON holds.
type Summary struct {
	Format    int       `json:"format"`
	Version   string    `json:"version"`
	Time      time.Time `json:"time"`
	Attention int       `json:"attention"` // how many workbooks need it for want of a current plan
	Warned    int       `json:"warned"`    // how many more need it for their warnings
	Workbooks []Report  `json:"workbooks"`
}

// A Report says where one workbook stands.
type Report struct {
	Input     string     `json:"input"`
	Status    job.Status `json:"status"`
	Skipped   bool       `json:"skipped"`          // nothing changed, so the status is that of an earlier run
	Output    string     `json:"output,omitempty"` // the plan, or the workbook that says why there is none
	OutOfDate bool       `json:"out_of_date"`      // a plan from an earlier input is still there
	Message   string     `json:"message"`
	Details   []string   `json:"details,omitempty"`
	Warnings  int        `json:"warnings"` // how many say that the records behind a current plan are wrong or behind
}

func (r Report) needsAttention() bool {
	return !r.Status.Valid() && r.Status != Ignored || r.Warnings > 0
}

// isFine reports whether there is a current plan, and nothing to look into.
func (r Report) isFine() bool { return r.Status.Valid() && r.Warnings == 0 }

// explanation is the message, after the reason for which a workbook with a plan needs attention.
func (r Report) explanation() string {
	if r.Warnings == 0 {
		return r.Message
	}
	return fmt.Sprintf("It has a current plan, but %s that its records are wrong or not up to date.\n%s",
		words.Count(r.Warnings, "warning")+words.Agree(r.Warnings, " says", " say"), r.Message)
}

func (w *workbook) report(skipped bool) Report {
	r := Report{
		Input: filepath.Base(w.job.Path), Status: w.Last.Status, Skipped: skipped && w.Last.Status != job.Failed,
		OutOfDate: w.outOfDate(), Message: w.Last.Message, Details: w.Last.Details, Warnings: w.Last.Warnings,
	}
	if w.Last.Output != "" {
		r.Output = filepath.Base(w.output())
	}
	if w.Last.Status == job.Invalid && hashFile(w.problems) != w.Problems {
		r.Details = append(slices.Clip(r.Details), fmt.Sprintf(
			"%s has been edited, but it is only a copy and is never planned. Make the corrections in %s.",
			r.Output, r.Input))
	}
	return r
}

func (f *Folder) logReport(ctx context.Context, r Report) {
	level, detail := slog.LevelInfo, slog.LevelWarn
	if r.needsAttention() {
		level, detail = slog.LevelError, slog.LevelError
	}
	log := f.Log.With("input", r.Input)
	headline, rest, _ := strings.Cut(r.explanation(), "\n")
	if !strings.HasPrefix(headline, r.Input) {
		headline = r.Input + ": " + headline
	}
	if r.Skipped {
		headline += " (Unchanged.)"
	}
	log.Log(ctx, level, headline,
		"status", r.Status, "skipped", r.Skipped, "output", r.Output, "out_of_date", r.OutOfDate)
	if r.Skipped {
		return
	}
	if rest != "" && r.needsAttention() && r.Warnings == 0 {
		log.Log(ctx, level, rest)
	}
	for _, d := range r.Details {
		log.Log(ctx, detail, d)
	}
}

func (f *Folder) summarise(reports []Report) *Summary {
	s := &Summary{Format: 1, Version: f.Options.Origin.Version, Time: f.now(), Workbooks: append([]Report{}, reports...)}
	slices.SortFunc(s.Workbooks, func(a, b Report) int { return cmp.Compare(a.Input, b.Input) })
	for _, r := range reports {
		if r.Warnings > 0 {
			s.Warned++
		} else if r.needsAttention() {
			s.Attention++
		}
	}
	return s
}

// Statuses returns the status of each workbook.
func (s *Summary) Statuses() (statuses []job.Status) {
	for _, r := range s.Workbooks {
		statuses = append(statuses, r.Status)
	}
	return statuses
}

func (s *Summary) headline() string {
	current := 0
	for _, r := range s.Workbooks {
		if r.isFine() {
			current++
		}
	}
	needy := s.Attention + s.Warned
	all := words.Count(current+needy, "workbook")
	switch {
	case needy > 0:
		return fmt.Sprintf("Attention is needed for %d of %s.", needy, all)
	case current == 0:
		return "The inbox holds no workbook to plan."
	}
	return fmt.Sprintf("Nothing needs attention: %s %s a current plan.", all, words.Agree(current, "has", "have"))
}

func (o *outbox) writeSummary(s *Summary) error {
	return errors.Join(
		atomicfile.WriteBytes(o.path(summaryText), s.text()),
		atomicfile.Write(o.path(summaryJSON), func(w io.Writer) error { return job.EncodeJSON(w, s) }),
	)
}

const dateForPeople = "2006-01-02 15:04 MST"

// text lays the summary out for people, with what needs them first.
func (s *Summary) text() []byte {
	text := fmt.Appendf(nil, "%s\nRun of %s, grantplan %s.\n", s.headline(), s.Time.Format(dateForPeople), s.Version)
	for _, section := range []struct {
		title string
		holds func(Report) bool
	}{
		{"NEEDS ATTENTION", Report.needsAttention},
		{"PLANNED", func(r Report) bool { return r.isFine() && !r.Skipped }},
		{"UNCHANGED", func(r Report) bool { return r.isFine() && r.Skipped }},
		{"IGNORED", func(r Report) bool { return r.Status == Ignored }},
	} {
		title := "\n" + section.title + "\n"
		for _, r := range s.Workbooks {
			if section.holds(r) {
				text, title = fmt.Appendf(text, "%s\n%s\n%s", title, r.Input, r.paragraph()), ""
			}
		}
	}
	return text
}

// paragraph says in indented lines how a workbook fared, and where to look.
func (r Report) paragraph() string {
	lines := append([]string{r.explanation()}, r.Details...)
	if r.Output != "" {
		lines = append(lines, "See "+r.Output)
	}
	if r.OutOfDate {
		lines = append(lines, job.Stem(r.Input)+job.PlanSuffix+" is the last good plan, and is OUT OF DATE.")
	}
	return "    " + strings.ReplaceAll(strings.Join(lines, "\n"), "\n", "\n    ") + "\n"
}

func (w *workbook) noticeText() []byte {
	why := w.report(false)
	why.OutOfDate = false
	return fmt.Appendf(nil, "%s is OUT OF DATE.\n\nIt is the last good plan, made %s. %s has no newer one:\n\n%s\n"+
		"This notice goes away when there is a current plan.\n",
		filepath.Base(w.plan), w.planMade().Format(dateForPeople), why.Input, why.paragraph())
}
