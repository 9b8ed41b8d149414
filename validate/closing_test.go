package validate_test

import (
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"strings"
	"testing"
	"time"

	"grantplan/internal/dev/booktest"
	"grantplan/portfolio"
	"grantplan/validate"
	"grantplan/xlsx"
)

// A lab's SUN has WP1 at 50 hours a month for both, and from February WP2 at 150 for Ana alone.
var lab = []string{
	"== Researchers\nResearcher | Hourly cost | Hours per month | Also known as\n" +
		"Ana Gil | 50 | 140 | ana@example.org; 1001\nRoe, Ben | 30 | 140",
	"== Projects\nProject | Budget | Start | Also known as\nSUNRISE | 90000 | 2027-01 | P-41\n" +
		"MOON | 9000 | 2027-01 | P-42",
	"== Work packages\nProject | Work package | Start | End | Hours | Researchers | Also known as\n" +
		"SUNRISE | WP1 | M1 | M12 | 600 | Ana Gil; Roe, Ben\n" +
		"SUNRISE | WP2 | M2 | M7 | 900 | Ana Gil | Field work; P-41.02\n" +
		"MOON | WP1 | M4 | M12 | 90 | Ana Gil",
	fromApril,
}

const entries = "User,Project,Task,Date,Hours\n"

func exportsOf(texts ...string) (exports []validate.Export) {
	for i, text := range texts {
		exports = append(exports, validate.Export{
			Name: fmt.Sprintf("%c.csv", 'a'+i),
			Open: func() (io.ReadCloser, error) { return io.NopCloser(strings.NewReader(text)), nil },
		})
	}
	return exports
}

func closeLab(sheet string, exports ...string) (*portfolio.Portfolio, *xlsx.Diagnostics) {
	return validate.Options{Exports: exportsOf(exports...)}.Portfolio(xlsx.Load(booktest.Book(append(lab, sheet)...)))
}

// bookings lists the actuals, and then the diagnostics other than those on months for which nothing is booked.
func bookings(p *portfolio.Portfolio, d *xlsx.Diagnostics) string {
	var lines []string
	for i := 0; p != nil && i < len(p.Actuals); i++ {
		a, w := p.Actuals[i], p.Packages[p.Actuals[i].Package]
		lines = append(lines, fmt.Sprintf("%s %s, %.3s, %s: %v for %v",
			p.Projects[w.Project].Name, w.Name, p.Researchers[a.Researcher].Name, a.Month, a.Hours, a.Cost))
	}
	for _, item := range d.List() {
		if item.Code != xlsx.CodeUnbooked {
			lines = append(lines, fmt.Sprintf("%s %s at %s", item.Severity, item.Code, item.Cell))
		}
	}
	return strings.Join(lines, "\n")
}

