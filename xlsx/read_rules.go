package xlsx

import (
	"cmp"
	"errors"
	"fmt"
	"reflect"
	"slices"
	"strings"
	"time"

	"github.com/go-playground/validator/v10"

	"grantplan/internal/words"
	"grantplan/internal/workbook/schema"
	"grantplan/internal/workbook/table"
)

// learnRules hands a struct's rules to the validator, adding what every tag would otherwise repeat: that blank
// cells and fields without rules are passed over.
func (r *reader) learnRules(decl *schema.Sheet, row reflect.Type) {
	rules := map[string]string{"Row": "-"}
	for i := range decl.Columns {
		c := &decl.Columns[i]
		tags := strings.FieldsFunc(c.Field.Tag.Get("validate"), func(r rune) bool { return r == ',' })
		optional := slices.IndexFunc(tags, func(tag string) bool { return !strings.HasPrefix(tag, "required") })
		if optional >= 0 && c.Field.Type.Kind() == reflect.Pointer {
			tags = slices.Insert(tags, optional, "omitnil")
		}
		rules[c.Field.Name] = cmp.Or(strings.Join(tags, ","), "-")
	}
	if r.rules == nil {
		r.rules = validator.New()
	}
	r.rules.RegisterStructValidationMapRules(rules, reflect.Zero(row).Interface())
}

// applyRules checks a row against its validate tags. A rule is passed over if a cell that it looks at is blank or
// already at fault.
func (r *reader) applyRules(row draft) {
	broken, _ := errors.AsType[validator.ValidationErrors](r.rules.Struct(row.value.Addr().Interface()))
	decl := row.origin.decl
	var flaws [schema.MaxColumns]*table.Flaw
	for _, b := range broken {
		i, other := decl.IndexOf(b.StructField()), decl.IndexOf(b.Param())
		switch {
		case i < 0, row.failed.Has(i), other >= 0 && row.failed.Has(other):
		case strings.HasPrefix(b.Tag(), "required"):
			at, f := row.explainBlank(i)
			flaws[at] = cmp.Or(f, flaws[at])
		case row.filled.Has(i) && other < 0:
			flaws[i] = row.explainBound(i, schema.Rule{Tag: b.Tag(), Param: b.Param()})
		case other >= 0 && row.isKnown(i) && row.isKnown(other) && !isOutOfBounds(broken, b.Param()):
			flaws[i] = row.explainPair(i, other, b.Tag())
		}
	}
	for i, f := range flaws[:len(decl.Columns)] {
		if f != nil {
			r.fail(row, i, f)
		}
	}
}

func (d draft) isKnown(i int) bool { return d.filled.Has(i) || d.column(i).Default != "" }

func isOutOfBounds(broken validator.ValidationErrors, field string) bool {
	for _, b := range broken {
		if b.StructField() == field && !strings.HasSuffix(b.Tag(), "field") {
			return true
		}
	}
	return false
}

// explainBlank also returns the column to point at: of column i and its alternatives, the first that the sheet has.
func (d draft) explainBlank(i int) (int, *table.Flaw) {
	all := append([]int{i}, d.origin.decl.Alternatives(i)...)
	if slices.ContainsFunc(all, (d.filled | d.failed).Has) { // filled with 0, which the validator takes for a blank
		return i, nil
	}
	if len(all) == 1 {
		return i, newFlaw(CodeMissingValue, d.column(i).Header+" is blank.", fmt.Sprintf("Type %s.", d.column(i).Accepts()))
	}
	if at := slices.IndexFunc(all, func(k int) bool { return d.origin.places[k].Row > 0 }); at > 0 {
		all[0], all[at] = all[at], all[0]
	}
	message := words.List(d.origin.decl.Headers(all...)) + " are blank."
	if len(all) == 2 {
		message = "Both " + message
	}
	return all[0], newFlaw(CodeMissingValue, message, "Fill in one of them.")
}

func (d draft) explainBound(i int, rule schema.Rule) *table.Flaw {
	c := d.column(i)
	bound := c.Bound(rule)
	if bound == "" {
		return newFlaw(CodeBadValue, fmt.Sprintf("%s cannot be %s.", c.Header, d.shown(i)),
			fmt.Sprintf("Type %s.", c.Accepts()))
	}
	f := newFlaw(CodeOutOfRange, fmt.Sprintf("%s is %s, but must be %s.", c.Header, d.shown(i), bound),
		fmt.Sprintf("Type %s.", c.Accepts()))
	if n := reflect.Indirect(d.field(i)); c.Kind == schema.Share && n.Float() > 1 && n.Float() <= 100 {
		f.Remedy = fmt.Sprintf("If you mean %g%%, type it with the percent sign, or add (%%) to the header.", n.Float())
	}
	return f
}

var comparisons = map[string]string{
	"gtfield": "more than", "gtefield": "at least", "ltfield": "less than", "ltefield": "at most",
}

func (d draft) explainPair(i, other int, tag string) *table.Flaw {
	a, b := d.column(i).Header, d.column(other).Header
	if comparisons[tag] == "" {
		return newFlaw(CodeConflict, fmt.Sprintf("Both %s and %s are filled in.", a, b), "Keep only one of them.")
	}
	return newFlaw(CodeOrder, fmt.Sprintf("%s is %s, but must be %s %s, which is %s.",
		a, d.shown(i), comparisons[tag], b, d.shown(other)),
		"Correct one of the two.")
}

// shown returns a field as a message shows it.
func (d draft) shown(i int) string {
	field := reflect.Indirect(d.field(i))
	if field.CanFloat() {
		return d.column(i).Format(field.Float())
	}
	if day, ok := reflect.TypeAssert[time.Time](field); ok {
		return day.Format(time.DateOnly)
	}
	return d.text(i)
}
