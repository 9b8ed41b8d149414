// Package templates declares the sheets of the input workbook, each column once, and turns any such declaration
// into a workbook to fill in and a reference page. The tags are documented at xlsx.Decode.
package templates

import (
	"time"

	"grantplan/portfolio"
	"grantplan/xlsx"
)

// Input is the workbook from which hours are planned.
type Input struct {
	Researchers  []Researcher   `sheet:"Researchers,required" alias:"Staff,People,Personnel,Employees" help:"One row for each person or post whose hours are planned."`
	Projects     []Project      `sheet:"Projects,required" alias:"Grants" help:"One row for each grant, and for each proposal that awaits a decision."`
	WorkPackages []WorkPackage  `sheet:"Work packages,required" alias:"WPs,WP" help:"One row for each work package: when it runs and the effort that it needs."`
	Targets      []Target       `sheet:"Targets,required,empty" alias:"Allocations,Assignments" help:"How much each researcher is meant to work on each project. The plan stays as close to this as the rules allow."`
	Availability []Availability `sheet:"Availability" help:"Leave, part-time months and pay changes."`
	Budgets      []PeriodBudget `sheet:"Period budgets" alias:"Budget periods" help:"Caps on what a project may cost in some months, such as yearly instalments."`
	Periods      []Period       `sheet:"Reporting periods" refuse:"Scenario" help:"The periods for which a funder wants costs stated. A project with none is reported by calendar year."`
	Funders      []Funder       `sheet:"Funders" refuse:"Scenario" help:"Rules that a funder sets for all of its projects."`
	Actuals      []Actual       `sheet:"Actuals" alias:"Booked hours" refuse:"Scenario" help:"Hours already worked, in the months before the setting Plan from. They are kept as they are."`
	Scenarios    []Scenario     `sheet:"Scenarios" help:"Things that may happen, of which at most one will. A row elsewhere that names a scenario applies only in it."`
	Settings     Settings       `sheet:"Settings" help:"Choices for the whole plan. The defaults suit most institutes."`
}

// A Researcher is a row of the Researchers sheet.
type Researcher struct {
	xlsx.Row
	Name          string    `col:"Researcher,required,key" alias:"Researcher name,Name,Full name,Person,Staff member,Employee" help:"The person's name, or the name of a post that is still to be filled."`
	HourlyCost    float64   `col:"Hourly cost,required" alias:"Hourly rate,Cost per hour,Rate per hour,Cost/h,Rate,Cost" kind:"money" unit:"per hour" validate:"gte=0" help:"What an hour of this person costs a project. 0 for an unpaid visitor."`
	HoursPerMonth float64   `col:"Hours per month,required" alias:"Monthly hours,Hours/month,Capacity" kind:"hours" unit:"hours per month" validate:"gte=0,lte=744" help:"The most hours that this person can give to all projects together in a month."`
	Type          string    `col:"Type" alias:"Contract type" default:"permanent" synonyms:"permanentstaff=permanent,tenured=permanent,contractedstaff=contracted,contract=contracted,fixedterm=contracted,temporary=contracted" validate:"oneof=permanent contracted" help:"Contracted staff are hired on project money. The result shows their share of the hours."`
	From          time.Time `col:"From" alias:"Contract start,Contract start date,Contract from,From date,Start,Start date,Start month" help:"First day of the contract. A day in mid-month gives that month its share of the hours. Blank if already employed."`
	To            time.Time `col:"To" alias:"Contract end,Contract end date,Contract to,To date,End,End date,End month,Until" help:"Last day of the contract. The first of a month means that whole month. Blank if open-ended."`
	HoursPerYear  *float64  `col:"Hours per year" alias:"Yearly hours,Annual hours,Hours/year" kind:"hours" unit:"hours per year" validate:"gte=0,lte=8784" help:"A cap on this person's hours in a calendar year, booked hours included. Blank for none."`
	Scenario      string    `col:"Scenario,key" list:"Scenarios" help:"Blank, or the scenario in which this row adds the researcher or replaces their row."`
}

