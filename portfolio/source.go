package portfolio

import (
	"fmt"

	"grantplan/internal/words"
)

// A Source is where booked hours came from, with what became of each hour: Read is the sum of the five after it.
type Source struct {
	Name    string `json:"name"`             // of an export, or of the input's sheet
	Format  string `json:"format,omitempty"` // the timesheet system whose headers it has, if any
	SHA256  string `json:"sha256,omitempty"` // of an export, in hexadecimal
	Entries int    `json:"entries"`
	Months  Span   `json:"-"` // from its first entry to its last

	Read           float64 `json:"read"`
	Booked         float64 `json:"booked"`
	StillOpen      float64 `json:"still_open"` // from Settings.PlanFrom on
	NotOnProject   float64 `json:"not_on_project"`
	AlreadyCounted float64 `json:"already_counted"`    // from another source, which agrees
	Rejected       float64 `json:"rejected,omitempty"` // by their status, which may also say cancelled or deleted

	Elsewhere []Elsewhere `json:"elsewhere,omitempty"` // what NotOnProject is made of, the largest first
}

// An Elsewhere is time on something that is no project, such as leave or teaching.
type Elsewhere struct {
	Name  string  `json:"name"` // empty for entries that name no project
	Hours float64 `json:"hours"`
}

// String accounts for the hours in a sentence.
func (s *Source) String() string {
	name := s.Name
	if s.Format != "" {
		name += " (" + s.Format + ")"
	}
	text := fmt.Sprintf("%s: %s read = %s booked", name, words.Hours(s.Read), words.Number(s.Booked, 2))
	for _, part := range []struct {
		hours float64
		what  string
	}{
		{s.StillOpen, "in months that are still open"},
		{s.NotOnProject, "not on a project"},
		{s.AlreadyCounted, "already counted from another source"},
		{s.Rejected, "rejected, cancelled or deleted"},
	} {
		if part.hours != 0 {
			text += fmt.Sprintf(" + %s %s", words.Number(part.hours, 2), part.what)
		}
	}
	return text + "."
}

// Reconciliation returns a sentence for each source, unless all the hours were typed on Actuals and are booked.
func (p *Portfolio) Reconciliation() (sentences []string) {
	for i := range p.Sources {
		if s := &p.Sources[i]; len(p.Sources) > 1 || s.SHA256 != "" || s.Format != "" || s.Read != s.Booked {
			sentences = append(sentences, s.String())
		}
	}
	return sentences
}
