package layout

import (
	"testing"
	"time"
)

func TestShownMatchesTheFormat(t *testing.T) {
	day := Day(time.Date(2027, time.March, 15, 0, 0, 0, 0, time.UTC))
	tests := []struct {
		format Format
		value  Value
		want   string
	}{
		{FormatMoney, Formula("{1}*2", 62259), "62,259.00"},
		{FormatMoney, Num(0), "–"},
		{FormatMoney, Value{}, ""},
		{FormatCount, Int(0), "0"},
		{FormatID, Int(2027), "2027"},
		{FormatPercent, Num(0.125), "12.5%"},
		{FormatPercent, Num(0.9997).As(FormatPercent.With(2)), "99.97%"},
		{FormatRate, Num(1.5), "1.50"},
		{FormatRate, Num(1.505), "1.505"},
		{0, Num(35.25), "35.25"},
		{FormatText, day, "2027-03-15"},
		{FormatText, day.As(FormatMonth), "2027-03"},
	}
	for _, test := range tests {
		if got, fill := (Field{Format: test.format}).Shown(test.value.Fill(FillBad)); got != test.want || fill != FillBad {
			t.Errorf("got %q on fill %d, want %q", got, fill, test.want)
		}
	}
}
