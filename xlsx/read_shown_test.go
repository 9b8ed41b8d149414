package xlsx_test

import (
	"testing"

	"grantplan/internal/dev/booktest"
	"grantplan/internal/workbook/schema"
	"grantplan/xlsx"
)

func TestFormatsAreEvidence(t *testing.T) {
	const p = "== People\nPerson | Hourly cost | Hours per month | Share\n"
	checkReadings(t, []reading{
		{"percent of hours", p + "Ana | 50 | 0.5 {%}", "", "People!C2 unit", `"50%" is not in the unit`},
		{"percent of money", p + "Ana | 0.5 {%}", "", "People!B2 unit", "Format the cell"},
		{"percent of a count", "== Tasks\nOwner | Start | First week\nAna | M1 | 1 {%}", "", "Tasks!C2 unit", ""},
		{"no percent is no hours", p + "Ana | 50 | 0 {%}", "Ana 50", "", ""},
		{"money as hours", p + "Ana | 50 | 130 {money}", "", "People!C2 unit", `"130 EUR"`},
		{"days as hours", p + "Ana | 50 | 20 {days}", "", "People!C2 unit", `"20 days"`},
		{"two currencies", p + "Ana | 50 {money}\nBen | 500 {SEK}", "Ana 50, Ben 500", "People!B3 unit?", "in SEK"},
		{"format and text", p + "Ana | 50 €\nBen | 40 {money}", "Ana 50, Ben 40", "", ""},
		{"a sign and its code", p + "Ana | 50 kr\nBen | 40 {SEK}\nCai | 9 NOK", "Ana 50, Ben 40, Cai 9",
			"People!B4 unit?", "People!B3 is in SEK"},
		{"thousands", p + "Ana | 1.5 {k€}", "Ana 1500", "", ""},
		{"thousands count once", "== People\nPerson | Rate (k€)\nAna | 2 {k€}", "Ana 2000", "People!B1 unit?", ""},
		{"names as shown", p + "1.1 | 50\n1.1 {0.00} | 40\n1.125 {0.00} | 30", "1.1 50, 1.10 40, 1.125 30", "", ""},
	})
}

func TestNumbersMeetWhereOnlyOneIsDefined(t *testing.T) {
	for _, c := range []struct{ defined, used, want string }{
		{"1", "1 {0.00}", "1"},
		{"1 {0.00}", "'1", "1.00"},
		{"'007", "7", "007"},
		{"'1.1 | 1\n'1.10", "1.1 {0.00}", "1.10"},
		{"'1.1 | 1\n'1.10", "1.1", "1.1"},
		{"'1.10", "1.1", "1.10"},
		{"'1.1", "'1.10", ""},
		{"'01 | 1\n'1.0", "1", ""},
	} {
		in, d := xlsx.Decode[office](xlsx.Load(booktest.Book(
			"== People\nPerson | Rate\n"+c.defined+" | 1", "== Tasks\nOwner | Start\n"+c.used+" | M1")))
		names, got := xlsx.NewNames(d, "person", "People"), ""
		for _, p := range in.People {
			names.Define(p.Name, xlsx.Ref{})
		}
		if id, ok := names.Lookup(in.Tasks[0].Owner); ok {
			got = names.Name(id)
		}
		if got != c.want || d.HasErrors() {
			t.Errorf("%+v: found %q\n%s", c, got, d.Text(0))
		}
	}
}

func TestUnreadFigures(t *testing.T) {
	schema.Register[struct {
		Teams []struct {
			Size int `col:"Headcount"`
		} `sheet:"Teams"`
	}]()
	const p = "== People\nPerson | Hourly cost | "
	checkReadings(t, []reading{
		{"of another sheet", p + "Last week\nAna | 50 | 9", "Ana 50", "People!C1 header?", "only on Tasks"},
		{"a setting", p + "Weeks\nAna | 50 | 9", "Ana 50", "People!C1 header?", "only on Settings"},
		{"of another planner", p + "Headcount\nAna | 50 | 9", "Ana 50", "People!C1 header?", "another of"},
		{"with words only", p + "Owner\nAna | 50 | Ben", "Ana 50", "", ""},
		{"marked as a note", p + "Note: Last week\nAna | 50 | 9", "Ana 50", "", ""},
		{"dates", p + "46388 {date} | Feb-27 | M3 | 2028 | Q1 2029\nAna | 50 | 1 | 2 | 3 | 4 | 5", "Ana 50",
			"People!C1 header?", `"2027-01-01" and 4 more`},
		{"a consortium", p + "Lead Beneficiary\nAna | 50 | UNI", "Ana 50", "People!C1 ambiguous?", "consortium"},
		{"a near header", "== People\nPerson | Room | Total hourly cost\nAna | 1 | 50", "",
			"People!C1 missing-column", "no column Hourly cost"},
		{"a word in common", "== People\nPerson | Room | Cost to us\nAna | 1 | 50", "", "People!C1 missing-column", ""},
		{"the only figures", "== People\nPerson | Desk | Tariff\nAna | left | 50", "", "People!C1 missing-column", ""},
	})
}

func TestDaysAreNotDropped(t *testing.T) {
	const tasks = "== Tasks\nOwner | Start\n"
	checkReadings(t, []reading{
		{"late evening", tasks + "Ana | 46387.958333 {date}\nAna | 46387.92 {date}", "Ana 50, 2026-12, 2026-12",
			"Tasks!B2 ambiguous?", "1 January 2027 in another time zone. So it is with 1 more"},
		{"typed", tasks + "Ana | 2026-12-31T23:00:00Z", "Ana 50, 2026-12", "Tasks!B2 ambiguous?", "23:00"},
		{"after noon", tasks + "Ana | 12/31/2026 10:00 PM", "Ana 50, 2026-12", "Tasks!B2 ambiguous?", "22:00"},
		{"real times", tasks + "Ana | 46387.95 {date}\nAna | 46387.4 {date}", "Ana 50, 2026-12, 2026-12", "", ""},
		{"a setting", "== Settings\nFirst day | 46387.95 {date}", "Ana 50", "Settings!B1 ambiguous?", ""},
		{"month 0", tasks + "Ana | M0", "", "Tasks!B2 out-of-range", "add 1 to each"},
	})
}
