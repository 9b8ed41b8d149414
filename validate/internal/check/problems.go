// Package check holds what the parts of package validate share: the way to report a problem once, and the reading
// of cells that may be blank.
package check

import (
	"fmt"

	"grantplan/xlsx"
)

// Problems gathers diagnostics while one setup is read. Most rows are read again for each scenario, so it also
// remembers what has been reported.
type Problems struct {
	*xlsx.Diagnostics
	Scenario string // that is being read; empty for the rows with no scenario
	// RowsDropped says that some row could not be used, for a reason that is already reported. What seems to be
	// missing may be in that row.
	RowsDropped bool

	reported map[finding]bool
}

// A finding identifies a problem that several setups may share.
type finding struct {
	code xlsx.Code
	at   xlsx.Ref
}

// mostRemembered is far more findings than are ever listed.
const mostRemembered = 20_000

// NewProblems returns Problems that are added to d.
func NewProblems(d *xlsx.Diagnostics) *Problems {
	return &Problems{Diagnostics: d, reported: map[finding]bool{}}
}

// ForScenario returns the Problems of a scenario, which share p's diagnostics and its memory of them.
func (p *Problems) ForScenario(name string) *Problems {
	q := *p
	q.Scenario = name
	return &q
}

// IsNew reports whether a problem has not been found before, in this or another setup, and remembers it.
func (p *Problems) IsNew(code xlsx.Code, at xlsx.Ref) bool {
	known := p.reported[finding{code, at}]
	if len(p.reported) < mostRemembered {
		p.reported[finding{code, at}] = true
	}
	return !known
}

// AddErrorOnce reports an error in the first setup that has it, and names that setup's scenario.
func (p *Problems) AddErrorOnce(code xlsx.Code, at xlsx.Ref, message, remedy string) {
	if p.IsNew(code, at) {
		p.AddError(code, at, p.InScenario(message), remedy)
	}
}

// InScenario begins a message with the scenario, if there is one.
func (p *Problems) InScenario(message string) string {
	if p.Scenario == "" {
		return message
	}
	return fmt.Sprintf("In scenario %q: %s", p.Scenario, message)
}

// OwnsRow reports whether a row with this Scenario cell was written for the setup that is being read, and is not
// just inherited by it.
func (p *Problems) OwnsRow(scenario string) bool { return (scenario == "") == (p.Scenario == "") }

// ReportAbsent reports a row that names something that exists only in other setups.
func (p *Problems) ReportAbsent(at xlsx.Ref, kind, name string) {
	if !p.RowsDropped {
		p.AddErrorOnce(xlsx.CodeUnknownName, at,
			fmt.Sprintf("The %s %q exists only in a scenario that this row is not in.", kind, name),
			fmt.Sprintf("Name that scenario in this row, or give the %s a row with no scenario.", kind))
	}
}
