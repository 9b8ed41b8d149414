package summary

import (
	"fmt"

	"grantplan/internal/workbook/layout"
	"grantplan/report/internal/phrase"
	"grantplan/report/internal/sheet"
)

// A Warning is something in the input that did not stop the plan but deserves a look.
type Warning struct {
	Cell    string // such as Targets!B5
	Message string
	Remedy  string
}

func addFirstWarnings(page *layout.Page, warnings []Warning) {
	if len(warnings) == 0 {
		return
	}
	page.Heading("Worth a look in the input")
	for _, w := range warnings[:min(len(warnings), sheet.SummaryNotes)] {
		if w.Cell != "" {
			w.Message = w.Cell + ": " + w.Message
		}
		page.Say(w.Message + " " + w.Remedy)
	}
	if more := len(warnings) - sheet.SummaryNotes; more > 0 {
		page.Note(fmt.Sprintf("The sheet %s has %s more.", warningsSheet, phrase.Count(more)))
	}
}

// AddWarnings lists the warnings, if the Summary has no room for them all.
func AddWarnings(b *sheet.Book, warnings []Warning) {
	if len(warnings) <= sheet.SummaryNotes {
		return
	}
	page := b.Page(layout.PageSetup{Name: warningsSheet, About: "Everything in the input that is worth a look."})
	t := page.List(1, sheet.TextField("Cell"),
		layout.Field{Title: "What", Format: layout.FormatProse},
		layout.Field{Title: "What to do", Format: layout.FormatProse})
	for _, w := range warnings {
		t.Add(layout.Str(w.Cell), layout.Str(w.Message), layout.Str(w.Remedy))
	}
}

const warningsSheet = "Warnings"
