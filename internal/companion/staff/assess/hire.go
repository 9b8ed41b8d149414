package assess

import (
	"cmp"
	"slices"

	"gonum.org/v1/gonum/stat"

	"grantplan/internal/companion/staff/market"
	"grantplan/internal/companion/staff/model"
)

// Hiring ranks the skills by what one more person would save.
type Hiring struct {
	Days    float64 // that the newcomer works a period: the median of the present staff
	Periods int     // for which they are employed: from the first activity to the last
	Options []Hire  // the greatest saving first
}

// A Hire is a newcomer with one skill, at efficiency 1.
type Hire struct {
	Skill  int
	Saving float64 // in expected outside cost, before their pay
}

// Hires staffs a schedule again with a newcomer in each skill in turn. The others move to where they are then most
// useful, but no activity does, so a new schedule could save more.
func Hires(p *model.Problem, schedule model.Schedule) Hiring {
	first, last := schedule.Span()
	h := Hiring{Days: typicalDays(p.People), Periods: last - first + 1}
	solver, trial := market.New(p).NewSolver(), new(market.Period)
	periods := solver.Periods(schedule)
	for skill := range p.Skills {
		hire := Hire{Skill: skill}
		for _, period := range periods {
			if period.Prices()[skill].Share() > 0 {
				trial.Set(period)
				trial.Hire(skill, h.Days)
				solver.Clear(trial)
				hire.Saving += max(period.Cost()-trial.Cost(), 0)
			}
		}
		h.Options = append(h.Options, hire)
	}
	slices.SortStableFunc(h.Options, func(a, b Hire) int { return cmp.Compare(b.Saving, a.Saving) })
	return h
}

// Best returns the hire that saves most, unless none saves as much as a cent.
func (h Hiring) Best() (Hire, bool) { return h.Options[0], h.Options[0].Saving >= 0.01 }

func typicalDays(people []model.Person) float64 {
	var days []float64
	for _, p := range people {
		if p.Days > 0 {
			days = append(days, p.Days)
		}
	}
	if len(days) == 0 {
		return 20 // a working month
	}
	slices.Sort(days)
	return stat.Quantile(0.5, stat.Empirical, days, nil)
}
