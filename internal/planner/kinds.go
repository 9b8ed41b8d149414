package planner

import (
	"io"
	"time"

	"grantplan/internal/workbook/schema"
	"grantplan/templates"
	"grantplan/validate"
	"grantplan/xlsx"
)

// An Input is a workbook with what comes beside it. A planner ignores what it has no use for.
type Input struct {
	Book    *xlsx.Book
	Exports []validate.Export // of timesheets
	Now     time.Time         // says which month "this month" is; if zero, the clock does
}

// A Planner answers one question from one kind of workbook.
type Planner struct {
	Name     string // of its command, and its --kind
	Question string // that it answers, as the help shows it
	Exact    bool   // whether it honours Options.Exact

	// Match returns how many of the planner's required sheets a workbook has.
	Match func(*xlsx.Book) int

	// Template writes a workbook to fill in, or a filled-in example.
	Template func(w io.Writer, example bool) error

	// Load reads and checks a workbook. The Problem is used only if the diagnostics hold no error.
	Load func(Input) (Problem, *xlsx.Diagnostics)

	// FollowsTheClock reports whether a workbook gives a new Problem each month. It is nil if none does.
	FollowsTheClock func(*xlsx.Book) bool
}

// Template returns the Template of a planner whose workbook T declares.
func Template[T any](guide templates.Guide, example func() *T) func(w io.Writer, example bool) error {
	return func(w io.Writer, filled bool) error {
		if filled {
			return templates.Write(w, guide, example())
		}
		return templates.Write(w, guide, new(T))
	}
}

// Load returns the Load of a planner whose workbook T declares. Check turns the rows into a Problem, and adds what is
// wrong with them to the diagnostics. It sees faulty rows too, so that one run reports everything.
func Load[T any](check func(*T, *xlsx.Diagnostics) Problem) func(Input) (Problem, *xlsx.Diagnostics) {
	schema.Register[T]()
	read := func(book *xlsx.Book) (Problem, *xlsx.Diagnostics) {
		in, d := xlsx.Decode[T](book)
		p := check(in, d)
		if d.HasErrors() {
			return nil, d
		}
		return p, d
	}
	return func(input Input) (Problem, *xlsx.Diagnostics) { return xlsx.SparingNotes(input.Book, read) }
}

// The planner of hours has a Load of its own.
func init() { schema.Register[templates.Input]() }

// Recognise returns the planner that a workbook is most likely meant for. A tie goes to the earliest.
func Recognise(book *xlsx.Book, planners []Planner) Planner {
	best, most := planners[0], 0
	for _, p := range planners {
		if n := p.Match(book); n > most {
			best, most = p, n
		}
	}
	return best
}
