package xlsx_test

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"grantplan/internal/dev/booktest"
	"grantplan/xlsx"
)

type datedInput struct {
	Rows []struct {
		xlsx.Row
		Name  string  `col:"Name,required"`
		Due   int     `col:"Due" dates:"yes" validate:"gte=1,lte=1040"`
		From  int     `col:"From" dates:"from" validate:"gte=1"`
		Hire  int     `col:"Hire" dates:"up" validate:"gte=1,lte=1040"`
		Exact float64 `col:"Exact" dates:"yes" validate:"lte=1040"`
	} `sheet:"Rows,required"`
	Settings struct {
		xlsx.Row
		First  time.Time `col:"First period" calendar:"1"`
		Length string    `col:"Period length" calendar:"length" default:"week" validate:"oneof=week month quarter"`
	} `sheet:"Settings"`
}

func TestDatesStandForPeriods(t *testing.T) {
	for _, c := range []struct{ first, length, column, cell, want string }{
		{"2027-01-04", "", "Due", "26", "=26"},
		{"2027-01-04", "", "Due", "2027-06-30", "=26"},
		{"2027-01-04", "", "Due", "46568", "=26"},
		{"2027-01-04", "", "Due", "'30/06/2027", "=26"},
		{"2027-01-04", "", "Due", "'30 June 2027", "=26"},
		{"'04/01/2027", "", "Due", "'30/06/2027", "=26"}, // which proves that the day comes first
		{"2027-01-04", "", "From", "2020-01-01", "=1"},
		{"2027-01-04", "", "Hire", "2027-01-11", "=2"},
		{"2027-01-04", "", "Hire", "2027-01-12", "=3"},
		{"2027-01-04", "", "Exact", "2027-01-12", "=2.143"},
		{"2027-01-04", "Month", "Due", "'June 2027", "=6"},
		{"2027-01-04", "quarter", "Due", "2027-07-01", "=3"},
		{"", "", "From", "99999", "=99999"},

		{"", "", "Due", "2027-06-30", "Rows!B2: error: Due is the date 2027-06-30, but First period is not set."},
		{"2027-01-04", "", "Due", "2027-01-03", "before First period (2027-01-04)"},
		{"2027-01-04", "", "Due", "2072-06-30", "past the limit of week 1040 (2046-12-03)"},
		{"2027-01-04", "", "Due", "'06/07/2027", "ambiguous"},
		{"2027-01-04", "", "Due", "'June 2027", "a month has several weeks"},
		{"2027-01-04", "", "Due", "soon", "at most 1040, or a date"},
		{"soon", "", "Due", "2027-06-30", "Settings!B2"},
		{"2027-01-04", "year", "Due", "2072-06-30", "Settings!B3"},
	} {
		in, d := xlsx.Decode[datedInput](xlsx.Load(booktest.Book(fmt.Sprintf(
			"== Rows\nName | %s\nA | %s\n== Settings\nSetting | Value\nFirst period | %s\nPeriod length | %s",
			c.column, c.cell, c.first, c.length))))
		row, list := in.Rows[0], d.List()
		got := "=" + strings.TrimSuffix(fmt.Sprintf("%.3f", float64(row.Due+row.From+row.Hire)+row.Exact), ".000")
		asWanted := len(list) == 0 && got == c.want || len(list) == 1 && strings.Contains(list[0].String(), c.want)
		if !asWanted {
			t.Errorf("%+v: got %s\n%s", c, got, d.Text(5))
		}
	}
}
