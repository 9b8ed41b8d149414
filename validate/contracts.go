package validate

import (
	"cmp"
	"fmt"
	"math"
	"reflect"
	"slices"
	"time"

	"grantplan/internal/words"
	"grantplan/internal/workbook/schema"
	"grantplan/portfolio"
	"grantplan/templates"
	"grantplan/xlsx"
)

// payScale leaves the zero value where no setting departs from its default.
func (c *checker) payScale() (scale portfolio.PayScale) {
	s := &c.in.Settings
	if s.Has(&s.FullTimeHours) {
		scale.FullTimeHours = s.FullTimeHours
	}
	switch {
	case s.Raise == 0:
	case s.PayAsOf != portfolio.Earliest:
		scale.Raise, scale.RaiseMonth, scale.AsOf = s.Raise, cmp.Or(s.RaiseMonth, time.January), s.PayAsOf
	case s.OK(&s.PayAsOf):
		c.AddError(xlsx.CodeMissingValue, s.At(&s.Raise), "There is a Yearly raise, but the setting Pay as of is blank.",
			"Set Pay as of to a month in which the salaries and hourly costs are as you typed them, such as 2027-01.")
	}
	return scale
}

// checkRaises refuses raises that go on for so long that costs could no longer be computed with.
func (c *checker) checkRaises() {
	const mostGrowth = 1000
	last := portfolio.Month(c.extent.last.value)
	if years := float64(last-c.scale.AsOf) / 12; math.Pow(1+c.scale.Raise, years) > mostGrowth {
		s := &c.in.Settings
		c.AddError(xlsx.CodeLimit, s.At(&s.Raise),
			fmt.Sprintf("From %s to %s at %s, this raise would multiply pay by more than %s.",
				c.scale.AsOf, last, c.extent.last.at, words.Number(mostGrowth, 0)),
			"Check the raise, Pay as of and that month.")
	}
}

// orderContracts puts each researcher's rows in the order of their dates, and reports those that overlap.
func (c *checker) orderContracts(l *layer) {
	for i := range c.researchers.Len() {
		id := portfolio.ResearcherID(i)
		rows := l.contracts[id]
		if rows == nil {
			continue
		}
		slices.SortStableFunc(rows, func(a, b *templates.Researcher) int { return a.From.Compare(b.From) })
		put(&l.researchers, id, rows[0])
		for k := 1; k < len(rows); k++ {
			c.checkRenewal(rows[k-1], rows[k])
			c.checkSamePerson(rows[0], rows[k])
		}
	}
}

func (c *checker) checkRenewal(before, row *templates.Researcher) {
	if !before.OK(&before.From, &before.To) || !row.OK(&row.From) ||
		!before.To.IsZero() && lastDay(before.To).Before(row.From) {
		return
	}
	ends := "has no end"
	if !before.To.IsZero() {
		ends = "runs until " + lastDay(before.To).Format(time.DateOnly)
	}
	c.AddError(xlsx.CodeOverlap, row.At(&row.From),
		fmt.Sprintf("This contract of %s starts on %s, but the one at %s %s.",
			row.Name, row.From.Format(time.DateOnly), before.At(&before.To), ends),
		"End the earlier contract the day before. If these are two people, give them different names.")
}

// personal are the columns of Researchers that are about the person and not the contract. The first row holds them.
var personal = slices.DeleteFunc(schema.Columns(reflect.TypeFor[templates.Researcher]()), func(c schema.Column) bool {
	ofContract := []string{"To", "AnnualSalary", "MonthlySalary", "HourlyCost", "FTE", "HoursPerMonth", "OnCosts"}
	return c.Key || c.Kind == schema.List || slices.Contains(ofContract, c.Field.Name)
})

// checkSamePerson reports what a later contract says otherwise about the person: as an error, if it is a figure.
func (c *checker) checkSamePerson(first, row *templates.Researcher) {
	for _, column := range personal {
		field := func(r *templates.Researcher) any {
			return reflect.ValueOf(r).Elem().FieldByIndex(column.Field.Index).Addr().Interface()
		}
		if !row.Has(field(row)) || !first.OK() || reflect.DeepEqual(field(first), field(row)) {
			continue
		}
		report := c.AddWarning
		if column.Kind.IsNumber() {
			report = c.AddError
		}
		report(xlsx.CodeConflict, row.At(field(row)),
			fmt.Sprintf("%s differs from the first contract's at %s, which holds for all contracts of %s.",
				column.Header, first.At(field(first)), row.Name),
			"Type it in the first contract's row. Leave it blank, or the same, in later ones.")
	}
}

