package xlsx_test

import (
	"fmt"
	"math"
	"strings"
	"testing"
	"time"

	"grantplan/internal/dev/booktest"
	"grantplan/xlsx"
)

type office struct {
	People   []person    `sheet:"People,required" alias:"Staff"`
	Tasks    []task      `sheet:"Tasks" refuse:"Scenario"`
	Settings preferences `sheet:"Settings"`
}

type person struct {
	xlsx.Row
	Name  string   `col:"Person,required,key" alias:"Name"`
	Cost  float64  `col:"Hourly cost,required" alias:"Rate" kind:"money" validate:"gte=0"`
	Hours *float64 `col:"Hours per month" kind:"hours" validate:"gte=0"`
	Share float64  `col:"Share" kind:"share" validate:"lte=1"`
}

type task struct {
	xlsx.Row
	Owner  string    `col:"Owner,required" list:"People"`
	Start  xlsx.When `col:"Start,required"`
	First  int       `col:"First week" default:"1" validate:"gte=1"`
	Last   *int      `col:"Last week" validate:"gtefield=First"`
	Urgent bool      `col:"Urgent"`
	After  []string  `col:"After"`
}

type preferences struct {
	xlsx.Row
	Weeks  int       `col:"Weeks" default:"104" validate:"gte=1"`
	Weight float64   `col:"Gap weight" kind:"weight" default:"hard" validate:"gte=0"`
	Begin  time.Time `col:"First day"`
	Order  string    `col:"Date order" validate:"oneof=day-first month-first"`
	Mark   string    `col:"Decimal mark" validate:"oneof=point comma"`
}

const people = "== People\nPerson | Hourly cost\nAna | 50\n"

// oneLine shows the rows in one line, without their blank fields.
func (o *office) oneLine() string {
	var rows []string
	add := func(fields ...any) {
		var shown []string
		for _, f := range fields {
			if text := fmt.Sprint(f); text != "0" && text != "false" && text != "[]" {
				shown = append(shown, text)
			}
		}
		rows = append(rows, strings.Join(shown, " "))
	}
	for _, p := range o.People {
		add(p.Name, p.Cost, valueOf(p.Hours), p.Share)
	}
	for _, t := range o.Tasks {
		start := t.Start.Month.String()
		if t.Start.Ordinal > 0 {
			start = fmt.Sprint("M", t.Start.Ordinal)
		}
		add(start, t.First-1, valueOf(t.Last), t.Urgent, t.After)
	}
	return strings.Join(rows, ", ")
}

func valueOf[T any](p *T) (value T) {
	if p != nil {
		value = *p
	}
	return value
}

func places(d *xlsx.Diagnostics) string {
	var all []string
	for _, p := range d.List() {
		mark := map[xlsx.Severity]string{xlsx.SeverityWarning: "?"}[p.Severity]
		all = append(all, strings.TrimSpace(fmt.Sprint(p.Cell, " ", p.Code, mark)))
	}
	return strings.Join(all, ", ")
}

// A reading is a sketch with the rows that it must give, if it has no errors, and all its diagnostics.
// A question mark after a code makes it a warning.
type reading struct{ name, sketch, rows, problems, says string }

func checkReadings(t *testing.T, readings []reading) {
	t.Helper()
	for _, r := range readings {
		t.Run(r.name, func(t *testing.T) {
			in, d := xlsx.Decode[office](xlsx.Load(booktest.Book(people, r.sketch)))
			if got := places(d); got != r.problems || !strings.Contains(d.Text(0), r.says) {
				t.Errorf("got %q, want %q that say %q:\n%s", got, r.problems, r.says, d.Text(0))
			}
			if got := in.oneLine(); !d.HasErrors() && got != r.rows {
				t.Errorf("got rows %q, want %q", got, r.rows)
			}
		})
	}
}

