package layout

import (
	"archive/zip"
	"bytes"
	"encoding/xml"
	"io/fs"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"grantplan/portfolio"
)

func partOf(t *testing.T, book []byte, name string) []byte {
	t.Helper()
	archive, err := zip.NewReader(bytes.NewReader(book), int64(len(book)))
	if err != nil {
		t.Fatal(err)
	}
	part, err := fs.ReadFile(archive, name)
	if err != nil {
		t.Fatal(err)
	}
	return part
}

func TestChartRefusesATableThatKeptNoValues(t *testing.T) {
	w := blankWriter()
	page := w.Page(PageSetup{Name: "Cost"})
	table := page.Table(Field{Title: "Month"}, Field{Title: "Cost"})
	table.Add(Str("March"), Num(1))
	page.Charts(Chart{Categories: table.Range(0), Series: []Series{{Values: table.Range(1)}}})
	if err := w.Save(new(bytes.Buffer)); err == nil {
		t.Error("saved a chart that Protected View would show empty")
	}
}

func TestChartCarriesItsValues(t *testing.T) {
	w := blankWriter()
	page := w.Page(PageSetup{Name: "R&D"})
	table := page.Table(Field{Title: "Month", Format: FormatMonth}, Field{Title: "Cost <all>"}, Field{Title: "Twice"}).
		ForCharts()
	march := portfolio.NewMonth(2027, time.March)
	table.Add(MonthCell(march), Num(1.5), Formula("2*{1}", 3))
	table.Add(MonthCell(march+1), Value{}, Formula("2*{1}", 0))
	table.Add(Str("Later"), Num(-4), Formula("2*{1}", -8))
	page.Charts(Chart{Categories: table.Range(0), Series: []Series{{Values: table.Range(1)}, {Values: table.Range(2)}}})

	type cached struct {
		Index int    `xml:"idx,attr"`
		Value string `xml:"v"`
	}
	type series struct {
		Name       string   `xml:"tx>strRef>strCache>pt>v"`
		Categories []string `xml:"cat>strRef>strCache>pt>v"`
		Values     []cached `xml:"val>numRef>numCache>pt"`
	}
	var chart struct {
		Series []series `xml:"chart>plotArea>lineChart>ser"`
	}
	if err := xml.Unmarshal(partOf(t, savedBytes(t, w), "xl/charts/chart1.xml"), &chart); err != nil {
		t.Fatal(err)
	}
	months := []string{"2027-03", "2027-04", "Later"}
	want := []series{
		{"Cost <all>", months, []cached{{0, "1.5"}, {2, "-4"}}},
		{"Twice", months, []cached{{0, "3"}, {1, "0"}, {2, "-8"}}},
	}
	if diff := cmp.Diff(want, chart.Series); diff != "" {
		t.Error(diff)
	}
}

func TestExcelIsNotToldToRemoveAuthors(t *testing.T) {
	w := blankWriter()
	w.Page(PageSetup{Name: "Plan"})
	if part := string(partOf(t, savedBytes(t, w), "xl/workbook.xml")); strings.Contains(part, `filterPrivacy="true"`) {
		t.Error(part)
	}
}

func TestSpreadFieldWidensNoColumn(t *testing.T) {
	w := blankWriter()
	table := w.Page(PageSetup{Name: "Risks"}).Table(Field{Title: "If"}, Field{Title: "Then", Spread: true})
	table.Add(Str("MOSS is won"), Str(strings.Repeat("Somebody is overloaded. ", 12)))
	f := reopened(t, w)
	width, _ := f.GetColWidth("Risks", "B")
	height, _ := f.GetRowHeight("Risks", 3)
	merges, _ := f.GetMergeCells("Risks")
	if width > defaultWidth || height < 3*10 || len(merges) != 3 {
		t.Errorf("width %v, height %v and %d merges; want the usual width, three lines and a merge in each row",
			width, height, len(merges))
	}
}