// A salary is the pay that a row states for a year.
type salary struct {
	amount float64
	at     xlsx.Ref
}

// salaryOf returns nil if a row has neither an annual nor a monthly salary.
func (c *checker) salaryOf(row *xlsx.Row, annual, monthly **float64) *salary {
	switch {
	case *annual == nil && *monthly == nil:
		return nil
	case *annual == nil:
		return &salary{12 * **monthly, row.At(monthly)}
	case *monthly != nil && !agree(**annual/12, **monthly) && c.isNew(xlsx.CodeConflict, row.At(monthly)):
		c.AddError(xlsx.CodeConflict, row.At(monthly),
			fmt.Sprintf("Twelve times this Monthly salary is %s, but the Annual salary at %s is %s.",
				words.Number(12***monthly, 2), row.At(annual), words.Number(**annual, 2)),
			"Keep only one of them. With 13 or 14 payments a year, keep the Annual salary.")
	}
	return &salary{**annual, row.At(annual)}
}

// isAsPaid reports whether a salary is for its FTE, and asks if that matters and is not said.
func (c *checker) isAsPaid(s *salary, fte float64) bool {
	settings := &c.in.Settings
	isUnsaid := settings.SalariesAre == "" && settings.OK(&settings.SalariesAre) && !c.Incomplete("Settings")
	if isUnsaid && 0 < fte && fte < 1 && s.amount > 0 && c.isNew(xlsx.CodeAmbiguous, xlsx.Ref{Sheet: "Settings"}) {
		c.AddError(xlsx.CodeAmbiguous, s.at,
			fmt.Sprintf("This salary goes with an FTE of %s, so it may be what is paid, or what full time would earn.",
				words.Number(fte, 3)),
			`On the Settings sheet, set Salaries are to "as paid" or to "full-time".`)
	}
	return settings.SalariesAre == "as paid"
}

// contractOf works out the hours and hourly cost that a row leaves blank.
func (c *checker) contractOf(row *templates.Researcher) portfolio.Contract {
	full := c.scale.FullMonth()
	k := portfolio.Contract{
		From: row.From, To: lastDay(row.To), HourlyCost: row.HourlyCost, HoursPerMonth: row.HoursPerMonth,
		Pay:    portfolio.Pay{FTE: valueOr(row.FTE, 0), OnCosts: valueOr(row.OnCosts, c.in.Settings.OnCosts)},
		Source: row.At(&row.HoursPerMonth).String(),
	}
	if !row.Has(&row.HoursPerMonth) {
		k.HoursPerMonth, k.Pay.ByFTE, k.Source = valueOr(row.FTE, 1)*full, true, row.At(&row.FTE).String()
	}
	if !row.OK() {
		return k
	}
	c.checkTime(row)
	fte := cmp.Or(k.Pay.FTE, min(1, k.HoursPerMonth/full))
	perSalary := (1 + k.Pay.OnCosts) / (12 * full) // the cost of an hour for each unit of full-time salary
	if k.HoursPerMonth > 0 {
		perSalary = fte * (1 + k.Pay.OnCosts) / (12 * k.HoursPerMonth)
	}
	if row.Has(&row.HourlyCost) {
		c.warnOfUnusedSalary(&row.Row, &row.HourlyCost, &row.AnnualSalary, &row.MonthlySalary)
	} else if s := c.salaryOf(&row.Row, &row.AnnualSalary, &row.MonthlySalary); s != nil {
		k.HourlyCost, k.Pay.Salary, k.Pay.Source = s.amount*perSalary, s.amount, s.at.String()
		if k.Pay.AsPaid = c.isAsPaid(s, fte); k.Pay.AsPaid {
			k.HourlyCost /= cmp.Or(fte, 1)
		}
	}
	return k
}

