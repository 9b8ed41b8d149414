package parse

import (
	"regexp"
	"slices"
	"strings"
	"unicode"
)

// A Measure is a set of units of time and effort.
type Measure uint16

// The units.
const (
	Hours Measure = 1 << iota
	Days
	Weeks
	Months
	Quarters
	Years
	PersonMonths
	FullTime
	Minutes // only from ReadSigns, as are Seconds
	Seconds
)

var measures = func() map[string]Measure {
	all := map[string]Measure{}
	for measure, words := range map[Measure]string{
		Hours:        "h hr hrs hour hours hourly hora horas hores heure heures std stunde stunden ora ore uur uren",
		Days:         "day days daily dia dias dies jour jours tag tage giorni dag dagen",
		Weeks:        "wk wks week weeks weekly semana semanas setmana semaine semaines woche wochen settimana weken",
		Months:       "mo mth month months monthly mes meses mesos mois monat monate mese mesi maand maanden",
		Quarters:     "quarter quarters quarterly trimestre quartal kwartaal",
		Years:        "yr yrs year years yearly annual annually annum pa ano anos annee jahr jahre anno jaar",
		PersonMonths: "pm pms",
		FullTime:     "fte ftes",
	} {
		for word := range strings.FieldsSeq(words) {
			all[word] = measure
		}
	}
	return all
}()

var powers = map[string]int{
	"k": 3, "keur": 3, "teur": 3, "kchf": 3, "kusd": 3, "kgbp": 3, "000": 3, "000s": 3, "1000": 3, "1000s": 3,
	"x1000": 3, "thousand": 3, "thousands": 3, "tsd": 3, "miles": 3, "milers": 3, "milliers": 3, "migliaia": 3,
	"meur": 6, "million": 6, "millions": 6, "millones": 6, "mio": 6, "mln": 6,
	"tkr": 3, "kkr": 3, "tys": 3, "tis": 3, "mkr": 6, "bn": 9, "billion": 9, "billions": 9, "mrd": 9,
}

// A Unit is what some words beside a header or a number say about the number.
type Unit struct {
	Measure  Measure
	Percent  bool
	InAll    bool // it speaks of a total, and not of a rate
	Power    int  // of ten: 3 for k€
	Currency string
	Other    bool // there are words that are no part of a unit
}

var unitSigns = strings.NewReplacer("M€", " meur ", "m€", " meur ", "€M", " meur ", "€m", " meur ",
	"$M", " million $", "$m", " million $", "£M", " million £", "£m", " million £", "p.a.", " pa ")

// scaledCurrency matches a currency with a letter for thousands or millions before it: T€, M CHF or kSEK.
var scaledCurrency = regexp.MustCompile(
	`(^|[^\pL\d/])([kKTM]) ?(\p{Sc}|(?:EUR|USD|GBP|CHF|` + strings.ToUpper(strings.Join(commonCodes, "|")) + `)\b)`)

// spellOutScale turns T€ into "thousand €".
func spellOutScale(text string) string {
	m := scaledCurrency.FindStringSubmatchIndex(text)
	if m == nil {
		return text
	}
	scale := " thousand "
	if text[m[4]] == 'M' {
		scale = " million "
	}
	return text[:m[4]] + scale + text[m[5]:]
}

// percentage is a quantity, as in "with 25% overheads", and so no unit.
var percentage = regexp.MustCompile(`(?:^|[^\d–-])\d+ ?%`)

// ReadUnit reads text such as "€/h", "in thousands", "per month" or "%".
func ReadUnit(text string) Unit {
	text = unitSigns.Replace(spellOutScale(text))
	u := Unit{Percent: strings.ContainsAny(text, "%％") && !percentage.MatchString(text)}
	if i := strings.IndexFunc(text, func(r rune) bool { return unicode.Is(unicode.Sc, r) }); i >= 0 {
		u.Currency = Currency(string([]rune(text[i:])[:1]))
	}
	words := Words(text)
	for i, word := range words {
		switch {
		case i > 0 && measures[word] != 0 && unicode.IsDigit(rune(words[i-1][0])):
			// A quantity, as in "Budget (36 months)", describes the figure and is not its unit.
		case i > 0 && measures[word] == Months && words[i-1] == "person":
			u.Measure |= PersonMonths
		case measures[word] != 0:
			u.Measure |= measures[word]
		case powers[word] != 0:
			u.Power = powers[word]
		case word == "total", word == "overall":
			u.InAll, u.Other = true, true
		case word == "percent", word == "percentage", word == "pct":
			u.Percent = true
		case currencyNames[word] != "":
			u.Currency = currencyNames[word]
		case len(word) == 3 && strings.Contains(text, strings.ToUpper(word)) && slices.Contains(commonCodes, word):
			u.Currency = strings.ToUpper(word)
		case !slices.Contains([]string{"in", "en", "per", "a", "person"}, word):
			u.Other = true
		}
	}
	return u
}

// commonCodes leaves out the codes that are also words, such as ALL and TOP.
var commonCodes = strings.Fields("sek nok dkk isk pln czk huf ron bgn cad aud nzd jpy cny inr brl mxn zar ils sgd")

// IsUnit reports whether text is only a unit or the pattern of a date, such as "€/h" or "dd/mm/yyyy".
func IsUnit(text string) bool {
	u := ReadUnit(text)
	return !u.Other && u != Unit{} || strings.Contains(Key(text), "yy")
}
