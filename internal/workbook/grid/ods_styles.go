package grid

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
)

// odsStyles holds the styles of an OpenDocument file, and numbers those that its cells use as .xlsx does.
type odsStyles struct {
	named   map[string]odsStyle // by family and name
	numbers map[string]numberStyle
	formats map[string]odsFormat // of the number styles that cells have used
	looks   []look
	indexOf map[look]int
}

// An odsStyle is what matters here of a style of any family. Blank fields are inherited.
type odsStyle struct {
	parent, numberStyle string
	weight, strike      string
	hidden              bool    // for a table
	width               float64 // for a column, in digits
}

// A look is a cell format of the workbook that is being written.
type look struct {
	code string
	font Traits // Bold and Struck
}

func newODSStyles() *odsStyles {
	return &odsStyles{named: map[string]odsStyle{}, numbers: map[string]numberStyle{},
		formats: map[string]odsFormat{}, looks: []look{{}}, indexOf: map[look]int{{}: 0}}
}

func (s *odsStyles) read(w *walker) {
	for depth := w.depth(); w.child(depth) && len(s.named)+len(s.numbers) < maxStyles; {
		switch name := w.attr("name"); string(w.name) {
		case "style":
			key := w.attr("family") + name
			s.named[key] = readODSStyle(w)
		case "number-style", "currency-style", "percentage-style", "date-style", "time-style", "text-style":
			s.numbers[name] = readNumberStyle(w)
		}
	}
}

func readODSStyle(w *walker) odsStyle {
	style := odsStyle{parent: w.attr("parent-style-name"), numberStyle: w.attr("data-style-name")}
	for depth := w.depth(); w.child(depth); {
		switch string(w.name) {
		case "text-properties":
			style.weight, style.strike = w.attr("font-weight"), w.attr("text-line-through-style")
		case "table-properties":
			style.hidden = w.attr("display") == "false"
		case "table-column-properties":
			style.width = digitsIn(w.attr("column-width"))
		}
	}
	return style
}

// digitsIn converts a length such as 2.26cm into Excel's unit of width, or 0.
func digitsIn(length string) float64 {
	const perInch, widest = 96.0 / 7, 255 // a digit of the default font has 7 pixels
	for unit, inches := range map[string]float64{"in": 1, "cm": 1 / 2.54, "mm": 1 / 25.4, "pt": 1.0 / 72} {
		if figure, ok := strings.CutSuffix(length, unit); ok {
			n, _ := strconv.ParseFloat(figure, 64)
			return min(n*inches*perInch, widest)
		}
	}
	return 0
}

// inherited returns a cell style with the blanks filled in from its ancestors.
func (s *odsStyles) inherited(name string) (style odsStyle) {
	const generations = 16 // ends a circle
	for range generations {
		own, ok := s.named["table-cell"+name]
		if !ok {
			break
		}
		style.numberStyle = cmp.Or(style.numberStyle, own.numberStyle)
		style.weight, style.strike = cmp.Or(style.weight, own.weight), cmp.Or(style.strike, own.strike)
		name = own.parent
	}
	return style
}

func (s odsStyle) isStruck() bool { return s.strike != "" && s.strike != "none" }

// index returns the number of the cell format that shows c as the named style does.
func (s *odsStyles) index(name string, c *odsCell) int {
	style := s.inherited(cmp.Or(name, "Default"))
	l := look{code: c.codeFor(s.format(style.numberStyle))}
	if style.weight == "bold" || atoi(style.weight) >= 600 {
		l.font |= Bold
	}
	isStruck := func(span string) bool { return s.named["text"+span].isStruck() }
	if style.isStruck() || slices.ContainsFunc(c.spans, isStruck) {
		l.font |= Struck
	}
	i, known := s.indexOf[l]
	if !known && len(s.looks) < maxStyles {
		i = len(s.looks)
		s.looks, s.indexOf[l] = append(s.looks, l), i
	}
	return i
}

// write writes the cell formats that were used.
func (s *odsStyles) write(out io.Writer) {
	const firstCustom = 164 // of the ids of number formats
	var codes, fonts, formats strings.Builder
	ids := map[string]int{"": 0}
	faces := []Traits{0, Bold, Struck, Bold | Struck}
	for _, face := range faces {
		fmt.Fprintf(&fonts, `<font><b val="%t"/><strike val="%t"/><sz val="10"/><name val="Arial"/></font>`,
			face&Bold != 0, face&Struck != 0)
	}
	for _, l := range s.looks {
		if _, known := ids[l.code]; !known {
			ids[l.code] = firstCustom + len(ids)
			fmt.Fprintf(&codes, `<numFmt numFmtId="%d" formatCode="%s"/>`, ids[l.code], escape(l.code))
		}
		fmt.Fprintf(&formats, `<xf numFmtId="%d" fontId="%d" fillId="0" borderId="0" xfId="0" applyNumberFormat="1"/>`,
			ids[l.code], slices.Index(faces, l.font))
	}
	fmt.Fprintf(out, `<styleSheet xmlns=%q>%s<fonts>%s</fonts><fills><fill><patternFill patternType="none"/></fill>`+
		`<fill><patternFill patternType="gray125"/></fill></fills><borders><border/></borders>`+
		`<cellStyleXfs count="1"><xf/></cellStyleXfs><cellXfs count="%d">%s</cellXfs></styleSheet>`,
		spreadsheetML, element("numFmts", codes.String()), &fonts, len(s.looks), &formats)
}
