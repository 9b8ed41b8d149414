package whatif

import (
	"fmt"
	"slices"

	"grantplan/internal/words"
	"grantplan/portfolio"
	"grantplan/templates"
	"grantplan/xlsx"
)

// An endMove takes the rows of a grant to its new end.
type endMove struct {
	grant
	to xlsx.When

	moved, dropped tally
}

// moveEnd gives a grant another end and the same money.
func (ed *editor) moveEnd(e Edit) error {
	g, err := ed.grant(e.name)
	if err != nil {
		return err
	}
	m := &endMove{grant: g, to: xlsx.When{Month: portfolio.MonthOf(e.to)}}
	if !e.to.Equal(m.to.Month.LastDay()) {
		m.to.Day = int32(e.to.Day())
	}
	if err := ed.checkEnd(m); err != nil {
		return err
	}
	for i := range ed.in.Projects {
		if row := &ed.in.Projects[i]; same(row.Name, g.name) && m.takesAlong(row.End) {
			row.End = m.to
		}
	}
	m.moveRows(ed)

	ed.Clauses = append(ed.Clauses, g.name+" ends in "+lastDayText(e.to))
	ed.assume("%s has the same money and required hours as with its end in %s, and no contract moves with it.",
		g.name, g.end)
	if m.to.Month > g.end {
		ed.assume("Its targets with no To, commitments among them, and its costs per month run on to the new end.")
	}
	if len(m.moved) > 0 {
		ed.assume("The new end of %s is also that of %s.", g.name, words.List(m.moved))
	}
	if len(m.dropped) > 0 {
		ed.assume("Left out, for starting after the new end of %s: %s.", g.name, words.List(m.dropped))
	}
	if g.months.Last < min(g.end, m.to.Month) {
		ed.assume("The last work package of %s still ends in %s, so it pays nobody after that.", g.name, g.months.Last)
	}
	return nil
}

func (ed *editor) checkEnd(m *endMove) error {
	switch {
	case m.months.Len() == 0:
		return fmt.Errorf("%s has no months; give it a Start and an End on the Projects sheet", m.name)
	case m.to.Month < m.months.First:
		return fmt.Errorf("%s starts only in %s; give that month or a later one", m.name, m.months.First)
	}
	for i := range ed.in.WorkPackages {
		if w := &ed.in.WorkPackages[i]; same(w.Project, m.name) && m.month(w.Start) > m.to.Month {
			return fmt.Errorf("the work package %s of %s starts only in %s; give that month or a later one, "+
				"or change its row in the workbook", w.Name, m.name, m.month(w.Start))
		}
	}
	return ed.checkOpen(m.to.Month)
}

// takesAlong reports whether a row's end moves: it is the grant's old end, or lies after the new one.
func (m *endMove) takesAlong(end xlsx.When) bool {
	return m.month(end) == m.end || m.month(end) > m.to.Month
}

func (m *endMove) moveRows(ed *editor) {
	in := ed.in
	plainly := func(project string, from xlsx.When, to *xlsx.When) outcome {
		switch {
		case !same(project, m.name):
			return stays
		case m.month(from) > m.to.Month:
			return isDropped
		case !m.takesAlong(*to):
			return stays
		}
		*to = m.to
		return isMoved
	}
	revise(m, "Work packages", &in.WorkPackages, func(w *templates.WorkPackage) outcome {
		return plainly(w.Project, w.Start, &w.End)
	})
	revise(m, "Period budgets", &in.Budgets, func(b *templates.PeriodBudget) outcome {
		return plainly(b.Project, b.From, &b.To)
	})
	revise(m, "Reporting periods", &in.Periods, func(p *templates.Period) outcome {
		return plainly(p.Project, p.From, &p.To)
	})
	revise(m, "Targets", &in.Targets, func(t *templates.Target) outcome {
		if same(t.Project, m.name) && m.month(t.To) == m.end && m.end < m.to.Month {
			ed.lengthenTarget(t, m.grant, m.to)
			return isMoved
		}
		return plainly(t.Project, t.From, &t.To)
	})
	revise(m, "Other costs", &in.OtherCosts, func(c *templates.OtherCost) outcome {
		switch {
		case c.PerMonth == nil && m.end < m.to.Month:
			return stays // an Amount is due when it was
		case c.PerMonth != nil && c.To == xlsx.When{}: // it runs to the end by itself
			return plainly(c.Project, c.From, &xlsx.When{Month: m.end})
		}
		return plainly(c.Project, c.From, &c.To)
	})
	revise(m, "Instalments", &in.Instalments, func(i *templates.Instalment) outcome {
		return plainly(i.Project, i.Month, new(xlsx.When))
	})
}

// An outcome is what a new end does to a row.
type outcome int

const (
	stays outcome = iota
	isMoved
	isDropped
)

// revise lets edit see each row of a sheet, takes out those that it drops, and counts them and those that it moves.
func revise[R any](m *endMove, sheet string, rows *[]R, edit func(*R) outcome) {
	var kept []R
	counts := map[outcome]int{}
	for i := range *rows {
		result := edit(&(*rows)[i])
		counts[result]++
		if result != isDropped {
			kept = append(kept, (*rows)[i])
		}
	}
	*rows = slices.Clip(kept)
	m.moved.add(counts[isMoved], sheet)
	m.dropped.add(counts[isDropped], sheet)
}