// A Project is a row of the Projects sheet.
type Project struct {
	xlsx.Row
	Name        string          `col:"Project,required,key" alias:"Acronym,Project acronym,Proposal acronym,Project name,Grant,Name" help:"The short name that the other sheets use."`
	Budget      float64         `col:"Budget,required" alias:"Personnel budget,Personnel costs,Staff budget" kind:"money" unit:"in all" validate:"gte=0" help:"The whole project's budget for personnel, without indirect costs, including what is already spent."`
	Start       portfolio.Month `col:"Start" alias:"Start month,Start date,Starting date,Project start" help:"The project's month 1. Needed only to give other months as M1, M2 and so on."`
	PI          string          `col:"PI" alias:"Principal investigator" help:"The principal investigator, shown in the result."`
	Funder      string          `col:"Funder" alias:"Funding body,Funding agency" list:"Funders" help:"The funder, whose row on the Funders sheet then applies."`
	Probability *float64        `col:"Probability" alias:"Chance,Likelihood,Success probability" kind:"share" validate:"gte=0,lte=1" help:"For a pending proposal, the chance of winning it. Blank for a grant."`
	Scenario    string          `col:"Scenario,key" list:"Scenarios" help:"Blank, or the scenario in which this row adds the project or replaces its row. A blank Start, PI or Funder is then kept."`
}

// A WorkPackage is a row of the Work packages sheet.
type WorkPackage struct {
	xlsx.Row
	Project      string    `col:"Project,required,key" alias:"Acronym,Project acronym,Proposal acronym,Project name,Grant" list:"Projects" help:"The project that it belongs to."`
	Name         string    `col:"Work package,required,key" alias:"Work package No.,Work package number,Work package nr,Work package N°,WP,WP No.,WP number,WP nr,WP N°,Work package name,Work package title,WP name,WP title" help:"Its number or name, which need only be unique within the project."`
	Start        xlsx.When `col:"Start,required" alias:"Start month,Start date,Starting month,From" help:"Its first month."`
	End          xlsx.When `col:"End,required" alias:"End month,End date,Ending month,To" help:"Its last month, which is worked too."`
	Hours        *float64  `col:"Hours,usual" alias:"Required hours,Total hours,Person-hours,Effort (hours)" kind:"hours" unit:"hours" validate:"required_without=PersonMonths,gte=0" help:"The least effort that it needs in all, booked hours included. Give this or Person-months."`
	PersonMonths *float64  `col:"Person-months,usual" alias:"PMs,PM,No. of PMs,Number of person-months,Total PMs,Total person-months,Effort (PM),Effort (person-months)" unit:"PM, months" validate:"gte=0" help:"The same effort in person-months, converted by the setting Hours per person-month."`
	Researchers  []string  `col:"Researchers" alias:"Team,Team members" list:"Researchers" help:"Who may work on it, such as: Ana; Ben. Blank means everyone with a Targets row for the project."`
	Scenario     string    `col:"Scenario,key" list:"Scenarios" help:"Blank, or the scenario in which this row adds the work package or replaces its row."`
}

// A Target is a row of the Targets sheet.
type Target struct {
	xlsx.Row
	Project    string    `col:"Project,required" alias:"Acronym,Project acronym,Proposal acronym,Project name,Grant" list:"Projects" help:"The project."`
	Researcher string    `col:"Researcher,required" alias:"Researcher name,Name,Person,Staff member,Employee" list:"Researchers" help:"The person."`
	From       xlsx.When `col:"From" alias:"Start,Start month,Start date,From month" help:"The first month of this target. Blank for from the beginning."`
	To         xlsx.When `col:"To" alias:"End,End month,End date,To month,Until" help:"Its last month. Blank for to the end. Rows for one person and project must not overlap."`
	Share      *float64  `col:"Share,usual" alias:"Target share,Dedication,Allocation,FTE,Effort %,Time %,% of time,Target %,%" kind:"share" validate:"gte=0,lte=1" help:"The part of the person's monthly hours that is meant for this project. Give this or Hours."`
	Hours      *float64  `col:"Hours,usual" alias:"Hours per month,Monthly hours,Target hours" kind:"hours" unit:"hours per month" validate:"gte=0,lte=744" help:"The same target in hours per month."`
	Minimum    *float64  `col:"Minimum share" alias:"Min share,Minimum,Min" kind:"share" validate:"gte=0,lte=1" help:"A hard rule: never less than this part of the person's monthly hours."`
	Maximum    *float64  `col:"Maximum share" alias:"Max share,Maximum,Max" kind:"share" validate:"gte=0,lte=1,gtefield=Minimum" help:"A hard rule: never more than this part of the person's monthly hours."`
	Scenario   string    `col:"Scenario" list:"Scenarios" help:"Blank, or the scenario in which its rows replace all others for this person and project."`
}

