package grid

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"grantplan/internal/dev/booktest"
	"grantplan/internal/dev/long"
)

// A twin is a cell as .xlsx stores it, and as OpenDocument does.
type twin struct {
	code   string
	number float64
	cell   string // the attributes of the table-cell, if it is no plain number
	styles string // of which the cell's own is called @
	want   string // as one would type it
}

const (
	odsWhole  = `<number decimal-places="0" min-integer-digits="1"/>`
	odsHours  = `<hours style="long"/>`
	odsTime   = `value-type="time" time-value="PT07H30M00S"`
	odsDash   = `<number-style name="@dash"><text>-</text></number-style>`
	odsKEuros = odsWhole + `<text> k€</text>`
)

func odsNumberStyle(kind, name, content string) string {
	return fmt.Sprintf(`<%s-style name=%q>%s</%[1]s-style>`, kind, name, content)
}

func odsMap(condition, name string) string {
	return fmt.Sprintf(`<map condition="value()%s" apply-style-name=%q/>`, escape(condition), name)
}

var (
	odsAccounting = odsNumberStyle("number", "@plus", `<text> </text><fill-character> </fill-character>`+odsKEuros) +
		odsNumberStyle("number", "@minus", `<text>-</text>`+odsKEuros) + odsDash +
		odsNumberStyle("text", "@", `<text-content/>`+odsMap(">0", "@plus")+odsMap("<0", "@minus")+odsMap("=0", "@dash"))
	odsBySize = odsNumberStyle("number", "@large", `<number decimal-places="0" display-factor="1000"/><text>k€</text>`) +
		odsNumberStyle("number", "@", odsWhole+`<text>$</text>`+odsMap(">=1000", "@large"))
)

const accounting = `_-* #,##0\ "k€"_-;\-* #,##0\ "k€"_-;_-* "-"_-;_-@_-`

var twins = []twin{
	{"hh:mm", 0.3125, odsTime, odsNumberStyle("time", "@", odsHours+`<text>:</text><minutes/>`), "7:30:00"},
	{`h"h"mm`, 0.3125, odsTime, odsNumberStyle("time", "@", odsHours+`<text>h</text><minutes/>`), "7:30:00"},
	{"[mm]", 0.3125, odsTime, `<time-style name="@" truncate-on-overflow="false"><minutes/></time-style>`, "7:30:00"},
	{"[h]:mm", 0.3125, odsTime, odsNumberStyle("number", "@", odsWhole), "7:30:00"},
	{`d" days "h:mm`, 1.25, `value-type="date" date-value="1899-12-31T06:00:00"`,
		odsNumberStyle("date", "@", `<day/><text> days </text>`+odsHours+`<minutes/>`), "30:00:00"},
	{"General", 7.5, "", odsNumberStyle("time", "@", odsHours), "7.5"},
	{"yyyy-mm-dd", 46388, `value-type="date" date-value="2027-01-01"`, odsNumberStyle("number", "@", odsWhole), "46388"},
	{"0.00%", 0.5, `value-type="percentage" value="0.5"`, odsNumberStyle("number", "@", odsWhole), "0.50"},
	{"0.00 [$EUR]", 5, `value-type="currency" currency="EUR" value="5"`, odsNumberStyle("time", "@", odsHours), "5 EUR"},
	{accounting, 50, "", odsAccounting, "50000 EUR"},
	{accounting, -50, "", odsAccounting, "-50000 EUR"},
	{`[=0]"-";0" k€"`, 50, "", odsDash + odsNumberStyle("number", "@", odsKEuros+odsMap("=0", "@dash")), "50000 EUR"},
	{`[<>0]0" k€";"-"`, 50, "", odsNumberStyle("number", "@some", odsKEuros) +
		odsNumberStyle("number", "@", `<text>-</text>`+odsMap("!=0", "@some")), "50000 EUR"},
	{`0" k€";@`, 50, "", odsNumberStyle("number", "@all", odsKEuros) +
		odsNumberStyle("text", "@", `<text-content/>`+odsMap("<=1.7976931348623157E+308", "@all")), "50000 EUR"},
	{`[>=1000]#,"k€";0"$"`, 50_000, "", odsBySize, "50000 EUR"},
	{`[>=1000]#,"k€";0"$"`, 50, "", odsBySize, "50 $"},
	{"0,,", 2e6, "",
		odsNumberStyle("number", "@", `<number min-integer-digits="1" display-factor="1000000"/>`), "2000000"},
	{`000\-0000`, 10042, "", odsNumberStyle("number", "@", `<number decimal-places="0" min-integer-digits="7">`+
		`<embedded-text position="4">-</embedded-text></number>`), "001-0042"},
	{`"GA"00"."00"/"0`, 1234, "", odsNumberStyle("number", "@", `<text>GA</text><number min-integer-digits="5">`+
		`<embedded-text position="3">.</embedded-text><embedded-text position="1">/</embedded-text></number>`), "GA01.23/4"},
	{`0" min"`, 90, "", odsNumberStyle("number", "@", odsWhole+`<text> min</text>`), "1:30:00"},
	{`0" days"`, 3, "", odsNumberStyle("number", "@", odsWhole+`<text> days</text>`), "3 days"},
}

