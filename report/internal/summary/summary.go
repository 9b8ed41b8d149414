package summary

import (
	"grantplan/internal/overview"
	"grantplan/internal/workbook/layout"
	"grantplan/report/internal/sheet"
)

// Content is what the Summary says, from the top down. A part that is empty is left out.
type Content struct {
	Answer     overview.Answer // to a what-if that edits people or grants
	Leads      []Lead
	WhyInvalid []string // paragraphs under the leads of a plan that may not be used
	// Valid says that the plan may be used. Its Decisions then have a heading even if there are none.
	Valid      bool
	Decisions  []Decision
	Warnings   []Warning
	AddFigures func(*layout.Page) // adds the tables and the chart of the plan
	Metrics    []layout.Fact
	Background []string // paragraphs that ask for no decision
}

// A Lead is a sentence in a coloured band at the top of the Summary.
type Lead struct {
	Sentence string
	Fill     layout.Fill
}

// A Decision is something in a valid plan that someone has to act on, with the sheet that has the details.
type Decision struct {
	Topic, Sheet string
	Sentences    []string
	// Brief is what a terminal says of it, which has less room and repeats nothing. It may be empty.
	Brief []string
}

// Write fills in the Summary. It comes after all other sheets of b, as it lists them and links to them.
func Write(b *sheet.Book, page *layout.Page, c Content) {
	addAnswer(page, c.Answer)
	for _, lead := range c.Leads {
		if lead.Sentence != "" {
			page.Lead(lead.Sentence, lead.Fill)
		}
	}
	for _, paragraph := range c.WhyInvalid {
		page.Say(paragraph)
	}
	if c.Valid {
		addDecisions(b, page, c.Decisions)
	}
	addFirstWarnings(page, c.Warnings)
	if c.AddFigures != nil {
		c.AddFigures(page)
	}
	if len(c.Metrics) > 0 {
		const rows = 8
		page.KeepTogether(rows)
		page.Heading("How good the plan is")
		page.Facts(c.Metrics...)
	}
	addSection(page, "About this plan", c.Background)
	addSection(page, "Left out of this workbook", b.LeftOut)
	page.Contents()
}

func addSection(page *layout.Page, heading string, paragraphs []string) {
	if len(paragraphs) > 0 {
		page.KeepTogether(2 * (1 + len(paragraphs)))
		page.Heading(heading)
	}
	for _, paragraph := range paragraphs {
		page.Say(paragraph)
	}
}

func addAnswer(page *layout.Page, a overview.Answer) {
	if a.Lead.Text == "" {
		return
	}
	page.Lead(a.Lead.Text, a.Lead.Fill)
	for _, section := range a.Sections {
		label := section.Heading
		for _, sentence := range section.Sentences {
			page.Facts(layout.Fact{Label: label, Value: layout.Str(sentence)})
			label = ""
		}
	}
	page.Heading("The plan with it")
}

func addDecisions(b *sheet.Book, page *layout.Page, decisions []Decision) {
	page.Heading("What needs a decision")
	if len(decisions) == 0 {
		page.Say("Nothing: no funding runs out, no money is left over, no work falls short and nobody is at risk.")
	}
	for _, d := range decisions {
		page.Facts(layout.Fact{Label: d.Topic, More: b.Pages[d.Sheet], Value: layout.Str(d.Sentences[0])})
		for _, sentence := range d.Sentences[1:] {
			page.Facts(layout.Fact{Value: layout.Str(sentence)})
		}
	}
}
