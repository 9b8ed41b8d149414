package table

import (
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
	// givenNames are the words for a sum that people and grants are called.
	givenNames = []string{"sum", "suma", "soma"}
)

// totalWordsByInitial spares most words from being compared at all.
var totalWordsByInitial = func() (index [256][]string) {
	for _, word := range totalWords {
		index[word[0]] = append(index[word[0]], word)
	}
	return index
}()

// isTotalWord takes a word in any case.
func isTotalWord(word string) bool {
	return word != "" && slices.ContainsFunc(totalWordsByInitial[word[0]|lowerCase], func(known string) bool {
		return len(known) == len(word) && strings.EqualFold(known, word)
	})
}

// lowerCase is the bit that makes an ASCII letter small.
const lowerCase = 0x20

// MentionsTotal reports whether any word of a text speaks of a total.
func MentionsTotal(text string) bool { return slices.ContainsFunc(parse.Words(text), isTotalWord) }

// MayBeLabel reports whether the first or the last word of a text may speak of a total. It runs for every cell of an
// export, and so allocates nothing.
func MayBeLabel(text string) bool {
	isLetter := func(i int) bool { return 'a' <= text[i]|lowerCase && text[i]|lowerCase <= 'z' }
	start, end := 0, len(text)
	for start < end && !isLetter(start) {
		start++
	}
	for start < end && !isLetter(end-1) {
		end--
	}
	firstEnd, lastStart := start, end
	for firstEnd < end && isLetter(firstEnd) {
		firstEnd++
	}
	for lastStart > start && isLetter(lastStart-1) {
		lastStart--
	}
	return isTotalWord(text[start:firstEnd]) || firstEnd < end && isTotalWord(text[lastStart:end])
}

// A label is a cell that speaks of a total.
type label struct {
	*grid.Cell
	column int  // that is declared, or -1
	plain  bool // it says nothing else, or only what is added up: "Total PMs", but not "Total synthesis"
}

// findLabel returns the first label of a row, or the zero label. In a workbook it looks no further right than the first
// figure, so as to leave out notes beside the data.
func (c *Classifier) findLabel(rec Record, isWhole bool) label {
	for i := range rec.Cells {
		cell := &rec.Cells[i]
		if cell.Kind != grid.Number && !MayBeLabel(cell.Text) {
			continue
		}
		column := slices.Index(rec.Fields, cell)
		if column >= 0 && c.columns()[column].Kind.IsNumber() && cell.Kind == grid.Number && !c.AreEntries {
			break
		}
		if cell.Kind != grid.Text || isWhole && !c.takesLabel(column) {
			continue
		}
		typed := parse.Words(cell.Text)
		if len(typed) == 0 || !isTotalWord(typed[0]) && !isTotalWord(typed[len(typed)-1]) {
			continue
		}
		l := label{cell, column, c.isPlain(rec, column, typed)}
		if l.plain || !isWhole || column >= 0 && (c.AreEntries || c.columns()[column].Required) {
			return l
		}
	}
	return label{}
}

// takesLabel reports whether a word for a total counts in a column of a whole row. Where rows define things, only the
// required columns do: a project's funder may be Total, and a person's grade Average.
func (c *Classifier) takesLabel(column int) bool {
	if c.AreEntries || column < 0 {
		return c.AreEntries
	}
	own, isKey := &c.columns()[column], func(c schema.Column) bool { return c.Key }
	return own.Required || own.Kind == schema.Text && own.List == "" && !slices.ContainsFunc(c.columns(), isKey)
}

// isPlain allows the words of whoever or whatever the row belongs to, as in "Total KELP".
func (c *Classifier) isPlain(rec Record, column int, typed []string) bool {
	var owners []string
	for i, cell := range rec.Fields {
		if own := &c.columns()[i]; i != column && cell != nil && (own.Required || c.AreEntries) && own.List != "" {
			owners = append(owners, parse.Words(cell.String())...)
		}
	}
	return !slices.ContainsFunc(typed, func(word string) bool {
		return !isTotalWord(word) && !slices.Contains(totalFillers, word) && !slices.Contains(owners, word)
	})
}
