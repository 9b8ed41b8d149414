package web_test

import (
	"bytes"
	"crypto/sha256"
	"encoding/csv"
	"fmt"
	"io"
	"math"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"sync/atomic"
	"testing"
	"time"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
	"github.com/google/go-cmp/cmp"

	"grantplan/internal/app/cli"
	"grantplan/internal/app/job"
	"grantplan/internal/dev/booktest"
	"grantplan/internal/dev/generate"
	"grantplan/internal/dev/long"
)

// oneFile returns the page that the release builds for js/wasm, or the one that GRANTPLAN_PAGE names.
func oneFile(t testing.TB) []byte {
	t.Helper()
	s := site{TB: t}
	if path := os.Getenv("GRANTPLAN_PAGE"); path != "" {
		return s.read(path)
	}
	folder := t.TempDir()
	release := exec.Command("go", "run", "-C", "../../..", "./internal/dev/release",
		"-version", "test", "-targets", "js/wasm", "-o", folder)
	if said, err := release.CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, said)
	}
	file, sums := s.read(filepath.Join(folder, "grantplan_test.html")), s.read(filepath.Join(folder, "SHA256SUMS"))
	if string(sums) != fmt.Sprintf("%x  grantplan_test.html\n", sha256.Sum256(file)) {
		t.Errorf("SHA256SUMS has %s", sums)
	}
	return file
}

// fromDisk opens a page that is alone in its folder.
func fromDisk(t testing.TB, file []byte, options ...chromedp.ExecAllocatorOption) tab {
	t.Helper()
	s := site{TB: t}
	s.url = "file://" + filepath.ToSlash(filepath.Join(s.write(files{"grantplan.html": file}), "grantplan.html"))
	return s.open(options...)
}

func (t tab) evaluate(script string) {
	t.Helper()
	_, err := chromedp.Run(t.ctx, chromedp.Evaluate[bool](script+"; true"))
	t.must(err)
}

// wantHours compares the CSV of the result on the screen with that of the command line. The last digits of unrounded
// hours depend on the kind of processor, and WebAssembly is a kind of its own.
func (t tab) wantHours(name string, book []byte, command string, flags ...string) {
	t.Helper()
	folder, table := t.write(files{name: book}), job.Stem(name)+".csv"
	args := append([]string{command, filepath.Join(folder, name), "--csv", filepath.Join(folder, table)}, flags...)
	var said bytes.Buffer
	if cli.Run(args, &said, &said) != 0 {
		t.Fatal(said.String())
	}
	sameCell := cmp.Comparer(func(a, b string) bool {
		x, xErr := strconv.ParseFloat(a, 64)
		y, yErr := strconv.ParseFloat(b, 64)
		return a == b || xErr == nil && yErr == nil && math.Abs(x-y) < 1e-6
	})
	want, got := t.cells(t.read(filepath.Join(folder, table))), t.cells(t.download("csv", table))
	if !cmp.Equal(want, got, sameCell) {
		t.Errorf("%s %s (-command line +page):\n%.2000s", name, flags, cmp.Diff(want, got, sameCell))
	}
}

func (s site) cells(table []byte) [][]string {
	s.Helper()
	rows, err := csv.NewReader(bytes.NewReader(table)).ReadAll()
	s.must(err)
	return rows
}

func (s site) generated(write func(io.Writer) error) []byte {
	s.Helper()
	var book bytes.Buffer
	s.must(write(&book))
	return book.Bytes()
}

func (s site) crowded(projects int) []byte {
	return s.generated(func(w io.Writer) error {
		return generate.Write(w, generate.Crowded(generate.Options{Projects: projects, Seed: 1}))
	})
}

func (s site) group(people int) []byte {
	return s.generated(func(w io.Writer) error {
		return generate.WriteGroup(w, generate.Group(generate.GroupOptions{People: people, Seed: 1}))
	})
}

func TestOneFile(t *testing.T) {
	long.Only(t)
	file := oneFile(t)
	t.Run("works as the served page", func(t *testing.T) { dropProblemsWhatIfAndDownload(fromDisk(t, file)) })
	t.Run("plans the examples as the command line", func(t *testing.T) { planTheExamples(fromDisk(t, file)) })
	t.Run("offers every download", func(t *testing.T) { downloadEverything(fromDisk(t, file)) })
	t.Run("goes on after cancelling", func(t *testing.T) { cancelAndPlanAgain(fromDisk(t, file)) })
	t.Run("allows no connection", func(t *testing.T) { tryToConnect(t, file) })

	t.Run("runs out of memory", func(t *testing.T) {
		page := fromDisk(t, file, chromedp.Flag("js-flags", "--wasm-max-mem-pages=2000")) // 131 MB
		page.drop(files{"lab.xlsx": booktest.Book(lab)})
		page.awaitText("#budgets", "ORBIT")
		page.drop(files{"huge.csv": make([]byte, 70<<20)})
		page.awaitText("#notice", "run out of memory")
		page.press("#again", kb.Enter)
		page.awaitText("#budgets", "ORBIT")
	})
	t.Run("in an old browser", func(t *testing.T) {
		const head = "<head>" // the policy holds only for what follows it
		old := bytes.Replace(file, []byte(head), []byte(head+"<script>delete window.DecompressionStream</script>"), 1)
		page := fromDisk(t, old)
		page.awaitText("#notice", "This browser is too old")
		page.await(`!document.querySelector("#drop").offsetParent`)
	})
	t.Run("copied in part", func(t *testing.T) {
		fromDisk(t, file[:len(file)/2]).awaitText("#notice", "copy it again")
	})
}

