package grid

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/xuri/nfp"

	"grantplan/internal/workbook/parse"
)

// longestFormat is Excel's limit.
const longestFormat = 255

// builtInCode returns a code that means the same as a number format of ECMA-376 part 1, 18.8.30. How those look
// depends on the language of Excel.
func builtInCode(id int) string {
	switch id {
	case 1, 3, 5, 6, 37, 38, 41, 42:
		return "0"
	case 2, 4, 7, 8, 39, 40, 43, 44:
		return "0.00"
	case 9:
		return "0%"
	case 10:
		return "0.00%"
	case 16:
		return "d-mmm"
	case 14, 15, 17, 27, 28, 29, 30, 31, 36, 50, 51, 52, 53, 54, 57, 58:
		return "yyyy-mm-dd"
	case 22, 34, 35, 55, 56: // the last four are dates in some Asian languages, and times in others
		return "yyyy-mm-dd h:mm"
	case 18, 19, 20, 21, 32, 33, 45, 46, 47:
		return "h:mm"
	}
	return ""
}

// parseFormat interprets a code such as [>=1000]#,##0," k€";0" €".
func parseFormat(code string) (format numberFormat) {
	if len(code) > 4*longestFormat {
		return nil
	}
	for _, tokens := range tokenize(code) {
		isForText := slices.ContainsFunc(tokens, func(t nfp.Token) bool { return t.TType == nfp.TokenTypeTextPlaceHolder })
		if !isForText && len(format) < 3 {
			format = append(format, readSection(tokens))
		}
	}
	// The conditions that go without saying: positive;negative;zero.
	for i, operator := range []string{">", "<"} {
		if i < len(format)-1 && format[i].condition.operator == "" {
			format[i].condition.operator = operator
		}
	}
	if !slices.ContainsFunc(format, func(s section) bool { return s.condition.operand != 0 }) {
		// A figure's sign does not change its unit, though the section for negative ones often leaves that out.
		positive := *format.sectionFor(1)
		positive.condition = condition{}
		return numberFormat{positive}
	}
	divides := slices.ContainsFunc(format, func(s section) bool { return s.Thousands > 0 })
	for i := range format {
		format[i].dividesOthers = divides && format[i].Thousands == 0
	}
	return format
}

// nfp looks for codes inside quotation marks too, drops one of a repeated sign, and joins a # to the letter after it.
// So it is not shown the text of a format: codeOrText matches what it must see as its first group, and otherwise text.
var codeOrText = regexp.MustCompile(
	`(?is)(\[[^\]]*\]|[_*].|general|am/pm|a/p|e\+|[0#?.%;@abdeghmrsy])|/[1-9]\d*|"[^"]*"?|\\?.`)

// firstStandIn is the first of the private-use characters that stand in for the texts.
const firstStandIn = '\uE000'

