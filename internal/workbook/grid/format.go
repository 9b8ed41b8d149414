package grid

import (
	"regexp"
	"strings"
)

// A Format is what a cell's number format shows of a positive figure. It is zero for General, dates and times.
type Format struct {
	Before, After    string // the text on either side of the digits, such as a currency
	Digits, Decimals int    // the fewest shown before and after the point
	Thousands        int    // how often the figure is divided by 1,000 for show
	Groups           string // the digits of a code that has several groups of them, such as 000-0000
}

// Format returns the number format of one of the file's cells.
func (f *File) Format(c *Cell) Format {
	if f == nil || c.Kind != Number {
		return Format{}
	}
	return itemAt(f.formats, int(c.format))
}

// Pad returns the value of a number cell with the zeros that f adds: 1.10 for 1.1, or 007 for 7. It never rounds.
func (f Format) Pad(c *Cell) string {
	digits, negative := strings.CutPrefix(c.String(), "-")
	whole, fraction, _ := strings.Cut(digits, ".")
	if f.Groups != "" && fraction == "" && !negative {
		return inGroups(whole, f.Groups)
	}
	whole = strings.Repeat("0", max(0, f.Digits-len(whole))) + whole
	fraction += strings.Repeat("0", max(0, f.Decimals-len(fraction)))
	if negative {
		whole = "-" + whole
	}
	return strings.TrimSuffix(whole+"."+fraction, ".")
}

// inGroups puts digits in the places of the zeros, from the right. Any that are left over go in front.
func inGroups(digits, groups string) string {
	text := []byte(groups)
	for i := len(text) - 1; i >= 0 && digits != ""; i-- {
		if text[i] == '0' {
			text[i], digits = digits[len(digits)-1], digits[:len(digits)-1]
		}
	}
	return digits + string(text)
}

// groupsFormat matches groups of zeros with a dash, a space or a quoted sign between them.
var groupsFormat = regexp.MustCompile(`^0+(?:(?:[- ]|\\[-./ ]|"[-./ ]")0+)+$`)

// formatTokens splits a number format into text in quotes, an escaped character, padding, something in brackets,
// the digits, or any other character.
var formatTokens = regexp.MustCompile(`"[^"]*"|[\\_*].|\[[^\]]*\]|(?i:general)|[#0?][#0?,.]*|.`)

// longestFormat is Excel's limit.
const longestFormat = 255

func parseFormat(code string) (f Format) {
	if len(code) > 4*longestFormat || formatTraits(code)&(AsDate|AsDuration) != 0 {
		return f
	}
	if groupsFormat.MatchString(code) {
		return Format{Groups: strings.NewReplacer(`\`, "", `"`, "").Replace(code)}
	}
	side := &f.Before
	for _, token := range formatTokens.FindAllString(code, -1) {
		if token == ";" { // the sections for negative figures and zero follow
			break
		}
		isDigits := strings.ContainsAny(token[:1], "#0?") || strings.EqualFold(token, "general")
		switch {
		case isDigits && side == &f.After: // a fraction, an exponent or a telephone number
			return Format{}
		case isDigits:
			whole, fraction, _ := strings.Cut(token, ".")
			f.Digits, f.Decimals = strings.Count(whole, "0"), strings.Count(fraction, "0")
			f.Thousands, side = len(token)-len(strings.TrimRight(token, ",")), &f.After
		default:
			*side += literal(token)
		}
	}
	if side == &f.Before { // the figure is not shown at all
		return Format{}
	}
	return f
}

// literal returns the text that a token of a number format shows as it stands.
func literal(token string) string {
	switch token[0] {
	case '"':
		return strings.Trim(token, `"`)
	case '\\':
		return token[1:]
	case '_', '*', '%': // padding; and a percent sign that scales is a trait
		return ""
	case '[': // a colour, a condition, or a currency and its locale: [$€-407]
		if sign, ok := strings.CutPrefix(strings.TrimSuffix(token, "]"), "[$"); ok {
			sign, _, _ = strings.Cut(sign, "-")
			return sign
		}
		return ""
	}
	return token
}

// builtInTraits knows the number formats of ECMA-376 part 1, 18.8.30.
func builtInTraits(id int) Traits {
	switch {
	case id == 9, id == 10:
		return AsPercent
	case id == 16:
		return AsDate | Yearless
	case id >= 14 && id <= 17, id == 22, id >= 27 && id <= 36, id >= 50 && id <= 58:
		return AsDate
	case id >= 18 && id <= 21, id >= 45 && id <= 47:
		return AsDuration
	}
	return 0
}

// formatLiterals matches the parts of a number format that do not format: text, padding, colours and locales.
var formatLiterals = regexp.MustCompile(`"[^"]*"|[\\_*].|\[[^\]h][^\]]*\]|general`)

func formatTraits(code string) Traits {
	code = formatLiterals.ReplaceAllString(strings.ToLower(code), "")
	switch {
	case strings.Contains(code, "%"):
		return AsPercent
	case strings.ContainsAny(code, "#?"):
		return 0
	case strings.Contains(code, "d") && strings.Contains(code, "m") && !strings.Contains(code, "y"):
		return AsDate | Yearless
	case strings.ContainsAny(code, "yd"), strings.Contains(code, "mmm"):
		return AsDate
	case strings.Contains(code, "h") && strings.ContainsAny(code, ":["):
		return AsDuration
	}
	return 0
}
