package layout

import (
	"fmt"
	"maps"
	"slices"

	"grantplan/internal/numeric/parallel"
)

// InParts has several parts of a workbook written at once, each to a Writer of its own that serves only until write
// returns. Their pages follow w's in the order of the parts, and must differ in their names.
func InParts(w *Writer, parts int, write func(part int, to *Writer)) {
	writers := make([]*Writer, parts)
	for i := range writers {
		own := *w
		own.file, own.pages, own.groups, own.columns = nil, nil, nil, nil
		own.taken, own.styles = maps.Clone(w.taken), w.styles.share(i, parts)
		writers[i] = &own
	}
	parallel.Each(parts, func(i int) { write(i, writers[i]) })
	for _, part := range writers {
		w.join(part)
	}
}

func (w *Writer) join(part *Writer) {
	for _, page := range part.pages {
		page.writer, page.group = w, page.group+len(w.groups)
		for _, t := range page.tabs {
			t.writer = w
			if w.tabName(t.name) != t.name {
				w.check(fmt.Errorf("two parts have a sheet called %s", t.name))
			}
		}
	}
	w.pages, w.groups = append(w.pages, part.pages...), append(w.groups, part.groups...)
	w.styles.join(part.styles)
	w.check(part.err)
}

// A styleBook numbers styles as they are first used. Parts take turns in the numbers, so that none depends on which
// part is quicker.
type styleBook struct {
	numbers    map[style]int
	numbered   []style // a number that no part took has the zero style
	next, step int
}

// newStyleBook leaves the number 0 to the workbook's default.
func newStyleBook() *styleBook { return &styleBook{numbers: map[style]int{}, next: 1, step: 1} }

func (b *styleBook) number(s style) int {
	n, known := b.numbers[s]
	if !known {
		n, b.next = b.next, b.next+b.step
		b.numbers[s] = n
		b.put(n, s)
	}
	return n
}

func (b *styleBook) put(n int, s style) {
	b.numbered = append(b.numbered, make([]style, max(0, n+1-len(b.numbered)))...)
	b.numbered[n] = s
}

func (b *styleBook) share(part, parts int) *styleBook {
	return &styleBook{numbers: maps.Clone(b.numbers), next: b.next + part, step: parts}
}

func (b *styleBook) join(part *styleBook) {
	for s, n := range part.numbers {
		b.put(n, s)
	}
	b.next = max(b.next, len(b.numbered))
}

// addStyles gives the file a cell format for each number. Excelize alone would merge two that are alike.
func (w *Writer) addStyles() {
	made, places := map[style]int{}, []int{0}
	for _, s := range w.styles.numbered[min(1, len(w.styles.numbered)):] {
		if _, known := made[s]; !known {
			place, err := w.file.NewStyle(s.excel())
			w.check(err)
			made[s] = place
		}
		places = append(places, made[s])
	}
	formats := w.file.Styles.CellXfs
	distinct := slices.Clone(formats.Xf)
	formats.Xf, formats.Count = nil, len(places)
	for _, place := range places {
		formats.Xf = append(formats.Xf, distinct[place])
	}
}
