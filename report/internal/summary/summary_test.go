package summary

import (
	"bytes"
	"slices"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"grantplan/internal/workbook/layout"
	"grantplan/portfolio"
	"grantplan/report/internal/sheet"
)

func TestWriteKeepsTheOrderAndLeavesOutWhatIsEmpty(t *testing.T) {
	b := sheet.NewBook(nil, layout.NewWriter(layout.Stamp{}, portfolio.Optimal))
	Write(b, b.Page(layout.PageSetup{Name: "Summary"}), Content{
		Leads:     []Lead{{}, {Sentence: "All is well.", Fill: layout.FillGood}},
		Valid:     true,
		Decisions: []Decision{{Topic: "Money unspent", Sentences: []string{"KELP has some left."}}},
		Warnings:  []Warning{{Cell: "Projects!B2", Message: "It is blank.", Remedy: "Fill it in."}},
	})
	var file bytes.Buffer
	if err := b.Save(&file); err != nil {
		t.Fatal(err)
	}
	f, err := excelize.OpenReader(&file)
	if err != nil {
		t.Fatal(err)
	}
	rows, err := f.GetRows("Summary")
	if err != nil {
		t.Fatal(err)
	}
	cells := slices.DeleteFunc(slices.Concat(rows...), func(cell string) bool { return cell == "" })
	text := strings.Join(cells, "|")
	want := "All is well.|What needs a decision|Money unspent|KELP has some left.|" +
		"Worth a look in the input|Projects!B2: It is blank. Fill it in."
	if !strings.Contains(text, want) || strings.Contains(text, "About this plan") {
		t.Errorf("the Summary has %q, want %q and no empty section", text, want)
	}
}
