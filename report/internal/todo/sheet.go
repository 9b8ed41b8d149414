package todo

import (
	"slices"

	"grantplan/internal/account"
	"grantplan/internal/numeric/controlled"
	"grantplan/internal/overview"
	"grantplan/internal/rules/shares"
	"grantplan/internal/workbook/layout"
	"grantplan/portfolio"
	"grantplan/report/internal/sheet"
)

// Sheet is the name of the sheet that Add adds.
const Sheet = "To do"

// Add adds the sheet of instructions: first in sentences, and then as a table for payroll.
func (list *List) Add(b *sheet.Book) {
	page := b.Page(layout.PageSetup{
		Name: Sheet, Title: "Payroll changes to make", Portrait: true,
		About: "What to change in payroll, when and why, with a table to send on.",
	})
	page.Lead(list.Overview(), layout.FillGood)
	if list.ledger.Portfolio.Settings.RoundSharesTo == 0 && len(list.Changes()) > 0 {
		page.Note(UnroundedNote)
	}
	if len(list.Withdrawn) > 0 {
		page.Heading("Withdrawn: if payroll has these, cancel them")
	}
	for i := range list.Withdrawn {
		page.Say(list.Withdrawal(&list.Withdrawn[i]))
	}
	if len(list.Instructions) == 0 {
		return
	}
	page.Heading("In date order")
	for i := range list.Instructions {
		page.Say(list.Sentence(&list.Instructions[i]))
	}
	list.addTable(page)
}

// UnroundedNote says how to get shares that payroll can use.
const UnroundedNote = "Shares are not rounded. For whole percentages and fewer changes, type 1% or 5% beside " +
	"“Round shares to” in the input's Settings."

// AddOwn adds one person's instructions to a page. It gives no reasons, as they tell of the grants' money.
func (list *List) AddOwn(page *layout.Page, r portfolio.ResearcherID) {
	own := list.of(r)
	page.Heading("Changes in payroll")
	if len(own.Instructions)+len(own.Withdrawn) == 0 {
		page.Say("None are planned.")
	}
	for i := range own.Instructions {
		in := &own.Instructions[i]
		page.Say(when(in.New, "New. ") + "From " + in.Month.String() + ": " + own.action(in) + ".")
	}
	for i := range own.Withdrawn {
		page.Say(own.Withdrawal(&own.Withdrawn[i]))
	}
}

var noGrant = account.Project{Project: &portfolio.Project{Name: "Not on grants"}}

func (list *List) addTable(page *layout.Page) {
	const firstRows = 10
	l, capped := list.ledger, list.ledger.HasOverCap()
	page.KeepTogether(firstRows)
	page.Heading("For payroll")
	page.Note("Each block is one person's whole distribution, from the first day of From to the last of Until." +
		when(capped, " Under a salary cap a grant is charged a smaller part of pay than of time, and the institution "+
			"pays the rest. A raise or a new cap moves those parts too: the sheet Payroll has every month's."))
	percentField := func(over, title string, wanted bool) layout.Field {
		return sheet.OnlyIf(wanted, layout.Field{Title: title, Over: over, Format: layout.FormatPercent.With(2)})
	}
	ofTime := when(capped, "Of time")
	t := page.Table(slices.Concat(
		[]layout.Field{sheet.MonthField("From"), sheet.MonthField("Until"), sheet.TextField("Researcher")},
		sheet.PersonCodeFields(l), []layout.Field{sheet.TextField("Paid by")}, sheet.ProjectCodeFields(l.Projects),
		[]layout.Field{
			percentField(ofTime, "Before", true), percentField(ofTime, "After", true),
			percentField("Of pay", "Before", capped), percentField("Of pay", "After", capped),
			sheet.OnlyIf(list.compared, sheet.TextField("Since the previous plan")),
		})...)
	for i := range list.Instructions {
		t.Section()
		list.addRows(t, &list.Instructions[i])
	}
}

// addRows adds a row for each project that pays before or after an instruction, and one for the rest.
func (list *List) addRows(t *layout.Table, in *Instruction) {
	l, person := list.ledger, &list.ledger.People[in.Researcher]
	columns := []shares.Distribution{
		asPrinted(in.Before), asPrinted(in.After),
		asPrinted(list.ofPay(in, in.Before, in.Month-1)), asPrinted(list.ofPay(in, in.After, in.Month)),
	}
	add := func(payer *account.Project, share func(shares.Distribution) float64) {
		if !slices.ContainsFunc(columns, func(d shares.Distribution) bool { return share(d) > shares.Tolerance }) {
			return
		}
		row := slices.Concat([]layout.Value{layout.MonthCell(in.Month), layout.MonthCell(in.Until), layout.Str(person.Name)},
			sheet.PersonCodes(person), []layout.Value{layout.Str(payer.Name)}, sheet.ProjectCodes(payer))
		for k, d := range columns {
			cell := layout.Num(account.RoundTo(max(0, share(d)), 6))
			switch isAfter := k%2 == 1; {
			case isAfter:
				cell = cell.Bold()
			case in.Start:
				cell = layout.Value{}
			}
			row = append(row, cell)
		}
		if in.New {
			row = append(row, layout.Str("New").Fill(layout.FillWarn))
		}
		t.Add(row...)
	}
	if in.Start {
		columns[0], columns[2] = columns[1], columns[3] // so that the blank columns call for no row
	}
	for i := range l.Projects {
		add(&l.Projects[i], func(d shares.Distribution) float64 { return d.Of(l.Projects[i].ID) })
	}
	add(&noGrant, func(d shares.Distribution) float64 { return 1 - total(d) })
}

// asPrinted rounds shares to hundredths of a percent, so that they and the rest add up to exactly 100%.
func asPrinted(d shares.Distribution) shares.Distribution {
	figures := make([]controlled.Figure, len(d), len(d)+1)
	for k, s := range d {
		figures[k] = controlled.Figure{Column: k, Value: account.WholePay * s.Share / max(1, total(d))}
	}
	figures = append(figures, controlled.Figure{Column: len(d), Value: account.WholePay * max(0, 1-total(d))})
	controlled.Round(figures)
	d = slices.Clone(d)
	for k := range d {
		d[k].Share = figures[k].Value / account.WholePay
	}
	return d
}

// ofPay turns shares of a person's time into shares of their pay, which are smaller where a salary cap applies.
func (list *List) ofPay(in *Instruction, d shares.Distribution, m portfolio.Month) shares.Distribution {
	l, person := list.ledger, list.ledger.People[in.Researcher].Researcher
	d = slices.Clone(d)
	for i := range d {
		if rate := person.Rate(m); rate > 0 {
			d[i].Share *= l.Portfolio.Charge(l.Projects[d[i].Project].Funder, person, m) / rate
		}
	}
	return d
}

// Section returns so many of the instructions for a screen.
func (list *List) Section(most int) overview.Section {
	s := overview.Section{Heading: list.Overview()}
	for i := range list.Withdrawn[:min(most, len(list.Withdrawn))] {
		s.Sentences = append(s.Sentences, list.Withdrawal(&list.Withdrawn[i]))
	}
	for i := range list.Instructions[:min(most, len(list.Instructions))] {
		s.Sentences = append(s.Sentences, list.Sentence(&list.Instructions[i]))
	}
	if len(list.Instructions) > most || len(list.Withdrawn) > most {
		s.Sentences = append(s.Sentences, "The rest are on the workbook's sheet "+Sheet+".")
	}
	return s
}
