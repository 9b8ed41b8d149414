package grid

import (
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"strings"
	"testing"
	"time"

	"golang.org/x/text/encoding/unicode"

	"grantplan/internal/dev/booktest"
)

const firstSheet = "xl/worksheets/sheet1.xml"

func withRows(rows string) booktest.Parts {
	parts := booktest.Sketch("== S")
	parts[firstSheet] = "<worksheet><sheetData>" + rows + "</sheetData></worksheet>"
	parts["xl/sharedStrings.xml"] = `<sst><si><t>plain</t></si><si><r><t>ri</t></r><r><rPr><strike/></rPr><t>ch</t></r>` +
		`<rPh><t>guide</t></rPh></si><si><t> </t></si></sst>`
	return parts
}

// cellsOf lists the cells of sheet S, with their formulas worked out.
func cellsOf(data []byte, limits Limits) (string, error) {
	f, err := Open(data, limits)
	if err != nil {
		return "", err
	}
	sheet, err := f.Sheet("S")
	if err != nil {
		return "", err
	}
	var cells []string
	for _, row := range sheet.Rows {
		for i := range row.Cells {
			cell := &row.Cells[i]
			f.Calculate(sheet, row.Number, cell)
			cells = append(cells, CellName(row.Number, int(cell.Col))+":"+cell.String())
		}
	}
	return strings.Join(cells, " "), nil
}

func TestCellsAsOtherProgramsWriteThem(t *testing.T) {
	for _, c := range []struct{ name, rows, want string }{
		{"shared text", `<row r="2"><c r="B2" t="s"><v>0</v></c><c t="s"><v>1</v></c><c t="s"><v>2</v></c></row>`,
			"B2:plain C2:rich"},
		{"no positions", `<row><c><v>1</v></c><c/><c><v>3</v></c></row><row><c><v>4</v></c></row>`, "A1:1 C1:3 A2:4"},
		{"empty style", `<row r="1"><c r="A1" s=""><v>1.5E3</v></c></row>`, "A1:1500"},
		{"prefixes", `<x:row x:r='3'><x:c r = 'B3' t='str'><x:v>a>b</x:v></x:c></x:row>`, "B3:a>b"},
		{"escapes", `<row><c t="inlineStr"><is><t>R&amp;D_x000A_&#233;<![CDATA[<&>]]><!-- > --></t></is></c></row>`,
			"A1:R&D\né<&>"},
		{"ISO date", `<row><c t="d"><v>2027-01-01T00:00:00</v></c></row>`, "A1:46388"},
		{"out of order", `<row r="2"><c r="B2"><v>2</v></c><c r="A2"><v>1</v></c></row>` +
			`<row r="1"><c t="b"><v>1</v></c></row>`, "A1:TRUE A2:1 B2:2"},
		{"empty result", `<row><c t="str"><f>NOW()</f><v></v></c><c t="e"><v>#N/A</v></c></row>`, "B1:#N/A"},
		{"cached", `<row><c><f>RAND()</f><v>0.5</v></c><c><f>1+1</f><v>0</v></c></row>`, "A1:0.5 B1:0"},
		{"array formula", `<row><c><f t="array" ref="A1:A2">1+1</f></c></row>`, "A1:={1+1}"},
		{"shared formula", `<row><c><v>2</v></c><c><f t="shared" si="0" ref="B1:B2">A1*$A$1</f></c></row>` +
			`<row><c><v>5</v></c><c><f t="shared" si="0"/></c></row>`, "A1:2 B1:4 A2:5 B2:10"},
	} {
		if got, err := cellsOf(withRows(c.rows).Zip(), Limits{}); got != c.want || err != nil {
			t.Errorf("%s: got %q, %v; want %q", c.name, got, err, c.want)
		}
	}
}

func TestPartsInUTF16(t *testing.T) {
	parts := booktest.Sketch("== S\nSolà")
	parts[firstSheet], _ = unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(parts[firstSheet])
	if got, err := cellsOf(parts.Zip(), Limits{}); got != "A1:Solà" {
		t.Errorf("got %q, %v", got, err)
	}
}

