package templates

import (
	"grantplan/portfolio"
	"grantplan/xlsx"
)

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
	CoverWeight      float64         `col:"Cover weight" alias:"Kappa,κ" default:"10" validate:"gte=0" help:"How much it matters that people with a Cover get that part of their hours on grants."`
	StabilityWeight  float64         `col:"Stability weight" default:"0" validate:"gte=0" help:"How much it matters to stay close to the previous plan, where there is one."`
	DateOrder        string          `col:"Date order" validate:"oneof=day-first month-first" help:"How to read a date typed as text, such as 01/07/2027. Needed only if the workbook does not show it."`
	DecimalMark      string          `col:"Decimal mark" validate:"oneof=point comma" help:"How to read a number typed as text, such as 1.250. Needed only if the workbook does not show it."`
}
