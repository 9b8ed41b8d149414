package report

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"grantplan/internal/words"
	"grantplan/internal/workbook/layout"
	"grantplan/portfolio"
)

const fundingSheet = "Funding"

// fundingSheet says who is funded until when, which grants have money to spare, and what the institution pays for.
func (b *book) fundingSheet() {
	if b.planMonths().Len() == 0 && len(b.funding()) == 0 {
		return
	}
	page := b.Page(layout.PageSetup{
		Name: fundingSheet, Title: "Who is funded until when",
		About: "Whose funding runs out and when, which grants have money left, and the hours that no grant pays for.",
	})
	switch short := b.runningShort(); {
	case short != "":
		page.Lead(short, layout.FillWarn)
	case len(b.funding()) > 0:
		page.Lead("Everyone who depends on grants is funded to the end of their contract, or of the plan.", layout.FillGood)
	default:
		page.Say("Nobody depends on grants. To follow someone's funding, make their Type contracted or give them a Cover.")
	}
	b.addRunways(page)
	b.addUnspent(page)
	b.addUncovered(page)
}

func (b *book) addRunways(page *layout.Page) {
	runways := b.funding()
	if len(runways) == 0 {
		return
	}
	hopes, axis := len(b.whole[pending]) > 0, fundingAxisOf(runways)
	note := "The most urgent come first. The need is a person's Cover, or all their hours if they are contracted and " +
		"have none, up to the end of their contract or else of the plan. The timeline names the grants that pay: blue is " +
		"funded, amber is short, and dark orange has no grant."
	if hopes {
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
			fields[i].Omit = heading == "With proposals" && !hopes
		}
		return fields
	}
	t := page.Table(slices.Concat(
		[]layout.Field{textField("Researcher"), monthField("Contract ends"), shareField("Need")},
		over("On grants in hand", monthField("Funded until"), shareField("Cover"), b.moneyField("Gap")),
		over("With proposals", monthField("Until, if all are won"), shareField("Expected cover"),
			b.moneyField("Expected gap")),
		axis.fields())...)
	var row []layout.Value
	for i := range runways {
		w, ends := &runways[i], layout.Value{}
		if !w.End().IsZero() {
			ends = layout.MonthCell(w.months.Last)
		}
		until := w.untilCell(w.firstShort)
		if w.urgent() {
			until = until.Fill(layout.FillWarn)
		}
		row = append(row[:0],
			layout.Str(w.Name), ends, layout.Num(w.share),
			until, layout.Num(w.met(w.gap)), layout.Num(toCent(w.gap)),
			w.untilCell(w.firstIfWon).Fill(layout.FillTentative), layout.Num(w.met(w.expectedGap)).Fill(layout.FillTentative),
			layout.Num(toCent(w.expectedGap)).Fill(layout.FillTentative))
		row = b.appendFundingBars(row, w, axis)
		t.Add(row...)
	}
	t.Total(layout.Str("Total"))
}

// untilCell is the last month before the first short one.
func (w *runway) untilCell(short portfolio.Month) layout.Value {
	switch {
	case short == never:
		return layout.MonthCell(w.months.Last)
	case short == w.months.First || !w.atWorkBefore(short):
		return layout.Str("Short at once")
	}
	return layout.MonthCell(short - 1)
}

func (w *runway) atWorkBefore(month portfolio.Month) bool {
	for m := w.months.First; m < month; m++ {
		if w.Capacity(m) > 0 {
			return true
		}
	}
	return false
}

// A timeline has a column for each month up to the first of these lengths, and then for each quarter.
const mostMonthlyColumns, mostTimelineMonths = 42, 120

type fundingAxis struct {
	months portfolio.Span
	step   portfolio.Month
	cut    bool
}

func fundingAxisOf(runways []runway) fundingAxis {
	a := fundingAxis{months: nowhere, step: 1}
	for i := range runways {
		a.months = a.months.Hull(runways[i].months)
	}
	if a.months.Len() > mostMonthlyColumns {
		a.step, a.months.First = 3, a.months.First/3*3
	}
	if a.cut = a.months.Len() > mostTimelineMonths; a.cut {
		a.months.Last = a.months.First + mostTimelineMonths - 1
	}
	return a
}

func (a fundingAxis) fields() (fields []layout.Field) {
	for m := a.months.First; m <= a.months.Last; m += a.step {
		f := layout.Field{Title: m.FirstDay().Month().String()[:1], Over: strconv.Itoa(m.Year()), Width: 2.5}
		if a.step > 1 {
			f.Title, f.Width = "Q"+strconv.Itoa(1+int(m)%12/3), 4
		}
		fields = append(fields, f)
	}
	return fields
}

// A fundingState is how a month stands. The worse ones are the greater.
type fundingState int

const (
	notAtWork fundingState = iota
	funded
	fundedIfWon
	partlyFunded
	unfunded
)

func (s fundingState) fill() layout.Fill {
	return [...]layout.Fill{
		funded: layout.Heat(0.5), fundedIfWon: layout.FillTentative, partlyFunded: layout.FillWarn, unfunded: layout.FillBad,
	}[s]
}

