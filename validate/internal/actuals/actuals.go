// Package actuals turns the Actuals sheet and timesheet exports into booked hours. Its steps are: read each source
// (sources.go), match its names (match.go), count once what several sources give for the same days (coverage.go,
// reconcile.go), and add the hours up by work package (book.go), dividing those that name none (divide.go).
package actuals

import (
	"slices"

	"grantplan/portfolio"
	"grantplan/templates"
	"grantplan/validate/internal/check"
	"grantplan/validate/internal/dates"
	"grantplan/validate/internal/timesheet"
	"grantplan/xlsx"
)

// Input is the hours to book, and what they can be booked on.
type Input struct {
	Rows   *templates.Input   // for the Actuals sheet, the settings and each Also known as
	Tables []*timesheet.Table // of the exports

	Portfolio             *portfolio.Portfolio // so far without Actuals; it is not changed
	Researchers, Projects *xlsx.Names
	Dates                 []dates.Project // by ProjectID
	PlanFromPlace         string          // where Plan from was set, for a remedy
}

// A Result is the booked hours, and what became of the hours of each source.
type Result struct {
	Actuals []portfolio.Actual // by work package, researcher and month
	Cells   []Cells            // for each of Actuals
	Sources []portfolio.Source
}

// Cells are where the first entry of an Actual has its hours and its month.
type Cells struct{ Hours, Month xlsx.Ref }

// Book books the hours of the Actuals sheet and of the exports, and accounts for every hour of each.
func Book(in Input, problems *check.Problems) Result {
	names, planFrom := newDirectory(in, problems), in.Portfolio.Settings.PlanFrom
	sources := readSources(in, names, problems)
	if planFrom == portfolio.Earliest {
		requirePlanFrom(&in.Rows.Settings, sources, problems)
	}
	sums := matcher{problems, names, planFrom}.match(sources)
	for _, s := range sources {
		s.covers = coverageOf(s, names)
	}
	warnOfEarlyEnds(sources, planFrom, problems)
	r := reconciler{Problems: problems, names: names, sources: sources}
	sums = r.countOnce(sums)
	r.checkCorrections(sums)
	for _, s := range sources {
		s.listUncounted(sums, problems.HasErrors())
	}

	var result Result
	result.Actuals, result.Cells = booker{problems, names, in.Portfolio, in.PlanFromPlace}.book(sums)
	for _, s := range sources {
		result.Sources = append(result.Sources, s.account())
	}
	return result
}

func requirePlanFrom(settings *templates.Settings, sources []*source, problems *check.Problems) {
	if !settings.OK(&settings.PlanFrom) || problems.Incomplete("Settings") {
		return
	}
	if i := slices.IndexFunc(sources, func(s *source) bool { return len(s.sums) > 0 }); i >= 0 {
		problems.AddError(xlsx.CodeMissingValue, sources[i].sums[0].MonthAt,
			"There are Actuals, but the setting Plan from is blank.",
			`On the Settings sheet, set Plan from to the first month that is not yet booked, or to "this month".`)
	}
}
