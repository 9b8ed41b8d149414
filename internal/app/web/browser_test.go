package web_test

import (
	"bytes"
	"context"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"github.com/chromedp/cdproto/browser"
	"github.com/chromedp/cdproto/input"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"grantplan/internal/app/plan"
	"grantplan/internal/dev/booktest"
	"grantplan/internal/dev/long"
	"grantplan/internal/planner"
	"grantplan/xlsx"
)

var screenshots = flag.String("screenshots", "", "save pictures of the page in this `folder`")

// patience is only there to end a test that hangs.
const patience = 3 * time.Minute

// A tab is the page in a headless browser.
type tab struct {
	site
	ctx context.Context
}

func (s site) open(more ...chromedp.ExecAllocatorOption) tab {
	s.Helper()
	names := []string{"chromium", "chromium-browser", "google-chrome", "chrome"}
	found := slices.IndexFunc(names, func(name string) bool { _, err := exec.LookPath(name); return err == nil })
	if found < 0 {
		s.Skip("There is no browser to test the page in. Install Chromium.")
	}
	options := append(chromedp.DefaultExecAllocatorOptions[:], chromedp.ExecPath(names[found]), chromedp.DisableGPU,
		chromedp.WindowSize(1280, 900), chromedp.Flag("disable-component-update", true),
		chromedp.Flag("host-resolver-rules", "MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"))
	ctx, stop := context.WithTimeout(context.WithoutCancel(s.Context()), patience)
	s.Cleanup(stop)
	ctx, stop = chromedp.NewExecAllocator(ctx, append(options, more...)...)
	s.Cleanup(stop)
	ctx, stop = chromedp.NewContext(ctx)
	s.Cleanup(stop)
	t := tab{s, ctx}
	t.do(chromedp.Navigate(s.url))
	_, err := chromedp.Run(ctx, chromedp.Evaluate[bool](`window.faults = [];
		addEventListener("error", (e) => faults.push(e.message));
		addEventListener("securitypolicyviolation", (e) => faults.push(e.violatedDirective)); true`))
	s.must(err)
	return t
}

func (t tab) do(steps ...chromedp.Action[chromedp.Void]) {
	t.Helper()
	t.must(chromedp.Do(t.ctx, steps...))
}

// await waits until a JavaScript condition holds, with no error or breach of the content policy on the way.
func (t tab) await(condition string) {
	t.Helper()
	for {
		met, err := chromedp.Run(t.ctx, chromedp.Evaluate[bool](
			"if (faults.length) throw new Error(faults); Boolean("+condition+")"))
		if err != nil {
			t.Fatalf("waiting for %s: %v", condition, err)
		} else if met {
			return
		}
		time.Sleep(2 * time.Millisecond)
	}
}

func (t tab) awaitText(selector, text string) {
	t.Helper()
	t.await(fmt.Sprintf("document.querySelector(%q)?.innerText.includes(%q)", selector, text))
}

// drop drags files onto the page from outside, as from a file manager.
func (t tab) drop(f files) {
	t.Helper()
	paths, err := filepath.Glob(filepath.Join(t.write(f), "*"))
	t.must(err)
	data := &input.DragData{Items: []*input.DragDataItem{}, Files: paths, DragOperationsMask: 1}
	for _, step := range []input.DispatchDragEventType{
		input.DispatchDragEventTypeDragEnter, input.DispatchDragEventTypeDragOver, input.DispatchDragEventTypeDrop,
	} {
		_, err := chromedp.Call(t.ctx, input.DispatchDragEvent,
			input.DispatchDragEventParams{Type: step, X: 300, Y: 100, Data: data})
		t.must(err)
	}
}

// press uses the keyboard on an element.
func (t tab) press(selector, keys string) {
	t.Helper()
	t.do(chromedp.Focus(chromedp.CSS(selector)), chromedp.KeyEvent(keys))
}

// addPerson opens that form and fills it in, by keyboard.
func (t tab) addPerson(salary, from string) {
	t.Helper()
	t.press("#edits summary", kb.Enter+kb.Tab+kb.Tab+salary+kb.Tab+kb.Tab+from+kb.Enter)
}

func (t tab) download(kind, name string) []byte {
	t.Helper()
	return t.save("[data-file="+kind+"]", name)
}

// save follows a link, and returns the file that arrives.
func (t tab) save(link, name string) []byte {
	t.Helper()
	folder := t.TempDir()
	_, err := chromedp.CallBrowser(t.ctx, browser.SetDownloadBehavior,
		browser.SetDownloadBehaviorParams{Behavior: browser.SetDownloadBehaviorBehaviorAllow, DownloadPath: folder})
	t.must(err)
	t.press(link, kb.Enter)
	for ; t.ctx.Err() == nil; time.Sleep(10 * time.Millisecond) {
		if data, _ := os.ReadFile(filepath.Join(folder, name)); len(data) > 0 {
			return data
		}
	}
	t.Fatalf("%s did not arrive", name)
	return nil
}

func (t tab) picture(name string) {
	if *screenshots != "" {
		png, err := chromedp.Run(t.ctx, chromedp.FullScreenshot(100))
		t.must(err)
		t.must(os.WriteFile(filepath.Join(*screenshots, name+".png"), png, 0o666))
	}
}

func TestDropProblemsWhatIfAndDownload(t *testing.T) {
	dropProblemsWhatIfAndDownload(start(t, planners).open())
}

