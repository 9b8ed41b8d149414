package staff

import (
	"math"
	"testing"
	"time"

	"grantplan/internal/companion/plannertest"
)

func TestPicturesShowTheWorkbooksFigures(t *testing.T) {
	undated := example()
	undated.Settings.FirstPeriod = time.Time{}
	for i := range undated.Projects {
		undated.Projects[i].Earliest, undated.Projects[i].Latest = 2, 4
	}
	undated.Absences = nil
	for name, in := range map[string]*input{"dates": example(), "numbered periods": undated} {
		t.Run(name, func(t *testing.T) {
			outcome, _, book := outputs(t.Context(), t, plannertest.Clean(t, Planner, in))
			pictures := plannertest.CheckPictures(t, outcome)
			drawn := 0.0
			for _, row := range pictures["What outside help costs in each period"].Rows {
				for _, bar := range row.Shapes {
					drawn += bar.To - bar.From
				}
			}
			if want := total(t, book, "Periods", 4); want == 0 || math.Abs(drawn-want) > 1e-6 {
				t.Errorf("the bars add up to %v, and the sheet Periods to %v", drawn, want)
			}
			budgets, projects := pictures["What to budget"].Rows, pictures["When each project runs"].Rows
			if len(budgets) != 3 || len(projects) != len(in.Projects) {
				t.Errorf("there are %d budgets and %d projects", len(budgets), len(projects))
			}
		})
	}
}
