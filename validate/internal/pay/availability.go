package pay

import (
	"cmp"
	"fmt"
	"slices"
	"time"

	"grantplan/internal/words"
	"grantplan/portfolio"
	"grantplan/templates"
	"grantplan/validate/internal/check"
	"grantplan/validate/internal/dates"
	"grantplan/xlsx"
)

// A change is a row of Availability with its months.
type change = dates.Dated[templates.Availability]

// CheckChangeDates reports whether a row of Availability has sound months.
func CheckChangeDates(row *templates.Availability, problems *check.Problems) bool {
	const remedy = "For part of a month, add a row for that month alone, with the hours or the average cost that it has."
	if row.From.Day() != 1 {
		problems.AddWarning(xlsx.CodeUnit, row.At(&row.From),
			fmt.Sprintf("This is a day in mid-month, but the change applies to the whole of %s.", portfolio.MonthOf(row.From)),
			remedy)
	}
	if last := portfolio.MonthOf(row.To); row.To.Day() != 1 && row.To.Day() != last.LastDay().Day() {
		problems.AddWarning(xlsx.CodeUnit, row.At(&row.To),
			fmt.Sprintf("This is a day in mid-month, but the change applies to the whole of %s.", last), remedy)
	}
	return row.OK(&row.From, &row.To) && CheckOrder(&row.Row, &row.From, &row.To, problems)
}

// addChanges orders a researcher's changes so that a later start wins, whatever the order of the rows.
func (c Reader) addChanges(r *portfolio.Researcher, contracts []*templates.Researcher, rows []*templates.Availability) {
	all := make([]change, len(rows))
	for i, row := range rows {
		months := portfolio.Span{First: monthOr(row.From, portfolio.Earliest), Last: monthOr(row.To, portfolio.Latest)}
		all[i] = change{Row: row, At: row.At(&row.From), Months: months}
	}
	rank := func(d change) int {
		if d.Row.HoursPerMonth != nil {
			return 1
		}
		return 0
	}
	slices.SortStableFunc(all, func(a, b change) int { return rank(a) - rank(b) }) // hours win over an FTE beside them
	dates.SortByStart(all)
	c.checkOverlaps(all, r.Name+" has two figures for Hours per month",
		func(d change) bool { return d.Row.HoursPerMonth != nil })
	c.checkOverlaps(all, r.Name+" has two figures for FTE", func(d change) bool { return d.Row.FTE != nil })
	c.checkOverlaps(all, r.Name+" has two figures for Hourly cost or salary",
		func(d change) bool { return cmp.Or(d.Row.HourlyCost, d.Row.AnnualSalary, d.Row.MonthlySalary) != nil })
	var changes []portfolio.Availability
	for _, d := range all {
		changes = append(changes, c.readChange(d, r, contractAt(contracts, d.Months.First)))
	}
	r.Changes = changes
	c.warnOfChanges(r, all)
}

// contractAt returns the last contract that has begun by m, or else the first.
func contractAt(contracts []*templates.Researcher, m portfolio.Month) *templates.Researcher {
	for _, row := range slices.Backward(contracts) {
		if monthOr(row.From, portfolio.Earliest) <= m {
			return row
		}
	}
	return contracts[0]
}

func monthOr(day time.Time, blank portfolio.Month) portfolio.Month {
	if day.IsZero() {
		return blank
	}
	return portfolio.MonthOf(day)
}

// checkOverlaps reports the sorted rows that set one figure and contradict each other. A lasting change gives way to
// any that starts later or lies within it. Nothing may start within a change that has an end.
func (c Reader) checkOverlaps(all []change, subject string, sets func(change) bool) {
	var lasting, bounded *change
	for i := range all {
		d := &all[i]
		if !sets(*d) {
			continue
		}
		isLasting := d.Months.Last == portfolio.Latest
		switch {
		case bounded != nil && d.Months.First <= bounded.Months.Last:
			dates.ReportOverlap(*bounded, *d, subject, c.Problems)
		case isLasting && lasting != nil && d.Months.First == lasting.Months.First:
			dates.ReportOverlap(*lasting, *d, subject, c.Problems)
		}
		if isLasting {
			lasting = d
		} else if bounded == nil || d.Months.Last > bounded.Months.Last {
			bounded = d
		}
	}
}

// readChange turns a row of Availability into a change of r's terms.
func (c Reader) readChange(d change, r *portfolio.Researcher, contract *templates.Researcher) portfolio.Availability {
	row := d.Row
	a := portfolio.Availability{Months: d.Months, HoursPerMonth: row.HoursPerMonth, HourlyCost: row.HourlyCost,
		FTE: row.FTE, Source: cmp.Or(check.SourceOf(&row.Row, &row.HoursPerMonth), check.SourceOf(&row.Row, &row.FTE))}
	a.Leave = portfolio.Leave(row.Leave)
	if row.HourlyCost != nil {
		c.warnOfUnusedSalary(&row.Row, &row.HourlyCost, &row.AnnualSalary, &row.MonthlySalary)
		return a
	}
	s := c.salaryOf(&row.Row, &row.AnnualSalary, &row.MonthlySalary, contract)
	if s == nil {
		return a
	}
	a.Salary, a.SalarySource = &s.amount, s.at.String()
	if fte := check.ValueOr(row.FTE, 0); fte > 0 { // a salary as paid is for the FTE beside it
		a.AsPaid = c.isAsPaid(s, fte)
		return a
	}
	for _, fte := range contractFTEs(r, d.Months) {
		a.AsPaid = c.isAsPaid(s, fte)
	}
	return a
}

