package schema

import (
	"strconv"
	"strings"
)

var kindPhrases = map[Kind]string{
	Text: "a name", List: "names separated by semicolons", YesNo: "yes or no", Whole: "a whole number",
	Number: "a number", Hours: "a number of hours", Money: "an amount", Share: "a percentage",
	Weight: `"hard", or a number`, MonthOfYear: "a month of the year, 1 to 12", Day: "a date, such as 2027-03-15",
	Month: "a month, such as 2027-03", ProjectMonth: "a month, such as 2027-03 or M7",
}

var rulePhrases = map[string]string{
	"gt": "more than", "gte": "at least", "min": "at least", "lt": "less than", "lte": "at most", "max": "at most",
}

// Accepts says what may be typed in c, in a phrase such as "a percentage, at least 0% and at most 100%".
func (c *Column) Accepts() string {
	switch {
	case c.Kind == Choice:
		return strings.Join(c.Choices, " or ")
	case c.List != "" && c.Kind == Text:
		return "a name from " + c.List
	case c.Rolling:
		return kindPhrases[c.Kind] + `, or "this month"`
	case !c.Kind.IsNumber():
		return kindPhrases[c.Kind]
	}
	var bounds []string
	for _, r := range c.Rules {
		if phrase := c.Bound(r); phrase != "" {
			bounds = append(bounds, phrase)
		}
	}
	phrase := strings.TrimSuffix(kindPhrases[c.Kind]+", "+strings.Join(bounds, " and "), ", ")
	if c.Dates != "" {
		phrase += ", or a date"
	}
	return phrase
}

// Bound puts a rule that compares with a constant into words, such as "at most 100%". Other rules give "".
func (c *Column) Bound(r Rule) string {
	limit, err := strconv.ParseFloat(r.Param, 64)
	if err != nil || rulePhrases[r.Tag] == "" {
		return ""
	}
	return rulePhrases[r.Tag] + " " + c.Format(limit)
}

// Format writes a number as c shows it.
func (c *Column) Format(n float64) string {
	if c.Kind == Share {
		return strconv.FormatFloat(100*n, 'g', 12, 64) + "%"
	}
	return strconv.FormatFloat(n, 'g', 15, 64)
}
