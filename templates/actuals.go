package templates

import "grantplan/xlsx"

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
