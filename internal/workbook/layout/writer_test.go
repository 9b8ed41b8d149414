package layout

import (
	"archive/zip"
	"bytes"
	"fmt"
	"hash/crc32"
	"io"
	"math"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"testing"
	"testing/quick"
	"time"

	"github.com/xuri/excelize/v2"

	"grantplan/portfolio"
)

func blankWriter() *Writer { return NewWriter(Stamp{}, portfolio.Optimal) }

func savedBytes(t *testing.T, w *Writer) []byte {
	t.Helper()
	var file bytes.Buffer
	if err := w.Save(&file); err != nil {
		t.Fatal(err)
	}
	return file.Bytes()
}

func reopened(t *testing.T, w *Writer) *excelize.File {
	t.Helper()
	f, err := excelize.OpenReader(bytes.NewReader(savedBytes(t, w)), excelize.Options{RawCellValue: true})
	if err != nil {
		t.Fatal(err)
	}
	return f
}

// checkFormulas evaluates every formula, and returns how many there are.
func checkFormulas(t *testing.T, f *excelize.File) (count int) {
	t.Helper()
	for _, sheet := range f.GetSheetList() {
		rows, _ := f.GetRows(sheet)
		for r, row := range rows {
			for c, cached := range row {
				cell, _ := excelize.CoordinatesToCellName(c+1, r+1)
				if formula, _ := f.GetCellFormula(sheet, cell); formula != "" {
					count++
					if got, err := f.CalcCellValue(sheet, cell); err != nil || got != cached {
						t.Errorf("%s!%s: %s gives %s (%v), but %s is cached", sheet, cell, formula, got, err, cached)
					}
				}
			}
		}
	}
	return count
}

func TestTableContinuesPastTheLimits(t *testing.T) {
	const rows, figures = 25, 9
	w := blankWriter()
	w.maxRows, w.maxColumns = 14, 6
	fields := []Field{{Title: "Name", Format: FormatText}, {Title: "Kind", Format: FormatText, Group: true}}
	for i := range figures + 2 {
		fields = append(fields, Field{Title: fmt.Sprint("F", i), Sum: true})
	}
	table := w.Page(PageSetup{Name: "Plan"}).List(1, fields...)
	for r := range rows {
		row := []Value{Str(fmt.Sprint("row ", r)), Str([]string{"even", "odd"}[r%2])}
		for c := range figures {
			row = append(row, Int(1000+r*figures+c))
		}
		table.Add(append(row, SumOf(2, figures+1), Formula("{10}-{2}", figures-1))...)
	}
	table.TotalOf("odd", Str("Odd"))
	table.Total(Str("All"))

	f, seen := reopened(t, w), map[string]int{}
	for _, sheet := range f.GetSheetList() {
		cells, _ := f.GetRows(sheet)
		if len(cells) > w.maxRows || !strings.Contains(fmt.Sprint(cells[:3]), "[Name ") {
			t.Errorf("sheet %s has %d rows, and begins %q", sheet, len(cells), cells[:3])
		}
		for _, row := range cells {
			if len(row) > w.maxColumns {
				t.Errorf("sheet %s has %d columns", sheet, len(row))
			}
			for _, cell := range row {
				seen[cell]++
			}
		}
	}
	for n := 1000; n < 1000+rows*figures; n++ {
		if seen[strconv.Itoa(n)] != 1 {
			t.Errorf("%d appears %d times", n, seen[strconv.Itoa(n)])
		}
	}
	if got, want := checkFormulas(t, f), 2*rows+2*(figures+2); got != want {
		t.Errorf("%d formulas, want %d", got, want)
	}
}

