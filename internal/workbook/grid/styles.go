package grid

import (
	"math"
	"strconv"
)

// maxStyles is far above the 65,490 cell formats that Excel allows.
const maxStyles = 1 << 18

// A style is what a cell format hands to its cells.
type style struct {
	traits Traits
	format uint16 // in File.formats
}

// readStyles keeps the traits and the number format of each cell format.
func (f *File) readStyles() error {
	f.formats = []Format{{}}
	numbers := map[int]style{}
	learn := func(id int, code string) {
		numbers[id] = style{traits: formatTraits(code)}
		if format := parseFormat(code); format != (Format{}) && len(f.formats) <= math.MaxUint16 {
			numbers[id] = style{formatTraits(code), uint16(len(f.formats))}
			f.formats = append(f.formats, format)
		}
	}
	for _, id := range []int{2, 4, 39, 40, 43} {
		learn(id, "0.00") // the built-in formats with two decimals
	}
	var fonts []Traits
	return f.walk(f.stylesPart, func(w *walker) {
		list := string(w.name)
		for depth, n := w.depth(), 0; w.child(depth) && n < maxStyles; n++ {
			switch list {
			case "numFmts":
				learn(atoi(w.attr("numFmtId")), w.attr("formatCode"))
			case "fonts":
				fonts = append(fonts, fontTraits(w))
			case "cellXfs":
				id := atoi(w.attr("numFmtId"))
				s, known := numbers[id]
				if !known {
					s.traits = builtInTraits(id)
				}
				s.traits |= itemAt(fonts, atoi(w.attr("fontId")))
				f.styles = append(f.styles, s)
			}
		}
	})
}

// atoi returns 0 for what is not a number, as spreadsheets do for an index such as s="".
func atoi(text string) int {
	n, _ := strconv.Atoi(text)
	return n
}

// itemAt returns the zero item for an index that is out of range.
func itemAt[T any](list []T, i int) (item T) {
	if i < 0 || i >= len(list) {
		return item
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
