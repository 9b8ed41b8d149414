package spans

import (
	"slices"
	"testing"

	"grantplan/portfolio"
)

func span(first, last portfolio.Month) portfolio.Span {
	return portfolio.Span{First: first, Last: last}
}

func TestSpansLieBetweenTheCuts(t *testing.T) {
	var cuts Cuts
	for _, months := range []portfolio.Span{span(8, 9), span(1, 4), span(3, 4), span(20, 19)} {
		cuts.Around(months)
	}
	want := []portfolio.Span{span(1, 2), span(3, 4), span(5, 7), span(8, 9)}
	if got := slices.Collect(cuts.Spans()); !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestWithin(t *testing.T) {
	for _, c := range []struct {
		name   string
		cuts   Cuts
		months portfolio.Span
		want   []portfolio.Span
	}{
		{"no cuts", nil, span(3, 6), []portfolio.Span{span(3, 6)}},
		{"cuts outside and at the start", Cuts{9, 1, 3, 7}, span(3, 6), []portfolio.Span{span(3, 6)}},
		{"repeated cuts", Cuts{6, 4, 6}, span(3, 6), []portfolio.Span{span(3, 3), span(4, 5), span(6, 6)}},
		{"no months", Cuts{2, 4}, span(5, 1), nil},
	} {
		if got := slices.Collect(c.cuts.Within(c.months)); !slices.Equal(got, c.want) {
			t.Errorf("%s: got %v, want %v", c.name, got, c.want)
		}
	}
}
