package snapshot

import (
	"strings"

	"grantplan/portfolio"
)

// The default Underspend weight follows the mean hourly cost, so it moves with anyone's pay. That is no change of a
// setting, and the record marks the default in order to tell.
const underspendName, defaultMark = "Underspend weight", " (the default)"

func underspendWeight(p *portfolio.Portfolio) Figure {
	f, byDefault := number(underspendName, p.Settings.UnderspendWeight), 0.0
	if mean := p.MeanHourlyCost(); p.Settings.Aim != portfolio.SalariesAim {
		byDefault = 0.01 / (mean * mean)
	}
	if f == number(underspendName, byDefault) {
		f.Value += defaultMark
	}
	return f
}

// sameChoiceOfWeight reports whether two values of a figure are the same Underspend weight, or both its default.
// Records of the first releases have no mark, but nobody types a weight with as many digits as a default has.
func sameChoiceOfWeight(name, before, after string) bool {
	const mostTypedDigits = 8
	if name != underspendName {
		return false
	}
	before, wasDefault := strings.CutSuffix(before, defaultMark)
	after, isDefault := strings.CutSuffix(after, defaultMark)
	digits, _, _ := strings.Cut(strings.TrimLeft(strings.Replace(before, ".", "", 1), "0"), "e")
	return before == after || isDefault && (wasDefault || len(digits) > mostTypedDigits)
}
