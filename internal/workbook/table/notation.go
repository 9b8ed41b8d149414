package table

import (
	"cmp"
	"fmt"
	"strings"

	"grantplan/internal/workbook/grid"
	"grantplan/internal/workbook/parse"
	"grantplan/internal/workbook/schema"
)

// A Usage is the evidence on how a workbook writes its numbers, or its dates.
type Usage struct {
	Stated  parse.Convention // in the settings
	Proofs  [2]Ref           // a cell that fits only the first convention, and one that fits only the second
	matters bool             // some cell depends on the answer
	File    string           // what a message calls the file, if it is not a workbook
	Setting string           // that can state it, if one is declared
}

// Note records a cell that fits only one convention. It does nothing for 0.
func (u *Usage) Note(c parse.Convention, at Ref) {
	if c != 0 && u.Proofs[c-1] == (Ref{}) {
		u.Proofs[c-1] = at
	}
}

// Proven returns the conventions that some cell proves.
func (u *Usage) Proven() (c parse.Convention) {
	for i, at := range u.Proofs {
		if at != (Ref{}) {
			c |= parse.Convention(i + 1)
		}
	}
	return c
}

// Convention returns the convention that holds, or 0 if the evidence is missing or mixed.
func (u *Usage) Convention() parse.Convention {
	return cmp.Or(u.Stated, u.Proven()%parse.Either)
}

func (u *Usage) needsEvidence() bool { return u.matters && u.Stated == 0 && u.Proven() == 0 }

// ambiguity asks the user about a cell with two meanings.
func (u *Usage) ambiguity(text, first, second, remedy string) *Flaw {
	file := cmp.Or(u.File, "workbook")
	why := "nothing else in the " + file + " says which"
	if u.Proven() == parse.Either {
		why = fmt.Sprintf("the %s has both styles, at %s and %s", file, u.Proofs[0], u.Proofs[1])
	}
	if u.Setting != "" {
		remedy += fmt.Sprintf(", or answer for all cells with the setting %s", Quote(u.Setting))
	}
	return &Flaw{CodeAmbiguous,
		fmt.Sprintf("%s is ambiguous: it may be %s or %s, and %s.", Quote(text), first, second, why), remedy + "."}
}

// Weigh takes the evidence of a cell that holds text.
func (v *Values) Weigh(c *schema.Column, text string, at Ref) {
	if c.Kind.IsNumber() {
		n := v.ParseNumber(text)
		v.Numbers.Note(n.Evidence(), at)
		v.Numbers.matters = v.Numbers.matters || n.Ambiguous()
	}
	if c.TakesDates() {
		d := v.ParseDate(text)
		v.Dates.Note(d.Evidence(), at)
		v.Dates.matters = v.Dates.matters || d.Ambiguous()
	}
}

// WeighIgnoredCells looks at the columns and sheets that are otherwise ignored, if evidence is still needed. There
// 3.1 may number a task, so only sums of money and full dates count.
func (v *Values) WeighIgnoredCells() {
	numbers, dates := v.Numbers.needsEvidence(), v.Dates.needsEvidence()
	if !numbers && !dates {
		return
	}
	tried := 0
	for _, info := range v.File.Sheets() {
		// A damaged sheet that is not part of the input is no error; what could be read of it is still evidence.
		_ = v.File.Scan(info.Name, func(row grid.Row) error {
			for _, cell := range row.Cells {
				if len(cell.Text) > 40 || !strings.ContainsAny(cell.Text, "./,-") || tried > MostRemembered {
					continue
				}
				tried++
				at := Ref{info.Name, row.Number, int(cell.Col)}
				hasBothMarks := strings.Contains(cell.Text, ".") && strings.Contains(cell.Text, ",")
				if n := v.ParseNumber(cell.Text); numbers && (n.Currency != "" || hasBothMarks) {
					v.Numbers.Note(n.Evidence(), at)
				}
				if dates && len(cell.Text) >= len("1/13/2027") {
					v.Dates.Note(v.ParseDate(cell.Text).Evidence(), at)
				}
			}
			return nil
		})
	}
}

// OrderNamedIn reads a header such as "Start (dd/mm/yyyy)".
func OrderNamedIn(header string) parse.Convention {
	switch key := parse.Key(header); {
	case strings.Contains(key, "ddmm"):
		return parse.DayFirst
	case strings.Contains(key, "mmddy"):
		return parse.MonthFirst
	}
	return 0
}
