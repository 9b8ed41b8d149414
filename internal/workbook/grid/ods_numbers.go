package grid

import (
	"cmp"
	"math"
	"regexp"
	"strconv"
	"strings"
)

// A numberStyle is one section of a number format, in Excel's notation, with the styles that are its other sections.
type numberStyle struct {
	code      string
	isForText bool
	others    []conditionalStyle
}

// A conditionalStyle stands in for a style where a condition such as [>=0] holds.
type conditionalStyle struct{ condition, name string }

// An odsFormat is a whole number format.
type odsFormat struct {
	code   string
	traits Traits // of any of its sections
}

// format joins a number style and those that stand in for it.
func (s *odsStyles) format(name string) odsFormat {
	format, known := s.formats[name]
	if known {
		return format
	}
	style := s.numbers[name]
	others, rest := style.others, style.code
	if style.isForText { // the last of the others takes the figures that are left
		last := max(len(others)-1, 0)
		others, rest = others[:last], s.numbers[itemAt(others, last).name].code
	}
	const mostConditions = 2 // in Excel and in LibreOffice
	for _, other := range others[:min(len(others), mostConditions)] {
		format.code += other.condition + s.numbers[other.name].code + ";"
	}
	format.code += rest
	if format.code == "General" {
		format.code = ""
	}
	for _, section := range parseFormat(format.code) {
		format.traits |= section.traits
	}
	s.formats[name] = format
	return format
}

// codeFor returns the code of a format, or the usual one for the cell's type where that format shows something else.
// Unlike Excel, OpenDocument knows a date, a time or a percentage by its type.
func (c *odsCell) codeFor(format odsFormat) string {
	switch {
	case c.kind == "date" && format.traits&AsDate == 0 && strings.Contains(c.value, "T"):
		return "yyyy-mm-dd hh:mm"
	case c.kind == "date" && format.traits&AsDate == 0:
		return "yyyy-mm-dd"
	case c.kind == "time" && format.traits != AsDuration:
		return "[h]:mm"
	case c.kind == "percentage" && format.traits&AsPercent == 0:
		return "0.00%"
	case c.kind == "currency" && (format.code == "" || format.traits != 0) && len(c.currency) == len("EUR"):
		return "#,##0.00 [$" + c.currency + "]"
	case c.kind == "currency" && format.traits != 0,
		c.kind == "float" && format.traits&AsDuration != 0 && c.showsItsValue():
		return ""
	}
	return format.code
}

// showsItsValue is false for a plain number that was saved with other text, such as 07:30 for 0.3125.
func (c *odsCell) showsItsValue() bool {
	value, _ := strconv.ParseFloat(c.value, 64)
	shown, err := strconv.ParseFloat(strings.Replace(c.shown, ",", ".", 1), 64)
	return c.shown == "" || err == nil && math.Abs(shown-value) <= 0.5
}

var odsCondition = regexp.MustCompile(`^value\(\)(<=|>=|!=|<>|<|>|=)=?(.+)$`)

func readNumberStyle(w *walker) (style numberStyle) {
	isPercent, isElapsed := w.is("percentage-style"), w.attr("truncate-on-overflow") == "false"
	style.isForText = w.is("text-style")
	for depth := w.depth(); w.child(depth) && len(style.code) < longestFormat && len(style.others) < 3; {
		switch string(w.name) {
		case "number":
			style.code += digitsCode(w)
		case "scientific-number":
			style.code += "0.00E+00"
		case "fraction":
			style.code += "# ?/?"
		case "currency-symbol":
			if sign := string(w.text()); sign != "" && !strings.ContainsAny(sign, "[]") {
				style.code += "[$" + sign + "]"
			}
		case "text":
			style.code += textCode(string(w.text()), isPercent)
		case "map":
			if m := odsCondition.FindStringSubmatch(strings.ReplaceAll(w.attr("condition"), " ", "")); m != nil {
				operand, _ := strconv.ParseFloat(m[2], 64)
				condition := strings.Replace(m[1], "!=", "<>", 1) + strconv.FormatFloat(operand, 'f', -1, 64)
				style.others = append(style.others, conditionalStyle{"[" + condition + "]", w.attr("apply-style-name")})
			}
		default:
			code := dateCode(w)
			if isElapsed && code != "" { // only the largest unit runs on
				code, isElapsed = "["+code+"]", false
			}
			style.code += code
		}
	}
	return style
}

// mostPlaces is Excel's limit on decimals.
const mostPlaces = 30

func places(w *walker, attribute string) int { return min(max(atoi(w.attr(attribute)), 0), mostPlaces) }

func digitsCode(w *walker) string {
	digits, decimals := places(w, "min-integer-digits"), places(w, "decimal-places")
	fewest, isGrouped := decimals, isTrue(w.attr("grouping"))
	if w.attr("min-decimal-places") != "" {
		fewest = min(decimals, places(w, "min-decimal-places"))
	}
	isGeneral := w.attr("decimal-places") == "" && digits <= 1
	fraction := strings.TrimSuffix("."+strings.Repeat("0", fewest)+strings.Repeat("#", decimals-fewest), ".")
	factor, _ := strconv.ParseFloat(w.attr("display-factor"), 64)
	for factor = min(factor, 1e15); factor >= 1000; factor /= 1000 {
		fraction += ","
	}
	whole := cmp.Or(strings.Repeat("0", digits), "#")
	switch withText := embedText(w, whole); {
	case withText != whole:
		return withText + fraction
	case isGeneral && fraction == "":
		return "General"
	case isGrouped:
		return "#,##" + whole + fraction
	}
	return whole + fraction
}

// embedText puts the texts of the number element just opened between some digits, as in 000"-"0000.
func embedText(w *walker, digits string) (code string) {
	var texts [mostPlaces + 1]string // by the number of digits that follow
	length := len(digits)
	for depth := w.depth(); w.child(depth); {
		if w.is("embedded-text") && atoi(w.attr("position")) >= 0 {
			position := places(w, "position")
			texts[position], length = textCode(string(w.text()), false), max(length, position+1)
		}
	}
	for i, digit := range strings.Repeat("#", length-len(digits)) + digits {
		code += string(digit) + texts[length-1-i]
	}
	return code
}

// textCode puts text in quotes, but for the sign of a percentage, which scales the figure.
func textCode(text string, isPercent bool) string {
	code := `"` + strings.ReplaceAll(text, `"`, "") + `"`
	if isPercent {
		code = strings.Replace(code, "%", `"%"`, 1)
	}
	return strings.ReplaceAll(code, `""`, "")
}

// dateCodes has the short and the long code of each part of a date or a time.
var dateCodes = map[string][2]string{
	"year": {"yy", "yyyy"}, "month": {"m", "mm"}, "day": {"d", "dd"}, "day-of-week": {"ddd", "dddd"},
	"hours": {"h", "hh"}, "minutes": {"m", "mm"}, "seconds": {"s", "ss"}, "am-pm": {"AM/PM", "AM/PM"},
}

func dateCode(w *walker) string {
	code := dateCodes[string(w.name)][0]
	if w.attr("style") == "long" {
		code = dateCodes[string(w.name)][1]
	}
	if w.is("month") && isTrue(w.attr("textual")) {
		return code + "mm"
	}
	return code
}
