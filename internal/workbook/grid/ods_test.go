package grid

import (
	"errors"
	"strings"
	"testing"
	"time"

	"grantplan/internal/dev/booktest"
)

// odsWith returns an OpenDocument file with a sheet S. Prefixes are left out, as the walker drops them.
func odsWith(styles, rows string) booktest.Parts {
	return booktest.Parts{"mimetype": "application/vnd.oasis.opendocument.spreadsheet",
		"content.xml": `<document-content><automatic-styles>` + styles + `</automatic-styles><body><spreadsheet>` +
			`<table name="S" style-name="ta">` + rows + `</table><named-expressions>` +
			`<named-range name="Rate" cell-range-address="$S.$A$1"/></named-expressions></spreadsheet></body>` +
			`</document-content>`}
}

func odsRow(cells ...string) string { return "<table-row>" + strings.Join(cells, "") + "</table-row>" }

const odsSeven = `<table-cell value-type="float" value="7"><p>7,00</p></table-cell>`

var odsCells = []struct{ name, rows, want string }{
	{"types", odsRow(odsSeven, `<table-cell value-type="percentage" value="0.5"/>`,
		`<table-cell value-type="date" date-value="2027-01-01T18:00:00"/>`,
		`<table-cell value-type="time" time-value="PT36H00M00S"/>`,
		`<table-cell value-type="boolean" boolean-value="true"/>`, `<table-cell value-type="string"><p>007</p></table-cell>`),
		"A1:7 B1:0.5 C1:46388.75 D1:1.5 E1:TRUE F1:007"},
	{"text", odsRow(`<table-cell value-type="string"><annotation><p>note</p></annotation>` +
		`<p>R&amp;D<s c="2"/><span>a<a>b</a></span>_x0041_</p><p>c<line-break/>d</p></table-cell>`),
		"A1:R&D  ab_x0041_\nc\nd"},
	{"repeats", `<table-row number-rows-repeated="2"><table-cell number-columns-repeated="16384"/></table-row>` +
		`<table-row number-rows-repeated="2"><table-cell/>` +
		`<table-cell number-columns-repeated="2" value-type="float" value="1"/>` + odsSeven + `</table-row>` +
		`<table-row number-rows-repeated="99999999999"><table-cell number-columns-repeated="99999999"/></table-row>`,
		"B3:1 C3:1 D3:7 B4:1 C4:1 D4:7"},
	{"groups", "<table-header-rows>" + odsRow(odsSeven) + "</table-header-rows><table-row-group><table-row-group>" +
		odsRow(odsSeven) + "</table-row-group></table-row-group>", "A1:7 A2:7"},
	{"what a merge covers", odsRow(`<table-cell number-columns-spanned="2" value-type="float" value="1"/>`,
		`<covered-table-cell value-type="float" value="2"/>`, odsSeven), "A1:1 C1:7"},
	{"errors", odsRow(`<table-cell formula="of:=1/0" office:value-type="string" string-value="" `+
		`calcext:value-type="error"><p>#DIV/0!</p></table-cell>`,
		`<table-cell formula="of:=[.B1]" value-type="float" value="0"><p>Err:522</p></table-cell>`),
		"A1:#DIV/0! B1:#VALUE!"},
	{"formulas", odsRow(odsSeven, `<table-cell formula="of:=SUM([.A1:.A9];[$S.$A$1];Rate)"/>`,
		`<table-cell formula="of:=&quot;&quot;"><p/></table-cell>`,
		`<table-cell formula="of:=ORG.OPENOFFICE.WEEKS(1;9;0)" value-type="float" value="1"/>`,
		`<table-cell formula="of:=SUM({1;2})"/>`), "A1:7 B1:21 D1:1 E1:=SUM({1,2})"},
}

func TestOpenDocumentCells(t *testing.T) {
	for _, c := range odsCells {
		if got, err := cellsOf(odsWith("", c.rows).Zip(), Limits{}); got != c.want || err != nil {
			t.Errorf("%s: got %q, %v; want %q", c.name, got, err, c.want)
		}
	}
}

const odsLooks = `<currency-style name="plus"><number decimal-places="2" min-integer-digits="1"/><text> </text>` +
	`<currency-symbol>kr</currency-symbol></currency-style>` +
	`<currency-style name="money"><text>-</text>` +
	`<map condition="value()&gt;=0" apply-style-name="plus"/></currency-style>` +
	`<date-style name="day"><day/><text>-</text><month textual="true"/></date-style>` +
	`<percentage-style name="share"><number decimal-places="0"/><text> %</text></percentage-style>` +
	`<style name="base" family="table-cell" data-style-name="money"><text-properties font-weight="bold"/></style>` +
	`<style name="heir" family="table-cell" parent-style-name="base"><text-properties font-weight="normal"/></style>` +
	`<style name="day" family="table-cell" data-style-name="day"/>` +
	`<style name="share" family="table-cell" data-style-name="share"/>` +
	`<style name="gone" family="text"><text-properties text-line-through-style="solid"/></style>` +
	`<style name="ta" family="table"><table-properties display="false"/></style>`

