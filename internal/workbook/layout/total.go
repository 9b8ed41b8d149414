package layout

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
)

// Total adds a row that sums the Sum fields over all rows, with live formulas. The values go in its other cells, and
// in any Sum field for which one is given; a blank with a colour or format only lends that to the sum.
// A table with subtotals needs TotalOf instead.
func (t *Table) Total(values ...Value) {
	if t.holdsSubtotals {
		t.fail(errors.New("a total of all rows would count the subtotals too"))
	}
	t.TotalOf("", values...)
}

// TotalOf is like Total, for the rows whose Group field holds the label. Labels are the program's own plain words,
// never a user's: a spreadsheet ignores their case, and reads * and ? as patterns.
func (t *Table) TotalOf(label string, values ...Value) { t.total(pick{label: label}, values) }

// TotalIn is like TotalOf, for those of the rows whose Year field holds the year. It shows the year in that field.
func (t *Table) TotalIn(year int, label string, values ...Value) { t.total(pick{label, year}, values) }

// Years returns, in order, the years of the rows whose Group field holds the label.
func (t *Table) Years(label string) (years []int) {
	for _, p := range t.whole.picks {
		if p.label == label && p.year != 0 {
			years = append(years, p.year)
		}
	}
	slices.Sort(years)
	return years
}

// A pick selects rows by their label and their year. A zero field selects all.
type pick struct {
	label string
	year  int
}

func (t *Table) total(rows pick, values []Value) {
	t.load(values)
	if rows.year != 0 && t.year >= 0 {
		t.row[t.year] = Int(rows.year)
	}
	if t.body < 0 {
		t.body = t.count
		if t.main { // a gap keeps totals out of what is sorted, filtered or pivoted
			for _, b := range t.bands {
				b.current().gap(gapHeight / 2)
			}
		}
	}
	t.fillSums(rows, &t.whole, 0, t.body)
	if rows.year == 0 && len(t.Years(rows.label)) > 1 {
		for i, f := range t.fields {
			if f.Monthly {
				t.row[i] = Value{}
			}
		}
	}
	t.write(roleTotal)
}

// Section rules off the rows so far, and starts those that the next subtotal sums.
func (t *Table) Section() {
	t.sectionStart = t.count
	for _, sums := range t.section.sums {
		clear(sums)
	}
}

// Subtotal is like Total, for the rows since the last Section or Subtotal. Further rows may follow it.
func (t *Table) Subtotal(values ...Value) {
	t.SubtotalOf("", values...)
	t.Section()
}

// SubtotalOf is like TotalOf, for the rows since the last Section or Subtotal. It leaves the section open.
func (t *Table) SubtotalOf(label string, values ...Value) {
	t.load(values)
	t.fillSums(pick{label: label}, &t.section, t.sectionStart, t.count)
	t.write(roleSubtotal)
}

// fillSums puts the sum of the table's rows from..to-1 into each Sum field that is blank.
func (t *Table) fillSums(rows pick, sums *tallies, from, to int) {
	if rows.label != "" && t.group < 0 || rows.year != 0 && (t.year < 0 || rows.label == "") {
		t.fail(errors.New("a total by label needs a Group field, and one by year a label and a Year field"))
		return
	}
	for i, f := range t.fields {
		if v := &t.row[i]; f.Sum && !f.Omit && v.kind == valueBlank {
			v.kind, v.text = valueNumber, t.sumFormula(rows, i, from, to)
			if v.text != "" {
				v.kind = valueFormula
			}
			v.number = sums.of(rows, i)
		}
	}
}

func (t *Table) sumFormula(rows pick, field, from, to int) string {
	b, _ := t.locate(field)
	areas := func(field int) []string { return t.areas(b.current(), field, from, to) }
	terms := areas(field)
	switch {
	case rows.label == "":
		for k := range terms {
			terms[k] = "SUM(" + terms[k] + ")"
		}
	case rows.year == 0:
		for k, labels := range areas(t.group) {
			terms[k] = "SUMIF(" + labels + `,"` + rows.label + `",` + terms[k] + ")"
		}
	default:
		years := areas(t.year)
		for k, labels := range areas(t.group) {
			terms[k] = fmt.Sprintf(`SUMIFS(%s,%s,"%s",%s,%d)`, terms[k], labels, rows.label, years[k], rows.year)
		}
	}
	return strings.Join(terms, "+")
}

// areas returns references to a field in the table's rows from..to-1, one for each tab that they stand on.
func (t *Table) areas(on *tab, field, from, to int) (references []string) {
	b, column := t.locate(field)
	for k := len(b.runs) - 1; k >= 0 && from < to; k-- {
		if r := b.runs[k]; r.start < to {
			first := max(from, r.start)
			t.formula = r.tab.appendArea(t.formula[:0], on, column, r.top+first-r.start, column, r.top+to-1-r.start)
			references = append(references, string(t.formula))
			to = first
		}
	}
	return references
}

