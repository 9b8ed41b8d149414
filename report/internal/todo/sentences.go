package todo

import (
	"fmt"
	"math"
	"slices"

	"grantplan/internal/rules/shares"
	"grantplan/internal/words"
	"grantplan/portfolio"
)

// Sentence states an instruction, with its reason if one is known.
func (list *List) Sentence(in *Instruction) string {
	sentence := fmt.Sprintf("From %s: %s", in.Month, list.action(in))
	if reason := list.reason(in); reason != "" {
		sentence += ", " + reason
	}
	sentence += "."
	person := list.ledger.People[in.Researcher].Researcher
	if person.Covered() && *person.Cover-total(in.After) > shares.Tolerance {
		sentence += fmt.Sprintf(" That leaves %s of %s's time unfunded.", percent(*person.Cover-total(in.After)),
			person.Name)
	}
	if in.New {
		return "New. " + sentence
	}
	return sentence
}

// Withdrawal states an instruction of the previous plan that is not to be followed.
func (list *List) Withdrawal(in *Instruction) string {
	return fmt.Sprintf("Withdrawn, from %s: %s.", in.Month, list.action(in))
}

// Overview says how many changes and starts there are, and how they differ from the previous plan's.
func (list *List) Overview() string {
	changed := list.Changes()
	sentence := "No payroll changes are needed."
	switch len(changed) {
	case 0:
	case 1:
		sentence = fmt.Sprintf("The plan needs 1 payroll change, in %s.", changed[0].Month)
	default:
		sentence = fmt.Sprintf("The plan needs %s, the first in %s.", words.Count(len(changed), "payroll change"),
			changed[0].Month)
	}
	if starts := len(list.Instructions) - len(changed); starts > 0 {
		sentence += fmt.Sprintf(" Payroll must also enter %s.", words.Count(starts, "start"))
	}
	if !list.compared {
		return sentence
	}
	added := len(slices.DeleteFunc(slices.Clone(list.Instructions), func(in Instruction) bool { return !in.New }))
	var differences []string
	if added > 0 {
		differences = append(differences, words.Count(added, "instruction")+words.Agree(added, " is", " are")+" new")
	}
	if n := len(list.Withdrawn); n > 0 {
		differences = append(differences, words.Count(n, "earlier instruction")+words.Agree(n, " is", " are")+" withdrawn")
	}
	if len(differences) == 0 {
		return sentence + " Nothing is new since the previous plan."
	}
	return sentence + " Since the previous plan, " + words.List(differences) + "."
}

// FirstSentences states so many instructions, and counts the rest. Against a previous plan they are the new ones,
// and then those that are withdrawn.
func (list *List) FirstSentences(most int) (sentences []string) {
	all := 0
	say := func(sentence func(*Instruction) string, in *Instruction) {
		all++
		if all <= most {
			sentences = append(sentences, sentence(in))
		}
	}
	for i := range list.Instructions {
		if in := &list.Instructions[i]; in.New || !list.compared && !in.Start {
			say(list.Sentence, in)
		}
	}
	for i := range list.Withdrawn {
		say(list.Withdrawal, &list.Withdrawn[i])
	}
	if all > most {
		sentences = append(sentences, fmt.Sprintf("The sheet %s has %s more.", Sheet, words.Number(float64(all-most), 0)))
	}
	return sentences
}

// action says what to do, as a clause.
func (list *List) action(in *Instruction) string {
	who := list.ledger.People[in.Researcher].Name
	from, to := in.falling(), in.rising()
	switch {
	case len(in.After) == 0:
		return fmt.Sprintf("stop charging %s to %s", who, words.List(list.names(from)))
	case len(to) == 0 && !slices.ContainsFunc(from, func(p portfolio.ProjectID) bool { return in.After.Of(p) > 0 }):
		return fmt.Sprintf("stop charging %s to %s (leaving %s)", who, words.List(list.names(from)),
			list.division(in.After, "on"))
	case len(in.Before) == 0:
		return fmt.Sprintf("charge %s %s", who, list.division(in.After, "to"))
	case len(from) == 1 && len(to) == 1 && math.Abs(total(in.Before)-total(in.After)) <= shares.Tolerance:
		source, destination := list.name(from[0]), list.name(to[0])
		if in.After.Of(from[0]) == 0 && in.Before.Of(to[0]) == 0 {
			return fmt.Sprintf("move %s's %s from %s to %s", who, percent(in.Before.Of(from[0])), source, destination)
		}
		return fmt.Sprintf("move %s of %s's time from %s to %s (making %s)",
			percent(in.Before.Of(from[0])-in.After.Of(from[0])), who, source, destination, list.division(in.After, "on"))
	}
	return fmt.Sprintf("charge %s %s (in place of %s)", who, list.division(in.After, "to"), list.division(in.Before, "to"))
}

// division lists shares as "30% to KELP and 70% to MOSS".
func (list *List) division(d shares.Distribution, preposition string) string {
	parts := make([]string, len(d))
	for i, s := range d {
		parts[i] = percent(s.Share) + " " + preposition + " " + list.name(s.Project)
	}
	return words.List(parts)
}

func (list *List) name(project portfolio.ProjectID) string { return list.ledger.Projects[project].Name }

func (list *List) names(projects []portfolio.ProjectID) (names []string) {
	for _, project := range projects {
		names = append(names, list.name(project))
	}
	return names
}

// falling returns the projects whose share falls.
func (in *Instruction) falling() []portfolio.ProjectID { return larger(in.Before, in.After) }

// rising returns the projects whose share rises.
func (in *Instruction) rising() []portfolio.ProjectID { return larger(in.After, in.Before) }

func larger(d, than shares.Distribution) (projects []portfolio.ProjectID) {
	for _, s := range d {
		if s.Share-than.Of(s.Project) > shares.Tolerance {
			projects = append(projects, s.Project)
		}
	}
	return projects
}

func total(d shares.Distribution) (sum float64) {
	for _, s := range d {
		sum += s.Share
	}
	return sum
}

// percent has the two decimals that payroll systems take, and more where a share would otherwise look like none.
func percent(share float64) string {
	if share > 0 && share < 0.0001 {
		return words.Figure(100*share, 1) + "%"
	}
	return words.Number(100*share, 2) + "%"
}
