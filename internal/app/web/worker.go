package web

import (
	"mime/multipart"
	"net/http"

	"grantplan/internal/app/plan"
	"grantplan/internal/planner"
)

// Handler returns the page's handlers for a browser's worker, which nothing but its own page can reach. They have no
// guard, and must never be put on a network.
//
// A worker is cancelled by ending it. Two more routes therefore let the page keep a copy of an upload, and give it to
// the next worker under the same id.
func Handler(planners func(plan.Options) []planner.Planner, o planner.Options) http.Handler {
	s := &Server{planners: planners, options: o, reading: make(semaphore, 1), solving: make(semaphore, 1)}
	mux := http.NewServeMux()
	mux.Handle("GET /copies/{copy}", taking(s.copyUpload))
	mux.Handle("PUT /copies/{copy}", taking(s.restoreUpload))
	mux.Handle("/", s.routes())
	return mux
}

// copyUpload answers with all the files of an upload, as a form.
func (s *Server) copyUpload(w http.ResponseWriter, r *http.Request) error {
	u, err := s.uploads.find(r.PathValue("copy"), true)
	if err != nil {
		return err
	}
	form := multipart.NewWriter(w)
	w.Header().Set("Content-Type", form.FormDataContentType())
	for _, f := range append([]file{u.workbook}, u.exports...) {
		part, err := form.CreateFormFile("file", f.name)
		if err != nil {
			return err
		}
		if _, err := part.Write(f.data); err != nil {
			return err
		}
	}
	return form.Close()
}

func (s *Server) restoreUpload(w http.ResponseWriter, r *http.Request) error {
	u, err := s.read(w, r)
	if err != nil {
		return err
	}
	u.id = r.PathValue("copy")
	s.uploads.put(u)
	return nil
}
