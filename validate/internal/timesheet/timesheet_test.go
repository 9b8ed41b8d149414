package timesheet

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"math"
	"strings"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"grantplan/internal/workbook/parse"
	"grantplan/internal/workbook/table"
	"grantplan/xlsx"
)

func readAll(data []byte, n Notation) (tables []*Table, sums []Sum, d *xlsx.Diagnostics) {
	d = new(xlsx.Diagnostics)
	tables = Read("t.csv", func() (io.ReadCloser, error) { return io.NopCloser(bytes.NewReader(data)), nil }, Terms{}, d)
	for _, t := range tables {
		own, _ := t.Sums(&n, d)
		sums = append(sums, own...)
	}
	return tables, sums, d
}

// describe gives each sum as "names; projects; tasks; month; hours", and then each diagnostic's place and code.
func describe(data []byte, n Notation) string {
	_, sums, d := readAll(data, n)
	var lines []string
	for _, s := range sums {
		line := fmt.Sprintf("%s; %s; %s; %s; %.9g",
			strings.Join(s.Names, "/"), strings.Join(s.Projects, "/"), strings.Join(s.Tasks, "/"), s.Month, s.Hours)
		if s.PricedHours != 0 {
			line += fmt.Sprintf("; %.9g cost %.9g", s.PricedHours, s.Cost)
		}
		lines = append(lines, line)
	}
	for _, item := range d.List() {
		lines = append(lines, fmt.Sprintf("%s %s at %s", item.Severity, item.Code, item.Cell))
	}
	return strings.Join(lines, "\n")
}

var samples = []struct{ format, text, want string }{
	{"Clockify", `"Project","Task","User","Email","Start Date","Start Time","Duration (h)","Duration (decimal)"
"SUN","WP1","Ana","ana@example.org","03/04/2027","09:00 AM","01:20:00","1.33"
"SUN","WP1","Ana","ana@example.org","03/24/2027","09:00 AM","00:40:00","0.67"
`, "Ana/ana@example.org; SUN; WP1; 2027-03; 2"},
	{"Toggl", `User,Email,Project,Task,Start date,Start time,End date,Duration,Amount (EUR)
Ana,,SUN,,2027-03-31,23:00:00,2027-04-01,02:30:00,900
`, "Ana; SUN; ; 2027-03; 2.5"},
	{"Harvest", `Date,Project,Project Code,Task,Notes,Hours,First Name,Last Name,Employee?,Cost Rate,Cost Amount
2027-03-04,SUN,P-1,WP1,"two
lines","1,25",Ana,Gil,Yes,"0,0","0,0"
`, "Ana Gil; SUN/P-1; WP1; 2027-03; 1.25"},
	{"Kimai", `Date;From;To;Duration;Rate;User;Email;Project;Activity;HourlyRate
2027-03-04;07:00;09:00;7200;230;Ana;;SUN;WP1;115.0
2027-03-05;07:00;07:15;900;28.75;Ana;;SUN;WP1;115.0
2027-03-08;07:00;08:00;3600;115;Ana;;SUN;WP1;115.0
`, "Ana; SUN; WP1; 2027-03; 3.25"},
	{"SAP", "WBS Element\tName\tDate\tName of Employee or Applicant\tNumber (unit)\tInt. meas. unit\n" +
		"P-1\tSun\t04.03.2027\tGil, Ana\t7,500\tH\nP-1\tSun\t05.03.2027\tGil, Ana\t2,000-\tSTD\n",
		"Gil, Ana; P-1/Sun; ; 2027-03; 5.5"},
	{"", "Employee|Grant|WP|Day|Duration (minutes)\nAna|SUN|1.10|20270304|90\n", "Ana; SUN; 1.10; 2027-03; 1.5"},
}

func TestFormats(t *testing.T) {
	for _, c := range samples {
		tables, _, d := readAll([]byte(c.text), Notation{})
		if len(tables) != 1 || tables[0].Format != c.format {
			t.Fatalf("%s is not recognised:\n%s", c.format, d.Text(0))
		}
		if got := describe([]byte(c.text), Notation{}); got != c.want {
			t.Errorf("%s gives\n%s\nwant\n%s", c.format, got, c.want)
		}
	}
}

