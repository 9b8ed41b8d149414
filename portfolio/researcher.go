package portfolio

import "time"

// A Researcher is a person, or a post, whose hours are planned.
type Researcher struct {
	Name          string
	Absent        bool // exists only in other setups
	Contracted    bool // as opposed to permanent
	HourlyCost    float64
	HoursPerMonth float64
	HoursPerYear  float64        // cap per calendar year
	From, To      time.Time      // first and last day of the first contract, in UTC; zero if open
	Changes       []Availability // where two apply, the later entry wins
	Source        string         // of HoursPerMonth
	YearlySource  string         // of HoursPerYear

	Cover       *float64 // share of capacity that grants must pay for; nil if not given
	CoverSource string
	HoursPerDay float64 // in a day-equivalent at full time, unless a renewal has its own; 0 leaves it to the funder
	Tuition     float64 // a year; projects pay it as they do the salary

	EmployeeID, StaffCategory string // only passed on to the results

	Pay      Pay        // behind HourlyCost and HoursPerMonth
	Renewals []Contract // later contracts, in order; no two overlap
	Scale    PayScale
}

// An Availability replaces a researcher's time, pay or both for some months. A nil field changes nothing.
type Availability struct {
	Months        Span
	HoursPerMonth *float64
	HourlyCost    *float64
	Source        string // of HoursPerMonth, or else of FTE

	FTE          *float64 // scales the hours, unless HoursPerMonth gives them, and leaves the hourly cost
	Salary       *float64 // a year, before on-costs; HourlyCost comes first
	AsPaid       bool     // Salary is for this FTE or else the contract's, and not for full time
	SalarySource string

	Leave Leave // bears only on the days that funders allow; if empty, they follow FTE
}

// Leave says why someone is away, as far as it matters to a funder that pays by the day.
type Leave string

// The kinds of leave.
const (
	ParentalLeave Leave = "parental" // lowers the maximum days, whether it is paid or not
	OtherLeave    Leave = "other"    // leaves them as they are
)
