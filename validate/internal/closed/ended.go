package closed

import (
	"cmp"
	"fmt"
	"slices"

	"grantplan/internal/words"
	"grantplan/portfolio"
	"grantplan/validate/internal/check"
	"grantplan/xlsx"
)

// slightShortfall is the share of its hours that a work package may end without, for no worse a reason than an absence
// in its last weeks.
const slightShortfall = 0.1

// A shortPackage is a work package that lies wholly in closed months, and lacks some of its hours.
type shortPackage struct {
	id    portfolio.PackageID
	short float64
}

// warnOfEndedShort gives one warning for all the work that ended a little short, since every year adds to it, and
// one each for the rest. Booked holds the hours of each work package.
func (r review) warnOfEndedShort(booked []float64) {
	var slight []shortPackage
	for i := range r.Portfolio.Packages {
		p, id := &r.Portfolio.Packages[i], portfolio.PackageID(i)
		switch short := p.Hours - booked[i]; {
		case p.Absent || r.Portfolio.Settings.Open(p.Months).Len() > 0 || short <= check.Noticeable:
		case booked[i] == 0 && p.Months.First <= r.Portfolio.Settings.BalancesAsOf: // its hours used are asked for instead
		case short <= slightShortfall*p.Hours:
			slight = append(slight, shortPackage{id, short})
		default:
			r.AddWarning(xlsx.CodeBrokenRule, r.PackageEnd(id), r.describeShort(shortPackage{id, short}),
				"Add the missing Actuals, or give it a later End if the work goes on. It is left out of the plan.")
		}
	}
	if len(slight) == 0 {
		return
	}
	slices.SortStableFunc(slight, func(a, b shortPackage) int { return cmp.Compare(b.short, a.short) })
	var items []string
	var total float64
	for _, e := range slight {
		items = append(items, fmt.Sprintf("%s (%s)", r.packageName(e.id), words.Hours(e.short)))
		total += e.short
	}
	message := r.describeShort(slight[0])
	if len(slight) > 1 {
		message = fmt.Sprintf("%s ended before Plan from, each at most %s short and %s short in all: %s.",
			words.Count(len(slight), "work package"), words.Percent(slightShortfall), words.Hours(total), words.Some(items, 3))
	}
	r.AddWarning(xlsx.CodeEndedShort, r.PackageEnd(slight[0].id), message,
		"Nothing needs doing, unless hours are missing from the Actuals or the work goes on.")
}

func (r review) describeShort(e shortPackage) string {
	p := &r.Portfolio.Packages[e.id]
	return fmt.Sprintf("%s ended before Plan from, %s short: %s of its %s are booked.", r.packageName(e.id),
		words.Hours(e.short), words.Number(p.Hours-e.short, 2), words.Hours(p.Hours))
}

func (r review) packageName(id portfolio.PackageID) string {
	rule := portfolio.Rule{Kind: portfolio.RequiredHours, Project: r.Portfolio.Packages[id].Project, Package: id}
	return r.Portfolio.Wording(rule, nil).Subject
}
