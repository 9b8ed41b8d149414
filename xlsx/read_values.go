package xlsx

import (
	"fmt"
	"reflect"

	"grantplan/internal/words"
	"grantplan/internal/workbook/grid"
	"grantplan/internal/workbook/parse"
	"grantplan/internal/workbook/schema"
	"grantplan/internal/workbook/table"
	"grantplan/portfolio"
)

// readCell sets one field of a row from its cell, or from its default if cell is nil.
func (r *reader) readCell(s *source, row draft, i int, cell *grid.Cell) {
	c := row.column(i)
	row.field(i).SetZero()
	if cell != nil && !c.Required && standsForBlank(c.Kind, cell.Text) {
		cell = nil
	}
	switch {
	case s.lacking.Has(i):
	case cell != nil:
		row.filled.Add(i)
		if f := r.convert(s.slot(i, cell, row.place(i)), row.field(i), c.DayIn(row.value)); f != nil {
			r.fail(row, i, f)
		}
	case c.Required:
		remedy := fmt.Sprintf("Type %s, or delete the row.", c.Accepts())
		if c.List != "" {
			remedy += " A blank does not repeat the name above it, unless the cells are merged."
		}
		r.fail(row, i, newFlaw(CodeMissingValue, c.Header+" is blank.", remedy))
	case c.Default != "":
		row.field(i).Set(s.defaultOf(i))
	}
	if i == 0 && row.failed.Has(i) && !s.decl.Settings {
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
	if f := plainReader().convert(table.Slot{Cell: cell, Column: c}, value, reflect.Value{}); f != nil {
		panic("xlsx: bad default: " + f.Message)
	}
	return value
}

func (s *source) slot(i int, cell *grid.Cell, at Ref) table.Slot {
	return table.Slot{
		Cell: cell, Column: &s.decl.Columns[i], At: at, Unit: s.units[i], InPercent: s.percent.Has(i), YearAt: s.yearAt,
	}
}

// convert sets a field from a cell. Day is the field that takes the day of a month, if the row has one.
func (r *reader) convert(s table.Slot, field, day reflect.Value) *table.Flaw {
	switch s.Kind {
	case grid.Error:
		return newFlaw(CodeFormula, fmt.Sprintf("%s shows the error %s.", s.Column.Header, parse.Tidy(s.Text)),
			"Mend the formula, or type the value.")
	case grid.Uncached:
		return newFlaw(CodeFormula, fmt.Sprintf("The formula %s was saved without its value, and cannot be worked out here.",
			quoted(s.String())), "Open the workbook in Excel and save it again, or type the value.")
	case grid.Number, grid.Text, grid.Bool:
	}
	if field.Kind() == reflect.Pointer {
		field.Set(reflect.New(field.Type().Elem()))
		field = field.Elem()
	}
	switch kind := s.Column.Kind; {
	case kind.IsText():
		return r.convertText(s, field)
	case kind.IsNumber():
		n, f := r.values.Number(s)
		if kind == schema.Whole {
			field.SetInt(int64(n))
		} else {
			field.SetFloat(n)
		}
		return f
	case kind == schema.MonthOfYear:
		month, f := r.values.MonthOfYear(s)
		field.SetInt(int64(month))
		return f
	case kind == schema.YesNo:
		yes, ok := parse.YesNo(s.String())
		field.SetBool(yes)
		if !ok {
			return s.Bad()
		}
		return nil
	}
	return r.convertDate(s, field, day)
}

func (r *reader) convertText(s table.Slot, field reflect.Value) *table.Flaw {
	text := r.values.TextOf(s.Cell)
	if s.Column.Header == currencySetting {
		r.values.NoteCurrency(parse.Currency(parse.Tidy(text)), s.At)
	}
	switch s.Column.Kind {
	case schema.Choice:
		i := table.ChoiceOf(s.Column, text)
		if i < 0 {
			return s.Bad()
		}
		field.SetString(s.Column.Choices[i])
	case schema.List:
		names := table.SplitList(text)
		if len(names) == 0 {
			return s.Bad()
		}
		r.listed += len(names)
		if r.listed > maxListedNames {
			return newFlaw(CodeLimit, "The lists hold more names than the limit of "+words.Number(maxListedNames, 0)+".",
				"Shorten them.")
		}
		field.Set(reflect.ValueOf(names))
	default:
		field.SetString(parse.Tidy(text))
	}
	return nil
}

// ThisMonth stands for the words "this month", which only someone with a clock can turn into a month.
const ThisMonth portfolio.Month = -1

func (r *reader) convertDate(s table.Slot, field, day reflect.Value) *table.Flaw {
	if key := parse.Key(s.Text); s.Column.Rolling && (key == "thismonth" || key == "currentmonth") {
		field.SetInt(int64(ThisMonth))
		return nil
	}
	m, f := r.values.Moment(s)
	switch kind := s.Column.Kind; {
	case f != nil:
		return f
	case m.Ordinal > 0 && kind != schema.ProjectMonth:
		return newFlaw(CodeBadValue, fmt.Sprintf("%s cannot be %s: there is no project start to count from here.",
			s.Column.Header, quoted(s.String())), fmt.Sprintf("Type %s.", s.Column.Accepts()))
	case m.Ordinal > 0:
		field.Set(reflect.ValueOf(When{Ordinal: int32(m.Ordinal)}))
	case kind == schema.ProjectMonth:
		field.Set(reflect.ValueOf(When{Month: portfolio.MonthOf(m.Day), Day: m.LaterDay()}))
	case kind == schema.Month:
		field.SetInt(int64(portfolio.MonthOf(m.Day)))
		if day.IsValid() {
			day.SetInt(int64(m.LaterDay()))
		}
	default:
		field.Set(reflect.ValueOf(m.Day))
	}
	return nil
}
