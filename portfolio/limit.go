package portfolio

import (
	"cmp"
	"math"
	"slices"
	"strings"
)

// A Limit is the figure of the input that sets a rule.
type Limit struct {
	// Figure is in the terms of a Change. It is nil if the setup has no such rule. Rules that one figure sets share the
	// pointer, except those on capacity, which is worked out for the rule's first month.
	Figure *float64
	Scale  float64 // the hours or money that one unit of Figure comes to under this rule
	Grain  float64 // what the rule allows is Figure × Scale, to the nearest multiple of this unless it is 0
	Source string  // the cell of Figure, if it has just one
	Place  string  // where to look: that cell, or else a row or a sheet

	months Span // in which Figure holds, if a change cannot be kept to the rule's own
}

// LimitOf returns the figure that sets a rule in a setup of p. Nil means the first setup that has the rule.
func (p *Portfolio) LimitOf(r Rule, in *Setup) Limit { return p.locate(r, in).limit() }

// LimitBehind returns the figure that sets a broken rule. A budget is the only rule that can be hard in a scenario,
// so it is the first setup's that is nearest to the limit that was broken.
func (p *Portfolio) LimitBehind(b Breach) Limit {
	nearest := p.LimitOf(b.Rule, nil)
	for i := 0; i < len(p.Scenarios) && b.Kind.Traits().IsBudget(); i++ {
		l := p.LimitOf(b.Rule, &p.Scenarios[i].Setup)
		if l.Figure != nil && (nearest.Figure == nil || math.Abs(*l.Figure-b.Limit) < math.Abs(*nearest.Figure-b.Limit)) {
			nearest = l
		}
	}
	return nearest
}

func (s ruleInSetup) limit() Limit {
	if !s.exists() {
		return Limit{}
	}
	l := s.Kind.described().limit(s)
	l.Place = cmp.Or(l.Source, l.Place)
	return l
}

// allowsNothing reports whether a monthly rule's limit is 0 in each of its months.
func (s ruleInSetup) allowsNothing() bool {
	for m := range s.Months.All() {
		s.Months = Span{m, m}
		if l := s.limit(); l.Figure != nil && *l.Figure > 0 {
			return false
		}
	}
	return true
}

// ChangeFor returns the least change, in a figure that is easy to type, that makes a rule allow what it was missed by.
func (p *Portfolio) ChangeFor(b Breach) Change {
	const slack = 1e-6 // so that rounding error alone does not cost a whole step
	d, l := b.Kind.described(), p.LimitBehind(b)
	if l.Figure == nil {
		return Change{Rule: b.Rule}
	}
	c := Change{Rule: b.Rule, From: *l.Figure, Source: l.Source}
	if l.months != (Span{}) {
		c.Months = l.months
	}
	if l.Grain > 0 {
		b.Actual = math.Ceil(b.Actual/l.Grain-slack) * l.Grain
	}
	if needed := b.Actual / max(l.Scale, 1e-9); b.Kind.IsFloor() {
		c.To = max(0, math.Floor((needed+slack)*d.steps)/d.steps)
	} else {
		c.To = math.Ceil((needed-slack)*d.steps) / d.steps
	}
	return c
}

// With returns a copy of p with the changes made, as a user would make them. A budget also changes in each scenario
// that has the same figure. The copy has its own budgets in every setup, and its own limits outside the scenarios.
func (p *Portfolio) With(changes ...Change) *Portfolio {
	q := p.ScaleBudgets(1)
	q.Researchers, q.Packages, q.Funders = slices.Clone(p.Researchers), slices.Clone(p.Packages), slices.Clone(p.Funders)
	for i := range q.Projects {
		q.Projects[i].Targets = slices.Clone(q.Projects[i].Targets)
	}
	for _, c := range changes {
		switch d, base := c.Kind.described(), (ruleInSetup{q, &q.Setup, c.Rule}); {
		case d.set != nil:
			d.set(base, c.To)
		case d.IsBudget():
			for _, s := range q.Setups() {
				if budget := q.LimitOf(c.Rule, &s.Setup).Figure; budget != nil && *budget == c.From {
					*budget = c.To
				}
			}
		default:
			if figure := base.limit().Figure; figure != nil {
				*figure = c.To
			}
		}
	}
	return q
}

// Advise says how to make a change in the input, and where: in a cell, a row or a sheet.
func (p *Portfolio) Advise(c Change) (action, where string) {
	d, s := c.Kind.described(), p.locate(c.Rule, nil)
	if d.advise == nil {
		return "", ""
	}
	action, where = d.advise(s, c)
	return action, cmp.Or(where, c.Source, s.limit().Place)
}

// rowOf turns Targets!C5 into "Targets, row 5", for a figure that lies beside the one whose cell is known.
func rowOf(cell string) string {
	at := strings.LastIndexByte(cell, '!')
	if at < 0 {
		return cell
	}
	return cell[:at] + ", row " + strings.TrimLeft(cell[at+1:], "ABCDEFGHIJKLMNOPQRSTUVWXYZ")
}
