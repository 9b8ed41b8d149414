package report

import (
	"fmt"
	"iter"
	"math"
	"slices"

	"grantplan/internal/overview"
	"grantplan/internal/words"
	"grantplan/internal/workbook/layout"
	"grantplan/portfolio"
)

// A screen has room for so many rows of projects or people, and months of a timeline.
const screenRows, screenMonths = 200, 120

// Overview returns the result as grantplan's own page shows it, set against another if that is not nil.
// Its type is internal, and may change from release to release.
func (r *Report) Overview(against *Report) overview.Plan {
	if r.err != nil {
		return overview.Plan{Outcome: r.Message()}
	}
	view := overview.Plan{Assumed: r.assumed(), Outcome: r.outcome()}
	if !r.valid() {
		view.Trouble = r.troubleSections()
		return view
	}
	for _, d := range r.decisions() {
		view.Decisions = append(view.Decisions, overview.Section{Heading: d.topic, Sentences: d.sentences})
	}
	view.Background = slices.DeleteFunc(append([]string{
		r.scope(), r.salaryBasis(), r.derivedTargets(), r.uncertainty(), r.roundingCost(),
	},
		r.reconciliation()...), func(s string) bool { return s == "" })
	view.Budgets, view.Load, view.Funding = r.budgetBars(), r.loadTimeline(), r.fundingTimeline()
	view.Figures, view.Person, view.Project = r.figures(), r.personMonthsTable, r.projectMonthsTable
	if against != nil && against.err == nil && against.valid() {
		view.Moves = r.movesFrom(against)
	}
	return view
}

func (r *Report) troubleSections() (sections []overview.Section) {
	add := func(heading string, sentences []string) {
		if len(sentences) > 0 {
			sections = append(sections, overview.Section{Heading: heading, Sentences: sentences})
		}
	}
	add("Rules that rounding misses", r.missedRules(screenRows))
	d := r.trouble()
	if d == nil {
		return sections
	}
	cause := func(rule portfolio.Rule) string { return r.pinch(rule, inAnyCase) + "." }
	add("Rules that cannot hold", firstLines(d.Conflicts, screenRows, r.conflict, r.more("more")))
	add("What falls short", firstLines(r.shortProjects(), screenRows, r.shortfall, r.more("more")))
	add("Why", firstLines(d.Causes, screenRows, cause, r.more("more")))
	add("What would give a plan", append([]string{r.remediesFound()}, r.settingAdvice()...))
	for i, found := range d.Remedies {
		remedy := r.remedy(found)
		add(fmt.Sprintf("Remedy %d: %s", i+1, remedy.Summary),
			firstLines(remedy.Edits, screenRows, Edit.sentence, r.more("more")))
	}
	return sections
}

func (r *Report) budgetBars() (bars []overview.Budget) {
	for c := range scenario {
		for _, b := range r.balances(c) {
			if math.IsNaN(b.budget) {
				continue
			}
			bar := overview.Budget{
				ID: int(b.project.id), Project: b.project.Name, Pending: c == pending,
				Budget: r.inMoney(b.budget), Cost: r.inMoney(r.money(b.cents())), Remaining: r.inMoney(b.remaining()),
			}
			if b.budget > 0 {
				bar.BookedShare, bar.CostShare = share(b.booked.cents/100, b.budget), share(b.cents()/100, b.budget)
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
	if months.Len() > screenMonths || people > screenRows {
		t.Months.Last = min(months.Last, months.First+screenMonths-1)
		t.Note = fmt.Sprintf("This shows at most %d people and %d years. The workbook has all.", screenRows, screenMonths/12)
	}
	return t
}

func (r *Report) loadTimeline() overview.Timeline {
	t := timelineFor(r.horizon, len(r.people))
	for i := range r.people[:min(len(r.people), screenRows)] {
		person := &r.people[i]
		if r.p.Researchers[i].Absent {
			continue
		}
		strip := overview.Strip{ID: i, Name: person.Name}
		for m := range t.Months.All() {
			if hours, capacity := person.account[firm].at(m).hours, person.Capacity(m); capacity > 0 {
				strip.Add(m, layout.LoadFill(hours, capacity), words.Number(100*share(hours, capacity), 0)+"%")
			}
		}
		t.Strips = append(t.Strips, strip)
	}
	return t
}

func (r *Report) fundingTimeline() overview.Timeline {
	runways, months := r.funding(), nowhere
	for i := range runways {
		months = months.Hull(runways[i].months)
	}
	t := timelineFor(months, len(runways))
	for i := range runways[:min(len(runways), screenRows)] {
		w := &runways[i]
		strip := overview.Strip{ID: int(w.id), Name: w.Name, Note: w.outlook()}
		for m := range t.Months.Intersect(w.months).All() {
			if state := r.stateIn(w, m); state != notAtWork {
				strip.Add(m, state.fill(), r.payers(w, portfolio.Span{First: m, Last: m}, state))
			}
		}
		t.Strips = append(t.Strips, strip)
	}
	return t
}

func (w *runway) outlook() string {
	if w.firstShort == never {
		return "Funded to " + w.months.Last.String()
	}
	return "Short from " + w.firstShort.String()
}

func (r *Report) figures() []overview.Figure {
	open := r.whole[firm].sum(r.open)
	figures := []overview.Figure{
		{Label: "Committed hours", Value: aboutHours(open.hours)},
		{Label: "Committed cost", Value: r.inMoney(r.money(open.cents))},
	}
	for _, b := range r.budgetBars() {
		if b.Pending {
			b.Cost += ", if won"
		}
		figures = append(figures, overview.Figure{Label: "Cost of " + b.Project, Value: b.Cost})
	}
	for _, w := range r.funding() {
		value := w.outlook()
		if w.urgent() {
			value += ", " + r.inMoney(toCent(w.gap)) + " to find"
		}
		figures = append(figures, overview.Figure{Label: "Funding of " + w.Name, Value: value})
	}
	return figures
}

// movesFrom compares with another result as the Changes sheet compares with a previous plan.
func (r *Report) movesFrom(other *Report) overview.Table {
	compared := *r
	compared.in.Previous = &Previous{Rows: other.rows()}
	c := compared.compare()
	t := overview.Table{
		Title: "Whose committed hours move", Header: []string{"Researcher", "By project", "As it is", "What-if"}, Labels: 2,
	}
	for _, m := range c.movers {
		if m.class == firm && len(t.Rows) < screenRows {
			t.Rows = append(t.Rows, overview.Row{Cells: []overview.Cell{
				{Text: m.researcher}, {Text: c.byProject(m)}, {Text: words.Fixed(m.before, 1)}, {Text: words.Fixed(m.after, 1)},
			}})
		}
	}
	return t
}

// rows yields the plan as a later one would read it.
func (l *ledger) rows() iter.Seq[PreviousRow] {
	return func(yield func(PreviousRow) bool) {
		for run := range l.runs() {
			w := &l.packages[run.pkg]
			hours := func(yield func(portfolio.Month, float64) bool) {
				for m, a := range run.all() {
					if !yield(m, a.hours) {
						return
					}
				}
			}
			if !yield(PreviousRow{l.projects[w.Project].Name, w.Name, l.people[run.who].Name, run.standing, hours}) {
				return
			}
		}
	}
}
