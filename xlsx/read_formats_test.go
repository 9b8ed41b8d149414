package xlsx_test

import (
	"html"
	"testing"

	"grantplan/internal/dev/booktest"
	"grantplan/xlsx"
)

func TestAFormatAndAHeaderScaleOnce(t *testing.T) {
	const refused = 0
	for _, c := range []struct {
		header, stored, code string
		want                 float64
	}{
		{"Rate (k€)", "50000", "#,##0,", 50_000},
		{"Rate (T€)", "50000", `#,##0," €"`, 50_000},
		{"Rate (T€)", "50", "#,##0", 50_000},
		{"Rate", "50000", "#,##0,", 50_000},
		{"Rate", "50", `[=0]"-";#,##0" k€"`, 50_000},
		{"Rate", "1.5", `0.0" M"`, 1_500_000},
		{"Rate (k€)", "2000000", "0.0,,", refused},
		{"Rate", "50", `0" min"`, refused},
	} {
		book := booktest.Sketch("== People\nPerson | "+c.header+"\nAna | "+c.stored+" {SEK}").
			Replace("0 [$SEK]", html.EscapeString(c.code))
		in, d := xlsx.Decode[office](xlsx.Load(book.Zip()))
		if d.HasErrors() != (c.want == refused) || !d.HasErrors() && in.People[0].Cost != c.want {
			t.Errorf("%+v: got %+v\n%s", c, in.People, d.Text(0))
		}
	}
}
