package templates

import "grantplan/xlsx"

// An Actual is a row of the Actuals sheet.
type Actual struct {
	xlsx.Row
	Project     string    `col:"Project,required" alias:"Acronym,Project acronym,Proposal acronym,Project name,Grant" list:"Projects" help:"The project."`
	WorkPackage string    `col:"Work package" alias:"Work package No.,Work package number,Work package nr,Work package N°,WP,WP No.,WP number,WP nr,WP N°,Task,Activity" help:"One of that project's work packages. Blank divides the hours among the person's work packages that run in the month."`
	Researcher  string    `col:"Researcher,required" alias:"Researcher name,Name,Person,Staff member,Employee" list:"Researchers" help:"Who did the work."`
	Month       xlsx.When `col:"Month,usual" help:"For a row that has all the hours of that person, work package and month. It lies before Plan from."`
	Date        xlsx.When `col:"Date,usual" alias:"Day,Work date" added:"" help:"For a row that is one entry of a timesheet. Entries add up, and those from Plan from on are left out."`
	Hours       float64   `col:"Hours,required" alias:"Booked hours,Actual hours,Hours worked,Total hours" kind:"hours" unit:"hours per month, per day, total" validate:"gte=-744,lte=744" help:"The hours worked. A negative figure is a correction."`
	Cost        *float64  `col:"Cost" alias:"Booked cost,Actual cost" kind:"money" unit:"per month" help:"What was charged for them. Blank for the hours times the hourly cost."`
	HourlyCost  *float64  `col:"Hourly cost" alias:"Hourly rate,Cost per hour,Rate per hour,Cost/h" kind:"money" unit:"per hour" validate:"gte=0" added:"" help:"What each of them cost. Blank for the person's hourly cost in that month."`
	Status      string    `col:"Status" alias:"Approval status,Approval" added:"" help:"A row that is rejected, cancelled or deleted is left out. Blank for one that counts."`
}
