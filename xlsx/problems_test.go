package xlsx_test

import (
	"archive/zip"
	"bytes"
	"io/fs"
	"slices"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"grantplan/internal/dev/booktest"
	"grantplan/portfolio"
	"grantplan/xlsx"
)

const faulty = "== People\nPerson | Hourly cost | Share\nAna | 50 | 2 {%}\n'=SUM(A1) | '=1+1"

func problemsOf(t *testing.T, input []byte) (*excelize.File, []byte) {
	t.Helper()
	book := xlsx.Load(input)
	_, d := xlsx.Decode[office](book)
	var out bytes.Buffer
	if err := xlsx.WriteProblems(&out, book, d); err != nil {
		t.Fatal(err)
	}
	f, err := excelize.OpenReader(bytes.NewReader(out.Bytes()))
	if err != nil {
		t.Fatal(err)
	}
	return f, out.Bytes()
}

func lookOf(t *testing.T, f *excelize.File, cell string) *excelize.Style {
	t.Helper()
	id, _ := f.GetCellStyle("People", cell)
	look, err := f.GetStyle(id)
	if err != nil {
		t.Fatal(err)
	}
	return look
}

func TestProblemsAreListedLinkedAndMarked(t *testing.T) {
	filter := `<definedNames><definedName name="_xlnm.Print_Area" localSheetId="0">` +
		`People!$A$1:$C$3</definedName></definedNames>`
	input := booktest.Sketch(faulty, "== Problems\nmine").Replace("<calcPr/>", filter).Zip()
	f, data := problemsOf(t, input)
	if got := f.GetSheetList(); !slices.Equal(got, []string{"Problems 2", "People", "Problems"}) ||
		f.GetActiveSheetIndex() != 0 {
		t.Errorf("the sheets are %q", got)
	}
	rows, _ := f.GetRows("Problems 2")
	if len(rows) != 6 || rows[4][0] != "People!C2" || rows[5][2] != `Hourly cost cannot be "=1+1".` {
		t.Errorf("the list is %q", rows)
	}
	if _, target, _ := f.GetCellHyperLink("Problems 2", "A5"); target != "'People'!C2" {
		t.Errorf("the link leads to %q", target)
	}
	if look := lookOf(t, f, "C2"); len(look.Fill.Color) == 0 || look.NumFmt != 9 ||
		len(lookOf(t, f, "B2").Fill.Color) != 0 {
		t.Errorf("the faulty cell looks like %+v", look)
	}
	if scope := f.GetDefinedName()[0].Scope; scope != "People" {
		t.Errorf("the print area moved to %s", scope)
	}
	if _, again := problemsOf(t, input); !bytes.Equal(data, again) {
		t.Error("a second copy differs")
	}
}

func TestAMendedCopyLosesItsOldMarks(t *testing.T) {
	f, _ := problemsOf(t, booktest.Book(faulty))
	if notes, _ := f.GetComments("People"); len(notes) != 2 {
		t.Fatalf("the notes are %+v", notes)
	}
	if err := f.SetCellValue("People", "C2", 0.2); err != nil {
		t.Fatal(err)
	}
	for _, notes := range f.Comments {
		notes.Authors.Author[0] = "Author" // as Excel does to keep a file private
	}
	mended, _ := f.WriteToBuffer()
	f, _ = problemsOf(t, mended.Bytes())
	notes, _ := f.GetComments("People")
	if got := f.GetSheetList(); len(got) != 2 || len(notes) != 1 || notes[0].Cell != "B3" ||
		len(lookOf(t, f, "C2").Fill.Color) != 0 {
		t.Errorf("the sheets are %q, with the notes %+v", got, notes)
	}
}

func TestStrictAndMacroWorkbooksBecomePlainCopies(t *testing.T) {
	parts := booktest.Sketch(faulty).Replace(
		"http://schemas.openxmlformats.org/spreadsheetml/2006/", "http://purl.oclc.org/ooxml/spreadsheetml/",
		"http://schemas.openxmlformats.org/officeDocument/2006/", "http://purl.oclc.org/ooxml/officeDocument/",
		"application/vnd.openxmlformats-officedocument.spreadsheetml.sheet.main",
		"application/vnd.ms-excel.sheet.macroEnabled.main",
		`<Relationship Id="rId900"`,
		`<Relationship Id="m" Type="x/vbaProject" Target="vbaProject.bin"/><Relationship Id="rId900"`)
	parts["xl/vbaProject.bin"] = "macros"
	f, _ := problemsOf(t, parts.Zip())
	if name, _ := f.GetCellValue("People", "A2"); name != "Ana" {
		t.Errorf("People!A2 is %q", name)
	}
	for name, content := range f.Pkg.Range {
		for _, trace := range []string{"purl.oclc.org", "macro", "vbaProject"} {
			if data, _ := content.([]byte); bytes.Contains(data, []byte(trace)) {
				t.Errorf("%s still has %q", name, trace)
			}
		}
	}
}

