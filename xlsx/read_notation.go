package xlsx

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"time"

	"grantplan/internal/workbook/grid"
	"grantplan/internal/workbook/parse"
	"grantplan/internal/workbook/schema"
)

// A declaration may have these settings, by which a user can answer for the whole workbook.
const (
	decimalMarkSetting = "Decimal mark" // point or comma
	dateOrderSetting   = "Date order"   // day-first or month-first
	currencySetting    = "Currency"     // which amounts must then not contradict
)

// A usage is the evidence on how a workbook writes its numbers, or its dates.
type usage struct {
	stated  parse.Convention // in the settings
	proofs  [2]Ref           // a cell that fits only the first convention, and one that fits only the second
	matters bool             // some cell depends on the answer
	setting string           // that can state it, if one is declared
}

func (u *usage) note(c parse.Convention, at Ref) {
	if c != 0 && u.proofs[c-1] == (Ref{}) {
		u.proofs[c-1] = at
	}
}

// proven returns the conventions that some cell proves.
func (u *usage) proven() (c parse.Convention) {
	for i, at := range u.proofs {
		if at != (Ref{}) {
			c |= parse.Convention(i + 1)
		}
	}
	return c
}

// convention returns the convention that holds, or 0 if the evidence is missing or mixed.
func (u *usage) convention() parse.Convention {
	return cmp.Or(u.stated, u.proven()%parse.Either)
}

func (u *usage) needsEvidence() bool { return u.matters && u.stated == 0 && u.proven() == 0 }

// ambiguity asks the user about a cell with two meanings.
func (u *usage) ambiguity(text, first, second, remedy string) *flaw {
	why := "nothing else in the workbook says which"
	if u.proven() == parse.Either {
		why = fmt.Sprintf("the workbook has both styles, at %s and %s", u.proofs[0], u.proofs[1])
	}
	if u.setting != "" {
		remedy += fmt.Sprintf(", or answer for all cells with the setting %s", quoted(u.setting))
	}
	return &flaw{CodeAmbiguous,
		fmt.Sprintf("%s is ambiguous: it may be %s or %s, and %s.", quoted(text), first, second, why), remedy + "."}
}

// detectNotation weighs the evidence of every number and date that was typed as text.
func (r *reader) detectNotation() {
	for _, s := range r.sources {
		if s.decl.Settings {
			r.readStatedNotation(s)
		}
		for _, rec := range s.records {
			for i, cell := range rec.cells {
				if cell != nil && cell.Kind == grid.Text {
					r.weigh(&s.decl.Columns[i], cell.Text, s.at(rec.Number, cell))
				}
			}
		}
	}
	r.warnSwappedDayAndMonth()
	if r.numbers.needsEvidence() || r.dates.needsEvidence() {
		r.weighIgnoredCells()
	}
}

// warnSwappedDayAndMonth detects dates that were pasted into an Excel of the other convention. It leaves 31/12/2027 as
// text, and silently turns 01/07/2027 into a date with day and month swapped.
func (r *reader) warnSwappedDayAndMonth() {
	if r.dates.proven() == 0 {
		return
	}
	var suspect Ref
	var day time.Time
	for at, serial := range r.dateCells {
		d := r.file.Date(serial)
		if d.Day() > 12 {
			return
		}
		if suspect == (Ref{}) && d.Day() != 1 && d.Day() != int(d.Month()) {
			suspect, day = at, d
		}
	}
	if suspect != (Ref{}) {
		r.AddWarning(CodeAmbiguous, suspect,
			fmt.Sprintf("This is read as %s, but Excel may have swapped its day and month: it left %s as text.",
				day.Format(longDate), cmp.Or(r.dates.proofs[0], r.dates.proofs[1])),
			"Check the dates that were pasted in, and type them with the year first.")
	}
}

