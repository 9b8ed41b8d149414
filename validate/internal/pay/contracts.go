package pay

import (
	"cmp"
	"fmt"
	"reflect"
	"slices"
	"time"

	"grantplan/internal/words"
	"grantplan/internal/workbook/schema"
	"grantplan/portfolio"
	"grantplan/templates"
	"grantplan/validate/internal/check"
	"grantplan/xlsx"
)

// lastDay reads a To on the first of a month as that whole month, because Excel stores a typed month that way.
func lastDay(to time.Time) time.Time {
	if to.IsZero() || to.Day() != 1 {
		return to
	}
	return portfolio.MonthOf(to).LastDay()
}

// CheckOrder reports a To that lies before its From, and then returns false.
func CheckOrder(row *xlsx.Row, from, to *time.Time, problems *check.Problems) bool {
	if to.IsZero() || !lastDay(*to).Before(*from) {
		return true
	}
	problems.AddError(xlsx.CodeOrder, row.At(to), fmt.Sprintf("This ends on %s, before it starts on %s at %s.",
		lastDay(*to).Format(time.DateOnly), from.Format(time.DateOnly), row.At(from)), "Correct one of the two dates.")
	return false
}

// OrderContracts sorts one person's rows by their dates, and reports those that overlap or contradict the first.
func OrderContracts(rows []*templates.Researcher, problems *check.Problems) {
	slices.SortStableFunc(rows, func(a, b *templates.Researcher) int { return a.From.Compare(b.From) })
	for k := 1; k < len(rows); k++ {
		checkRenewal(rows[k-1], rows[k], problems)
		checkSamePerson(rows[0], rows[k], problems)
		warnOfBlankSalaryMonths(rows[k-1], rows[k], problems)
	}
}

// warnOfBlankSalaryMonths tells of a renewal that may have been meant to keep the Salary months before it.
func warnOfBlankSalaryMonths(before, row *templates.Researcher, problems *check.Problems) {
	wasShorter := 0 < before.SalaryMonths && before.SalaryMonths < 12
	if wasShorter && row.SalaryMonths == 0 && row.AnnualSalary != nil && row.OK() {
		problems.AddWarning(xlsx.CodeMissingValue, row.At(&row.SalaryMonths),
			fmt.Sprintf("Salary months is blank, so this Annual salary pays for 12 months, and the one before it for %s.",
				words.Number(before.SalaryMonths, 2)),
			"Fill it in for each contract.")
	}
}

func checkRenewal(before, row *templates.Researcher, problems *check.Problems) {
	if !before.OK(&before.From, &before.To) || !row.OK(&row.From) ||
		!before.To.IsZero() && lastDay(before.To).Before(row.From) {
		return
	}
	ends := "has no end"
	if !before.To.IsZero() {
		ends = "runs until " + lastDay(before.To).Format(time.DateOnly)
	}
	problems.AddError(xlsx.CodeOverlap, row.At(&row.From),
		fmt.Sprintf("This contract of %s starts on %s, but the one at %s %s.",
			row.Name, row.From.Format(time.DateOnly), before.At(&before.To), ends),
		"End the earlier contract the day before. If these are two people, give them different names.")
}

// personColumns are the columns of Researchers that are about the person, not the contract. The first row holds them.
var personColumns = slices.DeleteFunc(schema.Columns(reflect.TypeFor[templates.Researcher]()), isNotAboutPerson)

func isNotAboutPerson(c schema.Column) bool {
	ofContract := []string{"To", "AnnualSalary", "MonthlySalary", "HourlyCost", "FTE", "HoursPerMonth", "HoursPerDay",
		"OnCosts", "SalaryMonths"}
	return c.Key || c.Kind == schema.List || slices.Contains(ofContract, c.Field.Name)
}

// checkSamePerson reports what a later contract says otherwise about the person: as an error, if it is a figure.
func checkSamePerson(first, row *templates.Researcher, problems *check.Problems) {
	for _, column := range personColumns {
		field := func(r *templates.Researcher) any {
			return reflect.ValueOf(r).Elem().FieldByIndex(column.Field.Index).Addr().Interface()
		}
		if !row.Has(field(row)) || !first.OK() || reflect.DeepEqual(field(first), field(row)) {
			continue
		}
		report := problems.AddWarning
		if column.Kind.IsNumber() {
			report = problems.AddError
		}
		report(xlsx.CodeConflict, row.At(field(row)),
			fmt.Sprintf("%s differs from the first contract's at %s, which holds for all contracts of %s.",
				column.Header, first.At(field(first)), row.Name),
			"Type it in the first contract's row. Leave it blank, or the same, in later ones.")
	}
}