func TestSheets(t *testing.T) {
	const renamed, table = "== People\n@drop\n== ", "\nPerson | Hourly cost\nBen | 40\n"
	const tasks = "\nOwner | Start\nAna | M1"
	checkReadings(t, []reading{
		{"alias", renamed + "STAFF" + table, "Ben 40", "", ""},
		{"numbered and singular", "== 2. Task" + tasks, "Ana 50, M1", "", ""},
		{"own name beats an alias", "== Staff" + table, "Ana 50", "", ""},
		{"typo", "== Takss" + tasks, "Ana 50, M1", "Takss sheet-name?", "read as the Tasks"},
		{"required, with a year", renamed + "People 2027" + table, "Ben 40", "People 2027 sheet-name?", ""},
		{"optional, with a remark", "== Tasks (old)" + tasks, "Ana 50", "Tasks (old) sheet-name?", "not read"},
		{"a sequel", "== People (2)" + table, "Ana 50", "People (2) sheet-name?", "not read"},
		{"two rivals", renamed + "People 1" + table + "== People 2" + table, "", "People 2 sheet-name", ""},
		{"missing", renamed + "Other", "", "missing-sheet", "Person and Hourly cost"},
		{"no rows", "== People\nPerson | Hourly cost", "", "People!A2 missing-sheet", ""},
		{"no header", "== Tasks\nAna | M1", "", "Tasks!A1 missing-header", ""},
		{"optional, with only a note", "== Tasks\nnone yet", "Ana 50", "", ""},
		{"hidden", "== Tasks" + tasks + "\n@hide sheet", "Ana 50, M1", "Tasks hidden?", ""},
	})
}

func TestHeaders(t *testing.T) {
	const p = "== People\n"
	checkReadings(t, []reading{
		{"titles, offset, any order", p + "People\nName | Institute\n\n| Rate | Room | PERSON\n| 50 | 12 | Ana",
			"Ana 50", "", ""},
		{"units and breaks", p + `person* | Hourly\ncost in EUR | Hours (per month) | Share %` + "\nAna | 50 | 100 | 20",
			"Ana 50 100 0.2", "", ""},
		{"two rows", p + "Person | Terms\n| Hourly cost | Share\nAna | 50 | 0.5\n@merge A1:A2\n@merge B1:C1",
			"Ana 50 0.5", "", ""},
		{"row of units", p + "Person | Hourly cost | Hours per month | Share\n| €/h | - | %\nAna | 50 | 9 | 20",
			"Ana 50 9 0.2", "", ""},
		{"typo", p + "Person | Hourly cots | Shrae\nAna | 50 | 0.5", "Ana 50 0.5",
			"People!B1 header?, People!C1 header?", `"Hourly cost"`},
		{"nearly", p + "Person | Hourly cost | Agreed share\nAna | 50 | 0.5", "Ana 50",
			"People!C1 header?", `Did you mean "Share"`},
		{"other words are no typos", p + "Person | Hourly cost | Date | Hours per week\nAna | 50 | 46388 | 40",
			"Ana 50", "", ""},
		{"unit above", p + "| k€\nPerson | Rate\nAna | 0.05", "Ana 50", "People!B2 unit?", ""},
		{"other unit above", p + "| Daily\nPerson | Rate\nAna | 400", "", "People!B2 unit", ""},
		{"unit in a title", p + "All in k€\nPerson | Rate\nAna | 5", "Ana 5", "People!A1 unit?", "not applied"},
		{"other unit", p + "Person | Hourly cost (per day)\nAna | 400", "", "People!B1 unit", ""},
		{"thousands", p + "Person | Hourly cost (k€)\nAna | 0.0545", "Ana 54.5", "People!B1 unit?", "1,000"},
		{"two that differ", p + "Person | Hourly cost (old) | Hourly cost\nAna | 50 | 60",
			"", "People!C1 header", "People!B1"},
		{"a vaguer one beside", p + "Person | Rate | Hourly cost\nAna | 60 | 50", "Ana 50", "People!B1 header?", "People!C1"},
		{"a month and its date", "== Tasks\nOwner | Start | Start (date)\nAna | 7 | 46569",
			"Ana 50, M7", "Tasks!C1 header?", ""},
		{"a title beside a name", p + "Person | Name | Rate\nDr A. Roig | Ana | 50", "Dr A. Roig 50", "", ""},
		{"percent for hours", p + "Person | Rate | Hours per month (%)\nAna | 50 | 100", "", "People!C1 unit", ""},
		{"a percentage is no unit", p + "Person | Rate (with 25% overheads)\nAna | 50", "Ana 50", "", ""},
		{"months for a share", p + "Person | Rate | Share (PM)\nAna | 50 | 1", "", "People!C1 unit", ""},
		{"words over two rows", p + "Person | Rate | Hours\n| | per month\nAna | 50 | 9", "Ana 50 9", "", ""},
		{"a title like a header", p + "Name | | Rate\n\nPerson | Hourly cost\nAna | 50", "Ana 50", "", ""},
		{"second table, other names", people + "\nName | Rate\nBen | 40", "Ana 50, Ben 40", "", ""},
		{"second table, other order", people + "\nRate | Name\n40 | Ben\n30 | Cai", "", "People!A4 header", "row 1"},
		{"second table, other unit", people + "\nName | Rate (k€)\nBen | 0.04", "", "People!B4 header", ""},
		{"two that agree", p + "Person | Hourly cost | Rate\nAna | 50 | 50", "Ana 50", "", ""},
		{"a table beside", p + "Person | Hourly cost | | Rate\nAna | 50 | | 60", "Ana 50", "People!D1 header?", ""},
		{"missing, once", p + "Person | Share\nAna | 1\nBen | 1", "", "People!A1 missing-column", "Hourly cost"},
		{"refused", "== Tasks\nOwner | Start | Scenario\nAna | M1 | Cut", "", "Tasks!C1 header", ""},
		{"wider second table", people + "\nPerson | Hourly cost | Share\nBen | 40 | 1", "", "People!C4 header", ""},
	})
}