// dateCells yields the dates that are stored as serial numbers.
func (r *reader) dateCells(yield func(Ref, float64) bool) {
	for _, s := range r.sources {
		for _, rec := range s.records {
			for i, cell := range rec.cells {
				isSerial := cell != nil && cell.Number >= earliestSerial && cell.Number <= latestSerial
				if isSerial && s.decl.Columns[i].TakesDates() && !yield(s.at(rec.Number, cell), cell.Number) {
					return
				}
			}
		}
	}
}

func (r *reader) weigh(c *schema.Column, text string, at Ref) {
	if c.Kind.IsNumber() {
		n := r.parseNumber(text)
		r.numbers.note(n.Evidence(), at)
		r.numbers.matters = r.numbers.matters || n.Ambiguous()
	}
	if c.TakesDates() {
		d := r.parseDate(text)
		r.dates.note(d.Evidence(), at)
		r.dates.matters = r.dates.matters || d.Ambiguous()
	}
}

// weighIgnoredCells looks at the columns and sheets that are otherwise ignored. There 3.1 may number a task, so only
// sums of money and full dates count.
func (r *reader) weighIgnoredCells() {
	numbers, dates := r.numbers.needsEvidence(), r.dates.needsEvidence()
	tried := 0
	for _, info := range r.file.Sheets() {
		// A damaged sheet that is not part of the input is no error; what could be read of it is still evidence.
		_ = r.file.Scan(info.Name, func(row grid.Row) error {
			for _, cell := range row.Cells {
				if len(cell.Text) > 40 || !strings.ContainsAny(cell.Text, "./,-") || tried > mostRemembered {
					continue
				}
				tried++
				at := Ref{info.Name, row.Number, int(cell.Col)}
				hasBothMarks := strings.Contains(cell.Text, ".") && strings.Contains(cell.Text, ",")
				if n := r.parseNumber(cell.Text); numbers && (n.Currency != "" || hasBothMarks) {
					r.numbers.note(n.Evidence(), at)
				}
				if dates && len(cell.Text) >= len("1/13/2027") {
					r.dates.note(r.parseDate(cell.Text).Evidence(), at)
				}
			}
			return nil
		})
	}
}

func (r *reader) readStatedNotation(s *source) {
	for name, u := range map[string]*usage{decimalMarkSetting: &r.numbers, dateOrderSetting: &r.dates} {
		i := matchSetting(s.decl, name)
		if i < 0 {
			continue
		}
		u.setting = name
		for _, rec := range s.records {
			if rec.cells[i] != nil {
				u.stated = parse.Convention(1 + choiceOf(&s.decl.Columns[i], rec.cells[i].String()))
			}
		}
	}
}

// choiceOf returns the index of the choice that text names, or -1.
func choiceOf(c *schema.Column, text string) int {
	key := parse.Key(text)
	key = cmp.Or(c.Synonyms[key], key)
	return slices.IndexFunc(c.Choices, func(choice string) bool { return parse.Key(choice) == key })
}

// orderNamedIn reads a header such as "Start (dd/mm/yyyy)".
func orderNamedIn(header string) parse.Convention {
	switch key := parse.Key(header); {
	case strings.Contains(key, "ddmm"):
		return parse.DayFirst
	case strings.Contains(key, "mmddy"):
		return parse.MonthFirst
	}
	return 0
}

// mostRemembered bounds the texts whose meaning is kept. The same few fill most columns.
const mostRemembered = 100_000

func (r *reader) parseNumber(text string) parse.Number {
	return remembered(&r.parsedNumbers, text, parse.ReadNumber)
}

func (r *reader) parseDate(text string) parse.Date {
	return remembered(&r.parsedDates, text, parse.ReadDate)
}

func remembered[T any](memory *map[string]T, text string, meaning func(string) T) T {
	value, known := (*memory)[text]
	if known {
		return value
	}
	if *memory == nil || len(*memory) >= mostRemembered {
		*memory = map[string]T{}
	}
	value = meaning(text)
	(*memory)[text] = value
	return value
}
