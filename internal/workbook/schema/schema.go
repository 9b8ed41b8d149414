// Package schema turns the declaration of a workbook, a struct with tags, into a description from which the reader,
// the template and the reference page all work. The tags are documented at xlsx.Decode.
//
// A faulty declaration is a mistake in the program, and panics.
package schema

import (
	"fmt"
	"reflect"
	"slices"
	"strings"
	"time"

	"grantplan/portfolio"
)

// HelpHeader heads the column in which a template explains each setting.
const HelpHeader = "What it means"

// Kind says what a column holds.
type Kind int

// The kinds of column.
const (
	Text         Kind = iota // a name
	Choice                   // one of Column.Choices
	List                     // names separated by semicolons
	YesNo                    // an answer
	Whole                    // a number without a fraction
	Number                   // any number
	Hours                    // a number of hours
	Money                    // an amount
	Share                    // a fraction, which may be typed as a percentage
	Weight                   // a number, or "hard" for infinity
	MonthOfYear              // 1 to 12, or a month's name
	Day                      // a date
	Month                    // a calendar month
	ProjectMonth             // a calendar month, or one counted from a project's start
)

// IsText reports whether k holds words.
func (k Kind) IsText() bool { return k <= List }

// IsNumber reports whether k holds a quantity.
func (k Kind) IsNumber() bool { return k >= Whole && k <= Weight }

// IsDate reports whether k holds a day or a month.
func (k Kind) IsDate() bool { return k >= Day }

// A Sheet is a table with a row for each item, or a list of settings with a row for each "column".
type Sheet struct {
	Name        string
	Aliases     []string
	Help        string
	Required    bool
	MayBeEmpty  bool // although it is required
	MayBeAbsent bool // likewise: it is only sought as eagerly as a required one, since leaving it out changes much
	Added       bool // since the first release
	Settings    bool
	Needs       string   // a setting without which it is not read
	Refuses     []string // headers that would mislead if they were ignored
	Columns     []Column
	Unread      []Column // those that need a setting which is blank
	Matrices    []Matrix // other ways to lay it out
	Field       int      // in the workbook's struct

	matrixTag string
}

// A Column is a column of a table, or a setting.
type Column struct {
	Header   string
	Aliases  []string
	Help     string
	Kind     Kind
	Required bool
	Usual    bool // it is not required, but a row is expected to fill in one of the usual columns
	Basic    bool // a newcomer fills it in; a template sets the optional columns that are not basic aside
	Key      bool
	Rolling  bool     // a month that may be given as "this month"
	Added    bool     // since the first release
	Beside   []string // if Added: the fields of which that release needed one where this column is filled
	Needs    string   // a setting without which it is not read
	Default  string
	Unit     string
	Dates    Dates
	List     string            // the sheet whose first column names what this one may hold
	Choices  []string          // for Choice
	Synonyms map[string]string // other words for those
	Rules    []Rule
	Field    reflect.StructField
}

// Dates says what a date stands for in a column of weeks or periods. It is empty in any other column.
type Dates string

// The ways to take a date.
const (
	DatesWithin Dates = "yes"  // the period that holds it
	DatesFrom   Dates = "from" // the same, or the first period if it is before that
	DatesUp     Dates = "up"   // the first period that begins on or after it
)

// TakesDates reports whether a date may be typed in c.
func (c *Column) TakesDates() bool { return c.Kind.IsDate() || c.Dates != "" }

// Counts reports whether c holds an amount of something, which a percentage cannot be.
func (c *Column) Counts() bool {
	return c.Kind == Hours || c.Kind == Money || c.Kind == Whole || c.Kind == Number && c.Unit != ""
}

// A Rule is one rule of go-playground/validator, such as gte=0.
type Rule struct{ Tag, Param string }

// Rule returns the parameter of the rule with the given tag.
func (c *Column) Rule(tag string) (param string, ok bool) {
	for _, r := range c.Rules {
		if r.Tag == tag {
			return r.Param, true
		}
	}
	return "", false
}

// DayIn returns the field of a row that keeps the day of c's month, or the zero Value.
func (c *Column) DayIn(row reflect.Value) reflect.Value {
	if c.Kind != Month {
		return reflect.Value{}
	}
	if name := c.Field.Tag.Get("day"); name != "" {
		return row.FieldByName(name)
	}
	return reflect.Value{}
}

// Needed reports whether a workbook must have the sheet.
func (s *Sheet) Needed() bool { return s.Required && !s.MayBeAbsent }

// IndexOf returns the position of the column that is declared by a field, or -1.
func (s *Sheet) IndexOf(field string) int {
	return slices.IndexFunc(s.Columns, func(c Column) bool { return c.Field.Name == field })
}

// Alternatives returns the columns of which one must be filled where column i is blank.
func (s *Sheet) Alternatives(i int) (others []int) {
	one, _ := s.Columns[i].Rule("required_without")
	all, _ := s.Columns[i].Rule("required_without_all")
	for field := range strings.FieldsSeq(one + " " + all) {
		others = append(others, s.IndexOf(field))
	}
	return others
}

