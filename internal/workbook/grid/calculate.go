package grid

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"
)

const (
	maxEffort = 400_000 // cells read, over all formulas
	maxChain  = 5_000   // formulas waiting on each other
	maxLength = 8_192   // of a formula, as in Excel
)

// trusted are the functions for which excelize gave LibreOffice's results. Others could give a wrong number with
// no error, as its ROUNDUP(0.1*3,1) does, or another number each day.
var (
	trusted = strings.Fields(`SUM PRODUCT MIN MAX AVERAGE COUNT COUNTA ABS INT ROUND IF AND OR NOT
		CONCATENATE UPPER LEFT RIGHT VLOOKUP INDEX MATCH SUMIF SUMIFS COUNTIF SUMPRODUCT`)
	trustedFrom1900 = strings.Fields("DATE EDATE EOMONTH YEAR MONTH DAY")
)

// A calculator works out formulas one at a time, on a scratch workbook that holds only the values they refer to.
// So excelize never meets a circle, a broken reference or a range of a million rows.
type calculator struct {
	file    *File
	scratch *excelize.File
	sheets  map[*Sheet]string // their names in scratch
	copied  map[*Cell]bool
	tried   map[*Cell]bool // a cell that is tried and still Uncached has failed, or is waiting on itself
	chain   int
	effort  int
}

// Calculate replaces an Uncached cell of a kept sheet by its value, first doing the same for the cells that it refers
// to. The cell stays Uncached if its value is not certain. An empty result is Text with no text.
func (f *File) Calculate(sheet *Sheet, row int, cell *Cell) {
	if f.calculator == nil {
		f.calculator = &calculator{file: f, scratch: excelize.NewFile(),
			sheets: map[*Sheet]string{}, copied: map[*Cell]bool{}, tried: map[*Cell]bool{}}
	}
	f.calculator.calculate(sheet, row, cell)
}

func (c *calculator) calculate(sheet *Sheet, row int, cell *Cell) {
	if cell.Kind != Uncached || c.tried[cell] || c.chain >= maxChain || !c.spend(4) {
		return
	}
	c.tried[cell] = true
	c.chain++
	formula, ok := c.translate(sheet, cell.Text)
	c.chain--
	if !ok {
		return
	}
	result, err := c.evaluate(c.nameOf(sheet), CellName(row, int(cell.Col)), formula)
	number, notNumber := strconv.ParseFloat(result, 64)
	switch {
	case result == "#DIV/0!", result == "#N/A":
		cell.Kind, cell.Text = Error, result
	case err != nil, strings.HasPrefix(result, "#"), notNumber == nil && (math.IsInf(number, 0) || math.IsNaN(number)):
	case notNumber == nil && !c.copiesText(sheet, cell.Text):
		cell.Kind, cell.Text, cell.Number = Number, "", number
	default:
		cell.Kind, cell.Text = Text, result
	}
}

// copiesText reports whether a formula only repeats some text, which must then stay text: 007, or 1.250 in Germany.
func (c *calculator) copiesText(home *Sheet, formula string) bool {
	isText := strings.HasPrefix(formula, `"`)
	rewrite(formula, func(t token) string {
		if sheet, area, ok := c.locate(home, t); ok && t.text == formula {
			source := sheet.Cell(area.Top, area.Left)
			isText = source != nil && source.Kind == Text
		}
		return ""
	})
	return isText
}

func (c *calculator) evaluate(sheet, cell, formula string) (result string, err error) {
	defer func() {
		if cause := recover(); cause != nil { // excelize panics on some malformed formulas
			result, err = "", fmt.Errorf("formula %s: %v", formula, cause)
		}
	}()
	if err := c.scratch.SetCellFormula(sheet, cell, formula); err != nil {
		return "", err
	}
	return c.scratch.CalcCellValue(sheet, cell, excelize.Options{RawCellValue: true})
}

func (c *calculator) spend(effort int) bool {
	c.effort += effort
	return c.effort <= maxEffort
}

// translate returns a formula as it must read in the scratch workbook, and copies there what it refers to.
func (c *calculator) translate(home *Sheet, formula string) (string, bool) {
	if len(formula) > maxLength {
		return "", false
	}
	formula = rewrite(strings.TrimPrefix(formula, "+"), func(t token) string {
		if meaning := c.file.names[strings.ToUpper(t.text)]; isReference(meaning) {
			return meaning
		}
		return t.text
	})
	// Arrays, tables, other workbooks and whole rows leave their marks between the tokens.
	ok := !strings.ContainsAny(rewrite(formula, func(token) string { return "" }), "{[#!:@'")
	return rewrite(formula, func(t token) (text string) {
		switch number, err := strconv.ParseFloat(t.text, 64); {
		case !ok:
		case t.word != "":
			text = strings.ToUpper(t.word)
			ok = c.trusts(text) && (!slices.Contains(logical, text) || startsWithComparison(t.after))
		case t.area != "":
			text, ok = c.translateReference(home, t)
		case err == nil:
			text = strconv.FormatFloat(number, 'f', -1, 64) // excelize fails on 1e-5
		default:
			text = t.text
		}
		return text
	}), ok
}

