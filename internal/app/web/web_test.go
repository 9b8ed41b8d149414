package web_test

import (
	"archive/zip"
	"bytes"
	"encoding/json"
	"io"
	"io/fs"
	"mime/multipart"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"grantplan/internal/app/cli"
	"grantplan/internal/app/plan"
	"grantplan/internal/app/web"
	"grantplan/internal/companion/hire"
	"grantplan/internal/dev/booktest"
	"grantplan/internal/planner"
)

// In lab, Ada has 100 hours a month. ORBIT wants 80 of them, and a proposal with an even chance wants 60.
const lab = `
== Researchers
Researcher | Hourly cost | Hours per month | Type
Ada        | 40          | 100             | contracted
== Projects
Project    | Budget | Probability
ORBIT      | 20000
<b>BID</b> | 20000  | 0.5
== Work packages
Project    | Work package | Start   | End     | Hours
ORBIT      | WP1          | 2027-01 | 2027-03 | 90
<b>BID</b> | WP1          | 2027-01 | 2027-03 | 30
== Targets
Project    | Researcher | Share
ORBIT      | Ada        | 0.8
<b>BID</b> | Ada        | 0.6
== Settings
Setting           | Value
Underspend weight | 0
Round hours to    | 1
`

const (
	misspelt = "== Targets\nProject | Researcher | Share\nORBIT | Adda | 0.8\n<b>BID</b> | Ada | 0.6"
	closed   = "== Settings\nSetting | Value\nPlan from | 2027-02\n== Work packages\n" +
		"Project | Work package | Start | End | Hours\nORBIT | WP1 | 2027-01 | 2027-03 | 90\n" +
		"<b>BID</b> | WP1 | 2027-02 | 2027-03 | 30"
	export = "User,Project,Task,Start date,Duration\nAda,ORBIT,WP1,2027-01-12,07:30:00\n"
)

func planners(o plan.Options) []planner.Planner {
	return []planner.Planner{plan.Planner(o), hire.Planner}
}

// A site is a running server.
type site struct {
	testing.TB
	url string
}

func start(t testing.TB, planners func(plan.Options) []planner.Planner) site {
	t.Helper()
	server, err := web.Listen(0, planners, planner.Options{Seed: 1, Origin: planner.Origin{Version: cli.Version()}})
	if err != nil {
		t.Fatal(err)
	}
	ended := make(chan error)
	go func() { ended <- server.Serve(t.Context()) }()
	t.Cleanup(func() {
		if err := <-ended; err != nil {
			t.Error(err)
		}
	})
	return site{t, server.URL()}
}

func (s site) must(err error) {
	s.Helper()
	if err != nil {
		s.Fatal(err)
	}
}

func (s site) request(method, path string, body io.Reader) *http.Request {
	r, err := http.NewRequestWithContext(s.Context(), method, s.url+path, body)
	s.must(err)
	return r
}

func (s site) send(r *http.Request, status int) []byte {
	s.Helper()
	response, err := http.DefaultClient.Do(r)
	s.must(err)
	defer response.Body.Close()
	body, err := io.ReadAll(response.Body)
	s.must(err)
	if response.StatusCode != status {
		s.Fatalf("%s %s: status %d, want %d: %s", r.Method, r.URL.Path, response.StatusCode, status, body)
	}
	if !strings.Contains(response.Header.Get("Content-Security-Policy"), "default-src 'none'") {
		s.Errorf("%s has no content security policy", r.URL.Path)
	}
	return body
}

func (s site) get(path string) []byte {
	s.Helper()
	return s.send(s.request("GET", path, nil), http.StatusOK)
}

type files map[string][]byte

func (s site) form(path string, f files) *http.Request {
	var body bytes.Buffer
	form := multipart.NewWriter(&body)
	for name, data := range f {
		part, err := form.CreateFormFile("file", name)
		s.must(err)
		_, err = part.Write(data)
		s.must(err)
	}
	s.must(form.Close())
	r := s.request("POST", path, &body)
	r.Header.Set("Content-Type", form.FormDataContentType())
	return r
}

// upload returns the path under which the files are then known.
func (s site) upload(f files) string {
	s.Helper()
	return "uploads/" + string(s.send(s.form("uploads", f), http.StatusOK))
}

