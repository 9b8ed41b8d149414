package portfolio

// Status says what is known about a result. Its values appear in the JSON.
type Status string

// The statuses.
const (
	Optimal    Status = "optimal"    // keeps every hard rule, and the bound proves that nothing is better
	Feasible   Status = "feasible"   // keeps every hard rule; something better may exist
	Infeasible Status = "infeasible" // nothing keeps every hard rule
	Stopped    Status = "stopped"    // the search ended with neither a valid result nor a proof that there is none
)

// A Result is a plan with what is known about it.
type Result struct {
	Status    Status
	Plan      Plan    // if Infeasible, the closest plan; if the solver was Stopped, empty
	Objective float64 // of Plan
	Bound     float64 // no plan that keeps the hard rules has a lower objective
	Sampled   bool    // so many proposals overlap somewhere that their outcomes were sampled

	Bottlenecks []Bottleneck // by falling Gain
	Detours     []Detour     // by falling distance from the target
	Unhedged    *Plan        // under uncertainty: committed work planned as if there were none, the rest fitted around it
	Diagnosis   *Diagnosis   // if Infeasible
	Accepted    *Diagnosis   // if Plan falls short within Settings.AcceptedShortfall; the status is then Feasible
	Rounding    *Rounding    // if Plan is rounded
	Salaries    *Salaries    // under SalariesAim, if the status is Optimal or Feasible
	Steady      *Steady      // if the shares of Plan are rounded, or it is the previous plan
}

// A Bottleneck is a rule that holds the plan back.
type Bottleneck struct {
	Rule
	When  Condition
	Price float64 // how fast the objective falls per hour, or unit of money, that the rule is eased
	Step  float64 // a small easing that is worth quoting, in hours or money; per month for monthly rules
	Gain  float64 // the fall to expect from that easing, at most: Price × Step, or the whole objective
}

// A Detour is a run of a researcher's months on a project that are far from their target, with the reason.
type Detour struct {
	Project         ProjectID
	Researcher      ResearcherID
	Months          Span
	Target, Planned float64 // hours a month, on average
	Cause           Rule    // what pulls hardest that way; Kind is empty if it is the previous plan
	When            Condition
}

// A Condition says in which worlds a rule gets in the way. The zero value is the base world.
type Condition struct {
	Tentative bool   // only in a scenario, or if a proposal is won
	Scenario  string // names the scenario, if the limit is one that it sets for itself
}

// A Diagnosis explains why no plan keeps the hard rules, or why one has to accept shortfalls.
type Diagnosis struct {
	// Conflicts are rules other than required hours that cannot hold even with no hours required, such as a budget
	// that booked costs or minimum shares already exceed. The closest plan misses them as little as it can.
	Conflicts []Breach
	// Shortfalls are the work packages that the closest plan leaves short.
	Shortfalls []Breach
	// Causes are the rules that keep those work packages short, the strongest first.
	Causes []Rule
	// Remedies are alternatives. For each, a plan was found that is valid once it is applied.
	Remedies []Remedy
	// PersonMonth, if not 0, is a slightly lower Settings.HoursPerPersonMonth that gives a valid plan: the shortfalls
	// come only from rounding.
	PersonMonth float64
}

// A Remedy is a set of changes that together make a plan possible.
type Remedy struct{ Changes []Change }

// A Change moves the limit of a rule, in the terms of the workbook: money with booked cost included, hours in all,
// hours a month or a year, or a share.
type Change struct {
	Rule
	From, To float64
	Source   string
}

// Rounding is the account of rounding a plan.
type Rounding struct {
	Step      float64  // hours
	Unrounded float64  // the objective before rounding
	Missed    []Breach // hard rules that the rounded plan misses; the status is then Stopped

	// SmallerStep is, if any are missed, a step that was tried and gave a valid plan; 0 if none did.
	SmallerStep float64
}