func TestSubtotalsAndOmittedFields(t *testing.T) {
	w := blankWriter()
	table := w.Page(PageSetup{Name: "S"}).Table(
		Field{Title: "Kind", Group: true}, Field{Title: "Gone", Sum: true, Omit: true},
		Field{Title: "A", Sum: true}, Field{Title: "Both", Sum: true})
	add := func(kind string, x float64) { table.Add(Str(kind), Num(99), Num(x), SumOf(1, 2)) }
	add("cost", 0.1)
	add("aside", 50)
	add("cost", 0.2)
	table.SubtotalOf("cost", Str("Sub"))
	table.Section()
	table.Add(Str("cost"), Num(99), Num(4), Formula("{1}+{2}", 4))
	table.Subtotal(Str("Sub"))
	table.TotalOf("cost", Str("Total"))

	f := reopened(t, w)
	rows, _ := f.GetRows("S")
	want := "[[S] [Kind A Both] [cost 0.1 0.1] [aside 50 50] [cost 0.2 0.2] [Sub 0.3 0.3] [cost 4 4] [Sub 4 4] " +
		"[Total 4.3 4.3]]"
	if got := fmt.Sprint(rows); got != want || checkFormulas(t, f) != 10 {
		t.Errorf("got  %s\nwant %s, with 10 formulas", got, want)
	}
}

func TestFormulaOverTheRowsSoFar(t *testing.T) {
	w := blankWriter()
	w.maxRows = 6 // so that the rows so far lie on two sheets
	table := w.Page(PageSetup{Name: "S"}).Table(
		Field{Title: "In"}, Field{Title: "Gone", Omit: true}, Field{Title: "Also in"}, Field{Title: "So far"})
	for row := range 5 {
		table.Add(Num(1), Num(99), Num(10), Formula("SUM({0:2})+SUM({1:1})", float64(11*(row+1))))
	}
	f := reopened(t, w)
	if formula, _ := f.GetCellFormula("S", "C4"); formula != "SUM(A3:B4)+SUM(0)" || checkFormulas(t, f) != 5 {
		t.Errorf("the second of five formulas is %s", formula)
	}
}

func TestNoTotalAddsOneJanuaryToAnother(t *testing.T) {
	w := blankWriter()
	table := w.Page(PageSetup{Name: "S"}).Table(Field{Title: "Kind", Group: true}, Field{Title: "Year", Year: true},
		Field{Title: "Jan", Sum: true, Monthly: true}, Field{Title: "All", Sum: true})
	table.Add(Str("cost"), Int(2028), Int(1), Int(10))
	table.Add(Str("aside"), Int(2028), Int(2), Int(20))
	table.Add(Str("cost"), Int(2027), Int(3), Int(30))
	table.Add(Str("cost"), Int(2028), Int(4), Int(40))
	for _, year := range table.Years("cost") {
		table.TotalIn(year, "cost", Str("Costs"))
	}
	table.TotalOf("cost", Str("Costs"))
	table.TotalOf("aside", Str("Asides"))

	f := reopened(t, w)
	rows, _ := f.GetRows("S")
	want := "[[Costs 2027 3 30] [Costs 2028 5 50] [Costs   80] [Asides  2 20]]"
	if got := fmt.Sprint(rows[len(rows)-4:]); got != want || checkFormulas(t, f) != 7 {
		t.Errorf("got  %s\nwant %s, with 7 formulas", got, want)
	}
}

func TestMisuseIsAnError(t *testing.T) {
	for want, misuse := range map[string]func(*Table){
		"2 values for 1 fields":   func(t *Table) { t.Add(Int(1), Int(2)) },
		"names no field":          func(t *Table) { t.Add(Formula("{1}", 0)) },
		"needs a Group field":     func(t *Table) { t.TotalOf("x") },
		"count the subtotals too": func(t *Table) { t.Subtotal(); t.Total() },
	} {
		w := blankWriter()
		misuse(w.Page(PageSetup{Name: "S"}).Table(Field{Title: "A"}))
		var file bytes.Buffer
		if err := w.Save(&file); err == nil || !strings.Contains(err.Error(), want) || file.Len() > 0 {
			t.Errorf("want %q and no output, got %v and %d bytes", want, err, file.Len())
		}
	}
}

