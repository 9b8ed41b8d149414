package layout

import (
	"bytes"
	"cmp"
	"fmt"
	"math"
	"strconv"
	"strings"
)

// A tab is one sheet of the file. A Page has several if it outgrows one.
//
// Its rows are encoded here and compressed as they come. Excelize writes all that surrounds them, and does so last,
// when the widths of the columns and the extent of the tables are known.
type tab struct {
	writer *Writer
	name   string
	row    int    // the last one begun, from 1
	label  []byte // its number as text
	xml    []byte // rows that are not yet in chunks
	chunks []*chunk

	// Most cells are like the one before, in their style and often in their number, so those are encoded once.
	style  encoded[style]
	number encoded[float64]

	widths  []float64 // what each column needs; 0 if it is unused
	unsized []unsizedRow
	spreads [][2]int // column and row of text that is merged from there to the edge of the page
	merges  [][2]string
	links   [][2]string // cell and target
	breaks  []int       // rows that end a printed page
	depth   float64     // of the rows since the last of those, in points
	charts  []placedChart
	list    listing
}

// A listing is where a tab's main table stands. It is zero if there is none.
type listing struct {
	top, header, last int // rows: the first and last of the header, and the last of the body
	keys, columns     int
	filters           bool
}

// An unsizedRow has text that wraps at a width which is not final yet. So its height is worked out as late as can be,
// and patched in.
type unsizedRow struct {
	offset int // of the height's three digits in tab.xml
	height func() float64
}

// begin starts the next row. A height of 0 is the usual one.
func (t *tab) begin(height float64) {
	t.open()
	t.depth += cmp.Or(height, rowHeight)
	if height > 0 {
		t.xml = append(appendNumber(append(t.xml, `" customHeight="1" ht="`...), height), `">`...)
		return
	}
	t.xml = append(t.xml, `">`...)
}

// beginUnsized starts a row whose height is not known yet.
func (t *tab) beginUnsized(height func() float64) {
	t.open()
	t.depth += height() // near enough
	t.xml = append(t.xml, `" customHeight="1" ht="`...)
	t.unsized = append(t.unsized, unsizedRow{len(t.xml), height})
	t.xml = append(t.xml, `000">`...)
}

func (t *tab) open() {
	t.row++
	t.label = strconv.AppendInt(t.label[:0], int64(t.row), 10)
	t.xml = append(append(t.xml, `<row r="`...), t.label...)
}

func (t *tab) end() {
	const small = chunkSize / 16 // past this, growing step by step would cost more than a whole buffer
	t.xml = append(t.xml, "</row>"...)
	switch {
	case len(t.xml) >= chunkSize:
		t.flushRows()
		t.xml = t.writer.packer.buffer()
	case len(t.xml) > small && cap(t.xml) < chunkSize:
		t.xml = append(t.writer.packer.buffer(), t.xml...)
	}
}

// gap adds an empty row of that height.
func (t *tab) gap(height float64) {
	t.begin(height)
	t.end()
}

// flushRows hands the rows so far to the compressor.
func (t *tab) flushRows() {
	for _, row := range t.unsized {
		copy(t.xml[row.offset:], fmt.Sprintf("%03.0f", row.height()))
	}
	t.unsized = nil
	t.chunks = append(t.chunks, t.writer.packer.pack(t.xml))
}

// spreadRow adds a row of cells whose last one, which is text, runs to the edge of the page.
func (t *tab) spreadRow(as role, cells ...Value) {
	last, lines := len(cells)-1, 1
	for column := range cells {
		cells[column].style.role = as
		if column < last {
			lines = max(lines, t.fit(column, &cells[column]))
		}
	}
	t.beginSpread(as, last, &cells[last], lines)
	for column := range cells {
		t.cell(column, &cells[column])
	}
	t.end()
}

// beginSpread starts a row of at least so many lines, in which v will run from a column to the edge of the page.
func (t *tab) beginSpread(as role, column int, v *Value, lines int) {
	text := v.text
	t.beginUnsized(func() float64 {
		_, room := t.spreadExtent(column)
		return as.height(max(lines, LineCount(text, (room-2*cellPadding)*roleProse.fontSize()/as.fontSize())))
	})
	v.style.trait |= traitWrap
	t.spreads = append(t.spreads, [2]int{column, t.row})
}

// spreadExtent returns the last column of text that spreads from the given one, and the width that this gives it.
func (t *tab) spreadExtent(from int) (last int, room float64) {
	const narrowestNote = 40
	total := 0.0
	for last = 0; ; last++ {
		total += t.width(last)
		if last >= from {
			room += t.width(last)
		}
		wideEnough := total >= narrowestPage && room >= narrowestNote
		if wideEnough && (last+1 >= len(t.widths) || total >= widestPage) {
			return last, room
		}
	}
}

func (t *tab) width(column int) float64 {
	if column < len(t.widths) && t.widths[column] > 0 {
		return math.Ceil(t.widths[column]*2) / 2
	}
	return defaultWidth
}

