package planner

import (
	"fmt"

	"grantplan/internal/workbook/layout"
	"grantplan/xlsx"
)

// AddWarnings repeats the input's warnings on a page of the result, for those who never see the terminal.
func AddWarnings(page *layout.Page, warnings *xlsx.Diagnostics) {
	const most = 8
	list := warnings.List()
	if len(list) == 0 {
		return
	}
	page.Heading("Worth a look in the input")
	for _, w := range list[:min(len(list), most)] {
		text := w.Message + " " + w.Remedy
		if cell := w.Cell.String(); cell != "" {
			text = cell + ": " + text
		}
		page.Say(text)
	}
	if more := len(list) - most; more > 0 {
		page.Note(fmt.Sprintf("And %d more, which grantplan check lists.", more))
	}
}