func (s site) wantShown(upload, query string, phrases ...string) {
	s.Helper()
	lines := bytes.Split(bytes.TrimSpace(s.get(upload+"/result?"+query)), []byte("\n"))
	var last struct{ HTML, Error string }
	s.must(json.Unmarshal(lines[len(lines)-1], &last))
	for _, phrase := range phrases {
		if !strings.Contains(last.HTML+last.Error, phrase) {
			s.Errorf("%q is not in:\n%s%s", phrase, last.HTML, last.Error)
		}
	}
}

// write puts files in a new folder.
func (s site) write(f files) (folder string) {
	folder = s.TempDir()
	for name, data := range f {
		s.must(os.WriteFile(filepath.Join(folder, name), data, 0o666))
	}
	return folder
}

func (s site) read(path string) []byte {
	s.Helper()
	data, err := os.ReadFile(path)
	s.must(err)
	return data
}

func TestOnlyThisMachineWithTheTokenIsAnswered(t *testing.T) {
	s := start(t, planners)
	if !strings.HasPrefix(s.url, "http://127.0.0.1:") || s.url == start(t, planners).url {
		t.Fatalf("the address is %s", s.url)
	}
	for name, c := range map[string]struct {
		change func(*http.Request)
		status int
	}{
		"as printed":     {func(*http.Request) {}, http.StatusOK},
		"own origin":     {func(r *http.Request) { r.Header.Set("Origin", "http://"+r.Host) }, http.StatusOK},
		"no token":       {func(r *http.Request) { r.URL.Path = "/" }, http.StatusNotFound},
		"no token, file": {func(r *http.Request) { r.URL.Path = "/page.js" }, http.StatusNotFound},
		"part of it":     {func(r *http.Request) { r.URL.Path = r.URL.Path[:20] + "/" }, http.StatusNotFound},
		"other host":     {func(r *http.Request) { r.Host = "example.test:" + r.URL.Port() }, http.StatusForbidden},
		"other origin":   {func(r *http.Request) { r.Header.Set("Origin", "http://127.0.0.1:1") }, http.StatusForbidden},
		"null origin":    {func(r *http.Request) { r.Header.Set("Origin", "null") }, http.StatusForbidden},
	} {
		t.Run(name, func(t *testing.T) {
			r := s.request("GET", "", nil)
			c.change(r)
			site{t, s.url}.send(r, c.status)
		})
	}
}

func TestDownloadsAndJSONAreThoseOfTheCommandLine(t *testing.T) {
	s := start(t, planners)
	given := files{"lab.xlsx": booktest.Book(lab, closed), "january.csv": []byte(export)}
	t.Chdir(s.write(given))
	const query = "?won=%3Cb%3EBID%3C%2Fb%3E&budget-scale=90%25"
	line := "plan lab.xlsx --won <b>BID</b> --budget-scale 90% --actuals january.csv" +
		" --csv out.csv --json out.json --packs packs"
	if code := cli.Run(strings.Fields(line), io.Discard, io.Discard); code != 0 {
		t.Fatalf("exit code %d", code)
	}

	upload := s.upload(given)
	s.wantShown(upload, query[1:], "grantplan plan lab.xlsx --won ", "--budget-scale 90% --actuals january.csv")
	for kind, path := range map[string]string{"workbook": "lab.plan.xlsx", "csv": "out.csv"} {
		if !bytes.Equal(s.get(upload+"/files/"+kind+query), s.read(path)) {
			t.Errorf("the %s differs", kind)
		}
	}
	zipped := s.get(upload + "/files/packs" + query)
	archive, err := zip.NewReader(bytes.NewReader(zipped), int64(len(zipped)))
	s.must(err)
	if len(archive.File) != 3 {
		t.Errorf("%d packs", len(archive.File))
	}
	for _, f := range archive.File {
		if got, _ := fs.ReadFile(archive, f.Name); !bytes.Equal(got, s.read(filepath.Join("packs", f.Name))) {
			t.Errorf("%s differs", f.Name)
		}
	}

	var got, want map[string]json.RawMessage
	s.must(json.Unmarshal(s.send(s.form("plan"+query, given), http.StatusOK), &got))
	s.must(json.Unmarshal(s.read("out.json"), &want))
	got["seconds"] = want["seconds"]
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
}

