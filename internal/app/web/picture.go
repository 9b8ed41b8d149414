package web

import "grantplan/internal/overview"

// A drawnShape is a shape at its place in a row. A mark has no width.
type drawnShape struct {
	overview.Shape
	placement
}

func drawn(s overview.Shape, on overview.Scale) drawnShape {
	left := on.Share(s.From)
	return drawnShape{s, placement{left, on.Share(s.To) - left}}
}

// sample returns a shape that shows a kind in the key.
func sample(k overview.Kind) drawnShape {
	if k.Form == overview.Diamond {
		return drawn(k.At(1), overview.Scale{To: 2})
	}
	return drawn(k.Between(0, 1), overview.Scale{To: 1})
}

// pictures returns a companion's drawings. The main planner has its overview instead.
func (r *result) pictures() []*overview.Picture {
	if r.Outcome == nil || r.Outcome.Pictures == nil {
		return nil
	}
	return r.Outcome.Pictures()
}
