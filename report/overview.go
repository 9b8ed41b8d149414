package report

import (
	"slices"

	"grantplan/internal/overview"
	"grantplan/report/internal/changes"
	"grantplan/report/internal/phrase"
	"grantplan/report/internal/screen"
	"grantplan/report/internal/sheet"
)

// Overview returns the result as grantplan's own page shows it, set against another if that is not nil.
// Its type is internal, and may change from release to release.
func (r *Report) Overview(against *Report) overview.Plan {
	if r.err != nil {
		return overview.Plan{Outcome: r.Message()}
	}
	s := r.statements()
	view := overview.Plan{Outcome: s.outcome.Sentence, Answer: r.whatIfAnswer(screen.MostRows)}
	for _, lead := range s.aboveOutcome() {
		view.Leads = append(view.Leads, overview.Cell{Text: lead.Sentence, Fill: lead.Fill})
	}
	if !r.valid() {
		view.Trouble = r.explainer.TroubleSections()
		return view
	}
	for _, d := range s.decisions {
		if d.Topic != payrollTopic {
			view.Decisions = append(view.Decisions, overview.Section{Heading: d.Topic, Sentences: d.Sentences})
		}
	}
	view.Background = s.background
	view.Balances, view.BalancesNote = screen.Balances(r.ledger)
	view.BudgetTitle = sheet.BudgetTitle(r.ledger.Projects...)
	view.BudgetNote = sheet.BudgetNote(r.ledger, r.ledger.Projects...)
	view.Budgets = screen.BudgetBars(r.ledger)
	view.Load, view.Funding = screen.LoadTimeline(r.ledger), screen.FundingTimeline(r.ledger)
	view.Figures = screen.Figures(r.ledger)
	if r.paysSalaries() {
		view.ToDo = r.toDo().Section(screen.MostRows)
		view.Figures = slices.Insert(view.Figures, 0,
			overview.Figure{Label: "Everyone is paid until", Value: r.answer().Figure()},
			overview.Figure{Label: "Payroll changes", Value: phrase.Count(len(r.toDo().Changes()))})
	}
	view.Person = func(id int) overview.Table { return screen.PersonMonthsTable(r.ledger, id) }
	view.Project = func(id int) overview.Table { return screen.ProjectMonthsTable(r.ledger, id) }
	if against != nil && against.err == nil && against.valid() {
		view.Moves = screen.Moves(changes.Compare(r.ledger, r.result, &Previous{Rows: changes.Rows(against.ledger)}))
	}
	return view
}