// resolve turns a formula or SumOf in the row being written into the spreadsheet's notation.
func (t *Table) resolve(field int, v *Value) {
	home, _ := t.locate(field)
	if v.kind == valueSum {
		t.resolveSum(home.current(), v)
		return
	}
	b := t.formula[:0]
	for rest := v.text; rest != ""; {
		text, name, found := strings.Cut(rest, "{")
		b = append(b, text...)
		if !found {
			break
		}
		name, rest, _ = strings.Cut(name, "}")
		firstName, lastName, soFar := strings.Cut(name, ":")
		first, last := t.fieldNamed(firstName), t.fieldNamed(cmp.Or(lastName, firstName))
		switch {
		case first < 0 || last < first:
			t.fail(fmt.Errorf("the formula %s names no field", v.text))
			return
		case soFar:
			b = t.appendSoFar(b, home.current(), t.place(first), t.place(last+1))
		default:
			b = t.appendAcross(b, home.current(), t.place(first), t.place(first+1))
		}
	}
	v.text, t.formula = string(b), b
}

// fieldNamed returns the field with that number in a formula, or -1.
func (t *Table) fieldNamed(number string) int {
	field, err := strconv.Atoi(number)
	if err != nil || field >= len(t.fields) {
		return -1
	}
	return field
}

// appendSoFar writes references to the fields shown[from:to] of every row up to the one being written.
func (t *Table) appendSoFar(formula []byte, on *tab, from, to int) []byte {
	if from == to {
		return append(formula, '0')
	}
	b, left := t.locate(t.shown[from])
	end, rows := min(to, b.to), t.count+1
	for k, r := range slices.Backward(b.runs) {
		formula = r.tab.appendArea(formula, on, left, r.top, left+end-1-from, r.top+rows-1-r.start)
		rows = r.start
		if k > 0 {
			formula = append(formula, ',')
		}
	}
	if end < to {
		return t.appendSoFar(append(formula, ','), on, end, to)
	}
	return formula
}

func (t *Table) resolveSum(on *tab, v *Value) {
	from, to := int(v.from), int(v.to)
	v.kind = valueNumber
	if t.place(from) >= t.place(to+1) {
		return
	}
	var sum tally
	for _, i := range t.shown[t.place(from):t.place(to+1)] {
		sum.add(t.row[i].number)
	}
	t.formula = append(t.appendAcross(append(t.formula[:0], "SUM("...), on, t.place(from), t.place(to+1)), ')')
	v.kind, v.text, v.number = valueFormula, string(t.formula), sum.value()
}

// appendAcross writes a reference to the fields shown[from:to] of the row being written.
func (t *Table) appendAcross(formula []byte, on *tab, from, to int) []byte {
	if from == to {
		return append(formula, '0')
	}
	b, left := t.locate(t.shown[from])
	end, here := min(to, b.to), b.current()
	formula = here.appendArea(formula, on, left, here.row+1, left+end-1-from, here.row+1)
	if end < to {
		return t.appendAcross(append(formula, ','), on, end, to)
	}
	return formula
}

// tallies are the sums of a table's fields, for each label and year that its rows have.
type tallies struct {
	picks  []pick // in the order in which they came
	sums   [][]tally
	places map[pick]int
	last   int // the place of the latest row, which the next is likely to share
}

// tallyRow counts the row just written wherever a formula over its place would.
func (t *Table) tallyRow(as role) {
	t.holdsSubtotals = t.holdsSubtotals || as == roleSubtotal
	var rows pick
	if t.group >= 0 {
		rows.label = t.row[t.group].text
	}
	t.section.add(rows, t.row)
	if t.year >= 0 && rows.label != "" {
		rows.year = int(t.row[t.year].number)
	}
	t.whole.add(rows, t.row)
}

func (all *tallies) add(rows pick, row []Value) {
	if len(all.picks) == 0 || all.picks[all.last] != rows {
		all.last = all.place(rows, len(row))
	}
	for i, sums := 0, all.sums[all.last]; i < len(row); i++ {
		if x := row[i].number; x != 0 {
			sums[i].add(x)
		}
	}
}

func (all *tallies) place(rows pick, fields int) int {
	at, known := all.places[rows]
	if !known {
		if all.places == nil {
			all.places = map[pick]int{}
		}
		at, all.picks, all.sums = len(all.picks), append(all.picks, rows), append(all.sums, make([]tally, fields))
		all.places[rows] = at
	}
	return at
}

// of returns the sum of a field over some rows.
func (all *tallies) of(rows pick, field int) float64 {
	var total tally
	for at, p := range all.picks {
		if (rows.label == "" || rows.label == p.label) && (rows.year == 0 || rows.year == p.year) {
			total.join(all.sums[at][field])
		}
	}
	return total.value()
}

// A tally adds numbers as if they were the decimals that they stand for.
type tally struct {
	sum, lost float64 // Knuth's two-sum keeps what each addition rounds off
	size      float64 // the sum of the magnitudes, which bounds the error that the terms came with
}

func (t *tally) add(x float64) {
	sum := t.sum + x
	kept := sum - t.sum
	t.lost += (t.sum - (sum - kept)) + (x - kept)
	t.sum, t.size = sum, t.size+math.Abs(x)
}

func (t *tally) join(other tally) {
	size := t.size + other.size
	t.add(other.sum)
	t.lost, t.size = t.lost+other.lost, size
}

// value returns the sum to the 15 digits that are sure, so that 0.1 + 0.2 is 0.3.
func (t *tally) value() float64 {
	if t.size < 1e-7 || t.size >= 1e15 {
		return t.sum + t.lost
	}
	scale := math.Pow10(14 - int(math.Floor(math.Log10(t.size))))
	return math.Round((t.sum+t.lost)*scale) / scale
}
