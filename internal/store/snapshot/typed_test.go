package snapshot

import (
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"grantplan/portfolio"
	"grantplan/xlsx"
)

// later declares columns, a sheet and settings that the snapshot has never heard of.
type (
	later struct {
		Researchers []laterPerson `sheet:"Researchers"`
		Targets     []laterTarget `sheet:"Targets"`
		Fees        []laterFee    `sheet:"Fees"`
		Settings    laterSettings `sheet:"Settings"`
	}
	laterPerson struct {
		xlsx.Row
		Name  string   `col:"Researcher,required,key"`
		Cost  float64  `col:"Hourly cost"`
		Desks *float64 `col:"Desks"`
		Rooms []string `col:"Rooms"`
	}
	laterTarget struct {
		xlsx.Row
		Project    string    `col:"Project,required"`
		Researcher string    `col:"Researcher,required"`
		From       xlsx.When `col:"From"`
		To         xlsx.When `col:"To"`
		Remote     bool      `col:"Remote"`
	}
	laterFee struct {
		xlsx.Row
		Funder string    `col:"Funder,required" list:"Funders"`
		From   time.Time `col:"From"`
		Fee    float64   `col:"Fee"`
	}
	laterSettings struct {
		xlsx.Row
		Floors float64 `col:"Floors" default:"3"`
	}
)

func TestDeclaredColumnsAreRecorded(t *testing.T) {
	january := portfolio.NewMonth(2027, 1)
	for name, c := range map[string]struct {
		input later
		want  []Difference
	}{
		"blank, default or of format 1": {
			later{Researchers: []laterPerson{{Name: "Ana", Cost: 99}}, Settings: laterSettings{Floors: 3}}, nil,
		},
		"a zero and a list, under another spelling": {
			later{Researchers: []laterPerson{{Name: "ANA", Desks: new(0.0), Rooms: []string{"B", "A"}}}},
			[]Difference{
				{Key{Sheet: "Researchers", Researcher: "Ana"}, Changed, "Desks", "", "0"},
				{Key{Sheet: "Researchers", Researcher: "Ana"}, Changed, "Rooms", "", "A; B"},
			},
		},
		"a row that is known by its months": {
			later{Targets: []laterTarget{{
				Project: "AURORA", Researcher: "Ana", From: xlsx.When{Month: january}, To: xlsx.When{Month: january + 11},
				Remote: true,
			}}},
			[]Difference{
				{Key{Sheet: "Targets", Project: "AURORA", Researcher: "Ana", Label: "2027-01 to 2027-12"},
					Changed, "Remote", "", "yes"},
			},
		},
		"a sheet": {
			later{Fees: []laterFee{{Funder: "ERC", From: january.FirstDay(), Fee: 5}}},
			[]Difference{{Key: Key{Sheet: "Fees", Label: "ERC, from 2027-01"}, Action: Added, After: "Fee 5"}},
		},
		"a setting": {
			later{Settings: laterSettings{Floors: 4}}, []Difference{{Key{Sheet: "Settings"}, Changed, "Floors", "", "4"}},
		},
	} {
		p := small()
		p.Typed = Typed(&c.input, p)
		if diff := cmp.Diff(c.want, Diff(Of(small()), Of(p))); diff != "" {
			t.Error(name, diff)
		}
	}
}
