package validate_test

import (
	"strings"
	"testing"
)

func TestSlipsAreWarnedOf(t *testing.T) {
	const (
		spring  = "SUN | WP1 | Ana | M1 | 9\nSUN | WP1 | Ana | M2 | 9\n"
		short   = researchers + "Ana | 50 | 96 | 2027-02 | 2027-06\nBen | 30 | 140"
		ending  = "== Projects\nProject | Budget | Start | End | Scenario\n"
		periods = "== Reporting periods\nProject | Period | From | To\n"
	)
	for name, c := range map[string]struct {
		sheets []string
		want   []string // a part of each warning
	}{
		"an empty month": {[]string{fromApril, actuals + spring},
			[]string{"Projects!A2: warning: No hours are booked on SUN in 2027-03,"}},
		"a month of nothing": {[]string{fromApril, actuals + spring + "SUN | WP1 | Ben | M3 | 0"}, nil},
		"one cause": {[]string{fromApril, sun + "SEA | 9 | 2027-01\nSKY | 9 | 2027-01 | | | 0.5",
			wp1 + "SEA | A | M1 | M9 | 0 | | Ana\nSKY | A | M1 | M9 | 0 | | Ana"},
			[]string{"on SUN and SEA in 2027-01 to 2027-03,"}},
		"outside and above": {[]string{fromApril, short,
			actuals + spring + "SUN | WP1 | Ana | M3 | 145\nSUN | WP1 | Ben | M3 | 210"},
			[]string{"Actuals!E2: warning: Ana has 9 hours booked in 2027-01, outside any contract.",
				"Actuals!E4: warning: Ana has 145 hours booked in 2027-03, against a capacity of 96 hours."}},
		"months across": {[]string{fromApril,
			"== Actuals\nProject | Researcher | M1 | M2 | M3 | M4\nSUN | Ana | 9 | 400 | 9 | 0"},
			[]string{"Actuals!D2: warning: Ana has 400 hours booked in 2027-02"}},
		"a renewal": {[]string{short, changes + "Ana | 2027-07 | | 80"},
			[]string{"Availability!B2: warning: Ana has no contract from 2027-07 on"}},
		"past the contract": {[]string{short, changes + "Ana | 2027-05 | 2027-08 | 80"},
			[]string{"Availability!C2: warning: Ana has no contract in 2027-08"}},
		"a part-timer's percentage": {[]string{"== Availability\nResearcher | 2027-03 | 2027-04\nAna | 0 | 0.5 {%}"},
			[]string{"Availability!C2: warning: 50% is read as a part of full time"}},
		"leave past the contract": {[]string{short, changes + "Ana | 2027-05 | 2027-08 | 0"}, nil},
		"past the project": {[]string{ending + "SUN | 9 | 2027-01 | M11"},
			[]string{"Work packages!D2: warning: WP1 ends in 2027-12, after its project does in 2027-11 at Projects!D2"}},
		"past it in a scenario": {[]string{cut, ending + "SUN | 9 | 2027-01 | 2027-12\nSUN | 9 | 2027-03 | | Cut"},
			[]string{`In scenario "Cut": WP1 ends in 2028-02`}},
		"periods that meet": {[]string{periods + "SUN | A | M1 | 2027-04-15\nSUN | B | 2027-04-16 | 2027-08-10\n" +
			"SUN | C | 2027-08-11 | M12"}, []string{"2027-04 goes to the period before", "2027-08 goes to this period"}},
		"a period that only ends in mid-month": {[]string{budgets + "SUN | M1 | 2027-04-15 | 9000"},
			[]string{"Period budgets!C2: warning: This is a day in mid-month"}},
	} {
		p, d := read(c.sheets...)
		list := d.List()
		ok := p != nil && len(list) == len(c.want)
		for i := 0; ok && i < len(list); i++ {
			ok = strings.Contains(list[i].String(), c.want[i])
		}
		if !ok {
			t.Errorf("%s: want %q, got\n%s", name, c.want, d.Text(0))
		}
	}
}

func TestPeriodsThatMeetShareNoMonth(t *testing.T) {
	p, d := read(budgets + "SUN | 2027-04-11 | M12 | 2\nSUN | M1 | 2027-04-10 | 1")
	if p == nil {
		t.Fatal(d.Text(0))
	}
	got := p.Projects[0].PeriodBudgets
	equal(t, "months", []string{got[0].Months.String(), got[1].Months.String()},
		[]string{"2027-01 to 2027-03", "2027-04 to 2027-12"})
	if _, d := read(budgets + "SUN | 2027-04-11 | M12 | 2\nSUN | M1 | 2027-04-20 | 1"); !d.HasErrors() {
		t.Error("periods that overlap by ten days are accepted")
	}
}

func TestNamesThatAreNumbers(t *testing.T) {
	p := sound(t, settings+"Plan from | 2027-02", projects+"2.1 | 900 | 2027-01\n2.1 {0.00} | 9 | 2027-02",
		work+"2.1 | 1.1 | M1 | M9 | 0\n2.1 | '1.10 | M1 | M9 | 0\n2.1 | 3 | M1 | M9 | 0\n'2.10 | A | M1 | M9 | 0",
		targets+"2.1 | Ana | | | 0.5\n'2.10 | Ben | | | 0.5",
		actuals+"2.1 | 1.1 {0.00} | Ana | M1 | 8\n2.1 | 3 {0.00} | Ana | M1 | 2")
	var booked []string
	for _, a := range p.Actuals {
		booked = append(booked, p.Packages[a.Package].Name)
	}
	equal(t, "booked on", booked, []string{"1.10", "3"})
	equal(t, "second project", p.Projects[1].Name, "2.10")
}
