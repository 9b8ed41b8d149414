package outcome

import (
	"fmt"

	"grantplan/internal/overview"
	"grantplan/portfolio"
	"grantplan/report/internal/advice"
	"grantplan/report/internal/screen"
)

// TroubleSections tells the page why there is no valid plan, and what would give one.
func (x *Explainer) TroubleSections() (sections []overview.Section) {
	add := func(heading string, sentences []string) {
		if len(sentences) > 0 {
			sections = append(sections, overview.Section{Heading: heading, Sentences: sentences})
		}
	}
	add("Rules that rounding misses", x.MissedRules(screen.MostRows))
	d := x.diagnosed()
	if d == nil {
		return sections
	}
	cause := func(rule portfolio.Rule) string { return advice.Obstruction(x.ledger, rule, advice.InAnyCase) + "." }
	add("Rules that cannot hold", firstLines(d.Conflicts, screen.MostRows, x.conflict, x.more("more")))
	add("What falls short", firstLines(x.shortProjects(), screen.MostRows, x.shortfall, x.more("more")))
	add("Why", firstLines(d.Causes, screen.MostRows, cause, x.more("more")))
	add("What would give a plan", append([]string{x.remediesFound()}, x.settingAdvice()...))
	for i, found := range d.Remedies {
		remedy := x.remedy(found)
		add(fmt.Sprintf("Remedy %d: %s", i+1, remedy.Summary),
			firstLines(remedy.Edits, screen.MostRows, Edit.sentence, x.more("more")))
	}
	return sections
}
