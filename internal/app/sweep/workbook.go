package sweep

import (
	"cmp"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"grantplan/internal/words"
	"grantplan/internal/workbook/layout"
	"grantplan/portfolio"
)

var percent = layout.FormatPercent.With(2)

// Workbook writes a summary, a heat map of each metric, and a list of all points.
func (s *Sweep) Workbook(w io.Writer, stamp layout.Stamp) error {
	book := layout.NewWriter(stamp, s.Status())
	book.Banner = ""
	if s.Status() == portfolio.Stopped {
		book.Banner = "INCOMPLETE. See the first sheet."
	}
	summary := book.Page(layout.PageSetup{Name: "Summary", Title: "What other weights would give", OnePage: true})
	if s.Status() != portfolio.Infeasible {
		for _, m := range metrics {
			s.heatMap(book, m)
		}
	}
	s.listPoints(book)
	list := func(label string, values []float64) layout.Fact {
		return layout.Fact{Label: label, Value: layout.Str(Weights(values))}
	}
	book.About("sweep", list("Target weight", s.Grid.Alphas), list("Underspend weight", s.Grid.Betas),
		list("Overspend weight", s.Grid.Gammas), list("Budget scale", s.Grid.Scales))
	s.summarise(summary)
	return book.Save(w)
}

// Weights spells a list of weights as it is typed.
func Weights(values []float64) string {
	spelt := make([]string, len(values))
	for i, v := range values {
		spelt[i] = Weight(v)
	}
	return strings.Join(spelt, ",")
}

func (s *Sweep) summarise(page *layout.Page) {
	fill := layout.FillGood
	if s.Status() != portfolio.Optimal {
		fill = layout.FillWarn
	}
	page.Lead(s.Message(), fill)
	page.Gap()
	own := s.Portfolio.Settings
	page.Say(fmt.Sprintf("Each combination is a full plan, without rounding. To use one, type its three weights on the "+
		"Settings sheet of your input, which now gives Target weight %s, Underspend weight %s and Overspend weight %s.",
		Weight(own.TargetWeight), words.Figure(own.UnderspendWeight, 3), Weight(own.OverspendWeight)))
	if cost := s.Portfolio.MeanHourlyCost(); (cost < 10 || cost > 150) && slices.Equal(s.Grid.Betas, PaperGrid().Betas) {
		page.Say(fmt.Sprintf("These underspend weights suit hourly costs of about 40, and yours average %s. "+
			"For a more telling map, give --beta values around %s.",
			words.Number(cost, 0), words.Figure(0.01/(cost*cost), 1)))
	}

	if picks := s.shortlist(); len(picks) > 0 {
		page.Heading("Where to start")
		page.Note("Two ends of the choice at each budget level, among the plans that overspend least. " +
			"The heat maps show what lies between.")
		t := page.Table(slices.Concat([]layout.Field{{Title: "Aim", Format: layout.FormatText}}, s.pointFields())...)
		for _, pick := range picks {
			t.Add(append([]layout.Value{layout.Str(pick.aim)}, s.cells(pick.Point)...)...)
		}
	}
	page.Contents()
}

// A pick is a point that serves an aim best.
type pick struct {
	aim string
	*Point
}

// shortlist picks, at each budget level, the points that keep closest to the targets and that leave least unspent.
func (s *Sweep) shortlist() (picks []pick) {
	for level := range slices.Chunk(s.Points, len(s.Points)/len(s.Grid.Scales)) {
		var valid []*Point
		for i := range slices.Backward(level) { // of equals, the later has the harder budgets
			if level[i].Valid() {
				valid = append(valid, &level[i])
			}
		}
		if len(valid) == 0 {
			continue
		}
		if whole := slices.DeleteFunc(slices.Clone(valid), func(pt *Point) bool { return pt.Short > 0 }); len(whole) > 0 {
			valid = whole
		}
		excess, deviation, residual := metrics[2], metrics[0], metrics[1]
		steady, thrifty := best(valid, excess, deviation, residual), best(valid, excess, residual, deviation)
		if steady == thrifty {
			picks = append(picks, pick{"Best on both counts", steady})
		} else {
			picks = append(picks, pick{"Closest to the targets", steady}, pick{"Least left unspent", thrifty})
		}
	}
	return picks
}

// best returns the first point that is lowest in the first metric, with ties as printed going to the next.
func best(points []*Point, order ...metric) *Point {
	return slices.MinFunc(points, func(a, b *Point) (c int) {
		for _, m := range order {
			c = cmp.Or(c, cmp.Compare(a.shown(m), b.shown(m)))
		}
		return c
	})
}