func TestClosing(t *testing.T) {
	const (
		typed = "== Actuals\nProject | Work package | Researcher | Month | Date | Hours | Hourly cost | Cost\n"
		eight = "SUNRISE WP1, Ana, 2027-01: 8 for 400"
		day   = entries + "Ana Gil,SUNRISE,WP1,2027-01-04,8\n"
	)
	for _, c := range []struct {
		name, sheet string
		exports     []string
		want        string
	}{
		{"entries add up", "", []string{entries + "Ana Gil,SUNRISE,WP1,2027-01-04,0.1\nAna Gil,SUNRISE,WP1,2027-01-05,0.2\n"},
			"SUNRISE WP1, Ana, 2027-01: 0.3 for 15"},
		{"other names", "", []string{entries + "\"Gil, Ana\",p-41,wp 1: Surveys,2027-01-04,4\n1001,Sunrise,1,2027-01-05,4\n" +
			"ANA@example.org,P-41.02,,2027-02-01,1\nAna Gil,P-41,field work,2027-02-01,1\nBen Roe,P-41,WP1,2027-01-04,2\n"},
			eight + "\nSUNRISE WP1, Roe, 2027-01: 2 for 60\nSUNRISE WP2, Ana, 2027-02: 2 for 100"},
		{"names that disagree", "", []string{"Date,Project,Project Code,Task,Hours,User\n" +
			"2027-01-04,SUNRISE,P-42,WP1,8,Ana Gil\n"},
			"error conflict at a.csv, line 2"},

		{"a stranger is named once", "", []string{day + "Ivo,SUNRISE,WP1,2027-01-04,8\nIvo,MOON,WP1,2027-02-04,8\n",
			entries + "ivo,SUNRISE,WP1,2027-03-04,8\n"}, "error unknown-name at a.csv, line 3"},
		{"a stranger in an open month or on leave", "", []string{day + "Ivo,SUNRISE,WP1,2027-04-01,8\n" +
			"Ivo,Leave,,2027-01-04,8\n"},
			eight + "\nwarning unused at a.csv, line 4"},
		{"another code is no near miss", "", []string{day + "Ana Gil,P-43,,2027-01-05,8\n"},
			eight + "\nwarning unused at a.csv, line 3"},
		{"near misses", "", []string{entries + "Ana Gil,SUNRIES,,2027-01-04,1\nAna Gil,SUNRIES,WP1,2027-02-04,1\n" +
			"Ana Gil,Moon (ERC),,2027-01-04,1\nAna Gil,P-42.7,,2027-01-04,1\nAna Gil,SUNRISE,WP9 Extra,2027-01-04,1\n"},
			"error unknown-name at a.csv, line 2\nerror unknown-name at a.csv, line 4\n" +
				"error unknown-name at a.csv, line 5\nerror unknown-name at a.csv, line 6"},
		{"listed as no project", fromApril + "Not projects | Moon 2 proposal; Leave",
			[]string{day + "Ana Gil,Moon 2 proposal,,2027-01-05,8\nAna Gil,leave,,2027-01-06,8\n"}, eight},

		{"blank tasks", "", []string{entries + "Ana Gil,SUNRISE,,2027-01-04,8\nAna Gil,SUNRISE,Meetings,2027-02-04,8\n" +
			"Ben Roe,SUNRISE,,2027-02-04,8\n"}, eight + "\nSUNRISE WP1, Ana, 2027-02: 2 for 100\n" +
			"SUNRISE WP1, Roe, 2027-02: 8 for 240\nSUNRISE WP2, Ana, 2027-02: 6 for 300\n" +
			"warning missing-value at a.csv, line 2"},
		{"before the work begins", "", []string{entries + "Ben Roe,MOON,,2027-02-04,1\nBen Roe,MOON,,2027-03-04,1\n"},
			"MOON WP1, Roe, 2027-02: 1 for 30\nMOON WP1, Roe, 2027-03: 1 for 30\nwarning broken-rule at a.csv, line 2"},

		{"sources that agree", typed + "SUNRISE | WP1 | Ana Gil | 2027-01 | | 8", []string{day, day}, eight},
		{"the one with tasks counts", "", []string{entries + "Ana Gil,SUNRISE,,2027-02-04,8\n",
			entries + "Ana Gil,SUNRISE,WP2,2027-02-04,8\n"}, "SUNRISE WP2, Ana, 2027-02: 8 for 400"},
		{"the one with costs counts", typed + "SUNRISE | WP1 | Ana Gil | 2027-01 | | 8",
			[]string{"User,Project,Task,Date,Hours,Hourly cost\nAna Gil,SUNRISE,WP1,2027-01-04,8,45\n"},
			"SUNRISE WP1, Ana, 2027-01: 8 for 360"},
		{"sources that differ", typed + "SUNRISE | WP1 | Ana Gil | 2027-01 | | 8.01", []string{day},
			"error conflict at a.csv, line 2"},
		{"on other work packages", typed + "SUNRISE | WP2 | Ana Gil | 2027-02 | | 8",
			[]string{entries + "Ana Gil,SUNRISE,WP1,2027-02-04,8\n"},
			"SUNRISE WP2, Ana, 2027-02: 8 for 400\nwarning conflict at a.csv, line 2"},
		{"months of an export stay unique", "",
			[]string{"User,Project,Month,Hours\nBen Roe,MOON,2027-01,8\nBen Roe,MOON,2027-01,8\n"},
			"error duplicate at a.csv, line 3\nwarning broken-rule at a.csv, line 2"},

		{"dates on the sheet", typed + "P-41 | WP1 | 1001 | | 2027-01-04 | 3 | 40\n" +
			"P-41 | WP1 | 1001 | 2027-01 | 2027-01-05 | 5\n" +
			"P-41 | WP1 | 1001 | | 2027-04-01 | 5", nil, "SUNRISE WP1, Ana, 2027-01: 8 for 370"},
		{"a month and its days", typed + "P-41 | WP1 | 1001 | 2027-01 | | 8\nP-41 | WP1 | 1001 | | 2027-01-05 | 8", nil,
			"error duplicate at Actuals!F3"},
		{"neither", typed + "P-41 | WP1 | 1001 | | | 8", nil, "error missing-value at Actuals!D2"},
		{"a typed project must exist", typed + "Leave | | 1001 | 2027-01 | | 8", nil, "error unknown-name at Actuals!A2"},
		{"corrections", typed + "P-41 | WP1 | 1001 | M1 | | 10\nP-41 | WP1 | 1001 | M1 | | -2\n" +
			"P-41 | WP1 | 1001 | M2 | | -1", nil,
			eight + "\nSUNRISE WP1, Ana, 2027-02: -1 for -50"},
		{"less than nothing", typed + "P-41 | WP1 | 1001 | M1 | | 1\nP-41 | WP1 | 1001 | M2 | | -2", nil,
			"error out-of-range at Actuals!F3"},
		{"an export pasted on the sheet", "== Actuals\nUser | Project | Task | Start date | Start time | Duration\n" +
			"Ana Gil | SUNRISE | WP1 | 2027-01-04 | 09:00:00 | 08:00:00\n" +
			"Ana Gil | Leave | | 2027-01-05 | 09:00:00 | 08:00:00", nil,
			eight + "\nwarning unused at Actuals!B3"},
		{"no Plan from", settings, []string{day}, "error missing-value at a.csv, line 2"},
	} {
		t.Run(c.name, func(t *testing.T) {
			if p, d := closeLab(c.sheet, c.exports...); bookings(p, d) != c.want {
				t.Errorf("got\n%s\nwant\n%s\n%s", bookings(p, d), c.want, d.Text(0))
			}
		})
	}
}

