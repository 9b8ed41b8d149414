package templates

import "grantplan/xlsx"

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
