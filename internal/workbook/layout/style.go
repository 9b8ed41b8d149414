package layout

import (
	"math"
	"strings"

	"github.com/xuri/excelize/v2"
)

// A Format says how a cell shows its value. The zero Format is a spreadsheet's General.
type Format uint8

// A Format holds its kind in the high bits and its decimals in the low ones.
const (
	formatFixed Format = (iota + 1) << 4
	formatDashed
	formatShare
	formatOther

	decimalBits Format = 1<<4 - 1
)

// The formats. See also Decimals.
const (
	FormatCount   = formatFixed      // 1,234
	FormatHours   = formatDashed | 2 // 1,419.42, with a dash for 0
	FormatMoney   = formatDashed | 2 // 62,259.00, with a dash for 0
	FormatPercent = formatShare | 1  // 0.125 shows as 12.5%
	FormatText    = formatOther      // names and labels
	FormatProse   = formatOther | 1  // sentences, in a wide column
	FormatMonth   = formatOther | 2  // 2027-03
	FormatDate    = formatOther | 3  // 2027-03-15
	FormatID      = formatOther | 4  // a year or a week: 2027
	FormatRate    = formatOther | 5  // two decimals, or as many more as the number has
)

// Decimals returns the format with thousands separators and n decimals.
func Decimals(n int) Format { return formatFixed.With(n) }

// With returns a number or percent format with n decimals in place of its own.
func (f Format) With(n int) Format { return f.kind() | min(Format(n), decimalBits) }

func (f Format) kind() Format  { return f &^ decimalBits }
func (f Format) decimals() int { return int(f & decimalBits) }

// alignsRight reports whether f is for amounts, as opposed to text, dates or anything at all.
func (f Format) alignsRight() bool { return f != 0 && f.kind() != formatOther || f == FormatRate }

func (f Format) code() string {
	fraction := strings.TrimSuffix("."+strings.Repeat("0", f.decimals()), ".")
	switch f.kind() {
	case formatFixed:
		return "#,##0" + fraction
	case formatDashed:
		return "#,##0" + fraction + ";-#,##0" + fraction + `;"–"`
	case formatShare:
		return "0" + fraction + "%"
	}
	return map[Format]string{
		FormatText: "@", FormatMonth: `yyyy\-mm`, FormatDate: `yyyy\-mm\-dd`, FormatID: "0",
		FormatRate: "#,##0.00############",
	}[f]
}

// A Fill is a cell's colour, chosen by meaning. The colours are blues, greys and oranges that differ in lightness,
// and some bring a type style with them, so that they survive grey print and colour blindness.
type Fill uint8

// The fills. See also Heat and LoadFill.
const (
	FillNone      Fill = iota
	FillGood           // pale blue
	FillWarn           // amber, bold
	FillBad            // dark orange, white and bold
	FillBooked         // grey, italic: past or fixed
	FillTentative      // cream, brown: may not happen
	FillBar            // dark blue, white: a Gantt bar
	FillBarBooked      // mid grey, white: a bar's past
	FillBarLight       // sand: a tentative or secondary bar
	fillHeat           // the first of heatSteps blues, from light to dark

	heatSteps = 5
)

// Heat returns a blue that deepens as level goes from 0 to 1.
func Heat(level float64) Fill {
	if level > 0 {
		return fillHeat + Fill(min(level*heatSteps, heatSteps-1))
	}
	return fillHeat
}

// LoadFill returns the colour for using so much of a capacity: none if idle, deeper blues up to full, and FillBad over.
func LoadFill(used, capacity float64) Fill {
	const slack = 1e-4 // what a solver may leave over a limit
	switch {
	case used <= slack:
		return FillNone
	case used > capacity+slack:
		return FillBad
	case used >= 0.995*capacity:
		return Heat(1)
	}
	return Heat(used / capacity * (heatSteps - 1) / heatSteps)
}

const (
	colourInk   = "1B2430"
	colourNavy  = "1F3A5F"
	colourQuiet = "5F6B7A"
	colourRule  = "D5DBE3"
	colourBand  = "F1F4F8"
	colourLink  = "0B5CAD"
	colourWhite = "FFFFFF"
)