// contractFTEs returns the FTE of each contract that meets some months. The researcher must have no changes yet.
func contractFTEs(r *portfolio.Researcher, months portfolio.Span) (all []float64) {
	for _, m := range append(r.Breaks(portfolio.Span{}), months.First) {
		for w := range r.Workings(m) {
			if months.Contains(m) {
				all = append(all, w.FTE)
			}
		}
	}
	return all
}

// warnOfChanges tells of rows of Availability that probably reach further, or mean something else, than intended.
func (c Reader) warnOfChanges(r *portfolio.Researcher, all []change) {
	for i, d := range all {
		if !c.OwnsRow(d.Row.Scenario) {
			continue
		}
		isLater := func(k portfolio.Contract) bool { return portfolio.MonthOf(k.From) > d.Months.First }
		k := slices.IndexFunc(r.Renewals, isLater)
		if k >= 0 && d.Months.Last == portfolio.Latest {
			c.AddWarning(xlsx.CodeConflict, d.Row.At(&d.Row.To),
				fmt.Sprintf("This change has no end, so it also overrides the contract of %s from %s.",
					r.Name, r.Renewals[k].From.Format(time.DateOnly)),
				"If the new contract's own terms should hold, give this row a To before it.")
		}
		hasOtherFTE := func(a portfolio.Availability) bool { return a.FTE != nil && a.Months.Contains(d.Months.First) }
		if a := r.Changes[i]; a.AsPaid && check.ValueOr(a.FTE, 0) == 0 && slices.ContainsFunc(r.Changes, hasOtherFTE) {
			c.AddWarning(xlsx.CodeAmbiguous, d.Row.At(&d.Row.FTE),
				fmt.Sprintf("The salary at %s is read as the pay for the FTE of the contract, although %s then has another.",
					a.SalarySource, r.Name),
				"If it is the pay for that other FTE, type the FTE in this row too.")
		}
	}
}

// WarnOfAvailability tells of a researcher's rows on Availability that have no effect, or are easily misread.
func (c Reader) WarnOfAvailability(r *portfolio.Researcher, rows []*templates.Availability) {
	for _, row := range rows {
		if c.OwnsRow(row.Scenario) && c.warnIfOutsideContracts(r, row) {
			break // one cause explains them all
		}
	}
	c.warnOfPartTimeShare(*r, rows)
}

// warnIfOutsideContracts tells of a row of Availability that gives hours outside every contract, as if to renew
// one, or that changes pay where there is none. It reports whether it warned.
func (c Reader) warnIfOutsideContracts(r *portfolio.Researcher, row *templates.Availability) bool {
	months := portfolio.Span{First: monthOr(row.From, portfolio.Earliest), Last: monthOr(row.To, portfolio.Latest)}
	contracts := append([]portfolio.Contract{{From: r.From, To: r.To}}, r.Renewals...)
	meets := slices.ContainsFunc(contracts, func(k portfolio.Contract) bool {
		term := portfolio.Span{First: monthOr(k.From, portfolio.Earliest), Last: monthOr(k.To, portfolio.Latest)}
		return term.Intersect(months).Len() > 0
	})
	givesHours := check.ValueOr(row.HoursPerMonth, 0)+check.ValueOr(row.FTE, 0) > 0
	const remedy = "Availability never extends a contract. Change its From or To on the Researchers sheet, " +
		"or add a row there for the next contract."
	switch {
	case givesHours && !meets:
		c.AddWarning(xlsx.CodeImplausible, row.At(&row.From),
			fmt.Sprintf("%s has no contract %s, so this row gives no hours.", r.Name, dates.During(months)), remedy)
	case givesHours && !row.To.IsZero() && r.Employed(months.Last) == 0:
		c.AddWarning(xlsx.CodeImplausible, row.At(&row.To),
			fmt.Sprintf("%s has no contract in %s, so this row gives no hours then.", r.Name, months.Last), remedy)
	case !meets && row.HoursPerMonth == nil && row.FTE == nil:
		c.AddWarning(xlsx.CodeUnused, row.At(&row.From),
			fmt.Sprintf("%s has no contract %s, so this row has no effect on the plan.", r.Name, dates.During(months)), remedy)
	default:
		return false
	}
	return true
}

// warnOfPartTimeShare warns that a part-timer's percentage in a column headed by a month is read as an FTE, and not
// as a share of their own hours. In that layout, a row's FTE and From have the same cell.
func (c Reader) warnOfPartTimeShare(r portfolio.Researcher, rows []*templates.Availability) {
	r.Changes = nil
	for _, row := range rows {
		if check.ValueOr(row.FTE, 0) == 0 || row.At(&row.FTE) != row.At(&row.From) || !c.OwnsRow(row.Scenario) {
			continue
		}
		month := portfolio.MonthOf(row.From)
		if own := r.Terms(month).FTE; r.Employed(month) == 1 && own < 0.99 {
			c.AddWarning(xlsx.CodeAmbiguous, row.At(&row.FTE),
				fmt.Sprintf("%s is read as a part of full time, and not of the hours of %s, who works %s.",
					words.Percent(*row.FTE), r.Name, words.Percent(own)),
				"If a part of their own hours is meant, type the hours in this row.")
			return
		}
	}
}