// shown returns a metric as a share, to the hundredth of a percent that is printed.
func (pt *Point) shown(m metric) float64 { return math.Round(100*m.of(&pt.Metrics)) / 1e4 }

func (s *Sweep) pointFields() []layout.Field {
	fields := []layout.Field{
		{Title: "Budgets at", Format: layout.FormatPercent},
		{Title: "Target weight"}, {Title: "Underspend weight"}, {Title: "Overspend weight"},
	}
	for _, m := range metrics {
		fields = append(fields, layout.Field{Title: m.title, Format: percent})
	}
	if s.anyShort() {
		fields = append(fields, layout.Field{Title: "Hours short", Format: layout.FormatHours})
	}
	return fields
}

func (s *Sweep) cells(pt *Point) []layout.Value {
	cells := []layout.Value{layout.Num(pt.Scale), weightCell(pt.Alpha), weightCell(pt.Beta), weightCell(pt.Gamma)}
	for _, m := range metrics {
		cells = append(cells, pt.cell(m))
	}
	if s.anyShort() && pt.Valid() {
		cells = append(cells, layout.Num(pt.Short))
	}
	return cells
}

// anyShort reports whether the plan of some point accepts a shortfall.
func (s *Sweep) anyShort() bool {
	return slices.ContainsFunc(s.Points, func(pt Point) bool { return pt.Short > 0 })
}

// weightCell shows every decimal of a weight, where a spreadsheet would show 1E-06.
func weightCell(w float64) layout.Value {
	if math.IsInf(w, 1) {
		return layout.Str(Weight(w))
	}
	_, decimals, _ := strings.Cut(Weight(w), ".")
	return layout.Num(w).As(layout.Decimals(len(decimals)))
}

// cell holds a metric, or says why there is none.
func (pt *Point) cell(m metric) layout.Value {
	switch {
	case pt.Valid():
		return layout.Num(pt.shown(m))
	case pt.Status == portfolio.Infeasible:
		return layout.Str("no plan").Fill(layout.FillBad)
	}
	return layout.Str("stopped").Fill(layout.FillWarn)
}

// heatMap has a row for each pair of budget weights, and a column for each budget level and target weight.
func (s *Sweep) heatMap(book *layout.Writer, m metric) {
	page := book.Page(layout.PageSetup{Name: m.title, About: m.meaning, OnePage: true})
	page.Say(m.meaning)
	low, high := s.extremes(m)
	page.Note(fmt.Sprintf("The blue deepens from %s%% to %s%%. The same cell is the same plan on every map.",
		words.Fixed(100*low, 2), words.Fixed(100*high, 2)))

	if s.anyShort() {
		page.Note("A figure in bold is of a plan in which work falls short. The sheet All points says by how much.")
	}

	g := s.Grid
	fields := []layout.Field{{Title: "Overspend weight"}, {Title: "Underspend weight"}}
	for _, scale := range g.Scales {
		for _, alpha := range g.Alphas {
			fields = append(fields, layout.Field{
				Over: "Budgets at " + words.Number(100*scale, 4) + "%, by target weight",
				Head: weightCell(alpha), Format: percent, Width: max(9, 34/float64(len(g.Alphas))),
			})
		}
	}
	t, rows := page.Table(fields...), len(g.Gammas)*len(g.Betas)
	for row := range rows {
		cells := []layout.Value{weightCell(g.Gammas[row/len(g.Betas)]).Bold(), weightCell(g.Betas[row%len(g.Betas)]).Bold()}
		for level := range g.Scales {
			for _, pt := range s.Points[(level*rows+row)*len(g.Alphas):][:len(g.Alphas)] {
				cell := pt.cell(m)
				if pt.Valid() {
					cell = cell.Fill(layout.Heat((pt.shown(m) - low) / cmp.Or(high-low, 1)))
				}
				if pt.Short > 0 {
					cell = cell.Bold()
				}
				cells = append(cells, cell)
			}
		}
		t.Add(cells...)
	}
}

// extremes returns the lowest and highest value of a metric, or zeros if there is none.
func (s *Sweep) extremes(m metric) (low, high float64) {
	low = math.Inf(1)
	for i := range s.Points {
		if pt := &s.Points[i]; pt.Valid() {
			low, high = min(low, pt.shown(m)), max(high, pt.shown(m))
		}
	}
	return min(low, high), high
}

func (s *Sweep) listPoints(book *layout.Writer) {
	page := book.Page(layout.PageSetup{
		Name: "All points", About: "Every combination with its five metrics, to sort and filter.", Portrait: true,
	})
	page.Note("Filter on what you cannot accept, then sort by what matters most.")
	t := page.List(4, s.pointFields()...)
	for i := range s.Points {
		t.Add(s.cells(&s.Points[i])...)
	}
}