func TestFormulasWithoutValues(t *testing.T) {
	const data = "== My data\na | 10 | 46418 | '007\nb | =B1*2 | | #REF!\nc"
	for formula, want := range map[string]string{ // a formula that stays is refused
		"130000+6500.5": "136500.5", "+1e-5*3": "0.00003", "sum(@B:B)": "30",
		"@B2+Rate": "30", "@D1": "007", "1/0": "#DIV/0!",
		`"WP"&@B1`: "WP10", `IF(@B3="",1,2)`: "1", `VLOOKUP("b",@A1:B3,2,FALSE)`: "20", "EDATE(@C1,1)": "46446",
		"A1+1": "", "@D2+1": "", "Gone!A1": "", "[1]Other!A1": "", "TODAY()": "", "ROUNDUP(0.1*3,1)": "", "Unknown*2": "",
		"SUM(@B1:B2*2)": "", "SUM(Table1[Cost])": "", "SUM(1:2)": "", "SUM(": "",
		"IF(@B1,1,2)": "", "@D1*2": "", `SUMIF(@A1:A2,"b",@B1)`: "", `SUMIFS(@B1:B2,@A1:A2,"b")`: "20", "INT(-2.5)": "-3",
	} {
		formula = strings.ReplaceAll(formula, "@", "'My data'!")
		if want == "" {
			want = "=" + formula
		}
		book := booktest.Sketch("== S\n="+formula, data).Replace("<calcPr/>",
			`<definedNames><definedName name="Rate">'My data'!$B$1</definedName></definedNames>`)
		if got, err := cellsOf(book.Zip(), Limits{}); got != "A1:"+want {
			t.Errorf("=%s gives %q, %v; want %q", formula, got, err, want)
		}
	}
}

func TestAScriptsZeroIsNotAResult(t *testing.T) {
	book := booktest.Sketch("== S\n=2*3 -> 0 | =A1+1 -> 0").Replace("<calcPr/>", `<calcPr fullCalcOnLoad="1"/>`)
	if got, err := cellsOf(book.Zip(), Limits{}); got != "A1:6 B1:7" {
		t.Errorf("got %q, %v", got, err)
	}
}

func TestDateSystems(t *testing.T) {
	for property, serial := range map[string]float64{"<workbookPr/>": 46387.9999999,
		`<workbookPr date1904="true"/>`: 44926.6} {
		f, err := Open(booktest.Sketch("== S").Replace("<workbookPr/>", property).Zip(), Limits{})
		if err != nil {
			t.Fatal(err)
		}
		if got := f.Date(serial).Format(time.DateOnly); got != "2027-01-01" {
			t.Errorf("%s: %v is %s", property, serial, got)
		}
	}
}

func TestASumIsOverItsOwnColumn(t *testing.T) {
	for formula, want := range map[string]bool{
		"SUM(B2:B9)": true, "SUBTOTAL(9,$B$2:$B$9)": true, "B2+B5": true, "+SUM(B2:B4,B7)": true,
		"SUM(C2:F2)": false, "B2": false, "B2+1": false, "SUM(B2:B9)/2": false, "SUBTOTAL(9,Tasks!B2:B9)": false,
	} {
		if got := formulaTraits(formula, 2)&Sum != 0; got != want {
			t.Errorf("=%s in column B: got %t", formula, got)
		}
	}
}

