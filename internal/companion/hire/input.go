package hire

import (
	"time"

	"grantplan/internal/companion/hire/model"
	"grantplan/xlsx"
)

// input declares the workbook. The reader, the template and the manual's reference all follow from it.
type input struct {
	Experts    []expertRow   `sheet:"Experts,required,empty" alias:"Specialists" help:"One row for each scarce expert. Other staff are taken to be always at hand."`
	Projects   []projectRow  `sheet:"Projects,required" help:"One row for each project. All weeks count from week 0, the start of the plan."`
	Activities []activityRow `sheet:"Activities,required" help:"One row for each activity of a project, with three estimates of how long it takes."`
	Settings   settings      `sheet:"Settings" help:"A blank value takes its default."`
}

type expertRow struct {
	xlsx.Row
	Expert     string  `col:"Expert,required" alias:"Name,Specialist" help:"A person or a post. For two of a kind, add two rows and share out the activities."`
	WeeklyCost float64 `col:"Weekly cost,required" alias:"Cost per week,Weekly salary,Weekly rate" kind:"money" validate:"gte=0" help:"What a week on the payroll costs, busy or idle."`
	Employed   bool    `col:"Employed" alias:"Already employed" help:"Yes if already on the payroll, and so paid from week 0. Blank means no."`
	Earliest   int     `col:"Earliest hire" alias:"Earliest,Earliest hire week" unit:"weeks" dates:"up" validate:"gte=0,lte=5200" help:"The first week in which they could start. Blank means week 0."`
	Latest     *int    `col:"Latest hire" alias:"Latest,Latest hire week" unit:"weeks" dates:"yes" validate:"gte=0,lte=5200,gtefield=Earliest" help:"The last week in which they could start. Blank means no limit."`
	HiringCost float64 `col:"Hiring cost" alias:"Recruitment cost" kind:"money" validate:"gte=0" help:"Paid once, on hiring."`
}

type projectRow struct {
	xlsx.Row
	Project       string  `col:"Project,required" alias:"Name,Acronym" help:"A short name."`
	Accepted      float64 `col:"Accepted" alias:"Accepted week,Start" unit:"weeks" dates:"from" validate:"gte=0,lte=5200" help:"The week from which its activities can start. Blank means week 0."`
	Due           float64 `col:"Due,required" alias:"Due week,Deadline" unit:"weeks" dates:"yes" validate:"gte=0,lte=5200" help:"The week by which it should be finished, counted from week 0 and not from Accepted."`
	Confidence    float64 `col:"Confidence,required" alias:"Required confidence" kind:"share" validate:"gte=0,lte=1" help:"The least acceptable chance of finishing by Due, such as 80%. With 0%, only the penalties count."`
	FixedPenalty  float64 `col:"Fixed penalty" kind:"money" validate:"gte=0" help:"The cost of being late at all."`
	WeeklyPenalty float64 `col:"Weekly penalty" alias:"Penalty per week" kind:"money" validate:"gte=0" help:"The further cost of each week of delay; part of a week counts in proportion."`
}

type activityRow struct {
	xlsx.Row
	Project  string   `col:"Project,required" list:"Projects" help:"As on the Projects sheet."`
	Activity string   `col:"Activity,required" alias:"Task,Name" help:"A name or number that is unique within the project."`
	After    []string `col:"After" alias:"Predecessors,Depends on" help:"Activities of the same project that must be done first, separated by semicolons."`
	Expert   string   `col:"Expert" alias:"Specialist" list:"Experts" help:"The expert that it needs from start to end. Blank if it needs none."`
	Minimum  float64  `col:"Minimum,required" alias:"Min,Optimistic" unit:"weeks" validate:"gte=0,lte=5200" help:"The fewest weeks that it can take."`
	Likely   float64  `col:"Most likely,required" alias:"Likely,Mode" unit:"weeks" validate:"gte=0,lte=5200,gtefield=Minimum" help:"The weeks that it will most likely take."`
	Maximum  float64  `col:"Maximum,required" alias:"Max,Pessimistic" unit:"weeks" validate:"gte=0,lte=5200,gtefield=Likely" help:"The most weeks that it can take. If the length is certain, give the same number three times."`
	Done     float64  `col:"Done" alias:"Progress,Complete" kind:"share" validate:"gte=0,lte=1" added:"" help:"The share that is finished by week 0, such as 40%. The estimates are for the whole activity."`
}

type settings struct {
	xlsx.Row
	Runs      int       `col:"Runs" alias:"Simulation runs" default:"10000" validate:"gte=1000,lte=200000" help:"The number of fresh simulated runs behind the reported figures. Four times as many halve the margins of error."`
	FirstWeek time.Time `col:"First week" alias:"Week 0,Start date" calendar:"0" help:"The date on which week 0 starts. With it, a date can stand for any week, and the result leads with dates."`
	WorkOrder string    `col:"Work order" alias:"Policy" default:"best" validate:"oneof=best fixed pairwise" added:"" help:"With fixed, each expert keeps to a sequence, and waits for its next activity. With pairwise, they choose among the activities that are ready. Best tries both."`
	DateOrder string    `col:"Date order" validate:"oneof=day-first month-first" added:"" help:"How to read a date typed as text, such as 01/07/2027. Needed only if the workbook does not show it."`
	Currency  string    `col:"Currency" help:"Shown beside amounts, such as EUR."`
}

// rules returns the rules that the Work order setting leaves to choose from.
func (s settings) rules() []model.Rule {
	switch s.WorkOrder {
	case "fixed":
		return []model.Rule{model.FixedOrder}
	case "pairwise":
		return []model.Rule{model.Pairwise}
	default:
		return []model.Rule{model.FixedOrder, model.Pairwise}
	}
}