func dropProblemsWhatIfAndDownload(page tab) {
	page.picture("start")

	page.drop(files{"lab.xlsx": booktest.Book(lab, misspelt)})
	page.awaitText("#errors", "Targets!B2")
	page.picture("problems")
	if marked := page.download("problems", "lab.problems.xlsx"); xlsx.Load(marked).Bytes() == nil {
		page.Error("the marked copy is no workbook")
	}

	page.drop(files{"lab.xlsx": booktest.Book(lab)})
	page.awaitText("#budgets", "<b>BID</b>")
	page.await(`!document.querySelector("#result b")`)

	page.press("#proposal-0", "l")
	page.awaitText("#changes", "216 hours\t240 hours")
	page.awaitText("#command", "grantplan plan lab.xlsx --lost ")
	page.await(`document.activeElement.id === "proposal-0" && document.activeElement.value === "lost"`)
	if csv := page.download("csv", "lab.csv"); bytes.Count(csv, []byte(",80,3200.00,committed")) != 3 {
		page.Errorf("the CSV is not that of the what-if:\n%s", csv)
	}

	page.press("#load .name", kb.Enter)
	page.awaitText("dialog[open]", "ORBIT\tWP1\t80\t80\t80")
	page.do(chromedp.KeyEvent(kb.Escape))

	page.press("#scale", kb.End+kb.Backspace+kb.Enter)
	page.awaitText("#result", "Raise the budget of project ORBIT")
	page.picture("no-plan")
	page.press("[type=reset]", kb.Enter)
	page.await(`document.querySelector("#budgets") && !document.querySelector("#changes")`)

	page.addPerson("9000", "2027-02")
	page.awaitText("#verdict", "Yes")
	page.await(`document.activeElement.id === "answer"`)
	page.press("[name=salary]", kb.End+"0"+kb.Enter) // the form is as it was typed, and replaces its first try
	page.awaitText("#verdict", "No, this cannot be afforded")
	page.press("#proposal-0", "w")
	page.awaitText("#command", "--won ")
	page.awaitText("#command", "Postdoc, salary 90000, from 2027-02")
	page.press("[data-edit]", kb.Enter)
	page.await(`!document.querySelector("#answer") && document.querySelector("#proposal-0").value === "won"`)

	page.drop(files{"lab.xlsx": booktest.Book(lab, closed)})
	page.awaitText("#result", "from 2027-02")
	page.drop(files{"january.csv": []byte(export)})
	page.awaitText("#result", "Already booked before 2027-02: 7.5 hours")
	page.drop(files{"more.xlsx": asXLSX(report("7.5"))})
	page.awaitText("#name", "lab.xlsx + january.csv + more.xlsx")
}

func TestTheExampleFitsANarrowWindow(t *testing.T) {
	long.Only(t)
	page := start(t, planners).open()
	page.press("[data-example='example.xlsx']", kb.Enter)
	page.awaitText("#funding", "Short from")
	page.press("#proposal-0", "w")
	page.awaitText("#changes", "Committed hours")
	page.picture("example")
	page.press("#budgets .name", kb.Enter)
	page.awaitText("dialog[open]", "Hours of")
	page.picture("months")
	page.do(chromedp.KeyEvent(kb.Escape), chromedp.EmulateViewport(360, 700))
	page.picture("narrow")
	width, err := chromedp.Run(page.ctx, chromedp.Evaluate[int]("document.documentElement.scrollWidth"))
	page.must(err)
	if width > 360 {
		t.Errorf("the page is %d pixels wide", width)
	}
}

// An endless problem reports that it has begun, and then works until it is stopped.
type endless struct{ stopped chan struct{} }

func (endless) Describe() string { return "" }

func (e endless) Solve(ctx context.Context, o planner.Options) (*planner.Outcome, error) {
	o.Progress(0.5)
	<-ctx.Done()
	e.stopped <- struct{}{}
	return nil, planner.ErrStopped
}

func TestCancellingOrLeavingStopsTheSolve(t *testing.T) {
	long.Only(t)
	problem := endless{make(chan struct{}, 1)}
	page := start(t, func(o plan.Options) []planner.Planner {
		p := plan.Planner(o)
		p.Load = func(planner.Input) (planner.Problem, *xlsx.Diagnostics) { return problem, nil }
		return []planner.Planner{p}
	}).open()
	for _, leave := range []func(){
		func() { page.press("#cancel", kb.Enter); page.awaitText("#notice", "Cancelled") },
		func() { page.must(chromedp.Cancel(page.ctx)) },
	} {
		page.drop(files{"lab.xlsx": booktest.Book(lab)})
		page.await(`document.querySelector("progress").value === 0.5`)
		leave()
		select {
		case <-problem.stopped:
		case <-time.After(patience):
			t.Fatal("the solve goes on")
		}
	}
}

// BenchmarkWhatIf times a change of the budgets, from the key to the figures on the screen, for the example or for
// the workbook that GRANTPLAN_WORKBOOK names.
func BenchmarkWhatIf(b *testing.B) {
	page := start(b, planners).open()
	book := page.get("templates/example.xlsx")
	if path := os.Getenv("GRANTPLAN_WORKBOOK"); path != "" {
		book = page.read(path)
	}
	page.drop(files{"in.xlsx": book})
	page.awaitText("#budgets", "Budget")
	for scale := 101; b.Loop(); scale++ {
		page.press("#scale", kb.ArrowUp)
		page.awaitText("#command", fmt.Sprint("--budget-scale ", scale, "%"))
	}
}
