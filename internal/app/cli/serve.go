package cli

import (
	"fmt"
	"io"
	"math"
	"net/http"

	"github.com/pkg/browser"
	"github.com/urfave/cli/v2"

	"grantplan/internal/app/web"
	"grantplan/internal/planner"
)

const serveName = "serve"

func serveCommand() *cli.Command {
	return &cli.Command{
		Name:  serveName,
		Usage: "open a page in the browser to drop a workbook on, and try what-ifs",
		Flags: []cli.Flag{
			&cli.UintFlag{Name: "port", Usage: "listen on port `N` of this computer", DefaultText: "a free one"},
			switchFlag("no-browser", "only print the address"),
		},
		Action: action(serve),
	}
}

func serve(s *session) error {
	if _, err := s.operands(); err != nil {
		return err
	}
	port := s.Uint("port")
	if port > math.MaxUint16 {
		return usagef("--port is %d, but must be at most %d", port, math.MaxUint16)
	}
	options, err := s.solveOptions()
	if err != nil {
		return err
	}
	server, err := web.Listen(uint16(port), planners, options)
	if err != nil {
		return err
	}
	fmt.Fprintln(s.App.Writer, server.URL())
	s.log.Info("grantplan is at that address, for this computer only. To stop it, press Ctrl-C or close this window.")
	if !s.Bool("no-browser") {
		browser.Stdout, browser.Stderr = io.Discard, io.Discard
		go func() { // some browsers do not return until they are closed
			if browser.OpenURL(server.URL()) != nil {
				s.log.Warn("No browser could be opened. Copy the address into one.")
			}
		}()
	}
	return server.Serve(s.ctx())
}

// Page returns what serve serves, with the same planners and defaults, for the page that runs from one file.
func Page() http.Handler {
	return web.Handler(planners, planner.Options{Seed: defaultSeed, Origin: planner.Origin{Version: Version()}})
}