// Headers returns the headers of some columns.
func (s *Sheet) Headers(columns ...int) (headers []string) {
	for _, i := range columns {
		headers = append(headers, s.Columns[i].Header)
	}
	return headers
}

// Usual returns the headers of the usual columns.
func (s *Sheet) Usual() (headers []string) {
	for i := range s.Columns {
		if s.Columns[i].Usual {
			headers = append(headers, s.Columns[i].Header)
		}
	}
	return headers
}

// Of describes the sheets of a workbook's struct, in order.
func Of(workbook reflect.Type) []Sheet {
	var sheets []Sheet
	for field := range workbook.Fields() {
		options := split(field.Tag.Get("sheet"))
		if len(options) == 0 {
			continue
		}
		s := Sheet{Name: options[0], Aliases: split(field.Tag.Get("alias")), Help: field.Tag.Get("help"),
			Required: slices.Contains(options, "required"), MayBeEmpty: slices.Contains(options, "empty"),
			Refuses: split(field.Tag.Get("refuse")), Field: field.Index[0], Needs: field.Tag.Get("needs"),
			matrixTag: field.Tag.Get("matrix")}
		_, s.Added = field.Tag.Lookup("added")
		if slices.Contains(options, "usual") {
			s.Required, s.MayBeEmpty, s.MayBeAbsent = true, true, true
		}
		s.Settings = field.Type.Kind() == reflect.Struct
		if s.Settings {
			s.Columns = Columns(field.Type)
		} else {
			s.Columns = Columns(field.Type.Elem())
		}
		s.Matrices = s.matrices(s.matrixTag)
		sheets = append(sheets, s)
	}
	return sheets
}

// MaxColumns lets a set of columns fit in a uint32.
const MaxColumns = 32

// Columns describes the columns of a row's struct, in order.
func Columns(row reflect.Type) []Column {
	var columns []Column
	for field := range row.Fields() {
		if options := split(field.Tag.Get("col")); len(options) > 0 {
			columns = append(columns, column(field, options))
		}
	}
	if len(columns) == 0 || len(columns) > MaxColumns {
		panic(fmt.Sprintf("schema: %v has %d columns", row, len(columns)))
	}
	return columns
}

func column(field reflect.StructField, options []string) Column {
	tag := field.Tag
	c := Column{Header: options[0], Aliases: split(tag.Get("alias")), Help: tag.Get("help"), Kind: kindOf(field),
		Required: slices.Contains(options, "required"), Key: slices.Contains(options, "key"),
		Rolling: slices.Contains(options, "rolling"),
		Usual:   slices.Contains(options, "usual"), Synonyms: map[string]string{},
		Basic:   slices.Contains(options, "basic"),
		Default: tag.Get("default"), Unit: tag.Get("unit"), Dates: Dates(tag.Get("dates")),
		List: tag.Get("list"), Needs: tag.Get("needs"), Field: field}
	beside, added := tag.Lookup("added")
	c.Added, c.Beside = added, strings.Fields(beside)
	for _, rule := range split(tag.Get("validate")) {
		name, param, _ := strings.Cut(rule, "=")
		c.Rules = append(c.Rules, Rule{name, param})
	}
	for _, pair := range split(tag.Get("synonyms")) {
		word, choice, _ := strings.Cut(pair, "=")
		c.Synonyms[word] = choice
	}
	if choices, ok := c.Rule("oneof"); ok && c.Kind == Text {
		c.Kind, c.Choices = Choice, choicesOf(choices)
	}
	return c
}

var (
	kindsByType = map[reflect.Type]Kind{
		reflect.TypeFor[[]string](): List, reflect.TypeFor[time.Month](): MonthOfYear,
		reflect.TypeFor[time.Time](): Day, reflect.TypeFor[portfolio.Month](): Month,
	}
	kindsOfNumber = map[string]Kind{"": Number, "hours": Hours, "money": Money, "share": Share, "weight": Weight}
)

func kindOf(field reflect.StructField) Kind {
	t := field.Type
	if t.Kind() == reflect.Pointer {
		t = t.Elem()
	}
	if kind, ok := kindsByType[t]; ok {
		return kind
	}
	number, isNumber := kindsOfNumber[field.Tag.Get("kind")]
	switch {
	case t.Kind() == reflect.String:
		return Text
	case t.Kind() == reflect.Bool:
		return YesNo
	case t.Kind() == reflect.Int:
		return Whole
	case t.Kind() == reflect.Float64 && isNumber:
		return number
	case t.Name() == "When": // of package xlsx, which imports this one
		return ProjectMonth
	}
	panic(fmt.Sprintf("schema: no kind of column fits the field %s", field.Name))
}

// choicesOf splits the parameter of oneof, in which a choice of several words stands in single quotes.
func choicesOf(param string) (choices []string) {
	for i, part := range strings.Split(param, "'") {
		if i%2 == 1 {
			choices = append(choices, part)
		} else {
			choices = append(choices, strings.Fields(part)...)
		}
	}
	return choices
}

func split(list string) []string {
	if list == "" {
		return nil
	}
	items := strings.Split(list, ",")
	for i := range items {
		items[i] = strings.TrimSpace(items[i])
	}
	return items
}
