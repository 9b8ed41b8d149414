package xlsx

import (
	"fmt"
	"math"
	"reflect"
	"regexp"
	"strings"

	"grantplan/internal/words"
	"grantplan/internal/workbook/grid"
	"grantplan/internal/workbook/parse"
	"grantplan/internal/workbook/schema"
)

// largestNumber keeps squares and sums of the figures well inside what a float64 holds exactly enough.
const largestNumber = 1e15

// A slot is a filled cell with what is known of its column.
type slot struct {
	*grid.Cell
	source *source
	index  int
	column *schema.Column
	at     Ref
	day    reflect.Value // the field that takes the day of a month, if the row has one
}

func (s slot) bad() *flaw {
	remedy := fmt.Sprintf("Type %s.", s.column.Accepts())
	if s.column.Kind.IsNumber() && arithmetic.MatchString(s.Text) {
		remedy = "Type the result, or start the calculation with = so that Excel works it out."
	}
	return &flaw{CodeBadValue, fmt.Sprintf("%s cannot be %s.", s.column.Header, quoted(s.String())), remedy}
}

var arithmetic = regexp.MustCompile(`^[\d., ]+([+*/][\d., ]+)+$`)

// readCell sets one field of a row from its cell, or from its default if cell is nil.
func (r *reader) readCell(s *source, row draft, i int, cell *grid.Cell) {
	c := row.column(i)
	row.field(i).SetZero()
	if cell != nil && !c.Required && standsForBlank(c.Kind, cell.Text) {
		cell = nil
	}
	switch {
	case s.lacking.has(i):
	case cell != nil:
		row.filled.add(i)
		if f := r.convert(slot{cell, s, i, c, row.place(i), c.DayIn(row.value)}, row.field(i)); f != nil {
			r.fail(row, i, f)
		}
	case c.Required:
		remedy := fmt.Sprintf("Type %s, or delete the row.", c.Accepts())
		if c.List != "" {
			remedy += " A blank does not repeat the name above it, unless the cells are merged."
		}
		r.fail(row, i, &flaw{CodeMissingValue, c.Header + " is blank.", remedy})
	case c.Default != "":
		row.field(i).Set(s.defaultOf(i))
	}
	if i == 0 && row.failed.has(i) && !s.decl.Settings {
		r.markBroken(s.decl.Name)
	}
}

func standsForBlank(kind schema.Kind, text string) bool {
	return (kind.IsNumber() || kind.IsDate()) && parse.IsNone(text) || kind.IsDate() && parse.IsOpenEnd(text)
}

func (s *source) defaultOf(i int) reflect.Value {
	c := &s.decl.Columns[i]
	// Rows must not share what a pointer or a slice refers to.
	if kind := c.Field.Type.Kind(); s.defaults[i].IsValid() && kind != reflect.Pointer && kind != reflect.Slice {
		return s.defaults[i]
	}
	value := reflect.New(c.Field.Type).Elem()
	s.defaults[i] = value
	cell := &grid.Cell{Kind: grid.Text, Text: c.Default}
	if f := plainReader().convert(slot{Cell: cell, source: newSource(s.decl), index: i, column: c}, value); f != nil {
		panic("xlsx: bad default: " + f.message)
	}
	return value
}

func (r *reader) convert(s slot, field reflect.Value) *flaw {
	switch s.Kind {
	case grid.Error:
		return &flaw{CodeFormula, fmt.Sprintf("%s shows the error %s.", s.column.Header, parse.Tidy(s.Text)),
			"Mend the formula, or type the value."}
	case grid.Uncached:
		return &flaw{CodeFormula, fmt.Sprintf("The formula %s was saved without its value, and cannot be worked out here.",
			quoted(s.String())), "Open the workbook in Excel and save it again, or type the value."}
	case grid.Number, grid.Text, grid.Bool:
	}
	if field.Kind() == reflect.Pointer {
		field.Set(reflect.New(field.Type().Elem()))
		field = field.Elem()
	}
	switch kind := s.column.Kind; {
	case kind.IsText():
		return r.convertText(s, field)
	case kind.IsNumber():
		return r.convertNumber(s, field)
	case kind == schema.YesNo:
		yes, ok := parse.YesNo(s.String())
		field.SetBool(yes)
		if !ok {
			return s.bad()
		}
		return nil
	}
	return r.convertDate(s, field)
}

func (r *reader) convertText(s slot, field reflect.Value) *flaw {
	text := r.textOf(s.Cell)
	if s.column.Header == currencySetting {
		r.noteCurrency(parse.Currency(parse.Tidy(text)), s.at)
	}
	switch s.column.Kind {
	case schema.Choice:
		i := choiceOf(s.column, text)
		if i < 0 {
			return s.bad()
		}
		field.SetString(s.column.Choices[i])
	case schema.List:
		names := splitList(text)
		if len(names) == 0 {
			return s.bad()
		}
		r.listed += len(names)
		if r.listed > maxListedNames {
			return &flaw{CodeLimit, "The lists hold more names than the limit of " + words.Number(maxListedNames, 0) + ".",
				"Shorten them."}
		}
		field.Set(reflect.ValueOf(names))
	default:
		field.SetString(parse.Tidy(text))
	}
	return nil
}