func TestAScriptMayPostTheWorkbookAlone(t *testing.T) {
	s := start(t, planners)
	for status, body := range map[string][]byte{
		"feasible": booktest.Book(lab, "== Settings\nSetting | Value\nRound hours to | 7"),
		"invalid":  []byte("no workbook"),
	} {
		var answer struct{ Status string }
		s.must(json.Unmarshal(s.send(s.request("POST", "plan", bytes.NewReader(body)), http.StatusOK), &answer))
		if answer.Status != status {
			t.Errorf("status %q, want %q", answer.Status, status)
		}
	}
	s.send(s.request("POST", "plan?won=ORBIT", bytes.NewReader(booktest.Book(lab))), http.StatusBadRequest)
}

func TestEveryKindOfOutcomeIsShown(t *testing.T) {
	s := start(t, planners)
	upload := s.upload(files{"lab.xlsx": booktest.Book(lab)})
	s.wantShown(upload, "", "Ada runs short of funding in 2027-01", "8,640.00", "&lt;b&gt;BID&lt;/b&gt; is", "72%")
	s.wantShown(upload, "budget-scale=0.1", "There is no valid plan", "Raise the budget of project ORBIT")
	s.wantShown(upload, "lost=ORBIT", `The workbook has no proposal called "ORBIT"`)
	if months := string(s.get(upload + "/months/project/0")); strings.Count(months, ">72<") != 2*3 {
		t.Errorf("want 72 hours in three months, and their totals:\n%s", months)
	}
	s.send(s.request("GET", upload+"/months/person/1", nil), http.StatusNotFound)

	upload = s.upload(files{"lab.xlsx": booktest.Book(lab, misspelt)})
	s.wantShown(upload, "", "lab.xlsx has 1 problem", "Targets!B2", `data-file="problems"`)
	s.send(s.request("GET", upload+"/files/workbook", nil), http.StatusNotFound)

	upload = s.upload(files{"fen.xlsx": s.get("templates/salaries-example.xlsx")})
	s.wantShown(upload, "", "Everyone is paid in full until 2029-0", "Payroll changes to make", "because KELP ends.")
	s.wantShown(upload, "won=STAR", "<td>Everyone is paid until</td>")

	upload = s.upload(files{"experts.xlsx": s.get("templates/hire-example.xlsx")})
	s.wantShown(upload, "", "grantplan hire experts.xlsx", `data-file="workbook"`)
	s.wantShown(upload, "", "What was read", "Experts: 3 rows read.")
}

func TestOnlyTheLastUploadsAreKept(t *testing.T) {
	s, book := start(t, planners), files{"lab.xlsx": booktest.Book(lab)}
	used, unused, dropped := s.upload(book), s.upload(book), s.upload(book)
	s.send(s.request("DELETE", dropped, nil), http.StatusOK)
	s.get(used + "/result")
	for range 7 {
		s.upload(book)
	}
	s.get(used + "/result")
	for _, gone := range []string{unused, dropped} {
		s.send(s.request("GET", gone+"/result", nil), http.StatusGone)
	}
	s.send(s.form("uploads", files{"a.xlsx": book["lab.xlsx"], "b.xlsx": book["lab.xlsx"]}), http.StatusBadRequest)
}

// unread is a body that fails its test if it is asked for.
type unread struct{ testing.TB }

func (u unread) Read([]byte) (int, error) {
	u.Error("the body was asked for")
	return 0, io.EOF
}

func TestTooMuchIsRefusedUnread(t *testing.T) {
	s := start(t, planners)
	r := s.request("POST", "plan", unread{t})
	r.ContentLength = 51 << 20
	r.Header.Set("Expect", "100-continue")
	response, err := (&http.Transport{ExpectContinueTimeout: 1 << 62}).RoundTrip(r)
	s.must(err)
	defer response.Body.Close()
	if response.StatusCode != http.StatusRequestEntityTooLarge {
		t.Errorf("status %d", response.StatusCode)
	}
}
