package timesheet

import (
	"fmt"
	"io"
	"strings"
	"testing"

	"grantplan/templates"
	"grantplan/xlsx"
)

// readWith reads an export for a workbook in EUR that has Ana on SUN, and a value of Export columns. It gives the
// sums, as "hours", "hours for cost" or "hours status", and then each diagnostic's code and line.
func readWith(setting, export string) (summary, messages string) {
	in := templates.Input{
		Researchers: []templates.Researcher{{Name: "Ana"}}, Projects: []templates.Project{{Name: "SUN"}},
	}
	if setting != "" {
		in.Settings.ExportColumns = new(strings.Split(setting, "; "))
	}
	d := new(xlsx.Diagnostics)
	terms := TermsOf(&in, d)
	open := func() (io.ReadCloser, error) { return io.NopCloser(strings.NewReader(export)), nil }
	tables := Read("t.csv", open, terms, d)
	terms.WarnOfUnusedHeaders(tables, d)
	var parts []string
	for _, t := range tables {
		sums, _ := t.Sums(&Notation{Currency: "EUR"}, d)
		for _, s := range sums {
			part := strings.TrimSpace(fmt.Sprintf("%.6g %s", s.Hours, s.Rejected))
			if s.PricedHours != 0 {
				part += fmt.Sprintf(" for %g", s.Cost)
			}
			parts = append(parts, part)
		}
	}
	for _, item := range d.List() {
		parts = append(parts, fmt.Sprintf("%s %s %d", item.Severity, item.Code, item.Cell.Row))
	}
	return strings.Join(parts, "; "), d.Text(0)
}

// byAna puts the person and the project in front of some headers and rows.
func byAna(headers string, rows ...string) string {
	return "User,Project," + headers + "\nAna,SUN," + strings.Join(rows, "\nAna,SUN,") + "\n"
}

// onADay also gives each row the same date.
func onADay(headers string, rows ...string) string {
	return strings.ReplaceAll(byAna("Date,"+headers, rows...), "SUN,", "SUN,2027-03-01,")
}

