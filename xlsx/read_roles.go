package xlsx

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"

	"grantplan/internal/grid"
	"grantplan/internal/parse"
)

// dataRecords leaves out the repeated headers, notes, headings and totals of a table.
func (r *reader) dataRecords(s *source) []record {
	data := make([]record, 0, len(s.records))
	sums := newRunningSums(len(s.places))
	for i, rec := range s.records {
		last := i == len(s.records)-1
		switch {
		case s.repeatsHeader(rec):
			r.checkRepeatedHeader(s, rec)
		case r.isTotal(s, rec, sums):
			sums.endGroup()
		case r.isNote(s, rec, last && len(data) > 0 && rec.Number > data[len(data)-1].Number+1):
		default:
			data = append(data, rec)
			sums.add(r.figures(s, rec, sums.scratch))
		}
	}
	return data
}

func (s *source) repeatsHeader(rec record) bool {
	count := 0
	for i, cell := range rec.cells {
		if cell == nil {
			continue
		}
		header := s.cells.Cell(s.places[i].Row, s.places[i].Col)
		if cell.Kind != grid.Text || header == nil || !strings.EqualFold(parse.Tidy(cell.Text), parse.Tidy(header.Text)) {
			return false
		}
		count++
	}
	return count > 1
}

// checkRepeatedHeader refuses a second table with a column that the first lacks, since it would not be read.
func (r *reader) checkRepeatedHeader(s *source, rec record) {
	for _, h := range s.headingsOf(rec.Row, newVocabulary(s.decl)) {
		if h.column >= 0 && !s.has(h.column) && !s.lacking.has(h.column) {
			r.AddError(CodeHeader, h.at, fmt.Sprintf("The column %s is not in the first header, in row %d.", quoted(h.text), s.header),
				"Add it there too, so that the sheet is one table.")
		}
	}
}

// isComplete reports whether a record has all the cells that a row of data must have.
func (s *source) isComplete(rec record) bool {
	for i := range s.decl.Columns {
		if s.decl.Columns[i].Required && s.has(i) && rec.cells[i] == nil {
			return false
		}
	}
	return true
}

var noteMarks = regexp.MustCompile(`(?i)^\s*([*#†]|//|(notes?|nota|notas|n\.?b\.?|sources?|fuente|font|quelle|bron|comments?|remarks?|hinweis|remarque)\s*:)`)

// isNote recognises a row with nothing but one piece of text. Unless that is plainly a note, the user is told,
// because it might be a row of data that was never finished.
func (r *reader) isNote(s *source, rec record, isFooter bool) bool {
	var only *grid.Cell
	for _, cell := range rec.cells {
		if cell != nil && (cell.Kind != grid.Text || only != nil && only != cell) {
			return false
		}
		if cell != nil {
			only = cell
		}
	}
	switch {
	case rec.spread, noteMarks.MatchString(only.Text):
		return true
	case s.isComplete(rec), !isFooter && !only.Is(grid.Bold) && !isProse(only.Text):
		return false
	}
	r.AddWarning(CodeRowRole, s.at(rec.Number, only),
		fmt.Sprintf("The row %s is taken for a note or a heading, and is not read.", quoted(only.Text)),
		`If it is data, fill in its other cells. If it is a note, start it with "Note:".`)
	return true
}

func isProse(text string) bool {
	return len(strings.Fields(text)) >= 5 || strings.Contains(text, ":")
}

var totalWords = strings.Fields(`total totals totales totaux totale totali totais totaal subtotal subtotals subtotale
	subtotaal grandtotal soustotal totalgeneral eindtotaal sum suma soma somma somme summe gesamt gesamtsumme insgesamt
	zwischensumme gesamtergebnis average`)

// totalLabel returns the first cell of a row that speaks of a total, and whether it says nothing else.
// It looks no further right than the first figure of the table, so as to leave out notes beside the data.
func (s *source) totalLabel(rec record) (label *grid.Cell, plain bool) {
	for i := range rec.Cells {
		cell := &rec.Cells[i]
		column := slices.Index(rec.cells, cell)
		if column >= 0 && s.decl.Columns[column].Kind.IsNumber() && cell.Kind == grid.Number {
			break
		}
		if cell.Kind != grid.Text || len(cell.Text) < len("sum") {
			continue
		}
		typed := parse.Words(cell.Text)
		if slices.Contains(totalWords, strings.Join(typed, "")) {
			return cell, true
		}
		if len(typed) > 1 && (slices.Contains(totalWords, typed[0]) || slices.Contains(totalWords, typed[len(typed)-1])) {
			return cell, false
		}
	}
	return nil, false
}

