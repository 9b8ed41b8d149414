package report

import (
	"cmp"
	"fmt"
	"slices"

	"grantplan/internal/words"
	"grantplan/internal/workbook/layout"
	"grantplan/portfolio"
)

const diagnosisSheet = "No valid plan"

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

// diagnosis returns the result's diagnosis by name, or nil. Projects come by falling shortfall.
func (r *Report) diagnosis() *Diagnosis {
	found := r.trouble()
	if found == nil {
		return nil
	}
	d := &Diagnosis{[]MissedRule{}, []Shortfall{}, []Cause{}, []Remedy{}}
	for _, b := range found.Conflicts {
		d.Conflicts = append(d.Conflicts, MissedRule{b.Kind, r.p.Describe(b.Rule), b.Limit, b.Actual})
	}
	for _, project := range r.shortProjects() {
		for _, b := range project.packages {
			d.Shortfalls = append(d.Shortfalls,
				Shortfall{project.name, r.packages[b.Package].Name, b.Limit, b.Actual, b.Size()})
		}
	}
	for _, rule := range found.Causes {
		d.Causes = append(d.Causes, Cause{rule.Kind, r.p.Describe(rule), r.place(rule, inAnyCase)})
	}
	for _, remedy := range found.Remedies {
		d.Remedies = append(d.Remedies, r.remedy(remedy))
	}
	return d
}

// A shortProject is the shortfalls of one project.
type shortProject struct {
	name     string
	hours    float64
	packages []portfolio.Breach
}

func (r *Report) shortProjects() []shortProject {
	projects := make([]shortProject, len(r.projects))
	for _, b := range r.trouble().Shortfalls {
		p := &projects[b.Project]
		p.name, p.hours, p.packages = r.projects[b.Project].Name, p.hours+b.Size(), append(p.packages, b)
	}
	projects = slices.DeleteFunc(projects, func(p shortProject) bool { return p.packages == nil })
	slices.SortStableFunc(projects, func(a, b shortProject) int { return cmp.Compare(b.hours, a.hours) })
	return projects
}

// diagnosisLines tell the diagnosis in brief, with at most so many entries of each list.
func (r *Report) diagnosisLines(most int) (lines []string) {
	d := r.trouble()
	if d == nil {
		return nil
	}
	projects := r.shortProjects()
	mostProjects := most
	if r.valid() { // the plan will be used, so none may go unseen
		mostProjects = len(projects)
	}
	lines = slices.Concat(
		firstLines(d.Conflicts, most, r.conflict, r.more("more rules cannot hold")),
		firstLines(projects, mostProjects, r.shortfall, r.more("more projects fall short")))
	if len(d.Causes) > 0 {
		cause := func(rule portfolio.Rule) string { return r.pinch(rule, inAnyCase) + "." }
		lines = append(append(lines, "Why:"), indent(firstLines(d.Causes, most, cause, r.more("more causes")))...)
	}
	return slices.Concat(lines, r.remedyLines(most), r.settingAdvice())
}

// remedyLines number the remedies, each with at most so many of its changes.
func (r *Report) remedyLines(most int) []string {
	lines := []string{r.remediesFound()}
	for i, found := range r.trouble().Remedies {
		remedy := r.remedy(found)
		lines = append(lines, fmt.Sprintf("  %d. %s:", i+1, remedy.Summary))
		lines = append(lines, indent(indent(firstLines(remedy.Edits, most, Edit.sentence, r.more("more changes"))))...)
	}
	return lines
}

// more ends a line on some others that a list leaves out, by pointing to the sheet that has them.
func (r *Report) more(others string) string {
	return fmt.Sprintf("%s; see the sheet %q.", others, r.troubleSheet())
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
		lines = append(lines, fmt.Sprintf("... and %s %s", count(more), others))
	}
	return lines
}

func indent(lines []string) []string {
	for i := range lines {
		lines[i] = "  " + lines[i]
	}
	return lines
}

func (r *Report) conflict(b portfolio.Breach) string {
	rule, each := words.Capital(r.p.Describe(b.Rule)), ""
	if b.Kind.Traits().Monthly() && b.Months.Len() > 1 {
		each = " a month"
	}
	limit, actual := r.quantity(b.Kind, b.Limit)+each, r.quantity(b.Kind, b.Actual)
	switch {
	case b.Kind.IsFloor():
		return fmt.Sprintf("%s is %s, but the other rules allow only %s.", rule, limit, actual)
	case b.Kind.InMoney() && r.booked():
		return fmt.Sprintf("%s is %s, but %s is already booked or bound to be spent.", rule, limit, actual)
	}
	return fmt.Sprintf("%s cannot hold: it allows %s, and the other rules need %s.", rule, limit, actual)
}

