package present

import (
	"io"

	"grantplan/internal/companion/hire/assess"
	"grantplan/internal/workbook/layout"
)

// CSV writes a row for each expert. An expert who is not needed has only a name and a status.
func (r *Result) CSV(w io.Writer) error {
	figures := []string{"expected_release", "work_weeks", "idle_weeks", "idle_cost", "hiring_cost"}
	out := layout.NewCSV(w, append([]string{"expert", "hire_week", "status", "hire_date"}, figures...)...)
	for e, expert := range r.Problem.Experts {
		out.Text(expert.Name)
		if standing, stay := r.standing(e), r.Plan.Experts[e]; standing == notNeeded {
			out.Text("").Text(string(standing)).Text("")
			for range figures {
				out.Text("")
			}
		} else {
			out.Int(r.Hire[e]).Text(string(standing)).Text(r.hireDate(e))
			out.Fixed(stay.Release.Value, 2).Fixed(stay.Work, 2).Fixed(stay.Idle.Value, 2)
			out.Fixed(stay.IdleCost.Value, 2).Fixed(expert.HiringCost, 2)
		}
		out.End()
	}
	return out.Flush()
}

// An interval is the two ends of a 95% confidence interval.
type interval [2]float64

func intervalOf(e assess.Estimate) interval { return interval{e.Low, e.High} }

// A Summary is the JSON of a result. Its field names are promised for good.
type Summary struct {
	costSummary
	Runs           int              `json:"runs"`
	Seed           uint64           `json:"seed"`
	SearchFinished bool             `json:"search_finished"`
	Experts        []expertSummary  `json:"experts"`
	Projects       []projectSummary `json:"projects"`
	Policy         string           `json:"policy"`
	Order          []turnSummary    `json:"order,omitzero"` // under a fixed order, even if nobody has any work
	Baselines      struct {
		Earliest     baselineSummary  `json:"earliest_hire"`
		MinimumSlack baselineSummary  `json:"minimum_slack"`
		Pairwise     *baselineSummary `json:"pairwise,omitempty"`
		Fixed        *baselineSummary `json:"fixed,omitempty"`
	} `json:"baselines"`
}

type costSummary struct {
	Objective         float64  `json:"objective"`
	ObjectiveInterval interval `json:"objective_interval"`
	Cost              struct {
		Idle            float64 `json:"idle_salary"`
		Hiring          float64 `json:"hiring"`
		FixedPenalties  float64 `json:"fixed_penalties"`
		WeeklyPenalties float64 `json:"weekly_penalties"`
	} `json:"cost"`
}

type expertSummary struct {
	Expert   string   `json:"expert"`
	HireWeek *int     `json:"hire_week"` // null if not needed
	Status   standing `json:"status"`
	HireDate string   `json:"hire_date,omitempty"`
	*staySummary
}

type staySummary struct {
	Release         float64  `json:"expected_release"`
	ReleaseInterval interval `json:"expected_release_interval"`
	Work            float64  `json:"work_weeks"`
	Idle            float64  `json:"idle_weeks"`
	IdleInterval    interval `json:"idle_weeks_interval"`
	IdleCost        float64  `json:"idle_cost"`
}

type turnSummary struct {
	Expert    string  `json:"expert"`
	Project   string  `json:"project"`
	Activity  string  `json:"activity"`
	Start     float64 `json:"expected_start"`
	StartDate string  `json:"expected_start_date,omitempty"`
}

type chanceSummary struct {
	Project        string   `json:"project"`
	OnTime         float64  `json:"on_time"`
	OnTimeInterval interval `json:"on_time_interval"`
	Meets          bool     `json:"meets_confidence"`
}

type projectSummary struct {
	chanceSummary
	Confidence       float64  `json:"confidence"`
	Due              float64  `json:"due"`
	DueDate          string   `json:"due_date,omitempty"`
	DueNeeded        float64  `json:"due_needed,omitempty"`
	DueNeededDate    string   `json:"due_needed_date,omitempty"`
	Finish50         float64  `json:"finish_50"`
	Finish50Interval interval `json:"finish_50_interval"`
	Finish80         float64  `json:"finish_80"`
	Finish80Interval interval `json:"finish_80_interval"`
	Finish95         float64  `json:"finish_95"`
	Finish95Interval interval `json:"finish_95_interval"`
	Penalty          float64  `json:"expected_penalty"`
	Unconstrained    float64  `json:"on_time_without_waiting"`
}

