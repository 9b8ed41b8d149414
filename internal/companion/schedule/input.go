package schedule

import (
	"time"

	"grantplan/xlsx"
)

// input declares the workbook. The template, the reader and the manual's tables all follow from it.
type input struct {
	Teams    []teamRow    `sheet:"Teams,required" help:"One row for each team of people who can stand in for each other."`
	Projects []projectRow `sheet:"Projects,required" help:"One row for each project."`
	Tasks    []taskRow    `sheet:"Tasks,required" help:"One row for each piece of work that a team does on a project."`
	Absences []absenceRow `sheet:"Unavailability" alias:"Absences,Holidays,Leave" help:"Weeks in which some of a team's people are away. Rows that overlap add up."`
	Fixed    []fixedRow   `sheet:"Fixed" alias:"Fixed rows,Fixed schedule" help:"Work that must not move, such as the Fixed sheet of an earlier result. It stays even where it breaks a rule."`
	Settings settings     `sheet:"Settings" help:"The horizon, the limits, and the weights of the objective."`
}

type teamRow struct {
	xlsx.Row
	Name   string `col:"Team,required,key" alias:"Team name,Name" help:"The name that the other sheets use."`
	People int    `col:"People,required" alias:"Size,Team size,Headcount,Members,Persons" unit:"people" validate:"gte=0,lte=10000" help:"How many people it has."`
	Order  *int   `col:"Order" alias:"Sequence,Stage,Team order" validate:"gte=0,lte=1000000" help:"Within a project, teams with a lower number go first. Blank for a team that can work at any time."`
}

type projectRow struct {
	xlsx.Row
	Name     string   `col:"Project,required,key" alias:"Project name,Acronym,Name" help:"The name that the other sheets use."`
	Score    *float64 `col:"Score" alias:"Project score,Weight,Importance" validate:"required_without=Deadline,gte=0,lte=1000000" help:"What each week until its end costs: the higher, the sooner it is done. Needed unless it has a Deadline."`
	FinishBy int      `col:"Finish by" alias:"Finish by week,Complete by,Done by" unit:"week" dates:"yes" validate:"gte=1,lte=1040,excluded_with=Deadline" added:"" help:"The last week in which it is on time; a date stands for its whole week. It is still done as soon as its Score warrants, and each week late costs much more."`
	Earliest int      `col:"Earliest start" alias:"Earliest start week,Not before" unit:"week" dates:"from" validate:"gte=1,lte=1040" added:"" help:"The first week in which any of its tasks may be worked on."`
	Deadline int      `col:"Deadline" alias:"Deadline week,Due,Due week" unit:"week" dates:"yes" validate:"gte=1,lte=1040" help:"The very week in which it should end: ending early costs as much as ending late, so the work is put off or stretched, and Score is ignored. For an ordinary due date, use Finish by."`
	Group    *int     `col:"Group" alias:"Wave,Batch" validate:"gte=0,lte=1000000" help:"Groups are planned from the lowest number, each around those before it. Blank comes last."`
}

type taskRow struct {
	xlsx.Row
	Project     string   `col:"Project,required,key" alias:"Project name,Acronym" list:"Projects" help:"The project that it belongs to."`
	Name        string   `col:"Task,required,key" alias:"Task name" help:"Its name, which need only be unique within the project."`
	Team        string   `col:"Team,required" alias:"Team name" list:"Teams" help:"The team that does it."`
	PersonWeeks float64  `col:"Person-weeks,required" alias:"Effort,Work,Man-weeks,PW" unit:"person-weeks" validate:"gte=0,lte=100000" help:"Its whole effort, including what is done."`
	Done        float64  `col:"Done" alias:"Progress,Complete,Completed,Share done" kind:"share" validate:"gte=0,lte=1" help:"The share that is done. A partly done task continues in week 1, or in the week of Plan from."`
	After       []string `col:"After" alias:"Predecessors,Depends on" added:"" help:"Tasks of the same project that must end before its first week, separated by semicolons."`
	MostPeople  int      `col:"Most people" alias:"Max people,Maximum people" unit:"people" validate:"gte=1,lte=10000" added:"" help:"The most people that can work on it in one week. Blank for the whole team."`
	Earliest    int      `col:"Earliest start" alias:"Earliest start week,Not before" unit:"week" dates:"from" validate:"gte=1,lte=1040" added:"" help:"The first week in which it may be worked on."`
}