func TestTextStaysText(t *testing.T) {
	texts := []string{
		"=SUM(A1)", "+49 lab", "@home", "007", "1e5", " padded ", `<b>&"'`, "a\nb\tc", "bell\a", "_x0041_", "{0}", "名前 😀",
		strings.Repeat("long ", 100),
	}
	w := blankWriter()
	table := w.Page(PageSetup{Name: "S"}).Table(Field{Title: "=A1", Format: FormatMoney})
	for _, text := range texts {
		table.Add(Str(text))
	}
	table.Add(Str(strings.Repeat("😀", longestText)))
	table.Add(Str("bad \xff byte"))

	f := reopened(t, w)
	for i, want := range append(texts, strings.Repeat("😀", longestText/2)+"…", "bad \uFFFD byte") {
		cell := fmt.Sprint("A", i+3)
		got, _ := f.GetCellValue("S", cell)
		if kind, _ := f.GetCellType("S", cell); got != want || kind != excelize.CellTypeInlineString {
			t.Errorf("%.40q came back as %.40q, of type %d", want, got, kind)
		}
	}
}

func TestWrappedTextGetsATallerRow(t *testing.T) {
	w := blankWriter()
	page := w.Page(PageSetup{Name: "S"})
	page.Say(strings.Repeat("word ", 60))
	page.Table(Field{Title: "Name", Format: FormatText}).Add(Str(strings.Repeat("word ", 20)))
	f := reopened(t, w)
	for _, row := range []int{2, 4} {
		if height, _ := f.GetRowHeight("S", row); height < roleBody.height(3) {
			t.Errorf("row %d is %v points high", row, height)
		}
	}
}

func TestSheetNamesAreLegalAndLinked(t *testing.T) {
	w := blankWriter()
	first := w.Page(PageSetup{Name: "Summary"})
	long := strings.Repeat("x", 40)
	for _, name := range []string{"summary", "'A/CONTRACT [1]'", long, long, "History", "?"} {
		w.Page(PageSetup{Name: name})
	}
	w.Page(PageSetup{Name: "Record", Hidden: true})
	first.Contents()

	f := reopened(t, w)
	want := []string{"summary (2)", "A CONTRACT  1", long[:30] + "…", long[:26] + "… (2)", "History (2)", "Sheet"}
	if got := f.GetSheetList(); !slices.Equal(got[1:7], want) {
		t.Fatalf("got %q", got)
	}
	for i, name := range append(want, "") {
		_, target, _ := f.GetCellHyperLink("Summary", fmt.Sprint("A", i+4))
		if strings.TrimSuffix(strings.TrimPrefix(target, "'"), "'!A1") != name {
			t.Errorf("link %d leads to %q, want %q", i, target, name)
		}
	}
	if visible, _ := f.GetSheetVisible("Record"); visible {
		t.Error("a hidden page is visible")
	}
}

func TestListIsSetUpForScreenAndPrint(t *testing.T) {
	w := NewWriter(Stamp{Input: "R&D.xlsx"}, portfolio.Infeasible)
	table := w.Page(PageSetup{Name: "S"}).List(1,
		Field{Title: "Name"}, Field{Title: "Cost", Format: FormatMoney, Sum: true})
	table.Add(Str("a"), Num(123456789.01))
	table.Total()

	f := reopened(t, w)
	panes, _ := f.GetPanes("S")
	width, _ := f.GetColWidth("S", "B")
	margins, _ := f.GetHeaderFooter("S")
	banner, _ := f.GetCellValue("S", "A2")
	properties, _ := f.GetDocProps()
	for what, holds := range map[string]bool{
		"frozen":      panes.Freeze && panes.TopLeftCell == "B5",
		"wide enough": width >= 13,
		"filtered":    f.GetDefinedName()[0].RefersTo == "'S'!$A$4:$B$5",
		"repeated":    f.GetDefinedName()[1].RefersTo == "'S'!$4:$4",
		"footed":      strings.Contains(margins.OddFooter, "R&&D.xlsx"),
		"marked":      strings.Contains(banner, "NOT A VALID") && strings.Contains(margins.OddHeader, banner),
		"recorded":    properties.ContentStatus == "infeasible" && properties.Version == "1",
		"undated":     properties.Created == "" && properties.Modified == "",
	} {
		if !holds {
			t.Errorf("the sheet is not %s", what)
		}
	}
}

