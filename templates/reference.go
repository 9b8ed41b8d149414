package templates

import (
	"fmt"
	"reflect"
	"strings"

	"grantplan/internal/words"
	"grantplan/internal/workbook/schema"
)

// Reference returns Markdown with a third-level heading and a table for each sheet that T declares.
// Required columns are bold.
func Reference[T any]() string {
	var sections []string
	for _, sheet := range schema.Of(reflect.TypeFor[T]()) {
		sections = append(sections, sheetReference(&sheet))
	}
	return strings.Join(sections, "\n")
}

func sheetReference(sheet *schema.Sheet) string {
	var md strings.Builder
	intro := strings.TrimSpace(words.Capital(need(sheet.Needed())) + ". " + sheet.Help)
	if len(sheet.Aliases) > 0 {
		intro += " The sheet may also be called " + words.Either(sheet.Aliases) + "."
	}
	first := "Column"
	if sheet.Settings {
		first = "Setting"
	}
	fmt.Fprintf(&md, "### %s\n\n%s\n\n| %s | Takes | Meaning | Also called |\n|---|---|---|---|\n",
		sheet.Name, intro, first)
	for i := range sheet.Columns {
		c := &sheet.Columns[i]
		header, meaning := c.Header, c.Help
		if c.Required {
			header = "**" + header + "**"
		}
		if c.Default != "" {
			meaning += " Default: " + c.Default + "."
		}
		fmt.Fprintf(&md, "| %s | %s | %s | %s |\n", header, c.Accepts(), meaning, strings.Join(c.Aliases, ", "))
	}
	return md.String()
}
