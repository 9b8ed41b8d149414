package xlsx

import (
	"cmp"
	"fmt"
	"iter"
	"slices"
	"strings"

	"grantplan/internal/workbook/grid"
	"grantplan/internal/workbook/parse"
	"grantplan/internal/workbook/schema"
)

var (
	totalWords = strings.Fields(`total totals totales totaux totale totali totais totaal subtotal subtotals subtotale
		subtotaal eindtotaal sum suma soma somma somme summe gesamt gesamtsumme insgesamt zwischensumme gesamtergebnis
		average`)
	// totalFillers go with those words without making a name of them: "Grand total", "Total for all staff".
	totalFillers = strings.Fields(`grand sub sous general overall all for of per the de del project projects staff
		effort person persons months pm pms hours wp wps work packages budget cost costs`)
)

// A label is a cell that speaks of a total.
type label struct {
	*grid.Cell
	column int  // that is declared, or -1
	plain  bool // it says nothing else, or only what is added up: "Total PMs", but not "Total synthesis"
}

// isGivenName holds for the words for a sum that people are called.
func (l label) isGivenName() bool {
	return slices.Contains([]string{"sum", "suma", "soma"}, parse.Key(l.Text))
}

// totalLabel returns the first label of a row, or the zero label. It looks no further right than the first figure,
// so as to leave out notes beside the data.
func (s *source) totalLabel(rec record) label {
	complete := s.isComplete(rec)
	for i := range rec.Cells {
		cell := &rec.Cells[i]
		column := slices.Index(rec.cells, cell)
		if column >= 0 && s.decl.Columns[column].Kind.IsNumber() && cell.Kind == grid.Number {
			break
		}
		if cell.Kind != grid.Text || len(cell.Text) < len("sum") ||
			complete && (column < 0 || !s.decl.Columns[column].Required) {
			continue
		}
		typed := parse.Words(cell.Text)
		if len(typed) > 0 && (isTotalWord(typed[0]) || isTotalWord(typed[len(typed)-1])) {
			return label{cell, column, isPlain(typed, s.owner(rec, column))}
		}
	}
	return label{}
}

func isTotalWord(word string) bool { return slices.Contains(totalWords, word) }

func isPlain(typed []string, owner string) bool {
	return !slices.ContainsFunc(typed, func(word string) bool {
		return !isTotalWord(word) && !slices.Contains(totalFillers, word) && !slices.Contains(parse.Words(owner), word)
	})
}

// owner returns the name from another sheet that a record belongs to, such as its project, or "".
func (s *source) owner(rec record, except int) string {
	for i, cell := range rec.cells {
		if c := &s.decl.Columns[i]; i != except && cell != nil && c.Required && c.List != "" {
			return cell.String()
		}
	}
	return ""
}

// A suspect is a row that may be a total, with the evidence for it.
type suspect struct {
	record
	label     label // zero if no cell speaks of a total
	complete  bool  // it has every cell that a row of data needs
	byFormula bool  // a formula in it adds up its own column
	rowsAdded int   // how many rows above its figures are the sum of
}

func (t suspect) isLabelled() bool { return t.label.Cell != nil }
func (t suspect) addsUp() bool     { return t.byFormula || t.rowsAdded > 0 }

// isTotal recognises a total row. A label is not enough, since a person or a project may be called Total too.
func (r *reader) isTotal(s *source, rec record, figures []float64, sums *runningSums) bool {
	t := suspect{record: rec, label: s.totalLabel(rec), complete: s.isComplete(rec), byFormula: rec.hasSum()}
	if t.complete && !t.isLabelled() {
		return t.byFormula && r.isUnlabelledTotal(s, rec)
	}
	t.rowsAdded = sums.match(figures, t.label.plain || !t.complete)
	switch {
	case !t.isLabelled():
		return s.isBareSum(t)
	case !t.complete:
		return r.isLabelledSum(s, t)
	case t.label.plain:
		return t.byFormula || r.isPlainTotal(s, rec, t.label, t.addsUp())
	}
	return r.isTotalInLongerLabel(s, t)
}

// isBareSum holds for sums that stand alone below their columns.
func (s *source) isBareSum(t suspect) bool { return t.addsUp() && s.hasOnlyFigures(t.record, nil) }

// isLabelledSum decides on a row that speaks of a total, and lacks cells that data must have. Two signs settle it.
// One is enough unless the label is a name, in which case the row is data that was never finished.
func (r *reader) isLabelledSum(s *source, t suspect) bool {
	switch {
	case t.label.plain && t.addsUp():
		return true
	case r.isName(s, t.label):
		return false
	}
	return t.label.plain || t.addsUp() || s.hasOnlyFigures(t.record, t.label.Cell)
}

// isTotalInLongerLabel decides on a row such as "Total synthesis", which could be read as data.
func (r *reader) isTotalInLongerLabel(s *source, t suspect) bool {
	if !t.addsUp() || r.isName(s, t.label) || s.equalsByChance(t) {
		return false
	}
	r.warnPossibleTotal(s, t.record, t.label.Cell)
	return true
}

// equalsByChance holds for a row with dates of its own, whose figures only repeat those of the one row above.
func (s *source) equalsByChance(t suspect) bool {
	return t.rowsAdded == 1 && !t.byFormula && s.hasDates(t.record)
}