func TestEveryWayToSaveText(t *testing.T) {
	const text = "Hours of the \"North\" lab, all staff\n\nUser,Project,Notes,Date,Hours\n" +
		"Núria,SUN,\"one\ntwo\",2027-03-04,1:30\nNúria,SUN,,2027-03-05,2\nNúria,MOON,,2027-03-05,x\n"
	for name, e := range map[string]encoding.Encoding{
		"UTF-8": unicode.UTF8, "UTF-8 with a mark": unicode.UTF8BOM, "Windows-1252": charmap.Windows1252,
		"UTF-16 LE":             unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM),
		"UTF-16 BE":             unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM),
		"UTF-16 LE with a mark": unicode.UTF16(unicode.LittleEndian, unicode.UseBOM),
		"UTF-16 BE with a mark": unicode.UTF16(unicode.BigEndian, unicode.UseBOM),
	} {
		for _, delimiter := range []string{",", ";", "\t"} {
			for _, ending := range []string{"\n", "\r\n", "\r"} {
				for hours, want := range map[string]string{
					"1": "Núria; SUN; ; 2027-03; 3.5\nNúria; MOON; ; 2027-03; 1", "x": "error bad-value at t.csv, line 7",
				} {
					saved, _ := e.NewEncoder().String(strings.NewReplacer(",", delimiter, "\n", ending, "x", hours).Replace(text))
					if got := describe([]byte(saved), Notation{}); got != want {
						t.Errorf("%s with %q and %q gives\n%s", name, delimiter, ending, got)
					}
				}
			}
		}
	}
}

func TestRows(t *testing.T) {
	const (
		dated   = "User,Project,Date,Hours\n"
		timed   = "User,Project,Date,Duration\n"
		noted   = "User,Project,Notes,Date,Hours\n"
		priced  = "User;Project;Date;Hours;Hourly cost;Cost\n"
		started = "User,Project,Start date,Start time,Duration\n"
		ana     = "Ana; SUN; ; "
	)
	monthFirst := Notation{Dates: parse.MonthFirst}
	for _, c := range []struct {
		name, text string
		notation   Notation
		want       string
	}{
		{"no entries", dated, Notation{}, ""},
		{"empty", "", Notation{}, "error file-kind at t.csv"},
		{"no header", "a,b\n1,2\n", Notation{}, "error missing-header at t.csv"},
		{"no person", "title\nProject,Date,Hours\n", Notation{}, "error missing-column at t.csv, line 2"},
		{"days", "User,Project,Date,Duration (days)\n", Notation{}, "error missing-column at t.csv, line 1"},

		{"a later date tells the order", dated + "Ana,SUN,01/02/2027,1\nAna,SUN,13/02/2027,1\n", monthFirst,
			ana + "2027-02; 2"},
		{"the setting tells it", dated + "Ana,SUN,01/02/2027,1\n", monthFirst, ana + "2027-01; 1"},
		{"nothing tells it", dated + "Ana,SUN,01/01/2027,1\nAna,SUN,01/02/2027,1\nAna,SUN,01/03/2027,1\n", Notation{},
			"error ambiguous at t.csv, line 3"},
		{"both orders", dated + "Ana,SUN,13/02/2027,1\nAna,SUN,02/13/2027,1\n", Notation{},
			"error ambiguous at t.csv, line 3"},
		{"a time of day", dated + "Ana,SUN,2027-01-31T23:30:00+01:00,1\nAna,SUN,1/31/2027 9:00 PM,1\n", Notation{},
			ana + "2027-01; 2"},
		{"months stay apart", "User,Project,Month,Hours\nAna,SUN,2027-01,1\nAna,SUN,Jan 2027,2\n", Notation{},
			ana + "2027-01; 1\n" + ana + "2027-01; 2"},

		{"whole hours", timed + "Ana,SUN,2027-01-04,8\n", Notation{}, ana + "2027-01; 8"},
		{"minutes or seconds", timed + "Ana,SUN,2027-01-04,8\nAna,SUN,2027-01-05,480\n", Notation{},
			"error ambiguous at t.csv, line 3"},
		{"too many hours", dated + "Ana,SUN,2027-01-04,7200\n", Notation{}, "error out-of-range at t.csv, line 2"},
		{"a correction", dated + "Ana,SUN,2027-01-04,8\nAna,SUN,2027-01-05,-0:30\n", Notation{}, ana + "2027-01; 7.5"},
		{"a unit of days", "WBS Element,Date,User,Number (unit),Int. meas. unit\nP,2027-01-04,Ana,1,TAG\n", Notation{},
			"error unit at t.csv, line 2"},

		{"prices", priced + "Ana;SUN;2027-01-04;2,5;1.000;\nAna;SUN;2027-01-05;1;;7\nAna;SUN;2027-01-06;4;;\n", Notation{},
			ana + "2027-01; 7.5; 3.5 cost 2507"},
		{"an ambiguous price", priced + "Ana;SUN;2027-01-04;2;1.000;\n", Notation{}, "error ambiguous at t.csv, line 2"},

		{"a total", dated + "Ana,SUN,2027-01-04,8\nTotal Ana,,,8\n,,,8\nPrinted today\n", Notation{},
			ana + "2027-01; 8"},
		{"a total that is no sum", dated + "Ana,SUN,2027-01-04,8\n,,,9\n", Notation{},
			ana + "2027-01; 8\nwarning row-role at t.csv, line 3"},
		{"a new page", dated + "Ana,SUN,2027-01-04,8\n" + dated + "Ana,SUN,2027-01-05,8\n", Notation{}, ana + "2027-01; 16"},
		{"blanks", dated + ",SUN,2027-01-04,8\n,SUN,2027-01-05,8\nAna,SUN,,8\nAna,SUN,2027-01-06,\n", Notation{},
			"error missing-value at t.csv, line 2\nerror missing-value at t.csv, line 4\n" +
				"warning missing-value at t.csv, line 5"},
		{"two equal stints", dated + "Ana,SUN,2027-01-04,4\nAna,SUN,2027-01-04,4\n", Notation{}, ana + "2027-01; 8"},
		{"a repeated line", started + "Ana,SUN,2027-01-04,9:00,4:00\nAna,SUN,2027-01-04,9:00,4:00\n", Notation{},
			ana + "2027-01; 8\nwarning duplicate at t.csv, line 3"},

		{"a bare quote", noted + "Ana,SUN,5\" disk,2027-01-04,8\n", Notation{}, ana + "2027-01; 8"},
		{"an open quote", noted + "Ana,SUN,\"a,2027-01-04,8\nAna,SUN,b,2027-01-05,8\n", Notation{},
			"error damaged at t.csv, line 2"},
		{"a bare quote and an open one",
			noted + "Ana,SUN,5\",2027-01-04,8\nAna,SUN,\"a,2027-01-04,8\nAna,SUN,b\",2027-01-05,8\n",
			Notation{}, "error damaged at t.csv, line 3"},
		{"a decimal comma", dated + "Ana,SUN,2027-01-04,8\nAna,SUN,2027-01-05,7,5\n", Notation{},
			"error damaged at t.csv, line 3"},
		{"a delimiter ends each line", dated + "Ana,SUN,2027-01-04,8,\nAna,SUN,2027-01-05,7,\n", Notation{},
			ana + "2027-01; 15"},
		{"cut short", dated + "Ana,SUN,2027-01-04,8\nAna,SU", Notation{}, "error damaged at t.csv, line 3"},
		{"room reserved", dated + "Ana,SUN,2027-01-04,8\n" + strings.Repeat("\x00", 9), Notation{}, "error damaged at t.csv"},
	} {
		if got := describe([]byte(c.text), c.notation); got != c.want {
			t.Errorf("%s gives\n%s\nwant\n%s", c.name, got, c.want)
		}
	}
}

