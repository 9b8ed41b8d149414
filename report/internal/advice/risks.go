package advice

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"grantplan/internal/account"
	"grantplan/internal/rules/audit"
	"grantplan/internal/rules/chance"
	"grantplan/internal/rules/risk"
	"grantplan/internal/words"
	"grantplan/internal/workbook/layout"
	"grantplan/portfolio"
	"grantplan/report/internal/phrase"
	"grantplan/report/internal/sheet"
)

// RisksSheet is the name of the sheet that AddRisks adds.
const RisksSheet = "Risks"

const mostTroubles = 20_000

// An Outlook is the risk in a plan and, if there is one, in the plan that ignores uncertainty.
type Outlook struct {
	risk.Assessment
	unhedged *risk.Assessment
}

// Assess returns nil if there is no valid plan, or nothing is uncertain.
func Assess(l *account.Ledger, result *portfolio.Result) *Outlook {
	if !account.IsValid(result) || !l.Portfolio.Uncertain() {
		return nil
	}
	model := audit.NewModel(l.Portfolio)
	o := &Outlook{Assessment: risk.Assess(model, result.Plan)}
	if plan := result.Unhedged; plan != nil {
		o.unhedged = new(risk.Assess(model, *plan))
	}
	return o
}

// OverloadRisk says in a sentence or two how likely overload is.
func OverloadRisk(l *account.Ledger, o *Outlook) string {
	switch {
	case o == nil:
		return ""
	case len(o.Overloads) == 0 && o.Sampled:
		return "Nobody is overloaded in any scenario, or in any of the sampled outcomes of the proposals."
	case len(o.Overloads) == 0:
		return "Nobody would be overloaded, whichever way things turn out."
	}
	people := slices.CompactFunc(slices.Clone(o.Overloads), func(a, b risk.Overload) bool {
		return a.Researcher == b.Researcher
	})
	top := slices.MaxFunc(o.Overloads, func(a, b risk.Overload) int { return cmp.Compare(a.Expected, b.Expected) })
	return fmt.Sprintf("%s could be overloaded %s. Most at risk is %s in %s: a chance of %s, and up to %s too many.",
		words.Count(len(people), "researcher"), ifUncertain(l), l.People[top.Researcher].Name, top.Month,
		words.Figure(100*top.Chance, 3)+"%", phrase.AboutHours(top.Worst))
}

// ShortProposals names the proposals whose work would not get its hours if they were won, the shortest first.
func ShortProposals(l *account.Ledger) string {
	// Their required hours are a soft rule, so each one that binds is missed by some minutes.
	const leastHours, mostNamed = 1, 3
	type shortfall struct {
		hours  float64
		phrase string
	}
	var short []shortfall
	for _, b := range l.Balances(account.Pending) {
		var required, missing float64
		for _, w := range b.Project.Packages {
			if w.RequiredFor == account.Pending && w.ByClass[account.Pending].Touches(l.Open) {
				required, missing = required+w.Hours,
					missing+max(0, w.Hours-w.ByClass[account.Pending].Sum(portfolio.Always()).Hours)
			}
		}
		if missing < leastHours {
			continue
		}
		cause := "its team has too little time"
		if b.Remaining() < 0.01*b.Budget+risk.LeastMoney {
			cause = "its budget pays for no more"
		}
		short = append(short, shortfall{missing, fmt.Sprintf("%s would fall short by %s of its %s (%s)",
			b.Project.Name, words.Number(missing, 1), phrase.AboutHours(required), cause)})
	}
	if len(short) == 0 {
		return ""
	}
	slices.SortStableFunc(short, func(a, b shortfall) int { return cmp.Compare(b.hours, a.hours) })
	phrases := make([]string, len(short))
	for i, s := range short {
		phrases[i] = s.phrase
	}
	return "If won, " + words.Some(phrases, mostNamed) + "."
}

