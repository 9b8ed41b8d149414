package table

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"grantplan/internal/workbook/grid"
	"grantplan/internal/workbook/parse"
	"grantplan/internal/workbook/schema"
)

// Values resolves the numbers, dates and names in the cells of one file, by the evidence of all of them.
type Values struct {
	File           *grid.File // nil for text that is in no workbook
	Numbers, Dates Usage
	Calendar       PeriodCalendar

	Warn      func(code Code, at Ref, message, remedy string)
	OnNumeral func(name string, value float64) // if not nil, it is told of each number cell that is read as a name

	currency      currencyAt // the first that was seen
	parsedNumbers map[string]parse.Number
	parsedDates   map[string]parse.Date
}

// A Slot is a filled cell with what is known of its column.
type Slot struct {
	*grid.Cell
	Column    *schema.Column
	At        Ref
	Unit      parse.Unit // that the header names
	InPercent bool       // the header says %, and the figures under it bear that out
	YearAt    Ref        // a column of years, which puts bare month numbers in doubt
}

// Bad says that the cell is not what its column takes.
func (s Slot) Bad() *Flaw {
	remedy := fmt.Sprintf("Type %s.", s.Column.Accepts())
	if s.Column.Kind.IsNumber() && arithmetic.MatchString(s.Text) {
		remedy = "Type the result, or start the calculation with = so that Excel works it out."
	}
	return &Flaw{CodeBadValue, fmt.Sprintf("%s cannot be %s.", s.Column.Header, Quote(s.String())), remedy}
}

var arithmetic = regexp.MustCompile(`^[\d., ]+([+*/][\d., ]+)+$`)

// MostRemembered bounds the texts whose meaning is kept. The same few fill most columns.
const MostRemembered = 100_000

// ParseNumber is parse.ReadNumber with a memory.
func (v *Values) ParseNumber(text string) parse.Number {
	return remembered(&v.parsedNumbers, text, parse.ReadNumber)
}

// ParseDate is parse.ReadDate with a memory.
func (v *Values) ParseDate(text string) parse.Date {
	return remembered(&v.parsedDates, text, parse.ReadDate)
}

func remembered[T any](memory *map[string]T, text string, meaning func(string) T) T {
	value, known := (*memory)[text]
	if known {
		return value
	}
	if *memory == nil || len(*memory) >= MostRemembered {
		*memory = map[string]T{}
	}
	value = meaning(text)
	(*memory)[text] = value
	return value
}

// SplitList splits at semicolons, or at line breaks if there are none.
func SplitList(text string) (names []string) {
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

// ChoiceOf returns the index of the choice that text names, or -1.
func ChoiceOf(c *schema.Column, text string) int {
	key := parse.Key(text)
	key = cmp.Or(c.Synonyms[key], key)
	return slices.IndexFunc(c.Choices, func(choice string) bool { return parse.Key(choice) == key })
}