// An Availability is a row of the Availability sheet.
type Availability struct {
	xlsx.Row
	Researcher    string    `col:"Researcher,required" alias:"Researcher name,Name,Person,Staff member,Employee" list:"Researchers" help:"The person."`
	From          time.Time `col:"From" alias:"Start,Start month,Start date,From month" help:"The first month of the change, which applies to whole months. Blank for from the beginning."`
	To            time.Time `col:"To" alias:"End,End month,End date,To month,Until" help:"Its last month. Blank for a lasting change, such as a pay rise, which holds until a later one."`
	HoursPerMonth *float64  `col:"Hours per month,usual" alias:"Monthly hours,Hours/month,Capacity,Hours" kind:"hours" unit:"hours per month" validate:"required_without=HourlyCost,gte=0,lte=744" help:"The hours in each of those months: 0 for leave. Blank if they do not change."`
	HourlyCost    *float64  `col:"Hourly cost,usual" alias:"Hourly rate,Cost per hour,Rate per hour,Cost/h,Rate,Cost" kind:"money" unit:"per hour" validate:"gte=0" help:"The hourly cost in those months. Blank if it does not change."`
	Scenario      string    `col:"Scenario" list:"Scenarios" help:"Blank, or the scenario in which its rows replace all others for this person."`
}

// A PeriodBudget is a row of the Period budgets sheet.
type PeriodBudget struct {
	xlsx.Row
	Project  string    `col:"Project,required" alias:"Acronym,Project acronym,Proposal acronym,Project name,Grant" list:"Projects" help:"The project."`
	From     xlsx.When `col:"From,required" alias:"Start,Start month,Start date,From month" help:"The first month of the period."`
	To       xlsx.When `col:"To,required" alias:"End,End month,End date,To month,Until" help:"Its last month."`
	Budget   float64   `col:"Budget,required" alias:"Personnel budget,Period budget" kind:"money" unit:"in all" validate:"gte=0" help:"The most that personnel may cost in the period, booked cost included."`
	Scenario string    `col:"Scenario" list:"Scenarios" help:"Blank, or the scenario in which its rows replace all others for this project."`
}

// A Period is a row of the Reporting periods sheet.
type Period struct {
	xlsx.Row
	Project string    `col:"Project,required,key" alias:"Acronym,Project acronym,Proposal acronym,Project name,Grant" list:"Projects" help:"The project."`
	Name    string    `col:"Period,required,key" alias:"Reporting period,RP,RP No.,Period No." help:"The period's name, such as RP1."`
	From    xlsx.When `col:"From,required" alias:"Start,Start month,Start date,From month,Month from" help:"Its first month."`
	To      xlsx.When `col:"To,required" alias:"End,End month,End date,To month,Month to,Until" help:"Its last month."`
}

// A Funder is a row of the Funders sheet.
type Funder struct {
	xlsx.Row
	Name         string     `col:"Funder,required,key" alias:"Funding body,Funding agency,Name" help:"The name that the Projects sheet uses."`
	HoursPerYear *float64   `col:"Hours per year" alias:"Yearly hours,Annual hours,Hours/year" kind:"hours" unit:"hours per year" validate:"gte=0,lte=8784" help:"The most hours that one person may charge to all of this funder's projects in its year, such as 1,720."`
	YearStart    time.Month `col:"Year starts in" alias:"Year start" default:"1" unit:"month" help:"The month in which the funder's year starts: 1 for January."`
	IndirectRate float64    `col:"Indirect rate" alias:"Indirect cost rate,Overhead rate,Overhead" kind:"share" validate:"gte=0,lte=3" help:"Indirect costs as a part of personnel cost. They are shown apart, and do not count against the budget."`
	HoursPerDay  float64    `col:"Hours per day" alias:"Daily hours,Hours/day" kind:"hours" unit:"hours per day" validate:"gt=0,lte=24" help:"The hours in a day-equivalent, for funders that want days reported."`
}

