package layout

import (
	"bytes"
	"cmp"
	"fmt"
	"html"
	"strconv"
	"time"
)

// A chart names its cells, and may carry a copy of their values. Protected View and mail previews draw from that
// copy alone, and excelize writes none.

// mostChartRows is how many rows a table keeps for charts. No legible chart has as many points.
const mostChartRows = 5000

// ForCharts makes a new table keep its values, so that charts can be drawn from it. It returns the table.
func (t *Table) ForCharts() *Table {
	t.charted = true
	return t
}

// keep copies the row being written, if a chart may be drawn from it.
func (t *Table) keep() {
	if t.charted && t.count < mostChartRows {
		points := make([]point, len(t.row))
		for i := range points {
			points[i] = t.row[i].point()
		}
		t.kept = append(t.kept, points)
	}
}

// A point is as much of a Value as a chart needs.
type point struct {
	text   string
	number float64
	kind   valueKind
	format Format
}

func (v *Value) point() point {
	if v.kind == valueText {
		return point{text: v.text, kind: valueText}
	}
	return point{number: v.number, kind: v.kind, format: v.style.format}
}

// label returns p as an axis or a legend shows it.
func (p point) label() string {
	day := time.Unix((int64(p.number)-unixEpoch)*secondsADay, 0).UTC()
	switch {
	case p.kind == valueText, p.kind == valueBlank:
		return p.text
	case p.format == FormatMonth:
		return day.Format("2006-01")
	case p.format == FormatDate:
		return day.Format(time.DateOnly)
	}
	return strconv.FormatFloat(p.number, 'f', -1, 64)
}

// points returns the values of r, or nil if its table no longer has them all.
func (r Range) points() (points []point) {
	if r.to > len(r.table.kept) {
		return nil
	}
	points = make([]point, 0, r.to-r.from)
	for row := r.from; row < r.to; row++ {
		points = append(points, r.table.kept[row][r.field])
	}
	return points
}

// heading returns the header of r.
func (r Range) heading() []point {
	f := r.table.fields[r.field]
	return []point{new(cmp.Or(f.Head, Str(f.Title))).point()}
}

// A chartCache holds the values of the cells that charts refer to, by reference.
type chartCache map[string][]point

// fill returns a chart's part with the values beside each of its references.
func (c chartCache) fill(chart []byte) []byte {
	b := make([]byte, 0, 2*len(chart))
	for {
		before, rest, found := bytes.Cut(chart, []byte("Ref><f>"))
		if !found {
			return append(b, chart...)
		}
		kind := string(before[len(before)-len("str"):]) // or num
		reference, rest, _ := bytes.Cut(rest, []byte("</f>"))
		b, chart = append(b, chart[:len(chart)-len(rest)]...), rest
		if points := c[html.UnescapeString(string(reference))]; points != nil {
			end := "</" + kind + "Ref>"
			_, chart, _ = bytes.Cut(rest, []byte(end)) // drops the empty copy that excelize may have written
			b = append(appendCache(b, kind, points), end...)
		}
	}
}

func appendCache(b []byte, kind string, points []point) []byte {
	b = fmt.Appendf(b, `<%sCache><ptCount val="%d"/>`, kind, len(points))
	for i, p := range points {
		if p.kind == valueBlank || kind == "num" && p.kind == valueText {
			continue
		}
		b = append(strconv.AppendInt(append(b, `<pt idx="`...), int64(i), 10), `"><v>`...)
		if kind == "num" {
			b = appendNumber(b, p.number)
		} else {
			b = appendEscaped(b, p.label())
		}
		b = append(b, "</v></pt>"...)
	}
	return fmt.Appendf(b, "</%sCache>", kind)
}
