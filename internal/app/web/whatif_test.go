package web_test

import (
	"bytes"
	"encoding/json"
	"fmt"
	"net/http"
	"net/url"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"grantplan/internal/dev/long"
)

const salariesExample = "templates/salaries-example.xlsx"

func TestScriptsAskWhatCanBeAfforded(t *testing.T) {
	s := start(t, planners)
	book := s.get(salariesExample)
	post := func(query url.Values, status int) []byte {
		return s.send(s.request("POST", "plan?"+query.Encode(), bytes.NewReader(book)), status)
	}
	type afford struct {
		Answer            string
		ShortBy           float64 `json:"short_by"`
		Changes, Unneeded []struct{ Researcher string }
	}
	ask := func(query url.Values) afford {
		var answer struct{ Afford afford }
		s.must(json.Unmarshal(post(query, http.StatusOK), &answer))
		return answer.Afford
	}

	// Every grant that may pay Pavel is used up anyway, so all of 6 months at 50,000 × 1.3 × 1.02 a year is missing.
	if a := ask(url.Values{"extend": {"Pavel Moreau, to 2028-12"}}); a.Answer != "no" || a.ShortBy != 33_150 {
		t.Errorf("a longer contract gives %+v", a)
	}
	// The group is short and its shares are rounded, but REED has money that nobody else can use.
	a := ask(url.Values{"add-person": {"Helper, salary 20000, fte 0.1, from 2028-03, to 2028-12, grants REED"}})
	if a.Answer != "yes" || len(a.Changes) != 1 || a.Changes[0].Researcher != "Helper" || len(a.Unneeded) > 0 {
		t.Errorf("a helper on REED gives %+v", a)
	}
	for text, want := range map[string]string{"KELP": "type it like", "KLEP, to 2028-09": `did you mean "KELP"`} {
		if got := post(url.Values{"move-end": {text}}, http.StatusBadRequest); !strings.Contains(string(got), want) {
			t.Errorf("move-end=%s gives %s", text, got)
		}
	}
}

func TestAnAnswerIsTheSameAfterTheWorkbookWasPlanned(t *testing.T) {
	s := start(t, planners)
	const query = "?extend=Pavel+Moreau,to+2028-12"
	book := files{"lab.xlsx": s.get(salariesExample)}
	fresh, planned := s.upload(book), s.upload(book)
	s.get(planned + "/result")
	if !bytes.Equal(s.get(fresh+"/files/csv"+query), s.get(planned+"/files/csv"+query)) {
		t.Error("the plans differ")
	}
}

func TestTheFormsWorkByKeyboardAndFitANarrowWindow(t *testing.T) {
	long.Only(t)
	page := start(t, planners).open()
	page.drop(files{"lab.xlsx": page.get(salariesExample)})
	page.awaitText("#edits", "Add a person")
	page.addPerson("52000", "March")
	page.awaitText("#notice", "such as 2028-03")
	page.press("[name=from]", kb.End+" 2028"+kb.Enter)
	page.awaitText("#verdict", "88,116 EUR of salaries unpaid, from 2029-03")
	page.picture("afford")

	page.press("details:has([data-kind=extend]) summary",
		kb.Enter+kb.Tab+"Mei"+kb.Tab+"2028-06"+kb.Tab+kb.Tab+" "+kb.Enter)
	page.awaitText("#command", "Mei Halloran, to 2028-06, grants MOSS")
	page.press("details:has([data-kind=move-end]) summary", kb.Enter+kb.Tab+"REED"+kb.Tab+"2029-09"+kb.Enter)
	page.awaitText("#result", "REED ends in 2029-09")
	page.await(`document.querySelectorAll("[data-edit]").length === 3`)
	page.await(`[...document.querySelectorAll("#edits :is(input, select)")].every((field) => field.labels.length)`)
	page.do(chromedp.EmulateViewport(360, 700))
	page.picture("afford-narrow")
	page.await(`document.documentElement.scrollWidth <= 360`)
}

// BenchmarkAfford times a new person on the salaries example, from the key to the answer on the screen.
func BenchmarkAfford(b *testing.B) {
	page := start(b, planners).open()
	page.drop(files{"lab.xlsx": page.get(salariesExample)})
	page.awaitText("#edits", "Add a person")
	page.addPerson("52000", "2028-03")
	page.awaitText("#verdict", "No")
	for i := 1; b.Loop(); i++ { // another salary each time, so that no answer is remembered
		page.press("[name=salary]", fmt.Sprint(kb.End, kb.Backspace, i%10, kb.Enter))
		page.awaitText("#command", fmt.Sprint("salary 5200", i%10))
		page.await(`document.activeElement.id === "answer"`)
	}
}