func TestOneNameStandsForOneThing(t *testing.T) {
	_, d := closeLab("== Projects\nProject | Budget | Start | Also known as\nSUNRISE | 1 | 2027-01 | P-41\n" +
		"MOON | 1 | 2027-01 | p-41")
	equal(t, "diagnostics", bookings(nil, d), "error duplicate at Projects!D3")
}

// However the entries are cut into exports that overlap by any days, the same hours are booked, and each source's
// hours are accounted for.
func TestEveryHourIsCountedOnce(t *testing.T) {
	for seed := range uint64(20) {
		random := rand.New(rand.NewPCG(seed, 0))
		pick := func(names ...string) string { return names[random.IntN(len(names))] }
		whole, parts, read := entries, []string{entries, entries, entries}, make([]float64, 3)
		cut := 20 + random.IntN(100)
		spans := [][2]int{{0, cut + random.IntN(20)}, {cut, 150}, {random.IntN(70), 70 + random.IntN(80)}}
		for day := range 150 {
			for range random.IntN(3) {
				minutes := random.IntN(300)
				line := fmt.Sprintf("%s,%s,%s,%d:%02d\n", pick("Ana Gil", "1001", "Ben Roe"),
					pick("SUNRISE,WP1", "SUNRISE,", "P-41,Meetings", "Leave,", ","),
					month("2027-01").FirstDay().AddDate(0, 0, day).Format(time.DateOnly), minutes/60, minutes%60)
				whole += line
				for i, span := range spans {
					if span[0] <= day && day <= span[1] {
						parts[i], read[i] = parts[i]+line, read[i]+float64(minutes)/60
					}
				}
			}
		}
		want, _ := closeLab("", whole)
		got, d := closeLab("", parts...)
		if got == nil {
			t.Fatal(d.Text(0))
		}
		equal(t, "actuals", got.Actuals, want.Actuals)
		var unaccounted float64
		for _, a := range got.Actuals {
			unaccounted += a.Hours
		}
		for i, s := range got.Sources {
			unaccounted -= s.Booked
			if math.Abs(s.Read-read[i])+math.Abs(s.Read-s.Booked-s.StillOpen-s.NotOnProject-s.AlreadyCounted) > 1e-6 {
				t.Errorf("seed %d: of %v hours, %s", seed, read[i], &s)
			}
		}
		if math.Abs(unaccounted) > 1e-6 {
			t.Errorf("seed %d: %v hours are booked that no source gave", seed, unaccounted)
		}
	}
}

