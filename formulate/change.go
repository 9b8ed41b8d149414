package formulate

import (
	"slices"

	"grantplan/internal/trait"
	"grantplan/portfolio"
)

// addChanges adds the changes that some breaches call for to those made so far.
func addChanges(
	p *portfolio.Portfolio, projects []project, sofar []portfolio.Change, breaches []portfolio.Breach,
) []portfolio.Change {
	for _, b := range breaches {
		if l := p.LimitOf(b.Rule, nil); l.Figure != nil && l.Scale == 0 {
			continue // no figure gives days to someone who is not employed; a longer contract will
		}
		c := changeFor(p, projects, b)
		at := slices.IndexFunc(sofar, func(d portfolio.Change) bool { return sameFigure(p, c, d) })
		if at < 0 {
			sofar = append(sofar, c)
			continue
		}
		d := &sofar[at]
		if c.Kind.Traits().Monthly() && c.Researcher == d.Researcher {
			d.Months = d.Months.Hull(c.Months)
		}
		if c.To > d.To != c.Kind.IsFloor() {
			d.To = c.To
		}
	}
	return sofar
}

// sameFigure reports whether the user would make c in the same place as the earlier change d.
func sameFigure(p *portfolio.Portfolio, c, d portfolio.Change) bool {
	switch rule := c.Rule; {
	case c.Rule == d.Rule:
		return true
	case c.Kind == portfolio.Capacity: // it has no one figure, but one new row can serve a run of months
		rule.Months = d.Months
		return rule == d.Rule &&
			(d.Months.Contains(c.Months.First) || d.Months.Last+1 == c.Months.First && d.From == c.From)
	case c.Source != d.Source:
		return false
	case c.Kind == d.Kind && c.Source != "" && c.Kind.Traits().Monthly(): // one row may give several targets
		return true
	}
	figure := p.LimitOf(c.Rule, nil).Figure
	return figure != nil && figure == p.LimitOf(d.Rule, nil).Figure
}

// changeFor states a breach as a figure that the user can type.
func changeFor(p *portfolio.Portfolio, projects []project, b portfolio.Breach) portfolio.Change {
	c := p.ChangeFor(b)
	if t := c.Kind.Traits(); t.Monthly() && t.Per(trait.Project) { // the figure's row may have open ends
		at := slices.IndexFunc(projects, func(q project) bool { return q.id == c.Project })
		c.Months = c.Months.Intersect(projects[at].months)
	}
	return c
}
