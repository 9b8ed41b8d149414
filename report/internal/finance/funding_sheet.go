package finance

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"grantplan/internal/account"
	"grantplan/internal/spans"
	"grantplan/internal/words"
	"grantplan/internal/workbook/layout"
	"grantplan/portfolio"
	"grantplan/report/internal/phrase"
	"grantplan/report/internal/sheet"
)

// FundingSheet is the name of the sheet that AddFunding adds.
const FundingSheet = "Funding"

// AddFunding says who is funded until when, which grants have money to spare, and who has time to spare.
func AddFunding(b *sheet.Book, l *account.Ledger) {
	if len(l.Runways()) == 0 && len(l.Unspent()) == 0 {
		return
	}
	page := b.Page(layout.PageSetup{
		Name: FundingSheet, Title: "Who is funded until when",
		About: "Whose funding runs out and when, and which grants have money left.",
	})
	switch short := RunningShort(l); {
	case short != "":
		page.Lead(short, layout.FillWarn)
	case len(l.Runways()) > 0:
		page.Lead("Everyone who depends on grants is funded to the end of their contract, or of the plan.", layout.FillGood)
	default:
		page.Say("Nobody depends on grants. To follow someone's funding, make their Type contracted or give them a Cover.")
	}
	addRunways(b, l, page)
	addUnspent(b, l, page)
	if !l.AimsAtSalaries() {
		addFreeHours(b, l, page)
	}
}

func addRunways(b *sheet.Book, l *account.Ledger, page *layout.Page) {
	runways := l.Runways()
	if len(runways) == 0 {
		return
	}
	hasProposals, axis := l.HasProposals(), fundingAxisOf(runways)
	note := "The most urgent come first. The need is a person's Cover, or all their time if they are contracted and " +
		"have none, up to the end of their contract or else of the plan."
	if slices.ContainsFunc(runways, func(w account.Runway) bool { return w.Post }) {
		note += " Someone contracted with no dates and no Cover is a post that projects fill, and needs only their targets."
	}
	if !l.AimsAtSalaries() {
		note += " A month within " + words.Percent(account.ShortBy) + " of the need counts as funded, " +
			"though Gap includes what it lacks."
	}
	note += " The timeline names the grants that pay, where there is room: blue is funded, amber is short, and dark " +
		"orange has no grant."
	if hasProposals {
		note += " Cream is funded only if proposals are won. Expected figures count each proposal at its chance."
	}
	if axis.step > 1 {
		note += " A column is a quarter, coloured as its worst month."
	}
	if axis.cut {
		note += fmt.Sprintf(" The timeline stops after %d years; the figures do not.", mostTimelineMonths/12)
	}
	page.Note(note)
	page.Gap()
	over := func(heading string, fields ...layout.Field) []layout.Field {
		for i := range fields {
			fields[i].Over = heading
			fields[i].Omit = heading == "With proposals" && !hasProposals
		}
		return fields
	}
	t := page.Table(slices.Concat(
		[]layout.Field{sheet.TextField("Researcher"), sheet.MonthField("Contract ends"), sheet.ShareField("Need")},
		over("On grants in hand", sheet.MonthField("Funded until"), sheet.ShareField("Cover"), b.MoneyField("Gap")),
		over("With proposals", sheet.MonthField("Until, if all are won"), sheet.ShareField("Expected cover"),
			b.MoneyField("Expected gap")),
		axis.fields())...)
	var row []layout.Value
	for i := range runways {
		w, ends := &runways[i], layout.Value{}
		if !w.End().IsZero() {
			ends = layout.MonthCell(w.Months.Last)
		}
		need := layout.Num(w.Share)
		if w.Post {
			need = layout.Str("Targets")
		}
		until := untilCell(w, w.FirstShort)
		if w.Urgent() {
			until = until.Fill(layout.FillWarn)
		}
		row = append(row[:0],
			layout.Str(w.Name), ends, need,
			until, layout.Num(w.ShareCovered(w.Gap)), layout.Num(account.ToCent(w.Gap)),
			untilCell(w, w.FirstIfWon).Fill(layout.FillTentative),
			layout.Num(w.ShareCovered(w.ExpectedGap)).Fill(layout.FillTentative),
			layout.Num(account.ToCent(w.ExpectedGap)).Fill(layout.FillTentative))
		row = appendFundingBars(l, row, w, axis)
		t.Add(row...)
	}
	t.Total(layout.Str("Total"))
}

