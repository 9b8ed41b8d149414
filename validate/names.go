package validate

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"grantplan/internal/words"
	"grantplan/internal/workbook/parse"
	"grantplan/portfolio"
	"grantplan/templates"
	"grantplan/validate/internal/check"
	"grantplan/xlsx"
)

// defineNames numbers everything that other rows can name. A researcher or project may have a row in each scenario.
func (c *checker) defineNames() {
	c.researchers = xlsx.NewNames(c.Diagnostics, "researcher", "Researchers")
	for i := range c.in.Researchers {
		row := &c.in.Researchers[i]
		defineOnce(c.researchers, row.Name, row.At(&row.Name))
	}
	c.projects = xlsx.NewNames(c.Diagnostics, "project", "Projects")
	for i := range c.in.Projects {
		row := &c.in.Projects[i]
		defineOnce(c.projects, row.Name, row.At(&row.Name))
	}
	c.defineScenarios()
	c.defineFunders()
	c.checkProposals()
}

// defineOnce defines a name unless it is known. It compares the spelling, since a lookup of 1.10 may find 1.1.
func defineOnce(names *xlsx.Names, name string, at xlsx.Ref) {
	if id, known := names.Lookup(name); !known || xlsx.Fold(names.Name(id)) != xlsx.Fold(name) {
		names.Define(name, at)
	}
}

func (c *checker) defineScenarios() {
	c.scenarios = xlsx.NewNames(c.Diagnostics, "scenario", "Scenarios")
	var total float64
	var last xlsx.Ref
	for i := range c.in.Scenarios {
		row := &c.in.Scenarios[i]
		if _, ok := c.scenarios.Define(row.Name, row.At(&row.Name)); ok {
			c.p.Scenarios = append(c.p.Scenarios, portfolio.Scenario{Name: row.Name, Probability: row.Probability})
			total, last = total+row.Probability, row.At(&row.Probability)
		}
	}
	if total > 1+1e-9 {
		c.AddError(xlsx.CodeOutOfRange, last,
			fmt.Sprintf("The probabilities of the scenarios add up to %s%%, which is more than 100%%.",
				words.Number(100*total, 6)),
			"Scenarios exclude each other. Lower them; or, for a proposal, use Probability on the Projects sheet.")
	}
}

func (c *checker) defineFunders() {
	c.funders = xlsx.NewNames(c.Diagnostics, "funder", "Funders")
	for i := range c.in.Funders {
		row := &c.in.Funders[i]
		if _, ok := c.funders.Define(row.Name, row.At(&row.Name)); ok {
			c.p.Funders = append(c.p.Funders, funderFrom(row))
		}
	}
	for i := range c.in.Projects {
		c.checkFunderListed(&c.in.Projects[i])
	}
	c.assignFunders()
	c.addSalaryCaps()
}

// checkFunderListed lets a project name a funder that sets no rules, unless that looks like a misspelling of one
// that does.
func (c *checker) checkFunderListed(row *templates.Project) {
	if _, listed := c.funders.Lookup(row.Funder); listed || row.Funder == "" || c.funders.Len() == 0 {
		return
	}
	meant, at := c.funders.Suggest(row.Funder), row.At(&row.Funder)
	if meant != "" && isMisspelling(row.Funder, meant) {
		c.funders.Find(row.Funder, at)
		return
	}
	remedy := "If it has ceilings or indirect costs, add it there."
	if meant != "" {
		remedy = fmt.Sprintf("Did you mean %q? If not, add it there.", meant)
	}
	if !c.Incomplete("Funders") {
		c.AddWarning(xlsx.CodeUnknownName, at,
			fmt.Sprintf("The funder %q is not on the Funders sheet, so no rules of a funder apply.", row.Funder), remedy)
	}
}

// isMisspelling is true of "Concil" for "Council", but not of ERC for EIC, or of "Ministry B" for "Ministry A".
func isMisspelling(typed, known string) bool {
	short := func(name string) []string {
		return slices.DeleteFunc(parse.Words(name), func(word string) bool { return len(word) > 4 && word[0] > '9' })
	}
	isAcronym := typed == strings.ToUpper(typed)
	return !isAcronym && slices.Equal(short(typed), short(known)) && parse.Typos(parse.Key(typed), parse.Key(known)) >= 0
}

// assignFunders gives each project the one funder that its rows name.
func (c *checker) assignFunders() {
	c.funderOf = slices.Repeat([]portfolio.FunderID{portfolio.NoFunder}, c.projects.Len())
	namedAt := make([]xlsx.Ref, c.projects.Len())
	for i := range c.in.Projects {
		row := &c.in.Projects[i]
		project, ok := c.projects.Lookup(row.Name)
		if !ok || row.Funder == "" {
			continue
		}
		funder, listed := c.funders.Lookup(row.Funder)
		if !listed {
			funder, _ = c.funders.Define(row.Funder, row.At(&row.Funder))
			c.p.Funders = append(c.p.Funders, portfolio.Funder{Name: row.Funder, HoursPerYear: math.Inf(1), YearStart: 1})
		}
		if earlier := c.funderOf[project]; earlier != portfolio.NoFunder && int(earlier) != funder {
			c.AddError(xlsx.CodeConflict, row.At(&row.Funder),
				fmt.Sprintf("Project %s has another funder at %s.", row.Name, namedAt[project]),
				"A scenario cannot change a project's funder. Leave Funder blank in its row.")
		}
		c.funderOf[project], namedAt[project] = portfolio.FunderID(funder), row.At(&row.Funder)
	}
}

// checkProposals checks that a proposal has one chance of being won, whatever the scenario.
func (c *checker) checkProposals() {
	pending := map[string]*templates.Project{}
	for i := range c.in.Projects {
		row := &c.in.Projects[i]
		if check.ValueOr(row.Probability, 1) == 1 {
			continue
		}
		if first, ok := pending[xlsx.Fold(row.Name)]; !ok {
			pending[xlsx.Fold(row.Name)] = row
		} else if *first.Probability != *row.Probability {
			c.AddError(xlsx.CodeConflict, row.At(&row.Probability),
				fmt.Sprintf("Proposal %s has another probability at %s.", row.Name, first.At(&first.Probability)),
				"Proposals are won independently of scenarios. Use the same probability, or 100% if the scenario makes it certain.")
		}
	}
	for i := range c.in.Projects {
		row := &c.in.Projects[i]
		if pending[xlsx.Fold(row.Name)] != nil && row.Scenario != "" && row.Probability == nil && row.OK() {
			c.AddWarning(xlsx.CodeMissingValue, row.At(&row.Probability),
				fmt.Sprintf("Probability is blank, so the proposal %s counts as won in scenario %q.", row.Name, row.Scenario),
				"Type 100% if that is meant, or repeat the proposal's probability.")
		}
	}
}
