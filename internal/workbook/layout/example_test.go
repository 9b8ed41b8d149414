package layout_test

import (
	"bytes"
	"fmt"
	"log"

	"github.com/xuri/excelize/v2"

	"grantplan/internal/workbook/layout"
	"grantplan/portfolio"
)

func ExampleWriter() {
	book := layout.NewWriter(layout.Stamp{Version: "1.0.0", Input: "teams.xlsx"}, portfolio.Feasible)
	summary := book.Page(layout.PageSetup{Name: "Summary", Title: "Team load", Portrait: true, OnePage: true})
	summary.Lead("One team has more work than it can do.", layout.FillWarn)
	summary.Heading("Figures")
	summary.Facts(layout.Fact{Label: "Load", Value: layout.Num(0.875).As(layout.FormatPercent), Note: "Over all teams."})

	page := book.Page(layout.PageSetup{Name: "Teams", About: "Hours against capacity."})
	page.Note("Darker cells are fuller.")
	teams := page.List(1,
		layout.Field{Title: "Team", Format: layout.FormatText},
		layout.Field{Title: "Hours", Format: layout.FormatHours, Sum: true},
		layout.Field{Title: "Capacity", Format: layout.FormatHours, Sum: true},
		layout.Field{Title: "Free", Format: layout.FormatHours, Sum: true},
	).ForCharts()
	for i, hours := range []float64{1419.42, 680.58} {
		teams.Add(layout.Str(fmt.Sprint("Team ", i+1)), layout.Num(hours).Fill(layout.LoadFill(hours, 1200)),
			layout.Num(1200), layout.Formula("{2}-{1}", 1200-hours))
	}
	teams.Total(layout.Str("Total"))

	summary.Charts(layout.Chart{Title: "Load", Unit: "Hours", Categories: teams.Range(0), Series: []layout.Series{
		{Values: teams.Range(1), Mark: layout.MarkColumn},
		{Values: teams.Range(2), Mark: layout.MarkDashed},
	}})
	book.About("schedule", layout.Fact{Label: "Weeks", Value: layout.Int(104)})
	summary.Contents()

	var file bytes.Buffer
	if err := book.Save(&file); err != nil {
		log.Fatal(err)
	}
	saved, _ := excelize.OpenReader(&file)
	formula, _ := saved.GetCellFormula("Teams", "B8")
	total, _ := saved.GetCellValue("Teams", "B8")
	fmt.Println(saved.GetSheetList(), formula, total)
	// Output: [Summary Teams About] SUM(B5:B6) 2,100.00
}
