package cli

import (
	"github.com/urfave/cli/v2"

	"grantplan/internal/app/plan"
)

// whatIfFlags settle proposals and scenarios for one run. whatIf reads them.
func whatIfFlags() []cli.Flag {
	return []cli.Flag{
		namesFlag("won", "suppose that the proposal `NAME` is won"),
		namesFlag("lost", "suppose that the proposal `NAME` is lost"),
		&cli.GenericFlag{Name: "scenario", Usage: "suppose that the scenario `NAME` happens", Value: new(nameList)},
	}
}

func (s *session) whatIf() (plan.WhatIf, error) {
	w := plan.WhatIf{Won: s.names("won"), Lost: s.names("lost")}
	switch scenarios := s.names("scenario"); {
	case len(scenarios) > 1:
		return w, usagef("scenarios exclude each other, so give --scenario once")
	case len(scenarios) == 1:
		w.Scenario = scenarios[0]
	}
	return w, nil
}