func TestRows(t *testing.T) {
	const two = people + "Ben | 40\n"
	const long = "== People\nPerson | Hourly cost | Hours per month\nAna | 50 | 70\nBen | 40 | 70\n"
	const owned = "\n== Tasks\nOwner | Start\nTotal | M1"
	checkReadings(t, []reading{
		{"blanks, notes beside, header again", people + "\n| | ask HR\nPerson | Hourly cost\nBen | 40 | total unknown",
			"Ana 50, Ben 40", "", ""},
		{"total that adds up", two + "TOTAL: | 90", "Ana 50, Ben 40", "People!A4 row-role?", "adds up"},
		{"total by formula", two + "Gesamt | =SUM(B2:B3) -> 1", "Ana 50, Ben 40", "People!A4 row-role?", ""},
		{"subtotals", two + "Subtotal | 90\nCai | 5\nSubtotal | 5\nGrand total | 95", "Ana 50, Ben 40, Cai 5",
			"People!A4 row-role?, People!A6 row-role?, People!A7 row-role?", ""},
		{"total with gaps", long + "Total staff | | 999", "Ana 50 70, Ben 40 70", "", ""},
		{"total without a label", two + "| 90", "Ana 50, Ben 40", "", ""},
		{"a figure without a name", two + "| 91", "", "People!A4 missing-value", ""},
		{"called Total", two + "Total | 30" + owned, "Ana 50, Ben 40, Total 30, M1", "", ""},
		{"called Total, and costs the sum", two + "Total | 90" + owned,
			"Ana 50, Ben 40, Total 90, M1", "People!A4 row-role?", ""},
		{"total by formula, under any name", two + "Everyone | =B2+B3 -> 90", "Ana 50, Ben 40", "People!A4 row-role?", ""},
		{"total at the top", "== People\nPerson | Rate\nTotal | 50\nAna | 50", "Ana 50", "People!A2 row-role?", ""},
		{"called Soma", two + "Soma | 30", "Ana 50, Ben 40, Soma 30", "", ""},
		{"labelled notes", people + "Note: | from HR\nUpdated: | 46388 {date}", "Ana 50", "People!A4 row-role?", ""},
		{"footer of two lines", people + "\nUpdated today\nMaria", "Ana 50", "People!A4 row-role?, People!A5 row-role?", ""},
		{"constants and zeros filled down", people + "| =1720/12 -> 143\n| 0\n| =1/0", "Ana 50", "", ""},
		{"stale total", two + "Total | 80", "Ana 50, Ben 40", "People!A4 row-role?", "not the sum"},
		{"called Sum, with the hours of two", long + "Mei Sum | 45 | 140", "Ana 50 70, Ben 40 70, Mei Sum 45 140", "", ""},
		{"notes", people + "Source: HR\nContracted\nBen | 40\n@merge A4:B4", "Ana 50, Ben 40", "", ""},
		{"heading and footer", people + "Postdocs {bold}\nBen | 40\n\nUpdated today",
			"Ana 50, Ben 40", "People!A3 row-role?, People!A6 row-role?", ""},
		{"unfinished row", people + "Ben", "", "People!B3 missing-value", ""},
		{"formulas filled down", people + "| =C3*2 -> 0", "Ana 50", "", ""},
		{"hidden", two + "@hide 3", "Ana 50, Ben 40", "People!A3 hidden?", "Row 3 is hidden"},
		{"struck through", people + "Ben {strike} | 40 {strike}", "Ana 50, Ben 40", "People!A3 hidden?", "struck"},
		{"merged name", "== Tasks\nOwner | Start\nAna | M1\n| M2\n@merge A2:A3", "Ana 50, M1, M2", "", ""},
		{"a row for each name of a list",
			"== Tasks\nOwner | Start | After\nAna | M1 | a\n| | b; c\n@merge A2:A3\n@merge B2:B3", "Ana 50, M1 [a b c]", "", ""},
		{"merged amount", people + "Ben\n@merge B2:B3", "Ana 50, Ben 50", "People!B3 merged?", ""},
		{"duplicate", two + "' ANA | 50", "", "People!A4 duplicate", "People!A2"},
	})
}

