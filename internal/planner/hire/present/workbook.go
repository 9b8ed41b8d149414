package present

import (
	"fmt"
	"io"
	"strconv"

	"grantplan/internal/planner"
	"grantplan/internal/planner/hire/assess"
	"grantplan/internal/words"
	"grantplan/portfolio"
	"grantplan/xlsx"
)

// Estimates are shown no finer than they are known.
var (
	formatWeeks  = xlsx.Decimals(1)
	formatAmount = xlsx.Decimals(0)
)

// Workbook writes the plan or, if it misses a Confidence, the closest plan as a diagnosis.
func (r *Result) Workbook(w io.Writer) error {
	book := xlsx.NewWriter(r.Origin, r.Status())
	if r.Status() != portfolio.Feasible {
		book.Banner = "NOT A VALID PLAN. It falls short of a project's Confidence."
	}
	summary := book.Page(xlsx.PageSetup{Name: "Summary", Title: "Hiring plan", Portrait: true, OnePage: true})
	r.writeSummary(summary)
	r.writeExperts(book)
	r.writeProjects(book)
	r.writeCosts(book)
	summary.Charts(r.writeTimeline(book))
	r.writeActivities(book)
	r.writeAbout(book)
	planner.AddWarnings(summary, r.Warnings)
	summary.Contents()
	return book.Save(w)
}

func (r *Result) writeSummary(page *xlsx.Page) {
	lead, experts := xlsx.FillGood, "When to hire"
	if r.Status() != portfolio.Feasible {
		lead, experts = xlsx.FillWarn, "The closest plan"
	}
	page.Lead(r.headline(), lead)
	for _, paragraph := range r.details() {
		page.Say(paragraph)
	}

	if len(r.Study.Experts) > 0 {
		page.Heading(experts)
		r.writeHires(page)
	}
	page.Heading("Will the projects be on time?")
	r.writeChances(page)
	page.Note(fmt.Sprintf("The figures come from %s that played no part in choosing the plan. "+
		"Weeks count from week 0.", words.Count(r.Plan.Runs(), "simulated run")))
}

func (r *Result) writeHires(page *xlsx.Page) {
	table := page.Table(
		xlsx.Field{Title: "Expert", Format: xlsx.FormatText},
		xlsx.Field{Title: "Hire in week", Format: xlsx.FormatCount},
		xlsx.Field{Title: "Expected release week", Format: formatWeeks},
		xlsx.Field{Title: "Idle weeks", Format: formatWeeks},
		xlsx.Field{Title: r.inCurrency("Idle salary"), Format: formatAmount},
	)
	for e, expert := range r.Study.Experts {
		name, week, stay := expert.Name, xlsx.Int(r.Search.Hire[e]).Bold(), r.Plan.Experts[e]
		if r.standing(e) != hired {
			name, week = fmt.Sprintf("%s (%s)", name, r.standing(e)), xlsx.Value{}
		}
		if r.standing(e) == notNeeded {
			table.Add(xlsx.Str(name))
			continue
		}
		table.Add(xlsx.Str(name), week, mean(stay.Release), mean(stay.Idle), mean(stay.IdleCost))
	}
}

func (r *Result) writeChances(page *xlsx.Page) {
	table := page.Table(
		xlsx.Field{Title: "Project", Format: xlsx.FormatText},
		xlsx.Field{Title: "Due week"},
		xlsx.Field{Title: "Confidence", Format: xlsx.FormatPercent},
		xlsx.Field{Title: "Chance on time", Format: xlsx.FormatPercent},
		xlsx.Field{Title: r.inCurrency("Expected penalty"), Format: formatAmount},
		xlsx.Field{Title: "Due week needed", Omit: r.DueWeeks == nil},
	)
	for p, project := range r.Study.Projects {
		table.Add(xlsx.Str(project.Name), xlsx.Num(project.Due), r.chance(project.Confidence, p), r.judged(r.Plan, p),
			mean(r.Plan.Projects[p].Penalty), r.dueNeededCell(p))
	}
}

func (r *Result) writeAbout(book *xlsx.Writer) {
	count := func(n int) xlsx.Value { return xlsx.Str(words.Number(float64(n), 0)) } // text, to line up with the rest
	facts := []xlsx.Fact{
		{Label: "Runs", Value: count(r.Plan.Runs()), Note: "Fresh runs behind every reported figure."},
		{Label: "Seed", Value: xlsx.Str(strconv.FormatUint(r.Seed, 10)), Note: "The same seed gives the same result."},
		{Label: "Plans tried", Value: count(r.Search.Tried), Note: "Sets of hiring weeks."},
		{Label: "Search runs", Value: count(r.Search.Runs), Note: "To choose the plan."},
	}
	if !r.FirstWeek.IsZero() {
		facts = append(facts, xlsx.Fact{Label: "First week", Value: xlsx.Day(r.FirstWeek), Note: "The start of week 0."})
	}
	if r.Currency != "" {
		facts = append(facts, xlsx.Fact{Label: "Currency", Value: xlsx.Str(r.Currency)})
	}
	book.About("hire", facts...)
}

func mean(e assess.Estimate) xlsx.Value { return xlsx.Num(e.Value) }

func margin(e assess.Estimate) xlsx.Value { return xlsx.Num(e.Margin()).Quiet() }

func (r *Result) inCurrency(title string) string { return words.InUnit(title, r.Currency) }

func (r *Result) chance(chance float64, project int) xlsx.Value {
	return xlsx.Num(chance).As(xlsx.FormatPercent.With(decimalsFor(chance, r.Study.Projects[project].Confidence)))
}

// judged returns a project's chance of being on time, marked if it misses the Confidence.
func (r *Result) judged(a *assess.Assessment, project int) xlsx.Value {
	cell := r.chance(a.Projects[project].OnTime.Value, project)
	if !a.Projects[project].Meets {
		return cell.Fill(xlsx.FillBad)
	}
	return cell
}

func (r *Result) dueNeededCell(project int) xlsx.Value {
	if week, needed := r.dueNeeded(project); needed {
		return xlsx.Num(week).Bold()
	}
	return xlsx.Value{}
}