// An Actual is a row of the Actuals sheet.
type Actual struct {
	xlsx.Row
	Project     string    `col:"Project,required" alias:"Acronym,Project acronym,Proposal acronym,Project name,Grant" list:"Projects" help:"The project."`
	WorkPackage string    `col:"Work package,required" alias:"Work package No.,Work package number,Work package nr,Work package N°,WP,WP No.,WP number,WP nr,WP N°" help:"One of that project's work packages."`
	Researcher  string    `col:"Researcher,required" alias:"Researcher name,Name,Person,Staff member,Employee" list:"Researchers" help:"Who did the work."`
	Month       xlsx.When `col:"Month,required" alias:"Date" help:"The month of the work, before Plan from."`
	Hours       float64   `col:"Hours,required" alias:"Booked hours,Actual hours,Hours worked,Total hours" kind:"hours" unit:"hours per month, total" validate:"gte=0,lte=744" help:"All the hours booked for that person, work package and month."`
	Cost        *float64  `col:"Cost" alias:"Booked cost,Actual cost" kind:"money" unit:"per month" validate:"gte=0" help:"What was charged for them. Blank for the hours times that month's hourly cost."`
}

// A Scenario is a row of the Scenarios sheet.
type Scenario struct {
	xlsx.Row
	Name        string  `col:"Scenario,required,key" alias:"Scenario name,Name" help:"A short name, such as Budget cut."`
	Probability float64 `col:"Probability,required" alias:"Chance,Likelihood" kind:"share" validate:"gte=0,lte=1" help:"Its chance. All together may not exceed 100%; the rest is the chance that none happens."`
}

// Settings are the rows of the Settings sheet.
type Settings struct {
	xlsx.Row
	PlanFrom         portfolio.Month `col:"Plan from" help:"The first month to plan. Earlier months are closed, and their hours come from Actuals. Blank plans every month."`
	RoundTo          float64         `col:"Round hours to" kind:"hours" unit:"hours" validate:"gte=0,lte=24" help:"Plan in whole steps of this many hours, such as 0.25, 1, or 4 for half days. Blank leaves hours unrounded."`
	Currency         string          `col:"Currency" help:"The currency to show beside amounts, such as EUR. Nothing is converted."`
	PersonMonth      float64         `col:"Hours per person-month" alias:"Hours per PM" kind:"hours" unit:"hours per PM, month" validate:"gt=0,lte=744" help:"The hours in a person-month. Blank for 143.33, which is 1,720 hours a year."`
	TargetWeight     float64         `col:"Target weight" alias:"Alpha,α" default:"1" validate:"gt=0" help:"How much it matters to stay close to the targets."`
	UnderspendWeight *float64        `col:"Underspend weight" alias:"Beta,β" validate:"gte=0" help:"How much it matters to use the budgets up; 0 for not at all. Blank for 0.01 / (mean hourly cost)²."`
	OverspendWeight  float64         `col:"Overspend weight" alias:"Gamma,γ" kind:"weight" default:"hard" validate:"gte=0" help:"With hard, no budget is ever exceeded. A number allows overspending, and says how much it matters."`
	ShortfallWeight  float64         `col:"Scenario shortfall weight" alias:"Delta,δ" default:"1" validate:"gte=0" help:"How much it matters that work falls short in a scenario, or if a proposal is won."`
	OverloadWeight   float64         `col:"Scenario overload weight" alias:"Rho,ρ" default:"1" validate:"gte=0" help:"How much it matters that people are overloaded in a scenario, or if a proposal is won."`
	StabilityWeight  float64         `col:"Stability weight" default:"0" validate:"gte=0" help:"How much it matters to stay close to the previous plan, where there is one."`
	DateOrder        string          `col:"Date order" validate:"oneof=day-first month-first" help:"How to read a date typed as text, such as 01/07/2027. Needed only if the workbook does not show it."`
	DecimalMark      string          `col:"Decimal mark" validate:"oneof=point comma" help:"How to read a number typed as text, such as 1.250. Needed only if the workbook does not show it."`
}
