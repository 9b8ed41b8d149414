package actuals_test

import (
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"grantplan/portfolio"
	"grantplan/templates"
	"grantplan/validate/internal/actuals"
	"grantplan/validate/internal/check"
	"grantplan/validate/internal/timesheet"
	"grantplan/xlsx"
)

const january portfolio.Month = 2027 * 12

// book books typed rows and exports for Ana Gil, who costs 50 an hour. On SUN, WP2 requires three times the hours
// of WP1. January 2027 is closed.
func book(typed []templates.Actual, exports ...string) (actuals.Result, *xlsx.Diagnostics) {
	d := &xlsx.Diagnostics{}
	year, team := portfolio.Span{First: january, Last: january + 11}, []portfolio.ResearcherID{0}
	in := actuals.Input{
		Rows:        &templates.Input{Actuals: typed},
		Researchers: xlsx.NewNames(d, "researcher", "Researchers"), Projects: xlsx.NewNames(d, "project", "Projects"),
		Portfolio: &portfolio.Portfolio{Settings: portfolio.Settings{PlanFrom: january + 1}, Setup: portfolio.Setup{
			Researchers: []portfolio.Researcher{{Name: "Ana Gil", HoursPerMonth: 100, HourlyCost: 50}},
			Projects:    []portfolio.Project{{Name: "SUN", Probability: 1, Funder: portfolio.NoFunder}},
			Packages: []portfolio.WorkPackage{
				{Name: "WP1", Months: year, Hours: 120, Team: team}, {Name: "WP2", Months: year, Hours: 360, Team: team},
			},
		}},
	}
	in.Researchers.Define("Ana Gil", xlsx.Ref{})
	in.Projects.Define("SUN", xlsx.Ref{})
	for i, entries := range exports {
		open := func() (io.ReadCloser, error) {
			return io.NopCloser(strings.NewReader("Researcher,Project,Task,Date,Hours\n" + entries + "\n")), nil
		}
		in.Tables = append(in.Tables, timesheet.Read(fmt.Sprintf("%d.csv", i), open, timesheet.Terms{}, d)...)
	}
	return actuals.Book(in, check.NewProblems(d)), d
}

func TestBook(t *testing.T) {
	const day = "Ana Gil,SUN,WP1,2027-01-04,8"
	priced := templates.Actual{
		Researcher: "Ana Gil", Project: "SUN", WorkPackage: "WP1", Month: xlsx.When{Month: january}, Hours: 8,
		Cost: new(360.0),
	}
	for _, c := range []struct {
		name    string
		typed   []templates.Actual
		exports []string
		want    []string
		codes   []xlsx.Code
	}{
		{name: "entries add up", exports: []string{day + "\n\"Gil, Ana\",sun,WP1: Surveys,2027-01-05,2"},
			want: []string{"WP1: 10 h for 500"}},
		{name: "the source with costs counts", typed: []templates.Actual{priced}, exports: []string{day},
			want: []string{"WP1: 8 h for 360"}},
		{name: "sources that disagree", exports: []string{day, "Ana Gil,SUN,WP1,2027-01-04,6"},
			want: []string{"WP1: 8 h for 400"}, codes: []xlsx.Code{xlsx.CodeConflict}},
		{name: "a blank task is divided", exports: []string{"Ana Gil,SUN,,2027-01-04,8"},
			want: []string{"WP1: 2 h for 100", "WP2: 6 h for 300"}, codes: []xlsx.Code{xlsx.CodeMissingValue}},
		{name: "an unknown person", exports: []string{"Ben,SUN,WP1,2027-01-04,8"}, codes: []xlsx.Code{xlsx.CodeUnknownName}},
	} {
		t.Run(c.name, func(t *testing.T) {
			result, d := book(c.typed, c.exports...)
			var got []string
			for _, a := range result.Actuals {
				got = append(got, fmt.Sprintf("WP%d: %g h for %g", a.Package+1, a.Hours, a.Cost))
			}
			if !slices.Equal(got, c.want) {
				t.Errorf("got %q, want %q", got, c.want)
			}
			var codes []xlsx.Code
			for _, problem := range d.List() {
				if problem.Code != xlsx.CodeUnbooked { // these exports end early
					codes = append(codes, problem.Code)
				}
			}
			if !slices.Equal(codes, c.codes) {
				t.Errorf("want %v, got:\n%s", c.codes, d.Text(0))
			}
		})
	}
}

func TestEveryHourIsAccountedFor(t *testing.T) {
	const day = "Ana Gil,SUN,WP1,2027-01-04,8"
	result, _ := book(nil, day, day+"\nAna Gil,Teaching,,2027-01-05,3\nAna Gil,SUN,WP1,2027-02-01,5")
	want := portfolio.Source{
		Name: "1.csv", Entries: 3, Months: portfolio.Span{First: january, Last: january + 1},
		Read: 16, AlreadyCounted: 8, StillOpen: 5, NotOnProject: 3,
		Elsewhere: []portfolio.Elsewhere{{Name: "Teaching", Hours: 3}},
	}
	got := result.Sources[1]
	got.SHA256 = ""
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("the second export (-want +got):\n%s", diff)
	}
}
