package xlsx_test

import (
	"bytes"
	"errors"
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"

	"grantplan/portfolio"
	"grantplan/xlsx"
)

// written saves a workbook whose sheet "Values" has a table with one row, and opens it again. The row is the third.
func written(t *testing.T, row func(other *xlsx.Page) []xlsx.Value) *excelize.File {
	t.Helper()
	book := xlsx.NewWriter(xlsx.Stamp{Version: "1.0.0"}, portfolio.Optimal)
	page := book.Page(xlsx.PageSetup{Name: "Values"})
	values := row(book.Page(xlsx.PageSetup{Name: "Other"}))
	page.Table(slices.Repeat([]xlsx.Field{{Title: "Figure"}}, len(values))...).Add(values...)
	var file bytes.Buffer
	if err := book.Save(&file); err != nil {
		t.Fatal(err)
	}
	f, err := excelize.OpenReader(&file)
	if err != nil {
		t.Fatal(err)
	}
	return f
}

func TestValuesOfTheWriter(t *testing.T) {
	cases := []struct {
		value          xlsx.Value
		shows, formula string
	}{
		{xlsx.Num(1.5), "1.5", ""},
		{xlsx.Int(2), "2", ""},
		{xlsx.SumOf(0, 1), "3.5", "SUM(A3:B3)"},
		{xlsx.Formula("{0}*{1}", 3), "3", "A3*B3"},
		{xlsx.Num(math.NaN()), "", ""},
		{xlsx.Num(1234.5).As(xlsx.Decimals(3)), "1,234.500", ""},
		{xlsx.Str("=1+1"), "=1+1", ""},
		{xlsx.Day(time.Date(2027, 3, 15, 0, 0, 0, 0, time.UTC)), "2027-03-15", ""},
		{xlsx.MonthCell(portfolio.NewMonth(2027, 3)), "2027-03", ""},
	}
	f := written(t, func(*xlsx.Page) (row []xlsx.Value) {
		for _, c := range cases {
			row = append(row, c.value)
		}
		return row
	})
	for i, c := range cases {
		cell, _ := excelize.CoordinatesToCellName(i+1, 3)
		shows, _ := f.GetCellValue("Values", cell)
		formula, _ := f.GetCellFormula("Values", cell)
		if shows != c.shows || formula != c.formula {
			t.Errorf("%s shows %q with the formula %q, want %q and %q", cell, shows, formula, c.shows, c.formula)
		}
	}
}

func TestLinkLeadsToItsPage(t *testing.T) {
	f := written(t, func(other *xlsx.Page) []xlsx.Value { return []xlsx.Value{xlsx.Link("More", other)} })
	text, _ := f.GetCellValue("Values", "A3")
	if _, target, _ := f.GetCellHyperLink("Values", "A3"); text != "More" || target != "'Other'!A1" {
		t.Errorf("%q leads to %q", text, target)
	}
}

func TestFillsFollowTheLoad(t *testing.T) {
	fills := map[float64]xlsx.Fill{0: xlsx.FillNone, 1: xlsx.Heat(0), 100: xlsx.Heat(1), 101: xlsx.FillBad}
	for used, want := range fills {
		if got := xlsx.LoadFill(used, 100); got != want {
			t.Errorf("%v of 100 has the fill %v, want %v", used, got, want)
		}
	}
	if xlsx.Heat(0) == xlsx.Heat(1) {
		t.Error("the least and the most heat have the same fill")
	}
}

func TestCSVKeepsTextAsText(t *testing.T) {
	var out strings.Builder
	csv := xlsx.NewCSV(&out, "name", "hours")
	csv.Text("=1+1").Num(2.5).End()
	if err := csv.Flush(); err != nil || out.String() != "\uFEFFname,hours\n'=1+1,2.5\n" {
		t.Errorf("got %q and the error %v", out.String(), err)
	}
}

func TestSaveGivesTheSameBytesForTheSameContent(t *testing.T) {
	var files [2]bytes.Buffer
	for i := range files {
		f := excelize.NewFile()
		if err := errors.Join(f.SetCellStr("Sheet1", "B2", "kept"), xlsx.Save(&files[i], f)); err != nil {
			t.Fatal(err)
		}
	}
	if !bytes.Equal(files[0].Bytes(), files[1].Bytes()) {
		t.Error("the bytes differ")
	}
	f, err := excelize.OpenReader(&files[0])
	if err != nil {
		t.Fatal(err)
	}
	if text, _ := f.GetCellValue("Sheet1", "B2"); text != "kept" {
		t.Errorf("B2 holds %q", text)
	}
}
