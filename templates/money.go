package templates

import "grantplan/xlsx"

// An OtherCost is a row of the Other costs sheet.
type OtherCost struct {
	xlsx.Row
	Project  string    `col:"Project,required" alias:"Acronym,Project acronym,Proposal acronym,Project name,Grant" list:"Projects" help:"The project that pays."`
	Item     string    `col:"Item" alias:"Description,Cost item" help:"What it is for, such as Supplies or Travel."`
	Amount   *float64  `col:"Amount,usual" alias:"Total amount,Total cost" kind:"money" unit:"in all" validate:"required_without=PerMonth" help:"The cost in all. It is spread evenly from From to To, or falls in From alone. A negative figure is a refund."`
	PerMonth *float64  `col:"Per month,usual" alias:"Amount per month,Monthly amount,Cost per month,Monthly cost" kind:"money" unit:"per month" help:"The cost in each month, in place of an Amount. It runs over the whole project unless From and To say otherwise."`
	From     xlsx.When `col:"From" alias:"Start,Start month,Start date,From month,Month" help:"Its first month. Blank for the project's."`
	To       xlsx.When `col:"To" alias:"End,End month,End date,To month,Until" help:"Its last month."`
	Indirect bool      `col:"Indirect" alias:"Bears indirect" default:"yes" help:"Whether it bears indirect costs, where the project's money includes them. Equipment often does not."`
}

// An Instalment is a row of the Instalments sheet.
type Instalment struct {
	xlsx.Row
	Project string    `col:"Project,required" alias:"Acronym,Project acronym,Proposal acronym,Project name,Grant" list:"Projects" help:"The project, which must have a Balance."`
	Month   xlsx.When `col:"Month,required" alias:"Date,From" help:"The first month in which the money can be spent."`
	Amount  float64   `col:"Amount,required" alias:"Instalment,Installment,Award" kind:"money" unit:"in all" validate:"gte=0" help:"What is added to the balance. Like the Balance, it includes indirect costs or does not."`
}
