package web

import (
	"net/url"
	"regexp"
	"slices"
	"strings"

	"grantplan/internal/app/plan"
	"grantplan/internal/app/whatif"
	"grantplan/internal/planner"
)

// A question is the what-ifs of a request. They have the names of the command line's flags.
type question struct {
	plan.WhatIf
	scale  string // as typed; empty for 1
	factor float64
}

func questionOf(query url.Values) (q question, err error) {
	q.Won, q.Lost, q.Scenario = query["won"], query["lost"], query.Get("scenario")
	if text := query.Get("budget-scale"); text != "" {
		q.factor, err = plan.ParseScale(text)
		if err != nil {
			return q, planner.UsageError("budgets cannot be scaled by " + text + ": " + err.Error())
		}
		if q.factor != 1 {
			q.scale = text
		}
	}
	for _, kind := range whatif.Kinds {
		for _, text := range query[kind.Flag] {
			edit, err := kind.Parse(text)
			if err != nil {
				return q, planner.UsageError(err.Error())
			}
			q.Edits = append(q.Edits, edit)
		}
	}
	return q, nil
}

func (q question) options() plan.Options {
	return plan.Options{WhatIf: q.WhatIf, BudgetScale: q.factor}
}

// checkSuits refuses what-ifs for a companion's workbook, whose planner would take no notice of them.
func (q question) checkSuits(p planner.Planner) error {
	if flags := q.flags(); len(flags) > 0 && p.Name != plan.Name {
		return planner.UsageError("this workbook is for " + p.Name + ", which has no " + strings.TrimLeft(flags[0], "-"))
	}
	return nil
}

// flags returns the question as the words of a command line.
func (q question) flags() (flags []string) {
	add := func(flag string, values ...string) {
		for _, value := range values {
			if value != "" {
				flags = append(flags, flag, value)
			}
		}
	}
	add("--won", q.Won...)
	add("--lost", q.Lost...)
	add("--scenario", q.Scenario)
	for _, edit := range q.Edits {
		add("--"+edit.Kind.Flag, edit.Text)
	}
	add("--budget-scale", q.scale)
	return flags
}

func (q question) same(other question) bool { return slices.Equal(q.flags(), other.flags()) }

// command returns the command line that answers a question about an upload, for a shell of the given system.
func (u *upload) command(planner string, q question, system string) string {
	workbook := u.workbook.name
	if strings.HasPrefix(workbook, "-") {
		workbook = "./" + workbook
	}
	flags := q.flags()
	for _, export := range u.exports {
		flags = append(flags, "--actuals", export.name)
	}
	words := []string{"grantplan", planner, quoted(workbook, system)}
	for pair := range slices.Chunk(flags, 2) {
		separator := " "
		if strings.HasPrefix(pair[1], "-") { // or it would be taken for the next flag
			separator = "="
		}
		words = append(words, pair[0]+separator+quoted(pair[1], system))
	}
	return strings.Join(words, " ")
}

var plainWord = regexp.MustCompile(`^[\pL\pN._/-]+%?$`)

// quoted makes a name one word of text. On Windows, double quotes serve both shells, unless the name has something
// that either expands within them; then only PowerShell's single quotes are safe.
func quoted(word, system string) string {
	switch {
	case plainWord.MatchString(word):
		return word
	case system != "windows" && system != "js": // a browser may be on Windows; double quotes also suit the others
		return "'" + strings.ReplaceAll(word, "'", `'\''`) + "'"
	case !strings.ContainsAny(word, "\"“”„$`%!\\"):
		return `"` + word + `"`
	}
	return "'" + strings.NewReplacer("'", "''", "‘", "‘‘", "’", "’’", "‚", "‚‚", "‛", "‛‛").Replace(word) + "'"
}
