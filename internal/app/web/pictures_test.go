package web_test

import (
	"flag"
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"grantplan/internal/app/plan"
	"grantplan/internal/companion/hire"
	"grantplan/internal/companion/schedule"
	"grantplan/internal/companion/staff"
	"grantplan/internal/dev/booktest"
	"grantplan/internal/dev/long"
	"grantplan/internal/planner"
	"grantplan/internal/workbook/layout"
)

var workbooks = flag.String("workbooks", "", "try the page's layout on the files that match this `pattern`")

func allPlanners(o plan.Options) []planner.Planner {
	return []planner.Planner{plan.Planner(o), schedule.Planner, staff.Planner, hire.Planner}
}

func TestACompanionsPicturesEscapeNamesAndSayWhereTheyAreCutShort(t *testing.T) {
	projects, demand := "== Projects\nProject | Earliest start | Latest start\n", "== Demand\n"+
		"Project | Activity | Skill | Minimum | Most likely | Maximum\n"
	for n := range 201 {
		projects += fmt.Sprintf("<b>%d | %d | %[2]d\n", n, 1+n%3)
		demand += fmt.Sprintf("<b>%d | 1 | Welding | 2 | 2 | 2\n", n)
	}
	s := start(t, allPlanners)
	upload := s.upload(files{"shop.xlsx": booktest.Book(projects, demand, `
== People
Person | Days per period
Ada    | 20
== Skills
Skill   | External rate
Welding | 100
== Efficiencies
Person | Skill   | Efficiency
Ada    | Welding | 1`)})
	// Each period has 67 projects of 2 days, and Ada's 20 days leave 114 to buy.
	s.wantShown(upload, "", "What outside help costs in each period", ">11,400.00<", ">34,200.00<", "&lt;b&gt;199",
		"This shows the first 200 of 201 rows. The workbook has all, on the sheet Schedule.")
}

func TestALateScheduleLeadsWithAWarning(t *testing.T) {
	s := start(t, allPlanners)
	for finishBy, lead := range map[int]layout.Fill{3: layout.FillWarn, 5: layout.FillGood} {
		upload := s.upload(files{"teams.xlsx": booktest.Book(fmt.Sprintf(`
== Teams
Team     | People
Workshop | 1
== Projects
Project | Score | Finish by
Buoy    | 1     | %d
== Tasks
Project | Task | Team     | Person-weeks
Buoy    | Hull | Workshop | 5`, finishBy))})
		s.wantShown(upload, "", fmt.Sprintf(`class="lead fill-%d">1 project is done`, lead))
	}
}

// checkLayout opens what is folded, by keyboard, and looks at the result on a desk and on a phone.
func (t tab) checkLayout(name string) {
	t.Helper()
	t.await(`document.querySelector("#outcome")`)
	if folded, _ := chromedp.Run(t.ctx, chromedp.Evaluate[bool](`!!document.querySelector(".picture summary")`)); folded {
		t.press(".picture summary", kb.Enter)
		t.await(`document.querySelector(".picture details[open]")`)
	}
	for _, width := range []int64{1280, 360} {
		t.do(chromedp.EmulateViewport(width, 800))
		t.await(`scrollTo(0, 0) ?? true`) // or the headers that stay in view are pictured out of place
		t.picture(fmt.Sprint(name, "-", width))
		wide, err := chromedp.Run(t.ctx, chromedp.Evaluate[int64]("document.documentElement.scrollWidth"))
		t.must(err)
		if wide > width {
			t.Errorf("%s is %d pixels wide in a window of %d", name, wide, width)
		}
		// What scrolls sideways must be within reach of the keyboard.
		stuck, err := chromedp.Run(t.ctx, chromedp.Evaluate[int](`[...document.querySelectorAll(".scroll")]
			.filter((box) => box.scrollWidth > box.clientWidth && box.getAttribute("tabindex") !== "0").length`))
		t.must(err)
		if stuck > 0 {
			t.Errorf("%s has %d tables that only a mouse can scroll in a window of %d", name, stuck, width)
		}
	}
}

func TestEveryExampleFitsADeskAndAPhone(t *testing.T) {
	long.Only(t)
	page := start(t, allPlanners).open()
	for _, example := range []struct{ name, part, shows string }{
		{"example", "#funding", "Short from"},
		{"salaries-example", "#balances", "How long the money lasts"},
		{"schedule-example", ".picture", "When each project runs"},
		{"staff-example", ".picture", "What outside help costs in each period"},
		{"hire-example", ".picture", "When to hire"},
	} {
		file := example.name + ".xlsx"
		page.drop(files{file: page.get("templates/" + file)})
		page.awaitText("#name", file)
		page.awaitText(example.part, example.shows)
		page.checkLayout(example.name)
	}
}

func TestOtherWorkbooksFitADeskAndAPhone(t *testing.T) {
	paths, err := filepath.Glob(*workbooks)
	if err != nil || len(paths) == 0 {
		t.Skip("Name some workbooks with -workbooks.")
	}
	page := start(t, allPlanners).open()
	for _, path := range paths {
		file := filepath.Base(path)
		page.drop(files{file: page.read(path)})
		page.awaitText("#name", file)
		page.checkLayout(strings.TrimSuffix(file, ".xlsx"))
	}
}
