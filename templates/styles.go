package templates

import (
	"github.com/xuri/excelize/v2"

	"grantplan/internal/workbook/schema"
)

const (
	fontName           = "Calibri"
	inkColour          = "000000"
	quietColour        = "55606E"
	linkColour         = "0B5CAD"
	requiredColour     = "1F3A5F"
	usualColour        = "8FB0D6"
	optionalColour     = "D5DBE3"
	instructionsColour = "009E73"
	entryColour        = "FFF9E5"
	proseWidth         = 90 // characters
)

var numberFormats = map[schema.Kind]string{
	schema.Text:  "@", // or Excel turns work package 1.2 into a date
	schema.List:  "@",
	schema.Whole: "0",
	schema.Money: "#,##0.00",
	schema.Hours: "#,##0.00",
	schema.Share: "0.0%",
	schema.Day:   `yyyy\-mm\-dd`,
	schema.Month: `yyyy\-mm`,
	// A bare 7 shows as M7, not as a day in 1900.
	schema.ProjectMonth: `[>9999]yyyy\-mm;[>1200]0;"M"0`,
}

// periodFormat shows a date as a date, and the number of a week as a number.
const periodFormat = `[>18263]yyyy\-mm\-dd;General`

func font(colour string) *excelize.Font {
	return &excelize.Font{Family: fontName, Size: 11, Color: colour}
}

func fill(colour string) excelize.Fill {
	return excelize.Fill{Type: "pattern", Pattern: 1, Color: []string{colour}}
}

func isRightAligned(c *schema.Column) bool { return !c.Kind.IsText() && c.Kind != schema.YesNo }

func aligned(right bool) *excelize.Alignment {
	if right {
		return &excelize.Alignment{Horizontal: "right", Vertical: "center"}
	}
	return &excelize.Alignment{Horizontal: "left", Vertical: "center", Indent: 1}
}

// headerStyle shows how much a column is needed.
func headerStyle(c *schema.Column) *excelize.Style {
	s := &excelize.Style{Font: font(requiredColour), Fill: fill(optionalColour), Alignment: aligned(isRightAligned(c))}
	switch {
	case c.Required:
		s.Font, s.Fill = font("FFFFFF"), fill(requiredColour)
	case c.Usual:
		s.Fill = fill(usualColour)
	}
	s.Font.Bold = true
	return s
}

func entryStyle(c *schema.Column) *excelize.Style {
	s := &excelize.Style{Font: font(inkColour), Alignment: aligned(isRightAligned(c))}
	if format, ok := numberFormats[c.Kind]; ok {
		s.CustomNumFmt = &format
	}
	if format := c.Field.Tag.Get("format"); format != "" {
		s.CustomNumFmt = &format
	}
	if c.Dates != "" {
		s.CustomNumFmt = new(periodFormat)
	}
	return s
}

func settingStyle(c *schema.Column) *excelize.Style {
	s := entryStyle(c)
	s.Alignment, s.Fill, s.Border = aligned(true), fill(entryColour), proseStyle(inkColour).Border
	return s
}

func titleStyle() *excelize.Style {
	s := &excelize.Style{Font: font(requiredColour), Alignment: aligned(false)}
	s.Font.Bold, s.Font.Size = true, 16
	return s
}

func paragraphStyle() *excelize.Style {
	s := &excelize.Style{Font: font(inkColour), Alignment: aligned(false)}
	s.Alignment.WrapText = true
	return s
}

func proseStyle(colour string) *excelize.Style {
	s := paragraphStyle()
	s.Font, s.Border = font(colour), []excelize.Border{{Type: "bottom", Style: 1, Color: optionalColour}}
	return s
}