var fills = [...]struct {
	back, ink string
	trait     trait
}{
	FillGood:      {back: "E3EFF9"},
	FillWarn:      {back: "FBD98E", trait: traitBold},
	FillBad:       {back: "A83C00", ink: colourWhite, trait: traitBold},
	FillBooked:    {back: "E2E2E2", trait: traitItalic},
	FillTentative: {back: "FFF6DF", ink: "6E4B00"},
	FillBar:       {back: "25609B", ink: colourWhite},
	FillBarBooked: {back: "9AA1AA", ink: colourWhite},
	FillBarLight:  {back: "F5D9A0"},
	fillHeat:      {back: "F0F6FC"},
	fillHeat + 1:  {back: "DAE9F6"},
	fillHeat + 2:  {back: "BFD9EF"},
	fillHeat + 3:  {back: "9FC6E6"},
	fillHeat + 4:  {back: "74AAD8"},
}

// A role is what a cell is on its page.
type role uint32

const (
	roleBody role = iota
	roleHeader
	roleSubtotal
	roleTotal
	roleTitle
	roleHeading
	roleLead
	roleProse
	roleSignature
)

// fontSize is in points.
func (r role) fontSize() float64 {
	switch r {
	case roleTitle:
		return 16
	case roleHeading, roleLead:
		return 12
	default:
		return 10
	}
}

// height is that of a row with so many lines, in points.
func (r role) height(lines int) float64 {
	return min(math.Ceil(r.fontSize()*(1.3*float64(lines)+0.3)), excelize.MaxRowHeight)
}

// A trait is a set of type styles and alignments.
type trait uint16

const (
	traitBold trait = 1 << iota
	traitItalic
	traitQuiet
	traitLink
	traitWrap
	traitRight
	traitLeft
	traitCentre
	traitIndent
	traitEdge // a rule on the left
	traitRule // a darker one above
)

// A style is all that decides a cell's look. It fits in a word, because every cell looks one up.
type style struct {
	format Format
	fill   Fill
	trait  trait
	role   role
}

func (s style) has(t trait) bool { return (s.trait|fills[s.fill].trait)&t != 0 }

// excel states s in excelize's terms.
func (s style) excel() *excelize.Style {
	out := &excelize.Style{Font: s.font(), Alignment: s.alignment(), Border: s.border()}
	if code := s.format.code(); code != "" {
		out.CustomNumFmt = &code
	}
	switch {
	case s.fill != FillNone:
		out.Fill = SolidFill(fills[s.fill].back)
	case s.role == roleHeader:
		out.Fill = SolidFill(colourNavy)
	case s.role == roleTotal, s.role == roleSubtotal:
		out.Fill = SolidFill(colourBand)
	}
	return out
}

// SolidFill returns a plain fill in a colour such as "1F3A5F".
func SolidFill(colour string) excelize.Fill {
	return excelize.Fill{Type: "pattern", Pattern: 1, Color: []string{colour}}
}

func (s style) font() *excelize.Font {
	font := &excelize.Font{
		Family: "Calibri", Size: s.role.fontSize(), Color: colourInk,
		Bold: s.has(traitBold) || s.role != roleBody && s.role != roleProse, Italic: s.has(traitItalic),
	}
	switch {
	case fills[s.fill].ink != "":
		font.Color = fills[s.fill].ink
	case s.role == roleHeader && s.fill == FillNone:
		font.Color = colourWhite
	case s.role == roleTitle, s.role == roleHeading:
		font.Color = colourNavy
	case s.has(traitLink):
		font.Color, font.Underline = colourLink, "single"
	case s.has(traitQuiet):
		font.Color = colourQuiet
	}
	return font
}

func (s style) alignment() *excelize.Alignment {
	a := &excelize.Alignment{Horizontal: "left", Vertical: "center", WrapText: s.has(traitWrap)}
	switch {
	case s.has(traitLeft):
	case s.has(traitCentre):
		a.Horizontal = "center"
	case s.has(traitRight):
		a.Horizontal = "right"
	case s.has(traitIndent):
		a.Indent = 1
	}
	if s.role == roleHeader && s.has(traitWrap) {
		a.Vertical = "top" // clear of the filter buttons, which sit at the bottom
	}
	return a
}

func (s style) border() (rules []excelize.Border) {
	const thin = 1
	rule := func(side, colour string) {
		rules = append(rules, excelize.Border{Type: side, Color: colour, Style: thin})
	}
	switch s.role {
	case roleBody:
		rule("bottom", colourRule)
	case roleSubtotal, roleTotal:
		rule("top", colourQuiet)
		rule("bottom", colourRule)
	case roleSignature:
		rule("bottom", colourInk)
	case roleHeader, roleTitle, roleHeading, roleLead, roleProse:
	}
	if s.has(traitRule) && s.role == roleBody {
		rule("top", colourQuiet)
	}
	if s.has(traitEdge) {
		rule("left", colourRule)
	}
	return rules
}