func TestWhatColumnsMean(t *testing.T) {
	const (
		german = "Vorhaben;Bezeichnung;Mitarbeitende;Gebucht am;Stunden gesamt\nSUN;Tauchen;Ana;01.03.2027;4,25\n"
		named  = "Researcher = Mitarbeitende; Project = Vorhaben; Date = Gebucht am; Hours = Stunden gesamt"
	)
	for _, c := range []struct{ name, setting, export, want, says string }{
		{"own headers", named, german, "4.25", ""},
		{"unknown headers", "", german, "error missing-header 0", named},
		{"another script", "User = Имя; Hours = 時間", "Имя,Project,Date,時間\nAna,SUN,2027-03-01,2\n", "2", ""},
		{"one unknown header", "", onADay("Kommentar,Dauer", "x,1:30"), "error missing-column 1", `"Hours = Dauer"`},
		{"two that may fit", "", onADay("Soll,Ist", "8,6"), "error missing-column 1", `are "Soll" and "Ist"`},
		{"a named header comes first", "Hours = Net", onADay("Hours,Net", "8,6"), "6", ""},
		{"a header's unit holds", "Hours = Dauer (Minuten)", onADay("Dauer (Minuten)", "18"), "0.3", ""},
		{"a misspelt header", "Status = Freigbe", onADay("Hours,Freigabe", "8,x"), "8; warning unused 0", "Freigbe"},
		{"turned round", "Dauer = Hours", onADay("Hours", "8"), "8; error bad-value 0", `"Hours = Dauer"`},
		{"no header", "Hours", onADay("Hours", "8"), "8; error bad-value 0", ""},
		{"one header for two things", "Hours = X; Cost = X", onADay("X", "8"), "8; error conflict 0", ""},

		{"two columns of hours", "", onADay("Hours (planned),Hours (actual)", "8,8", "8,6"), "error header 3",
			`"Hours = Hours (planned)" or "Hours = Hours (actual)"`},
		{"one of them named", "Hours = Hours (actual)", onADay("Hours (planned),Hours (actual)", "8,6"), "6", ""},
		{"two that agree", "", onADay("Hours,Duration,Day", "1.33,1:20,Monday"), "1.33", ""},
		{"two dates", "", onADay("Work date,Hours", "2027-02-26,8"), "error header 2", "Date = Work date"},

		{"a Duration in hours", "", onADay("Duration", "24", "0.5"), "24.5", ""},
		{"in seconds", "", onADay("Duration", "900", "3600", `"7,200"`), "3.25", ""},
		{"perhaps in minutes", "", onADay("Duration", "240", "240", "1560"), "error ambiguous 4", "Minutes = Duration"},
		{"with fractions", "", onADay("Duration", "7.5", "90.5"), "error ambiguous 3", ""},
		{"said to be in minutes", "Minutes = Duration", onADay("Duration", "240", "30"), "4.5", ""},
		{"hours and minutes", "", onADay("Hours", "30m", "1h 30m", "04:00 h"), "6", ""},

		{"start and end", "", byAna("start,end", "2027-03-01T09:00:00Z,2027-03-01T13:00:00Z"), "4", ""},
		{"over a change of the clocks", "", byAna("start,end", "2027-03-28T01:00+01:00,2027-03-28T05:00+02:00"), "3", ""},
		{"times of day", "", onADay("From,To", "9:00 AM,12:30 PM", "22:00,01:00"), "6.5", ""},
		{"with a break", "", onADay("From,To,Break (min)", "9:00,17:00,30"), "7.5", ""},
		{"a break in no unit", "", onADay("From,To,Break", "9:00,17:00,1"), "error ambiguous 2", ""},
		{"a PM is missing", "", onADay("From,To", "9:00,5:00"), "error order 2", ""},
		{"no times of day", "", byAna("Start date,End date", "2027-03-01,2027-03-02"), "error missing-value 2", ""},
		{"a duration comes first", "", onADay("From,To,Hours", "9:00,17:00,7", "18:00,19:00,"), "8", ""},
		{"a running timer", "", onADay("From,To", "9:00,10:00", "11:00,"), "1; warning missing-value 3", ""},

		{"statuses", "", onADay("Hours,Status", "1,Approved", "2,submitted", "3,", "8,Rejected by PI", "9,Storniert"),
			"1; 2; 3; 8 Rejected by PI; 9 Storniert", ""},
		{"unclear statuses", "", onADay("Hours,Status", "1,Approved", "2,Draft", "4,Not approved"),
			"1; 2; 4; warning ambiguous 3", `"Draft" (2 hours) and "Not approved" (4 hours)`},
		{"a flag", "", onADay("Hours,Deleted?", "1,no", "2,yes"), "1; 2 Deleted?", ""},
		{"a status of something else", "Ignore = Status", onADay("Hours,Status", "1,Cancelled"), "1", ""},

		{"costs of 0", "", onADay("Hours,Cost", "8,0.00", "8,0"), "16; warning unused 2", ""},
		{"one cost of 0", "", onADay("Hours,Cost", "8,0.00", "8,90"), "16 for 90", ""},
		{"a rate beside costs of 0", "", onADay("Hours,Cost,Hourly cost", "8,0,40"), "8 for 320; warning unused 2", ""},
		{"kronor in the header", "", onADay("Hours,Cost (SEK)", "8,4400"), "error unit 2", "SEK"},
		{"in a cell", "", onADay("Hours,Cost", "8,400 €", "8,$400"), "error unit 3", "$"},
		{"in a column", "", onADay("Hours,Cost,Currency", "8,400,eur", "8,400,Swiss franc - CHF"), "error unit 3", "CHF"},
		{"the same currency", "", onADay("Hours,Cost in EUR", "8,400"), "8 for 400", ""},
		{"kronor ignored", "Ignore = Cost (SEK)", onADay("Hours,Cost (SEK)", "8,4400"), "8", ""},

		{"a forgotten timer", "", onADay("Hours", "24", "64:00:00", "25"), "113; warning implausible 3", "row 4"},
		{"a week", "", byAna("Start date,End date,Hours", "2027-03-01,2027-03-05,40"), "40", ""},
		{"a week over a month's end", "", byAna("Start date,End date,Hours", "2027-03-29,2027-04-02,40"),
			"40; warning ambiguous 2", ""},
		{"a night over it", "", byAna("Start,End", "2027-03-31 22:00,2027-04-01 02:00"), "4", ""},
		{"late in UTC", "", byAna("Start,Hours", "2027-03-30T23:00Z,1", "2027-03-31T12:00Z,1", "2027-03-31T23:00Z,1"),
			"3; warning ambiguous 4", "UTC"},
		{"repeated IDs", "", onADay("Hours,Entry ID", "8,700", "8,701", "7,700"), "23; warning duplicate 4", "line 2"},
		{"a corrected ID", "", onADay("Hours,Entry ID", "8,700", "-2,700"), "6", ""},
		{"repeated start times", "", onADay("From,Hours,Notes", "9:00,2,a", "09:00:00,3,b"), "5; warning duplicate 3", ""},
	} {
		if got, messages := readWith(c.setting, c.export); got != c.want || !strings.Contains(messages, c.says) {
			t.Errorf("%s gives %q, want %q that says %q:\n%s", c.name, got, c.want, c.says, messages)
		}
	}
}

// Nearly every changed header reaches new code, and the fuzzer shortens each such input for up to a minute before it
// goes on. Give a short run -fuzzminimizetime 1x.
func FuzzExportColumns(f *testing.F) {
	f.Add("Hours = Ist; Start = Von; Ignore = Soll", onADay("Soll,Ist,Von,To,Status", "8,6,9:00,17:00,ok"))
	f.Fuzz(func(t *testing.T, setting, export string) {
		if got, _ := readWith(setting, export); strings.Contains(got, "NaN for") || strings.HasPrefix(got, "NaN") {
			t.Errorf("it gives %s", got)
		}
	})
}
