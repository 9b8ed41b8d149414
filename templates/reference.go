package templates

import (
	"fmt"
	"reflect"
	"regexp"
	"slices"
	"strings"

	"grantplan/internal/words"
	"grantplan/internal/workbook/schema"
)

// Reference returns Markdown with a third-level heading and a table for each sheet that T declares.
// Required columns are bold. A column that many sheets share is named above their tables and has no row in them.
func Reference[T any]() string {
	sheets := schema.Of(reflect.TypeFor[T]())
	var sections []string
	for i := range sheets {
		sections = append(sections, sheetReference(&sheets[i], sheets))
	}
	return strings.Join(sections, "\n")
}

func sheetReference(sheet *schema.Sheet, all []schema.Sheet) string {
	var rows strings.Builder
	var shared []string
	for i := range sheet.Columns {
		c := &sheet.Columns[i]
		header, meaning := c.Header, c.Help
		if c.Required {
			header = "**" + header + "**"
		}
		if isShared(c, all) {
			shared = append(shared, header)
			continue
		}
		if c.Default != "" {
			meaning += " Default: " + c.Default + "."
		}
		fmt.Fprintf(&rows, "| %s | %s | %s |\n", header, takes(*c), meaning)
	}
	intro := strings.TrimSpace(words.Capital(need(sheet.Needed())) + ". " + sheet.Help)
	if len(shared) > 0 {
		intro += " Besides " + words.List(shared) + ", it has these columns."
	}
	first := "Column"
	if sheet.Settings {
		first = "Setting"
	}
	return fmt.Sprintf("### %s\n\n%s\n\n| %s | Takes | Meaning |\n|---|---|---|\n%s",
		sheet.Name, intro, first, rows.String())
}

// sharingSheets is how many sheets must have a column for it to count as shared.
const sharingSheets = 3

// isShared reports whether c names a row of another sheet, and many sheets have such a column.
func isShared(c *schema.Column, all []schema.Sheet) bool {
	same := func(other schema.Column) bool { return other.Header == c.Header && other.List == c.List }
	count := 0
	for i := range all {
		if slices.ContainsFunc(all[i].Columns, same) {
			count++
		}
	}
	return c.List != "" && count >= sharingSheets
}

var exampleValue = regexp.MustCompile(`, such as [^,]*`)

// takes names the kind of value in a column. Examples and bounds are left to the template's notes and the messages.
func takes(c schema.Column) string {
	c.Rules = nil
	return strings.NewReplacer("a number of hours", "hours", "names separated by semicolons", "names").
		Replace(exampleValue.ReplaceAllString(c.Accepts(), ""))
}
