package table

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"grantplan/internal/workbook/grid"
	"grantplan/internal/workbook/schema"
)

// A Verdict is what a row is taken for.
type Verdict struct {
	Reason
	Cell  *grid.Cell // that decided it, such as the word Total; nil for most rows of data
	Doubt *Flaw      // to report at that cell: as an error if the role is Unsettled, and otherwise as a warning
}

// A Classifier gives the rows of one table their roles, from the top down.
type Classifier struct {
	Vocabulary *Vocabulary
	Absent     ColumnSet // the declared columns that the table lacks

	// Figure returns the number in a cell of a column of numbers, or 0.
	Figure func(*grid.Cell) float64
	// IsName reports whether the text in a column is known from elsewhere to name someone or something.
	IsName func(rec Record, column int) bool
	// AreEntries says that the rows add up, as a timesheet's do. Nothing later shows a wrong guess at one of them.
	AreEntries bool

	remarks map[string]Role        // what rows were taken for that have a word for a total in a column that is not read
	sums    map[int32]*runningSums // by Record.Across
	figures []float64
}

func (c *Classifier) columns() []schema.Column { return c.Vocabulary.decl.Columns }

// Classify returns the role of the next row that is not blank.
func (c *Classifier) Classify(rec Record) Verdict {
	if c.IsHeader(rec) {
		return Verdict{Reason: HeaderAgain}
	}
	row := c.examine(rec)
	v := c.judgeTotal(row)
	if v.Role == Data {
		if note, ok := c.JudgeNote(rec); ok {
			return note
		}
	}
	row.count(v.Role == Data)
	return v
}

// IsHeader reports whether a record is a header, as above each table that was pasted in, or each page of an export.
func (c *Classifier) IsHeader(rec Record) bool {
	if slices.ContainsFunc(rec.Fields, IsFigure) {
		return false
	}
	names := 0
	for _, cell := range rec.Fields {
		if cell != nil && c.Vocabulary.Match(cell.Text).Likeness < TypoName {
			names++
		}
	}
	return names >= 2 && rec.LoneText() == nil
}

// lacks counts the cells that a row of data must have, and that a record has not.
func (c *Classifier) lacks(rec Record) (count int) {
	decl := c.Vocabulary.decl
	isFilled := func(i int) bool { return rec.Fields[i] != nil }
	for i := range rec.Fields {
		if isFilled(i) {
			continue
		}
		_, hasAlternatives := decl.Columns[i].Rule("required_without_all")
		if decl.Columns[i].Required && !c.Absent.Has(i) ||
			hasAlternatives && !slices.ContainsFunc(decl.Alternatives(i), isFilled) {
			count++
		}
	}
	return count
}

// couldBeData reports whether a record lacks nothing, and has no words where it needs a number or a date.
func (c *Classifier) couldBeData(rec Record) bool {
	for i, cell := range rec.Fields {
		column := &c.columns()[i]
		if cell != nil && (column.Kind.IsNumber() || column.Kind.IsDate()) && cell.Kind == grid.Text &&
			!strings.ContainsAny(cell.Text, "0123456789") && (column.Required || rec.Spread) {
			return false
		}
	}
	return c.lacks(rec) == 0
}

var (
	noteSigns = regexp.MustCompile(`^\s*([*#†]|//)`)
	noteWords = regexp.MustCompile(
		`(?i)^\s*(notes?|nota|notas|n\.?b\.?|sources?|fuente|font|quelle|bron|comments?|remarks?|hinweis|remarque)\s*:`)
)

// IsMarkedAsNote reports whether text starts like "Note:" or with an asterisk.
func IsMarkedAsNote(text string) bool {
	return noteSigns.MatchString(text) || noteWords.MatchString(text)
}

// JudgeNote recognises a row with one piece of text, or with a label such as "Checked by:" and what follows it. Unless
// that is plainly a note, the user is told, because it might be a row of data that was never finished.
func (c *Classifier) JudgeNote(rec Record) (v Verdict, isNote bool) {
	text, first := rec.LoneText(), &rec.Cells[0]
	var isPlain bool
	switch {
	case text != nil && noteWords.MatchString(text.Text):
		isPlain = true // its author says so
	case text != nil && (rec.Spread || c.AreEntries || noteSigns.MatchString(text.Text)):
		isPlain = !c.couldBeData(rec)
	case text != nil && c.lacks(rec) > 0 && (rec.InFooter || text.Is(grid.Bold) || isProse(text.Text)):
	case strings.HasSuffix(strings.TrimSpace(first.Text), ":") && slices.Contains(rec.Fields, first) &&
		(!c.AreEntries || !c.couldBeData(rec)):
		text, isPlain = first, IsMarkedAsNote(first.Text) && !c.couldBeData(rec)
	default:
		return v, false
	}
	v = Verdict{Reason: NoteOrHeading, Cell: text}
	if !isPlain {
		v.Doubt = &Flaw{CodeRowRole,
			fmt.Sprintf("The row %s is taken for a note or a heading, and is not read.", Quote(text.Text)),
			`If it is data, fill it in like the other rows. If it is a note, put it in one cell that starts with "Note:".`}
	}
	return v, true
}

func isProse(text string) bool {
	return len(strings.Fields(text)) >= 5 || strings.Contains(text, ":")
}
