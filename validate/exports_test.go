package validate_test

import (
	"strings"
	"testing"
)

func TestWhatExportsBook(t *testing.T) {
	const (
		ana, ben = "Ana Gil,SUNRISE,WP1,2027-01-", "Ben Roe,SUNRISE,WP1,2027-01-"
		typed    = "== Actuals\nProject | Work package | Researcher | Month | Date | Hours | Cost\n"
		staff    = "== Researchers\nResearcher | Hourly cost | Hours per month | Employee ID\n" +
			"Ana Gil | 50 | 140 | 1001\nRoe, Ben | 30 | 140\nAna Gil Jr | 20 | 140 | 2002"
		withID   = "User,Project,Task,Date,Hours,Employee ID\n"
		statuses = "User,Project,Task,Date,Hours,Status\n"
		coded    = "User,Project,Task,Date,Hours,Project Code\n"
		eight    = "SUNRISE WP1, Ana, 2027-01: 8 for 400"
		conflict = "conflict at a.csv, line "
	)
	for _, c := range []struct {
		name, sheet string
		exports     []string
		want        string
	}{
		{"two equal halves", "", []string{entries + ana + "04,4", entries + ana + "18,4"}, eight},
		{"days that overlap", "", []string{entries + ana + "04,1\n" + ana + "05,3", entries + ana + "05,3\n" + ana + "06,4"},
			eight},
		{"days that interleave", "",
			[]string{entries + ana + "04,4\n" + ana + "06,4", entries + ana + "05,4\n" + ana + "07,4"},
			"error conflict at b.csv, line 2"},
		{"an export for each person", "", []string{entries + ana + "04,8", entries + ben + "04,1"},
			eight + "\nSUNRISE WP1, Roe, 2027-01: 1 for 30"},
		{"an entry that was moved", "", []string{entries + ana + "04,8\n" + ben + "04,1",
			entries + "Ana Gil,Teaching,,2027-01-04,8\n" + ben + "04,1"},
			"error " + conflict + "2\nwarning unused at b.csv, line 2"},
		{"a month against its halves", typed + "SUNRISE | WP1 | Ana Gil | 2027-01 | | 8",
			[]string{entries + ana + "04,4", entries + ana + "18,4"}, eight},
		{"a typed month speaks only for itself", typed + "SUNRISE | WP1 | Ben Roe | 2027-01 | | 1\n" +
			"SUNRISE | WP1 | Ana Gil | 2027-02 | | 1", []string{entries + ana + "04,8"},
			eight + "\nSUNRISE WP1, Ana, 2027-02: 1 for 50\nSUNRISE WP1, Roe, 2027-01: 1 for 30"},

		{"rejected entries", "",
			[]string{statuses + ana + "04,8,Cancelled\n" + ana + "04,8,Approved\n" + ana + "05,8,Rejected"},
			eight + "\nwarning unused at a.csv, line 2"},
		{"rejected since", "", []string{statuses + ana + "04,8,Submitted", statuses + ana + "04,8,Rejected"},
			"error " + conflict + "2\nwarning unused at b.csv, line 2"},

		{"namesakes", staff, []string{withID + ana + "04,8,00001001\n" + ana + "04,7,2002"},
			eight + "\nSUNRISE WP1, Ana, 2027-01: 7 for 140"},
		{"an ID alone", staff, []string{"Employee ID,Project,Task,Date,Hours\n1001,SUNRISE,WP1,2027-01-04,8"}, eight},
		{"an ID comes before the name", staff, []string{withID + ben + "04,8,1001"}, eight + "\nwarning " + conflict + "2"},
		{"another ID", staff, []string{withID + ana + "04,8,3003"}, "error " + conflict + "2"},
		{"two IDs for one name", staff, []string{withID + ben + "04,8,7\n" + ben + "04,8,8"}, "error " + conflict + "3"},

		{"leave as a task", fromApril + "Not projects | Annual leave",
			[]string{entries + ana + "04,8\nAna Gil,SUNRISE,annual leave,2027-01-05,8"}, eight},
		{"costs of 0", "", []string{"User,Project,Task,Date,Hours,Cost\n" + ana + "04,8,0.00"},
			eight + "\nwarning unused at a.csv, line 2"},
		{"costs of 0 on the sheet", typed + "SUNRISE | WP1 | Ana Gil | | 2027-01-04 | 8 | 0", nil,
			eight + "\nwarning unused at Actuals!G2"},
		{"another currency", fromApril + "Currency | EUR",
			[]string{"User,Project,Task,Date,Hours,Cost (SEK)\n" + ana + "04,8,4400"}, "error unit at a.csv, line 2"},
		{"own headers", fromApril + "Export columns | Researcher = Wer; Hours = Stunden gesamt",
			[]string{"Wer,Project,Task,Date,Stunden gesamt\n" + ana + "04,8"}, eight},
		{"another code", "", []string{coded + ana + "04,4,P-41.07\n" + ana + "05,4,P-99"},
			eight + "\nwarning " + conflict + "3"},
	} {
		t.Run(c.name, func(t *testing.T) {
			if p, d := closeLab(c.sheet, c.exports...); bookings(p, d) != c.want {
				t.Errorf("got\n%s\nwant\n%s\n%s", bookings(p, d), c.want, d.Text(0))
			}
		})
	}
}

func TestExportsThatEndEarly(t *testing.T) {
	on := func(day string) string { return entries + "Ana Gil,SUNRISE,WP1,2027-" + day + ",8\n" }
	for _, c := range []struct {
		exports []string
		want    bool
	}{
		{[]string{on("03-12")}, true},
		{[]string{on("03-24")}, false},
		{[]string{on("04-02")}, false},
		{[]string{on("03-12"), on("03-15") + "Ana Gil,Leave,,2027-03-31,8\n"}, false},
		{[]string{on("02-12"), on("03-31")}, true},
	} {
		if _, d := closeLab("", c.exports...); strings.Contains(d.Text(0), "This export ends on") != c.want {
			t.Errorf("%q gives:\n%s", c.exports, d.Text(0))
		}
	}
}
