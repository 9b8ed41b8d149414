package layout

import (
	"bytes"
	"fmt"
	"io"
	"runtime"
	"slices"
	"testing"
)

func inThreeParts() *Writer {
	w := blankWriter()
	first := w.Page(PageSetup{Name: "First"})
	InParts(w, 3, func(part int, to *Writer) {
		to.Group(fmt.Sprint("Group ", part))
		table := to.Page(PageSetup{Name: fmt.Sprint("Part ", part)}).Table(Field{Title: "Figure"})
		for decimals := range 2 + part {
			table.Add(Num(1).As(Decimals(decimals + part)))
		}
	})
	first.Facts(Fact{Label: "Later", Value: Num(0.5).As(FormatPercent)})
	first.Contents()
	return w
}

func TestPartsKeepTheirOrderAndLookOnAnyCores(t *testing.T) {
	f := reopened(t, inThreeParts())
	if got := f.GetSheetList(); !slices.Equal(got, []string{"First", "Part 0", "Part 1", "Part 2"}) {
		t.Errorf("the sheets are %q", got)
	}
	for _, c := range [][3]string{
		{"First", "B2", "0.0%"}, {"Part 0", "A4", "#,##0.0"}, {"Part 1", "A3", "#,##0.0"}, {"Part 2", "A6", "#,##0.00000"},
	} {
		id, _ := f.GetCellStyle(c[0], c[1])
		if look, err := f.GetStyle(id); err != nil || look.CustomNumFmt == nil || *look.CustomNumFmt != c[2] {
			t.Errorf("%s!%s has the style %+v (%v), want the format %s", c[0], c[1], look, err, c[2])
		}
	}
	several := savedBytes(t, inThreeParts())
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	if !bytes.Equal(several, savedBytes(t, inThreeParts())) {
		t.Error("one core gives other bytes")
	}
}

func TestPartsMayNotShareAName(t *testing.T) {
	w := blankWriter()
	InParts(w, 2, func(_ int, to *Writer) { to.Page(PageSetup{Name: "Plan"}) })
	if err := w.Save(io.Discard); err == nil {
		t.Error("no error")
	}
}
