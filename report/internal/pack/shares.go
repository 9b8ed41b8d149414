package pack

import (
	"grantplan/internal/account"
	"grantplan/internal/workbook/layout"
	"grantplan/report/internal/sheet"
)

// addShares adds the sheet that the aim salaries puts before hours: each assignment as a percentage of its person's
// time, month by month. The subject is what tells the assignments apart, and name gives it.
func addShares(
	b *sheet.Book, l *account.Ledger, title, subject string, assignments []*account.Assignment,
	name func(*account.Assignment) string,
) {
	if !l.AimsAtSalaries() {
		return
	}
	page := b.Page(layout.PageSetup{Name: "Effort", Title: title, About: "The percentages of time, month by month."})
	b.Explain(page, "Each figure is a share of the researcher's own working time.")
	g := b.ListGrid(page, layout.Field{Format: layout.FormatPercent}, sheet.TextField(subject), sheet.YearField())
	share := func(hours, capacity float64) layout.Value { return layout.Num(account.Share(hours, capacity)) }
	for _, p := range assignments {
		g.Section()
		for k := range p.ByClass[account.Firm] {
			if y := &p.ByClass[account.Firm][k]; !y.Empty() {
				g.Add(g.SharesRow(y, l.People[p.Researcher].Researcher, y.Extent(), share,
					layout.Str(name(p)), layout.Int(y.Number))...)
			}
		}
	}
}

// averageShare returns an assignment's share of its person's time, from its first open month with work to its last.
func averageShare(l *account.Ledger, p *account.Assignment, c account.Class) float64 {
	months, capacity := p.ByClass[c].Worked(l.Open), 0.0
	for m := range months.All() {
		capacity += l.People[p.Researcher].Capacity(m)
	}
	return account.Share(p.ByClass[c].Sum(months).Hours, capacity)
}
