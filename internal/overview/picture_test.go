package overview

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"grantplan/internal/period"
	"grantplan/internal/workbook/layout"
)

func TestALongPictureSaysWhereItIsCutShortAndKeepsItsTotal(t *testing.T) {
	p := Picture{Sheet: "Periods", Fields: []layout.Field{{Title: "Period"}, {Title: "Cost", Format: layout.FormatMoney}}}
	for n := range 1200 {
		if n == mostPictureRows && p.CutShort() != "" {
			t.Errorf("with all its rows it says %q", p.CutShort())
		}
		p.Add([]layout.Value{layout.Int(n), layout.Num(1)})
	}
	p.Total(layout.Str("Total"), layout.Num(1200))
	want := "This shows the first 200 of 1,200 rows. The workbook has all, on the sheet Periods."
	if p.CutShort() != want {
		t.Errorf("it says %q", p.CutShort())
	}
	if len(p.Rows) != 201 || p.Rows[200].Figures[0].Text != "1,200.00" {
		t.Errorf("the last of %d rows is %v", len(p.Rows), p.Rows[len(p.Rows)-1])
	}
}

func TestAMarkBeyondTheScaleIsNotMovedOntoIt(t *testing.T) {
	bar, due := Kind{Meaning: "Work", Form: Thick}, Kind{Meaning: "Due", Form: Diamond}
	p := Picture{Scale: Amounts(10), Fields: []layout.Field{{}}}
	p.Add([]layout.Value{layout.Str("A")}, bar.Between(0, 0), bar.Between(2, 10), due.At(11))
	if shapes := p.Rows[0].Shapes; len(shapes) != 1 || shapes[0] != bar.Between(2, 10) || len(p.Key()) != 1 {
		t.Errorf("it draws %v, with the key %v", shapes, p.Key())
	}
	if want := "Due is not marked where it lies beyond the scale."; p.CutShort() != want {
		t.Errorf("it says %q", p.CutShort())
	}
}

func TestTicks(t *testing.T) {
	monday := time.Date(2027, time.January, 4, 0, 0, 0, 0, time.UTC)
	weeks := period.Calendar{First: monday, Length: period.Week, Base: 1}
	months := period.Calendar{First: monday, Length: period.Month, Base: 1}
	for want, scale := range map[string]Scale{
		"0 at 0":                                 Amounts(0),
		"0 at 0; 5,000 at 5000; 10,000 at 10000": Amounts(12_000),
		"0% at 0; 20% at 0.2; 40% at 0.4; 60% at 0.6; 80% at 0.8": Shares(),
		"Week 1 at 1; Week 5 at 5; Week 10 at 10":                 Periods(1, 14, period.Calendar{}, "Week"),
		"2027-01 at 1; 2027-02 at 5; 2027-03 at 9":                Periods(1, 12, weeks, "Week"),
		"2027-01 at 2": Periods(2, 4, weeks, "Week"),
		"2027-01 at 1; 2028-01 at 13; 2029-01 at 25": Periods(1, 37, months, "Period"),
	} {
		var ticks []string
		for _, tick := range scale.Ticks {
			ticks = append(ticks, fmt.Sprint(tick.Label, " at ", tick.At))
		}
		if got := strings.Join(ticks, "; "); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}
