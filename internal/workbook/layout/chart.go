package layout

import (
	"errors"
	"fmt"
	"slices"

	"github.com/xuri/excelize/v2"
)

// A Chart is a native chart of some columns of tables, which may be on another page.
type Chart struct {
	Title      string
	Categories Range
	Series     []Series
	Unit       string // the title of the axis of values
	BelowZero  bool   // values may be negative, so the categories are named at the foot and not along the line of 0
}

func (c Chart) points() int   { return c.Categories.to - c.Categories.from }
func (c Chart) hasData() bool { return c.points() > 0 && len(c.Series) > 0 }

// A Series is one column in a chart. The legend calls it by its header.
type Series struct {
	Values Range
	Mark   Mark
	Fill   Fill // FillNone takes the next of the chart's own colours
}

// A Mark is how a series is drawn. Lines go with columns; bars go only with bars and gaps.
type Mark uint8

// The marks.
const (
	MarkLine   Mark = iota
	MarkDashed      // a dashed line, for a limit
	MarkColumn      // upright, stacked on the columns before it
	MarkBar         // level, stacked after the bars before it
	MarkGap         // an unseen bar that sets off the next, as in a timeline
)

// A Range is some rows of one field of a table.
type Range struct {
	table           *Table
	field, from, to int
}

// Range returns a field's rows so far, without any totals.
func (t *Table) Range(field int) Range {
	if !t.charted {
		t.fail(errors.New("a chart needs a table that is ForCharts"))
	}
	if t.body >= 0 {
		return Range{t, field, 0, t.body}
	}
	return Range{t, field, 0, t.count}
}

// Since returns the part of r that was added after its table had that Len.
func (r Range) Since(length int) Range {
	r.from = length
	return r
}

// references returns the cells of r and its header. A chart draws from one sheet, so r must not straddle two.
func (r Range) references() (cells, header string, err error) {
	b, column := r.table.locate(r.field)
	run := b.runs[0]
	for _, next := range b.runs[1:] {
		if next.start <= r.from {
			run = next
		} else if next.start < r.to {
			return "", "", errors.New("a chart's data runs over more than one sheet")
		}
	}
	letters, top := run.tab.writer.columnName(column), run.top-run.start
	return run.tab.qualify(fmt.Sprintf("$%s$%d:$%[1]s$%[3]d", letters, top+r.from, top+r.to-1)),
		run.tab.qualify(fmt.Sprintf("$%s$%d", letters, run.top-1)), nil
}

// A placedChart is a chart with the rows that it covers, and its offset and width in digits.
type placedChart struct {
	Chart
	row, rows   int
	left, width float64
}

// Excelize takes a chart's size in pixels, and anchors it to cells at these rates.
const (
	digitPixels = 8
	rowPixels   = 18
)

// ChartRows is the height of a chart, unless it has a row for each of many bars.
const ChartRows = 14

// Charts adds a row of charts that share the width of the page. A chart without data leaves its place empty.
func (p *Page) Charts(charts ...Chart) {
	const mostRows = 200
	across, rows := float64(widestPage), ChartRows
	if p.setup.Portrait {
		across = narrowestPage
	}
	if !slices.ContainsFunc(charts, Chart.hasData) {
		return
	}
	for _, c := range charts {
		if c.hasData() && c.Series[0].Mark >= MarkBar { // a row for each bar, and some for the title and legend
			rows = min(max(rows, c.points()+ChartRows/2), mostRows)
		}
	}
	p.Gap()
	t, each := p.room(rows), across/float64(len(charts))
	for i, c := range charts {
		if c.hasData() {
			t.charts = append(t.charts, placedChart{c, t.row + 1, rows, float64(i) * each, each - 1})
		}
	}
	for range rows {
		t.gap(rowHeight)
	}
}

