package validate_test

import (
	"io"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"grantplan/internal/dev/booktest"
	"grantplan/portfolio"
	"grantplan/validate"
	"grantplan/xlsx"
)

// anySource lets two portfolios differ in the cells that they were read from.
var anySource = cmp.FilterPath(
	func(p cmp.Path) bool { return strings.HasSuffix(p.Last().String(), "Source") }, cmp.Ignore())

// The sheets of a clean workbook. Rows can be appended to each.
const (
	cleanPeople = "== Researchers\nResearcher | Hourly cost | Hours per month | Type | To\n" +
		"Núria Solà | 54.5 | 130\nBen | 32 | 140 | contracted\n"
	cleanProjects = "== Projects\nProject | Budget | Start\nSUN | 136500 | 46388 {date}\nMOON | 40000 | 2027-07\n"
	workHeader    = "== Work packages\nProject | Work package | Start | End | Person-months | Researchers\n"
	sunWork       = "SUN | WP1 | 2027-01 | 2027-12 | 10.4\nSUN | WP2 | 2027-07 | 2028-06 | 12.3 | Núria Solà; Ben\n"
	moonWork      = "MOON | WP1 | 2027-07 | 2028-06 | 6\n"
	targetHeader  = "== Targets\nProject | Researcher | Share\n"
	sunTargets    = "SUN | Núria Solà | 0.4\nSUN | Ben | 0.3\n"
	moonTargets   = "MOON | Ben | 0.6\n"
	clean         = cleanPeople + cleanProjects + workHeader + sunWork + moonWork + targetHeader + sunTargets + moonTargets
)

// retyped returns the clean workbook with some of its text replaced.
func retyped(oldNew ...string) string { return strings.NewReplacer(oldNew...).Replace(clean) }

func checkSameAsClean(t *testing.T, data []byte, warnings string) {
	t.Helper()
	want, _ := validate.Portfolio(xlsx.Load(booktest.Book(clean)))
	got, d := validate.Portfolio(xlsx.Load(data))
	if places(d) != warnings {
		t.Fatalf("want the warnings %q, got\n%s", warnings, d.Text(0))
	}
	if diff := cmp.Diff(want, got, anySource); diff != "" {
		t.Error(diff)
	}
}

func TestAWorkbookAsTypedGivesTheCleanPortfolio(t *testing.T) {
	for _, c := range []struct{ name, sketch, warnings string }{
		{"sheets in any order", targetHeader + workHeader + "== Notes\nProject | Budget\n" + clean, ""},
		{"proposal headers", retyped("Project |", "Acronym |", "Work package | Start | End | Person-months",
			`Work package\nNo. | Start\nmonth | End month | Person months`), ""},
		{"short headers", retyped("Work package | Start", "WP N° | Start", "Person-months", "PMs"), ""},
		{"number beside title", clean +
			"== Work packages\nProject | Work package title | Work package No | Start | End | PMs\n" +
			"SUN | Design | WP1 | 1 | 12 | 10.4\nSUN | Trials | WP2 | M07 | M18 | 12.3\nMOON | Design | WP1 | M1 | 12 | 6", ""},
		{"acronym beside title", clean + "== Projects\nProject | Acronym | Budget | Start\n" +
			"Solar cells | SUN | 136500 | 2027-01\nTides | MOON | 40000 | 2027-07", ""},
		{"effort in percent", retyped("Share", "Effort (%)", "| 0.4", "| 40", "| 0.3", "| 30%", "| 0.6", "| 60"), ""},
		{"share under a group header", retyped("Share\n", "Share\n| | Target | Max\n") + "@merge C1:D1", ""},
		{"European text", retyped("54.5", "54,50 €", "136500", "'136.500", "40000", "40 k€", "2027-12", "31/12/2027",
			"2027-07", "01/07/2027", "2028-06", "juny 2028"), ""},
		{"names in any form", retyped("SUN | Núria Solà", "sun | NU\u0301RIA\u00a0 sola\u0300"), ""},
		{"team in prose", retyped("Solà; Ben", "Solà and Ben"), ""},
		{"other words for contracts", retyped("contracted", "Fixed-term | open-ended"), ""},
		{"merged project", retyped("SUN | Ben", "| Ben") + "@merge A2:A3", ""},
		{"subtotals of single rows, and a total of staff", clean + cleanPeople + "Total | 43.25 | 270\n" +
			targetHeader + sunTargets + "SUN | Total | 0.7\n" + moonTargets + "MOON | Total | 0.6",
			"Researchers!A4 row-role?, Targets!B4 row-role?, Targets!B6 row-role?"},
		{"totals by person", clean + "\nTotal | Ben | 0.9\nTotal | Núria Solà | 0.4",
			"Targets!A6 row-role?, Targets!A7 row-role?"},
		{"totals with months", retyped(moonWork,
			"SUN | Total PMs | 1 | 18 | 22.7\n"+moonWork+"MOON | MOON total | 1 | 12 | 6\n"),
			"Work packages!B4 row-role?, Work packages!B6 row-role?"},
		{"a rounded total", retyped(moonWork, "SUN | Total | 1 | 18 | 23\n"+moonWork), "Work packages!B4 row-role?"},
		{"Excel's subtotals", retyped(moonWork, "SUN Total | | | | =SUBTOTAL(9,E2:E3)\n"+moonWork), ""},
	} {
		t.Run(c.name, func(t *testing.T) { checkSameAsClean(t, booktest.Book(c.sketch), c.warnings) })
	}
}