// readContract works out the hours and hourly cost that a row leaves blank.
func (c Reader) readContract(row *templates.Researcher) portfolio.Contract {
	full := c.Scale.FullMonth()
	k := portfolio.Contract{
		From: row.From, To: lastDay(row.To), HourlyCost: row.HourlyCost, HoursPerMonth: row.HoursPerMonth,
		Pay:    portfolio.Pay{FTE: check.ValueOr(row.FTE, 0), OnCosts: check.ValueOr(row.OnCosts, c.Settings.OnCosts)},
		Source: row.At(&row.HoursPerMonth).String(), HoursPerDay: row.HoursPerDay,
	}
	if !row.Has(&row.HoursPerMonth) {
		k.HoursPerMonth, k.Pay.ByFTE, k.Source = check.ValueOr(row.FTE, 1)*full, true, row.At(&row.FTE).String()
	}
	if !row.OK() {
		return k
	}
	c.checkHoursAndFTE(row)
	fte := cmp.Or(k.Pay.FTE, min(1, k.HoursPerMonth/full))
	c.warnOfShortDay(row, fte)
	perSalary := (1 + k.Pay.OnCosts) / (12 * full) // the cost of an hour for each unit of full-time salary
	if k.HoursPerMonth > 0 {
		perSalary = fte * (1 + k.Pay.OnCosts) / (12 * k.HoursPerMonth)
	}
	if row.Has(&row.HourlyCost) {
		c.warnOfUnusedSalary(&row.Row, &row.HourlyCost, &row.AnnualSalary, &row.MonthlySalary)
	} else if s := c.salaryOf(&row.Row, &row.AnnualSalary, &row.MonthlySalary, row); s != nil {
		k.HourlyCost, k.Pay.Salary, k.Pay.Source = s.amount*perSalary, s.amount, s.at.String()
		k.Pay.AsPaid = c.isAsPaid(s, fte)
		if k.Pay.AsPaid {
			k.HourlyCost /= cmp.Or(fte, 1)
		}
	}
	return k
}

// checkHoursAndFTE reports hours and an FTE that do not go together, and a row that has neither.
func (c Reader) checkHoursAndFTE(row *templates.Researcher) {
	const longWeek = 1.25 // 40 hours in each of 52 weeks are 1.21 times 1,720
	hasHours, at := row.Has(&row.HoursPerMonth), row.At(&row.FTE)
	switch {
	case hasHours && row.FTE != nil && *row.FTE == 0 && row.HoursPerMonth > 0 && !row.Has(&row.HourlyCost):
		if c.IsNew(xlsx.CodeConflict, at) {
			c.AddError(xlsx.CodeConflict, at,
				fmt.Sprintf("The FTE is 0, but there are Hours per month at %s.", row.At(&row.HoursPerMonth)),
				"Correct one of the two, or leave one blank.")
		}
	case hasHours && row.FTE != nil && *row.FTE < 1 && row.HoursPerMonth > longWeek*c.Scale.FullMonth()**row.FTE:
		if c.IsNew(xlsx.CodeConflict, at) {
			c.AddWarning(xlsx.CodeConflict, at,
				fmt.Sprintf("An FTE of %s makes %s a month, but Hours per month at %s is %s, and that counts.",
					words.Number(*row.FTE, 3), words.Hours(c.Scale.FullMonth()**row.FTE), row.At(&row.HoursPerMonth),
					words.Number(row.HoursPerMonth, 2)),
				"If those are the hours of a full-time post, clear them and set Full-time hours per year.")
		}
	case row.FTE != nil && *row.FTE > 0 && *row.FTE <= 0.01: // as when 1 is typed into a cell that shows percentages
		if c.IsNew(xlsx.CodeOutOfRange, at) {
			c.AddWarning(xlsx.CodeOutOfRange, at, fmt.Sprintf("This FTE is only %s of a post.", words.Percent(*row.FTE)),
				"For full time, type 100%.")
		}
	case !hasHours && row.FTE == nil && row.Has(&row.HourlyCost):
		at = row.At(&row.HoursPerMonth)
		if c.IsNew(xlsx.CodeMissingValue, xlsx.Ref{Sheet: at.Sheet}) {
			c.AddWarning(xlsx.CodeMissingValue, at,
				fmt.Sprintf("%s has neither an FTE nor Hours per month. Anyone without counts as full time, %s a month.",
					row.Name, words.Hours(c.Scale.FullMonth())),
				"Fill in one of them.")
		}
	}
}

// warnOfShortDay warns of Hours per day that look like a part-timer's own. The FTE already lowers the maximum days, so
// a shorter day would count it twice, and raise the claim.
func (c Reader) warnOfShortDay(row *templates.Researcher, fte float64) {
	const usualDay, shortestUsualDay = 8, 7 // a week of 35 hours
	day, at := row.HoursPerDay, row.At(&row.HoursPerDay)
	isNearerPartTime := day < shortestUsualDay && day < usualDay*(1+fte)/2 && fte < 1
	if day > 0 && (day < check.ShortestDay || isNearerPartTime) && c.IsNew(xlsx.CodeImplausible, at) {
		c.AddWarning(xlsx.CodeImplausible, at,
			fmt.Sprintf("A day of %s looks like a part-timer's, but Hours per day is for full time. "+
				"It gives %s %s times the days, and the claim, that a day of %d hours would.",
				words.Hours(day), row.Name, words.Number(usualDay/day, 2), usualDay),
			"Type the hours of a full-time day, or leave it blank. The FTE already allows for part time.")
	}
}
