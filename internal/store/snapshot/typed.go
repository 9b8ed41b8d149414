package snapshot

import (
	"cmp"
	"fmt"
	"math"
	"reflect"
	"slices"
	"strings"
	"time"

	"grantplan/internal/workbook/schema"
	"grantplan/portfolio"
	"grantplan/templates"
	"grantplan/xlsx"
)

// Typed returns the filled cells of every column that is declared and not part of format 1, so a new column needs no
// code here. A cell that holds its default counts as blank, which keeps the records of older plans comparable.
// The input is a pointer to a declared workbook, from which p was made.
func Typed(input any, p *portfolio.Portfolio) (entries []portfolio.Entry) {
	book, names, reworked := reflect.ValueOf(input).Elem(), spellingsOf(p), withReworkedTargets(p)
	for _, sheet := range schema.Of(book.Type()) {
		switch rows := book.Field(sheet.Field); {
		case sheet.Name == actualsSheet: // recorded by what they add up to, wherever they come from
		case sheet.Settings:
			entries = appendRow(entries, &sheet, rows, names, format1[sheet.Name])
		default:
			first := len(entries)
			for i := range rows.Len() {
				row, except := rows.Index(i), format1[sheet.Name]
				if sheet.Name == targetsSheet && reworked[names.of("Project", row.FieldByName("Project").String())] {
					except = nil
				}
				entries = appendRow(entries, &sheet, row, names, except)
			}
			if sheet.Needs != "" {
				entries = append(entries[:first], joinRepeats(entries[first:])...)
			}
		}
	}
	return entries
}

// joinRepeats makes one entry, such as "300 + 500", of those for one column of rows that are about the same thing, as
// two instalments in one month are. The order of the rows does not show in it.
func joinRepeats(entries []portfolio.Entry) (joined []portfolio.Entry) {
	values := map[portfolio.Entry][]string{}
	for _, e := range entries {
		value := e.Value
		e.Value = ""
		if values[e] == nil {
			joined = append(joined, e)
		}
		values[e] = append(values[e], value)
	}
	for i, e := range joined {
		joined[i].Value = strings.Join(slices.Sorted(slices.Values(values[e])), " + ")
	}
	return joined
}

// withReworkedTargets returns the names of the projects whose targets are not simply their rows, in some setup.
// Those rows are recorded whole as typed, so that a change of capacity or budget does not show as one of targets.
func withReworkedTargets(p *portfolio.Portfolio) map[string]bool {
	names := map[string]bool{}
	for _, s := range p.Setups() {
		for i := range s.Projects {
			if q := &s.Projects[i]; len(q.Targets) > 0 && q.Targets[0].Origin != portfolio.AsTyped {
				names[q.Name] = true
			}
		}
	}
	return names
}

func appendRow(entries []portfolio.Entry, sheet *schema.Sheet, row reflect.Value, names spellings,
	except []string) []portfolio.Entry {
	cells, _ := reflect.TypeAssert[*xlsx.Row](row.FieldByName("Row").Addr())
	for i := range sheet.Columns {
		c := &sheet.Columns[i]
		if slices.Contains(except, c.Header) || identifies(sheet, c) {
			continue
		}
		field := row.FieldByIndex(c.Field.Index)
		if cells.Has(field.Addr().Interface()) && text(field) != c.Default {
			e := subjectOf(sheet, row, names)
			e.Column, e.Value = c.Header, text(field)
			entries = append(entries, e)
		}
	}
	return entries
}

// identifies reports whether a column says what its row is about. On a sheet without key columns, months do.
func identifies(sheet *schema.Sheet, c *schema.Column) bool {
	switch c.Header {
	case "Scenario", "Project", "Work package", "Researcher", "Item", "Month":
		return true
	case "From", "To":
		return c.Key || !slices.ContainsFunc(sheet.Columns, func(c schema.Column) bool { return c.Key })
	}
	return c.Key || c.Required && c.List != ""
}