func TestWorkbook(t *testing.T) {
	f := excelize.NewFile()
	defer f.Close()
	check := func(err error) {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
	}
	day := time.Date(2027, time.March, 4, 23, 30, 0, 0, time.UTC)
	for i, row := range [][]any{
		{"Detailed report"}, {"User", "Project", "Task", "Start date", "Duration", "Hourly cost"},
		{"Ana", "SUN", 1, day, 26.5 / 24, 41.125}, {"Ana", "SUN", 1, "2027-03-05", 1.125},
	} {
		check(f.SetSheetRow("Sheet1", fmt.Sprint("B", i+1), &row))
	}
	elapsed, err := f.NewStyle(&excelize.Style{NumFmt: 46}) // [h]:mm:ss
	check(err)
	check(f.SetCellStyle("Sheet1", "F3", "F3", elapsed))
	_, err = f.NewSheet("Summary")
	check(err)
	check(f.SetSheetCol("Summary", "A1", &[]any{"Project", "SUN"}))
	data, err := f.WriteToBuffer()
	check(err)
	const want = "Ana; SUN; 1; 2027-03; 27.625; 26.5 cost 1089.8125\nwarning implausible at [t.csv]Sheet1!F3\n" +
		"warning missing-header at [t.csv]Summary"
	if got := describe(data.Bytes(), Notation{}); got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}

func TestLimits(t *testing.T) {
	e := newEntries(readHeader([]string{"User", "Project", "Date", "Hours"}, Terms{}), cellsOf("Sheet1"))
	e.count = maxEntries
	_, errOfEntries := e.add(row{fields: []string{"Ana", "SUN", "2027-01-04", "8"}})
	_, errOfBytes := io.ReadAll(&limited{strings.NewReader("four"), 3})
	for _, err := range []error{errOfEntries, errOfBytes} {
		if f, ok := errors.AsType[*table.ReadError](err); !ok || xlsx.Code(f.Code) != xlsx.CodeLimit {
			t.Errorf("got %v, want the limit to be named", err)
		}
	}
}

func FuzzRead(f *testing.F) {
	for _, c := range samples {
		f.Add([]byte(c.text))
	}
	f.Add([]byte("\xff\xfeU\x00s\x00e\x00r\x00"))
	f.Fuzz(func(t *testing.T, data []byte) {
		tables, sums, d := readAll(data, Notation{})
		if len(tables) == 0 && !d.HasErrors() {
			t.Error("nothing was read, and nothing was said")
		}
		for _, s := range sums {
			if !(math.Abs(s.Hours) <= mostHours*float64(len(s.Entries))) || math.IsNaN(s.Cost) || len(s.Names) == 0 ||
				s.Month.Year() < 1950 || s.At.Row < 2 {
				t.Errorf("it gave %+v", s)
			}
		}
	})
}
