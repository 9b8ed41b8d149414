package controlled

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

// totals returns every figure and total, under a row, column and part of which -1 stands for all.
func totals(figures []Figure) map[[3]int]float64 {
	sums := map[[3]int]float64{}
	for _, f := range figures {
		for _, key := range [][3]int{
			{f.Row, f.Column, f.Part}, {f.Row, -1, f.Part}, {f.Row, -1, -1},
			{-1, f.Column, f.Part}, {-1, f.Column, -1}, {-1, -1, -1},
		} {
			sums[key] += f.Value
		}
	}
	return sums
}

func TestEveryFigureAndTotalIsRoundedUpOrDown(t *testing.T) {
	for seed := range uint64(300) {
		random := rand.New(rand.NewPCG(seed, 1))
		var figures []Figure
		rows, columns, parts, grain := 1+random.IntN(8), 1+random.IntN(8), 1+random.IntN(2), 2+random.IntN(30)
		for i := range rows * columns * parts {
			value := float64(random.IntN(200)) / float64(grain)
			figures = append(figures, Figure{Row: i % rows, Column: i / rows % columns, Part: i / rows / columns, Value: value})
		}
		exact := totals(figures)
		Round(figures)
		for key, got := range totals(figures) {
			if got != math.Round(got) || math.Abs(got-exact[key]) > 1-1e-9 {
				t.Fatalf("seed %d: %v is %v, and was %v", seed, key, got, exact[key])
			}
		}
	}
}

func TestTotalsComeBeforeFigures(t *testing.T) {
	figures := []Figure{{Value: 0.45}, {Column: 1, Value: 0.4}, {Row: 1, Value: 0.3}, {Row: 1, Column: 1, Value: 0.05}}
	Round(figures)
	var got []float64
	for _, f := range figures {
		got = append(got, f.Value)
	}
	if want := []float64{1, 0, 0, 0}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}
