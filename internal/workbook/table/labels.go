package table

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"grantplan/internal/workbook/grid"
	"grantplan/internal/workbook/parse"
	"grantplan/internal/workbook/schema"
)

var (
	totalWords = strings.Fields(`total totals totales totaux totale totali totais totaal subtotal subtotals subtotale
		subtotaal eindtotaal sum suma soma somma somme summe gesamt gesamtsumme insgesamt zwischensumme gesamtergebnis
		average tagessumme wochensumme monatssumme jahressumme teilergebnis gesamtstunden gesamtbudget gesamtkosten
		totalt summa delsumma yhteensä razem łącznie ogółem celkem spolu összesen skupaj ukupno kokku toplam итого всего
		σύνολο 合計 合计 总计 小計 小计`)
	// totalFillers go with those words without making a name of them: "Grand total", "Total for all staff".
	totalFillers = strings.Fields(`grand sub sous general overall all for of per the de del project projects staff
		effort person persons months pm pms hours wp wps work packages budget cost costs complessivo geral day daily week
		weekly month monthly year stunden heures horas`)
	// givenNames are the words for a sum that people and grants are called.
	givenNames = []string{"sum", "suma", "soma", "summa", "razem", "spolu"}
)

// totalWordsByInitial spares most words from being compared at all. It has each with and without its accents.
var totalWordsByInitial = func() (index [256][]string) {
	for _, word := range totalWords {
		for _, spelling := range slices.Compact([]string{word, parse.Key(word)}) {
			index[initialOf(spelling)] = append(index[initialOf(spelling)], spelling)
		}
	}
	return index
}()

func initialOf(word string) byte {
	first, _ := utf8.DecodeRuneInString(word)
	return byte(unicode.ToLower(first))
}

// isTotalWord takes a word in any case.
func isTotalWord(word string) bool {
	return word != "" && slices.ContainsFunc(totalWordsByInitial[initialOf(word)], func(known string) bool {
		return len(known) == len(word) && strings.EqualFold(known, word)
	})
}

// namesNothing reports whether a word is one for a total, or one that goes with it.
func namesNothing(word string) bool { return isTotalWord(word) || slices.Contains(totalFillers, word) }

// MentionsTotal reports whether any word of a text speaks of a total.
func MentionsTotal(text string) bool { return slices.ContainsFunc(parse.Words(text), isTotalWord) }

// SaysOnlyTotal reports whether a text speaks of a total and nothing else: "Total PMs", but not "Total synthesis".
func SaysOnlyTotal(text string) bool {
	return MentionsTotal(text) && !slices.ContainsFunc(parse.Words(text), func(w string) bool { return !namesNothing(w) })
}

// MayBeLabel reports whether the first or the last word of a text may speak of a total. It runs for every cell of an
// export, and so allocates nothing.
func MayBeLabel(text string) bool {
	var first, last string
	start := -1 // of the present word, if there is one
	for i, r := range text {
		isLetter := 'a' <= r && r <= 'z' || 'A' <= r && r <= 'Z' || r >= utf8.RuneSelf && unicode.IsLetter(r)
		if isLetter && start < 0 {
			start = i
		} else if !isLetter && start >= 0 {
			last, start = text[start:i], -1
			if first == "" {
				first = last
			}
		}
	}
	if start >= 0 {
		last = text[start:]
	}
	return isTotalWord(last) || first != last && isTotalWord(first)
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
// required columns and dates do: a project's funder may be Total, and a person's grade Average.
func (c *Classifier) takesLabel(column int) bool {
	if c.AreEntries || column < 0 {
		return c.AreEntries
	}
	own, isKey := &c.columns()[column], func(c schema.Column) bool { return c.Key }
	return own.Required || own.Kind.IsDate() ||
		own.Kind == schema.Text && own.List == "" && !slices.ContainsFunc(c.columns(), isKey)
}

// isPlain allows the words of whoever or whatever the row belongs to, as in "Total KELP". Among entries it also
// allows a month or a year; elsewhere Mei Sum may be a person.
func (c *Classifier) isPlain(rec Record, column int, typed []string) bool {
	var owners []string
	for i, cell := range rec.Fields {
		if own := &c.columns()[i]; i != column && cell != nil && (own.Required || c.AreEntries) && own.List != "" {
			owners = append(owners, parse.Words(cell.String())...)
		}
	}
	return !slices.ContainsFunc(typed, func(word string) bool {
		isPeriod := c.AreEntries && (MonthNamed(TextCell(word)) != 0 || YearIn(word) > 0)
		return !namesNothing(word) && !slices.Contains(owners, word) && !isPeriod
	})
}
