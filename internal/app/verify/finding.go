package verify

import (
	"strings"

	"grantplan/internal/words"
	"grantplan/portfolio"
)

// Kind names a kind of finding. A broken rule has the name of its portfolio.RuleKind. The values appear in the JSON.
type Kind string

// The kinds of fault that are not a rule of the model.
const (
	Unreadable    Kind = "unreadable"
	UnknownName   Kind = "unknown_name"
	OutsideTeam   Kind = "outside_team"
	OutsideMonths Kind = "outside_months"
	NegativeHours Kind = "negative_hours"
	BookedChanged Kind = "booked_changed"
)

// The kinds of note, besides the budgets that may be overspent and are.
const (
	InputChanged    Kind = "input_changed"
	OtherSettings   Kind = "other_settings"
	NoStability     Kind = "stability_left_out"
	Unrounded       Kind = "unrounded"
	BookedSince     Kind = "booked_since"
	BookedMissing   Kind = "booked_missing"
	NotWrittenValid Kind = "written_as_invalid"
	SheetIgnored    Kind = "sheet_ignored"
)

// A Finding is one thing to tell about a plan.
type Finding struct {
	Kind    Kind     `json:"kind"`
	Message string   `json:"message"`
	Cells   []string `json:"cells,omitempty"`  // in the plan, such as Plan!F12 or Plan!F12:H12
	Source  string   `json:"source,omitempty"` // the cell of the input that sets the limit
	*Miss
}

// A Miss is an amount of hours or money against its limit. Both include what is booked.
type Miss struct {
	Limit  float64 `json:"limit"`
	Actual float64 `json:"actual"`
}

// String returns the message, led by the first few cells.
func (f Finding) String() string {
	const most = 4
	if len(f.Cells) == 0 {
		return f.Message
	}
	if len(f.Cells) <= most {
		return strings.Join(f.Cells, ", ") + ": " + f.Message
	}
	return words.Some(f.Cells, most) + ": " + f.Message
}

// amount spells out hours or money, with the decimals that it takes to show the least miss that counts.
func amount(p *portfolio.Portfolio, kind portfolio.RuleKind, x float64) string {
	if kind.InMoney() {
		return words.Money(x, p.Settings.Currency)
	}
	return hours(x)
}

func hours(x float64) string { return words.Amount(x, 4, "hour") }
