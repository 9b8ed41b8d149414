package web

import (
	"cmp"
	"embed"
	"fmt"
	"html/template"
	"maps"
	"net/http"
	"runtime"
	"slices"
	"strings"
	"sync"

	"grantplan/internal/app/job"
	"grantplan/internal/app/plan"
	"grantplan/internal/app/whatif"
	"grantplan/internal/overview"
	"grantplan/internal/words"
	"grantplan/internal/workbook/layout"
	"grantplan/portfolio"
	"grantplan/xlsx"
)

//go:embed assets
var assets embed.FS

// pages are parsed on first use, so that no other command pays for them at its start.
var pages = sync.OnceValue(func() *template.Template {
	return template.Must(template.New("").Funcs(functions).ParseFS(assets, "assets/*.html"))
})

var functions = template.FuncMap{
	"templateName": job.TemplateName,
	"capital":      words.Capital,
	"fill":         func(f layout.Fill) string { return fmt.Sprint("fill-", int(f)) },
	"look":         func(name string) layout.Fill { return looks[name] },
	"percent":      func(share float64) string { return fmt.Sprintf("%.3f%%", 100*min(1, max(0, share))) },
	"fromTop":      func(height float64) string { return fmt.Sprintf("%.3f%%", 100*(1-height)) },
	"points":       points,
	"place":        place,
	"years":        years,
	"outline":      func(f layout.Fill) string { return outlines[f] },
	"key":          func(name string) []overview.Kind { return keys[name] },
	"budgetShapes": budgetShapes,
	"steps":        steps,
	"drawn":        drawn,
	"sample":       sample,
}

// looks name the fills that the page uses by itself.
var looks = map[string]layout.Fill{
	"good": layout.FillGood, "warn": layout.FillWarn, "bad": layout.FillBad,
	"bar": layout.FillBar,
}

// A placement is where some months stand on a timeline, in shares of its width.
type placement struct{ Left, Width float64 }

func place(months, on portfolio.Span) placement {
	all := float64(on.Len())
	return placement{float64(months.First-on.First) / all, float64(months.Len()) / all}
}

func years(on portfolio.Span) (spans []portfolio.Span) {
	for m := on.First; m <= on.Last; m = spans[len(spans)-1].Last + 1 {
		spans = append(spans, m.YearFrom(1).Intersect(on))
	}
	return spans
}

// points spreads two or more heights evenly across a square of side 1, as an SVG polyline takes them.
func points(heights []float64) string {
	pairs := make([]string, len(heights))
	for i, height := range heights {
		pairs[i] = fmt.Sprintf("%.4f,%.4f", float64(i)/float64(len(heights)-1), 1-height)
	}
	return strings.Join(pairs, " ")
}

func writePage[T any](w http.ResponseWriter, name string, data T) error {
	w.Header().Set("Content-Type", "text/html; charset=utf-8")
	return pages().ExecuteTemplate(w, name, data)
}

func (s *Server) page(w http.ResponseWriter, _ *http.Request) error {
	return writePage(w, "page", job.Templates(s.planners(plan.Options{})))
}

func script(w http.ResponseWriter, r *http.Request) error {
	w.Header().Set("Content-Type", "text/javascript; charset=utf-8") // Windows' registry may say otherwise
	http.ServeFileFS(w, r, assets, "assets"+r.URL.Path)
	return nil
}

// styles puts the workbook's colours before the style sheets.
func styles(w http.ResponseWriter, _ *http.Request) error {
	w.Header().Set("Content-Type", "text/css; charset=utf-8")
	colours := layout.Colours()
	for _, name := range slices.Sorted(maps.Keys(colours)) {
		fmt.Fprintf(w, ":root { --%s: #%s }\n", name, colours[name])
	}
	for fill, look := range layout.Swatches() {
		fmt.Fprintf(w, ".fill-%d { --back: #%s; --text: #%s }\n", fill, look.Back, look.Ink)
	}
	for _, name := range []string{"page.css", "picture.css", "whatif.css"} {
		sheet, err := assets.ReadFile("assets/" + name)
		if err != nil {
			return err
		}
		if _, err := w.Write(sheet); err != nil {
			return err
		}
	}
	return nil
}

// A view is all that the page shows of a result.
type view struct {
	Name    string
	Exports []string
	Valid   bool
	Warn    bool     // colours the outcome
	Message []string // of an invalid workbook or a companion; a plan has its overview
	overview.Plan
	Pictures []*overview.Picture // of a companion

	Errors, Warnings []xlsx.Diagnostic
	Read             []string // the account of each sheet and export
	Downloads        []download
	Command          string

	WhatIfs              bool // can be asked
	Proposals, Scenarios []string
	Contracts, Grants    []whatif.Choice
	Edits                []whatif.Edit // that are being tried
	Changes              []change
	Asked                bool
}

// A change is a figure that a what-if has made different.
type change struct{ Label, Before, After string }

func viewOf(u *upload, found, asItIs *result) view {
	v := view{
		Name: u.workbook.name, Valid: found.Status().Valid(), Downloads: found.downloads(),
		Command: u.command(found.Planner.Name, found.question, runtime.GOOS), Asked: found != asItIs,
	}
	if v.Asked && v.Valid && asItIs.Status().Valid() {
		v.Plan = found.overview(asItIs)
		v.Changes = changes(asItIs.overview(nil).Figures, v.Figures)
	} else {
		v.Plan = found.overview(nil)
	}
	v.Pictures = found.pictures()
	v.Warn = !v.Valid || found.Outcome.NeedsAttention
	v.Read = found.Diagnostics.Accounts()
	for _, export := range u.exports {
		v.Exports = append(v.Exports, export.name)
	}
	if v.Outcome == "" {
		lines := strings.Split(strings.TrimSpace(found.Message()), "\n")
		v.Outcome, v.Message = lines[0], lines[1:]
	}
	for _, d := range found.Diagnostics.List() {
		if d.Severity == xlsx.SeverityError {
			v.Errors = append(v.Errors, d)
		} else {
			v.Warnings = append(v.Warnings, d)
		}
	}
	if problem, ok := asItIs.Problem.(*plan.Problem); ok {
		v.WhatIfs = true
		v.Proposals, v.Scenarios = plan.Choices(problem.Portfolio)
		v.Contracts, v.Grants = whatif.Choices(problem.Portfolio)
		v.Edits = found.Edits
	}
	return v
}

// overview is empty unless the result is the main planner's.
func (r *result) overview(against *result) overview.Plan {
	switch {
	case r.Outcome == nil || r.Outcome.Report == nil:
		return overview.Plan{}
	case against == nil:
		return r.Outcome.Report.Overview(nil)
	}
	return r.Outcome.Report.Overview(against.Outcome.Report)
}

func changes(before, after []overview.Figure) (list []change) {
	const nothing = "–"
	was, is := map[string]string{}, map[string]string{}
	for _, f := range before {
		was[f.Label] = f.Value
	}
	for _, f := range after {
		is[f.Label] = f.Value
	}
	for _, f := range slices.Concat(before, after) {
		if was[f.Label] != is[f.Label] {
			list = append(list, change{f.Label, cmp.Or(was[f.Label], nothing), cmp.Or(is[f.Label], nothing)})
			was[f.Label] = is[f.Label] // so that it is listed once
		}
	}
	return list
}
