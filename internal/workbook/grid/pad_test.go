package grid

import "testing"

func TestPadShowsACodeAsItsFormatDoes(t *testing.T) {
	for _, c := range []struct {
		format string
		number float64
		want   string
	}{
		{"000", 7, "007"}, {"0.00", 1.1, "1.10"}, {"000-0000", 10042, "001-0042"}, {`00\-00`, 123456, "1234-56"},
		{`00"."000`, 5, "00.005"}, {"000-0000", 1.5, "1.5"}, {"0 0/0", 3, "3"}, {"0.00E+00", 12, "12"},
	} {
		if got := parseFormat(c.format).sectionFor(c.number).Pad(&Cell{Kind: Number, Number: c.number}); got != c.want {
			t.Errorf("%v as %s is %q, want %q", c.number, c.format, got, c.want)
		}
	}
}