func TestNumbers(t *testing.T) {
	const p, percent = "== People\nPerson | Hourly cost | Hours per month | Share\n",
		"== People\nPerson | Rate | Share (%)\n"
	checkReadings(t, []reading{
		{"formats change nothing", p + "Ana | 1234.5678 {money} | 0 | 0.12345 {%}", "Ana 1234.5678 0.12345", "", ""},
		{"text", p + "Ana | 54,50 € | 130 h | 20 %\nBen | 40 | n/a | -", "Ana 54.5 130 0.2, Ben 40", "", ""},
		{"comma shown elsewhere", p + "Ana | '1.250 | 7,5", "Ana 1250 7.5", "", ""},
		{"point shown elsewhere", p + "Ana | '1.250 | '7.5", "Ana 1.25 7.5", "", ""},
		{"shown on another sheet", p + "Ana | '1.250\n== Other\n'3.1 | 1.000,50 €", "Ana 1250", "", ""},
		{"stated", p + "Ana | '1.250\n== Settings\nDecimal mark | Comma", "Ana 1250", "", ""},
		{"no evidence", p + "Ana | '1.250 | 7.5", "", "People!B2 ambiguous", "Decimal mark"},
		{"mixed evidence", p + "Ana | '1.250 | 7,5 | '0.5", "", "People!B2 ambiguous", "People!D2 and People!C2"},
		{"header in percent", percent + "Ana | 1 | 33.3\nBen | 1 | 0.5\nCai | 1 | 0.5 {%}\nDi | 1 | 50%",
			"Ana 1 0.333, Ben 1 0.005, Cai 1 0.5, Di 1 0.5", "People!C3 ambiguous?", "50%"},
		{"fractions under percent", percent + "Ana | 1 | 0.5", "", "People!C2 ambiguous", "0.5% or 50%"},
		{"50 for 50%", p + "Ana | 1 | | 50", "", "People!D2 out-of-range", "If you mean 50%"},
		{"wrong units", p + "Ana | 5 days | 50% | €1\nBen | 1 | 20 days", "",
			"People!B2 unit, People!C2 unit, People!D2 unit, People!C3 unit", ""},
		{"thousands in a cell", p + "Ana | 1,5 k€\nBen | 2k", "Ana 1500, Ben 2000", "", ""},
		{"whole amount under k€", "== People\nPerson | Rate (k€)\nAna | 50 €",
			"", "People!B2 ambiguous, People!B1 unit?", ""},
		{"a calculation", p + "Ana | 1 | 1720/12", "", "People!C2 bad-value", "with ="},
		{"none is no blank where a value is needed", p + "Ana | none | none", "", "People!B2 bad-value", ""},
		{"two currencies", p + "Ana | €5\nBen | £4", "Ana 5, Ben 4", "People!B3 unit?", ""},
		{"hours as a time", p + "Ana | 1 | 5.5 {time}", "", "People!C2 ambiguous", "132 hours"},
		{"turned into a date", p + "Ana | 46519 {date}", "Ana 46519", "People!B2 bad-value?", ""},
		{"no numbers", p + "Ana | TRUE | tbc | 1e300", "",
			"People!B2 bad-value, People!C2 bad-value, People!D2 out-of-range", ""},
		{"chain of formulas", p + "Ana | =C2/2 | =Rates!A1*2\n== Rates\n=25*2", "Ana 50 100", "", ""},
		{"broken formulas", p + "Ana | #REF! | =C2+1", "", "People!B2 formula, People!C2 formula", "save it again"},
	})
}

