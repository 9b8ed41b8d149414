package templates

import (
	"time"

	"grantplan/portfolio"
	"grantplan/xlsx"
)

// A Funder is a row of the Funders sheet.
type Funder struct {
	xlsx.Row
	Name         string     `col:"Funder,required,key" alias:"Funding body,Funding agency,Name" help:"The name that the Projects sheet uses."`
	HoursPerYear *float64   `col:"Hours per year" alias:"Yearly hours,Annual hours,Hours/year" kind:"hours" unit:"hours per year" validate:"gte=0,lte=8784" help:"The most hours that one person may charge to all of this funder's projects in its year, such as 1,720."`
	DaysPerYear  float64    `col:"Days per year" alias:"Yearly days,Annual days,Days/year,Day-equivalents per year,Maximum days per year" unit:"days per year" validate:"gt=0,lte=366" added:"" help:"The most days that one person at full time may charge in its year, such as 215. It holds pro rata for part-timers and in each reporting period, and the result works out the claims."`
	YearStart    time.Month `col:"Year starts in" alias:"Year start" default:"1" unit:"month" help:"The month in which the funder's year starts: 1 for January."`
	IndirectRate float64    `col:"Indirect rate" alias:"Indirect cost rate,Overhead rate,Overhead" kind:"share" validate:"gte=0,lte=3" help:"Indirect costs as a part of personnel cost. They are shown apart, and do not count against the budget."`
	FundingRate  float64    `col:"Funding rate" alias:"Reimbursement rate,Funding share" kind:"share" validate:"gt=0,lte=1" added:"" help:"The part of cost and indirect costs that the funder pays, such as 80%. It changes no plan, so give budgets at full cost. Blank for all."`
	HoursPerDay  float64    `col:"Hours per day" alias:"Daily hours,Hours/day" kind:"hours" unit:"hours per day" validate:"gt=0,lte=24" help:"The hours in a day-equivalent, for funders that want days reported."`
}

// A SalaryCap is a row of the Salary caps sheet.
type SalaryCap struct {
	xlsx.Row
	Funder string          `col:"Funder,required,key" alias:"Funding body,Funding agency" list:"Funders" help:"The funder that sets the cap."`
	From   portfolio.Month `col:"From,key" alias:"Start,Start month,Start date,Effective from,Effective date" help:"The first month of this cap, which holds until the funder's next. Blank for from the beginning."`
	Cap    float64         `col:"Cap,required" alias:"Salary cap,Annual cap,Salary limit" kind:"money" unit:"per year" validate:"gt=0" help:"The highest salary that it pays: for a year at full time, before on-costs."`
}
