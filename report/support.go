package report

import (
	"cmp"
	"fmt"
	"slices"

	"grantplan/internal/words"
	"grantplan/internal/workbook/layout"
	"grantplan/portfolio"
)

// Effort is a researcher's work on a project in one period, as US funders count it: the share of their time in each
// month, times their FTE. A statement of current and pending support lists it.
type Effort struct {
	Researcher   string             `json:"researcher"`
	Project      string             `json:"project"`
	Period       string             `json:"period"`
	Status       portfolio.Standing `json:"status"` // committed, which takes in booked work, or pending
	PersonMonths float64            `json:"person_months"`
	Target       float64            `json:"target"`                 // in person-months, counted the same way
	BelowTarget  bool               `json:"below_target,omitempty"` // by a quarter or more
}

// reducedEffort is how far below its target effort is flagged. US federal grants need approval for such a cut in
// the time of key staff.
const reducedEffort = 0.25

// A support is an Effort with what only its sheet shows.
type support struct {
	Effort
	months portfolio.Span
	booked float64 // person-months
}

// supports returns each researcher's effort on grants, and then on proposals.
func (l *ledger) supports() (all []support) {
	periods := make([][scenario][]portfolio.ReportingPeriod, len(l.projects))
	most := 0
	for i := range l.projects {
		for c := range scenario {
			periods[i][c] = periodsOf(&l.projects[i], c)
			most += len(periods[i][c]) * len(l.projects[i].posts)
		}
	}
	all = slices.Grow(all, most)
	for i := range l.people {
		for c := range scenario {
			for _, p := range l.people[i].posts {
				for _, period := range periods[p.project][c] {
					if s := l.supportIn(p, c, period); s.PersonMonths != 0 || s.Target > 0 {
						all = append(all, s)
					}
				}
			}
		}
	}
	return all
}

func (l *ledger) supportIn(p *post, c class, period portfolio.ReportingPeriod) support {
	project, who := &l.projects[p.project], l.people[p.who].Researcher
	s := support{
		Effort: Effort{Researcher: who.Name, Project: project.Name, Period: period.Name, Status: c.standing()},
		months: period.Months.Intersect(project.account[c].extent()),
	}
	for m := range s.months.All() {
		hours, target := p.account[c].at(m).hours, 0.0
		onTeam := func(w *packageEntry) bool { return l.p.Has(w.id, p.who, m) }
		if p.account[c].touches(portfolio.Span{First: m, Last: m}) ||
			m < l.open.First && slices.ContainsFunc(project.packages, onTeam) {
			target = p.target(who, m)
		}
		if hours == 0 && target == 0 {
			continue
		}
		perHour := 1 / who.Scale.FullMonth() // for hours booked in a month without capacity
		if t := who.Terms(m); t.Hours > 0 {
			perHour = t.FTE / t.Hours
		} else {
			target = 0
		}
		if s.PersonMonths, s.Target = s.PersonMonths+hours*perHour, s.Target+target*perHour; m < l.open.First {
			s.booked += hours * perHour
		}
	}
	const decimals = 4
	s.PersonMonths, s.Target = roundTo(s.PersonMonths, decimals), roundTo(s.Target, decimals)
	s.BelowTarget = s.Target > 0 && s.PersonMonths <= roundTo((1-reducedEffort)*s.Target, decimals)
	return s
}

// efforts states the supports for the JSON.
func (r *Report) efforts() []Effort {
	all := slices.Grow([]Effort(nil), len(r.support()))
	for _, s := range r.support() {
		all = append(all, s.Effort)
	}
	return all
}

// mostSupports is the longest table of effort that a workbook takes.
const mostSupports = 20_000

// addSupport adds each person's effort by project and period.
func (b *book) addSupport(page *layout.Page) {
	all := b.support()
	if len(all) > mostSupports {
		b.leftOut = append(b.leftOut, fmt.Sprintf("Current and pending support, on the sheet Staff effort, would have %s "+
			"rows. grantplan plan --json FILE writes them under effort.", count(len(all))))
	}
	if len(all) == 0 || len(all) > mostSupports {
		return
	}
	page.KeepTogether(len(all) + 6)
	page.Heading("Current and pending support")
	page.Note("Effort as US funders count it: each month's share of the person's time, times their FTE. " +
		"So 10% of a half-time post for a year is 0.6 person-months, whatever its hours." + belowTargetNote(all))
	figure := func(title string) layout.Field {
		return layout.Field{Title: title, Format: layout.FormatHours, Sum: true, MinWidth: 8}
	}
	t := page.Table(textField("Researcher"), textField("Project"), textField("Period"), groupField("Status"),
		monthField("From"), monthField("To"), onlyIf(b.booked(), figure("Booked part")), figure("Person-months"),
		figure("Target"), shareField("Of target"))
	for i, s := range all {
		if i > 0 && s.Researcher != all[i-1].Researcher {
			t.Section()
		}
		fill, flag := fillOf(s.Status), layout.FillNone
		if s.BelowTarget {
			flag = layout.FillWarn
		}
		t.Add(layout.Str(s.Researcher), layout.Str(s.Project), periodCell(s.Period), statusCell(s.Status),
			layout.MonthCell(s.months.First), layout.MonthCell(s.months.Last), asBooked(layout.Num(roundTo(s.booked, 2))),
			layout.Num(roundTo(s.PersonMonths, 2)).Fill(fill).Bold(), layout.Num(roundTo(s.Target, 2)).Fill(fill),
			layout.Num(share(s.PersonMonths, s.Target)).Fill(cmp.Or(flag, fill)))
	}
}

func belowTargetNote(all []support) string {
	n := 0
	for _, s := range all {
		if s.BelowTarget {
			n++
		}
	}
	if n == 0 {
		return ""
	}
	return fmt.Sprintf(" Amber marks the %s %s or more below target, which may need the funder's approval.",
		words.Agree(n, "period that is", count(n)+" periods that are"), words.Percent(reducedEffort))
}
