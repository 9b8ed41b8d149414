package outcome

import (
	"cmp"
	"fmt"
	"slices"

	"grantplan/internal/account"
	"grantplan/internal/words"
	"grantplan/portfolio"
	"grantplan/report/internal/advice"
	"grantplan/report/internal/phrase"
)

// A Diagnosis says why there is no valid plan, and what would give one.
type Diagnosis struct {
	Conflicts  []MissedRule `json:"conflicts"` // rules that cannot hold even with no hours required
	Shortfalls []Shortfall  `json:"shortfalls"`
	Causes     []Cause      `json:"causes"`   // of the shortfalls, the strongest first
	Remedies   []Remedy     `json:"remedies"` // alternatives, each checked against every rule
}

// A Shortfall is a work package that a plan, or even the closest one, leaves short. Its hours include booked ones.
type Shortfall struct {
	Project  string  `json:"project"`
	Package  string  `json:"work_package"`
	Required float64 `json:"required"`
	Planned  float64 `json:"planned"`
	Short    float64 `json:"short"`
}

// A Cause is a rule that keeps work packages short.
type Cause struct {
	Kind  portfolio.RuleKind `json:"kind"`
	Rule  string             `json:"rule"`            // in words
	Where string             `json:"where,omitempty"` // in the input: a cell, a row or a sheet
}

// Diagnosis returns the result's diagnosis by name, or nil. Projects come by falling shortfall.
func (x *Explainer) Diagnosis() *Diagnosis {
	found := x.diagnosed()
	if found == nil {
		return nil
	}
	d := &Diagnosis{[]MissedRule{}, []Shortfall{}, []Cause{}, []Remedy{}}
	for _, b := range found.Conflicts {
		d.Conflicts = append(d.Conflicts, MissedRule{b.Kind, x.ledger.Portfolio.Describe(b.Rule), b.Limit, b.Actual})
	}
	for _, project := range x.shortProjects() {
		for _, b := range project.packages {
			d.Shortfalls = append(d.Shortfalls,
				Shortfall{project.name, x.ledger.Packages[b.Package].Name, b.Limit, b.Actual, b.Size()})
		}
	}
	for _, rule := range found.Causes {
		d.Causes = append(d.Causes, Cause{rule.Kind, x.ledger.Portfolio.Describe(rule),
			advice.Place(x.ledger, rule, advice.InAnyCase)})
	}
	for _, remedy := range found.Remedies {
		d.Remedies = append(d.Remedies, x.remedy(remedy))
	}
	return d
}

// A shortProject is the shortfalls of one project.
type shortProject struct {
	name     string
	hours    float64
	packages []portfolio.Breach
}

func (x *Explainer) shortProjects() []shortProject {
	projects := make([]shortProject, len(x.ledger.Projects))
	for _, b := range x.diagnosed().Shortfalls {
		p := &projects[b.Project]
		p.name, p.hours, p.packages = x.ledger.Projects[b.Project].Name, p.hours+b.Size(), append(p.packages, b)
	}
	projects = slices.DeleteFunc(projects, func(p shortProject) bool { return p.packages == nil })
	slices.SortStableFunc(projects, func(a, b shortProject) int { return cmp.Compare(b.hours, a.hours) })
	return projects
}

// DiagnosisLines tell the diagnosis in brief, with at most so many entries of each list.
func (x *Explainer) DiagnosisLines(most int) (lines []string) {
	d := x.diagnosed()
	if d == nil {
		return nil
	}
	projects := x.shortProjects()
	mostProjects := most
	if account.IsValid(x.result) { // the plan will be used, so none may go unseen
		mostProjects = len(projects)
	}
	lines = slices.Concat(
		firstLines(d.Conflicts, most, x.conflict, x.more("more rules cannot hold")),
		firstLines(projects, mostProjects, x.shortfall, x.more("more projects fall short")))
	if len(d.Causes) > 0 {
		cause := func(rule portfolio.Rule) string { return advice.Obstruction(x.ledger, rule, advice.InAnyCase) + "." }
		lines = append(append(lines, "Why:"), indent(firstLines(d.Causes, most, cause, x.more("more causes")))...)
	}
	return slices.Concat(lines, x.remedyLines(most), x.settingAdvice())
}

