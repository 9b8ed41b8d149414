package grid

import (
	"regexp"
	"strconv"
	"strings"
)

// maxStyles is far above the 65,490 cell formats that Excel allows.
const maxStyles = 1 << 18

// readStyles keeps the traits of each cell format.
func (f *File) readStyles() error {
	formats := map[int]Traits{}
	var fonts []Traits
	return f.walk(f.stylesPart, func(w *walker) {
		list := string(w.name)
		for depth, n := w.depth(), 0; w.child(depth) && n < maxStyles; n++ {
			switch list {
			case "numFmts":
				formats[atoi(w.attr("numFmtId"))] = formatTraits(w.attr("formatCode"))
			case "fonts":
				fonts = append(fonts, fontTraits(w))
			case "cellXfs":
				id := atoi(w.attr("numFmtId"))
				traits, custom := formats[id]
				if !custom {
					traits = builtInTraits(id)
				}
				f.styles = append(f.styles, traits|traitsAt(fonts, atoi(w.attr("fontId"))))
			}
		}
	})
}

// atoi returns 0 for what is not a number, as spreadsheets do for an index such as s="".
func atoi(text string) int {
	n, _ := strconv.Atoi(text)
	return n
}

func traitsAt(list []Traits, i int) Traits {
	if i < 0 || i >= len(list) {
		return 0
	}
	return list[i]
}

func fontTraits(w *walker) (traits Traits) {
	for depth := w.depth(); w.child(depth); {
		switch {
		case w.is("b") && w.on():
			traits |= Bold
		case w.is("strike") && w.on():
			traits |= Struck
		}
	}
	return traits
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
