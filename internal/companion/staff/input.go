package staff

import (
	"time"

	"grantplan/internal/period"
	"grantplan/xlsx"
)

// input declares the workbook. The reader, the template and the manual's reference tables all follow from it.
type input struct {
	People       []personRow     `sheet:"People,required,empty" alias:"Staff,Employees" help:"One row for each member of staff."`
	Skills       []skillRow      `sheet:"Skills,required" help:"One row for each kind of work."`
	Efficiencies []efficiencyRow `sheet:"Efficiencies,required,empty" help:"One row for each skill that a person has."`
	Projects     []projectRow    `sheet:"Projects,required" help:"One row for each project."`
	Demand       []demandRow     `sheet:"Demand,required" help:"One row for each skill that an activity needs."`
	Absences     []absenceRow    `sheet:"Absences" help:"Days on which people are away."`
	Settings     settings        `sheet:"Settings" help:"Choices for the whole workbook."`
}

type personRow struct {
	xlsx.Row
	Name string  `col:"Person,required" alias:"Name,Employee" help:"A name that no one else has."`
	Days float64 `col:"Days per period,required" alias:"Capacity" unit:"days" validate:"gte=0,lte=100000" help:"The days that they can give to these projects in one period, such as 20 in a month."`
}

type skillRow struct {
	xlsx.Row
	Name string  `col:"Skill,required" alias:"Name" help:"A name that no other skill has."`
	Rate float64 `col:"External rate,required" alias:"Day rate,Rate" kind:"money" unit:"per day" validate:"gte=0,lte=1000000000" help:"The price of one day of this work, bought outside."`
}

type efficiencyRow struct {
	xlsx.Row
	Person     string  `col:"Person,required,key" list:"People" alias:"Employee" help:"As on the People sheet."`
	Skill      string  `col:"Skill,required,key" list:"Skills" help:"As on the Skills sheet."`
	Efficiency float64 `col:"Efficiency,required" validate:"gte=0,lte=1000" help:"The days of demand that one of their days covers: 1 is the standard, 1.2 faster, 0.5 half as fast, and 0 the same as no row."`
}

type projectRow struct {
	xlsx.Row
	Name     string `col:"Project,required" alias:"Name,Acronym" help:"A name that no other project has."`
	Earliest int    `col:"Earliest start,required" unit:"period" dates:"from" validate:"gte=1,lte=1000" help:"The first period open to its first activity. Periods count from 1."`
	Latest   int    `col:"Latest start,required" unit:"period" dates:"yes" validate:"gtefield=Earliest,lte=1000" help:"The last period open to its first activity. The second may be one period later than that, and so on. Repeat Earliest start to fix the dates."`
}

type demandRow struct {
	xlsx.Row
	Project  string  `col:"Project,required,key" list:"Projects" help:"As on the Projects sheet."`
	Activity string  `col:"Activity,required,key" help:"A name, or 1, 2, 3 and so on within the project. Each takes one period, after the one before. Names follow the order of their first rows."`
	Skill    string  `col:"Skill,required,key" list:"Skills" help:"As on the Skills sheet."`
	Minimum  float64 `col:"Minimum,required" alias:"Min,Optimistic" unit:"days" validate:"gte=0,ltefield=Likely" help:"The fewest days that the work could take, at efficiency 1."`
	Likely   float64 `col:"Most likely,required" alias:"Likely,Mode" unit:"days" validate:"gte=0,lte=1000000" help:"The days that it will most likely take."`
	Maximum  float64 `col:"Maximum,required" alias:"Max,Pessimistic" unit:"days" validate:"gtefield=Likely,lte=1000000" help:"The most days that it could take. If the work is certain, give the same number three times."`
}

type absenceRow struct {
	xlsx.Row
	Person string   `col:"Person,required" list:"People" alias:"Employee" help:"As on the People sheet."`
	From   int      `col:"From,required" unit:"period" dates:"from" validate:"gte=1" help:"The first period of the absence. A date stands for the whole period that holds it."`
	To     int      `col:"To,required" unit:"period" dates:"yes" validate:"gtefield=From" help:"Its last period."`
	Days   *float64 `col:"Days per period" alias:"Days away,Days absent" unit:"days" validate:"gte=0" help:"The days AWAY in each of those periods, which are taken off the person's own. Blank means all of them."`
}

type settings struct {
	xlsx.Row
	FirstPeriod  time.Time `col:"First period" alias:"Period 1,Start date" calendar:"1" help:"The date on which period 1 starts. With it, a date can stand for any period, and the result leads with dates."`
	PeriodLength string    `col:"Period length" calendar:"length" default:"month" validate:"oneof=month week quarter" help:"How long a period lasts. It is used only for dates."`
	DateOrder    string    `col:"Date order" validate:"oneof=day-first month-first" help:"How to read a date typed as text, such as 01/07/2027. Needed only if the workbook does not show it."`
	Currency     string    `col:"Currency" help:"Shown beside amounts, such as EUR. Nothing is converted."`
}

func (s settings) calendar() period.Calendar {
	return period.Calendar{First: s.FirstPeriod, Length: period.Length(s.PeriodLength), Base: 1}
}
