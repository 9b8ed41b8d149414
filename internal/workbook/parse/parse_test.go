package parse

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"testing"
	"testing/quick"
	"time"
)

// meanings shows a reading as its value under each convention, with a dash where it does not fit.
func meanings[T comparable](r Reading[T], show func(T) string) string {
	both := []string{"-", "-"}
	for i := range both {
		if c := Convention(i + 1); r.Fits&c != 0 {
			both[i] = show(r.Under(c))
		}
	}
	if both[0] == both[1] {
		return both[0]
	}
	return strings.Join(both, " ")
}

func TestNumbers(t *testing.T) {
	for text, want := range map[string]string{ // under a decimal point, and under a decimal comma
		"130": "130", " 12.5 ": "12.5 -", "12,5": "- 12.5", ".5": "0.5 -", "0,125": "- 0.125", "1234.567": "1234.567 -",
		"1.250": "1.25 1250", "1,250": "1250 1.25", "1.250.000": "- 1250000", "1,36,500.50": "136500.5 -",
		"136.500,50 €": "- 136500.5", "$1,200.75": "1200.75 -", "EUR 1 200,5": "- 1200.5", "1\u202f200": "1200",
		"CHF 1’200.50": "1200.5 -", "1.200,- €": "1.2 1200", "Fr. 45.–": "45", "54 zł": "54", "５４．５": "54.5 -",
		"20 %": "0.2", "33.3%": "0.333 -", "33,333%": "- 0.33333", "1e-5": "0.00001", "1,5E-3": "- 0.0015",
		"-5": "-5", "−5": "-5", "(1 200)": "-1200", "-€5": "-5", "€ -5": "-5",
		"+7": "7", "130 h": "130", "54,5 €/h": "- 54.5",
		"": "-", "NaN": "-", "inf": "-", "about 5": "-", "1,2,3": "-", "12 5": "-", "1.2.3": "-", "5-": "-", "10-12": "-",
		"1/2": "-", "7:30": "-", "0x10": "-", "1e999": "-", "5?": "-", "<5": "-", "1,234.567,8": "-", "--5": "-", "5²": "-",
	} {
		got := meanings(ReadNumber(text).Reading, func(x float64) string { return strconv.FormatFloat(x, 'f', -1, 64) })
		if got != want {
			t.Errorf("ReadNumber(%q) = %s, want %s", text, got, want)
		}
	}
}

func TestAnyAmountReadsBackUnderItsConvention(t *testing.T) {
	check := func(cents uint64, comma bool) bool {
		cents %= 1e12
		mark, separator, convention := ".", ",", DecimalPoint
		if comma {
			mark, separator, convention = ",", ".", DecimalComma
		}
		whole := strconv.FormatUint(cents/100, 10)
		for i := len(whole) - 3; i > 0; i -= 3 {
			whole = whole[:i] + separator + whole[i:]
		}
		n := ReadNumber(fmt.Sprintf("%s%s%02d €", whole, mark, cents%100))
		return n.Evidence() == convention && n.Under(convention) == float64(cents)/100 && n.Currency == "EUR"
	}
	if err := quick.Check(check, nil); err != nil {
		t.Error(err)
	}
}

func TestDates(t *testing.T) {
	for want, texts := range map[string][]string{ // day first, and month first
		"2027-03-01": {"2027-03", "2027/3", "2027.03", "03/2027", "3-2027", "03.2027", "03/27", "2027M03", "Mar-27",
			"Mar '27", "2027 March", "1er mars 2027", "2027-03-01T00:00:00Z", "2027-03-01 00:00:00.000+02:00"},
		"2027-03-15": {"2027-03-15", "March 15th, 2027", "15 de marzo de 2027", "15. März 2027", "15-Mar-27",
			"Monday, March 15, 2027", "lundi 15 mars 2027"},
		"2027-04-01":            {"1 d'abril de 2027"},
		"2027-07-01 2027-01-07": {"01/07/2027", "1.7.2027", "1/7/27", "1/7/2027 12:00 AM"},
		"2028-12-31 -":          {"31/12/2028", "31-12-28"},
		"- 2028-12-31":          {"12/31/2028"},
		"-": {"", "2027", "March", "13/2027", "2027-13", "31/02/2027", "jui 2027", "3/4", "Mar 5", "27-07-01", "Q1 2027",
			"Jan-Mar 2027", "2027-2028", "0227-03", "late 2027", "-2027-03", "2027-03?", "31 Dec", "27-Mar", "March 15th"},
	} {
		for _, text := range texts {
			got := meanings(ReadDate(text).Reading, func(d time.Time) string { return d.Format(time.DateOnly) })
			if got != want {
				t.Errorf("ReadDate(%q) = %s, want %s", text, got, want)
			}
		}
	}
}

