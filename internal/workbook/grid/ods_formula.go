package grid

import (
	"regexp"
	"strings"
)

var (
	// openFormulaTokens matches what OpenFormula may write otherwise than Excel: text, a reference, a function with a
	// vendor's prefix, a separator, or a sign for arrays and sets of ranges.
	openFormulaTokens = regexp.MustCompile(`"[^"]*"|\[[^\]]*\]|\pL+\.\pL[\pL.\d]*\(|[;{|~!'\[\]"]`)
	// openCorner matches one end of a reference: .B2, $Sheet.$B$2 or 'Work packages'.B.
	openCorner = regexp.MustCompile(`^\$?('(?:[^']|'')+'|[^.'#:]*)\.(\$?[A-Z]*\$?\d*)(?::|$)`)
)

// excelFormula translates a formula such as of:=SUM([.B2:.B5]). It is not portable if Excel may refuse the result.
func excelFormula(formula string) (translated string, portable bool) {
	syntax, body, _ := strings.Cut(formula, "=")
	if syntax == "msoxl:" { // as Excel itself saves it
		return body, len(body) <= maxLength
	}
	portable = len(body) <= maxLength
	return openFormulaTokens.ReplaceAllStringFunc(body, func(token string) string {
		switch {
		case token == ";":
			return ","
		case len(token) > 1 && token[0] == '"':
			return token
		case len(token) > 1 && token[0] == '[':
			if reference, ok := excelReference(token[1 : len(token)-1]); ok {
				return reference
			}
		}
		portable = false
		return token
	}), portable
}

// excelReference translates a cell or a range on one sheet of the same file.
func excelReference(address string) (string, bool) {
	first := openCorner.FindStringSubmatch(address)
	if first == nil || first[2] == "" {
		return "", false
	}
	sheet, area := first[1], first[2]
	if rest := address[len(first[0]):]; rest != "" {
		last := openCorner.FindStringSubmatch(rest)
		if last == nil || last[0] != rest || last[1] != "" && last[1] != sheet {
			return "", false
		}
		area += ":" + last[2]
	}
	switch {
	case sheet == "":
		return area, true
	case sheet[0] != '\'':
		sheet = "'" + sheet + "'"
	}
	return sheet + "!" + area, true
}
