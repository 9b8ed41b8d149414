package templates

import (
	"time"

	"grantplan/xlsx"
)

// A Researcher is a row of the Researchers sheet.
type Researcher struct {
	xlsx.Row
	Name          string    `col:"Researcher,required,key" alias:"Researcher name,Name,Full name,Person,Staff member,Employee" help:"The person's name, or the name of a post that is still to be filled."`
	AnnualSalary  *float64  `col:"Annual salary,usual,basic" alias:"Yearly salary,Salary per year,Gross annual salary,Annual gross salary,Annual pay" kind:"money" unit:"per year" validate:"gte=0" added:"HourlyCost" help:"Gross pay for a year, before on-costs. For a part-timer it is what full time would earn, unless the setting Salaries are says as paid."`
	FTE           *float64  `col:"FTE,basic" alias:"Full-time equivalent" kind:"share" format:"0.00" validate:"gte=0,lte=1" added:"HoursPerMonth" help:"The size of the post: 1 for full time, 0.5 for half time. Blank follows from Hours per month, or is 1."`
	From          time.Time `col:"From,key,basic" alias:"Contract start,Contract start date,Contract from,From date,Start,Start date,Start month" help:"First day of the contract. A day in mid-month gives that month its share of the hours. Blank if already employed. A renewal is another row with the same name."`
	To            time.Time `col:"To,basic" alias:"Contract end,Contract end date,Contract to,To date,End,End date,End month,Until" help:"Last day of the contract. The first of a month means that whole month. Blank if open-ended."`
	Type          string    `col:"Type" alias:"Contract type" default:"permanent" synonyms:"permanentstaff=permanent,tenured=permanent,contractedstaff=contracted,contract=contracted,fixedterm=contracted,temporary=contracted" validate:"oneof=permanent contracted" help:"Contracted staff are hired on project money. The result shows their share of the hours."`
	MonthlySalary *float64  `col:"Monthly salary,usual" alias:"Salary per month,Gross monthly salary,Monthly gross salary,Monthly pay" kind:"money" unit:"per month" validate:"gte=0" added:"HourlyCost" help:"The same for a month, of which a year has twelve."`
	HourlyCost    float64   `col:"Hourly cost,usual" alias:"Hourly rate,Cost per hour,Rate per hour,Cost/h,Rate,Cost" kind:"money" unit:"per hour" validate:"required_without_all=AnnualSalary MonthlySalary,gte=0" unless:"AnnualSalary MonthlySalary" help:"What an hour of this person costs a project, on-costs included, in place of a salary. 0 for an unpaid visitor."`
	HoursPerMonth float64   `col:"Hours per month" alias:"Monthly hours,Hours/month,Capacity" kind:"hours" unit:"hours per month" validate:"gte=0,lte=744" unless:"FTE AnnualSalary MonthlySalary" help:"The most hours that this person can give to all projects together in a month. Blank for the FTE times full-time hours. A month's pay is spread over these hours."`
	OnCosts       *float64  `col:"On-costs" alias:"On-cost rate,Fringe rate,Fringe benefits rate,Employer contributions rate" kind:"share" validate:"gte=0,lte=3" added:"HourlyCost" help:"What the employer pays on top, as a part of the salary. Blank for the setting On-costs."`
	HoursPerYear  *float64  `col:"Hours per year" alias:"Yearly hours,Annual hours,Hours/year" kind:"hours" unit:"hours per year" validate:"gte=0,lte=8784" help:"A cap on this person's hours in a calendar year, booked hours included. Blank for none."`
	Cover         *float64  `col:"Cover" alias:"Soft money,Soft money share,Grant cover,Funded share" kind:"share" validate:"gte=0,lte=1" added:"" help:"The part of this person's hours that grants must pay for. The plan then tries to keep them paid, even away from their targets. Blank for none."`
	HoursPerDay   float64   `col:"Hours per day" alias:"Daily hours,Hours/day" kind:"hours" unit:"hours per day" validate:"gt=0,lte=24" added:"" help:"The hours in a working day at full time, also for a part-timer, if they differ from the funder's. Blank in a later contract for those of the one before."`
	Tuition       float64   `col:"Tuition" alias:"Annual tuition,Tuition fees" kind:"money" unit:"per year" validate:"gte=0" needs:"Aim" help:"Fees for a year, which projects pay as they do the salary. They bear no indirect costs."`
	SalaryMonths  float64   `col:"Salary months" unit:"months per year" validate:"gte=1,lte=12" needs:"Aim" help:"The months that the Annual salary pays for, such as 9 for an academic year. Blank for 12."`
	EmployeeID    string    `col:"Employee ID" alias:"Employee number,Personnel number,Payroll number" added:"" help:"The person's number in the payroll system. It finds them in a timesheet export, and is passed on to the results as text, with any leading zeros."`
	StaffCategory string    `col:"Staff category" alias:"Personnel category" added:"" help:"Such as Postdoc or Technician. It is passed on to the results."`
	Aliases       *[]string `col:"Also known as" alias:"Aka,Aliases,Other names" added:"" help:"What timesheets call this person, such as an e-mail address or a staff number. Separate several with semicolons."`
	Scenario      string    `col:"Scenario,key" list:"Scenarios" help:"Blank, or the scenario in which this row adds the researcher or replaces their row."`
}

