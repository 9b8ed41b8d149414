package staff

import (
	"fmt"
	"slices"

	"grantplan/internal/companion/staff/model"
	"grantplan/internal/words"
	"grantplan/xlsx"
)

// mostCells limits the tables by period that the search keeps, so that it fits in an ordinary computer's memory.
const mostCells = 5_000_000

// checkAbsence warns of the ways in which an absence may not mean what its writer thought.
func (l *loader) checkAbsence(r *absenceRow, p *model.Person, earlier []*absenceRow) {
	switch {
	case r.Days == nil:
	case *r.Days == 0:
		l.d.AddWarning(xlsx.CodeUnused, r.At(&r.Days), fmt.Sprintf("%s is away for 0 days, which changes nothing.", p.Name),
			"Give the days away, not the days left. Leave the cell blank for a full absence.")
	case *r.Days > p.Days:
		l.d.AddWarning(xlsx.CodeOutOfRange, r.At(&r.Days),
			fmt.Sprintf("%s has only %s a period, so this counts as a full absence.", p.Name, words.Amount(p.Days, 1, "day")),
			"Give the days away in each period, not in all of them together.")
	}
	if i := slices.IndexFunc(earlier, func(e *absenceRow) bool { return e.From <= r.To && r.From <= e.To }); i >= 0 {
		e := earlier[i]
		l.d.AddWarning(xlsx.CodeOverlap, r.At(&r.From),
			fmt.Sprintf("This absence of %s overlaps the one at %s, and their days are added up.", p.Name, e.At(&e.From)),
			"Delete one of them if they are the same absence.")
	}
}

func (l *loader) checkSize() {
	p := &l.problem
	perPeriod, placements := len(p.People)+len(l.in.Efficiencies)+8*len(p.Skills), 0
	for a, activity := range p.Activities {
		first, last := p.Window(a)
		placements += (last - first + 1) * len(activity.Demands)
	}
	if max(p.Horizon()*perPeriod, placements) > mostCells {
		l.d.AddError(xlsx.CodeLimit, xlsx.Ref{Sheet: "Projects"},
			fmt.Sprintf("There are too many people, skills and activities to plan over %d periods.", p.Horizon()),
			"Use longer periods or earlier latest starts, or split the workbook.")
	}
}

// checkSkills warns of skills that are needed, but will never be staffed.
func (l *loader) checkSkills() {
	needed := make([]bool, len(l.skillRows))
	for _, c := range l.problem.Covers(model.Plan{}) {
		needed[c.Skill] = needed[c.Skill] || c.Days.Max > 0
	}
	for skill, r := range l.skillRows {
		switch {
		case !needed[skill]:
		case r.Rate == 0:
			l.d.AddWarning(xlsx.CodeUnused, r.At(&r.Rate),
				fmt.Sprintf("%s is free outside, so nobody is assigned to it.", r.Name),
				"Give it a rate if your own people should do it.")
		case l.problem.Holders(skill) == 0:
			l.d.AddWarning(xlsx.CodeUnused, r.At(&r.Name),
				fmt.Sprintf("Nobody has the skill %s, so all of it is bought outside.", r.Name),
				"If someone does, add a row to the Efficiencies sheet.")
		}
	}
}

func (l *loader) checkPeople() {
	for i, r := range l.personRows {
		if len(l.problem.People[i].Abilities) == 0 {
			l.d.AddWarning(xlsx.CodeUnused, r.At(&r.Name), fmt.Sprintf("%s has no skill, and so gets no work.", r.Name),
				"Add their skills to the Efficiencies sheet.")
		}
	}
}
