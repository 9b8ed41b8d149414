// Package whatif tries a new person, a longer contract or another end of a grant. Each is an edit of the rows that
// were read from the workbook, so it is checked and planned exactly as if it had been typed there.
package whatif

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"time"

	"grantplan/internal/words"
	"grantplan/internal/workbook/parse"
	"grantplan/portfolio"
)

// A Kind is a sort of edit.
type Kind struct {
	Flag    string // its name on the command line and in the page's address
	Does    string
	Example string

	needs, mayHave []string // the words that open its parts
	apply          func(*editor, Edit) error
}

// Kinds lists the sorts of edit in the order in which they are made: contracts depend on the grants' months.
var Kinds = []*Kind{
	{
		Flag: "move-end", Does: "a grant ends in another month", Example: "KELP, to 2028-09",
		needs: []string{"to"}, apply: (*editor).moveEnd,
	},
	{
		Flag: "extend", Does: "a contract runs for longer", Example: "Ana Vidal, to 2029-06",
		needs: []string{"to"}, mayHave: []string{"grants"}, apply: (*editor).extend,
	},
	{
		Flag: "add-person", Does: "a person is hired",
		Example: "Postdoc, salary 52000, fte 0.8, from 2028-03, to 2029-06, grants FERN; MOSS",
		needs:   []string{"salary", "from"}, mayHave: []string{"fte", "to", "grants", "on-costs"},
		apply: (*editor).addPerson,
	},
}

// An Edit is one change to try. What its text does not give is zero.
type Edit struct {
	Kind *Kind
	Text string // as typed

	name         string
	salary       float64
	currency     string // typed with the salary
	fte, onCosts *float64
	from, to     time.Time // the first and the last day
	grants       string
}

// partStart finds the word that opens a part. Other commas belong to a name or a figure, as in "Vidal, Ana" or 52,000.
var partStart = regexp.MustCompile(`(?i)[,;]\s*(salary|fte|from|to|until|grants?|on-?costs)(?:\s*[=:]\s*|\s+|$)`)

var synonyms = strings.NewReplacer("until", "to", "grants", "grants", "grant", "grants", "oncosts", "on-costs")

// strayPart finds what was meant as a part, in a name that would otherwise take it in.
var strayPart = regexp.MustCompile(`[,;=].*\d`)

// Parse reads a name and then its parts, as in the kind's Example.
func (k *Kind) Parse(text string) (Edit, error) {
	e := Edit{Kind: k, Text: text}
	if err := e.read(); err != nil {
		return Edit{}, fmt.Errorf("%s %q: %w", k.Flag, text, err)
	}
	return e, nil
}

func (e *Edit) read() error {
	k, starts := e.Kind, partStart.FindAllStringSubmatchIndex(e.Text, -1)
	misshapen := func(problem string) error { return fmt.Errorf("%s; type it like %q", problem, k.Example) }
	end := func(part int) int {
		if part < len(starts) {
			return starts[part][0]
		}
		return len(e.Text)
	}
	e.name = parse.Tidy(e.Text[:end(0)])
	if e.name == "" {
		return misshapen("the name is missing")
	}
	var given []string
	for i, at := range starts {
		word := synonyms.Replace(strings.ToLower(e.Text[at[2]:at[3]]))
		value := strings.TrimRight(parse.Tidy(e.Text[at[1]:end(i+1)]), ",;")
		switch {
		case !slices.Contains(k.needs, word) && !slices.Contains(k.mayHave, word):
			return misshapen(fmt.Sprintf("it takes no %q", word))
		case value == "":
			return misshapen(fmt.Sprintf("nothing follows %q", word))
		case slices.Contains(given, word) && word != "grants":
			return fmt.Errorf("%q is given twice; keep one", word)
		}
		given = append(given, word)
		if err := e.set(word, value); err != nil {
			return err
		}
	}
	for _, word := range k.needs {
		if !slices.Contains(given, word) {
			return misshapen(fmt.Sprintf("it needs a comma and then %q", word))
		}
	}
	switch {
	case e.salary > 0 && strayPart.MatchString(e.name): // other names are looked up
		return fmt.Errorf("%q is more than a name; each part opens with %s", e.name,
			words.Either(slices.Concat(k.needs, k.mayHave)))
	case !e.to.IsZero() && e.to.Before(e.from):
		return errors.New("it ends before it starts; correct one of the two dates")
	}
	return nil
}

func (e *Edit) set(word, value string) (err error) {
	switch word {
	case "salary":
		e.salary, e.currency, err = readSalary(value)
	case "fte":
		e.fte, err = readShare(value, 0.02, 1, "the FTE must be from 0.02 to 1, such as 0.8 or 80%")
	case "on-costs":
		e.onCosts, err = readShare(value, 0, 3, "on-costs must be from 0 to 300%, such as 0.3 or 30%")
	case "from":
		e.from, err = readDay(value)
	case "to":
		e.to, err = readDay(value)
		if e.to.Day() == 1 { // the whole month, as in the workbook
			e.to = portfolio.MonthOf(e.to).LastDay()
		}
	case "grants":
		e.grants += ";" + value
	}
	return err
}

func readSalary(text string) (amount float64, currency string, err error) {
	const least, most = 100, 1e12
	n := parse.ReadNumber(text)
	// Of the two readings of 52,000 or 52.000, only the larger is a year's pay.
	amount = max(n.Under(parse.DecimalPoint), n.Under(parse.DecimalComma))
	if n.Fits == 0 || n.Percent || n.Unit != "" || amount < least || amount > most {
		return 0, "", fmt.Errorf("%q is no salary; give the gross pay for a year in full, such as 52000", text)
	}
	return amount, n.Currency, nil
}

func readShare(text string, least, most float64, rule string) (*float64, error) {
	n := parse.ReadNumber(text)
	share := min(n.Under(parse.DecimalPoint), n.Under(parse.DecimalComma))
	if n.Fits == 0 || n.Unit != "" || n.Currency != "" || share < least || share > most {
		return nil, fmt.Errorf("%s, not %q", rule, text)
	}
	return &share, nil
}

func readDay(text string) (time.Time, error) {
	const firstYear, lastYear = 1990, 2100
	d := parse.ReadDate(text)
	day := d.Under(parse.DayFirst)
	if d.Fits == 0 || d.Ambiguous() || d.ShortYear || day.Year() < firstYear || day.Year() > lastYear {
		return time.Time{}, fmt.Errorf("%q is no clear date; give a month such as 2028-03, or a day such as 2028-03-15", text)
	}
	return day, nil
}
