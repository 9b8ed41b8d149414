package hire

import (
	"testing"
	"time"

	"grantplan/internal/companion/plannertest"
	"grantplan/internal/planner"
)

func TestPicturesShowTheWorkbooksFigures(t *testing.T) {
	tests := []struct {
		name          string
		change        func(in *input)
		hires, chance string // the title of the experts' picture, and what the first project's bar means
	}{
		{"dates", func(*input) {}, "When to hire", "Chance on time"},
		{
			"weeks, and a Due that cannot be met",
			func(in *input) { in.Settings.FirstWeek, in.Projects[0].Due = time.Time{}, 38 },
			"The closest plan, which is not valid", "Too low a chance",
		},
	}
	for _, test := range tests {
		t.Run(test.name, func(t *testing.T) {
			in := example()
			in.Settings.Runs = 1000
			test.change(in)
			outcome, err := plannertest.Clean(t, Planner, in).Solve(t.Context(), planner.Options{Seed: 1, Effort: 0.05})
			if err != nil {
				t.Fatal(err)
			}
			pictures := plannertest.CheckPictures(t, outcome)
			if hires := pictures[test.hires]; hires == nil || len(hires.Rows) != len(in.Experts) {
				t.Fatalf("%s is %v", test.hires, hires)
			}
			shapes := pictures["Will the projects be on time?"].Rows[0].Shapes
			if len(shapes) != 2 || shapes[0].Meaning != test.chance || shapes[1].From != 0.9 {
				t.Errorf("the first project's chance is drawn as %v", shapes)
			}
		})
	}
}
