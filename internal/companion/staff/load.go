package staff

import (
	"fmt"

	"grantplan/internal/companion/staff/model"
	"grantplan/internal/planner"
	"grantplan/xlsx"
)

// Efficiencies outside these limits are more likely slips than facts.
const leastEfficiency, plausibleEfficiency = 0.001, 5

// A loader turns the rows of a workbook into a problem, and reports all that is wrong with them.
type loader struct {
	in                       *input
	d                        *xlsx.Diagnostics
	people, skills, projects *xlsx.Names
	problem                  model.Problem

	// The rows that define each of them, by index.
	personRows  []*personRow
	skillRows   []*skillRow
	projectRows []*projectRow
}

// load returns the problem that the rows describe. It is of no use if d has errors afterwards.
func load(in *input, d *xlsx.Diagnostics) planner.Problem {
	l := &loader{
		in: in, d: d,
		people:   xlsx.NewNames(d, "person", "People"),
		skills:   xlsx.NewNames(d, "skill", "Skills"),
		projects: xlsx.NewNames(d, "project", "Projects"),
	}
	l.define()
	l.addAbilities()
	l.addAbsences()
	l.addActivities()
	if !d.HasErrors() {
		l.checkSize()
		l.checkSkills()
		l.checkPeople()
	}
	return problem{&l.problem, in.Settings, d}
}

// define takes in the names to which other sheets refer.
func (l *loader) define() {
	for i := range l.in.People {
		r := &l.in.People[i]
		if _, ok := l.people.Define(r.Name, r.At(&r.Name)); ok {
			l.personRows = append(l.personRows, r)
			l.problem.People = append(l.problem.People, model.Person{Name: r.Name, Days: r.Days})
		}
	}
	for i := range l.in.Skills {
		r := &l.in.Skills[i]
		if _, ok := l.skills.Define(r.Name, r.At(&r.Name)); ok {
			l.skillRows = append(l.skillRows, r)
			l.problem.Skills = append(l.problem.Skills, model.Skill{Name: r.Name, Rate: r.Rate})
		}
	}
	for i := range l.in.Projects {
		r := &l.in.Projects[i]
		if _, ok := l.projects.Define(r.Name, r.At(&r.Name)); ok {
			l.projectRows = append(l.projectRows, r)
		}
	}
}

func (l *loader) addAbilities() {
	for i := range l.in.Efficiencies {
		r := &l.in.Efficiencies[i]
		person, knownPerson := l.people.Find(r.Person, r.At(&r.Person))
		skill, knownSkill := l.skills.Find(r.Skill, r.At(&r.Skill))
		if !knownPerson || !knownSkill || r.Efficiency == 0 {
			continue
		}
		if r.Efficiency < leastEfficiency {
			l.d.AddError(xlsx.CodeOutOfRange, r.At(&r.Efficiency),
				fmt.Sprintf("An efficiency of %g is too small to plan with.", r.Efficiency),
				fmt.Sprintf("Use at least %g, or 0 if the person lacks the skill.", leastEfficiency))
		}
		if r.Efficiency > plausibleEfficiency {
			l.d.AddWarning(xlsx.CodeOutOfRange, r.At(&r.Efficiency),
				fmt.Sprintf("One day of %s counts as %g days of %s.", r.Person, r.Efficiency, r.Skill),
				fmt.Sprintf("If you meant %g%%, write %g.", r.Efficiency, r.Efficiency/100))
		}
		p := &l.problem.People[person]
		p.Abilities = append(p.Abilities, model.Ability{Skill: skill, Efficiency: r.Efficiency})
	}
}

func (l *loader) addAbsences() {
	earlier := make([][]*absenceRow, len(l.problem.People))
	for i := range l.in.Absences {
		r := &l.in.Absences[i]
		person, known := l.people.Find(r.Person, r.At(&r.Person))
		if !known || !r.OK() || !l.personRows[person].OK() {
			continue
		}
		p := &l.problem.People[person]
		absence := model.Absence{From: r.From, To: r.To, Days: p.Days}
		if r.Days != nil {
			absence.Days = *r.Days
		}
		l.checkAbsence(r, p, earlier[person])
		p.Absences, earlier[person] = append(p.Absences, absence), append(earlier[person], r)
	}
}