func TestWhatIsReallyCalledTotalIsKept(t *testing.T) {
	p, d := read(fromApril, anaAndBen+"Total | 70 | 100\nSoma | 30 | 140", sun+"TOTAL | 5000\nSum | 95000",
		wp1+"TOTAL | Total | 2027-01 | 2027-12 | 600", halves+"SUN | Soma | | | 1\nTOTAL | Total | | | 0.5",
		actuals+"TOTAL | Total | Total | 2027-01 | 9\nTOTAL | Total | Total | 2027-02 | 9")
	if p == nil || places(d) != "Projects!A2 unbooked?, Projects!A3 unbooked?, Projects!A4 row-role?" {
		t.Fatal(d.Text(0))
	}
	equal(t, "counts", []int{len(p.Researchers), len(p.Projects), len(p.Packages),
		len(p.Projects[0].Targets), len(p.Actuals)}, []int{4, 2, 2, 3, 2})
}

// TestFilesOfOtherPrograms imitates what each of them writes differently.
func TestFilesOfOtherPrograms(t *testing.T) {
	const styledRow = `<row r="1000" ht="15.75" customHeight="1"><c r="A1000" s="1"/><c r="XFD1000" s="5"></c></row>`
	for name, changes := range map[string][]string{
		"Excel, Strict": {
			"schemas.openxmlformats.org/spreadsheetml/2006/", "purl.oclc.org/ooxml/spreadsheetml/",
			"schemas.openxmlformats.org/officeDocument/2006/", "purl.oclc.org/ooxml/officeDocument/",
			`t="n"><v>46388<`, `t="d"><v>2027-01-01<`},
		"Excel, with macros": {"vnd.openxmlformats-officedocument.spreadsheetml.sheet.main",
			"vnd.ms-excel.sheet.macroEnabled.main"},
		"Excel for Mac, 1904": {"<workbookPr/>", `<workbookPr date1904="1"/>`, "46388", "44926"},
		"Google Sheets": {"<v>46388<", "<v>46388.0<", "<v>130<", "<v>130.0<",
			"</sheetData>", styledRow + "</sheetData>"},
	} {
		t.Run(name, func(t *testing.T) { checkSameAsClean(t, booktest.Sketch(clean).Replace(changes...).Zip(), "") })
	}
	t.Run("Numbers", func(t *testing.T) {
		// It adds a summary, names a sheet after its table too, and puts the table's name in the first row.
		tables := regexp.MustCompile(`== (.*)\n`).ReplaceAllString(clean, "== $1 - Table 1\nTable 1\n")
		checkSameAsClean(t, booktest.Book("== Export Summary\nNumbers Sheet Name | Numbers Table Name", tables), "")
	})
}

// TestSavedFiles reads one portfolio as openpyxl and LibreOffice saved it, typed in several ways.
func TestSavedFiles(t *testing.T) {
	load := func(path string) *portfolio.Portfolio {
		book, err := xlsx.Open(path)
		if err != nil {
			t.Fatal(err)
		}
		p, d := validate.Portfolio(book)
		equal(t, path, d.Text(0), "")
		return p
	}
	want := load("testdata/small.xlsx")
	paths, _ := filepath.Glob("testdata/as-typed/*.xlsx")
	equal(t, "workbooks", len(paths), 4)
	for _, path := range paths {
		if diff := cmp.Diff(want, load(path), anySource); diff != "" {
			t.Errorf("%s:\n%s", path, diff)
		}
	}
}

func TestASubtotalOnTheActualsSheetIsNotBooked(t *testing.T) {
	const entries = "== Actuals\nProject | Researcher | Date | Task | Hours\n" +
		"SUN | Ana | 2027-01-04 | WP1 | 8\nSUN | Ana | 2027-01-05 | WP1 | 4\nSUN | Ana | 2027-01-31 | Total | "
	p, d := read(fromApril, entries+"12")
	if p == nil || len(p.Actuals) != 1 || p.Actuals[0].Hours != 12 ||
		!strings.Contains(places(d), "Actuals!D4 row-role?") {
		t.Fatal(d.Text(0))
	}
	if _, d = read(fromApril, entries+"13"); !strings.HasPrefix(places(d), "Actuals!D4 ambiguous") {
		t.Error(d.Text(0))
	}
}

func TestTheAccountListsEntriesThatBookNothing(t *testing.T) {
	const head, first = "Date,User,Project,Hours\n", "2027-01-04,Ben,SUN,8\n"
	export := func(name, text string) validate.Export {
		return validate.Export{Name: name, Open: func() (io.ReadCloser, error) {
			return io.NopCloser(strings.NewReader(head + text)), nil
		}}
	}
	o := validate.Options{PlanFrom: portfolio.NewMonth(2027, 2), Exports: []validate.Export{
		export("a.csv", first+"2027-01-05,Ben,Leave,8\n2027-02-01,Ben,SUN,8\n"), export("b.csv", first),
	}}
	_, d := o.Portfolio(xlsx.Load(booktest.Book(clean)))
	const want = "a.csv: 1 row read. Left out: row 3 (not on a project); row 4 (in a month that is still open).\n" +
		"b.csv: 0 rows read. Left out: row 2 (counted from another source, or adding up to 0)."
	if got := strings.Join(d.Accounts(), "\n"); !strings.HasSuffix(got, want) {
		t.Errorf("got\n%s\nwant at its end\n%s\n%s", got, want, d.Text(0))
	}
}
