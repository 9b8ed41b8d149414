package formulate

import (
	"math"
	"slices"
	"testing"

	"grantplan/internal/dev/long"
	"grantplan/internal/rules/audit"
	"grantplan/lsq"
	"grantplan/portfolio"
)

// A literal model has a variable for each researcher, work package and month, and a row for each of audit's terms
// and outcomes. It has no steady spans and no pools, so it shows whether those lose anything.
type literal struct {
	*audit.Model
	problem lsq.Problem
	slots   []slot
	byCell  map[audit.CellID][]int32
}

type slot struct {
	pkg        portfolio.PackageID
	researcher portfolio.ResearcherID
	month      portfolio.Month
}

func newLiteral(p *portfolio.Portfolio, previous map[portfolio.Cell]float64) *literal {
	l := &literal{Model: audit.NewModel(p), byCell: map[audit.CellID][]int32{}}
	for _, line := range l.Blank().Lines {
		for month := range line.Months().All() {
			cell := l.Origin(line.Package, line.Researcher) + audit.CellID(month)
			l.byCell[cell] = append(l.byCell[cell], int32(len(l.slots)))
			l.slots = append(l.slots, slot{line.Package, line.Researcher, month})
			l.problem.Variables = append(l.problem.Variables, lsq.Variable{Upper: math.Inf(1)})
		}
	}
	for setup := range l.Setups {
		exists := func(s slot) bool { return l.OpenMonths(setup, s.pkg, s.researcher).Contains(s.month) }
		for term := range l.Terms(setup) {
			if term.Hard {
				l.addRow(term, exists, make([]bool, len(term.Proposals)), hard)
			}
			for _, o := range term.Outcomes {
				l.addRow(term, exists, o.Won, term.Weight*term.Chance*o.Probability)
			}
		}
	}
	for term := range l.StabilityTerms(previous) {
		l.addRow(term, func(slot) bool { return true }, nil, term.Weight)
	}
	return l
}

func (l *literal) addRow(term *audit.Term, exists func(slot) bool, won []bool, weight float64) {
	row := lsq.Row{Lower: term.Limit - term.Booked, Upper: term.Limit - term.Booked}
	if below, above := term.Sides(); below && above {
		row.Below, row.Above = weight, weight
	} else if below {
		row.Below = weight
	} else {
		row.Above = weight
	}
	if term.Kind.Traits().Monthly() || term.Kind == audit.Target || term.Kind == audit.Stability {
		row.Block = lsq.Local
	}
	for j, s := range l.slots {
		if term.Kind == portfolio.RequiredHours && s.pkg == term.Package && exists(s) {
			row.Terms = append(row.Terms, lsq.Term{Variable: int32(j), Coefficient: 1})
		}
	}
	for k, cell := range term.Cells {
		rate := 1.0
		if term.Kind.InMoney() || term.Kind == audit.Underspend {
			rate = term.Rates[k]
		}
		if at := slices.Index(term.Proposals, l.Cells[cell].Project); at >= 0 && !won[at] {
			continue
		}
		for _, j := range l.byCell[cell] {
			if term.Kind != portfolio.RequiredHours && exists(l.slots[j]) {
				row.Terms = append(row.Terms, lsq.Term{Variable: j, Coefficient: rate})
			}
		}
	}
	if len(row.Terms) > 0 {
		l.problem.Rows = append(l.problem.Rows, row)
	}
}

func TestReductionsLoseNothing(t *testing.T) {
	for name, p := range portfolios(long.Pick[uint64](1, 3)) {
		t.Run(name, func(t *testing.T) {
			p.Settings.StabilityWeight = 0.5
			previous := unevenPrevious(p)
			got := mustSolve(t, p, Options{Previous: previous})
			want, err := minimise(t.Context(), &newLiteral(p, previous).problem, lsq.Settings{})
			if err != nil {
				t.Fatal(err)
			}
			if math.Abs(got.Objective-want.Objective) > 2e-7*want.Objective {
				t.Errorf("objective %v; the literal model has %v", got.Objective, want.Objective)
			}
		})
	}
}

// unevenPrevious makes up an earlier plan that lacks some cells and changes every few months.
func unevenPrevious(p *portfolio.Portfolio) map[portfolio.Cell]float64 {
	previous := map[portfolio.Cell]float64{}
	for _, cell := range audit.NewModel(p).Cells {
		if cell.Month%11 != 0 {
			previous[cell] = float64(cell.Month/5%3) * 20
		}
	}
	return previous
}

// The even split is stated on the literal variables, with each cell held at the plan's hours.
func TestSplitIsTheEvenOne(t *testing.T) {
	for name, p := range portfolios(3) {
		if p.Uncertain() {
			continue
		}
		t.Run(name, func(t *testing.T) {
			lines := linesByPackage(mustSolve(t, p, Options{}).Plan, len(p.Packages))
			l, in := newLiteral(p, nil), newInputs(p, nil)
			hours := make([]float64, len(l.slots))
			for j, s := range l.slots {
				hours[j] = lines.hours(s.pkg, s.researcher, portfolio.Span{First: s.month, Last: s.month})
			}
			l.problem.Rows = nil
			for term := range l.Terms(0) {
				if term.Kind == portfolio.RequiredHours {
					l.addRow(term, func(slot) bool { return true }, nil, hard)
				}
			}
			for cell := range l.Cells {
				row := exactly(0, hard, lsq.Local)
				for _, j := range l.byCell[audit.CellID(cell)] {
					row.Terms = append(row.Terms, lsq.Term{Variable: j, Coefficient: 1})
				}
				row.Lower, row.Upper = row.Value(hours), row.Value(hours)
				for _, term := range row.Terms {
					l.problem.Variables[term.Variable].Weight = 1 / (in.pace(l.slots[term.Variable].pkg) * max(row.Lower, 1e-3))
				}
				l.problem.Rows = append(l.problem.Rows, row)
			}
			want, err := minimise(t.Context(), &l.problem, lsq.Settings{})
			if err != nil {
				t.Fatal(err)
			}
			for j, s := range l.slots {
				if math.Abs(hours[j]-want.X[j]) > 0.005 {
					t.Fatalf("%+v has %v hours; the even split has %v", s, hours[j], want.X[j])
				}
			}
		})
	}
}
