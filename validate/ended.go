package validate

import (
	"cmp"
	"fmt"
	"slices"

	"grantplan/internal/words"
	"grantplan/portfolio"
	"grantplan/xlsx"
)

// aLittleShort is the share of its hours that a work package may end without, for no worse a reason than an absence
// in its last weeks.
const aLittleShort = 0.1

// An ending is a work package that lies wholly in closed months, and lacks some of its hours.
type ending struct {
	id    portfolio.PackageID
	short float64
}

// warnOfEndedShort gives one warning for all the work that ended a little short, since every year adds to it, and
// one each for the rest. Booked holds the hours of each work package.
func (c *checker) warnOfEndedShort(booked []float64) {
	var slight []ending
	for i := range c.p.Packages {
		p, id := &c.p.Packages[i], portfolio.PackageID(i)
		switch short := p.Hours - booked[i]; {
		case p.Absent || c.p.Settings.Open(p.Months).Len() > 0 || short <= noticeable:
		case short <= aLittleShort*p.Hours:
			slight = append(slight, ending{id, short})
		default:
			c.AddWarning(xlsx.CodeBrokenRule, c.endOf(id), c.describeEnding(ending{id, short}),
				"Add the missing Actuals, or give it a later End if the work goes on. It is left out of the plan.")
		}
	}
	if len(slight) == 0 {
		return
	}
	slices.SortStableFunc(slight, func(a, b ending) int { return cmp.Compare(b.short, a.short) })
	var items []string
	var total float64
	for _, e := range slight {
		items = append(items, fmt.Sprintf("%s (%s)", c.workName(c.p.Packages[e.id].Project, e.id), words.Hours(e.short)))
		total += e.short
	}
	message := c.describeEnding(slight[0])
	if len(slight) > 1 {
		message = fmt.Sprintf("%s ended before Plan from, each at most %s short and %s short in all: %s.",
			words.Count(len(slight), "work package"), words.Percent(aLittleShort), words.Hours(total), words.Some(items, 3))
	}
	c.AddWarning(xlsx.CodeEndedShort, c.endOf(slight[0].id), message,
		"Nothing needs doing, unless hours are missing from the Actuals or the work goes on.")
}

func (c *checker) describeEnding(e ending) string {
	p := &c.p.Packages[e.id]
	return fmt.Sprintf("%s ended before Plan from, %s short: %s of its %s are booked.", c.workName(p.Project, e.id),
		words.Hours(e.short), words.Number(p.Hours-e.short, 2), words.Hours(p.Hours))
}

func (c *checker) endOf(id portfolio.PackageID) xlsx.Ref {
	w := c.layers[0].packages[id]
	return w.At(&w.End)
}
