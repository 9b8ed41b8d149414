package snapshot

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"grantplan/internal/dev/generate"
	"grantplan/portfolio"
)

func small() *portfolio.Portfolio {
	year := portfolio.NewMonth(2027, 1).YearFrom(1)
	return &portfolio.Portfolio{
		Settings: portfolio.Settings{TargetWeight: 1, OverspendWeight: math.Inf(1), BudgetScale: 1},
		Setup: portfolio.Setup{
			Researchers: []portfolio.Researcher{
				{Name: "Ana", HourlyCost: 40, HoursPerMonth: 130, HoursPerYear: 1500},
				{Name: `Bo "B", Jr`, HourlyCost: 30, HoursPerMonth: 120, HoursPerYear: math.Inf(1)},
			},
			Projects: []portfolio.Project{{
				Name: "AURORA", Budget: 50000.1, Probability: 1, Funder: portfolio.NoFunder,
				Targets: []portfolio.Target{{Months: year, Share: 0.5, MaxShare: math.Inf(1)}},
			}},
			Packages: []portfolio.WorkPackage{{Name: "WP1", Months: year, Hours: 900, Team: []portfolio.ResearcherID{0, 1}}},
		},
	}
}

func TestDiff(t *testing.T) {
	january := portfolio.NewMonth(2027, 1)
	for name, c := range map[string]struct {
		edit func(p *portfolio.Portfolio)
		want []string
	}{
		"nothing": {func(*portfolio.Portfolio) {}, nil},
		"order of rows": {func(p *portfolio.Portfolio) {
			slices.Reverse(p.Researchers)
			p.Projects[0].Targets[0].Researcher = 1
		}, nil},
		"a figure": {
			func(p *portfolio.Portfolio) { p.Packages[0].Hours = 950 },
			[]string{"Work packages|AURORA, WP1|changed|Hours|900|950"},
		},
		"a cell cleared": {
			func(p *portfolio.Portfolio) { p.Researchers[0].HoursPerYear = math.Inf(1) },
			[]string{"Researchers|Ana|changed|Hours per year|1500|"},
		},
		"scaling is one setting, not every budget": {
			func(p *portfolio.Portfolio) { *p = *p.ScaleBudgets(0.95) },
			[]string{"Settings||changed|Budget scale|1|0.95"},
		},
		"leave": {func(p *portfolio.Portfolio) {
			p.Researchers[0].Changes = []portfolio.Availability{
				{Months: portfolio.Span{First: january, Last: portfolio.Latest}, HoursPerMonth: new(0.0)},
			}
		}, []string{"Availability|Ana, hours from 2027-01|added|||Hours per month 0"}},
		"a project goes with its rows": {
			func(p *portfolio.Portfolio) { p.Projects, p.Packages = nil, nil },
			[]string{"Projects|AURORA|removed||Budget 50000.1, Probability 1|"},
		},
		"a month is booked": {func(p *portfolio.Portfolio) {
			p.Actuals = []portfolio.Actual{
				{Month: january, Hours: 10, Cost: 400}, {Researcher: 1, Month: january, Hours: 5, Cost: 150},
			}
		}, []string{"Actuals|2027-01|added|||Hours 15, Cost 550"}},
		"a scenario comes with its rows": {func(p *portfolio.Portfolio) {
			p.Scenarios = []portfolio.Scenario{{Name: "Cut", Probability: 0.2, Setup: p.ScaleBudgets(0.5).Setup}}
		}, []string{"Scenarios|scenario Cut|added|||Probability 0.2"}},
	} {
		t.Run(name, func(t *testing.T) {
			edited := small()
			c.edit(edited)
			var got []string
			for _, d := range Diff(Of(small()), Of(edited)) {
				got = append(got, fmt.Sprintf("%s|%s|%s|%s|%s|%s", d.Sheet, d.Subject(), d.Action, d.Figure, d.Before, d.After))
			}
			if diff := cmp.Diff(c.want, got); diff != "" {
				t.Error(diff)
			}
		})
	}
}

func TestChangeWithinAScenario(t *testing.T) {
	cut := func(factor float64) Snapshot {
		p := small()
		p.Scenarios = []portfolio.Scenario{{Name: "Cut", Probability: 0.2, Setup: p.ScaleBudgets(factor).Setup}}
		return Of(p)
	}
	want := []Difference{
		{Key{Sheet: "Projects", Scenario: "Cut", Project: "AURORA"}, Changed, "Budget", "25000.05", "5000.01"},
	}
	if diff := cmp.Diff(want, Diff(cut(0.5), cut(0.1))); diff != "" {
		t.Error(diff)
	}
}

func TestEncodingKeepsEverything(t *testing.T) {
	every := generate.Options{Projects: 8, Pending: 2, Rules: true, Booked: true, Scenarios: true}
	for _, p := range []*portfolio.Portfolio{small(), generate.Crowded(every), generate.Paper(300, 1)} {
		want := Of(p)
		got, err := Decode(append([]string{"A heading"}, want.Encode()...))
		if err != nil {
			t.Fatal(err)
		}
		if len(got) != len(want) || len(Diff(want, got)) > 0 {
			t.Error(cmp.Diff(want, got, cmpopts.EquateEmpty()))
		}
	}
}

func TestDamagedRecordIsRefused(t *testing.T) {
	cells := Of(generate.Paper(300, 1)).Encode()
	if len(cells) < 2 {
		t.Fatal("the record should take several cells")
	}
	for name, damaged := range map[string][]string{"empty": nil, "start lost": cells[1:], "end lost": cells[:1]} {
		if _, err := Decode(damaged); err == nil {
			t.Errorf("%s: no error", name)
		}
	}
}

// A record that an earlier release wrote must still mean the same.
func TestStoredRecord(t *testing.T) {
	stored, err := Decode([]string{
		"v1:H4sIAAAAAAAA/2xRwWrDMAy95yuMz2qR05UxdkphMHZpaVp6VhMtyZraQXY78vcj6bqkYQaDedZ7T09KOYTKFh76syMpOKhvrooy",
		"v1:gIG9zVl8wza/Ywjr6wQqSXJIM7YklVO+dBI+qa4Hxt+fu7LUjkZiaaBjVVehHaB3dxGvGpbuemdnZ2dDCQirS9415zOqGUy0Zc8k",
		"v1:WcnSN59Ygp5btypzPsDTWOqmYRYIu7ZhaFjOZNmGUUnLJGCWiFNlvXJK65XWoD5EP5os/jGJpybRRtwXZ8EDJPvtept0qrc0sERE",
		"v1:nBvYiDv+jgJMdNvDqL5LF2P8PEOjglP908SQliQMOF9GBycn1VB2ooIH3mFjALohS7jT4c3mcOf36eEFEcaZdWLpVT2kjn4GAPXj",
		"v1:iCYoAgAA",
	})
	if err != nil {
		t.Fatal(err)
	}
	if d := Diff(stored, Of(small())); len(d) > 0 {
		t.Errorf("got differences: %v", d)
	}
}

func FuzzDecode(f *testing.F) {
	f.Add(Of(small()).Encode()[0])
	f.Fuzz(func(t *testing.T, cell string) {
		if s, err := Decode([]string{cell}); err == nil && len(Diff(s, s)) > 0 {
			t.Error("a snapshot differs from itself")
		}
	})
}