func TestACopyHasOneSelectedSheetAndValidStyles(t *testing.T) {
	_, data := problemsOf(t, booktest.Sketch(faulty, "== Other\nmine").Replace(
		"<sheetData>", `<sheetViews><sheetView tabSelected="1" workbookViewId="0"/></sheetViews><sheetData>`,
		"</cellXfs>", `</cellXfs><dxfs count="1"><dxf><extLst><ext uri="tick"/></extLst></dxf></dxfs>`).Zip())
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		t.Fatal(err)
	}
	var all []byte
	for _, part := range archive.File {
		content, _ := fs.ReadFile(archive, part.Name)
		all = append(all, content...)
	}
	if n := bytes.Count(all, []byte(`tabSelected="true"`)); n != 1 || bytes.Contains(all, []byte("<extLst cx=")) {
		t.Errorf("%d sheets are selected in\n%s", n, all)
	}
}

func TestAnOpenDocumentFileIsCopiedAndMarked(t *testing.T) {
	text := func(s string) string { return "<table-cell><p>" + s + "</p></table-cell>" }
	parts := booktest.Parts{"content.xml": `<document><body><spreadsheet><table name="People"><table-row>` +
		text("Person") + text("Rate") + "</table-row><table-row>" + text("Ana") + text("dear") +
		"</table-row></table></spreadsheet></body></document>"}
	f, _ := problemsOf(t, parts.Zip())
	if name, _ := f.GetCellValue("People", "A2"); name != "Ana" || len(lookOf(t, f, "B2").Fill.Color) == 0 {
		t.Errorf("People!A2 is %q, and B2 looks like %+v", name, lookOf(t, f, "B2"))
	}
	f, _ = problemsOf(t, parts.Replace("</table>", `</table><table name="2027/28"/>`).Zip())
	if place, _ := f.GetCellValue("Problems", "A5"); f.SheetCount != 1 || place != "People!B2" {
		t.Errorf("beside a name that Excel refuses, %d sheets point at %q", f.SheetCount, place)
	}
}

// LibreOffice numbers the parts that hold notes in a way of its own.
func TestNoNoteIsAddedWhereItWouldGoAstray(t *testing.T) {
	parts := booktest.Sketch(faulty).Replace("</worksheet>", `<legacyDrawing id="v"/></worksheet>`)
	parts["xl/worksheets/_rels/sheet1.xml.rels"] = `<Relationships>` +
		`<Relationship Id="c" Type="x/comments" Target="../comments2.xml"/>` +
		`<Relationship Id="v" Type="x/vmlDrawing" Target="../drawings/vmlDrawing1.vml"/></Relationships>`
	f, _ := problemsOf(t, parts.Zip())
	for name := range f.Pkg.Range {
		if path, _ := name.(string); strings.Contains(path, "comments") {
			t.Errorf("the copy has %s", path)
		}
	}
	if len(lookOf(t, f, "C2").Fill.Color) == 0 {
		t.Error("the cell is not marked")
	}
}

func TestFormattingBelowTheDataDoesNotPreventACopy(t *testing.T) {
	f, _ := problemsOf(t, booktest.Sketch(faulty).Replace("</sheetData>", `<row r="1048576"/></sheetData>`).Zip())
	if name, _ := f.GetCellValue("People", "A3"); name != "=SUM(A1)" {
		t.Errorf("the last row of the copy has %q", name)
	}
}

func TestProblemsAloneWhereNoCopyCanBeMade(t *testing.T) {
	var result bytes.Buffer
	w := xlsx.NewWriter(xlsx.Stamp{}, portfolio.Optimal)
	w.Page(xlsx.PageSetup{Name: "Summary", Title: "Summary"}).Say("Done.")
	if err := w.Save(&result); err != nil {
		t.Fatal(err)
	}
	if _, d := xlsx.Decode[office](xlsx.Load(result.Bytes())); places(d) != "result-given" {
		t.Errorf("a result gives %s", d.Text(0))
	}
	for says, input := range map[string][]byte{
		"CSV":     []byte("Person,Hourly cost\n"),
		"damaged": booktest.Sketch(faulty).Replace("</worksheet>", "").Zip(),
		"200%": booktest.Sketch(faulty).Replace("</sheetData>",
			`<row r="1048576"><c r="H1048576"><v>1</v></c></row></sheetData>`).Zip(),
	} {
		f, _ := problemsOf(t, input)
		if message, _ := f.GetCellValue("Problems", "C5"); f.SheetCount != 1 || !strings.Contains(message, says) {
			t.Errorf("%d sheets say %q, want %q", f.SheetCount, message, says)
		}
	}
}