func TestPlanFrom(t *testing.T) {
	now := time.Date(2027, time.June, 30, 23, 59, 0, 0, time.UTC)
	for _, c := range []struct {
		typed   string
		flag    portfolio.Month
		want    string
		follows bool
	}{
		{"2027-04", 0, "2027-04", false},
		{"This month", 0, "2027-06", true},
		{"this month", month("2027-02"), "2027-02", false},
		{"2027-04", xlsx.ThisMonth, "2027-06", true},
	} {
		book := xlsx.Load(booktest.Book(append(lab, settings+"Plan from | "+c.typed)...))
		o := validate.Options{PlanFrom: c.flag, Now: now}
		follows := o.FollowsTheClock(book)
		if p, d := o.Portfolio(book); p == nil || p.Settings.PlanFrom != month(c.want) || follows != c.follows {
			t.Errorf("%+v: follows the clock: %v\n%s", c, follows, d.Text(0))
		}
	}
}

func TestWorkThatEndedALittleShortIsSummedUp(t *testing.T) {
	_, d := read(fromApril, work+"SUN | A | M1 | M1 | 50\nSUN | B | M2 | M2 | 50\nSUN | C | M3 | M3 | 50",
		actuals+"SUN | A | Ana | M1 | 49.8\nSUN | B | Ana | M2 | 47\nSUN | C | Ana | M3 | 20")
	equal(t, "diagnostics", bookings(nil, d),
		"warning ended-short at Work packages!D3\nwarning broken-rule at Work packages!D4")
	if want := "3.2 hours short in all: SUN B (3 hours) and SUN A (0.2 hours)"; !strings.Contains(d.Text(0), want) {
		t.Errorf("the warnings lack %q:\n%s", want, d.Text(0))
	}
}

func FuzzExport(f *testing.F) {
	f.Add(entries + "\"Gil, Ana\",P-41,,2027-02-04,8\nBen Roe,Leave,x,2027-01-04,-1:30\n1001,MOON,WP1,2027-09-01,1\n")
	book := booktest.Book(lab...)
	f.Fuzz(func(t *testing.T, export string) {
		p, d := validate.Options{Exports: exportsOf(export)}.Portfolio(xlsx.Load(book))
		if d.HasErrors() {
			return
		}
		if err := p.Check(); err != nil {
			t.Fatal(err)
		}
		for _, s := range p.Sources {
			if math.Abs(s.Read-s.Booked-s.StillOpen-s.NotOnProject-s.AlreadyCounted-s.Rejected) > 1e-6 {
				t.Error(&s)
			}
		}
	})
}
