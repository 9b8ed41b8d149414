package web

import (
	"grantplan/internal/overview"
	"grantplan/internal/workbook/layout"
)

// outlines tell apart the pale fills of bars, for those who cannot by their colour.
var outlines = map[layout.Fill]string{
	layout.FillWarn: "outlined", layout.FillTentative: "dotted", layout.FillBarLight: "dotted",
}

// What the bar of a budget draws.
var (
	plannedCost  = overview.Kind{Meaning: "Cost", Form: overview.Thick, Fill: layout.FillBar}
	bookedCost   = overview.Kind{Meaning: "Of which booked", Form: overview.Medium, Fill: layout.FillBarBooked}
	proposalCost = overview.Kind{Meaning: "Cost of a proposal", Form: overview.Thick, Fill: layout.FillBarLight}
)

// keys explain the main planner's drawings.
var keys = map[string][]overview.Kind{
	"budgets": {plannedCost, bookedCost, proposalCost},
	"funding": {
		{Meaning: "Funded", Form: overview.Thick, Fill: layout.Heat(0.5)},
		{Meaning: "Only if proposals are won", Form: overview.Thick, Fill: layout.FillTentative},
		{Meaning: "Short", Form: overview.Thick, Fill: layout.FillWarn},
		{Meaning: "No grant", Form: overview.Thick, Fill: layout.FillBad},
	},
}

// A drawnShape is a shape at its place in a row. A mark has no width.
type drawnShape struct {
	overview.Shape
	placement
}

func drawn(s overview.Shape, on overview.Scale) drawnShape {
	left := on.Share(s.From)
	return drawnShape{s, placement{left, on.Share(s.To) - left}}
}

// steps returns the stretch from each tick of a scale to the next, which is the room for its label.
func steps(scale overview.Scale) (list []drawnShape) {
	for i, tick := range scale.Ticks {
		step := overview.Shape{From: tick.At, To: scale.To, Label: tick.Label}
		if i+1 < len(scale.Ticks) {
			step.To = scale.Ticks[i+1].At
		}
		list = append(list, drawn(step, scale))
	}
	return list
}

// sample returns a shape that shows a kind in the key.
func sample(k overview.Kind) drawnShape {
	if k.Form == overview.Diamond {
		return drawn(k.At(1), overview.Scale{To: 2})
	}
	return drawn(k.Between(0, 1), overview.Scale{To: 1})
}

func budgetShapes(b overview.Budget) (shapes []drawnShape) {
	cost := plannedCost
	if b.CostShare > 1 {
		cost.Fill = layout.FillBad
	} else if b.Pending {
		cost = proposalCost
	}
	for _, bar := range []overview.Shape{cost.Between(0, b.CostShare), bookedCost.Between(0, b.BookedShare)} {
		if bar.To > 0 {
			shapes = append(shapes, drawn(bar, overview.Shares()))
		}
	}
	return shapes
}

// pictures returns a companion's drawings. The main planner has its overview instead.
func (r *result) pictures() []*overview.Picture {
	if r.Outcome == nil || r.Outcome.Pictures == nil {
		return nil
	}
	return r.Outcome.Pictures()
}