// untilCell is the last month before the first short one.
func untilCell(w *account.Runway, short portfolio.Month) layout.Value {
	switch {
	case short == account.Never:
		return layout.MonthCell(w.Months.Last)
	case short == w.Months.First || !w.AtWorkBefore(short):
		return layout.Str("Short at once")
	}
	return layout.MonthCell(short - 1)
}

// A timeline has a column for each month up to the first of these lengths, and then for each quarter.
const mostMonthlyColumns, mostTimelineMonths = 42, 120

type fundingAxis struct {
	months portfolio.Span
	step   portfolio.Month
	cut    bool
}

func fundingAxisOf(runways []account.Runway) fundingAxis {
	a := fundingAxis{months: account.NoMonths, step: 1}
	for i := range runways {
		a.months = a.months.Hull(runways[i].Months)
	}
	if a.months.Len() > mostMonthlyColumns {
		a.step, a.months.First = 3, a.months.First/3*3
	}
	a.cut = a.months.Len() > mostTimelineMonths
	if a.cut {
		a.months.Last = a.months.First + mostTimelineMonths - 1
	}
	return a
}

// columnWidth is in digits.
func (a fundingAxis) columnWidth() float64 {
	if a.step > 1 {
		return 4
	}
	return 2.5
}

func (a fundingAxis) fields() (fields []layout.Field) {
	for m := a.months.First; m <= a.months.Last; m += a.step {
		f := layout.Field{Title: m.FirstDay().Month().String()[:1], Over: strconv.Itoa(m.Year()), Width: a.columnWidth()}
		if a.step > 1 {
			f.Title = "Q" + strconv.Itoa(1+int(m)%12/3)
		}
		fields = append(fields, f)
	}
	return fields
}

// FundingFill returns the colour of a month on a timeline of funding.
func FundingFill(s account.FundingState) layout.Fill {
	return [...]layout.Fill{
		account.Funded: layout.Heat(0.5), account.FundedIfWon: layout.FillTentative, account.PartlyFunded: layout.FillWarn,
		account.Unfunded: layout.FillBad,
	}[s]
}

// appendFundingBars adds a runway's timeline. A bar is labelled where it starts, and the label runs on across it.
// A label that is longer than its bar is left out, since a part of it could pass for another name.
func appendFundingBars(l *account.Ledger, cells []layout.Value, w *account.Runway, axis fundingAxis) []layout.Value {
	var lastState account.FundingState
	var starts []int // of the bars, in cells
	lastLabel, deep := "", false
	for first := axis.months.First; first <= axis.months.Last; first += axis.step {
		months, state := w.Months.Intersect(portfolio.Span{First: first, Last: first + axis.step - 1}), account.NotAtWork
		for m := range months.All() {
			state = max(state, w.StateIn(m))
		}
		// in another month of the quarter
		if state == account.Unfunded && w.ByClass[account.Firm].Sum(months).Hours >= account.LeastPaying {
			state = account.PartlyFunded
		}
		cell, label := layout.Value{}, Payers(l, w, months, state)
		if state != lastState || label != lastLabel {
			// A space stops the label before from running on into a month away.
			cell, deep = layout.Str(cmp.Or(label, " ")).Left(), state == lastState && !deep
			starts = append(starts, len(cells))
		}
		fill := FundingFill(state)
		if state == account.Funded && deep { // to show where one grant hands over to the next
			fill = layout.Heat(0.9)
		}
		cells, lastState, lastLabel = append(cells, cell.Fill(fill)), state, label
	}
	end := len(cells)
	for _, start := range slices.Backward(starts) {
		cells[start], end = cells[start].WholeOrBlank(float64(end-start)*axis.columnWidth()), start
	}
	return cells
}

