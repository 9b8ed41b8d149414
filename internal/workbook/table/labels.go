package table

import (
	"slices"
	"strings"

	"grantplan/internal/workbook/grid"
	"grantplan/internal/workbook/parse"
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
	// totalStems are found in every one of totalWords. They spare most cells from being split into words.
	totalStems = []string{"ota", "sum", "som", "sam", "ave"}
)

func isTotalWord(word string) bool { return slices.Contains(totalWords, word) }

// MentionsTotal reports whether any word of a text speaks of a total.
func MentionsTotal(text string) bool {
	return hasTotalStem(text) && slices.ContainsFunc(parse.Words(text), isTotalWord)
}

func hasTotalStem(text string) bool {
	const lower = 0x20
	for i := 0; i+3 <= len(text); i++ {
		if first := text[i] | lower; first == 'o' || first == 's' || first == 'a' {
			stem := [3]byte{first, text[i+1] | lower, text[i+2] | lower}
			if slices.Contains(totalStems, string(stem[:])) {
				return true
			}
		}
	}
	return false
}

// A label is a cell that speaks of a total.
type label struct {
	*grid.Cell
	column int  // that is declared, or -1
	plain  bool // it says nothing else, or only what is added up: "Total PMs", but not "Total synthesis"
}

// findLabel returns the first label of a row, or the zero label. It looks no further right than the first figure, so as
// to leave out notes beside the data. In a whole row of a workbook, only the required cells count: Total may be a funder.
func (c *Classifier) findLabel(rec Record, isWhole bool) label {
	for i := range rec.Cells {
		cell := &rec.Cells[i]
		if cell.Kind != grid.Number && !hasTotalStem(cell.Text) {
			continue
		}
		column := slices.Index(rec.Fields, cell)
		if column >= 0 && c.columns()[column].Kind.IsNumber() && cell.Kind == grid.Number && !c.AreEntries {
			break
		}
		if cell.Kind != grid.Text || isWhole && !c.AreEntries && (column < 0 || !c.columns()[column].Required) {
			continue
		}
		typed := parse.Words(cell.Text)
		if len(typed) == 0 || !isTotalWord(typed[0]) && !isTotalWord(typed[len(typed)-1]) {
			continue
		}
		if l := (label{cell, column, c.isPlain(rec, column, typed)}); l.plain || column >= 0 || !isWhole {
			return l
		}
	}
	return label{}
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