func (r *Report) shortfall(p shortProject) string {
	mostNamed := 6
	if r.valid() {
		mostNamed = len(p.packages)
	}
	parts := make([]string, len(p.packages))
	for i, b := range p.packages {
		parts[i] = r.packages[b.Package].Name + " by " + aboutHours(b.Size())
	}
	return fmt.Sprintf("Project %s is %s short: %s.", p.name, aboutHours(p.hours), words.Some(parts, mostNamed))
}

func (r *Report) remediesFound() string {
	effect := "gives a valid plan"
	if r.valid() {
		effect = "removes the shortfall"
	}
	switch len(r.trouble().Remedies) {
	case 0:
		return "No remedy could be confirmed. Ease the rules named here, and plan again."
	case 1:
		return "This " + effect + " (checked against every rule):"
	}
	return "Any one of these " + effect + " (each was checked against every rule):"
}

// mostCauses caps the sheet's lists of causes. Shortfalls and remedies are of use only if they are complete.
const mostCauses = 200

func (b *book) diagnosisSheet() {
	d := b.trouble()
	if d == nil {
		return
	}
	title := "Why there is no valid plan"
	if b.valid() {
		title = "Accepted shortfalls"
	}
	page := b.Page(layout.PageSetup{
		Name: b.troubleSheet(), Title: title,
		About: "What falls short, why, and what to change in the input.",
	})
	page.Say(b.outcome())
	if len(d.Conflicts) > 0 {
		page.Heading("Rules that cannot hold, even with no hours required")
		conflicts := capped(page, d.Conflicts, mostCauses)
		t := page.Table(proseField("Rule"), textField("In the input"))
		for _, c := range conflicts {
			t.Add(layout.Str(b.conflict(c)), layout.Str(b.place(c.Rule, inAnyCase)))
		}
	}
	b.addShortfalls(page)
	if len(d.Causes) > 0 {
		page.Heading("Why")
		causes := capped(page, d.Causes, mostCauses)
		t := page.Table(proseField("Cause, the strongest first"), textField("In the input"))
		for _, rule := range causes {
			t.Add(layout.Str(b.pinch(rule, inAnyCase)+"."), layout.Str(b.place(rule, inAnyCase)))
		}
	}
	b.addRemedies(page)
}

func (b *book) addShortfalls(page *layout.Page) {
	projects := b.shortProjects()
	if len(projects) == 0 {
		return
	}
	page.Heading("What falls short")
	plan := "Closest plan"
	if b.valid() {
		plan = "This plan"
	}
	page.Note("The plan keeps the other rules and spreads the shortage. " +
		"Work packages that compete for the same money or people could share it differently.")
	hours := func(title string) layout.Field {
		return layout.Field{Title: title, Format: layout.FormatHours, Sum: true}
	}
	t := page.Table(textField("Work package"), textField("In the input"),
		hours("Required hours"), hours(plan), hours("Short by"))
	for _, project := range projects {
		t.Section()
		for _, s := range project.packages {
			required, short := roundTo(s.Limit, 2), max(roundTo(s.Size(), 2), 0.01) // to add up as printed
			t.Add(layout.Str(b.subjectOf(s.Rule)), layout.Str(b.place(s.Rule, inAnyCase)), layout.Num(required),
				layout.Num(roundTo(required-short, 2)), layout.Num(short).Fill(layout.FillWarn))
		}
		if len(project.packages) > 1 {
			t.Subtotal(layout.Str("Project " + project.name))
		}
	}
}

func (b *book) addRemedies(page *layout.Page) {
	remedies := b.trouble().Remedies
	page.Heading("What would fix it")
	for _, advice := range b.settingAdvice() {
		page.Say(advice)
	}
	page.Say(b.remediesFound())
	for i, found := range remedies {
		remedy := b.remedy(found)
		page.Gap()
		t := page.Table(proseField(fmt.Sprintf("Remedy %d. %s", i+1, remedy.Summary)), textField("In the input"))
		for _, e := range remedy.Edits {
			t.Add(layout.Str(e.Action+"."), layout.Str(e.Where))
		}
	}
}
