package parse

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"
)

// A Date is a day, or the first day of a month that was given without one.
type Date struct {
	Reading[time.Time]
	// Dotted marks the form 01.07.2027, which has the day first wherever it is in use.
	Dotted bool
	// ShortYear marks a year of two digits, which is read as lying in this century.
	ShortYear bool
	// Clock is the time of day that was typed after the date, to the minute.
	Clock time.Duration
}

var (
	yearless     = regexp.MustCompile(`^\D*\d\d(?:st|nd|rd|th)\D*$|^\d\d\D+$`) // March 15th, 31 Dec
	dateTokens   = regexp.MustCompile(`\d+|\pL+`)
	dateAlphabet = regexp.MustCompile(`^[\pL\d'][\pL\d ./,'’–°-]*$`)
	projectMonth = regexp.MustCompile(`^(?:m|month|mes|mois|monat|mese|maand)[ .-]*(\d{1,5})\.?$`)
)

// ProjectMonth reads text such as "M7", "M07" or "month 7".
func ProjectMonth(text string) (int, bool) {
	m := projectMonth.FindStringSubmatch(bare(Tidy(text)))
	if m == nil {
		return 0, false
	}
	n, err := strconv.Atoi(m[1])
	return n, err == nil
}

// ReadDate reads text such as "2027-03", "03/2027", "15/03/2027", "Mar-27" or "15 de marzo de 2027".
func ReadDate(text string) Date {
	text = bare(Tidy(text))
	var clock time.Duration
	if m := ReadMoment(text); m.Clock != NoClock {
		text, clock = m.Date, time.Duration(m.Clock%secondsPerDay/60)*time.Minute
	}
	if !dateAlphabet.MatchString(text) || yearless.MatchString(text) {
		return Date{}
	}
	var numbers, words []string
	for _, token := range dateTokens.FindAllString(text, 12) {
		switch {
		case token[0] <= '9':
			numbers = append(numbers, token)
		case !slices.Contains(fillers, token):
			words = append(words, token)
		}
	}
	if len(words) > 0 && slices.Contains(weekdays, words[0]) {
		words = words[1:]
	}
	d := dateOf(numbers, words, text)
	d.Clock = clock
	d.ShortYear = !slices.ContainsFunc(numbers, func(digits string) bool { return len(digits) == 4 })
	return d
}

func dateOf(numbers, words []string, text string) Date {
	switch {
	case len(words) == 1 && words[0] == "m" && len(numbers) == 2 && len(numbers[0]) == 4: // 2027M03
		return Date{Reading: dayOf(numbers[0], numbers[1], "1")}
	case len(words) == 1:
		return Date{Reading: namedDate(monthNamed(words[0]), numbers)}
	case len(words) == 0 && len(numbers) == 2:
		return Date{Reading: numericMonth(numbers[0], numbers[1], strings.Contains(text, "/"))}
	case len(words) == 0 && len(numbers) == 3:
		return numericDay(numbers, text)
	}
	return Date{}
}

func namedDate(month time.Month, numbers []string) Reading[time.Time] {
	m := strconv.Itoa(int(month))
	switch {
	case len(numbers) == 1 && (len(numbers[0]) == 4 || isShortYear(numbers[0])):
		return dayOf(numbers[0], m, "1")
	case len(numbers) == 2 && len(numbers[0]) == 4:
		return dayOf(numbers[0], m, numbers[1])
	case len(numbers) == 2:
		return dayOf(numbers[1], m, numbers[0])
	}
	return Reading[time.Time]{}
}

// isShortYear tells the 27 of "Mar-27" and "03/27" from what is more likely a day or a month.
func isShortYear(digits string) bool { return len(digits) == 2 && digits > "12" }

func numericMonth(a, b string, slashed bool) Reading[time.Time] {
	switch {
	case len(a) == 4:
		return dayOf(a, b, "1")
	case len(b) == 4, slashed && isShortYear(b):
		return dayOf(b, a, "1")
	}
	return Reading[time.Time]{}
}

func numericDay(n []string, text string) Date {
	if len(n[0]) == 4 {
		return Date{Reading: dayOf(n[0], n[1], n[2])}
	}
	// 27-07-01 may as well start with its year as end with it.
	if len(n[2]) == 2 && !isShortYear(n[2]) {
		return Date{}
	}
	d := Date{Dotted: strings.Count(text, ".") >= 2}
	if day := dayOf(n[2], n[1], n[0]); day.Fits != 0 {
		d.add(DayFirst, day.Under(DayFirst))
	}
	if day := dayOf(n[2], n[0], n[1]); day.Fits != 0 {
		d.add(MonthFirst, day.Under(MonthFirst))
	}
	return d
}

// dayOf returns a day of the calendar from 1900 on, or a reading that fits nothing.
func dayOf(year, month, day string) Reading[time.Time] {
	if len(year) == 2 {
		year = "20" + year
	}
	t, err := time.Parse("2006-1-2", year+"-"+month+"-"+day)
	if err != nil || t.Year() < 1900 {
		return Reading[time.Time]{}
	}
	return certain(t)
}

// monthNames has English, Spanish, Catalan, French, German, Italian, Portuguese and Dutch, without accents.
var monthNames = [12]string{
	"january enero gener janvier januar janner jaenner gennaio janeiro januari",
	"february febrero febrer fevrier februar febbraio fevereiro februari",
	"march marzo marc mars marz maerz mrz marco maart mrt",
	"april abril avril aprile",
	"may mayo maig mai maggio maio mei",
	"june junio juny juin juni giugno junho",
	"july julio juliol juillet juli luglio julho",
	"august agosto agost aout augustus",
	"september septiembre setiembre setembre septembre settembre setembro",
	"october octubre octobre oktober ottobre outubro",
	"november noviembre novembre novembro",
	"december diciembre desembre decembre dezember dicembre dezembro",
}

var (
	fillers  = strings.Fields("de del d of the st nd rd th er o")
	weekdays = strings.Fields(`monday tuesday wednesday thursday friday saturday sunday mon tue wed thu fri sat sun
		lunes martes miercoles jueves viernes sabado domingo dilluns dimarts dimecres dijous divendres dissabte diumenge
		lundi mardi mercredi jeudi vendredi samedi dimanche montag dienstag mittwoch donnerstag freitag samstag sonntag
		lunedi martedi mercoledi giovedi venerdi sabato domenica
		maandag dinsdag woensdag donderdag vrijdag zaterdag zondag mo tu we fr sa su di mi do so`)
)

// monthNamed returns the one month whose name starts with word, or 0.
func monthNamed(word string) (month time.Month) {
	if len(word) < 3 && word != "ag" { // Catalan's August
		return 0
	}
	for i, names := range monthNames {
		if strings.HasPrefix(names, word) || strings.Contains(names, " "+word) {
			if month != 0 {
				return 0
			}
			month = time.Month(i + 1)
		}
	}
	return month
}

// MonthOfYear reads the number or the name of a month. It returns 0 for anything else.
func MonthOfYear(text string) time.Month {
	text = strings.TrimSuffix(bare(Tidy(text)), ".")
	if n, err := strconv.Atoi(text); err == nil && n >= 1 && n <= 12 {
		return time.Month(n)
	}
	if strings.Contains(text, " ") {
		return 0
	}
	return monthNamed(text)
}
