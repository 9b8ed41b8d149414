package portfolio

import (
	"fmt"

	"grantplan/internal/words"
)

// A bound picks one of a target's two hard bounds.
type bound func(*Target) (figure *float64, source string)

func minimumOf(t *Target) (figure *float64, source string) { return &t.MinShare, t.MinSource }
func maximumOf(t *Target) (figure *float64, source string) { return &t.MaxShare, t.MaxSource }

func shareLimit(of bound) func(ruleInSetup) Limit {
	return func(s ruleInSetup) Limit {
		t := s.project().TargetOf(s.Rule)
		if t == nil {
			return Limit{}
		}
		l := Limit{Scale: s.person().Capacity(s.Months.First), Place: rowOf(t.Source), months: t.Months}
		l.Figure, l.Source = of(t)
		return l
	}
}

// setShare changes every target that has its bound from the same cell, as one row may give several.
func setShare(of bound) func(ruleInSetup, float64) {
	return func(s ruleInSetup, share float64) {
		p := s.project()
		chosen := p.TargetOf(s.Rule)
		if chosen == nil {
			return
		}
		_, cell := of(chosen)
		for i := range p.Targets {
			t := &p.Targets[i]
			figure, source := of(t)
			switch {
			case t != chosen && (cell == "" || source != cell):
			case t.Part > 0 && t.MaxShare < t.Part, t.Part > 0 && figure == &t.MinShare:
				*figure = min(share, t.Part)
			default:
				*figure = share
			}
		}
	}
}

// isPartMonth reports whether a maximum share comes from the project's dates.
func (s ruleInSetup) isPartMonth() bool {
	t := s.project().TargetOf(s.Rule)
	return t != nil && t.Part > 0 && t.MaxShare >= t.Part
}

// maximumName says what sets a maximum share.
func (s ruleInSetup) maximumName() string {
	switch t := s.project().TargetOf(s.Rule); {
	case t != nil && t.Barred:
		return "date limit"
	case s.isPartMonth():
		return "part-month limit"
	}
	return "maximum share"
}

func adviseMaximumShare(s ruleInSetup, c Change) (action, where string) {
	if t := s.project().TargetOf(s.Rule); t != nil && t.Barred {
		return s.fill("Give $person a row on Targets for $project $during, which needs no figure"), ""
	}
	if t := s.project().TargetOf(s.Rule); s.isPartMonth() {
		return fmt.Sprintf("Let %s run for at least %s of the days of %s (now %s)",
			s.project().Name, words.Percent(min(1, c.To)), t.Months.First, words.Percent(t.Part)), ""
	}
	return retype("Raise the Maximum share of $person on $project", words.Percent)(s, c)
}
