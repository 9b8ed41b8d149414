package present

import (
	"grantplan/internal/companion/hire/assess"
	"grantplan/internal/companion/hire/model"
	"grantplan/internal/workbook/layout"
)

// A policy is a column of the comparison.
type policy struct {
	name string
	*assess.Assessment
}

var planWorks = map[model.Rule]string{model.FixedOrder: "keeps to a fixed order", model.Pairwise: "is pairwise"}

// writeCosts sets the plan beside its baselines.
func (r *Result) writeCosts(book *layout.Writer) {
	policies := []policy{{"This plan", r.Plan}}
	if r.Rival != nil && r.fixed() {
		policies = append(policies, policy{"Best found, pairwise", r.Rival})
	} else if r.Rival != nil {
		policies = append(policies, policy{"Best found, fixed order", r.Rival})
	}
	policies = append(policies,
		policy{"Everyone hired " + r.earliestName() + ", pairwise", r.Earliest},
		policy{"Same weeks, minimum slack first", r.BySlack})
	page := book.Page(layout.PageSetup{
		Name: "Costs", Title: "Costs and baselines", About: "Expected cost by kind, beside other ways of working.",
		OnePage: true,
	})
	page.Note("All are measured on the same runs. This plan " + planWorks[r.Rule] + ". Pairwise, a free expert takes " +
		"the activity that best protects the projects' Confidence and penalties; under minimum slack, the one with " +
		"the least time to spare. Salary for time at work is the same in all, and is left out.")
	page.Heading(r.inCurrency("Expected cost"))
	r.writeCostTable(page, policies)
	page.Heading("Chance on time")
	r.writeChanceTable(page, policies)
	page.Note("A chance in orange misses the project's Confidence. " + marginNote)
}

// comparisonFields returns a column of labels, and a figure and its margin for each policy.
func comparisonFields(labels string, policies []policy, figure layout.Field) []layout.Field {
	fields := []layout.Field{{Title: labels, Format: layout.FormatText}}
	for _, p := range policies {
		figure.Title = p.name
		fields = append(fields, figure, layout.Field{Title: "±", Format: figure.Format})
	}
	return fields
}

func (r *Result) writeCostTable(page *layout.Page, policies []policy) {
	table := page.Table(comparisonFields("Kind", policies, layout.Field{Format: formatAmount, Sum: true})...)
	row := func(label string, of func(policy) assess.Estimate) []layout.Value {
		cells := []layout.Value{layout.Str(label)}
		for _, p := range policies {
			cells = append(cells, mean(of(p)), margin(of(p)))
		}
		return cells
	}
	table.Add(row("Idle salary", func(p policy) assess.Estimate { return p.Cost.Idle })...)
	table.Add(row("Hiring costs", func(p policy) assess.Estimate { return p.Cost.Hiring })...)
	table.Add(row("Fixed penalties", func(p policy) assess.Estimate { return p.Cost.FixedPenalties })...)
	table.Add(row("Weekly penalties", func(p policy) assess.Estimate { return p.Cost.WeeklyPenalties })...)
	total := []layout.Value{layout.Str("Total")}
	for _, p := range policies {
		total = append(total, layout.Value{}, margin(p.Cost.Total))
	}
	table.Total(total...)
	table.Add(row("More than this plan", func(p policy) assess.Estimate { return r.Plan.Saving(p.Assessment) })...)
}

func (r *Result) writeChanceTable(page *layout.Page, policies []policy) {
	fields := comparisonFields("Project", policies, layout.Field{Format: layout.FormatPercent})
	table := page.Table(append(fields, layout.Field{Title: "Confidence", Format: layout.FormatPercent})...)
	for p, project := range r.Problem.Projects {
		cells := []layout.Value{layout.Str(project.Name)}
		for _, policy := range policies {
			cells = append(cells, r.judged(policy.Assessment, p), margin(policy.Projects[p].OnTime))
		}
		table.Add(append(cells, r.chance(project.Confidence, p))...)
	}
}