func TestMonths(t *testing.T) {
	starts := func(cells ...string) string {
		return "== Tasks\nOwner | Start\nAna | " + strings.Join(cells, "\nAna | ") + "\n"
	}
	checkReadings(t, []reading{
		{"calendar", starts("46447 {date}", "46447", "202703", "'20270315", "març 2027"),
			"Ana 50" + strings.Repeat(", 2027-03", 5), "", ""},
		{"of the project", starts("M7", "m07", "7", "'7", "7 {date}"), "Ana 50" + strings.Repeat(", M7", 5), "", ""},
		{"day first", starts("01/07/2027", "31/12/2027"), "Ana 50, 2027-07, 2027-12", "", ""},
		{"month first", starts("01/07/2027", "12/31/2027"), "Ana 50, 2027-01, 2027-12", "", ""},
		{"dots", starts("01.07.2027"), "Ana 50, 2027-07", "", ""},
		{"shown on another sheet", starts("01/07/2027") + "== Log\n25/11/2026", "Ana 50, 2027-07", "", ""},
		{"shown by the header", "== Tasks\nOwner | Start (mm/dd/yyyy)\nAna | 01/07/2027", "Ana 50, 2027-01", "", ""},
		{"stated", starts("01/07/2027") + "== Settings\nDate order | day first", "Ana 50, 2027-07", "", ""},
		{"no evidence", starts("01/01/2027", "01/07/2027"), "", "Tasks!B3 ambiguous", "1 July 2027 (day first) or 7 January"},
		{"mixed evidence", starts("01/07/2027", "31/12/2027", "12/31/2027"), "", "Tasks!B2 ambiguous", "both styles"},
		{"swapped by Excel", starts("46394 {date}", "31/12/2027"),
			"Ana 50, 2027-01, 2027-12", "Tasks!B2 ambiguous?", "swapped"},
		{"a year", starts("2027", "2027 {date}", "'2027"), "",
			"Tasks!B2 bad-value, Tasks!B3 bad-value, Tasks!B4 bad-value", "2027-12"},
		{"no months", starts("M0", "2027.03", "soon"), "",
			"Tasks!B2 out-of-range, Tasks!B3 bad-value, Tasks!B4 bad-value", ""},
		{"numbers as text", starts("'7.0", "M7.", "'46447"), "Ana 50, M7, M7, 2027-03", "", ""},
		{"no year", starts("31 Dec", "March 15th"), "", "Tasks!B2 bad-value, Tasks!B3 bad-value", ""},
		{"which century", starts("15/09/98"), "", "Tasks!B2 ambiguous", "1998 or 2098"},
		{"Mar-27 taken for a day", starts("46108 {d-mmm}"), "Ana 50, 2026-03", "Tasks!B2 ambiguous?", "type 2027-03"},
		{"beside a year", "== Tasks\nOwner | Year | Start\nAna | 2028 | 3", "", "Tasks!C2 ambiguous", ""},
	})
}

func TestRulesAndOtherKinds(t *testing.T) {
	const tasks = "== Tasks\nOwner | Start | First week | Last week | Urgent | After\n"
	checkReadings(t, []reading{
		{"sound", tasks + `Ana | M1 | 3 | '4 | Sí | a; b;` + "\n" + `Ana | M1 | | | FALSE | c\nd`,
			"Ana 50, M1 2 4 true [a b], M1 [c d]", "", ""},
		{"all in one run", tasks + "Ana | M1 | 1.5 | | maybe\nAna | M1 | 5 | 4", "",
			"Tasks!C2 bad-value, Tasks!E2 bad-value, Tasks!D3 order", "at least First week, which is 5"},
		{"against a default", tasks + "Ana | M1 | | 0", "", "Tasks!D2 order", ""},
		{"no follow-on", tasks + "Ana | M1 | x | -1\nAna | M1 | -1 | -2", "",
			"Tasks!C2 bad-value, Tasks!C3 out-of-range", ""},
	})
}