// tokenize returns the tokens of each section. A bare comma is always a ThousandsSeparator.
func tokenize(code string) (sections [][]nfp.Token) {
	var masked strings.Builder
	texts := map[string]nfp.Token{}
	for _, match := range codeOrText.FindAllStringSubmatch(code, -1) {
		if match[1] != "" {
			masked.WriteString(match[1])
			continue
		}
		token := nfp.Token{TType: nfp.TokenTypeLiteral, TValue: match[0]}
		switch match[0][0] {
		case ',':
			token.TType = nfp.TokenTypeThousandsSeparator
		case '/':
			token.TType = nfp.TokenTypeFraction
			if match[0] != "/" {
				token.TType = nfp.TokenTypeDenominator
			}
		case '"':
			token.TValue = strings.Trim(match[0], `"`)
		case '\\':
			token.TValue = match[0][1:]
		}
		standIn := string(firstStandIn + rune(len(texts)))
		texts[standIn] = token
		masked.WriteString(`\` + standIn)
	}
	parser := nfp.NumberFormatParser()
	for _, s := range parser.Parse(masked.String()) {
		for i, token := range s.Items {
			if text, ok := texts[token.TValue]; ok {
				s.Items[i] = text
			}
		}
		sections = append(sections, s.Items)
	}
	return sections
}

func readSection(tokens []nfp.Token) (s section) {
	if i := slices.IndexFunc(tokens, hasType(nfp.TokenTypeCondition)); i >= 0 && len(tokens[i].Parts) == 2 {
		s.condition.operator = tokens[i].Parts[0].Token.TValue
		s.condition.operand, _ = strconv.ParseFloat(tokens[i].Parts[1].Token.TValue, 64) // 0 if it is no number
	}
	first := slices.IndexFunc(tokens, showsDigits)
	if first < 0 || isFractionOfSecond(tokens[:first]) {
		s.traits = timeTraits(tokens)
		return s
	}
	end := len(tokens)
	for !showsDigits(tokens[end-1]) {
		end--
	}
	for ; end < len(tokens) && hasType(nfp.TokenTypeThousandsSeparator, nfp.TokenTypeDecimalPoint)(tokens[end]); end++ {
		s.Thousands += strings.Count(tokens[end].TValue, ",")
	}
	if first > 0 && tokens[first-1].TType == nfp.TokenTypeDecimalPoint {
		first--
	}
	s.readDigits(tokens[first:end])
	s.Before, s.After = textOf(tokens[:first]), textOf(tokens[end:])
	if s.Before != "" || s.After != "" {
		s.Unit = parse.ReadSigns(s.Before, s.After, s.Thousands > 0)
	}
	if slices.ContainsFunc(tokens, hasType(nfp.TokenTypePercent)) {
		s.traits = AsPercent
	}
	return s
}

func hasType(types ...string) func(nfp.Token) bool {
	return func(t nfp.Token) bool { return slices.Contains(types, t.TType) }
}

var showsDigits = hasType(nfp.TokenTypeZeroPlaceHolder, nfp.TokenTypeHashPlaceHolder, nfp.TokenTypeDigitalPlaceHolder,
	nfp.TokenTypeDenominator, nfp.TokenTypeGeneral)

var showsTime = hasType(nfp.TokenTypeDateTimes, nfp.TokenTypeElapsedDateTimes)

// isFractionOfSecond reports whether the digits that follow some tokens are those of mm:ss.00.
func isFractionOfSecond(before []nfp.Token) bool {
	n := len(before)
	return n >= 2 && before[n-1].TType == nfp.TokenTypeDecimalPoint && showsTime(before[n-2]) &&
		strings.Trim(before[n-2].TValue, "sS") == ""
}

// readDigits reads the tokens from the first digit to the last.
func (f *Format) readDigits(tokens []nfp.Token) {
	zeros, groups, isCode, hasText := &f.Digits, "", true, false
	for _, t := range tokens {
		switch t.TType {
		case nfp.TokenTypeZeroPlaceHolder:
			*zeros += len(t.TValue)
		case nfp.TokenTypeHashPlaceHolder:
		case nfp.TokenTypeDecimalPoint:
			zeros, isCode = &f.Decimals, false
		case nfp.TokenTypeLiteral:
			hasText, isCode = true, isCode && !strings.ContainsAny(t.TValue, "0#")
		case nfp.TokenTypeExponential, nfp.TokenTypeFraction, nfp.TokenTypeDenominator:
			f.Digits, f.Decimals = 0, 0
			return
		default:
			isCode = false
		}
		groups += t.TValue
	}
	if isCode && hasText && !strings.Contains(groups, "# ") { // in # ##0 the space only marks thousands
		f.Groups, f.Digits = groups, 0
	}
}

// textOf returns what some tokens show beside a figure. There, letters such as those of EUR are no codes of a date.
func textOf(tokens []nfp.Token) (text string) {
	for _, t := range tokens {
		switch t.TType {
		case nfp.TokenTypeLiteral, nfp.TokenTypeDateTimes, nfp.TokenTypeDecimalPoint, nfp.TokenTypeThousandsSeparator,
			nfp.TokenTypeFraction:
			text += t.TValue
		case nfp.TokenTypeCurrencyLanguage: // [$€-407]
			if len(t.Parts) > 0 && t.Parts[0].Token.TType == nfp.TokenSubTypeCurrencyString {
				text += t.Parts[0].Token.TValue
			}
		}
	}
	return text
}

// timeTraits says whether a section shows a date, a time or both, whatever text stands between their parts.
func timeTraits(tokens []nfp.Token) (traits Traits) {
	var parts []byte // y, M for a month, d, h, m for minutes, s
	for _, t := range tokens {
		code := strings.ToLower(t.TValue)
		switch {
		case !showsTime(t) || code == "" || strings.Contains(code, "/"): // AM/PM
		case t.TType == nfp.TokenTypeElapsedDateTimes:
			return AsDuration
		case code[0] == 'm':
			parts = append(parts, 'M')
		case strings.ContainsAny(code[:1], "ebr"): // the years of other calendars
			parts = append(parts, 'y')
		default:
			parts = append(parts, code[0])
		}
	}
	shown := minutes.Replace(string(parts))
	if strings.ContainsAny(shown, "hms") {
		traits = AsDuration
	}
	if strings.ContainsAny(shown, "yMd") {
		traits |= AsDate
	}
	if strings.Contains(shown, "d") && strings.Contains(shown, "M") && !strings.Contains(shown, "y") {
		traits |= Yearless
	}
	return traits
}

// An m stands for minutes after hours or before seconds, and otherwise for the month.
var minutes = strings.NewReplacer("hM", "hm", "Ms", "ms")
