package present

import (
	"bytes"
	"encoding/json"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"github.com/xuri/excelize/v2"

	"grantplan/internal/companion/hire/assess"
	"grantplan/internal/companion/hire/hiretest"
	"grantplan/internal/companion/hire/model"
	"grantplan/internal/companion/hire/search"
	"grantplan/internal/companion/triangular"
	"grantplan/portfolio"
)

// result measures a problem as if a finished search had chosen those weeks.
func result(t *testing.T, problem *model.Problem, hire ...int) *Result {
	t.Helper()
	policy := model.Policy{Hire: hire, Rule: model.FixedOrder, Order: problem.Order()}
	return &Result{Problem: problem, Seed: 1, Result: search.Result{
		Policy: policy, Finished: true, Report: assess.Plan(t.Context(), problem, 1, 2000, policy, nil),
	}}
}

// certain returns a result that can be worked out on paper. Hired in week 18, the specialist idles 2 weeks, for 6,000,
// and leaves in week 30. Hired in week 0, they would idle for 60,000.
func certain(t *testing.T) *Result {
	t.Helper()
	problem := hiretest.Pilot(35, 0.8)
	problem.Activities[0].Duration = triangular.Exactly(20)
	problem.Experts[0].HiringCost = 1500
	problem.Experts = append(problem.Experts, model.Expert{Name: "=Spare", WeeklyCost: 900, HiringCost: 70, Earliest: 4})
	r := result(t, problem, 18, 4)
	r.Currency, r.FirstWeek = "EUR", time.Date(2027, time.January, 4, 0, 0, 0, 0, time.UTC)
	return r
}

func TestMessageOfAPlan(t *testing.T) {
	want := "Hire Specialist on 2027-05-10 (week 18). Every project meets its Confidence.\n" +
		"Idle salary, hiring and penalties are expected to cost 7,500 EUR, 87.8% less than hiring everyone at week 0."
	if got := certain(t).Message(); got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}

func TestTheFreshRunsHaveTheLastWord(t *testing.T) {
	measured := result(t, hiretest.Pilot(35, 0.8), 25).Plan.Projects[0].OnTime.Value
	tests := []struct {
		name       string
		confidence float64
		hire       int
		finished   bool
		status     portfolio.Status
		says       string
	}{
		{"just met", measured, 25, true, portfolio.Feasible, "only just meets"},
		{"just missed", measured + 0.0001, 25, true, portfolio.Infeasible, "within the margin of error; a higher Runs"},
		{"too long", 0.95, 25, true, portfolio.Infeasible, "The work itself takes too long"},
		{"hired too late", 0.8, 26, true, portfolio.Infeasible, "is 0%, against 80% wanted. It waits too long"},
		{"no time for a remedy", 0.95, 25, true, portfolio.Infeasible, "no time left to work out due weeks"},
		{"met, though cut short", 0.8, 0, false, portfolio.Feasible, "cut short"},
		{"missed, and cut short", 0.95, 0, false, portfolio.Stopped, "Stopped before"},
	}
	for _, test := range tests {
		r := result(t, hiretest.Pilot(35, test.confidence), test.hire)
		r.Finished = test.finished
		if r.Status() != test.status || !strings.Contains(r.Message(), test.says) {
			t.Errorf("%s: the status is %s, and the message:\n%s", test.name, r.Status(), r.Message())
		}
	}
}

// Preparation can take 30 weeks, though hardly ever more than 29.99.
func TestCertaintyMustHoldInTheWorstCase(t *testing.T) {
	r := result(t, hiretest.Pilot(39.99, 1), 0)
	if r.Status() != portfolio.Infeasible || !strings.Contains(r.Message(), "not if every activity takes its Maximum") {
		t.Errorf("the status is %s, and the message:\n%s", r.Status(), r.Message())
	}
}

func TestATruncatedTestCannotRuleAPlanOut(t *testing.T) {
	r := result(t, hiretest.Pilot(35, 0.95), 25)
	r.Truncated = true
	if r.Status() != portfolio.Stopped || !strings.Contains(r.Message(), "time for only 2,000 fresh runs") {
		t.Errorf("the status is %s, and the message:\n%s", r.Status(), r.Message())
	}
}

func TestMessageComparesTheRules(t *testing.T) {
	waits := model.Policy{Hire: []int{0}, Rule: model.FixedOrder, Order: []int{1, 0}}
	pairwise := model.Policy{Hire: []int{0}}
	for _, test := range []struct {
		due    float64 // of the urgent project
		policy model.Policy
		rival  *model.Policy
		says   string
	}{
		{8, waits, &pairwise, "choose as they go misses the Confidence of Urgent."},
		{99, pairwise, &waits, "with a fixed work order costs 2,000."},
		{99, waits, &pairwise, "costs 0, but seemed less safe"},
		{8, pairwise, nil, "a better one may exist. Setting Work order to best"},
		{8, pairwise, &pairwise, "No plan was found that meets the Confidence of Urgent."},
	} {
		p := hiretest.WorthWaiting().WithDue([]float64{100, test.due})
		r := Result{Problem: p, Result: search.Result{
			Policy: test.policy, Finished: true, Report: assess.Plan(t.Context(), p, 1, 200, test.policy, test.rival),
		}}
		if !strings.Contains(r.Message(), test.says) {
			t.Errorf("want %q in:\n%s", test.says, r.Message())
		}
	}
}

