package table

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"grantplan/internal/workbook/grid"
	"grantplan/internal/workbook/parse"
	"grantplan/internal/workbook/schema"
)

// A suspect is a row with the evidence on whether it is a total.
type suspect struct {
	Record
	label     label // zero if no cell speaks of a total
	lacks     int   // how many of the cells that a row of data needs
	byFormula bool  // a formula in it adds up its own column
	rowsAdded int   // how many rows above its figures are the sum of

	figures []float64
	sums    *runningSums
	since   int // where in sums those rows begin
}

func (t *suspect) addsUp() bool      { return t.byFormula || t.rowsAdded > 0 }
func (t *suspect) isGivenName() bool { return slices.Contains(givenNames, parse.Key(t.label.Text)) }

// count adds a row of data to the running sums. Any other row closes the group that it adds up.
func (t *suspect) count(isData bool) {
	if isData {
		t.sums.add(t.figures)
	} else {
		t.sums.closeGroup(t.since)
	}
}

func (c *Classifier) examine(rec Record) suspect {
	if c.sums == nil {
		c.sums, c.figures = map[int32]*runningSums{}, make([]float64, len(rec.Fields))
	}
	t := suspect{Record: rec, lacks: c.lacks(rec), byFormula: rec.HasSum(), figures: c.figures, sums: c.sums[rec.Across]}
	if t.sums == nil {
		t.sums = newRunningSums(len(rec.Fields), c.AreEntries)
		c.sums[rec.Across] = t.sums
	}
	for i, cell := range rec.Fields {
		t.figures[i] = 0
		if cell != nil && c.columns()[i].Kind.IsNumber() {
			t.figures[i] = c.Figure(cell)
		}
	}
	t.label = c.findLabel(rec, t.lacks == 0)
	if t.label.Cell != nil || t.lacks > 0 || t.byFormula {
		t.rowsAdded, t.since = t.sums.match(t.figures, t.label.plain || t.lacks > 0)
	} else if c.AreEntries {
		t.rowsAdded, t.since = t.sums.matchLatest(t.figures)
	}
	return t
}

// MayBeData is Classify for a first pass, in which the names are not known yet. It is false for a row that is a total
// whatever they are.
func (c *Classifier) MayBeData(rec Record) bool {
	t := c.examine(rec)
	isTotal := t.label.Cell != nil && (t.byFormula || t.lacks > 0 || t.label.plain && t.addsUp() && !t.isGivenName())
	t.count(!isTotal)
	return !isTotal
}

// SeemsData reports whether a record lacks nothing and has no sign of a total, without regard to the rows above.
func (c *Classifier) SeemsData(rec Record) bool {
	return c.lacks(rec) == 0 && !rec.HasSum() && !c.findLabel(rec, true).plain
}

func (c *Classifier) judgeTotal(t suspect) Verdict {
	switch {
	case t.lacks > 0:
		return c.judgePartRow(t)
	case t.label.Cell != nil && t.label.column < 0:
		return c.judgeRemark(t)
	case t.label.Cell != nil:
		return c.judgeLabelledRow(t)
	case t.byFormula:
		return c.judgeFormulaRow(t)
	case t.rowsAdded > 0:
		return c.judgeSumOfEntries(t)
	}
	return Verdict{Reason: Read}
}

// judgeSumOfEntries decides on an entry that equals those above it and has no known word for a total, as it may have
// that word in another language.
func (c *Classifier) judgeSumOfEntries(t suspect) Verdict {
	for i, cell := range t.Fields {
		switch column := &c.columns()[i]; {
		case cell == nil, cell.Kind != grid.Text, strings.ContainsAny(cell.Text, "0123456789"):
		case column.Kind.IsDate():
			return takenForTotal(cell, true)
		case t.rowsAdded > 1 && column.Kind.IsText() && column.List == "" && !c.IsName(t.Record, i):
			return Verdict{Read, cell, &Flaw{CodeRowRole,
				fmt.Sprintf("The row %s is read as an entry, though it is also the sum of the %d rows above it.",
					Quote(cell.Text), t.rowsAdded), "If it is a total, delete it, or export without subtotals."}}
		}
	}
	return Verdict{Reason: Read}
}

