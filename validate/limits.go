package validate

import (
	"fmt"

	"grantplan/internal/words"
	"grantplan/portfolio"
	"grantplan/xlsx"
)

// The limits on a portfolio. They are checked before anything is allocated for each month or variable.
const (
	maxPackageMonths = 1_200
	maxMonths        = 72_000
	maxVariables     = 50_000_000
	maxScenarioItems = 1_000_000 // each scenario holds a copy of the portfolio
)

// An extent is how large the portfolio is, with the cells that make it so.
type extent struct {
	first, last valueAt
	sum, count  float64 // of the months seen, to tell which end is the outlier
	variables   int     // in the largest setup
	largest     valueAt // the work package with the most
}

// A valueAt is a figure and its cell.
type valueAt struct {
	value int
	at    xlsx.Ref
}

func (e *extent) addMonth(m portfolio.Month, at xlsx.Ref) {
	if e.count == 0 || int(m) < e.first.value {
		e.first = valueAt{int(m), at}
	}
	if int(m) > e.last.value {
		e.last = valueAt{int(m), at}
	}
	e.sum, e.count = e.sum+float64(m), e.count+1
}

// addPackage returns the number of variables that a work package brings.
func (e *extent) addPackage(w *packageRow, p *portfolio.WorkPackage, settings portfolio.Settings) int {
	if p.Months.Len() == 0 {
		return 0
	}
	e.addMonth(p.Months.First, w.At(&w.Start))
	e.addMonth(p.Months.Last, w.At(&w.End))
	variables := settings.Open(p.Months).Len() * len(p.Team)
	if variables > e.largest.value {
		e.largest = valueAt{variables, w.At(&w.End)}
	}
	return variables
}

func (v *view) checkLength(w *packageRow, months portfolio.Span) bool {
	if months.Len() > maxPackageMonths {
		v.AddErrorOnce(xlsx.CodeLimit, w.At(&w.End),
			fmt.Sprintf("%s runs from %s, which is %s; the limit for a work package is %s.",
				w.Name, months, words.Count(months.Len(), "month"), words.Count(maxPackageMonths, "month")),
			"Check the years of its Start and End.")
	}
	return months.Len() <= maxPackageMonths
}

func (c *checker) checkSetupCount() bool {
	in := c.in
	rows := len(in.Researchers) + len(in.Projects) + len(in.WorkPackages) + len(in.Targets) + len(in.Availability) +
		len(in.Budgets) + len(in.Periods) + len(in.OtherCosts) + len(in.Instalments)
	if rows*len(c.p.Scenarios) <= maxScenarioItems {
		return true
	}
	last := &in.Scenarios[len(in.Scenarios)-1]
	c.AddError(xlsx.CodeLimit, last.At(&last.Name),
		fmt.Sprintf("%s times %s is over the limit of %s.", words.Count(len(c.p.Scenarios), "scenario"),
			words.Count(rows, "row"), words.Number(maxScenarioItems, 0)),
		"Keep the likeliest scenarios. For proposals, use a Probability on the Projects sheet instead.")
	return false
}

func (c *checker) checkSize() {
	e := &c.shared.extent
	if months := e.last.value - e.first.value + 1; months > maxMonths {
		outlier, other := e.last, e.first
		if mean := e.sum / e.count; mean-float64(e.first.value) > float64(e.last.value)-mean {
			outlier, other = other, outlier
		}
		c.AddError(xlsx.CodeLimit, outlier.at,
			fmt.Sprintf("With %s here and %s at %s, the plan would span %s; the limit is %s.", portfolio.Month(outlier.value),
				portfolio.Month(other.value), other.at, words.Count(months, "month"), words.Count(maxMonths, "month")),
			"Check the years of both.")
	}
	if e.variables > maxVariables {
		c.AddError(xlsx.CodeLimit, e.largest.at,
			fmt.Sprintf("The plan would have %s (a researcher on a work package in a month); the limit is %s. "+
				"This work package has the most, %s.", words.Count(e.variables, "variable"), words.Number(maxVariables, 0),
				words.Number(float64(e.largest.value), 0)),
			"Name smaller teams under Researchers, set Plan from, or split the workbook.")
	}
}
