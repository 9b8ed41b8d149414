package grid

import (
	"strings"
	"testing"

	"grantplan/internal/workbook/parse"
)

func TestWhatAFormatShows(t *testing.T) {
	for want, codes := range map[Traits][]string{
		0: {"General", `0"%"`, `#,##0 "days";[Red]-0`, `0 \h`, "0.0 h", "[$CHF] 0.00", "0.00 EUR", "0.00E+00", "@",
			`"h:mm"0`, `General" h"`, `[<0.1]h:mm;0.0`},
		AsPercent: {"0.0%", `0\ %;[Red]-0\ %`, `[=0]"-";0%`, `[<1]0%;0`},
		AsDuration: {"[h]:mm", `h"h"mm`, `hh":"mm`, `h\hmm`, "h.mm", `h" h "mm" min"`, "mm:ss", "mm:ss.0", "[mm]", "[s]",
			`[$-F400]h:mm:ss\ AM/PM`, `h"時"mm"分"`, `d" days "h:mm`, "d/m/yy h:mm", `[=0]"";[h]:mm`, "[HH]:MM;@", "hhmm"},
		AsDate:            {`[$-409]mmm\-yy;@`, "yyyy", "mmmm", `yyyy"年"m"月"`, "DD.MM.YYYY"},
		AsDate | Yearless: {"d-mmm", "dd.mm."},
	} {
		for _, code := range codes {
			if got := parseFormat(code).traitsOf(0.3125); got != want {
				t.Errorf("%s has traits %b, want %b", code, got, want)
			}
		}
	}
	if got := parseFormat("d/m/yy h:mm").traitsOf(46388.5); got != AsDate {
		t.Errorf("a date with its time has traits %b", got)
	}
}

func TestUnitsOfFormats(t *testing.T) {
	for want, codes := range map[parse.Unit][]string{
		{}: {"0", `"M"0`, `"WP"0.0#`, `0" staff"`, `"k€"`},
		{Currency: "EUR"}: {"0€", "#€", `#,##0.00\ [$€-407]`, "0.00 EUR",
			`_-* #,##0\ "€"_-;\-* #,##0\ "€"_-;_-* "-"_-;_-@_-`},
		{Currency: "$"}:             {`_("$"* #,##0.00_);_("$"* \(#,##0.00\)`, "$General"},
		{Currency: "kr"}:            {`[Blue]#,##0 [$kr-41D];[Red]-0`},
		{Power: 3}:                  {`0,"k"`, "#,###,K", `0" tkr"`},
		{Power: 6}:                  {`0.0" M"`, `0.0,,"m"`, "0.0,,M", `0" Mio."`},
		{Power: 3, Currency: "SEK"}: {`0" kSEK"`, `0" TSEK"`},
		{Power: 3, Currency: "EUR"}: {`0" k€"`, `0" T€"`, `0" TEUR"`, `0" Tsd. €"`, `"€"0"k"`, `"T€ "0`, `0" k€ net"`,
			`#\ ##0" k€"`, `[=0]"-";0" k€"`, `[<0]"(?;)";0\ \k\€`, `0\ "k"[$€-40C]`, `0" k€";(0)`},
		{Power: 6, Currency: "EUR"}: {`0" M€"`, `0" M €"`, `0" MEUR"`, `"€"0.0"m"`, `0" Mio. €"`},
		{Measure: parse.Minutes}:    {`0" min"`, `0" Min."`, `0"m"`},
		{Measure: parse.Days}:       {`0" days"`, `0.0\ \d`, `[=1]0" day";0" days"`, `# ?/?" days"`, `0" days worked"`},
	} {
		for _, code := range codes {
			if got := parseFormat(code).sectionFor(50).Unit; got != want {
				t.Errorf("%s has the unit %+v, want %+v", code, got, want)
			}
		}
	}
}

func TestAFigureIsScaledOnce(t *testing.T) {
	const bySize, refused = `[>=1000000]0.0,,"M";[>=1000]0,"k";0`, 0
	for _, c := range []struct {
		code         string
		stored, want float64
		header       int
	}{
		{"0", 50, 50_000, 3}, {"#,##0,", 50_000, 50_000, 3}, {"#,##0,", 50_000, 50_000, 0}, {`0,"k€"`, 50_000, 50_000, 3},
		{`0"k€"`, 50, 50_000, 3}, {`0"k€";(0)`, -50, -50_000, 0}, {"0.0,,", 2e6, 2e6, 6}, {`0,,,"bn"`, 2e9, 2e9, 0},
		{`0.0,"M€"`, 1500, 1.5e6, 3}, {"0,,", 2e6, refused, 3}, {"0,.0", 50, 50_000, 3}, {`0","`, 50, 50_000, 3},
		{bySize, 2e6, 2e6, 3}, {bySize, 5000, 5000, 3}, {bySize, 500, 500, 0}, {bySize, 500, refused, 3},
		{`[<0.5]0"k";0`, 0.25, 250, 0}, {`[<>7]0"k";0`, 7, 7, 0}, {`[<=-1]0"k";0`, -1, -1000, 0},
	} {
		got, isScaled, ok := parseFormat(c.code).sectionFor(c.stored).Value(c.stored, c.header)
		if !isScaled {
			got = parse.Shift(got, c.header)
		}
		if ok != (c.want != refused) || ok && got != c.want {
			t.Errorf("%+v: got %g, %t", c, got, ok)
		}
	}
}

func TestACellAsOneWouldTypeIt(t *testing.T) {
	for code, want := range map[string]string{`0" min"`: "1:30:00", `0" s"`: "0:01:30", "[h]:mm": "2160:00:00",
		`0.0" Std."`: "90 h", `0" days"`: "90 days", `0" T€"`: "90000 EUR", `[$$-409]0.00`: "90 $", `"WP"000`: "WP090",
		`0" each"`: "90", `#,`: "90", `##\-#`: "9-0", `# ?/10`: "90", `"GA "00\-00`: "GA 00-90"} {
		format := parseFormat(code)
		if got := format.sectionFor(90).Typed(&Cell{Kind: Number, Number: 90, Traits: format.traitsOf(90)}); got != want {
			t.Errorf("90 as %s is %q, want %q", code, got, want)
		}
	}
}

// FuzzFormat wants no panic from any code, and wants text in quotes to change nothing but the text that is shown.
func FuzzFormat(f *testing.F) {
	f.Add(`[>=1000]#,##0.0,"k€";[Red]\(0\);"-";@`, "h:mm;%")
	f.Add(`[$-409]d/m/yy h:mm:ss.0 AM/PM`, "0,[")
	f.Add(`000\-00#_)* ?/?`, "")
	f.Fuzz(func(t *testing.T, code, text string) {
		for _, n := range []float64{-1.5, 0, 42, 46388} {
			cell := &Cell{Kind: Number, Number: n}
			if name := parseFormat(code).sectionFor(n).Name(cell); n == 42 && !strings.Contains(name, "4") {
				t.Fatalf("42 is named %q", name)
			}
		}
		if strings.Contains(text, `"`) || len(text) > longestFormat {
			return
		}
		got := parseFormat(`0.0,"` + text + `"`).sectionFor(1)
		if got.After != text || got.traits != 0 || got.Thousands != 1 || got.Decimals != 1 {
			t.Fatalf("got %+v", got)
		}
	})
}
