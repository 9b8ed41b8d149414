package portfolio

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"reflect"
	"slices"
	"time"
)

// ErrUnsound is wrapped by every error of Check.
var ErrUnsound = errors.New("unsound portfolio")

// Check returns the first thing that makes p unfit to plan from or to report on, with the path of its field. Any
// plans given must be about p's work packages and researchers. A portfolio from package validate always passes.
func (p *Portfolio) Check(plans ...*Plan) error {
	if p == nil {
		return fmt.Errorf("%w: it is nil", ErrUnsound)
	}
	if path, fault := p.faultIn(reflect.ValueOf(p).Elem()); fault != "" {
		return fmt.Errorf("%w: Portfolio%s %s", ErrUnsound, path, fault)
	}
	err := cmp.Or(p.checkWhole(), p.checkSetup("Portfolio", &p.Setup))
	for i := range p.Scenarios {
		err = cmp.Or(err, p.checkSetup(fmt.Sprintf("Portfolio.Scenarios[%d]", i), &p.Scenarios[i].Setup))
	}
	for _, plan := range plans {
		err = cmp.Or(err, p.checkPlan(plan))
	}
	if err != nil {
		return fmt.Errorf("%w: %w", ErrUnsound, err)
	}
	return nil
}

// faultIn judges every field below v by its type alone, so that a new field is covered as soon as it is declared.
func (p *Portfolio) faultIn(v reflect.Value) (path, fault string) {
	switch v.Kind() {
	case reflect.Pointer:
		return p.faultIn(v.Elem())
	case reflect.Struct:
		for i := range v.NumField() {
			path, fault = p.faultIn(v.Field(i))
			if fault != "" {
				return "." + v.Type().Field(i).Name + path, fault
			}
		}
	case reflect.Slice:
		for i := range v.Len() {
			path, fault = p.faultIn(v.Index(i))
			if fault != "" {
				return fmt.Sprintf("[%d]%s", i, path), fault
			}
		}
	case reflect.Float64:
		if math.IsNaN(v.Float()) || math.IsInf(v.Float(), -1) {
			return "", fmt.Sprint("is ", v.Float())
		}
	case reflect.Int32:
		return "", p.faultOfIndex(v.Type(), int(v.Int()))
	default:
	}
	return "", ""
}

func (p *Portfolio) faultOfIndex(t reflect.Type, i int) string {
	within := func(count int, what string) string {
		if 0 <= i && i < count {
			return ""
		}
		return fmt.Sprintf("is %d, but there are %d %s", i, count, what)
	}
	switch t {
	case reflect.TypeFor[ResearcherID]():
		return within(len(p.Researchers), "researchers")
	case reflect.TypeFor[ProjectID]():
		return within(len(p.Projects), "projects")
	case reflect.TypeFor[PackageID]():
		return within(len(p.Packages), "work packages")
	case reflect.TypeFor[Month]():
		return within(int(Latest)+1, "months from Earliest to Latest")
	case reflect.TypeFor[FunderID]():
		if FunderID(i) != NoFunder {
			return within(len(p.Funders), "funders (NoFunder stands for none)")
		}
	}
	return ""
}

func (p *Portfolio) checkWhole() error {
	s := &p.Settings
	if s.TargetWeight <= 0 || min(s.UnderspendWeight, s.OverspendWeight, s.ShortfallWeight, s.OverloadWeight,
		s.CoverWeight, s.StabilityWeight, s.RoundTo, s.RoundSharesTo) < 0 {
		return errors.New("Portfolio.Settings needs a positive TargetWeight, and no negative weight or RoundTo")
	}
	if s.Split != "" && s.Split != EvenSplit && s.Split != CompactSplit {
		return fmt.Errorf("Portfolio.Settings.Split is %q, which is neither EvenSplit nor CompactSplit", s.Split)
	}
	if s.Aim != "" && s.Aim != TargetsAim && s.Aim != SalariesAim {
		return fmt.Errorf("Portfolio.Settings.Aim is %q, which is neither TargetsAim nor SalariesAim", s.Aim)
	}
	if s.BalancesAsOf != Earliest && s.PlanFrom <= s.BalancesAsOf {
		return errors.New("Portfolio.Settings.PlanFrom is not after BalancesAsOf")
	}
	for i := range p.Funders {
		if start := p.Funders[i].YearStart; start < time.January || start > time.December {
			return fmt.Errorf("Portfolio.Funders[%d].YearStart is %d, which is no month", i, start)
		}
	}
	if i := slices.IndexFunc(p.SalaryCaps, func(c SalaryCap) bool { return c.Cap <= 0 || c.Funder == NoFunder }); i >= 0 {
		return fmt.Errorf("Portfolio.SalaryCaps[%d] needs a Funder and a positive Cap", i)
	}
	for i, a := range p.Actuals {
		if a.Month >= s.PlanFrom || p.Packages[a.Package].Absent || p.Researchers[a.Researcher].Absent {
			return fmt.Errorf("Portfolio.Actuals[%d] is not before Settings.PlanFrom, or is about something Absent", i)
		}
	}
	var total float64
	for i := range p.Scenarios {
		chance := p.Scenarios[i].Probability
		total += chance
		if chance < 0 || total > 1+1e-9 {
			return fmt.Errorf("Portfolio.Scenarios[%d].Probability is negative, or takes their sum above 1", i)
		}
	}
	return nil
}