// addChart draws a chart as one layer for each kind of mark, with lines on top.
func (w *Writer) addChart(t *tab, c placedChart) {
	column := 0
	for ; c.left >= t.width(column); column++ {
		c.left -= t.width(column)
	}
	solids, lines := c.frame(), c.frame()
	solids.Type, lines.Type = excelize.ColStacked, excelize.Line
	categories, _, err := c.Categories.references()
	w.check(err)
	w.charted[categories] = c.Categories.points()
	gaps := 0 // so far; they use up no colour
	for i, s := range c.Series {
		if s.Values.table.fields[s.Values.field].Omit {
			continue
		}
		values, name, err := s.Values.references()
		w.check(err)
		w.charted[values], w.charted[name] = s.Values.points(), s.Values.heading()
		series := s.excel(i - gaps)
		if s.Mark == MarkGap {
			gaps++
		}
		series.Name, series.Categories, series.Values = name, categories, values
		if s.Mark < MarkColumn {
			lines.Series = append(lines.Series, series)
			continue
		}
		solids.Series = append(solids.Series, series)
		if s.Mark >= MarkBar {
			solids.Type, solids.XAxis.ReverseOrder, solids.XAxis.TickLabelSkip = excelize.BarStacked, true, 1
		}
	}
	var layers []*excelize.Chart
	for _, layer := range []*excelize.Chart{solids, lines} {
		if len(layer.Series) > 0 {
			layers = append(layers, layer)
		}
	}
	w.check(w.file.AddChart(t.name, t.address(column, c.row), layers[0], layers[1:]...))
}

// frame returns all of a chart but its type and series.
func (c placedChart) frame() *excelize.Chart {
	const longestTitle, automatic = 70, 255 // an angle out of range lets labels turn and thin out as they must
	small := excelize.Font{Family: "Calibri", Size: 9, Color: colourQuiet}
	title := excelize.Font{Family: "Calibri", Size: 11, Color: colourNavy, Bold: true}
	caption := func(text string, font excelize.Font) excelize.ChartTitle {
		if text == "" {
			return excelize.ChartTitle{}
		}
		return excelize.ChartTitle{Paragraph: []excelize.RichTextRun{{Text: clipText(text, longestTitle), Font: &font}}}
	}
	format := func(r Range) excelize.ChartNumFmt {
		f := r.table.fields[r.field].Format
		if f.kind() == formatDashed {
			f = FormatCount
		}
		return excelize.ChartNumFmt{CustomNumFmt: f.code()}
	}
	labels := excelize.ChartTickLabelNextToAxis
	if c.BelowZero {
		labels = excelize.ChartTickLabelLow
	}
	return &excelize.Chart{
		Title:      caption(c.Title, title),
		Dimension:  excelize.ChartDimension{Width: uint(c.width * digitPixels), Height: uint(c.rows*rowPixels - 1)},
		Format:     excelize.GraphicOptions{OffsetX: int(c.left * digitPixels), AltText: c.Title, PrintObject: new(true)},
		Legend:     excelize.ChartLegend{Position: "bottom", Font: &small},
		Border:     excelize.LineOptions{Type: excelize.LineSolid, Fill: SolidFill(colourRule)},
		VaryColors: new(false), GapWidth: new(uint(30)), ShowBlanksAs: "gap",
		XAxis: excelize.ChartAxis{
			Font: small, NumFmt: format(c.Categories), Alignment: excelize.Alignment{TextRotation: automatic},
			TickLabelPosition: labels,
		},
		YAxis: excelize.ChartAxis{
			Font: small, NumFmt: format(c.Series[0].Values), MajorGridLines: true, Title: caption(c.Unit, small),
		},
	}
}

// seriesColours are from Okabe and Ito's palette for colour blindness, in an order that alternates dark and light.
var seriesColours = [...]string{"0072B2", "E69F00", "000000", "56B4E9", "D55E00", "F0E442", "009E73", "CC79A7"}

// excel returns the look of the chart's i-th series.
func (s Series) excel(i int) excelize.ChartSeries {
	colour := seriesColours[i%len(seriesColours)]
	if s.Fill != FillNone {
		colour = fills[s.Fill].back
	} else if s.Mark == MarkDashed {
		colour = colourInk
	}
	out := excelize.ChartSeries{Fill: SolidFill(colour), Marker: excelize.ChartMarker{Symbol: "none"}}
	switch s.Mark {
	case MarkLine:
		out.Line.Width = 2
	case MarkDashed:
		out.Line.Width, out.Line.Dash = 1.5, excelize.LineDashDash
	case MarkGap:
		out.Fill = excelize.Fill{Type: "pattern"}
	case MarkColumn, MarkBar:
	}
	return out
}
