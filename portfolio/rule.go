package portfolio

import (
	"os"
	"strconv"
	"strings"

	"grantplan/internal/trait"
	"grantplan/internal/words"
)

// RuleKind names a kind of rule. Its values appear in the JSON.
type RuleKind string

// Traits returns what rules of this kind count, for whom, over which months, and which way they bind.
func (k RuleKind) Traits() trait.Set { return k.described().Set }

// InMoney reports whether rules of this kind count money rather than hours.
func (k RuleKind) InMoney() bool { return k.Traits().Unit == trait.Money }

// IsFloor reports whether rules of this kind ask for at least their limit rather than at most.
func (k RuleKind) IsFloor() bool { return k.Traits().Side == trait.Floor }

// A Rule is one limit on a plan. Fields that its Kind does not use are zero. A monthly rule whose Months has
// several months stands for that rule in each of them.
type Rule struct {
	Kind       RuleKind
	Project    ProjectID
	Package    PackageID
	Researcher ResearcherID
	Funder     FunderID
	Months     Span
}

// TargetOf returns the row of targets that sets a rule on shares, or nil if p has none.
func (p *Project) TargetOf(r Rule) *Target {
	for i := range p.Targets {
		if t := &p.Targets[i]; t.Researcher == r.Researcher && t.Months.Contains(r.Months.First) {
			return t
		}
	}
	return nil
}

// BudgetOf returns the figure that sets a rule on money, and its source. The figure is nil if p has no such rule.
func (p *Project) BudgetOf(r Rule) (figure *float64, source string) {
	if r.Kind != PeriodCap && p.Balance != nil {
		return p.Balance, p.BalanceSource
	}
	if r.Kind != PeriodCap {
		return &p.Budget, p.Source
	}
	for i := range p.PeriodBudgets {
		if b := &p.PeriodBudgets[i]; b.Months == r.Months {
			return &b.Budget, b.Source
		}
	}
	return nil, ""
}

// A Breach is a rule that a plan misses. Both figures include what is booked.
type Breach struct {
	Rule
	Limit, Actual float64
}

// Size returns by how much the rule is missed, in hours or money.
func (b Breach) Size() float64 { return max(b.Actual-b.Limit, b.Limit-b.Actual) }

// Describe names a rule in a phrase, such as "the budget of project AURORA".
func (p *Portfolio) Describe(r Rule) string {
	if d := r.Kind.described(); d != &noRule {
		return p.locate(r, nil).fill(d.name)
	}
	return string(r.Kind)
}

// Wording returns the ways to speak of a rule as it stands in a setup. Nil means the first setup that has the rule.
func (p *Portfolio) Wording(r Rule, in *Setup) trait.Wording {
	d, s := r.Kind.described(), p.locate(r, in)
	pinch := d.pinch
	if d.barred != "" && s.allowsNothing() {
		pinch = d.barred
	}
	return trait.Wording{
		Name: s.fill(d.name), Subject: s.fill(subjectOf(d.Set)), Pinch: s.fill(pinch), Trouble: d.trouble,
		Remedy: s.fill(d.remedy),
	}
}

func subjectOf(t trait.Set) string {
	switch {
	case t.Per(trait.Package):
		return "$project $package"
	case t.Per(trait.Researcher) && t.Per(trait.Project):
		return "$person on $project"
	case t.Per(trait.Researcher) && t.Per(trait.Funder):
		return "$person ($funder)"
	case t.Per(trait.Researcher):
		return "$person"
	case t.Per(trait.Project):
		return "$project"
	}
	return ""
}

// A ruleInSetup is a rule with the setup in which the rows that it is about can be looked up.
type ruleInSetup struct {
	p  *Portfolio
	in *Setup
	Rule
}

// locate places a rule in a setup or, given nil, in the first that has it.
func (p *Portfolio) locate(r Rule, in *Setup) ruleInSetup {
	if in != nil {
		return ruleInSetup{p, in, r}
	}
	s := ruleInSetup{p, &p.Setup, r}
	for i := 0; i < len(p.Scenarios) && !s.exists(); i++ {
		s.in = &p.Scenarios[i].Setup
	}
	return s
}

func (s ruleInSetup) person() *Researcher { return &s.in.Researchers[s.Researcher] }
func (s ruleInSetup) project() *Project   { return &s.in.Projects[s.Project] }
func (s ruleInSetup) work() *WorkPackage  { return &s.in.Packages[s.Package] }
func (s ruleInSetup) funder() *Funder     { return &s.p.Funders[s.Funder] }

// exists reports whether the setup has everything that the rule is about.
func (s ruleInSetup) exists() bool {
	t := s.Kind.Traits()
	absent := t.Per(trait.Researcher) && s.person().Absent || t.Per(trait.Project) && s.project().Absent ||
		t.Per(trait.Package) && s.work().Absent
	return t.Scope != 0 && !absent
}

// isWholeProject reports whether the rule's work package is the one called All that a project has if it is given none.
func (s ruleInSetup) isWholeProject() bool {
	if s.work().Name != words.WholeProject {
		return false
	}
	for id := range s.in.Packages {
		if w := &s.in.Packages[id]; w != s.work() && w.Project == s.Project && !w.Absent {
			return false
		}
	}
	return true
}

var withoutPackage = strings.NewReplacer("Work package $project $package", "Project $project", " $package", "")

// fill puts the rule's names and months into a text of its description.
func (s ruleInSetup) fill(text string) string {
	if strings.Contains(text, "$package") && s.isWholeProject() {
		text = withoutPackage.Replace(text)
	}
	return os.Expand(text, func(field string) string {
		switch field {
		case "person":
			return s.person().Name
		case "project":
			return s.project().Name
		case "package":
			return s.work().Name
		case "funder":
			return s.funder().Name
		case "days":
			return words.Amount(s.funder().MaxDays(s.person(), s.Months), 1, "day")
		case "maximum":
			return s.maximumName()
		case "months":
			return s.Months.String()
		case "budget":
			return map[bool]string{false: "budget", true: "balance"}[s.project().Balance != nil]
		case "last":
			return s.Months.Last.String()
		case "year":
			return strconv.Itoa(s.Months.First.Year())
		case "during":
			if s.Months.Len() == 1 {
				return "in " + s.Months.String()
			}
			return "from " + s.Months.String()
		}
		return "$" + field
	})
}