func TestSettings(t *testing.T) {
	const s = "== Settings\nSetting | Value | Remark\n"
	checkReadings(t, []reading{
		{"unknown", s + "Gap wieght | 1\nColour | red", "", "Settings!A2 unknown-setting, Settings!A3 unknown-setting",
			`Did you mean "Gap weight"`},
		{"twice", s + "Weeks | 1\nweeks | 2", "", "Settings!B3 duplicate", "Settings!B2"},
		{"out of range", s + "Note: mind\nWeeks | 0", "", "Settings!B3 out-of-range", ""},
		{"values alone", "== Settings\nValue\n52", "", "Settings!A1 missing-header", ""},
	})
	in, d := xlsx.Decode[office](xlsx.Load(booktest.Book(people, s+"FIRST DAY | 4 Jan 2027 | Monday\nWeeks | none")))
	got := &in.Settings
	if places(d) != "" || got.Weeks != 104 || !math.IsInf(got.Weight, 1) ||
		got.Begin.Format(time.DateOnly) != "2027-01-04" {
		t.Errorf("got %+v\n%s", got, d.Text(0))
	}
	if got.Has(&got.Weeks) || !got.Has(&got.Begin) || got.At(&got.Begin).String() != "Settings!B2" {
		t.Errorf("First day is at %s", got.At(&got.Begin))
	}
}

func TestOneDamagedSheetHidesNoOtherProblem(t *testing.T) {
	parts := booktest.Sketch(people, "== Tasks\nOwner | Start\nAna | soon")
	parts["xl/worksheets/sheet1.xml"] = strings.TrimSuffix(parts["xl/worksheets/sheet1.xml"], "</worksheet>")
	in, d := xlsx.Decode[office](xlsx.Load(parts.Zip()))
	xlsx.NewNames(d, "person", "People").Find("Ana", in.Tasks[0].At(&in.Tasks[0].Owner))
	if got := places(d); got != "People damaged, Tasks!B2 bad-value" || len(in.People) != 0 {
		t.Errorf("got %q and %d people", got, len(in.People))
	}
}

func TestSuggestions(t *testing.T) {
	names := xlsx.NewNames(new(xlsx.Diagnostics), "person", "People")
	for _, name := range []string{"Jörg Weiß", "Marta Vidal", "Marta Roig"} {
		names.Define(name, xlsx.Ref{})
	}
	for typed, want := range map[string]string{"Jorg Weiss": "Jörg Weiß", "Vidal, Marta": "Marta Vidal",
		"Roig": "Marta Roig", "Marta": "", "Zoe": ""} {
		if got := names.Suggest(typed); got != want {
			t.Errorf("for %q, suggested %q; want %q", typed, got, want)
		}
	}
}

func TestACappedListSaysSo(t *testing.T) {
	_, d := xlsx.Decode[office](xlsx.Load(booktest.Book(people,
		"== Tasks\nOwner | Start | Urgent\n"+strings.Repeat("Ana | soon\n", 250)+"Ana | M1 | perhaps")))
	list := d.List()
	if last := list[len(list)-1]; last.Code != xlsx.CodeCapped || !strings.Contains(last.Message, "150 more") {
		t.Errorf("the list ends in %v", last)
	}
	if other := list[len(list)-2].Cell.String(); other != "Tasks!C252" || d.Count(xlsx.SeverityError) != 251 {
		t.Errorf("of %d errors, the last listed is at %s", d.Count(xlsx.SeverityError), other)
	}
	if text := d.Text(3); strings.Count(text, "\n") != 4 || !strings.Contains(text, "248 more") {
		t.Errorf("the text is\n%s", text)
	}
}

// FuzzDecode wants every problem in any sheet to be located and explained.
func FuzzDecode(f *testing.F) {
	f.Add("== People\nPerson | Rate (k€) | Share %\nAna | 1,5 | 20\nTotal | =SUM(B2:B2)\n@merge A2:A3")
	f.Add("== Tasks\nOwner | Start | Last week | After\nAna | 01/07/2027 | 3 | a;b\n" +
		"== Settings\nWeeks | 5\nFirst day | 46388")
	f.Fuzz(func(t *testing.T, sketch string) {
		in, d := xlsx.Decode[office](xlsx.Load(booktest.Book(people, sketch)))
		for _, p := range d.List() {
			if p.Code == "" || !strings.HasSuffix(p.Message, ".") && !strings.HasSuffix(p.Message, "?") || p.Remedy == "" {
				t.Fatalf("%#v", p)
			}
		}
		for _, p := range in.People {
			if !d.HasErrors() && (p.Name == "" || !(p.Cost >= 0 && p.Share <= 1)) {
				t.Fatalf("accepted %+v", p)
			}
		}
	})
}