func TestAChanceNeverLooksBetterThanItIs(t *testing.T) {
	tests := []struct {
		chance, confidence float64
		want               string
	}{
		{0.8746, 0.8, "87.5%"}, {0.7996, 0.8, "79.96%"}, {0.79999, 0.8, "79.999%"}, {0.8004, 0.8, "80%"},
		{0.9997, 0.8, "99.97%"}, {1, 1, "100%"}, {0, 0, "0%"}, {0.8125, 0.8125, "81.25%"}, {0.8126, 0.8125, "81.3%"},
	}
	for _, test := range tests {
		r := Result{Problem: hiretest.Pilot(35, test.confidence)}
		if got := r.percent(test.chance, 0); got != test.want {
			t.Errorf("%v against %v shows as %s, want %s", test.chance, test.confidence, got, test.want)
		}
	}
}

func TestCSV(t *testing.T) {
	var out bytes.Buffer
	if err := certain(t).CSV(&out); err != nil {
		t.Fatal(err)
	}
	want := []string{
		"\ufeffexpert,hire_week,status,hire_date,expected_release,work_weeks,idle_weeks,idle_cost,hiring_cost",
		"Specialist,18,hired,2027-05-10,30.00,10.00,2.00,6000.00,1500.00",
		"'=Spare,,not needed,,,,,,",
	}
	if diff := cmp.Diff(want, strings.Split(strings.TrimSpace(out.String()), "\n")); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
}

func TestJSON(t *testing.T) {
	got, err := json.Marshal(certain(t).Summary())
	if err != nil {
		t.Fatal(err)
	}
	for _, want := range []string{
		`{"objective":7500,"objective_interval":[7500,7500],` +
			`"cost":{"idle_salary":6000,"hiring":1500,"fixed_penalties":0,"weekly_penalties":0},"runs":2000,"seed":1,`,
		`{"expert":"Specialist","hire_week":18,"status":"hired","hire_date":"2027-05-10","expected_release":30,`,
		`{"expert":"=Spare","hire_week":null,"status":"not needed"}`,
		`"projects":[{"project":"Pilot","on_time":1,`,
		`"meets_confidence":true,"confidence":0.8,"due":35,`,
		`"due":35,"due_date":"2027-09-06",`,
		`"policy":"fixed","order":[{"expert":"Specialist","project":"Pilot","activity":"Analyse","expected_start":20,` +
			`"expected_start_date":"2027-05-24"}],`,
		`"earliest_hire":{"objective":61500,`,
		`"saving":54000,`,
		`"minimum_slack":{"objective":7500,`,
	} {
		if !strings.Contains(string(got), want) {
			t.Errorf("the JSON lacks %s:\n%s", want, got)
		}
	}
}

func TestWorkbook(t *testing.T) {
	var out bytes.Buffer
	if err := certain(t).Workbook(&out); err != nil {
		t.Fatal(err)
	}
	book, err := excelize.OpenReader(&out)
	if err != nil {
		t.Fatal(err)
	}
	for sheet, rows := range map[string][]string{
		"Summary":    {"Specialist|2027-05-10|2027-08-02|2.0|6,000", "=Spare (not needed)"},
		"Work order": {"Specialist, from 2027-05-10 (week 18)", "1|Pilot|Analyse|2027-05-24|2027-08-02|2.0|Prepare"},
		"Experts":    {"Specialist|Hired|2027-05-10|18|2027-08-02|30.0|0.00|10.0|2.0|0.00|3,000.00|6,000|30,000|1,500"},
		"Projects": {
			"Pilot|2027-09-06|80.0%|Yes|100.0%|99.81%|100.00%|100.0%|2027-08-02|2027-08-02|2027-08-02|0.0|0",
		},
		"Costs":      {"Total|7,500|0|61,500|0|7,500|0", "More than this plan|0|0|54,000|0|0|0"},
		"Timeline":   {"Specialist|18|12.0", "Pilot|0||30.0|0.0|0.0|5.0"},
		"Activities": {"Pilot|Analyse|Specialist|2027-05-24|2027-08-02|20.0|20.0|30.0|0.0"},
	} {
		cells, err := book.GetRows(sheet)
		if err != nil {
			t.Fatal(err)
		}
		var got []string
		for _, row := range cells {
			got = append(got, strings.Join(row, "|"))
		}
		for _, want := range rows {
			if !slices.Contains(got, want) {
				t.Errorf("%s lacks the row %s:\n%s", sheet, want, strings.Join(got, "\n"))
			}
		}
	}
}
