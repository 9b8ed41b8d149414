package cli

import (
	"fmt"

	"github.com/urfave/cli/v2"

	"grantplan/internal/app/plan"
	"grantplan/internal/app/whatif"
)

// whatIfFlags settle proposals and scenarios, and change people and grants, for one run. whatIf reads them.
func whatIfFlags() []cli.Flag {
	flags := []cli.Flag{
		namesFlag("won", "suppose that the proposal `NAME` is won"),
		namesFlag("lost", "suppose that the proposal `NAME` is lost"),
		&cli.GenericFlag{Name: "scenario", Usage: "suppose that the scenario `NAME` happens", Value: new(nameList)},
	}
	for _, kind := range whatif.Kinds {
		usage := fmt.Sprintf("suppose that %s, with `TERMS` such as %q", kind.Does, kind.Example)
		flags = append(flags, namesFlag(kind.Flag, usage))
	}
	return flags
}

func (s *session) whatIf() (plan.WhatIf, error) {
	w := plan.WhatIf{Won: s.names("won"), Lost: s.names("lost")}
	switch scenarios := s.names("scenario"); {
	case len(scenarios) > 1:
		return w, usagef("scenarios exclude each other, so give --scenario once")
	case len(scenarios) == 1:
		w.Scenario = scenarios[0]
	}
	for _, kind := range whatif.Kinds {
		for _, text := range s.names(kind.Flag) {
			edit, err := kind.Parse(text)
			if err != nil {
				return w, usagef("--%v", err)
			}
			w.Edits = append(w.Edits, edit)
		}
	}
	return w, nil
}
