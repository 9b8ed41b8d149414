package validate

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"time"

	"grantplan/portfolio"
	"grantplan/templates"
	"grantplan/xlsx"
)

var unlimited = math.Inf(1)

// lastDay reads a To on the first of a month as that whole month, because Excel stores a typed month that way.
func lastDay(to time.Time) time.Time {
	if to.IsZero() || to.Day() != 1 {
		return to
	}
	return portfolio.MonthOf(to).LastDay()
}

// checkOrder reports a To that lies before its From.
func (c *checker) checkOrder(row *xlsx.Row, from, to *time.Time) bool {
	if to.IsZero() || !lastDay(*to).Before(*from) {
		return true
	}
	c.AddError(xlsx.CodeOrder, row.At(to), fmt.Sprintf("This ends on %s, before it starts on %s at %s.",
		lastDay(*to).Format(time.DateOnly), from.Format(time.DateOnly), row.At(from)), "Correct one of the two dates.")
	return false
}

// checkChangeDates reports whether a row of Availability has sound months.
func (c *checker) checkChangeDates(row *templates.Availability) bool {
	const remedy = "For part of a month, add a row for that month alone, with the hours or the average cost that it has."
	if row.From.Day() != 1 {
		c.AddWarning(xlsx.CodeUnit, row.At(&row.From),
			fmt.Sprintf("This is a day in mid-month, but the change applies to the whole of %s.", portfolio.MonthOf(row.From)),
			remedy)
	}
	if last := portfolio.MonthOf(row.To); row.To.Day() != 1 && row.To.Day() != last.LastDay().Day() {
		c.AddWarning(xlsx.CodeUnit, row.At(&row.To),
			fmt.Sprintf("This is a day in mid-month, but the change applies to the whole of %s.", last), remedy)
	}
	return row.OK(&row.From, &row.To) && c.checkOrder(&row.Row, &row.From, &row.To)
}

func (v *view) addResearchers() {
	v.Researchers = make([]portfolio.Researcher, v.researchers.Len())
	for i := range v.Researchers {
		id := portfolio.ResearcherID(i)
		name := v.researchers.Name(i)
		if base := v.base.researchers[id]; base != nil {
			name = base.Name
		}
		row, _ := pick(v.own.researchers, v.base.researchers, id)
		changes, isOwn := pick(v.own.availability, v.base.availability, id)
		if row == nil {
			v.Researchers[i] = portfolio.Researcher{Name: name, Absent: true, HoursPerYear: unlimited}
			if isOwn && v.scenario != "" {
				v.failAbsent(changes[0].At(&changes[0].Researcher), "researcher", name)
			}
			continue
		}
		r, k := &v.Researchers[i], v.contractOf(row)
		*r = portfolio.Researcher{
			Name: name, Contracted: row.Type == "contracted", HourlyCost: k.HourlyCost, HoursPerMonth: k.HoursPerMonth,
			HoursPerYear: valueOr(row.HoursPerYear, unlimited), From: k.From, To: k.To,
			Pay: k.Pay, Scale: v.scale, Source: k.Source,
			YearlySource: sourceOf(&row.Row, &row.HoursPerYear),
			Cover:        row.Cover, CoverSource: sourceOf(&row.Row, &row.Cover), HoursPerDay: row.HoursPerDay,
			EmployeeID: row.EmployeeID, StaffCategory: row.StaffCategory,
		}
		contracts, _ := pick(v.own.contracts, v.base.contracts, id)
		for _, renewal := range contracts[1:] {
			r.Renewals = append(r.Renewals, v.contractOf(renewal))
		}
		v.addChanges(r, changes)
	}
}

// A change is a row of Availability with its months.
type change = dated[templates.Availability]

// addChanges orders a researcher's changes so that a later start wins, whatever the order of the rows.
func (v *view) addChanges(r *portfolio.Researcher, rows []*templates.Availability) {
	all := make([]change, len(rows))
	for i, row := range rows {
		months := portfolio.Span{First: monthOr(row.From, portfolio.Earliest), Last: monthOr(row.To, portfolio.Latest)}
		all[i] = change{row, row.At(&row.From), months}
	}
	rank := func(d change) int { return map[bool]int{true: 1}[d.row.HoursPerMonth != nil] }
	slices.SortStableFunc(all, func(a, b change) int { return rank(a) - rank(b) }) // hours win over an FTE beside them
	sortByStart(all)
	v.checkChanges(all, r.Name+" has two figures for Hours per month",
		func(d change) bool { return d.row.HoursPerMonth != nil })
	v.checkChanges(all, r.Name+" has two figures for FTE", func(d change) bool { return d.row.FTE != nil })
	v.checkChanges(all, r.Name+" has two figures for Hourly cost or salary",
		func(d change) bool { return cmp.Or(d.row.HourlyCost, d.row.AnnualSalary, d.row.MonthlySalary) != nil })
	var changes []portfolio.Availability
	for _, d := range all {
		changes = append(changes, v.changeOf(d, r))
	}
	r.Changes = changes
	v.warnOfChanges(r, all)
}

func monthOr(day time.Time, blank portfolio.Month) portfolio.Month {
	if day.IsZero() {
		return blank
	}
	return portfolio.MonthOf(day)
}

// checkChanges reports the sorted rows that set one figure and contradict each other. A lasting change gives way to
// any that starts later or lies within it. Nothing may start within a change that has an end.
func (v *view) checkChanges(all []change, subject string, sets func(change) bool) {
	var lasting, bounded *change
	for i := range all {
		d := &all[i]
		if !sets(*d) {
			continue
		}
		isLasting := d.months.Last == portfolio.Latest
		switch {
		case bounded != nil && d.months.First <= bounded.months.Last:
			failOverlap(v, *bounded, *d, subject)
		case isLasting && lasting != nil && d.months.First == lasting.months.First:
			failOverlap(v, *lasting, *d, subject)
		}
		if isLasting {
			lasting = d
		} else if bounded = cmp.Or(bounded, d); d.months.Last > bounded.months.Last {
			bounded = d
		}
	}
}
