// Package templates declares the sheets of the input workbook, each column once, and turns any such declaration
// into a workbook to fill in and a reference page. The tags are documented at xlsx.Decode.
package templates

import "grantplan/xlsx"

// Input is the workbook from which hours are planned.
type Input struct {
	Researchers  []Researcher   `sheet:"Researchers,required" alias:"Staff,People,Personnel,Employees" help:"One row for each person or post whose hours are planned, and another for each later contract."`
	Projects     []Project      `sheet:"Projects,required" alias:"Grants" help:"One row for each grant, and for each proposal that awaits a decision."`
	WorkPackages []WorkPackage  `sheet:"Work packages,usual" alias:"WPs,WP" help:"One row for each work package: when it runs and the effort that it needs. A project with none is planned as a whole."`
	Targets      []Target       `sheet:"Targets,usual" alias:"Allocations,Assignments" matrix:"From,To: Share,Hours; Work package: Person-months" help:"How much each researcher is meant to work on each project. The plan stays as close to this as the rules allow. For a project with none, see the setting Missing targets."`
	Availability []Availability `sheet:"Availability" matrix:"From,To: FTE,Hours per month" help:"Leave, part-time months and pay changes."`
	Budgets      []PeriodBudget `sheet:"Period budgets" alias:"Budget periods" help:"Caps on what a project may cost in some months, where what is not spent does not carry forward."`
	OtherCosts   []OtherCost    `sheet:"Other costs" refuse:"Scenario" needs:"Aim" help:"Supplies, travel, equipment and whatever else comes out of the same money as people."`
	Instalments  []Instalment   `sheet:"Instalments" alias:"Installments" refuse:"Scenario" needs:"Aim" help:"Awards that are still to come, for projects with a Balance. What is not spent carries forward."`
	Periods      []Period       `sheet:"Reporting periods" refuse:"Scenario" help:"The periods for which a funder wants costs stated. A project with none is reported by calendar year."`
	Funders      []Funder       `sheet:"Funders" refuse:"Scenario" help:"Rules that a funder sets for all of its projects."`
	SalaryCaps   []SalaryCap    `sheet:"Salary caps" alias:"Salary cap" refuse:"Scenario" added:"" help:"The highest salary that a funder pays. Its projects are charged as if nobody earned more, and the institution pays the rest."`
	Actuals      []Actual       `sheet:"Actuals" alias:"Booked hours" refuse:"Scenario" matrix:"Month: Hours" help:"Hours already worked, in the months before the setting Plan from. They are kept as they are."`
	Scenarios    []Scenario     `sheet:"Scenarios" help:"Things that may happen, of which at most one will. A row elsewhere that names a scenario applies only in it."`
	Settings     Settings       `sheet:"Settings" help:"Choices for the whole plan. The defaults suit most institutes."`
}

// A Scenario is a row of the Scenarios sheet.
type Scenario struct {
	xlsx.Row
	Name        string  `col:"Scenario,required,key" alias:"Scenario name,Name" help:"A short name, such as Budget cut."`
	Probability float64 `col:"Probability,required" alias:"Chance,Likelihood" kind:"share" validate:"gte=0,lte=1" help:"Its chance. All together may not exceed 100%; the rest is the chance that none happens."`
}
