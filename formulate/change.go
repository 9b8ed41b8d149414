package formulate

import (
	"slices"

	"grantplan/internal/trait"
	"grantplan/portfolio"
)

// changes adds the changes that the misses call for to those made so far.
func (m *model) changes(sofar []portfolio.Change, missed []miss) []portfolio.Change {
	for _, ms := range missed {
		if l := m.LimitOf(m.meanings[ms.row].Rule, nil); l.Figure != nil && l.Scale == 0 {
			continue // no figure gives days to someone who is not employed; a longer contract will
		}
		c := m.change(ms)
		at := slices.IndexFunc(sofar, func(d portfolio.Change) bool { return m.sameFigure(c, d) })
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
func (m *model) sameFigure(c, d portfolio.Change) bool {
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
	figure := m.LimitOf(c.Rule, nil).Figure
	return figure != nil && figure == m.LimitOf(d.Rule, nil).Figure
}

// change states a miss as a figure that the user can type.
func (m *model) change(ms miss) portfolio.Change {
	c := m.ChangeFor(m.breach(ms))
	if t := c.Kind.Traits(); t.Monthly() && t.Per(trait.Project) { // the figure's row may have open ends
		c.Months = c.Months.Intersect(m.projectMonths(c.Project))
	}
	return c
}

// breach restates a miss as the user knows it.
func (m *model) breach(ms miss) portfolio.Breach {
	means := &m.meanings[ms.row]
	return portfolio.Breach{Rule: means.Rule, Limit: means.inFull(ms.limit), Actual: means.inFull(ms.value)}
}

func (m *model) projectMonths(id portfolio.ProjectID) portfolio.Span {
	return m.projects[slices.IndexFunc(m.projects, func(p project) bool { return p.id == id })].months
}
