package finance

import (
	"slices"

	"grantplan/internal/account"
	"grantplan/internal/workbook/layout"
	"grantplan/portfolio"
	"grantplan/report/internal/sheet"
)

// AddPay says who bears each person's pay, as a payroll system takes it, and how that pay is worked out.
func AddPay(b *sheet.Book, l *account.Ledger) {
	all, some, runs := make([][]account.Distribution, len(l.People)), false, l.PayRuns()
	for i := range l.People {
		all[i] = l.Distributions(&l.People[i])
		some = some || len(all[i]) > 0
	}
	if !some && runs == nil {
		return
	}
	setup := layout.PageSetup{
		Name: "Pay", Title: "Each person's pay", Portrait: runs == nil,
		About: "Who pays each person, in spans of months for a payroll system.",
	}
	if runs != nil {
		setup.About += " Below, how their pay is worked out."
	}
	page := b.Page(setup)
	if some {
		addDistributions(l, page, all)
	}
	if runs != nil {
		addHourlyCosts(b, l, page, runs)
	}
}

// addDistributions adds each person's spans of months, with a row for each account that pays and one for the rest.
func addDistributions(l *account.Ledger, page *layout.Page, all [][]account.Distribution) {
	scaled := slices.ContainsFunc(all, func(own []account.Distribution) bool {
		return slices.ContainsFunc(own, func(d account.Distribution) bool { return d.Scaled })
	})
	page.Heading("Who pays each person, for the payroll system")
	page.Note(distributionNote(l, scaled))
	percent := func(title string) layout.Field {
		return layout.Field{Title: title, Format: layout.FormatPercent.With(2)}
	}
	t := page.Table(slices.Concat(
		[]layout.Field{sheet.TextField("Researcher"), sheet.MonthField("From"), sheet.MonthField("To"),
			sheet.TextField("Paid by")},
		[]layout.Field{percent("Of pay"), sheet.OnlyIf(len(l.OverCap[account.Firm]) > 0, percent(sheet.OverCapLabel))},
		sheet.ProjectCodeFields(l.Projects), sheet.PersonCodeFields(l))...)
	for i := range l.People {
		for _, d := range all[i] {
			t.Section()
			addDistribution(l, t, &l.People[i], d)
		}
	}
}

func distributionNote(l *account.Ledger, scaled bool) string {
	note := "Each span adds up to exactly 100% of the person's pay with on-costs. Where the input has no salary, pay is " +
		"the hourly cost times a full month's hours. In months that are not listed, the institution pays it all."
	if len(l.OverCap[account.Firm]) > 0 {
		note += " The part over a salary cap is within the institution's share."
	}
	if l.HasTentative() {
		note += " Tentative work is left out."
	}
	if scaled {
		note += " In amber months, booked costs came to more than the pay, and the shares are cut down in proportion."
	}
	return note
}

var theInstitution = account.Project{Project: &portfolio.Project{Name: "The institution"}}

func addDistribution(l *account.Ledger, t *layout.Table, person *account.Person, d account.Distribution) {
	fill := layout.FillNone
	if d.Scaled {
		fill = layout.FillWarn
	} else if d.Booked {
		fill = layout.FillBooked
	}
	from, to, row := layout.MonthCell(d.Months.First), layout.MonthCell(d.Months.Last), make([]layout.Value, 0, 16)
	for k, share := range d.Shares {
		if share == 0 {
			continue
		}
		payer, overCap := &theInstitution, layout.Value{}
		if k < len(d.Assignments) {
			payer = &l.Projects[d.Assignments[k].Project]
		} else if d.OverCap > 0 {
			overCap = layout.Num(d.OverCap / account.WholePay).Quiet()
		}
		row = append(row[:0], layout.Str(person.Name), from, to, layout.Str(payer.Name),
			layout.Num(share/account.WholePay).Fill(fill), overCap)
		t.Add(append(append(row, sheet.ProjectCodes(payer)...), sheet.PersonCodes(person)...)...)
	}
}