func (l *ledger) stateIn(w *runway, m portfolio.Month) fundingState {
	need, enough := l.needIn(w, m)
	switch committed := w.account[firm].at(m).hours; {
	case need == 0:
		return notAtWork
	case committed >= enough:
		return funded
	case committed+w.account[pending].at(m).hours >= enough:
		return fundedIfWon
	case committed >= leastPaying || w.Rate(m) == 0:
		return partlyFunded
	}
	return unfunded
}

// leastPaying is the hours in a month from which a grant is named as paying for someone.
const leastPaying = 0.5

// appendFundingBars adds a runway's timeline. A bar is labelled where it starts, and the label runs on across it.
func (b *book) appendFundingBars(cells []layout.Value, w *runway, axis fundingAxis) []layout.Value {
	var lastState fundingState
	lastLabel, deep := "", false
	for first := axis.months.First; first <= axis.months.Last; first += axis.step {
		months, state := w.months.Intersect(portfolio.Span{First: first, Last: first + axis.step - 1}), notAtWork
		for m := range months.All() {
			state = max(state, b.stateIn(w, m))
		}
		if state == unfunded && w.account[firm].sum(months).hours >= leastPaying { // in another month of the quarter
			state = partlyFunded
		}
		cell, label := layout.Value{}, b.payers(w, months, state)
		if state != lastState || label != lastLabel {
			// A space stops the label before from running on into a month away.
			cell, deep = layout.Str(cmp.Or(label, " ")).Left(), state == lastState && !deep
		}
		fill := state.fill()
		if state == funded && deep { // to show where one grant hands over to the next
			fill = layout.Heat(0.9)
		}
		cells, lastState, lastLabel = append(cells, cell.Fill(fill)), state, label
	}
	return cells
}

// payers names the projects that pay most for someone in some months. They keep the input's order, so that a bar
// is not broken where one overtakes another.
func (l *ledger) payers(w *runway, months portfolio.Span, state fundingState) string {
	const mostNamed = 3
	if state == notAtWork {
		return ""
	}
	hours := func(p *post) float64 {
		if state == fundedIfWon {
			return p.account[firm].sum(months).hours + p.account[pending].sum(months).hours
		}
		return p.account[firm].sum(months).hours
	}
	posts := slices.DeleteFunc(slices.Clone(w.posts), func(p *post) bool { return hours(p) < leastPaying })
	slices.SortStableFunc(posts, func(p, q *post) int { return cmp.Compare(roundTo(hours(q), 0), roundTo(hours(p), 0)) })
	var names []string
	named := posts[:min(len(posts), mostNamed)]
	slices.SortFunc(named, func(p, q *post) int { return cmp.Compare(p.project, q.project) })
	for _, p := range named {
		names = append(names, l.projects[p.project].Name)
	}
	if len(posts) > mostNamed {
		names = append(names, "…")
	}
	return cmp.Or(strings.Join(names, " + "), "None")
}

// addUnspent lists the grants that have money to spare.
func (b *book) addUnspent(page *layout.Page) {
	left := b.unspent()
	if len(left) == 0 {
		return
	}
	page.Heading("Grants that will end with money unspent")
	page.Note("Each has at least " + words.Percent(leastUnspent) + " of its budget left. The first to end comes first.")
	t := page.Table(textField("Project"), monthField("Ends"), shareField("Unspent share"),
		b.moneyField("Budget"), b.moneyField("Cost"), b.moneyField("Unspent"))
	const budgetField, costField = 3, 4
	for _, of := range left {
		t.Add(layout.Str(of.project.Name), layout.MonthCell(of.project.end()), layout.Num(share(of.remaining(), of.budget)),
			layout.Num(of.budget), layout.Num(b.money(of.cents())), b.remainingCell(budgetField, costField, of).Bold())
	}
	t.Total(layout.Str("Total"))
}

// addUncovered says what the institution itself pays for: capacity that no committed project uses.
func (b *book) addUncovered(page *layout.Page) {
	months := b.open.Intersect(b.horizon)
	if months.Len() == 0 {
		return
	}
	page.Heading("Hours that no grant pays for")
	page.Note("Everyone's capacity less their committed hours, " + during(months) + ", at each month's hourly cost.")
	const capacityField, coveredField = 1, 2
	t := page.Table(textField("Researcher"), b.hoursField("Capacity"), b.hoursField("On grants"),
		b.hoursField("Uncovered hours"), shareField("Uncovered share"), b.moneyField("Uncovered cost"))
	for i := range b.people {
		person, capacity, cost := &b.people[i], 0.0, 0.0
		if b.p.Researchers[i].Absent {
			continue
		}
		for stretch, work := range b.stretches(person, months) {
			hours, length := person.Capacity(stretch.First), float64(stretch.Len())
			capacity, cost = capacity+length*hours, cost+length*max(0, hours-work.hours)*person.Rate(stretch.First)
		}
		if capacity = b.givenHours(capacity); capacity > 0 {
			covered := b.hours(person.account[firm].sum(months).hours)
			t.Add(layout.Str(person.Name), layout.Num(capacity), layout.Num(covered),
				difference(capacityField, coveredField, capacity, covered, b.shownDecimals()),
				layout.Num(share(max(0, capacity-covered), capacity)), layout.Num(roundTo(cost, 2)))
		}
	}
	t.Total(layout.Str("Total"))
}
