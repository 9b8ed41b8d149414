package screen

import (
	"fmt"
	"slices"

	"grantplan/internal/account"
	"grantplan/internal/overview"
	"grantplan/internal/words"
	"grantplan/internal/workbook/layout"
	"grantplan/report/internal/finance"
	"grantplan/report/internal/phrase"
)

// Balances returns the charts and tables of the sheet Balances, and a note on what is left out.
func Balances(l *account.Ledger) (all []overview.Balance, note string) {
	forecasts := finance.ShownForecasts(l)
	for _, f := range forecasts[:min(len(forecasts), finance.MostForecastCharts)] {
		if len(f.Months) <= mostMonths {
			all = append(all, balanceOf(l, f))
		}
	}
	if len(all) < len(forecasts) {
		note = fmt.Sprintf("This shows at most %d projects of up to %d years. The workbook has more.",
			finance.MostForecastCharts, mostMonths/12)
	}
	return all, note
}

func balanceOf(l *account.Ledger, f *account.Forecast) overview.Balance {
	b := overview.Balance{
		Project: finance.ForecastTitle(f), Months: f.Project.Fund.Months, Table: balanceTable(l, f),
		Sentence: finance.RunsOutOf(l, f),
	}
	planned, standing := []float64{f.Project.Fund.Opening}, []float64{f.Project.Fund.Opening}
	for i := range f.Months {
		planned, standing = append(planned, f.Months[i].Planned.Balance), append(standing, f.Months[i].AsItStands.Balance)
	}
	ends := "Under the plan it ends with " + phrase.Money(l, f.Planned.End)
	if f.AsItStands == nil {
		standing = nil
	} else {
		ends += ", and as it stands with " + phrase.Money(l, f.AsItStands.End)
	}
	b.Ends = ends + "."
	both := slices.Concat(planned, standing, []float64{0})
	lowest, highest := slices.Min(both), max(slices.Max(both), 1)
	height := func(balance float64) float64 { return (balance - lowest) / (highest - lowest) }
	for _, balance := range planned {
		b.Planned = append(b.Planned, height(balance))
	}
	for _, balance := range standing {
		b.AsItStands = append(b.AsItStands, height(balance))
	}
	b.Zero, b.Highest = height(0), words.Fixed(highest, 0)
	return b
}

// A balanceColumn is a column of a project's months.
type balanceColumn struct {
	title     string
	figure    func(*account.MoneyMonth) float64
	isBalance bool
}

func balanceTable(l *account.Ledger, f *account.Forecast) overview.Table {
	type month = account.MoneyMonth
	columns := []balanceColumn{
		{title: "Instalments", figure: func(m *month) float64 { return m.Instalments }},
		{title: "Pay", figure: func(m *month) float64 { return m.Planned.Pay }},
		{title: "Tuition", figure: func(m *month) float64 { return m.Planned.Tuition }},
		{title: "Other costs", figure: func(m *month) float64 { return m.Planned.Other }},
		{title: "Indirect costs", figure: func(m *month) float64 { return m.Planned.Indirect }},
		{title: "Balance", figure: func(m *month) float64 { return m.Planned.Balance }, isBalance: true},
	}
	if f.AsItStands != nil {
		columns = append(columns, balanceColumn{
			title: "As it stands", figure: func(m *month) float64 { return m.AsItStands.Balance }, isBalance: true,
		})
	}
	columns = slices.DeleteFunc(columns, func(c balanceColumn) bool {
		return !c.isBalance && !slices.ContainsFunc(f.Months, func(m month) bool { return c.figure(&m) != 0 })
	})
	t := overview.Table{Note: finance.ForecastNote(l, f), Header: []string{"Month"}, Labels: 1}
	for _, c := range columns {
		t.Header = append(t.Header, c.title)
	}
	for i := range f.Months {
		m := &f.Months[i]
		cells := []overview.Cell{{Text: m.Month.String()}}
		if l.Past.Contains(m.Month) {
			cells[0].Fill = layout.FillBooked
		}
		for _, c := range columns {
			cell := overview.Cell{Text: words.Fixed(c.figure(m), 2)}
			if c.isBalance && c.figure(m) < 0 {
				cell.Fill = layout.FillBad
			}
			cells = append(cells, cell)
		}
		t.Rows = append(t.Rows, overview.Row{Cells: cells})
	}
	return t
}
