package generate_test

import (
	"reflect"
	"testing"

	"grantplan/internal/dev/generate"
)

func TestSeedDecidesThePortfolio(t *testing.T) {
	all := generate.Options{Projects: 6, Seed: 1, Pending: 2, Rules: true, Booked: true, Scenarios: true}
	other := all
	other.Seed++
	if !reflect.DeepEqual(generate.Crowded(all), generate.Crowded(all)) ||
		!reflect.DeepEqual(generate.Paper(20, 1), generate.Paper(20, 1)) {
		t.Error("one seed gave two portfolios")
	}
	if reflect.DeepEqual(generate.Crowded(all), generate.Crowded(other)) ||
		reflect.DeepEqual(generate.Paper(20, 1), generate.Paper(20, 2)) {
		t.Error("two seeds gave one portfolio")
	}
}

func TestPaperHasThePublishedSize(t *testing.T) {
	p := generate.Paper(1000, 1)
	figures := 0
	for _, w := range p.Packages {
		figures += w.Months.Len() * len(w.Team)
	}
	if people := len(p.Researchers); people < 1500 || people > 1900 || figures < 3.5e6 || figures > 4.6e6 {
		t.Errorf("got %d researchers and %d figures, want about 1,700 and 4 million", people, figures)
	}
}

func TestPendingChangesOnlyProbabilities(t *testing.T) {
	certain := generate.Crowded(generate.Options{Projects: 60, Seed: 3})
	p := generate.Crowded(generate.Options{Projects: 60, Seed: 3, Pending: 40})
	pending := 0
	for i := range p.Projects {
		if p.Projects[i].Pending() {
			pending++
		}
		p.Projects[i].Probability = 1
	}
	if pending != 40 {
		t.Errorf("got %d proposals, want 40", pending)
	}
	if !reflect.DeepEqual(p, certain) {
		t.Error("the portfolios differ in more than probabilities")
	}
}
