package screen

import (
	"fmt"
	"math"
	"slices"

	"grantplan/internal/account"
	"grantplan/internal/overview"
	"grantplan/internal/words"
	"grantplan/internal/workbook/layout"
	"grantplan/portfolio"
	"grantplan/report/internal/changes"
	"grantplan/report/internal/finance"
	"grantplan/report/internal/phrase"
)

// MostRows is how many rows of projects, people or sentences a screen has room for.
const MostRows = 200

// mostMonths is the length of the longest timeline.
const mostMonths = 120

// BudgetBars sets the cost of each grant and proposal against its budget.
func BudgetBars(l *account.Ledger) (bars []overview.Budget) {
	for c := range account.ScenarioOnly {
		for _, b := range l.Balances(c) {
			if math.IsNaN(b.Budget) {
				continue
			}
			bar := overview.Budget{
				ID: int(b.Project.ID), Project: b.Project.Name, Pending: c == account.Pending,
				Budget: phrase.Money(l, b.Budget), Cost: phrase.Money(l, l.Money(100*b.Spent())),
				Remaining: phrase.Money(l, b.Remaining()),
			}
			if b.Budget > 0 {
				bar.BookedShare, bar.CostShare = account.Share(b.Booked.Cents/100, b.Budget), account.Share(b.Spent(), b.Budget)
				bar.Used = words.Percent(bar.CostShare)
			}
			bars = append(bars, bar)
		}
	}
	return bars
}

// timelineFor returns an empty timeline for so many people, cut to what a screen has room for.
func timelineFor(months portfolio.Span, people int) overview.Timeline {
	t := overview.Timeline{Months: months}
	if months.Len() > mostMonths || people > MostRows {
		t.Months.Last = min(months.Last, months.First+mostMonths-1)
		t.Note = fmt.Sprintf("This shows at most %d people and %d years. The workbook has all.", MostRows, mostMonths/12)
	}
	return t
}

// LoadTimeline shows how full each researcher's months are.
func LoadTimeline(l *account.Ledger) overview.Timeline {
	t := timelineFor(l.Horizon, len(l.People))
	for i := range l.People[:min(len(l.People), MostRows)] {
		person := &l.People[i]
		if l.Portfolio.Researchers[i].Absent {
			continue
		}
		strip := overview.Strip{ID: i, Name: person.Name}
		for m := range t.Months.All() {
			if hours, capacity := person.ByClass[account.Firm].At(m).Hours, person.Capacity(m); capacity > 0 {
				strip.Add(m, layout.LoadFill(hours, capacity), words.Number(100*account.Share(hours, capacity), 0)+"%")
			}
		}
		t.Strips = append(t.Strips, strip)
	}
	return t
}

// FundingTimeline shows which grants pay for each person who depends on them.
func FundingTimeline(l *account.Ledger) overview.Timeline {
	runways, months := l.Runways(), account.NoMonths
	for i := range runways {
		months = months.Hull(runways[i].Months)
	}
	t := timelineFor(months, len(runways))
	for i := range runways[:min(len(runways), MostRows)] {
		w := &runways[i]
		strip := overview.Strip{ID: int(w.ID), Name: w.Name, Note: fundingNote(w)}
		for m := range t.Months.Intersect(w.Months).All() {
			if state := w.StateIn(m); state != account.NotAtWork {
				strip.Add(m, finance.FundingFill(state), finance.Payers(l, w, portfolio.Span{First: m, Last: m}, state))
			}
		}
		t.Strips = append(t.Strips, strip)
	}
	return t
}

func fundingNote(w *account.Runway) string {
	if w.FirstShort == account.Never {
		return "Funded to " + w.Months.Last.String()
	}
	return "Short from " + w.FirstShort.String()
}

// Figures returns the facts by which a what-if is compared with the plan as it is.
func Figures(l *account.Ledger) []overview.Figure {
	open := l.Whole[account.Firm].Sum(l.Open)
	figures := []overview.Figure{
		{Label: "Committed hours", Value: phrase.AboutHours(open.Hours)},
		{Label: "Committed cost", Value: phrase.Money(l, l.Money(open.Cents))},
	}
	if l.AimsAtSalaries() { // money comes before hours
		slices.Reverse(figures)
	}
	for _, b := range BudgetBars(l) {
		if b.Pending {
			b.Cost += ", if won"
		}
		figures = append(figures, overview.Figure{Label: "Cost of " + b.Project, Value: b.Cost})
	}
	for _, w := range l.Runways() {
		value := fundingNote(&w)
		if w.Urgent() {
			value += ", " + phrase.Money(l, account.ToCent(w.Gap)) + " to find"
		}
		figures = append(figures, overview.Figure{Label: "Funding of " + w.Name, Value: value})
	}
	return figures
}

// Moves lists whose committed hours differ between two plans, as the Changes sheet does.
func Moves(c *changes.Comparison) overview.Table {
	t := overview.Table{
		Title: "Whose committed hours move", Header: []string{"Researcher", "By project", "As it is", "What-if"}, Labels: 2,
	}
	for _, m := range c.ByPerson {
		if m.Class == account.Firm && len(t.Rows) < MostRows {
			t.Rows = append(t.Rows, overview.Row{Cells: []overview.Cell{
				{Text: m.Researcher}, {Text: c.ByProject(m)}, {Text: words.Fixed(m.Before, 1)}, {Text: words.Fixed(m.After, 1)},
			}})
		}
	}
	return t
}