// Payers names the projects that pay most for someone in some months. They keep the input's order, so that a bar
// is not broken where one overtakes another.
func Payers(l *account.Ledger, w *account.Runway, months portfolio.Span, state account.FundingState) string {
	const mostNamed = 3
	if state == account.NotAtWork {
		return ""
	}
	hours := func(p *account.Assignment) float64 {
		if state == account.FundedIfWon {
			return p.ByClass[account.Firm].Sum(months).Hours + p.ByClass[account.Pending].Sum(months).Hours
		}
		return p.ByClass[account.Firm].Sum(months).Hours
	}
	assignments := slices.DeleteFunc(slices.Clone(w.Assignments), func(p *account.Assignment) bool {
		return hours(p) < account.LeastPaying
	})
	slices.SortStableFunc(assignments, func(p, q *account.Assignment) int {
		return cmp.Compare(account.RoundTo(hours(q), 0), account.RoundTo(hours(p), 0))
	})
	var names []string
	named := assignments[:min(len(assignments), mostNamed)]
	slices.SortFunc(named, func(p, q *account.Assignment) int { return cmp.Compare(p.Project, q.Project) })
	for _, p := range named {
		names = append(names, l.Projects[p.Project].Name)
	}
	if len(assignments) > mostNamed {
		names = append(names, "…")
	}
	return cmp.Or(strings.Join(names, " + "), "None")
}

// addUnspent lists the grants that have money to spare.
func addUnspent(b *sheet.Book, l *account.Ledger, page *layout.Page) {
	left := l.Unspent()
	if len(left) == 0 {
		return
	}
	page.Heading("Grants that will end with money unspent")
	page.Note("Each has at least " + words.Percent(account.LeastUnspent) +
		" of its budget left. The first to end comes first.")
	pay, besidesPay := b.PayAndBesidesFields(left)
	t := page.Table(sheet.TextField("Project"), sheet.MonthField("Ends"), sheet.ShareField("Unspent share"),
		b.MoneyField(sheet.BudgetTitle(l.Projects...)), pay, besidesPay, b.MoneyField("Unspent"))
	const budgetField, costField = 3, 4
	for _, of := range left {
		t.Add(layout.Str(of.Project.Name), layout.MonthCell(of.Project.LastMonth()),
			layout.Num(account.Share(of.Remaining(), of.Budget)),
			layout.Num(of.Budget), layout.Num(l.Money(of.Cents())), layout.Num(of.BesidesPay),
			b.RemainingCell(budgetField, costField, of).Bold())
	}
	t.Total(layout.Str("Total"))
}

// addFreeHours lists the capacity that no committed project uses. It has no cost: the institution pays permanent staff
// in any case, and what others lack is their Gap. A post has no hours but those that projects give it.
func addFreeHours(b *sheet.Book, l *account.Ledger, page *layout.Page) {
	const capacityField, usedField = 1, 2
	months := l.Open.Intersect(l.Horizon)
	var rows [][]layout.Value
	for i := range l.People {
		person, capacity := &l.People[i], 0.0
		if l.Portfolio.Researchers[i].Absent || l.IsPost(person) || months.Len() == 0 {
			continue
		}
		for stretch := range spans.Cuts(person.Breaks(months)).Within(months) {
			capacity += float64(stretch.Len()) * person.Capacity(stretch.First)
		}
		capacity = l.GivenHours(capacity)
		if used := l.Hours(person.ByClass[account.Firm].Sum(months).Hours); capacity > 0 {
			rows = append(rows, []layout.Value{
				layout.Str(person.Name), layout.Num(capacity), layout.Num(used),
				sheet.Difference(capacityField, usedField, capacity, used, l.ShownDecimals()),
				layout.Num(account.Share(max(0, capacity-used), capacity)),
			})
		}
	}
	if len(rows) == 0 {
		return
	}
	page.KeepTogether(len(rows))
	page.Heading("Hours that are not on grants")
	page.Note("Each person's capacity less their committed hours, " + phrase.During(months) + ".")
	t := page.Table(sheet.TextField("Researcher"), b.HoursField("Capacity"), b.HoursField("On grants"),
		b.HoursField("Other hours"), sheet.ShareField("Other share"))
	for _, row := range rows {
		t.Add(row...)
	}
}
