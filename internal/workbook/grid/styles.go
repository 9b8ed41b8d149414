package grid

import (
	"cmp"
	"math"
	"strconv"
)

// maxStyles is far above the 65,490 cell formats that Excel allows.
const maxStyles = 1 << 18

// A style is what a cell format hands to its cells.
type style struct {
	traits Traits // of its font
	format uint16 // in File.formats
}

// readStyles keeps the traits and the number format of each cell format.
func (f *File) readStyles() error {
	f.formats = []numberFormat{nil}
	codes, indexOf := map[int]string{}, map[string]uint16{"": 0}
	index := func(code string) uint16 {
		if _, known := indexOf[code]; !known && len(f.formats) <= math.MaxUint16 {
			indexOf[code] = uint16(len(f.formats))
			f.formats = append(f.formats, parseFormat(code))
		}
		return indexOf[code]
	}
	var fonts []Traits
	return f.walk(f.stylesPart, func(w *walker) {
		list := string(w.name)
		for depth, n := w.depth(), 0; w.child(depth) && n < maxStyles; n++ {
			switch list {
			case "numFmts":
				codes[atoi(w.attr("numFmtId"))] = w.attr("formatCode")
			case "fonts":
				fonts = append(fonts, fontTraits(w))
			case "cellXfs":
				id := atoi(w.attr("numFmtId"))
				format := index(cmp.Or(codes[id], builtInCode(id)))
				f.styles = append(f.styles, style{itemAt(fonts, atoi(w.attr("fontId"))), format})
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