// checkTime reports hours and an FTE that do not go together, and hours that may have been meant to be there.
func (c *checker) checkTime(row *templates.Researcher) {
	const longWeek = 1.25 // 40 hours in each of 52 weeks are 1.21 times 1,720
	hasHours, at := row.Has(&row.HoursPerMonth), row.At(&row.FTE)
	switch {
	case hasHours && row.FTE != nil && *row.FTE == 0 && row.HoursPerMonth > 0 && !row.Has(&row.HourlyCost):
		if c.isNew(xlsx.CodeConflict, at) {
			c.AddError(xlsx.CodeConflict, at,
				fmt.Sprintf("The FTE is 0, but there are Hours per month at %s.", row.At(&row.HoursPerMonth)),
				"Correct one of the two, or leave one blank.")
		}
	case hasHours && row.FTE != nil && *row.FTE < 1 && row.HoursPerMonth > longWeek*c.scale.FullMonth()**row.FTE:
		if c.isNew(xlsx.CodeConflict, at) {
			c.AddWarning(xlsx.CodeConflict, at,
				fmt.Sprintf("An FTE of %s makes %s a month, but Hours per month at %s is %s, and that counts.",
					words.Number(*row.FTE, 3), words.Hours(c.scale.FullMonth()**row.FTE), row.At(&row.HoursPerMonth),
					words.Number(row.HoursPerMonth, 2)),
				"If those are the hours of a full-time post, clear them and set Full-time hours per year.")
		}
	case row.FTE != nil && *row.FTE > 0 && *row.FTE <= 0.01: // as when 1 is typed into a cell that shows percentages
		if c.isNew(xlsx.CodeOutOfRange, at) {
			c.AddWarning(xlsx.CodeOutOfRange, at, fmt.Sprintf("This FTE is only %s of a post.", words.Percent(*row.FTE)),
				"For full time, type 100%.")
		}
	case !hasHours && row.FTE == nil && row.Has(&row.HourlyCost):
		if at = row.At(&row.HoursPerMonth); c.isNew(xlsx.CodeMissingValue, xlsx.Ref{Sheet: at.Sheet}) {
			c.AddWarning(xlsx.CodeMissingValue, at,
				fmt.Sprintf("%s has neither an FTE nor Hours per month. Anyone without counts as full time, %s a month.",
					row.Name, words.Hours(c.scale.FullMonth())),
				"Fill in one of them.")
		}
	}
}

// warnOfUnusedSalary is no error, because offices keep salaries beside the hourly costs that they worked out from them.
func (c *checker) warnOfUnusedSalary(row *xlsx.Row, cost any, annual, monthly **float64) {
	if *annual == nil && *monthly == nil {
		return
	}
	if at := row.At(cost); c.isNew(xlsx.CodeUnused, xlsx.Ref{Sheet: at.Sheet}) {
		c.AddWarning(xlsx.CodeUnused, at,
			"This row has both an Hourly cost and a salary. Wherever that is so, the Hourly cost counts.",
			"Clear the Hourly cost to have it worked out from the salary, or clear the salary.")
	}
}

// changeOf turns a row of Availability into a change of r's terms.
func (c *checker) changeOf(d change, r *portfolio.Researcher) portfolio.Availability {
	row := d.row
	a := portfolio.Availability{Months: d.months, HoursPerMonth: row.HoursPerMonth, HourlyCost: row.HourlyCost,
		FTE: row.FTE, Source: cmp.Or(sourceOf(&row.Row, &row.HoursPerMonth), sourceOf(&row.Row, &row.FTE))}
	if row.HourlyCost != nil {
		c.warnOfUnusedSalary(&row.Row, &row.HourlyCost, &row.AnnualSalary, &row.MonthlySalary)
		return a
	}
	s := c.salaryOf(&row.Row, &row.AnnualSalary, &row.MonthlySalary)
	if s == nil {
		return a
	}
	a.Salary, a.SalarySource = &s.amount, s.at.String()
	if fte := valueOr(row.FTE, 0); fte > 0 { // a salary as paid is for the FTE beside it
		a.AsPaid = c.isAsPaid(s, fte)
		return a
	}
	for _, fte := range contractFTEs(r, d.months) {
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
func (v *view) warnOfChanges(r *portfolio.Researcher, all []change) {
	for i, d := range all {
		if !v.isOwnOrBase(d.row.Scenario) {
			continue
		}
		isLater := func(k portfolio.Contract) bool { return portfolio.MonthOf(k.From) > d.months.First }
		k := slices.IndexFunc(r.Renewals, isLater)
		if k >= 0 && d.months.Last == portfolio.Latest {
			v.AddWarning(xlsx.CodeConflict, d.row.At(&d.row.To),
				fmt.Sprintf("This change has no end, so it also overrides the contract of %s from %s.",
					r.Name, r.Renewals[k].From.Format(time.DateOnly)),
				"If the new contract's own terms should hold, give this row a To before it.")
		}
		hasOtherFTE := func(a portfolio.Availability) bool { return a.FTE != nil && a.Months.Contains(d.months.First) }
		if a := r.Changes[i]; a.AsPaid && valueOr(a.FTE, 0) == 0 && slices.ContainsFunc(r.Changes, hasOtherFTE) {
			v.AddWarning(xlsx.CodeAmbiguous, d.row.At(&d.row.FTE),
				fmt.Sprintf("The salary at %s is read as the pay for the FTE of the contract, although %s then has another.",
					a.SalarySource, r.Name),
				"If it is the pay for that other FTE, type the FTE in this row too.")
		}
	}
}
