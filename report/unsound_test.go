package report_test

import (
	"errors"
	"io"
	"math"
	"strings"
	"testing"

	"grantplan/formulate"
	"grantplan/internal/dev/generate"
	"grantplan/portfolio"
	"grantplan/report"
)

func TestUnsoundPortfolioIsAnErrorEverywhere(t *testing.T) {
	type pf = portfolio.Portfolio
	for want, spoil := range map[string]func(*pf){
		"Projects[0].Funder is 0, but there are 0 funders": func(p *pf) { p.Funders, p.Projects[0].Funder = nil, 0 },

		"Packages[0].Project is 99":      func(p *pf) { p.Packages[0].Project = 99 },
		"Packages[0].Team[0] is -1":      func(p *pf) { p.Packages[0].Team = []portfolio.ResearcherID{-1} },
		"Packages[0].Team is not in":     func(p *pf) { p.Packages[0].Team = []portfolio.ResearcherID{1, 0} },
		"Packages[0].Months.First is -5": func(p *pf) { p.Packages[0].Months.First = -5 },
		"Packages[0].Hours is NaN":       func(p *pf) { p.Packages[0].Hours = math.NaN() },
		"Project is Absent":              func(p *pf) { p.Projects[0].Absent = true },
		"Targets[0].Researcher is 999":   func(p *pf) { p.Projects[0].Targets[0].Researcher = 999 },
		"Targets has two":                func(p *pf) { p.Projects[0].Targets = []portfolio.Target{{}, {}} },
		"a Probability from 0 to 1":      func(p *pf) { p.Projects[0].Probability = 50 },
		"Researchers[0] has a negative":  func(p *pf) { p.Researchers[0].HoursPerMonth = -1 },
		"Scenarios[0] does not list":     func(p *pf) { p.Scenarios[0].Packages = nil },
		"Scenarios[0].Probability":       func(p *pf) { p.Scenarios[0].Probability = 2 },
		"Funders[0].YearStart is 0":      func(p *pf) { p.Funders[0].YearStart = 0 },
		"Actuals[0].Package is 999":      func(p *pf) { p.Actuals[0].Package = 999 },
		"Actuals[0] is not before":       func(p *pf) { p.Actuals[0].Month = p.Settings.PlanFrom },
		"needs a positive TargetWeight":  func(p *pf) { p.Settings.TargetWeight = 0 },
		"has a researcher who is Absent": func(p *pf) { p.Actuals, p.Researchers[p.Packages[0].Team[0]].Absent = nil, true },
	} {
		p := generate.Crowded(generate.Options{Projects: 4, Rules: true, Booked: true, Scenarios: true})
		if err := p.Check(); err != nil {
			t.Fatal(err)
		}
		spoil(p)
		_, solveErr := formulate.Solve(t.Context(), p, formulate.Options{})
		r := report.New(report.Input{Portfolio: p, Result: &portfolio.Result{Status: portfolio.Optimal}})
		for _, err := range []error{
			solveErr, formulate.Export(io.Discard, p, formulate.Options{}), r.Err(), r.CSV(io.Discard), r.Workbook(io.Discard),
		} {
			if !errors.Is(err, portfolio.ErrUnsound) || !strings.Contains(err.Error(), want) {
				t.Errorf("got %v, want %q", err, want)
			}
		}
		if !strings.Contains(r.Message(), want) || r.Summary().Status != portfolio.Stopped {
			t.Errorf("%s: the report says %q", want, r.Message())
		}
		if m := report.Measure(p, &portfolio.Plan{}); !math.IsNaN(m.TargetDeviation) {
			t.Errorf("%s: the metrics are %v", want, m)
		}
	}
}

func TestReportRefusesWhatIsMissingOrForeign(t *testing.T) {
	p := generate.Paper(2, 1)
	foreign := &portfolio.Result{Plan: portfolio.Plan{Lines: []portfolio.Line{{Package: 999}}}}
	for _, in := range []report.Input{{}, {Portfolio: p}, {Portfolio: p, Result: foreign}} {
		if err := report.New(in).Workbook(io.Discard); !errors.Is(err, portfolio.ErrUnsound) {
			t.Errorf("got %v", err)
		}
	}
}
