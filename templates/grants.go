package templates

import (
	"grantplan/portfolio"
	"grantplan/xlsx"
)

// A Project is a row of the Projects sheet. Its lists are pointers, nil if blank, so that it stays comparable.
type Project struct {
	xlsx.Row
	Name             string          `col:"Project,required,key" alias:"Acronym,Project acronym,Proposal acronym,Project name,Grant,Name" help:"The short name that the other sheets use."`
	Budget           float64         `col:"Budget,usual,basic" alias:"Personnel budget,Personnel costs,Staff budget" kind:"money" unit:"in all" validate:"required_without=Balance,gte=0" unless:"Balance" help:"The whole project's budget for personnel and any Other costs, including what is already spent. It is without indirect costs, unless Includes indirect says otherwise."`
	Start            portfolio.Month `col:"Start,basic" alias:"Start month,Start date,Starting date,Project start" day:"StartDay" help:"The project's month 1, or its first day. Needed if it has no work packages, or to give other months as M1, M2 and so on."`
	End              xlsx.When       `col:"End,basic" alias:"End month,End date,Project end" added:"" help:"Its last month, or its last day. Needed if it has no work packages."`
	Researchers      *[]string       `col:"Researchers,basic" alias:"Team members" list:"Researchers" added:"" help:"Who may work on it, such as: Ana; Ben. It is the team of every work package that names none."`
	PersonMonths     *float64        `col:"Person-months" alias:"PMs" unit:"PM, months" validate:"gte=0" added:"" help:"If it has no work packages: the least effort that it needs in all. Blank for as much as the budget pays for."`
	Hours            *float64        `col:"Hours" alias:"Required hours,Person-hours" kind:"hours" unit:"hours" validate:"gte=0" added:"" help:"The same effort in hours."`
	Balance          *float64        `col:"Balance,usual" kind:"money" unit:"in all" needs:"Aim" help:"What was left at the end of the month in the setting Balances as of. It may be negative. It takes the place of Budget, which is then only shown."`
	HoursUsed        *float64        `col:"Hours used" kind:"hours" unit:"hours" validate:"gte=0" needs:"Aim" help:"If it has no work packages: the hours worked on it up to Balances as of. They take the place of those months' Actuals."`
	PersonMonthsUsed *float64        `col:"Person-months used" alias:"PMs used" unit:"PM, months" validate:"gte=0" needs:"Aim" help:"The same in person-months."`
	IndirectRate     *float64        `col:"Indirect rate" alias:"Indirect cost rate,Overhead rate" kind:"share" validate:"gte=0,lte=3" needs:"Aim" help:"Indirect costs as a part of direct costs. Blank for the funder's rate."`
	IncludesIndirect *bool           `col:"Includes indirect" needs:"Aim" help:"Whether indirect costs come out of its Balance or Budget. Blank for the setting Budgets include indirect."`
	Reserve          *bool           `col:"Reserve" needs:"Aim" help:"Under the aim salaries, yes marks money to spend last, such as a gift or start-up funds."`
	Probability      *float64        `col:"Probability" alias:"Chance,Likelihood,Success probability" kind:"share" validate:"gte=0,lte=1" help:"For a pending proposal, the chance of winning it. Blank for a grant."`
	PI               string          `col:"PI" alias:"Principal investigator" help:"The principal investigator, shown in the result."`
	Funder           string          `col:"Funder" alias:"Funding body,Funding agency" list:"Funders" help:"The funder, whose row on the Funders sheet then applies."`
	GrantNumber      string          `col:"Grant number" alias:"Grant No.,Grant agreement number,Award number" added:"" help:"The funder's number for it. It is passed on to the results as text, with any leading zeros."`
	AccountCode      string          `col:"Account code" added:"" help:"The account that its salaries are charged to. It is passed on likewise."`
	Aliases          *[]string       `col:"Also known as" alias:"Aka,Aliases,Other names" added:"" help:"What timesheets call the project, such as its code or WBS element. Separate several with semicolons."`
	Scenario         string          `col:"Scenario,key" list:"Scenarios" help:"Blank, or the scenario in which this row adds the project or replaces its row. Blank cells other than Probability then keep their values."`
	StartDay         int             // the day of Start, as in [xlsx.When]
}

// A WorkPackage is a row of the Work packages sheet.
type WorkPackage struct {
	xlsx.Row
	Project          string    `col:"Project,required,key" alias:"Acronym,Project acronym,Proposal acronym,Project name,Grant" list:"Projects" help:"The project that it belongs to."`
	Name             string    `col:"Work package,required,key" alias:"Work package No.,Work package number,Work package nr,Work package N°,WP,WP No.,WP number,WP nr,WP N°,Work package name,Work package title,WP name,WP title" help:"Its number or name, which need only be unique within the project."`
	Start            xlsx.When `col:"Start,required" alias:"Start month,Start date,Starting month,From" help:"Its first month."`
	End              xlsx.When `col:"End,required" alias:"End month,End date,Ending month,To" help:"Its last month, which is worked too."`
	Hours            *float64  `col:"Hours,usual" alias:"Required hours,Total hours,Person-hours,Effort (hours)" kind:"hours" unit:"hours" validate:"gte=0" help:"The least effort that it needs in all, booked hours included. Give this or Person-months, or leave both blank for the sum of its rows on Targets."`
	PersonMonths     *float64  `col:"Person-months,usual" alias:"PMs,PM,No. of PMs,Number of person-months,Total PMs,Total person-months,Effort (PM),Effort (person-months)" unit:"PM, months" validate:"gte=0" help:"The same effort in person-months, converted by the setting Hours per person-month."`
	Researchers      []string  `col:"Researchers" alias:"Team,Team members" list:"Researchers" help:"Who may work on it, such as: Ana; Ben. Blank means the project's Researchers or, failing those, everyone with a Targets row for it or for the whole project."`
	HoursUsed        *float64  `col:"Hours used" kind:"hours" unit:"hours" validate:"gte=0" needs:"Aim" help:"The hours worked on it up to Balances as of. They take the place of those months' Actuals."`
	PersonMonthsUsed *float64  `col:"Person-months used" alias:"PMs used" unit:"PM, months" validate:"gte=0" needs:"Aim" help:"The same in person-months."`
	Aliases          *[]string `col:"Also known as" alias:"Aka,Aliases,Other names" added:"" help:"The tasks or codes under which timesheets book it. Separate several with semicolons."`
	Scenario         string    `col:"Scenario,key" list:"Scenarios" help:"Blank, or the scenario in which this row adds the work package or replaces its row."`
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