func (r *reader) warnPossibleTotal(s *source, rec record, name *grid.Cell) {
	r.AddWarning(CodeRowRole, s.at(rec.Number, name),
		fmt.Sprintf("The row %s adds up other rows, so it is taken for a total and is not read.", quoted(name.String())),
		"If it is data, move it to the top of the table, with its figures typed in.")
}

// isUnlabelledTotal decides on a row that could be read as data, but has a formula that adds up its own column:
// "All staff", or a work package above its tasks.
func (r *reader) isUnlabelledTotal(s *source, rec record) bool {
	i := slices.IndexFunc(s.decl.Columns, func(c schema.Column) bool {
		return c.Kind == schema.Text && c.Required && c.Key && c.List == ""
	})
	if i < 0 || rec.cells[i] == nil || r.isReferredTo(s.decl.Name, rec.cells[i].String()) {
		return false
	}
	name := rec.cells[i]
	if s.owner(rec, i) == "" { // a name that nothing uses, so nothing is lost with it
		r.warnPossibleTotal(s, rec, name)
		return true
	}
	r.AddError(CodeAmbiguous, s.at(rec.Number, name),
		fmt.Sprintf("The row %s is ambiguous: its formula adds up other rows, which would then count twice.",
			quoted(name.String())), `If it is a total, delete it or call it "Total". If not, type its figure in.`)
	return false
}

// isPlainTotal decides on a row that is called Total, and could be read as data.
func (r *reader) isPlainTotal(s *source, rec record, l label, addsUp bool) bool {
	c, at := &s.decl.Columns[l.column], s.at(rec.Number, l.Cell)
	defines := c.Kind == schema.Text && c.List == ""
	switch {
	case r.isName(s, l):
		if addsUp && defines {
			r.AddWarning(CodeRowRole, at,
				fmt.Sprintf("%s adds up the rows above, but is read as a name because other sheets use it.", quoted(l.Text)),
				"If it is a total, delete it, along with the total rows of those sheets.")
		}
		return false
	case l.isGivenName() && !addsUp:
		return false
	case defines && c.Key && s.isOnlyRowOf(s.owner(rec, l.column)): // a project with a single work package
		r.namedTotal[mention{c.Header, Fold(l.Text)}] = s
		return false
	case defines && !addsUp:
		r.AddWarning(CodeRowRole, at,
			fmt.Sprintf("The row %s is taken for a total and is not read, though it is not the sum of the rows above.",
				quoted(l.Text)), "Check that no row is missing. If it is data, give it another name.")
	}
	return true
}

func (s *source) isOnlyRowOf(owner string) bool {
	if s.rowsOf == nil {
		s.rowsOf = map[string]int{}
		for _, rec := range s.records {
			s.rowsOf[Fold(s.owner(rec, -1))]++
		}
	}
	return owner != "" && s.rowsOf[Fold(owner)] == 1
}

// A mention is a folded name, with the sheet that defines it or the header that it stands under.
type mention struct{ place, name string }

// isName reports whether a label is a name that one sheet defines and another uses.
func (r *reader) isName(s *source, l label) bool {
	if l.column < 0 {
		return false
	}
	c := &s.decl.Columns[l.column]
	if definer := r.namedTotal[mention{c.Header, Fold(l.Text)}]; definer != nil && definer != s {
		return true
	}
	return (c.List != "" || l.column == 0) && r.isReferredTo(cmp.Or(c.List, s.decl.Name), l.Text)
}

// isReferredTo reports whether a sheet has a name that another sheet uses in a row that is surely data.
func (r *reader) isReferredTo(sheet, name string) bool {
	if r.referred == nil {
		r.referred = r.references()
	}
	return r.referred[mention{sheet, Fold(name)}]
}

func (r *reader) references() map[mention]bool {
	defined, referred := map[mention]bool{}, map[mention]bool{}
	for _, s := range r.sources {
		for _, rec := range s.records {
			if name := rec.cells[0]; name != nil {
				defined[mention{s.decl.Name, Fold(name.String())}] = true
			}
		}
	}
	for _, s := range r.sources {
		sums := newRunningSums(len(s.places))
		for _, rec := range s.records {
			l, figures := s.totalLabel(rec), r.figures(s, rec, sums.scratch)
			addsUp := l.plain && !l.isGivenName() && sums.match(figures, true) > 0
			if l.Cell != nil && (addsUp || rec.hasSum() || !s.isComplete(rec)) {
				sums.endGroup()
				continue
			}
			sums.add(figures)
			for m := range s.mentions(rec) {
				if defined[m] {
					referred[m] = true
				}
			}
		}
	}
	return referred
}

// mentions yields the names in a record that other sheets define.
func (s *source) mentions(rec record) iter.Seq[mention] {
	return func(yield func(mention) bool) {
		for i, cell := range rec.cells {
			sheet := s.decl.Columns[i].List
			if sheet == "" || cell == nil {
				continue
			}
			for _, name := range splitList(cell.String()) {
				if !yield(mention{sheet, Fold(name)}) {
					return
				}
			}
		}
	}
}

func (rec record) hasSum() bool {
	return slices.ContainsFunc(rec.cells, func(c *grid.Cell) bool { return c != nil && c.Is(grid.Sum) })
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
		if cell != nil && s.decl.Columns[i].Kind.IsDate() && strings.ContainsAny(cell.String(), "0123456789") {
			return true
		}
	}
	return false
}