func (p *Portfolio) checkSetup(path string, s *Setup) error {
	if len(s.Researchers) != len(p.Researchers) || len(s.Projects) != len(p.Projects) ||
		len(s.Packages) != len(p.Packages) {
		return fmt.Errorf("%s does not list every researcher, project and work package", path)
	}
	for i := range s.Researchers {
		if r := &s.Researchers[i]; min(r.HourlyCost, r.HoursPerMonth, r.HoursPerYear, r.Tuition) < 0 {
			return fmt.Errorf("%s.Researchers[%d] has a negative cost or negative hours", path, i)
		}
		if !s.Researchers[i].hasSoundContracts() {
			return fmt.Errorf("%s.Researchers[%d] has a negative figure in its terms, or contracts out of order", path, i)
		}
	}
	for i := range s.Projects {
		switch q := &s.Projects[i]; {
		case q.Budget < 0 || q.Probability < 0 || q.Probability > 1:
			return fmt.Errorf("%s.Projects[%d] needs a Budget of at least 0 and a Probability from 0 to 1", path, i)
		case q.Balance == nil && len(q.Instalments) > 0, q.Balance != nil && p.Settings.BalancesAsOf == Earliest:
			return fmt.Errorf("%s.Projects[%d] has Instalments without a Balance, or that without BalancesAsOf", path, i)
		case q.IndirectRate != nil && *q.IndirectRate < 0:
			return fmt.Errorf("%s.Projects[%d].IndirectRate is negative", path, i)
		case overlap(q.Targets):
			return fmt.Errorf("%s.Projects[%d].Targets has two for one researcher and month", path, i)
		}
	}
	for i := range s.Packages {
		switch w := &s.Packages[i]; {
		case w.Project != p.Packages[i].Project || !w.Absent && s.Projects[w.Project].Absent:
			return fmt.Errorf("%s.Packages[%d].Project is Absent, or is another in another setup", path, i)
		case !ascends(w.Team):
			return fmt.Errorf("%s.Packages[%d].Team is not in ascending order", path, i)
		case !w.Absent && slices.ContainsFunc(w.Team, func(r ResearcherID) bool { return s.Researchers[r].Absent }):
			return fmt.Errorf("%s.Packages[%d].Team has a researcher who is Absent", path, i)
		}
	}
	return nil
}

func (r *Researcher) hasSoundContracts() bool {
	for i, c := range slices.Collect(r.contracts) {
		if min(c.HourlyCost, c.HoursPerMonth, c.Pay.FTE, c.Pay.OnCosts) < 0 {
			return false
		}
		if i < len(r.Renewals) && (c.To.IsZero() || !c.To.Before(r.Renewals[i].From)) {
			return false
		}
	}
	return min(r.Scale.FullTimeHours, r.Scale.Raise) >= 0
}

func ascends(team []ResearcherID) bool {
	for i := 1; i < len(team); i++ {
		if team[i] <= team[i-1] {
			return false
		}
	}
	return true
}

func overlap(targets []Target) bool {
	targets = slices.Clone(targets)
	slices.SortFunc(targets, func(a, b Target) int {
		return cmp.Or(cmp.Compare(a.Researcher, b.Researcher), cmp.Compare(a.Months.First, b.Months.First))
	})
	for i := 1; i < len(targets); i++ {
		if a, b := &targets[i-1], &targets[i]; a.Researcher == b.Researcher && a.Months.Intersect(b.Months).Len() > 0 {
			return true
		}
	}
	return false
}

func (p *Portfolio) checkPlan(plan *Plan) error {
	if plan == nil {
		return errors.New("the plan is nil")
	}
	for i := range plan.Lines {
		l := &plan.Lines[i]
		withoutHours := Line{Package: l.Package, Researcher: l.Researcher, First: l.First} // of which there are millions
		if path, fault := p.faultIn(reflect.ValueOf(withoutHours)); fault != "" {
			return fmt.Errorf("Plan.Lines[%d]%s %s", i, path, fault)
		}
	}
	return nil
}
