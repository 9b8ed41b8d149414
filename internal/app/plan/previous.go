package plan

import (
	"context"
	"fmt"
	"iter"

	"grantplan/formulate"
	"grantplan/internal/planner"
	"grantplan/internal/store/planfile"
	"grantplan/portfolio"
	"grantplan/report"
)

// A previous is an earlier plan as the stages take it. The zero value stands for none.
type previous struct {
	hours   map[portfolio.Cell]float64 // for the stability term
	plan    portfolio.Plan             // for the compact split, and for the aim salaries
	money   float64                    // for the aim salaries: its Steady.StartingMoney
	changes *report.Previous           // for the Changes sheet
}

// options returns the options that make a plan keep to the previous one.
func (b previous) options() formulate.Options {
	return formulate.Options{Previous: b.hours, PreviousPlan: b.plan, PreviousMoney: b.money}
}

func readPrevious(ctx context.Context, p *portfolio.Portfolio, given *planner.Previous) (previous, error) {
	if given == nil {
		return previous{}, nil
	}
	return planner.Await(ctx, func() (previous, error) {
		file, err := planfile.ReadValid(given.Data)
		if err != nil {
			return previous{}, fmt.Errorf("%w %s: %w", planner.ErrPrevious, given.Name, err)
		}
		changes := &report.Previous{
			Name: given.Name, Record: file.Record, Rows: rowsOf(file), PlanFrom: file.PlanFrom, ComparedFrom: file.ComparedFrom,
		}
		for _, c := range file.Compared {
			changes.Variances = append(changes.Variances,
				report.Variance{Project: c.Project, Researcher: c.Researcher, Planned: c.Hours})
		}
		before := previous{hours: file.Cells(p), money: file.StartingMoney(), changes: changes}
		if s := p.Settings; s.Split == portfolio.CompactSplit || s.Aim == portfolio.SalariesAim {
			before.plan = file.Plan(p)
		}
		return before, nil
	})
}

func rowsOf(file *planfile.File) iter.Seq[report.PreviousRow] {
	return func(yield func(report.PreviousRow) bool) {
		for i := range file.Rows {
			r := &file.Rows[i]
			row := report.PreviousRow{
				Project: r.Project, Package: r.Package, Researcher: r.Researcher, Standing: r.Standing, Hours: r.Figures(),
			}
			if !yield(row) {
				return
			}
		}
	}
}