// splitList splits at semicolons, or at line breaks if there are none.
func splitList(text string) (names []string) {
	separator := ";"
	if !strings.Contains(text, separator) {
		separator = "\n"
	}
	for name := range strings.SplitSeq(text, separator) {
		name = parse.Tidy(name)
		if name != "" {
			names = append(names, name)
		}
	}
	return names
}

func (r *reader) convertNumber(s slot, field reflect.Value) *flaw {
	if s.column.Kind == schema.Weight && parse.Key(s.Text) == "hard" {
		field.SetFloat(math.Inf(1))
		return nil
	}
	n, isFinal, f := r.number(s)
	if f == nil && !isFinal {
		n, f = r.scale(s, n)
	}
	switch {
	case f != nil:
		return f
	case math.Abs(n) > largestNumber, s.column.Kind == schema.Whole && math.Abs(n) > math.MaxInt32:
		return &flaw{CodeOutOfRange, fmt.Sprintf("%s is too large: %g.", s.column.Header, n), "Correct it."}
	case s.column.Kind != schema.Whole:
		field.SetFloat(n + 0) // adding 0 turns -0 into 0
	case math.Abs(n-math.Round(n)) > 1e-9:
		return s.bad()
	default:
		field.SetInt(int64(math.Round(n)))
	}
	return nil
}

// number returns the figure in a cell, and whether the cell gives its own scale, as 50% and 150 k€ do.
func (r *reader) number(s slot) (n float64, isFinal bool, f *flaw) {
	switch {
	case s.column.Dates != "" && r.holdsDate(s):
		n, f = r.periodOfDate(s)
		return n, true, f
	case s.Kind == grid.Text:
		return r.typedNumber(s)
	case s.Kind == grid.Bool:
		return 0, false, s.bad()
	case s.Is(grid.AsDuration) && s.column.Kind == schema.Hours && s.Number != 0:
		return 0, false, &flaw{CodeAmbiguous,
			fmt.Sprintf("%s is ambiguous: it is formatted as a time, so it shows %.6g hours but holds the number %.6g.",
				s.column.Header, 24*s.Number, s.Number), "Format the cell as a number, and type the hours."}
	case s.Is(grid.AsDate) && s.Number >= earliestSerial:
		r.AddWarning(CodeBadValue, s.at,
			fmt.Sprintf("%s is formatted as a date, and is read as the number %s.", s.column.Header, s.Cell),
			"If Excel turned what you typed into a date, format the cell as a number and type it again.")
	}
	return r.formattedNumber(s)
}

func (r *reader) typedNumber(s slot) (value float64, isFinal bool, f *flaw) {
	n := r.parseNumber(s.Text)
	unit := n.Signs()
	if n.Fits == 0 || unit.Other || unit.Percent != n.Percent || n.Unit != "" && unit.Measure == 0 && unit.Power == 0 {
		return 0, false, s.bad()
	}
	if f := r.checkUnit(s, unit, func() string { return s.Text }); f != nil {
		return 0, false, f
	}
	if n.Ambiguous() && r.numbers.convention() == 0 {
		return 0, false, r.numbers.ambiguity(s.Text, describeFigure(n.Under(parse.DecimalPoint)),
			describeFigure(n.Under(parse.DecimalComma)), "Type it as a number, without a thousands separator")
	}
	value = n.Under(r.numbers.convention())
	if unit.Power != 0 {
		return parse.Shift(value, unit.Power), true, nil
	}
	return value, n.Percent, nil
}

// describeFigure tells apart the two meanings of 1.250 for readers of either convention.
func describeFigure(n float64) string {
	if math.Abs(n) < 1000 {
		return fmt.Sprintf("a decimal (about %.0f)", n)
	}
	return fmt.Sprintf("thousands (%.0f)", n)
}

// scale applies what the header says of a plain figure.
func (r *reader) scale(s slot, n float64) (float64, *flaw) {
	unit, kind := s.source.units[s.index], s.column.Kind
	switch {
	case unit.Power != 0:
		return parse.Shift(n, unit.Power), nil
	case !unit.Percent || n == 0 || kind != schema.Share && kind != schema.Number:
		return n, nil
	case !s.source.percent.has(s.index) && n > 0:
		return 0, &flaw{CodeAmbiguous,
			fmt.Sprintf("%g is ambiguous: the header says %%, but no figure under it is above 1, so it may be %g%% or %g%%.",
				n, n, parse.Shift(n, 2)), "Type it with a percent sign, or take the % out of the header."}
	case n > 0 && n < 1:
		r.AddWarning(CodeAmbiguous, s.at, fmt.Sprintf("%g is read as %g%%, because the header says %%.", n, n),
			fmt.Sprintf("If you mean %g%%, type that.", parse.Shift(n, 2)))
	}
	return parse.Shift(n, -2), nil
}
