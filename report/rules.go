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
	s := r.lookUp(rule, inAnyCase)
	if s.person != nil {
		n.person = s.person.Name
	}
	if s.work != nil {
		n.project, n.work = s.project.Name, s.project.Name+" "+s.work.Name
	}
	if n.when = during(rule.Months); rule.Kind == portfolio.YearlyCap {
		n.when = fmt.Sprint("in ", rule.Months.First.Year())
	}
	return n
}

// A subject is a rule with the rows of the input that it is about. Those that its kind does not use may be nil.
type subject struct {
	portfolio.Rule
	person  *portfolio.Researcher
	project *portfolio.Project
	work    *portfolio.WorkPackage
}

// lookUp finds a rule's rows, as the scenario has them if the condition names one.
func (r *Report) lookUp(rule portfolio.Rule, when portfolio.Condition) subject {
	s := subject{Rule: rule}
	if at := slices.IndexFunc(r.p.Scenarios, func(s portfolio.Scenario) bool { return s.Name == when.Scenario }); at >= 0 {
		in := &r.p.Scenarios[at]
		s.person, s.project, s.work = &in.Researchers[s.Researcher], &in.Projects[s.Project], &in.Packages[s.Package]
		return s
	}
	if int(rule.Researcher) < len(r.people) {
		s.person = r.people[rule.Researcher].Researcher
	}
	if int(rule.Package) < len(r.packages) {
		s.project, s.work = r.projects[rule.Project].Project, r.packages[rule.Package].WorkPackage
	}
	return s
}

// inAnyCase is the condition of a rule of the base world.
var inAnyCase portfolio.Condition

// pinch says in a clause how a rule gets in the way.
func (r *Report) pinch(rule portfolio.Rule, when portfolio.Condition) string {
	switch n := r.namesIn(rule); rule.Kind {
	case portfolio.RequiredHours:
		return fmt.Sprintf("Work package %s needs more hours than people would otherwise give it", n.work)
	case portfolio.Capacity:
		if r.lookUp(rule, when).hasNoHours() {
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

func (s subject) hasNoHours() bool {
	for m := range s.Months.All() {
		if s.person.Capacity(m) > 0 {
			return false
		}
	}
	return true
}

// place says where in the input a rule is set: a cell such as Projects!B3, a row, or a sheet.
func (r *Report) place(rule portfolio.Rule, when portfolio.Condition) string {
	switch s := r.lookUp(rule, when); rule.Kind {
	case portfolio.RequiredHours:
		return s.work.Source
	case portfolio.Capacity:
		if s.hasOwnHours() {
			return "Availability"
		}
		return rowOf(s.person.Source)
	case portfolio.YearlyCap:
		return rowOf(s.person.Source)
	case portfolio.FunderCeiling:
		return r.p.Funders[rule.Funder].Source
	case portfolio.MinimumShare, portfolio.MaximumShare:
		if t := s.project.TargetOf(rule); t != nil {
			return rowOf(t.Source)
		}
	case portfolio.Budget, portfolio.PeriodCap:
		_, source := s.project.BudgetOf(rule)
		return source
	}
	return ""
}

// hasOwnHours reports whether a row of Availability sets the hours in any month of a rule on capacity.
func (s subject) hasOwnHours() bool {
	return slices.ContainsFunc(s.person.Changes, func(c portfolio.Availability) bool {
		return c.HoursPerMonth != nil && c.Months.Intersect(s.Months).Len() > 0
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