func (t *tab) widen(column int, to float64) {
	for len(t.widths) <= column {
		t.widths = append(t.widths, 0)
	}
	t.widths[column] = max(t.widths[column], to)
}

// fit widens a column for v, and makes v wrap if it is too long for any. It returns how many lines v takes.
func (t *tab) fit(column int, v *Value) (lines int) {
	lines = 1
	switch v.kind {
	case valueBlank:
	case valueText:
		w, most := textWidth(v.text), float64(widestName)
		if v.style.format == FormatProse {
			most = widestProse
		}
		if w > most || strings.Contains(v.text, "\n") {
			w, v.style.trait = min(w, most), v.style.trait|traitWrap
			lines = LineCount(v.text, most)
		}
		if v.style.trait&traitIndent != 0 {
			w += cellPadding
		}
		t.widen(column, w+cellPadding)
	default:
		t.widen(column, numberWidth(v.number, v.style.format)+cellPadding)
	}
	return lines
}

// A cell's address is optional when its row has no holes, and is most of what does not compress. Simple readers
// count on it, so only sheets that are too long for them go without.
const mostAddressedRows = 10_000

// cell adds v to the current row, which takes its cells in order. A formula is in final notation by now.
func (t *tab) cell(column int, v *Value) {
	t.xml = append(t.xml, "<c"...)
	b := t.xml
	if t.row <= mostAddressedRows {
		b = append(append(append(append(b, ` r="`...), t.writer.columnName(column)...), t.label...), '"')
	}
	b = append(append(b, ` s="`...), t.styleID(v.effectiveStyle())...)
	switch v.kind {
	case valueBlank:
		b = append(b, `"/>`...)
	case valueText:
		b = appendText(b, v.text)
	case valueNumber:
		b = append(append(append(b, `"><v>`...), t.digits(v.number)...), "</v></c>"...)
	default:
		b = append(appendEscaped(append(b, `"><f>`...), v.text), "</f><v>"...)
		b = append(append(b, t.digits(v.number)...), "</v></c>"...)
	}
	t.xml = b
	if v.target != "" {
		t.links = append(t.links, [2]string{t.address(column, t.row), v.target})
	}
}

// An encoded is a value with its text.
type encoded[T comparable] struct {
	value T
	text  []byte
}

func (t *tab) styleID(s style) []byte {
	if last := &t.style; last.text == nil || last.value != s {
		last.value, last.text = s, strconv.AppendInt(last.text[:0], int64(t.writer.styles.number(s)), 10)
	}
	return t.style.text
}

func (t *tab) digits(x float64) []byte {
	if last := &t.number; last.text == nil || last.value != x {
		last.value, last.text = x, appendNumber(last.text[:0], x)
	}
	return t.number.text
}

func appendText(b []byte, text string) []byte {
	b = append(b, `" t="inlineStr"><is><t`...)
	if text[0] <= ' ' || text[len(text)-1] <= ' ' {
		b = append(b, ` xml:space="preserve"`...)
	}
	return append(appendEscaped(append(b, '>'), clipText(text, longestText)), "</t></is></c>"...)
}

// effectiveStyle returns v's style, with a format that suits its content. Text is marked as text, so that it is still
// not run after someone edits the cell, unless it is so long that older spreadsheets would show #### for it.
func (v *Value) effectiveStyle() style {
	const longestMarked = 255
	s := v.style
	switch {
	case v.kind == valueText && len(v.text) <= longestMarked:
		s.format = FormatText
	case v.kind == valueText, s.format == FormatText, s.format == FormatProse:
		s.format = 0
	}
	return s
}

func (t *tab) address(column, row int) string { return string(t.appendAddress(nil, column, row)) }

func (t *tab) appendAddress(b []byte, column, row int) []byte {
	return strconv.AppendInt(append(b, t.writer.columnName(column)...), int64(row), 10)
}

// qualify returns a reference into t that holds on any tab. Names have no apostrophes to double; see tabName.
func (t *tab) qualify(reference string) string { return "'" + t.name + "'!" + reference }

// appendArea writes a reference to some cells of t, for a formula on the given tab.
func (t *tab) appendArea(b []byte, on *tab, left, top, right, bottom int) []byte {
	if on != t {
		b = append(b, t.qualify("")...)
	}
	b = t.appendAddress(b, left, top)
	if left != right || top != bottom {
		b = t.appendAddress(append(b, ':'), right, bottom)
	}
	return b
}

// splice returns the tab's whole part: its rows inside the frame that excelize wrote.
func (t *tab) splice(frame []byte) ([]*chunk, error) {
	const rowsEnd = "</sheetData>"
	at := bytes.Index(frame, []byte(rowsEnd))
	if at < 0 {
		return nil, fmt.Errorf("sheet %s has no place for its rows", t.name)
	}
	pack := t.writer.packer.pack
	return append(append([]*chunk{pack(frame[:at:at])}, t.chunks...), pack(frame[at:])), nil
}