// logical are the functions in which excelize does not take a number for true.
var logical = []string{"IF(", "AND(", "OR(", "NOT("}

// startsWithComparison reports whether the first of some arguments compares two values.
func startsWithComparison(arguments string) bool {
	depth := 0
	for _, r := range arguments {
		switch {
		case r == '<', r == '=', r == '>':
			return true
		case r == '(':
			depth++
		case r == ')' && depth > 0:
			depth--
		case r == ')', r == ',' && depth == 0:
			return false
		}
	}
	return false
}

func isReference(formula string) (is bool) {
	rewrite(formula[:min(len(formula), 100)], func(t token) string {
		is = t.area != "" && t.text == formula
		return ""
	})
	return is
}

func (c *calculator) translateReference(home *Sheet, t token) (string, bool) {
	sheet, area, found := c.locate(home, t)
	if !found || !c.copyRange(sheet, area, t.before == "" && t.after == "") {
		return "", false
	}
	first := c.nameOf(sheet) + "!" + CellName(area.Top, area.Left)
	switch {
	case strings.Contains(t.area, ":"): // in arithmetic, excelize would take just the first cell
		return first + ":" + CellName(area.Bottom, area.Right), t.isArgument()
	case t.isArgument() && t.after[0] == ')' && strings.Contains(strings.ToUpper(t.before), "SUMIF("):
		return "", false // Excel stretches a single cell to the size of the first range
	case sheet.Cell(area.Top, area.Left) != nil:
		return first, true
	case strings.HasPrefix(strings.TrimLeft(t.after, "<>= "), `""`),
		strings.HasSuffix(strings.TrimRight(t.before, "<>= "), `""`):
		return `""`, true // to excelize, a blank cell does not equal ""
	}
	return first, true
}

func (c *calculator) trusts(word string) bool {
	name, isFunction := strings.CutSuffix(word, "(")
	if name == "TRUE" || name == "FALSE" {
		return true
	}
	return isFunction && (slices.Contains(trusted, name) || !c.file.date1904 && slices.Contains(trustedFrom1900, name))
}

// locate finds what a reference points at, cut off below the sheet's last row.
func (c *calculator) locate(home *Sheet, t token) (sheet *Sheet, area Range, ok bool) {
	sheet = home
	if t.sheet != "" {
		name := strings.ReplaceAll(strings.Trim(strings.TrimSuffix(t.sheet, "!"), "'"), "''", "'")
		i := slices.IndexFunc(c.file.sheets, func(s SheetInfo) bool { return strings.EqualFold(s.Name, name) })
		if i < 0 {
			return nil, area, false
		}
		var err error
		sheet, err = c.file.Sheet(c.file.sheets[i].Name)
		if err != nil {
			c.effort = maxEffort // so that a damaged sheet is not read again for each formula
			return nil, area, false
		}
	}
	area, ok = parseRange(strings.ReplaceAll(t.area, "$", ""))
	last := area.Top
	if n := len(sheet.Rows); n > 0 {
		last = max(last, sheet.Rows[n-1].Number)
	}
	area.Bottom = min(area.Bottom, last)
	return sheet, area, ok
}

// copyRange refuses a figure that is stored as text, unless the formula only repeats it. Excel counts it in some
// functions and not in others, and reads its decimal mark by the user's locale.
func (c *calculator) copyRange(sheet *Sheet, area Range, onlyRepeated bool) bool {
	if !c.spend(min(maxEffort+1, (area.Bottom-area.Top+1)*min(area.Right-area.Left+1, 2000))) {
		return false
	}
	for _, row := range sheet.Between(area.Top, area.Bottom) {
		for col := area.Left; col <= area.Right; col++ {
			cell := row.Cell(col)
			if cell != nil && (!c.copyCell(sheet, row.Number, cell) || isFigureAsText(cell) && !onlyRepeated) {
				return false
			}
		}
	}
	return true
}

func isFigureAsText(cell *Cell) bool {
	return cell.Kind == Text && strings.ContainsAny(cell.Text, "0123456789") &&
		strings.Trim(cell.Text, "0123456789.,+-%€$£ ") == ""
}

func (c *calculator) copyCell(sheet *Sheet, row int, cell *Cell) bool {
	if c.copied[cell] {
		return true
	}
	c.calculate(sheet, row, cell)
	var err error
	switch name, at := c.nameOf(sheet), CellName(row, int(cell.Col)); cell.Kind {
	case Number:
		err = c.scratch.SetCellFloat(name, at, cell.Number, -1, 64)
	case Text:
		err = c.scratch.SetCellStr(name, at, cell.Text)
	case Bool:
		err = c.scratch.SetCellBool(name, at, cell.Number != 0)
	default:
		return false
	}
	c.copied[cell] = err == nil
	return err == nil
}

// nameOf gives a sheet a plain name in the scratch workbook, which needs no quoting.
func (c *calculator) nameOf(sheet *Sheet) string {
	if _, known := c.sheets[sheet]; !known {
		c.sheets[sheet] = "Scratch" + strconv.Itoa(len(c.sheets))
		_, _ = c.scratch.NewSheet(c.sheets[sheet]) // fails only on an invalid name
	}
	return c.sheets[sheet]
}