// AddRisks adds the sheet Risks, unless o is nil. hasPrevious says whether the plan was kept near an earlier one.
func AddRisks(b *sheet.Book, l *account.Ledger, result *portfolio.Result, o *Outlook, hasPrevious bool) {
	if o == nil {
		return
	}
	page := b.Page(layout.PageSetup{
		Name: RisksSheet, Title: "If things turn out differently",
		About: "What each scenario and proposal would do to this plan, and what its caution costs and buys.",
	})
	fill := layout.FillGood
	if len(o.Overloads) > 0 || ShortProposals(l) != "" {
		fill = layout.FillWarn
	}
	page.Lead(strings.TrimSpace(OverloadRisk(l, o)+" "+ShortProposals(l)), fill)
	page.Note(methodNote(o.Sampled || result.Sampled))
	addEvents(b, l, page, o.Events)
	addOverloads(l, page, o.Overloads)
	if o.unhedged != nil {
		addCaution(b, l, hasPrevious, page, o.Exposure, o.unhedged.Exposure)
	}
	addTroubles(l, page, o.Events)
}

func addEvents(b *sheet.Book, l *account.Ledger, page *layout.Page, events []risk.Event) {
	page.Heading("Each scenario and proposal by itself")
	page.Note("This is what would happen if you kept to this plan. Once you know the outcome, enter it and plan again.")
	t := page.Table(sheet.TextField("If"), sheet.ShareField("Chance"), sheet.TenthsField("Hours of overload"),
		sheet.TenthsField("Hours short"),
		layout.Field{Title: b.InCurrency("Over budget"), Format: layout.FormatMoney},
		layout.Field{Title: "What would happen", Format: layout.FormatProse, Spread: true})
	for i := range events {
		e := &events[i]
		total := func(kind portfolio.RuleKind) layout.Value {
			miss, _ := e.Total(kind)
			return layout.Num(account.RoundTo(miss, 2))
		}
		t.Add(layout.Str(eventName(e)), layout.Num(e.Probability), total(portfolio.Capacity), total(portfolio.RequiredHours),
			total(portfolio.Budget), layout.Str(consequences(l, e)))
	}
}

// methodNote says how far the chances can be trusted.
func methodNote(sampled bool) string {
	text := fmt.Sprintf("Chances are exact: every outcome is counted, as long as at most %d proposals overlap on "+
		"one researcher's month or capped year.", chance.ExactLimit)
	if sampled {
		text = fmt.Sprintf("More than %d proposals overlap on some researcher's month or capped year. There, chances "+
			"are estimated from a fixed sample of %s outcomes, and may be off by about 3 percentage points; "+
			"elsewhere they are exact.", chance.ExactLimit, phrase.Count(chance.Samples))
	}
	return text + " Misses of under " + words.Hours(risk.LeastHours) + " are not listed."
}

func eventName(e *risk.Event) string {
	if e.Proposal {
		return e.Name + " is won"
	}
	return "Scenario: " + e.Name
}

// consequences says who and what an event would put in trouble.
func consequences(l *account.Ledger, e *risk.Event) string {
	var sentences []string
	if e.Probability == 0 {
		sentences = append(sentences, "Its chance is 0, so the plan makes no room for it.")
	}
	told := 0
	tell := func(kind portfolio.RuleKind, format string, name func(risk.Trouble) string) {
		const mostNamed = 4
		_, troubles := e.Total(kind)
		told += len(troubles)
		slices.SortStableFunc(troubles, func(a, b risk.Trouble) int { return cmp.Compare(b.Alone, a.Alone) })
		var names []string
		for _, t := range troubles {
			if n := name(t); !slices.Contains(names, n) {
				names = append(names, n)
			}
		}
		if len(names) > 0 {
			sentences = append(sentences, fmt.Sprintf(format, words.Some(names, mostNamed)))
		}
	}
	tell(portfolio.Capacity, "Overloaded: %s.", func(t risk.Trouble) string {
		return fmt.Sprintf("%s (%s)", l.People[t.Researcher].Name, overloadMonths(e, t.Researcher))
	})
	tell(portfolio.RequiredHours, "Short: %s.", func(t risk.Trouble) string { return SubjectOf(l, t.Rule) })
	tell(portfolio.Budget, "Over budget: %s.", func(t risk.Trouble) string { return l.Projects[t.Project].Name })
	if told == 0 {
		sentences = append(sentences, "Nobody is overloaded and no work falls short.")
	}
	if rest := len(e.Troubles) - told; rest > 0 {
		sentences = append(sentences, "The last table has "+words.Count(rest, "other risk")+".")
	}
	return strings.Join(sentences, " ")
}

