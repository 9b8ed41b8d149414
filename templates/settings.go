package templates

import (
	"time"

	"grantplan/portfolio"
	"grantplan/xlsx"
)

// Settings are the rows of the Settings sheet.
type Settings struct {
	xlsx.Row
	Aim               portfolio.Aim   `col:"Aim" synonyms:"target=targets,salary=salaries" validate:"oneof=targets salaries" added:"" help:"With targets, the plan stays close to the Targets. With salaries, it pays everyone for as long as the money lasts. If it is blank, the plan is as with targets, but balances, other costs and tuition are not read."`
	BalancesAsOf      portfolio.Month `col:"Balances as of" alias:"Balance as of" needs:"Aim" help:"The month at whose end the balances and hours used on Projects held. Months up to it need no Actuals."`
	PlanFrom          portfolio.Month `col:"Plan from,rolling" help:"The first month to plan. Earlier months are closed, and their hours come from Actuals and timesheet exports. Blank plans every month after Balances as of."`
	RoundTo           float64         `col:"Round hours to" kind:"hours" unit:"hours" validate:"gte=0,lte=24" help:"Plan in whole steps of this many hours, such as 0.25, 1, or 4 for half days. Blank leaves hours unrounded."`
	RoundSharesTo     float64         `col:"Round shares to" kind:"share" validate:"gte=0,lte=0.5" needs:"Aim" help:"Under the aim salaries: make every share a whole number of such steps, such as 1% or 5%, with few payroll changes. It takes the place of Round hours to."`
	Split             portfolio.Split `col:"Split" default:"even" validate:"oneof=even compact" added:"" help:"With compact, each person has few work packages at a time. With even, they work on all of theirs, in proportion. The score is the same."`
	AcceptedShortfall float64         `col:"Accepted shortfall" alias:"Allowed shortfall" kind:"share" validate:"gte=0,lte=1" added:"" help:"The share of its hours that a work package may lack where no plan exists otherwise, such as 2%. Every such shortfall is reported. Blank for none."`
	Currency          string          `col:"Currency" help:"The currency to show beside amounts, such as EUR. Nothing is converted."`
	PersonMonth       float64         `col:"Hours per person-month" alias:"Hours per PM" kind:"hours" unit:"hours per PM, month" validate:"gt=0,lte=744" help:"The hours in a person-month. Blank for 143.33, which is 1,720 hours a year."`
	FullTimeHours     float64         `col:"Full-time hours per year" kind:"hours" unit:"hours per year" default:"1720" validate:"gt=0,lte=8784" added:"" help:"The hours that a full-time post gives to projects in a year."`
	OnCosts           float64         `col:"On-costs" kind:"share" default:"0" validate:"gte=0,lte=3" added:"" help:"What the employer pays on top of salaries, as a part of them, such as 35%."`
	SalariesAre       string          `col:"Salaries are" synonyms:"fte=full-time,actual=as paid,paid=as paid,prorata=as paid" validate:"oneof=full-time 'as paid'" added:"" help:"Whether a part-timer's salary is typed for full time, or as it is paid. Needed only if there is one."`
	Raise             float64         `col:"Yearly raise" alias:"Annual raise,Pay rise,Annual pay rise" kind:"share" default:"0" validate:"gte=0,lte=1" added:"" help:"By how much all salaries and hourly costs rise each year, such as 3%. It needs Pay as of."`
	RaiseMonth        time.Month      `col:"Raise month" default:"1" unit:"month" added:"" help:"The month in which pay rises: 1 for January."`
	PayAsOf           portfolio.Month `col:"Pay as of" added:"" help:"A month in which pay is as typed. It rises in each Raise month after this, or after its row's From if that is later."`
	LaterPayIs        string          `col:"Later pay is" default:"final" validate:"oneof=final 'before raises'" needs:"Aim" help:"With before raises, pay that starts after Pay as of also gets the raises since then, so that you can type it from today's pay scale. With final, it starts as typed."`
	IncludeIndirect   bool            `col:"Budgets include indirect" default:"no" needs:"Aim" help:"Whether indirect costs come out of balances and budgets, as is usual in the US. With no, they are paid on top."`
	MissingTargets    string          `col:"Missing targets" validate:"oneof=zero derive" added:"" help:"For a project with no figure on Targets: derive spreads its hours, or its budget, over its team. Blank is derive if there is no Targets sheet, and otherwise zero."`
	TargetWeight      float64         `col:"Target weight" alias:"Alpha,α" default:"1" validate:"gt=0" help:"How much it matters to stay close to the targets."`
	UnderspendWeight  *float64        `col:"Underspend weight" alias:"Beta,β" validate:"gte=0" help:"How much it matters to use the budgets up; 0 for not at all. Blank for 0.01 / (mean hourly cost)²."`
	OverspendWeight   float64         `col:"Overspend weight" alias:"Gamma,γ" kind:"weight" default:"hard" validate:"gte=0" help:"With hard, no budget is ever exceeded. A number allows overspending, and says how much it matters."`
	ShortfallWeight   float64         `col:"Scenario shortfall weight" alias:"Delta,δ" default:"1" validate:"gte=0" help:"How much it matters that work falls short in a scenario, or if a proposal is won."`
	OverloadWeight    float64         `col:"Scenario overload weight" alias:"Rho,ρ" default:"1" validate:"gte=0" help:"How much it matters that people are overloaded in a scenario, or if a proposal is won."`
	CoverWeight       float64         `col:"Cover weight" alias:"Kappa,κ" default:"10" validate:"gte=0" added:"" help:"How much it matters that people with a Cover get that part of their hours on grants."`
	StabilityWeight   float64         `col:"Stability weight" default:"0" validate:"gte=0" help:"How much it matters to stay close to the previous plan, where there is one."`
	NotProjects       *[]string       `col:"Not projects" added:"" help:"What timesheets book time on that is no project, such as: Annual leave; Teaching. That time is then left out without a warning."`
	ExportColumns     *[]string       `col:"Export columns" added:"" help:"The headers of timesheet exports that are not recognised, in any language, such as: Researcher = Mitarbeitende; Project = Vorhaben; Date = Gebucht am; Hours = Stunden."`
	DateOrder         string          `col:"Date order" validate:"oneof=day-first month-first" help:"How to read a date typed as text, such as 01/07/2027. Needed only if the workbook does not show it."`
	DecimalMark       string          `col:"Decimal mark" validate:"oneof=point comma" help:"How to read a number typed as text, such as 1.250. Needed only if the workbook does not show it."`
}
