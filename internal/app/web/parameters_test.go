package web_test

import (
	"bytes"
	"mime/multipart"
	"net/http"
	"slices"
	"strings"
	"testing"

	"grantplan/internal/dev/booktest"
)

func (s site) wantRefused(r *http.Request, phrase string) {
	s.Helper()
	if got := string(s.send(r, http.StatusBadRequest)); !strings.Contains(got, phrase) {
		s.Errorf("%s: got %q, want %q", r.URL.RawQuery, got, phrase)
	}
}

func TestNoParameterIsOverlooked(t *testing.T) {
	s, book := start(t, planners), booktest.Book(lab)
	upload := s.upload(files{"lab.xlsx": book})
	for query, phrase := range map[string]string{
		"budget-scale=50%":                "50%25",
		"budget-scale=0.5;lost=X":         "separate them with &",
		"budget_scale=0.5":                `no parameter "budget_scale"`,
		"Budget-Scale=0.5":                "takes add-person, budget-scale, extend, lost",
		"budget-scale=":                   "has no value",
		"won":                             "has no value",
		"budget-scale=1&budget-scale=0.5": "more than once",
		"scenario=A&scenario=B":           "more than once",
		"budget-scale=half":               "cannot be scaled",
	} {
		s.wantRefused(s.request("POST", "plan?"+query, bytes.NewReader(book)), phrase)
		s.wantRefused(s.form("plan?"+query, files{"lab.xlsx": book}), phrase)
		for _, address := range []string{"/result", "/months/person/0", "/files/csv"} {
			s.wantRefused(s.request("GET", upload+address+"?"+query, nil), phrase)
		}
	}
	for _, address := range []string{"", "page.css", "page.js", "templates/example.xlsx"} {
		s.wantRefused(s.request("GET", address+"?lost=X", nil), "takes no parameters")
	}
	s.wantRefused(s.request("DELETE", upload+"?lost=X", nil), "takes no parameters")
	s.wantRefused(s.form("uploads?lost=X", files{"lab.xlsx": book}), `no parameter "lost"`)

	hiring := s.get("templates/hire-example.xlsx")
	s.wantRefused(s.request("POST", "plan?budget-scale=0.5", bytes.NewReader(hiring)),
		"for hire, which has no budget-scale")
	s.send(s.request("POST", "plan?name=lab.xlsx&budget-scale=50%25", bytes.NewReader(book)), http.StatusOK)
}

func TestFormFieldsAreRefused(t *testing.T) {
	s, book := start(t, planners), booktest.Book(lab)
	const phrase = `"budget-scale" is not a file`
	for _, address := range []string{"plan", "uploads"} {
		var body bytes.Buffer
		form := multipart.NewWriter(&body)
		part, err := form.CreateFormFile("file", "lab.xlsx")
		s.must(err)
		_, err = part.Write(book)
		s.must(err)
		s.must(form.WriteField("budget-scale", "0.5"))
		s.must(form.Close())
		r := s.request("POST", address, &body)
		r.Header.Set("Content-Type", form.FormDataContentType())
		s.wantRefused(r, phrase)

		for _, joined := range [][]byte{
			slices.Concat(book, []byte("&budget-scale=0.5")), slices.Concat([]byte("budget-scale=0.5&"), book),
		} {
			s.wantRefused(s.request("POST", address, bytes.NewReader(joined)), phrase)
		}
	}
}
