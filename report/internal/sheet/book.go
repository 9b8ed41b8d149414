package sheet

import (
	"maps"

	"grantplan/internal/account"
	"grantplan/internal/workbook/layout"
)

// MostLines is the longest flat table that a workbook takes. Past it, the table would be most of the file, and make
// it slow to open for those who do not want it.
const MostLines = 250_000

// A Book is a workbook, or some of its sheets, while it is being written. It gives every sheet the same columns,
// decimals and colours for the same things.
type Book struct {
	*layout.Writer
	LeftOut      []string                // sentences for the Summary on what the workbook is too small for
	Pages        map[string]*layout.Page // by name, for links
	SummaryChart layout.Chart            // a chart of another sheet that the Summary repeats

	ledger *account.Ledger // decides the decimals, the currency, and whether booked and tentative work need columns
}

// NewBook returns a book whose sheets go to w and state the figures of l.
func NewBook(l *account.Ledger, w *layout.Writer) *Book {
	return &Book{Writer: w, Pages: map[string]*layout.Page{}, ledger: l}
}

// Include takes over what a book that was written beside b has left for the Summary.
func (b *Book) Include(part *Book) {
	b.LeftOut = append(b.LeftOut, part.LeftOut...)
	maps.Copy(b.Pages, part.Pages)
	if part.SummaryChart.Series != nil {
		b.SummaryChart = part.SummaryChart
	}
}

// Page begins a page, and notes it for links.
func (b *Book) Page(setup layout.PageSetup) *layout.Page {
	b.Pages[setup.Name] = b.Writer.Page(setup)
	return b.Pages[setup.Name]
}

// SummaryNotes is how many entries of a list the Summary has room for. A longer list gets a sheet of its own.
const SummaryNotes = 5
