package formulate

import (
	"reflect"
	"slices"
	"testing"

	"grantplan/portfolio"
)

func TestALayoutHasAVariableForEachProjectInEachSteadySpan(t *testing.T) {
	spring, summer, rest := months(0, 3), months(4, 7), months(8, 11)
	p := lab(30, 20)
	p.Packages[1].Months = summer
	l := newLayout(newInputs(p, nil))
	want := []allocation{{0, 0, spring}, {0, 0, summer}, {0, 1, summer}, {0, 0, rest}}
	if !slices.Equal(l.allocations, want) || l.outlets != 0 {
		t.Errorf("allocations %v and %d outlets; want %v and none", l.allocations, l.outlets, want)
	}
}

// months returns a span, counted from January 2027.
func months(first, last portfolio.Month) portfolio.Span {
	return portfolio.Span{First: january + first, Last: january + last}
}

func TestBuildingAProblemLeavesItsLayoutAsItWas(t *testing.T) {
	for name, p := range portfolios(1) {
		in := newInputs(p, nil)
		l := newLayout(in)
		first, second := newProblem(in, l), newProblem(in, l)
		if !reflect.DeepEqual(l, newLayout(in)) || !reflect.DeepEqual(first, second) {
			t.Errorf("%s: the layout does not serve a second time", name)
		}
	}
}