// overloadMonths says when an event by itself overloads a researcher.
func overloadMonths(e *risk.Event, who portfolio.ResearcherID) string {
	months, n := account.NoMonths, 0
	for _, t := range e.Troubles {
		if t.Kind == portfolio.Capacity && t.Researcher == who && t.Alone > 0 {
			months, n = months.Hull(t.Months), n+t.Months.Len()
		}
	}
	if n < months.Len() {
		return fmt.Sprintf("%d months of %s", n, months)
	}
	return months.String()
}

// addCaution sets the plan against one that ignores the uncertainty.
func addCaution(b *sheet.Book, l *account.Ledger, hasPrevious bool, page *layout.Page, with, without risk.Exposure) {
	page.Heading("What the caution costs and buys")
	page.Say(cautionSummary(l, with, without))
	const thisPlan, otherPlan = 1, 2
	t := page.Table(sheet.TextField("Figure"), sheet.TenthsField("This plan"), sheet.TenthsField("Without caution"),
		sheet.TenthsField("Difference"))
	row := func(label string, decimals int, x, y float64) {
		format := layout.FormatHours.With(decimals)
		x, y = account.RoundTo(x, decimals), account.RoundTo(y, decimals)
		t.Add(layout.Str(label), layout.Num(x).As(format), layout.Num(y).As(format),
			sheet.Difference(thisPlan, otherPlan, x, y, decimals).As(format).Bold())
	}
	open := l.Whole[account.Firm].Sum(l.Open) // as the other sheets have it, which cost each line to the cent
	row("Committed hours", 2, l.Hours(open.Hours), without.Hours)
	row(b.InCurrency("Committed cost"), 2, l.Money(open.Cents), without.Cost)
	row("Committed hours off target", 1, with.OffTarget, without.OffTarget)
	row("Expected hours off target", 1, with.ExpectedOffTarget, without.ExpectedOffTarget)
	row("Expected hours of overload", 1, with.Overload, without.Overload)
	row("Expected hours short", 1, with.Shortfall, without.Shortfall)
	row(b.InCurrency("Expected overspend"), 2, with.Overspend, without.Overspend)
	row("Score (lower is better)", 2, with.Objective, without.Objective)

	note := "Without caution, the grants in hand are planned as if nothing else could happen, and the rest is fitted " +
		"around them. Expected figures are averages over all outcomes, each weighed by its chance."
	if l.Rounded {
		note += " The plan without caution is not rounded, so part of each difference is rounding."
	}
	if hasPrevious && l.Portfolio.Settings.StabilityWeight > 0 {
		note += " These scores leave out the distance from the previous plan."
	}
	page.Note(note)
}

// cautionSummary sums up that comparison.
func cautionSummary(l *account.Ledger, with, without risk.Exposure) string {
	var better, worse []string
	weigh := func(kind portfolio.RuleKind, what string, x, y float64) {
		more, least := account.RoundTo(x, 1)-account.RoundTo(y, 1), risk.LeastHours // rounded as in the table
		if kind.InMoney() {
			more, least = account.RoundTo(x, 2)-account.RoundTo(y, 2), risk.LeastMoney
		}
		switch {
		case more < -least:
			better = append(better, phrase.Quantity(l, kind, -more)+" less "+what)
		case more > least:
			worse = append(worse, phrase.Quantity(l, kind, more)+" more "+what)
		}
	}
	weigh(audit.Target, "distance from the targets of committed work", with.OffTarget, without.OffTarget)
	weigh(portfolio.Capacity, "expected overload", with.Overload, without.Overload)
	weigh(portfolio.RequiredHours, "expected shortfall", with.Shortfall, without.Shortfall)
	weigh(portfolio.Budget, "expected overspend", with.Overspend, without.Overspend)
	if len(better)+len(worse) == 0 {
		return "Allowing for the uncertainty makes no difference to committed work, overload, shortfall or overspend."
	}
	return fmt.Sprintf("Allowing for the uncertainty costs %s. It buys %s.", cmp.Or(words.List(worse), "nothing of note"),
		cmp.Or(words.List(better), "no less overload, shortfall or overspend"))
}
