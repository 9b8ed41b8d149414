package xlsx_test

import (
	"bytes"
	"fmt"
	"log"

	"github.com/xuri/excelize/v2"

	"grantplan/portfolio"
	"grantplan/xlsx"
)

func ExampleWriter() {
	book := xlsx.NewWriter(xlsx.Stamp{Version: "1.0.0", Input: "teams.xlsx"}, portfolio.Feasible)
	summary := book.Page(xlsx.PageSetup{Name: "Summary", Title: "Team load", Portrait: true, OnePage: true})
	summary.Lead("One team has more work than it can do.", xlsx.FillWarn)
	summary.Heading("Figures")
	summary.Facts(xlsx.Fact{Label: "Load", Value: xlsx.Num(0.875).As(xlsx.FormatPercent), Note: "Over all teams."})

	page := book.Page(xlsx.PageSetup{Name: "Teams", About: "Hours against capacity."})
	page.Note("Darker cells are fuller.")
	teams := page.List(1,
		xlsx.Field{Title: "Team", Format: xlsx.FormatText},
		xlsx.Field{Title: "Hours", Format: xlsx.FormatHours, Sum: true},
		xlsx.Field{Title: "Capacity", Format: xlsx.FormatHours, Sum: true},
		xlsx.Field{Title: "Free", Format: xlsx.FormatHours, Sum: true},
	)
	for i, hours := range []float64{1419.42, 680.58} {
		teams.Add(xlsx.Str(fmt.Sprint("Team ", i+1)), xlsx.Num(hours).Fill(xlsx.LoadFill(hours, 1200)),
			xlsx.Num(1200), xlsx.Formula("{2}-{1}", 1200-hours))
	}
	teams.Total(xlsx.Str("Total"))

	summary.Charts(xlsx.Chart{Title: "Load", Unit: "Hours", Categories: teams.Range(0), Series: []xlsx.Series{
		{Values: teams.Range(1), Mark: xlsx.MarkColumn},
		{Values: teams.Range(2), Mark: xlsx.MarkDashed},
	}})
	book.About("schedule", xlsx.Fact{Label: "Weeks", Value: xlsx.Int(104)})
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
