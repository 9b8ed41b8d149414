// Package web serves the page on which a workbook is dropped and what-ifs are tried.
//
// It works nothing out: a job does the planning, and its report words every figure. Uploads hold salaries, so they
// stay in memory, and only a request from this machine that knows the random token gets any answer.
package web

import (
	"context"
	"crypto/rand"
	"crypto/subtle"
	"errors"
	"fmt"
	"net"
	"net/http"
	"strings"
	"time"

	"grantplan/internal/app/plan"
	"grantplan/internal/planner"
	"grantplan/internal/words"
)

// A Server is the page with its uploads.
type Server struct {
	planners func(plan.Options) []planner.Planner
	options  planner.Options

	listener net.Listener
	token    string
	uploads  uploadCache
	reading  semaphore // bound the memory of uploads that are not in the cache yet
	solving  semaphore
}

// Listen returns a server on a port of the loopback address, or on a free one if port is 0.
func Listen(port uint16, planners func(plan.Options) []planner.Planner, o planner.Options) (*Server, error) {
	listener, err := net.Listen("tcp4", fmt.Sprint("127.0.0.1:", port))
	if err != nil {
		return nil, fmt.Errorf("cannot listen on port %d; choose another, or leave out --port: %w", port, errors.Unwrap(err))
	}
	const atOnce = 2
	return &Server{
		planners: planners, options: o, listener: listener, token: rand.Text(),
		reading: make(semaphore, atOnce), solving: make(semaphore, atOnce),
	}, nil
}

// URL returns the page's address, which is the only key to it.
func (s *Server) URL() string { return fmt.Sprintf("http://%s/%s/", s.listener.Addr(), s.token) }

// Serve answers requests until ctx ends, which also stops every solve.
func (s *Server) Serve(ctx context.Context) error {
	server := &http.Server{
		Handler: s.guard(http.StripPrefix("/"+s.token, s.routes())), ReadHeaderTimeout: 10 * time.Second,
		BaseContext: func(net.Listener) context.Context { return ctx },
	}
	defer context.AfterFunc(ctx, func() { _ = server.Close() })()
	if err := server.Serve(s.listener); !errors.Is(err, http.ErrServerClosed) {
		return err
	}
	return nil
}

func (s *Server) routes() http.Handler {
	mux := http.NewServeMux()
	mux.Handle("GET /{$}", taking(s.page))
	mux.Handle("GET /page.css", taking(styles))
	mux.Handle("GET /page.js", taking(script))
	mux.Handle("GET /whatif.js", taking(script))
	mux.Handle("GET /templates/{name}", taking(s.template))
	mux.Handle("POST /plan", taking(s.plan, uploadParameters, whatIfParameters))
	mux.Handle("POST /uploads", taking(s.receive, uploadParameters))
	mux.Handle("POST /uploads/{id}", handler(s.receive))
	mux.Handle("DELETE /uploads/{id}", taking(s.forget))
	mux.Handle("GET /uploads/{id}/result", taking(s.result, whatIfParameters))
	mux.Handle("GET /uploads/{id}/months/{kind}/{subject}", taking(s.months, whatIfParameters))
	mux.Handle("GET /uploads/{id}/files/{kind}", taking(s.download, whatIfParameters))
	return mux
}

const contentPolicy = "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'; img-src 'self'; " +
	"base-uri 'none'; form-action 'none'; frame-ancestors 'none'"

// guard turns away other sites, whether they come by a name that they point at this machine (Host) or by a script in
// the same browser (Origin), and other users of the machine (the token).
func (s *Server) guard(next http.Handler) http.Handler {
	_, port, _ := net.SplitHostPort(s.listener.Addr().String())
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		h := w.Header()
		h.Set("Content-Security-Policy", contentPolicy)
		h.Set("Cache-Control", "no-store")
		h.Set("Referrer-Policy", "same-origin")
		h.Set("X-Content-Type-Options", "nosniff")
		h.Set("Cross-Origin-Resource-Policy", "same-origin")

		token, _, slash := strings.Cut(strings.TrimPrefix(r.URL.Path, "/"), "/")
		host := strings.TrimSuffix(r.Host, ":"+port)
		switch origin := r.Header.Get("Origin"); {
		case host != "127.0.0.1" && host != "localhost", origin != "" && origin != "http://"+r.Host:
			http.Error(w, "Forbidden.", http.StatusForbidden)
		case subtle.ConstantTimeCompare([]byte(token), []byte(s.token)) != 1:
			http.Error(w, "Not found. Use the address that grantplan serve printed.", http.StatusNotFound)
		case !slash:
			http.Redirect(w, r, "/"+s.token+"/", http.StatusFound)
		default:
			next.ServeHTTP(w, r)
		}
	})
}

// A handler answers a request, or returns the error that is the answer.
type handler func(http.ResponseWriter, *http.Request) error

func (h handler) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	err := h(w, r)
	if err == nil {
		return
	}
	code := http.StatusInternalServerError
	if refused, ok := errors.AsType[*refusal](err); ok {
		code = refused.code
	} else if _, ok := errors.AsType[planner.UsageError](err); ok {
		code = http.StatusBadRequest
	}
	http.Error(w, words.Sentence(err.Error()), code)
}

// A refusal is a request that cannot be met, with the status that says why.
type refusal struct {
	code   int
	reason string
}

func (r *refusal) Error() string { return r.reason }

func refuse(code int, format string, args ...any) error {
	return &refusal{code, fmt.Sprintf(format, args...)}
}

var errNotFound = refuse(http.StatusNotFound, "there is nothing of that name")

// A semaphore limits how many requests do something at once.
type semaphore chan struct{}

func (t semaphore) take(ctx context.Context) (done func(), err error) {
	select {
	case t <- struct{}{}:
		return func() { <-t }, nil
	case <-ctx.Done():
		return nil, planner.ErrStopped
	}
}
