package web

import (
	"bytes"
	"context"
	"encoding/json"
	"io"
	"mime"
	"net/http"
	"slices"
	"strconv"
	"sync"

	"grantplan/internal/app/job"
	"grantplan/internal/app/packs"
	"grantplan/internal/app/plan"
	"grantplan/internal/overview"
	"grantplan/internal/planner"
	"grantplan/internal/words"
)

// A result is the job that answered a question. No workbook is written for it until one is asked for.
type result struct {
	question
	*job.Job
}

// answer returns the result of a question about an upload, from memory if it can. The caller has the upload's turn.
func (s *Server) answer(ctx context.Context, u *upload, q question, progress func(float64)) (*result, error) {
	for _, known := range []*result{u.asItIs, u.latest} {
		if known != nil && known.same(q) {
			return known, nil
		}
	}
	done, err := s.solving.take(ctx)
	if err != nil {
		return nil, err
	}
	defer done()

	j, options := job.New(u.workbook.name), s.options
	j.Input, options.Progress = u.input(), progress
	j.Now = job.Clock(options.Origin)
	err = j.Load(ctx, s.planners(u.optionsFor(q))...)
	if err == nil {
		err = q.checkSuits(j.Planner)
	}
	if err == nil && j.Problem != nil {
		err = j.Solve(ctx, options)
	}
	if ctx.Err() != nil {
		return nil, planner.ErrStopped // a search that was cut short is not what the command line would give
	} else if err != nil {
		return nil, err
	}
	r := &result{q, j}
	if q.same(question{}) {
		u.asItIs = r
	} else {
		u.latest = r
	}
	return r, nil
}

// optionsFor lets a question that only edits people and grants use the plan of the workbook as it is.
func (u *upload) optionsFor(q question) plan.Options {
	o := q.options()
	q.Edits = nil
	if u.asItIs != nil && u.asItIs.same(q) {
		o.Unedited, _ = u.asItIs.Problem.(*plan.Problem)
	}
	return o
}

// about finds the upload and the question of a request, and lets use have the upload to itself.
func (s *Server) about(r *http.Request, use func(*upload, question) error) error {
	u, err := s.uploads.find(r.PathValue("id"), true)
	if err != nil {
		return err
	}
	q, err := questionOf(r.URL.Query())
	if err != nil {
		return err
	}
	done, err := u.turn.take(r.Context())
	if err != nil {
		return err
	}
	defer done()
	return use(u, q)
}

// plan is for scripts: it answers a workbook with the JSON of --json, and keeps nothing.
func (s *Server) plan(w http.ResponseWriter, r *http.Request) error {
	q, err := questionOf(r.URL.Query())
	if err != nil {
		return err
	}
	u, err := s.read(w, r)
	if err != nil {
		return err
	}
	found, err := s.answer(r.Context(), u, q, nil)
	if err != nil {
		return err
	}
	w.Header().Set("Content-Type", "application/json")
	return found.WriteJSON(w)
}

// An event is a line of the answer to the page: any number with progress, and then one with HTML or an error.
type event struct {
	Progress float64 `json:"progress,omitempty"`
	HTML     string  `json:"html,omitempty"`
	Error    string  `json:"error,omitempty"`
}

// result plans within the request, so that the solve ends when the page cancels it or is closed.
func (s *Server) result(w http.ResponseWriter, r *http.Request) error {
	return s.about(r, func(u *upload, q question) error {
		w.Header().Set("Content-Type", "application/x-ndjson")
		var mu sync.Mutex
		reached, ended := 0.0, false
		send := func(e event, last bool) {
			mu.Lock()
			defer mu.Unlock()
			if !ended && (last || e.Progress >= reached+0.02) {
				reached, ended = e.Progress, last
				_ = json.NewEncoder(w).Encode(e) // if the page has gone, the request's context says so
				_ = http.NewResponseController(w).Flush()
			}
		}
		html, err := s.render(r.Context(), u, q, func(done float64) { send(event{Progress: done}, false) })
		if err != nil {
			send(event{Error: words.Sentence(err.Error())}, true)
		}
		send(event{HTML: html}, true)
		return nil
	})
}

func (s *Server) render(ctx context.Context, u *upload, q question, progress func(float64)) (string, error) {
	asItIs, err := s.answer(ctx, u, question{}, progress)
	if err != nil {
		return "", err
	}
	found, err := s.answer(ctx, u, q, progress)
	if err != nil {
		return "", err
	}
	var html bytes.Buffer
	err = pages().ExecuteTemplate(&html, "result", viewOf(u, found, asItIs))
	return html.String(), err
}

// months shows the hours of the person or project that was clicked on.
func (s *Server) months(w http.ResponseWriter, r *http.Request) error {
	return s.about(r, func(u *upload, q question) error {
		found, err := s.answer(r.Context(), u, q, nil)
		if err != nil {
			return err
		}
		id, err := strconv.Atoi(r.PathValue("subject"))
		view := found.overview(nil)
		table := map[string]func(int) overview.Table{"person": view.Person, "project": view.Project}[r.PathValue("kind")]
		if err != nil || table == nil || table(id).Title == "" {
			return errNotFound
		}
		return writePage(w, "table", table(id))
	})
}

// A download is a file that the command line would write.
type download struct {
	Kind, Label, Name string
	write             func(io.Writer) error
}

func (r *result) downloads() (list []download) {
	stem := job.Stem(r.Path)
	switch {
	case r.Status() == job.Invalid:
		return []download{{"problems", "Copy with the problems marked", stem + job.ProblemsSuffix, r.WriteProblems}}
	case r.Outcome.Workbook == nil:
		return nil
	}
	list = []download{{"workbook", "Workbook", stem + job.PlanSuffix, r.Outcome.Workbook}}
	if r.Status().Valid() {
		list = append(list, download{"csv", "CSV", stem + ".csv", r.Outcome.CSV})
	}
	if report := r.Outcome.Report; report != nil && r.Status().Valid() {
		zip := func(w io.Writer) error { return packs.Zip(w, packs.Of(report)) }
		list = append(list, download{"packs", "A pack for each project and person", stem + ".packs.zip", zip})
	}
	return list
}

func (s *Server) download(w http.ResponseWriter, r *http.Request) error {
	return s.about(r, func(u *upload, q question) error {
		found, err := s.answer(r.Context(), u, q, nil)
		if err != nil {
			return err
		}
		list := found.downloads()
		i := slices.IndexFunc(list, func(d download) bool { return d.Kind == r.PathValue("kind") })
		if i < 0 {
			return errNotFound
		}
		return attach(w, list[i].Name, list[i].write)
	})
}

func (s *Server) template(w http.ResponseWriter, r *http.Request) error {
	for _, p := range job.Templates(s.planners(plan.Options{})) {
		for _, example := range []bool{false, true} {
			if name := job.TemplateName(p.Name, example); name == r.PathValue("name") {
				return attach(w, name, func(w io.Writer) error { return p.Write(w, example) })
			}
		}
	}
	return errNotFound
}

// attach sends a file only once it is whole, so that a failure cannot pass for a download.
func attach(w http.ResponseWriter, name string, write func(io.Writer) error) error {
	var content bytes.Buffer
	if err := write(&content); err != nil {
		return err
	}
	h := w.Header()
	h.Set("Content-Type", "application/octet-stream")
	h.Set("Content-Disposition", mime.FormatMediaType("attachment", map[string]string{"filename": name}))
	h.Set("Content-Length", strconv.Itoa(content.Len()))
	_, err := content.WriteTo(w)
	return err
}
