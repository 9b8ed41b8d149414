package web

import (
	"bytes"
	"cmp"
	"crypto/rand"
	"errors"
	"io"
	"mime/multipart"
	"net/http"
	"slices"
	"strings"
	"sync"

	"grantplan/internal/app/job"
	"grantplan/internal/app/plan"
	"grantplan/internal/planner"
	"grantplan/internal/workbook/grid"
	"grantplan/validate"
	"grantplan/xlsx"
)

// The limits on what is held in memory.
const (
	mostUploads     = 8
	mostFiles       = 200       // in one upload
	mostUploadBytes = 256 << 20 // of a workbook with its exports
)

type file struct {
	name string
	data []byte
}

// An upload is a workbook with its timesheet exports, and the results that the page may still ask about.
type upload struct {
	id       string
	workbook file
	exports  []file

	turn   semaphore // guards the results, and their workbooks, which are not safe for concurrent use
	asItIs *result   // with no what-if
	latest *result
}

func (u *upload) input() planner.Input {
	in := planner.Input{Book: xlsx.Load(u.workbook.data)}
	for _, f := range u.exports {
		open := func() (io.ReadCloser, error) { return io.NopCloser(bytes.NewReader(f.data)), nil }
		in.Exports = append(in.Exports, validate.Export{Name: f.name, Open: open})
	}
	return in
}

// read takes the files of a multipart form, or else the whole body as one workbook.
func (s *Server) read(w http.ResponseWriter, r *http.Request) (*upload, error) {
	done, err := s.reading.take(r.Context())
	if err != nil {
		return nil, err
	}
	defer done()

	files, err := filesOf(w, r)
	if tooLarge, ok := errors.AsType[*http.MaxBytesError](err); ok {
		return nil, refuse(http.StatusRequestEntityTooLarge, "that is more than %d MB; a workbook may have %d MB, and "+
			"%d MB with its exports", tooLarge.Limit>>20, grid.MostFileBytes>>20, mostUploadBytes>>20)
	} else if refused, ok := errors.AsType[*refusal](err); ok {
		return nil, refused
	} else if err != nil {
		return nil, refuse(http.StatusBadRequest, "the upload cannot be read: %v", err)
	}
	files, err = s.joinEarlier(r.PathValue("id"), files)
	if err != nil {
		return nil, err
	}
	return separateExports(files, s.planners(plan.Options{}))
}

func filesOf(w http.ResponseWriter, r *http.Request) (files []file, err error) {
	limit := int64(grid.MostFileBytes)
	isForm := strings.HasPrefix(r.Header.Get("Content-Type"), "multipart/")
	if isForm {
		limit = mostUploadBytes
	}
	if r.ContentLength > limit {
		return nil, &http.MaxBytesError{Limit: limit}
	}
	r.Body = http.MaxBytesReader(w, r.Body, limit)
	if !isForm {
		data, err := io.ReadAll(r.Body)
		if err == nil {
			err = checkNoFields(data)
		}
		return []file{{cmp.Or(baseName(r.URL.Query().Get("name")), "workbook.xlsx"), data}}, err
	}

	form, err := r.MultipartReader() // unlike ParseMultipartForm, it never uses the disk
	for err == nil {
		var f file
		f, err = nextFile(w, form)
		if f.name != "" {
			files = append(files, f)
		}
		if len(files) > mostFiles {
			return nil, errors.New("it has too many files")
		}
	}
	if errors.Is(err, io.EOF) && len(files) > 0 {
		return files, nil
	}
	return nil, err
}

func nextFile(w http.ResponseWriter, form *multipart.Reader) (file, error) {
	part, err := form.NextPart()
	if err != nil {
		return file{}, err
	}
	f, content := file{name: baseName(part.FileName())}, io.ReadCloser(part)
	if f.name == "" {
		return f, refuseField(part.FormName())
	}
	if mayBeWorkbook(f.name) {
		content = http.MaxBytesReader(w, part, grid.MostFileBytes)
	}
	f.data, err = io.ReadAll(content)
	return f, err
}

func baseName(name string) string { return name[strings.LastIndexAny(name, `/\`)+1:] }

func mayBeWorkbook(name string) bool { return !job.IsExportName(name) && !job.IsTextName(name) }

// separateExports tells the workbook from the exports: by their names, and among spreadsheets by their sheets.
func separateExports(files []file, planners []planner.Planner) (*upload, error) {
	candidates := slices.DeleteFunc(slices.Clone(files), func(f file) bool { return !mayBeWorkbook(f.name) })
	if len(candidates) > 1 {
		candidates = slices.DeleteFunc(candidates, func(f file) bool {
			return !hasInputSheets(xlsx.Load(f.data), planners)
		})
	}
	if len(candidates) != 1 {
		return nil, refuse(http.StatusBadRequest, "give one workbook at a time, with any timesheet exports beside it")
	}
	u := &upload{id: rand.Text(), workbook: candidates[0], turn: make(semaphore, 1)}
	for _, f := range files {
		switch {
		case slices.ContainsFunc(u.exports, func(other file) bool { return other.name == f.name }):
			return nil, refuse(http.StatusBadRequest, "two files are called %s; rename one of them", f.name)
		case f.name != u.workbook.name:
			u.exports = append(u.exports, f)
		}
	}
	return u, nil
}

// An uploadCache holds the uploads that were used last.
type uploadCache struct {
	sync.Mutex
	uploads []*upload // the oldest first
}

func (s *uploadCache) put(u *upload) {
	s.Lock()
	defer s.Unlock()
	s.uploads = append(slices.Delete(s.uploads, 0, max(0, len(s.uploads)+1-mostUploads)), u)
}

// find returns an upload. If keep is set it becomes the most recently used, and otherwise it is removed.
func (s *uploadCache) find(id string, keep bool) (*upload, error) {
	s.Lock()
	defer s.Unlock()
	i := slices.IndexFunc(s.uploads, func(u *upload) bool { return u.id == id })
	if i < 0 {
		return nil, refuse(http.StatusGone, "that workbook is no longer in memory; drop it again")
	}
	u := s.uploads[i]
	s.uploads = slices.Delete(s.uploads, i, i+1)
	if keep {
		s.uploads = append(s.uploads, u)
	}
	return u, nil
}

func (s *Server) receive(w http.ResponseWriter, r *http.Request) error {
	u, err := s.read(w, r)
	if err != nil {
		return err
	}
	s.uploads.put(u)
	_, err = io.WriteString(w, u.id)
	return err
}

func (s *Server) forget(_ http.ResponseWriter, r *http.Request) error {
	_, err := s.uploads.find(r.PathValue("id"), false)
	return err
}