func planTheExamples(page tab) {
	plan := func(example, command string) (book []byte) {
		page.evaluate(`$("templates").open = true`)
		book = page.save(fmt.Sprintf("[href='templates/%s']", example), example)
		page.drop(files{example: book})
		page.awaitText("#name", example)
		page.wantHours(example, book, command)
		return book
	}
	for _, companion := range []string{"schedule", "staff", "hire"} {
		plan(companion+"-example.xlsx", companion)
	}

	book := plan("example.xlsx", "plan")
	page.press("#proposal-0", "w")
	page.awaitText("#command", "--won SALTMARSH")
	page.wantHours("example.xlsx", book, "plan", "--won", "SALTMARSH")

	book = plan("salaries-example.xlsx", "plan")
	page.evaluate(`const form = document.querySelector("form[data-kind=extend]");
		form.closest("details").open = true;
		form.elements.name.value = "Pavel Moreau";
		form.elements.to.value = "2028-12";
		form.requestSubmit()`)
	page.awaitText("#command", "--extend")
	page.wantHours("salaries-example.xlsx", book, "plan", "--extend", "Pavel Moreau, to 2028-12")
}

func downloadEverything(page tab) {
	page.picture("file-start")
	template := page.save("#templates a", "portfolio.xlsx")
	page.press("[data-example='example.xlsx']", kb.Enter)
	page.awaitText("#budgets", "Budget")
	page.picture("file-example")
	page.do(chromedp.EmulateViewport(360, 700))
	page.picture("file-narrow")
	page.await(`document.documentElement.scrollWidth <= 360`)

	page.drop(files{"Año 1.xlsx": booktest.Book(lab)})
	page.awaitText("#name", "Año 1.xlsx")
	for _, archive := range [][]byte{
		template, page.download("workbook", "Año 1.plan.xlsx"), page.download("packs", "Año 1.packs.zip"),
	} {
		if !bytes.HasPrefix(archive, []byte("PK")) {
			page.Errorf("a download begins with %.20q", archive)
		}
	}
}

func cancelAndPlanAgain(page tab) {
	// Pauses end at once, so that the worker is ended however fast the machine is.
	page.evaluate(`window.ended = 0;
		const terminate = Worker.prototype.terminate, wait = setTimeout;
		Worker.prototype.terminate = function () { ended++; terminate.call(this) };
		window.setTimeout = (then, delay) => wait(then, delay <= 1000 ? 0 : delay);
		new MutationObserver(() => !ended && $("working").querySelector("progress").value > 0 && $("cancel").click())
			.observe($("working"), { subtree: true, attributeFilter: ["value"] })`)
	book := page.crowded(60)
	page.drop(files{"in.xlsx": book})
	page.awaitText("#notice", "Cancelled")
	page.await(`ended === 1`)
	page.picture("file-cancelled")
	page.press("#again", kb.Enter)
	page.awaitText("#budgets", "Budget")
	page.wantHours("in.xlsx", book, "plan")
}

// tryToConnect makes requests to the test's own server, from the page and from a worker. That they all arrive once the
// policy is taken out shows that it is the policy that stops them.
func tryToConnect(t *testing.T, file []byte) {
	var arrived atomic.Int32
	server := httptest.NewServer(http.HandlerFunc(func(http.ResponseWriter, *http.Request) { arrived.Add(1) }))
	defer server.Close()
	const requests = `window.tried = 0;
		const address = %q, count = () => tried++;
		fetch(address + "/page", { mode: "no-cors" }).then(count, count);
		Object.assign(new Image(), { onerror: count, src: address + "/image" });
		const code = "fetch('" + address + "/worker', { mode: 'no-cors' }).catch(() => {}).then(() => postMessage(0))";
		new Worker(URL.createObjectURL(new Blob([code]))).onmessage = count;
		faults.push = () => {}`
	policy := regexp.MustCompile(`<meta http-equiv="Content-Security-Policy"[^>]*>`)
	for want, file := range map[int32][]byte{0: file, 3: policy.ReplaceAll(file, nil)} {
		page := fromDisk(t, file)
		page.evaluate(fmt.Sprintf(requests, server.URL))
		page.await("tried === 3")
		if got := arrived.Swap(0); got != want {
			t.Errorf("%d requests arrived, want %d", got, want)
		}
	}
}

// BenchmarkOneFile times the way from a drop to the figures, and then to the downloaded workbook, in the single file
// and on the page that the program serves.
func BenchmarkOneFile(b *testing.B) {
	file, s := oneFile(b), site{TB: b}
	for _, c := range []struct {
		name string
		make func(size int) []byte
		size int
	}{
		{"projects", s.crowded, 6}, {"projects", s.crowded, 60}, {"projects", s.crowded, 300},
		{"people", s.group, 10}, {"people", s.group, 40}, {"people", s.group, 400},
	} {
		b.Run(fmt.Sprint(c.name, "-", c.size), func(b *testing.B) {
			book, seconds := c.make(c.size), map[string]float64{}
			pages := map[string]tab{"file": fromDisk(b, file), "program": start(b, planners).open()}
			for _, page := range pages {
				page.save("#templates a", "portfolio.xlsx") // wait until it has started
			}
			for run := 0; b.Loop(); run++ {
				for kind, page := range pages {
					name, began := fmt.Sprint("in", run), time.Now()
					page.drop(files{name + ".xlsx": book})
					page.awaitText("#name", name+".xlsx")
					planned := time.Now()
					page.download("workbook", name+".plan.xlsx")
					seconds[kind+"-plan-s"] += planned.Sub(began).Seconds()
					seconds[kind+"-download-s"] += time.Since(planned).Seconds()
				}
			}
			b.ReportMetric(0, "ns/op") // it would be that of both pages together
			for metric, sum := range seconds {
				b.ReportMetric(sum/float64(b.N), metric)
			}
		})
	}
}
