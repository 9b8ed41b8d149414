package report

import (
	"fmt"
	"slices"
	"strings"

	"grantplan/internal/words"
	"grantplan/portfolio"
	"grantplan/xlsx"
)

// ruleNames are the names in a rule. Those that its kind does not use are meaningless.
type ruleNames struct{ person, project, work, when string }

func (r *Report) namesIn(rule portfolio.Rule) (n ruleNames) {
	if int(rule.Researcher) < len(r.people) {
		n.person = r.people[rule.Researcher].Name
	}
	if int(rule.Package) < len(r.packages) {
		n.project = r.projects[rule.Project].Name
		n.work = n.project + " " + r.packages[rule.Package].Name
	}
	if n.when = during(rule.Months); rule.Kind == portfolio.YearlyCap {
		n.when = fmt.Sprint("in ", rule.Months.First.Year())
	}
	return n
}

// pinch says in a clause how a rule gets in the way.
func (r *Report) pinch(rule portfolio.Rule) string {
	switch n := r.namesIn(rule); rule.Kind {
	case portfolio.RequiredHours:
		return fmt.Sprintf("Work package %s needs more hours than people would otherwise give it", n.work)
	case portfolio.Capacity:
		if r.hasNoHours(rule) {
			return fmt.Sprintf("%s is not available %s", n.person, n.when)
		}
		return fmt.Sprintf("%s has too few hours %s", n.person, n.when)
	case portfolio.YearlyCap:
		return fmt.Sprintf("%s reaches the yearly cap %s", n.person, n.when)
	case portfolio.FunderCeiling:
		return fmt.Sprintf("%s reaches the ceiling of %s %s", n.person, r.p.Funders[rule.Funder].Name, n.when)
	case portfolio.MinimumShare:
		return fmt.Sprintf("%s must work a minimum share on %s %s", n.person, n.project, n.when)
	case portfolio.MaximumShare:
		return fmt.Sprintf("%s reaches the maximum share on %s %s", n.person, n.project, n.when)
	default:
		return words.Capital(r.p.Describe(rule)) + " is too tight"
	}
}

func (r *Report) hasNoHours(rule portfolio.Rule) bool {
	for m := range rule.Months.All() {
		if r.people[rule.Researcher].Capacity(m) > 0 {
			return false
		}
	}
	return true
}

// place says where in the input a rule is set: a cell such as Projects!B3, a row, or a sheet.
func (r *Report) place(rule portfolio.Rule) string {
	switch rule.Kind {
	case portfolio.RequiredHours:
		return r.packages[rule.Package].Source
	case portfolio.Capacity:
		if r.hasOwnHours(rule) {
			return "Availability"
		}
		return rowOf(r.people[rule.Researcher].Source)
	case portfolio.YearlyCap:
		return rowOf(r.people[rule.Researcher].Source)
	case portfolio.FunderCeiling:
		return r.p.Funders[rule.Funder].Source
	case portfolio.MinimumShare, portfolio.MaximumShare:
		for _, t := range r.projects[rule.Project].Targets {
			if t.Researcher == rule.Researcher && t.Months.Contains(rule.Months.First) {
				return rowOf(t.Source)
			}
		}
	case portfolio.Budget:
		return r.projects[rule.Project].Source
	case portfolio.PeriodCap:
		for _, b := range r.projects[rule.Project].PeriodBudgets {
			if b.Months == rule.Months {
				return b.Source
			}
		}
	}
	return ""
}

// hasOwnHours reports whether a row of Availability sets the hours in any month of a rule on capacity.
func (r *Report) hasOwnHours(rule portfolio.Rule) bool {
	return slices.ContainsFunc(r.people[rule.Researcher].Changes, func(c portfolio.Availability) bool {
		return c.HoursPerMonth != nil && c.Months.Intersect(rule.Months).Len() > 0
	})
}

// rowOf turns Targets!C5 into "Targets, row 5", for a figure that lies beside the one whose cell is known.
func rowOf(cell string) string {
	at := strings.LastIndexByte(cell, '!')
	if at < 0 {
		return cell
	}
	return cell[:at] + ", row " + strings.TrimLeft(cell[at+1:], "ABCDEFGHIJKLMNOPQRSTUVWXYZ")
}

func isMonthly(kind portfolio.RuleKind) bool {
	return kind == portfolio.Capacity || kind == portfolio.MinimumShare || kind == portfolio.MaximumShare
}

// quantity states an amount in the unit of a kind of rule.
func (r *Report) quantity(kind portfolio.RuleKind, x float64) string {
	if kind.InMoney() {
		return words.Money(x, r.p.Settings.Currency)
	}
	return hoursOf(x)
}

// aboutHours states hours to one decimal, unless they would then look like none.
func aboutHours(hours float64) string {
	if hours > 0 && hours < 0.1 {
		return hoursOf(hours)
	}
	return words.Amount(hours, 1, "hour")
}

func proseField(title string) xlsx.Field { return xlsx.Field{Title: title, Format: xlsx.FormatProse} }
func tenthsField(title string) xlsx.Field {
	return xlsx.Field{Title: title, Format: xlsx.FormatHours.With(1)}
}

// capped returns the first so many items of a list, and says on the page if there are more.
func capped[T any](page *xlsx.Page, items []T, most int) []T {
	if len(items) > most {
		page.Note(fmt.Sprintf("Only the first %s of %s are listed.", count(most), count(len(items))))
	}
	return items[:min(len(items), most)]
}