// subjectOf returns an entry that says what a row is about.
func subjectOf(sheet *schema.Sheet, row reflect.Value, names spellings) portfolio.Entry {
	e := portfolio.Entry{Sheet: sheet.Name}
	var label []string
	ends := map[string]string{}
	for i := range sheet.Columns {
		c := &sheet.Columns[i]
		if !identifies(sheet, c) {
			continue
		}
		switch value := text(row.FieldByIndex(c.Field.Index)); c.Header {
		case "Scenario":
			e.Scenario = names.of(c.Header, value)
		case "Project":
			e.Project = names.of(c.Header, value)
		case "Work package":
			e.Package = value
		case "Researcher":
			e.Researcher = names.of(c.Header, value)
		case "From", "To":
			ends[c.Header] = value
		default:
			if value != "" || c.Key {
				label = append(label, names.of(c.Header, value))
			}
		}
	}
	switch {
	case sheet.Name == researchersSheet:
		label = append(label, names[[2]string{e.Researcher, e.Scenario + ends["From"]}]) // only a renewal has one
	case len(ends) > 0:
		label = append(label, between(ends["From"], ends["To"]))
	}
	e.Label = strings.Join(label, ", ")
	return e
}

// spellings give each name as the portfolio spells it, by its column's header and the folded name.
// They also give the label of a renewal, by its researcher and its scenario and From.
type spellings map[[2]string]string

func spellingsOf(p *portfolio.Portfolio) spellings {
	s := spellings{}
	note := func(header, name string) { s[[2]string{header, xlsx.Fold(name)}] = name }
	for i := range p.Researchers {
		note("Researcher", p.Researchers[i].Name)
	}
	for _, setup := range p.Setups() {
		for i := range setup.Researchers {
			for _, c := range setup.Researchers[i].Renewals {
				s[[2]string{setup.Researchers[i].Name, setup.Name + text(reflect.ValueOf(c.From))}] = renewalLabel(&c)
			}
		}
	}
	for i := range p.Projects {
		note("Project", p.Projects[i].Name)
	}
	for i := range p.Funders {
		note("Funder", p.Funders[i].Name)
	}
	for i := range p.Scenarios {
		note("Scenario", p.Scenarios[i].Name)
	}
	return s
}

func (s spellings) of(header, name string) string {
	return cmp.Or(s[[2]string{header, xlsx.Fold(name)}], name)
}

// withSettingsInForce returns p's typed entries with what flags have made of the later settings. A setting is in
// force as the field of portfolio.Settings that has the name of its declaration, if there is one.
func withSettingsInForce(p *portfolio.Portfolio) []portfolio.Entry {
	entries := slices.Clone(p.Typed)
	for _, c := range schema.Columns(reflect.TypeFor[templates.Settings]()) {
		field := reflect.ValueOf(p.Settings).FieldByName(c.Field.Name)
		if !field.IsValid() || slices.Contains(format1[settingsSheet], c.Header) {
			continue
		}
		typed := len(entries)
		entries = slices.DeleteFunc(entries, func(e portfolio.Entry) bool {
			return e.Sheet == settingsSheet && e.Column == c.Header
		})
		if value := text(field); value != "" && value != c.Default && (len(entries) < typed || !field.IsZero()) {
			entries = append(entries, portfolio.Entry{Sheet: settingsSheet, Column: c.Header, Value: value})
		}
	}
	return entries
}

// text writes the value of a declared field.
func text(field reflect.Value) string {
	field = reflect.Indirect(field)
	if !field.IsValid() {
		return ""
	}
	switch v := field.Interface().(type) {
	case float64:
		if math.IsInf(v, 1) {
			return "hard"
		}
		return number("", v).Value
	case bool:
		return map[bool]string{true: "yes", false: "no"}[v]
	case []string:
		return strings.Join(slices.Sorted(slices.Values(v)), "; ")
	case time.Month:
		return fmt.Sprint(int(v))
	case time.Time:
		return strings.TrimSuffix(day("", v).Value, "-01") // a typed month is stored as its first day
	case portfolio.Month:
		return month(v)
	case xlsx.When:
		if v.Ordinal > 0 {
			return fmt.Sprint("M", v.Ordinal)
		}
		return month(v.Month)
	}
	return fmt.Sprint(field.Interface())
}
