package dates_test

import (
	"testing"

	"grantplan/portfolio"
	"grantplan/validate/internal/check"
	"grantplan/validate/internal/dates"
	"grantplan/xlsx"
)

const april portfolio.Month = 2027*12 + 3

type period struct {
	xlsx.Row
	from, to xlsx.When
}

func cellsOf(p *period) dates.Cells { return dates.Cells{Row: &p.Row, From: &p.from, To: &p.to} }

func TestPeriodsThatMeetInMidMonth(t *testing.T) {
	for lastDay, wantEnd := range map[int32]portfolio.Month{10: april + 1, 15: april + 2, 20: april + 2} {
		project, problems := dates.Project{Name: "SUN", Start: april}, check.NewProblems(&xlsx.Diagnostics{})
		periods := dates.Resolve(project, []*period{
			{from: xlsx.When{Month: april + 2, Day: lastDay + 1}, to: xlsx.When{Ordinal: 12}},
			{from: xlsx.When{Ordinal: 1}, to: xlsx.When{Month: april + 2, Day: lastDay}},
		}, cellsOf, problems)
		dates.AssignSharedMonths(periods, cellsOf, problems)
		dates.CheckOverlaps(project, periods, "periods", problems)
		first, second := portfolio.Span{First: april, Last: wantEnd}, portfolio.Span{First: wantEnd + 1, Last: april + 11}
		if periods[0].Months != first || periods[1].Months != second || problems.HasErrors() {
			t.Errorf("meeting after day %d of June: got %s and %s, want %s and %s\n%s",
				lastDay, periods[0].Months, periods[1].Months, first, second, problems.Text(0))
		}
	}
}

func TestPartMonths(t *testing.T) {
	l := dates.NewLifetime()
	work := &period{from: xlsx.When{Month: april, Day: 16}, to: xlsx.When{Month: april + 2, Day: 6}}
	l.Include(cellsOf(work), portfolio.Span{First: april, Last: april + 2})
	for i, want := range []float64{0.5, 1, 0.2} {
		if m := april + portfolio.Month(i); l.Part(m) != want {
			t.Errorf("the part of %s is %g, want %g", m, l.Part(m), want)
		}
	}
}