// A long sheet spans many chunks, and runs past the rows whose cells have addresses.
func TestLongSheetIsWholeAndTheSameOnAnyCores(t *testing.T) {
	const rows = 3 * mostAddressedRows
	build := func(cores int) []byte {
		defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(cores))
		w := NewWriter(Stamp{Time: time.Unix(1e9, 0)}, portfolio.Optimal)
		page := w.Page(PageSetup{Name: "S"})
		table := page.List(1, Field{Title: "Name"}, Field{Title: "Blank"}, Field{Title: "N", Sum: true}).ForCharts()
		for i := range rows {
			table.Add(Str("name"), Value{}, Num(float64(i)/100).Fill(Heat(float64(i)/rows)))
		}
		table.Total()
		page.Charts(Chart{Title: "<&>", Categories: table.Range(0), Series: []Series{{Values: table.Range(2)}}})
		return savedBytes(t, w)
	}
	file := build(1)
	if !bytes.Equal(file, build(4)) {
		t.Error("the bytes differ")
	}
	archive, err := zip.NewReader(bytes.NewReader(file), int64(len(file)))
	if err != nil {
		t.Fatal(err)
	}
	for _, part := range archive.File {
		content, _ := part.Open()
		if _, err := io.Copy(io.Discard, content); err != nil { // checks the size and checksum
			t.Errorf("%s: %v", part.Name, err)
		}
	}
	f, _ := excelize.OpenReader(bytes.NewReader(file))
	cells, _ := f.GetRows("S")
	if got := fmt.Sprint(cells[rows+2], cells[rows+4]); got != "[name  299.99] [  4499850]" {
		t.Errorf("the sheet ends in %s", got)
	}
}

func TestSaveGivesTheSameBytes(t *testing.T) {
	build := func() string {
		f := excelize.NewFile()
		var file strings.Builder
		if err := f.AddComment("Sheet1", excelize.Comment{Cell: "A1", Text: "Note"}); err != nil {
			t.Fatal(err)
		}
		if err := Save(&file, f); err != nil {
			t.Fatal(err)
		}
		return file.String()
	}
	first := build()
	for range 5 {
		if build() != first {
			t.Fatal("the bytes differ")
		}
	}
	if _, err := excelize.OpenReader(strings.NewReader(first)); err != nil {
		t.Error(err)
	}
}

func TestEncodings(t *testing.T) {
	readsBack := func(x float64) bool {
		return string(appendNumber(nil, x)) == strconv.FormatFloat(x, 'f', -1, 64)
	}
	for name, property := range map[string]any{
		"any number": readsBack,
		"a decimal":  func(n int32, places uint8) bool { return readsBack(float64(n) / math.Pow10(int(places%12))) },
		"a checksum": func(a []byte, size uint16) bool {
			b := bytes.Repeat([]byte{7}, int(size))
			return joinCRC(crc32.ChecksumIEEE(a), crc32.ChecksumIEEE(b), len(b)) == crc32.ChecksumIEEE(append(a, b...))
		},
	} {
		if err := quick.Check(property, &quick.Config{MaxCount: 1000}); err != nil {
			t.Errorf("%s: %v", name, err)
		}
	}
	if v := MonthCell(portfolio.NewMonth(2024, time.March)); v.number != 45352 {
		t.Errorf("March 2024 is %v", v.number)
	}
	if v := MonthCell(portfolio.NewMonth(1899, time.May)); v.text != "1899-05-01" {
		t.Errorf("May 1899 is %+v", v)
	}
}

func TestLoadFill(t *testing.T) {
	for _, c := range []struct {
		used, capacity float64
		want           Fill
	}{
		{0, 0, FillNone}, {1, 100, Heat(0)}, {99, 100, Heat(0.7)}, {100.00001, 100, Heat(1)}, {100.01, 100, FillBad},
		{1, 0, FillBad},
	} {
		if got := LoadFill(c.used, c.capacity); got != c.want {
			t.Errorf("%v of %v: got %d, want %d", c.used, c.capacity, got, c.want)
		}
	}
}
