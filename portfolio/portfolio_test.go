package portfolio

import (
	"testing"
	"time"
)

func day(month time.Month, d int) time.Time { return time.Date(2028, month, d, 0, 0, 0, 0, time.UTC) }

func TestCapacity(t *testing.T) {
	half := 58.0
	leave := []Availability{{Months: Span{NewMonth(2028, time.February), Latest}, HoursPerMonth: &half}}
	for _, c := range []struct {
		name       string
		researcher Researcher
		want       [3]float64 // January to March of a leap year
	}{
		{"no dates", Researcher{}, [3]float64{116, 116, 116}},
		{"from mid-month", Researcher{From: day(time.February, 20)}, [3]float64{0, 40, 116}},
		{"to a last day", Researcher{To: day(time.February, 29)}, [3]float64{116, 116, 0}},
		{"within one month", Researcher{From: day(time.February, 10), To: day(time.February, 14)}, [3]float64{0, 20, 0}},
		{"part time to mid-month", Researcher{To: day(time.February, 10), Changes: leave}, [3]float64{116, 20, 0}},
	} {
		c.researcher.HoursPerMonth = 116
		for k, want := range c.want {
			if got := c.researcher.Capacity(NewMonth(2028, time.January) + Month(k)); got < want-1e-9 || got > want+1e-9 {
				t.Errorf("%s: month %d has %v hours, want %v", c.name, k+1, got, want)
			}
		}
	}
}

func TestYearFrom(t *testing.T) {
	for month, want := range map[Month]string{
		NewMonth(2027, time.March): "2026-04 to 2027-03",
		NewMonth(2027, time.April): "2027-04 to 2028-03",
	} {
		if got := month.YearFrom(time.April).String(); got != want {
			t.Errorf("%v lies in %s, want %s", month, got, want)
		}
	}
}

func TestScaleBudgetsLeavesTheOriginal(t *testing.T) {
	setup := func() Setup {
		return Setup{Projects: []Project{{Budget: 100, PeriodBudgets: []PeriodBudget{{Budget: 10}}}}}
	}
	p := &Portfolio{Setup: setup(), Scenarios: []Scenario{{Setup: setup()}}, Settings: Settings{BudgetScale: 1}}
	for want, q := range map[float64]*Portfolio{0.5: p.ScaleBudgets(0.5), 1: p} {
		for _, s := range q.Setups() {
			got := s.Projects[0]
			if got.Budget != 100*want || got.PeriodBudgets[0].Budget != 10*want || q.Settings.BudgetScale != want {
				t.Errorf("at scale %v: %+v", want, got)
			}
		}
	}
}
