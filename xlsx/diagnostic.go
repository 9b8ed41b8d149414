package xlsx

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"grantplan/internal/words"
	"grantplan/internal/workbook/table"
)

// A Ref is a place in a workbook, with the fields Sheet (as the workbook spells it), Row and Col (both from 1): a cell,
// a whole sheet if Row is 0, or the whole file if it is the zero Ref. It prints as Targets!B5 or "hours.csv, line 5".
type Ref = table.Ref

// LineOf returns the place of a line, from 1, in a text file that was given with a workbook.
func LineOf(file string, line int) Ref { return table.LineOf(file, line) }

// Severity says whether a diagnostic stops the run.
type Severity string

// The severities.
const (
	SeverityError   Severity = "error"
	SeverityWarning Severity = "warning"
)

// A Diagnostic is one problem in a workbook. Message and Remedy are full sentences.
type Diagnostic struct {
	Code     Code     `json:"code"`
	Severity Severity `json:"severity"`
	Cell     Ref      `json:"cell"`
	Message  string   `json:"message"`
	Remedy   string   `json:"remedy"`
}

// String returns d as one line.
func (d Diagnostic) String() string {
	line := fmt.Sprintf("%s: %s %s [%s]", d.Severity, d.Message, d.Remedy, d.Code)
	if d.Cell == (Ref{}) {
		return line
	}
	return d.Cell.String() + ": " + line
}

// One mistake, repeated down a column, must not crowd out the others.
const (
	mostAlike = 100
	mostKept  = 1000 // of each severity
)

// Diagnostics gathers the problems of a workbook. The zero value is ready for use, and nil reads as empty.
type Diagnostics struct {
	kept     []Diagnostic
	seen     map[Diagnostic]bool
	alike    map[Diagnostic]int // kept, by code, severity, sheet and column
	listed   map[Severity]int
	omitted  map[Severity]int
	sheets   []string           // in the order in which they are reported
	broken   map[string]bool    // declared sheets whose names could not all be read
	numerals map[string]float64 // the folded names that number cells show, with their values
	added    additions
	accounts []fmt.Stringer
}

// AddError records a problem that makes the workbook invalid.
func (d *Diagnostics) AddError(code Code, at Ref, message, remedy string) {
	d.add(Diagnostic{code, SeverityError, at, message, remedy})
}

// AddWarning records something that the user should check, but that does not stop the run.
func (d *Diagnostics) AddWarning(code Code, at Ref, message, remedy string) {
	d.add(Diagnostic{code, SeverityWarning, at, message, remedy})
}

func (d *Diagnostics) add(item Diagnostic) {
	if d.seen == nil {
		d.seen, d.alike = map[Diagnostic]bool{}, map[Diagnostic]int{}
		d.listed, d.omitted = map[Severity]int{}, map[Severity]int{}
	}
	sort := Diagnostic{Code: item.Code, Severity: item.Severity, Cell: Ref{Sheet: item.Cell.Sheet, Col: item.Cell.Col}}
	switch {
	case d.seen[item]:
	case d.alike[sort] >= mostAlike || d.listed[item.Severity] >= mostKept:
		d.omitted[item.Severity]++
	default:
		d.kept, d.seen[item] = append(d.kept, item), true
		d.alike[sort]++
		d.listed[item.Severity]++
	}
}

func (d *Diagnostics) markBroken(sheet string) {
	if d.broken == nil {
		d.broken = map[string]bool{}
	}
	d.broken[sheet] = true
}

// Incomplete reports whether some rows of a declared sheet could not be read or told apart, for a reason that is
// already reported. A check that something is absent from that sheet would then only raise follow-on errors.
func (d *Diagnostics) Incomplete(sheet string) bool { return d != nil && d.broken[sheet] }

// Count returns the number of problems of a severity, listed or not.
func (d *Diagnostics) Count(s Severity) int {
	if d == nil {
		return 0
	}
	return d.listed[s] + d.omitted[s]
}

// HasErrors reports whether the workbook is invalid.
func (d *Diagnostics) HasErrors() bool { return d.Count(SeverityError) > 0 }

// List returns the errors and then the warnings, each by sheet, row and column.
// If there were too many to keep, a last entry says so.
func (d *Diagnostics) List() []Diagnostic {
	if d == nil {
		return nil
	}
	list := slices.Clone(d.kept)
	slices.SortStableFunc(list, func(a, b Diagnostic) int {
		return cmp.Or(cmp.Compare(a.Severity, b.Severity), d.compare(a.Cell, b.Cell))
	})
	if more := d.omitted[SeverityError] + d.omitted[SeverityWarning]; more > 0 {
		list = append(list, Diagnostic{Code: CodeCapped, Severity: SeverityWarning, Message: cappedMessage(more),
			Remedy: "Mend those that are listed, and run again."})
	}
	return list
}

// compare orders places by sheet, row and column.
func (d *Diagnostics) compare(a, b Ref) int {
	return cmp.Or(slices.Index(d.sheets, a.Sheet)-slices.Index(d.sheets, b.Sheet), cmp.Compare(a.Sheet, b.Sheet),
		a.Row-b.Row, a.Col-b.Col)
}

func cappedMessage(more int) string {
	return fmt.Sprintf("The list is capped: %s %s not shown.",
		words.Count(more, "more problem"), words.Agree(more, "is", "are"))
}

// Text returns a line for each of the first problems, and one that says how many more there are.
// If most is 0, it shows all that were kept.
func (d *Diagnostics) Text(most int) string {
	if d == nil {
		return ""
	}
	shown := len(d.kept)
	if most > 0 {
		shown = min(shown, most)
	}
	var text strings.Builder
	for _, item := range d.List()[:shown] {
		text.WriteString(item.String() + "\n")
	}
	if more := d.Count(SeverityError) + d.Count(SeverityWarning) - shown; more > 0 {
		text.WriteString(cappedMessage(more) + "\n")
	}
	return text.String()
}

// quoted sets off a user's text in a message.
func quoted(text string) string { return table.Quote(text) }