type absenceRow struct {
	xlsx.Row
	Team   string `col:"Team,required" alias:"Team name" list:"Teams" help:"The team."`
	From   int    `col:"From,required" alias:"From week,Start,Start week" unit:"week" dates:"from" validate:"gte=1,lte=10000" help:"The first week."`
	To     int    `col:"To,required" alias:"To week,End,End week,Until" unit:"week" dates:"yes" validate:"gtefield=From,lte=10000" help:"The last week."`
	People int    `col:"People,required" alias:"People away,Away,Absent" unit:"people" validate:"gte=0,lte=10000" help:"How many are away."`
}

type fixedRow struct {
	xlsx.Row
	Project string `col:"Project,required,key" alias:"Project name,Acronym" list:"Projects" help:"The project."`
	Task    string `col:"Task,required,key" alias:"Task name" help:"One of that project's tasks. If its rows fall short of its effort, the rest is planned after them."`
	Week    int    `col:"Week,required,key" alias:"Week number,Week No." unit:"week" dates:"yes" validate:"gte=1,lte=1040" help:"The week."`
	People  int    `col:"People,required" unit:"people" validate:"gte=0,lte=10000" help:"How many work on the task in that week."`
}

type settings struct {
	xlsx.Row
	Weeks           int       `col:"Weeks" alias:"Horizon" default:"104" unit:"weeks" validate:"gte=1,lte=1040" help:"The horizon: all work has to end within so many weeks."`
	FirstWeek       time.Time `col:"First week" alias:"Start date" calendar:"1" help:"The day on which week 1 begins. If it is given, a date can stand for its week on every sheet, and the result shows dates."`
	PlanFrom        int       `col:"Plan from" unit:"week" dates:"from" validate:"gte=1,lte=1040" added:"" help:"No new work is planned before this week. Fixed rows before it are the past, and break no rule. Blank means week 1."`
	Maintenance     *int      `col:"Maintenance weeks" default:"1" unit:"weeks" validate:"gte=0,lte=52" added:"" help:"How long the teams of a project do no work after it ends. With 0 they go straight on."`
	ProjectsPerTeam int       `col:"Projects per team" default:"2" validate:"gte=1,lte=10000" help:"The most projects on which a team works in one week."`
	Overlap         float64   `col:"Overlap" kind:"share" default:"0.25" validate:"gte=0,lte=1" help:"The share of a task that may still be left at the end of the next team's first week."`
	Efficiency      float64   `col:"Efficiency" kind:"share" default:"1" validate:"gte=0.01,lte=5" help:"The person-weeks of work that a person gets done in a week."`
	Completion      float64   `col:"Completion weight" default:"1" validate:"gte=0,lte=1000000" help:"The cost of each point of Score for each week until a project without a deadline ends."`
	Gap             float64   `col:"Gap weight" default:"100" validate:"gte=0,lte=1000000" help:"The cost of each restart of a project after an idle week."`
	Deadline        float64   `col:"Deadline weight" default:"100" validate:"gte=0,lte=1000000" help:"The cost of each week between a project's end and its Deadline, and of each point of Score for each week past Finish by."`
	EarlyStaffing   float64   `col:"Early staffing weight" default:"0.01" validate:"gte=0,lte=1000000" help:"The cost of each person-week, times the number of its week."`
	TaskLength      float64   `col:"Task length weight" default:"0.1" validate:"gte=0,lte=1000000" help:"The cost of each week that a task lasts after its first."`
	DateOrder       string    `col:"Date order" validate:"oneof=day-first month-first" help:"How to read a date that is typed as text, such as 01/07/2027."`
	DecimalMark     string    `col:"Decimal mark" validate:"oneof=point comma" help:"How to read a number that is typed as text, such as 1.250."`
}
