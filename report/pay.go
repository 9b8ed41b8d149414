package report

import (
	"fmt"
	"math"
	"slices"

	"grantplan/internal/words"
	"grantplan/internal/workbook/layout"
	"grantplan/portfolio"
)

// A payRun is months in which one working holds for a researcher.
type payRun struct {
	months portfolio.Span
	portfolio.Working
	shared bool // by two contracts, whose runs come just before; only Terms is set
}

// payRuns returns how r's hourly cost comes about in each of some months in which r is employed.
func payRuns(r *portfolio.Researcher, months portfolio.Span) (runs []payRun) {
	for span := range steadySpans(r, months) {
		contracts := 0
		for w := range r.Workings(span.First) {
			if w.Employed == 0 {
				continue
			}
			contracts++
			if last := len(runs) - 1; last >= 0 && runs[last].Working == w && runs[last].months.Last+1 == span.First {
				runs[last].months.Last = span.Last
			} else {
				runs = append(runs, payRun{months: span, Working: w})
			}
		}
		if contracts > 1 {
			runs = append(runs, payRun{span, portfolio.Working{Terms: r.Terms(span.First), Employed: 1}, true})
		}
	}
	return runs
}

// payRuns returns the runs of everyone who has work, or nil if every hourly cost is simply as it was typed.
func (l *ledger) payRuns() (all [][]payRun) {
	workedOut := false
	for i := range l.people {
		person, months := &l.people[i], portfolio.Span{First: 1}
		for c := range classes {
			months = months.Hull(person.account[c].extent())
		}
		var runs []payRun
		if months.Len() > 0 {
			runs = payRuns(person.Researcher, months)
		}
		all = append(all, runs)
		workedOut = workedOut ||
			slices.ContainsFunc(runs, func(r payRun) bool { return r.Source != "" || r.Raises > 0 || r.shared })
	}
	if !workedOut {
		return nil
	}
	return all
}

// The fields of the table of hourly costs that its formula uses.
const (
	salaryField = 3 + iota
	salaryFTEField
	statedRateField
	raiseField
	onCostsField
	fullMonthField
)

// addHourlyCosts shows how each hourly cost was worked out, as a live formula.
func (b *book) addHourlyCosts(page *layout.Page) {
	all := b.payRuns()
	if all == nil {
		return
	}
	hasRates := slices.ContainsFunc(slices.Concat(all...), func(r payRun) bool { return r.Source == "" && !r.shared })
	page.Heading(b.inCurrency("How each hourly cost is worked out"))
	note := "Per hour = yearly salary ÷ the FTE that it is for × (1 + raises) × (1 + on-costs) ÷ 12 ÷ the hours of a " +
		"full-time month. So a full month's hours cost just that month's pay with on-costs."
	note += " A part month has only its days' hours."
	if len(b.p.Scenarios) > 0 {
		note += " A scenario that changes someone's terms is not shown."
	}
	page.Note(note)
	figure := func(title string, format layout.Format) layout.Field {
		return layout.Field{Title: title, Format: format}
	}
	t := page.Table(textField("Researcher"), monthField("From"), monthField("To"),
		figure("Salary", layout.FormatMoney), figure("For FTE", layout.FormatHours),
		onlyIf(hasRates, figure("Or rate", layout.FormatRate)),
		figure("Raises", layout.FormatPercent.With(2)), figure("On-costs", layout.FormatPercent.With(2)),
		figure("Full time", layout.FormatHours), figure("Per hour", layout.Decimals(4)),
		figure("FTE", layout.FormatHours), figure("Hours", layout.FormatHours), textField("From cell"))
	for i, runs := range all {
		t.Section()
		for _, run := range runs {
			t.Add(payRow(b.people[i].Researcher, run)...)
		}
	}
}

func payRow(r *portfolio.Researcher, run payRun) []layout.Value {
	row := make([]layout.Value, fullMonthField+1)
	row[0], row[1], row[2] = layout.Str(r.Name), layout.MonthCell(run.months.First), layout.MonthCell(run.months.Last)
	growth := math.Pow(1+r.Scale.Raise, float64(run.Raises))
	rate, note := layout.Num(run.HourlyCost), run.Source
	switch {
	case run.shared:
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

// salaryBasis says how part-timers' salaries were read, as the other reading would give quite other costs.
func (r *Report) salaryBasis() string {
	for i := range r.people {
		person := &r.people[i]
		for w := range person.Workings(person.account[firm].extent().First) {
			if w.Source == "" || w.FTE == 0 || w.FTE == 1 || w.Stated == 0 || len(person.account[firm]) == 0 {
				continue
			}
			basis := "for full time"
			if w.StatedFTE < 1 {
				basis = "as paid"
			}
			return fmt.Sprintf("Salaries are read %s: %s, at an FTE of %s, costs %s a month with on-costs of %s.", basis,
				person.Name, words.Number(w.FTE, 3), r.inMoney(w.Cost), words.Percent(w.OnCosts))
		}
	}
	return ""
}
