package validate

import (
	"grantplan/portfolio"
	"grantplan/validate/internal/actuals"
	"grantplan/validate/internal/closed"
	"grantplan/validate/internal/timesheet"
	"grantplan/xlsx"
)

// addActuals books the hours of the Actuals sheet and of the exports.
func (c *checker) addActuals(tables []*timesheet.Table, planFromPlace string) {
	booked := actuals.Book(actuals.Input{
		Rows: c.in, Tables: tables, Portfolio: &c.p, Researchers: c.researchers, Projects: c.projects,
		Dates: c.views[0].dates, PlanFromPlace: planFromPlace,
	}, c.Problems)
	c.p.Actuals, c.p.Sources = booked.Actuals, booked.Sources
	for i, cells := range booked.Cells {
		c.bookedAt = append(c.bookedAt, cells.Hours)
		c.shared.extent.addMonth(booked.Actuals[i].Month, cells.Month)
	}
}

func (c *checker) warnOfClosedMonths() {
	base := &c.layers[0]
	closed.Warn(closed.Input{
		Portfolio: &c.p, Researchers: base.researchers, Projects: base.projects, Funders: c.in.Funders,
		BudgetsAt: c.views[0].budgetsAt, BookedAt: c.bookedAt,
		PackageEnd: func(id portfolio.PackageID) xlsx.Ref {
			w := base.packages[id]
			return w.At(&w.End)
		},
	}, c.Diagnostics)
}
