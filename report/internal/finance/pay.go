package finance

import (
	"fmt"
	"math"
	"slices"

	"grantplan/internal/account"
	"grantplan/internal/words"
	"grantplan/internal/workbook/layout"
	"grantplan/portfolio"
	"grantplan/report/internal/phrase"
	"grantplan/report/internal/sheet"
)

// SalaryCaps says how much of the firm work the institution pays for because of them.
func SalaryCaps(l *account.Ledger) string {
	over := l.OverCap[account.Firm].Sum(portfolio.Always())
	if account.ToCent(over) == 0 {
		return ""
	}
	sentence := "Besides, the institution pays " + phrase.Money(l, l.Money(over.Cents)) +
		" of salaries over funders' caps"
	if booked := l.OverCap[account.Firm].Sum(l.Past); booked.Cents != 0 {
		sentence += ", of which " + phrase.Money(l, l.Money(booked.Cents)) + " is for booked hours"
	}
	return sentence + "."
}

// The fields of the table of hourly costs that its formula uses.
const (
	salaryField = 3 + iota
	salaryFTEField
	statedRateField
	raiseField
	onCostsField
	perMonthField
	fullMonthField
)

// addHourlyCosts shows how each hourly cost was worked out, as a live formula.
func addHourlyCosts(b *sheet.Book, l *account.Ledger, page *layout.Page, all [][]account.PayRun) {
	const firstRows = 20
	hasRates := slices.ContainsFunc(slices.Concat(all...), func(r account.PayRun) bool {
		return r.Source == "" && !r.Shared
	})
	page.KeepTogether(firstRows)
	page.Heading(b.InCurrency("How each person's cost is worked out"))
	note := "Per hour = yearly salary ÷ the FTE that it is for × (1 + raises) × (1 + on-costs) ÷ 12 ÷ the hours of a " +
		"full-time month. So a full month's hours cost just that month's pay with on-costs."
	note += " A part month has only its days' hours."
	if len(l.Portfolio.Scenarios) > 0 {
		note += " A scenario that changes someone's terms is not shown."
	}
	page.Note(note)
	figure := func(title string, format layout.Format) layout.Field {
		return layout.Field{Title: title, Format: format}
	}
	t := page.Table(sheet.TextField("Researcher"), sheet.MonthField("From"), sheet.MonthField("To"),
		figure("Salary", layout.FormatMoney), figure("For FTE", layout.FormatHours),
		sheet.OnlyIf(hasRates, figure("Or rate", layout.FormatRate)),
		figure("Raises", layout.FormatPercent.With(2)), figure("On-costs", layout.FormatPercent.With(2)),
		sheet.OnlyIf(l.AimsAtSalaries(), figure("Per month", layout.FormatMoney)),
		figure("Full time", layout.FormatHours), figure("Per hour", layout.Decimals(4)),
		figure("FTE", layout.FormatHours), figure("Hours", layout.FormatHours), sheet.TextField("From cell"))
	for i, runs := range all {
		t.Section()
		for _, run := range runs {
			t.Add(payRow(l.People[i].Researcher, run)...)
		}
	}
}

func payRow(r *portfolio.Researcher, run account.PayRun) []layout.Value {
	row := make([]layout.Value, fullMonthField+1)
	row[0], row[1], row[2] = layout.Str(r.Name), layout.MonthCell(run.Months.First), layout.MonthCell(run.Months.Last)
	row[perMonthField] = layout.Num(account.RoundTo(run.Cost, 2)).Bold()
	growth := math.Pow(1+r.Scale.Raise, float64(run.Raises))
	rate, note := layout.Num(run.HourlyCost), run.Source
	switch {
	case run.Shared:
		note = "Both, by hours"
	case run.Source == "":
		row[statedRateField], row[raiseField] = layout.Num(run.Stated), layout.Num(growth-1)
		rate = layout.Formula(fmt.Sprintf("{%d}*(1+{%d})", statedRateField, raiseField), run.HourlyCost)
	default:
		row[salaryField], row[salaryFTEField] = layout.Num(run.Stated), layout.Num(run.StatedFTE)
		row[raiseField], row[onCostsField] = layout.Num(growth-1), layout.Num(run.OnCosts)
		row[fullMonthField] = layout.Num(run.PerFTE)
		rate = layout.Formula(fmt.Sprintf("{%d}/{%d}*(1+{%d})*(1+{%d})/12/{%d}",
			salaryField, salaryFTEField, raiseField, onCostsField, fullMonthField), run.HourlyCost)
	}
	return slices.Concat(row, []layout.Value{
		rate.Bold(), layout.Num(run.FTE), layout.Num(run.Hours * run.Employed), layout.Str(note).Quiet(),
	})
}

// SalaryBasis says how part-timers' salaries were read, as the other reading would give quite other costs.
func SalaryBasis(l *account.Ledger) string {
	for i := range l.People {
		person := &l.People[i]
		for w := range person.Workings(person.ByClass[account.Firm].Extent().First) {
			if w.Source == "" || w.FTE == 0 || w.FTE == 1 || w.Stated == 0 || len(person.ByClass[account.Firm]) == 0 {
				continue
			}
			basis := "for full time"
			if w.StatedFTE < 1 {
				basis = "as paid"
			}
			return fmt.Sprintf("Salaries are read %s: %s, at an FTE of %s, costs %s a month with on-costs of %s.", basis,
				person.Name, words.Number(w.FTE, 3), phrase.Money(l, w.Cost), words.Percent(w.OnCosts))
		}
	}
	return ""
}
