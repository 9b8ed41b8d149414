// Package sweep plans one portfolio under many weights and budget levels, to show what each choice would give.
package sweep

import (
	"context"
	"fmt"
	"math"
	"runtime"
	"sync/atomic"

	"grantplan/formulate"
	"grantplan/internal/numeric/parallel"
	"grantplan/portfolio"
	"grantplan/report"
)

// MostPoints is the size of the largest grid.
const MostPoints = 10_000

// A Grid is the values to try, in every combination.
type Grid struct {
	Scales []float64 // of every budget
	Gammas []float64 // overspend weights; +Inf is hard
	Betas  []float64 // underspend weights
	Alphas []float64 // target weights
}

// PaperGrid returns the 180 points of Lera-Leri, Bistaffa and colleagues (PAIS 2024).
func PaperGrid() Grid {
	return Grid{
		Scales: []float64{0.95, 1, 1.05},
		Gammas: []float64{0, 1e-5, math.Inf(1)},
		Betas:  []float64{0, 1e-6, 1e-5, 1e-4, 1e-3},
		Alphas: []float64{0.25, 0.5, 0.75, 1},
	}
}

// Len returns the number of points in g.
func (g Grid) Len() int { return len(g.Scales) * len(g.Gammas) * len(g.Betas) * len(g.Alphas) }

// A Point is one combination and what it gives.
type Point struct {
	Scale, Gamma, Beta, Alpha float64

	Status    portfolio.Status
	Objective float64        // if Valid
	Short     float64        // the hours of accepted shortfall, if the status is Feasible
	Metrics   report.Metrics // if Valid
}

// Valid reports whether there is a plan at the point.
func (pt *Point) Valid() bool {
	return pt.Status == portfolio.Optimal || pt.Status == portfolio.Feasible
}

// A Sweep is a grid that has been tried.
type Sweep struct {
	Problem
	Points []Point // in the order of the grid's fields, with the last changing fastest
}

// Run plans p at every point of g, several at a time, without rounding. The result does not depend on how many.
// If ctx ends, the points that are left have the status Stopped. Progress may be nil, and is called concurrently.
func Run(ctx context.Context, p *portfolio.Portfolio, g Grid, progress func(done float64)) (*Sweep, error) {
	s := &Sweep{Problem{p, g}, g.points()}
	var done atomic.Int64
	tick := func() {
		if n := done.Add(1); progress != nil {
			progress(float64(n) / float64(len(s.Points)))
		}
	}

	// Whether any plan exists depends only on the budgets and on whether they are hard. So one point settles that
	// for all with the same scale and overspend weight, and the others need solving only if there is a plan.
	alike := len(g.Betas) * len(g.Alphas)
	for _, scouting := range []bool{true, false} {
		group, ctx := parallel.WithContext(ctx)
		group.SetLimit(workers(p))
		for i := range s.Points {
			point, scout := &s.Points[i], &s.Points[i-i%alike]
			switch {
			case (point == scout) != scouting:
			case scout.Status == portfolio.Infeasible:
				point.Status = portfolio.Infeasible
				tick()
			default:
				group.Go(func() error {
					defer tick()
					return point.solve(ctx, p)
				})
			}
		}
		if err := group.Wait(); err != nil {
			return nil, err
		}
	}
	return s, nil
}

func (g Grid) points() []Point {
	points := make([]Point, 0, g.Len())
	for _, scale := range g.Scales {
		for _, gamma := range g.Gammas {
			for _, beta := range g.Betas {
				for _, alpha := range g.Alphas {
					points = append(points, Point{Scale: scale, Gamma: gamma, Beta: beta, Alpha: alpha, Status: portfolio.Stopped})
				}
			}
		}
	}
	return points
}

// workers returns how many plans to make at once: one for each core, or fewer if they would fill the memory.
func workers(p *portfolio.Portfolio) int {
	const mostFigures = 16 << 20
	figures := 1
	for i := range p.Packages {
		figures += p.Packages[i].Months.Len() * len(p.Packages[i].Team)
	}
	return max(1, min(runtime.GOMAXPROCS(0), mostFigures/figures))
}

func (pt *Point) solve(ctx context.Context, p *portfolio.Portfolio) error {
	if ctx.Err() != nil {
		return nil //nolint:nilerr // the point stays Stopped
	}
	p = p.ScaleBudgets(pt.Scale)
	p.Settings.TargetWeight, p.Settings.UnderspendWeight, p.Settings.OverspendWeight = pt.Alpha, pt.Beta, pt.Gamma
	result, err := formulate.Solve(ctx, p, formulate.Options{})
	if err != nil {
		return fmt.Errorf("at %s: %w", pt.flags(), err)
	}
	pt.Status = result.Status
	if pt.Valid() {
		pt.Objective, pt.Metrics = result.Objective, report.Measure(p, &result.Plan)
	}
	if result.Accepted != nil {
		for _, b := range result.Accepted.Shortfalls {
			pt.Short += b.Size()
		}
	}
	return nil
}

// Count returns how many points have a status.
func (s *Sweep) Count(status portfolio.Status) (n int) {
	for i := range s.Points {
		if s.Points[i].Status == status {
			n++
		}
	}
	return n
}

// Status is Stopped if any point is, Infeasible if all are, Feasible if every plan falls short, and otherwise Optimal.
func (s *Sweep) Status() portfolio.Status {
	switch {
	case s.Count(portfolio.Stopped) > 0:
		return portfolio.Stopped
	case s.Count(portfolio.Infeasible) == len(s.Points):
		return portfolio.Infeasible
	case s.Count(portfolio.Optimal) == 0:
		return portfolio.Feasible
	}
	return portfolio.Optimal
}