// remedyLines number the remedies, each with at most so many of its changes.
func (x *Explainer) remedyLines(most int) []string {
	lines := []string{x.remediesFound()}
	for i, found := range x.diagnosed().Remedies {
		remedy := x.remedy(found)
		lines = append(lines, fmt.Sprintf("  %d. %s:", i+1, remedy.Summary))
		lines = append(lines, indent(indent(firstLines(remedy.Edits, most, Edit.sentence, x.more("more changes"))))...)
	}
	return lines
}

// more ends a line on some others that a list leaves out, by pointing to the sheet that has them.
func (x *Explainer) more(others string) string {
	return fmt.Sprintf("%s; see the sheet %q.", others, x.sheetName())
}

// firstLines states the first so many items, and counts the rest.
func firstLines[T any](items []T, most int, state func(T) string, others string) (lines []string) {
	if len(items) == most+1 { // it takes no more room than saying that there is one more
		most++
	}
	for _, item := range items[:min(most, len(items))] {
		lines = append(lines, state(item))
	}
	if more := len(items) - most; more > 0 {
		lines = append(lines, fmt.Sprintf("... and %s %s", phrase.Count(more), others))
	}
	return lines
}

func indent(lines []string) []string {
	for i := range lines {
		lines[i] = "  " + lines[i]
	}
	return lines
}

func (x *Explainer) conflict(b portfolio.Breach) string {
	rule, each := words.Capital(x.ledger.Portfolio.Describe(b.Rule)), ""
	if b.Kind.Traits().Monthly() && b.Months.Len() > 1 {
		each = " a month"
	}
	limit, actual := phrase.Quantity(x.ledger, b.Kind, b.Limit)+each, phrase.Quantity(x.ledger, b.Kind, b.Actual)
	switch {
	case b.Kind.IsFloor():
		return fmt.Sprintf("%s is %s, but the other rules allow only %s.", rule, limit, actual)
	case b.Kind.InMoney() && x.ledger.HasBooked():
		return fmt.Sprintf("%s is %s, but %s is already booked or bound to be spent.", rule, limit, actual)
	}
	return fmt.Sprintf("%s cannot hold: it allows %s, and the other rules need %s.", rule, limit, actual)
}

func (x *Explainer) shortfall(p shortProject) string {
	if len(p.packages) == 1 && x.ledger.Portfolio.Wording(p.packages[0].Rule, nil).Subject == p.name {
		return fmt.Sprintf("Project %s is %s short.", p.name, phrase.AboutHours(p.hours)) // it has no work packages
	}
	mostNamed := 6
	if account.IsValid(x.result) {
		mostNamed = len(p.packages)
	}
	parts := make([]string, len(p.packages))
	for i, b := range p.packages {
		parts[i] = x.ledger.Packages[b.Package].Name + " by " + phrase.AboutHours(b.Size())
	}
	return fmt.Sprintf("Project %s is %s short: %s.", p.name, phrase.AboutHours(p.hours), words.Some(parts, mostNamed))
}

func (x *Explainer) remediesFound() string {
	effect := "gives a valid plan"
	if account.IsValid(x.result) {
		effect = "removes the shortfall"
	}
	switch len(x.diagnosed().Remedies) {
	case 0:
		return "No remedy could be confirmed. Ease the rules named here, and plan again."
	case 1:
		return "This " + effect + " (checked against every rule):"
	}
	return "Any one of these " + effect + " (each was checked against every rule):"
}

// A MissedRule is a hard rule that a plan does not keep.
type MissedRule struct {
	Kind   portfolio.RuleKind `json:"kind"`
	Rule   string             `json:"rule"` // in words
	Limit  float64            `json:"limit"`
	Actual float64            `json:"actual"`
}
