package plan

import (
	"context"
	"fmt"
	"reflect"
	"slices"

	"grantplan/internal/app/whatif"
	"grantplan/internal/planner"
	"grantplan/internal/words"
	"grantplan/internal/workbook/schema"
	"grantplan/portfolio"
	"grantplan/templates"
	"grantplan/xlsx"
)

// A WhatIf settles some of a workbook's uncertainty, or changes its people and grants, as if that had been typed in.
// The zero value does neither.
type WhatIf struct {
	Won, Lost []string // proposals
	Scenario  string   // that happens, so that no other does
	Edits     []whatif.Edit
}

// Choices returns the names of the proposals and the scenarios that a WhatIf can settle.
func Choices(p *portfolio.Portfolio) (proposals, scenarios []string) {
	setups := p.Setups()
	for i := range p.Projects {
		if slices.ContainsFunc(setups, func(s portfolio.Scenario) bool { return s.Projects[i].Pending() }) {
			proposals = append(proposals, p.Projects[i].Name)
		}
	}
	for i := range p.Scenarios {
		scenarios = append(scenarios, p.Scenarios[i].Name)
	}
	return proposals, scenarios
}

func among(names []string, name string) bool {
	return slices.ContainsFunc(names, func(n string) bool { return xlsx.Fold(n) == xlsx.Fold(name) })
}

// clauses words w in the workbook's own order and spelling, so that the order of flags does not show in the result.
func (w WhatIf) clauses(p *portfolio.Portfolio) (clauses []string, err error) {
	proposals, scenarios := Choices(p)
	for _, name := range slices.Concat(w.Won, w.Lost) {
		switch {
		case !among(proposals, name):
			return nil, unknown("proposal", name, proposals)
		case among(w.Won, name) && among(w.Lost, name):
			return nil, planner.UsageError(fmt.Sprintf("the proposal %q cannot be both won and lost", name))
		}
	}
	if w.Scenario != "" && !among(scenarios, w.Scenario) {
		return nil, unknown("scenario", w.Scenario, scenarios)
	}
	for _, name := range proposals {
		if among(w.Won, name) {
			clauses = append(clauses, name+" is won")
		} else if among(w.Lost, name) {
			clauses = append(clauses, name+" is lost")
		}
	}
	for _, name := range scenarios {
		if among([]string{w.Scenario}, name) {
			clauses = append(clauses, "the scenario “"+name+"” happens")
		}
	}
	return clauses, nil
}

func unknown(kind, name string, known []string) error {
	const mostNamed = 20
	has := "none"
	if len(known) > 0 {
		has = words.Some(known, mostNamed)
	}
	return planner.UsageError(fmt.Sprintf("the workbook has no %s called %q; it has %s", kind, name, has))
}

// edit makes won proposals certain, and takes out the rows of lost ones and of the scenarios that did not happen.
// Working on rows leaves everything that is derived from them, such as targets, to the one place that derives it.
func (w WhatIf) edit(in *templates.Input) {
	for i := range in.Projects {
		if among(w.Won, in.Projects[i].Name) {
			in.Projects[i].Probability = new(1.0)
		}
	}
	projects, people := namesIn(in)
	deleteRows(in, "Project", func(name string) bool { return among(w.Lost, name) })
	if w.Scenario == "" {
		return
	}
	deleteRows(in, "Scenario", func(name string) bool { return name != "" && !among([]string{w.Scenario}, name) })
	// Rows with no scenario may be about what only those other scenarios had.
	projectsLeft, peopleLeft := namesIn(in)
	deleteRows(in, "Project", gone(projects, projectsLeft))
	deleteRows(in, "Researcher", gone(people, peopleLeft))
}

func gone(before, after map[string]bool) func(name string) bool {
	return func(name string) bool { return before[xlsx.Fold(name)] && !after[xlsx.Fold(name)] }
}

func namesIn(in *templates.Input) (projects, people map[string]bool) {
	projects, people = map[string]bool{}, map[string]bool{}
	for i := range in.Projects {
		projects[xlsx.Fold(in.Projects[i].Name)] = true
	}
	for i := range in.Researchers {
		people[xlsx.Fold(in.Researchers[i].Name)] = true
	}
	return projects, people
}

// deleteRows takes rows out of every sheet that has the column. Booked hours stay, whatever is supposed.
func deleteRows(in *templates.Input, header string, goes func(name string) bool) {
	book := reflect.ValueOf(in).Elem()
	for _, sheet := range schema.Of(book.Type()) {
		column := slices.IndexFunc(sheet.Columns, func(c schema.Column) bool { return c.Header == header })
		rows := book.Field(sheet.Field)
		if column < 0 || rows.Addr().Interface() == &in.Actuals {
			continue
		}
		kept := rows.Slice(0, 0)
		for _, row := range rows.Seq2() {
			if !goes(row.FieldByIndex(sheet.Columns[column].Field.Index).String()) {
				kept = reflect.Append(kept, row)
			}
		}
		rows.Set(kept)
	}
}

// settle makes the scenario that edit has left, if it was asked for, the portfolio's own setup.
func (w WhatIf) settle(p *portfolio.Portfolio) {
	if w.Scenario != "" {
		p.Setup, p.Scenarios = p.Scenarios[0].Setup, nil
	}
}

// A refusal is a sound workbook that the options do not fit.
type refusal struct{ err error }

func (r refusal) Describe() string { return r.err.Error() }

func (r refusal) Solve(context.Context, planner.Options) (*planner.Outcome, error) { return nil, r.err }