func TestFaults(t *testing.T) {
	utf16 := func(s string) string { return strings.Join(strings.Split(s, ""), "\x00") }
	sound := booktest.Book("== S\n" + strings.Repeat("text | 1234\n", 50))
	cut := booktest.Sketch("== S\n1\n2")
	cut[firstSheet], _, _ = strings.Cut(cut[firstSheet], `<row r="2"`)
	for _, c := range []struct {
		data   []byte
		limits Limits
		reason Reason
		says   string
	}{
		{nil, Limits{}, WrongKind, "empty"},
		{[]byte("\xef\xbb\xbfProject;Budget\r\n"), Limits{}, WrongKind, "CSV"},
		{[]byte("\xff\xfeP\x00r\x00"), Limits{}, WrongKind, "CSV"},
		{[]byte("\n<html>"), Limits{}, WrongKind, "HTML"},
		{[]byte("%PDF-1.7"), Limits{}, WrongKind, "PDF"},
		{[]byte("\xd0\xcf\x11\xe0" + utf16("Workbook")), Limits{}, WrongKind, "(.xls)"},
		{[]byte("\xd0\xcf\x11\xe0" + utf16("EncryptedPackage")), Limits{}, WrongKind, "password"},
		{booktest.Parts{"mimetype": ""}.Zip(), Limits{}, Damaged, "missing"},
		{booktest.Parts{"xl/workbook.bin": ""}.Zip(), Limits{}, WrongKind, ".xlsb"},
		{booktest.Parts{"Index/Document.iwa": ""}.Zip(), Limits{}, WrongKind, "Numbers"},
		{booktest.Parts{"plan.xlsx": ""}.Zip(), Limits{}, WrongKind, "zip archive"},
		{sound[:len(sound)/2], Limits{}, Damaged, "stops before its end"},
		{cut.Zip(), Limits{}, Damaged, "stops before its end"},
		{bytes.Replace(sound, []byte("1234"), []byte("4321"), 1), Limits{}, Damaged, "checksum"},
		{withRows(`<row><c><v>1</c></row>`).Zip(), Limits{}, Damaged, "malformed"},
		{withRows(`<row><c t="s"><v>9</v></c></row>`).Zip(), Limits{}, Damaged, "text of a cell is missing"},
		{withRows(`<row><c r="A1"><v>1</v></c><c r="A1"><v>2</v></c></row>`).Zip(), Limits{}, Damaged, "A1 twice"},
		{withRows(`<row><c r="ZZZZ1"><v>1</v></c></row>`).Zip(), Limits{}, Damaged, "outside"},
		{sound, Limits{FileBytes: 1000}, TooLarge, "file's size"},
		{sound, Limits{UnpackedBytes: 1000}, TooLarge, "unpacked size"},
		{sound, Limits{TextBytes: 199}, TooLarge, "more text"},
		{sound, Limits{Rows: 49}, TooLarge, "rows than the limit of 49"},
		{sound, Limits{Cells: 99}, TooLarge, "cells than the limit of 99"},
	} {
		_, err := cellsOf(c.data, c.limits)
		if fault, ok := errors.AsType[*ReadError](err); !ok || fault.Reason != c.reason ||
			!strings.Contains(fault.Message, c.says) {
			t.Errorf("got %v, want a fault that says %q", err, c.says)
		}
	}
	if _, err := cellsOf(sound, Limits{TextBytes: 200, Rows: 50, Cells: 100}); err != nil {
		t.Errorf("a workbook just within the limits: %v", err)
	}
}

func TestFormattingBeyondTheDataIsNotKept(t *testing.T) {
	rows := `<row><c><v>1</v></c></row>` + strings.Repeat(`<row><c r="XFD1" s="1"/></row>`, 5000)
	if got, err := cellsOf(withRows(rows).Zip(), Limits{Rows: 1, Cells: 1}); got != "A1:1" {
		t.Errorf("got %q, %v", got, err)
	}
}

// FuzzSheet wants a ReadError or cells in order, whatever a sheet holds.
func FuzzSheet(f *testing.F) {
	f.Add(`<row r="2"><c r="B2" t="s"><v>1</v></c><c s="1"><f>SUM(B:B)&amp;"x"</f></c></row>`)
	f.Add(`<row><c><f t="shared" si="0">B2+$C$3</f></c><c><f t="shared" si="0"/></c><c t="d"><v>2027-01-01</v></c></row>`)
	f.Fuzz(func(t *testing.T, rows string) {
		cells, err := cellsOf(withRows(rows).Zip(), Limits{Rows: 100})
		if _, isFault := errors.AsType[*ReadError](err); err != nil && !isFault {
			t.Fatalf("%T: %v", err, err)
		}
		if again, _ := cellsOf(withRows(rows).Zip(), Limits{Rows: 100}); again != cells {
			t.Fatalf("read %q, and then %q", cells, again)
		}
	})
}

// FuzzWalker wants the elements that encoding/xml finds, in any document that it accepts.
func FuzzWalker(f *testing.F) {
	f.Add(`<?xml version="1.0"?><a x="1>"><!-- <b> --><c:d e='"'/>text<![CDATA[<f>]]><g></g ></a>`)
	f.Fuzz(func(t *testing.T, document string) {
		want, ok := elementsOf(document)
		if !ok {
			t.Skip()
		}
		var got []string
		for w := newWalker(strings.NewReader(document), 0); w.err == nil; {
			if w.step() {
				got = append(got, fmt.Sprint(w.depth(), string(w.name)))
			}
		}
		if fmt.Sprint(got) != fmt.Sprint(want) {
			t.Fatalf("got %q, want %q", got, want)
		}
	})
}

func elementsOf(document string) (elements []string, ok bool) {
	decoder, depth := xml.NewDecoder(strings.NewReader(document)), 0
	for depth < maxDepth {
		token, err := decoder.Token()
		switch token := token.(type) {
		case nil:
			return elements, errors.Is(err, io.EOF)
		case xml.StartElement:
			depth++
			elements = append(elements, fmt.Sprint(depth, token.Name.Local))
			if strings.Contains(token.Name.Local, ":") {
				return nil, false
			}
		case xml.EndElement:
			depth--
		case xml.Directive: // a DTD, which the format forbids
			return nil, false
		}
	}
	return nil, false
}
