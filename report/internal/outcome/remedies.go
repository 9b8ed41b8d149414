package outcome

import (
	"fmt"
	"slices"

	"grantplan/internal/words"
	"grantplan/portfolio"
	"grantplan/report/internal/phrase"
)

// A Remedy is a set of edits to the input that together give a valid plan.
type Remedy struct {
	Summary string `json:"summary"`
	Edits   []Edit `json:"edits"`
}

// An Edit moves one limit. From and To are money, hours or a share, and a budget is the scaled one.
type Edit struct {
	Kind   portfolio.RuleKind `json:"kind"`
	From   float64            `json:"from"`
	To     float64            `json:"to"`
	Action string             `json:"action"`          // what to do, in words
	Where  string             `json:"where,omitempty"` // in the input: a cell, a row or a sheet
}

func (e Edit) sentence() string {
	if e.Where == "" {
		return e.Action + "."
	}
	return e.Where + ": " + e.Action + "."
}

func (x *Explainer) remedy(found portfolio.Remedy) (remedy Remedy) {
	var names []string
	for _, c := range found.Changes {
		e := Edit{Kind: c.Kind, From: c.From, To: c.To}
		e.Action, e.Where = x.ledger.Portfolio.Advise(c)
		remedy.Edits = append(remedy.Edits, e)
		if name := x.ledger.Portfolio.Wording(c.Rule, nil).Remedy; !slices.Contains(names, name) {
			names = append(names, name)
		}
	}
	remedy.Summary = words.Capital(words.List(names))
	if n := len(found.Changes); n > 1 {
		remedy.Summary += fmt.Sprintf(" (%s changes together)", phrase.Count(n))
	}
	return remedy
}
