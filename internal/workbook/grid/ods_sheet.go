package grid

import (
	"cmp"
	"errors"
	"fmt"
	"html"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// A sheetTranscoder turns one table into a worksheet. OpenDocument gives no cell its address: it counts them, and
// says how often a row, a column or a cell repeats. Blank ones are only counted, as they often fill the whole sheet.
type sheetTranscoder struct {
	*transcoder
	columns []columnRun
	row     int // the last that was read
	started bool
	cells   []cellRun // of the row that is being read
	merges  []Range
}

// A columnRun is some equal columns, up to and including the last.
type columnRun struct {
	last      int
	width     float64 // in digits; 0 if it is not given
	cellStyle string
}

// A cellRun is some equal cells of a row.
type cellRun struct {
	first, count int
	xml          string // all of a <c> element that follows its address; "" for a blank one
	down, across int    // the size of the merged range that each starts
}

var errOutside = errors.New("a cell lies outside the sheet")

func (s *sheetTranscoder) transcode(w *walker) {
	fmt.Fprintf(s.out, `<worksheet xmlns=%q>`, spreadsheetML)
	s.readGroup(w)
	s.start()
	var merges strings.Builder
	for _, m := range s.merges {
		fmt.Fprintf(&merges, `<mergeCell ref="%s:%s"/>`, CellName(m.Top, m.Left), CellName(m.Bottom, m.Right))
	}
	s.out.WriteString("</sheetData>" + element("mergeCells", merges.String()) + "</worksheet>")
	w.err = cmp.Or(w.err, s.reserve(int64(merges.Len())))
}

// readGroup reads the columns and rows inside an element. They may be grouped for outlines or for printing.
func (s *sheetTranscoder) readGroup(w *walker) {
	for depth := w.depth(); w.child(depth); {
		switch string(w.name) {
		case "table-column":
			s.readColumn(w)
		case "table-row":
			s.readRow(w)
		case "table-columns", "table-header-columns", "table-column-group",
			"table-rows", "table-header-rows", "table-row-group":
			s.readGroup(w)
		}
	}
}

// count reads how often something repeats or how far it spans. Any count past the sheet's end is as good as another.
func count(text string) int { return min(max(atoi(text), 1), maxRows+1) }

func (s *sheetTranscoder) readColumn(w *walker) {
	if done := itemAt(s.columns, len(s.columns)-1).last; done < maxColumns {
		s.columns = append(s.columns, columnRun{min(maxColumns, done+count(w.attr("number-columns-repeated"))),
			s.styles.named["table-column"+w.attr("style-name")].width, w.attr("default-cell-style-name")})
	}
}

// start writes what comes before the rows.
func (s *sheetTranscoder) start() {
	if s.started {
		return
	}
	var widths strings.Builder
	for i, c := range s.columns {
		if c.width > 0 {
			fmt.Fprintf(&widths, `<col min="%d" max="%d" width="%.2f" customWidth="1"/>`,
				itemAt(s.columns, i-1).last+1, c.last, c.width)
		}
	}
	s.out.WriteString(element("cols", widths.String()) + "<sheetData>")
	s.started, s.written = true, s.written+int64(widths.Len())
}

func (s *sheetTranscoder) readRow(w *walker) {
	repeats, cellStyle := count(w.attr("number-rows-repeated")), w.attr("default-cell-style-name")
	visibility := w.attr("visibility")
	s.cells = s.cells[:0]
	size := int64(0)
	for depth, col := w.depth(), 1; w.child(depth); {
		if !w.is("table-cell") && !w.is("covered-table-cell") {
			continue
		}
		c := readODSCell(w)
		if !c.covered && (c.holdsSomething() || c.down > 1 || c.across > 1) {
			size += s.addCell(w, &c, col, cmp.Or(c.style, cellStyle))
		}
		col = min(col+c.repeats, maxColumns+1)
	}
	top := s.row + 1
	s.row = min(s.row+repeats, maxRows+1)
	switch {
	case len(s.cells) == 0 || w.err != nil:
	case s.row > maxRows:
		w.err = errOutside
	default:
		w.err = s.reserve(int64(repeats) * (size + int64(len(`<row r="1"></row>`))))
		for row := top; row <= s.row && w.err == nil; row++ {
			w.err = s.writeRow(row, visibility != "" && visibility != "visible")
		}
	}
}

// addCell adds a cell and its repeats to the row, and returns about how many bytes they will take. A cell with no
// style of its own or of its row takes that of its column, so the repeats may differ.
func (s *sheetTranscoder) addCell(w *walker, c *odsCell, col int, style string) (size int64) {
	end := col + c.repeats
	if end > maxColumns+1 {
		w.err = errOutside
	}
	content := ""
	if c.holdsSomething() {
		content = s.content(c)
	}
	for col < end && w.err == nil {
		i, _ := slices.BinarySearchFunc(s.columns, col, func(c columnRun, col int) int { return c.last - col })
		column := itemAt(s.columns, i)
		run := cellRun{first: col, count: min(end-1, cmp.Or(column.last, maxColumns)) - col + 1,
			down: c.down, across: c.across}
		if content != "" {
			run.xml = `" s="` + strconv.Itoa(s.styles.index(cmp.Or(style, column.cellStyle), c)) + content
		}
		s.cells, col = append(s.cells, run), col+run.count
		size += int64(run.count) * int64(len(`<c r="A1`)+len(run.xml))
		if exceeds(size, s.file.limits.UnpackedBytes) {
			w.err = s.reserve(size)
		}
	}
	return size
}

func (s *sheetTranscoder) writeRow(row int, hidden bool) error {
	s.start()
	number := strconv.Itoa(row)
	s.out.WriteString(`<row r="` + number)
	if hidden {
		s.out.WriteString(`" hidden="1`)
	}
	s.out.WriteString(`">`)
	for _, run := range s.cells {
		for col := run.first; col < run.first+run.count; col++ {
			if run.xml != "" {
				s.out.WriteString(`<c r="` + ColumnName(col) + number)
				s.out.WriteString(run.xml)
			}
			if run.down > 1 || run.across > 1 {
				s.merges = append(s.merges, Range{row, col, min(row+run.down-1, maxRows), min(col+run.across-1, maxColumns)})
			}
		}
	}
	s.out.WriteString("</row>")
	if len(s.merges) > maxMerges {
		return tooMany("merged ranges", maxMerges)
	}
	return nil
}

// An odsCell is a table-cell element.
type odsCell struct {
	kind, value, currency string
	formula, style        string
	repeats, down, across int
	covered               bool   // by a merged range
	shown                 string // its paragraphs
	hasParagraph          bool
	spans                 []string // the styles of parts of its text
}

func (c *odsCell) holdsSomething() bool { return c.value != "" || c.shown != "" || c.formula != "" }

func readODSCell(w *walker) odsCell {
	c := odsCell{covered: w.is("covered-table-cell"), repeats: 1, down: 1, across: 1}
	for name, raw := range w.attributes {
		switch value := string(raw); string(name) {
		case "value-type": // LibreOffice gives a second, which alone can say "error"
			if c.kind == "" || value == "error" {
				c.kind = value
			}
		case "value", "date-value", "time-value", "boolean-value", "string-value":
			c.value = cmp.Or(html.UnescapeString(value), c.value)
		case "currency":
			c.currency = html.UnescapeString(value)
		case "formula":
			c.formula = html.UnescapeString(value)
		case "style-name":
			c.style = html.UnescapeString(value)
		case "number-columns-repeated":
			c.repeats = count(value)
		case "number-rows-spanned":
			c.down = count(value)
		case "number-columns-spanned":
			c.across = count(value)
		}
	}
	w.chars = w.chars[:0]
	for depth := w.depth(); w.child(depth); {
		if w.is("p") || w.is("h") { // and not a note or a picture
			if c.hasParagraph {
				w.chars = append(w.chars, '\n')
			}
			c.hasParagraph = true
			c.readText(w)
		}
	}
	c.shown = string(w.chars)
	return c
}

// readText adds the text of the paragraph or span just opened to the walker's.
func (c *odsCell) readText(w *walker) {
	const mostSpaces, mostSpans = 100, 100
	keep := w.keep
	w.keep = true
	for depth := w.depth(); w.child(depth); {
		switch string(w.name) {
		case "s":
			w.chars = append(w.chars, strings.Repeat(" ", min(count(w.attr("c")), mostSpaces))...)
		case "tab":
			w.chars = append(w.chars, '\t')
		case "line-break":
			w.chars = append(w.chars, '\n')
		default:
			if w.is("span") && len(c.spans) < mostSpans {
				c.spans = append(c.spans, w.attr("style-name"))
			}
			c.readText(w)
		}
		if len(w.chars) > maxToken {
			w.err = errMalformed
		}
	}
	w.keep = keep
}

var (
	excelErrors = strings.Fields("#NULL! #DIV/0! #VALUE! #REF! #NAME? #NUM! #N/A")
	ownError    = regexp.MustCompile(`^Err:\d+$`)
)

// isError also knows the older way to save an error: as the number 0, with the error for its text.
func (c *odsCell) isError() bool {
	return c.kind == "error" || c.formula != "" && (slices.Contains(excelErrors, c.shown) || ownError.MatchString(c.shown))
}

// content returns a cell as the rest of a <c> element, from the end of its style.
func (s *sheetTranscoder) content(c *odsCell) string {
	formula, portable := excelFormula(c.formula)
	if formula != "" && c.kind == "" && !c.hasParagraph { // it was saved without its value
		return `"><f>` + escape(formula) + "</f></c>"
	}
	if !portable {
		formula = ""
	}
	kind, value := s.value(c)
	if kind == "str" && formula == "" {
		return `" t="inlineStr"><is><t xml:space="preserve">` + escapeText(value) + "</t></is></c>"
	}
	return `" t="` + kind + `">` + element("f", escape(formula)) + "<v>" + escapeText(value) + "</v></c>"
}

// value returns the type and the value of a cell in the terms of .xlsx. What is not the number or the date that it
// claims to be is the text that it shows.
func (s *sheetTranscoder) value(c *odsCell) (kind, value string) {
	var number float64
	var ok bool
	switch {
	case c.isError() && slices.Contains(excelErrors, c.shown):
		return "e", c.shown
	case c.isError():
		return "e", "#VALUE!"
	case c.kind == "boolean" && isTrue(c.value):
		return "b", "1"
	case c.kind == "boolean":
		return "b", "0"
	case c.kind == "string":
		return "str", cmp.Or(c.value, c.shown)
	case c.kind == "date":
		number, ok = s.file.serial(c.value)
	case c.kind == "time":
		number, ok = days(c.value)
	default:
		n, err := strconv.ParseFloat(c.value, 64)
		number, ok = n, err == nil
	}
	if !ok || math.IsInf(number, 0) || math.IsNaN(number) {
		return "str", cmp.Or(c.shown, c.value)
	}
	return "n", strconv.FormatFloat(number, 'g', -1, 64)
}

var duration = regexp.MustCompile(`^(-?)P(?:(\d+)D)?(?:T(?:(\d+)H)?(?:(\d+)M)?(?:(\d+(?:\.\d+)?)S)?)?$`)

// days reads a duration such as PT130H30M00S.
func days(text string) (float64, bool) {
	m := duration.FindStringSubmatch(text)
	if m == nil {
		return 0, false
	}
	seconds := 0.0
	for i, unit := range []float64{secondsPerDay, 60 * 60, 60, 1} {
		n, _ := strconv.ParseFloat(m[1]+m[2+i], 64) // 0 for a part that is left out
		seconds += n * unit
	}
	return seconds / secondsPerDay, true
}