// isTotal recognises a total row. A person or a project may be called Total too, so a label is not enough: the row
// must also lack what data has, or hold the sums of the rows above.
func (r *reader) isTotal(s *source, rec record, sums *runningSums) bool {
	label, plain := s.totalLabel(rec)
	complete, column := s.isComplete(rec), slices.Index(rec.cells, label)
	if complete && (label == nil || column < 0) {
		return false
	}
	addsUp := slices.ContainsFunc(rec.cells, func(c *grid.Cell) bool { return c != nil && c.Is(grid.Sum) }) ||
		sums.match(r.figures(s, rec, sums.scratch), plain || !complete)
	switch {
	case label == nil:
		return addsUp && s.hasOnlyFigures(rec, nil)
	case !complete:
		return s.hasOnlyFigures(rec, label) || (plain || addsUp) && !s.hasDates(rec) && !r.realTotals[Fold(label.Text)]
	case r.realTotals[Fold(label.Text)] && s.decl.Columns[column].List != "":
		return false
	case !addsUp || !plain && s.hasDates(rec) || r.isReferredTo(s, label.Text):
		r.keepTotal(s, rec, label, plain && s.decl.Columns[column].List == "")
		return false
	case !plain:
		r.AddWarning(CodeRowRole, s.at(rec.Number, label),
			fmt.Sprintf("The row %s adds up the rows above, so it is taken for a total and is not read.", quoted(label.Text)),
			"If it is data, move it to the top of the table.")
	}
	return true
}

func (r *reader) keepTotal(s *source, rec record, label *grid.Cell, warn bool) {
	if r.realTotals == nil {
		r.realTotals = map[string]bool{}
	}
	r.realTotals[Fold(label.Text)] = true
	if warn && !r.isReferredTo(s, label.Text) {
		r.AddWarning(CodeRowRole, s.at(rec.Number, label),
			fmt.Sprintf("%s is read as a name, because its figures are not the sums of the rows above.", quoted(label.Text)),
			"If the row is a total, delete it.")
	}
}

// isReferredTo reports whether another sheet uses a name of this sheet in a row that is surely data.
func (r *reader) isReferredTo(s *source, name string) bool {
	if r.referred == nil {
		r.referred = r.totalsReferredTo()
	}
	return r.referred[[2]string{s.decl.Name, Fold(name)}]
}

// totalsReferredTo lists, by defining sheet, the names in complete rows that do not add up the rows above them.
func (r *reader) totalsReferredTo() map[[2]string]bool {
	referred := map[[2]string]bool{}
	for _, s := range r.sources {
		if s.decl.Settings {
			continue
		}
		sums := newRunningSums(len(s.places))
		for _, rec := range s.records {
			label, _ := s.totalLabel(rec)
			figures := r.figures(s, rec, sums.scratch)
			if label != nil && (!s.isComplete(rec) || sums.group.rows > 1 && sums.match(figures, true)) {
				sums.endGroup()
				continue
			}
			sums.add(figures)
			s.noteReferences(rec, referred)
		}
	}
	return referred
}

func (s *source) noteReferences(rec record, referred map[[2]string]bool) {
	for i, cell := range rec.cells {
		if sheet := s.decl.Columns[i].List; sheet != "" && cell != nil {
			for _, name := range splitList(cell.Text) {
				referred[[2]string{sheet, Fold(name)}] = true
			}
		}
	}
}

// hasOnlyFigures reports whether a record has nothing of its own but quantities and perhaps a label.
func (s *source) hasOnlyFigures(rec record, label *grid.Cell) bool {
	for i, cell := range rec.cells {
		if cell != nil && cell != label && !rec.borrowed.has(i) && !s.decl.Columns[i].Kind.IsNumber() {
			return false
		}
	}
	return true
}

func (s *source) hasDates(rec record) bool {
	for i, cell := range rec.cells {
		if cell != nil && s.decl.Columns[i].Kind.IsDate() && (cell.Kind != grid.Text || strings.ContainsAny(cell.Text, "0123456789")) {
			return true
		}
	}
	return false
}

// figures returns the quantities of a record, with 0 for everything else.
func (r *reader) figures(s *source, rec record, into []float64) []float64 {
	clear(into)
	for i, cell := range rec.cells {
		if cell == nil || !s.decl.Columns[i].Kind.IsNumber() {
			continue
		}
		if into[i] = cell.Number; cell.Kind == grid.Text {
			into[i] = r.parseNumber(cell.Text).Under(r.numbers.convention())
		}
	}
	return into
}

// runningSums adds up each column, over the whole table and since the last total.
type runningSums struct {
	all, group subtotal
	scratch    []float64
}

type subtotal struct {
	rows int
	sums []float64
}

func newRunningSums(columns int) *runningSums {
	zeros := func() []float64 { return make([]float64, columns) }
	return &runningSums{subtotal{sums: zeros()}, subtotal{sums: zeros()}, zeros()}
}

func (t *runningSums) add(figures []float64) {
	for _, s := range []*subtotal{&t.all, &t.group} {
		s.rows++
		for i, x := range figures {
			s.sums[i] += x
		}
	}
}

func (t *runningSums) endGroup() {
	t.group.rows = 0
	clear(t.group.sums)
}

// match reports whether figures are the sums so far. If loosely, one is enough, as others may be averages.
func (t *runningSums) match(figures []float64, loosely bool) bool {
	return t.all.match(figures, loosely) || t.group.match(figures, loosely)
}

// match allows for sums that were rounded and typed in. One row is easily equalled, so then every figure must agree.
func (s *subtotal) match(figures []float64, loosely bool) bool {
	agree, differ := 0, 0
	for i, x := range figures {
		switch {
		case x == 0:
		case math.Abs(x-s.sums[i]) <= 1e-4*math.Abs(x):
			agree++
		default:
			differ++
		}
	}
	return agree > 0 && (loosely && s.rows > 1 || differ == 0)
}