type baselineSummary struct {
	costSummary
	Saving         float64         `json:"saving"`
	SavingInterval interval        `json:"saving_interval"`
	Projects       []chanceSummary `json:"projects"`
}

// Summary returns what --json holds.
func (r *Result) Summary() *Summary {
	s := &Summary{
		costSummary: summariseCost(r.Plan.Cost), Runs: r.Plan.Runs(), Seed: r.Seed, SearchFinished: r.Finished,
		Experts: []expertSummary{}, // never null
	}
	for e := range r.Problem.Experts {
		s.Experts = append(s.Experts, r.summariseExpert(e))
	}
	for p := range r.Problem.Projects {
		s.Projects = append(s.Projects, r.summariseProject(p))
	}
	s.Baselines.Earliest, s.Baselines.MinimumSlack = r.summariseBaseline(r.Earliest), r.summariseBaseline(r.BySlack)
	var rival *baselineSummary
	if r.Rival != nil {
		rival = new(r.summariseBaseline(r.Rival))
	}
	if r.fixed() {
		s.Policy, s.Order, s.Baselines.Pairwise = "fixed", r.summariseOrder(), rival
	} else {
		s.Policy, s.Baselines.Fixed = "pairwise", rival
	}
	return s
}

func (r *Result) summariseOrder() []turnSummary {
	turns := []turnSummary{}
	for e, sequence := range r.Problem.Sequences(r.Order) {
		for _, a := range sequence {
			activity, start := r.Problem.Activities[a], r.Plan.Activities[a].Start
			turns = append(turns, turnSummary{
				Expert: r.Problem.Experts[e].Name, Project: r.Problem.Projects[activity.Project].Name, Activity: activity.Name,
				Start: start, StartDate: r.iso(start),
			})
		}
	}
	return turns
}

func summariseCost(cost assess.Cost) costSummary {
	s := costSummary{Objective: cost.Total.Value, ObjectiveInterval: intervalOf(cost.Total)}
	s.Cost.Idle, s.Cost.Hiring = cost.Idle.Value, cost.Hiring.Value
	s.Cost.FixedPenalties, s.Cost.WeeklyPenalties = cost.FixedPenalties.Value, cost.WeeklyPenalties.Value
	return s
}

func (r *Result) summariseExpert(e int) expertSummary {
	s := expertSummary{Expert: r.Problem.Experts[e].Name, Status: r.standing(e), HireDate: r.hireDate(e)}
	if stay := r.Plan.Experts[e]; s.Status != notNeeded {
		s.HireWeek = &r.Hire[e]
		s.staySummary = &staySummary{
			Release: stay.Release.Value, ReleaseInterval: intervalOf(stay.Release), Work: stay.Work,
			Idle: stay.Idle.Value, IdleInterval: intervalOf(stay.Idle), IdleCost: stay.IdleCost.Value,
		}
	}
	return s
}

func (r *Result) summariseChance(a *assess.Assessment, p int) chanceSummary {
	outcome := a.Projects[p]
	return chanceSummary{r.Problem.Projects[p].Name, outcome.OnTime.Value, intervalOf(outcome.OnTime), outcome.Meets}
}

func (r *Result) summariseProject(p int) projectSummary {
	project, outcome := r.Problem.Projects[p], r.Plan.Projects[p]
	s := projectSummary{
		chanceSummary: r.summariseChance(r.Plan, p), Confidence: project.Confidence, Due: project.Due,
		DueDate:  r.iso(project.Due),
		Finish50: outcome.Finish50.Value, Finish50Interval: intervalOf(outcome.Finish50),
		Finish80: outcome.Finish80.Value, Finish80Interval: intervalOf(outcome.Finish80),
		Finish95: outcome.Finish95.Value, Finish95Interval: intervalOf(outcome.Finish95),
		Penalty: outcome.Penalty.Value, Unconstrained: r.Unconstrained.Projects[p].OnTime.Value,
	}
	if week, needed := r.dueNeeded(p); needed {
		s.DueNeeded, s.DueNeededDate = week, r.iso(week)
	}
	return s
}

func (r *Result) summariseBaseline(baseline *assess.Assessment) baselineSummary {
	saving := r.Plan.Saving(baseline)
	s := baselineSummary{Saving: saving.Value, SavingInterval: intervalOf(saving)}
	s.costSummary = summariseCost(baseline.Cost)
	for p := range r.Problem.Projects {
		s.Projects = append(s.Projects, r.summariseChance(baseline, p))
	}
	return s
}
