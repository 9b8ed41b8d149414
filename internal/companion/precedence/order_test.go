package precedence

import (
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"
)

func TestCycles(t *testing.T) {
	tests := map[string]struct{ after, want [][]int }{
		"a diamond has none":    {[][]int{{}, {0}, {0}, {1, 2}}, nil},
		"after itself":          {[][]int{{}, {0, 1}}, [][]int{{1}}},
		"three in a ring":       {[][]int{{2}, {0}, {1}}, [][]int{{0, 2, 1}}},
		"followers are not on":  {[][]int{{1}, {2}, {1}, {0}}, [][]int{{1, 2}}},
		"the shortest of a few": {[][]int{{1, 3}, {2}, {0}, {0}}, [][]int{{0, 3}}},
		"two knots":             {[][]int{{1}, {0}, {3, 0}, {2}}, [][]int{{0, 1}, {2, 3}}},
	}
	for name, test := range tests {
		if diff := cmp.Diff(test.want, Cycles(test.after)); diff != "" {
			t.Errorf("%s (-want +got):\n%s", name, diff)
		}
	}
}

func TestOrderPutsPredecessorsFirst(t *testing.T) {
	if got, want := Order([][]int{{3}, {0, 2}, {0}, nil}), []int{3, 0, 2, 1}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}
