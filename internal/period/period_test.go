package period

import (
	"testing"
	"testing/quick"
	"time"
)

func day(t *testing.T, text string) time.Time {
	t.Helper()
	d, err := time.Parse(time.DateOnly, text)
	if err != nil {
		t.Fatal(err)
	}
	return d
}

func TestPeriodOfADay(t *testing.T) {
	for _, c := range []struct {
		first      string
		length     Length
		base       int
		day        string
		want       int
		start, end string
	}{
		{"2027-01-04", Week, 1, "2027-01-10", 1, "2027-01-04", "2027-01-10"},
		{"2027-01-04", "", 1, "2027-06-30", 26, "2027-06-28", "2027-07-04"},
		{"2027-01-04", Week, 0, "2027-01-03", -1, "2026-12-28", "2027-01-03"},
		{"2027-01-31", Month, 1, "2028-02-01", 14, "2028-02-01", "2028-02-29"},
		{"2027-02-01", Quarter, 1, "2027-07-31", 2, "2027-05-01", "2027-07-31"},
		{"2027-02-01", Quarter, 1, "2027-01-31", 0, "2026-11-01", "2027-01-31"},
	} {
		calendar := Calendar{day(t, c.first), c.length, c.base}
		n := calendar.Of(day(t, c.day))
		if n != c.want || calendar.Start(n) != day(t, c.start) || calendar.End(n) != day(t, c.end) {
			t.Errorf("%+v: got %d, from %v to %v", c, n, calendar.Start(n), calendar.End(n))
		}
	}
}

func TestEveryDayLiesWithinItsPeriod(t *testing.T) {
	origin := day(t, "2027-01-01")
	holds := func(first uint8, offset int16, length uint8) bool {
		c := Calendar{origin.AddDate(0, 0, int(first)), []Length{Week, Month, Quarter}[length%3], int(length % 2)}
		d := origin.AddDate(0, 0, int(offset))
		n := c.Of(d)
		share := c.Position(d) - float64(n)
		return !d.Before(c.Start(n)) && !d.After(c.End(n)) && share >= 0 && share < 1 && (share == 0) == d.Equal(c.Start(n))
	}
	if err := quick.Check(holds, nil); err != nil {
		t.Error(err)
	}
}