// twinFiles returns a workbook with a row for each twin, as .xlsx and as .ods.
func twinFiles() (xlsx, ods []byte) {
	var codes, formats, rows, odsStyles, odsRows string
	for i, c := range twins {
		codes += fmt.Sprintf(`<numFmt numFmtId="%d" formatCode="%s"/>`, 164+i, escape(c.code))
		formats += fmt.Sprintf(`<xf numFmtId="%d" applyNumberFormat="1"/>`, 164+i)
		rows += fmt.Sprintf(`<row r="%d"><c r="A%[1]d" s="%[1]d"><v>%g</v></c></row>`, i+1, c.number)
		if c.cell == "" {
			c.cell = fmt.Sprintf(`value-type="float" value="%g"`, c.number)
		}
		named := strings.NewReplacer("@", fmt.Sprint("N", i)).Replace
		odsStyles += named(c.styles + `<style name="@" family="table-cell" data-style-name="@"/>`)
		odsRows += odsRow(named(`<table-cell style-name="@" ` + c.cell + `/>`))
	}
	parts := booktest.Sketch("== S")
	parts[firstSheet] = fmt.Sprintf(`<worksheet xmlns=%q><sheetData>%s</sheetData></worksheet>`, spreadsheetML, rows)
	parts["xl/styles.xml"] = fmt.Sprintf(`<styleSheet xmlns=%q><numFmts>%s</numFmts><cellXfs><xf/>%s</cellXfs>`+
		`</styleSheet>`, spreadsheetML, codes, formats)
	return parts.Zip(), odsWith(odsStyles, odsRows).Zip()
}

// A meaning is all that a reader learns from a number cell.
type meaning struct {
	typed     string
	traits    Traits
	thousands int
}

func meaningsIn(t *testing.T, data []byte) (all []meaning) {
	t.Helper()
	f, err := Open(data, Limits{})
	if err != nil {
		t.Fatal(err)
	}
	sheet, err := f.Sheet("S")
	if err != nil || len(sheet.Rows) != len(twins) {
		t.Fatalf("got %+v, %v", sheet, err)
	}
	for _, row := range sheet.Rows {
		cell := &row.Cells[0]
		all = append(all, meaning{f.Format(cell).Typed(cell), cell.Traits, f.Format(cell).Thousands})
	}
	return all
}

func wantTwinsAlike(t *testing.T, xlsx, ods []byte) {
	t.Helper()
	first, second := meaningsIn(t, xlsx), meaningsIn(t, ods)
	for i, c := range twins {
		if first[i] != second[i] || first[i].typed != c.want {
			t.Errorf("%g as %s is %+v in .xlsx and %+v in .ods, want %q", c.number, c.code, first[i], second[i], c.want)
		}
	}
}

func TestTwinsReadAlike(t *testing.T) {
	xlsx, ods := twinFiles()
	wantTwinsAlike(t, xlsx, ods)
}

func TestLibreOfficesTwinReadsAlike(t *testing.T) {
	long.Only(t)
	if _, err := exec.LookPath("soffice"); err != nil {
		t.Skip("LibreOffice is not installed.")
	}
	xlsx, _ := twinFiles()
	folder := t.TempDir()
	if err := os.WriteFile(filepath.Join(folder, "twin.xlsx"), xlsx, 0o600); err != nil {
		t.Fatal(err)
	}
	convert := exec.CommandContext(t.Context(), "soffice", "--headless", "--convert-to", "ods", "twin.xlsx",
		"-env:UserInstallation=file:///"+strings.TrimPrefix(filepath.ToSlash(folder), "/"))
	convert.Dir = folder
	said, _ := convert.CombinedOutput() // its exit code does not tell
	ods, err := os.ReadFile(filepath.Join(folder, "twin.ods"))
	if err != nil {
		t.Fatalf("%v: %s", err, said)
	}
	wantTwinsAlike(t, xlsx, ods)
}