// An Availability is a row of the Availability sheet.
type Availability struct {
	xlsx.Row
	Researcher    string    `col:"Researcher,required" alias:"Researcher name,Name,Person,Staff member,Employee" list:"Researchers" help:"The person."`
	From          time.Time `col:"From" alias:"Start,Start month,Start date,From month" help:"The first month of the change, which applies to whole months. Blank for from the beginning."`
	To            time.Time `col:"To" alias:"End,End month,End date,To month,Until" help:"Its last month. Blank for a lasting change, such as a pay rise, which holds until a later one."`
	FTE           *float64  `col:"FTE,usual" alias:"Full-time equivalent" kind:"share" format:"0.00" validate:"gte=0,lte=1" added:"HoursPerMonth HourlyCost" help:"The size of the post in those months: 0 for unpaid leave. Hours and pay scale with it, and the hourly cost stays."`
	HoursPerMonth *float64  `col:"Hours per month,usual" alias:"Monthly hours,Hours/month,Capacity,Hours" kind:"hours" unit:"hours per month" validate:"required_without_all=HourlyCost FTE AnnualSalary MonthlySalary,gte=0,lte=744" help:"The hours in each of those months: 0 for paid leave. The FTE and pay stay. Blank if they do not change."`
	AnnualSalary  *float64  `col:"Annual salary,usual" alias:"Yearly salary,Salary per year,Gross annual salary,Annual gross salary,Annual pay" kind:"money" unit:"per year" validate:"gte=0" added:"HoursPerMonth HourlyCost" help:"The salary in those months. Blank if it does not change."`
	MonthlySalary *float64  `col:"Monthly salary,usual" alias:"Salary per month,Gross monthly salary,Monthly gross salary,Monthly pay" kind:"money" unit:"per month" validate:"gte=0" added:"HoursPerMonth HourlyCost" help:"The same for a month, of which a year has twelve."`
	HourlyCost    *float64  `col:"Hourly cost,usual" alias:"Hourly rate,Cost per hour,Rate per hour,Cost/h,Rate,Cost" kind:"money" unit:"per hour" validate:"gte=0" help:"The hourly cost in those months. Blank if it does not change."`
	Leave         string    `col:"Leave" alias:"Leave type,Type of leave,Kind of leave" synonyms:"parentalleave=parental,maternity=parental,maternityleave=parental,paternity=parental,paternityleave=parental,otherleave=other,sick=other,sickleave=other,sabbatical=other" validate:"oneof=parental other" added:"" help:"Parental leave, paid or not, lowers the days that a funder with Days per year allows. Other leave does not. Blank if this row is no leave."`
	Scenario      string    `col:"Scenario" list:"Scenarios" help:"Blank, or the scenario in which its rows replace all others for this person."`
}