func TestOpenDocumentLooks(t *testing.T) {
	f, err := Open(odsWith(odsLooks, `<table-column default-cell-style-name="base"/>`+
		`<table-column default-cell-style-name="heir"/><table-row visibility="filter">`+
		`<table-cell number-columns-repeated="3" value-type="float" value="1"/>`+
		`<table-cell style-name="day" value-type="date" date-value="2027-03-27T23:00:00"/>`+
		`<table-cell style-name="share" value-type="float" value="1"/>`+
		`<table-cell value-type="time" time-value="PT1H"/>`+
		`<table-cell formula="of:=SUM([.G2:.G3])" value-type="currency" currency="EUR" value="1"/>`+
		`<table-cell number-rows-spanned="2" number-columns-spanned="3"><p>a<span style-name="gone">b</span></p>`+
		`</table-cell></table-row>`).Zip(), Limits{})
	if err != nil {
		t.Fatal(err)
	}
	sheet, err := f.Sheet("S")
	if err != nil {
		t.Fatal(err)
	}
	row := sheet.Rows[0]
	for i, want := range []struct {
		traits Traits
		after  string
	}{{Bold, " kr"}, {0, " kr"}, {}, {AsDate | Yearless, ""}, {AsPercent, " "}, {AsDuration, ""},
		{Formula | Sum, " EUR"}, {Struck, ""}} {
		if cell := &row.Cells[i]; cell.Traits != want.traits || f.Format(cell).After != want.after {
			t.Errorf("cell %d has the traits %b and the format %+v, want %+v", i+1, cell.Traits, f.Format(cell), want)
		}
	}
	if !f.Sheets()[0].Hidden || !row.Hidden || len(sheet.Merges) != 1 || sheet.Merges[0] != (Range{1, 8, 2, 10}) ||
		TimeOfDay(row.Cells[3].Number) != 23*time.Hour {
		t.Errorf("got %+v with %+v", f.Sheets(), sheet)
	}
}

func TestOpenDocumentIsRefusedWhole(t *testing.T) {
	filled := func(rows, columns string) booktest.Parts {
		return odsWith("", `<table-row number-rows-repeated="`+rows+`"><table-cell number-columns-repeated="`+columns+
			`" value-type="float" value="1"/></table-row>`)
	}
	locked := filled("1", "1")
	locked["META-INF/manifest.xml"] = `<manifest><file-entry><encryption-data/></file-entry></manifest>`
	for says, parts := range map[string]booktest.Parts{
		"limit of 1 MB":     filled("1048576", "16384"),
		"more filled rows":  filled("101", "1"),
		"outside the sheet": filled("1", "16385"),
		"lies outside":      filled("1048577", "1"),
		"before its end":    filled("1", "1").Replace("</document-content>", ""),
		"not a workbook":    filled("1", "1").Replace("spreadsheet", "text"),
		"password":          locked,
	} {
		_, err := cellsOf(parts.Zip(), Limits{UnpackedBytes: 1 << 20, Rows: 100})
		if err == nil || !strings.Contains(err.Error(), says) {
			t.Errorf("got %v, want %q", err, says)
		}
	}
}

func TestOpenFormula(t *testing.T) {
	for formula, want := range map[string]string{
		`of:=IF([.A1]>1;"a;[.b]";[$'Work packages'.$B$2:.C3])`: `IF(A1>1,"a;[.b]",'Work packages'!$B$2:C3)`,
		`of:=SUM([$Pay.A:.A])*1.5`:                             `SUM('Pay'!A:A)*1.5`,
		`msoxl:=SUM(A1,B1)`:                                    `SUM(A1,B1)`,
		`of:=SUM([$One.A1:$Two.A1])`:                           "",
		`of:=['file:///a.ods'#$S.A1]`:                          "",
		`of:=SUM([.A1]~[.B1])`:                                 "",
	} {
		if got, portable := excelFormula(formula); portable != (want != "") || portable && got != want {
			t.Errorf("%s gives %s, %t", formula, got, portable)
		}
	}
}

// BenchmarkOpenDocument reads 100,000 cells.
func BenchmarkOpenDocument(b *testing.B) {
	data := odsWith("", strings.Repeat(odsRow(strings.Repeat(odsSeven, 10)), 10_000)).Zip()
	for b.Loop() {
		f, err := Open(data, Limits{})
		if err != nil {
			b.Fatal(err)
		}
		if sheet, err := f.Sheet("S"); err != nil || len(sheet.Rows) != 10_000 {
			b.Fatal(err)
		}
	}
}

// FuzzOpenDocument wants any table to be refused with a reason, or to give cells in order and within the limits.
func FuzzOpenDocument(f *testing.F) {
	for _, c := range odsCells {
		f.Add(odsLooks, c.rows)
	}
	for _, c := range twins {
		f.Add(c.styles+`<style name="Default" family="table-cell" data-style-name="@"/>`, odsRow(odsSeven))
	}
	limits := Limits{UnpackedBytes: 1 << 18, Cells: 1000}
	f.Fuzz(func(t *testing.T, styles, rows string) {
		file, err := Open(odsWith(styles, rows).Zip(), limits)
		sheet := new(Sheet)
		if err == nil {
			sheet, err = file.Sheet("S")
		}
		if err != nil {
			if fault, ok := errors.AsType[*ReadError](err); !ok || fault.Remedy == "" {
				t.Fatalf("the error is %#v", err)
			}
			return
		}
		cells, last := 0, 0
		for _, row := range sheet.Rows {
			cells += len(row.Cells)
			if row.Number <= last || row.Number > maxRows || cells > limits.Cells {
				t.Fatalf("row %d follows %d, with %d cells so far", row.Number, last, cells)
			}
			last = row.Number
		}
	})
}