func TestMonthNames(t *testing.T) {
	for _, year := range []string{
		"January February March April May June July August September October November December",
		"Jan Feb Mar Apr May Jun Jul Aug Sept Oct Nov Dec",
		"enero febrero marzo abril mayo junio julio agosto septiembre octubre noviembre diciembre",
		"ene feb mar abr may jun jul ago sep oct nov dic",
		"gener febrer març abril maig juny juliol agost setembre octubre novembre desembre",
		"gen. febr. març abr. maig juny jul. ag. set. oct. nov. des.",
		"janvier février mars avril mai juin juillet août septembre octobre novembre décembre",
		"janv. févr. mars avr. mai juin juil. août sept. oct. nov. déc.",
		"Januar Februar März April Mai Juni Juli August September Oktober November Dezember",
		"Jän Feb Mrz Apr Mai Jun Jul Aug Sep Okt Nov Dez",
		"gennaio febbraio marzo aprile maggio giugno luglio agosto settembre ottobre novembre dicembre",
		"gen feb mar apr mag giu lug ago set ott nov dic",
		"janeiro fevereiro março abril maio junho julho agosto setembro outubro novembro dezembro",
		"jan fev mar abr mai jun jul ago set out nov dez",
		"januari februari maart april mei juni juli augustus september oktober november december",
		"jan feb mrt apr mei jun jul aug sep okt nov dec",
	} {
		for i, name := range strings.Fields(year) {
			want := time.Month(i + 1)
			if d := ReadDate(name + " 2027"); d.Fits != Either ||
				d.Under(DayFirst).Month() != want || MonthOfYear(name) != want {
				t.Errorf("%s is not read as %s", name, want)
			}
		}
	}
}

func TestProjectMonths(t *testing.T) {
	for text, want := range map[string]int{"M1": 1, "m07": 7, "M 24": 24,
		"Month 36": 36, "mes 3": 3, "M": 0, "M1-M6": 0, "WP1": 0} {
		if got, _ := ProjectMonth(text); got != want {
			t.Errorf("ProjectMonth(%q) = %d, want %d", text, got, want)
		}
	}
}

func TestFold(t *testing.T) {
	for _, same := range [][2]string{{"Núria Solà", "NU\u0301RIA\u00a0 sola\u0300 "}, {"Weiß", "WEISS"}, {"WP 1", "ｗｐ１"},
		{"O'Neil-Ode", "O’Neil–Ode"}, {"Ana", "\ufeffAna\u200b"}} {
		if Fold(same[0]) != Fold(same[1]) {
			t.Errorf("%q and %q differ", same[0], same[1])
		}
	}
	for _, different := range [][2]string{{"Sola", "Solà"}, {"WP1.1", "WP11"}, {"A+", "A"}} {
		if Fold(different[0]) == Fold(different[1]) {
			t.Errorf("%q and %q are the same", different[0], different[1])
		}
	}
}

func TestUnits(t *testing.T) {
	for text, want := range map[string]Unit{
		"€/h": {Measure: Hours, Currency: "EUR"}, "in k€": {Power: 3, Currency: "EUR"}, "M€": {Power: 6, Currency: "EUR"},
		"%": {Percent: true}, "person-months": {Measure: PersonMonths}, "per year": {Measure: Years},
		"36 months": {Other: true}, "SEK": {Currency: "SEK"}, "approved": {Other: true},
		"total": {InAll: true, Other: true}, "at 80%": {Other: true}, "0-100%": {Percent: true, Other: true},
	} {
		if got := ReadUnit(text); got != want {
			t.Errorf("ReadUnit(%q) = %+v, want %+v", text, got, want)
		}
	}
}

func FuzzNumber(f *testing.F) {
	for _, seed := range []string{"136.500,50 €", "(1,200)", "1,5E-3", "20 %", "1’200.–"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		n := ReadNumber(text)
		for _, c := range []Convention{DecimalPoint, DecimalComma} {
			x := n.Under(c)
			if math.IsNaN(x) || math.IsInf(x, 0) {
				t.Fatalf("%q reads as %v", text, x)
			}
			if again := ReadNumber(strconv.FormatFloat(x, 'f', -1, 64)).Under(DecimalPoint); again != x {
				t.Fatalf("%q reads as %v, which reads as %v", text, x, again)
			}
		}
		if plain, err := strconv.ParseFloat(text, 64); err == nil &&
			n.Fits&DecimalPoint != 0 && n.Under(DecimalPoint) != plain {
			t.Fatalf("%q reads as %v", text, n.Under(DecimalPoint))
		}
	})
}

func FuzzMonth(f *testing.F) {
	for _, seed := range []string{"2027-03", "01/07/2027", "15 de marzo de 2027", "M07", "Mar-27 12:00"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		d := ReadDate(text)
		if _, isOrdinal := ProjectMonth(text); d.Fits == 0 {
			return
		} else if isOrdinal {
			t.Fatalf("%q is both a date and a project month", text)
		}
		a, b := d.Under(DayFirst), d.Under(MonthFirst)
		if again := ReadDate(a.Format(time.DateOnly)); again.Fits != Either || !again.Under(DayFirst).Equal(a) {
			t.Fatalf("%q reads as %v, which does not read back", text, a)
		}
		if d.Ambiguous() && (a.Day() != int(b.Month()) || b.Day() != int(a.Month()) || a.Year() != b.Year()) {
			t.Fatalf("the meanings of %q, %v and %v, are not each other swapped", text, a, b)
		}
	})
}
