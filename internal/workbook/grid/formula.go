package grid

import (
	"regexp"
	"strings"
)

// formulaTokens matches the parts of a formula that matter here: text, references, numbers, functions and names.
var formulaTokens = regexp.MustCompile(`"[^"]*"` +
	`|('(?:[^']|'')+'!|[\pL\d_.]+!)?` +
	`(\$?[A-Za-z]{1,3}\$?\d+(?::\$?[A-Za-z]{1,3}\$?\d+)?\b|\$?[A-Za-z]{1,3}:\$?[A-Za-z]{1,3}\b)(\(?)` +
	`|[\d.]+(?:[eE][-+]?\d+)?` +
	`|([\pL_][\pL\d_.]*\(?)`)

// A token is a reference, a function, a defined name, or none of them.
type token struct {
	text  string
	sheet string // of a reference, with its quotes and exclamation mark
	area  string // of a reference
	word  string // a name, or a function with its opening parenthesis

	before, after string // the rest of the formula
}

// isArgument reports whether t stands alone between commas or parentheses.
func (t token) isArgument() bool {
	return (strings.HasSuffix(t.before, "(") || strings.HasSuffix(t.before, ",")) &&
		(strings.HasPrefix(t.after, ")") || strings.HasPrefix(t.after, ","))
}

// rewrite replaces each token of a formula.
func rewrite(formula string, replace func(token) string) string {
	var out strings.Builder
	done := 0
	for _, at := range formulaTokens.FindAllStringSubmatchIndex(formula, -1) {
		group := func(n int) string { return formula[max(at[2*n], 0):max(at[2*n+1], 0)] }
		t := token{text: group(0), sheet: group(1), area: group(2), word: group(4)}
		if group(3) != "" { // a function that looks like a cell, such as LOG10
			t = token{text: t.text, word: t.text}
		}
		t.before, t.after = strings.TrimSpace(formula[:at[0]]), strings.TrimSpace(formula[at[1]:])
		out.WriteString(formula[done:at[0]] + replace(t))
		done = at[1]
	}
	return out.String() + formula[done:]
}

// moveFormula returns a formula as it reads when copied some rows down and columns to the right.
func moveFormula(formula string, down, right int) string {
	return rewrite(formula, func(t token) string {
		if t.area == "" {
			return t.text
		}
		corners := strings.Split(t.area, ":")
		for i, corner := range corners {
			corners[i] = moveCorner(corner, down, right)
		}
		return t.sheet + strings.Join(corners, ":")
	})
}

func moveCorner(corner string, down, right int) string {
	row, col, _ := splitName(strings.ReplaceAll(corner, "$", ""))
	if corner[0] != '$' {
		col += right
	}
	if row == 0 {
		return ColumnName(col)
	}
	if !strings.Contains(corner[1:], "$") {
		row += down
	}
	return CellName(row, col)
}

// formulaTraits recognises the formula of a total: SUM, SUBTOTAL or + over several cells of its own column.
func formulaTraits(formula string, col int) Traits {
	terms, isCall := strings.CutPrefix(strings.TrimPrefix(formula, "+"), "SUM(")
	if rest, ok := strings.CutPrefix(terms, "SUBTOTAL("); ok {
		_, terms, isCall = strings.Cut(rest, ",")
	}
	if isCall {
		terms = strings.TrimSuffix(terms, ")")
	}
	count := 0
	for term := range strings.FieldsFuncSeq(terms, func(r rune) bool { return r == '+' || r == ',' || r == ':' }) {
		if row, c, ok := splitName(strings.ReplaceAll(term, "$", "")); !ok || row == 0 || c != col {
			return Formula
		}
		count++
	}
	if count < 2 {
		return Formula
	}
	return Formula | Sum
}
