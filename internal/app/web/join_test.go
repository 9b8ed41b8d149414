package web_test

import (
	"net/http"
	"strings"
	"testing"

	"grantplan/internal/dev/booktest"
)

// report is an export with some hours on the day of the constant export.
func report(hours string) string {
	return "User | Project | Task | Date | Hours\nAda | ORBIT | WP1 | 2027-01-12 | " + hours
}

func asXLSX(table string) []byte { return booktest.Book("== Report\n" + table) }

func asODS(table string) []byte {
	cells := strings.NewReplacer(" | ", "</p></table-cell><table-cell><p>",
		"\n", "</p></table-cell></table-row><table-row><table-cell><p>").Replace(table)
	return booktest.Parts{"content.xml": `<document-content><body><spreadsheet><table name="Report"><table-row>` +
		"<table-cell><p>" + cells + "</p></table-cell></table-row></table></spreadsheet></body></document-content>"}.Zip()
}

func TestExportsJoinTheWorkbookAndAWorkbookStartsAfresh(t *testing.T) {
	s := start(t, planners)
	upload := s.upload(files{"early.xlsx": asXLSX(report("1"))})
	for _, step := range []struct {
		name  string
		data  []byte
		shown string
	}{
		{"lab.xlsx", booktest.Book(lab, closed), "from 2027-02"},
		{"first.xlsx", asXLSX(report("2")), "before 2027-02: 2 hours"},
		{"first.xlsx", asXLSX(report("3")), "before 2027-02: 3 hours"},
		{"second.ods", asODS(report("3")), "lab.xlsx <small>+ first.xlsx</small> <small>+ second.ods"},
		{"other.xlsx", booktest.Book(lab, closed), "other.xlsx</h2>"},
		{"third.csv", []byte(export), "before 2027-02: 7.5 hours"},
		{"old.xls", []byte("\xd0\xcf\x11\xe0"), "old.xls"},
	} {
		upload = "uploads/" + string(s.send(s.form(upload, files{step.name: step.data}), http.StatusOK))
		s.wantShown(upload, "", step.shown)
	}
	s.send(s.form("uploads/gone", files{"third.csv": []byte(export)}), http.StatusGone)
	s.send(s.form("uploads/gone", files{"lab.xlsx": booktest.Book(lab)}), http.StatusOK)
}