func (c *Classifier) isName(t suspect) bool {
	return t.label.column >= 0 && c.IsName(t.Record, t.label.column)
}

// judgePartRow decides on a row that lacks cells that data must have. If it is no total, it is data that was never
// finished, and its blank cells are errors.
func (c *Classifier) judgePartRow(t suspect) Verdict {
	isTotal := t.addsUp() && c.hasOnlyFigures(t)
	if t.label.Cell != nil {
		isTotal = t.label.plain && t.addsUp() || !c.isName(t) && (t.label.plain || t.addsUp() || c.hasOnlyFigures(t))
	}
	isResult := func(cell grid.Cell) bool { // as SAP calls its totals
		return strings.HasSuffix(cell.Text, "esult") || strings.HasSuffix(cell.Text, "rgebnis")
	}
	hasFigure := slices.ContainsFunc(t.figures, func(x float64) bool { return x != 0 })
	isSummary := c.AreEntries && hasFigure &&
		(t.lacks > 1 || slices.ContainsFunc(t.Cells, isResult) || t.addsUp() && c.hasOnlyOneUnknownName(t))
	switch {
	case !isTotal && !isSummary:
		return Verdict{Reason: Read}
	case c.AreEntries && hasFigure && !t.addsUp():
		return Verdict{SumOfRows, cmp.Or(t.label.Cell, &t.Cells[0]), &Flaw{CodeRowRole,
			"This row is no whole entry, and is left out as a total, though it is not the sum of the rows above.",
			"If it is an entry, give it its day and its person."}}
	}
	return Verdict{Reason: SumOfRows, Cell: t.label.Cell}
}

// judgeLabelledRow decides on a row that speaks of a total, and has all that data needs. A word is not enough, since a
// person or a project may be called Total too; nor is a figure that only repeats the one above it.
func (c *Classifier) judgeLabelledRow(t suspect) Verdict {
	isNameLike := !t.label.plain || t.isGivenName()
	hasDetails := c.hasDetails(t)
	definesThing := t.label.column == 0 && c.columns()[0].List == "" && hasDetails // as no total does
	equalsByChance := t.rowsAdded == 1 && hasDetails && (isNameLike || definesThing)
	addsUp := t.byFormula || t.rowsAdded > 0 && !equalsByChance
	switch {
	case t.label.plain && t.byFormula:
		return takenForTotal(t.label.Cell, true)
	case c.isName(t):
		return readAllTheSame(t.label.Cell, t.rowsAdded > 1 && t.label.plain && c.columns()[t.label.column].List == "")
	case !addsUp && isNameLike:
		return readAllTheSame(t.label.Cell, false)
	case !addsUp && definesThing:
		return readAllTheSame(t.label.Cell, true)
	case definesThing && t.label.plain, !addsUp && !c.columns()[t.label.column].Required,
		c.AreEntries && !t.byFormula && (!addsUp || !t.label.plain):
		return c.ask(t, addsUp)
	}
	return takenForTotal(t.label.Cell, addsUp)
}

// judgeRemark decides on an entry with a word for a total in a column that is not read, where it may as well be a
// client or a first name. It means the same in every row.
func (c *Classifier) judgeRemark(t suspect) Verdict {
	if c.remarks == nil {
		c.remarks = map[string]Role{}
	}
	role, isKnown := c.remarks[t.label.Text]
	switch {
	case isKnown && role == Data, t.isGivenName() && !t.byFormula:
		return Verdict{Reason: Read}
	case t.byFormula, t.rowsAdded > 1, isKnown && t.addsUp():
		c.remarks[t.label.Text] = Total
		return takenForTotal(t.label.Cell, true)
	case isKnown, t.addsUp():
		v := c.ask(t, t.addsUp())
		v.Doubt.Remedy = "If it is a total, delete it, or export without subtotals. If not, export without that column."
		return v
	}
	c.remarks[t.label.Text] = Data
	return readAllTheSame(t.label.Cell, true)
}

