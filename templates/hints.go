package templates

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"

	"grantplan/internal/words"
	"grantplan/internal/workbook/grid"
	"grantplan/internal/workbook/schema"
)

// checkedRows is how far down the drop-downs and checks reach.
const checkedRows = 5000

// The dates that the reader takes, as Excel counts them: from 1950 to 9999.
const firstSerial, lastSerial = 18_264, 2_958_465

const instructionsSheet = "Instructions"

func (b *builder) addInstructions(guide Guide) {
	const sheet, nameWidth, needWidth = instructionsSheet, 22, 12
	b.check(b.file.SetSheetName(b.file.GetSheetName(0), sheet))
	b.check(b.file.SetSheetView(sheet, 0, &excelize.ViewOptions{ShowGridLines: new(false)}))
	for i, width := range []float64{nameWidth, needWidth, proseWidth} {
		b.setWidth(sheet, i+1, width)
	}
	b.put(sheet, 1, 1, guide.Title, b.style(titleStyle()))
	b.check(b.file.SetRowHeight(sheet, 1, 30))
	row := 1
	say := func(text string) {
		row++
		b.put(sheet, row, 1, text, b.style(paragraphStyle()))
		b.check(b.file.MergeCell(sheet, grid.CellName(row, 1), grid.CellName(row, 3)))
		b.fitProse(sheet, row, text, nameWidth+needWidth+proseWidth)
	}
	for i, step := range guide.Steps {
		say(fmt.Sprintf("%d. %s", i+1, step))
	}
	row = b.addContents(row+2) + 1
	key := "Dark headers are required and pale ones are optional."
	if slices.ContainsFunc(b.sheets, func(s schema.Sheet) bool { return len(s.Usual()) > 0 }) {
		key += " Those in light blue are the usual ones."
	}
	say(key + " Point at a header to read what goes under it, and what can stand in for it. " +
		"You may add columns, sheets, titles and totals of your own.")
	for _, note := range guide.Notes {
		say(note)
	}
	b.setExtent(sheet, row, 3)
	b.setPage(sheet, instructionsColour, 1)
}

// addContents lists the sheets from a row on, and returns its last row.
func (b *builder) addContents(row int) int {
	const sheet = instructionsSheet
	for i, header := range []string{"Sheet", "Needed", "What it holds"} {
		b.put(sheet, row, i+1, header, b.style(headerStyle(&schema.Column{Required: true})))
	}
	b.check(b.file.SetRowHeight(sheet, row, 22))
	link := proseStyle(linkColour)
	link.Font.Underline = "single"
	for i := range b.sheets {
		s := &b.sheets[i]
		row++
		b.put(sheet, row, 1, s.Name, b.style(link))
		b.check(b.file.SetCellHyperLink(sheet, grid.CellName(row, 1), "'"+s.Name+"'!A2", "Location"))
		b.put(sheet, row, 2, need(s.Needed()), b.style(proseStyle(inkColour)))
		b.put(sheet, row, 3, s.Help, b.style(proseStyle(inkColour)))
		b.fitProse(sheet, row, s.Help, proseWidth)
	}
	return row
}

func need(required bool) string {
	if required {
		return "required"
	}
	return "optional"
}

// fitProse makes a row tall enough for wrapped text, which Excel does not do on opening a file.
func (b *builder) fitProse(sheet string, row int, text string, width float64) {
	lines := 1 + len(text)/int(width*1.05)
	b.check(b.file.SetRowHeight(sheet, row, float64(6+15*lines)))
}

func (b *builder) addNote(sheet *schema.Sheet, col int, c *schema.Column) {
	needed := words.Capital(need(c.Required))
	if c.Usual {
		needed = "Fill in " + words.Either(sheet.Usual())
	}
	text := fmt.Sprintf("%s\n\n%s. Type %s.", c.Help, needed, c.Accepts())
	if c.Default != "" {
		text += " Blank means " + c.Default + "."
	}
	b.check(b.file.AddComment(sheet.Name, excelize.Comment{Cell: grid.CellName(1, col), Author: "Template",
		Paragraph: []excelize.RichTextRun{{Text: text, Font: font(inkColour)}},
		Width:     320, Height: uint(80 + 20*(len(text)/42))}))
}

// addCheck gives cells a drop-down or a check. It lets the user overrule it where the reader takes more than Excel
// can be told about.
func (b *builder) addCheck(sheet, cells string, c *schema.Column) {
	check := excelize.NewDataValidation(true)
	check.Sqref = cells
	onBreach := excelize.DataValidationErrorStyleStop
	switch {
	case c.Kind == schema.Choice:
		b.check(check.SetDropList(c.Choices))
	case c.Kind == schema.YesNo:
		b.check(check.SetDropList([]string{"yes", "no"}))
	case c.Kind == schema.Text && c.List != "":
		check.SetSqrefDropList(fmt.Sprintf("'%s'!$A$2:$A$%d", c.List, checkedRows))
		onBreach = excelize.DataValidationErrorStyleWarning
	case c.Kind == schema.MonthOfYear:
		b.check(check.SetRange(1, 12, excelize.DataValidationTypeWhole, excelize.DataValidationOperatorBetween))
	case c.Kind == schema.Day, c.Kind == schema.Month:
		b.check(check.SetRange(firstSerial, lastSerial, excelize.DataValidationTypeDate,
			excelize.DataValidationOperatorBetween))
		onBreach = excelize.DataValidationErrorStyleWarning
	case c.Kind.IsNumber() && c.Kind != schema.Weight:
		b.check(setBounds(check, c))
	case c.Kind == schema.Text:
		return
	default:
		check.SetInput(c.Header, words.Capital(c.Accepts())+".")
	}
	check.SetError(onBreach, c.Header[:min(len(c.Header), 32)], "Type "+c.Accepts()+".")
	b.check(b.file.AddDataValidation(sheet, check))
}

// showDays lets a column of months show a day that is typed in it, since that day may prorate the month.
func (b *builder) showDays(sheet, cells string) {
	style, err := b.file.NewConditionalStyle(&excelize.Style{CustomNumFmt: new(numberFormats[schema.Day])})
	b.check(err)
	first, _, _ := strings.Cut(cells, ":")
	b.check(b.file.SetConditionalFormat(sheet, cells, []excelize.ConditionalFormatOptions{{
		Type: "formula", Format: &style, Criteria: fmt.Sprintf("IF(N(%s)>=%d,DAY(%[1]s)>1)", first, firstSerial),
	}}))
}

func setBounds(check *excelize.DataValidation, c *schema.Column) error {
	kind, step := excelize.DataValidationTypeDecimal, 1e-12 // Excel has no open ranges
	if c.Kind == schema.Whole {
		kind, step = excelize.DataValidationTypeWhole, 1
	}
	low, high := -1e15, 1e15
	for _, rule := range c.Rules {
		limit, err := strconv.ParseFloat(rule.Param, 64)
		switch {
		case err != nil:
		case rule.Tag == "gt":
			low = limit + step
		case rule.Tag == "lt":
			high = limit - step
		case strings.HasPrefix(rule.Tag, "gt"), rule.Tag == "min":
			low = limit
		case strings.HasPrefix(rule.Tag, "lt"), rule.Tag == "max":
			high = limit
		}
	}
	if c.Dates != "" {
		high = lastSerial
	}
	plain := func(x float64) string { return strconv.FormatFloat(x, 'f', -1, 64) }
	return check.SetRange(plain(low), plain(high), kind, excelize.DataValidationOperatorBetween)
}
