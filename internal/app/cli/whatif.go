package cli

import (
	"github.com/urfave/cli/v2"

	"grantplan/internal/planner/plan"
)

// whatIfFlags settle proposals and scenarios for one run. whatIf reads them.
func whatIfFlags() []cli.Flag {
	return []cli.Flag{
		&cli.StringSliceFlag{Name: "won", KeepSpace: true, Usage: "suppose that the proposal `NAME` is won; may be repeated"},
		&cli.StringSliceFlag{Name: "lost", KeepSpace: true, Usage: "suppose that the proposal `NAME` is lost; may be repeated"},
		&cli.StringSliceFlag{Name: "scenario", KeepSpace: true, Usage: "suppose that the scenario `NAME` happens"},
	}
}

func (s *session) whatIf() (plan.WhatIf, error) {
	w := plan.WhatIf{Won: s.StringSlice("won"), Lost: s.StringSlice("lost")}
	switch scenarios := s.StringSlice("scenario"); {
	case len(scenarios) > 1:
		return w, usagef("scenarios exclude each other, so give --scenario once")
	case len(scenarios) == 1:
		w.Scenario = scenarios[0]
	}
	return w, nil
}