// judgeFormulaRow decides on a row that has all that data needs, and a formula that adds up its own column:
// "All staff", or a work package above its tasks.
func (c *Classifier) judgeFormulaRow(t suspect) Verdict {
	i := slices.IndexFunc(c.columns(), func(c schema.Column) bool {
		return c.Kind == schema.Text && c.Required && c.Key && c.List == ""
	})
	if c.AreEntries {
		return takenForTotal(&t.Cells[0], true)
	}
	switch {
	case i < 0, t.Fields[i] == nil, i == 0 && c.IsName(t.Record, i):
		return Verdict{Reason: Read}
	case t.Owner(c.Vocabulary.decl) == "": // a name that nothing uses, so nothing is lost with it
		return takenForTotal(t.Fields[i], true)
	}
	return Verdict{TotalOrData, t.Fields[i], &Flaw{CodeAmbiguous,
		fmt.Sprintf("The row %s is ambiguous: its formula adds up other rows, which would then count twice.",
			Quote(t.Fields[i].String())), `If it is a total, delete it or call it "Total". If not, type its figure in.`}}
}

func takenForTotal(name *grid.Cell, addsUp bool) Verdict {
	message := "The row %s adds up other rows, so it is taken for a total and is not read."
	remedy := "If it is a total, nothing needs to change. If it is data, give it another name, and type its figures in."
	if !addsUp {
		message = "The row %s is taken for a total and is not read, though it is not the sum of the rows above."
		remedy = "Check that no row is missing. If it is data, give it another name."
	}
	return Verdict{SumOfRows, name, &Flaw{CodeRowRole, fmt.Sprintf(message, Quote(name.String())), remedy}}
}

func readAllTheSame(name *grid.Cell, warn bool) Verdict {
	v := Verdict{Reason: Read, Cell: name}
	if warn {
		v.Doubt = &Flaw{CodeRowRole,
			fmt.Sprintf("The row %s looks like a total, but is read as data, as it is filled in or used like the others.",
				Quote(name.Text)), "If it is a total, delete it, and any others like it."}
	}
	return v
}

func (c *Classifier) ask(t suspect, addsUp bool) Verdict {
	why := "it is filled in like the other rows, but is also the sum of those above it"
	if !addsUp {
		why = "it is called a total, but is not the sum of the rows above it"
	}
	remedy := "If it is a total, delete it. If it is data, move it to the top of the table."
	if !addsUp {
		remedy = "If it is a total, delete it. If it is data, give it another name."
	}
	if c.AreEntries {
		remedy = "If it is a total, delete it, or export without subtotals. If it is an entry, add that name under " +
			"Also known as, or to the setting Not projects."
	}
	return Verdict{TotalOrData, t.label.Cell,
		&Flaw{CodeAmbiguous, fmt.Sprintf("The row %s is ambiguous: %s.", Quote(t.label.Text), why), remedy}}
}

// hasOnlyFigures reports whether a row has nothing of its own but quantities and perhaps a label.
func (c *Classifier) hasOnlyFigures(t suspect) bool {
	for i, cell := range t.Fields {
		if cell != nil && cell != t.label.Cell && !t.Borrowed.Has(i) && !c.columns()[i].Kind.IsNumber() {
			return false
		}
	}
	return true
}

// hasOnlyOneUnknownName reports whether all that a row has beside its quantities is one text that names nothing known.
func (c *Classifier) hasOnlyOneUnknownName(t suspect) bool {
	i := slices.IndexFunc(t.Fields, func(cell *grid.Cell) bool { return cell != nil })
	t.label = label{Cell: t.Fields[i], column: i}
	return c.columns()[i].Kind.IsText() && c.hasOnlyFigures(t) && !c.isName(t)
}

// hasDetails reports whether someone gave a row a date, or optional names such as a team.
func (c *Classifier) hasDetails(t suspect) bool {
	for i, cell := range t.Fields {
		if cell == nil || cell == t.label.Cell || cell.Is(grid.Formula) && t.byFormula {
			continue
		}
		column := &c.columns()[i]
		isDate := column.Kind.IsDate() && strings.ContainsAny(cell.String(), "0123456789")
		if isDate && t.Across == 0 || column.List != "" && !column.Required && !t.Borrowed.Has(i) {
			return true
		}
	}
	return false
}
