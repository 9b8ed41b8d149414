// Package trait is the vocabulary in which package portfolio describes each kind of rule. Code that handles rules asks
// for a trait, not for a kind, and so is right for kinds that are added later.
package trait

// A Set is the traits of one kind of rule. The zero Set is that of something that is no rule.
type Set struct {
	Unit   Unit
	Scope  Scope
	Period Period
	Side   Side
}

// A Unit is what a rule counts.
type Unit uint8

// The units.
const (
	Hours Unit = iota + 1
	Money
)

// A Scope says whose work a rule counts, and so which fields of the rule are in use. Scopes combine with |.
type Scope uint8

// The scopes.
const (
	Researcher Scope = 1 << iota
	Project
	Package // always with Project
	Funder
)

// A Period says which months a rule counts.
type Period uint8

// The periods.
const (
	Whole     Period = iota + 1 // all months; the rule names none
	EachMonth                   // each of the rule's months by itself
	Together                    // the rule's months in one sum, such as a year
)

// A Side says which way a limit binds.
type Side uint8

// The sides.
const (
	Ceiling Side = iota + 1 // at most
	Floor                   // at least
)

// Per reports whether there is a rule for each researcher, project, work package or funder.
func (s Set) Per(scope Scope) bool { return s.Scope&scope != 0 }

// Monthly reports whether a rule stands for one in each of its months.
func (s Set) Monthly() bool { return s.Period == EachMonth }

// IsBudget reports whether a rule limits what one project spends on everyone. Such a rule is hard also for a proposal
// and in a scenario's own project, and must hold as printed.
func (s Set) IsBudget() bool { return s.Unit == Money && s.Scope == Project }

// Wording is the ways in which one rule is spoken of.
type Wording struct {
	Name    string // a phrase: "the budget of project AURORA"
	Subject string // whom or what it is about: "Ana on AURORA"
	Pinch   string // a clause on how it gets in the way: "Ana has too few hours in 2027-03"
	Trouble string // a label for breaking it: "Over budget"
	Remedy  string // a phrase for easing it: "more money"
}
