package templates

import "grantplan/xlsx"

// A Target is a row of the Targets sheet.
type Target struct {
	xlsx.Row
	Project      string    `col:"Project,required" alias:"Acronym,Project acronym,Proposal acronym,Project name,Grant" list:"Projects" help:"The project."`
	Researcher   string    `col:"Researcher,required" alias:"Researcher name,Name,Person,Staff member,Employee" list:"Researchers" help:"The person."`
	From         xlsx.When `col:"From" alias:"Start,Start month,Start date,From month" help:"The first month of this target. Blank for from the beginning."`
	To           xlsx.When `col:"To" alias:"End,End month,End date,To month,Until" help:"Its last month. Blank for to the end. Rows for one person, project and work package must not overlap."`
	Share        *float64  `col:"Share,usual" alias:"Target share,Dedication,Allocation,FTE,Effort %,Time %,% of time,Target %,%" kind:"share" validate:"gte=0,lte=1" help:"The part of the person's monthly hours that is meant for this project. Give this, Hours or Person-months."`
	Hours        *float64  `col:"Hours,usual" alias:"Hours per month,Monthly hours,Target hours" kind:"hours" unit:"hours per month" validate:"gte=0,lte=744" help:"The same target in hours per month."`
	PersonMonths *float64  `col:"Person-months,usual" alias:"PMs,PM,No. of PMs,Number of person-months,Effort (PM),Effort (person-months)" unit:"PM, months" validate:"gte=0" added:"Share Hours" help:"The same target as effort in all, spread over the row's months in proportion to the person's hours."`
	WorkPackage  string    `col:"Work package" alias:"Work package No.,Work package number,Work package nr,Work package N°,WP,WP No.,WP number,WP nr,WP N°" added:"" help:"Blank for the whole project, or the work package that this row is for. A person's rows add up to their target on the project."`
	Minimum      *float64  `col:"Minimum share" alias:"Min share,Minimum,Min" kind:"share" validate:"gte=0,lte=1" help:"A hard rule: never less than this part of the person's monthly hours."`
	Maximum      *float64  `col:"Maximum share" alias:"Max share,Maximum,Max" kind:"share" validate:"gte=0,lte=1,gtefield=Minimum" help:"A hard rule: never more than this part of the person's monthly hours."`
	Scenario     string    `col:"Scenario" list:"Scenarios" help:"Blank, or the scenario in which its rows replace all others for this person and project."`
}
