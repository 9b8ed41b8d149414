package layout

import (
	"cmp"
	"fmt"
	"html"
	"regexp"
	"strconv"
	"time"
)

// A chart names its cells, and may carry a copy of their values. Protected View and mail previews draw from that
// copy alone, and excelize writes none.

// The most rows and cells that a table keeps for charts. No legible chart has as many points, and a table with more
// cells is itself a chart, such as a Gantt, which would take longer to copy than to write.
const mostChartRows, mostChartCells = 5000, 30_000

// keep copies the row being written, in case a chart is drawn from it.
func (t *Table) keep() {
	if t.count < mostChartRows && t.count*len(t.row) < mostChartCells {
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
	sort   valueSort
	format Format
}

func (v *Value) point() point {
	if v.sort == valueText {
		return point{text: v.text, sort: valueText}
	}
	return point{number: v.number, sort: v.sort, format: v.style.format}
}

// label returns p as an axis or a legend shows it.
func (p point) label() string {
	day := time.Unix((int64(p.number)-unixEpoch)*secondsADay, 0).UTC()
	switch {
	case p.sort == valueText, p.sort == valueBlank:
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

var chartReference = regexp.MustCompile(`<(str|num)Ref><f>([^<]*)</f>.*?</(?:str|num)Ref>`)

// fill returns a chart's part with the values beside each of its references.
func (c chartCache) fill(chart []byte) []byte {
	return chartReference.ReplaceAllFunc(chart, func(element []byte) []byte {
		match := chartReference.FindSubmatch(element)
		kind, reference := string(match[1]), string(match[2])
		points := c[html.UnescapeString(reference)]
		if points == nil {
			return element
		}
		b := fmt.Appendf(nil, `<%sRef><f>%s</f><%[1]sCache><ptCount val="%[3]d"/>`, kind, reference, len(points))
		for i, p := range points {
			switch {
			case p.sort == valueBlank, kind == "num" && p.sort == valueText:
				continue
			case kind == "num":
				b = appendNumber(fmt.Appendf(b, `<pt idx="%d"><v>`, i), p.number)
			default:
				b = appendEscaped(fmt.Appendf(b, `<pt idx="%d"><v>`, i), p.label())
			}
			b = append(b, "</v></pt>"...)
		}
		return fmt.Appendf(b, "</%sCache></%[1]sRef>", kind)
	})
}
